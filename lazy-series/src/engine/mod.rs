//! The lazy engine: shared nodes, and their evaluation with no recursion over the graph.

mod claim;
mod evaluate;
mod look_ahead;
mod node;
mod release;
mod stopping;

pub(crate) use claim::lock;
pub(crate) use evaluate::{Advance, Fresh, Operation, Step};
pub(crate) use node::{Bounds, Node};
