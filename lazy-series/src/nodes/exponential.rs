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
struct Growth<R: Ring>(PowerSeries<R>, Fresh<Exponential<R::Element>>);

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

    /// The series with constant term 1 whose Euler derivative is `self` times it.
    pub(crate) fn growth(&self) -> Self {
        let bounds = Bounds {
            step: self.node.bounds.step,
            unchecked: self.node.bounds.unchecked,
            ..Bounds::ANY
        };
        Self::from_operation(&self.ring, bounds, self.open, Growth(self.clone(), Fresh::default()))
            .bounded(self.degrees.of_function())
    }
}

impl<R: Ring> Operation<R> for Euler<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let wanted = step.wanted.clone();
        let ready = step.need(&self.0, if wanted.end > 1 { wanted.end } else { 0 });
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
        match (step.need(&self.0, if wanted.start == 0 { 0 } else { wanted.end }), wanted.start) {
            (false, _) => Ok(None),
            (true, 0) => Ok(Some((graded.constant(graded.ring().one()), 1))),
            (true, _) => {
                self.1.next(graded, self.0.node.parts().all(), &step.own(), wanted).map(Some)
            }
        }
    }
}
