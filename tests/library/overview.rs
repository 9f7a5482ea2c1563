//! The worked examples of the 2024 overview of Maple's MultivariatePowerSeries. Its figures are
//! images that the text does not give, so each is a session of the kind that its caption names.

use krull::prelude::*;
use krull::{AlgebraicClosure, Cone, Constants, Result, TermOrder};

use crate::support::*;

fn exponents<const N: usize>(whole: [i64; N]) -> Vec<BigRational> {
    whole.map(|e| q(e, 1)).to_vec()
}

#[test]
fn section_2_substituting_a_non_unit_needs_no_expression() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x"]);
    let ([x], bare) = (ring.variables(), ring.from_fn(|e| Ok(q(1, (1..=e[0] as i64).product()))));
    let bell = bare.compose(&ring, &[x.exp()? - 1])?;
    assert_eq!(bell.truncate(4)?.to_string(), "1 + x + x^2 + 5/6*x^3 + 5/8*x^4");
    assert_undefined(bare.compose(&ring, &[x.exp()?]), "analytic expression");
    Ok(())
}

#[test]
fn section_2_substituting_a_unit_gives_e_times_the_bell_numbers() -> Result<()> {
    let ring = PowerSeriesRing::new(Constants::new(Rationals)?, ["x"]);
    let [x] = ring.variables();
    let f = x.exp()?.compose(&ring, &[x.exp()?])?;
    assert_eq!(f.truncate(3)?.to_string(), "exp(1) + exp(1)*x + exp(1)*x^2 + 5/6*exp(1)*x^3");
    Ok(())
}

#[test]
fn figure_1_expressions_follow_arithmetic() -> Result<()> {
    let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    let f = x.exp()? * (1 - y).inverse()?;
    assert_eq!(f.expression().unwrap().to_string(), "exp(x)*1/(1 - y)");
    Ok(())
}

#[test]
fn section_3_the_inverse_has_a_monomial_in_front() -> Result<()> {
    let [x] = LaurentSeriesRing::new(Rationals, ["x"]).variables();
    assert_eq!((x.pow(-1) / (1 - &x)).inverse()?.truncate(30)?.to_string(), "x - x^2");
    Ok(())
}

#[test]
fn section_3_the_encoding() -> Result<()> {
    let [u, v] = PowerSeriesRing::new(Rationals, ["u", "v"]).variables();
    let rays = [exponents([1, 0]), exponents([1, -1])];
    let ring = LaurentSeriesRing::new(Rationals, ["x", "y"]);
    let f = ring.from_cone(&(1 - u * v).inverse()?, &rays, &exponents([-4, 5]))?;
    let terms = (0..5).map(|i| (exponents([2 * i - 4, 5 - i]), q(1, 1)));
    assert_eq!(f.window(9)?.coefficient(&[8, -1])?, q(1, 1));
    assert_eq!(f.window(9)?.finite_terms()?.unwrap().len(), 7);
    assert!((f - ring.from_terms(terms)?).window(5)?.finite_terms()?.unwrap().is_empty());
    Ok(())
}

#[test]
fn section_3_several_cones_lie_in_one_with_a_ray_for_each_variable() -> Result<()> {
    let rays = [[1, 0], [1, -1], [-1, 2], [0, 1]].map(exponents);
    let cone = Cone::containing(&TermOrder::Grevlex, &rays)?;
    assert_eq!(cone.rays(), [[1, -1], [-1, 2]].map(exponents));
    Ok(())
}

#[test]
fn section_3_the_least_term_need_not_come_from_the_first_part() -> Result<()> {
    let [u, v] = PowerSeriesRing::new(Rationals, ["u", "v"]).variables();
    let (ring, origin) = (LaurentSeriesRing::new(Rationals, ["x", "y"]), exponents([0, 0]));
    let g = (&u + v.pow(3)) * (&u + &v).exp()?;
    for (ray, least) in [([0, 1], [0, 3]), ([1, -1], [3, -3])] {
        let f = ring.from_cone(&g, &[exponents([5, 0]), exponents(ray)], &origin)?;
        assert_eq!(f.leading_term()?, Some((exponents(least), q(1, 1))));
    }
    Ok(())
}

#[test]
fn figure_2_the_inverse_of_a_puiseux_series() -> Result<()> {
    let [u, v] = PowerSeriesRing::new(Rationals, ["u", "v"]).variables();
    let rays = [vec![q(0, 1), q(1, 2)], vec![q(1, 2), q(-1, 2)]];
    let ring = PuiseuxSeriesRing::new(Rationals, ["x", "y"]);
    let f = ring.from_cone(&(1 + u * v).inverse()?, &rays, &exponents([-5, 3]))?;
    assert_eq!(f.inverse()?.window(12)?.to_string(), "x^5*y^(-3) + x^(11/2)*y^(-3)");
    Ok(())
}

#[test]
fn section_4_hensel_factors_come_from_shifts_and_preparation() -> Result<()> {
    let [x, z] = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z").variables();
    let f = (&z - 1).pow(2) * (&z + 2) + &x * &z;
    let (prepared, _) = f.taylor_shift(&q(1, 1))?.weierstrass_preparation()?;
    let double = f.hensel_factorization()?.into_iter().find(|g| g.degree() == Some(2)).unwrap();
    assert!(prepared.taylor_shift(&q(-1, 1))?.equals_up_to(&double, 12)?);
    Ok(())
}

#[test]
fn figure_3_a_polynomial_over_puiseux_series_is_factored() -> Result<()> {
    let series = PuiseuxSeriesRing::new(AlgebraicClosure::new(Rationals), ["x"]);
    let ([x], [z]) = (series.variables(), PolynomialRing::new(series, ["z"]).variables());
    let roots = (&z * &z - x.sqrt()? / (1 - &x)).puiseux_roots()?;
    assert_eq!(roots[1].truncate(3)?.to_string(), "x^(1/4) + 1/2*x^(5/4) + 3/8*x^(9/4)");
    assert!((&roots[0] + &roots[1]).is_zero_up_to(5)?);
    Ok(())
}
