//! Inverses, and quotients by units.

use krull_algebra_traits::Ring;
use krull_algebra_traits::internal::Side;
use krull_tps::internal::{Parts, Quotient};

use crate::PowerSeries;
use crate::engine::{Advance, Bounds, Fresh, Operation, Step};

#[derive(Clone)]
struct Division<R: Ring> {
    /// 1 if absent.
    dividend: Option<PowerSeries<R>>,
    divisor: PowerSeries<R>,
    side: Side,
    state: Fresh<Option<Quotient<R::Element>>>,
}

impl<R: Ring> PowerSeries<R> {
    /// The node for `dividend / self`. Unless `self` is `known_unit`, evaluation finds that out.
    pub(crate) fn dividing(&self, dividend: Option<&Self>, side: Side, known_unit: bool) -> Self {
        let dividend = dividend.filter(|f| !f.is_one());
        let top = dividend.map_or(Bounds { end: 1, step: 0, ..Bounds::ANY }, |f| f.node.bounds);
        let inverse = Bounds {
            end: if self.node.bounds.end == 1 { 1 } else { usize::MAX },
            order: 0,
            step: self.node.bounds.step,
            unchecked: !known_unit,
        };
        let open = Self::outermost_open(dividend.into_iter().chain([self]));
        let division = Division {
            dividend: dividend.cloned(),
            divisor: self.clone(),
            side,
            state: Fresh::default(),
        };
        Self::from_operation(&self.ring, top.times(inverse), open, division)
    }
}

impl<R: Ring> Operation<R> for Division<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, end) = (step.graded(), step.wanted.end);
        if self.dividend.as_ref().is_some_and(|f| !step.need(f, end)) {
            return Ok(None);
        }
        let order = self.dividend.as_ref().map_or(0, |f| f.node.order().0);
        let reach = end.saturating_sub(order).max(step.checking_end(&self.divisor));
        if reach == 0 {
            return Ok(Some((Parts::default(), end)));
        }
        if !step.need(&self.divisor, reach) {
            return Ok(None);
        }
        let (f, g) = (self.dividend.as_ref().map(|f| f.node.parts()), self.divisor.node.parts());
        let state = match &mut *self.state {
            Some(state) => state,
            none => none.insert(Quotient::new(graded, g.all(), self.side)?),
        };
        let f = f.as_ref().map(|f| (f.all(), order));
        let own = step.own();
        match step.single().and_then(|degree| state.coefficient(graded, f, g.all(), &own, degree)) {
            Some(coefficient) => step.give(coefficient),
            None => state.next(graded, f, g.all(), &own, step.wanted.clone()).map(Some),
        }
    }
}
