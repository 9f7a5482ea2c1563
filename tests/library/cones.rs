//! Substitution, inverses, recursions and sums on cones, and repeated roots.

use krull::prelude::*;
use krull::{Budget, Error, Result, TermOrder, with_zero_tests};

use crate::support::*;

type Series = PuiseuxSeries<IntegersMod>;
type Side<'a> = &'a dyn Fn(&Series) -> Result<Series>;

fn ring() -> PuiseuxSeriesRing<IntegersMod> {
    PuiseuxSeriesRing::new(modulo(10_007), ["x", "y"])
}

fn exponents<const N: usize>(whole: [i64; N]) -> Vec<BigRational> {
    whole.map(|e| q(e, 1)).to_vec()
}

#[track_caller]
fn assert_equal<R: Ring>(a: &PuiseuxSeries<R>, b: &PuiseuxSeries<R>, size: usize) -> Result<()> {
    assert_eq!((a - b).window(size)?.to_string(), "0");
    Ok(())
}

/// The image of a finite sum with whole exponents, a term at a time.
fn naive_image(f: &Series, values: &[Series]) -> Result<Series> {
    let mut sum = ring().zero();
    for (exponents, c) in f.finite_terms()?.unwrap() {
        sum += values[0].pow_rational(&exponents[0])?
            * values[1].pow_rational(&exponents[1])?
            * ring().lift(c);
    }
    Ok(sum)
}

#[test]
fn substitution_goes_term_by_term_without_a_formula() -> Result<()> {
    let ([x, y], inner) = (ring().variables(), PowerSeriesRing::new(modulo(10_007), ["u", "v"]));
    let values = [5 * &x + &x * &y, 7 * &y / (1 - &x)];
    for (seed, rays) in
        [[[2, -1], [0, 1]], [[3, -1], [-1, 2]], [[1, 0], [-1, 3]]].iter().enumerate()
    {
        let f = ring().from_cone(
            &opaque(&inner, seed as u64, 1),
            &rays.map(exponents),
            &exponents([-1, 0]),
        )?;
        // The sum is on rays that are finer than its exponents, and the copy has no formula.
        let sum = &f + (&x * &y).exp()? + x.pow(2) / (1 - &y);
        for f in [f, sum.map_coefficients(&modulo(10_007), |c| Ok(*c)), sum] {
            let expected = naive_image(&f.truncate(2)?, &values)?;
            assert!(f.compose(&ring(), &values)?.equals_up_to(&expected, 2)?);
        }
    }
    Ok(())
}

#[test]
fn substitution_takes_roots_zeros_and_poles() -> Result<()> {
    let ring = PuiseuxSeriesRing::new(Rationals, ["x", "y"]);
    let [x, y] = ring.variables();
    let f = (x.sqrt()? + y.pow_rational((1, 3))?).exp()?;
    assert_equal(&f.substitute("y", &(-8 * x.pow(3)))?, &(x.sqrt()? - 2 * &x).exp()?, 3)?;
    assert_equal(&f.substitute("y", &ring.zero())?, &x.sqrt()?.exp()?, 3)?;
    assert_eq!(((x.exp()? - 1) / &x).substitute("x", &ring.zero())?.window(3)?.to_string(), "1");

    let g = (&x + &y).inverse()?;
    assert_equal(&g.substitute("x", &x.pow(-1))?, &(&x / (1 + &x * &y)), 6)?;
    assert_undefined(x.pow(-1).substitute("x", &ring.zero()), "zero");
    assert_undefined((&x / &y).exp()?.substitute("y", &x.pow(2)), "bounded");
    let bare = g.map_coefficients(&Rationals, |c| Ok(c.clone()));
    assert!(matches!(bare.substitute("x", &y), Err(Error::Undefined(_))));
    Ok(())
}

#[test]
fn dependent_rays_add_the_terms_that_meet() -> Result<()> {
    let ring = PuiseuxSeriesRing::new(modulo(10_007), NAMES[..3].to_vec());
    let inner = PowerSeriesRing::new(modulo(10_007), NAMES[..5].to_vec());
    let rays = [[9, -8, 0], [0, 8, -7], [-5, 0, 6], [9, 0, -7], [1, 0, 0]].map(exponents);
    let sum = ring.from_terms(rays.iter().map(|ray| (ray.clone(), 1)))?;
    let g = inner.sum(inner.all_variables()).exp()?;
    for g in [g.map_coefficients(&modulo(10_007), |c| Ok(*c)), g] {
        let f = ring.from_cone(&g, &rays, &exponents([0, 0, 0]))?;
        assert_eq!(f.coefficient(&rays[3])?, 2);
        assert_eq!(f.truncate(5)?.to_string(), sum.exp()?.truncate(5)?.to_string());
    }
    Ok(())
}

#[test]
fn a_zero_test_clears_a_face_of_the_cone() -> Result<()> {
    for order in [TermOrder::Grevlex, TermOrder::AntiLex] {
        let [x, y] = PuiseuxSeriesRing::new(Rationals, ["x", "y"])
            .with_term_order(order.clone())?
            .variables();
        let flat = if order == TermOrder::Grevlex { &x / &y } else { x.clone() };
        let zero = flat.exp()? * (-&flat).exp()? - 1;
        let rest = y.pow(2) * flat.sin()? + y.pow(3);
        let f = &zero * (1 + &y) + &rest;
        let inverse = Budget::new()
            .search_bound(12)
            .run(|| with_zero_tests::<Rationals, _>(|| f.inverse()))?;
        assert_equal(&inverse, &rest.inverse()?, 4)?;
    }
    Ok(())
}

#[test]
fn one_fine_ray_does_not_hide_the_least_term() -> Result<()> {
    let [x] = PuiseuxSeriesRing::new(Rationals, ["x"]).variables();
    for n in [1009, 1_000_000_007] {
        let f = (x.exp()? - 1 + x.pow_rational((2 * n + 1, n))?).inverse()?;
        assert_eq!(f.truncate(1)?.to_string(), format!("x^(-1) - 1/2 - x^(1/{n}) + 1/12*x"));
    }
    Ok(())
}

#[test]
fn every_unit_modulo_n_has_its_inverse() -> Result<()> {
    let mut random = Random::new(5);
    for (n, primes) in [
        (4, &[2][..]),
        (12, &[2, 3]),
        (360, &[2, 3, 5]),
        (1 << 10, &[2]),
        (1031 * 1031 * 1033, &[1031, 1033]),
    ] {
        let ring = PuiseuxSeriesRing::new(modulo(n), ["x", "y"]);
        let [x, _] = ring.variables();
        for round in 0..12 {
            let mut coefficient = || {
                primes
                    .iter()
                    .fold(random.word() % n, |c, p| if random.below(3) > 0 { c * p % n } else { c })
            };
            let terms: Vec<_> =
                (0..4).map(|i| (exponents([i, i / 2 * (round % 2)]), coefficient())).collect();
            let is_unit = primes.iter().all(|p| terms.iter().any(|(_, c)| c % p != 0));
            let f = ring.from_terms(terms)?;
            if !is_unit {
                assert!(
                    matches!((&f / (1 - &x)).inverse(), Err(Error::Undefined(_))),
                    "{f} modulo {n}"
                );
                continue;
            }
            let bare = (&f / (1 - &x)).map_coefficients(&modulo(n), |c| Ok(*c));
            for f in
                [&f / (1 - &x), bare, f].iter().take(if n > 360 && round % 2 == 1 { 1 } else { 3 })
            {
                assert_eq!((f.inverse()? * f).window(3)?.to_string(), "1", "{f} modulo {n}");
            }
        }
    }
    Ok(())
}

#[test]
fn fixed_points_satisfy_their_equations() -> Result<()> {
    let [x, y] = ring().variables();
    let sides: [Side<'_>; 8] = [
        &|s| Ok(1 / &x + 1 / &y + s.inverse()?),
        &|s| Ok(1 / &x + x.pow(3) * s.pow(3)),
        &|s| Ok(x.sqrt()? * s.exp()?),
        &|s| Ok(1 / &x + s.sqrt()?),
        &|s| Ok(&x + x.pow(3).checked_div(s)?),
        &|s| Ok(1 / &x + 1 / &y + x.pow(2) * s * s),
        &|s| Ok(&x / &y + y.pow_rational((1, 3))? * s * s),
        &|s| Ok(x.sqrt()? + (s * s).integral("x")? + s.substitute("x", &x.pow(2))?),
    ];
    for side in sides {
        let s = ring().fix(side)?;
        assert_equal(&side(&s)?, &s, 4)?;
    }
    let ternary = ring().fix(sides[1])?;
    assert_eq!(ternary.truncate(4)?.to_string(), "x^(-1) + 1 + 3*x + 12*x^2 + 55*x^3 + 273*x^4");

    let pair =
        ring().fix_system(2, |s| Ok(vec![1 / &x + &s[1], x.sqrt()? * x.pow(2) * &s[0] * &s[0]]))?;
    assert_equal(&(x.sqrt()? * x.pow(2) * pair[0].pow(2) + 1 / &x), &pair[0], 5)?;
    assert!(matches!(ring().fix(|s| Ok(1 / &x + s * s)), Err(Error::Undecided(_))));
    assert_undefined(ring().fix_system(2, |s| Ok(vec![s[0].clone()])), "equations");
    Ok(())
}

#[test]
fn a_sum_and_a_product_give_jacobi_s_identity() -> Result<()> {
    let ([x, y], rays) = (ring().variables(), [[1, 1], [1, -1]].map(exponents));
    let (q, z) = (x.clone(), y.clone());
    let sum = ring().infinite_sum(&rays, move |k| {
        Ok(q.pow((k + 1) * (k + 1)) * (z.pow(k + 1) + 1 / z.pow(k + 1)))
    })?;
    let product = ring().infinite_product(&rays, move |k| {
        let odd = x.pow(2 * k + 1);
        Ok((1 - &odd * &x) * (1 + &odd * &y) * (1 + odd / &y))
    })?;
    assert_equal(&(1 + sum), &product, 12)?;

    let outside = ring().infinite_sum(&rays, |_| ring().variable("y"))?;
    assert_undefined(outside.window(2), "outside the cone");
    Ok(())
}

#[test]
fn repeated_roots_are_read_from_expressions() -> Result<()> {
    let series = PuiseuxSeriesRing::new(Rationals, ["x"]);
    let ([x], [z]) = (series.variables(), PolynomialRing::new(series, ["z"]).variables());
    let (sin, tan) = (x.sin()?, x.tan()?);
    let rows = [
        vec![(&x / (1 - &x), 3), (x.sqrt()?, 2)],
        vec![(sin.clone(), 3), (1 - x.cos()?, 2), (1 / &sin, 2)],
        vec![(tan.clone(), 1), (&sin / x.cos()?, 1), (&tan + x.pow(9), 1)],
    ];
    for row in rows {
        let wanted: Vec<_> =
            row.iter().flat_map(|(root, times)| vec![root.clone(); *times]).collect();
        let f = wanted.iter().fold(z.ring().one(), |f, root| f * (&z - root));
        let listed = |roots: Vec<PuiseuxSeries<Rationals>>| {
            let mut texts: Vec<_> =
                roots.iter().map(|root| root.truncate(9).unwrap().to_string()).collect();
            texts.sort();
            texts
        };
        assert_eq!(listed(f.puiseux_roots()?), listed(wanted));
    }

    // Branches are counted, which here takes a zero test.
    let f = (&z - &tan) * (&z - &sin / x.cos()?);
    let branches =
        Budget::new().search_bound(12).run(|| with_zero_tests::<Rationals, _>(|| f.branches()))?;
    assert_eq!(branches.iter().map(|branch| branch.multiplicity).collect::<Vec<_>>(), [2]);
    Ok(())
}
