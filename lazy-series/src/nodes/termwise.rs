//! Series whose terms are a linear function of the terms of another.

use std::ops::Range;
use std::sync::Arc;

use krull_algebra_traits::{Result, Ring};
use krull_polynomials::internal::Terms;

use crate::engine::{Advance, Bounds, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

/// A map on terms that commutes with division by integers, so that it can work on numerators.
pub(crate) trait Termwise<R: Ring>: Send + Sync + 'static {
    /// The degrees of the source that can give terms in `degrees`.
    fn sources(&self, degrees: Range<usize>) -> Range<usize>;

    /// Changes the exponents of a term and returns its coefficient, or `None` to drop it.
    fn image(
        &self,
        base: &R,
        exponents: &mut Vec<usize>,
        c: &R::Element,
    ) -> Result<Option<R::Element>>;
}

#[derive(Clone)]
struct Mapped<R: Ring>(PowerSeries<R>, Arc<dyn Termwise<R>>);

impl<R: Ring> PowerSeries<R> {
    pub(crate) fn termwise(
        &self,
        ring: &PowerSeriesRing<R>,
        bounds: Bounds,
        map: impl Termwise<R>,
    ) -> Self {
        Self::from_operation(ring, bounds, self.open, Mapped(self.clone(), Arc::new(map)))
    }
}

impl<R: Ring> Operation<R> for Mapped<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (Self(source, map), graded, wanted) = (&*self, step.graded(), step.wanted.clone());
        let sources = map.sources(wanted.clone());
        if !step.need(source, sources.end) {
            return Ok(None);
        }
        let image = |numerators: Terms<R::Element>| {
            let mut images = Vec::new();
            for (mut exponents, c) in numerators.iter() {
                let image = map.image(graded.ring(), &mut exponents, c)?;
                let degree = exponents.iter().fold(0usize, |sum, &e| sum.saturating_add(e));
                images.extend(image.filter(|_| wanted.contains(&degree)).map(|c| (exponents, c)));
            }
            Terms::collect(graded.ring(), step.ring().names().len(), images)
        };
        Ok(Some((
            source.ring.graded().map_linear(source.node.parts().slice(sources), graded, &image)?,
            wanted.end,
        )))
    }
}
