//! The colength. It needs the whole Hilbert series only if it is finite, so the search for a power
//! of the maximal ideal takes turns with that for a [curve](super::curves).

use krull_algebra_traits::{Error, Extension, Result};
use krull_lazy_series::PowerSeries;
use krull_polynomials::internal::binomial;
use krull_polynomials::{Factoring, Polynomial};
use krull_runtime::{poll, reserve};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::buchberger::{Buchberger, Method, Recipes};
use super::certificate::completed;
use super::curves::{self, Search};
use super::hilbert::divides;
use super::singular_locus::shows_singular_curve;
use super::truncation::by_truncation;
use super::{HilbertSeries, Ideal};
use crate::factors::polynomial_associate;
use crate::{DAlgebraicSeries, Tribe};

/// After a truncation that found nothing new, the search for a curve may take this many products
/// for each monomial in it.
const WORK_PER_MONOMIAL: usize = 1 << 10;
/// The products in the first turn, once truncation has failed.
const FIRST_TURN: usize = 1 << 14;

impl<R: Factoring> Ideal<R> {
    /// The dimension of the quotient as a vector space, or `None` if it is infinite.
    pub fn colength(&self) -> Result<Option<BigInt>> {
        let series = match self.hilbert.get() {
            Some(series) => Some(series.clone()),
            None if self.is_plainly_not_isolated()? => None,
            None => {
                match self.generators.iter().map(polynomial_associate).collect::<Option<Vec<_>>>() {
                    Some(generators) => self.series_unless_curve(&generators)?,
                    None => Some(self.hilbert_series()?),
                }
            }
        };
        let Some(series) = series else { return Ok(None) };
        let series = self.hilbert.get_or_init(|| series);
        Ok(series.corner().map(|_| series.multiplicity()))
    }

    /// The exponents of the monomials that lead no member, by ascending degree. They are a basis of
    /// the quotient as a vector space. Fails with [`Error::Undefined`] if there are infinitely many.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
    /// let [x, y] = ring.variables();
    /// let ideal = Ideal::new(&ring, [x.sin()? - y.pow(2), x * y])?;
    /// assert_eq!(ideal.monomial_basis()?, [[0, 0], [0, 1], [0, 2]]);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn monomial_basis(&self) -> Result<Vec<Vec<usize>>> {
        let infinite = || Error::undefined("the colength is infinite, and so is a monomial basis");
        let (n, colength) = (self.ring.names().len(), self.colength()?.ok_or_else(infinite)?);
        let bytes = colength * (size_of::<Vec<usize>>() + n * size_of::<usize>());
        reserve(bytes.to_usize().unwrap_or(usize::MAX))?;
        let leading = self.complete_truncation(Recipes::Discard)?.leading_monomials();
        let is_standard = |m: &Vec<usize>| !leading.iter().any(|own| divides(own, m));

        // Each monomial comes once, from its quotient by its last variable.
        let mut basis: Vec<_> = [vec![0; n]].into_iter().filter(is_standard).collect();
        let mut done = 0;
        while let Some(monomial) = basis.get(done).cloned() {
            poll(n * leading.len())?;
            for variable in monomial.iter().rposition(|&e| e > 0).unwrap_or(0)..n {
                let mut multiple = monomial.clone();
                multiple[variable] += 1;
                if is_standard(&multiple) {
                    basis.push(multiple);
                }
            }
            done += 1;
        }
        Ok(basis)
    }

    /// Whether this is the Jacobian ideal, perhaps with the series itself, of a series that shows
    /// a curve of singular points.
    fn is_plainly_not_isolated(&self) -> Result<bool> {
        let Some(f) = &self.potential else { return Ok(false) };
        let is_itself = |g: &PowerSeries<R>| DAlgebraicSeries.decide_zero(&(g - f)) == Ok(true);
        Ok(shows_singular_curve(f)?
            && self.generators[self.ring.names().len()..].iter().all(is_itself))
    }

    /// The Hilbert series, or `None` if a curve is found first.
    fn series_unless_curve(&self, generators: &[Polynomial<R>]) -> Result<Option<HilbertSeries>> {
        let (ring, n) = (self.ring.polynomials(), self.ring.names().len());
        if curves::has_plain_curve(generators, n)? {
            return Ok(None);
        }

        // A series is constant on a curve of its critical points, at least in characteristic 0.
        // As one more generator, it takes away the critical points that have other values.
        let mut larger = generators.to_vec();
        if let Some(f) = &self.potential {
            larger.extend(polynomial_associate(&(f - self.ring.lift(f.value_at_origin()?))));
        }
        let mut search = None;
        let mut finds_curve = |allowance| {
            let search = match &mut search {
                Some(search) => search,
                None => search.insert(Search::new(ring, larger.clone())?),
            };
            search.finds_curve(allowance)
        };

        // Truncate further and further, and look for a curve whenever that brings nothing new.
        let top = generators.iter().filter_map(Polynomial::degree).max().unwrap_or(0);
        let (mut previous, mut has_curve) = (None, false);
        let truncated = by_truncation(ring, generators, &mut |degree, series| {
            let is_settled = previous.replace(series.clone()).is_some_and(|own| own == *series);
            if is_settled && degree > top {
                has_curve = finds_curve(binomial(degree + n, n).saturating_mul(WORK_PER_MONOMIAL))?;
            }
            Ok(has_curve)
        })?;
        if truncated.is_some() || has_curve {
            return Ok(truncated);
        }

        // Homogenization always ends. It takes turns with the search, and the turns grow.
        let mut run =
            Buchberger::start(ring, generators, Method::Homogenization, Recipes::Discard)?;
        let mut turn = FIRST_TURN;
        while !run.advance(turn)? {
            if finds_curve(turn.saturating_mul(4))? {
                return Ok(None);
            }
            turn = turn.saturating_mul(4);
        }
        completed(ring, generators, &run).map(Some)
    }
}
