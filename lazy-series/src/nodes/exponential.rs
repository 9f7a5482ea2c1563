//! The Euler operator, its inverse, and the solution of `θe = u*e`.

use krull_algebra_traits::Ring;
use krull_tps::internal::{Exponential, Reciprocals};

use crate::PowerSeries;
use crate::engine::{Advance, Bounds, Fresh, Operation, Step};

#[derive(Clone)]
struct Euler<R: Ring>(PowerSeries<R>);

#[derive(Clone)]
struct EulerInverse<R: Ring>(PowerSeries<R>, Fresh<Reciprocals<R::Element>>);

#[derive(Clone)]
struct Growth<R: Ring> {
    rate: PowerSeries<R>,
    start: PowerSeries<R>,
    state: Fresh<Exponential<R::Element>>,
}

impl<R: Ring> PowerSeries<R> {
    fn on_positive_degrees(&self, operation: impl Operation<R>) -> Self {
        let bounds = Bounds { order: self.node.bounds.order.max(1), ..self.node.bounds };
        Self::from_operation(&self.ring, bounds, self.open, operation).bounded(self.degrees.clone())
    }

    /// The Euler derivative `Σ x*∂/∂x`, which multiplies each homogeneous part by its degree.
    #[must_use]
    pub fn euler_derivative(&self) -> Self {
        self.on_positive_degrees(Euler(self.clone()))
    }

    /// Each part of positive degree divided by that degree.
    pub(crate) fn euler_integral(&self) -> Self {
        self.on_positive_degrees(EulerInverse(self.clone(), Fresh::default()))
    }

    /// The series that begins with the constant unit `start`, and whose Euler derivative is `self`
    /// times it.
    pub(crate) fn growth(&self, start: &Self) -> Self {
        let unchecked = self.node.bounds.unchecked || start.node.bounds.unchecked;
        let bounds = Bounds { step: self.node.bounds.step, unchecked, ..Bounds::ANY };
        let growth = Growth { rate: self.clone(), start: start.clone(), state: Fresh::default() };
        Self::from_operation(&self.ring, bounds, Self::outermost_open([self, start]), growth)
            .bounded(self.degrees.of_function())
    }
}

impl<R: Ring> Operation<R> for Euler<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let wanted = step.wanted.clone();
        let ready = step.need(&self.0, if wanted.end > 1 { wanted.end } else { 0 });
        if let Some(degree) = step.single().filter(|_| ready) {
            let ring = step.graded().ring();
            return step
                .give(ring.mul(&self.0.node.coefficient(degree), &ring.integer(degree as i64)));
        }
        Ok(ready
            .then(|| (step.graded().euler(self.0.node.parts().slice(wanted.clone())), wanted.end)))
    }
}

impl<R: Ring> Operation<R> for EulerInverse<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, wanted) = (step.graded(), step.wanted.clone());
        if !step.need(&self.0, if wanted.end > 1 { wanted.end } else { 0 }) {
            return Ok(None);
        }
        self.1.check_below(graded.ring(), wanted.end)?;
        let parts = graded.copy(self.0.node.parts().slice(wanted.start.max(1)..wanted.end));
        Ok(Some((graded.euler_inverse(parts, &mut self.1)?, wanted.end)))
    }
}

impl<R: Ring> Operation<R> for Growth<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, wanted) = (step.graded(), step.wanted.clone());
        if wanted.start == 0 {
            let ready = step.need(&self.rate, 0) & step.need(&self.start, 1);
            return Ok(ready.then(|| (graded.copy(self.start.node.parts().slice(0..1)), 1)));
        }
        if !step.need(&self.rate, wanted.end) {
            return Ok(None);
        }
        let (rate, own) = (self.rate.node.parts(), step.own());
        match step
            .single()
            .and_then(|degree| self.state.coefficient(graded, rate.all(), &own, degree))
        {
            Some(coefficient) => step.give(coefficient),
            None => self.state.next(graded, rate.all(), &own, wanted).map(Some),
        }
    }
}
