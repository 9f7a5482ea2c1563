//! Laurent and Puiseux series on seeded cones, and the branches of seeded curves.

use krull::prelude::*;
use krull::{AlgebraicClosure, Cone, Error, Factoring, Result, TermOrder};

use crate::support::*;

type Series = PuiseuxSeries<IntegersMod>;

fn exponents<const N: usize>(whole: [i64; N]) -> Vec<BigRational> {
    whole.map(|e| q(e, 1)).to_vec()
}

/// A vector of positive degree whose entries have either sign.
fn ray(random: &mut Random, variables: usize, denominator: i64) -> Vec<BigRational> {
    let mut ray: Vec<_> = (0..variables).map(|_| random.below(4) as i64 - 1).collect();
    ray[random.below(variables)] += (1 - ray.iter().sum::<i64>()).max(0);
    ray.into_iter().map(|e| q(e, denominator)).collect()
}

/// A series with no expression on a random cone. Its corner has a term.
fn series(ring: &PuiseuxSeriesRing<IntegersMod>, random: &mut Random) -> Result<Series> {
    let (variables, denominator) = (ring.names().len(), 1 + random.below(2) as i64);
    let rays = [(); 2].map(|()| ray(random, variables, denominator));
    let corner: Vec<_> = (0..variables).map(|_| q(random.below(3) as i64 - 1, 1)).collect();
    let g = opaque(&PowerSeriesRing::new(ring.base().clone(), ["u", "v"]), random.word(), 2);
    ring.from_cone(&g, &rays, &corner)
}

#[track_caller]
fn assert_equal<R: Ring>(a: &PuiseuxSeries<R>, b: &PuiseuxSeries<R>, size: usize) -> Result<()> {
    assert_eq!((a - b).window(size)?.to_string(), "0");
    Ok(())
}

#[test]
fn field_laws_hold_across_random_cones() -> Result<()> {
    let mut random = Random::new(1);
    for round in 0..18 {
        let ring = PuiseuxSeriesRing::new(modulo(10_007), NAMES[..1 + round % 2].to_vec());
        let [a, b, c] = [(); 3].map(|()| series(&ring, &mut random).unwrap());
        assert_equal(&(&a * &b), &(&b * &a), 3)?;
        assert_equal(&((&a * &b) * &c), &(&a * (&b * &c)), 3)?;
        assert_equal(&(&a * (&b + &c)), &(&a * &b + &a * &c), 3)?;
        assert_equal(&(&a + &b - &b), &a, 3)?;
        assert_equal(&(&a * a.inverse()?), &ring.one(), 3)?;
        assert_equal(&(&a * &b).checked_div(&b)?, &a, 3)?;
        let leibniz = a.derivative(0)? * &b + &a * b.derivative(0)?;
        assert_equal(&(&a * &b).derivative(0)?, &leibniz, 3)?;
    }
    Ok(())
}

#[test]
fn a_common_cone_has_few_rays_and_holds_all() -> Result<()> {
    let mut random = Random::new(2);
    for round in 0..100 {
        let variables = 1 + round % 4;
        let vectors: Vec<_> = (0..5).map(|i| ray(&mut random, variables, 1 + i % 3)).collect();
        let cone = Cone::containing(&TermOrder::Grevlex, &vectors)?;
        assert!(cone.rays().len() <= variables);
        for vector in &vectors {
            let coordinates = cone.coordinates(vector).unwrap();
            assert!(coordinates.iter().all(|c| c.is_integer() && *c >= q(0, 1)));
            let entry = |j| cone.rays().iter().zip(&coordinates).map(|(ray, c)| &ray[j] * c).sum();
            assert_eq!(*vector, (0..variables).map(entry).collect::<Vec<BigRational>>());
        }
    }
    Ok(())
}

#[test]
fn long_computations_pile_up_no_rays() -> Result<()> {
    let [x, y] = PuiseuxSeriesRing::new(modulo(10_007), ["x", "y"]).variables();
    let (a, b) = ((&x + &y).inverse()?, (1 + x.sqrt()?).inverse()?);
    let f = (0..60).fold(a.clone(), |f, _| f * &b + &a);
    assert!(f.encoding().1.rays().len() <= 2 && *f.ramification() == 2.into());
    assert_equal(&(&f * (1 - &b)), &(&a * (1 - x.ring().pow(&b, 61)?)), 3)
}

#[test]
fn the_order_decides_the_expansion() -> Result<()> {
    let leading = |order| {
        let [x, y] =
            LaurentSeriesRing::new(Rationals, ["x", "y"]).with_term_order(order)?.variables();
        let f = &x * &x * &x + &y;
        assert_eq!((f.inverse()? * &f).window(8)?.to_string(), "1");
        Ok::<_, Error>(f.inverse()?.leading_term()?.unwrap().0)
    };
    assert_eq!(leading(TermOrder::Grevlex)?, exponents([0, -1]));
    assert_eq!(leading(TermOrder::AntiLex)?, exponents([-3, 0]));
    assert_eq!(leading(TermOrder::Weighted(vec![1, 4]))?, exponents([-3, 0]));
    Ok(())
}

#[test]
fn an_unproved_least_term_needs_an_assumption() -> Result<()> {
    let ring = LaurentSeriesRing::new(Rationals, ["x", "y"]);
    let inner = PowerSeriesRing::new(Rationals, ["u", "v"]);
    let ([u, v], rays) = (inner.variables(), [exponents([1, 0]), exponents([1, -1])]);
    let encode = |g: &PowerSeries<Rationals>| ring.from_cone(g, &rays, &exponents([0, 0]));
    // The least term comes from the third power of the ray of degree 0.
    let rational = encode(&((&u + v.pow(3)) / (1 - &u - &v)))?;
    assert_eq!(rational.inverse()?.leading_term()?.unwrap().0, exponents([-3, 3]));

    let hidden = inner.from_fn(|e| Ok(q(i64::from(e[0] > 0 || e[1] == 40), 1)));
    let hidden = encode(&(hidden - v.pow(40)))?;
    assert!(matches!(hidden.inverse(), Err(Error::Undecided(_))));
    assert_eq!((hidden.inverse_assuming(5)? * &hidden).window(4)?.to_string(), "1");
    Ok(())
}

#[test]
fn one_variable_loses_nothing_to_cancellation() -> Result<()> {
    let (series, ring) =
        (PowerSeriesRing::new(Rationals, ["x"]), LaurentSeriesRing::new(Rationals, ["x"]));
    let [x] = series.variables();
    let f = ring.from_series(&(x.tan()?.sin()? - x.sin()?.tan()?))?.inverse()?;
    assert_eq!(f.truncate(-5)?.to_string(), "-30*x^(-7) + 725/21*x^(-5)");
    assert_eq!(ring.from_series(&x.sin()?.pow(3))?.inverse()?.residue("x")?.to_string(), "1/2");
    Ok(())
}

/// Multiplies out the roots of `f`, and compares with `f`.
fn check_roots<R: Factoring>(f: &Polynomial<PuiseuxSeriesRing<R>>, size: usize) -> Result<()> {
    let (ring, z) = (f.ring(), f.ring().variable(0)?);
    let lead = ring.lift(f.terms().next_back().unwrap().1.clone());
    let roots = f.puiseux_roots()?;
    assert_eq!(Some(roots.len()), f.degree());
    let product = roots.into_iter().fold(lead, |product, root| product * (&z - ring.lift(root)));
    (product - f).terms().try_for_each(|(_, c)| assert_equal(c, &ring.base().zero(), size))
}

/// A curve that is singular at the origin.
fn curve<R: Ring>(base: R, random: &mut Random) -> Result<Polynomial<PuiseuxSeriesRing<R>>> {
    let series = PuiseuxSeriesRing::new(base, ["x"]);
    let degree = 2 + random.below(3);
    let coefficient = |i: usize| {
        let order = if i == degree { random.below(2) } else { 1 + random.below(4) };
        let term = |e| (vec![q(e as i64, 1)], series.base().integer(1 + random.below(5) as i64));
        series.from_terms((order..order + 2).map(term))
    };
    let coefficients = (0..=degree).map(coefficient).collect::<Result<Vec<_>>>()?;
    PolynomialRing::new(series, ["z"]).from_coefficients(coefficients)
}

#[test]
fn the_branches_multiply_to_the_curve() -> Result<()> {
    let mut random = Random::new(3);
    for round in 0..12 {
        let closure = AlgebraicClosure::new(modulo(101));
        let f = curve(closure, &mut random)?;
        let z = f.ring().variable(0)?;
        let close = f
            .ring()
            .lift(f.ring().base().from_terms([(vec![q(9, 1)], f.ring().base().base().one())])?);
        match round % 4 {
            0 => check_roots(&(&f * &f), 4)?,
            1 => check_roots(&(&f * (&f + close * z)), 11)?,
            _ => check_roots(&f, 6)?,
        }
    }
    (0..3).try_for_each(|_| check_roots(&curve(AlgebraicClosure::new(Rationals), &mut random)?, 3))
}

#[test]
fn each_class_parametrizes_the_curve() -> Result<()> {
    let mut random = Random::new(4);
    for _ in 0..10 {
        let f = curve(Rationals, &mut random)?;
        let mut count = 0;
        for branch in f.branches()? {
            let (ring, index) = (branch.series.ring(), q(branch.index as i64, 1));
            let field = ring.base().clone();
            let along = |c: &PuiseuxSeries<Rationals>| {
                let own = field.clone();
                c.map_coefficients(&field, move |c| Ok(own.lift(c.clone())))
                    .reparametrized(&branch.scale, &index)
            };
            assert_equal(
                &f.evaluate_in(ring, std::slice::from_ref(&branch.series), &along)?,
                &ring.zero(),
                10,
            )?;
            count += branch.index * field.degree() * branch.multiplicity;
        }
        assert_eq!(Some(count), f.degree());
    }
    Ok(())
}

#[test]
fn roots_in_several_variables() -> Result<()> {
    let series = PuiseuxSeriesRing::new(AlgebraicClosure::new(Rationals), ["x", "y"]);
    let ring = PolynomialRing::new(series.clone(), ["z"]);
    let ([x, y], [z]) = (series.variables().map(|v| ring.lift(v)), ring.variables());
    check_roots(&((&z * &z - &x * &y).pow(2)? - x.pow(3)? * &y * &y * &z), 4)?;
    check_roots(&(&z * &z - &x - &y), 4)
}

#[test]
fn bad_input_is_refused() -> Result<()> {
    let (ring, inner) =
        (LaurentSeriesRing::new(Rationals, ["x", "y"]), PowerSeriesRing::new(Rationals, ["u"]));
    let ([x, y], [u]) = (ring.variables(), inner.variables());
    assert_undefined(ring.from_cone(&u, &[exponents([-1, 1])], &exponents([0, 0])), "positive");
    assert_undefined((x + y).inverse()?.truncate(0), "infinite");
    let zero = u.sin()?.pow(2) + u.cos()?.pow(2) - 1;
    let zero = ring.from_cone(&zero, &[exponents([1, 0])], &exponents([0, 0]))?;
    assert!(matches!(zero.inverse(), Err(Error::Undecided(_))));

    let series = PuiseuxSeriesRing::new(AlgebraicClosure::new(modulo(2)), ["x"]);
    let ring = PolynomialRing::new(series.clone(), ["z"]);
    let ([x], [z]) = (series.variables().map(|v| ring.lift(v)), ring.variables());
    assert_undefined((&z * &z + &x * &z + &x).puiseux_roots(), "wild");
    Ok(())
}
