//! Roots of long integers, by Newton's iteration from the root of their upper half.

use krull_algebra_traits::{Result, Ring};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Integers, is_long, quotient};

/// A root with at most this many bits is estimated in floating point.
const ESTIMATED_BITS: u64 = 40;

/// The greatest integer whose `n`-th power is at most `a ≥ 0`, for `n ≥ 1`.
pub(crate) fn floor_root(a: &BigInt, n: u64) -> Result<BigInt> {
    if let Ok(n) = u32::try_from(n)
        && !is_long(a)
    {
        return Ok(a.nth_root(n));
    }
    // From above, each step descends until the root is reached, and never passes it.
    let mut root = upper_bound(a, n)?;
    loop {
        let next = (&root * (n - 1) + quotient(a, &Integers.pow(&root, n - 1)?)) / n;
        if next >= root {
            return Ok(root);
        }
        root = next;
    }
}

/// An integer a little above the `n`-th root of `a`.
fn upper_bound(a: &BigInt, n: u64) -> Result<BigInt> {
    let root_bits = a.bits().div_ceil(n);
    if root_bits > ESTIMATED_BITS {
        let dropped = root_bits / 2 - 8;
        return Ok((floor_root(&(a >> (dropped * n)), n)? + 1u8) << dropped);
    }
    let tail = a.bits().saturating_sub(64);
    let head = (a >> tail).to_f64().unwrap_or(f64::MAX);
    let estimate = ((head.log2() + tail as f64) / n as f64).exp2();
    // Rounding errs by about 1e-14 of the estimate.
    Ok(BigInt::from((estimate * (1.0 + 1e-11)) as u64 + 1))
}
