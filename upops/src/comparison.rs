//! Comparing polynomials over series whose coefficients are only close, or have no `==`.

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{Result, Ring};

use crate::Upops;

impl<R: Ring> Upops<R> {
    /// Whether the coefficients [match](krull_lazy_series::PowerSeries::matches_up_to) up to `degree`.
    ///
    /// ```
    /// use krull::approx::abs_diff_eq;
    /// use krull::prelude::*;
    ///
    /// let [x, z] = UpopsRing::new(PowerSeriesRing::new(Floats::<f64>::new(), ["x"]), "z").variables();
    /// let f = &z / (3 - &x) * (3 - &x);
    /// assert!(f.matches_up_to(&z, 20, |a, b| abs_diff_eq!(a, b))?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn matches_up_to(
        &self,
        other: &Self,
        degree: usize,
        test: impl Fn(&R::Element, &R::Element) -> bool,
    ) -> Result<bool> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.truncate(degree)?.entries_match(&other.truncate(degree)?, test))
    }
}
