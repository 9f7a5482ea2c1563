//! The first terms of a rational function.

use krull_algebra_traits::Result;
use krull_polynomials::{Factoring, RationalFunction};

use super::{Tps, TpsRing};

impl<R: Factoring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// The expansion of `f` at the origin, with variables matched by name. Its denominator must be
    /// a unit there, except that an approximation in one variable may have a pole.
    ///
    /// ```
    /// use krull::RationalFunctionField;
    /// use krull::prelude::*;
    ///
    /// let f = RationalFunctionField::new(Rationals, ["x"])?.parse("1/(1 - x)^2")?;
    /// let series = TruncatedRing::new(Rationals, ["x"], 3).from_rational_function(&f)?;
    /// assert_eq!(series.to_string(), "1 + 2*x + 3*x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_rational_function(&self, f: &RationalFunction<R>) -> Result<Tps<R, ORDER_TERM>> {
        let numerator = self.from_polynomial(f.numerator())?;
        let quotient = numerator.checked_div(&self.from_polynomial(f.denominator())?);
        quotient.map_err(|error| error.context(format_args!("{f} has no expansion in {self:?}")))
    }
}
