//! Membership in an ideal of monomials, in characteristic 0. It needs no division.
//!
//! A series is a member just when each of its terms is. The terms without `x` are its restriction to
//! `x = 0`. Those with `x` are, divided by it and up to factors that are not 0, its derivative's.

use krull_algebra_traits::{AbelianGroup, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_polynomials::Factoring;
use krull_runtime::poll;

use super::hilbert::{divides, minimal};
use crate::factors::polynomial_associate;
use crate::{DAlgebraicSeries, Tribe};

/// The expression of a derivative grows with its order, so exponents above this are not taken.
const MAX_EXPONENT: usize = 8;

/// The exponents of the `generators`, if each is a unit times a monomial of moderate degree.
pub(super) fn as_monomials<R: Ring>(generators: &[PowerSeries<R>]) -> Option<Vec<Vec<usize>>> {
    let exponents = |g: &PowerSeries<R>| {
        let p = polynomial_associate(g)?;
        let (first, _) = p.homogeneous_part(p.order()?).terms().next()?;
        let is_monomial = p.terms().all(|(own, _)| divides(&first, &own));
        (is_monomial && first.iter().all(|&e| e <= MAX_EXPONENT)).then_some(first)
    };
    generators.iter().map(exponents).collect()
}

/// Whether each term of `f` is a multiple of one of the `monomials`.
pub(super) fn contains<R: Factoring>(
    monomials: Vec<Vec<usize>>,
    f: &PowerSeries<R>,
) -> Result<bool> {
    let mut pending = vec![(monomials, f.clone())];
    while let Some((monomials, f)) = pending.pop() {
        poll(256 + monomials.len() * monomials.len())?;
        let (ring, monomials) = (f.ring(), minimal(monomials));
        let Some(first) = monomials.first() else {
            if !DAlgebraicSeries.decide_zero(&f)? {
                return Ok(false);
            }
            continue;
        };
        let Some(x) = first.iter().position(|&e| e > 0) else { continue };

        let without = monomials.iter().filter(|m| m[x] == 0).cloned().collect();
        let mut lowered = monomials;
        lowered.iter_mut().for_each(|m| m[x] = m[x].saturating_sub(1));
        pending.push((lowered, f.derivative(x)?));
        pending.push((without, f.substitute(x, &ring.zero())?));
    }
    Ok(true)
}
