//! Hypergeometric series, whose coefficients each follow from the one before.

use krull_algebra_traits::internal::{check_commutative, check_member};
use krull_algebra_traits::{Extension, Result, Ring};

use crate::engine::{Advance, Bounds, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeries<R> {
    /// The hypergeometric series `pFq(upper; lower; self)`, for a series whose constant term is 0.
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
        check_commutative(base, "a hypergeometric series")?;
        upper.iter().chain(lower).try_for_each(|parameter| check_member(base, parameter))?;
        let operation =
            Hypergeometric { upper: upper.to_vec(), lower: [lower, &[base.one()]].concat() };
        Self::from_operation(
            &PowerSeriesRing::new(base.clone(), ["t"]),
            Bounds::ANY,
            None,
            operation,
        )
        .compose(&self.ring, std::slice::from_ref(self))
    }
}

#[derive(Clone)]
struct Hypergeometric<R: Ring> {
    upper: Vec<R::Element>,
    lower: Vec<R::Element>,
}

impl<R: Ring> Operation<R> for Hypergeometric<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, degree) = (step.graded(), step.wanted.start);
        let (ring, Some(before)) = (graded.ring(), degree.checked_sub(1)) else {
            return Ok(Some((graded.constant(graded.ring().one()), 1)));
        };
        let rising = |start, parameters: &[R::Element]| {
            parameters.iter().fold(start, |product, a| {
                ring.mul(&product, &ring.add(a, &ring.integer(before as i64)))
            })
        };
        let numerator = rising(graded.coefficient(step.own().all(), &[before])?, &self.upper);
        // A series that has ended stays ended, as is usual, even past a pole of its parameters.
        if ring.is_zero(&numerator) && ring.characteristic().is_some_and(|p| p == 0.into()) {
            return Ok(Some((Default::default(), step.wanted.end)));
        }
        let next = ring.div(&numerator, &rising(ring.one(), &self.lower)).map_err(|e| {
            e.context(format_args!("the hypergeometric series has no term of degree {degree}"))
        })?;
        Ok(Some((graded.from_run(degree, vec![next]), degree + 1)))
    }
}
