//! Factorization by Hensel's lemma.

use krull_algebra_traits::{Error, Extension, Result};
use krull_polynomials::Factoring;
use krull_polynomials::internal::{Dense, factor_dense};

use crate::Upops;

impl<R: Factoring> Upops<R> {
    /// The monic factors of `self`, one for each distinct irreducible factor at the origin. Their
    /// product times the leading coefficient is `self`.
    ///
    /// A root `c` of multiplicity `k` gives the factor that is `(z - c)^k` at the origin. The
    /// factors are lazy and independent: they come back at precision 0, and each costs about
    /// `2*k*degree` products of series. Fails with [`Error::Undefined`] unless the leading
    /// coefficient is a unit.
    pub fn hensel_factorization(&self) -> Result<Vec<Self>> {
        let (base, origin) = (self.series().base(), self.constant_terms()?);
        let (dense, name) = (Dense(base), self.ring.main_variable());
        let (Some(lead), Some(at_origin)) = (self.coefficients.last(), origin.last()) else {
            return Err(Error::undefined("the zero polynomial has no factorization"));
        };
        if !lead.is_unit()? {
            let at_origin = base.display(at_origin);
            return Err(Error::undefined(format!(
                "the leading coefficient in {name} is not a unit: it is {at_origin} at the origin"
            )));
        }
        let factors = factor_dense(base, &origin)?;
        if factors.len() == 1 {
            let lower = self.coefficients[..origin.len() - 1].iter().map(|c| c.checked_div(lead));
            let monic = self
                .ring
                .wrap(lower.chain([Ok(self.series().lift(base.one()))]).collect::<Result<_>>()?);
            return monic.update(0).map(|()| vec![monic]);
        }
        let lift = |(factor, multiplicity): (Vec<R::Element>, usize)| {
            let g0 = dense.product(&vec![factor; multiplicity])?;
            let inverse = dense.inverse_mod(&dense.div(&origin, &g0)?, &g0);
            Ok(self
                .lift_factor(
                    &g0,
                    &inverse
                        .map_err(|e| e.context("the factors at the origin cannot be separated"))?,
                )?
                .0)
        };
        factors.into_iter().map(lift).collect()
    }
}
