//! The Euler operator, which multiplies each part by its degree, and its inverse.

use krull_algebra_traits::{Multiplication, Result, Ring, RingKind};
use krull_ground::internal::lcm;
use krull_runtime::parallel::for_each;
use krull_runtime::poll;
use num_bigint::BigInt;

use super::denominator::Denominator;
use super::parts::{Block, Support};
use super::{Graded, Parts, Slice};

/// How many integers are inverted at once.
const BATCH: usize = 1024;
const CHAINS: usize = 4;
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

impl<E: Clone + Send + Sync> Reciprocals<E> {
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
        // Several interleaved chains keep the multiplier busy.
        let integer = |i: usize| ring.integer((start + i) as i64);
        let (mut values, mut products) =
            (Vec::with_capacity(BATCH), [(); CHAINS].map(|()| ring.one()));
        for first in (0..BATCH).step_by(CHAINS) {
            for (i, product) in (first..).zip(&mut products) {
                values.push(std::mem::replace(product, ring.mul(product, &integer(i))));
            }
        }
        products
            .iter_mut()
            .try_for_each(|product| ring.inverse(product).map(|own| *product = own))
            .ok()?;
        for (round, values) in values.chunks_exact_mut(CHAINS).enumerate().rev() {
            for ((i, value), inverse) in (round * CHAINS..).zip(values).zip(&mut products) {
                (*value, *inverse) = (ring.mul(value, inverse), ring.mul(inverse, &integer(i)));
            }
        }
        Some(values)
    }
}

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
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
                let divide = |own: &mut Reciprocals<E>, start: usize, run: &mut [E]| {
                    (start..).zip(run).try_for_each(|(i, c)| {
                        own.divide(self.ring, c, block.degree + i * step).map(|q| *c = q)
                    })
                };
                if step == 0 || !self.is_shared(block.coefficients.len()) {
                    divide(reciprocals, 0, &mut block.coefficients)?;
                    continue;
                }
                let mut outcomes = vec![Ok(()); block.coefficients.len().div_ceil(BATCH)];
                let batches = block.coefficients.chunks_mut(BATCH).enumerate().zip(&mut outcomes);
                for_each(true, batches, |((i, run), outcome)| {
                    *outcome = divide(&mut Reciprocals::default(), i * BATCH, run);
                });
                outcomes.into_iter().collect::<Result<()>>()?;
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
