//! Each method, with the choice forced, against the double loop.

use std::collections::BTreeMap;

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{Multiplication, Result, Ring};
use krull_ground::{Integers, IntegersMod, Rationals};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::choice::{Method, ranking};
use crate::sparse::{Kronecker, Terms};

/// A non-zero polynomial in which each variable has at most its degree in `degrees`.
fn sample<R: Ring>(
    ring: &R,
    random: &mut Random,
    degrees: &[usize],
    bits: usize,
) -> Result<Terms<R::Element>> {
    let shift = random.below(2);
    let mut terms = BTreeMap::new();
    for _ in 0..=random.below(30) {
        let exponent = |&d: &usize| d.min(shift + random.below(d + 1));
        let exponents: Vec<_> = degrees.iter().map(exponent).collect();
        terms.insert(exponents, ring.big_integer(&(random.integer(bits) | BigInt::from(1))));
    }
    Terms::collect(ring, degrees.len(), terms)
}

fn layout<E: Clone>(a: &Terms<E>, b: &Terms<E>) -> Kronecker {
    let degree = a.degree() + b.degree();
    Kronecker::for_product(&a.monomials.degrees(), &b.monomials.degrees(), degree).unwrap()
}

fn assert_product<R: Ring>(ring: &R, [a, b, product]: [&Terms<R::Element>; 3], method: &str) {
    let mut plain = BTreeMap::new();
    for (e, x) in a.iter() {
        for (f, y) in b.iter() {
            let exponents: Vec<_> = e.iter().zip(&f).map(|(e, f)| e + f).collect();
            let sum = plain.entry(exponents).or_insert_with(|| ring.zero());
            *sum = ring.add(sum, &ring.mul(x, y));
        }
    }
    plain.retain(|_, c| !ring.is_zero(c));
    assert!(product.monomials.is_ascending(), "{method} over {ring:?}");
    assert_eq!(product.len(), plain.len(), "{method} over {ring:?}");
    for (exponents, c) in product.iter() {
        assert!(ring.is_zero(&ring.sub(c, &plain[&exponents])), "{method} over {ring:?}");
    }
}

fn check<R: Ring>(ring: &R, bits: usize) -> Result<()> {
    let mut random = Random::new(bits as u64);
    let shapes: [&[usize]; 5] = [&[40], &[5, 9], &[3, 2, 3], &[2, 0, 2, 1], &[1, 1, 1, 1, 1]];
    for degrees in shapes.repeat(2) {
        let a = sample(ring, &mut random, degrees, bits)?;
        let b = sample(ring, &mut random, degrees, bits)?;
        assert_product(ring, [&a, &b, &a.mul(ring, &b)?], "the choice");
        assert_product(ring, [&a, &b, &a.mul_by_heap(ring, &b)?], "the heap");
        let layout = layout(&a, &b);
        let methods =
            [Method::Kronecker(layout.clone()), Method::Interpolation, Method::Array(layout)];
        for method in methods {
            match a.mul_by(ring, &b, &method)? {
                Some(product) => assert_product(ring, [&a, &b, &product], &format!("{method:?}")),
                None => assert!(matches!(method, Method::Array(_)) && bits >= 63),
            }
        }
    }
    Ok(())
}

#[test]
fn every_method_matches_the_double_loop() -> Result<()> {
    for bits in [1, 30, 63, 200] {
        check(&Integers, bits)?;
    }
    check(&IntegersMod::new(12)?, 8)?;
    check(&IntegersMod::new(998_244_353)?, 29)
}

#[test]
fn runs_lose_the_terms_that_vanish() -> Result<()> {
    let ring = IntegersMod::new(4)?;
    let run = |order: usize, coefficients: &[u64]| {
        Terms::collect(&ring, 1, (order..).map(|e| [e]).zip(coefficients.iter().copied()))
    };
    let (a, b) = (run(3, &[2, 1, 3, 2])?, run(1, &[2, 2, 1, 2])?);
    assert_product(&ring, [&a, &b, &a.mul_runs(&ring, &b)?], "runs");
    Ok(())
}

#[test]
fn the_integer_kernels_refuse_fractions() -> Result<()> {
    let half = BigRational::new(1.into(), 2.into());
    let a = Terms::collect(&Rationals, 3, [([1, 1, 1], half)])?;
    for method in [Method::Interpolation, Method::Array(layout(&a, &a))] {
        assert!(a.mul_by(&Rationals, &a, &method)?.is_none());
    }
    Ok(())
}

#[test]
fn the_choice_follows_the_support() -> Result<()> {
    let ring = IntegersMod::new(998_244_353)?;
    let square_of_power = |variables: usize, step: usize, n: u64, multiplication| {
        let term = |i| (Vec::from_iter((0..variables).map(|j| step * usize::from(i == j))), 1);
        let f = Terms::collect(&ring, variables, (0..=variables).map(term))?.pow(&ring, n)?;
        Ok::<_, krull_algebra_traits::Error>(ranking(&f.monomials, &f.monomials, multiplication))
    };
    let fast = Multiplication::Transform;
    assert!(matches!(square_of_power(2, 1, 40, fast)?[..], [Method::Kronecker(_)]));
    assert!(matches!(square_of_power(4, 1, 5, fast)?[..], [Method::Array(_), ..]));
    assert!(matches!(square_of_power(4, 1, 18, fast)?[..], [Method::Interpolation, ..]));
    assert!(square_of_power(4, 1000, 5, fast)?.is_empty());
    assert!(square_of_power(2, 1, 40, Multiplication::Schoolbook)?.is_empty());
    Ok(())
}
