//! Hironaka's division of a power series by several others, lazily.
//!
//! In `f = Σ q*g + r`, the part of one degree involves each `q` in a new way only through its product
//! with the *initial form* of `g`, the part of least degree. So once the earlier products are taken
//! off, each degree is one polynomial division by the initial forms.
//!
//! A weighted order is the plain one after each variable is raised to its weight, so nothing else
//! in this crate needs to know of weights.

use std::sync::{Arc, Mutex, PoisonError};

use krull_algebra_traits::{Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_polynomials::{MonomialOrder, Polynomial};
use krull_runtime::poll;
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

/// A series that is not zero, with its order.
pub(crate) struct Divisor<R: Ring> {
    pub(crate) series: PowerSeries<R>,
    pub(crate) order: usize,
}

/// What is known so far of a divisor and its quotient.
struct Progress<R: Ring> {
    divisor: Divisor<R>,
    /// The parts of the divisor, from its order on.
    parts: Vec<Polynomial<R>>,
    /// The parts of the quotient, from degree 0 on.
    quotient: Vec<Polynomial<R>>,
}

/// The state that the quotients and the remainder share.
struct Division<R: Ring> {
    dividend: PowerSeries<R>,
    divisors: Vec<Progress<R>>,
    remainder: Vec<Polynomial<R>>,
}

/// One of the results of a division.
#[derive(Clone, Copy)]
enum Output {
    Quotient(usize),
    Remainder,
}

impl<R: Ring> Division<R> {
    fn part(&mut self, output: Output, degree: usize) -> Result<Polynomial<R>> {
        match output {
            Output::Quotient(i) => {
                self.advance_to(degree + self.divisors[i].divisor.order)?;
                Ok(self.divisors[i].quotient[degree].clone())
            }
            Output::Remainder => {
                self.advance_to(degree)?;
                Ok(self.remainder[degree].clone())
            }
        }
    }

    /// Divides the parts of the dividend up to degree `last`. After an error it can be resumed.
    fn advance_to(&mut self, last: usize) -> Result<()> {
        for degree in self.remainder.len()..=last {
            poll(1 + self.divisors.len().saturating_mul(degree))?;
            let mut active: Vec<_> =
                self.divisors.iter_mut().filter(|d| d.divisor.order <= degree).collect();
            for Progress { divisor, parts, .. } in &mut active {
                if divisor.order + parts.len() == degree {
                    parts.push(divisor.series.homogeneous_part(degree)?);
                }
            }

            let earlier = active.iter().flat_map(|d| d.quotient.iter().rev().zip(&d.parts[1..]));
            let part = self.dividend.homogeneous_part(degree)?
                - self.dividend.ring().polynomials().dot(earlier);
            let initial_forms: Vec<_> = active.iter().map(|d| d.parts[0].clone()).collect();
            let (quotients, remainder) =
                part.divide(&initial_forms, MonomialOrder::GradedReverseLex)?;

            for (progress, part) in active.into_iter().zip(quotients) {
                progress.quotient.push(part);
            }
            self.remainder.push(remainder);
        }
        Ok(())
    }
}

/// A quotient for each divisor, and a remainder with no term that a leading monomial divides.
pub(crate) fn divide<R: Ring>(
    dividend: &PowerSeries<R>,
    divisors: Vec<Divisor<R>>,
) -> (Vec<PowerSeries<R>>, PowerSeries<R>) {
    let count = divisors.len();
    let orders: Vec<_> = divisors.iter().map(|divisor| divisor.order).collect();
    let operands: Vec<_> =
        divisors.iter().map(|divisor| &divisor.series).chain([dividend]).cloned().collect();
    let start = |divisor| Progress { divisor, parts: Vec::new(), quotient: Vec::new() };
    let shared = Arc::new(Mutex::new(Division {
        dividend: dividend.clone(),
        divisors: divisors.into_iter().map(start).collect(),
        remainder: Vec::new(),
    }));
    let series = |output: Output| {
        let (shared, operands) = (shared.clone(), operands.clone());
        let lead = if let Output::Quotient(i) = output { orders[i] } else { 0 };
        dividend.ring().from_parts(move |degree| {
            // An operand may call a closure of the user's, so it is read before the lock is taken.
            operands.iter().try_for_each(|operand| operand.update(degree + lead))?;
            shared.lock().unwrap_or_else(PoisonError::into_inner).part(output, degree)
        })
    };
    ((0..count).map(Output::Quotient).map(series).collect(), series(Output::Remainder))
}
