//! The Hilbert series of an ideal, with proof. A [truncation](super::truncation) gives only an upper
//! bound. Each function here is one way to know that no leading monomial is missing, and
//! [`hilbert_series`] tries them from the cheapest on. `docs/tribes.md` lists them.

use krull_algebra_traits::{Error, Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::HilbertSeries;
use super::buchberger::{Buchberger, Method, Recipes};
use super::model::{Estimate, estimate};
use super::truncation::{
    bound_for_polynomials, by_truncation, degrees, of_finite_colength, truncate, upper_bound,
};
use crate::factors::{are_associates, factors, zeros};
use crate::{DAlgebraicSeries, Tribe};

/// How many Taylor coefficients of each function the successive models keep.
const JETS: [usize; 3] = [1, 3, 5];
/// A generator with no term up to this degree is worth a zero test.
const SUSPECT_DEGREE: usize = 8;

pub(super) fn hilbert_series<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
) -> Result<HilbertSeries> {
    let polynomials: Option<Vec<_>> =
        generators.iter().map(|g| g.as_polynomial().cloned()).collect();
    if let Some(polynomials) = polynomials {
        return of_polynomials(ring.polynomials(), &polynomials);
    }
    let small = upper_bound(ring, generators, 2)?;
    if small.corner().is_some_and(|corner| corner <= 2) {
        return Ok(small);
    }

    let bound = generators[0].search_bound();
    if let Some(series) = with_one_generator_less(ring, generators, bound)? {
        return Ok(series);
    }
    if let Some(series) = of_complete_intersection(ring, generators)? {
        return Ok(series);
    }

    let Factored { common, cofactors } = common_factors(generators)?;
    let (n, generators) = (ring.names().len(), &cofactors);
    if !common.is_empty() {
        let Some(order) = ring.product(&common).order()? else { return Ok(HilbertSeries::free(n)) };
        return Ok(hilbert_series(ring, generators)?.times_series(n, order));
    }
    if generators.len() >= n {
        let truncated = |degree| truncate(generators, degree);
        let found =
            of_finite_colength(ring.polynomials(), bound, &truncated, &mut |_, _| Ok(false));
        if let Some(series) = found? {
            return Ok(series);
        }
    }
    between_bounds(ring, generators, bound)
}

/// Polynomials always have a proof: a corner, or else Lazard's homogenization.
pub(super) fn of_polynomials<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
) -> Result<HilbertSeries> {
    if let Some(series) = by_truncation(ring, generators, &mut |_, _| Ok(false))? {
        return Ok(series);
    }
    let run = Buchberger::run(ring, generators, Method::Homogenization, Recipes::Discard)?;
    completed(ring, generators, &run)
}

/// The Hilbert series from a finished `run` of homogenization, which stops early at a corner.
pub(super) fn completed<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
    run: &Buchberger<R>,
) -> Result<HilbertSeries> {
    let series = run.hilbert_series()?;
    match series.corner() {
        Some(corner) => bound_for_polynomials(ring, generators, corner),
        None => Ok(series),
    }
}

/// A generator of order 1 is solved for a variable, and one that is zero is dropped. Both leave the
/// quotient ring as it is.
fn with_one_generator_less<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    bound: usize,
) -> Result<Option<HilbertSeries>> {
    for (i, g) in generators.iter().enumerate() {
        let others = || [&generators[..i], &generators[i + 1..]].concat();
        if let Some(point) = zeros(g)? {
            let (smaller, mut restricted) = (point[0].ring(), Vec::new());
            for other in others() {
                restricted.push(other.compose(smaller, &point)?);
            }
            return hilbert_series(smaller, &restricted).map(Some);
        }
        if g.is_zero_up_to(bound.min(SUSPECT_DEGREE))?
            && DAlgebraicSeries.decide_zero(g) == Ok(true)
        {
            return hilbert_series(ring, &others()).map(Some);
        }
    }
    Ok(None)
}

/// Initial forms that are a regular sequence generate all initial forms.
fn of_complete_intersection<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
) -> Result<Option<HilbertSeries>> {
    let mut forms = Vec::new();
    for g in generators {
        match g.order() {
            Ok(Some(order)) => forms.push(g.homogeneous_part(order)?),
            Ok(None) => {}
            Err(Error::Undecided(_)) => return Ok(None),
            Err(error) => return Err(error),
        }
    }
    // Forms are a regular sequence just when they have the Hilbert series of one.
    let expected =
        HilbertSeries::free(ring.names().len()).cut(forms.iter().filter_map(Polynomial::degree));
    let series = of_polynomials(ring.polynomials(), &forms)?;
    Ok((series == expected).then_some(series))
}

/// Up to units, each generator is its cofactor times all the common factors.
struct Factored<R: Ring> {
    common: Vec<PowerSeries<R>>,
    /// They have no unit factors, and one spelling for factors that differ by a unit.
    cofactors: Vec<PowerSeries<R>>,
}

fn common_factors<R: Factoring>(generators: &[PowerSeries<R>]) -> Result<Factored<R>> {
    // Each generator, as the places of its factors among the distinct ones.
    let (ring, mut distinct, mut rows) = (generators[0].ring(), Vec::new(), Vec::new());
    for g in generators {
        rows.push(factors(g)?.into_iter().map(|f| place_among(&mut distinct, f)).collect());
    }
    let common = take_common(&mut rows).into_iter().map(|i| distinct[i].clone()).collect();
    let cofactors = rows.iter().map(|row| ring.product(row.iter().map(|&i| &distinct[i])));
    Ok(Factored { common, cofactors: cofactors.collect() })
}

/// The place of a series that is proved to be a unit times `f`. If there is none, `f` is added.
pub(super) fn place_among<R: Factoring>(
    distinct: &mut Vec<PowerSeries<R>>,
    f: PowerSeries<R>,
) -> usize {
    let known = distinct.iter().position(|own| are_associates(own, &f) == Ok(true));
    known.unwrap_or_else(|| {
        distinct.push(f);
        distinct.len() - 1
    })
}

/// Removes and returns the entries that all the rows have, as often as they all do.
fn take_common(rows: &mut [Vec<usize>]) -> Vec<usize> {
    let mut common = Vec::new();
    for entry in rows[0].clone() {
        let places: Option<Vec<_>> =
            rows.iter().map(|row| row.iter().position(|&own| own == entry)).collect();
        let Some(places) = places else { continue };
        for (row, place) in rows.iter_mut().zip(places) {
            row.remove(place);
        }
        common.push(entry);
    }
    common
}

/// Tightens the upper bounds of truncations and the lower ones of [models](super::model), until two
/// of them meet.
fn between_bounds<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    bound: usize,
) -> Result<HilbertSeries> {
    let incomplete = "no proof was found that the standard basis is complete";
    let mut lower = Vec::new();
    for (round, degree) in degrees(bound).enumerate() {
        if let Some(&jet) = JETS.get(round) {
            match estimate(generators, jet).map_err(|e| e.context(incomplete))? {
                Estimate::Exact(series) => return Ok(series),
                Estimate::LowerBound(series) => lower.push(series),
            }
        }
        let upper = upper_bound(ring, generators, degree)?;
        if lower.contains(&upper) {
            return Ok(upper);
        }
    }
    Err(Error::undecided(format!("up to degree {bound}, {incomplete}")))
}
