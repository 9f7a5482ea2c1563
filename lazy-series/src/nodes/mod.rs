//! One small operation for each way of making a series.

mod combination;
mod exponential;
mod generator;
mod map;
mod projection;
mod quotient;
mod recursion;

pub use combination::Summands;
pub(crate) use generator::{Failure, Generator};
pub(crate) use recursion::Definition;
pub use recursion::{Recursion, Solution};
