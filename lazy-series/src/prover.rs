//! How a search for a first term reaches a zero test, which lives in a crate above this one and
//! needs more of the coefficients than a ring gives.

use std::any::Any;
use std::cell::RefCell;

use krull_algebra_traits::{Error, Result, Ring};

use crate::PowerSeries;

type Prover<R> = fn(&PowerSeries<R>) -> Result<bool>;

thread_local! {
    /// The provers in force. A search is reached through `Ring` methods and the user's own code,
    /// neither of which has an argument that could carry one.
    static PROVERS: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Runs `work`, during which this thread's searches over `R` fall back on `prover`.
pub fn with_prover<R: Ring, T>(prover: Prover<R>, work: impl FnOnce() -> T) -> T {
    struct Remove;
    impl Drop for Remove {
        fn drop(&mut self) {
            PROVERS.with_borrow_mut(Vec::pop);
        }
    }
    PROVERS.with_borrow_mut(|provers| provers.push(Box::new(prover)));
    let _installed = Remove;
    work()
}

impl<R: Ring> PowerSeries<R> {
    /// Whether the series is zero, if there is a proof either way.
    pub(crate) fn verdict(&self) -> Result<Option<bool>> {
        let prover = PROVERS
            .with_borrow(|all| all.iter().find_map(|p| p.downcast_ref::<Prover<R>>().copied()));
        let (Some(prover), Some(_)) = (prover, &self.expression) else { return Ok(None) };
        match prover(self) {
            Err(Error::Undecided(_)) => Ok(None),
            verdict => verdict.map(Some),
        }
    }
}
