//! Operators between the levels of a tower, and between kinds over one ring.

use std::num::Wrapping;

use krull::prelude::*;
use krull::{AlgebraicClosure, Constants, RationalFunctionField, Result};
use num_complex::Complex;

use crate::support::*;

/// Each operator, on each side and in each form, gives what it gives with the constant written out.
macro_rules! assert_acts {
    ($outer:expr, $inner:expr) => {
        assert_acts!($outer, $inner, $outer.ring().constant(&$inner)?)
    };
    ($outer:expr, $inner:expr, $lifted:expr) => {{
        let (outer, inner, lifted) = (&$outer, &$inner, &$lifted);
        assert_acts!(@each outer, inner, lifted: + +=, - -=, * *=, / /=);
    }};
    (@each $f:ident, $a:ident, $lifted:ident: $($op:tt $assign:tt),*) => {$(
        let mut assigned = $f.clone();
        assigned $assign $a;
        let right = [$f $op $a, $f.clone() $op $a, $f $op $a.to_owned(), assigned];
        let left = [$a $op $f, $a $op $f.clone(), $a.to_owned() $op $f, $a.to_owned() $op $f.clone()];
        for (found, expected) in [(right, $f $op $lifted), (left, $lifted $op $f)] {
            let expected = format!("{expected:.2}");
            assert!(!expected.contains("error"), "{expected}");
            found.iter().for_each(|found| assert_eq!(format!("{found:.2}"), expected));
        }
    )*};
}

/// Two units that do not commute.
fn shears<R: Ring>(ring: &MatrixRing<R>) -> [Matrix<R>; 2] {
    [[[1, 2], [0, 1]], [[1, 0], [3, 1]]].map(|rows| ring.from_integers(rows).unwrap())
}

/// That this compiles is most of the test: nothing is known of `R`.
fn act_over<R: Ring>(base: R) -> Result<()> {
    let polynomials = PolynomialRing::new(base, ["t"]);
    let matrices = MatrixRing::new(polynomials.clone(), 2);
    let series = PowerSeriesRing::new(matrices.clone(), ["x"]);
    let ([t], [a, b], [x]) = (polynomials.variables(), shears(&matrices), series.variables());
    let (two, f) = (polynomials.integer(2), &a + &t * &b * &x);
    assert_acts!(f, b);
    assert_acts!(f, two);

    let [y] = PowerSeriesRing::new(series, ["y"]).variables();
    let g = &f + &b * y;
    assert_acts!(g, f);
    assert_acts!(g, b);
    assert_acts!(g, two);

    let [m, _] = shears(&MatrixRing::new(PowerSeriesRing::new(polynomials, ["x"]), 2));
    assert_acts!(m, two);
    Ok(())
}

#[test]
fn inner_levels_act_in_generic_code() -> Result<()> {
    act_over(modulo(7))
}

#[test]
fn a_matrix_keeps_its_side_two_levels_down() -> Result<()> {
    let matrices = MatrixRing::new(modulo(7), 2);
    let ([a, b], series) = (shears(&matrices), PowerSeriesRing::new(matrices, ["x"]));
    let f = PolynomialRing::new(series, ["z"]).constant(&a)?;
    let value = |f: Polynomial<PowerSeriesRing<_>>| f.value_at_origin().value_at_origin();
    assert_eq!(value(&f * &b)?.to_string(), "matrix([[0, 2], [3, 1]])");
    assert_eq!(value(&b * &f)?.to_string(), "matrix([[1, 2], [3, 0]])");
    assert_eq!(value(&f / &b)?, &a * b.inverse()?);
    assert_eq!(value(&b / &f)?, &b * a.inverse()?);
    Ok(())
}

#[test]
fn every_kind_takes_its_inner_levels() -> Result<()> {
    let polynomials = PolynomialRing::new(modulo(7), ["t"]);
    let matrices = MatrixRing::new(polynomials.clone(), 2);
    let (two, [a, b]) = (polynomials.integer(2), shears(&matrices));

    let [x] = TruncatedRing::new(matrices.clone(), ["x"], 3).variables();
    let truncated = &a + x;
    assert_acts!(truncated, b);
    assert_acts!(truncated, two);

    let [x] = LaurentSeriesRing::new(matrices.clone(), ["x"]).variables();
    let laurent = &a / x + 1;
    assert_acts!(laurent, b);
    assert_acts!(laurent, two);

    let [x, _] = UpopsRing::new(PowerSeriesRing::new(matrices, ["x"]), "z").variables();
    let upops = &a + x;
    assert_acts!(upops, b);
    assert_acts!(upops, two);
    Ok(())
}

#[test]
fn numbers_act_at_any_depth() -> Result<()> {
    fn unit<R: Ring>(base: R) -> PowerSeries<MatrixRing<R>> {
        let matrices = MatrixRing::new(base, 2);
        let ([a, _], [x]) = (shears(&matrices), PowerSeriesRing::new(matrices, ["x"]).variables());
        a + x
    }
    let floats = unit(Floats::<f64>::new());
    assert_acts!(floats, 0.5);
    assert_acts!(floats, q(1, 4), floats.ring().constant(&0.25)?);
    let codes = HenselCodes::new(5, 4)?;
    assert_acts!(unit(codes.clone()), codes.integer(3));

    let ring = PolynomialRing::new(Floats::<Complex<f64>>::new(), ["t"]);
    let ring = MatrixRing::new(MatrixRing::new(MatrixRing::new(MatrixRing::new(ring, 1), 1), 1), 1);
    assert_eq!(Complex::<f64>::i() * ring.one() * Complex::i(), ring.integer(-1));

    let [w] = PolynomialRing::new(NumRing::<Wrapping<u8>>::new(), ["w"]).variables();
    assert_eq!((Wrapping(200) * w * Wrapping(2)).to_string(), "144*w");

    let numbers = AlgebraicClosure::new(Rationals);
    let (root, [x]) = (numbers.parse("sqrt(2)")?, PolynomialRing::new(numbers, ["x"]).variables());
    assert_eq!(((&x - &root) * (&root + &x)).to_string(), "-2 + x^2");

    let constants = Constants::new(Rationals)?;
    let (e, [x]) = (constants.parse("exp(1)")?, PolynomialRing::new(constants, ["x"]).variables());
    assert_eq!((&e * &x / e).to_string(), "x");
    Ok(())
}

#[test]
fn a_literal_still_settles_the_type_of_the_floats() -> Result<()> {
    let [x] = PowerSeriesRing::new(Floats::new(), ["x"]).variables();
    assert_eq!((1 - 0.5 * &x).inverse()?.coefficient(&[2])?.sqrt(), 0.5);
    Ok(())
}

#[test]
fn narrower_kinds_widen() -> Result<()> {
    let p = PolynomialRing::new(Rationals, ["x"]).parse("1 - x")?;
    let f = PowerSeriesRing::new(Rationals, ["x"]).parse("exp(x)")?;
    let laurent = LaurentSeriesRing::new(Rationals, ["x"]).parse("1/x + 2")?;
    let puiseux = PuiseuxSeriesRing::new(Rationals, ["x"]).parse("x^(1/2) + 1")?;
    let truncated = TruncatedRing::new(Rationals, ["x"], 3).parse("2 + x")?;
    let fraction = RationalFunctionField::new(Rationals, ["y", "x"])?.parse("y/(1 - x)")?;

    assert_acts!(f, p, f.ring().parse("1 - x")?);
    assert_acts!(truncated, p, truncated.ring().parse("1 - x")?);
    assert_acts!(fraction, p, fraction.ring().parse("1 - x")?);
    assert_acts!(laurent, p, laurent.ring().parse("1 - x")?);
    assert_acts!(laurent, f, laurent.ring().parse("exp(x)")?);
    let ratio = RationalFunctionField::new(Rationals, ["x"])?.parse("2/(1 - x)")?;
    assert_acts!(f, ratio, f.ring().parse("2/(1 - x)")?);
    assert_acts!(truncated, ratio, truncated.ring().parse("2/(1 - x)")?);
    assert_acts!(laurent, ratio, laurent.ring().parse("2/(1 - x)")?);
    assert_acts!(puiseux, f, puiseux.ring().parse("exp(x)")?);
    assert_acts!(puiseux, laurent, puiseux.ring().parse("1/x + 2")?);

    let z = UpopsRing::new(f.ring().clone(), "z").generator();
    assert_eq!((&p * &z - &f).truncate(1)?.to_string(), "-1 - x + z - x*z");
    let m = MatrixRing::new(f.ring().clone(), 1).constant(&f)?;
    assert_eq!(format!("{:.2}", m * &p), "matrix([[1 - 1/2*x^2 + O(x^3)]])");
    Ok(())
}

#[test]
fn an_operand_of_another_ring_is_named() -> Result<()> {
    let [t] = PolynomialRing::new(modulo(7), ["t"]).variables();
    let [x] = PowerSeriesRing::new(modulo(7), ["x"]).variables();
    assert_undefined((&x + &t).truncate(1), "t");
    assert_undefined((PolynomialRing::new(modulo(5), ["x"]).one() * x).truncate(1), "mixed rings");

    let other = MatrixRing::new(PolynomialRing::new(modulo(7), ["s"]), 2);
    assert_undefined((PowerSeriesRing::new(other, ["x"]).one() * t).truncate(1), "mixed rings");
    Ok(())
}

#[test]
fn vectors_take_scalars_on_both_sides() -> Result<()> {
    let matrices = MatrixRing::new(modulo(7), 2);
    let [a, b] = shears(&matrices);
    let mut v = krull::FreeModule::new(matrices, 1).from_entries([a.clone()])?;
    assert_eq!([&(&b * &v)[0], &(&v * &b)[0]], [&(&b * &a), &(&a * &b)]);
    assert_eq!(&v / &b * &b, v);
    v *= 3;
    v += -(2 * &v);
    assert_eq!(v[0], -3 * a);
    Ok(())
}
