//! The Taylor sum `Σ a[k]*g^k` of a lazy series, which needs no commutativity.
//!
//! Paterson and Stockmeyer's method wants to know the number of terms, which a lazy series does not.
//! So the blocks grow: block `j` has the next `j` weights, and the sum is
//! `B1 + g*(B2 + g^2*(B3 + g^3*(...)))`. Each bracket is built when its order is reached. That is
//! `2*sqrt(2*n)` products for `n` terms, each only as long as the brackets around it leave room for.
//! They are ordinary nodes, so the sum works a degree at a time and within a recursive definition.

use std::sync::{Arc, Mutex};

use krull_algebra_traits::{Extension, Result, Ring};
use krull_tps::internal::{Outer, Sign, Taylor};

use crate::PowerSeries;
use crate::engine::{Advance, Bounds, Operation, Step, lock};
use crate::nodes::Summands;

/// The coefficients of an outer series, as far as they have been wanted.
struct Weights<R: Ring> {
    base: R,
    outer: Outer<R::Element>,
    known: Mutex<Arc<Taylor<R::Element>>>,
}

/// A Taylor sum, whose parts are handed out once they are known to be those of the function.
#[derive(Clone)]
struct Checked<R: Ring> {
    sum: PowerSeries<R>,
    /// The argument less its constant term.
    rest: PowerSeries<R>,
    weights: Arc<Weights<R>>,
    /// What must commute with `rest`.
    constants: Vec<R::Element>,
}

impl<R: Ring> PowerSeries<R> {
    /// The series that `outer` makes for the constant term, at this series less that term.
    pub(super) fn taylor_sum(
        &self,
        outer: impl Fn(&R, R::Element) -> Result<Outer<R::Element>> + Send + Sync + 'static,
    ) -> Self {
        let (f, Bounds { step, unchecked, .. }) = (self.clone(), self.node.bounds);
        let bounds = Bounds { step, unchecked: unchecked || self.is_open(), ..Bounds::ANY };
        self.ring.deferred(bounds, self.open, Some(self), move || {
            let (ring, base) = (&f.ring, f.ring.base());
            let outer = outer(base, f.value_at_origin()?)?;
            let mut constants = outer.generators(base)?;
            constants.retain(|c| !ring.graded().is_central(c));
            let known = Mutex::new(Arc::new(outer.taylor(base, 0)?));
            let weights = Arc::new(Weights { base: base.clone(), outer, known });

            let rest = Summands::default().plus(Sign::Plus, &f).within(ring, 1..usize::MAX);
            let sum = bracket(weights.clone(), vec![ring.one(), rest.clone()], 0);
            let checked = Checked { sum, rest, weights, constants };
            Ok(Self::from_operation(ring, Bounds { step, ..Bounds::ANY }, f.open, checked))
        })
    }
}

/// `Σ a[first + k]*g^k`, given the `powers` of `g` from 1 up to the length of the first block.
fn bracket<R: Ring>(
    weights: Arc<Weights<R>>,
    powers: Vec<PowerSeries<R>>,
    first: usize,
) -> PowerSeries<R> {
    let g = powers[1].clone();
    let bounds = Bounds { step: g.node.bounds.step, ..Bounds::ANY };
    g.ring.deferred(bounds, g.open, None, move || {
        let (ring, length) = (&powers[0].ring, powers.len() - 1);
        let taylor = weights.first(first + length)?;
        let mut sum = Summands::default();
        for (weight, power) in taylor.coefficients.iter().skip(first).zip(&powers[..length]) {
            sum = sum.plus_product(Sign::Plus, &ring.lift(weight.clone()), power);
        }

        if !taylor.is_last() || taylor.coefficients.len() > first + length {
            let next = Summands::default().plus_product(Sign::Plus, &powers[length], &powers[1]);
            let longer = [&powers[..], &[next.total(ring)]].concat();
            let inner = bracket(weights.clone(), longer, first + length);
            sum = sum.plus_product(Sign::Plus, &powers[length], &inner);
        }
        Ok(sum.total(ring))
    })
}

impl<R: Ring> Weights<R> {
    /// At least `count` of them, or all that the ring has.
    fn first(&self, count: usize) -> Result<Arc<Taylor<R::Element>>> {
        let known = lock(&self.known).clone();
        let length = known.coefficients.len();
        if known.is_last() || length >= count {
            return Ok(known);
        }
        let longer = Arc::new(self.outer.taylor(&self.base, count.max(2 * length))?);
        *lock(&self.known) = longer.clone();
        Ok(longer)
    }
}

impl<R: Ring> Operation<R> for Checked<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, wanted) = (step.graded(), step.wanted.clone());

        // A weight that the ring lacks matters from the order of its power on.
        let taylor = self.weights.first(wanted.end.div_ceil(self.rest.node.order().0.max(1)))?;
        if taylor.is_last() {
            if !step.need(&self.rest, wanted.end.div_ceil(taylor.coefficients.len())) {
                return Ok(None);
            }
            if let Some((degree, error)) = taylor.failure(self.rest.node.order().0)
                && degree < wanted.end
            {
                return Err(error);
            }
        }

        let reach = if self.constants.is_empty() { 0 } else { wanted.end };
        if !(step.need(&self.rest, reach) && step.need(&self.sum, wanted.end)) {
            return Ok(None);
        }
        for c in &self.constants {
            graded.check_commutes(c, self.rest.node.parts().slice(wanted.clone()))?;
        }
        Ok(Some((graded.copy(self.sum.node.parts().slice(wanted.clone())), wanted.end)))
    }
}
