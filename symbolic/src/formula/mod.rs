//! From trees to values: the names in scope, and the constructs that bind one.

mod body;
mod definitions;
mod euler;
mod evaluate;
mod names;
mod scope;
mod unrounded;

use krull_runtime::{stoppable, unstoppable};
use krull_syntax::Outcome;

pub use body::Body;
pub use names::{free_names, mentions};
pub use scope::Scope;

/// Runs `work`, and turns a stop within it into a failure, so that the caller can still restore its
/// names.
pub fn catching_stops<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    unstoppable(|| stoppable(|| Ok(work())))?
}
