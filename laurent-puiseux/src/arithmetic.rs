//! Sums, products, quotients and powers.

use krull_algebra_traits::internal::{ByValue, Operand, Side, attempt, check_same};
use krull_algebra_traits::{
    AbelianGroup, Error, Exponent, Extension, Result, Ring, RingKind, pow_method, scale_methods,
};
use krull_ground::internal::lcm;
use krull_lazy_series::PowerSeries;
use krull_polynomials::Polynomial;
use krull_polynomials::internal::Packing;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::exponents::{Exponents, degree, difference, negated, scaled, sum, unit};
use crate::formula::{Formula, Step};
use crate::{Cone, GridRing, GridSeries};

/// Finite sums are multiplied out while that takes at most this many products.
const FINITE_PRODUCTS: usize = 1 << 20;

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// A finite sum in the cone that its own terms span.
    pub(crate) fn tidied(self) -> Result<Self> {
        self.finite_terms()?.map_or(Ok(self.clone()), |terms| self.ring.from_terms(terms))
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        if self.is_certainly_zero() || other.is_certainly_zero() {
            return Ok(if self.is_certainly_zero() { other } else { self }.clone());
        }
        if self.series.as_polynomial().and(other.series.as_polynomial()).is_some() {
            return self.ring.from_terms(
                [self, other]
                    .map(Self::finite_terms)
                    .into_iter()
                    .collect::<Result<Vec<_>>>()?
                    .into_iter()
                    .flatten()
                    .flatten(),
            );
        }
        // Beside an endless ray of degree 0, a corner before the least term only hides that term.
        for (finite, endless) in [(self, other), (other, self)] {
            if finite.series.as_polynomial().is_some_and(|p| p.order() > Some(0))
                && endless.has_endless_flat_ray()?
                && let Some(finite) = attempt(finite.normalized())?
            {
                return finite.checked_add(endless);
            }
        }
        let (low, high) = if self.ring.term_order().compare(&self.corner, &other.corner).is_le() {
            (self, other)
        } else {
            (other, self)
        };
        let (gap, n) = (difference(&high.corner, &low.corner), self.corner.len());
        let is_graded = |f: &Self| f.cone.rays().iter().all(|ray| degree(ray).is_positive());
        let (corner, extra) = if degree(&gap).is_positive() || !is_graded(low) || !is_graded(high) {
            (low.corner.clone(), vec![gap])
        } else {
            // Stepping back to the common divisor of the corners avoids a first ray of degree 0.
            let corner: Vec<_> = low
                .corner
                .iter()
                .zip(&high.corner)
                .map(|(a, b)| std::cmp::min_by_key(a, b, |&e| ByValue::of(e)).clone())
                .collect();
            (corner, (0..n).map(|j| scaled(&unit(j, n), &gap[j].abs())).collect())
        };
        let cone = Self::common_cone(&[self, other], &extra, &[&corner])?;
        let series = self.encoded(&corner, &cone)?.checked_add(&other.encoded(&corner, &cone)?)?;
        let formula = || Formula::new(Step::Sum, vec![self.operand(), other.operand()]);
        Ok(self.joined(other, corner, cone, series).made_by(formula))
    }

    /// Whether infinitely many terms may share a degree.
    fn has_endless_flat_ray(&self) -> Result<bool> {
        for (i, ray) in self.cone.rays().iter().enumerate() {
            if degree(ray).is_zero() && self.series.degree_bound(i)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.checked_add(&other.ring.neg(other))
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        let product = self.combined(other, sum(&self.corner, &other.corner), |f, g| {
            match f.as_polynomial().zip(g.as_polynomial()) {
                Some((p, q))
                    if p.terms().len().saturating_mul(q.terms().len()) <= FINITE_PRODUCTS =>
                {
                    Ok(p.checked_mul(q)?.into())
                }
                _ => f.checked_mul(g),
            }
        })?;
        Ok(product.made_by(|| Formula::new(Step::Product, vec![self.operand(), other.operand()])))
    }

    /// Applies `operation` to both encodings in a common cone.
    fn combined(
        &self,
        other: &Self,
        corner: Vec<BigRational>,
        operation: impl FnOnce(&PowerSeries<R>, &PowerSeries<R>) -> Result<PowerSeries<R>>,
    ) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        let cone = Self::common_cone(&[self, other], &[], &[])?;
        let series =
            operation(&self.encoded(&self.corner, &cone)?, &other.encoded(&other.corner, &cone)?)?;
        Ok(self.joined(other, corner, cone, series))
    }

    /// A result of `self` and `other`, whose exponents may need the denominators of both.
    fn joined(&self, other: &Self, corner: Exponents, cone: Cone, series: PowerSeries<R>) -> Self {
        let denominator = lcm(&self.denominator, &other.denominator);
        Self { ring: self.ring.clone(), corner, cone, series, denominator, formula: None }
    }

    /// The inverse. The [leading term](Self::leading_term) must be found, and be a unit.
    ///
    /// Over Z/n it may be a zero divisor, as long as the series is not zero modulo any prime of `n`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [t] = LaurentSeriesRing::new(IntegersMod::new(12)?, ["t"]).variables();
    /// assert_eq!((3 + 8 * t).inverse()?.to_string(), "8*t^(-1) + 3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn inverse(&self) -> Result<Self> {
        self.ring.one().checked_div(self)
    }

    /// The inverse, **assuming** that the least term is among those of degree at most `degree` in
    /// the rays, as the least one found there.
    ///
    /// This is for rays of degree 0, along which an earlier term can hide arbitrarily far out. The
    /// assumption is checked as further parts are computed, and evaluation fails if it was wrong;
    /// coefficients read before that are not proved.
    pub fn inverse_assuming(&self, degree: usize) -> Result<Self> {
        self.ring.one().divided_by_normalized(&self.normalized_assuming(degree)?, Side::Right)
    }

    /// The right quotient `self * divisor^(-1)`.
    ///
    /// Over a domain such as Z the divisor need not have an inverse. Evaluation then fails at a
    /// coefficient that its leading one does not divide.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        self.divided_by(divisor, Side::Right)
    }

    /// The left quotient `divisor^(-1) * self`.
    pub fn left_div(&self, divisor: &Self) -> Result<Self> {
        self.divided_by(divisor, Side::Left)
    }

    fn divided_by(&self, divisor: &Self, side: Side) -> Result<Self> {
        match divisor.inverse_past_zero_divisors()? {
            Some(inverse) => self.checked_mul(&inverse),
            None => self.divided_by_normalized(&divisor.normalized()?, side),
        }
    }

    pub(crate) fn divided_by_normalized(&self, divisor: &Self, side: Side) -> Result<Self> {
        match divisor.check_leading_unit() {
            Err(Error::Undefined(_))
                if !divisor.is_certainly_zero() && !self.series.ring().is_one(&self.series) => {}
            checked => checked?,
        }
        let quotient =
            self.combined(divisor, difference(&self.corner, &divisor.corner), |f, g| {
                if side == Side::Right { f.checked_div(g) } else { f.left_div(g) }
            })?;
        Ok(quotient.made_by(|| {
            let operands = vec![self.operand(), divisor.operand_at_origin()?];
            Formula::new(Step::Quotient(side), operands)?.shifted(negated(&divisor.corner))
        }))
    }

    /// Fails unless a normalized series begins with a unit, and says what that means for its inverse.
    fn check_leading_unit(&self) -> Result<()> {
        let base = self.ring.base();
        match base.inverse(&self.series.value_at_origin()?) {
            Ok(_) => Ok(()),
            Err(_) if self.is_certainly_zero() => Err(Error::undefined("division by zero")),
            // 2 + x is a unit among the Laurent series modulo 4.
            Err(Error::Undefined(cause)) if base.kind() < RingKind::Domain => {
                Err(Error::undecided(format!(
                    "the leading coefficient does not decide whether there is an inverse: {cause}"
                )))
            }
            Err(error) => Err(error.context("the leading coefficient must be a unit")),
        }
    }

    /// The formula of this series over the monomial at its corner.
    fn operand_at_origin(&self) -> Option<Formula<R>> {
        self.operand().shifted(negated(&self.corner))
    }

    /// A power with any rational exponent that this ring's exponents allow. [`Ring::root`] chooses
    /// the root of the leading coefficient.
    pub fn pow_rational(&self, exponent: impl Exponent) -> Result<Self> {
        self.raised(&exponent.to_rational()?)
    }

    pow_method!(lazy);

    fn raised(&self, exponent: &BigRational) -> Result<Self> {
        if exponent.is_integer() && !exponent.is_negative() {
            let (n, corner) = (
                exponent.to_integer().to_u64().ok_or_else(Packing::overflow)?,
                scaled(&self.corner, exponent),
            );
            let series = match self.series.as_polynomial() {
                Some(p)
                    if p.terms().len() <= 1
                        || (p.terms().len() as f64).powf(n as f64).min(
                            (p.raw().degree() as f64 * n as f64 + 1.0)
                                .powi(self.cone.rays().len() as i32),
                        ) < 1e4 =>
                {
                    p.pow(n)?.into()
                }
                _ => self.series.pow(n),
            };
            let power = Self { corner, series, ..self.clone() };
            return Ok(power.made_by(|| self.operand().pow(n)));
        }
        if exponent.is_integer()
            && let Some(inverse) = self.inverse_past_zero_divisors()?
        {
            return inverse.raised(&-exponent);
        }
        let f = self.normalized()?;
        if f.is_certainly_zero() {
            return if exponent.is_negative() {
                Err(Error::undefined("division by zero"))
            } else {
                Ok(f)
            };
        }
        if exponent.is_negative() {
            f.check_leading_unit()?;
        }
        let series = match f.series.as_polynomial().and_then(Polynomial::as_constant) {
            Some(_) => f.series.ring().lift(f.series.pow_rational(exponent)?.value_at_origin()?),
            None => f.series.pow_rational(exponent)?,
        };
        let formula = || {
            let unit = f.operand_at_origin()?;
            if exponent.is_integer() {
                let inverse = Formula::new(
                    Step::Quotient(Side::Right),
                    vec![self.ring.one().operand(), unit],
                )?;
                return inverse.pow(exponent.numer().magnitude().to_u64()?);
            }
            Formula::new(Step::Power(exponent.clone()), vec![unit])
        };
        Self { corner: self.ring.origin(), series, ..f.clone() }
            .made_by(formula)
            .mul_monomial(&scaled(&f.corner, exponent))
    }

    /// The square root.
    pub fn sqrt(&self) -> Result<Self> {
        self.ring.root(self, 2)
    }

    scale_methods!();
}

impl<R: Ring, const RAMIFIED: bool> Operand for GridSeries<R, RAMIFIED> {
    type Ring = GridRing<R, RAMIFIED>;

    fn parent(&self) -> &Self::Ring {
        &self.ring
    }

    fn fail(&self, error: Error) -> Self {
        let zero = self.ring.zero();
        zero.with(zero.series.fail(error))
    }
}
