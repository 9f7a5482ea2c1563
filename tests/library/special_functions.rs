//! The special functions, against their differential equations and values from mpmath.

use krull::Function::{
    Acot, BesselJ, Coth, Erfc, Gamma, LambertW, LogGamma, Polygamma, Polylog, Sec,
};
use krull::prelude::*;
use krull::{Constants, Error, Result};

/// A function, a point, and the Taylor coefficients of degree 0, 1 and 12 there, from mpmath.
#[rustfmt::skip]
#[allow(clippy::unreadable_literal, reason = "these are reference values")]
const TAYLOR: &[(Function, f64, [f64; 3])] = &[
    (Sec, 1.0, [1.8508157176809257, 2.8824746956289804, 1464.6868946219095]),
    (Coth, -0.5, [-2.163953413738653, -3.682694376831169, -8192.00000051906]),
    (Acot, -2.0, [-0.4636476090008061, -0.2, 3.514368e-06]),
    (Erfc, 9.0, [4.13703174651381e-37, -7.492073428245974e-36, 7.002505206055074e-31]),
    (LambertW, 0.001, [0.0009990014973385308, 0.9980044893593104, -1503.3401247519355]),
    (LambertW, -0.3, [-0.4894022271802149, 3.1949625401972974, -441406803323.44495]),
    (LambertW, 50.0, [2.8608901779822107, 0.014819847476093594, -1.7502051538473312e-22]),
    (Gamma, -2.25, [-1.7428148657282527, -7.247641256859103, -33554438.960420154]),
    (LogGamma, 7.5, [7.534364236758733, 1.9467574842460869, 3.442648594356978e-12]),
    (Polygamma(1), 0.125, [65.38813344498803, -1025.7533381181356, 57174604644354.5]),
    (BesselJ(0), 0.01, [0.9999750001562495, -0.004999937500260416, 4.709284143289136e-10]),
    (BesselJ(-3), 20.0, [0.09890139456044968, 0.1455061427389307, 2.2600302159659575e-10]),
    (Polylog(2), 0.01, [0.010025111740139096, 1.0050335853501442, 0.007762199300976737]),
    (Polylog(2), 0.625, [0.7662852899697462, 1.569326804818762, 354.58949593710236]),
    (Polylog(4), -30.0, [-16.951132549644758, 0.406184373622646, 5.16906062912285e-20]),
];

#[test]
fn floats_keep_their_digits() -> Result<()> {
    let [x] = PowerSeriesRing::new(Floats::<f64>::new(), ["x"]).variables();
    for &(function, point, wanted) in TAYLOR {
        let f = (&x + x.ring().lift(point)).apply(function)?;
        for (degree, wanted) in [0, 1, 12].into_iter().zip(wanted) {
            let found = f.coefficient(&[degree])?;
            assert!(
                (found / wanted - 1.0).abs() < 1e-11,
                "{function:?} at {point}: {found}, not {wanted}"
            );
        }
    }
    Ok(())
}

#[test]
fn series_at_zero_solve_their_equations() -> Result<()> {
    let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    let theta = |f: &PowerSeries<Rationals>| f.derivative("x").map(|slope| slope * &x);
    for n in -3..4 {
        let j = x.besselj(n)?;
        assert!(
            (theta(&theta(&j)?)? + (x.pow(2) - i64::from(n * n)) * &j).is_zero_up_to(20)?,
            "{n}"
        );
        assert!(
            (x.besselj(n - 1)? - x.besselj(n + 1)?).equals_up_to(&(2 * j.derivative("x")?), 20)?
        );
        assert!(theta(&x.polylog(n)?)?.equals_up_to(&x.polylog(n - 1)?, 20)?, "{n}");
    }
    assert!((&x * x.exp()?).lambertw()?.equals_up_to(&x, 20)?);
    assert_eq!(x.sec()?.laplace().coefficient(&[8])?, Rationals.integer(1385));
    Ok(())
}

#[test]
fn truncated_and_modular_series_agree_with_the_lazy_ones() -> Result<()> {
    let lazy = PowerSeriesRing::new(Rationals, ["x", "y"]);
    let truncated = TruncatedRing::new(Rationals, ["x", "y"], 7);
    let residues = PowerSeriesRing::new(IntegersMod::new(101)?, ["x", "y"]);
    for call in ["sech(", "lambertw(", "besselj(-1, ", "polylog(3, ", "polylog(-2, "] {
        let text = format!("{call}x + 2*y^2 - x*y)");
        let f = lazy.parse(&text)?;
        assert_eq!(f.to_truncated(&truncated)?, truncated.parse(&text)?, "{text}");
        assert!(
            residues
                .parse(&f.truncate(6)?.to_string())?
                .equals_up_to(&residues.parse(&text)?, 6)?
        );
        assert!(lazy.parse(&f.expression().unwrap().to_string())?.equals_up_to(&f, 6)?, "{text}");
    }

    // The terms of this one have 7 in their denominators only from degree 14 on.
    let [x] = PowerSeriesRing::new(IntegersMod::new(7)?, ["x"]).variables();
    assert_eq!(x.besselj(0)?.coefficient(&[12])?, 1);
    assert!(matches!(x.besselj(0)?.coefficient(&[14]), Err(Error::Undefined(_))));
    Ok(())
}

#[test]
fn poles_are_laurent_series() -> Result<()> {
    let [x] = LaurentSeriesRing::new(Constants::new(Rationals)?, ["x"]).variables();
    assert_eq!((&x - 3).gamma()?.residue("x")?.to_string(), "-1/6");
    let digamma = (&x - 1).gamma()?.derivative("x")? / (&x - 1).gamma()?;
    assert!(digamma.equals_up_to(&(&x - 1).polygamma(0)?, 3)?);
    assert!(digamma.derivative("x")?.equals_up_to(&(&x - 1).polygamma(1)?, 2)?);

    let [x] = LaurentSeriesRing::new(IntegersMod::new(7)?, ["x"]).variables();
    assert!(x.gamma().is_err() && (x + 1).gamma().is_err());
    Ok(())
}
