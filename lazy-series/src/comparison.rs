//! Comparing series whose coefficients are only close, or have no `==`.

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{Result, Ring};

use crate::PowerSeries;

impl<R: Ring> PowerSeries<R> {
    /// Whether the two coefficients of each monomial up to `degree` pass `test`. A term that only
    /// one series has is tested against zero.
    ///
    /// A lazy series has no `==`, which the `approx` traits need. This takes their place.
    ///
    /// ```
    /// use krull::approx::abs_diff_eq;
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Floats::<f64>::new(), ["x"]).variables();
    /// let f = (0.1 * &x).exp()?.log()?;
    /// assert!(f.matches_up_to(&(0.1 * x), 20, |a, b| abs_diff_eq!(a, b))?);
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
