//! Restricted division: the quotient is a power series although the divisor is no unit.
//!
//! If the first part of the divisor is no zero divisor, the quotient is unique, and each of its
//! parts is found by one exact division of polynomials.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};
use krull_polynomials::Polynomial;
use krull_polynomials::internal::{RegularDivisor, Regularity};
use krull_tps::internal::{Relaxed, Sign, Sum};

use crate::PowerSeries;
use crate::engine::{Advance, Bounds, Fresh, Operation, Step};

/// Each part of the quotient is a difference divided exactly by the divisor's first part.
#[derive(Clone)]
struct Restricted<R: Ring> {
    dividend: PowerSeries<R>,
    divisor: PowerSeries<R>,
    first: Polynomial<R>,
    /// How to divide by `first`, unless the ring is a domain.
    regular: Option<RegularDivisor<R::Element>>,
    side: Side,
    order: usize,
    relaxed: Fresh<Relaxed<R::Element>>,
}

impl<R: Ring> PowerSeries<R> {
    /// `self / divisor`, given the reason why the divisor is no unit.
    pub(crate) fn restricted_div(
        &self,
        divisor: &Self,
        side: Side,
        no_unit: Error,
    ) -> Result<Self> {
        let order = divisor.order()?.ok_or_else(|| Error::undefined("division by zero"))?;
        let (base, first) = (self.ring.base(), divisor.homogeneous_part(order)?);
        if order > 0
            && self.ring.names().len() == 1
            && base.inverse(&first.raw().coefficients[0]).is_ok()
        {
            return divisor
                .lowered(order)
                .dividing(Some(&self.lowered(order)), side, true)
                .checked_at_origin();
        }
        let regular = if base.kind() >= RingKind::Domain {
            None
        } else if let Regularity::Regular(regular) = Regularity::of(base, first.raw())? {
            Some(regular)
        } else {
            return Err(self.irregular_divisor(&first, order, no_unit)?);
        };
        let bounds = Bounds {
            order: self.node.bounds.order.saturating_sub(order),
            unchecked: true,
            ..Bounds::ANY
        };
        let operation = Restricted {
            dividend: self.clone(),
            divisor: divisor.clone(),
            first,
            regular,
            side,
            order,
            relaxed: Fresh::default(),
        };
        Self::from_operation(&self.ring, bounds, self.open, operation).checked_at_origin()
    }

    /// Why there is no quotient by a divisor whose `first` part may be a zero divisor.
    fn irregular_divisor(
        &self,
        first: &Polynomial<R>,
        order: usize,
        no_unit: Error,
    ) -> Result<Error> {
        if !self.is_open() {
            if self.is_unit()? {
                return Ok(no_unit);
            }
            self.update(order)?;
            self.check_divisible(order)?;
        }
        Ok(Error::undecided(format!(
            "the divisor begins with {first}, and a quotient is found only if that is known to be no zero divisor"
        )))
    }

    /// `self / x^degree`, in one variable.
    fn lowered(&self, degree: usize) -> Self {
        let own = self.node.bounds;
        let bounds =
            Bounds { unchecked: own.unchecked || own.order < degree, ..own.lowered(degree) };
        Self::from_operation(&self.ring, bounds, self.open, Lowered(self.clone(), degree))
    }

    /// Fails if a computed part below `order` is not zero.
    fn check_divisible(&self, order: usize) -> Result<()> {
        let Some(degree) = self.first_refuted(0..order)? else { return Ok(()) };
        Err(Error::undefined(format!(
            "the quotient is no power series: the dividend has a term of degree {degree}, and the divisor has order {order}"
        )))
    }
}

#[derive(Clone)]
struct Lowered<R: Ring>(PowerSeries<R>, usize);

impl<R: Ring> Operation<R> for Lowered<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (Self(f, shift), wanted) = (&*self, step.wanted.clone());
        if !step.need(f, wanted.end.saturating_add(*shift)) {
            return Ok(None);
        }
        f.check_divisible(if wanted.start == 0 { *shift } else { 0 })?;
        let mut parts =
            step.graded().copy(f.node.parts().slice(wanted.start + shift..wanted.end + shift));
        parts.shift(-(*shift as isize));
        Ok(Some((parts, wanted.end)))
    }
}

impl<R: Ring> Operation<R> for Restricted<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, degree) = (step.graded(), step.wanted.start);
        let end = step.wanted.end.saturating_add(self.order);
        if !step.need(&self.dividend, end) {
            return Ok(None);
        }
        self.dividend.check_divisible(if degree == 0 { self.order } else { 0 })?;
        let own_order = self.dividend.node.order().0.saturating_sub(self.order);
        if degree < own_order {
            return Ok(Some((Default::default(), own_order.min(step.wanted.end))));
        }
        if !step.need(&self.divisor, end - own_order) {
            return Ok(None);
        }
        let (f, g, own, at) = (
            self.dividend.node.parts(),
            self.divisor.node.parts(),
            step.own(),
            degree + self.order,
        );
        let mut rest = Sum::default();
        let factors = self.side.arrange((own.all(), own_order), (g.all(), self.order + 1));
        self.relaxed.add_to(graded, &mut rest, Sign::Minus, factors.into(), at)?;
        let rest =
            graded.to_terms(graded.evaluate(rest.add(Sign::Plus, f.all()), at..at + 1)?.all())?;
        let inexact = || {
            Error::undefined(format!(
                "the quotient is no power series: in degree {degree}, a division by {} is not exact",
                self.first
            ))
        };
        let part = match &self.regular {
            Some(first) => first.exact_quotient(graded.ring(), &rest, self.side)?,
            None => rest.exact_div(graded.ring(), self.first.raw())?,
        };
        Ok(Some((graded.from_terms(&part.ok_or_else(inexact)?), degree + 1)))
    }
}
