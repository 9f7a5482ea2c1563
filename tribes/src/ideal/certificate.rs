//! The Hilbert series of an ideal, with proof. A [truncation](super::truncation) gives only an upper
//! bound. Each function here is one way to know that no leading monomial is missing, and
//! [`certify`] tries them from the cheapest on, and leaves the rest to the general
//! [search](super::search). `docs/ideals.md` lists them.

use krull_algebra_traits::{Error, Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::HilbertSeries;
use super::buchberger::{Buchberger, Method, Recipes};
use super::congruence::simplified;
use super::search::{Shortcuts, search};
use super::truncation::{
    bound_for_polynomials, by_truncation, of_finite_colength, truncate, upper_bound,
};
use crate::factors::{are_associates, factors, polynomial_associate, zeros};
use crate::{DAlgebraicSeries, Tribe};

/// A generator with no term up to this degree is worth a zero test.
const SUSPECT_DEGREE: usize = 8;
/// The products after which homogenization is worth factoring the generators for.
const QUICK_RUN: usize = 1 << 14;
const MAX_FACTORED_DEGREE: usize = 40;

/// The Hilbert series of a smaller ideal, if all that is asked is whether the two are equal.
pub(super) type Ceiling<'a> = Option<&'a HilbertSeries>;

pub(super) fn hilbert_series<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
) -> Result<HilbertSeries> {
    certify(ring, generators, None).map(without_ceiling)
}

/// What was found with no ceiling.
pub(super) fn without_ceiling(found: Option<HilbertSeries>) -> HilbertSeries {
    found.expect("only a ceiling ends a search without a series")
}

/// The Hilbert series, or `None` once it is proved not to be the `ceiling`.
pub(super) fn certify<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    ceiling: Ceiling<'_>,
) -> Result<Option<HilbertSeries>> {
    let polynomials: Vec<_> = generators.iter().filter_map(polynomial_associate).collect();
    if polynomials.len() == generators.len() {
        return of_polynomials(ring.polynomials(), &polynomials).map(Some);
    }
    let small = upper_bound(ring, generators, 2)?;
    if small.corner().is_some_and(|corner| corner <= 2) {
        return Ok(Some(small));
    }

    let (n, bound) = (ring.names().len(), generators[0].search_bound());
    if let Some(Reduction { ring, generators }) = with_one_generator_less(ring, generators, bound)?
    {
        return certify(&ring, &generators, ceiling);
    }
    if let Some(series) = of_complete_intersection(ring, generators)? {
        return Ok(Some(series));
    }

    let Factored { common, cofactors } = common_factors(generators)?;
    if !common.is_empty() {
        return Ok(Some(match ring.product(&common).order()? {
            Some(order) => hilbert_series(ring, &cofactors)?.times_series(n, order),
            None => HilbertSeries::free(n),
        }));
    }

    let count_series =
        |all: &[PowerSeries<R>]| all.iter().filter(|g| polynomial_associate(g).is_none()).count();
    let simpler = simplified(ring, &cofactors)?;
    if count_series(&simpler) < count_series(generators) {
        return certify(ring, &simpler, ceiling);
    }

    if simpler.len() >= n && ceiling.is_none_or(|own| own.corner().is_some()) {
        let truncated = |degree| truncate(&simpler, degree);
        let found =
            of_finite_colength(ring.polynomials(), bound, &truncated, &mut |_, _| Ok(false))?;
        if found.is_some() {
            return Ok(found);
        }
    }
    search(ring, &simpler, ceiling, Shortcuts::Take)
}

/// Polynomials always have a proof: a corner, or else Lazard's homogenization.
pub(super) fn of_polynomials<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
) -> Result<HilbertSeries> {
    if let Some(series) = by_truncation(ring, generators, &mut |_, _| Ok(false))? {
        return Ok(series);
    }
    let mut run = Buchberger::start(ring, generators, Method::Homogenization, Recipes::Discard)?;
    if !run.advance(QUICK_RUN)? {
        // Homogenization also follows the zeros far from the origin, and each unit adds some.
        let local = generators.iter().map(without_units).collect::<Result<Vec<_>>>()?;
        if local.iter().zip(generators).any(|(a, b)| a.degree() < b.degree()) {
            run = Buchberger::start(ring, &local, Method::Homogenization, Recipes::Discard)?;
        }
        run.advance(usize::MAX)?;
    }
    completed(ring, generators, &run)
}

/// `p` without the factors that are units, if they are found.
fn without_units<R: Factoring>(p: &Polynomial<R>) -> Result<Polynomial<R>> {
    if p.degree().is_none_or(|degree| degree > MAX_FACTORED_DEGREE) {
        return Ok(p.clone());
    }
    let factored = match p.factor() {
        Err(Error::Undecided(_) | Error::Undefined(_)) => return Ok(p.clone()),
        factored => factored?,
    };
    let mut units = factored.factors().iter().filter(|(factor, _)| factor.order() == Some(0));
    units.try_fold(p.clone(), |p, (unit, exponent)| p.checked_div(&unit.pow(*exponent as u64)?))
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

/// Other generators for the same quotient ring, perhaps in fewer variables.
struct Reduction<R: Ring> {
    ring: PowerSeriesRing<R>,
    generators: Vec<PowerSeries<R>>,
}

/// A generator of order 1 is solved for a variable, and one that is zero is dropped. Both leave the
/// quotient ring as it is.
fn with_one_generator_less<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    bound: usize,
) -> Result<Option<Reduction<R>>> {
    for (i, g) in generators.iter().enumerate() {
        let others = || [&generators[..i], &generators[i + 1..]].concat();
        if let Some(point) = zeros(g)? {
            let (smaller, mut restricted) = (point[0].ring(), Vec::new());
            for other in others() {
                restricted.push(other.compose(smaller, &point)?);
            }
            return Ok(Some(Reduction { ring: smaller.clone(), generators: restricted }));
        }
        if g.is_zero_up_to(bound.min(SUSPECT_DEGREE))?
            && DAlgebraicSeries.decide_zero(g) == Ok(true)
        {
            return Ok(Some(Reduction { ring: ring.clone(), generators: others() }));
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
