//! A hypergeometric series as a function that an expression calls.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};

use super::Callee;
use crate::{Expression, PowerSeries};

/// The series `pFq(upper; lower; t)`.
pub struct Hypergeometric<R: Ring> {
    /// The parameters in the numerator.
    pub upper: Vec<R::Element>,
    /// The parameters in the denominator.
    pub lower: Vec<R::Element>,
    pub(super) terms: PowerSeries<R>,
}

impl<R: Ring> Hypergeometric<R> {
    /// Gives the `terms` of the series in one variable their expression.
    pub(crate) fn describe(
        upper: &[R::Element],
        lower: &[R::Element],
        terms: PowerSeries<R>,
    ) -> PowerSeries<R> {
        let own = Self { upper: upper.to_vec(), lower: lower.to_vec(), terms: terms.clone() };
        terms.calling(Callee::Hypergeometric(Arc::new(own)))
    }

    /// Whether each parameter is that of `other` plus `shift`.
    pub fn is_shift_of(&self, other: &Self, shift: usize) -> bool {
        let base = self.terms.ring.base();
        let shift = base.big_integer(&shift.into());
        let are_shifted = |own: &[R::Element], other: &[R::Element]| {
            own.len() == other.len()
                && own
                    .iter()
                    .zip(other)
                    .all(|(a, b)| base.is_zero(&base.sub(a, &base.add(b, &shift))))
        };
        are_shifted(&self.upper, &other.upper) && are_shifted(&self.lower, &other.lower)
    }

    /// The coefficient of `t`. The derivative is that times the series with each parameter raised by 1.
    pub fn slope(&self) -> Result<R::Element> {
        self.terms.coefficient(&[1])
    }

    pub(super) fn derivative(&self) -> Result<PowerSeries<R>> {
        let (ring, slope) = (self.terms.ring(), self.slope()?);
        let base = ring.base();
        if base.is_zero(&slope) {
            return Ok(ring.zero());
        }
        let raised = |parameters: &[R::Element]| -> Vec<_> {
            parameters.iter().map(|a| base.add(a, &base.one())).collect()
        };
        let next = ring.variable(0)?.hypergeometric(&raised(&self.upper), &raised(&self.lower))?;
        ring.lift(slope).checked_mul(&next)
    }

    pub(super) fn write(
        &self,
        argument: Option<&Expression<R>>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let base = self.terms.ring.base();
        let [upper, lower] = [&self.upper, &self.lower].map(|parameters| {
            parameters.iter().map(|a| base.display(a).to_string()).collect::<Vec<_>>().join(", ")
        });
        let argument =
            argument.map_or_else(|| self.terms.ring.names()[0].clone(), ToString::to_string);
        write!(f, "hypergeom([{upper}], [{lower}], {argument})")
    }
}
