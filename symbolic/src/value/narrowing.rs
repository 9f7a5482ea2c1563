//! A Laurent or Puiseux series where a power series is needed.

use krull_algebra_traits::Result;
use krull_laurent_puiseux::PuiseuxSeries;
use krull_lazy_series::internal::{Head, Operator};
use krull_lazy_series::{Expression, PowerSeries, PowerSeriesRing};
use num_traits::Signed;

use crate::dynamic::Dynamic;
use crate::meeting::Unproved;

/// So many degrees are searched for a term that refutes, where there is no proof.
const SEARCHED_DEGREES: usize = 16;

/// `f` as a power series, if it provably has no negative exponent.
///
/// Fractional exponents are checked part by part. That is sound, since such a term is small under
/// every substitution that its neighbours allow, and so cannot reach a part that was handed out.
pub fn narrowed(f: &PuiseuxSeries<Dynamic>) -> Result<PowerSeries<Dynamic>> {
    let (series, (corner, cone, _)) = (f.to_series()?, f.encoding());
    let is_positive = !cone.rays().iter().flatten().chain(corner).any(Signed::is_negative);
    let is_proved = is_positive
        || f.ring().names().len() < 2
        || series.is_open()
        || series.expression().is_some_and(|e| divides_by_units(e, series.ring()));
    if is_proved {
        return Ok(series);
    }
    series.update(SEARCHED_DEGREES)?;
    Err(Unproved::doubt())
}

/// Whether `e` is made of polynomials by operations that always give power series.
fn divides_by_units(e: &Expression<Dynamic>, ring: &PowerSeriesRing<Dynamic>) -> bool {
    let is_unit = |e: &Expression<Dynamic>| e.to_series(ring).and_then(|f| f.is_unit()) == Ok(true);
    let is_safe = match e.head() {
        Head::Call(callee) => callee.solution().is_some(),
        Head::Operator(Operator::Quotient | Operator::LeftQuotient) => is_unit(&e.operands()[1]),
        _ => true,
    };
    is_safe && e.operands().iter().all(|e| divides_by_units(e, ring))
}
