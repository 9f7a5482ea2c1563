//! Functions, composition, equations and recursive definitions.

use std::sync::Arc;

use krull::prelude::*;
use krull::{Constants, Elementary, Error, Function, Result};

use crate::support::*;

fn line<R: Ring>(base: R) -> (PowerSeriesRing<R>, PowerSeries<R>) {
    let ring = PowerSeriesRing::new(base, ["x"]);
    let [x] = ring.variables();
    (ring, x)
}

fn coefficients<R: Ring>(f: &PowerSeries<R>, count: usize) -> Result<String> {
    let text = |n| Ok(f.ring().base().display(&f.coefficient(&[n])?).to_string());
    Ok((0..count).map(text).collect::<Result<Vec<_>>>()?.join(" "))
}

#[test]
fn functions_undo_their_inverses() -> Result<()> {
    use Function::*;
    let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
    let f = opaque(&ring, 1, 0);
    for (function, inverse) in [(Sin, Asin), (Tan, Atan), (Sinh, Asinh), (Tanh, Atanh), (Exp, Log)]
    {
        assert!(f.apply(function)?.apply(inverse)?.equals_up_to(&f, 7)?, "{function}");
    }
    assert!((f.sin()?.pow(2) + f.cos()?.pow(2) - 1).is_zero_up_to(7)?);
    assert!((f.cosh()? + f.sinh()?).equals_up_to(&f.exp()?, 7)?);
    assert!((&f + 8).pow_rational(q(2, 3))?.pow(3).equals_up_to(&(&f + 8).pow(2), 7)?);
    assert!(f.integral("y")?.derivative("y")?.equals_up_to(&f, 7)?);
    let [x] = line(Rationals).0.variables();
    let log = &x * (-&x).hypergeometric(&[q(1, 1), q(1, 1)], &[q(2, 1)])?;
    assert!(log.equals_up_to(&(1 + x).log()?, 20)?);
    Ok(())
}

#[test]
fn composition_agrees_with_horner() -> Result<()> {
    fn check<R: Ring>(base: R, variables: usize, degree: usize) -> Result<()> {
        let ring = PowerSeriesRing::new(base, NAMES[..variables].to_vec());
        let f = opaque(&ring, 1, 3);
        let values: Vec<_> = (0..variables).map(|i| opaque(&ring, 2 + i as u64, 0)).collect();
        let wanted =
            f.truncate(degree)?.evaluate_in(&ring, &values, &|c| Ok(ring.lift(c.clone())))?;
        let (at_once, stepwise) = (f.compose(&ring, &values)?, f.compose(&ring, &values)?);
        (0..degree).try_for_each(|d| stepwise.update(d))?;
        assert!(at_once.equals_up_to(&wanted, degree)? && stepwise.equals_up_to(&wanted, degree)?);
        Ok(())
    }
    check(modulo(998_244_353), 1, 300)?;
    check(modulo(4), 1, 150)?;
    check(Rationals, 1, 25)?;
    check(Rationals, 2, 6)?;
    check(modulo(3), 3, 5)
}

#[test]
fn reversion_and_roots_do_not_divide_by_the_characteristic() -> Result<()> {
    for p in [2, 3, 998_244_353] {
        let (ring, x) = line(modulo(p));
        let f = &x * opaque(&ring, p, 1);
        assert!(f.substitute("x", &f.revert("x")?)?.equals_up_to(&x, 200)?);
        let unit = opaque(&ring, p, 1);
        assert!(unit.pow_rational(q(1, 5))?.pow(5).equals_up_to(&unit, 100)?);
    }
    Ok(())
}

#[test]
fn implicit_systems_are_solved() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x", "u", "v"]);
    let [x, u, v] = ring.variables();
    let equations = [&u + v.sin()? - &x, &u - &v + &u * &v * x.exp()? + &x * &x];
    let solution = ring.implicit(&equations, &["u", "v"])?;
    let target = solution[0].ring().clone();
    let point = [target.variable("x")?, solution[0].clone(), solution[1].clone()];
    for equation in equations {
        assert!(equation.compose(&target, &point)?.is_zero_up_to(12)?);
    }
    Ok(())
}

#[test]
fn recursive_definitions_count_trees() -> Result<()> {
    let (ring, x) = line(Rationals);
    let labelled = ring.fix(|t| Ok(&x * t.exp()?))?;
    assert_eq!(labelled.coefficient(&[9])?, q(9i64.pow(8), 362_880));
    let rooted = ring.fix(|t| {
        let (t, variable) = (t.clone(), x.clone());
        let term = move |k: usize| {
            Ok(t.substitute("x", &variable.pow(k as u64 + 1))? * q(1, k as i64 + 1))
        };
        Ok(&x * ring.infinite_sum(term).exp()?)
    })?;
    assert_eq!(coefficients(&rooted, 11)?, "0 1 1 2 4 9 20 48 115 286 719");
    let pair = ring.fix_system(2, |f| Ok(vec![1 + &x * &f[1], &f[0] * &f[0]]))?;
    assert_eq!(coefficients(&pair[0], 7)?, "1 1 2 5 14 42 132");
    let (one, zero) = (ring.one(), ring.zero());
    let airy =
        ring.solve_linear_ode("x", &[-&x, zero.clone(), one.clone()], &zero, &[one, zero.clone()])?;
    assert_eq!(airy.truncate(8)?.to_string(), "1 + 1/6*x^3 + 1/180*x^6");
    Ok(())
}

/// A long range goes by Newton's iteration, and single degrees by relaxed products.
#[test]
fn a_fixed_point_does_not_depend_on_how_it_is_asked() -> Result<()> {
    let (ring, x) = line(modulo(998_244_353));
    let solve = || ring.fix(|t| Ok(4 + &x * (t.sqrt()? * (&x * t).exp()? + 1 / (1 - t))));
    let (at_once, stepwise) = (solve()?, solve()?);
    at_once.update(3000)?;
    (0..3200).try_for_each(|d| stepwise.update(d))?;
    assert!(at_once.equals_up_to(&stepwise, 3200)?);
    Ok(())
}

#[test]
fn products_and_approximants() -> Result<()> {
    let (ring, x) = line(Integers);
    let euler = ring.infinite_product(move |k| Ok(1 - x.pow(k as u64 + 1)));
    assert_eq!(euler.inverse()?.coefficient(&[100])?, 190_569_292.into());
    let pade = line(Rationals).1.exp()?.pade(2, 2)?;
    let [x] = pade.ring().variables();
    assert_eq!(pade, (12 + 6 * &x + &x * &x).checked_div(&(12 - 6 * &x + &x * &x))?);
    Ok(())
}

#[test]
fn units_are_substituted_through_expressions() -> Result<()> {
    let constants = Constants::new(Rationals)?;
    let (ring, x) = line(constants.clone());
    let e = ring.lift(constants.elementary(Elementary::Exp, &constants.one())?);
    let bell = x.exp()?.substitute("x", &x.exp()?)?;
    assert!(bell.equals_up_to(&(e * (x.exp()? - 1).exp()?), 6)?);
    assert_eq!((2 + &x).log()?.truncate(1)?.to_string(), "log(2) + 1/2*x");
    let disguised = (1 + &x).sin()?.pow(2) + (1 + &x).cos()?.pow(2) - 1;
    assert!(matches!(disguised.inverse(), Err(Error::Undecided(_))));
    assert_undefined(opaque(&ring, 1, 1).substitute("x", &(1 + x)), "expression");
    Ok(())
}

#[test]
fn restricted_operations_report_what_is_no_series() -> Result<()> {
    let ring = PowerSeriesRing::new(Integers, ["x", "y"]);
    let ([x, y], f) = (ring.variables(), opaque(&ring, 1, 1));
    let divisor = (2 * &x - &y * 6) * opaque(&ring, 2, 3);
    assert!((&f * &divisor).checked_div(&divisor)?.equals_up_to(&f, 8)?);
    let late = (&f * &divisor + y.pow(5)).checked_div(&divisor)?;
    assert!(late.equals_up_to(&f, 3)?);
    assert_undefined(late.update(4), "degree");

    let images = [vec![q(1, 2), q(0, 1)], vec![q(0, 1), q(1, 1)]];
    let even = (1 - &x * &x - &y + x.pow(7)).inverse()?.transform_monomials(&ring, &images)?;
    assert!(even.equals_up_to(&ring.geometric_series(), 2)?);
    assert_undefined(even.update(4), "power series");
    Ok(())
}

#[test]
fn a_result_does_not_depend_on_earlier_evaluation() -> Result<()> {
    for earlier in [None, Some(0), Some(1), Some(40)] {
        let (ring, x) = line(Rationals);
        let late = x.exp()? - 1;
        earlier.iter().try_for_each(|&d| late.update(d))?;
        let f = ring.fix(|f| Ok(1 + &late * f))?;
        assert!(f.equals_up_to(&(2 - x.exp()?).inverse()?, 12)?);
    }
    Ok(())
}

#[test]
fn a_quotient_defines_what_an_inverse_does() -> Result<()> {
    let (ring, x) = line(Integers);
    for f in [ring.fix(|t| Ok(&x / (1 - t)))?, ring.fix(|t| Ok(&x * (1 - t).inverse()?))?] {
        assert_eq!(coefficients(&f, 7)?, "0 1 1 2 5 14 42");
    }
    let by_non_unit = (&x / (1 - &x)).checked_div(&x)?;
    let f = ring.fix(|t| Ok(&x * by_non_unit.substitute("x", t)?))?;
    assert_eq!(coefficients(&f, 7)?, "0 1 1 2 5 14 42");
    Ok(())
}

#[test]
fn functions_of_zero_have_their_values() -> Result<()> {
    let (ring, x) = line(Rationals);
    for zero in [ring.zero(), x.exp()? - x.exp()?] {
        for function in [Function::Cosh, Function::Cos, Function::Exp] {
            assert!(zero.apply(function)?.equals_up_to(&ring.one(), 5)?);
        }
    }
    Ok(())
}

#[test]
fn a_declared_order_is_checked() {
    let (ring, x) = line(Rationals);
    let diverging = ring.infinite_sum(move |_| Ok(x.clone()));
    assert_undefined(diverging.update(5), "does not converge");
}

#[test]
fn nilpotent_coefficients_are_no_proof_of_failure() -> Result<()> {
    let (_, x) = line(modulo(4));
    assert_eq!((1 + 2 * &x).inverse()?.truncate(5)?.to_string(), "1 + 2*x");
    // This is `(2 + x + x^2)^2`, so a root may be out of reach but must not be denied.
    let root = (&x + &x * &x + 2).pow(2).sqrt().and_then(|root| root.truncate(4));
    assert!(!matches!(root, Err(Error::Undefined(_))), "{root:?}");
    let [x] = LaurentSeriesRing::new(modulo(4), ["x"]).variables();
    let inverse = (2 + &x).inverse().and_then(|inverse| (inverse * (2 + x)).window(9));
    assert!(matches!(&inverse, Err(Error::Undecided(_))) || inverse?.to_string() == "1");
    Ok(())
}

#[test]
fn a_non_unit_has_no_inverse() {
    assert_undefined((2 + line(Integers).1).inverse(), "unit");
    assert_undefined((2 + line(modulo(6)).1).inverse(), "unit");
    assert_undefined(line(Rationals).1.inverse(), "unit");
}

#[test]
fn bad_equations_name_the_cause_and_the_degree() -> Result<()> {
    let (ring, x) = line(Rationals);
    assert_undefined(ring.fix(|t| Ok(t + &x)).and_then(|t| t.update(3)), "degree 1");
    assert_undefined(ring.fix(|t| Ok(t.clone())).and_then(|t| t.update(3)), "depends on itself");
    assert_undefined(ring.fix(|t| Ok(1 + t * t)), "degree 0");
    assert_undefined(x.pow(2).revert("x"), "Jacobian");
    let exp = line(modulo(5)).1.exp()?;
    assert_undefined(exp.update(9), "5");
    assert_eq!(coefficients(&exp, 5)?, "1 1 3 1 4");
    Ok(())
}

#[test]
fn a_recursive_definition_is_freed() -> Result<()> {
    let (ring, x) = line(Rationals);
    let witness = Arc::new(());
    let held = witness.clone();
    let input = ring.from_fn(move |_| Ok(q(Arc::strong_count(&held).min(1) as i64, 1)));
    let f = ring.fix(|t| Ok(&x * &input * t.sin()?.exp()?))?;
    f.update(10)?;
    drop((f, input));
    assert_eq!(Arc::strong_count(&witness), 1);
    Ok(())
}
