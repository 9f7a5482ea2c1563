//! Division by consecutive integers.
//!
//! In a finite field a whole batch is inverted by Montgomery's trick (1987): one inversion of the
//! product of them all, from which the running products peel off each inverse.

use krull_algebra_traits::{Multiplication, Result, Ring, RingKind};
use krull_runtime::poll;
use num_bigint::BigInt;

/// How many integers are inverted at once.
pub(super) const BATCH: usize = 1024;
/// So many interleaved chains of products keep the multiplier busy.
const CHAINS: usize = 4;
/// Integers up to this one are divided by directly, so that a short series pays for no batch.
const SMALL: usize = 32;

/// Division by consecutive integers, at three products each where the ring is a finite field.
#[derive(Debug)]
pub struct Reciprocals<E> {
    start: usize,
    /// The inverses of the batch that begins at `start`, or none if it has a non-unit.
    values: Vec<E>,
    /// No positive integer up to this one is a zero divisor.
    regular: usize,
}

impl<E> Default for Reciprocals<E> {
    fn default() -> Self {
        Self { start: 0, values: Vec::new(), regular: 0 }
    }
}

impl<E: Clone + Send + Sync> Reciprocals<E> {
    /// `c / n`.
    #[inline]
    pub fn divide<R: Ring<Element = E>>(&mut self, ring: &R, c: &E, n: usize) -> Result<E> {
        if n > SMALL && (self.start == 0 || !(self.start..self.start + BATCH).contains(&n)) {
            (self.start, self.values) = (n, Self::batch(ring, n).unwrap_or_default());
        }
        match self.values.get(n.wrapping_sub(self.start)) {
            Some(inverse) => Ok(ring.mul(c, inverse)),
            None => ring.div_integer(c, &n.into()).map_err(|e| {
                e.context(format_args!("the part of degree {n} needs a division by {n}"))
            }),
        }
    }

    /// Fails if a positive integer below `end` is a zero divisor. Even a zero part has no unique
    /// quotient by such a degree.
    #[inline]
    pub fn check_below<R: Ring<Element = E>>(&mut self, ring: &R, end: usize) -> Result<()> {
        if self.regular == 0 && ring.kind() >= RingKind::Domain {
            let last = |p: BigInt| usize::try_from(p - 1u8).unwrap_or(usize::MAX - 1);
            self.regular = ring.characteristic().map_or(0, last);
        }
        while self.regular + 1 < end && !ring.has_denominators() {
            poll(16)?;
            self.divide(ring, &ring.zero(), self.regular + 1)?;
            self.regular += 1;
        }
        Ok(())
    }

    /// The inverses of the batch that begins at `start`, if the ring suits and all are units.
    fn batch<R: Ring<Element = E>>(ring: &R, start: usize) -> Option<Vec<E>> {
        if ring.kind() < RingKind::Field || ring.multiplication() != Multiplication::Transform {
            return None;
        }
        let integer = |i: usize| ring.integer((start + i) as i64);

        // Forward: each place gets the product of the integers before it in its chain.
        let (mut values, mut products) =
            (Vec::with_capacity(BATCH), [(); CHAINS].map(|()| ring.one()));
        for first in (0..BATCH).step_by(CHAINS) {
            for (i, product) in (first..).zip(&mut products) {
                values.push(std::mem::replace(product, ring.mul(product, &integer(i))));
            }
        }
        for product in &mut products {
            *product = ring.inverse(product).ok()?;
        }

        // Backward: that, over the product up to and with its own integer, is the inverse.
        for (round, values) in values.chunks_exact_mut(CHAINS).enumerate().rev() {
            for ((i, value), inverse) in (round * CHAINS..).zip(values).zip(&mut products) {
                (*value, *inverse) = (ring.mul(value, inverse), ring.mul(inverse, &integer(i)));
            }
        }
        Some(values)
    }
}
