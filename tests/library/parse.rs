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
    let f = (1 - 4 * &x).pow_rational(q(-1, 2))? * x.tan()? / (2 + &x);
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
fn order_terms_read_back_and_hide_what_follows() -> Result<()> {
    let plane = PowerSeriesRing::new(Rationals, ["x", "y"]);
    let f = plane.parse("exp(x)/(1 - y) + integrate(cos(x*y), x)")?;
    check(&plane, &f);
    assert!(plane.parse(&f.expression().unwrap().to_string())?.equals_up_to(&f, 9)?);
    assert!(matches!(plane.parse(&f.to_string())?.coefficient(&[6, 0]), Err(Error::Precision(_))));
    let nested = PowerSeriesRing::new(PowerSeriesRing::new(Rationals, ["t"]), ["x"]);
    check(&nested, &nested.parse("1/(1 - x - t)")?);
    let laurent = LaurentSeriesRing::new(Rationals, ["x"]);
    check(&laurent, &laurent.parse("1/sin(x)")?);
    assert!(matches!(
        laurent.parse("x^(-1) + O(x^2)")?.coefficient(&[2]),
        Err(Error::Precision(_))
    ));
    for names in [&["x"][..], &["x", "y"]] {
        let ring = krull::ApproximationRing::new(Rationals, names.to_vec(), 3);
        let g = ring.parse("x^2/(1 - x)")?;
        assert_eq!(ring.parse(&g.to_string())?, g);
    }
    let codes = HenselCodes::new(5, 4)?;
    for code in [codes.integer(27) - 2, codes.one() - 1] {
        assert_eq!(codes.parse(&code.to_string())?, code);
    }
    Ok(())
}

#[test]
fn floats_vectors_and_uniform_values_read_back() -> Result<()> {
    let complex = PolynomialRing::new(Floats::<num_complex::Complex64>::new(), ["x"]);
    let p = complex.from_coefficients(
        [(-0.1, 2.5), (3.0, -1e-7)].map(|(re, im)| num_complex::Complex::new(re, im)),
    )?;
    assert_eq!(complex.parse(&p.to_string())?, p);
    let v = Rationals.parse_vector("[1/2, -3]")?;
    assert_eq!((v[0].clone(), Rationals.parse_vector(&v.to_string())?), (q(1, 2), v));
    let ring = krull::UniformRing::new(HenselCodes::new(5, 4)?, 3);
    let (x, y) = (ring.variable("x"), ring.variable("y"));
    let p = 2 + &x * &y * 3;
    let matrix = ring.matrix([[p.clone(), y.clone()], [ring.one(), &x / 3]])?;
    for value in [ring.integer(7), 1 / (&x - &x * &x), ring.vector([x, y])?, p, matrix] {
        check(&ring, &value);
    }
    for text in ["x^2 - 1", "x^2*3", "x*y^2", "(1)J^1 + (2)J^0", "(1)J^0 + (2)x^1"] {
        assert!(matches!(ring.parse(text), Err(Error::Undefined(_))), "{text}");
    }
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

#[test]
fn a_number_with_a_unit_is_one_operand() -> Result<()> {
    let field = NumField::<num_complex::Complex<BigRational>>::new();
    let ring = PolynomialRing::new(field.clone(), ["x"]);
    for (re, im) in [(q(0, 1), q(1, 2)), (q(-1, 3), q(-2, 5)), (q(7, 2), q(3, 1))] {
        let z = num_complex::Complex::new(re, im);
        assert_eq!(field.parse(&z.to_string())?, z);
        let p = ring.from_coefficients([z.clone(), z.conj(), z])?;
        assert_eq!(ring.parse(&p.to_string())?, p);
    }
    assert_eq!(Floats::<f64>::new().parse("1e-3 - 1/2e+1")?, 1e-3 - 0.05);
    // No float prints so, and it could mean either.
    assert!(Floats::<num_complex::Complex64>::new().parse("1/2i").is_err());
    Ok(())
}
