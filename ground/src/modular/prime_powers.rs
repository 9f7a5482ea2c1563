//! Roots modulo a prime power by Hensel's lemma, and modulo any number whose factors can be found.

use krull_algebra_traits::{Error, Result};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero, pow};

use super::roots::root_mod_prime;
use super::{is_prime, primes_below};
use crate::integers::inverse_mod;

/// The most steps of Pollard's rho method: enough for any word.
const RHO_STEPS: usize = 1 << 18;

/// A number as `p^exponent * cofactor`, where `p` does not divide the cofactor.
pub(crate) struct Valuation {
    pub(crate) exponent: usize,
    cofactor: BigInt,
}

/// Splits the power of `p` off the non-zero `n`.
pub(crate) fn split_off(p: &BigInt, n: &BigInt) -> Result<Valuation> {
    let (mut exponent, mut cofactor) = (0, n.clone());
    while cofactor.is_multiple_of(p) {
        poll(1 + cofactor.bits() as usize / 64)?;
        exponent += 1;
        cofactor /= p;
    }
    Ok(Valuation { exponent, cofactor })
}

/// The number `prime^exponent`.
#[derive(Clone, Debug)]
pub struct PrimePower {
    /// The prime.
    pub prime: BigInt,
    /// At least 1.
    pub exponent: usize,
}

/// `n` as a power of a prime, if it is one. That needs no factoring.
pub fn as_prime_power(n: &BigInt) -> Result<Option<PrimePower>> {
    if *n <= BigInt::one() {
        return Ok(None);
    }
    if let Some(prime) = small_prime_factor(n) {
        let Valuation { exponent, cofactor } = split_off(&prime, n)?;
        return Ok(cofactor.is_one().then_some(PrimePower { prime, exponent }));
    }
    let (mut prime, mut exponent) = (n.clone(), 1);
    while let Some((base, power)) = perfect_power(&prime)? {
        (prime, exponent) = (base, exponent * power as usize);
    }
    Ok(is_prime(&prime)?.then_some(PrimePower { prime, exponent }))
}

/// How many digits in base `p` tell whether a unit is an `n`-th power.
pub(crate) fn deciding_digits(p: &BigInt, n: u64) -> Result<usize> {
    Ok(split_off(p, &n.into())?.exponent + 1 + usize::from(p.is_even() && n.is_even()))
}

/// An `n`-th root of the `unit` modulo `p^digits`: the lift of its root modulo `p`.
///
/// This is not the iteration of `HenselCodes::lift_root`. That needs all `n + 1` coefficients, and
/// twice the digits to start from if `p` divides `n`.
pub(crate) fn root_of_unit(
    unit: &BigInt,
    n: u64,
    p: &BigInt,
    digits: usize,
) -> Result<Option<BigInt>> {
    let Some(mut root) = root_mod_prime(&(unit % p), n, p)? else { return Ok(None) };
    let (index, modulus) = (BigInt::from(n), pow(p.clone(), digits));
    let deciding = pow(p.clone(), deciding_digits(p, n)?.min(digits));
    if root.modpow(&index, &deciding) != unit % &deciding {
        return Ok(None);
    }

    // Newton's iteration: if unit/root^n is 1 + e, then root*(1 + e/n) is better.
    let Valuation { exponent: shared, cofactor } = split_off(p, &index)?;
    let inverse = |a: &BigInt| inverse_mod(&(a % &modulus), &modulus).unwrap_or_default();
    loop {
        poll(modulus.bits() as usize)?;
        let excess = (unit * inverse(&root.modpow(&index, &modulus)) - 1u8).mod_floor(&modulus);
        if excess.is_zero() {
            return Ok(Some(root));
        }
        root = root * (excess / pow(p.clone(), shared) * inverse(&cofactor) + 1u8) % &modulus;
    }
}

/// An `n`-th root of the residue `a`, put together from one modulo each prime power.
pub(super) fn root_mod_composite(a: &BigInt, n: u64, modulus: &BigInt) -> Result<Option<BigInt>> {
    let (mut root, mut rest) = (BigInt::ZERO, modulus.clone());
    while !rest.is_one() {
        let p = prime_factor(&rest)?.ok_or_else(|| {
            Error::undecided(format!(
                "a root of {a} modulo {modulus} needs the factors of {rest}, which were not found"
            ))
        })?;
        let Valuation { exponent: digits, cofactor } = split_off(&p, &rest)?;
        rest = cofactor;
        let Some(own) = root_mod_prime_power(a, n, &p, digits)? else { return Ok(None) };

        let power = pow(p, digits);
        let others = modulus / &power;
        root += own * inverse_mod(&(&others % &power), &power).unwrap_or_default() * others;
    }
    Ok(Some(root % modulus))
}

fn root_mod_prime_power(a: &BigInt, n: u64, p: &BigInt, digits: usize) -> Result<Option<BigInt>> {
    let a = a % pow(p.clone(), digits);
    if a.is_zero() {
        return Ok(Some(a));
    }
    let Valuation { exponent: order, cofactor: unit } = split_off(p, &a)?;
    if !(order as u64).is_multiple_of(n) {
        return Ok(None);
    }
    let root = root_of_unit(&unit, n, p, digits - order)?;
    Ok(root.map(|root| root * pow(p.clone(), (order as u64 / n) as usize)))
}

fn small_prime_factor(n: &BigInt) -> Option<BigInt> {
    primes_below(1000).map(BigInt::from).find(|p| n.is_multiple_of(p))
}

/// A base and an exponent of at least 2 that give `n`, which has no small prime factor.
fn perfect_power(n: &BigInt) -> Result<Option<(BigInt, u32)>> {
    // Its primes have ten bits or more.
    for exponent in 2..=(n.bits() / 9) as u32 {
        poll(n.bits() as usize)?;
        let base = crate::integers::floor_root(n, exponent.into())?;
        if base.pow(exponent) == *n {
            return Ok(Some((base, exponent)));
        }
    }
    Ok(None)
}

/// Some prime factor of `n > 1`, if a short search finds one.
fn prime_factor(n: &BigInt) -> Result<Option<BigInt>> {
    if let Some(p) = small_prime_factor(n) {
        return Ok(Some(p));
    }
    if is_prime(n)? {
        return Ok(Some(n.clone()));
    }
    if let Some((base, _)) = perfect_power(n)? {
        return prime_factor(&base);
    }
    rho(n)?.map_or(Ok(None), |divisor| prime_factor(&divisor))
}

/// A proper divisor of the composite `n`, by Pollard's rho method with Floyd's cycle test.
fn rho(n: &BigInt) -> Result<Option<BigInt>> {
    let (mut slow, mut fast, mut offset) = (BigInt::from(2), BigInt::from(2), 1u32);
    // A step costs more as `n` grows, and gains no better chance.
    for _ in 0..RHO_STEPS as u64 / n.bits().div_ceil(64).pow(2) {
        poll(n.bits() as usize)?;
        let next = |x: &BigInt| (x * x + offset) % n;
        (slow, fast) = (next(&slow), next(&next(&fast)));
        let divisor = crate::integers::gcd(&(&slow - &fast), n);
        if divisor == *n {
            offset += 1;
        } else if !divisor.is_one() {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}
