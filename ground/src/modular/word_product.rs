//! Products of polynomials modulo a word, by number-theoretic transforms (Pollard, 1971).
//!
//! A modulus that is an FFT prime takes one transform. For any other, up to four such primes give
//! the exact product over the integers, which is then reduced.

use krull_algebra_traits::internal::convolve_by_dots;
use krull_algebra_traits::{Convolution, Result};
use krull_runtime::parallel::for_each;
use krull_runtime::reserve_for;

use super::{IntegersMod, WordModulus};
use crate::choice::{self, WordMethod};
use crate::ntt::{MixedRadix, NttPrime, Plan, Words, crt_primes};

/// The coefficients that one thread reduces at a time.
const PIECE: usize = 1 << 12;

pub(super) fn convolve(ring: &IntegersMod, job: &Convolution<'_, u64>) -> Result<Vec<Vec<u64>>> {
    match choice::for_words(ring, job) {
        WordMethod::Dots => convolve_by_dots(ring, job),
        WordMethod::Transform(transform) => transform.run(ring, job),
    }
}

/// The transforms that answer one request.
pub(crate) struct WordTransform<'a> {
    pub(crate) plan: Plan<'a>,
    pub(crate) primes: Vec<&'a NttPrime>,
}

impl<'a> WordTransform<'a> {
    pub(crate) fn new(ring: &'a IntegersMod, job: &Convolution<'a, u64>) -> Self {
        let plan = Plan::new(|i| job.factors[i].coefficients.len(), job.sums, job.window.clone());
        let primes = match ring.transform().filter(|prime| plan.suits(prime)) {
            Some(prime) => vec![prime],
            None => {
                let terms = |sum| job.pairs(sum).map(|(a, b)| a.len().min(b.len())).sum::<usize>();
                let most_terms = job.sums.iter().map(|sum| terms(sum)).max().unwrap_or(0);
                crt_primes((ring.modulus() as f64).powi(2) * most_terms as f64)
            }
        };
        Self { plan, primes }
    }

    /// The sums of the request that this was made for.
    pub(crate) fn run(
        &self,
        ring: &IntegersMod,
        job: &Convolution<'_, u64>,
    ) -> Result<Vec<Vec<u64>>> {
        let words = job
            .factors
            .iter()
            .map(|factor| Words { words: factor.coefficients, memo: factor.memo });
        let sums = self.plan.run(&words.collect::<Vec<_>>(), Some(ring.modulus()), &self.primes)?;
        sums.into_iter().map(|sum| self.reduce(ring, &sum, job.window.len())).collect()
    }

    /// The residues of `sum`, padded to `count`.
    fn reduce(&self, ring: &IntegersMod, sum: &MixedRadix, count: usize) -> Result<Vec<u64>> {
        let is_own_prime =
            ring.transform().is_some_and(|prime| std::ptr::eq(prime, self.primes[0]));
        reserve_for::<u64>(count)?;
        let (mut residues, modulus) = (vec![0; count], ring.arithmetic());
        for_each(count >= 4 * PIECE, residues.chunks_mut(PIECE).enumerate(), |(piece, out)| {
            let start = piece * PIECE;
            match sum.digit_count() {
                1 if is_own_prime => make_positive(modulus, sum, start, out),
                1 => evaluate::<1>(modulus, sum, start, out),
                2 => evaluate::<2>(modulus, sum, start, out),
                3 => evaluate::<3>(modulus, sum, start, out),
                _ => evaluate::<4>(modulus, sum, start, out),
            }
        });
        Ok(residues)
    }
}

/// Moves centred residues into `0..modulus`.
fn make_positive(modulus: WordModulus, sum: &MixedRadix, start: usize, out: &mut [u64]) {
    let [digits] = sum.rows();
    for (out, &digit) in out.iter_mut().zip(digits.iter().skip(start)) {
        let digit = MixedRadix::integer(digit);
        *out = (digit + ((digit >> 63) & modulus.get() as i64)) as u64;
    }
}

/// Evaluates mixed-radix numbers modulo `modulus`, with one reduction each.
fn evaluate<const N: usize>(modulus: WordModulus, sum: &MixedRadix, start: usize, out: &mut [u64]) {
    // The bias makes every digit positive, and `offset` takes it out again.
    const BIAS: i64 = 1 << 50;
    let mut weights = [1; N];
    for i in 1..N {
        weights[i] = modulus.mul(weights[i - 1], MixedRadix::RADICES[i - 1] % modulus.get());
    }
    let biases: u128 = weights.iter().map(|&weight| u128::from(weight) * BIAS as u128).sum();
    let offset = u128::from(modulus.sub(0, modulus.reduce(biases)));
    let rows = sum.rows::<N>();
    for (out, k) in out.iter_mut().zip(start..rows[0].len()) {
        let term = |i: usize| {
            u128::from((MixedRadix::integer(rows[i][k]) + BIAS) as u64) * u128::from(weights[i])
        };
        *out = modulus.reduce(offset + (0..N).map(term).sum::<u128>());
    }
}
