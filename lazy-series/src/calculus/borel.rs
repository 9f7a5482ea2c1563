//! The formal Laplace and Borel transforms, which pass between exponential and ordinary generating
//! functions.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use krull_algebra_traits::{Result, Ring};
use krull_runtime::poll;

use crate::PowerSeries;
use crate::nodes::Termwise;

impl<R: Ring> PowerSeries<R> {
    /// The series with each coefficient multiplied by the factorials of its exponents.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// let bell = (x.exp()? - 1).exp()?.laplace();
    /// assert_eq!(bell.truncate(4)?.to_string(), "1 + x + 2*x^2 + 5*x^3 + 15*x^4");
    /// # Ok::<(), krull::Error>(())
    /// ```
    #[must_use]
    pub fn laplace(&self) -> Self {
        self.transformed(Transform::Laplace)
    }

    /// The series with each coefficient divided by the factorials of its exponents. Evaluation fails
    /// at a term where the ring has no such quotient.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// assert!((1 - &x).inverse()?.borel().equals_up_to(&x.exp()?, 9)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    #[must_use]
    pub fn borel(&self) -> Self {
        self.transformed(Transform::Borel)
    }

    fn transformed(&self, transform: Transform) -> Self {
        let weights = Factorials { transform, latest: Mutex::new(Vec::new()) };
        self.termwise(&self.ring, self.node.bounds, weights).bounded(self.degrees.clone())
    }
}

enum Transform {
    Laplace,
    Borel,
}

struct Factorials<R: Ring> {
    transform: Transform,
    /// For each variable, its exponent in the last term and the factorial of that.
    latest: Mutex<Vec<(usize, R::Element)>>,
}

impl<R: Ring> Factorials<R> {
    /// The product of the factorials. In one variable terms ascend, so each costs one more factor.
    fn weight(&self, base: &R, exponents: &[usize]) -> Result<R::Element> {
        let lock = || self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        let mut latest = std::mem::take(&mut *lock());
        latest.resize(exponents.len(), (0, base.one()));
        let mut weight = base.one();
        for ((reached, factorial), &exponent) in latest.iter_mut().zip(exponents) {
            if exponent < *reached {
                (*reached, *factorial) = (0, base.one());
            }
            for factor in *reached + 1..=exponent {
                poll(1 + factor / 8)?;
                *factorial = base.mul_integer(factorial, &factor.into());
            }
            *reached = exponent;
            weight = base.mul(&weight, factorial);
        }
        *lock() = latest;
        Ok(weight)
    }
}

impl<R: Ring> Termwise<R> for Factorials<R> {
    fn sources(&self, degrees: Range<usize>) -> Range<usize> {
        degrees
    }

    fn image(
        &self,
        base: &R,
        exponents: &mut Vec<usize>,
        c: &R::Element,
    ) -> Result<Option<R::Element>> {
        let (weight, degree) = (self.weight(base, exponents)?, exponents.iter().sum::<usize>());
        match self.transform {
            Transform::Laplace => Ok(Some(base.mul(c, &weight))),
            Transform::Borel => base.div(c, &weight).map(Some).map_err(|e| {
                e.context(format_args!("in degree {degree}, borel needs a division by a factorial"))
            }),
        }
    }
}
