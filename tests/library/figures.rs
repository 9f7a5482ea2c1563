//! The figures of "Multivariate Power Series in Maple" (Asadi, Brandt, Kazemi, Moreno Maza, Postma).

use insta::assert_snapshot;
use krull::prelude::*;
use krull::{Result, Style};

use crate::support::q;

fn ring() -> PowerSeriesRing<Rationals> {
    PowerSeriesRing::new(Rationals, ["x", "y"])
}

#[test]
fn figure_2_creating_series() -> Result<()> {
    let [x, y] = ring().variables();
    let a = 1 + &x + &x * &y + &x * &x;
    assert_snapshot!(a, @"1 + x + x^2 + x*y");
    assert_snapshot!(format!("{:#.0}", a.inverse()?), @"1/(1 + x + x^2 + x*y) = 1 + O(x, y)");
    assert_snapshot!(a.inverse()?.truncate(5)?, @"1 - x - x*y + x^3 + 2*x^2*y - x^4 - x^3*y + x^2*y^2 - 2*x^4*y - 3*x^3*y^2");

    let line = PowerSeriesRing::new(Rationals, ["x"]);
    let ([t], [x]) = (line.polynomials().variables(), line.variables());
    let c = line
        .from_parts(move |d| Ok(t.pow(d as u64)? * q(1, (1..=d as i64).product())))
        .with_expression(&x.exp()?)?;
    assert_snapshot!(format!("{c:#}"), @"exp(x) = 1 + x + 1/2*x^2 + 1/6*x^3 + 1/24*x^4 + 1/120*x^5 + O(x^6)");
    assert_snapshot!(c.homogeneous_part(10)?, @"1/3628800*x^10");
    Ok(())
}

#[test]
fn figure_3_creating_a_upops() -> Result<()> {
    let [x, y] = ring().variables();
    let (a, b) = (ring().geometric_series(), 1 / (3 + 2 * &x + y));
    assert_snapshot!(a.expression().unwrap(), @"1/(1 - x - y)");
    assert_snapshot!(format!("{b:#.0}"), @"1/(3 + 2*x + y) = 1/3 + O(x, y)");
    let f = UpopsRing::new(ring(), "z").from_coefficients([a, b, x.exp()?])?;
    assert_snapshot!(format!("{f:.1}"), @"1 + x + y + O(x, y)^2 + (1/3 - 2/9*x - 1/9*y + O(x, y)^2)*z + (1 + x + O(x, y)^2)*z^2");
    assert_eq!((f.degree(), f.ring().main_variable()), (Some(2), "z"));
    assert_snapshot!(f.value_at_origin()?, @"1 + 1/3*z + z^2");
    Ok(())
}

#[test]
fn figure_4_display_options() {
    let a = ring().geometric_series() + ring().sum_of_all_monomials();
    assert_snapshot!(format!("{a:#.1}"), @"1/(1 - x - y) + 1/(1 - x)/(1 - y) = 2 + 2*x + 2*y + O(x, y)^2");
    assert_snapshot!(a.with_style(Style::new().max_terms(20).degree(5)), @"2 + 2*x + 2*y + 2*x^2 + 3*x*y + 2*y^2 + 2*x^3 + 4*x^2*y + 4*x*y^2 + 2*y^3 + 2*x^4 + 5*x^3*y + 7*x^2*y^2 + 5*x*y^3 + 2*y^4 + 2*x^5 + 6*x^4*y + 11*x^3*y^2 + 11*x^2*y^3 + 6*x*y^4 + ... + O(x, y)^6");
    assert!(a.to_string().ends_with("6*x*y^4 + 2*y^5 + O(x, y)^6"));
    assert_snapshot!(ring().with_style(Style::new().degree(1)).geometric_series(), @"1 + x + y + O(x, y)^2");
}

/// Figure 5 is an image that the text does not give, so this is the polynomial of Figure 11.
#[test]
fn weierstrass_preparation() -> Result<()> {
    let ([x, y], z) = (ring().variables(), UpopsRing::new(ring(), "z").generator());
    let f = z.pow(5) * (1 / (1 + &x + &y)) + z.pow(4) + z.pow(3) + z.pow(2) + y * &z + x;
    let (p, unit) = f.weierstrass_preparation()?;
    assert_eq!((p.precision(), unit.precision()), (Some(0), Some(0)));
    assert_snapshot!(p.truncate(2)?, @"x + x*y - x*z + y*z + z^2 - x*y*z + y^2*z");
    assert!((p * unit).equals_up_to(&f, 20)?);
    Ok(())
}

#[test]
fn figure_6_hensel_factorization() -> Result<()> {
    let ([x, y], z) = (ring().variables(), UpopsRing::new(ring(), "z").generator());
    let f = (&z - 1) * (&z - 2) * (&z - 3) + &x * (&z * &z + &z);
    let factors = f.hensel_factorization()?;
    assert!(factors.iter().all(|factor| factor.precision() == Some(0)));
    assert_snapshot!(factors[0], @"-1 + x - 3*x^2 + 27/2*x^3 - 291/4*x^4 + 3465/8*x^5 + O(x, y)^6 + z");
    assert_snapshot!(factors[1], @"-2 - 6*x - 30*x^2 - 402*x^3 - 5610*x^4 - 93390*x^5 + O(x, y)^6 + z");
    assert_snapshot!(factors[2], @"-3 + 6*x + 33*x^2 + 777/2*x^3 + 22731/4*x^4 + 743655/8*x^5 + O(x, y)^6 + z");
    assert!((&factors[0] * &factors[1] * &factors[2] - f).is_zero_up_to(100)?);

    let g = z.pow(3) + (&y + 1) * z.pow(2) + (&y * &y + &x * &x);
    let [linear, double] = &g.hensel_factorization()?[..] else { panic!("there are two roots") };
    assert_snapshot!(double.coefficient(0).truncate(8)?, @"x^2 + y^2 - x^2*y - y^3 - x^4 - x^2*y^2 + 4*x^4*y + 7*x^2*y^3 + 3*y^5 + 3*x^6 - x^4*y^2 - 10*x^2*y^4 - 6*y^6 - 21*x^6*y - 43*x^4*y^3 - 24*x^2*y^5 - 2*y^7 - 12*x^8 + 36*x^6*y^2 + 145*x^4*y^4 + 135*x^2*y^6 + 38*y^8");
    assert_snapshot!(linear, @"1 + y + x^2 + y^2 - 2*x^2*y - 2*y^3 - 2*x^4 - x^2*y^2 + y^4 + 10*x^4*y + 16*x^2*y^3 + 6*y^5 + O(x, y)^6 + z");
    assert!((linear * double).equals_up_to(&g, 20)?);
    Ok(())
}
