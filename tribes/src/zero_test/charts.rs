//! The search for coordinates in which every monomial transformation is a composition.

use krull_algebra_traits::Result;
use krull_lazy_series::PowerSeries;
use krull_lazy_series::internal::{Callee, Chart, Head};
use krull_polynomials::{Factoring, RationalFunction};

use super::Algebra;

/// How many charts are tried.
const MAX_CHARTS: usize = 200;

impl<R: Factoring> Algebra<R> {
    /// An algebra with an element that is zero just when `f` is.
    pub(crate) fn for_testing(f: &PowerSeries<R>) -> Result<(Self, RationalFunction<R>)> {
        let holding = |f: &PowerSeries<R>| {
            let (algebra, mut elements) = Self::holding(std::slice::from_ref(f))?;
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
                Some(None) => {}
                Some(Some(Chart::Ramified(i, index))) => {
                    pending.push(f.substitute(i, &variable(i)?.pow(index))?);
                }
                Some(Some(Chart::BlownUp(i, j))) => {
                    let product = variable(i)? * variable(j)?;
                    pending.extend([f.substitute(j, &product)?, f.substitute(i, &product)?]);
                }
            }
        }
        holding(f)
    }

    /// If a generator is a transformation, the chart that it asks for.
    fn obstacle(&self) -> Result<Option<Option<Chart>>> {
        for e in self.generators.iter().filter_map(|g| g.series.expression()) {
            if let Head::Call(Callee::Transformed(own)) = e.head() {
                return Ok(Some(own.values(&self.ring, &self.arguments(e)?).err().flatten()));
            }
        }
        Ok(None)
    }
}
