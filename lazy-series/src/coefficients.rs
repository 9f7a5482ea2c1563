//! A series as a list of coefficients, and as a polynomial in one of its variables.

use krull_algebra_traits::internal::power;
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_polynomials::Variable;
use krull_polynomials::internal::Dense;
use krull_runtime::reserve;

use crate::expression::Head;
use crate::operator::Operator;
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// The approximate size of a node.
pub const NODE_BYTES: usize = 512;

impl<R: Ring> PowerSeries<R> {
    /// The coefficients of a series in one variable, from the constant term up to and with `degree`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(IntegersMod::new(10)?, ["x"]).variables();
    /// assert_eq!((&x / (1 - &x - &x * &x)).coefficients(7)?, [0, 1, 1, 2, 3, 5, 8, 3]);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn coefficients(&self, degree: usize) -> Result<Vec<R::Element>> {
        self.ring.polynomials().check_univariate()?;
        self.update(degree)?;
        self.ring.graded().to_run(self.node.parts().all(), degree.saturating_add(1))
    }

    /// An upper bound on the degree in `variable`, if the way that the series was built gives one.
    pub fn degree_bound(&self, variable: impl Variable) -> Result<Option<usize>> {
        let total = self.end().map(|end| end.saturating_sub(1));
        Ok([self.degrees.get(variable.position(self.ring.names())?), total]
            .into_iter()
            .flatten()
            .min())
    }

    /// The coefficients of the powers of `variable`, as series in the other variables. Fails unless
    /// there is a [`degree_bound`](Self::degree_bound).
    pub fn coefficients_in(&self, variable: impl Variable) -> Result<Vec<Self>> {
        let position = variable.position(self.ring.names())?;
        let Some(degree) = self.degree_bound(position)? else {
            return Err(Error::undefined(format!(
                "the series is not known to be a polynomial in {}",
                self.ring.names()[position]
            )));
        };
        reserve(degree.saturating_mul(NODE_BYTES))?;
        // The expression gives coefficients that have expressions, and that are certainly zero or 1.
        match self
            .expression()
            .map(|e| e.coefficients_in(&self.ring.without(position), position))
            .transpose()?
            .flatten()
        {
            Some(coefficients) => Ok(coefficients),
            None => (0..=degree).map(|power| self.coefficient_in(position, power)).collect(),
        }
    }
}

impl<R: Ring> Expression<R> {
    /// `None` if the variable at `position` occurs other than through sums and products.
    fn coefficients_in(
        &self,
        ring: &PowerSeriesRing<R>,
        position: usize,
    ) -> Result<Option<Vec<PowerSeries<R>>>> {
        let dense = Dense(ring);
        if !self.involves(position) {
            return Ok(Some(dense.trim(vec![self.to_series(ring)?])));
        }
        let operands = self.operands().iter().map(|e| e.coefficients_in(ring, position));
        let Some(operands) = operands.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        Ok(Some(match self.head() {
            Head::Polynomial(p) => {
                let mut coefficients = Vec::new();
                for (power, c) in p.terms_in(position)? {
                    coefficients.resize(power, ring.zero());
                    coefficients.push(ring.from_polynomial(&c)?);
                }
                coefficients
            }
            Head::Operator(Operator::Sum) => {
                operands.iter().fold(Vec::new(), |sum, p| dense.add(&sum, p))
            }
            Head::Operator(Operator::Negative) => dense.sub(&[], &operands[0]),
            Head::Operator(Operator::Product) => dense.product(&operands)?,
            Head::Operator(Operator::Power(n)) if n.is_integer() && *n.numer() >= 0.into() => {
                power(
                    &operands[0],
                    n.numer().magnitude(),
                    || vec![ring.one()],
                    |a, b| dense.mul(a, b),
                )?
            }
            Head::Operator(Operator::Quotient) if operands[1].len() == 1 => {
                operands[0].iter().map(|c| c.checked_div(&operands[1][0])).collect::<Result<_>>()?
            }
            _ => return Ok(None),
        }))
    }
}
