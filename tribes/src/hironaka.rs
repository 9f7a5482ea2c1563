//! Hironaka's division, lazily: each homogeneous part is one polynomial division by the initial
//! forms of the divisors.
//!
//! A weighted order is the plain one after each variable is raised to its weight, so nothing else
//! in this crate needs to know of weights.

use std::sync::{Arc, Mutex, PoisonError};

use krull_algebra_traits::{Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{MonomialOrder, Polynomial};
use num_rational::BigRational;

/// `f` with each variable raised to its weight.
pub(crate) fn stretch<R: Ring>(f: &PowerSeries<R>, weights: &[usize]) -> Result<PowerSeries<R>> {
    rescale(f, weights, |weight| weight)
}

/// The inverse of [`stretch`].
pub(crate) fn shrink<R: Ring>(f: &PowerSeries<R>, weights: &[usize]) -> Result<PowerSeries<R>> {
    rescale(f, weights, |weight| weight.recip())
}

fn rescale<R: Ring>(
    f: &PowerSeries<R>,
    weights: &[usize],
    power: fn(BigRational) -> BigRational,
) -> Result<PowerSeries<R>> {
    if weights.iter().all(|&weight| weight == 1) {
        return Ok(f.clone());
    }
    let mut images = vec![vec![BigRational::default(); weights.len()]; weights.len()];
    for (i, &weight) in weights.iter().enumerate() {
        images[i][i] = power(BigRational::from_integer(weight.into()));
    }
    f.transform_monomials(f.ring(), &images)
}

struct Divisor<R: Ring> {
    series: PowerSeries<R>,
    order: usize,
    /// The parts from the order on, and those of the quotient from degree 0 on.
    parts: Vec<Polynomial<R>>,
    quotient: Vec<Polynomial<R>>,
}

struct Division<R: Ring> {
    dividend: PowerSeries<R>,
    divisors: Vec<Divisor<R>>,
    remainder: Vec<Polynomial<R>>,
}

impl<R: Ring> Division<R> {
    fn advance_to(&mut self, last: usize) -> Result<()> {
        for degree in self.remainder.len()..=last {
            let mut active: Vec<_> =
                self.divisors.iter_mut().filter(|d| d.order <= degree).collect();
            for divisor in active.iter_mut().filter(|d| d.order + d.parts.len() == degree) {
                divisor.parts.push(divisor.series.homogeneous_part(degree)?);
            }
            let earlier = active.iter().flat_map(|d| d.quotient.iter().rev().zip(&d.parts[1..]));
            let part = self.dividend.homogeneous_part(degree)?
                - self.dividend.ring().polynomials().dot(earlier);
            let initial_forms: Vec<_> = active.iter().map(|d| d.parts[0].clone()).collect();
            let (quotients, remainder) =
                part.divide(&initial_forms, MonomialOrder::GradedReverseLex)?;
            active.iter_mut().zip(quotients).for_each(|(d, part)| d.quotient.push(part));
            self.remainder.push(remainder);
        }
        Ok(())
    }
}

/// Quotients, and a remainder with no term that a leading monomial divides. Each divisor comes
/// with its order.
pub(crate) fn divide<R: Ring>(
    dividend: &PowerSeries<R>,
    divisors: impl IntoIterator<Item = (PowerSeries<R>, usize)>,
) -> (Vec<PowerSeries<R>>, PowerSeries<R>) {
    let ring: &PowerSeriesRing<R> = dividend.ring();
    let divisor =
        |(series, order)| Divisor { series, order, parts: Vec::new(), quotient: Vec::new() };
    let divisors: Vec<_> = divisors.into_iter().map(divisor).collect();
    let orders: Vec<_> = divisors.iter().map(|divisor| divisor.order).collect();
    let shared = Arc::new(Mutex::new(Division {
        dividend: dividend.clone(),
        divisors,
        remainder: Vec::new(),
    }));
    let result = |quotient: Option<(usize, usize)>| {
        let shared = shared.clone();
        ring.from_parts(move |degree| {
            let mut division = shared.lock().unwrap_or_else(PoisonError::into_inner);
            division.advance_to(degree + quotient.map_or(0, |(_, order)| order))?;
            Ok(quotient.map_or(&division.remainder, |(i, _)| &division.divisors[i].quotient)
                [degree]
                .clone())
        })
    };
    (orders.into_iter().enumerate().map(|own| result(Some(own))).collect(), result(None))
}
