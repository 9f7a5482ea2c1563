//! Padé approximants of a lazy series.

use krull_algebra_traits::Result;
use krull_polynomials::{Factoring, RationalFunction};
use krull_tps::internal::pade;

use crate::PowerSeries;

impl<R: Factoring> PowerSeries<R> {
    /// The rational function with degrees at most `m` over `n` that agrees with this series, in one
    /// variable over a field, up to degree `m + n`. Fails if there is none. It takes
    /// O((m + n)*n) operations, by the extended Euclidean algorithm.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// assert_eq!(x.exp()?.pade(1, 1)?.to_string(), "(2 + x)/(2 - x)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn pade(&self, m: usize, n: usize) -> Result<RationalFunction<R>> {
        pade(self.ring.polynomials(), m, n, &|degree| self.truncate(degree))
    }
}
