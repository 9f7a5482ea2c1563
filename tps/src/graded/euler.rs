//! The Euler operator, which multiplies each part by its degree, and its inverse.
//!
//! It is a derivation that keeps the grading, so in any number of variables it plays the part that
//! `x*d/dx` has in one.

use std::ops::Range;

use krull_algebra_traits::{Result, Ring, RingKind};
use krull_ground::internal::lcm;
use krull_runtime::parallel::for_each;
use krull_runtime::poll;
use num_bigint::BigInt;

use super::denominator::Denominator;
use super::parts::Block;
use super::reciprocals::BATCH;
use super::{Graded, Parts, Reciprocals, Slice};

/// How many degrees come to share a denominator. All of them would make `log(1 + x)` quadratic.
const SHARING: usize = 256;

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
        if self.ring.has_denominators() {
            return self.move_degrees_to_denominators(parts);
        }
        for block in &mut parts.blocks {
            self.divide_by_degrees(block, reciprocals)?;
        }
        Ok(parts)
    }

    fn divide_by_degrees(
        self,
        block: &mut Block<E>,
        reciprocals: &mut Reciprocals<E>,
    ) -> Result<()> {
        poll(block.coefficients.len())?;
        let (degree, step) = (block.degree, block.support.degree_step());
        let divide = |reciprocals: &mut Reciprocals<E>, start: usize, run: &mut [E]| {
            for (i, c) in (start..).zip(run) {
                *c = reciprocals.divide(self.ring, c, degree + i * step)?;
            }
            Ok(())
        };
        if step == 0 || !self.is_shared(block.coefficients.len()) {
            return divide(reciprocals, 0, &mut block.coefficients);
        }
        let mut outcomes = vec![Ok(()); block.coefficients.len().div_ceil(BATCH)];
        let batches = block.coefficients.chunks_mut(BATCH).enumerate().zip(&mut outcomes);
        for_each(true, batches, |((i, run), outcome)| {
            *outcome = divide(&mut Reciprocals::default(), i * BATCH, run);
        });
        outcomes.into_iter().collect()
    }

    /// A part's denominator takes its degree. A run is cut into stretches, and the denominator of
    /// each takes the least common multiple of its degrees.
    fn move_degrees_to_denominators(self, parts: Parts<E>) -> Result<Parts<E>> {
        let mut quotient = Parts::default();
        for block in parts.blocks {
            if block.piece().degrees().len() == 1 {
                let denominator = block.denominator.times(&Denominator::new(block.degree.into()));
                quotient.blocks.push(Block { denominator, ..block });
                continue;
            }
            for (i, run) in block.coefficients.chunks(SHARING).enumerate() {
                poll(run.len())?;
                let start = block.degree + i * SHARING;
                let common = common_multiple(start..start + run.len());
                let scale = |(n, c): (usize, &E)| self.ring.mul_integer(c, &(&common / n));
                let run = (start..).zip(run).map(scale).collect();
                let denominator = block.denominator.times(&Denominator::new(common));
                self.push_run(&mut quotient, start, run, denominator);
            }
        }
        Ok(quotient)
    }
}

fn common_multiple(integers: Range<usize>) -> BigInt {
    integers.fold(BigInt::from(1), |common, n| lcm(&common, &n.into()))
}
