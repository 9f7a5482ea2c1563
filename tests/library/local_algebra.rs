//! Monomial bases, complete intersections and plane curves, against closed forms and each other.

use krull::prelude::*;
use krull::{PlaneCurve, Result};

use crate::support::*;

fn ideal(names: &[&str], generators: &[&str]) -> Result<Ideal<Rationals>> {
    let ring = PowerSeriesRing::new(Rationals, names.to_vec());
    Ideal::new(&ring, generators.iter().map(|text| ring.parse(text).unwrap()))
}

fn curve<R: Factoring + Parse>(base: R, text: &str) -> Result<PlaneCurve> {
    PlaneCurve::new(&PowerSeriesRing::new(base, ["x", "y"]).parse(text)?)
}

#[test]
fn a_monomial_basis_lies_under_the_staircase() -> Result<()> {
    let basis = |generators| ideal(&["x", "y"], generators)?.monomial_basis();
    assert_eq!(basis(&["x^2+y^3+x^3", "x*y+y^5"])?, [[0, 0], [1, 0], [0, 1], [0, 2], [0, 3]]);
    assert_eq!(basis(&["sin(x)^30", "y^40"])?.len(), 1200);
    assert!(basis(&["1+x"])?.is_empty());
    assert_undefined(basis(&["x*y"]), "infinite");
    assert!(matches!(basis(&["x^1000000", "y^1000000"]), Err(krull::Error::Limit(_))));
    Ok(())
}

#[test]
fn milnor_numbers_of_complete_intersections() -> Result<()> {
    let milnor = |generators| ideal(&["x", "y", "z"], generators)?.milnor_number();
    // Giusti's simple space curves S5, S8 and T7. In the fourth, neither equation is isolated.
    assert_eq!(milnor(&["x^2+y^2+z^2", "y*z"])?, Some(5.into()));
    assert_eq!(milnor(&["y*z", "x^2+y^2+z^5"])?, Some(8.into()));
    assert_eq!(milnor(&["sin(y)*z", "x^2+y^3+z^3"])?, Some(7.into()));
    assert_eq!(milnor(&["x*y", "z*(x+y+z)"])?, Some(5.into()));
    // A point has its colength less 1, and a smooth space has 0.
    assert_eq!(milnor(&["x^2", "y^3", "z^2"])?, Some(11.into()));
    assert_eq!(milnor(&["x+y^2", "y+z^2"])?, Some(0.into()));
    assert_eq!(milnor(&[])?, Some(0.into()));
    assert_eq!(milnor(&["x*y", "x*z"])?, None);
    assert_eq!(milnor(&["x^2", "y"])?, None);
    assert_undefined(milnor(&["1+x", "y"]), "origin");
    assert_undefined(milnor(&["x", "y", "z", "x*y"]), "no complete intersection");
    Ok(())
}

#[test]
fn plane_curves_have_their_known_invariants() -> Result<()> {
    let known: [(&str, i64, &[&[usize]]); 8] = [
        ("y", 0, &[&[1]]),
        ("(y^2-x^3)^2-4*x^5*y-x^7", 8, &[&[4, 6, 7]]),
        ("(x^2-y^3)^2-4*y^5*x-y^7", 8, &[&[4, 6, 7]]),
        ("(x^2+y^2)*(y^3-x^5)", 11, &[&[1], &[1], &[3, 5]]),
        // Two conjugate cusps.
        ("(x^2+y^2)^2+x^5", 6, &[&[2, 3], &[2, 3]]),
        ("(y-sin(x))^2-x^41*exp(y)", 20, &[&[2, 41]]),
        ("(y-sin(x))*(y-x+x^3/6)", 5, &[&[1], &[1]]),
        ("y^3-x^1000000000", 999_999_999, &[&[3, 1_000_000_000]]),
    ];
    for (text, delta, exponents) in known {
        let curve = curve(Rationals, text)?;
        assert_eq!(curve.delta(), Some(delta.into()), "{text}");
        assert_eq!(curve.characteristic_exponents()?, exponents, "{text}");
    }
    // Here y is no Puiseux series in x.
    let wild = curve(modulo(2), "y^2+x^3*y+x^5")?;
    assert_eq!(
        (wild.delta(), wild.characteristic_exponents()?),
        (Some(2.into()), &[vec![2, 5]][..])
    );

    for text in ["0", "x*(y-x^2)^2", "(y-sin(x))^2*x"] {
        let multiple = curve(Rationals, text)?;
        assert_eq!(multiple.delta(), None);
        assert_undefined(multiple.characteristic_exponents(), "multiple component");
    }
    assert_undefined(curve(Rationals, "1+x"), "origin");
    Ok(())
}

/// The branch `x = t^n`, `y = Σ t^e` has as exponents those `e` at which the gcd drops.
#[test]
fn a_parametrization_gives_the_characteristic_exponents() -> Result<()> {
    let (ring, mut random) = (PolynomialRing::new(modulo(32_003), ["x", "y", "t"]), Random::new(1));
    let (plane, [x, y, t]) = (PolynomialRing::new(modulo(32_003), ["x", "y"]), ring.variables());
    let gcd = |a: usize, b: usize| (1..=a).rfind(|&d| a.is_multiple_of(d) && b.is_multiple_of(d));
    for n in [2, 3, 4, 4, 4, 6, 6, 6, 8, 8] {
        let (mut wanted, mut common, mut e, mut series) = (vec![n], n, n - 1, ring.zero());
        while common > 1 {
            e += 1 + random.below(3);
            series += t.pow(e as u64)?;
            if let Some(lower) = gcd(common, e).filter(|&lower| lower < common) {
                wanted.push(e);
                common = lower;
            }
        }
        let equation = (t.pow(n as u64)? - &x).resultant(&(&y - series), "t")?;
        let curve = PlaneCurve::new(&plane.convert(&equation)?.into())?;
        assert_eq!(curve.characteristic_exponents()?, [wanted]);
    }
    Ok(())
}

#[test]
fn milnors_formula_links_delta_and_the_branches() -> Result<()> {
    let (ring, mut random) = (PolynomialRing::new(modulo(32_003), ["x", "y"]), Random::new(2));
    for _ in 0..40 {
        let mut factor = || {
            let p = polynomial(&ring, &mut random, 8, 6);
            &p - p.truncate(1)
        };
        let f = PowerSeries::from(factor().pow(2)? + factor() * factor() * factor());
        let curve = PlaneCurve::new(&f)?;
        let branches = curve.characteristic_exponents().map_or(0, <[_]>::len);
        assert_eq!(curve.delta().map(|d| 2 * d + 1 - branches), Ideal::jacobian(&f)?.colength()?);
    }
    Ok(())
}
