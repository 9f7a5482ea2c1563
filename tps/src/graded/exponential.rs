//! The solution of `θe = u*e` for the Euler operator `θ`. With `u = θf` it is `exp(f)`, and with
//! `u = α*θf/f` it is a power of `f`.

use std::ops::Range;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Memo, Result, Ring, RingKind};

use super::quotient::Reciprocal;
use super::recurrence::Method;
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
        let (ring, start) = (graded.ring, wanted.start);
        // Over Z, the divisions of the recurrence may be exact where those of Newton's step are not.
        let method =
            graded.method(u, 0, wanted, ring.kind() == RingKind::Field || ring.has_denominators());
        let (Method::Newton(end) | Method::Scalar(end) | Method::Parts(end)) = method;
        self.integers.check_below(ring, end)?;
        let parts = match method {
            Method::Newton(_) => self.newton_step(graded, u, own, start..end)?,
            Method::Scalar(_) => {
                let finish = |degree, sum: E| self.integers.divide(ring, &sum, degree);
                graded.scalar_recurrence(own, (u, Side::Right), start..end, finish)?
            }
            Method::Parts(_) => {
                let mut sum = Sum::default();
                if end == start + 1 {
                    self.relaxed.add_to(
                        graded,
                        &mut sum,
                        Sign::Plus,
                        [(own.all(), 0), (u, 1)],
                        start,
                    )?;
                } else {
                    sum.add_product(Sign::Plus, own.all(), u);
                }
                graded.euler_inverse(graded.evaluate(&sum, start..end)?, &mut self.integers)?
            }
        };
        Ok((parts, end))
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
        let own = (own.all(), &Memo::default());
        let defect =
            graded.cancelled(graded.product_with_memo(u, own, Side::Right, degrees.clone())?);
        let slope = graded.product(defect.all(), inverse, degrees.clone())?;
        drop(defect);
        let correction =
            graded.cancelled(graded.euler_inverse(graded.cancelled(slope), &mut self.integers)?);
        graded.product_with_memo(correction.all(), own, Side::Right, degrees)
    }
}
