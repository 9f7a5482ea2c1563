//! Hypergeometric series, whose coefficients each follow from the one before.

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{Extension, Result, Ring, RingKind};
use krull_tps::internal::{Outer, next_hypergeometric};

use crate::defined::Hypergeometric;
use crate::engine::{Advance, Bounds, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeries<R> {
    /// The hypergeometric series `pFq(upper; lower; self)`, for a series whose constant term is 0.
    /// The parameters must commute with one another and with its coefficients.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// let [one, two] = [1, 2].map(|n| Rationals.integer(n));
    /// let f = (-&x).hypergeometric(&[one.clone(), one], &[two])?;
    /// assert!((f * &x).equals_up_to(&(1 + x).log()?, 9)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn hypergeometric(&self, upper: &[R::Element], lower: &[R::Element]) -> Result<Self> {
        let base = self.ring.base();
        upper.iter().chain(lower).try_for_each(|parameter| check_member(base, parameter))?;
        let (upper, lower) = (upper.to_vec(), lower.to_vec());
        if base.kind() == RingKind::General {
            let outer = move |base: &R, c| Outer::hypergeometric(base, &upper, &lower, &c);
            return self.taylor_sum(outer).checked_at_origin();
        }
        let line = PowerSeriesRing::new(base.clone(), ["t"]);
        let operation = Ratios { upper: upper.clone(), lower: lower.clone() };
        let mut series = Self::from_operation(&line, Bounds::ANY, None, operation);
        // Its differential equation is what the expression is for.
        if base.characteristic().is_some_and(|p| p == 0.into()) && !base.rounds() {
            series = Hypergeometric::describe(&upper, &lower, series);
        }
        series.compose(&self.ring, std::slice::from_ref(self))
    }
}

/// Each coefficient from the one before.
#[derive(Clone)]
struct Ratios<R: Ring> {
    upper: Vec<R::Element>,
    lower: Vec<R::Element>,
}

impl<R: Ring> Operation<R> for Ratios<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, degree) = (step.graded(), step.wanted.start);
        let (ring, Some(before)) = (graded.ring(), degree.checked_sub(1)) else {
            return Ok(Some((graded.constant(graded.ring().one()), 1)));
        };
        let previous = graded.coefficient(step.own().all(), &[before])?;
        let next = next_hypergeometric(ring, &self.upper, &self.lower, previous, before);
        let next = next.map_err(|e| {
            e.context(format_args!("the hypergeometric series has no term of degree {degree}"))
        })?;
        Ok(Some(match next {
            Some(next) => (graded.from_run(degree, vec![next]), degree + 1),
            None => (Default::default(), step.wanted.end),
        }))
    }
}
