//! Derivatives, integrals, coefficients in one variable, and the Hadamard product.

use std::ops::Range;

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring, RingKind};
use krull_polynomials::Variable;
use krull_polynomials::internal::Terms;

use crate::engine::{Advance, Bounds, Operation, Step};
use crate::expression::Direction;
use crate::nodes::Termwise;
use crate::{PowerSeries, PowerSeriesRing};

/// The coefficient of a higher power has no expression.
const MAX_TAYLOR_POWER: usize = 8;

struct Derivative(usize);
struct Integral(usize);
struct Projection {
    position: usize,
    power: usize,
}

impl<R: Ring> PowerSeriesRing<R> {
    /// The ring in the other variables.
    #[doc(hidden)]
    #[must_use]
    pub fn without(&self, position: usize) -> Self {
        let names =
            self.names().iter().enumerate().filter(|&(i, _)| i != position).map(|(_, name)| name);
        Self::new(self.base().clone(), names).with_style(self.style)
    }
}

impl<R: Ring> PowerSeries<R> {
    /// The partial derivative.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// assert!((&x * &y).exp()?.derivative("x")?.equals_up_to(&(&y * (x * &y).exp()?), 9)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn derivative(&self, variable: impl Variable) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        if let Some(polynomial) = self.as_polynomial() {
            return Ok(self.ring.of_polynomial(polynomial.derivative(position)?));
        }
        let derivative = self
            .termwise(&self.ring, self.node.bounds.lowered(1), Derivative(position))
            .bounded(self.degrees.clone());
        Ok(derivative.expressed(|| {
            let direction = Direction { position: Some(position), held: None };
            self.expression()?.derivative(&self.ring, &direction).ok()?.expression().cloned()
        }))
    }

    /// The integral that vanishes where `variable` does. Evaluation fails at a term whose new
    /// exponent the ring cannot divide by.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// assert!(x.cos()?.integral("x")?.equals_up_to(&x.sin()?, 9)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn integral(&self, variable: impl Variable) -> Result<Self> {
        let variable = self.ring.variable(variable.position(self.ring.names())?)?;
        let position =
            variable.as_polynomial().and_then(|p| p.raw().occurring().pop()).unwrap_or(0);
        let integral = self.termwise(
            &self.ring,
            self.node.bounds.times(variable.node.bounds),
            Integral(position),
        );
        match self
            .as_polynomial()
            .map(|p| integral.copy()?.truncate(p.degree().map_or(0, |degree| degree + 1)))
        {
            Some(Ok(polynomial)) => Ok(self.ring.of_polynomial(polynomial)),
            _ => Ok(integral
                .bounded(self.degrees.times(&variable.degrees))
                .known_as_integral(self, position)),
        }
    }

    /// The coefficient of `variable^power`, as a series in the other variables. With power 0 this
    /// is the projection that sets the variable to 0.
    pub fn coefficient_in(&self, variable: impl Variable, power: usize) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        let (ring, bounds) = (self.ring.without(position), self.node.bounds.lowered(power));
        let bounds = Bounds {
            end: if ring.names().is_empty() { bounds.end.min(1) } else { bounds.end },
            ..bounds
        };
        Ok(self
            .termwise(&ring, bounds, Projection { position, power })
            .bounded(self.degrees.renamed(self.ring.names(), ring.names()))
            .expressed(|| self.by_taylor(&ring, position, power)?.expression))
    }

    /// The same coefficient in `ring` by Taylor's formula, for the sake of its expression.
    fn by_taylor(&self, ring: &PowerSeriesRing<R>, position: usize, power: usize) -> Option<Self> {
        let base = ring.base();
        if power > MAX_TAYLOR_POWER
            || self.is_open()
            || base.kind() < RingKind::Domain
            || base.rounds()
        {
            return None;
        }
        let (mut derivative, mut factorial) = (self.clone(), ring.one());
        for k in 1..=power {
            derivative.expression()?;
            (derivative, factorial) = (derivative.derivative(position).ok()?, factorial * k as i64);
        }
        derivative.expression()?;
        let mut point: Vec<_> = ring.all_variables().collect();
        point.insert(position, ring.zero());
        derivative.compose(ring, &point).ok()?.checked_div(&factorial).ok()
    }

    /// The Hadamard product, which multiplies the coefficients of each monomial.
    pub fn hadamard(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        let (a, b) = (self.node.bounds, other.node.bounds);
        let bounds = Bounds { order: a.order.max(b.order), end: a.end.min(b.end), ..a.plus(b) };
        Ok(Self::from_operation(
            &self.ring,
            bounds,
            Self::outermost_open([self, other]),
            Hadamard(self.clone(), other.clone()),
        ))
    }
}

impl<R: Ring> Termwise<R> for Derivative {
    fn sources(&self, degrees: Range<usize>) -> Range<usize> {
        degrees.start + 1..degrees.end + 1
    }

    fn image(
        &self,
        base: &R,
        exponents: &mut Vec<usize>,
        c: &R::Element,
    ) -> Result<Option<R::Element>> {
        let power = exponents[self.0];
        exponents[self.0] = power.saturating_sub(1);
        Ok((power > 0).then(|| base.mul_integer(c, &power.into())))
    }
}

impl<R: Ring> Termwise<R> for Integral {
    fn sources(&self, degrees: Range<usize>) -> Range<usize> {
        degrees.start.saturating_sub(1)..degrees.end - 1
    }

    fn image(
        &self,
        base: &R,
        exponents: &mut Vec<usize>,
        c: &R::Element,
    ) -> Result<Option<R::Element>> {
        exponents[self.0] += 1;
        let (power, degree) = (exponents[self.0], exponents.iter().sum::<usize>());
        base.div_integer(c, &power.into()).map(Some).map_err(|e| {
            e.context(format_args!("in degree {degree}, the integral needs a division by {power}"))
        })
    }
}

impl<R: Ring> Termwise<R> for Projection {
    fn sources(&self, degrees: Range<usize>) -> Range<usize> {
        degrees.start.saturating_add(self.power)..degrees.end.saturating_add(self.power)
    }

    fn image(
        &self,
        _: &R,
        exponents: &mut Vec<usize>,
        c: &R::Element,
    ) -> Result<Option<R::Element>> {
        Ok((exponents.remove(self.position) == self.power).then(|| c.clone()))
    }
}

#[derive(Clone)]
struct Hadamard<R: Ring>(PowerSeries<R>, PowerSeries<R>);

impl<R: Ring> Operation<R> for Hadamard<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, wanted) = (step.graded(), step.wanted.clone());
        if !(step.need(&self.0, wanted.end) & step.need(&self.1, wanted.end)) {
            return Ok(None);
        }
        let (a, b) = (self.0.known_parts(wanted.clone())?, self.1.known_parts(wanted.clone())?);
        let mut product = Terms::new(a.raw().packing());
        for (exponents, c) in a.terms() {
            product.push(
                graded.ring(),
                &exponents,
                graded.ring().mul(c, &b.coefficient(&exponents)?),
            );
        }
        Ok(Some((graded.from_terms(&product), wanted.end)))
    }
}
