//! Whether rounding can tell a matrix from a singular one.
//!
//! Let `x` be the inverse of `a`. By Jacobi's formula, a relative change in `a[i][j]` makes one in
//! the determinant that is `a[i][j]*x[j][i]` times as large. If the last bits of an entry can thus
//! take the determinant to zero, no digit of the inverse is right. Unlike a norm, these weights do
//! not depend on how the rows and columns are scaled. Those of one row add up to 1.

use krull_algebra_traits::internal::{attempt, pivot_size};
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_runtime::poll;
use num_bigint::BigInt;

use crate::Matrix;

/// The entries and the elimination may be off by this many roundings for each row.
const ROUNDINGS: f64 = 8.0;

/// Every type has the digits to spare for a weight below this.
const HARMLESS_WEIGHT: f64 = 256.0;

/// How far from 1 the weights of a row may add up.
const MAX_DEFECT: f64 = 0.125;

impl<R: Ring> Matrix<R> {
    /// Fails if the computed `inverse` is made of rounding errors. For series it is their first
    /// terms that are judged.
    pub(crate) fn check_conditioning(&self, inverse: &Self) -> Result<()> {
        let base = self.ring.base();
        if !base.rounds() {
            return Ok(());
        }
        let singular = || Error::precision("the matrix is singular, as far as rounding can tell");
        let has_absolute_value = pivot_size(base, &base.one()) == 1.0;

        let (mut largest, mut largest_size) = (base.zero(), 0.0);
        for (i, row) in self.rows().enumerate() {
            poll(row.len())?;
            let mut defect = base.neg(&base.one());
            for (a, x) in row.iter().zip(inverse.column(i)) {
                let weight = base.mul(a, x);
                base.add_assign(&mut defect, &weight);
                let size = pivot_size(base, &weight);
                if size > largest_size {
                    (largest, largest_size) = (weight, size);
                }
            }
            // A matrix that its zeros make singular has no large weight, but shows here.
            if has_absolute_value && pivot_size(base, &defect) > MAX_DEFECT {
                return Err(singular());
            }
        }
        if largest_size > 0.0 && exhausts_precision(base, &largest, self.size())? {
            return Err(singular());
        }
        Ok(())
    }
}

/// Whether the ring loses a relative change of the order of `1/weight`.
fn exhausts_precision<R: Ring>(base: &R, weight: &R::Element, rows: usize) -> Result<bool> {
    // The magnitude of a series follows its first coefficient only while that is small.
    let reciprocal = attempt(base.inverse(weight))?.map(|r| pivot_size(base, &r));
    let by_reciprocal = reciprocal.filter(|&size| size > 0.0).map_or(0.0, f64::recip);
    let size = pivot_size(base, weight).max(by_reciprocal);
    if !(HARMLESS_WEIGHT..f64::INFINITY).contains(&size) {
        return Ok(false);
    }

    let bits = (size.log2() + (ROUNDINGS * rows as f64).log2()) as usize;
    let Some(change) = attempt(base.div_integer(weight, &(BigInt::from(1) << bits)))? else {
        return Ok(false);
    };
    let kept = base.sub(&base.add(weight, &change), weight);
    // A series that has lost its constant term has a negative magnitude.
    Ok(base.is_zero(&kept) || base.magnitude(&kept) < 0.0)
}
