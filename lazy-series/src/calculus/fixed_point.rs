//! Newton's iteration for `T = F(x, T)`, which beats relaxed evaluation over a long range.

use krull_algebra_traits::{Extension, Multiplication, Ring, RingKind};
use krull_tps::internal::Sign;
use num_traits::Zero;

use crate::defined::{Callee, are_variables};
use crate::expression::Head;
use crate::nodes::{Newton, Summands};
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// The first degrees are always relaxed. That shows `∂F/∂T` to vanish at the origin, so whether an
/// equation defines a series does not depend on how it is asked.
pub(super) const RELAXED_DEGREES: usize = 256;

/// The Newton step for the one unknown of `side`, if that is a power series in the unknown.
pub(super) fn newton_step<R: Ring>(side: &PowerSeries<R>) -> Option<Box<Newton<R>>> {
    let (ring, base, side) = (side.ring.clone(), side.ring.base(), side.expression()?.clone());
    // A truncated solution need not have the roots that the true one has over Z or a small field.
    let is_field = base.kind() == RingKind::Field
        && base.characteristic().is_some_and(|p| p.is_zero() || p.bits() > 16);
    let is_fast =
        is_field && ring.names().len() == 1 && base.multiplication() == Multiplication::Transform;
    if !is_fast || !is_pointwise(&side) || !side.divides_by_units(&ring) {
        return None;
    }
    Some(Box::new(move |head: &[PowerSeries<R>], known: usize| {
        let plane = PowerSeriesRing::new(ring.base().clone(), [&ring.names()[0], "#"]);
        let constant = head[0].value_at_origin()?;
        let unknown = plane.variable(1)? + plane.lift(constant.clone());
        let f = side.expand_with(&plane, &|e| match e.head() {
            Head::Polynomial(p) => Some(plane.from_polynomial(p)),
            Head::Call(_) => Some(Ok(unknown.clone())),
            Head::Operator(_) => None,
        })?;
        let point = [ring.variable(0)?, &head[0] - ring.lift(constant)];
        let value = f.compose(&ring, &point)?;
        let defect = Summands::default().plus(Sign::Plus, &value).within(&ring, known..usize::MAX);
        Ok(vec![defect.unit_div(&(ring.one() - f.derivative(1)?.compose(&ring, &point)?))?])
    }))
}

/// Whether `e` calls only its own unknown, and that at the variable itself.
fn is_pointwise<R: Ring>(e: &Expression<R>) -> bool {
    match e.head() {
        Head::Call(callee @ Callee::Unknown(..)) => {
            callee.solution().is_none() && are_variables(e.operands())
        }
        Head::Call(_) => false,
        _ => e.operands().iter().all(is_pointwise),
    }
}
