//! Derivatives and expansions of rational functions.

use krull::prelude::*;
use krull::{ApproximationRing, RationalFunctionField, Result};

use crate::support::*;

#[test]
fn expansion_commutes_with_the_derivative() -> Result<()> {
    let (field, mut random) = (RationalFunctionField::new(Rationals, ["x", "y"])?, Random::new(3));
    // The variables are matched by name.
    let series = PowerSeriesRing::new(Rationals, ["y", "w", "x"]);
    for _ in 0..10 {
        let [above, below] = [0; 2].map(|_| polynomial(field.base(), &mut random, 3, 3));
        let f = field.fraction(&above, &(1 + &below - below.truncate(0)).pow(2)?)?;
        let expanded = series.from_rational_function(&f)?;
        let slope = series.from_rational_function(&f.derivative("y")?)?;
        assert_eq!(slope.truncate(5)?, expanded.truncate(6)?.derivative("y")?);
        let product = expanded * series.from_polynomial(f.denominator())?;
        assert_eq!(product.truncate(6)?, series.polynomials().convert(f.numerator())?);
    }
    Ok(())
}

#[test]
fn derivatives_are_in_lowest_terms() -> Result<()> {
    let field = RationalFunctionField::new(modulo(3), ["x", "y"])?;
    for (f, slope) in [("1/x^3", "0"), ("x/(1 + x)^3", "1/(1 + x)^3"), ("(1 + x*y)/y", "1")] {
        assert_eq!(field.parse(f)?.derivative("x")?, field.parse(slope)?);
    }
    assert!(field.one().derivative("z").is_err());
    Ok(())
}

#[test]
fn a_pole_needs_a_ring_that_has_them() -> Result<()> {
    let pole = RationalFunctionField::new(Rationals, ["x"])?.parse("1/(x^2 - 2*x^3)")?;
    let series = PowerSeriesRing::new(Rationals, ["x"]);
    assert_undefined(series.from_rational_function(&pole), "no power series");
    for order in [1, 5] {
        assert!(TruncatedRing::new(Rationals, ["x"], order).from_rational_function(&pole).is_err());
    }

    let laurent = LaurentSeriesRing::new(Rationals, ["x"]).from_rational_function(&pole)?;
    assert_eq!(laurent.truncate(1)?.to_string(), "x^(-2) + 2*x^(-1) + 4 + 8*x");
    let known = ApproximationRing::new(Rationals, ["x"], 3).from_rational_function(&pole)?;
    assert_eq!(known.to_string(), "x^(-2) + 2*x^(-1) + 4 + O(x)");
    Ok(())
}
