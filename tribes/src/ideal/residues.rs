//! Series modulo one that is regular in the first variable `z`, as lists of coefficients.
//!
//! Every [`Weierstrass`] operation on a series that is no polynomial in `z` gives the zero test new
//! functions. So the divisor is prepared once, and a polynomial is reduced a power at a time.

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::Factoring;
use krull_runtime::poll;

use super::minors::dot;
use crate::Weierstrass;
use crate::factors::factors;

/// Each further power of `z` doubles the expression of its residue, unless that is a polynomial.
const MAX_STEPS: usize = 8;

pub(super) struct Residues<R: Ring> {
    /// The series in the other variables.
    ring: PowerSeriesRing<R>,
    divisor: PowerSeries<R>,
    /// The residue of `z^d`, for the Weierstrass degree `d`.
    top: Vec<PowerSeries<R>>,
}

impl<R: Factoring> Residues<R> {
    /// The residues modulo a series of this Weierstrass `degree`, which is not 0.
    pub(super) fn modulo(f: &PowerSeries<R>, degree: usize) -> Result<Self> {
        check_expression(f)?;
        let (ring, non_units) = (f.ring().without(0), factors(f)?);
        let divisor =
            if f.as_polynomial().is_some() { f.clone() } else { f.ring().product(non_units) };
        let coefficients = match divisor.degree_bound(0)? {
            Some(own) if own == degree => divisor.coefficients_in(0)?,
            _ => divisor.weierstrass_preparation(0)?.0.coefficients().to_vec(),
        };
        let (lead, mut top) = (-ring.convert(&coefficients[degree])?, Vec::new());
        for c in &coefficients[..degree] {
            let c = ring.convert(c)?;
            top.push(if ring.is_zero(&c) { c } else { c.checked_div(&lead)? });
        }
        Ok(Self { ring, divisor, top })
    }

    pub(super) fn ring(&self) -> &PowerSeriesRing<R> {
        &self.ring
    }

    pub(super) fn degree(&self) -> usize {
        self.top.len()
    }

    /// The coefficients of the remainder of `f`.
    pub(super) fn of(&self, f: &PowerSeries<R>) -> Result<Vec<PowerSeries<R>>> {
        check_expression(f)?;
        let is_polynomial = self.top.iter().all(|c| c.as_polynomial().is_some());
        let is_short = |own: usize| is_polynomial || own < self.degree() + MAX_STEPS;
        if !f.degree_bound(0)?.is_some_and(is_short) {
            let (_, remainder) = f.weierstrass_division(&self.divisor, 0)?;
            return (0..self.degree())
                .map(|i| self.ring.convert(&remainder.coefficient(i)))
                .collect();
        }

        let mut power = vec![self.ring.zero(); self.degree()];
        power[0] = self.ring.one();
        let mut products = vec![Vec::new(); self.degree()];
        for c in f.coefficients_in(0)? {
            poll(self.degree())?;
            for (own, factor) in products.iter_mut().zip(&power) {
                own.extend((!self.ring.is_zero(&c)).then(|| (factor.clone(), c.clone())));
            }
            power = self.shifted(&power)?;
        }
        products.iter().map(|products| dot(&self.ring, products)).collect()
    }

    /// The product of a residue with `z`.
    pub(super) fn shifted(&self, residue: &[PowerSeries<R>]) -> Result<Vec<PowerSeries<R>>> {
        let (carry, zero) = (&residue[self.degree() - 1], self.ring.zero());
        let coefficient = |(below, top): (&PowerSeries<R>, &PowerSeries<R>)| {
            dot(&self.ring, &[(self.ring.one(), below.clone()), (carry.clone(), top.clone())])
        };
        [&zero].into_iter().chain(residue).zip(&self.top).map(coefficient).collect()
    }
}

/// Without an expression no zero test can follow, so the work ends here.
fn check_expression<R: Ring>(f: &PowerSeries<R>) -> Result<()> {
    match f.expression() {
        Some(_) => Ok(()),
        None => Err(Error::undecided("a series to divide has no expression, or too large a one")),
    }
}
