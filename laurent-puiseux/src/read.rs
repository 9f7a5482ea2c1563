//! Coefficients, truncations and printing.

use std::fmt;

use krull_algebra_traits::internal::ByValue;
use krull_algebra_traits::{
    AbelianGroup, Error, Exponent, Extension, Multiplication, Result, Ring,
};
use krull_ground::Rationals;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::{SumWriter, binomial, monomial_text};
use krull_runtime::{poll, unmetered};

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::GridSeries;
use crate::exponents::{
    Exponents, Lexicographic, are_equal, degree, difference, dot, is_zero, least, negated,
    rationals, scaled, sum, whole,
};
use crate::region::{Region, Request};
use crate::series::natural;
use crate::sieve::sift;

/// How many degrees in the rays are printed, unless the format gives a precision.
const PRINTED_DEGREE: usize = 5;

/// The encoding serves any request that is at most this many of its monomials away.
const FEW_MONOMIALS: usize = 1 << 12;
/// A product in the sieve takes about as long as this many monomials of a dense encoding.
const MONOMIALS_PER_PRODUCT: usize = 4;

pub(crate) type Terms<R> = Vec<(Exponents, <R as AbelianGroup>::Element)>;

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// The terms up to a degree in the rays.
    pub(crate) fn terms_up_to(&self, degree: usize) -> Result<Terms<R>> {
        let part = self.series.truncate(degree)?;
        part.terms()
            .map(|(multiples, c)| {
                poll(64).map(|()| (self.cone.point(&self.corner, &multiples), c.clone()))
            })
            .collect()
    }

    /// All the terms, each as its exponents and its coefficient, if the series is a finite sum.
    #[expect(clippy::type_complexity, reason = "an alias would hide it from the reader")]
    pub fn finite_terms(&self) -> Result<Option<Vec<(Vec<BigRational>, R::Element)>>> {
        self.series.as_polynomial().map(|p| self.terms_up_to(p.raw().degree())).transpose()
    }

    /// The non-zero terms, by ascending degree in the rays. See [`PowerSeries::terms`].
    pub fn terms(
        &self,
    ) -> impl Iterator<Item = Result<(Vec<BigRational>, R::Element)>> + use<R, RAMIFIED> {
        let (cone, corner) = (self.cone.clone(), self.corner.clone());
        self.series
            .terms()
            .map(move |term| term.map(|(multiples, c)| (cone.point(&corner, &multiples), c)))
    }

    /// The coefficient of the monomial with these exponents, one for each variable.
    pub fn coefficient(&self, exponents: &[impl Exponent]) -> Result<R::Element> {
        let exponents = &rationals(exponents)?;
        self.ring.denominator_of(&scaled(exponents, &Rationals.zero()))?;
        let offset = difference(exponents, &self.corner);
        let is_natural = |k: &BigRational| k.is_integer() && !k.is_negative();
        if let Some(multiples) = self.cone.coordinates(&offset)
            && multiples.iter().all(is_natural)
        {
            return self.coefficient_in_rays(&multiples);
        }

        // A series that is checked part by part has no term here only if it passes up to here.
        let ring = self.series.ring();
        self.series.update(0)?;
        if self.series.expression().is_none_or(|e| e.may_have_poles(ring)) {
            let beyond = self.cone.dual().iter().map(|form| dot(form, &offset).ceil());
            self.coefficient_in_rays(&beyond.collect::<Vec<_>>())?;
        }
        Ok(self.ring.base().zero())
    }

    /// The coefficient at these multiples of the rays. Negative ones count as 0.
    fn coefficient_in_rays(&self, multiples: &[BigRational]) -> Result<R::Element> {
        let multiples = multiples.iter().map(natural).collect::<Result<Vec<_>>>()?;
        let reach = multiples.iter().fold(0usize, |sum, &k| sum.saturating_add(k));
        if !self.is_worth_sifting(reach) {
            return self.series.coefficient(&multiples);
        }
        let exponents = self.cone.point(&self.corner, &multiples);
        let Some(terms) = self.sifted(Request::Term(&exponents), reach)? else {
            return self.series.coefficient(&multiples);
        };
        let term = terms.into_iter().find(|(own, _)| are_equal(own, &exponents));
        Ok(term.map_or_else(|| self.ring.base().zero(), |(_, c)| c))
    }

    /// How many monomials the encoding has yet to pass, up to `reach`.
    fn monomials_ahead(&self, reach: usize) -> usize {
        let rays = self.cone.rays().len();
        let count = |degree: usize| binomial(degree.saturating_add(rays), rays);
        // In a ring that rounds, the method must not depend on what was computed before.
        let is_exact = self.ring.base().multiplication() != Multiplication::Schoolbook;
        count(reach).saturating_sub(self.series.precision().filter(|_| is_exact).map_or(0, count))
    }

    fn is_worth_sifting(&self, reach: usize) -> bool {
        self.formula.is_some()
            && self.monomials_ahead(reach) > FEW_MONOMIALS
            && (self.cone.rays().len() > 1 || self.has_fine_rays())
    }

    /// The requested terms among others, from the formula, if that is cheaper than `reach` degrees
    /// of the encoding.
    fn sifted(&self, request: Request<'_>, reach: usize) -> Result<Option<Terms<R>>> {
        let Some(formula) = self.formula.as_ref().filter(|_| self.is_worth_sifting(reach)) else {
            return Ok(None);
        };
        let Some(region) = Region::new(self, request, reach) else { return Ok(None) };
        self.series.update(0)?;
        sift(
            self.ring.base(),
            formula,
            &region,
            self.monomials_ahead(reach) / MONOMIALS_PER_PRODUCT,
        )
    }

    /// A degree in the rays that no term of total degree at most `bound` passes.
    pub(crate) fn reach(&self, bound: &BigRational) -> Result<usize> {
        let (mut room, mut bounded, mut least) =
            (bound - degree(&self.corner), 0usize, None::<BigRational>);
        for (i, step) in self.cone.rays().iter().map(|ray| degree(ray)).enumerate() {
            if step.is_positive() {
                least = least
                    .into_iter()
                    .chain([step])
                    .min_by(|a, b| ByValue::of(a).cmp(&ByValue::of(b)));
                continue;
            }
            let ray = monomial_text(self.ring.names(), &self.cone.rays()[i]);
            let infinite = || {
                Error::undefined(format!(
                    "along the ray {ray}, infinitely many terms may have degree at most {bound}; ask for a window instead"
                ))
            };
            let most = self.series.degree_bound(i)?.ok_or_else(infinite)?;
            (room, bounded) = (room - step * whole(most), bounded.saturating_add(most));
        }
        Ok(least.map_or(Ok(0), |least| natural(&(room / least)))?.saturating_add(bounded))
    }

    /// The requested terms, which `reach` degrees in the rays hold.
    fn select(&self, request: Request<'_>, reach: usize) -> Result<Self> {
        let terms = match self.sifted(request, reach)? {
            Some(terms) => terms,
            None => self.terms_up_to(reach)?,
        };
        self.ring.from_terms(terms.into_iter().filter(|(exponents, _)| request.has(exponents)))
    }

    /// Computes and keeps the terms of total degree at most `degree`.
    pub fn update(&self, degree: impl Exponent) -> Result<()> {
        self.series.update(self.reach(&degree.to_rational()?)?)
    }

    /// The total degree up to which every term has been computed. Fails if a ray has degree 0.
    pub fn precision(&self) -> Result<BigRational> {
        self.reach(&degree(&self.corner))?;
        self.series.update(0)?;
        let shortest = least(self.cone.rays().iter().map(|ray| degree(ray))).unwrap_or_default();
        let step = BigRational::new(1.into(), self.denominator.clone());
        Ok(degree(&self.corner)
            + (&shortest * whole(self.series.precision().unwrap_or(0) + 1) - step)
                .max(Rationals.zero()))
    }

    /// The terms of total degree at most `degree`, as a finite sum. Fails if a ray of degree 0 or
    /// less may make them infinitely many.
    pub fn truncate(&self, degree: impl Exponent) -> Result<Self> {
        let bound = degree.to_rational()?;
        self.select(Request::Degree(&bound), self.reach(&bound)?)
    }

    /// Whether every term up to a total degree is zero.
    pub fn is_zero_up_to(&self, degree: impl Exponent) -> Result<bool> {
        self.ring.decide_zero(&self.truncate(degree)?)
    }

    /// Whether the two series have the same terms up to a total degree.
    pub fn equals_up_to(&self, other: &Self, degree: impl Exponent) -> Result<bool> {
        self.checked_sub(other)?.is_zero_up_to(degree)
    }

    /// The terms whose absolute exponents add to at most `size`. They are always finitely many.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = LaurentSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((1 / (&y - x)).window(3)?.to_string(), "x*y^(-2) + y^(-1)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn window(&self, size: usize) -> Result<Self> {
        let (height, size) = (self.cone.height(self.corner.len()), whole(size));
        let reach = natural(&(self.cone.steepness() * &size - dot(&height, &self.corner)))?;
        self.select(Request::Window(&size), reach)
    }

    /// The same value as a power series. Evaluation fails at a term with a negative or fractional
    /// exponent, and so does this call if it can already see one.
    pub fn to_series(&self) -> Result<PowerSeries<R>> {
        let ring = PowerSeriesRing::new(self.ring.base().clone(), self.ring.names());
        let f = self
            .starting_at(&self.ring.origin())
            .map_err(|e| e.context("the series is no power series"))?;
        let series = f.series.transform_monomials(&ring, f.cone.rays())?;
        series.update(0).map(|()| series)
    }

    /// The text that [`Display`](fmt::Display) gives, or the error that it would show.
    pub fn try_to_string(&self) -> Result<String> {
        self.text(None)
    }

    fn text(&self, precision: Option<usize>) -> Result<String> {
        let (names, finite) = (self.ring.names(), self.finite_terms()?);
        let first = self
            .series
            .terms()
            .next()
            .filter(|_| finite.is_none())
            .and_then(Result::ok)
            .map_or(0, |(multiples, _)| multiples.iter().sum());
        let reach = precision.unwrap_or(PRINTED_DEGREE).saturating_add(first);
        let is_finite = finite.is_some() || self.series.end().is_some_and(|end| end <= reach + 1);
        let mut terms = finite.map_or_else(|| self.terms_up_to(reach), Ok)?;
        terms.sort_by_cached_key(|(exponents, _)| {
            Lexicographic([vec![degree(exponents)], negated(exponents)].concat())
        });
        let mut text = String::new();
        let mut written = SumWriter::with_precision(&mut text, precision);
        // Writing to a string cannot fail.
        let _ = terms.iter().try_for_each(|(exponents, c)| {
            written.term(self.ring.base().display(c), &monomial_text(names, exponents))
        });
        let monomial = |exponents: &Exponents| {
            if is_zero(exponents) { "1".into() } else { monomial_text(names, exponents) }
        };
        let _ = match self.cone.rays() {
            _ if is_finite => Ok(()),
            [ray] => written.sum(format_args!(
                "O({})",
                monomial(&sum(&self.corner, &scaled(ray, &whole(reach + 1))))
            )),
            rays => {
                let ideal = format!(
                    "O({})^{}",
                    rays.iter().map(monomial).collect::<Vec<_>>().join(", "),
                    reach + 1
                );
                if self.corner.iter().all(Zero::is_zero) {
                    written.sum(ideal)
                } else {
                    written.sum(format_args!("{}*{ideal}", monomial(&self.corner)))
                }
            }
        };
        let _ = written.finish();
        Ok(text)
    }
}

/// Prints a finite sum in full. Otherwise it prints five degrees in the rays past the first term,
/// or as many as a format such as `{:.3}` says, and an order term in the rays.
impl<R: Ring, const RAMIFIED: bool> fmt::Display for GridSeries<R, RAMIFIED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let precision = f.precision();
        let text = if self.series.as_polynomial().is_some() {
            unmetered(|| self.text(precision))
        } else {
            self.text(precision)
        };
        f.write_str(&text.unwrap_or_else(|error| format!("<error: {error}>")))
    }
}

/// Computes nothing.
impl<R: Ring, const RAMIFIED: bool> fmt::Debug for GridSeries<R, RAMIFIED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let monomial = |exponents: &Exponents| monomial_text(self.ring.names(), exponents);
        let rays: Vec<_> = self.cone.rays().iter().map(monomial).collect();
        f.debug_struct("GridSeries")
            .field("corner", &monomial(&self.corner))
            .field("rays", &rays)
            .field("series", &self.series)
            .finish()
    }
}
