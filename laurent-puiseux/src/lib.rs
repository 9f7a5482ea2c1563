//! Lazy Laurent and Puiseux series in any number of variables.
//!
//! In several variables, a field of series needs a total [`TermOrder`]: `1/(x + y)` is expanded
//! around whichever of `x` and `y` is the larger quantity. A series is held as `x^e * g(x^r1, ...,
//! x^rm)` for a lazy power series `g` and the rays of a [`Cone`].
//!
//! ```
//! use krull::prelude::*;
//!
//! let [x, y] = LaurentSeriesRing::new(Rationals, ["x", "y"]).variables();
//! let f = (x + y).inverse()?;
//! assert_eq!(f.window(5)?.to_string(), "x^2*y^(-3) - x*y^(-2) + y^(-1)");
//! # Ok::<(), krull::Error>(())
//! ```

mod arithmetic;
mod calculus;
mod comparison;
mod cone;
mod exponents;
mod faces;
mod fine;
mod fixed_point;
mod formula;
mod infinite;
mod leading;
mod logarithmic;
mod matrix;
mod nesting;
mod order;
mod poles;
mod rational_function;
mod read;
mod region;
mod ring;
mod series;
mod sieve;
mod substitution;
mod zero_divisors;

pub use cone::Cone;
pub use logarithmic::{Limit, LogarithmicSeries, Logarithms};
pub use order::TermOrder;
pub use ring::{GridRing, LaurentSeriesRing, PuiseuxSeriesRing};
pub use series::{GridSeries, LaurentSeries, PuiseuxSeries};

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::exponents::{Exponents, difference, scaled, sum};
    pub use crate::logarithmic::{Ending, LOGARITHM, Notation};
    pub use crate::nesting::Depths;
}
