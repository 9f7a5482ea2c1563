//! Vectors and matrices over any ring, sized at run time, and their linear algebra.
//!
//! ```
//! use krull::prelude::*;
//!
//! let step = MatrixRing::new(Integers, 2).from_integers([[1, 1], [1, 0]])?;
//! assert_eq!(step.inverse()?.to_string(), "matrix([[0, 1], [1, -1]])");
//! # Ok::<(), krull::Error>(())
//! ```

mod determinant;
mod inverse;
mod matrix;
mod ring;
mod scalar;
mod vector;

pub use matrix::Matrix;
pub use ring::MatrixRing;
pub use vector::{FreeModule, Vector};
