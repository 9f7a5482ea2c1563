//! What is printed reads back.

use krull::prelude::*;
use krull::{AlgebraicClosure, Constants, Error, RationalFunctionField, Result};

use crate::support::*;

#[track_caller]
fn check<R: Parse>(ring: &R, value: &R::Element) {
    let text = ring.display(value).to_string();
    assert_eq!(ring.display(&ring.parse(&text).unwrap()).to_string(), text);
}

#[test]
fn printed_values_read_back() -> Result<()> {
    let (ring, mut random) = (PolynomialRing::new(Rationals, ["x", "y"]), Random::new(1));
    let fractions = RationalFunctionField::new(Rationals, ["x", "y"])?;
    let matrices = MatrixRing::new(ring.clone(), 2);
    for _ in 0..20 {
        let [a, b] = [(); 2].map(|()| polynomial(&ring, &mut random, 5, 4));
        assert_eq!(ring.parse(&a.to_string())?, a);
        check(&fractions, &fractions.fraction(&a, &(&b * &b + 1))?);
        check(&matrices, &matrices.from_rows([[a.clone(), b.clone()], [-b, &a * &a]])?);
    }
    let codes = HenselCodes::new(5, 4)?;
    check(&codes, &codes.rational(&q(-2, 75))?);
    let series = PowerSeriesRing::new(Rationals, ["x"]);
    let [x] = series.variables();
    let f = (1 - 4 * &x).pow_rational(&q(-1, 2))? * x.tan()? / (2 + &x);
    assert!(series.parse(&f.expression().unwrap().to_string())?.equals_up_to(&f, 9)?);
    let roots = PuiseuxSeriesRing::new(AlgebraicClosure::new(Rationals), ["x"]);
    let [x] = roots.variables();
    check(&roots, &(2 * &x + &x * &x).sqrt()?.inverse()?.truncate(2)?);
    let constants = PowerSeriesRing::new(Constants::new(Rationals)?, ["x"]);
    let [x] = constants.variables();
    check(constants.polynomials(), &((1 + &x).exp()? * (2 + x).log()?).truncate(2)?);
    Ok(())
}

#[test]
fn other_text_is_refused() {
    let ring = PolynomialRing::new(Rationals, ["x"]);
    for text in ["", "x +", "(x", "x)", "y", "2 x", "x^x", "x^2^3", "1/x", "--1", "é(", "1e5"] {
        assert!(matches!(ring.parse(text), Err(Error::Undefined(_))), "{text}");
    }
    assert!(matches!(ring.parse("1 + O(x^2)"), Err(Error::Precision(_))));
    assert!(matches!(ring.parse(&"(".repeat(10_000)), Err(Error::Limit(_))));
}
