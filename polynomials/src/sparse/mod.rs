//! Sorted lists of terms with packed exponents: the data beneath polynomials and the sparse parts
//! of series.

mod array;
mod division;
mod heap;
mod interpolation;
mod kronecker;
mod monomials;
mod power;
mod product;
mod terms;
mod triangle;
mod words;

pub use division::MonomialOrder;
pub use heap::ProductHeap;
pub use kronecker::{Kronecker, Offsets};
pub use monomials::{Monomials, Packing, binomial};
pub use terms::{Terms, TermsRef};
