//! Integers modulo 2^128. A result that is known to be small is exact there, however the steps
//! toward it overflow.

use krull_algebra_traits::{AbelianGroup, Ring, RingKind};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Wrapping;

impl Wrapping {
    /// An absolute value that is safely told from its residue, even if it was estimated with floats.
    pub(crate) const BOUND: f64 = (1u128 << 126) as f64;
}

impl AbelianGroup for Wrapping {
    type Element = i128;

    #[inline]
    fn zero(&self) -> i128 {
        0
    }

    #[inline]
    fn add(&self, a: &i128, b: &i128) -> i128 {
        a.wrapping_add(*b)
    }

    #[inline]
    fn neg(&self, a: &i128) -> i128 {
        a.wrapping_neg()
    }

    #[inline]
    fn is_zero(&self, a: &i128) -> bool {
        *a == 0
    }
}

impl Ring for Wrapping {
    #[inline]
    fn one(&self) -> i128 {
        1
    }

    #[inline]
    fn mul(&self, a: &i128, b: &i128) -> i128 {
        a.wrapping_mul(*b)
    }

    fn kind(&self) -> RingKind {
        RingKind::Commutative
    }
}
