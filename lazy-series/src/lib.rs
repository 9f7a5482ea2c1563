//! Lazy power series in any number of variables, over any ring.
//!
//! A series computes its homogeneous parts when they are asked for, and remembers them.
//!
//! ```
//! use krull::prelude::*;
//!
//! let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
//! let f = (1 + &x + &y).inverse()?;
//! assert_eq!(f.truncate(2)?.to_string(), "1 - x - y + x^2 + 2*x*y + y^2");
//! # Ok::<(), krull::Error>(())
//! ```

mod arithmetic;
mod calculus;
mod coefficients;
mod comparison;
mod constructors;
mod defined;
mod degrees;
mod display;
mod engine;
mod euclidean;
mod expression;
mod matrix;
mod nesting;
mod nodes;
mod operator;
mod prover;
mod rational_function;
mod ring;
mod series;
mod truncated;

pub use display::Style;
pub use expression::Expression;
pub use krull_tps::Function;
#[doc(hidden)]
pub use krull_tps::function_methods;
pub use ring::PowerSeriesRing;
pub use series::PowerSeries;

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use krull_tps::internal::rational_polylog;

    pub use crate::coefficients::NODE_BYTES;
    pub use crate::defined::{
        Callee, Chart, Hypergeometric, Integral, Remainder, System, Transformed,
    };
    pub use crate::expression::Head;
    pub use crate::nesting::Depths;
    pub use crate::nodes::{Recursion, Solution, Summands};
    pub use crate::operator::Operator;
    pub use crate::prover::with_prover;
    pub use krull_tps::internal::Sign;
}
