//! The coefficient of a power of one variable.

use krull_algebra_traits::{Extension, Result, Ring};
use krull_polynomials::Variable;
use krull_polynomials::internal::Terms;

use crate::engine::{Advance, Bounds, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

#[derive(Clone)]
struct Projection<R: Ring> {
    source: PowerSeries<R>,
    position: usize,
    power: usize,
}

impl<R: Ring> PowerSeriesRing<R> {
    /// The ring in the other variables.
    pub(crate) fn without(&self, position: usize) -> Self {
        let names =
            self.names().iter().enumerate().filter(|&(i, _)| i != position).map(|(_, name)| name);
        Self::new(self.base().clone(), names).with_style(self.style)
    }
}

impl<R: Ring> PowerSeries<R> {
    /// The coefficient of `variable^power`, as a series in the other variables.
    pub fn coefficient_in(&self, variable: impl Variable, power: usize) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        let (ring, Bounds { order, end, unchecked }) =
            (self.ring.without(position), self.node.bounds);
        let end = if end == usize::MAX { end } else { end.saturating_sub(power) };
        let bounds = Bounds {
            order: order.saturating_sub(power),
            end: if ring.names().is_empty() { end.min(1) } else { end },
            unchecked,
        };
        let projection = Self::from_operation(
            &ring,
            bounds,
            self.open,
            Projection { source: self.clone(), position, power },
        );
        Ok(projection.bounded(self.degrees.renamed(self.ring.names(), ring.names())))
    }
}

impl<R: Ring> Operation<R> for Projection<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (wanted, graded) = (step.wanted.clone(), step.graded());
        let degrees =
            wanted.start.saturating_add(self.power)..wanted.end.saturating_add(self.power);
        if !step.need(&self.source, degrees.end) {
            return Ok(None);
        }
        let source = self.source.known_parts(degrees)?;
        let matching = source.terms().filter_map(|(mut exponents, c)| {
            (exponents.remove(self.position) == self.power).then(|| (exponents, c.clone()))
        });
        Ok(Some((
            graded.from_terms(&Terms::collect(graded.ring(), step.ring().names().len(), matching)?),
            wanted.end,
        )))
    }
}
