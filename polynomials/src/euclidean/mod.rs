//! What division with remainder buys: exact quotients, gcds of polynomials, fractions and residues.
//! And the polynomials in one variable over a field, which have it.

mod polynomials;
mod quotient;
mod ring;

pub use quotient::{Coset, QuotientRing};
pub use ring::Euclidean;
