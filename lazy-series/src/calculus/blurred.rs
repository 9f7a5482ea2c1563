//! `T = F(x, T)` where `F(0, 0)` is zero only to some precision, as in Hensel codes after a
//! cancellation.
//!
//! A constant term that depends on itself is taken as 0. Here it is known only as far as
//! `F(0, 0)` is, and every later coefficient inherits that doubt. So the equation is solved by
//! Newton's iteration around the blurred constant term.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_tps::internal::Sign;

use super::fixed_point::{is_pointwise, value_and_slope};
use crate::PowerSeries;
use crate::nodes::{Recursion, Summands};

/// The solution, if the constant term of `unknown` was taken as 0 and `side` cannot confirm that.
pub(super) fn blurred_solution<R: Ring>(
    unknown: &PowerSeries<R>,
    side: &PowerSeries<R>,
) -> Result<Option<PowerSeries<R>>> {
    let (ring, base) = (side.ring.clone(), side.ring.base());
    let is_blurred = |c: &R::Element| matches!(base.decide_zero(c), Err(Error::Precision(_)));
    if !base.is_zero(&unknown.value_at_origin()?) || !is_blurred(&side.value_at_origin()?) {
        return Ok(None);
    }
    let Some(side) =
        side.expression().filter(|e| is_pointwise(e) && e.divides_by_units(&ring)).cloned()
    else {
        return Ok(None);
    };
    let [value, slope] = value_and_slope(&side, &ring.zero())?;
    if base.decide_zero(&slope.value_at_origin()?) == Ok(false) {
        return Ok(None);
    }
    let offset = ring.lift(value.unit_div(&(1 - slope))?.value_at_origin()?);

    let (recursion, start) = (Recursion::new(&ring, &[1]), offset.clone());
    let newton = move |head: &[PowerSeries<R>], known: usize| {
        let [value, slope] = value_and_slope(&side, &(&start + &head[0]))?;
        let defect = Summands::default().plus(Sign::Plus, &value).within(&ring, known..usize::MAX);
        Ok(vec![defect.unit_div(&(1 - slope))?])
    };
    Ok(Some(offset + &recursion.iterate(None, 0, Box::new(newton)).unknowns()[0]))
}
