//! How elements compare as pivots.

use crate::Ring;

/// A number is shrunk by this many bits at a time, to see when a sum loses it.
const STEP_BITS: i32 = 4;

/// So many steps cross the whole range of `f64`.
const MAX_STEPS: i32 = 600;

/// The [`magnitude`](Ring::magnitude) of `a`, or an estimate in a ring that rounds and gives none.
pub fn pivot_size<R: Ring>(ring: &R, a: &R::Element) -> f64 {
    let magnitude = ring.magnitude(a);
    if magnitude != 0.0 || !ring.rounds() || ring.is_zero(a) {
        return magnitude;
    }
    size_by_rounding(ring, a).unwrap_or(0.0)
}

/// The size of a unit to within a few bits, from what sums lose.
///
/// With `p` bits of precision, `a` is lost beside itself once it is shrunk by `p` bits, and beside
/// `1/a` once it is shrunk by `p + 2*log2|a|`. That holds for complex numbers, quaternions and dual
/// numbers too, since each component of `1/a` is in proportion to that of `a`.
fn size_by_rounding<R: Ring>(ring: &R, a: &R::Element) -> Option<f64> {
    let is_lost =
        |small: &R::Element, beside: &_| ring.is_zero(&ring.sub(&ring.add(beside, small), beside));
    let inverse = ring.inverse(a).ok()?;
    // Not even zero is lost beside what has overflowed.
    if !is_lost(&ring.zero(), &inverse) {
        return None;
    }
    let step = ring.inverse(&ring.integer(1 << STEP_BITS)).ok()?;
    let bits_to_lose = |start: &R::Element, beside: &R::Element| {
        let (mut small, mut steps) = (start.clone(), 0);
        while steps < MAX_STEPS && !is_lost(&small, beside) {
            (small, steps) = (ring.mul(&small, &step), steps + 1);
        }
        steps * STEP_BITS
    };

    let precision = bits_to_lose(a, a);
    let (own, other) = (bits_to_lose(a, &inverse), bits_to_lose(&inverse, a));
    let twice_log = if own > other { own - precision } else { precision - other };
    Some(2f64.powi((twice_log / 2).clamp(-1000, 1000)))
}

/// The [`magnitude`](crate::Ring::magnitude) of a series of this order, whose first coefficient has
/// the magnitude `leading`. That is squeezed so that it only breaks ties between whole orders.
pub fn series_magnitude(order: f64, leading: f64) -> f64 {
    leading.atan() / 4.0 - order
}

/// How many degrees are searched for the first term of a pivot. The search only ranks pivots, and
/// decides nothing.
pub const PIVOT_DEGREES: usize = 8;
