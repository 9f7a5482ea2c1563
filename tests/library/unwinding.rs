//! A stop in the middle of a long operation leaves every value right.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use krull::prelude::*;
use krull::{Budget, Cancellation, Error, MatrixRing, Result};

/// The integers, raising a flag just before a chosen product.
#[derive(Clone, Debug, Default)]
struct Fused {
    products_left: Arc<AtomicUsize>,
    stop: Cancellation,
}

impl PartialEq for Fused {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl AbelianGroup for Fused {
    type Element = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        Integers.add(a, b)
    }

    fn neg(&self, a: &BigInt) -> BigInt {
        Integers.neg(a)
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        Integers.is_zero(a)
    }
}

impl Ring for Fused {
    fn one(&self) -> BigInt {
        Integers.one()
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        if self.products_left.fetch_sub(1, Ordering::Relaxed) == 1 {
            self.stop.cancel();
        }
        Integers.mul(a, b)
    }
}

#[test]
fn a_series_resumes_after_a_stop_within_a_product() -> Result<()> {
    let (ring, rate) = (Fused::default(), BigInt::from(3).pow(400));
    let budget = Budget::new().cancellation(&ring.stop);
    let [x] = PowerSeriesRing::new(ring.clone(), ["x"]).variables();
    let geometric = (1 - x.scale(&rate)?).inverse()?;
    // The reciprocal of 2 - 1/(1 - r*x) is 1 + r*x/(1 - 2*r*x).
    let (square, reciprocal) = (&geometric * &geometric, (2 - &geometric).inverse()?);

    let mut stops = 0;
    for degree in 1..56 {
        ring.products_left.store(1 + degree * 37 % 61, Ordering::Relaxed);
        let outcome = budget.run(|| square.update(degree).and(reciprocal.update(degree)));
        stops += usize::from(outcome == Err(Error::Cancelled));
        ring.products_left.store(usize::MAX, Ordering::Relaxed);
        ring.stop.reset();

        let power = rate.pow(degree as u32);
        assert!(square.coefficient(&[degree])? == &power * (degree + 1));
        assert!(reciprocal.coefficient(&[degree])? == power << (degree - 1));
    }
    assert!(stops > 5);
    Ok(())
}

#[test]
fn what_cannot_fit_is_refused_before_it_is_allocated() -> Result<()> {
    let [x] = PolynomialRing::new(Rationals, ["x"]).variables();
    let (trinomial, huge) = (x.pow(100_000_000)? + &x + 1, MatrixRing::new(Integers, 1 << 20));
    let budget = Budget::new().memory(1 << 30);
    assert!(matches!(budget.run(|| trinomial.factor()), Err(Error::Limit(_))));
    assert!(matches!(budget.try_run(|| Ok(huge.one())), Err(Error::Limit(_))));
    Ok(())
}
