//! Appending to parts, and the maps that act on each coefficient alone.
//!
//! These keep what [`Parts`] promises: no block is all zeros, and no run begins or ends with one.

use krull_algebra_traits::Ring;
use krull_algebra_traits::internal::Side;
use num_bigint::BigInt;
use smallvec::SmallVec;

use super::denominator::Denominator;
use super::parts::{Block, Coefficients, GAP, Piece};
use super::support::Support;
use super::{Graded, Parts, Slice};

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// Appends a run to `parts`, without the zeros at its ends.
    #[inline]
    pub(super) fn push_run(
        self,
        parts: &mut Parts<E>,
        degree: usize,
        mut run: Coefficients<E>,
        denominator: Denominator,
    ) {
        let Some(last) = run.iter().rposition(|c| !self.ring.is_zero(c)) else { return };
        run.truncate(last + 1);
        let zeros = run.iter().take_while(|c| self.ring.is_zero(c)).count();
        if zeros > 0 {
            run.drain(..zeros);
        }
        parts.blocks.push(Block {
            degree: degree + zeros,
            support: Support::Run,
            coefficients: run,
            denominator,
        });
    }

    /// One part of a flat series.
    #[inline]
    pub(super) fn single(self, degree: usize, coefficient: E) -> Parts<E> {
        if self.ring.is_zero(&coefficient) {
            Parts::default()
        } else {
            Parts::run(degree, SmallVec::from_buf([coefficient]))
        }
    }

    /// Consecutive coefficients with no denominator.
    #[inline]
    pub(super) fn run(self, degree: usize, run: Vec<E>) -> Parts<E> {
        if let (Some(first), Some(last)) = (run.first(), run.last())
            && !self.ring.is_zero(first)
            && !self.ring.is_zero(last)
        {
            return Parts::run(degree, run.into());
        }
        let mut parts = Parts::default();
        self.push_run(&mut parts, degree, run.into(), Denominator::ONE);
        parts
    }

    /// Appends one part of a flat series.
    #[inline]
    pub fn append_coefficient(self, parts: &mut Parts<E>, degree: usize, coefficient: E) {
        match parts.blocks.last_mut() {
            Some(last)
                if last.degree + last.coefficients.len() == degree
                    && !self.ring.is_zero(&coefficient) =>
            {
                last.coefficients.push(coefficient);
            }
            _ => self.append(parts, self.single(degree, coefficient)),
        }
    }

    /// Appends parts of higher degree, and brings them to lowest terms.
    #[inline]
    pub fn append(self, parts: &mut Parts<E>, higher: Parts<E>) {
        for mut block in higher.blocks {
            // A gcd costs as much as many products, so a block of one coefficient waits until its
            // denominator has grown by an eighth.
            let due = |n: &&BigInt| block.coefficients.len() > 1 || n.bits() > parts.cancel_above;
            if let Some(mut denominator) = block.denominator.get().filter(due).cloned() {
                self.ring.cancel(&mut block.coefficients, &mut denominator);
                parts.cancel_above = denominator.bits() + denominator.bits() / 8;
                block.denominator = Denominator::new(denominator);
            }

            // A run that follows closely over the same denominator joins the last one.
            match parts.blocks.last_mut() {
                Some(last @ Block { support: Support::Run, .. })
                    if block.degree - last.piece().end() <= GAP
                        && last.denominator == block.denominator =>
                {
                    let run = &mut last.coefficients;
                    for _ in run.len()..block.degree - last.degree {
                        run.push(self.ring.zero());
                    }
                    if block.coefficients.spilled() {
                        run.extend(block.coefficients.into_vec());
                    } else if let Some(only) = block.coefficients.pop() {
                        run.push(only);
                    }
                }
                _ => parts.blocks.push(block),
            }
        }
    }

    /// `parts` in lowest terms.
    pub fn cancelled(self, parts: Parts<E>) -> Parts<E> {
        let mut cancelled = Parts::default();
        self.append(&mut cancelled, parts);
        cancelled
    }

    /// A copy of a slice.
    pub fn copy(self, slice: Slice<'_, E>) -> Parts<E> {
        self.map_numerators(slice, |_, c| c.clone())
    }

    /// Applies a linear map to each stored numerator, given with its degree.
    pub(super) fn map_numerators(
        self,
        slice: Slice<'_, E>,
        map: impl Fn(usize, &E) -> E,
    ) -> Parts<E> {
        let mut image = Parts::default();
        for Piece { degree, support, coefficients, denominator } in slice.pieces() {
            let step = support.degree_step();
            let coefficients =
                coefficients.iter().enumerate().map(|(i, c)| map(degree + i * step, c)).collect();
            let (support, denominator) = (support.clone(), denominator.clone());
            self.push(&mut image, Block { degree, support, coefficients, denominator });
        }
        image
    }

    /// Appends a block of any kind, unless it is zero.
    pub(super) fn push(self, parts: &mut Parts<E>, block: Block<E>) {
        if matches!(block.support, Support::Run) {
            self.push_run(parts, block.degree, block.coefficients, block.denominator);
        } else if !block.coefficients.iter().all(|c| self.ring.is_zero(c)) {
            parts.blocks.push(block);
        }
    }

    /// Negates in place.
    pub fn negate(self, parts: &mut Parts<E>) {
        for block in &mut parts.blocks {
            block.coefficients.iter_mut().for_each(|c| self.ring.neg_assign(c));
        }
    }

    /// Multiplies by a unit, which is a constant polynomial, on the given side.
    pub fn scale(self, parts: &mut Parts<E>, unit: &Parts<E>, side: Side) {
        let (ring, Some(unit)) = (self.ring, unit.blocks.first()) else { return };
        let factor = &unit.coefficients[0];
        let is_one = ring.is_one(factor);
        let is_minus_one = !is_one && ring.is_one(&ring.neg(factor));
        for block in &mut parts.blocks {
            block.denominator = block.denominator.times(&unit.denominator);
            if is_one {
                continue;
            }
            for c in &mut block.coefficients {
                if is_minus_one {
                    ring.neg_assign(c);
                } else {
                    let (a, b) = side.arrange(&*c, factor);
                    *c = ring.mul(a, b);
                }
            }
        }
    }
}
