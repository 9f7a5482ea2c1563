//! Polynomials in any number of variables over any ring.
//!
//! ```
//! use krull_ground::Rationals;
//! use krull_polynomials::PolynomialRing;
//!
//! let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).variables();
//! assert_eq!((1 - &x + &y).pow(2)?.to_string(), "1 - 2*x + 2*y + x^2 - 2*x*y + y^2");
//! # Ok::<(), krull_algebra_traits::Error>(())
//! ```

mod dense;
mod factor;
mod factored;
mod format;
mod names;
mod polynomial;
mod ring;
mod sparse;

pub use factor::Factoring;
pub use factored::Factored;
pub use names::Variable;
pub use polynomial::Polynomial;
pub use ring::PolynomialRing;

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::dense::Dense;
    pub use crate::factor::factor_dense;
    pub use crate::format::{SumWriter, monomial_text, needs_brackets, order_term};
    pub use crate::sparse::{Kronecker, Monomials, Packing, Terms, TermsRef, binomial};
}
