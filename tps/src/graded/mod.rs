//! Polynomials stored by homogeneous parts, and their arithmetic on ranges of degrees: the kernels
//! that truncated and lazy series share.
//!
//! | Layer | Modules |
//! | --- | --- |
//! | Storage | [`parts`], [`support`], [`simplex`], [`denominator`]; [`edit`] and [`convert`] fill it |
//! | Sums of products | [`sum`] states one, [`product`] evaluates it through [`packed`] and [`combine`] |
//! | Recurrences | [`quotient`], [`exponential`] and [`root`], on [`relaxed`], [`recurrence`] and [`euler`] |
//! | Sums of powers | [`paterson_stockmeyer`], whose coefficients must be [`commuting`] |
//!
//! Where there are several methods, [`choice`] picks one.

mod choice;
mod combine;
mod commuting;
mod convert;
mod denominator;
mod edit;
mod euler;
mod exponential;
mod packed;
mod parts;
mod paterson_stockmeyer;
mod product;
mod quotient;
mod reciprocals;
mod recurrence;
mod relaxed;
mod root;
mod simplex;
mod sum;
mod support;
#[cfg(test)]
mod tests;

use krull_algebra_traits::Ring;

pub use exponential::Exponential;
pub use parts::{Parts, Slice};
pub use quotient::Quotient;
pub use reciprocals::Reciprocals;
pub use relaxed::Relaxed;
pub use root::Root;
pub use sum::{Sign, Sum};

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

    /// Whether a part is one coefficient.
    pub fn is_univariate(self) -> bool {
        self.variables <= 1
    }

    /// Whether a part is one coefficient, stored as it is.
    pub fn is_flat(self) -> bool {
        self.is_univariate() && !self.ring.has_denominators()
    }
}
