//! Truncated series over any ring, and one representation for them, numbers and matrices.
//!
//! ```
//! use krull::prelude::*;
//! use krull::ApproximationRing;
//!
//! // The quotient ring Q[x]/(x^3), whose elements are exact:
//! let [x] = TruncatedRing::new(Rationals, ["x"], 3).variables();
//! assert_eq!((1 - x).inverse()?.to_string(), "1 + x + x^2");
//! // Series known to three terms, whose results carry an order term:
//! let [x] = ApproximationRing::new(Rationals, ["x"], 3).variables();
//! assert_eq!((&x - &x * &x).inverse()?.to_string(), "x^(-1) + 1 + x + O(x^2)");
//! # Ok::<(), krull::Error>(())
//! ```

mod functions;
mod graded;
mod kinoshita_li;
mod nesting;
mod pade;
mod roots;
mod truncated;
mod uniform;

pub use functions::Function;
pub use krull_matrices::{FreeModule, Matrix, MatrixRing, Vector};
pub use truncated::{Approximation, ApproximationRing, Tps, TpsRing, Truncated, TruncatedRing};
pub use uniform::{Structure, Uniform, UniformRing};

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::functions::{
        Analytic, Outer, Taylor, first_singular_degree, next_hypergeometric, rational_polylog,
    };
    pub use crate::graded::{
        Exponential, Graded, Order, Parts, Quotient, Reciprocals, Relaxed, Root, Sign, Slice, Sum,
    };
    pub use crate::kinoshita_li::compose as kinoshita_li;
    pub use crate::nesting::Depths;
    pub use crate::pade::pade;
    pub use crate::roots::{lift, lift_decides, polynomial_root, singular_index};
}
