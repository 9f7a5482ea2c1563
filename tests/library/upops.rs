//! Taylor shifts, Weierstrass preparation and Hensel factorization.

use krull::prelude::*;
use krull::{Factoring, Own, Result};

use crate::support::*;

/// `(z - root)^multiplicity`, disturbed away from the origin.
fn factor<R: Ring>(ring: &UpopsRing<R>, root: i64, multiplicity: u64) -> Result<Upops<R>> {
    let noise = (0..multiplicity).map(|i| opaque(ring.base(), 10 * i + root.unsigned_abs(), 0));
    Ok((ring.generator() - root).pow(multiplicity) + ring.from_coefficients(noise)?)
}

/// The factors are unique, so those that went in must come out, however they are asked for.
fn check<R: Factoring>(base: R, variables: usize, degree: usize) -> Result<()> {
    let ring = UpopsRing::new(PowerSeriesRing::new(base, NAMES[..variables].to_vec()), "z");
    let factors = [factor(&ring, 0, 3)?, factor(&ring, 1, 1)?, factor(&ring, 3, 2)?];
    let unit = &factors[1] * &factors[2] * opaque(ring.base(), 99, 2);
    let f = &factors[0] * &unit;
    for stops in [vec![], vec![1, 2, degree / 2, degree / 2 + 1]] {
        let (p, alpha) = f.weierstrass_preparation()?;
        let found = f.hensel_factorization()?;
        assert_eq!(found.len(), 3);
        if stops.is_empty() {
            let all: Vec<_> = found.iter().flat_map(|g| g.coefficients().to_vec()).collect();
            PowerSeries::update_all(&all, degree)?;
        }
        for (got, wanted) in found.iter().zip(&factors).chain([(&p, &factors[0]), (&alpha, &unit)])
        {
            stops.iter().try_for_each(|&d| got.update(d))?;
            assert!(got.equals_up_to(wanted, degree)?, "{ring:?}");
        }
    }
    Ok(())
}

#[test]
fn factors_come_back_out() -> Result<()> {
    check(Rationals, 1, 40)?;
    check(Rationals, 2, 8)?;
    check(modulo(5), 1, 200)?;
    check(modulo(998_244_353), 2, 60)?;
    check(modulo(101), 4, 5)
}

#[test]
fn a_shift_is_a_substitution() -> Result<()> {
    let ring = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x", "y"]), "z");
    let (f, point) = (factor(&ring, 2, 5)?, opaque(ring.base(), 1, 4));
    assert!(
        f.taylor_shift(&q(2, 3))?
            .evaluate(&point)?
            .equals_up_to(&f.evaluate(&(&point + q(2, 3)))?, 6)?
    );
    assert!(f.taylor_shift::<_, Own>(&point)?.taylor_shift(&-&point)?.equals_up_to(&f, 6)?);
    Ok(())
}

#[test]
fn a_series_that_is_a_polynomial_in_one_variable() -> Result<()> {
    let all = PowerSeriesRing::new(Rationals, ["x", "z"]);
    let ([x, z], ring) =
        (all.variables(), UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z"));
    for c in [x.exp()?, all.convert(&opaque(ring.base(), 1, 1))?] {
        let f = (&z - &c).pow(2);
        let upops = ring.from_series(&f)?;
        assert!(upops.degree() == Some(2) && upops.to_series()?.equals_up_to(&f, 9)?);
    }
    assert_undefined(ring.from_series(&z.exp()?), "not known to be a polynomial in z");
    Ok(())
}

#[test]
fn bad_polynomials_are_refused() {
    let series = PowerSeriesRing::new(Rationals, ["x"]);
    let ([x], z) = (series.variables(), UpopsRing::new(series.clone(), "z").generator());
    assert_undefined((&x * &z + &x).weierstrass_preparation(), "no coefficient");
    assert_undefined((&x * &z * &z + &z + 1).hensel_factorization(), "leading coefficient");
    assert_undefined((&z + UpopsRing::new(series, "w").generator()).truncate(0), "mixed rings");
}
