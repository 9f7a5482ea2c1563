//! The integers.

mod dot;
mod gcd;
mod planes;
mod product;

use std::ops::Neg;

use krull_algebra_traits::internal::power;
use krull_algebra_traits::{
    AbelianGroup, Convolution, Error, EuclideanDomain, Multiplication, Result, Ring, RingKind,
};
use krull_runtime::reserve;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Euclid, One, Signed, Zero};

pub(crate) use dot::DotProduct;
pub(crate) use gcd::inverse_mod;
pub use gcd::{gcd, lcm};
pub(crate) use planes::Planes;
pub(crate) use product::IntegerTransform;
pub use product::{convolve_integers, multiply};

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

/// `sum += a * b`, with no temporary when a factor is 1 or -1, as it is in most recurrences.
#[inline]
pub(crate) fn add_mul(sum: &mut BigInt, a: &BigInt, b: &BigInt) {
    let (unit, other) = if a.magnitude().is_one() { (a, b) } else { (b, a) };
    match (unit.magnitude().is_one(), unit.sign(), sum.is_zero()) {
        (true, Sign::Plus, true) => *sum = other.clone(),
        (true, Sign::Plus, false) => *sum += other,
        (true, _, true) => *sum = -other,
        (true, _, false) => *sum -= other,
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
        a + b
    }

    #[inline]
    fn neg(&self, a: &BigInt) -> BigInt {
        -a
    }

    #[inline]
    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    #[inline]
    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }

    #[inline]
    fn add_assign(&self, a: &mut BigInt, b: &BigInt) {
        *a += b;
    }

    #[inline]
    fn sub_assign(&self, a: &mut BigInt, b: &BigInt) {
        *a -= b;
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
            _ => Err(Error::undefined(format!("{a} is not invertible in Z"))),
        }
    }

    fn kind(&self) -> RingKind {
        RingKind::Domain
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
        match a.div_rem(b) {
            (quotient, remainder) if remainder.is_zero() => Ok(quotient),
            _ => Err(Error::undefined(format!("{b} does not divide {a} in Z"))),
        }
    }

    fn pow(&self, a: &BigInt, exponent: u64) -> Result<BigInt> {
        if a.bits() > 1 {
            // The last squaring holds about nine times the result in its transforms.
            reserve(usize::try_from(a.bits().saturating_mul(exponent)).unwrap_or(usize::MAX))?;
        }
        let twos = a.trailing_zeros().unwrap_or(0);
        Ok(power(&(a >> twos), &exponent.into(), BigInt::one, |a, b| Ok(multiply(a, b)))?
            << (twos * exponent))
    }

    fn root(&self, a: &BigInt, n: u64) -> Result<BigInt> {
        let is_possible =
            n > 0 && (n % 2 == 1 || !a.is_negative()) && (n <= a.bits() || a.bits() <= 1);
        let root =
            is_possible.then(|| if a.bits() <= 1 { a.clone() } else { a.nth_root(n as u32) });
        root.filter(|root| self.pow(root, n).as_ref() == Ok(a))
            .ok_or_else(|| Error::undefined(format!("{a} has no rational root of index {n}")))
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
        convolve_integers(self, job, |n| n, |n| n)
    }
}

impl EuclideanDomain for Integers {
    /// The remainder is never negative.
    fn div_rem(&self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
        if b.is_zero() { Err(division_by_zero()) } else { Ok(a.div_rem_euclid(b)) }
    }

    fn normalizer(&self, a: &BigInt) -> Result<BigInt> {
        Ok(if a.is_negative() { -BigInt::one() } else { BigInt::one() })
    }

    fn gcd(&self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        Ok(gcd(a, b))
    }
}
