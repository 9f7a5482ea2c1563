//! Each method, with the choice forced, against the double loop.

use std::collections::BTreeMap;
use std::ops::Range;

use krull_algebra_traits::internal::{Random, Side};
use krull_algebra_traits::{Result, Ring};
use krull_ground::{IntegersMod, Rationals};
use krull_polynomials::internal::{Kronecker, Terms};

use super::choice::{Step, StepMethod};
use super::sum::Product;
use super::support::largest_exponents;
use super::{Exponential, Graded, Parts, Quotient, Sign};

/// 1 plus up to `terms` terms of degree below `end`.
fn sample<R: Ring>(
    graded: Graded<'_, R>,
    random: &mut Random,
    terms: usize,
    end: usize,
) -> Result<Parts<R::Element>> {
    let (ring, variables) = (graded.ring, graded.variables);
    let mut list = vec![(vec![0; variables], ring.one())];
    for _ in 0..terms {
        let mut exponents = vec![0; variables];
        for _ in 0..=random.below(end - 1) {
            exponents[random.below(variables)] += 1;
        }
        let numerator = ring.big_integer(&random.integer(4));
        list.push((exponents, ring.div_integer(&numerator, &(1 + random.below(3)).into())?));
    }
    Ok(graded.from_terms(&Terms::collect(ring, variables, list)?))
}

fn assert_product<R: Ring>(
    graded: Graded<'_, R>,
    [a, b, product]: [&Parts<R::Element>; 3],
    degrees: Range<usize>,
    method: &str,
) -> Result<()> {
    let (ring, mut excess) = (graded.ring, BTreeMap::new());
    for (exponents, c) in graded.to_terms(product.all())?.iter() {
        excess.insert(exponents, c.clone());
    }
    let (a, b) = (graded.to_terms(a.all())?, graded.to_terms(b.all())?);
    for (e, x) in a.iter() {
        for (f, y) in b.iter() {
            let exponents: Vec<_> = e.iter().zip(&f).map(|(e, f)| e + f).collect();
            if degrees.contains(&exponents.iter().sum()) {
                let sum = excess.entry(exponents).or_insert_with(|| ring.zero());
                *sum = ring.sub(sum, &ring.mul(x, y));
            }
        }
    }
    assert!(excess.values().all(|c| ring.is_zero(c)), "{method} on {degrees:?} in {graded:?}");
    Ok(())
}

/// Numbers of variables, each with a degree. They cover runs, simplices and sparse parts.
const SHAPES: [(usize, usize); 4] = [(1, 40), (2, 10), (3, 6), (6, 4)];

fn check_products<R: Ring>(ring: &R) -> Result<()> {
    let mut random = Random::new(1);
    for (variables, end) in SHAPES {
        let graded = Graded::new(ring, variables);
        for terms in [[3, 5], [4, 60], [60, 60]] {
            let a = sample(graded, &mut random, terms[0], end)?;
            let b = sample(graded, &mut random, terms[1], end)?;
            let start = random.below(end);
            for degrees in [0..2 * end, start..start + 1 + random.below(end)] {
                let product = Product { sign: Sign::Plus, left: a.all(), right: b.all() };
                let piecewise = graded.add_up(Vec::new(), &[product], degrees.clone())?;
                assert_product(graded, [&a, &b, &piecewise], degrees.clone(), "piecewise")?;

                let [left, right] =
                    [&a, &b].map(|f| largest_exponents(variables, &f.all().outline()));
                let layout = Kronecker::for_product(&left, &right, 2 * end).unwrap();
                let packed =
                    graded.packed_product(a.all(), b.all(), degrees.clone(), &layout, [None; 2])?;
                assert_product(graded, [&a, &b, &packed], degrees, "packed")?;
            }
        }
    }
    Ok(())
}

#[test]
fn every_product_matches_the_double_loop() -> Result<()> {
    check_products(&IntegersMod::new(998_244_353)?)?;
    check_products(&Rationals)
}

fn check_steps<R: Ring>(ring: &R) -> Result<()> {
    let mut random = Random::new(2);
    for (variables, end) in SHAPES {
        let graded = Graded::new(ring, variables);
        let f = sample(graded, &mut random, 20, end)?;
        let g = sample(graded, &mut random, 20, end)?;
        let (one, rate) = (graded.constant(ring.one()), graded.copy(g.all().from(1)));
        for method in [StepMethod::Parts, StepMethod::Scalar, StepMethod::Newton] {
            if matches!(method, StepMethod::Scalar) && !graded.is_flat() {
                continue;
            }
            // Every solution here has the constant term 1.
            let solve = |next: &mut dyn FnMut(&Parts<_>, usize, Step) -> Result<Parts<_>>| {
                let (mut own, mut known) = (one.clone(), 1);
                while known < end {
                    let reach = if matches!(method, StepMethod::Parts) { 1 } else { known };
                    let step = Step { method, end: end.min(known + reach) };
                    let parts = next(&own, known, step)?;
                    graded.append(&mut own, parts);
                    known = step.end;
                }
                Result::<_>::Ok(own)
            };
            let name = format!("{method:?}");

            for dividend in [None, Some(&f)] {
                let mut state = Quotient::new(graded, g.all(), Side::Right)?;
                let given = dividend.map(|f| (f.all(), 0));
                let quotient = solve(&mut |own, start, step| {
                    state.take_step(graded, given, g.all(), own, start, step)
                })?;
                assert_product(graded, [&quotient, &g, dividend.unwrap_or(&one)], 0..end, &name)?;
            }

            let mut state = Exponential::default();
            let solution = solve(&mut |own, start, step| {
                state.take_step(graded, rate.all(), own, start, step)
            })?;
            let slope = graded.euler(solution.all());
            assert_product(graded, [&rate, &solution, &slope], 0..end, &name)?;
        }
    }
    Ok(())
}

#[test]
fn every_step_solves_its_equation() -> Result<()> {
    check_steps(&IntegersMod::new(998_244_353)?)?;
    check_steps(&Rationals)
}
