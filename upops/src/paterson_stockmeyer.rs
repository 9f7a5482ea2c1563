//! Paterson and Stockmeyer's evaluation. Where products with the coefficients are cheap, degree `d`
//! takes about `2*sqrt(d)` full products in place of the `d` of Horner's rule.

use krull_algebra_traits::Ring;
use krull_lazy_series::PowerSeries;
use krull_lazy_series::internal::{Sign, Summands};

/// Whether a product with `c` takes linear time.
pub(crate) fn is_short<R: Ring>(c: &PowerSeries<R>) -> bool {
    c.as_polynomial().is_some_and(|p| p.terms().len() <= 8)
}

/// The powers of a series, from 1 up to the giant step.
pub(crate) struct Powers<R: Ring>(Vec<PowerSeries<R>>);

impl<R: Ring> Powers<R> {
    /// The powers that suit polynomials with `length` coefficients.
    pub(crate) fn new(point: PowerSeries<R>, length: usize) -> Self {
        let mut powers = vec![point.ring().one(), point];
        for k in 2..=length.isqrt() {
            powers.push(&powers[k / 2] * &powers[k - k / 2]);
        }
        Self(powers)
    }

    /// The value of the polynomial with these coefficients, by Horner's rule in the giant step.
    pub(crate) fn evaluate(&self, coefficients: &[PowerSeries<R>]) -> Summands<R> {
        let (step, ring) = (self.0.len() - 1, self.0[0].ring());
        let block = |coefficients: &[PowerSeries<R>]| {
            let terms = coefficients.iter().zip(&self.0);
            terms
                .fold(Summands::default(), |sum, (c, power)| sum.plus_product(Sign::Plus, c, power))
        };
        // The top block may reach the giant step itself.
        let (lower, top) =
            coefficients.split_at(coefficients.len().saturating_sub(2) / step * step);
        lower.chunks(step).rev().fold(block(top), |higher, own| {
            block(own).plus_product(Sign::Plus, &higher.total(ring), &self.0[step])
        })
    }
}
