//! Milnor and Tjurina numbers of singularities that are isolated, and of those that are not.

use krull::prelude::*;
use krull::{Factoring, Result};

use crate::support::*;

fn numbers<R: Factoring>(f: &PowerSeries<R>) -> Result<[Option<BigInt>; 2]> {
    let jacobian = Ideal::jacobian(f)?;
    Ok([jacobian.colength()?, jacobian.with(f)?.colength()?])
}

/// Expanded members of the square of the ideal of a curve that lies in no coordinate plane.
fn check_curves<R: Factoring>(base: R) -> Result<()> {
    let (ring, mut random) = (PolynomialRing::new(base, ["x", "y", "z"]), Random::new(1));
    let [x, y, z] = ring.variables();
    for _ in 0..2 {
        let mut higher = || &x * &y * polynomial(&ring, &mut random, 2, 1);
        let g = &x + &y * &y - &z * &z + higher();
        let h = &y * &y + 2 * z.pow(3)? + &x * &x + higher();
        for f in [&g * &h, &g * &g + &h * &h * (1 + &z), &g * &g * &h] {
            assert_eq!(numbers(&f.into())?, [None, None]);
        }
    }
    Ok(())
}

#[test]
fn a_curve_of_singular_points_is_found() -> Result<()> {
    check_curves(Rationals)?;
    check_curves(modulo(32_003))
}

#[test]
fn an_expression_shows_its_curve() -> Result<()> {
    let [x, y, z] = PowerSeriesRing::new(Rationals, ["x", "y", "z"]).variables();
    let (g, h) = ((x.pow(2) + y.pow(3) + z.pow(2)).sin()?, &x * &y + z.pow(3) + x.pow(3));
    assert_eq!(numbers(&(g.pow(2) + h.pow(2)))?, [None, None]);
    assert_eq!(numbers(&(x.sin()?.pow(2) + y.sin()?.pow(2) + z.sin()?.pow(3)))?[0], Some(2.into()));
    Ok(())
}

#[test]
fn a_curve_that_is_broken_late_or_lies_elsewhere_does_not_count() -> Result<()> {
    let ring = PolynomialRing::new(Rationals, ["x", "y", "z"]);
    let colength = |texts: [&str; 3]| {
        let generators = texts.map(|text| PowerSeries::from(ring.parse(text).unwrap()));
        Ideal::new(&ring.clone().into(), generators)?.colength()
    };
    // Along the first two, x and y have orders 8 and 64 in z.
    assert_eq!(colength(["x - z^8", "y - x^8", "y^8"])?, Some(512.into()));
    assert_eq!(colength(["x*(1 - z)", "y^2*(1 - z)", "z^3*(1 - z)"])?, Some(6.into()));
    // The third equation vanishes on the curve only modulo the prime that scouts.
    let unlucky = ["x - z^2", "y - z^3", "x^3 - y^2 + 2305843009213693951*z^7"];
    assert_eq!(colength(unlucky)?, Some(7.into()));
    Ok(())
}
