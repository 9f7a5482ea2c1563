//! Printed forms at every level of nesting, and their LaTeX.

use insta::assert_snapshot;
use krull::prelude::*;
use krull::{FreeModule, Latex, Result, Style, UniformRing};
use num_complex::Complex;

use crate::support::*;

#[test]
fn series_over_matrices() -> Result<()> {
    let matrices = MatrixRing::new(modulo(7), 2);
    let [x] = PowerSeriesRing::new(matrices.clone(), ["x"]).variables();
    let step = matrices.from_integers([[1, 1], [1, 0]])?;
    let walks = 1 / (1 - &step * x);
    let before = format!("{walks:.2}");
    assert_snapshot!(before, @"matrix([[1, 0], [0, 1]]) + matrix([[1, 1], [1, 0]])*x + matrix([[2, 1], [1, 1]])*x^2 + O(x^3)");
    walks.update(40)?;
    assert_eq!(format!("{walks:.2}"), before);
    assert_snapshot!(format!("{:.1}", walks.latex()), @r"\begin{pmatrix} 1 & 0 \\ 0 & 1 \end{pmatrix} + \begin{pmatrix} 1 & 1 \\ 1 & 0 \end{pmatrix} x + O\left(x^{2}\right)");

    let [x] = LaurentSeriesRing::new(matrices, ["x"]).variables();
    assert_snapshot!(format!("{:.1}", 1 / (&x * &step - &x * &x)), @"matrix([[0, 1], [1, 6]])*x^(-1) + matrix([[1, 6], [6, 2]]) + O(x)");
    Ok(())
}

#[test]
fn series_over_matrices_over_a_finite_field() -> Result<()> {
    let (field, a) = krull::FiniteField::of_order(4)?;
    let matrices = MatrixRing::new(field, 2);
    let [x] = PowerSeriesRing::new(matrices.clone(), ["x"]).variables();
    let f = 1 / (1 - &a * matrices.from_integers([[1, 1], [1, 0]])? * x);
    assert_snapshot!(format!("{f:.2}"), @"matrix([[1, 0], [0, 1]]) + matrix([[a, a], [a, 0]])*x + matrix([[0, 1 + a], [1 + a, 1 + a]])*x^2 + O(x^3)");
    assert_snapshot!(format!("{:.1}", f.to_matrix()?), @"matrix([[1 + a*x + O(x^2), a*x + O(x^2)], [a*x + O(x^2), 1 + O(x^2)]])");
    Ok(())
}

#[test]
fn a_degree_reaches_series_at_any_level() -> Result<()> {
    let inner = PowerSeriesRing::new(Rationals, ["x"]);
    let f = inner.parse("exp(x)")?;
    let [y] = PolynomialRing::new(inner.clone(), ["y"]).variables();
    assert_snapshot!(format!("{:.1}", &f * y.pow(3)?), @"(1 + x + O(x^2))*y^3");
    let v = FreeModule::new(y.ring().clone(), 1).from_entries([y])?;
    assert_snapshot!(format!("{:.1}", &f * v), @"[(1 + x + O(x^2))*y]");
    let [y] = PowerSeriesRing::new(inner, ["y"]).variables();
    assert_snapshot!(format!("{:.1}", &f * &y / (1 - &y)), @"(1 + x + O(x^2))*y + O(y^2)");
    Ok(())
}

#[test]
fn decimals_reach_floats_at_any_level() -> Result<()> {
    let floats = Floats::<f64>::new();
    let matrices = MatrixRing::new(floats, 2);
    let m = matrices.from_rows([[1.0 / 3.0, -1e-17], [100.0, -2.5]])?;
    assert_snapshot!(format!("{m:.2}"), @"matrix([[0.33, 0.00], [100.00, -2.50]])");
    assert_snapshot!(format!("{:.2}", m.latex()), @r"\begin{pmatrix} 0.33 & 0.00 \\ 100.00 & -2.50 \end{pmatrix}");

    let series = PowerSeriesRing::new(matrices.clone(), ["x"]);
    let [x] = series.variables();
    assert_snapshot!(format!("{:.2}", &m * x), @"matrix([[0.33, 0], [100, -2.5]])*x");
    let [x] = TruncatedRing::new(matrices, ["x"], 2).variables();
    assert_snapshot!(format!("{:.1}", &m * x), @"matrix([[0.3, 0], [100, -2.5]])*x");

    let series = PowerSeriesRing::new(floats, ["x"]);
    let f = series.parse("exp(x)")?;
    assert_snapshot!(format!("{f:.3}"), @"1 + x + 0.5*x^2 + 0.167*x^3 + O(x^4)");
    assert_snapshot!(f.with_style(Style::new().degree(3)), @"1 + x + 0.5*x^2 + 0.16666666666666666*x^3 + O(x^4)");
    let z = UpopsRing::new(series, "z").generator();
    assert_snapshot!(format!("{:.1}", &f * z / 3), @"(0.3 + 0.3*x + O(x^2))*z");
    let [x] = LaurentSeriesRing::new(floats, ["x"]).variables();
    assert_snapshot!(format!("{:.2}", 2 / x / 3), @"0.67*x^(-1)");
    assert_snapshot!(format!("{:.2}", UniformRing::new(floats, 2).one() / 3), @"0.33");

    let [t] = PolynomialRing::new(Floats::<Complex<f64>>::new(), ["t"]).variables();
    assert_snapshot!(format!("{:.2}", Complex::new(1.0 / 3.0, -1e-9) * t), @"(0.33+0i)*t");
    Ok(())
}

#[test]
fn latex_follows_the_printed_text() -> Result<()> {
    let f = PowerSeriesRing::new(Rationals, ["x"]).parse("1/(1 - x)")?;
    assert_snapshot!(format!("{:#.1}", f.latex()), @r"\frac{1}{1 - x} = 1 + x + O\left(x^{2}\right)");
    let root = PuiseuxSeriesRing::new(Rationals, ["x"]).parse("x^(-1/2) - x/3")?;
    assert_snapshot!(root.latex(), @r"x^{-\frac{1}{2}} - \frac{1}{3} x");
    assert_snapshot!(Rationals.parse_vector("[1/2, -1]")?.latex(), @r"\left[\frac{1}{2}, -1\right]");
    assert_snapshot!(q(-2, 3).latex(), @r"-\frac{2}{3}");
    assert_snapshot!(HenselCodes::new(5, 2)?.integer(7).latex(), @r"\texttt{(2 1, 0)}");
    Ok(())
}

#[test]
fn latex_loses_no_part_of_a_strange_text() {
    assert_snapshot!(Latex::new("1; 2"), @r"\texttt{1; 2}");
    assert_snapshot!(Latex::new("a#3"), @r"\texttt{a\#3}");
    assert_snapshot!(Latex::new("a = 0.10*2.0"), @r"a = 0.10 \cdot 2.0");
}
