//! Rigorous enclosures of real and complex numbers, at any precision.
//!
//! Every operation returns a set that holds the result for all the points of its operands, in the
//! midpoint-radius form of van der Hoeven, "Ball arithmetic" (2009). So an enclosure that misses 0
//! proves a number not to vanish. One that is too wide for an operation, such as a divisor around
//! 0, gives [`Error::Precision`], and the caller tries again with more bits.

mod functions;
mod interval;
mod rectangle;
mod special;
#[cfg(test)]
mod tests;

pub(crate) use interval::Interval;
use krull_algebra_traits::{Error, Result};
pub(crate) use rectangle::Rectangle;

/// The bits with which every refinement starts.
pub(crate) const FIRST_PRECISION: u64 = 64;

/// The binary logarithm of a bound. It is wide enough for a word-sized power of any enclosure.
pub(crate) type Scale = i128;

fn too_wide() -> Error {
    Error::precision("an enclosure is too wide")
}

/// The number of binary digits of `n`, so that `n < 2^bit_length(n)`.
pub(crate) fn bit_length(n: usize) -> Scale {
    (usize::BITS - n.leading_zeros()).into()
}

/// The first answer of `attempt` as the precision doubles, or `None` once that passes `most` bits.
pub(crate) fn refine<T>(
    most: u64,
    mut attempt: impl FnMut(u64) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let mut precision = FIRST_PRECISION;
    while precision <= most {
        match attempt(precision) {
            Ok(None) | Err(Error::Precision(_)) => precision *= 2,
            outcome => return outcome,
        }
    }
    Ok(None)
}
