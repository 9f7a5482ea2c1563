//! The recursion of the transform, and van der Hoeven's truncation of it.
//!
//! A truncated transform computes only the first `points` values. They determine a polynomial of
//! that many coefficients, so the time of a product does not jump at powers of two.

use krull_runtime::parallel::{for_each, join};

use super::lanes::Isa;
use super::passes::{self, LEAF, Step, columns, quarters};
use super::prime::NttPrime;

/// Blocks from this length on are shared among threads, in pieces of a quarter of it.
pub(super) const PARALLEL: usize = 1 << 13;
pub(super) const PIECE: usize = PARALLEL / 4;

/// Transforms modulo one prime. Lengths are powers of two, and `points` a multiple of 16.
#[derive(Clone, Copy)]
pub(super) struct Transform<'a> {
    pub(super) prime: &'a NttPrime,
    pub(super) isa: Isa,
}

impl Transform<'_> {
    /// Replaces coefficients by their first `points` values. The coefficients from `filled` on,
    /// a power of two, count as zero and are not read.
    pub(super) fn forward(self, x: &mut [f64], node: usize, filled: usize, points: usize) {
        let (length, half) = (x.len(), x.len() / 2);
        let (roots, parallel) = (&self.prime.forward, length >= PARALLEL);
        if filled >= length && points == length && length.ilog2().is_multiple_of(2) {
            if length <= LEAF {
                return passes::forward_leaf(self.isa, x, node, roots);
            }
            let (twiddles, quarter) = (roots.quad(node), length / 4);
            for_each(parallel, columns(quarters(x), quarter.min(PIECE)), |rows| {
                passes::forward_rows(self.isa, rows, twiddles, roots.p);
            });
            return for_each(parallel, quarters(x).into_iter().enumerate(), |(i, x)| {
                self.forward(x, 4 * node + i, quarter, quarter);
            });
        }
        let (left, right) = x.split_at_mut(half);
        if filled > half {
            let step = if points > half { Step::Forward } else { Step::Fold };
            self.step(step, left, right, roots.get(node));
        } else if points > half {
            let pieces = right[..filled].chunks_mut(PIECE).zip(left.chunks(PIECE));
            for_each(parallel, pieces, |(to, from)| to.copy_from_slice(&from[..to.len()]));
        }
        if points <= half {
            return self.forward(left, 2 * node, filled, points);
        }
        join(
            parallel,
            || self.forward(left, 2 * node, filled, half),
            || self.forward(right, 2 * node + 1, filled, points - half),
        );
    }

    /// Undoes a whole transform, leaving the coefficients times the length.
    fn inverse_whole(self, x: &mut [f64], node: usize) {
        let (length, roots) = (x.len(), &self.prime.inverse);
        let parallel = length >= PARALLEL;
        if !length.ilog2().is_multiple_of(2) {
            let (left, right) = x.split_at_mut(length / 2);
            join(
                parallel,
                || self.inverse_whole(left, 2 * node),
                || self.inverse_whole(right, 2 * node + 1),
            );
            self.step(Step::Inverse, left, right, roots.get(node));
        } else if length <= LEAF {
            passes::inverse_leaf(self.isa, x, node, roots);
        } else {
            for_each(parallel, quarters(x).into_iter().enumerate(), |(i, x)| {
                self.inverse_whole(x, 4 * node + i);
            });
            let twiddles = roots.quad(node);
            for_each(parallel, columns(quarters(x), (length / 4).min(PIECE)), |rows| {
                passes::inverse_rows(self.isa, rows, twiddles, roots.p);
            });
        }
    }

    /// Given the first `points` values, and after them the remaining coefficients times the
    /// length, recovers the first `points` coefficients times the length.
    pub(super) fn inverse(self, x: &mut [f64], node: usize, points: usize) {
        if points == x.len() {
            return self.inverse_whole(x, node);
        }
        if points == 0 {
            return;
        }
        let (half, w) = (x.len() / 2, self.prime.forward.get(node));
        let (left, right) = x.split_at_mut(half);
        if let Some(rest) = points.checked_sub(half) {
            self.inverse_whole(left, 2 * node);
            self.step(Step::Cross, &mut left[rest..], &mut right[rest..], w);
            self.inverse(right, 2 * node + 1, rest);
            self.step(Step::Inverse, &mut left[..rest], right, self.prime.inverse.get(node));
        } else {
            self.step(Step::FoldAndHalve, &mut left[points..], &mut right[points..], w);
            self.inverse(left, 2 * node, points);
            self.step(Step::Unfold, &mut left[..points], right, w);
        }
    }

    fn step(self, step: Step, x: &mut [f64], y: &mut [f64], w: f64) {
        let parallel = 2 * x.len() >= PARALLEL;
        for_each(parallel, x.chunks_mut(PIECE).zip(y.chunks_mut(PIECE)), |(x, y)| {
            passes::two_rows(self.isa, step, x, y, w, self.prime.p);
        });
    }
}
