//! Series of matrices and matrices of series: conversions, functions and eigenvalues.

use krull::prelude::*;
use krull::{AlgebraicClosure, ApproximationRing, MatrixSpace, Result, with_zero_tests};

use crate::support::{assert_undefined, counted, modulo, opaque, q};

#[test]
fn entries_are_those_of_the_coefficients() -> Result<()> {
    let matrices = MatrixRing::new(Rationals, 2);
    let ring = PowerSeriesRing::new(matrices.clone(), ["x", "y"]);
    let [x, y] = ring.variables();
    let (a, b) = (
        matrices.parse("matrix([[1/2, 1], [3, 0]])")?,
        matrices.parse("matrix([[0, 1/3], [1, 1]])")?,
    );
    let f = (1 - &a * &x).left_div(&(2 + &b * y))?.pow(2) / (1 - b * x) - a;
    let entries = f.to_matrix()?;
    for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let entry = &entries[(i, j)];
        let wanted = f.truncate(5)?.map_coefficients(&Rationals, |c| Ok(c[(i, j)].clone()))?;
        assert_eq!(entry.truncate(5)?, wanted);
        assert_eq!(entry.expression().unwrap().to_series(entry.ring())?.truncate(5)?, wanted);
    }
    assert!(ring.from_matrix(&entries)?.equals_up_to(&f, 6)?);
    Ok(())
}

#[test]
fn conversions_are_lazy_and_keep_zero_tests() -> Result<()> {
    let ((f, calls), ring) =
        (counted(), PowerSeriesRing::new(MatrixRing::new(Rationals, 2), ["x"]));
    let entries = MatrixRing::new(f.ring().clone(), 2);
    let back = ring.from_matrix(&entries.lift(f.clone()))?.to_matrix()?;
    assert_eq!(calls(), 0);
    assert_eq!((back[(1, 1)].coefficient(&[3])?, calls()), (q(1, 1), 4));

    let m = entries.parse("matrix([[1/(1 - x), x], [0, 1 + x]])")?;
    let square = ring.from_matrix(&m)?.pow(2).to_matrix()?;
    assert!(entries.decide_zero(&(square - &m * &m))?);

    let row = MatrixSpace::new(f.ring().clone(), 1, 2).from_integers([[1, 2]])?;
    assert_undefined(ring.from_matrix(&row), "does not fit");
    Ok(())
}

#[test]
fn poles_fractions_and_order_terms_survive() -> Result<()> {
    let matrices = MatrixRing::new(Rationals, 2);
    let entries = MatrixRing::new(PuiseuxSeriesRing::new(Rationals, ["x", "y"]), 2);
    let ring = PuiseuxSeriesRing::new(matrices.clone(), ["x", "y"]);
    for text in [
        "matrix([[exp(x)/y, x^(1/2)], [0, y^(1/3)/(1 - x - y)]])",
        "matrix([[x/y, 1], [y, 0]])",
        "0",
    ] {
        let m = entries.parse(text)?;
        let back = ring.from_matrix(&m)?.to_matrix()?;
        for (own, wanted) in back.rows().flatten().zip(m.rows().flatten()) {
            assert_eq!(own.truncate(2)?.to_string(), wanted.truncate(2)?.to_string());
        }
    }

    let entries = MatrixRing::new(ApproximationRing::new(Rationals, ["x"], 4), 2);
    let m = entries.parse("matrix([[1/x, x/2 + O(x^2)], [0, 1/(1 - x)]])")?;
    let f = ApproximationRing::new(matrices, ["x"], 4).from_matrix(&m)?;
    assert_eq!(
        f.to_matrix()?.to_string(),
        "matrix([[x^(-1) + O(x^2), 1/2*x + O(x^2)], [O(x^2), 1 + x + O(x^2)]])"
    );
    Ok(())
}

#[test]
fn a_function_of_a_matrix_is_the_sum_of_its_powers() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
    let space = MatrixSpace::new(ring.clone(), 3, 3);
    // The second is nilpotent at the origin.
    for corner in [0, 1] {
        let constant = |i, j| if j == i + 1 { corner } else { 0 };
        let m = space.from_fn(|i, j| Ok(opaque(&ring, (3 * i + j) as u64, constant(i, j))))?;
        let (mut sum, mut power) = (space.zero(), m.ring().one());
        for k in 1..12 {
            power *= -&m;
            sum -= &power / k;
        }
        let log = ring.matrix_function(&(&m + 1), PowerSeries::log)?;
        for difference in (log - sum).rows().flatten() {
            assert!(difference.is_zero_up_to(3)?);
        }
    }
    let apart = MatrixRing::new(ring.clone(), 2).parse("matrix([[1, x], [y, 2]])")?;
    assert_undefined(ring.matrix_function(&apart, PowerSeries::sqrt), "scalar at the origin");
    Ok(())
}

#[test]
fn a_function_is_the_same_of_the_matrix_and_of_the_series() -> Result<()> {
    let ring = PowerSeriesRing::new(modulo(101), ["x"]);
    let m = MatrixRing::new(ring.clone(), 3)
        .from_fn(|i, j| Ok(opaque(&ring, (3 * i + j) as u64, 0)))?;
    let series = PowerSeriesRing::new(MatrixRing::new(modulo(101), 3), ["x"]);
    for function in [Function::Exp, Function::Cos, Function::Tan, Function::Asinh] {
        let of_matrix = series.from_matrix(&ring.matrix_function(&m, |z| z.apply(function))?)?;
        assert!(of_matrix.equals_up_to(&series.from_matrix(&m)?.apply(function)?, 15)?);
    }
    Ok(())
}

#[test]
fn a_function_of_a_matrix_has_its_terms_up_to_the_characteristic() -> Result<()> {
    let ring = PowerSeriesRing::new(modulo(5), ["x"]);
    let matrices = MatrixRing::new(ring.clone(), 2);
    let m = matrices.parse("x^2*matrix([[1, 2], [0, -1]])")?;
    let exp = ring.matrix_function(&m, PowerSeries::exp)?;
    assert_eq!(exp[(0, 0)].truncate(9)?.to_string(), "1 + x^2 + 3*x^4 + x^6 + 4*x^8");
    assert_undefined(exp[(0, 0)].truncate(10), "from degree 10 ");

    let m = matrices.parse("matrix([[1 + x, x^2], [2*x, 1/(1 - x)]])")?;
    let root = ring.matrix_function(&m, PowerSeries::sqrt)?;
    for difference in (&root * &root - m).rows().flatten() {
        assert!(difference.is_zero_up_to(100)?);
    }
    Ok(())
}

#[test]
fn eigenvalues_have_the_traces_of_powers() -> Result<()> {
    let ring = PowerSeriesRing::new(AlgebraicClosure::new(Rationals), ["x"]);
    let m = MatrixRing::new(ring, 3).parse("matrix([[0, 1, 0], [x, 0, 1], [sin(x), 0, x]])")?;
    let eigenvalues = m.eigenvalues()?;
    assert_eq!((eigenvalues.len(), eigenvalues[0].order()?), (3, Some(q(1, 3))));
    let puiseux = eigenvalues[0].ring();
    for k in 1..=3 {
        let sum = eigenvalues.iter().fold(puiseux.zero(), |sum, root| sum + root.pow(k));
        let trace = puiseux.from_series(&m.pow(k)?.trace())?;
        assert_eq!((sum - trace).truncate(3)?.to_string(), "0");
    }
    Ok(())
}

#[test]
fn eigenvalues_come_with_multiplicity() -> Result<()> {
    let matrices = MatrixRing::new(PowerSeriesRing::new(Rationals, ["x"]), 2);
    let shown = |text: &str| -> Result<Vec<String>> {
        let eigenvalues = matrices.parse(text)?.eigenvalues()?;
        eigenvalues.iter().map(|root| Ok(root.truncate(3)?.to_string())).collect()
    };
    assert_eq!(shown("matrix([[sin(x), 1], [0, sin(x)]])")?, ["x - 1/6*x^3"; 2]);
    assert_eq!(shown("matrix([[x + 1, 1], [-1, x - 1]])")?, ["x"; 2]);
    let quick = krull::Budget::default().search_bound(20);
    let hidden = || shown("matrix([[sin(x) + 1, 1], [-1, sin(x) - 1]])");
    assert_eq!(quick.run(|| with_zero_tests::<Rationals, _>(hidden))?, ["x - 1/6*x^3"; 2]);
    assert_undefined(shown("matrix([[0, 1], [-1, x]])"), "algebraic closure");
    Ok(())
}
