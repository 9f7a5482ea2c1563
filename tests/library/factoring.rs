//! Factoring in several variables over small fields, algebraic numbers and symbolic constants.

use krull::prelude::*;
use krull::{AlgebraicClosure, AlgebraicField, Constants, Error, Factoring, Result};

use crate::support::*;

/// Asserts that the product of `irreducibles`, which may repeat, has just those factors.
#[track_caller]
fn assert_recovered<R: Factoring>(irreducibles: &[Polynomial<R>]) -> Result<()> {
    let f = irreducibles.iter().fold(irreducibles[0].ring().one(), |f, g| f * g);
    let factored = f.factor()?;
    let count: i64 = factored.factors().iter().map(|(_, e)| e).chain(factored.monomial()).sum();
    assert_eq!(count as usize, irreducibles.len(), "{factored}");
    assert!((factored.numerator()? - f).is_zero());
    Ok(())
}

/// `x^d + y*(1 + y*g)`, which Eisenstein's criterion at `y` shows to be absolutely irreducible.
fn eisenstein<R: Ring>(
    ring: &PolynomialRing<R>,
    random: &mut Random,
    generator: &R::Element,
) -> Result<Polynomial<R>> {
    let ([x, y], degree) = (ring.variables(), 2 + random.below(2));
    let g = polynomial(ring, random, 2, 1)
        + polynomial(ring, random, 2, 1) * ring.lift(generator.clone());
    Ok(x.pow(degree as u64)? + &y * (ring.one() + &y * g))
}

fn check_products<R: Factoring>(field: &R, generator: &R::Element, rounds: usize) -> Result<()> {
    let mut random = Random::new(7);
    for round in 0..rounds {
        let ring = PolynomialRing::new(field.clone(), NAMES[..2 + round % 2].to_vec());
        let mut factors = vec![
            eisenstein(&ring, &mut random, generator)?,
            eisenstein(&ring, &mut random, generator)?,
        ];
        if round % 3 == 2 {
            factors.push(factors[0].clone());
        }
        assert_recovered(&factors)?;
    }
    Ok(())
}

#[test]
fn products_of_irreducibles_over_small_fields() -> Result<()> {
    [2, 3, 5].into_iter().try_for_each(|p| check_products(&modulo(p), &1, 4))?;
    let (field, a) = AlgebraicField::finite(modulo(2), 2)?;
    check_products(&field, &a, 3)
}

#[test]
fn products_of_irreducibles_over_number_fields() -> Result<()> {
    let mut field = AlgebraicField::new(Rationals);
    for (name, minimal) in [("a", "a^2 - 2"), ("b", "b^2 + b + 1")] {
        let (larger, root) =
            field.adjoin(&PolynomialRing::new(field.clone(), [name]).parse(minimal)?)?;
        check_products(&larger, &root, 3)?;
        field = larger;
    }
    let ring = PolynomialRing::new(field, ["x", "y"]);
    for (f, count) in [
        ("x^2 - 2*y^2", 2),
        ("x^2 - 3*y^2", 1),
        ("x^3 + y^3 + 1 - 3*x*y", 3),
        ("x^4 + (y + x*y + 1)^4", 2),
    ] {
        assert_eq!(ring.parse(f)?.factor()?.factors().len(), count, "{f}");
    }
    Ok(())
}

#[test]
fn a_closure_grows_by_the_field_of_the_absolute_factors() -> Result<()> {
    for (f, count, degree) in [
        ("x^2 + y^2 + 1", 1, 1),
        ("(x^2 + y^3 + 1)^2 - 2*x^2*y^2", 2, 2),
        ("(x + y^2)^3 - 2*(1 + x*y)^3", 3, 6),
        ("x^4 + y^4 + 3", 1, 1),
    ] {
        let closure = AlgebraicClosure::new(Rationals);
        let f = PolynomialRing::new(closure.clone(), ["x", "y"]).parse(f)?;
        let factored = f.factor()?;
        assert_eq!((factored.factors().len(), closure.degree()), (count, degree), "{f}");
        assert!((factored.numerator()? - f).is_zero());
    }
    let ring = PolynomialRing::new(AlgebraicClosure::new(modulo(2)), ["x", "y"]);
    assert_eq!(ring.parse("x^2 + x*(y^2 + 1) + y^4 + 1")?.factor()?.factors().len(), 2);
    Ok(())
}

#[test]
fn symbolic_constants_have_gcds_and_factors() -> Result<()> {
    let ring = PolynomialRing::new(Constants::new(Rationals)?, ["x", "y"]);
    let [a, b, c] =
        ["x + exp(1)*y^2", "x*y - log(2)", "x^3 + exp(1)*x + 1"].map(|f| ring.parse(f).unwrap());
    assert_recovered(&[a.clone(), a.clone(), b.clone(), c.clone()])?;
    assert_eq!((&a * &b).gcd(&(&a * &c))?.to_string(), a.to_string());

    // A relation that the ring does not know must not give a wrong answer.
    let f = ring.parse("x^2 - sin(1)^2 - cos(1)^2")?;
    assert!(matches!(f.gcd(&ring.parse("x - 1")?), Err(Error::Undecided(_))));
    assert_eq!(f.gcd(&ring.parse("x - 2")?)?.to_string(), "1");
    for f in ["x^2*y^2 - sin(1)^2 - cos(1)^2", "(x - 1)*(x - sin(1)^2 - cos(1)^2)"] {
        assert!(matches!(ring.parse(f)?.factor(), Err(Error::Undecided(_))), "{f}");
    }
    Ok(())
}
