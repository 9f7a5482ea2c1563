//! Series as pivots.

use krull_algebra_traits::internal::{PIVOT_DEGREES, pivot_size, series_magnitude};
use krull_algebra_traits::{Extension, Result, Ring};

use crate::PowerSeries;

impl<R: Ring> PowerSeries<R> {
    /// How good a pivot this is: the lower its order, the better.
    pub(crate) fn pivot_magnitude(&self) -> f64 {
        if self.is_open() {
            return 0.0;
        }
        self.magnitude_of_first_term().ok().flatten().unwrap_or(f64::NEG_INFINITY)
    }

    fn magnitude_of_first_term(&self) -> Result<Option<f64>> {
        let (base, start) = (self.ring.base(), self.node.bounds.order);
        if start > self.search_bound() {
            return Ok(Some(-(start as f64)));
        }
        for degree in start..start + PIVOT_DEGREES.min(self.search_bound()) {
            if let Some((_, c)) = self.homogeneous_part(degree)?.terms().next() {
                return Ok(Some(series_magnitude(degree as f64, pivot_size(base, c))));
            }
        }
        Ok(None)
    }
}
