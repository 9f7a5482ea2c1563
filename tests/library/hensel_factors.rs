//! Hensel factors over finite fields, and over rings whose polynomials have no gcds.

use approx::assert_relative_eq;
use insta::assert_snapshot;
use krull::prelude::*;
use krull::{AlgebraicField, Error, Result};
use num_complex::Complex64;

use crate::support::*;

fn ring<R: Ring>(base: R) -> UpopsRing<R> {
    UpopsRing::new(PowerSeriesRing::new(base, ["x"]), "z")
}

/// Checks the degrees of the factors, and that they multiply back to `f`.
fn check<R: Factoring>(
    f: &Upops<R>,
    degrees: &[usize],
    is_small: fn(&R::Element) -> bool,
) -> Result<()> {
    let factors = f.hensel_factorization()?;
    assert_eq!(factors.iter().filter_map(Upops::degree).collect::<Vec<_>>(), degrees);
    let lead = f.ring().lift(f.coefficient(degrees.iter().sum()));
    let excess = factors.iter().fold(lead, |product, g| product * g) - f;
    let precision = if f.ring().base().base().rounds() { 8 } else { 200 };
    assert!(excess.truncate(precision)?.terms().all(|(_, c)| is_small(c)), "{excess}");
    Ok(())
}

#[test]
fn factors_over_a_finite_field() -> Result<()> {
    let f = ring(AlgebraicField::<IntegersMod>::of_order(4)?.0).parse("z^3 + x*z + 1")?;
    let factors = f.hensel_factorization()?;
    let printed: Vec<_> = factors.iter().map(|g| g.truncate(3).unwrap().to_string()).collect();
    assert_snapshot!(printed.join("\n"), @r"
    1 + x + z + x^3
    a + (1 + a)*x + z + a*x^3
    1 + a + a*x + z + (1 + a)*x^3
    ");
    Ok(())
}

#[test]
fn factors_modulo_a_prime_power() -> Result<()> {
    for (modulus, f, degrees) in [
        (343, "z^2 - 2 - x", &[1, 1][..]),
        (81, "(2 + x)*z^5 + 3*z^3 + z + 9 + x*z^2", &[1, 1, 1, 2]),
        // Roots that meet modulo 2 stay in one factor.
        (1 << 40, "(z - 1)*(z - 3)*(z^2 + z + 1)*(z + 2)*z + x", &[2, 2, 2]),
        (25, "z^2 + 5 + x", &[2]),
        (6, "5*z + x", &[1]),
    ] {
        check(&ring(modulo(modulus)).parse(f)?, degrees, |_| false)?;
    }
    assert_undefined(ring(modulo(15)).parse("z^2 - 1")?.hensel_factorization(), "power of a prime");
    assert_undefined(ring(modulo(9)).parse("3*z^2 - 1")?.hensel_factorization(), "no unit");
    Ok(())
}

#[test]
fn factors_over_floats() -> Result<()> {
    let reals = ring(Floats::<f64>::new());
    for (f, degrees) in [
        ("z^2 - 2 - x", &[1, 1][..]),
        ("(3 + x)*z^5 - 2*z - 7 + x*z^2", &[1, 2, 2]),
        ("z^4 + 1 + x", &[2, 2]),
        ("z^3*(z^2 + 2)*(z - 3) + x", &[1, 2, 3]),
        ("z^2 + x", &[2]),
    ] {
        check(&reals.parse(f)?, degrees, |c| c.abs() < 1e-11)?;
    }
    check(&ring(Floats::<f32>::new()).parse("z^3 - 2 + x")?, &[1, 2], |c| c.abs() < 1e-5)?;
    let complex = ring(Floats::<Complex64>::new());
    check(&complex.parse("z^3 + 2i*z + 1 + x")?, &[1, 1, 1], |c| c.norm() < 1e-11)
}

#[test]
fn float_roots_of_any_size_keep_their_digits() -> Result<()> {
    let f =
        ring(Floats::<f64>::new()).parse("(z - 1e-9*(1 + x))*(z - 1 - x^2)*(z - 1e9*(1 - x))")?;
    let factors = f.hensel_factorization()?;
    for (factor, root) in factors.iter().zip([[1e-9, 1e-9], [1.0, 0.0], [1e9, -1e9]]) {
        for (n, c) in root.into_iter().enumerate() {
            let found = -factor.coefficient(0).coefficient(&[n])?;
            assert_relative_eq!(found, c, epsilon = 1e-12 * root[0]);
        }
    }
    Ok(())
}

#[test]
fn float_roots_at_the_origin_are_rounded_once() -> Result<()> {
    for square in [2.0, 4.0, 1e300, 1e-300_f64] {
        let [_, z] = ring(Floats::<f64>::new()).variables();
        let f = &z * &z - z.ring().lift(z.ring().base().lift(square));
        let factors = f.hensel_factorization()?;
        assert_eq!(factors[0].coefficient(0).coefficient(&[0])?, square.sqrt());
    }
    Ok(())
}

#[test]
fn float_roots_that_may_be_multiple_are_refused() -> Result<()> {
    for f in ["(z - 1)^2 + x", "(z - 0.1)^2*(z + 3) + x", "(z - 0.7)^5", "(z^2 + 0.3)^2 + x"] {
        let factors = ring(Floats::<f64>::new()).parse(f)?.hensel_factorization();
        assert!(matches!(factors, Err(Error::Precision(_))), "{f}");
    }
    Ok(())
}
