//! The routes to a normal form, and the branches of a singular curve.

use divan::{Bencher, bench};
use krull::prelude::*;
use krull::{AlgebraicClosure, Factored, Normalization, Result};

fn main() {
    divan::main();
}

/// The terms of a cubic form at the ratios of neighbouring 2 by 2 minors of a matrix. Each
/// denominator is an expanded product, and shares a minor with the next.
fn summands() -> Result<Vec<Factored<Integers>>> {
    let ring = PolynomialRing::new(Integers, ["a", "b", "c", "d", "e", "f", "g", "h"]);
    let entries: [_; 8] = ring.variables();
    let minor = |i: usize| {
        let (i, j) = (i % 4, (i + 1) % 4);
        &entries[i] * &entries[4 + j] - &entries[j] * &entries[4 + i] + &entries[i] + 1
    };
    let ratio = |i: usize| {
        Factored::new(minor(i + 2) + i as i64 + 1)?
            .checked_mul(&Factored::new(minor(i) * minor(i + 1))?.pow(-1)?)
    };
    let triples = (0..4).flat_map(|i| (i..4).flat_map(move |j| (j..4).map(move |k| [i, j, k])));
    let term = |[i, j, k]: [usize; 3]| ratio(i)?.checked_mul(&ratio(j)?)?.checked_mul(&ratio(k)?);
    triples.filter(|[i, j, k]| i != j && j != k || (*i, *k) == (0, 1)).map(term).collect()
}

#[bench(sample_count = 3, args = [
    Normalization::Plain,
    Normalization::Factoring,
    Normalization::Division,
    Normalization::Both,
])]
fn normal(bencher: Bencher<'_, '_>, method: Normalization) {
    let summands = summands().unwrap();
    bencher.bench_local(|| Factored::sum(summands[0].ring(), &summands, method).unwrap());
}

#[bench(sample_count = 5)]
fn all_branches_of_a_quintic_to_order_30() {
    let work = || {
        let series = PuiseuxSeriesRing::new(AlgebraicClosure::new(Rationals), ["x"]);
        let ring = PolynomialRing::new(series.clone(), ["z"]);
        let ([x], [z]) = (series.variables().map(|x| ring.lift(x)), ring.variables());
        let (square, cube) = (x.pow(2)?, x.pow(3)?);
        let f =
            (((&z + &x) * &z - 2 * &x) * &z - 2 * &square) * &z * &z + (square - &cube) * z + cube;
        f.puiseux_roots()?.iter().try_for_each(|root| root.update(30))
    };
    work().unwrap();
}
