//! Zero tests on true and perturbed identities, Weierstrass division, and random ideals.

use std::collections::BTreeMap;

use krull::prelude::*;
use krull::{Error, Factoring, Result, with_zero_tests};

use crate::support::*;

fn plane<R: Ring>(base: R) -> (PowerSeriesRing<R>, [PowerSeries<R>; 2]) {
    let ring = PowerSeriesRing::new(base, ["x", "y"]);
    (ring.clone(), ring.variables())
}

/// A random polynomial without constant term.
fn argument<R: Ring>(ring: &PowerSeriesRing<R>, random: &mut Random) -> Result<PowerSeries<R>> {
    let cofactor = ring.from_polynomial(&polynomial(ring.polynomials(), random, 2, 1))?;
    Ok(ring.variable(random.below(2))? * (1 + ring.variable(random.below(2))? * cofactor))
}

fn algebraic_identities<R: Ring>(
    a: &PowerSeries<R>,
    b: &PowerSeries<R>,
) -> Result<Vec<PowerSeries<R>>> {
    let ring = a.ring();
    let catalan = ring.fix(|c| Ok(1 + a * c * c))?;
    Ok(vec![
        (1 + a).sqrt()? * (1 + b).sqrt()? - (1 + a + b + a * b).sqrt()?,
        &catalan - (1 - (1 - 4 * a).sqrt()?).checked_div(&(2 * a))?,
        ring.fix(|t| Ok(a / (1 - t)))? - a * catalan,
        (a * a * (1 + b)).sqrt()?.pow(3) - (a.pow(6) * (1 + b).pow(3)).sqrt()?,
    ])
}

fn check<R: Factoring>(
    tribe: impl Tribe,
    identity: &PowerSeries<R>,
    random: &mut Random,
) -> Result<()> {
    let (ring, degree) = (identity.ring(), 100 + random.below(3000) as u64);
    assert!(tribe.decide_zero(identity)?, "{identity:#.0}");
    let late = ring.variable(0)?.pow(degree) * ring.variable(1)?.pow(random.below(50) as u64);
    assert!(!tribe.decide_zero(&(identity + late))?, "{identity:#.0}");
    Ok(())
}

#[test]
fn identities_are_proved_and_their_perturbations_refuted() -> Result<()> {
    let (ring, mut random) = (plane(Rationals).0, Random::new(1));
    for _ in 0..3 {
        let (a, b) = (&argument(&ring, &mut random)?, &argument(&ring, &mut random)?);
        let transcendental = [
            (a + b).exp()? - a.exp()? * b.exp()?,
            (a + b).sin()? - a.sin()? * b.cos()? - a.cos()? * b.sin()?,
            a.atan()? + b.atan()? - ((a + b) / (1 - a * b)).atan()?,
            ((1 + a) * b.cosh()?).log()? - (1 + a).log()? - b.cosh()?.log()?,
            (a.sin()?.checked_div(a)? - 1).exp()? * (1 - a.sin()?.checked_div(a)?).exp()? - 1,
            a.asinh()? - (a + (1 + a * a).sqrt()?).log()?,
            ring.fix(|t| Ok(a * t.exp()?))? - ring.fix(|t| Ok(a / (-t).exp()?))?,
        ];
        for identity in transcendental.iter().chain(&algebraic_identities(a, b)?) {
            check(DAlgebraicSeries, identity, &mut random)?;
        }
    }
    Ok(())
}

#[test]
fn algebraic_identities_hold_modulo_a_prime() -> Result<()> {
    let mut random = Random::new(2);
    for p in [5, 101] {
        let (ring, [x, _]) = plane(modulo(p));
        let (a, b) = (argument(&ring, &mut random)?, argument(&ring, &mut random)?);
        for identity in algebraic_identities(&a, &b)? {
            check(AlgebraicSeries, &identity, &mut random)?;
        }
        let root = (1 + x.pow(p)).pow_rational(q(1, p as i64))?;
        assert!(!AlgebraicSeries.decide_zero(&root.derivative("x")?)?);
        // Its derivatives vanish, which proves nothing here.
        assert!(!AlgebraicSeries.decide_zero(&((1 + x.pow(p * 100)).sqrt()? - 1))?);
    }
    Ok(())
}

#[test]
fn perturbations_within_functions_are_refuted() -> Result<()> {
    let (ring, [x, y]) = plane(Rationals);
    let late = &x + x.pow(700) * &y;
    assert!(!DAlgebraicSeries.decide_zero(&(late.exp()? - x.exp()?))?);
    assert!(!DAlgebraicSeries.decide_zero(&(late.sin()?.pow(2) + x.cos()?.pow(2) - 1))?);
    assert!(!DAlgebraicSeries.decide_zero(
        &(ring.fix(|c| Ok(1 + &late * c * c))? - ring.fix(|c| Ok(1 + &x * c * c))?)
    )?);
    Ok(())
}

#[test]
fn equations_put_their_solutions_in_a_tribe() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x"]);
    let [x] = ring.variables();
    let tan = ring.solve_ode("x", &[ring.zero()], |y| Ok(vec![1 + &y[0] * &y[0]]))?.swap_remove(0);
    assert!(DAlgebraicSeries.decide_zero(&(&tan - x.tan()?))?);
    assert!(DAlgebraicSeries.decide_zero(&(tan.revert("x")? - x.atan()?))?);
    let wave =
        ring.solve_ode("x", &[ring.zero(), ring.one()], |y| Ok(vec![y[1].clone(), -&y[0]]))?;
    assert!(
        DAlgebraicSeries
            .decide_zero(&(wave[0].substitute("x", &(2 * &x))? - 2 * &wave[0] * &wave[1]))?
    );
    assert!(
        !AlgebraicSeries.contains(&tan) && AlgebraicSeries.contains(&(&x + x.pow(5)).revert("x")?)
    );

    let damped = ring.fix(|y| Ok(&x - y.derivative("x")?.integral("x")?.integral("x")?))?;
    assert!(DAlgebraicSeries.decide_zero(&(damped + (-&x).exp()? - 1))?);
    let euler = || ring.fix(|y| Ok(&x + x.pow(2) * y.derivative("x")?));
    assert!(DAlgebraicSeries.decide_zero(&(euler()? - euler()?))?);
    let zero = tan - x.tan()?;
    assert!(matches!(zero.order(), Err(Error::Undecided(_))));
    assert_eq!(with_zero_tests::<Rationals, _>(|| zero.order())?, None);
    let late = &zero + x.pow(310);
    let order = || with_zero_tests::<Rationals, _>(|| late.order());
    assert!(matches!(krull::Budget::new().search_bound(300).run(order), Err(Error::Undecided(_))));
    assert_eq!(order()?, Some(310));
    let closure = opaque(&ring, 1, 1);
    assert!(matches!(
        DAlgebraicSeries.decide_zero(&(&closure - opaque(&ring, 1, 1))),
        Err(Error::Undecided(_))
    ));
    Ok(())
}

#[test]
fn monomial_transformations_stay_in_the_tribe() -> Result<()> {
    let ((ring, [x, y]), mut random) = (plane(Rationals), Random::new(4));
    let transform = |f: PowerSeries<Rationals>, images: [[(i64, i64); 2]; 2]| {
        f.transform_monomials(&ring, &images.map(|row| row.map(|(n, d)| q(n, d)).to_vec()))
    };
    let (root, ratio) =
        ([[(1, 2), (0, 1)], [(0, 1), (1, 1)]], [[(1, 1), (-1, 1)], [(0, 1), (1, 1)]]);
    let (cos, sinc) = (transform(x.cos()?, root)?, transform(x.sin()?.checked_div(&x)?, root)?);
    let exp = transform((&x * (&y + y.pow(2)).sin()?).exp()?, ratio)?;
    for identity in [
        cos.pow(2) + &x * sinc.pow(2) - 1,
        2 * cos.derivative("x")? + &sinc,
        cos.substitute("x", &(4 * &x + 4 * &y))? + 1 - 2 * cos.substitute("x", &(&x + &y))?.pow(2),
        exp - (&x * (&y + y.pow(2)).sin()?.checked_div(&y)?).exp()?,
    ] {
        check(DAlgebraicSeries, &identity, &mut random)?;
    }
    let even = transform((1 + &x).sqrt()? + (1 - &x).sqrt()?, root)?;
    check(AlgebraicSeries, &(even.pow(2) - 2 - 2 * (1 - &x).sqrt()?), &mut random)
}

#[test]
fn a_divisor_may_vanish_under_composition() -> Result<()> {
    let (ring, [x, y]) = plane(Rationals);
    let slope = (x.exp()? - y.exp()?).checked_div(&(&x - &y))?.substitute("y", &x)?;
    check(DAlgebraicSeries, &(slope - x.exp()?), &mut Random::new(5))?;
    let sinc = x.sin()?.checked_div(&x)?;
    let curvature = sinc.derivative("x")?.checked_div(&x)?.substitute("x", &ring.zero())?;
    assert!(DAlgebraicSeries.decide_zero(&(3 * curvature + 1))?);
    // Quotients within a function may exhaust the rule, which leaves the terms right.
    let nested = ((sinc - 1).exp()? - 1).checked_div(&x.pow(2))?.substitute("x", &ring.zero())?;
    assert_eq!(nested.truncate(3)?.to_string(), "-1/6");
    let limit = (1 - (&x * &y).cos()?).checked_div(&y.pow(2))?.substitute("y", &ring.zero())?;
    check(DAlgebraicSeries, &(2 * limit - x.pow(2)), &mut Random::new(6))
}

#[test]
fn integrals_may_have_parameters() -> Result<()> {
    let ((ring, [x, y]), mut random) = (plane(Rationals), Random::new(7));
    let growth = ring.fix(|t| Ok(y.cos()? + (&y * t).integral("x")?))?;
    check(DAlgebraicSeries, &(&growth - y.cos()? * (&x * &y).exp()?), &mut random)?;
    assert!(!DAlgebraicSeries.decide_zero(&(growth - (y.cos()? + y.pow(900)) * (&x * &y).exp()?))?);
    let identity = (&x + &y).sin()?.integral("x")? + (&x + &y).cos()? - y.cos()?;
    check(DAlgebraicSeries, &identity, &mut random)
}

#[test]
fn equations_follow_a_series_into_a_larger_ring() -> Result<()> {
    let (ring, constants) =
        (PowerSeriesRing::new(Rationals, ["x"]), krull::Constants::new(Rationals)?);
    let [x] = ring.variables();
    let tree = ring.fix(|t| Ok(&x * t.exp()?))?.extend_to(&constants);
    let gauss = (-x.pow(2)).exp()?.integral("x")?.extend_to(&constants);
    let x = x.extend_to(&constants);
    let (one, late) = (x.ring().one(), x.pow(500));
    for identity in [
        (1 + &tree).exp()? * &x - one.exp()? * tree,
        (1 + &x).sin()? - x.sin()? * one.cos()? - x.cos()? * one.sin()?,
        x.erf()? * one.atan()?.sqrt()? - gauss,
    ] {
        assert!(
            DAlgebraicSeries.decide_zero(&identity)?
                && !DAlgebraicSeries.decide_zero(&(identity + &late))?
        );
    }
    // The constants do not know this relation, so neither answer is proved.
    let unknown = (one.sin()?.pow(2) + one.cos()?.pow(2) - 1) * x;
    assert!(matches!(DAlgebraicSeries.decide_zero(&unknown), Err(Error::Undecided(_))));
    Ok(())
}

#[test]
fn a_root_keeps_its_branch_under_substitution() -> Result<()> {
    let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    let root = (x.pow(2) + x.pow(3)).sqrt()?;
    assert_eq!(root.substitute("x", &-&x)?.truncate(2)?.to_string(), "-x + 1/2*x^2");
    assert!(
        !AlgebraicSeries
            .decide_zero(&(root.substitute("x", &-&x)? - (x.pow(2) - x.pow(3)).sqrt()?))?
    );
    Ok(())
}

#[test]
fn weierstrass_division_of_series() -> Result<()> {
    let (ring, [x, y]) = plane(Rationals);
    let whole = |p: &Upops<Rationals>| ring.convert(&p.to_series()?);
    for degree in 0..4 {
        let f = y.pow(degree) * opaque(&ring, 1, 2) + &x * opaque(&ring, 2, 1);
        let (g, (p, unit)) = (opaque(&ring, 3, 1), f.weierstrass_preparation("y")?);
        assert!(p.degree() == Some(degree as usize) && (whole(&p)? * unit).equals_up_to(&f, 5)?);
        let (quotient, remainder) = g.weierstrass_division(&f, "y")?;
        assert!(
            remainder.degree() < p.degree()
                && (quotient * f + whole(&remainder)?).equals_up_to(&g, 5)?
        );
    }
    let (p, _) = (y.exp()? - 1 - &x).weierstrass_preparation("y")?;
    assert!(DAlgebraicSeries.decide_zero(&(whole(&p)? - &y + (1 + &x).log()?))?);
    let (p, _) = ((&y * &y - x.sin()?) * y.exp()?).weierstrass_preparation("y")?;
    assert!(DAlgebraicSeries.decide_zero(&(whole(&p)? - &y * &y + x.sin()?))?);
    let (_, remainder) = (1 + &y).sqrt()?.weierstrass_division(&(&y * &y - &x), "y")?;
    let [even, odd] = [0, 1].map(|i| remainder.coefficient(i));
    assert!(AlgebraicSeries.decide_zero(&(2 * even * odd - 1))?);
    assert_undefined((x.sin()? * y).weierstrass_preparation("y"), "not regular");
    Ok(())
}

/// The Hilbert function by Gaussian elimination on all multiples of the generators.
fn by_linear_algebra(generators: &[PowerSeries<IntegersMod>], last: usize) -> Result<Vec<BigInt>> {
    let (ring, mut rows) = (generators[0].ring(), BTreeMap::<_, Polynomial<IntegersMod>>::new());
    let monomials: Vec<_> =
        ring.sum_of_all_monomials().truncate(last)?.terms().map(|(e, _)| e).collect();
    for (g, monomial) in generators.iter().flat_map(|g| monomials.iter().map(move |m| (g, m))) {
        let mut row =
            (g.truncate(last)? * ring.polynomials().from_terms([(monomial, 1)])?).truncate(last);
        while let Some((first, c)) = { row.terms().next().map(|(e, c)| (e, *c)) } {
            let monic = &row * ring.polynomials().lift(ring.base().inverse(&c)?);
            row = &monic - &*rows.entry(first).or_insert_with(|| monic.clone());
        }
    }
    let is_free = |m: &&Vec<usize>, d| m.iter().sum::<usize>() == d && !rows.contains_key(*m);
    Ok((0..=last).map(|d| monomials.iter().filter(|m| is_free(m, d)).count().into()).collect())
}

#[test]
fn three_ways_to_the_hilbert_function_agree() -> Result<()> {
    let mut random = Random::new(3);
    for round in 0..24 {
        let ring = PowerSeriesRing::new(modulo(32_003), NAMES[..2 + round % 2].to_vec());
        let mut generator = || {
            let p = polynomial(ring.polynomials(), &mut random, 6, 4);
            let g = ring.from_polynomial(&(&p - p.truncate(1)))?;
            Ok(if round % 4 == 3 { g * (1 + ring.variable(0)?).sqrt()? } else { g })
        };
        let generators = (0..1 + round % 3).map(|_| generator()).collect::<Result<Vec<_>>>()?;
        let (ideal, wanted) =
            (Ideal::new(&ring, generators.clone())?, by_linear_algebra(&generators, 7)?);
        let basis = ideal.standard_basis()?;
        let monomial =
            |m: &Vec<usize>| ring.from_polynomial(&ring.polynomials().from_terms([(m, 1)])?);
        let leading = Ideal::new(
            &ring,
            basis.leading_monomials().iter().map(monomial).collect::<Result<Vec<_>>>()?,
        )?;
        for series in [leading.hilbert_series()?, ideal.weierstrass_basis(7)?.hilbert_series()] {
            assert_eq!((0..=7).map(|d| series.value(d)).collect::<Vec<_>>(), wanted);
            assert_eq!(series, ideal.hilbert_series()?);
            let late = series.regularity();
            assert_eq!(
                series.polynomial().evaluate(&[q(late as i64, 1)])?,
                series.value(late).into()
            );
        }
        let member = ring.dot(generators.iter().zip(&[
            ring.variable(1)?,
            ring.geometric_series(),
            ring.one(),
        ]));
        assert!(basis.divide(&member)?.1.is_zero_up_to(9)?);
        let cofactors = ideal.cofactors(&member)?.unwrap();
        assert!(ring.dot(cofactors.iter().zip(&generators)).equals_up_to(&member, 9)?);
    }
    Ok(())
}

#[test]
fn factors_that_differ_by_a_unit_are_recognized() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x", "y", "z"]);
    let [x, y, z] = ring.variables();
    let (s, t) = (x.exp()? - 1 - &y, (1 + &y).log()? - &x);
    let model =
        |generators: [PowerSeries<Rationals>; 2]| Ideal::new(&ring, generators)?.hilbert_series();
    assert_eq!(model([&s * &z, &t * &x])?, model([&y * &z, &y * &x])?);
    assert_eq!(
        model([s.pow(2) * z.sin()?, &t * x.pow(3)])?,
        model([y.pow(2) * &z, &y * x.pow(3)])?
    );
    let root = (1 + &z).sqrt()?;
    let cofactors = [x.pow(2) + y.pow(3) * &root, &x * &y + z.pow(3) * &root];
    assert_eq!(model(cofactors.clone().map(|g| g * &s))?, model(cofactors.map(|g| g * &x))?);
    assert!(Ideal::new(&ring, [&s * &x, t * &z])?.contains(&(s * z.pow(2)))?);
    Ok(())
}

#[test]
fn milnor_numbers_and_weighted_orders() -> Result<()> {
    let (ring, [x, y]) = plane(Rationals);
    let milnor = |f: PowerSeries<Rationals>| Ideal::jacobian(&f)?.colength();
    // Brieskorn's (a - 1)*(b - 1), in coordinates that are series.
    assert_eq!(milnor((x.sin()? + &y).pow(4) + (y.exp()? - 1 - &x).pow(5))?, Some(12.into()));
    assert_eq!(milnor((x.sin()? - &x).pow(2) * y.sin()?)?, None);
    assert!(Ideal::new(&ring, [x.pow(2) * y.pow(2)])?.contains(&(1 - (&x * &y).cos()?))?);

    let ideal = Ideal::new(&ring, [&x * &x + y.pow(3), &x * &y])?;
    let mut leading = ideal.weighted_standard_basis(&[2, 1])?.leading_monomials().to_vec();
    leading.sort();
    assert_eq!(leading, [[0, 3], [1, 1], [3, 0]]);
    let remainder = ideal.weighted_standard_basis(&[2, 1])?.divide(&y.pow(3))?.1;
    assert_eq!(remainder.truncate(6)?.to_string(), "-x^2");
    assert_undefined(ideal.weighted_standard_basis(&[0, 1]), "archimedean");

    // This form vanishes at every point over Z/2.
    let (ring, [x, y]) = plane(modulo(2));
    assert_undefined(Ideal::new(&ring, [&x * &y * (&x + &y)])?.weierstrass_basis(0), "too small");
    Ok(())
}
