//! The search for coordinates in which every monomial transformation is a composition.
//!
//! A transformation may have negative or fractional exponents, and then has no derivatives within
//! the algebra. Raising a variable to a power clears the fractions, and a blow-up `x → x*y` lifts
//! the negative ones. Neither takes a series to zero, so the test may be made in such a *chart*.

use krull_algebra_traits::Result;
use krull_lazy_series::internal::{Callee, Chart, Head, Transformed};
use krull_lazy_series::{Expression, PowerSeries};
use krull_polynomials::{Factoring, RationalFunction};

use super::{Algebra, Effort, prove_with};

/// How many charts are tried.
const MAX_CHARTS: usize = 200;

/// What keeps a transformation from being a composition.
enum Obstacle {
    /// It is closer to one in this chart.
    Needs(Chart),
    /// No chart helps.
    DeadEnd,
}

impl<R: Factoring> Algebra<R> {
    /// An algebra with an element that is zero just when `f` is.
    pub(crate) fn for_testing(
        f: &PowerSeries<R>,
        effort: Effort,
    ) -> Result<(Self, RationalFunction<R>)> {
        let holding = |f: &PowerSeries<R>| {
            let (algebra, mut elements) = Self::holding_with(std::slice::from_ref(f), effort)?;
            Ok((algebra, elements.swap_remove(0)))
        };
        // The two charts of a blow-up cover all weights of the variables. So if some weights make
        // every monomial small, one path leads to them.
        let mut pending = vec![f.clone()];
        for _ in 0..MAX_CHARTS {
            let Some(f) = pending.pop() else { break };
            let (algebra, element): (Self, _) = holding(&f)?;
            let variable = |i: usize| f.ring().variable(i);
            match algebra.obstacle()? {
                None => return Ok((algebra, element)),
                Some(Obstacle::DeadEnd) => {}
                Some(Obstacle::Needs(Chart::Ramified(i, index))) => {
                    pending.push(f.substitute(i, &variable(i)?.pow(index))?);
                }
                Some(Obstacle::Needs(Chart::BlownUp(i, j))) => {
                    let product = variable(i)? * variable(j)?;
                    pending.extend([f.substitute(j, &product)?, f.substitute(i, &product)?]);
                }
            }
        }
        holding(f)
    }

    /// The point at which the call `e` of a transformation is a composition, or else a chart to try.
    pub(super) fn source_point(
        &self,
        own: &Transformed<R>,
        e: &Expression<R>,
    ) -> Result<Result<Vec<PowerSeries<R>>, Option<Chart>>> {
        let zero_test = |f: &PowerSeries<R>| prove_with(f, self.effort.nested()?);
        Ok(own.values(&self.ring, &self.arguments(e)?, Some(&zero_test)))
    }

    /// That of the first generator that is a transformation, if one is.
    fn obstacle(&self) -> Result<Option<Obstacle>> {
        for e in self.generators.iter().filter_map(|g| g.series.expression()) {
            if let Head::Call(Callee::Transformed(own)) = e.head() {
                return Ok(Some(match self.source_point(own, e)? {
                    Err(Some(chart)) => Obstacle::Needs(chart),
                    Err(None) | Ok(_) => Obstacle::DeadEnd,
                }));
            }
        }
        Ok(None)
    }
}
