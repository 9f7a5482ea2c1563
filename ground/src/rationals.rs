//! The rational numbers.

use std::fmt;
use std::mem::replace;

use krull_algebra_traits::internal::{Euclid, Remainder, no_value};
use krull_algebra_traits::{
    AbelianGroup, Convolution, Elementary, Factor, Field, Multiplication, Result, Ring, RingKind,
};
use krull_runtime::parallel::map;
use krull_runtime::{poll, stoppable};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::integers::{
    self, DotProduct, Integers, charged, convolve_integers, div_rem, division_by_zero, floor_root,
    gcd, lcm, multiply, quotient, residue, write_decimal,
};

/// From this many bits in all, the divisions by a content are shared among threads.
const PARALLEL_BITS: u64 = 1 << 13;

/// The field Q, on [`BigRational`] in lowest terms.
///
/// Its arithmetic is that of integers whenever both denominators are 1, and series keep it so by
/// storing numerators over a shared denominator.
///
/// ```
/// use krull::prelude::*;
///
/// let third = Rationals.parse("1/3")?;
/// assert_eq!(Rationals.add(&third, &Rationals.one()), BigRational::new(4.into(), 3.into()));
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rationals;

/// `numerator / denominator` in lowest terms, for a non-zero denominator.
pub fn fraction(numerator: &BigInt, denominator: &BigInt) -> BigRational {
    let common = gcd(numerator, denominator);
    let common = if denominator.is_negative() { -common } else { common };
    BigRational::new_raw(quotient(numerator, &common), quotient(denominator, &common))
}

/// The fraction congruent to `image` whose numerator and denominator are at most
/// `sqrt((modulus - 1)/2)`, if there is one. Within that range, the Farey fractions, it is unique.
pub fn reconstruct(image: &BigInt, modulus: &BigInt) -> Option<BigRational> {
    krull_runtime::finish_or_stop(|| farey_fraction(image, modulus)).ok()?
}

/// [`reconstruct`] for a caller that can pass on an error of the budget.
pub(crate) fn farey_fraction(image: &BigInt, modulus: &BigInt) -> Result<Option<BigRational>> {
    let bound = floor_root(&((modulus - 1u8) / 2u8), 2)?.max(BigInt::one());
    let is_small = |r: &BigInt| {
        poll(r.bits() as usize / 64)?;
        Ok(*r <= bound)
    };
    // Each remainder is congruent to its cofactor times the residue.
    let first = Remainder { value: modulus.clone(), cofactors: [BigInt::ZERO] };
    let second = Remainder { value: residue(image, modulus), cofactors: [BigInt::one()] };
    let [_, last] = Integers.remainders_until(first, second, &is_small)?;

    let Remainder { value: numerator, cofactors: [denominator] } = last;
    let is_farey = denominator.abs() <= bound && gcd(&numerator, &denominator).is_one();
    Ok(is_farey.then(|| fraction(&numerator, &denominator)))
}

#[inline]
fn is_integer(a: &BigRational) -> bool {
    a.denom().is_one()
}

/// Changes the numerator of `a` in place.
#[inline]
fn with_numerator(a: &mut BigRational, change: impl FnOnce(&mut BigInt)) {
    let (mut numerator, denominator) = replace(a, Rationals.zero()).into_raw();
    change(&mut numerator);
    *a = BigRational::new_raw(numerator, denominator);
}

impl AbelianGroup for Rationals {
    type Element = BigRational;

    #[inline]
    fn zero(&self) -> BigRational {
        BigRational::from_integer(BigInt::ZERO)
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if is_integer(a) && is_integer(b) {
            return BigRational::from_integer(Integers.add(a.numer(), b.numer()));
        }
        // Henrici: only a divisor of the denominators' gcd can cancel.
        let shared = gcd(a.denom(), b.denom());
        let (a_only, b_only) = (quotient(a.denom(), &shared), quotient(b.denom(), &shared));
        let numerator = multiply(a.numer(), &b_only) + multiply(b.numer(), &a_only);
        let common = gcd(&numerator, &shared);
        let denominator = multiply(&a_only, &quotient(b.denom(), &common));
        BigRational::new_raw(quotient(&numerator, &common), denominator)
    }

    #[inline]
    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    #[inline]
    fn is_zero(&self, a: &BigRational) -> bool {
        a.numer().is_zero()
    }

    #[inline]
    fn add_assign(&self, a: &mut BigRational, b: &BigRational) {
        if is_integer(a) && is_integer(b) {
            with_numerator(a, |a| *a += charged(b.numer()));
        } else {
            *a = self.add(a, b);
        }
    }

    #[inline]
    fn sub_assign(&self, a: &mut BigRational, b: &BigRational) {
        if is_integer(a) && is_integer(b) {
            with_numerator(a, |a| *a -= charged(b.numer()));
        } else {
            *a = self.sub(a, b);
        }
    }

    #[inline]
    fn neg_assign(&self, a: &mut BigRational) {
        with_numerator(a, |a| Integers.neg_assign(a));
    }
}

impl Ring for Rationals {
    #[inline]
    fn one(&self) -> BigRational {
        BigRational::from_integer(BigInt::one())
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if is_integer(a) && is_integer(b) {
            return BigRational::from_integer(multiply(a.numer(), b.numer()));
        }
        let (x, y) = (fraction(a.numer(), b.denom()), fraction(b.numer(), a.denom()));
        BigRational::new_raw(multiply(x.numer(), y.numer()), multiply(x.denom(), y.denom()))
    }

    fn inverse(&self, a: &BigRational) -> Result<BigRational> {
        if a.is_zero() { Err(division_by_zero()) } else { Ok(a.recip()) }
    }

    fn elementary(&self, function: Elementary, a: &BigRational) -> Result<BigRational> {
        Err(no_value(self, function, a))
    }

    fn kind(&self) -> RingKind {
        RingKind::Field
    }

    fn write(&self, a: &BigRational, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(a.numer(), f)?;
        if is_integer(a) {
            return Ok(());
        }
        f.write_str("/")?;
        write_decimal(a.denom(), f)
    }

    fn characteristic(&self) -> Option<BigInt> {
        Some(BigInt::ZERO)
    }

    #[inline]
    fn is_one(&self, a: &BigRational) -> bool {
        a.numer().is_one() && is_integer(a)
    }

    fn big_integer(&self, n: &BigInt) -> BigRational {
        BigRational::from_integer(n.clone())
    }

    fn preimage(&self, a: &BigRational) -> Option<BigInt> {
        a.is_integer().then(|| a.numer().clone())
    }

    fn rational(&self, q: &BigRational) -> Result<BigRational> {
        Ok(q.clone())
    }

    fn div(&self, a: &BigRational, b: &BigRational) -> Result<BigRational> {
        stoppable(|| Ok(self.mul(a, &self.inverse(b)?)))
    }

    fn pow(&self, a: &BigRational, exponent: u64) -> Result<BigRational> {
        Ok(BigRational::new_raw(
            Integers.pow(a.numer(), exponent)?,
            Integers.pow(a.denom(), exponent)?,
        ))
    }

    fn root(&self, a: &BigRational, n: u64) -> Result<BigRational> {
        Ok(BigRational::new_raw(Integers.root(a.numer(), n)?, Integers.root(a.denom(), n)?))
    }

    fn mul_integer(&self, a: &BigRational, n: &BigInt) -> BigRational {
        if is_integer(a) {
            return BigRational::from_integer(multiply(a.numer(), n));
        }
        let (n, denominator) = fraction(n, a.denom()).into_raw();
        BigRational::new_raw(multiply(a.numer(), &n), denominator)
    }

    #[inline]
    fn add_mul(&self, sum: &mut BigRational, a: &BigRational, b: &BigRational) {
        if is_integer(sum) && is_integer(a) && is_integer(b) {
            with_numerator(sum, |sum| integers::add_mul(sum, a.numer(), b.numer()));
        } else {
            *sum = self.add(sum, &self.mul(a, b));
        }
    }

    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a BigRational, &'a BigRational)>,
    ) -> BigRational {
        // The fractions are kept over a common denominator, which soon stops growing. That leaves
        // one gcd for the sum in place of several for each product.
        let (mut integers, mut above, mut below) = (DotProduct::default(), BigInt::ZERO, None);
        for (a, b) in pairs {
            if is_integer(a) && is_integer(b) {
                integers.add(a.numer(), b.numer());
                continue;
            }
            let (product, own) = (multiply(a.numer(), b.numer()), multiply(a.denom(), b.denom()));
            let common: &mut BigInt = below.get_or_insert_with(|| own.clone());
            let term = match div_rem(common, &own) {
                (scale, rest) if rest.is_zero() => multiply(&product, &scale),
                (_, rest) => {
                    let shared = gcd(&own, &rest);
                    let (scale, growth) = (quotient(common, &shared), quotient(&own, &shared));
                    above = multiply(&above, &growth);
                    *common = multiply(common, &growth);
                    multiply(&product, &scale)
                }
            };
            above += term;
        }
        match below {
            Some(below) => fraction(&(above + multiply(&integers.finish(), &below)), &below),
            None => BigRational::from_integer(integers.finish()),
        }
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Transform
    }

    fn convolve(&self, job: &Convolution<'_, BigRational>) -> Result<Vec<Vec<BigRational>>> {
        stoppable(|| convolve_over_common_denominator(job))
    }

    fn has_denominators(&self) -> bool {
        true
    }

    fn common_denominator<'a>(&self, values: impl Iterator<Item = &'a BigRational>) -> BigInt {
        values.filter(|a| !is_integer(a)).fold(BigInt::one(), |common, a| lcm(&common, a.denom()))
    }

    fn cancel(&self, numerators: &mut [BigRational], denominator: &mut BigInt) {
        let twos = numerators.iter().map(BigRational::numer).chain([&*denominator]);
        let twos = twos.filter_map(BigInt::trailing_zeros).min().unwrap_or(0);
        if twos > 0 {
            numerators.iter_mut().for_each(|a| with_numerator(a, |n| *n >>= twos));
            *denominator >>= twos;
        }

        // The ends nearly always determine the content, so one division of each numerator both
        // confirms it and gives the quotient.
        let odd = &*denominator >> denominator.trailing_zeros().unwrap_or(0);
        let non_zero = numerators.iter().map(BigRational::numer).filter(|n| !n.is_zero());
        let ends = non_zero.clone().take(1).chain(non_zero.rev().take(3));
        let guess = ends.fold(odd, |content, n| gcd(&content, n));
        if guess.is_one() {
            return;
        }
        let parallel = numerators.len() as u64 * guess.bits() >= PARALLEL_BITS;
        let divided = map(parallel, numerators.len(), |i| div_rem(numerators[i].numer(), &guess));
        let mut content = guess.clone();
        for (_, rest) in divided.iter().filter(|(_, rest)| !rest.is_zero()) {
            content = gcd(&content, rest);
        }

        let excess = quotient(&guess, &content);
        for (a, (mut whole, rest)) in numerators.iter_mut().zip(divided) {
            if !excess.is_one() {
                whole = multiply(&whole, &excess) + quotient(&rest, &content);
            }
            *a = BigRational::from_integer(whole);
        }
        *denominator = quotient(denominator, &content);
    }
}

impl Field for Rationals {}

fn convolve_over_common_denominator(
    job: &Convolution<'_, BigRational>,
) -> Result<Vec<Vec<BigRational>>> {
    let common =
        Rationals.common_denominator(job.factors.iter().flat_map(|factor| factor.coefficients));
    if common.is_one() {
        return convolve_integers(&Rationals, job, BigRational::numer, BigRational::from_integer);
    }

    let clear = |a: &BigRational| multiply(a.numer(), &quotient(&common, a.denom()));
    let cleared: Vec<Vec<_>> =
        job.factors.iter().map(|f| f.coefficients.iter().map(clear).collect()).collect();
    let factors: Vec<_> = cleared.iter().map(|numerators| Factor::new(numerators, None)).collect();
    let sums = Integers.convolve(&Convolution::new(&factors, job.sums, job.window.clone()))?;
    let square = multiply(&common, &common);
    Ok(sums.iter().map(|sum| sum.iter().map(|n| fraction(n, &square)).collect()).collect())
}
