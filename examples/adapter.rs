//! A type of your own becomes a ring with no glue, if it has `Zero`, `One` and the operators.
//! Dual numbers `a + b*ε` with `ε^2 = 0` carry a derivative through any computation.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use krull::prelude::*;
use num_traits::{One, Zero};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Dual(i64, i64);

impl Add for Dual {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Dual {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul for Dual {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0, self.0 * other.1 + self.1 * other.0)
    }
}

impl Zero for Dual {
    fn zero() -> Self {
        Self(0, 0)
    }
    fn is_zero(&self) -> bool {
        *self == Self(0, 0)
    }
}

impl One for Dual {
    fn one() -> Self {
        Self(1, 0)
    }
}

impl fmt::Display for Dual {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} + {}ε", self.0, self.1)
    }
}

pub(crate) fn main() -> krull::Result<()> {
    let duals = NumRing::<Dual>::new().commutative();
    krull::laws::check_ring(&duals, &[Dual(2, 1), Dual(0, -3)]).expect("the ring laws hold");

    // The coefficients of 1/(1 - t*x) are t^n. At t = 2 + ε they show their derivatives too.
    let [x] = PowerSeriesRing::new(duals, ["x"]).variables();
    let f = (1 - x.scale(&Dual(2, 1))?).inverse()?;
    println!("{f:.3}");
    assert_eq!(f.coefficient(&[10])?, Dual(1024, 10 * 512));
    Ok(())
}
