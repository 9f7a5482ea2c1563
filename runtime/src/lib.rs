//! What every computation of Krull runs under: a [`Budget`] of time and memory, and threads.
//!
//! There is no mathematics here. An algorithm calls [`poll`] as it works and [`reserve`] before it
//! allocates, and passes on the [`Error`] that either may return. A ring of your own can do the same.
//! An operation that returns no `Result` calls [`checkpoint`], which acts within [`stoppable`].
//!
//! ```
//! use std::time::Duration;
//!
//! use krull_runtime::{Budget, Error, Result, poll};
//!
//! fn search_forever() -> Result<()> {
//!     loop {
//!         poll(1)?;
//!     }
//! }
//!
//! let outcome = Budget::new().time(Duration::from_millis(1)).run(search_forever);
//! assert!(matches!(outcome, Err(Error::Limit(_))));
//! ```

mod budget;
mod error;
mod memory;
pub mod parallel;

pub use budget::{
    Budget, Cancellation, Progress, checkpoint, finish_or_stop, poll, report_degree, reserve,
    reserve_for, search_bound, stoppable, unmetered, unstoppable,
};
#[doc(hidden)]
pub use budget::{is_any_budget_overrun, with_allowance};
pub use error::{Cause, Error, Result};
pub use parallel::set_threads;
