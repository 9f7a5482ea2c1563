//! Rational functions: in factored form, and as a field.

mod factored;
mod field;
mod normal;

pub use factored::Factored;
pub use field::{RationalFunction, RationalFunctionField};
pub use normal::Normalization;
