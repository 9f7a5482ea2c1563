//! Stopping an operation in the middle of its arithmetic.

use krull_algebra_traits::Ring;
use krull_runtime::{stoppable, unstoppable};

use super::{Advance, Operation, Step};

/// Calls `operation` once, and lets the budget stop even a single long product within it.
///
/// That may leave its working state half changed, so it is replaced by a clone, which has none. A
/// closure may change anything of the user's, and so is never unwound.
#[inline]
pub(super) fn advance_or_stop<R: Ring>(
    operation: &mut Box<dyn Operation<R>>,
    step: &mut Step<'_, R>,
) -> Advance<R> {
    unstoppable(|| {
        if operation.has_closure() {
            return operation.advance(step);
        }
        stoppable(|| Ok(operation.advance(step))).unwrap_or_else(|stop| {
            *operation = operation.duplicate();
            Err(stop)
        })
    })
}
