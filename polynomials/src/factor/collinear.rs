//! Factoring a polynomial whose exponents lie on a line, as those of a binomial do.
//!
//! Up to a monomial, it is a polynomial in one primitive Laurent monomial. An invertible change of
//! the exponents makes that monomial a variable, so the factors are those in one variable.

use krull_algebra_traits::{Result, Ring};
use num_integer::Integer;

use crate::sparse::Terms;

/// A way to factor.
type Method<'a, E> = &'a dyn Fn(&Terms<E>) -> Result<Vec<Terms<E>>>;

/// The factors of `f`, given a way to `factor` in one variable. `None` unless its exponents lie on
/// a line. It has two terms or more, and no variable divides it.
pub(super) fn factors<R: Ring>(
    ring: &R,
    f: &Terms<R::Element>,
    factor: Method<'_, R::Element>,
) -> Result<Option<Vec<Terms<R::Element>>>> {
    // The terms are sorted by a monomial order, so on a line they run from one end to the other.
    let (first, last) = (f.monomials.exponents(0), f.monomials.exponents(f.len() - 1));
    let Some(line) = Line::through(first, &last) else { return Ok(None) };
    let mut along = Vec::new();
    for (exponents, c) in f.iter() {
        let Some(steps) = line.steps_to(&exponents) else { return Ok(None) };
        along.push(([steps], c.clone()));
    }

    let mut factors = Vec::new();
    for g in factor(&Terms::collect(ring, 1, along)?)? {
        let terms = g.iter().map(|(power, c)| (line.monomial(power[0], g.degree()), c.clone()));
        factors.push(Terms::collect(ring, f.variables(), terms)?);
    }
    Ok(Some(factors))
}

/// A line of exponents.
struct Line {
    start: Vec<usize>,
    /// One step, whose entries are coprime.
    direction: Vec<i128>,
    /// A variable that changes along the line.
    axis: usize,
}

fn offset(from: &[usize], to: &[usize]) -> Vec<i128> {
    from.iter().zip(to).map(|(&from, &to)| to as i128 - from as i128).collect()
}

impl Line {
    fn through(start: Vec<usize>, end: &[usize]) -> Option<Self> {
        let span = offset(&start, end);
        let axis = span.iter().position(|&e| e != 0)?;
        let length = span.iter().fold(0, |gcd, e| e.gcd(&gcd));
        Some(Self { start, direction: span.iter().map(|e| e / length).collect(), axis })
    }

    /// How many steps lead from the start to `exponents`, if those are on the line.
    fn steps_to(&self, exponents: &[usize]) -> Option<usize> {
        let offset = offset(&self.start, exponents);
        let steps = offset[self.axis] / self.direction[self.axis];
        let is_on_line = offset.iter().zip(&self.direction).all(|(e, step)| *e == steps * step);
        is_on_line.then_some(steps as usize)
    }

    /// The exponents for this `power` in a factor of this `degree`, with denominators cleared.
    fn monomial(&self, power: usize, degree: usize) -> Vec<usize> {
        let exponent = |&step: &i128| {
            let count = if step < 0 { degree - power } else { power };
            count * step.unsigned_abs() as usize
        };
        self.direction.iter().map(exponent).collect()
    }
}
