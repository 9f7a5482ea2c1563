//! Between lazy and truncated series.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_tps::{Approximation, ApproximationRing, Tps, Truncated, TruncatedRing};

use crate::{PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeries<R> {
    /// The image in the quotient ring by the terms of degree `n` and more.
    pub fn to_truncated(&self, n: usize) -> Result<Truncated<R>> {
        let ring = TruncatedRing::new(self.ring.base().clone(), self.ring.names(), n);
        self.update(ring.order() - 1)?;
        ring.from_parts(self.ring.graded().copy(self.node.parts().slice(0..ring.order())), None)
    }

    /// The terms of degree less than `n`, with an order term unless the series ends there.
    pub fn to_approximation(&self, n: usize) -> Result<Approximation<R>> {
        let ring = ApproximationRing::new(self.ring.base().clone(), self.ring.names(), n);
        self.update(ring.order() - 1)?;
        let known = Some(ring.order()).filter(|&n| n < self.node.bounds.end);
        ring.from_parts(self.ring.graded().copy(self.node.parts().slice(0..ring.order())), known)
    }
}

impl<R: Ring> PowerSeriesRing<R> {
    /// A truncated series as a lazy one, with variables matched by name. A [`Truncated`] series
    /// gives the polynomial that represents it. An [`Approximation`] gives a series whose parts
    /// fail with [`Error::Precision`] from its order term on.
    pub fn from_truncated<const ORDER_TERM: bool>(
        &self,
        f: &Tps<R, ORDER_TERM>,
    ) -> Result<PowerSeries<R>> {
        let polynomial = self.from_polynomial(&f.polynomial()?)?;
        let Some(end) = f.order_term() else { return Ok(polynomial) };
        Ok(self.from_parts(move |degree| match (degree as i64) < end {
            true => polynomial.homogeneous_part(degree),
            false => Err(Error::precision(format!(
                "the truncated series is known only below degree {end}"
            ))),
        }))
    }
}
