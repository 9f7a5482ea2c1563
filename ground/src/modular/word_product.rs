//! Products of polynomials modulo a word: one transform for an FFT prime, otherwise the exact
//! integer product from up to four.

use krull_algebra_traits::internal::convolve_by_dots;
use krull_algebra_traits::{Convolution, Result};
use krull_runtime::parallel::for_each;
use krull_runtime::reserve_for;

use super::{IntegersMod, WordModulus};
use crate::ntt::{MixedRadix, Plan, Words, crt_primes};

/// Below this many coefficient products, no transform pays for its setup.
const ALWAYS_PLAIN: f64 = 500.0;
/// The coefficients that one thread reduces at a time.
const PIECE: usize = 1 << 12;

pub(super) fn convolve(ring: &IntegersMod, job: &Convolution<'_, u64>) -> Result<Vec<Vec<u64>>> {
    let products = job.schoolbook_cost();
    if products < ALWAYS_PLAIN {
        return convolve_by_dots(ring, job);
    }
    let plan = Plan::new(|i| job.factors[i].coefficients.len(), job.sums, job.window.clone());
    let primes = match ring.transform().filter(|prime| plan.suits(prime)) {
        Some(prime) => vec![prime],
        None => {
            let terms = |sum| job.pairs(sum).map(|(a, b)| a.len().min(b.len())).sum::<usize>();
            let terms = job.sums.iter().map(|sum| terms(sum)).max().unwrap_or(0);
            crt_primes((ring.modulus() as f64).powi(2) * terms as f64)
        }
    };
    // A remembered transform is paid for by its later uses.
    let fresh = job.factors.iter().filter(|factor| factor.memo.is_none()).count();
    let dots = job.window.len() * job.sums.iter().map(|sum| sum.len()).sum::<usize>();
    if 2.0 * products + 25.0 * dots as f64 <= plan.cycles(fresh, primes.len()) {
        return convolve_by_dots(ring, job);
    }
    let words =
        job.factors.iter().map(|factor| Words { words: factor.coefficients, memo: factor.memo });
    let sums = plan.run(&words.collect::<Vec<_>>(), Some(ring.modulus()), &primes)?;
    let own_prime = ring.transform().is_some_and(|prime| std::ptr::eq(prime, primes[0]));
    let reduce = |sum: MixedRadix| {
        reserve_for::<u64>(job.window.len())?;
        let (mut residues, modulus) = (vec![0; job.window.len()], ring.arithmetic());
        let parallel = residues.len() >= 4 * PIECE;
        for_each(parallel, residues.chunks_mut(PIECE).enumerate(), |(piece, out)| {
            let start = piece * PIECE;
            match sum.digit_count() {
                1 if own_prime => make_positive(modulus, &sum, start, out),
                1 => evaluate::<1>(modulus, &sum, start, out),
                2 => evaluate::<2>(modulus, &sum, start, out),
                3 => evaluate::<3>(modulus, &sum, start, out),
                _ => evaluate::<4>(modulus, &sum, start, out),
            }
        });
        Ok(residues)
    };
    sums.into_iter().map(reduce).collect()
}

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
