//! Curves of singular points that an expression shows, for series of any kind.
//!
//! If `f` lies in the square of an ideal, then it and its derivatives lie in that ideal. With fewer
//! generators than variables, the ideal has a curve of zeros, by Krull's height theorem. So it is
//! enough to find a few factors such that each summand of `f` has two of them.

use krull_algebra_traits::Result;
use krull_lazy_series::PowerSeries;
use krull_lazy_series::internal::{Head, Operator};
use krull_polynomials::Factoring;

use super::certificate::place_among;
use crate::factors::factors;

/// The subsets of at most this many distinct factors are tried.
const MAX_FACTORS: usize = 12;
/// A polynomial of a higher degree is not searched for repeated factors.
const MAX_DEGREE: usize = 100;

/// Whether the expression of `f` shows that it is singular along a curve.
pub(super) fn shows_singular_curve<R: Factoring>(f: &PowerSeries<R>) -> Result<bool> {
    // Each summand, as the places of its factors among the distinct ones.
    let (mut distinct, mut rows) = (Vec::new(), Vec::new());
    let summands = summands(f)?;
    if summands.iter().any(|factors| factors.len() < 2) {
        return Ok(false);
    }
    for summand in summands {
        let mut row = Vec::new();
        for factor in summand {
            row.push(place_among(&mut distinct, factor));
            if distinct.len() > MAX_FACTORS {
                return Ok(false);
            }
        }
        rows.push(row);
    }

    let suffices = |subset: u32| {
        let has_two =
            |row: &Vec<usize>| row.iter().filter(|&&i| (subset >> i) & 1 == 1).count() >= 2;
        (subset.count_ones() as usize) < f.ring().names().len() && rows.iter().all(has_two)
    };
    Ok((1..1 << distinct.len()).any(suffices))
}

/// Lists of non-units, whose products add up to `f` once each is multiplied by a unit.
fn summands<R: Factoring>(f: &PowerSeries<R>) -> Result<Vec<Vec<PowerSeries<R>>>> {
    let own = factors(f)?;
    let sum = match &own[..] {
        [only] => only.expression().filter(|e| matches!(e.head(), Head::Operator(Operator::Sum))),
        _ => None,
    };
    let Some(sum) = sum else { return Ok(vec![own]) };
    let mut summands = Vec::new();
    for operand in sum.operands() {
        let factors = factors(&operand.to_series(f.ring())?)?;
        summands.push(factors.iter().map(split).collect::<Result<Vec<_>>>()?.concat());
    }
    Ok(summands)
}

/// The square-free factors of a polynomial that are no units, the repeated ones twice. Any other
/// series stays whole.
fn split<R: Factoring>(f: &PowerSeries<R>) -> Result<Vec<PowerSeries<R>>> {
    let Some(p) = f.as_polynomial().filter(|p| p.degree().is_some_and(|own| own <= MAX_DEGREE))
    else {
        return Ok(vec![f.clone()]);
    };
    // The parts are a help, and a ring that cannot find them only goes without.
    let Ok(parts) = p.squarefree_decomposition() else { return Ok(vec![f.clone()]) };
    let mut powers: Vec<_> =
        f.ring().all_variables().zip(parts.monomial().iter().copied()).collect();
    for (part, exponent) in parts.factors().iter().filter(|(part, _)| part.order() > Some(0)) {
        powers.push((f.ring().from_polynomial(part)?, *exponent));
    }
    Ok(powers.into_iter().flat_map(|(g, exponent)| vec![g; exponent.min(2) as usize]).collect())
}
