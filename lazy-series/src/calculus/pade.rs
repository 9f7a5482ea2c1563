//! Padé approximants.

use std::mem::replace;

use krull_algebra_traits::{Error, Extension, Result, RingKind};
use krull_polynomials::internal::Dense;
use krull_polynomials::{Factoring, RationalFunction, RationalFunctionField};
use krull_runtime::reserve_for;

use crate::PowerSeries;

impl<R: Factoring> PowerSeries<R> {
    /// The rational function with degrees at most `m` over `n` that agrees with this series, in one
    /// variable over a field, up to degree `m + n`. Fails if there is none. It takes
    /// O((m + n)*n) operations, by the extended Euclidean algorithm.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// assert_eq!(x.exp()?.pade(1, 1)?.to_string(), "(2 + x)/(2 - x)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn pade(&self, m: usize, n: usize) -> Result<RationalFunction<R>> {
        let (base, polynomials) = (self.ring.base(), self.ring.polynomials());
        if self.ring.names().len() != 1 {
            return Err(Error::undefined("a Padé approximant needs a series in one variable"));
        }
        if base.kind() < RingKind::Field {
            return Err(Error::undecided(format!(
                "Padé approximants are computed only over a field, and {base:?} is not one"
            )));
        }
        let (dense, field) =
            (Dense(base), RationalFunctionField::new(base.clone(), self.ring.names())?);
        let known = self
            .truncate(m.saturating_add(n))?
            .dense_in(0)?
            .iter()
            .map(|c| c.value_at_origin())
            .collect();
        reserve_for::<R::Element>(m.saturating_add(n))?;
        // Each remainder is its cofactor times the series, modulo x^(m + n + 1).
        let (mut r, mut t) =
            ([vec![base.zero(); m + n + 1], vec![base.one()]].concat(), Vec::new());
        let (mut next_r, mut next_t): (Vec<_>, _) = (known, vec![base.one()]);
        while let Some(lead) = next_r.last().filter(|_| next_r.len() > m + 1) {
            next_t = dense.scale(&next_t, &base.inverse(lead)?);
            next_r = dense.monic(&next_r)?;
            let (quotient, remainder) = dense.div_rem(&r, &next_r)?;
            let reduced = dense.sub(&t, &dense.mul(&quotient, &next_t)?);
            (r, t) = (replace(&mut next_r, remainder), replace(&mut next_t, reduced));
        }
        if base.decide_zero(&next_t[0])? {
            return Err(Error::undefined(format!(
                "no rational function of degrees {m} over {n} agrees with the series up to degree {}",
                m + n
            )));
        }
        field.fraction(
            &polynomials.from_coefficients(next_r)?,
            &polynomials.from_coefficients(next_t)?,
        )
    }
}
