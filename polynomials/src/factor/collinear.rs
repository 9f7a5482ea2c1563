//! Factoring a polynomial whose exponents lie on a line, as those of a binomial do.
//!
//! Up to a monomial, it is a polynomial in one primitive Laurent monomial. An invertible change of
//! the exponents makes that monomial a variable, so the factors are those in one variable.

use krull_algebra_traits::{Result, Ring};
use num_integer::Integer;

use crate::sparse::Terms;

/// The factors of `f`, given a way to `factor` in one variable. `None` unless its exponents lie on
/// a line. It has two terms or more, and no variable divides it.
pub(super) fn factors<R: Ring>(
    ring: &R,
    f: &Terms<R::Element>,
    factor: impl FnOnce(&Terms<R::Element>) -> Result<Vec<Terms<R::Element>>>,
) -> Result<Option<Vec<Terms<R::Element>>>> {
    let origin = f.monomials.exponents(0);
    let offset = |exponents: &[usize]| -> Vec<i128> {
        exponents.iter().zip(&origin).map(|(&e, &start)| e as i128 - start as i128).collect()
    };
    let span = offset(&f.monomials.exponents(f.len() - 1));
    let length = span.iter().fold(0, |gcd, e| e.gcd(&gcd));
    let Some(axis) = span.iter().position(|&e| e != 0) else { return Ok(None) };
    let direction: Vec<_> = span.iter().map(|e| e / length).collect();

    // The terms are sorted by a monomial order, so on a line they run from one end to the other.
    let mut along = Vec::new();
    for (exponents, c) in f.iter() {
        let offset = offset(&exponents);
        let steps = offset[axis] / direction[axis];
        if offset.iter().zip(&direction).any(|(e, step)| *e != steps * step) {
            return Ok(None);
        }
        along.push(([steps as usize], c.clone()));
    }

    let restore = |g: &Terms<R::Element>| {
        let term = |(steps, c): (Vec<usize>, &R::Element)| {
            let exponent = |&step: &i128| {
                let count = if step < 0 { g.degree() - steps[0] } else { steps[0] };
                count * step.unsigned_abs() as usize
            };
            (direction.iter().map(exponent).collect::<Vec<_>>(), c.clone())
        };
        Terms::collect(ring, f.variables(), g.iter().map(term))
    };
    factor(&Terms::collect(ring, 1, along)?)?.iter().map(restore).collect::<Result<_>>().map(Some)
}
