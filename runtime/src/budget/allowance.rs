//! A bound on the work of a search that may never succeed.

use super::meter::TALLY;
use super::stop::{stoppable, unstoppable};
use crate::{Error, Result};

/// Counts `work` against the allowance of this thread. Once that is spent, every call fails.
pub(super) fn spend(work: usize) -> Result<()> {
    let left = TALLY.with(|tally| {
        tally.allowance.set(tally.allowance.get().map(|left| left.saturating_sub(work)));
        tally.allowance.get()
    });
    // To the search it is a limit, so that no step takes it for a doubt and tries another way.
    if left == Some(0) {
        Err(Error::limit("the work allowed for a search is spent"))
    } else {
        Ok(())
    }
}

/// Runs `search`, and gives `None` if it polls for more than `allowance` operations on this thread.
pub fn with_allowance<T>(
    allowance: usize,
    search: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    /// Charges the enclosing allowance with what the search has spent.
    struct Restore {
        outer: Option<usize>,
        granted: usize,
    }
    impl Drop for Restore {
        fn drop(&mut self) {
            TALLY.with(|tally| {
                let used = self.granted - tally.allowance.get().unwrap_or(0);
                tally.allowance.set(self.outer.map(|left| left - used));
            });
        }
    }

    let outer = TALLY.with(|tally| tally.allowance.get());
    let granted = outer.map_or(allowance, |left| left.min(allowance));
    TALLY.with(|tally| tally.allowance.set(Some(granted)));
    let restore = Restore { outer, granted };
    let outcome = unstoppable(|| stoppable(search));
    let is_spent = TALLY.with(|tally| tally.allowance.get()) == Some(0);
    drop(restore);

    match outcome {
        // If the enclosing allowance is spent too, that search ends as well.
        Err(Error::Limit(_)) if is_spent => spend(0).map(|()| None),
        outcome => outcome.map(Some),
    }
}
