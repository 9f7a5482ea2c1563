//! Complex enclosures, as an interval on each axis.

use std::ops::{Add, Mul, Neg, Sub};

use krull_algebra_traits::Result;
use krull_algebra_traits::internal::power;
use krull_runtime::poll;
use num_complex::Complex64;

use super::{Interval, Scale};

/// The complex numbers whose parts lie in two intervals. Unlike a disc, it can lie on an axis, and
/// so on one side of a branch cut.
#[derive(Clone, Debug)]
pub(crate) struct Rectangle {
    pub(crate) re: Interval,
    pub(crate) im: Interval,
}

impl Rectangle {
    pub(crate) const ZERO: Self = Self { re: Interval::ZERO, im: Interval::ZERO };

    pub(crate) fn real(re: Interval) -> Self {
        Self { re, im: Interval::ZERO }
    }

    pub(crate) fn one(precision: u64) -> Self {
        Self::real(Interval::integer(1, precision))
    }

    /// A point near the finite `z`.
    pub(crate) fn guess(z: Complex64, precision: u64) -> Self {
        Self { re: Interval::guess(z.re, precision), im: Interval::guess(z.im, precision) }
    }

    /// The midpoint over `2^scale`, roughly. It serves for first guesses alone.
    pub(crate) fn estimate(&self, scale: Scale) -> Complex64 {
        Complex64::new(self.re.estimate(scale), self.im.estimate(scale))
    }

    fn map(&self, f: impl Fn(&Interval) -> Interval) -> Self {
        Self { re: f(&self.re), im: f(&self.im) }
    }

    pub(crate) fn precision(&self) -> u64 {
        self.re.precision().max(self.im.precision())
    }

    pub(crate) fn with_precision(&self, precision: u64) -> Self {
        self.map(|part| part.with_precision(precision))
    }

    /// Counts `products` multiplications at this precision against the budget.
    pub(crate) fn poll(&self, products: usize) -> Result<()> {
        poll(products.saturating_mul(self.precision() as usize))
    }

    pub(crate) fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Whether this is the single point 0.
    pub(crate) fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub(crate) fn excludes_zero(&self) -> bool {
        self.lower_scale().is_some()
    }

    /// Every point is less than 2 to this power in absolute value.
    pub(crate) fn upper_scale(&self) -> Scale {
        self.re.upper_scale().max(self.im.upper_scale()) + 1
    }

    /// Every point is at least 2 to this power in absolute value. `None` if 0 is among them.
    pub(crate) fn lower_scale(&self) -> Option<Scale> {
        self.re.lower_scale().max(self.im.lower_scale())
    }

    /// Whether the points differ from the midpoint by a factor within about `2^-bits` of 1.
    pub(crate) fn is_accurate_to(&self, bits: u64) -> bool {
        let error = self.re.error_scale().max(self.im.error_scale());
        self.is_zero() || self.lower_scale().is_some_and(|size| error + Scale::from(bits) <= size)
    }

    pub(crate) fn midpoint(&self) -> Self {
        self.map(Interval::midpoint)
    }

    /// The product with `2^scale`.
    pub(crate) fn scaled(&self, scale: Scale) -> Self {
        self.map(|part| part.scaled(scale))
    }

    /// This rectangle with `2^scale` more on each side.
    pub(crate) fn widened(&self, scale: Scale) -> Self {
        self.map(|part| part.widened(scale))
    }

    /// [`widened`](Self::widened), for a number that is known to lie on any axis that `like` lies on.
    pub(crate) fn widened_like(&self, scale: Scale, like: &Self) -> Self {
        let widen = |part: &Interval, like: &Interval| {
            if like.is_zero() { Interval::ZERO } else { part.widened(scale) }
        };
        Self { re: widen(&self.re, &like.re), im: widen(&self.im, &like.im) }
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im }
    }

    pub(crate) fn times_i(&self) -> Self {
        Self { re: -&self.im, im: self.re.clone() }
    }

    pub(crate) fn over(&self, divisor: &Self) -> Result<Self> {
        let norm = &(&divisor.re * &divisor.re) + &(&divisor.im * &divisor.im);
        Ok(&(self * &divisor.conjugate()) * &Self::real(norm.inverse()?))
    }

    pub(crate) fn over_integer(&self, n: usize) -> Result<Self> {
        Ok(self * &Self::real(Interval::integer(n, self.precision().max(64)).inverse()?))
    }

    pub(crate) fn pow(&self, exponent: usize) -> Result<Self> {
        let one = || Self::one(self.precision().max(1));
        power(self, &exponent.into(), one, |a, b| a.poll(1).map(|()| a * b))
    }

    /// The value here of a polynomial, given from its constant term up.
    ///
    /// Horner's rule widens a rectangle at each step, so a run of zeros is crossed by one power.
    pub(crate) fn value_of(&self, coefficients: &[Self]) -> Result<Self> {
        let (mut value, mut degree) = (Self::ZERO, coefficients.len());
        for (k, c) in coefficients.iter().enumerate().rev() {
            if c.is_zero() && k > 0 {
                continue;
            }
            self.poll(1)?;
            value = match degree - k {
                1 => &(&value * self) + c,
                gap => &(&value * &self.pow(gap)?) + c,
            };
            degree = k;
        }
        Ok(value)
    }
}

impl Add for &Rectangle {
    type Output = Rectangle;

    fn add(self, other: Self) -> Rectangle {
        Rectangle { re: &self.re + &other.re, im: &self.im + &other.im }
    }
}

impl Neg for &Rectangle {
    type Output = Rectangle;

    fn neg(self) -> Rectangle {
        self.map(|part| -part)
    }
}

impl Sub for &Rectangle {
    type Output = Rectangle;

    fn sub(self, other: Self) -> Rectangle {
        Rectangle { re: &self.re - &other.re, im: &self.im - &other.im }
    }
}

impl Mul for &Rectangle {
    type Output = Rectangle;

    fn mul(self, other: Self) -> Rectangle {
        Rectangle {
            re: &(&self.re * &other.re) - &(&self.im * &other.im),
            im: &(&self.re * &other.im) + &(&self.im * &other.re),
        }
    }
}
