//! The expansion of a rational function at the origin.

use krull_algebra_traits::{Extension, Result};
use krull_polynomials::{Factoring, RationalFunction};

use crate::{PowerSeries, PowerSeriesRing};

impl<R: Factoring> PowerSeriesRing<R> {
    /// The expansion of `f` at the origin, with variables matched by name. Fails unless its
    /// denominator is a unit there.
    ///
    /// ```
    /// use krull::RationalFunctionField;
    /// use krull::prelude::*;
    ///
    /// let f = RationalFunctionField::new(Integers, ["x"])?.parse("x/(1 - x - x^2)")?;
    /// let fibonacci = PowerSeriesRing::new(Integers, ["x"]).from_rational_function(&f)?;
    /// assert_eq!(fibonacci.coefficient(&[10])?, 55.into());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_rational_function(&self, f: &RationalFunction<R>) -> Result<PowerSeries<R>> {
        let numerator = self.from_polynomial(f.numerator())?;
        let denominator = self.from_polynomial(f.denominator())?;
        self.base().inverse(&f.denominator().value_at_origin()).map_err(|error| {
            error.context(format_args!(
                "{f} is no power series, since its denominator is no unit at the origin"
            ))
        })?;
        numerator.checked_div(&denominator)
    }
}
