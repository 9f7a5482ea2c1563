//! The UPoPS type and its arithmetic.

use std::fmt;

use krull_algebra_traits::internal::{Operand, check_commutative, check_member, check_same};
use krull_algebra_traits::{AbelianGroup, Contains, Error, Extension, Result, Ring, RingKind};

use krull_lazy_series::{PowerSeries, PowerSeriesRing, Style};
use krull_polynomials::internal::{SumWriter, monomial_text};
use krull_polynomials::{Polynomial, PolynomialRing, Variable};

use crate::UpopsRing;

/// A univariate polynomial over power series. Its arithmetic is lazy, since theirs is.
///
/// The main variable does not count toward the degrees in [`truncate`](Self::truncate) and
/// [`update`](Self::update). As for series, operators defer their errors to evaluation.
///
/// ```
/// use krull::prelude::*;
///
/// let [x, z] = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z").variables();
/// let f = (&z - &x).pow(2) / (1 - x);
/// assert_eq!(f.degree(), Some(2));
/// assert_eq!(f.coefficient(1).truncate(2)?.to_string(), "-2*x - 2*x^2");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Upops<R: Ring> {
    pub(crate) ring: UpopsRing<R>,
    /// The last is not certainly zero.
    pub(crate) coefficients: Vec<PowerSeries<R>>,
}

impl<R: Ring> Upops<R> {
    /// The ring, which has the name of the main variable.
    pub fn ring(&self) -> &UpopsRing<R> {
        &self.ring
    }

    pub(crate) fn series(&self) -> &PowerSeriesRing<R> {
        self.ring.base()
    }

    /// The degree in the main variable, or `None` for zero. A leading coefficient that is zero
    /// only by cancellation still counts.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The coefficients, from the constant term up.
    pub fn coefficients(&self) -> &[PowerSeries<R>] {
        &self.coefficients
    }

    /// The coefficient of a power of the main variable.
    pub fn coefficient(&self, power: usize) -> PowerSeries<R> {
        self.coefficients.get(power).cloned().unwrap_or_else(|| self.series().zero())
    }

    /// The constant term, if the others are zero.
    pub(crate) fn as_series(&self) -> Result<PowerSeries<R>> {
        let higher = self.ring.wrap(self.coefficients.iter().skip(1).cloned().collect());
        if self.ring.decide_zero(&higher)? {
            return Ok(self.coefficient(0));
        }
        let name = self.ring.main_variable();
        // 1 + 2*z is its own inverse modulo 4.
        Err(if self.ring.kind() < RingKind::Domain {
            Error::undecided(format!(
                "with zero divisors, no inverse of a polynomial in {name} is sought"
            ))
        } else {
            Error::undefined(format!("a polynomial in {name} has no polynomial inverse"))
        })
    }

    /// Computes and keeps the parts of every coefficient up to `degree`.
    pub fn update(&self, degree: usize) -> Result<()> {
        self.coefficients.iter().try_for_each(|c| c.update(degree))
    }

    /// The least precision among the coefficients that are still being computed.
    pub fn precision(&self) -> Option<usize> {
        let unfinished = self
            .coefficients
            .iter()
            .filter(|c| c.as_polynomial().is_none())
            .map(PowerSeries::precision);
        unfinished.min().unwrap_or_else(|| {
            self.coefficients.iter().map(PowerSeries::precision).max().unwrap_or(Some(0))
        })
    }

    /// The terms of degree at most `degree` in the variables of the series.
    pub fn truncate(&self, degree: usize) -> Result<Polynomial<R>> {
        self.assemble(|c| c.truncate(degree))
    }

    /// The terms of degree exactly `degree` in the variables of the series.
    pub fn homogeneous_part(&self, degree: usize) -> Result<Polynomial<R>> {
        self.assemble(|c| c.homogeneous_part(degree))
    }

    fn assemble(
        &self,
        read: impl Fn(&PowerSeries<R>) -> Result<Polynomial<R>>,
    ) -> Result<Polynomial<R>> {
        let parts = self.coefficients.iter().map(read).collect::<Result<Vec<_>>>()?;
        let terms = parts.iter().enumerate().flat_map(|(power, part)| {
            part.terms().map(move |(exponents, c)| ([exponents, vec![power]].concat(), c.clone()))
        });
        self.ring.polynomials().from_terms(terms)
    }

    /// The polynomial in the main variable that is left when the other variables are 0.
    pub fn value_at_origin(&self) -> Result<Polynomial<R>> {
        let ring = PolynomialRing::new(self.series().base().clone(), [self.ring.main_variable()]);
        ring.from_terms(
            self.constant_terms()?.into_iter().enumerate().map(|(power, c)| ([power], c)),
        )
    }

    pub(crate) fn constant_terms(&self) -> Result<Vec<R::Element>> {
        self.coefficients.iter().map(PowerSeries::value_at_origin).collect()
    }

    /// The series that results when the main variable is `point`, by Horner's rule. The powers of
    /// `point` stand to the right of the coefficients.
    pub fn evaluate(&self, point: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        check_member(self.series(), point)?;
        Ok(self.ring.dense().evaluate(&self.coefficients, point))
    }

    /// The same value as a series in all the variables, the main one last.
    pub fn to_series(&self) -> Result<PowerSeries<R>> {
        let ring = PowerSeriesRing::from(self.ring.polynomials());
        let z = ring.variable(self.series().names().len())?;
        let term = |(power, c)| Ok((ring.convert(c)?, z.pow(power)));
        let terms = (0..).zip(&self.coefficients).map(term).collect::<Result<Vec<_>>>()?;
        Ok(ring.dot(terms.iter().map(|(c, power)| (c, power))))
    }

    /// The partial derivative. The main variable comes after those of the series.
    pub fn derivative(&self, variable: impl Variable) -> Result<Self> {
        let position = variable.position(self.ring.polynomials().names())?;
        Ok(self.ring.wrap(match position == self.series().names().len() {
            true => self.ring.dense().derivative(&self.coefficients),
            false => {
                self.coefficients.iter().map(|c| c.derivative(position)).collect::<Result<_>>()?
            }
        }))
    }

    /// Whether every coefficient is zero up to `degree`.
    pub fn is_zero_up_to(&self, degree: usize) -> Result<bool> {
        self.coefficients.iter().try_fold(true, |zero, c| Ok(zero && c.is_zero_up_to(degree)?))
    }

    /// Whether the coefficients agree up to `degree`.
    pub fn equals_up_to(&self, other: &Self, degree: usize) -> Result<bool> {
        self.checked_sub(other)?.is_zero_up_to(degree)
    }

    /// The polynomial of the [copies](PowerSeries::copy) of the coefficients.
    pub fn copy(&self) -> Result<Self> {
        Ok(self.ring.wrap(self.coefficients.iter().map(PowerSeries::copy).collect::<Result<_>>()?))
    }

    /// The same polynomial, with its coefficients printed in `style`.
    #[must_use]
    pub fn with_style(&self, style: Style) -> Self {
        self.ring.wrap(self.coefficients.iter().map(|c| c.with_style(style)).collect())
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.ring.wrap(self.ring.dense().add(&self.coefficients, &other.coefficients)))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.ring.wrap(self.ring.dense().sub(&self.coefficients, &other.coefficients)))
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.ring.wrap(self.ring.dense().mul(&self.coefficients, &other.coefficients)?))
    }

    /// `self / divisor`, for a divisor that is a unit series.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        self.checked_mul(&divisor.ring.inverse(divisor)?)
    }

    krull_algebra_traits::pow_method!(lazy);

    /// The quotient and the remainder. The leading coefficient of `divisor` must be a unit, and
    /// the ring commutative.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        check_same(&self.ring, &divisor.ring)?;
        check_commutative(self.series(), "division with remainder")?;
        let (quotient, remainder) =
            self.ring.dense().div_rem(&self.coefficients, &divisor.coefficients)?;
        Ok((self.ring.wrap(quotient), self.ring.wrap(remainder)))
    }

    /// `scalar * self`, for a series or a scalar from any level of the tower beneath.
    pub fn scale<S, Path>(&self, scalar: &S) -> Result<Self>
    where
        PowerSeriesRing<R>: Contains<S, Path, Element = PowerSeries<R>>,
    {
        self.ring.lift(self.series().embed(scalar)?).checked_mul(self)
    }
}

impl<R: Ring> Operand for Upops<R> {
    type Ring = UpopsRing<R>;

    fn parent(&self) -> &UpopsRing<R> {
        &self.ring
    }

    fn fail(&self, error: Error) -> Self {
        self.ring.lift(self.series().zero().fail(error))
    }
}

/// Prints each coefficient in its [`Style`], by ascending powers of the main variable.
impl<R: Ring> fmt::Display for Upops<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = [self.ring.main_variable().to_owned()];
        let mut sum = SumWriter::formatted(f);
        for (power, c) in
            self.coefficients.iter().enumerate().filter(|(_, c)| !self.series().is_zero(c))
        {
            sum.term(c, &monomial_text(&name, [power]))?;
        }
        sum.finish()
    }
}

impl<R: Ring> fmt::Debug for Upops<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Upops")
            .field("ring", &self.ring)
            .field("coefficients", &self.coefficients)
            .finish()
    }
}
