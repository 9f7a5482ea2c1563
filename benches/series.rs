//! How the cost of series operations grows with the number of terms, over Z/p.

use divan::{Bencher, bench};
use krull::Result;
use krull::prelude::*;

const P: u64 = 998_244_353;
const MILLION: usize = 1_000_000;
const TERMS: [usize; 3] = [10_000, 100_000, MILLION];

fn main() {
    divan::main();
}

fn field() -> IntegersMod {
    IntegersMod::new(P).unwrap()
}

fn line() -> (PowerSeriesRing<IntegersMod>, PowerSeries<IntegersMod>) {
    let ring = PowerSeriesRing::new(field(), ["x"]);
    let [x] = ring.variables();
    (ring, x)
}

fn noise(seed: usize, n: usize) -> u64 {
    let mixed = (n as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15 + 2 * seed as u64);
    (mixed ^ mixed >> 29).wrapping_mul(mixed) % (P - 1) + 1
}

/// A unit with no expression.
fn generated(seed: usize) -> PowerSeries<IntegersMod> {
    line().0.from_fn(move |e| Ok(noise(seed, e[0])))
}

/// The same, already known up to degree `n`.
fn dense(seed: usize, n: usize) -> PowerSeries<IntegersMod> {
    let f = generated(seed);
    f.update(n).unwrap();
    f
}

fn stepwise(f: &PowerSeries<IntegersMod>, n: usize) -> Result<()> {
    (0..=n).try_for_each(|degree| f.update(degree))
}

fn time(bencher: Bencher<'_, '_>, work: impl Fn() -> Result<()>) {
    bencher.bench_local(|| work().unwrap());
}

#[bench(args = TERMS, sample_count = 5)]
fn product(bencher: Bencher<'_, '_>, n: usize) {
    let (a, b) = (dense(1, n), dense(2, n));
    time(bencher, || (&a * &b).update(n));
}

#[derive(Clone, Copy, Debug)]
enum Operation {
    Product,
    Inverse,
    Exp,
}

const OPERATIONS: [Operation; 3] = [Operation::Product, Operation::Inverse, Operation::Exp];

impl Operation {
    fn of(self, [a, b]: &[PowerSeries<IntegersMod>; 2]) -> Result<PowerSeries<IntegersMod>> {
        match self {
            Self::Product => Ok(a * b),
            Self::Inverse => a.inverse(),
            Self::Exp => (a - a.ring().lift(a.value_at_origin()?)).exp(),
        }
    }
}

#[bench(args = OPERATIONS, sample_count = 5)]
fn known_operands_at_once(bencher: Bencher<'_, '_>, operation: Operation) {
    let operands = [1, 2].map(|seed| dense(seed, MILLION));
    time(bencher, || operation.of(&operands)?.update(MILLION));
}

#[bench(args = OPERATIONS, sample_count = 5)]
fn known_operands_a_degree_at_a_time(bencher: Bencher<'_, '_>, operation: Operation) {
    let operands = [1, 2].map(|seed| dense(seed, MILLION));
    time(bencher, || stepwise(&operation.of(&operands)?, MILLION));
}

#[bench(args = OPERATIONS, sample_count = 5)]
fn closures_at_once(bencher: Bencher<'_, '_>, operation: Operation) {
    time(bencher, || operation.of(&[1, 2].map(generated))?.update(MILLION));
}

/// Each coefficient of an operand is made only when its degree is asked for, so this is relaxed.
#[bench(args = OPERATIONS, sample_count = 5)]
fn closures_a_degree_at_a_time(bencher: Bencher<'_, '_>, operation: Operation) {
    time(bencher, || stepwise(&operation.of(&[1, 2].map(generated))?, MILLION));
}

/// A series of 4x4 matrices with the given constant term, already known up to degree `n`.
fn matrix_series(
    seed: usize,
    constant: Option<i64>,
    n: usize,
) -> PowerSeries<MatrixRing<IntegersMod>> {
    let matrices = MatrixRing::new(field(), 4);
    let f = PowerSeriesRing::new(matrices.clone(), ["x"]).from_fn(move |e| match constant {
        Some(c) if e[0] == 0 => Ok(matrices.integer(c)),
        _ => matrices.from_rows((0..4).map(|i| (0..4).map(move |j| noise(seed + 4 * i + j, e[0])))),
    });
    f.update(n).unwrap();
    f
}

#[bench(args = [100_000], sample_count = 5)]
fn product_of_4_by_4_matrices(bencher: Bencher<'_, '_>, n: usize) {
    let [a, b] = [0, 16].map(|seed| matrix_series(seed, None, n));
    time(bencher, || (&a * &b).update(n));
}

#[bench(args = [500], sample_count = 5)]
fn exp_of_4_by_4_matrices(bencher: Bencher<'_, '_>, n: usize) {
    let f = matrix_series(0, Some(0), n);
    time(bencher, || f.exp()?.update(n));
}

#[bench(args = [500], sample_count = 5)]
fn exp_of_4_by_4_matrices_a_degree_at_a_time(bencher: Bencher<'_, '_>, n: usize) {
    let f = matrix_series(0, Some(0), n);
    time(bencher, || {
        let exp = f.exp()?;
        (0..=n).try_for_each(|degree| exp.update(degree))
    });
}

#[bench(args = [500], sample_count = 5)]
fn exp_of_truncated_4_by_4_matrices(bencher: Bencher<'_, '_>, n: usize) {
    let f = matrix_series(0, Some(0), n);
    let f = f.to_truncated(&TruncatedRing::new(f.ring().base().clone(), ["x"], n)).unwrap();
    time(bencher, || f.exp().map(drop));
}

#[bench(args = [500], sample_count = 5)]
fn sqrt_of_4_by_4_matrices(bencher: Bencher<'_, '_>, n: usize) {
    let f = matrix_series(0, Some(1), n);
    time(bencher, || f.sqrt()?.update(n));
}

#[bench(args = TERMS, sample_count = 3)]
fn labelled_trees(bencher: Bencher<'_, '_>, n: usize) {
    let (ring, x) = line();
    time(bencher, || ring.fix(|t| Ok(&x * t.exp()?))?.update(n));
}

#[bench(args = [10_000, 100_000], sample_count = 3)]
fn rooted_trees(bencher: Bencher<'_, '_>, n: usize) {
    let (ring, x) = line();
    let side = |t: &PowerSeries<IntegersMod>| {
        let (t, variable) = (t.clone(), x.clone());
        let term =
            move |k: usize| Ok(t.substitute("x", &variable.pow(k as u64 + 1))? / (k as i64 + 1));
        Ok(&x * ring.infinite_sum(term).exp()?)
    };
    time(bencher, || ring.fix(side)?.update(n));
}

#[bench(args = [10_000, 100_000], sample_count = 3)]
fn composition(bencher: Bencher<'_, '_>, n: usize) {
    let (f, g) = (dense(1, n), line().1 * dense(2, n));
    time(bencher, || f.substitute("x", &g)?.update(n));
}

#[bench(args = [10_000, 100_000], sample_count = 3)]
fn reversion(bencher: Bencher<'_, '_>, n: usize) {
    let f = line().1 * dense(1, n);
    time(bencher, || f.revert("x")?.update(n));
}

#[bench(args = [MILLION], sample_count = 9)]
fn inverse_of_a_laurent_series(bencher: Bencher<'_, '_>, n: usize) {
    let ring = LaurentSeriesRing::new(field(), ["x"]);
    let f = ring.from_series(&dense(1, n)).unwrap() * ring.variable("x").unwrap();
    time(bencher, || f.inverse()?.update(n - 1));
}

/// The root near 1 of a cubic with dense coefficients.
#[bench(args = TERMS, sample_count = 3)]
fn separated_branch(bencher: Bencher<'_, '_>, n: usize) {
    let ((series, x), a, b) = (line(), dense(1, n), dense(2, n));
    let z = UpopsRing::new(series, "z").generator();
    let f = (&z - 1) * (&z - 2) * (&z - 3) + &x * a * &z + &x * b;
    time(bencher, || f.puiseux_roots()?[0].update(n));
}
