//! Functions at their poles, as quotients of functions that are regular there.

use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_lazy_series::Function;
use krull_lazy_series::internal::rational_polylog;
use krull_runtime::poll;
use num_traits::Signed;

use crate::GridSeries;

/// The poles of the gamma function are recognised down to minus this.
const GAMMA_POLES: i64 = 1 << 12;

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// A function of this bounded series, if an identity shows that it may have a pole there.
    pub(crate) fn at_pole(&self, function: Function) -> Result<Option<Self>> {
        let ring = &self.ring;
        if let Some((above, below)) = function.as_ratio() {
            let above = above.map_or_else(|| Ok(ring.one()), |above| self.apply(above))?;
            return above.checked_div(&self.apply(below)?).map(Some);
        }
        match function {
            Function::Gamma | Function::Polygamma(_) => self.at_pole_of_gamma(function),
            Function::Polylog(n @ ..=0) => {
                let ratio = self.checked_div(&ring.one().checked_sub(self)?)?;
                let mut sum = ring.zero();
                for c in rational_polylog(n.unsigned_abs())?.iter().rev() {
                    sum = sum.checked_mul(&ratio)?.checked_add(&ring.big_integer(c))?;
                }
                Ok(Some(sum))
            }
            _ => Ok(None),
        }
    }

    /// By the recurrence from `z + 1` to `z`, from where the constant term is 1.
    fn at_pole_of_gamma(&self, function: Function) -> Result<Option<Self>> {
        let (ring, base, c) = (&self.ring, self.ring.base(), self.series.value_at_origin()?);
        if base.characteristic().is_some_and(|p| p.is_positive()) {
            return Ok(None);
        }
        let is_pole = |&n: &i64| base.is_zero(&base.add(&c, &base.integer(n)));
        let Some(n) = (0..=GAMMA_POLES).find(is_pole) else { return Ok(None) };

        let mut value = self.with((&self.series + (n + 1)).apply(function)?);
        for k in (0..=n).rev() {
            let z = self.checked_add(&ring.integer(k))?;
            value = match function {
                Function::Polygamma(m) => {
                    let mut factorial = base.one();
                    for factor in 2..=m {
                        poll(16)?;
                        factorial = base.mul_integer(&factorial, &factor.into());
                    }
                    let power = ring.pow(&ring.neg(&z), u64::from(m) + 1)?;
                    value.checked_add(&ring.lift(factorial).checked_div(&power)?)?
                }
                _ => value.checked_div(&z)?,
            };
        }
        Ok(Some(value))
    }
}
