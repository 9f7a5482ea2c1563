//! Real intervals, as a midpoint and a radius over one power of two.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use krull_algebra_traits::Result;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Scale, too_wide};

/// The scale of an exact zero: below every other, with room to compute.
const SCALE_OF_ZERO: Scale = Scale::MIN / 8;

/// The real numbers within `radius * 2^exponent` of `middle * 2^exponent`.
///
/// An exact zero stays exact under products, which is how a complex number is known to be real.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    middle: BigInt,
    radius: BigInt,
    exponent: Scale,
    /// The bits that are kept. A result has the larger precision of its operands.
    precision: u64,
}

impl Interval {
    pub(crate) const ZERO: Self =
        Self { middle: BigInt::ZERO, radius: BigInt::ZERO, exponent: 0, precision: 0 };

    pub(crate) fn integer(n: impl Into<BigInt>, precision: u64) -> Self {
        Self { middle: n.into(), precision, ..Self::ZERO }.rounded()
    }

    pub(crate) fn rational(q: &BigRational, precision: u64) -> Result<Self> {
        let numerator = Self::integer(q.numer().clone(), precision);
        if q.is_integer() {
            return Ok(numerator);
        }
        Ok(&numerator * &Self::integer(q.denom().clone(), precision).inverse()?)
    }

    /// A point near the finite `x`.
    pub(crate) fn guess(x: f64, precision: u64) -> Self {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(x);
        Self::integer(BigInt::from(mantissa) * sign, precision).scaled(exponent.into())
    }

    /// The midpoint over `2^scale`, roughly. It serves for first guesses alone.
    pub(crate) fn estimate(&self, scale: Scale) -> f64 {
        let dropped = self.middle.bits().saturating_sub(64);
        let leading = (&self.middle >> dropped).to_f64().unwrap_or_default();
        if leading == 0.0 {
            return 0.0;
        }
        leading * ((self.exponent + Scale::from(dropped) - scale) as f64).exp2()
    }

    pub(crate) fn precision(&self) -> u64 {
        self.precision
    }

    pub(crate) fn with_precision(&self, precision: u64) -> Self {
        Self { precision, ..self.clone() }.rounded()
    }

    fn rounded(self) -> Self {
        let excess = self.middle.bits().max(self.radius.bits()).saturating_sub(self.precision);
        if excess == 0 { self } else { self.over(self.exponent + Scale::from(excess)) }
    }

    /// An interval around this one with the given exponent.
    fn over(&self, exponent: Scale) -> Self {
        let shift = u64::try_from(exponent.abs_diff(self.exponent)).unwrap_or(u64::MAX);
        let (middle, radius) = if exponent <= self.exponent {
            (&self.middle << shift, &self.radius << shift)
        } else {
            // Each of the two shifts rounds down by less than 1.
            let shift = shift.min(self.middle.bits().max(self.radius.bits()));
            (&self.middle >> shift, (&self.radius >> shift) + 2)
        };
        Self { middle, radius, exponent, precision: self.precision }
    }

    /// Whether this is the single point 0.
    pub(crate) fn is_zero(&self) -> bool {
        self.middle.is_zero() && self.radius.is_zero()
    }

    /// How the points compare with 0, if they all agree.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        let is_known = self.is_zero() || self.middle.magnitude() > self.radius.magnitude();
        is_known.then(|| self.middle.cmp(&BigInt::ZERO))
    }

    /// Every point is less than 2 to this power in absolute value.
    pub(crate) fn upper_scale(&self) -> Scale {
        if self.is_zero() {
            return SCALE_OF_ZERO;
        }
        let bits = self.middle.bits().max(self.radius.bits());
        self.exponent + Scale::from(bits) + Scale::from(!self.radius.is_zero())
    }

    /// Every point is at least 2 to this power in absolute value. `None` if 0 is among them.
    pub(crate) fn lower_scale(&self) -> Option<Scale> {
        let nearest = self.middle.abs() - &self.radius;
        nearest.is_positive().then(|| self.exponent + Scale::from(nearest.bits()) - 1)
    }

    /// The radius is less than 2 to this power.
    pub(crate) fn error_scale(&self) -> Scale {
        if self.radius.is_zero() {
            return SCALE_OF_ZERO;
        }
        self.exponent + Scale::from(self.radius.bits())
    }

    pub(crate) fn midpoint(&self) -> Self {
        Self { radius: BigInt::ZERO, ..self.clone() }
    }

    /// The product with `2^scale`.
    pub(crate) fn scaled(&self, scale: Scale) -> Self {
        Self { exponent: self.exponent + scale, ..self.clone() }
    }

    /// This interval with `2^scale` more on each side.
    pub(crate) fn widened(&self, scale: Scale) -> Self {
        self + &Self { radius: BigInt::one(), exponent: scale, precision: 2, ..Self::ZERO }
    }

    pub(crate) fn inverse(&self) -> Result<Self> {
        let nearest = self.middle.abs() - &self.radius;
        if !nearest.is_positive() {
            return Err(too_wide());
        }
        // |1/x - 1/m| is at most r/(|m|*(|m| - r)), and each quotient rounds by less than 1.
        let shift = self.precision + self.middle.bits();
        let middle = (BigInt::one() << shift) / &self.middle;
        let radius = (&self.radius << shift) / (self.middle.abs() * nearest) + 2;
        let exponent = -self.exponent - Scale::from(shift);
        Ok(Self { middle, radius, exponent, precision: self.precision }.rounded())
    }
}

impl Add for &Interval {
    type Output = Interval;

    fn add(self, other: Self) -> Interval {
        let precision = self.precision.max(other.precision);
        if self.is_zero() {
            return other.with_precision(precision);
        }
        if other.is_zero() {
            return self.with_precision(precision);
        }
        let last_kept = self.upper_scale().max(other.upper_scale()) - Scale::from(precision) - 4;
        let exponent = self.exponent.min(other.exponent).max(last_kept);
        let (a, b) = (self.over(exponent), other.over(exponent));
        Interval { middle: a.middle + b.middle, radius: a.radius + b.radius, exponent, precision }
            .rounded()
    }
}

impl Neg for &Interval {
    type Output = Interval;

    fn neg(self) -> Interval {
        Interval { middle: -&self.middle, radius: self.radius.clone(), ..*self }
    }
}

impl Sub for &Interval {
    type Output = Interval;

    fn sub(self, other: Self) -> Interval {
        self + &-other
    }
}

impl Mul for &Interval {
    type Output = Interval;

    fn mul(self, other: Self) -> Interval {
        let precision = self.precision.max(other.precision);
        if self.is_zero() || other.is_zero() {
            return Interval { precision, ..Interval::ZERO };
        }
        let radius =
            &self.radius * (other.middle.abs() + &other.radius) + &other.radius * self.middle.abs();
        let exponent = self.exponent + other.exponent;
        Interval { middle: &self.middle * &other.middle, radius, exponent, precision }.rounded()
    }
}
