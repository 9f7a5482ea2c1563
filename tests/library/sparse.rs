//! Factors and gcds of polynomials with few terms.

use krull::prelude::*;
use krull::{Budget, Error, Result};

use crate::support::*;

#[test]
fn polynomials_that_split_on_every_coordinate_plane_are_factored() -> Result<()> {
    for p in [65_537, 998_244_353] {
        let ring = PolynomialRing::new(modulo(p), ["x", "y", "z"]);
        // Their Newton polytopes are no sums, so they are irreducible over every field.
        let irreducible =
            ["1 + x^3*y^3*z^4", "1 + 2*x^6*y^10*z^15", "x^4*y^2 - z^3", "1 + x + y + z"];
        let irreducible = irreducible.map(|text| ring.parse(text).unwrap());
        for (i, f) in irreducible.iter().enumerate() {
            assert_eq!(f.factor()?.factors().len(), 1);
            for g in &irreducible[..i] {
                let factored = (f * g).factor()?;
                assert_eq!((factored.factors().len(), factored.numerator()?), (2, f * g));
            }
        }
    }
    Ok(())
}

#[test]
fn a_binomial_has_the_factors_of_its_line() -> Result<()> {
    let ring = PolynomialRing::new(Rationals, ["x", "y", "z"]);
    for (n, divisors) in [(1, 1), (6, 4), (12, 6)] {
        let f = ring.parse(&format!("x^{}*y^{n} - z^{}", 2 * n, 5 * n))?;
        let factored = f.factor()?;
        assert_eq!((factored.factors().len(), factored.numerator()?), (divisors, f));
    }
    Ok(())
}

#[test]
fn lacunary_gcds_are_found_or_refused() -> Result<()> {
    let [x] = PolynomialRing::new(Rationals, ["x"]).variables();
    let power = |n: u64| x.pow(n).unwrap();
    assert_eq!((power(100_000_000) - 1).gcd(&(power(100_000_000) + &x - 2))?, 1 - &x);
    assert_eq!((power(6 << 40) - 1).gcd(&(power(3_486_784_401) - 1))?, 1 - power(3));
    let common = 2 - &x;
    assert_eq!((&common * (power(1 << 30) + 1)).gcd(&(&common * (power(1 << 30) + 3)))?, common);

    let (a, b) =
        (power(1_000_000_000) - 1, power(1_000_000_000) + power(314_159_265) + power(2) - 3);
    assert!(matches!(Budget::new().memory(4 << 30).run(|| a.gcd(&b)), Err(Error::Limit(_))));
    Ok(())
}
