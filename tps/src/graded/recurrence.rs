//! The linear recurrence that quotients and exponentials share, on bare coefficients.
//!
//! Each new coefficient is a function of the earlier ones times a *driving series* without constant
//! term. For a driver of low degree that is one short dot product with its reversed coefficients.

use std::ops::Range;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Result, Ring};
use krull_runtime::poll;

use super::choice::SHORT_RECURRENCE;
use super::denominator::Denominator;
use super::{Graded, Parts, Slice};

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The flat coefficients in `degrees`. Each is `finish` of its degree and of that coefficient
    /// of the product of the series with `driver`, which stands on `side`.
    pub(super) fn scalar_recurrence(
        self,
        own: &Parts<E>,
        driver: Slice<'_, E>,
        side: Side,
        degrees: Range<usize>,
        mut finish: impl FnMut(usize, E) -> Result<E>,
    ) -> Result<Parts<E>> {
        let driver = self.pack(driver.slice(1..SHORT_RECURRENCE), 1, None)?;
        let taps: Vec<E> = driver.numerators.iter().rev().cloned().collect();
        // The run begins with the earlier coefficients that the taps reach.
        let first = degrees.start.saturating_sub(taps.len());
        let earlier = self.pack(own.slice(first..degrees.start), first, None)?;
        let mut run = earlier.numerators.into_owned();
        run.resize(degrees.start - first, self.ring.zero());
        run.reserve_exact(degrees.len());

        for degree in degrees.clone() {
            let count = taps.len().min(run.len());
            let (left, right) =
                side.arrange(&run[run.len() - count..], &taps[taps.len() - count..]);
            let next = finish(degree, self.ring.dot(left.iter().zip(right)))?;
            run.push(next);
            poll(count)?;
        }

        let mut parts = Parts::default();
        run.drain(..degrees.start - first);
        self.push_run(&mut parts, degrees.start, run.into(), Denominator::ONE);
        Ok(parts)
    }
}
