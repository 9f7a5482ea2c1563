//! The Weierstrass preparation theorem.

use krull_algebra_traits::internal::check_commutative;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_runtime::poll;

use crate::Upops;

impl<R: Ring> Upops<R> {
    /// Splits `self` into a monic polynomial that is `z^d` at the origin, and a unit.
    ///
    /// Both factors are lazy, and come back at precision 0. Fails with [`Error::Undefined`] if no
    /// coefficient is a unit, or if one that is neither a unit nor 0 at the origin comes first.
    /// The cost is that of about `2*d*degree` products of series.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let series = PowerSeriesRing::new(Rationals, ["x"]);
    /// let ([x], z) = (series.variables(), UpopsRing::new(series, "z").generator());
    /// let (p, unit) = (&z * &z + &z + x).weierstrass_preparation()?;
    /// assert_eq!(format!("{p:.3}"), "x + x^2 + 2*x^3 + O(x^4) + z");
    /// assert_eq!(format!("{unit:.2}"), "1 - x - x^2 + O(x^3) + z");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn weierstrass_preparation(&self) -> Result<(Self, Self)> {
        let (base, origin) = (self.series().base(), self.constant_terms()?);
        check_commutative(base, "Weierstrass preparation")?;
        let mut degree = 0;
        while origin.get(degree).map_or(Ok(false), |c| base.decide_zero(c))? {
            degree += 1;
        }
        let name = self.ring.main_variable();
        let Some((lowest, higher)) = origin[degree..].split_first() else {
            return Err(Error::undefined(format!(
                "no coefficient of the polynomial in {name} is a unit"
            )));
        };
        let unit = base.inverse(lowest).map_err(|e| {
            let fault = match e {
                Error::Undefined(_) => "is not a unit",
                _ => "could not be inverted",
            };
            e.context(format_args!("the coefficient of {name}^{degree} {fault}"))
        })?;
        if degree == 0 {
            return Ok((self.ring.one(), self.clone()));
        }
        let mut inverse = vec![unit.clone()];
        while inverse.len() < degree {
            poll(1 + higher.len().min(inverse.len()))?;
            inverse.push(
                base.neg(&base.mul(&unit, &base.dot(higher.iter().zip(inverse.iter().rev())))),
            );
        }
        self.lift_factor(&[vec![base.zero(); degree], vec![base.one()]].concat(), &inverse)
    }
}
