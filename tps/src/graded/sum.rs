//! Signed sums of slices and of their products, waiting to be evaluated.
//!
//! A whole sum is evaluated at once, so that it needs one common denominator and one result.

use std::ops::Range;

use smallvec::SmallVec;

use super::Slice;
use super::support::partners;

/// Whether a summand is added or subtracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Added.
    Plus,
    /// Subtracted.
    Minus,
}

/// `±slice`.
pub(super) struct Signed<'a, E> {
    pub(super) sign: Sign,
    pub(super) slice: Slice<'a, E>,
}

/// `±left*right`.
pub(super) struct Product<'a, E> {
    pub(super) sign: Sign,
    pub(super) left: Slice<'a, E>,
    pub(super) right: Slice<'a, E>,
}

impl<E> Product<'_, E> {
    /// This product without the parts of its factors that cannot reach `degrees`.
    #[inline]
    pub(super) fn reaching(&self, degrees: &Range<usize>) -> Self {
        let left = self.left.slice(partners(self.right.span(), degrees));
        let right = self.right.slice(partners(left.span(), degrees));
        Self { sign: self.sign, left, right }
    }
}

/// A signed sum of slices and of products of two slices, waiting to be evaluated.
pub struct Sum<'a, E> {
    pub(super) slices: SmallVec<[Signed<'a, E>; 3]>,
    pub(super) products: SmallVec<[Product<'a, E>; 2]>,
}

impl<E> Default for Sum<'_, E> {
    #[inline]
    fn default() -> Self {
        Self { slices: SmallVec::new(), products: SmallVec::new() }
    }
}

impl<'a, E> Sum<'a, E> {
    /// Adds `±slice`.
    #[inline]
    pub fn add(&mut self, sign: Sign, slice: Slice<'a, E>) -> &mut Self {
        if !slice.is_empty() {
            self.slices.push(Signed { sign, slice });
        }
        self
    }

    /// Adds `±left*right`.
    #[inline]
    pub fn add_product(
        &mut self,
        sign: Sign,
        left: Slice<'a, E>,
        right: Slice<'a, E>,
    ) -> &mut Self {
        if !left.is_empty() && !right.is_empty() {
            self.products.push(Product { sign, left, right });
        }
        self
    }
}
