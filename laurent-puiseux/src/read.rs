//! Coefficients, truncations and printing.

use std::fmt;

use krull_algebra_traits::{AbelianGroup, Error, Exponent, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::{SumWriter, monomial_text};
use krull_runtime::{poll, unmetered};

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::GridSeries;
use crate::exponents::{
    Exponents, degree, difference, dot, is_zero, rationals, scaled, sum, whole,
};
use crate::series::natural;

/// How many degrees in the rays are printed, unless the format gives a precision.
const PRINTED_DEGREE: usize = 5;

type Terms<R> = Vec<(Exponents, <R as AbelianGroup>::Element)>;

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
        let multiples = self.cone.coordinates(&difference(exponents, &self.corner));
        match multiples
            .filter(|multiples| multiples.iter().all(|k| k.is_integer() && !k.is_negative()))
        {
            Some(multiples) => {
                self.series.coefficient(&multiples.iter().map(natural).collect::<Result<Vec<_>>>()?)
            }
            None => self.series.update(0).map(|()| self.ring.base().zero()),
        }
    }

    /// A degree in the rays that no term of total degree at most `bound` passes.
    fn reach(&self, bound: &BigRational) -> Result<usize> {
        let (mut room, mut bounded, mut least) =
            (bound - degree(&self.corner), 0usize, None::<BigRational>);
        for (i, step) in self.cone.rays().iter().map(|ray| degree(ray)).enumerate() {
            if step.is_positive() {
                least = least.into_iter().chain([step]).min();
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

    fn select(&self, reach: usize, keep: impl Fn(&Exponents) -> bool) -> Result<Self> {
        self.ring.from_terms(
            self.terms_up_to(reach)?.into_iter().filter(|(exponents, _)| keep(exponents)),
        )
    }

    /// Computes and keeps the terms of total degree at most `degree`.
    pub fn update(&self, degree: impl Exponent) -> Result<()> {
        self.series.update(self.reach(&degree.to_rational()?)?)
    }

    /// The total degree up to which every term has been computed. Fails if a ray has degree 0.
    pub fn precision(&self) -> Result<BigRational> {
        self.reach(&degree(&self.corner))?;
        self.series.update(0)?;
        let least = self.cone.rays().iter().map(|ray| degree(ray)).min().unwrap_or_default();
        let step = BigRational::new(1.into(), self.denominator.clone());
        Ok(degree(&self.corner)
            + (&least * whole(self.series.precision().unwrap_or(0) + 1) - step)
                .max(Rationals.zero()))
    }

    /// The terms of total degree at most `degree`, as a finite sum. Fails if a ray of degree 0 or
    /// less may make them infinitely many.
    pub fn truncate(&self, degree: impl Exponent) -> Result<Self> {
        let bound = degree.to_rational()?;
        self.select(self.reach(&bound)?, |exponents| self::degree(exponents) <= bound)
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
        let steepest = height.iter().map(Signed::abs).max().unwrap_or_default();
        let reach = natural(&(steepest * &size - dot(&height, &self.corner)))?;
        self.select(reach, |exponents| {
            exponents.iter().map(Signed::abs).sum::<BigRational>() <= size
        })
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
        self.text(PRINTED_DEGREE)
    }

    fn text(&self, precision: usize) -> Result<String> {
        let (names, finite) = (self.ring.names(), self.finite_terms()?);
        let first = self
            .series
            .terms()
            .next()
            .filter(|_| finite.is_none())
            .and_then(Result::ok)
            .map_or(0, |(multiples, _)| multiples.iter().sum());
        let reach = precision.saturating_add(first);
        let is_finite = finite.is_some() || self.series.end().is_some_and(|end| end <= reach + 1);
        let mut terms = finite.map_or_else(|| self.terms_up_to(reach), Ok)?;
        terms.sort_by_cached_key(|(exponents, _)| {
            (degree(exponents), std::cmp::Reverse(exponents.clone()))
        });
        let mut text = String::new();
        let mut written = SumWriter::new(&mut text);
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
        let precision = f.precision().unwrap_or(PRINTED_DEGREE);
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
