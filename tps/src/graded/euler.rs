//! The Euler operator, which multiplies each part by its degree, and its inverse.

use krull_algebra_traits::internal::poll;
use krull_algebra_traits::{Multiplication, Result, Ring, RingKind};
use krull_ground::internal::lcm;
use num_bigint::BigInt;

use super::denominator::Denominator;
use super::parts::{Block, Support};
use super::{Graded, Parts, Slice};

/// How many integers are inverted at once.
const BATCH: usize = 512;
/// How many degrees come to share a denominator. All of them would make `log(1 + x)` quadratic.
const SHARING: usize = 256;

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

impl<E: Clone> Reciprocals<E> {
    /// `c / n`.
    #[inline]
    pub fn divide<R: Ring<Element = E>>(&mut self, ring: &R, c: &E, n: usize) -> Result<E> {
        if n > 32 && (self.start == 0 || !(self.start..self.start + BATCH).contains(&n)) {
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

    /// Montgomery's trick: one inversion, of the product of them all.
    fn batch<R: Ring<Element = E>>(ring: &R, start: usize) -> Option<Vec<E>> {
        if ring.kind() < RingKind::Field || ring.multiplication() != Multiplication::Transform {
            return None;
        }
        let integers: Vec<E> = (start..start + BATCH).map(|n| ring.integer(n as i64)).collect();
        let (mut values, mut product) = (Vec::with_capacity(BATCH), ring.one());
        for n in &integers {
            let next = ring.mul(&product, n);
            values.push(std::mem::replace(&mut product, next));
        }
        let mut inverse = ring.inverse(&product).ok()?;
        for (value, n) in values.iter_mut().zip(&integers).rev() {
            (*value, inverse) = (ring.mul(value, &inverse), ring.mul(&inverse, n));
        }
        Some(values)
    }
}

impl<E: Clone, R: Ring<Element = E>> Graded<'_, R> {
    /// Each part times its degree.
    pub fn euler(self, slice: Slice<'_, E>) -> Parts<E> {
        match self.ring.kind() {
            RingKind::General => {
                self.map_numerators(slice, |degree, c| self.ring.mul_integer(c, &degree.into()))
            }
            _ => self.map_numerators(slice, |degree, c| {
                self.ring.mul(c, &self.ring.integer(degree as i64))
            }),
        }
    }

    /// Each part divided by its degree, which is not 0.
    pub fn euler_inverse(
        self,
        mut parts: Parts<E>,
        reciprocals: &mut Reciprocals<E>,
    ) -> Result<Parts<E>> {
        if !self.ring.has_denominators() {
            for block in &mut parts.blocks {
                poll(block.coefficients.len())?;
                let step = usize::from(matches!(block.support, Support::Run));
                for (i, c) in block.coefficients.iter_mut().enumerate() {
                    *c = reciprocals.divide(self.ring, c, block.degree + i * step)?;
                }
            }
            return Ok(parts);
        }
        let mut quotient = Parts::default();
        for block in parts.blocks {
            if block.piece().end() == block.degree + 1 {
                let denominator = block.denominator.times(&Denominator::new(block.degree.into()));
                quotient.blocks.push(Block { denominator, ..block });
                continue;
            }
            for (start, run) in
                (block.degree..).step_by(SHARING).zip(block.coefficients.chunks(SHARING))
            {
                poll(run.len())?;
                let common = (start..start + run.len())
                    .fold(BigInt::from(1), |common, n| lcm(&common, &n.into()));
                let run = (start..)
                    .zip(run)
                    .map(|(n, c)| self.ring.mul_integer(c, &(&common / n)))
                    .collect();
                self.push_run(
                    &mut quotient,
                    start,
                    run,
                    block.denominator.times(&Denominator::new(common)),
                );
            }
        }
        Ok(quotient)
    }
}
