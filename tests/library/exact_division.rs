//! Quotients by non-units over rings that are no fields, on products with known factors.

use krull::prelude::*;
use krull::{BigIntegersMod, Error, Result};

use crate::support::*;

#[test]
fn a_first_part_that_is_no_zero_divisor_cancels() -> Result<()> {
    let mut random = Random::new(1);
    for n in [4, 6, 9, 30, 72, 1 << 32] {
        let ring = PowerSeriesRing::new(modulo(n), ["x", "y"]);
        let [x, y] = ring.variables();
        for round in 0..12 {
            let first = [(); 3].map(|()| [0, 1, 2, 3, 4, 6, 10, 15][random.below(8)]);
            let g = first[0] * &x * &x + first[1] * &x * &y + first[2] * &y * &y;
            if g.is_zero_up_to(2)? {
                continue;
            }
            let (f, g) = (opaque(&ring, round, 1), g + x.pow(3) * opaque(&ring, 99, 1));
            let quotient = (&f * &g).checked_div(&g);
            // McCoy's theorem.
            if [2, 3, 5]
                .iter()
                .any(|&p| n % p as u64 == 0 && first.iter().all(|c: &i64| c % p == 0))
            {
                assert!(matches!(quotient, Err(Error::Undecided(_))), "{first:?} modulo {n}");
            } else {
                assert!(quotient?.equals_up_to(&f, 6)?, "{first:?} modulo {n}");
            }
        }
    }
    Ok(())
}

#[test]
fn a_late_remainder_fails_at_its_own_degree() -> Result<()> {
    let ring = PowerSeriesRing::new(modulo(12), ["x", "y"]);
    let ([x, y], f) = (ring.variables(), opaque(&ring, 1, 1));
    let g = 2 * &x + 3 * &y + &x * &y;
    let late = (&f * &g + 6 * y.pow(12) + x.pow(12)).checked_div(&g)?;
    assert!(late.equals_up_to(&f, 10)?);
    assert_undefined(late.update(11), "degree 11");
    Ok(())
}

#[test]
fn polynomials_divide_over_a_large_composite_modulus() -> Result<()> {
    let base = BigIntegersMod::new(BigInt::from(6).pow(40))?;
    let [x, y] = PolynomialRing::new(base, ["x", "y"]).variables();
    let (f, g) = (1 + &x * &y + 5 * &y, 2 * &x + 3 * &y);
    assert_eq!((&f * &g).checked_div(&g)?, f);
    assert_undefined(f.checked_div(&g), "does not divide");
    assert_undefined(f.checked_div(&(2 * x)), "zero divisor");
    Ok(())
}

#[test]
fn laurent_series_name_why_there_is_no_inverse() -> Result<()> {
    let [x] = LaurentSeriesRing::new(Integers, ["x"]).variables();
    let g = 2 * &x + &x * &x;
    assert_undefined(g.inverse(), "leading coefficient");
    assert_undefined(x.ring().zero().inverse(), "division by zero");
    assert_eq!((4 + 2 * &x).checked_div(&g)?.truncate(5)?.to_string(), "2*x^(-1)");

    // A zero divisor in front is no reason.
    let [x] = LaurentSeriesRing::new(modulo(4), ["x"]).variables();
    assert_eq!((2 + &x).inverse()?.to_string(), "2*x^(-2) + x^(-1)");
    assert_eq!((2 + &x).pow_rational(-2)?.to_string(), "x^(-2)");
    assert_undefined((2 + 2 * &x).inverse(), "nilpotent");
    Ok(())
}
