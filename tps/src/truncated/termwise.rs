//! The operations that go term by term: derivatives, integrals, projections and maps.
//!
//! An exact truncation is read as the polynomial that represents it.

use krull_algebra_traits::internal::{check_member, check_same, operate};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::Variable;
use krull_runtime::{poll, reserve_for};

use super::assemble::{degree_of, signed};
use super::{Tps, TpsRing};

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// The partial derivative. An approximation loses a degree. An exact truncation has no order term
    /// to show that: its derivative is that of its polynomial, and so has no term of the top degree.
    ///
    /// ```
    /// use krull::ApproximationRing;
    /// use krull::prelude::*;
    ///
    /// let f = ApproximationRing::new(Rationals, ["x"], 5).parse("x + x^2 + O(x^3)")?;
    /// assert_eq!(f.derivative("x")?.to_string(), "1 + 2*x + O(x^2)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn derivative(&self, variable: impl Variable) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        let mut terms = self.terms()?;
        terms.retain(|(exponents, _)| exponents[position] != 0);
        for (exponents, c) in &mut terms {
            poll(1)?;
            *c = self.ring.base().mul_integer(c, &exponents[position].into());
            exponents[position] -= 1;
        }
        // The unknown constant term of O(1) leaves nothing.
        self.ring.assemble(terms, self.order_term().map(|end| end - i64::from(end != 0)))
    }

    /// The Euler derivative `Σ x*∂/∂x`, which multiplies each homogeneous part by its degree. It loses
    /// no degree.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x"], 4);
    /// assert_eq!(ring.geometric_series().euler_derivative().to_string(), "x + 2*x^2 + 3*x^3");
    /// ```
    #[must_use]
    pub fn euler_derivative(&self) -> Self {
        operate(self, || {
            let mut terms = self.terms()?;
            for (exponents, c) in &mut terms {
                *c = self.ring.base().mul_integer(c, &degree_of(exponents).into());
            }
            self.ring.assemble(terms, self.order_term().map(|end| end + i64::from(end == 0)))
        })
    }

    /// The integral with no term that is free of `variable`. Fails on a term whose new exponent the
    /// ring cannot divide by, as at a residue.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 9).variables();
    /// assert_eq!(x.cos()?.integral("x")?, x.sin()?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn integral(&self, variable: impl Variable) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        if self.order_term().is_some_and(|end| end < 0) {
            return Err(Error::precision(format!("the residue of {self} is not known")));
        }
        let mut terms = self.terms()?;
        let top = self.ring.width() as i64 - 1;
        terms.retain(|(exponents, _)| ORDER_TERM || degree_of(exponents) < top);
        for (exponents, c) in &mut terms {
            poll(1)?;
            exponents[position] += 1;
            let (power, degree) = (exponents[position], degree_of(exponents));
            if power == 0 {
                return Err(Error::undefined(
                    "the integral of a term with exponent -1 is a logarithm, not a series",
                ));
            }
            *c = self.ring.base().div_integer(c, &power.into()).map_err(|e| {
                e.context(format_args!(
                    "in degree {degree}, the integral needs a division by {power}"
                ))
            })?;
        }
        self.ring.assemble(terms, self.order_term().map(|end| end + 1))
    }

    /// The Hadamard product, which multiplies the coefficients of each monomial.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 4).variables();
    /// assert_eq!(x.exp()?.hadamard(&x.sin()?)?.to_string(), "x - 1/36*x^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn hadamard(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        let end = self.order_term().into_iter().chain(other.order_term()).min();
        let mut terms = self.terms()?;
        terms.retain(|(exponents, _)| end.is_none_or(|end| degree_of(exponents) < end));
        for (exponents, c) in &mut terms {
            poll(1)?;
            *c = self.ring.base().mul(c, &other.coefficient(exponents)?);
        }
        self.ring.assemble(terms, end)
    }

    /// The coefficient of `variable^power`, as a series in the other variables with the same
    /// truncation order. It is known to `power` degrees fewer.
    ///
    /// ```
    /// use krull::ApproximationRing;
    /// use krull::prelude::*;
    ///
    /// let ring = ApproximationRing::new(Integers, ["x", "y"], 4);
    /// assert_eq!(ring.geometric_series().coefficient_in("y", 2)?.to_string(), "1 + 3*x + O(x^2)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn coefficient_in(&self, variable: impl Variable, power: usize) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        let (ring, power) = (self.ring.without(&[position]), signed(power)?);
        if ring.names().is_empty() && !self.is_pending() {
            return Ok(ring.lift(self.coefficient(&[power])?));
        }
        let mut terms = self.terms()?;
        terms.retain_mut(|(exponents, _)| exponents.remove(position) == power);
        ring.assemble(terms, self.order_term().map(|end| (end - power).max(0)))
    }

    /// The coefficients of the powers of `variable`, as series in the other variables. Fails on an
    /// order term, which may hide any power, and on a negative exponent.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x", "y"], 2);
    /// assert_eq!(format!("{:?}", ring.geometric_series().coefficients_in("y")?), "[1 + x, 1]");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn coefficients_in(&self, variable: impl Variable) -> Result<Vec<Self>> {
        let position = variable.position(self.ring.names())?;
        if self.known.is_some() {
            let name = &self.ring.names()[position];
            return Err(Error::precision(format!(
                "{self} is not known to be a polynomial in {name}"
            )));
        }
        let (ring, mut coefficients) = (self.ring.without(&[position]), Vec::new());
        for (power, c) in self.to_polynomial()?.terms_in(position)? {
            reserve_for::<Self>(power - coefficients.len())?;
            coefficients.resize(power, ring.zero());
            coefficients.push(ring.from_polynomial(&c)?);
        }
        Ok(coefficients)
    }

    /// Applies `map` to each non-zero coefficient, giving a series over `target`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 4).variables();
    /// let field = PrimeField::new(7)?;
    /// let reduced = x.exp()?.map_coefficients(&field, |c| field.rational(c))?;
    /// assert_eq!(reduced.to_string(), "1 + x + 4*x^2 + 6*x^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn map_coefficients<S: Ring>(
        &self,
        target: &S,
        mut map: impl FnMut(&R::Element) -> Result<S::Element>,
    ) -> Result<Tps<S, ORDER_TERM>> {
        let mut terms = Vec::new();
        for (exponents, c) in self.terms()? {
            poll(1)?;
            let image = map(&c)?;
            check_member(target, &image)?;
            terms.push((exponents, image));
        }
        let ring = TpsRing::new(target.clone(), self.ring.names(), self.ring.truncation_order());
        ring.assemble(terms, self.order_term())
    }

    /// The same series over an extension of its coefficient ring.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 4).variables();
    /// let matrices = MatrixRing::new(Rationals, 2);
    /// assert_eq!(x.extend_to(&matrices)?.coefficient(&[1])?, matrices.one());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn extend_to<S: Extension<Base = R>>(&self, extension: &S) -> Result<Tps<S, ORDER_TERM>> {
        check_same(self.ring.base(), extension.base())?;
        self.map_coefficients(extension, |c| Ok(extension.lift(c.clone())))
    }
}

impl<R: Ring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// The ring in the variables that are not at `positions`.
    pub(super) fn without(&self, positions: &[usize]) -> Self {
        let others = self.names().iter().enumerate().filter(|(i, _)| !positions.contains(i));
        Self::new(self.base().clone(), others.map(|(_, name)| name), self.truncation_order())
    }
}
