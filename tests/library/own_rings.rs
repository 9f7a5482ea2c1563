//! What a ring gets without a method of its own: pivots, roots and honest errors.

use std::ops::{Add, Div, Mul, Sub};

use krull::num_complex::Complex64;
use krull::num_traits::{One, Zero};
use krull::prelude::*;
use krull::{QuotientRing, Result};

use crate::support::assert_undefined;

/// A type that rounds, and that the adapter does not know.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Own(Complex64);

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Own {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Zero for Own {
    fn zero() -> Self {
        Self(Complex64::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl One for Own {
    fn one() -> Self {
        Self(Complex64::ONE)
    }
}

fn own() -> NumRing<Own> {
    NumRing::with_debug().inexact().with_division()
}

#[test]
fn a_type_that_rounds_pivots_on_large_entries() -> Result<()> {
    let real = |x: f64| Own(x.into());
    for ring in [own(), own().with_magnitude(|a| a.0.norm())] {
        let matrices = MatrixRing::new(ring, 2);
        let b = matrices.vectors().from_entries([real(1.0), real(2.0)])?;
        for (re, im) in [(1e-20, 0.0), (0.0, 1e-20), (3e-7, -1e-7), (1e-200, 0.0), (0.5, 2.0)] {
            let corner = Complex64::new(re, im);
            let m = matrices.from_rows([[Own(corner), real(1.0)], [real(1.0), real(1.0)]])?;
            let wanted = 1.0 / (1.0 - corner);
            assert!((m.solve(&b)?[0].0 - wanted).norm() < 1e-14, "{m}");
            assert!((m.inverse()?[(0, 0)].0 + wanted).norm() < 1e-14, "{m}");
        }
        let singular = matrices
            .from_rows([[2.0, 6.0], [1.0, 3.0]].map(|row: [f64; 2]| row.map(|x| real(x.sqrt()))))?;
        assert!(singular.solve(&b).is_err());
    }
    Ok(())
}

#[test]
fn a_missing_method_is_named() {
    let cause = "has no method for exp";
    assert_undefined(own().elementary(krull::Elementary::Exp, &Own::one()), cause);
    let bytes = QuotientRing::new(Integers, 256.into()).unwrap();
    assert_undefined(
        bytes.elementary(krull::Elementary::Exp, &bytes.integer(4)),
        "Ring::elementary",
    );
    assert_undefined(Rationals.elementary(krull::Elementary::Exp, &Rationals.one()), "is not in");
}

#[test]
fn every_ring_has_the_roots_of_rational_powers() -> Result<()> {
    let line = PolynomialRing::new(Rationals, ["t"]);
    let ring = QuotientRing::new(line.clone(), line.parse("t^3 - 2")?)?;
    for (power, index, root) in [("4", 2, "2"), ("-8/27", 3, "-2/3"), ("10^12", 4, "1000")] {
        assert_eq!(ring.root(&ring.parse(power)?, index)?, ring.parse(root)?);
    }
    for no_square in ["2", "-4", "4*t", "4 + 9*t"] {
        assert!(matches!(ring.root(&ring.parse(no_square)?, 2), Err(krull::Error::Undecided(_))));
    }
    let [x] = PowerSeriesRing::new(own(), ["x"]).variables();
    assert_eq!((x + 4).sqrt()?.coefficient(&[1])?, Own(0.25.into()));
    Ok(())
}
