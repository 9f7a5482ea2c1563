//! Powers by repeated squaring.

use num_bigint::BigUint;

use crate::Result;
use crate::budget::poll;

/// `base^exponent` in the monoid given by `one` and `mul`.
///
/// The bits are read from the top, so that every product but the squarings has `base`, usually
/// the small operand, as a factor.
pub fn power<T: Clone>(
    base: &T,
    exponent: &BigUint,
    one: impl FnOnce() -> T,
    mut mul: impl FnMut(&T, &T) -> Result<T>,
) -> Result<T> {
    let Some(top) = exponent.bits().checked_sub(1) else { return Ok(one()) };
    let mut result = base.clone();
    for bit in (0..top).rev() {
        poll(64)?;
        result = mul(&result, &result)?;
        if exponent.bit(bit) {
            result = mul(&result, base)?;
        }
    }
    Ok(result)
}
