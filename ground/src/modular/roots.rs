//! Roots of residues modulo a prime, by Adleman, Manders and Miller's method.

use krull_algebra_traits::{Error, Result, Ring, RingKind};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::prime_powers::root_mod_composite;
use crate::Integers;
use crate::integers::{inverse_mod, power_mod};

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

/// The same modulo the prime `p`, or `None` if there is no root.
pub(super) fn root_mod_prime(a: &BigInt, n: u64, p: &BigInt) -> Result<Option<BigInt>> {
    match Integers.root(a, n) {
        Err(Error::Undefined(_)) => {}
        root => return root.map(Some),
    }
    // The group of units splits into a part whose order is prime to `n`, where a root is a power,
    // and a part whose order has only primes of `n`, where discrete logarithms are easy.
    let order = p - 1u8;
    let mut rough: BigInt = order.clone();
    while let shared = rough.gcd(&n.into())
        && !shared.is_one()
    {
        rough /= shared;
    }
    let (smooth, shared) = (&order / &rough, order.gcd(&n.into()));
    if !power_mod(a, &(&order / &shared), p)?.is_one() {
        return Ok(None);
    }
    let mut root = power_mod(
        a,
        &if rough.is_one() {
            BigInt::ZERO
        } else {
            inverse_mod(&(n % &rough), &rough).unwrap_or_default()
        },
        p,
    )?;
    let (mut primes, mut rest, mut candidate) = (Vec::new(), smooth.clone(), BigInt::from(2));
    while !rest.is_one() {
        poll(16)?;
        if rest.is_multiple_of(&candidate) {
            rest /= &candidate;
            primes.push(candidate.clone());
        } else {
            candidate += 1;
        }
    }
    let mut generator = BigInt::ZERO;
    'search: for g in 2u64.. {
        generator = power_mod(&g.into(), &rough, p)?;
        for q in &primes {
            if power_mod(&generator, &(&smooth / q), p)?.is_one() {
                continue 'search;
            }
        }
        break;
    }
    // Pohlig and Hellman: the logarithm of a/root^n, one prime at a time.
    let mut excess = a * inverse_mod(&power_mod(&root, &n.into(), p)?, p).unwrap_or_default() % p;
    let (mut logarithm, mut weight) = (BigInt::ZERO, BigInt::one());
    for q in &primes {
        let step = power_mod(&generator, &(&smooth - &weight), p)?;
        while !power_mod(&excess, &(&smooth / (&weight * q)), p)?.is_one() {
            poll(256)?;
            (excess, logarithm) = (excess * &step % p, logarithm + &weight);
        }
        weight *= q;
    }
    if !logarithm.is_zero() {
        let quotient = inverse_mod(&(n / &shared % (&smooth / &shared)), &(&smooth / &shared))
            .unwrap_or_default();
        root = root * power_mod(&generator, &(logarithm / shared * quotient), p)? % p;
    }
    Ok(Some(if n.is_multiple_of(2) { (p - &root).min(root) } else { root }))
}
