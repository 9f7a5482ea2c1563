//! What truncated generators tell of the Hilbert series: its values up to the degree of truncation,
//! and an upper bound beyond.
//!
//! If every monomial of one degree leads, the ideal holds them all by Nakayama's lemma, and the
//! truncation there is exact. The least such degree is the *corner*.

use krull_algebra_traits::{Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::binomial;
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::HilbertSeries;
use super::buchberger::{Buchberger, Method, Recipes};
use super::scout::Scout;

/// A search among polynomials truncates only while there are at most this many monomials.
const MAX_MONOMIALS: usize = 60_000;

/// Tells whether to give up, from a degree whose truncation failed and the bound that it gave.
type GivesUp<'a> = &'a mut dyn FnMut(usize, &HilbertSeries) -> Result<bool>;
/// Gives the generators, right up to a degree.
type Truncate<'a, R> = &'a dyn Fn(usize) -> Result<Vec<Polynomial<R>>>;

/// The degrees at which to truncate, growing by halves up to `last`.
pub(super) fn degrees(last: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(last.min(4)), move |&d| (d < last).then(|| last.min(d + d / 2)))
}

pub(super) fn truncate<R: Ring>(
    generators: &[PowerSeries<R>],
    degree: usize,
) -> Result<Vec<Polynomial<R>>> {
    let truncate = |g: &PowerSeries<R>| match g.as_polynomial() {
        Some(p) => Ok(p.truncate(degree)),
        None => g.truncate(degree),
    };
    generators.iter().map(truncate).collect()
}

/// A Hilbert series that is right up to `degree`, and not too small beyond it.
pub(super) fn upper_bound<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    degree: usize,
) -> Result<HilbertSeries> {
    bound_for_polynomials(ring.polynomials(), &truncate(generators, degree)?, degree)
}

/// The same for polynomials.
pub(super) fn bound_for_polynomials<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
    degree: usize,
) -> Result<HilbertSeries> {
    Buchberger::run(ring, generators, Method::Truncation(degree), Recipes::Discard)?
        .hilbert_series()
}

/// The Hilbert series of polynomials, if a truncation of moderate size shows a finite colength.
pub(super) fn by_truncation<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
    gives_up: GivesUp<'_>,
) -> Result<Option<HilbertSeries>> {
    let n = ring.names().len();
    if generators.len() < n {
        return Ok(None);
    }
    let top = generators.iter().filter_map(Polynomial::degree).max().unwrap_or(0);
    let is_affordable = |&degree: &usize| binomial(degree + n, n) <= MAX_MONOMIALS;
    match degrees(top.saturating_mul(3)).take_while(is_affordable).last() {
        Some(last) => of_finite_colength(ring, last, &|_| Ok(generators.to_vec()), gives_up),
        None => Ok(None),
    }
}

/// The Hilbert series, if a truncation up to degree `last` shows a corner.
pub(super) fn of_finite_colength<R: Factoring>(
    ring: &PolynomialRing<R>,
    last: usize,
    truncate: Truncate<'_, R>,
    gives_up: GivesUp<'_>,
) -> Result<Option<HilbertSeries>> {
    let exactly = |degree| bound_for_polynomials(ring, &truncate(degree)?, degree);
    for mut degree in degrees(last) {
        // Over Q, the exact computation waits until a corner is seen modulo a prime.
        if let Some(scout) = Scout::of(ring, &truncate(degree)?) {
            let series = scout.upper_bound(degree)?;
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
