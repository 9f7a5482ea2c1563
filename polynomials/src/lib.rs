//! Polynomials in any number of variables over any ring: their gcds and factors, their fractions,
//! and the algebraic numbers that are their roots.
//!
//! ```
//! use krull::prelude::*;
//!
//! let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).variables();
//! let f = (1 - &x + &y).pow(2)?;
//! assert_eq!(f.to_string(), "1 - 2*x + 2*y + x^2 - 2*x*y + y^2");
//! assert_eq!((f * x * BigRational::new(1.into(), 2.into())).factor()?.to_string(), "1/2*x*(1 - x + y)^2");
//! # Ok::<(), krull::Error>(())
//! ```

mod algebraic;
mod coefficients;
mod constants;
mod dense;
mod divide;
mod embedding;
mod enclosure;
mod euclidean;
mod factor;
mod format;
mod fractions;
mod gcd;
mod names;
mod nesting;
mod polynomial;
mod regular;
mod resultant;
mod ring;
mod sparse;
mod substitute;

pub use algebraic::{Algebraic, AlgebraicClosure, AlgebraicField, FiniteField, Tower};
pub use coefficients::Factoring;
pub use constants::{Constant, Constants};
pub use euclidean::{Coset, Euclidean, QuotientRing};
pub use fractions::{Factored, Normalization, RationalFunction, RationalFunctionField};
pub use names::Variable;
pub use polynomial::Polynomial;
pub use ring::PolynomialRing;
pub use sparse::MonomialOrder;

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::constants::{Dependence, Signs};
    pub use crate::dense::Dense;
    pub use crate::embedding::Embedded;
    pub use crate::factor::{CoprimeFactor, Growth, factor_dense};
    pub use crate::format::{SumWriter, monomial_text, needs_brackets, order_term, text_with};
    pub use crate::nesting::Depths;
    pub use crate::regular::{RegularDivisor, Regularity};
    pub use crate::sparse::{
        Kronecker, Monomials, Packing, ProductHeap, Terms, TermsRef, binomial,
    };
}
