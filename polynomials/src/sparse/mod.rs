//! Sorted lists of terms with packed exponents: the data beneath polynomials and the sparse parts
//! of series.
//!
//! [`Terms`] pairs [`Monomials`] with their coefficients. Whatever concerns the exponents alone
//! takes `Monomials`, so that it is compiled once and not for each ring.

mod division;
mod heap;
mod kronecker;
mod monomials;
mod order;
mod power;
mod product;
mod terms;
mod words;

pub use heap::ProductHeap;
pub use kronecker::Kronecker;
pub use monomials::{Monomials, Packing, binomial};
pub use order::MonomialOrder;
pub use terms::{Terms, TermsRef};
