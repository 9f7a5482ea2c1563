//! The ring of polynomials in one variable over power series.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{check_member, decide_all_zero, operate, power};
use krull_algebra_traits::{
    AbelianGroup, Extension, Multiplication, RModule, Result, Ring, RingKind,
};
use krull_lazy_series::internal::NODE_BYTES;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::Dense;
use krull_polynomials::{Polynomial, PolynomialRing, Variable};
use krull_runtime::reserve;
use num_bigint::BigInt;

use crate::Upops;

/// The polynomials in a main variable whose coefficients are power series over `R`.
///
/// ```
/// use krull::prelude::*;
///
/// let series = PowerSeriesRing::new(Rationals, ["x"]);
/// let [x] = series.variables();
/// let f = UpopsRing::new(series, "z").from_coefficients([x.sin()?, x.cos()?])?;
/// assert_eq!(f.truncate(1)?.to_string(), "x + z");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct UpopsRing<R> {
    series: PowerSeriesRing<R>,
    name: Arc<str>,
}

impl<R: Ring> UpopsRing<R> {
    /// The polynomials over `series` in the main variable `name`.
    pub fn new(series: PowerSeriesRing<R>, name: &str) -> Self {
        Self { series, name: name.into() }
    }

    /// The name of the main variable.
    pub fn main_variable(&self) -> &str {
        &self.name
    }

    /// The main variable.
    pub fn generator(&self) -> Upops<R> {
        self.wrap(vec![self.series.zero(), self.series.one()])
    }

    /// One variable, by name or by position. The main variable comes after those of the series.
    pub fn variable(&self, variable: impl Variable) -> Result<Upops<R>> {
        let position = variable.position(self.polynomials().names())?;
        Ok(self.series.variable(position).map_or_else(|_| self.generator(), |x| self.lift(x)))
    }

    /// The first `N` variables. Any that the ring lacks fail when they are evaluated.
    pub fn variables<const N: usize>(&self) -> [Upops<R>; N] {
        std::array::from_fn(|i| operate(&self.zero(), || self.variable(i)))
    }

    /// The polynomials in the variables of the series and then the main one, where truncations live.
    pub fn polynomials(&self) -> PolynomialRing<R> {
        let names = self.series.names().iter().map(String::as_str).chain([self.main_variable()]);
        PolynomialRing::new(self.series.base().clone(), names)
    }

    /// The polynomial with these coefficients, from the constant term up.
    pub fn from_coefficients(
        &self,
        coefficients: impl IntoIterator<Item = PowerSeries<R>>,
    ) -> Result<Upops<R>> {
        let coefficients: Vec<_> = coefficients.into_iter().collect();
        coefficients.iter().try_for_each(|c| check_member(&self.series, c))?;
        Ok(self.wrap(coefficients))
    }

    /// A polynomial in the main variable and those of the series, matched by name.
    pub fn from_polynomial(&self, polynomial: &Polynomial<R>) -> Result<Upops<R>> {
        self.from_series(&self.polynomials().convert(polynomial)?.into())
    }

    /// A series in the main variable and those of the series, matched by name. Fails unless the
    /// way that it was built bounds its degree in the main variable.
    pub fn from_series(&self, series: &PowerSeries<R>) -> Result<Upops<R>> {
        if !series.ring().names().iter().any(|name| name == self.main_variable()) {
            return Ok(self.lift(self.series.convert(series)?));
        }
        let coefficients = series.coefficients_in(self.main_variable())?;
        Ok(self.wrap(coefficients.iter().map(|c| self.series.convert(c)).collect::<Result<_>>()?))
    }

    pub(crate) fn wrap(&self, coefficients: Vec<PowerSeries<R>>) -> Upops<R> {
        Upops { ring: self.clone(), coefficients: self.dense().trim(coefficients) }
    }

    pub(crate) fn dense(&self) -> Dense<'_, PowerSeriesRing<R>> {
        Dense(&self.series)
    }
}

impl<R: Ring> fmt::Debug for UpopsRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}[{}]", self.series, self.name)
    }
}

impl<R: Ring> AbelianGroup for UpopsRing<R> {
    type Element = Upops<R>;

    fn zero(&self) -> Upops<R> {
        self.wrap(Vec::new())
    }

    fn add(&self, a: &Upops<R>, b: &Upops<R>) -> Upops<R> {
        a + b
    }

    fn neg(&self, a: &Upops<R>) -> Upops<R> {
        self.wrap(a.coefficients.iter().map(|c| -c).collect())
    }

    fn is_zero(&self, a: &Upops<R>) -> bool {
        a.coefficients.is_empty()
    }

    fn decide_zero(&self, a: &Upops<R>) -> Result<bool> {
        decide_all_zero(&self.series, &a.coefficients)
    }

    fn contains(&self, a: &Upops<R>) -> bool {
        *self == a.ring
    }
}

impl<R: Ring> Ring for UpopsRing<R> {
    fn one(&self) -> Upops<R> {
        self.lift(self.series.one())
    }

    fn mul(&self, a: &Upops<R>, b: &Upops<R>) -> Upops<R> {
        a * b
    }

    fn inverse(&self, a: &Upops<R>) -> Result<Upops<R>> {
        Ok(self.lift(a.as_series()?.inverse()?))
    }

    fn kind(&self) -> RingKind {
        self.series.kind()
    }

    fn write(&self, a: &Upops<R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn rounds(&self) -> bool {
        self.base().rounds()
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.series.characteristic()
    }

    fn big_integer(&self, n: &BigInt) -> Upops<R> {
        self.lift(self.series.big_integer(n))
    }

    fn pow(&self, a: &Upops<R>, exponent: u64) -> Result<Upops<R>> {
        let degree =
            a.degree().unwrap_or(0).saturating_mul(exponent.try_into().unwrap_or(usize::MAX));
        reserve(degree.saturating_mul(NODE_BYTES))?;
        power(a, &exponent.into(), || self.one(), Upops::checked_mul)
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<R: Ring> Extension for UpopsRing<R> {
    type Base = PowerSeriesRing<R>;

    fn base(&self) -> &PowerSeriesRing<R> {
        &self.series
    }

    fn lift(&self, a: PowerSeries<R>) -> Upops<R> {
        self.wrap(vec![a])
    }
}

impl<R: Ring> RModule<PowerSeriesRing<R>> for UpopsRing<R> {
    fn scalars(&self) -> &PowerSeriesRing<R> {
        &self.series
    }

    fn scale(&self, scalar: &PowerSeries<R>, v: &Upops<R>) -> Upops<R> {
        self.wrap(self.dense().scale(&v.coefficients, scalar))
    }
}
