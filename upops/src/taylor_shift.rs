//! The Taylor shift.

use krull_algebra_traits::{Contains, Extension, Result, Ring};
use krull_lazy_series::internal::NODE_BYTES;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_runtime::reserve;

use crate::Upops;

impl<R: Ring> Upops<R> {
    /// `f(z + shift)`, lazily, for a scalar or a series.
    ///
    /// Each new coefficient is one weighted sum of the old ones, with the weights of `(z + shift)^i`.
    /// They stand on the right, as in [`evaluate`](Self::evaluate).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let z = UpopsRing::new(PowerSeriesRing::new(Rationals, ["x"]), "z").generator();
    /// assert_eq!(z.pow(2).taylor_shift(&Rationals.integer(3))?.to_string(), "9 + 6*z + z^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn taylor_shift<S, Path>(&self, shift: &S) -> Result<Self>
    where
        PowerSeriesRing<R>: Contains<S, Path, Element = PowerSeries<R>>,
    {
        let (series, length) = (self.series(), self.coefficients.len());
        reserve((length * length / 2).saturating_mul(NODE_BYTES))?;
        let shift = series.embed(shift)?;
        // In round j, `binomials[i] * powers[i]` is the coefficient of z^j in (z + shift)^(i + j).
        let powers = std::iter::successors(Some(series.one()), |power| Some(power * &shift));
        let powers: Vec<_> = powers.take(length).collect();
        let mut binomials = vec![series.base().one(); length];
        let mut shifted = Vec::with_capacity(length);
        for j in 0..length {
            let weights: Vec<_> = binomials
                .iter()
                .zip(&powers)
                .map(|(c, power)| series.lift(c.clone()) * power)
                .collect();
            shifted.push(series.dot(self.coefficients[j..].iter().zip(&weights)));
            binomials.pop();
            (1..binomials.len())
                .for_each(|i| binomials[i] = series.base().add(&binomials[i], &binomials[i - 1]));
        }
        Ok(self.ring.wrap(shifted))
    }
}
