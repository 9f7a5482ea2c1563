//! How series compare as pivots.

/// The [`magnitude`](crate::Ring::magnitude) of a series of this order, whose first coefficient has
/// the magnitude `leading`. That is squeezed so that it only breaks ties between whole orders.
pub fn series_magnitude(order: f64, leading: f64) -> f64 {
    leading.atan() / 4.0 - order
}

/// How many degrees are searched for the first term of a pivot. The search only ranks pivots, and
/// decides nothing.
pub const PIVOT_DEGREES: usize = 8;
