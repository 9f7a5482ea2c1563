//! The expansion of a rational function at the origin, poles included.

use krull_algebra_traits::Result;
use krull_polynomials::{Factoring, RationalFunction};

use crate::{GridRing, GridSeries};

impl<R: Factoring, const RAMIFIED: bool> GridRing<R, RAMIFIED> {
    /// The expansion of `f` in this ring's term order, with variables matched by name.
    ///
    /// ```
    /// use krull::RationalFunctionField;
    /// use krull::prelude::*;
    ///
    /// let f = RationalFunctionField::new(Rationals, ["x"])?.parse("1/(x - 2*x^2)")?;
    /// let series = LaurentSeriesRing::new(Rationals, ["x"]).from_rational_function(&f)?;
    /// assert_eq!(series.truncate(1)?.to_string(), "x^(-1) + 2 + 4*x");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_rational_function(
        &self,
        f: &RationalFunction<R>,
    ) -> Result<GridSeries<R, RAMIFIED>> {
        self.from_polynomial(f.numerator())?.checked_div(&self.from_polynomial(f.denominator())?)
    }
}
