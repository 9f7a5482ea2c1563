//! Power series in one variable over a field, as a Euclidean domain whose size is the order.

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{
    AbelianGroup, Error, EuclideanDomain, Extension, Result, Ring, RingKind,
};

use crate::{PowerSeries, PowerSeriesRing};

/// The methods fail with [`Error::Undefined`] unless there is one variable and `R` is a field.
///
/// The remainder is the terms below the order of the divisor, and a gcd is a power of the variable.
/// That order is searched for, so a divisor that may be zero is [`Error::Undecided`].
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PowerSeriesRing::new(Rationals, ["x"]);
/// let (_, remainder) = ring.div_rem(&ring.parse("exp(x)")?, &ring.parse("1 - cos(x)")?)?;
/// assert_eq!(remainder.truncate(9)?.to_string(), "1 + x");
/// # Ok::<(), krull::Error>(())
/// ```
impl<R: Ring> EuclideanDomain for PowerSeriesRing<R> {
    fn div_rem(
        &self,
        a: &PowerSeries<R>,
        b: &PowerSeries<R>,
    ) -> Result<(PowerSeries<R>, PowerSeries<R>)> {
        check_member(self, a)?;
        let remainder = match self.euclidean_size(b)? {
            None => return Err(Error::undefined("division by zero")),
            Some(0) => self.zero(),
            Some(order) => self.of_polynomial(a.truncate(order - 1)?),
        };
        Ok((a.checked_sub(&remainder)?.checked_div(b)?, remainder))
    }

    fn normalizer(&self, a: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        match self.euclidean_size(a)? {
            None => Ok(self.one()),
            Some(0) => a.inverse(),
            Some(order) => self.variable(0)?.pow(order).checked_div(a),
        }
    }
}

impl<R: Ring> PowerSeriesRing<R> {
    /// The order of `a`, if this ring is Euclidean.
    fn euclidean_size(&self, a: &PowerSeries<R>) -> Result<Option<usize>> {
        if self.names().len() > 1 || self.base().kind() < RingKind::Field {
            return Err(Error::undefined(format!(
                "{self:?} is no Euclidean domain: that needs one variable over a field"
            )));
        }
        check_member(self, a)?;
        a.order()
    }
}
