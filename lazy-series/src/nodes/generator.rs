//! Series whose parts come from a closure, and the series that stands for an error.

use std::sync::Arc;

use krull_algebra_traits::{Error, Result, Ring};
use krull_tps::internal::Parts;

use crate::PowerSeriesRing;
use crate::engine::{Advance, Operation, Step};

type PartOfDegree<R, E> = dyn Fn(&PowerSeriesRing<R>, usize) -> Result<Parts<E>> + Send + Sync;

/// Each part is handed over before the next is asked for, so the closure may read earlier ones.
#[derive(Clone)]
pub(crate) struct Generator<R: Ring>(pub(crate) Arc<PartOfDegree<R, R::Element>>);

impl<R: Ring> Operation<R> for Generator<R> {
    fn has_closure(&self) -> bool {
        true
    }

    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        Ok(Some(((self.0)(step.ring(), step.wanted.start)?, step.wanted.start + 1)))
    }
}

/// An error that an operator deferred.
#[derive(Clone)]
pub(crate) struct Failure(pub(crate) Error);

impl<R: Ring> Operation<R> for Failure {
    fn advance(&mut self, _: &mut Step<'_, R>) -> Advance<R> {
        Err(self.0.clone())
    }
}
