//! Comparing series whose coefficients are only close, or have no `==`.

use std::collections::BTreeMap;

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{Exponent, Extension, Result, Ring};

use crate::GridSeries;
use crate::exponents::Lexicographic;

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// Whether the two coefficients of each monomial up to a total degree pass `test`. A term that
    /// only one series has is tested against zero. Fails where [`truncate`](Self::truncate) does.
    ///
    /// ```
    /// use krull::approx::abs_diff_eq;
    /// use krull::prelude::*;
    ///
    /// let [x] = LaurentSeriesRing::new(Floats::<f64>::new(), ["x"]).variables();
    /// let cotangent = x.cos()? / x.sin()?;
    /// assert!(cotangent.matches_up_to(&(1 / x.tan()?), 9, |a, b| abs_diff_eq!(a, b))?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn matches_up_to(
        &self,
        other: &Self,
        degree: impl Exponent,
        test: impl Fn(&R::Element, &R::Element) -> bool,
    ) -> Result<bool> {
        check_same(&self.ring, &other.ring)?;
        let (degree, zero) = (degree.to_rational()?, self.ring.base().zero());
        let mut pairs = BTreeMap::new();
        for (side, series) in [self, other].into_iter().enumerate() {
            let terms = series.truncate(&degree)?.finite_terms()?;
            for (exponents, c) in terms.expect("a truncation is a finite sum") {
                let pair = pairs.entry(Lexicographic(exponents));
                pair.or_insert_with(|| [zero.clone(), zero.clone()])[side] = c;
            }
        }
        Ok(pairs.values().all(|[a, b]| test(a, b)))
    }
}
