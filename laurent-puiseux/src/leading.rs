//! Finding the least term, and moving the corner to it.
//!
//! The least term need not come from the first part of `g`. It is proved least once every later
//! part lies beyond it, which happens if each ray, taken often enough, passes it. A ray of degree
//! 0 never passes a term of positive degree. A proof then needs a bound on the degree in that ray, a
//! rational expression, or zero tests on the [faces](crate::faces) of the cone.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use num_rational::BigRational;

use crate::GridSeries;
use crate::exponents::{Exponents, Lexicographic, degree, difference, scaled, sum, whole};
use crate::series::natural;

/// Which parts of `g` hold every term up to some exponents.
struct Horizon {
    degree: usize,
    /// The later terms lie in the convex hull of these, plus the cone.
    vertices: Vec<Exponents>,
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// The exponents and the coefficient of the least term, or `None` for a series that is provably
    /// zero. It is [`Error::Undecided`] if no term is found within the search bound, or if none can
    /// be proved least.
    pub fn leading_term(&self) -> Result<Option<(Vec<BigRational>, R::Element)>> {
        let f = self.normalized()?;
        if f.is_certainly_zero() {
            Ok(None)
        } else {
            Ok(Some((f.corner.clone(), f.series.value_at_origin()?)))
        }
    }

    /// The total degree of the [leading term](Self::leading_term).
    pub fn order(&self) -> Result<Option<BigRational>> {
        Ok(self.leading_term()?.map(|(exponents, _)| degree(&exponents)))
    }

    /// The same series with its least term at the corner, or else certainly zero.
    pub(crate) fn normalized(&self) -> Result<Self> {
        if let Some(mut terms) =
            self.finite_terms()?.filter(|_| self.series.is_zero_up_to(0) != Ok(false))
        {
            terms.sort_by_cached_key(|(exponents, _)| {
                Lexicographic(self.ring.term_order().key(exponents))
            });
            let Some((first, c)) = terms.first() else { return Ok(self.ring.zero()) };
            self.ring.base().decide_zero(c)?;
            return self.ring.with_corner(first.clone(), terms);
        }
        if !self.series.is_zero_up_to(0)? {
            return Ok(self.clone());
        }
        let fraction = self
            .series
            .expression()
            .filter(|_| self.cone.rays().len() > 1)
            .and_then(|expression| expression.as_fraction());
        if let Some([above, below]) = fraction {
            let below =
                Self { corner: self.ring.origin(), ..self.with(below.into()) }.normalized()?;
            return self
                .with(above.into())
                .normalized()?
                .divided_by_normalized(&below, Side::Right);
        }
        let Some(beginning) = self.beginning()? else { return self.normalized_by_parts() };
        let horizon = self.horizon(beginning.least())?;
        if let Some(horizon) = horizon.filter(|own| !self.is_out_of_reach(own.degree)) {
            if self.cone.rays().len() == 1 {
                return self.rebased(beginning.least(), &horizon);
            }
            match self.normalized_by_parts() {
                Err(Error::Undecided(_)) => {}
                outcome => return outcome,
            }
        }
        self.rebased_at(&beginning)
    }

    /// [`normalized`](Self::normalized), by a search through the parts of `g`.
    fn normalized_by_parts(&self) -> Result<Self> {
        let Some(mut degree) = self.series.order()? else { return Ok(self.ring.zero()) };
        let mut may_slice = self.series.expression().is_some();
        loop {
            let least = self.least_up_to(degree)?;
            match self.horizon(&least)? {
                Some(horizon) if horizon.degree <= degree => return self.rebased(&least, &horizon),
                Some(horizon) => degree = horizon.degree.min(2 * degree + 1),
                None if may_slice => match self.normalized_by_slices() {
                    Err(Error::Undefined(_) | Error::Undecided(_)) => may_slice = false,
                    outcome => return outcome,
                },
                // A later part may still hold a term that is earlier, and can be proved least.
                None if degree < self.series.search_bound() => degree = self.series.search_bound(),
                None => {
                    return Err(Error::undecided(
                        "the least term found cannot be proved least, since a ray of degree 0 may hide an earlier one; inverse_assuming takes it on trust",
                    ));
                }
            }
        }
    }

    pub(crate) fn normalized_assuming(&self, degree: usize) -> Result<Self> {
        match self.normalized() {
            Err(Error::Undecided(_)) => {
                let least = self.least_up_to(degree)?;
                let beyond = |ray: &Exponents| {
                    difference(&sum(&self.corner, &scaled(ray, &whole(degree + 1))), &least)
                };
                let vertices = self
                    .cone
                    .rays()
                    .iter()
                    .map(beyond)
                    .filter(|v| self.ring.term_order().is_positive(v))
                    .collect();
                // Only the encoding checks the assumption.
                Ok(self.rebased(&least, &Horizon { degree, vertices })?.made_by(|| None))
            }
            proved => proved,
        }
    }

    /// The least exponents among the parts of `g` up to `degree`.
    fn least_up_to(&self, degree: usize) -> Result<Exponents> {
        let least = self
            .terms_up_to(degree)?
            .into_iter()
            .min_by(|(a, _), (b, _)| self.ring.term_order().compare(a, b));
        let (exponents, c) = least.ok_or_else(|| {
            Error::undecided(format!("the series has no term up to degree {degree} in its rays"))
        })?;
        self.ring.base().decide_zero(&c).map(|_| exponents)
    }

    fn horizon(&self, exponents: &Exponents) -> Result<Option<Horizon>> {
        let (order, gap) = (self.ring.term_order(), difference(exponents, &self.corner));
        let (level, size) = order.level(&gap).unwrap_or_default();
        let (mut bounded, mut steps, mut open) = (0usize, 0, Vec::new());
        for (i, ray) in self.cone.rays().iter().enumerate() {
            match (order.level(ray).unwrap_or_default(), self.series.degree_bound(i)?) {
                ((own, length), _) if own <= level => {
                    steps = steps.max(if own == level { natural(&(&size / length))? } else { 0 });
                    open.push(ray);
                }
                (_, Some(bound)) => bounded = bounded.saturating_add(bound),
                (_, None) => return Ok(None),
            }
        }
        let vertices =
            open.into_iter().map(|ray| difference(&scaled(ray, &whole(steps + 1)), &gap)).collect();
        Ok(Some(Horizon { degree: steps.saturating_add(bounded), vertices }))
    }

    /// The same series with its corner at `corner`, before which it has no term.
    fn rebased(&self, corner: &Exponents, horizon: &Horizon) -> Result<Self> {
        let offsets = self
            .terms_up_to(horizon.degree)?
            .into_iter()
            .map(|(exponents, _)| difference(&exponents, corner));
        let mut extra: Vec<_> = offsets.chain(horizon.vertices.iter().cloned()).collect();
        extra.sort_by_cached_key(|offset| Lexicographic(self.ring.term_order().key(offset)));
        self.recast(corner.clone(), Self::common_cone(&[self], &extra, &[corner])?)
    }

    /// The same series with its corner at `corner`. Fails if it has an earlier term.
    pub(crate) fn starting_at(&self, corner: &Exponents) -> Result<Self> {
        let (order, too_large) = (self.ring.term_order(), || {
            Error::undefined("the series is not bounded: it has a term before the constant one")
        });
        if self.is_certainly_zero() || order.compare(corner, &self.corner).is_le() {
            return if self.is_certainly_zero() {
                self.mul_monomial(&difference(corner, &self.corner))
            } else {
                self.lowered_to(corner)
            };
        }
        // The terms of a finite sum span a cone from there, which need not pass through the least.
        if self.cone.rays().len() > 1
            && let Some(terms) = self.finite_terms()?
            && terms.iter().all(|(exponents, _)| order.compare(corner, exponents).is_le())
        {
            return self.ring.with_corner(corner.clone(), terms);
        }
        // In one variable, or if the series may be zero, it is enough to look as far as the corner.
        let horizon = self.horizon(corner)?;
        match horizon
            .filter(|_| {
                self.cone.rays().len() <= 1 || matches!(self.normalized(), Err(Error::Undecided(_)))
            })
            .filter(|_| !self.cone.rays().is_empty())
        {
            Some(horizon)
                if self
                    .terms_up_to(horizon.degree)?
                    .iter()
                    .all(|(exponents, _)| order.compare(corner, exponents).is_le()) =>
            {
                self.rebased(corner, &horizon)
            }
            Some(_) => Err(too_large()),
            None => match self.normalized()? {
                f if f.is_certainly_zero() || order.compare(corner, &f.corner).is_le() => {
                    f.starting_at(corner)
                }
                _ => Err(too_large()),
            },
        }
    }

    /// Exponents before which the series has no term, from the parts that have been searched.
    #[doc(hidden)]
    pub fn lower_bound(&self) -> Result<Exponents> {
        let degree = self.series.precision().unwrap_or(0);
        let beyond =
            self.cone.rays().iter().map(|ray| sum(&self.corner, &scaled(ray, &whole(degree + 1))));
        let found = self.terms_up_to(degree)?.into_iter().map(|(exponents, _)| exponents);
        Ok(found
            .chain(beyond)
            .min_by(|a, b| self.ring.term_order().compare(a, b))
            .unwrap_or_else(|| self.corner.clone()))
    }
}
