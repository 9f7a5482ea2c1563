//! Series that apply a degree-preserving map to the terms of another.

use std::sync::Arc;

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_polynomials::Polynomial;

use crate::defined::Embedding;
use crate::engine::{Advance, Bounds, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

/// The most degrees that are converted at a time.
const STRETCH: usize = 1 << 12;

type PolynomialMap<S, R> = dyn Fn(&Polynomial<S>) -> Result<Polynomial<R>> + Send + Sync;

#[derive(Clone)]
struct Map<S: Ring, R: Ring> {
    source: PowerSeries<S>,
    map: Arc<PolynomialMap<S, R>>,
    has_closure: bool,
}

/// A series with a claim that is checked part by part.
#[derive(Clone)]
struct Claimed<R: Ring> {
    series: PowerSeries<R>,
    /// What must vanish below the degree `end`, and the error if it does not.
    witness: PowerSeries<R>,
    end: usize,
    error: Arc<dyn Fn(usize) -> Error + Send + Sync>,
}

impl<R: Ring> PowerSeries<R> {
    /// The image under `map`, which takes homogeneous parts to parts of the same degree in `target`.
    fn map_terms<S: Ring>(
        &self,
        target: &PowerSeriesRing<S>,
        has_closure: bool,
        map: Arc<PolynomialMap<R, S>>,
    ) -> PowerSeries<S> {
        PowerSeries::from_operation(
            target,
            self.node.bounds,
            self.open,
            Map { source: self.clone(), map, has_closure },
        )
        .bounded(self.degrees.renamed(self.ring.names(), target.names()))
    }

    /// The image under `map`, which changes only the coefficients of the terms that it is given.
    #[doc(hidden)]
    pub fn map_parts(
        &self,
        map: impl Fn(&Polynomial<R>) -> Result<Polynomial<R>> + Send + Sync + 'static,
    ) -> Self {
        self.map_terms(&self.ring, true, Arc::new(map))
    }

    /// Applies `map` lazily to each non-zero coefficient, giving a series over `target`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// let field = PrimeField::new(7)?;
    /// let reduced = x.exp()?.map_coefficients(&field.clone(), move |c| field.rational(c));
    /// assert_eq!(reduced.truncate(3)?.to_string(), "1 + x + 4*x^2 + 6*x^3");
    /// assert!(reduced.truncate(7).is_err());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn map_coefficients<S: Ring>(
        &self,
        target: &S,
        map: impl Fn(&R::Element) -> Result<S::Element> + Send + Sync + 'static,
    ) -> PowerSeries<S> {
        let (ring, base) =
            (PowerSeriesRing::new(target.clone(), self.ring.names()), target.clone());
        self.map_terms(&ring, true, Arc::new(move |p| p.map_coefficients(&base, &map)))
    }

    /// The same series over an extension of its coefficient ring. Evaluation fails if that extends
    /// another ring.
    pub fn extend_to<S: Extension<Base = R>>(&self, extension: &S) -> PowerSeries<S> {
        let (ring, same) = (extension.clone(), check_same(self.ring.base(), extension.base()));
        self.embed(extension, move |c| same.clone().map(|()| ring.lift(c.clone())))
    }

    /// [`map_coefficients`](Self::map_coefficients) for a `map` that embeds the coefficients in a larger
    /// ring. The series keeps its expression, and so its zero test, on your word that `map` is an
    /// injective ring homomorphism.
    pub fn embed<S: Ring>(
        &self,
        target: &S,
        map: impl Fn(&R::Element) -> Result<S::Element> + Send + Sync + 'static,
    ) -> PowerSeries<S> {
        Embedding::new(target, Arc::new(map)).series(self)
    }

    /// This series with the analytic expression of `model`, for a series that came from a closure.
    ///
    /// The two are compared as parts are computed, and evaluation fails where they differ. What
    /// rests on the expression alone takes the claim on trust.
    pub fn with_expression(&self, model: &Self) -> Result<Self> {
        let expression = model
            .expression()
            .ok_or_else(|| Error::undefined("the model has no analytic expression"))?;
        let difference = self.checked_sub(model)?;
        let bounds = Bounds { unchecked: true, ..difference.node.bounds.plus(self.node.bounds) };
        let error = Arc::new(|degree| {
            Error::undefined(format!(
                "the series differs from its declared expression in degree {degree}"
            ))
        });
        let (open, claimed) = (
            difference.open,
            Claimed { series: self.clone(), witness: difference, end: usize::MAX, error },
        );
        Ok(Self::from_operation(&self.ring, bounds, open, claimed)
            .expressed(|| Some(expression.clone())))
    }

    /// This series, failing with `error` of the degree if it has a term below `order`.
    pub(crate) fn checked_order(
        &self,
        order: usize,
        error: impl Fn(usize) -> Error + Send + Sync + 'static,
    ) -> Self {
        if self.node.bounds.order >= order {
            return self.clone();
        }
        Self::from_operation(
            &self.ring,
            self.node.bounds,
            self.open,
            Claimed {
                series: self.clone(),
                witness: self.clone(),
                end: order,
                error: Arc::new(error),
            },
        )
    }
}

impl<R: Ring> PowerSeriesRing<R> {
    /// `series` in this ring, with variables matched by name. Evaluation fails on meeting a
    /// variable that is missing here.
    pub fn convert(&self, series: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        check_same(self.base(), series.ring.base())?;
        if *self == series.ring {
            return Ok(series.clone());
        }
        let polynomials = self.polynomials().clone();
        let map = move |p: &Polynomial<R>| polynomials.convert(p);
        if let Some(Ok(image)) = series.as_polynomial().map(&map) {
            return Ok(self.of_polynomial(image));
        }
        let expression =
            series.expression().and_then(|e| e.map_leaves(&map, &|callee| Ok(callee.clone())).ok());
        Ok(series.map_terms(self, false, Arc::new(map)).expressed(|| expression))
    }
}

impl<S: Ring, R: Ring> Operation<R> for Map<S, R> {
    fn has_closure(&self) -> bool {
        self.has_closure
    }

    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        if !step.need(&self.source, step.wanted.end) {
            return Ok(None);
        }
        let (start, parts) = (step.wanted.start, self.source.node.parts());
        let first = parts.slice(step.wanted.clone()).span().start.max(start);
        let end = if parts.slice(step.wanted.clone()).is_empty() {
            step.wanted.end
        } else {
            step.wanted.end.min(first + STRETCH)
        };
        let image = (self.map)(&self.source.known_parts(start..end)?)?;
        Ok(Some((step.graded().from_terms(image.raw()), end)))
    }
}

impl<R: Ring> Operation<R> for Claimed<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let wanted = step.wanted.clone();
        if !(step.need(&self.series, wanted.end) & step.need(&self.witness, wanted.end)) {
            return Ok(None);
        }
        if let Some(degree) = self.witness.first_refuted(wanted.start..wanted.end.min(self.end))? {
            return Err((self.error)(degree));
        }
        Ok(Some((step.graded().copy(self.series.node.parts().slice(wanted.clone())), wanted.end)))
    }
}
