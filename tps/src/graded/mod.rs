//! Polynomials stored by homogeneous parts, and their arithmetic on ranges of degrees: the kernels
//! that truncated and lazy series share.

mod combine;
mod convert;
mod denominator;
mod euler;
mod exponential;
mod packed;
mod parts;
mod product;
mod quotient;
mod recurrence;
mod relaxed;
mod simplex;

use krull_algebra_traits::{Multiplication, Ring};

pub use euler::Reciprocals;
pub use exponential::Exponential;
pub use parts::{Parts, Slice};
pub use product::{Sign, Sum};
pub use quotient::Quotient;
pub use relaxed::Relaxed;

/// A lower bound on the degree of the first term.
pub type Order = usize;

/// The arithmetic of [`Parts`] over a ring, in a number of variables.
#[derive(Debug)]
pub struct Graded<'r, R> {
    ring: &'r R,
    variables: usize,
}

impl<R> Clone for Graded<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Graded<'_, R> {}

impl<'r, R: Ring> Graded<'r, R> {
    /// The arithmetic over `ring`.
    pub fn new(ring: &'r R, variables: usize) -> Self {
        Self { ring, variables }
    }

    /// The coefficient ring.
    pub fn ring(self) -> &'r R {
        self.ring
    }

    /// Whether a pass over `count` coefficients is worth sharing among threads. Only rings with a
    /// transform take part, since their arithmetic runs no code of a user's.
    #[inline]
    fn is_shared(self, count: usize) -> bool {
        count >= if std::mem::needs_drop::<R::Element>() { 96 } else { 1 << 13 }
            && self.ring.multiplication() == Multiplication::Transform
    }

    /// Whether a part is one coefficient.
    pub fn is_univariate(self) -> bool {
        self.variables <= 1
    }

    /// Whether a part is one coefficient, stored as it is.
    pub fn is_flat(self) -> bool {
        self.is_univariate() && !self.ring.has_denominators()
    }
}
