//! One small operation for each way of making a series.

mod combination;
mod deferred;
mod exponential;
mod generator;
mod map;
mod quotient;
mod recursion;
mod restricted;
mod summation;
mod termwise;

pub use combination::Summands;
pub(crate) use generator::{Failure, Generator};
pub(crate) use recursion::{Definition, Newton, current_definition};
pub use recursion::{Recursion, Solution};
pub(crate) use termwise::Termwise;
