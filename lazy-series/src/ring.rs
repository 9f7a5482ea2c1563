//! The ring of power series.

use std::fmt;

use krull_algebra_traits::{
    AbelianGroup, Extension, Multiplication, RModule, Result, Ring, RingKind,
};
use krull_polynomials::PolynomialRing;
use krull_tps::internal::{Graded, Sign};
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::{PowerSeries, Style};

/// The power series over `R` in named variables, which commute with the coefficients.
///
/// Two rings are equal when their base rings and their lists of names are.
///
/// ```
/// use krull::prelude::*;
///
/// fn catalan<R: Ring>(base: R) -> krull::Result<PowerSeries<R>> {
///     let ring = PowerSeriesRing::new(base, ["x"]);
///     ring.fix(|c| Ok(1 + ring.variable("x")? * c * c))
/// }
///
/// assert_eq!(catalan(IntegersMod::new(2)?)?.truncate(9)?.to_string(), "1 + x + x^3 + x^7");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct PowerSeriesRing<R> {
    polynomials: PolynomialRing<R>,
    pub(crate) style: Style,
}

impl<R: Ring> PowerSeriesRing<R> {
    /// The ring over `base` in the given variables. Their order is the order of printing and of
    /// exponent lists.
    pub fn new(base: R, names: impl IntoIterator<Item: Into<String>>) -> Self {
        PolynomialRing::new(base, names).into()
    }

    /// The same ring, whose series print in `style`.
    #[must_use]
    pub fn with_style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        self.polynomials.names()
    }

    /// The polynomials in the same variables, where truncations live.
    pub fn polynomials(&self) -> &PolynomialRing<R> {
        &self.polynomials
    }

    #[inline]
    pub(crate) fn graded(&self) -> Graded<'_, R> {
        Graded::new(self.base(), self.names().len())
    }
}

impl<R: Ring> From<PolynomialRing<R>> for PowerSeriesRing<R> {
    fn from(polynomials: PolynomialRing<R>) -> Self {
        Self { polynomials, style: Style::default() }
    }
}

impl<R: PartialEq> PartialEq for PowerSeriesRing<R> {
    fn eq(&self, other: &Self) -> bool {
        self.polynomials == other.polynomials
    }
}

impl<R: Ring> fmt::Debug for PowerSeriesRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}[[{}]]", self.base(), self.names().join(", "))
    }
}

impl<R: Ring> AbelianGroup for PowerSeriesRing<R> {
    type Element = PowerSeries<R>;

    fn zero(&self) -> PowerSeries<R> {
        self.zero_series()
    }

    fn add(&self, a: &PowerSeries<R>, b: &PowerSeries<R>) -> PowerSeries<R> {
        a + b
    }

    fn neg(&self, a: &PowerSeries<R>) -> PowerSeries<R> {
        self.combine(&[(Sign::Minus, a, None)])
    }

    fn is_zero(&self, a: &PowerSeries<R>) -> bool {
        a.node.bounds.is_zero()
    }

    fn decide_zero(&self, a: &PowerSeries<R>) -> Result<bool> {
        Ok(a.order()?.is_none())
    }

    fn contains(&self, a: &PowerSeries<R>) -> bool {
        *self == a.ring
    }

    fn sub(&self, a: &PowerSeries<R>, b: &PowerSeries<R>) -> PowerSeries<R> {
        a - b
    }
}

impl<R: Ring> Ring for PowerSeriesRing<R> {
    fn one(&self) -> PowerSeries<R> {
        self.lift(self.base().one())
    }

    fn mul(&self, a: &PowerSeries<R>, b: &PowerSeries<R>) -> PowerSeries<R> {
        a * b
    }

    fn inverse(&self, a: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        a.inverse()
    }

    fn kind(&self) -> RingKind {
        self.polynomials.kind()
    }

    fn write(&self, a: &PowerSeries<R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn rounds(&self) -> bool {
        self.base().rounds()
    }

    fn magnitude(&self, a: &PowerSeries<R>) -> f64 {
        a.pivot_magnitude()
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.base().characteristic()
    }

    fn is_one(&self, a: &PowerSeries<R>) -> bool {
        a.is_one()
    }

    fn big_integer(&self, n: &BigInt) -> PowerSeries<R> {
        self.lift(self.base().big_integer(n))
    }

    fn rational(&self, q: &BigRational) -> Result<PowerSeries<R>> {
        self.base().rational(q).map(|c| self.lift(c))
    }

    fn div(&self, a: &PowerSeries<R>, b: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        a.checked_div(b)
    }

    fn left_div(&self, a: &PowerSeries<R>, b: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        a.left_div(b)
    }

    fn pow(&self, a: &PowerSeries<R>, exponent: u64) -> Result<PowerSeries<R>> {
        Ok(a.natural_power(exponent))
    }

    fn add_mul(&self, sum: &mut PowerSeries<R>, a: &PowerSeries<R>, b: &PowerSeries<R>) {
        *sum = self.combine(&[(Sign::Plus, sum, None), (Sign::Plus, a, Some(b))]);
    }

    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a PowerSeries<R>, &'a PowerSeries<R>)>,
    ) -> PowerSeries<R> {
        self.combine(&pairs.map(|(a, b)| (Sign::Plus, a, Some(b))).collect::<Vec<_>>())
    }

    /// Cancellation would hide the orders of the coefficients, and their zeros.
    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<R: Ring> Extension for PowerSeriesRing<R> {
    type Base = R;

    #[inline]
    fn base(&self) -> &R {
        self.polynomials.base()
    }

    fn lift(&self, a: R::Element) -> PowerSeries<R> {
        self.of_polynomial(self.polynomials.lift(a))
    }
}

impl<R: Ring> RModule<R> for PowerSeriesRing<R> {
    fn scalars(&self) -> &R {
        self.base()
    }

    fn scale(&self, scalar: &R::Element, v: &PowerSeries<R>) -> PowerSeries<R> {
        self.lift(scalar.clone()) * v
    }
}
