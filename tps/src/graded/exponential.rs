//! The solution of `θe = u*e` for the Euler operator `θ`. With `u = θf` it is `exp(f)`, and with
//! `u = α*θf/f` it is a power of `f`.
//!
//! In degree `n` the equation says that `n*e[n]` is the part of `u*e`, which needs only earlier
//! parts of `e`. A long range goes by Newton's iteration (Brent and Kung, 1978), with an inverse
//! of `e` that grows alongside.

use std::ops::Range;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Result, Ring, RingKind};

use super::choice::{Newton, Step, StepMethod};
use super::packed::Reused;
use super::quotient::Reciprocal;
use super::{Graded, Parts, Reciprocals, Relaxed, Sign, Slice, Sum};

/// The state of one solution, over a commutative ring.
#[derive(Debug)]
pub struct Exponential<E> {
    relaxed: Relaxed<E>,
    reciprocal: Option<Box<Reciprocal<E>>>,
    integers: Reciprocals<E>,
}

impl<E> Default for Exponential<E> {
    fn default() -> Self {
        Self { relaxed: Relaxed::default(), reciprocal: None, integers: Reciprocals::default() }
    }
}

impl<E: Clone + Send + Sync> Exponential<E> {
    /// The next coefficient of a flat solution, if it is one that is quickly had. See [`next`](Self::next).
    #[inline]
    pub fn coefficient<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        u: Slice<'_, E>,
        own: &Parts<E>,
        degree: usize,
    ) -> Option<E> {
        let sum = self.relaxed.coefficient(graded, [(own.all(), 0), (u, 1)], degree)?;
        self.integers.check_below(graded.ring, degree + 1).ok()?;
        self.integers.divide(graded.ring, &sum, degree).ok()
    }

    /// The first few of the `wanted` parts, and the degree that they reach. `own` holds the earlier
    /// parts, at least the constant term, which is a unit. `u` is known for the wanted degrees.
    pub fn next<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        u: Slice<'_, E>,
        own: &Parts<E>,
        wanted: Range<usize>,
    ) -> Result<(Parts<E>, usize)> {
        // Over Z, the divisions of the recurrence may be exact where those of Newton's step are not.
        let divides = graded.ring.kind() == RingKind::Field || graded.ring.has_denominators();
        let newton = if divides { Newton::Allowed } else { Newton::Forbidden };
        let step = graded.step(u, 0, wanted.clone(), newton);
        Ok((self.take_step(graded, u, own, wanted.start, step)?, step.end))
    }

    /// The parts from `start` to the end of `step`.
    #[inline]
    pub(super) fn take_step<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        u: Slice<'_, E>,
        own: &Parts<E>,
        start: usize,
        step: Step,
    ) -> Result<Parts<E>> {
        let (ring, degrees) = (graded.ring, start..step.end);
        self.integers.check_below(ring, step.end)?;
        match step.method {
            StepMethod::Newton => self.newton_step(graded, u, own, degrees),
            StepMethod::Scalar => {
                let finish = |degree, sum: E| self.integers.divide(ring, &sum, degree);
                graded.scalar_recurrence(own, u, Side::Right, degrees, finish)
            }
            StepMethod::Parts => {
                let mut sum = Sum::default();
                if degrees.len() == 1 {
                    let factors = [(own.all(), 0), (u, 1)];
                    self.relaxed.add_to(graded, &mut sum, Sign::Plus, factors, start)?;
                } else {
                    sum.add_product(Sign::Plus, own.all(), u);
                }
                graded.euler_inverse(graded.evaluate(&sum, degrees)?, &mut self.integers)
            }
        }
    }

    /// The solution is `own*(1 + δ)` with `θδ = (u*own - θown)/own`, up to twice the precision.
    fn newton_step<R: Ring<Element = E>>(
        &mut self,
        graded: Graded<'_, R>,
        u: Slice<'_, E>,
        own: &Parts<E>,
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        let inverse = Reciprocal::extend(&mut self.reciprocal, graded, own.all(), degrees.len())?;
        let own = Reused::new(own.all());
        // `θown` has no part in these degrees.
        let defect = graded.product_reusing(u, &own, Side::Right, degrees.clone())?;
        let defect = graded.cancelled(defect);
        let slope = graded.product(defect.all(), inverse, degrees.clone())?;
        drop(defect);
        let correction = graded.euler_inverse(graded.cancelled(slope), &mut self.integers)?;
        graded.product_reusing(graded.cancelled(correction).all(), &own, Side::Right, degrees)
    }
}
