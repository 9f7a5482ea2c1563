//! Univariate polynomials over power series (UPoPS), and their lazy factorization.
//!
//! ```
//! use krull::prelude::*;
//!
//! let series = PowerSeriesRing::new(Rationals, ["x"]);
//! let ([x], z) = (series.variables(), UpopsRing::new(series, "z").generator());
//! let factors = (&z * &z - 1 - x).hensel_factorization()?;
//! assert_eq!(factors[0].truncate(2)?.to_string(), "1 + 1/2*x + z - 1/8*x^2");
//! # Ok::<(), krull::Error>(())
//! ```

mod comparison;
mod eigenvalues;
mod hensel;
mod lifting;
mod nesting;
mod paterson_stockmeyer;
mod polynomial;
mod puiseux;
mod ring;
mod taylor_shift;
mod weierstrass;

pub use eigenvalues::Eigenvalues;
pub use polynomial::Upops;
pub use puiseux::{Branch, Branches, Edge, Parameters};
pub use ring::UpopsRing;
