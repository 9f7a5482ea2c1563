//! Between lazy and truncated series.

use krull_algebra_traits::{Error, Result, Ring};
use krull_tps::{Tps, TpsRing};

use crate::{PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeries<R> {
    /// The terms of degree below the truncation order of `ring`, with variables matched by name. An
    /// [`Approximation`](krull_tps::Approximation) gets an order term, unless the series ends there.
    pub fn to_truncated<const ORDER_TERM: bool>(
        &self,
        ring: &TpsRing<R, ORDER_TERM>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        let (f, n) = (
            PowerSeriesRing::from(ring.polynomials().clone()).convert(self)?,
            ring.truncation_order(),
        );
        f.update(n - 1)?;
        let known = Some(n).filter(|&n| n < f.node.bounds.end);
        ring.from_parts(f.ring.graded().copy(f.node.parts().slice(0..n)), known)
    }
}

impl<R: Ring> PowerSeriesRing<R> {
    /// A truncated series as a lazy one, with variables matched by name. A truncated series
    /// gives the polynomial that represents it. An approximation gives a series whose parts
    /// fail with [`Error::Precision`] from its order term on.
    pub fn from_truncated<const ORDER_TERM: bool>(
        &self,
        f: &Tps<R, ORDER_TERM>,
    ) -> Result<PowerSeries<R>> {
        let polynomial = self.from_polynomial(&f.to_polynomial()?)?;
        let Some(end) = f.order_term() else { return Ok(polynomial) };
        Ok(self.from_parts(move |degree| match (degree as i64) < end {
            true => polynomial.homogeneous_part(degree),
            false => Err(Error::precision(format!(
                "the truncated series is known only below degree {end}"
            ))),
        }))
    }
}
