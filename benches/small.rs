//! Short products over a user's own rings, beside the double loop that the user would write.

use std::hint::black_box;
use std::ops::{Add, Mul, Sub};

use divan::{Bencher, bench};
use krull::prelude::*;
use num_traits::{One, Zero};

const TERMS: [usize; 3] = [10, 30, 100];

fn main() {
    divan::main();
}

/// A residue modulo a prime that the compiler knows.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Residue(u64);

const P: u64 = 1_000_000_007;

impl Add for Residue {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % P)
    }
}

impl Sub for Residue {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self((self.0 + P - other.0) % P)
    }
}

impl Mul for Residue {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 % P)
    }
}

impl Zero for Residue {
    fn zero() -> Self {
        Self(0)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl One for Residue {
    fn one() -> Self {
        Self(1)
    }
}

trait Sample: krull::Numeric + Copy {
    fn sample(n: u64) -> Self;
}

impl Sample for Residue {
    fn sample(n: u64) -> Self {
        Self(n * 0x9e37_79b9 % P)
    }
}

impl Sample for f64 {
    fn sample(n: u64) -> Self {
        1.0 / n as f64
    }
}

fn factors<T: Sample>(n: usize) -> [Vec<T>; 2] {
    [1, 1000].map(|first| (first..).take(n).map(T::sample).collect())
}

/// `f64` is known to round, and every other sample is exact.
fn adapter<T: Sample>() -> NumRing<T> {
    let ring = NumRing::with_debug();
    if ring.rounds() { ring } else { ring.exact() }
}

fn polynomials<T: Sample>(n: usize) -> [Polynomial<NumRing<T>>; 2] {
    factors(n).map(|f| PolynomialRing::new(adapter(), ["x"]).from_coefficients(f).unwrap())
}

/// The first `length` coefficients.
fn double_loop<T: Sample>(a: &[T], b: &[T], length: usize) -> Vec<T> {
    let mut product = vec![T::zero(); length];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in product[i..].iter_mut().zip(b) {
            *sum = *sum + x * y;
        }
    }
    product
}

#[bench(types = [Residue, f64], args = TERMS)]
fn full_by_hand<T: Sample>(bencher: Bencher<'_, '_>, n: usize) {
    let [a, b] = factors::<T>(n);
    bencher.bench(|| drop(black_box(double_loop(black_box(&a), black_box(&b), 2 * n - 1))));
}

#[bench(types = [Residue, f64], args = TERMS)]
fn full_polynomial<T: Sample>(bencher: Bencher<'_, '_>, n: usize) {
    let [a, b] = polynomials::<T>(n);
    bencher.bench(|| drop(black_box(black_box(&a) * black_box(&b))));
}

#[bench(types = [Residue, f64], args = TERMS)]
fn truncated_by_hand<T: Sample>(bencher: Bencher<'_, '_>, n: usize) {
    let [a, b] = factors::<T>(n);
    bencher.bench(|| drop(black_box(double_loop(black_box(&a), black_box(&b), n))));
}

#[bench(types = [Residue, f64], args = TERMS)]
fn truncated_slices<T: Sample>(bencher: Bencher<'_, '_>, n: usize) {
    let (ring, [a, b]) = (adapter(), factors::<T>(n));
    bencher.bench(|| drop(black_box(ring.mul_window(black_box(&a), black_box(&b), 0..n))));
}

#[bench(types = [Residue, f64], args = TERMS)]
fn truncated_series<T: Sample>(bencher: Bencher<'_, '_>, n: usize) {
    let ring = TruncatedRing::new(adapter(), ["x"], n);
    let [a, b] = polynomials::<T>(n).map(|p| ring.from_polynomial(&p).unwrap());
    bencher.bench(|| drop(black_box(black_box(&a) * black_box(&b))));
}

#[bench(types = [Residue, f64], args = TERMS)]
fn truncated_lazy_series<T: Sample>(bencher: Bencher<'_, '_>, n: usize) {
    let [a, b] = polynomials::<T>(n).map(PowerSeries::from);
    bencher.bench(|| (black_box(&a) * black_box(&b)).update(n - 1));
}
