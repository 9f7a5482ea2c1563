//! Simpler generators for the same ideal, where one series divides another.
//!
//! Terms suggest a divisor, and the [stability](super::stability) of that one series proves it. That
//! takes one Weierstrass division, where the whole ideal would nest several.

use krull_algebra_traits::{Error, Result};
use krull_lazy_series::PowerSeries;
use krull_polynomials::Factoring;

use super::HilbertSeries;
use super::stability::{Stability, stability};
use crate::Weierstrass;
use crate::hironaka::{Divisor, divide};

/// A guess at a polynomial must be followed by this many degrees with no term.
const SPARE_DEGREES: usize = 3;

/// The generators with one that is no polynomial dropped, or replaced by a polynomial, if the terms
/// up to `degree` lead to a proof.
pub(super) fn shortened<R: Factoring>(
    generators: &[PowerSeries<R>],
    degree: usize,
) -> Result<Option<Vec<PowerSeries<R>>>> {
    for (i, g) in generators.iter().enumerate().filter(|(_, g)| g.as_polynomial().is_none()) {
        let mut others = [&generators[..i], &generators[i + 1..]].concat();
        // For just two generators, this would be the test of the whole ideal.
        for other in others.iter().filter(|_| generators.len() > 2) {
            if divides(other, g, degree)? {
                return Ok(Some(others));
            }
        }
        if let Some(p) = likely_associate(g, degree)?
            && divides(&p, g, degree)?
        {
            others.push(p);
            return Ok(Some(others));
        }
    }
    Ok(None)
}

/// A polynomial of the order of `f` that seems to divide it: its initial form, or its Weierstrass
/// polynomial in a variable if that seems to end.
fn likely_associate<R: Factoring>(
    f: &PowerSeries<R>,
    degree: usize,
) -> Result<Option<PowerSeries<R>>> {
    let ring = f.ring();
    let Some(order) = f.truncate(degree)?.order() else { return Ok(None) };
    let form = f.homogeneous_part(order)?;
    let mut guesses = vec![form.clone()];
    for variable in (0..ring.names().len()).filter(|&i| form.degrees()[i] == order) {
        let (p, _) = f.bare().weierstrass_preparation(variable)?;
        guesses.push(ring.convert(&p.to_series()?)?.truncate(degree)?);
    }
    for guess in guesses.iter().filter(|p| p.degree().unwrap_or(0) + SPARE_DEGREES <= degree) {
        let guess = ring.from_polynomial(guess)?;
        if seems_to_divide(&guess, order, f, degree)? {
            return Ok(Some(guess));
        }
    }
    Ok(None)
}

fn seems_to_divide<R: Factoring>(
    divisor: &PowerSeries<R>,
    order: usize,
    f: &PowerSeries<R>,
    degree: usize,
) -> Result<bool> {
    divide(f, vec![Divisor { series: divisor.clone(), order }]).1.is_zero_up_to(degree)
}

/// Whether `divisor` is proved to divide `f`.
fn divides<R: Factoring>(
    divisor: &PowerSeries<R>,
    f: &PowerSeries<R>,
    degree: usize,
) -> Result<bool> {
    let Some(order) = divisor.truncate(degree)?.order() else { return Ok(false) };
    if !seems_to_divide(divisor, order, f, degree)? {
        return Ok(false);
    }
    let principal = HilbertSeries::free(f.ring().names().len()).cut([order]);
    match stability(f.ring(), &[divisor.clone(), f.clone()], degree) {
        Ok(Stability::Stable(series)) => Ok(series == principal),
        Ok(_) | Err(Error::Undecided(_)) => Ok(false),
        Err(error) => Err(error),
    }
}
