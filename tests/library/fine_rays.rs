//! Puiseux series whose common cone is much finer than the terms that are read.

use krull::Result;
use krull::prelude::*;

use crate::support::*;

type Series = PuiseuxSeries<IntegersMod>;
type Terms = Vec<(Vec<BigRational>, u64)>;

fn ring() -> PuiseuxSeriesRing<IntegersMod> {
    PuiseuxSeriesRing::new(modulo(10_007), NAMES[..3].to_vec())
}

fn finite(random: &mut Random, terms: usize, denominators: usize) -> Result<Series> {
    let mut exponent = || q(random.below(6) as i64 - 2, 1 + random.below(denominators) as i64);
    ring().from_terms((1..=terms as u64).map(|c| (vec![exponent(), exponent(), exponent()], c)))
}

fn dense(seed: u64) -> Result<Series> {
    ring().from_series(&opaque(&PowerSeriesRing::new(modulo(10_007), NAMES[..3].to_vec()), seed, 1))
}

fn terms(f: &Series) -> Result<Terms> {
    let mut terms = f.finite_terms()?.unwrap();
    terms.sort();
    Ok(terms)
}

#[test]
fn a_window_of_a_product_is_that_of_a_long_truncation() -> Result<()> {
    let mut random = Random::new(1);
    for seed in 0..8 {
        let (f, p) = (dense(seed)?, finite(&mut random, 5, 7)?);
        // No term of `p` has a degree below -6.
        let mut products = Vec::new();
        for (a, c) in terms(&f.truncate(8)?)? {
            for (b, d) in terms(&p)? {
                let exponents: Vec<_> = a.iter().zip(&b).map(|(a, b)| a + b).collect();
                if exponents.iter().map(|e| e.clone().max(-e)).sum::<BigRational>() <= q(2, 1) {
                    products.push((exponents, c * d % 10_007));
                }
            }
        }
        let (product, expected) = (f * p, terms(&ring().from_terms(products)?)?);
        assert_eq!(terms(&product.window(2)?)?, expected);
        for (exponents, c) in expected.iter().take(3) {
            assert_eq!(product.coefficient(exponents)?, *c);
        }
    }
    Ok(())
}

#[test]
fn the_formula_agrees_with_the_encoding() -> Result<()> {
    let ring = PuiseuxSeriesRing::new(modulo(10_007), NAMES[..3].to_vec());
    let [x, y, w] = ring.variables();
    let small = x.pow_rational((1, 4))? * 3 + y.pow_rational((1, 3))? + w.pow_rational((5, 7))?;
    let (f, unit) = (dense(1)?, 1 + &small);
    let all = [
        &f / &unit,
        (&f * &unit).pow(-2) / &y,
        (&f * &small).exp()?,
        (&f + &small).sqrt()?,
        (&f * &unit).derivative("x")? - &f * &small,
        (&f * &unit).integral("y")?,
    ];
    for f in all {
        let (corner, cone, g) = f.encoding();
        let bare = ring.from_cone(g, cone.rays(), corner)?;
        // In this order the encoding has no parts yet.
        let window = terms(&f.window(4)?)?;
        assert_eq!(window, terms(&bare.window(4)?)?);
    }
    Ok(())
}

#[test]
fn quotients_on_fine_rays_multiply_back() -> Result<()> {
    let mut random = Random::new(2);
    for seed in 0..4 {
        let (f, g) = (dense(seed)?, finite(&mut random, 3, 5)?);
        assert_eq!(terms(&(&f / &g * &g).window(2)?)?, terms(&f.window(2)?)?);
    }
    // The first two terms tie in degree, so the least is far from the corner.
    let monomial = |exponents: [(i64, i64); 3]| ring().one().mul_monomial(&exponents);
    let f = dense(9)? * monomial([(2, 7), (5, 7), (0, 1)])?
        + monomial([(0, 1), (2, 5), (3, 5)])?
        + monomial([(4, 3), (-1, 3), (0, 1)])?;
    assert_eq!(f.leading_term()?.unwrap().0, [q(0, 1), q(2, 5), q(3, 5)]);
    assert_eq!((f.inverse()? * &f).window(1)?.to_string(), "1");
    Ok(())
}

#[test]
fn a_derivative_does_not_divide_by_the_denominators_of_rays() -> Result<()> {
    fn slope<R: Ring>(base: R) -> Result<LaurentSeries<R>> {
        let [x, y] = LaurentSeriesRing::new(base, ["x", "y"]).variables();
        (x.pow(4) * &y / (&x * &y + y.pow(3)) + 1 / &y + &y).derivative("x")?.window(6)
    }
    for p in [2, 3, 5, 7] {
        let field = modulo(p);
        let own = field.clone();
        let reduced = slope(Rationals)?.map_coefficients(&field, move |c| own.rational(c));
        assert_eq!(slope(field)?.to_string(), reduced.window(6)?.to_string());
    }
    Ok(())
}

#[test]
fn a_coefficient_outside_the_cone_checks_the_series_that_far() -> Result<()> {
    let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    let ring = LaurentSeriesRing::new(Rationals, ["x", "y"]);
    let pole = ring.from_series(&(x.pow(10) * x.exp()?).checked_div(&y)?)?;
    assert_undefined(pole.coefficient(&[10, -1]), "no power series");
    assert_eq!(ring.from_series(&(x + y).exp()?)?.coefficient(&[1_000_000, -1])?, q(0, 1));
    Ok(())
}
