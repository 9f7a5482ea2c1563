//! Newton's iteration for `T = F(x, T)`, which beats relaxed evaluation over a long range.

use krull_algebra_traits::{AbelianGroup, Extension, Multiplication, Result, Ring, RingKind};
use krull_tps::internal::Sign;
use num_traits::Zero;

use crate::defined::{Callee, are_variables, incomplete};
use crate::expression::Head;
use crate::nodes::{Newton, Summands};
use crate::{Expression, PowerSeries};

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
        let [value, slope] = value_and_slope(&side, head, 0)?;
        let defect = Summands::default().plus(Sign::Plus, &value).within(&ring, known..usize::MAX);
        Ok(vec![defect.unit_div(&(1 - slope))?])
    }))
}

/// `F` at `point`, and its derivative there by the unknown with the index `moving`. The two share
/// their subexpressions.
pub(super) fn value_and_slope<R: Ring>(
    e: &Expression<R>,
    point: &[PowerSeries<R>],
    moving: usize,
) -> Result<[PowerSeries<R>; 2]> {
    let ring = point[moving].ring();
    match e.head() {
        Head::Polynomial(p) => Ok([ring.from_polynomial(p)?, ring.zero()]),
        Head::Call(Callee::Unknown(_, index, _)) => {
            Ok([point[*index].clone(), ring.integer(i64::from(*index == moving))])
        }
        Head::Call(_) => Err(incomplete()),
        Head::Operator(operator) => {
            let pairs =
                e.operands().iter().map(|e| value_and_slope(e, point, moving).map(<(_, _)>::from));
            let (f, slopes): (Vec<_>, Vec<_>) = pairs.collect::<Result<_>>()?;
            let value = operator.apply(ring, &f)?;
            Ok([value.clone(), operator.slope(ring, &f, &slopes, &|| Ok(value.clone()))?])
        }
    }
}

/// Whether `e` calls only its own unknowns, and those at the variables themselves.
pub(super) fn is_pointwise<R: Ring>(e: &Expression<R>) -> bool {
    match e.head() {
        Head::Call(callee @ Callee::Unknown(..)) => {
            callee.solution().is_none() && are_variables(e.operands())
        }
        Head::Call(_) => false,
        _ => e.operands().iter().all(is_pointwise),
    }
}
