//! Euclid's algorithm in `O(M(n) log n)`, after Lehmer (1938) and Schönhage (1971).
//!
//! The steps that take `k` bits off a pair depend only on its top `2k` bits. They are found there,
//! recursively, and applied to the whole pair as one matrix. The last of them may not be Euclid's,
//! but any matrix of determinant ±1 keeps the gcd, so it is enough to restore signs and order.

use std::mem::{replace, swap, take};

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::{div_rem, multiply};

/// So many bits come off at once in machine arithmetic.
const WORD_STEP: u64 = 60;
/// Bits kept beyond `2k`, so that the dropped tails disturb the result by only a fraction of it.
const GUARD_BITS: u64 = 6;
/// Up to this many bits come off a word at a time, and more by halves.
const RECURSIVE_BITS: u64 = 16 * WORD_STEP;

/// A pair of integers: two remainders, or their cofactors.
pub(super) type Column = [BigInt; 2];

/// Two remainders, the larger first and neither negative, with columns that undergo the same steps.
pub(super) struct Euclid<const COLUMNS: usize> {
    pub(super) remainders: Column,
    pub(super) cofactors: [Column; COLUMNS],
}

impl<const COLUMNS: usize> Euclid<COLUMNS> {
    /// Takes steps until the smaller remainder has at most `target` bits.
    pub(super) fn reduce_to(&mut self, target: u64) {
        let excess = self.remainders[0].bits().saturating_sub(target);
        let longest_step = if excess <= RECURSIVE_BITS { WORD_STEP } else { excess / 2 + 16 };
        while self.remainders[1].bits() > target {
            let [larger, smaller] = self.remainders.each_ref().map(BigInt::bits);
            let step = longest_step.min(larger - target);
            // The head tells nothing of a long quotient, and a tiny step may be lost in the error.
            if larger - smaller + GUARD_BITS >= step {
                self.divide();
                continue;
            }
            let tail = larger.saturating_sub(2 * step + GUARD_BITS);
            let head = self.remainders.each_ref().map(|n| n >> tail);
            self.apply(&steps(head, larger - tail - step));
        }
    }

    /// One step of Euclid's.
    pub(super) fn divide(&mut self) {
        let [larger, smaller] = &mut self.remainders;
        let (quotient, rest) = div_rem(larger, smaller);
        *larger = replace(smaller, rest);
        for [first, second] in &mut self.cofactors {
            *first -= multiply(&quotient, second);
            swap(first, second);
        }
    }

    /// Multiplies on the left by the matrix with the given columns.
    fn apply(&mut self, [left, right]: &[Column; 2]) {
        for column in self.columns() {
            *column =
                [0, 1].map(|i| multiply(&left[i], &column[0]) + multiply(&right[i], &column[1]));
        }
        for row in 0..2 {
            if self.remainders[row].is_negative() {
                self.columns().for_each(|column| column[row] = -take(&mut column[row]));
            }
        }
        if self.remainders[0] < self.remainders[1] {
            self.columns().for_each(|column| column.swap(0, 1));
        }
    }

    fn columns(&mut self) -> impl Iterator<Item = &mut Column> {
        std::iter::once(&mut self.remainders).chain(&mut self.cofactors)
    }
}

/// The columns of the matrix that leaves the smaller of `remainders` with at most `target` bits.
fn steps(remainders: Column, target: u64) -> [Column; 2] {
    if let [Some(larger), Some(smaller)] = remainders.each_ref().map(BigInt::to_i128) {
        return word_steps(larger, smaller, target);
    }
    let identity = [[BigInt::one(), BigInt::ZERO], [BigInt::ZERO, BigInt::one()]];
    let mut euclid = Euclid { remainders, cofactors: identity };
    euclid.reduce_to(target);
    euclid.cofactors
}

/// No cofactor passes `larger`, so nothing overflows.
fn word_steps(mut larger: i128, mut smaller: i128, target: u64) -> [Column; 2] {
    let mut columns = [[1, 0], [0, 1]];
    while smaller >> target != 0 {
        let quotient = larger / smaller;
        (larger, smaller) = (smaller, larger - quotient * smaller);
        columns = columns.map(|[first, second]| [second, first - quotient * second]);
    }
    columns.map(|column: [i128; 2]| column.map(BigInt::from))
}
