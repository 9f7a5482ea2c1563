//! Roots of residues modulo a prime, by the method of Adleman, Manders and Miller (1977).
//!
//! The group of units splits into a *rough* part, whose order is prime to the index `n`, and a
//! *smooth* part, whose order has only primes of `n`. In the first a root is a power. In the second
//! discrete logarithms are easy, and a root is a division of the logarithm.

use krull_algebra_traits::internal::{Random, power};
use krull_algebra_traits::{Error, Result, Ring, RingKind};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::prime_powers::root_mod_composite;
use crate::Integers;
use crate::integers::{inverse_mod, power_mod};

/// A logarithm takes a modular power for each factor 2 of `p - 1`, and Cipolla's method takes a few
/// in all. It takes over the square roots from this many factors.
const CIPOLLA_TWOS: u64 = 8;

/// An `n`-th root of the residue `a` in `ring`. A root that `a` has as an integer is preferred,
/// so that the square root of 4 is 2.
pub(super) fn root<R: Ring>(ring: &R, a: &BigInt, n: u64) -> Result<R::Element> {
    if n == 0 {
        return Err(Error::undefined("there is no root of index 0"));
    }
    let modulus = ring.characteristic().unwrap_or_default();
    let root = match Integers.root(a, n) {
        Ok(root) => Some(root),
        Err(stop @ (Error::Limit(_) | Error::Cancelled)) => return Err(stop),
        Err(_) if ring.kind() < RingKind::Field => root_mod_composite(a, n, &modulus)?,
        Err(_) => root_mod_prime(a, n, &modulus)?,
    };
    let no_root = || Error::undefined(format!("{a} has no root of index {n} modulo {modulus}"));
    Ok(ring.big_integer(&root.ok_or_else(no_root)?))
}

/// The same modulo the prime `p`, or `None` if there is no root. Of `±r` it takes the smaller.
pub(super) fn root_mod_prime(a: &BigInt, n: u64, p: &BigInt) -> Result<Option<BigInt>> {
    match Integers.root(a, n) {
        Err(Error::Undefined(_)) => {}
        root => return root.map(Some),
    }
    let order = p - 1u8;
    if !power_mod(a, &(&order / order.gcd(&n.into())), p)?.is_one() {
        return Ok(None);
    }
    let root = if n == 2 && order.trailing_zeros() >= Some(CIPOLLA_TWOS) {
        cipolla(a, p)?
    } else {
        adleman_manders_miller(a, n, p)?
    };
    Ok(Some(if n.is_multiple_of(2) { (p - &root).min(root) } else { root }))
}

/// An `n`-th root of the unit `a`, which has one.
fn adleman_manders_miller(a: &BigInt, n: u64, p: &BigInt) -> Result<BigInt> {
    let (order, index) = (p - 1u8, BigInt::from(n));
    let mut rough = order.clone();
    while let shared = rough.gcd(&index)
        && !shared.is_one()
    {
        rough /= shared;
    }
    let inverse = |a: &BigInt, n: &BigInt| inverse_mod(&(a % n), n).unwrap_or_default();

    // This is a root up to an excess in the smooth part.
    let exponent = if rough.is_one() { BigInt::ZERO } else { inverse(&index, &rough) };
    let root = power_mod(a, &exponent, p)?;
    let excess = a * inverse(&power_mod(&root, &index, p)?, p) % p;

    let smooth = SmoothPart::new(p, &rough)?;
    let logarithm = smooth.logarithm(excess)?;
    if logarithm.is_zero() {
        return Ok(root);
    }
    let shared = order.gcd(&index);
    let exponent = logarithm / &shared * inverse(&(index / &shared), &(&smooth.order / &shared));
    Ok(root * power_mod(&smooth.generator, &exponent, p)? % p)
}

/// A subgroup of the units modulo `p` whose order has only small primes.
struct SmoothPart<'a> {
    p: &'a BigInt,
    order: BigInt,
    /// The prime factors of the order, with repetition.
    primes: Vec<BigInt>,
    generator: BigInt,
}

impl<'a> SmoothPart<'a> {
    /// The subgroup whose index is `rough`.
    fn new(p: &'a BigInt, rough: &BigInt) -> Result<Self> {
        let order = (p - 1u8) / rough;
        let (mut primes, mut rest, mut candidate) = (Vec::new(), order.clone(), BigInt::from(2));
        while !rest.is_one() {
            poll(16)?;
            if rest.is_multiple_of(&candidate) {
                rest /= &candidate;
                primes.push(candidate.clone());
            } else {
                candidate += 1;
            }
        }

        let mut part = Self { p, order, primes, generator: BigInt::ZERO };
        for base in 2u64.. {
            part.generator = power_mod(&base.into(), rough, p)?;
            if part.is_generated_by(&part.generator)? {
                break;
            }
        }
        Ok(part)
    }

    fn is_generated_by(&self, member: &BigInt) -> Result<bool> {
        for q in &self.primes {
            if power_mod(member, &(&self.order / q), self.p)?.is_one() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The discrete logarithm of a member, one prime at a time (Pohlig and Hellman, 1978).
    fn logarithm(&self, mut member: BigInt) -> Result<BigInt> {
        let (mut logarithm, mut weight) = (BigInt::ZERO, BigInt::one());
        for q in &self.primes {
            let step_down = power_mod(&self.generator, &(&self.order - &weight), self.p)?;
            let remaining_order = &self.order / (&weight * q);
            while !power_mod(&member, &remaining_order, self.p)?.is_one() {
                poll(256)?;
                member = member * &step_down % self.p;
                logarithm += &weight;
            }
            weight *= q;
        }
        Ok(logarithm)
    }
}

/// A square root of the square `a` modulo an odd prime, by Cipolla's method.
fn cipolla(a: &BigInt, p: &BigInt) -> Result<BigInt> {
    let mut random = Random::new(0);
    let (t, non_square) = loop {
        poll(16)?;
        let t = random.integer(p.bits() as usize + 1).mod_floor(p);
        let d = (&t * &t - a).mod_floor(p);
        if power_mod(&d, &(p >> 1), p)? > BigInt::one() {
            break (t, d);
        }
    };
    // With `s` the root of that non-square, (t + s)^(p + 1) is the norm of t + s, which is `a`.
    let one = || [BigInt::one(), BigInt::ZERO];
    let mul = |[x, y]: &[BigInt; 2], [z, w]: &[BigInt; 2]| {
        Ok([(x * z + y * w * &non_square) % p, (x * w + y * z) % p])
    };
    let [root, _] = power(&[t, BigInt::one()], &((p.magnitude() + 1u8) >> 1), one, mul)?;
    Ok(root)
}
