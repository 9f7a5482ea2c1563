//! Roots of residues modulo a prime, by Adleman, Manders and Miller's method.

use krull_algebra_traits::{Error, Result, Ring, RingKind};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::Integers;
use crate::integers::inverse_mod;

/// An `n`-th root of the residue `a` in `ring`. A root that `a` has as an integer is preferred,
/// so that the square root of 4 is 2.
pub(super) fn root<R: Ring>(ring: &R, a: &BigInt, n: u64) -> Result<R::Element> {
    let (modulus, error) = match Integers.root(a, n) {
        Ok(root) => return Ok(ring.big_integer(&root)),
        Err(error) => (ring.characteristic().unwrap_or_default(), error),
    };
    if n == 0 {
        return Err(error);
    }
    if ring.kind() < RingKind::Field {
        return Err(Error::undecided(format!(
            "a root of {a} modulo the composite {modulus} cannot be found without its factors"
        )));
    }
    // The group of units splits into a part whose order is prime to `n`, where a root is a power,
    // and a part whose order has only primes of `n`, where discrete logarithms are easy.
    let (p, order) = (&modulus, &modulus - 1u8);
    let mut rough: BigInt = order.clone();
    while let shared = rough.gcd(&n.into())
        && !shared.is_one()
    {
        rough /= shared;
    }
    let (smooth, shared) = (&order / &rough, order.gcd(&n.into()));
    if !a.modpow(&(&order / &shared), p).is_one() {
        return Err(Error::undefined(format!("{a} has no root of index {n} modulo {p}")));
    }
    let mut root = a.modpow(
        &if rough.is_one() {
            BigInt::ZERO
        } else {
            inverse_mod(&(n % &rough), &rough).unwrap_or_default()
        },
        p,
    );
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
    let generates = |g: &BigInt| primes.iter().all(|q| !g.modpow(&(&smooth / q), p).is_one());
    let generator =
        (2u64..).map(|g| BigInt::from(g).modpow(&rough, p)).find(generates).unwrap_or_default();
    // Pohlig and Hellman: the logarithm of a/root^n, one prime at a time.
    let mut excess = a * inverse_mod(&root.modpow(&n.into(), p), p).unwrap_or_default() % p;
    let (mut logarithm, mut weight) = (BigInt::ZERO, BigInt::one());
    for q in &primes {
        let step = generator.modpow(&(&smooth - &weight), p);
        while !excess.modpow(&(&smooth / (&weight * q)), p).is_one() {
            poll(256)?;
            (excess, logarithm) = (excess * &step % p, logarithm + &weight);
        }
        weight *= q;
    }
    if !logarithm.is_zero() {
        let quotient = inverse_mod(&(n / &shared % (&smooth / &shared)), &(&smooth / &shared))
            .unwrap_or_default();
        root = root * generator.modpow(&(logarithm / shared * quotient), p) % p;
    }
    Ok(ring.big_integer(&if n.is_multiple_of(2) { (p - &root).min(root) } else { root }))
}
