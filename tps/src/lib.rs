//! Truncated series.

mod graded;

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::graded::{
        Exponential, Graded, Order, Parts, Quotient, Reciprocals, Relaxed, Sign, Slice, Sum,
    };
}
