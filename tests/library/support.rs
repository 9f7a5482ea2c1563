//! Seeded inputs, and the naive algorithms that results are compared with.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use krull::prelude::*;
use krull::{Error, Result};
pub use krull_algebra_traits::internal::Random;

pub const NAMES: [&str; 7] = ["x", "y", "w", "s", "t", "u", "v"];

pub fn q(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

pub fn modulo(n: u64) -> IntegersMod {
    IntegersMod::new(n).unwrap()
}

/// A small element, a fraction if the ring has them.
pub fn small<R: Ring>(ring: &R, random: &mut Random) -> R::Element {
    let n = random.below(19) as i64 - 9;
    if ring.has_denominators() {
        ring.rational(&q(n, 1 + random.below(3) as i64)).unwrap()
    } else {
        ring.integer(n)
    }
}

/// A sum of `terms` random terms of degree at most `degree`.
pub fn polynomial<R: Ring>(
    ring: &PolynomialRing<R>,
    random: &mut Random,
    terms: usize,
    degree: usize,
) -> Polynomial<R> {
    let term = |_| {
        let mut exponents = vec![0; ring.names().len()];
        for _ in 0..random.below(degree + 1) {
            exponents[random.below(ring.names().len())] += 1;
        }
        (exponents, small(ring.base(), random))
    };
    ring.from_terms((0..terms).map(term)).unwrap()
}

/// A dense series with no expression, with the given constant term.
pub fn opaque<R: Ring>(ring: &PowerSeriesRing<R>, seed: u64, constant: i64) -> PowerSeries<R> {
    let base = ring.base().clone();
    ring.from_fn(move |exponents| {
        let mut random = Random::new(
            exponents.iter().fold(seed, |hash, &e| Random::new(hash).word() ^ e as u64),
        );
        Ok(if exponents.iter().all(|&e| e == 0) {
            base.integer(constant)
        } else {
            small(&base, &mut random)
        })
    })
}

/// The product up to `degree`, term by term.
pub fn naive_product<R: Ring>(
    a: &Polynomial<R>,
    b: &Polynomial<R>,
    degree: usize,
) -> Polynomial<R> {
    let (base, mut sum) = (a.ring().base(), BTreeMap::new());
    let b: Vec<_> = b.terms().collect();
    for (e, c) in a.terms() {
        for (f, d) in b.iter().take_while(|(f, _)| e.iter().chain(f).sum::<usize>() <= degree) {
            let entry = sum
                .entry(e.iter().zip(f).map(|(e, f)| e + f).collect::<Vec<_>>())
                .or_insert_with(|| base.zero());
            *entry = base.add(entry, &base.mul(c, d));
        }
    }
    a.ring().from_terms(sum).unwrap()
}

/// The series `1 + x + x^2 + ...`, with the number of calls to its generator.
pub fn counted() -> (PowerSeries<Rationals>, impl Fn() -> usize) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let series = PowerSeriesRing::new(Rationals, ["x"]).from_fn(move |_| {
        counter.fetch_add(1, Ordering::Relaxed);
        Ok(q(1, 1))
    });
    (series, move || calls.load(Ordering::Relaxed))
}

/// Asserts an [`Error::Undefined`] whose message has `cause` in it.
#[track_caller]
pub fn assert_undefined<T>(result: Result<T>, cause: &str) {
    match result.err() {
        Some(Error::Undefined(message)) if message.to_string().contains(cause) => {}
        other => panic!("wanted an undefined result about `{cause}`, got {other:?}"),
    }
}
