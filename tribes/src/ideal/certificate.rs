//! The Hilbert series of an ideal, with proof. A truncated standard basis gives only an upper
//! bound; each function here is one way to know that no leading monomial is missing.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::IntegersMod;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::binomial;
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::HilbertSeries;
use super::buchberger::{Buchberger, Method};
use crate::factors::{are_associates, factors, zeros};
use crate::zero_test::{Algebra, outside};
use crate::{DAlgebraicSeries, Tribe};

/// The prime that scouts for a power of the maximal ideal. No answer depends on it.
pub(super) const SCOUT: u64 = (1 << 61) - 1;
/// A search among polynomials truncates only while there are at most this many monomials.
const MAX_MONOMIALS: usize = 60_000;

/// How many Taylor coefficients of each function the successive models keep.
const JETS: [usize; 3] = [1, 3, 5];

/// The degrees at which to truncate, growing by halves up to `last`.
pub(super) fn degrees(last: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(last.min(4)), move |&d| (d < last).then(|| last.min(d + d / 2)))
}

pub(super) fn truncated<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    degree: usize,
    keeps_recipes: bool,
) -> Result<Buchberger<R>> {
    Buchberger::run(
        ring.polynomials(),
        &truncate(generators, degree)?,
        Method::Truncation(degree),
        keeps_recipes,
    )
}

fn truncate<R: Ring>(generators: &[PowerSeries<R>], degree: usize) -> Result<Vec<Polynomial<R>>> {
    let truncate = |g: &PowerSeries<R>| {
        g.as_polynomial().map_or_else(|| g.truncate(degree), |p| Ok(p.truncate(degree)))
    };
    generators.iter().map(truncate).collect()
}

pub(super) fn hilbert_series<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
) -> Result<HilbertSeries> {
    if let Some(polynomials) =
        generators.iter().map(|g| g.as_polynomial().cloned()).collect::<Option<Vec<_>>>()
    {
        return of_polynomials(ring.polynomials(), &polynomials);
    }
    let (n, bound) = (ring.names().len(), generators[0].search_bound());
    let small = truncated(ring, generators, 2, false)?.hilbert_series()?;
    if small.corner().is_some_and(|corner| corner <= 2) {
        return Ok(small);
    }
    for (i, g) in generators.iter().enumerate() {
        // A generator of order 1 is solved for a variable, which leaves the quotient ring as it is.
        if let Some(point) = zeros(g)? {
            let (ring, others) =
                (point[0].ring(), generators[..i].iter().chain(&generators[i + 1..]));
            return hilbert_series(
                ring,
                &others.map(|g| g.compose(ring, &point)).collect::<Result<Vec<_>>>()?,
            );
        }
        if g.is_zero_up_to(bound.min(8))? && DAlgebraicSeries.decide_zero(g) == Ok(true) {
            return hilbert_series(ring, &[&generators[..i], &generators[i + 1..]].concat());
        }
    }
    if let Some(series) = of_complete_intersection(ring, generators)? {
        return Ok(series);
    }
    let [generators, common] = &common_factors(generators)?;
    if !common.is_empty() {
        let Some(order) = ring.product(common).order()? else { return Ok(HilbertSeries::free(n)) };
        return Ok(hilbert_series(ring, generators)?.times_series(n, order));
    }
    if generators.len() >= n
        && let Some(series) = of_finite_colength(
            ring.polynomials(),
            bound,
            |degree| truncate(generators, degree),
            &mut |_, _| Ok(false),
        )?
    {
        return Ok(series);
    }
    let incomplete = "no proof was found that the standard basis is complete";
    let mut lower = Vec::new();
    for (round, degree) in degrees(bound).enumerate() {
        if let Some(&jet) = JETS.get(round) {
            match of_model(generators, jet).map_err(|e| e.context(incomplete))? {
                (exact, true) => return Ok(exact),
                (series, false) => lower.push(series),
            }
        }
        let upper = truncated(ring, generators, degree, false)?.hilbert_series()?;
        if lower.contains(&upper) {
            return Ok(upper);
        }
    }
    Err(Error::undecided(format!("up to degree {bound}, {incomplete}")))
}

fn of_polynomials<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
) -> Result<HilbertSeries> {
    if let Some(series) = by_truncation(ring, generators, &mut |_, _| Ok(false))? {
        return Ok(series);
    }
    completed(ring, generators, &Buchberger::run(ring, generators, Method::Homogenization, false)?)
}

/// Tells whether to give up, from a degree whose truncation failed and the bound that it gave.
pub(super) type GivesUp<'a> = &'a mut dyn FnMut(usize, &HilbertSeries) -> Result<bool>;

/// The Hilbert series of polynomials, if a truncation of moderate size shows a finite colength.
pub(super) fn by_truncation<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
    gives_up: GivesUp<'_>,
) -> Result<Option<HilbertSeries>> {
    let (n, top) =
        (ring.names().len(), generators.iter().filter_map(Polynomial::degree).max().unwrap_or(0));
    let last =
        degrees(top.saturating_mul(3)).take_while(|&d| binomial(d + n, n) <= MAX_MONOMIALS).last();
    match last.filter(|_| generators.len() >= n) {
        Some(last) => of_finite_colength(ring, last, |_| Ok(generators.to_vec()), gives_up),
        None => Ok(None),
    }
}

/// The Hilbert series from a finished `run` of homogenization.
pub(super) fn completed<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
    run: &Buchberger<R>,
) -> Result<HilbertSeries> {
    let series = run.hilbert_series()?;
    match series.corner() {
        Some(corner) => {
            Buchberger::run(ring, generators, Method::Truncation(corner), false)?.hilbert_series()
        }
        None => Ok(series),
    }
}

/// The ring modulo the scouting prime and multiples of the generators in it, if they are rational.
pub(super) fn residues<R: Ring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
) -> Option<(PolynomialRing<IntegersMod>, Vec<Polynomial<IntegersMod>>)> {
    let base = Some(ring.base()).filter(|base| base.has_denominators())?;
    let scout = PolynomialRing::new(IntegersMod::known_prime(SCOUT), ring.names());
    let reduce = |p: &Polynomial<R>| {
        let residue =
            |c: &R::Element| Ok(scout.base().big_integer(&base.preimage(c).ok_or_else(outside)?));
        Some(scout.wrap(p.raw().without_denominators(base).0.try_map(scout.base(), residue).ok()?))
    };
    let residues = generators.iter().map(reduce).collect::<Option<_>>()?;
    Some((scout, residues))
}

/// If every monomial of one degree leads, the ideal holds them all by Nakayama's lemma, and the
/// truncation there is exact. Over Q that degree is sought modulo a prime.
fn of_finite_colength<R: Factoring>(
    ring: &PolynomialRing<R>,
    last: usize,
    truncate: impl Fn(usize) -> Result<Vec<Polynomial<R>>>,
    gives_up: GivesUp<'_>,
) -> Result<Option<HilbertSeries>> {
    let exactly = |degree| {
        Buchberger::run(ring, &truncate(degree)?, Method::Truncation(degree), false)?
            .hilbert_series()
    };
    for mut degree in degrees(last) {
        if let Some((scout, residues)) = residues(ring, &truncate(degree)?) {
            let series = Buchberger::run(&scout, &residues, Method::Truncation(degree), false)?
                .hilbert_series()?;
            match series.corner() {
                Some(corner) => degree = corner,
                None if gives_up(degree, &series)? => break,
                None => continue,
            }
        }
        let series = exactly(degree)?;
        match series.corner() {
            Some(corner) if corner <= degree => return Ok(Some(series)),
            Some(corner) => return exactly(corner).map(Some),
            None if gives_up(degree, &series)? => break,
            None => {}
        }
    }
    Ok(None)
}

/// The generators without their unit factors, and with one spelling for factors that differ by a
/// unit. Also the factors that all of them have, which are taken out.
fn common_factors<R: Factoring>(generators: &[PowerSeries<R>]) -> Result<[Vec<PowerSeries<R>>; 2]> {
    let (ring, mut distinct, mut rows) = (generators[0].ring(), Vec::new(), Vec::new());
    for g in generators {
        let mut row = Vec::new();
        for f in factors(g)? {
            let known = distinct.iter().position(|own| are_associates(own, &f) == Ok(true));
            row.push(known.unwrap_or(distinct.len()));
            distinct.extend(known.is_none().then_some(f));
        }
        rows.push(row);
    }
    let mut common = Vec::new();
    for index in rows[0].clone() {
        let places: Option<Vec<_>> =
            rows.iter().map(|row| row.iter().position(|&own| own == index)).collect();
        if let Some(places) = places {
            rows.iter_mut().zip(places).for_each(|(row, place)| _ = row.remove(place));
            common.push(distinct[index].clone());
        }
    }
    Ok([rows.iter().map(|row| ring.product(row.iter().map(|&i| &distinct[i]))).collect(), common])
}

/// Initial forms that are a regular sequence generate all initial forms.
fn of_complete_intersection<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
) -> Result<Option<HilbertSeries>> {
    let mut forms = Vec::new();
    for g in generators {
        match g.order() {
            Err(Error::Undecided(_)) => return Ok(None),
            order => forms.extend(order?.map(|order| g.homogeneous_part(order)).transpose()?),
        }
    }
    let expected =
        HilbertSeries::free(ring.names().len()).cut(forms.iter().filter_map(Polynomial::degree));
    Ok(Some(of_polynomials(ring.polynomials(), &forms)?).filter(|series| *series == expected))
}

/// Replaces each generator by a variable, subject to its equation if it has one. For a function,
/// that variable is only what follows the first `jet` terms of its Taylor series. The true ring is
/// this model cut by as many more equations as remain free, so by Singh's inequality an upper bound
/// that equals the result is exact. With none free, the result is exact as it stands.
fn of_model<R: Factoring>(
    generators: &[PowerSeries<R>],
    jet: usize,
) -> Result<(HilbertSeries, bool)> {
    let (algebra, elements) = Algebra::holding(generators)?;
    let (all, count) = (algebra.field.base(), algebra.variables() + algebra.generators.len());
    let (ring, origin) =
        (PolynomialRing::new(all.base().clone(), &all.names()[..count]), algebra.origin()?);
    let shifted = |(i, c): (usize, R::Element)| {
        ring.variable(i).unwrap_or_else(|_| ring.zero()) + ring.lift(c)
    };
    let mut point: Vec<_> = origin.iter().cloned().enumerate().map(shifted).collect();
    let line = PowerSeriesRing::new(ring.base().clone(), ["t"]);
    for (position, generator) in (algebra.variables()..).zip(&algebra.generators) {
        let (Some(function), [argument]) = (generator.function(), &generator.arguments[..]) else {
            continue;
        };
        let Ok(argument) = argument.numerator().checked_div(argument.denominator()) else {
            continue;
        };
        let centre = argument.evaluate(&origin)?;
        let taylor = (line.variable(0)? + line.lift(centre.clone())).apply(function)?;
        let step = argument.compose(&ring, &point)? - ring.lift(centre);
        let mut value = ring.variable(position)? + ring.lift(taylor.coefficient(&[jet])?);
        for power in (0..jet).rev() {
            value = value * &step + ring.lift(taylor.coefficient(&[power])?);
        }
        point[position] = value;
    }
    let relations =
        algebra.generators.iter().flat_map(|g| &g.relation).map(|p| p.compose(&ring, &point));
    let mut equations = relations.collect::<Result<Vec<_>>>()?;
    let solved =
        Buchberger::run(&ring, &equations, Method::Truncation(1), false)?.leading_monomials().len();
    for element in &elements {
        if algebra.vanishes_at_origin(element.denominator())? {
            return Err(Error::undecided("a generator is a quotient by a series that is no unit"));
        }
        equations.push(element.numerator().compose(&ring, &point)?);
    }
    let free = algebra.generators.len() - solved;
    Ok((of_polynomials(&ring, &equations)?.cut(vec![1; free]), free == 0))
}
