//! Powers by repeated squaring.

use num_bigint::{BigInt, BigUint, Sign};

use crate::{Error, Result, Ring};
use krull_runtime::{poll, stoppable};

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

/// `a^exponent` for an exponent of either sign.
pub fn signed_power<R: Ring>(ring: &R, a: &R::Element, exponent: &BigInt) -> Result<R::Element> {
    let size = u64::try_from(exponent.magnitude())
        .map_err(|_| Error::limit(format!("an exponent passes the limit of {}", u64::MAX)))?;
    stoppable(|| match exponent.sign() {
        Sign::Minus => ring.pow(&ring.inverse(a)?, size),
        _ => ring.pow(a, size),
    })
}
