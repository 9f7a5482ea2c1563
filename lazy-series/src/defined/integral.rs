//! The integral of an expression from 0.

use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Result, Ring};

use super::system::calls_an_unknown;
use super::{Callee, incomplete, next_id};
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// The integral of `integrand` by the variable of `ring` at `position`.
pub struct Integral<R: Ring> {
    pub(super) origin: Origin,
    pub(super) ring: PowerSeriesRing<R>,
    pub(super) position: usize,
    pub(super) integrand: Expression<R>,
}

/// What tells one integral from another, however often it is built anew.
#[derive(Clone, PartialEq)]
pub(super) struct Origin {
    id: u64,
    /// The variables by which it has been differentiated under the integral sign, in ascending order.
    slopes: Vec<usize>,
}

impl<R: Ring> Integral<R> {
    /// The position of the variable of integration.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Whether the integrand has any other variable.
    pub fn has_parameters(&self) -> bool {
        (0..self.ring.names().len()).any(|i| i != self.position && self.integrand.involves(i))
    }

    /// How many derivatives have been taken under the integral sign.
    pub fn derivatives(&self) -> usize {
        self.origin.slopes.len()
    }

    /// The series is built anew, since the integrand may hold unknowns that have been solved since.
    pub(super) fn series(&self) -> Result<PowerSeries<R>> {
        self.of(&self.integrand.to_series(&self.ring)?, self.origin.clone())
    }

    pub(super) fn partial(&self, position: usize) -> Result<PowerSeries<R>> {
        if position == self.position {
            return self.integrand.to_series(&self.ring);
        }
        if !self.integrand.involves(position) {
            return Ok(self.ring.zero());
        }
        // The derivative of an unknown would ask for this one again.
        if calls_an_unknown(&self.integrand) {
            return Err(incomplete());
        }
        let mut origin = self.origin.clone();
        origin.slopes.push(position);
        origin.slopes.sort_unstable();
        self.of(&self.integrand.to_series(&self.ring)?.derivative(position)?, origin)
    }

    fn of(&self, integrand: &PowerSeries<R>, origin: Origin) -> Result<PowerSeries<R>> {
        Ok(integrand.integral(self.position)?.calling_integral(integrand, self.position, origin))
    }
}

impl<R: Ring> PowerSeries<R> {
    /// Records that this is the integral of `integrand`.
    pub(crate) fn known_as_integral(self, integrand: &Self, position: usize) -> Self {
        self.calling_integral(integrand, position, Origin { id: next_id(), slopes: Vec::new() })
    }

    fn calling_integral(self, integrand: &Self, position: usize, origin: Origin) -> Self {
        let Some(integrand) =
            integrand.expression.clone().filter(|_| self.as_polynomial().is_none())
        else {
            return self;
        };
        let ring = self.ring.clone();
        self.calling(Callee::Integral(Arc::new(Integral { origin, ring, position, integrand })))
    }
}
