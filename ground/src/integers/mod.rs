//! The integers.
//!
//! Short ones are left to `num-bigint`. An operation on a long one is charged to the budget, and is cut
//! into steps between which the budget can stop it.

mod decimal;
mod division;
mod dot;
mod gcd;
mod half_gcd;
mod planes;
mod product;
mod root;

use std::fmt;
use std::ops::Neg;

use krull_algebra_traits::internal::{no_value, power};
use krull_algebra_traits::{
    AbelianGroup, Convolution, Elementary, Error, EuclideanDomain, Multiplication, Result, Ring,
    RingKind,
};
use krull_runtime::{checkpoint, finish_or_stop, reserve, stoppable};
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, Zero};

use crate::choice::LONG_FACTOR;
pub use decimal::read_decimal;
pub(crate) use decimal::{Brief, write_decimal};
pub use division::quotient;
pub(crate) use division::{div_rem, power_mod, residue};
pub(crate) use dot::DotProduct;
pub(crate) use gcd::inverse_mod;
pub use gcd::{gcd, lcm};
pub(crate) use planes::Planes;
pub(crate) use product::IntegerTransform;
pub use product::{convolve_integers, multiply};
pub(crate) use root::floor_root;

/// From this many words, an integer is long.
const LONG_WORDS: usize = (LONG_FACTOR / 64) as usize;

/// The ring Z, on [`BigInt`].
///
/// ```
/// use krull::prelude::*;
///
/// assert_eq!(Integers.gcd(&12.into(), &(-18).into())?, 6.into());
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Integers;

pub(crate) fn division_by_zero() -> Error {
    Error::undefined("division by zero")
}

#[inline]
fn words(n: &BigInt) -> usize {
    n.iter_u64_digits().len()
}

#[inline]
fn is_long(n: &BigInt) -> bool {
    words(n) >= LONG_WORDS
}

/// Counts a pass over `n`, and a result of its size, against the budget.
#[inline(never)]
fn charge(n: &BigInt) {
    checkpoint(words(n), 8 * words(n));
}

/// `n`, as the operand of something that takes linear time. Only a long one is worth counting.
#[inline]
pub(crate) fn charged(n: &BigInt) -> &BigInt {
    if is_long(n) {
        charge(n);
    }
    n
}

/// `base^exponent`, for a caller that returns no `Result`.
pub(crate) fn whole_power(base: &BigInt, exponent: usize) -> BigInt {
    if base.bits().saturating_mul(exponent as u64) < 64 * LONG_WORDS as u64 {
        return num_traits::pow(base.clone(), exponent);
    }
    finish_or_stop(|| Integers.pow(base, exponent as u64))
        .expect("only a budget makes a power fail")
}

/// `sum += a * b`, with no temporary when a factor is 1 or -1, as it is in most recurrences.
#[inline]
pub(crate) fn add_mul(sum: &mut BigInt, a: &BigInt, b: &BigInt) {
    let (unit, other) = if a.magnitude().is_one() { (a, b) } else { (b, a) };
    match (unit.magnitude().is_one(), unit.sign(), sum.is_zero()) {
        (true, Sign::Plus, true) => *sum = charged(other).clone(),
        (true, Sign::Plus, false) => *sum += charged(other),
        (true, _, true) => *sum = -charged(other),
        (true, _, false) => *sum -= charged(other),
        (false, _, true) => *sum = multiply(a, b),
        (false, _, false) => *sum += multiply(a, b),
    }
}

impl AbelianGroup for Integers {
    type Element = BigInt;

    #[inline]
    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    #[inline]
    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        charged(a) + charged(b)
    }

    #[inline]
    fn neg(&self, a: &BigInt) -> BigInt {
        -charged(a)
    }

    #[inline]
    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    #[inline]
    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        charged(a) - charged(b)
    }

    #[inline]
    fn add_assign(&self, a: &mut BigInt, b: &BigInt) {
        *a += charged(b);
    }

    #[inline]
    fn sub_assign(&self, a: &mut BigInt, b: &BigInt) {
        *a -= charged(b);
    }

    #[inline]
    fn neg_assign(&self, a: &mut BigInt) {
        *a = std::mem::take(a).neg();
    }
}

impl Ring for Integers {
    #[inline]
    fn one(&self) -> BigInt {
        BigInt::one()
    }

    #[inline]
    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        multiply(a, b)
    }

    fn inverse(&self, a: &BigInt) -> Result<BigInt> {
        match a.bits() {
            0 => Err(division_by_zero()),
            1 => Ok(a.clone()),
            _ => Err(Error::undefined(format!("{} is not invertible in Z", Brief(a)))),
        }
    }

    fn elementary(&self, function: Elementary, a: &BigInt) -> Result<BigInt> {
        Err(no_value(self, function, a))
    }

    fn kind(&self) -> RingKind {
        RingKind::Domain
    }

    fn write(&self, a: &BigInt, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(a, f)
    }

    fn characteristic(&self) -> Option<BigInt> {
        Some(BigInt::ZERO)
    }

    #[inline]
    fn is_one(&self, a: &BigInt) -> bool {
        a.is_one()
    }

    fn preimage(&self, a: &BigInt) -> Option<BigInt> {
        Some(a.clone())
    }

    fn big_integer(&self, n: &BigInt) -> BigInt {
        n.clone()
    }

    fn div(&self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        if b.is_zero() {
            return Err(division_by_zero());
        }
        let (quotient, remainder) = stoppable_division(a, b)?;
        if !remainder.is_zero() {
            return Err(Error::undefined(format!(
                "{} does not divide {} in Z",
                Brief(b),
                Brief(a)
            )));
        }
        Ok(quotient)
    }

    fn pow(&self, a: &BigInt, exponent: u64) -> Result<BigInt> {
        if a.bits() > 1 {
            // The last squaring holds about nine times the result in its transforms.
            reserve(usize::try_from(a.bits().saturating_mul(exponent)).unwrap_or(usize::MAX))?;
        }
        let twos = a.trailing_zeros().unwrap_or(0);
        let odd = a >> twos;
        let odd_power =
            stoppable(|| power(&odd, &exponent.into(), BigInt::one, |a, b| Ok(multiply(a, b))))?;
        Ok(odd_power << (twos * exponent))
    }

    fn root(&self, a: &BigInt, n: u64) -> Result<BigInt> {
        let no_root =
            || Error::undefined(format!("{} has no rational root of index {n}", Brief(a)));
        if n == 0 || (n.is_multiple_of(2) && a.is_negative()) {
            return Err(no_root());
        }
        if a.bits() <= 1 || n == 1 {
            return Ok(a.clone());
        }
        if n > a.bits() {
            return Err(no_root());
        }
        let exact_root = || {
            let magnitude = floor_root(&a.abs(), n)?;
            let root = if a.is_negative() { -magnitude } else { magnitude };
            if self.pow(&root, n)? == *a { Ok(root) } else { Err(no_root()) }
        };
        // A caller that only asks whether there is a root must not take a stop for a no.
        if is_long(a) {
            stoppable(|| finish_or_stop(exact_root))
        } else {
            finish_or_stop(exact_root)
        }
    }

    #[inline]
    fn mul_integer(&self, a: &BigInt, n: &BigInt) -> BigInt {
        multiply(a, n)
    }

    #[inline]
    fn add_mul(&self, sum: &mut BigInt, a: &BigInt, b: &BigInt) {
        add_mul(sum, a, b);
    }

    #[inline]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a BigInt, &'a BigInt)>) -> BigInt {
        let mut sum = DotProduct::default();
        pairs.for_each(|(a, b)| sum.add(a, b));
        sum.finish()
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Transform
    }

    fn convolve(&self, job: &Convolution<'_, BigInt>) -> Result<Vec<Vec<BigInt>>> {
        stoppable(|| convolve_integers(self, job, |n| n, |n| n))
    }
}

impl EuclideanDomain for Integers {
    /// The remainder is never negative.
    fn div_rem(&self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
        if b.is_zero() {
            return Err(division_by_zero());
        }
        let (quotient, remainder) = stoppable_division(a, b)?;
        if remainder.is_negative() {
            return Ok((quotient - b.signum(), remainder + b.abs()));
        }
        Ok((quotient, remainder))
    }

    fn normalizer(&self, a: &BigInt) -> Result<BigInt> {
        Ok(if a.is_negative() { -BigInt::one() } else { BigInt::one() })
    }

    fn gcd(&self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        if is_long(a) || is_long(b) { stoppable(|| Ok(gcd(a, b))) } else { Ok(gcd(a, b)) }
    }
}

#[inline]
fn stoppable_division(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    if is_long(a) { stoppable(|| Ok(div_rem(a, b))) } else { Ok(div_rem(a, b)) }
}
