//! The lazy engine: shared nodes, and their evaluation with no recursion over the graph.
//!
//! A series is a [`Node`], which holds the parts computed so far and the [`Operation`] that computes
//! more. An operation names what it needs of its operands and returns, and `evaluate` serves those
//! requests from an explicit stack. Each call of an operation is an attempt at the node's next
//! parts, and `attempts` decides which thread may make one.

mod attempts;
mod bounds;
mod evaluate;
mod look_ahead;
mod node;
mod operation;
mod release;
mod stack;
mod stopping;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use bounds::Bounds;
pub(crate) use evaluate::{loses_digits, no_recursion};
pub(crate) use node::Node;
pub(crate) use operation::{Advance, Fresh, Operation, Step};
pub(crate) use release::release;

/// Locks a mutex whose value stays consistent even if a holder panics.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
