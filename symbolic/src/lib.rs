//! Formulas, and values whose kind is known only at run time.
//!
//! The rest of Krull is typed: a `PowerSeries` divided by another is a `PowerSeries` or an error.
//! Here the result takes the kind that it needs. A number meets a polynomial, a power series turns
//! into a Laurent or a Puiseux series, and the coefficients grow algebraic numbers and constants.
//! A value takes a narrower kind only by proof.
//!
//! ```
//! use krull::prelude::*;
//! use krull::symbolic::{Session, ValueKind};
//!
//! let mut session = Session::new(Rationals);
//! assert_eq!(session.evaluate("(sin(x) - sin(y))/(x - y)")?.kind(), ValueKind::Series);
//! assert_eq!(session.evaluate("f = x^10*exp(x)/y; f")?.kind(), ValueKind::Puiseux);
//! assert_eq!(session.evaluate("truncate(subs(f, y = x^9), 2)")?.to_string(), "x + x^2");
//! # Ok::<(), krull::Error>(())
//! ```
//!
//! Formulas are in the calculator's language. `krull` has this crate as `krull::symbolic`, under
//! its feature `symbolic`.

mod dynamic;
mod formula;
mod functions;
mod ground;
mod infinite;
mod meeting;
mod place;
mod session;
mod substitution;
mod symbolic;
mod value;

pub use ground::Ground;
pub use krull_syntax::{Failure, Source};
pub use session::Session;
pub use symbolic::{Symbolic, ValueKind};
