//! Vectors and matrices over any ring, sized at run time, and their linear algebra.
//!
//! ```
//! use krull::prelude::*;
//!
//! let step = MatrixRing::new(Integers, 2).from_integers([[1, 1], [1, 0]])?;
//! assert_eq!(step.inverse()?.to_string(), "matrix([[0, 1], [1, -1]])");
//! # Ok::<(), krull::Error>(())
//! ```

mod conditioning;
mod determinant;
mod division;
mod elimination;
mod inverse;
mod kernel;
mod matrix;
mod nesting;
mod polynomial;
mod restriction;
mod ring;
mod scalar;
mod solve;
mod space;
mod vector;

pub use matrix::Matrix;
pub use ring::MatrixRing;
pub use space::MatrixSpace;
pub use vector::{FreeModule, Vector};

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::nesting::Depths;
}
