//! Classical identities and Weierstrass's theorems: each is proved, and its near misses are refuted.

use krull::prelude::*;
use krull::{DFinite, Error, RationalFunctionField, Result, with_zero_tests};

use crate::support::*;

type Series = PowerSeries<Rationals>;

fn line() -> (PowerSeriesRing<Rationals>, Series) {
    let ring = PowerSeriesRing::new(Rationals, ["x"]);
    let [x] = ring.variables();
    (ring, x)
}

/// The `identity` is zero, and is not once a term of high degree is added.
fn check<R: Factoring>(identity: &PowerSeries<R>, random: &mut Random) -> Result<()> {
    assert!(DAlgebraicSeries.decide_zero(identity)?, "{identity:#.0}");
    let late = identity.ring().variable(0)?.pow(100 + random.below(900) as u64);
    assert!(!DAlgebraicSeries.decide_zero(&(identity + late))?, "{identity:#.0}");
    Ok(())
}

/// A positive fraction.
fn parameter(random: &mut Random) -> BigRational {
    q(1 + random.below(9) as i64, 1 + random.below(5) as i64)
}

/// The formulas of Euler, Pfaff, Kummer and Clausen, and a contiguous relation.
fn transformations(x: &Series, [a, b, c]: [BigRational; 3]) -> Result<[Series; 5]> {
    let gauss = |t: &Series, a: &BigRational, b: &BigRational, c: &BigRational| {
        t.hypergeometric(&[a.clone(), b.clone()], std::slice::from_ref(c))
    };
    let kummer = |t: &Series, a: BigRational| t.hypergeometric(&[a], std::slice::from_ref(&c));
    let (f, one, middle) = (gauss(x, &a, &b, &c)?, q(1, 1), &a + &b + q(1, 2));
    let square =
        x.hypergeometric(&[&a + &a, &b + &b, &a + &b], &[(&a + &b) * q(2, 1), middle.clone()])?;
    Ok([
        &f - (1 - x).pow_rational(&c - &a - &b)? * gauss(x, &(&c - &a), &(&c - &b), &c)?,
        &f - (1 - x).pow_rational(-&a)? * gauss(&(x / (x - 1)), &a, &(&c - &b), &c)?,
        kummer(x, a.clone())? - x.exp()? * kummer(&-x, &c - &a)?,
        gauss(x, &a, &b, &middle)?.pow(2) - square,
        &f * (&b - &a) + gauss(x, &(&a + &one), &b, &c)? * &a
            - gauss(x, &a, &(&b + &one), &c)? * &b,
    ])
}

#[test]
fn hypergeometric_transformations_are_proved() -> Result<()> {
    let ((_, x), mut random) = (line(), Random::new(1));
    for _ in 0..4 {
        for identity in transformations(&x, [(); 3].map(|()| parameter(&mut random)))? {
            check(&identity, &mut random)?;
        }
    }
    Ok(())
}

#[test]
fn kummers_formula_holds_for_symbolic_parameters() -> Result<()> {
    let field = RationalFunctionField::new(Rationals, ["a", "c"])?;
    let ([a, c], [x]) = (field.variables(), PowerSeriesRing::new(field.clone(), ["x"]).variables());
    let lower = std::slice::from_ref(&c);
    let mirrored = x.exp()? * (-&x).hypergeometric(&[&c - &a], lower)?;
    check(&(x.hypergeometric(&[a], lower)? - mirrored), &mut Random::new(2))
}

/// Both series solve one equation, and only its second exponent tells them apart.
#[test]
fn a_late_exponent_is_not_missed() -> Result<()> {
    let (ring, x) = line();
    for n in [30, 45, 70] {
        // With these parameters, the series stops where it would meet a pole.
        let stopped = |t: &Series| t.hypergeometric(&[q(-1, 1)], &[q(1 - n, 1)]);
        let mirrored = x.exp()? * (-&x).hypergeometric(&[q(2 - n, 1)], &[q(1 - n, 1)])?;
        let difference = stopped(&x)? - mirrored;
        assert_eq!(difference.order()?, Some(n as usize));
        assert!(!DAlgebraicSeries.decide_zero(&difference)?);
        assert!(!DFinite::new(&difference)?.decide_zero()?);
    }
    let divergent = |right: Series| ring.fix(|y| Ok(&right + x.pow(2) * y.derivative("x")?));
    let difference = divergent(&x + x.pow(60))? - divergent(x.clone())?;
    assert!(!DAlgebraicSeries.decide_zero(&difference)?);
    Ok(())
}

#[test]
fn singular_equations_determine_their_solutions() -> Result<()> {
    let ((ring, x), mut random) = (line(), Random::new(3));
    let euler = ring.fix(|y| Ok(&x + x.pow(2) * y.derivative("x")?))?;
    check(&(&euler - &x * x.hypergeometric(&[q(1, 1), q(1, 1)], &[])?), &mut random)?;
    // Comtet's equation for the indecomposable permutations is not linear.
    let factorials = euler.checked_div(&x)?;
    let indecomposable = ring.fix(|y| Ok(&x - &x * y + y * y + x.pow(2) * y.derivative("x")?))?;
    assert_eq!(indecomposable.coefficient(&[5])?, q(71, 1));
    check(&(1 - factorials.inverse()? - indecomposable), &mut random)
}

#[test]
fn multiple_angles_are_proved() -> Result<()> {
    let ([x, y], mut random) =
        (PowerSeriesRing::new(Rationals, ["x", "y"]).variables(), Random::new(4));
    for _ in 0..3 {
        let (count, step) = (4 + random.below(9) as i64, 2 * &x * (1 + random.below(3) as i64));
        let sines = (0..count).map(|k| (&y + &step * k).sin()).collect::<Result<Vec<_>>>()?;
        let half = &step * q(1, 2);
        let closed = (&half * count).sin()? * (&y + &half * (count - 1)).sin()?;
        check(&(x.ring().sum(sines) * half.sin()? - closed), &mut random)?;
    }
    let t = x.tan()?;
    let quintuple = (5 * &t - 10 * t.pow(3) + t.pow(5)) / (1 - 10 * t.pow(2) + 5 * t.pow(4));
    check(&((5 * &x).tan()? - quintuple), &mut random)?;
    check(&((7 * &x).cosh()? + (7 * &x).sinh()? - (x.cosh()? + x.sinh()?).pow(7)), &mut random)?;
    let primitive = 60 * &x - 45 * (2 * &x).sin()? + 9 * (4 * &x).sin()? - (6 * &x).sin()?;
    check(&(192 * x.sin()?.pow(6).integral("x")? - primitive), &mut random)
}

#[test]
fn closure_properties_give_equations_that_the_terms_satisfy() -> Result<()> {
    let ((ring, x), mut random) = (line(), Random::new(5));
    let bessel = (-x.pow(2)).hypergeometric(&[], &[q(1, 1)])?;
    let blocks = [x.exp()?, x.sin()?, x.atan()?, (1 - 4 * &x).sqrt()?, (1 + &x).log()?, bessel];
    for _ in 0..8 {
        let [f, g, h] = [(); 3].map(|()| &blocks[random.below(blocks.len())]);
        let series = f * g + h.substitute("x", &x.pow(2))?;
        let own = DFinite::new(&series)?;
        let (mut derivative, mut sum) = (series, ring.zero());
        for coefficient in own.coefficients() {
            sum += ring.from_polynomial(coefficient)? * &derivative;
            derivative = derivative.derivative("x")?;
        }
        assert!(sum.is_zero_up_to(25)? && !own.decide_zero()?, "{own}");
    }
    for f in &blocks {
        assert!(!DFinite::new(f)?.decide_zero()?);
    }
    for identity in transformations(&x, [q(1, 2), q(1, 3), q(5, 6)])? {
        assert!(DFinite::new(&identity)?.decide_zero()?);
    }
    assert!(matches!(DFinite::new(&x.tan()?), Err(Error::Undecided(_))));
    Ok(())
}

#[test]
fn integrals_in_two_variables_and_composed_transformations() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
    let ([x, y], mut random) = (ring.variables(), Random::new(6));
    let f = (&x * &y + x.pow(2)).cos()?;
    check(&(f.integral("x")?.integral("y")? - f.integral("y")?.integral("x")?), &mut random)?;
    let g = (&x * &y).pow(2).exp()?;
    check(&(&x * g.integral("y")? - &y * g.integral("x")?), &mut random)?;
    // Green's theorem for a gradient.
    let potential = (&x * &y).exp()? * x.sin()?;
    let mixed = potential.derivative("x")?.derivative("y")?.integral("x")?.integral("y")?;
    check(&(mixed - potential + x.sin()?), &mut random)?;

    let halves = [[q(1, 2), q(0, 1)].to_vec(), [q(0, 1), q(1, 1)].to_vec()];
    let (root, a) = (x.cos()?.transform_monomials(&ring, &halves)?, (&x * y.exp()?).sin()?);
    check(&(root.substitute("x", &a.pow(2))? - a.cos()?), &mut random)
}

#[test]
fn weierstrass_results_stay_in_the_tribe() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x", "z"]);
    let ([x, z], mut random) = (ring.variables(), Random::new(7));
    let whole = |p: Upops<Rationals>| ring.convert(&p.to_series()?);
    let prepared = |f: Series| whole(f.weierstrass_preparation("z")?.0);
    let remainder = |g: Series, f: &Series| whole(g.weierstrass_division(f, "z")?.1);

    let quadratic = z.pow(2) + &x * &z * (1 + random.below(5) as i64) - &x;
    check(&(prepared(quadratic.exp()? - 1 - &x)? - &quadratic + (1 + &x).log()?), &mut random)?;
    check(&(prepared(z.sin()?.pow(2) - x.sin()?.pow(2))? - z.pow(2) + x.pow(2)), &mut random)?;
    // Taking remainders respects products.
    let product = remainder(z.exp()?, &quadratic)? * remainder((-&z).exp()?, &quadratic)?;
    check(&(remainder(product, &quadratic)? - 1), &mut random)?;

    // At a double root, the remainder is the tangent.
    let double = z.pow(2) - 2 * &x * &z + x.pow(2);
    let tangent = x.sin()? + (&z - &x) * x.cos()?;
    check(&(remainder(z.sin()?, &double)? - tangent), &mut random)?;
    check(&(prepared((&z - &x).cos()? - 1)? - double), &mut random)?;

    // A factor of the divisor may be a bare variable, or a bare function.
    check(&(remainder(z.exp()?, &z.pow(2))? - 1 - &z), &mut random)?;
    check(&(remainder(z.exp()?, &(z.sin()?.pow(2) + z.sin()?.pow(3)))? - 1 - &z), &mut random)?;
    check(
        &(prepared(&z * z.exp()? - &z - &x * &z)? - z.pow(2) + &z * (1 + &x).log()?),
        &mut random,
    )?;
    let slope = remainder((&x + &z).sin()?, &z.pow(2))?.coefficient_in("z", 1)?;
    check(&(ring.convert(&slope)? - x.cos()?), &mut random)?;

    // The near miss may lie within the function.
    let late = prepared((z.pow(2) + x.pow(30)).exp()? - 1 - &x)? - z.pow(2) + (1 + &x).log()?;
    assert!(!DAlgebraicSeries.decide_zero(&late)?);
    Ok(())
}

#[test]
fn infinitesimal_roots_solve_their_equations() -> Result<()> {
    let [x, z] = PowerSeriesRing::new(Rationals, ["x", "z"]).variables();
    let [t] = PuiseuxSeriesRing::new(Rationals, ["x"]).variables();
    let arcsine = t.sqrt()?.asin()?;
    for f in [z.sin()?.pow(2) - &x, &x * z.sin()?.pow(2) - x.pow(2)] {
        let roots = f.infinitesimal_roots("z")?;
        assert_eq!(roots.len(), 2);
        assert!(roots[0].equals_up_to(&-&arcsine, 6)?);
        assert_eq!(with_zero_tests::<Rationals, _>(|| (&roots[1] - &arcsine).order())?, None);
    }
    let double = ((&z - &x).cos()? - 1).infinitesimal_roots("z")?;
    assert!(double.len() == 2 && double[0].equals_up_to(&t, 8)? && double[1].equals_up_to(&t, 8)?);

    // The root of `y*sin(z) = x` is infinitesimal because `x/y` is.
    let [x, y, z] = PowerSeriesRing::new(Rationals, ["x", "y", "z"]).variables();
    let root = (&y * z.sin()? - &x).infinitesimal_roots("z")?.swap_remove(0);
    assert_eq!(root.coefficient(&[3, -3])?, q(1, 6));
    assert!((x * z.sin()? - y).infinitesimal_roots("z")?.is_empty());
    Ok(())
}
