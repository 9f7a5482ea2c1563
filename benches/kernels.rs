//! Products on which a specialized kernel runs, each beside the general method that it displaces.
//!
//! The rival is the same arithmetic in a ring that hides what the kernel needs. Two further kernels
//! are timed in `small.rs`.

use divan::{Bencher, bench};
use krull::prelude::*;
use krull::{Convolution, Factor, Multiplication, Result, RingKind};

fn main() {
    divan::main();
}

/// The integers with their fast dense product, but with no sign that they are integers.
#[derive(Clone, Debug, Default, PartialEq)]
struct Disguised;

impl AbelianGroup for Disguised {
    type Element = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }

    fn neg(&self, a: &BigInt) -> BigInt {
        -a
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        Integers.is_zero(a)
    }
}

impl Ring for Disguised {
    fn one(&self) -> BigInt {
        Integers.one()
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        Integers.mul(a, b)
    }

    fn kind(&self) -> RingKind {
        RingKind::Domain
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a BigInt, &'a BigInt)>) -> BigInt {
        Integers.dot(pairs)
    }

    fn multiplication(&self) -> Multiplication {
        Integers.multiplication()
    }

    fn convolve(&self, job: &Convolution<'_, BigInt>) -> Result<Vec<Vec<BigInt>>> {
        Integers.convolve(job)
    }
}

/// Fateman's product `f*(f + 1)`, for `f = (1 + x + y + z + w)^exponent`.
fn fateman<R: Ring + Default>(bencher: Bencher<'_, '_>, exponent: u64) {
    let [x, y, z, w] = PolynomialRing::new(R::default(), ["x", "y", "z", "w"]).variables();
    let f = (1 + x + y + z + w).pow(exponent).unwrap();
    let g = &f + 1;
    bencher.bench_local(|| &f * &g);
}

#[bench(types = [Integers, Disguised], args = [4, 6])]
fn array_of_words<R: Ring + Default>(bencher: Bencher<'_, '_>, exponent: u64) {
    fateman::<R>(bencher, exponent);
}

#[bench(types = [Integers, Disguised], args = [20, 26], sample_count = 5)]
fn interpolation_on_a_simplex<R: Ring + Default>(bencher: Bencher<'_, '_>, exponent: u64) {
    fateman::<R>(bencher, exponent);
}

/// A rational series of 10^5 terms. With `x^2` the recurrence runs on bare coefficients. With
/// `x^100` it has as many terms, but is too long for that and runs on parts.
#[bench(args = [2, 100], sample_count = 9)]
fn recurrence_on_coefficients(bencher: Bencher<'_, '_>, degree: u64) {
    let [x] = PowerSeriesRing::new(IntegersMod::new(998_244_353).unwrap(), ["x"]).variables();
    let denominator = 1 - &x - x.pow(degree);
    bencher.bench_local(|| denominator.inverse().unwrap().update(100_000).unwrap());
}

/// The sum of the products of `PAIRS` pairs of short factors, as in one part of a product of series
/// in two variables.
mod planes_of_digits {
    use divan::bench;

    use super::*;

    const PAIRS: usize = 20;
    const LENGTH: usize = 12;
    const BITS: [u64; 3] = [40, 100, 200];

    fn factors(bits: u64) -> Vec<Vec<BigInt>> {
        let coefficient = |n: usize| (BigInt::from(1) << bits) / (n + 3);
        (0..2 * PAIRS).map(|i| (0..LENGTH).map(|j| coefficient(i * LENGTH + j)).collect()).collect()
    }

    #[bench(args = BITS)]
    fn on_planes(bencher: Bencher<'_, '_>, bits: u64) {
        let coefficients = factors(bits);
        let factors: Vec<_> = coefficients.iter().map(|own| Factor::new(own, None)).collect();
        let pairs: Vec<_> = (0..PAIRS).map(|i| (i, PAIRS + i)).collect();
        let sums = [&pairs[..]];
        let job = Convolution::new(&factors, &sums, 0..2 * LENGTH - 1);
        bencher.bench_local(|| Integers.convolve(&job).unwrap());
    }

    #[bench(args = BITS)]
    fn by_dot_products(bencher: Bencher<'_, '_>, bits: u64) {
        let factors = factors(bits);
        let (left, right) = factors.split_at(PAIRS);
        let coefficient = |degree: usize| {
            let (low, high) = (degree.saturating_sub(LENGTH - 1), degree.min(LENGTH - 1));
            let pairs = left.iter().zip(right);
            let terms =
                pairs.flat_map(|(a, b)| a[low..=high].iter().zip(b[low..=high].iter().rev()));
            Integers.dot(terms)
        };
        bencher.bench_local(|| (0..2 * LENGTH - 1).map(coefficient).collect::<Vec<_>>());
    }
}
