//! Long integers to and from decimal digits, by splitting at the powers `10^(LEAF * 2^level)`.

use std::fmt;

use krull_runtime::checkpoint;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::division::LONG_DIVIDEND;
use super::{charge, div_rem, is_long, multiply};

/// So many digits are left to `num-bigint`.
const LEAF: usize = 1 << 11;

/// The powers for every level at which `digits` digits are split.
fn powers_of_ten(digits: usize) -> Vec<BigInt> {
    let mut powers: Vec<BigInt> = Vec::new();
    while digits.div_ceil(LEAF) > 1 << powers.len() {
        powers.push(match powers.last() {
            Some(last) => multiply(last, last),
            None => BigInt::from(10).pow(LEAF as u32),
        });
    }
    powers
}

/// Prints an integer as `Display` does with no flags, in a way that the budget can stop.
pub(crate) fn write_decimal(n: &BigInt, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if is_long(n) {
        charge(n);
    }
    if n.bits() <= LONG_DIVIDEND {
        return write!(f, "{n}");
    }
    // A little more than log10(2).
    let most_digits = usize::try_from(n.bits() * 30_103 / 100_000 + 1).unwrap_or(usize::MAX);
    checkpoint(0, most_digits.saturating_mul(3));
    if n.is_negative() {
        f.write_str("-")?;
    }
    write_digits(&n.abs(), &powers_of_ten(most_digits), Zeros::Dropped, f)
}

/// What becomes of leading zeros.
#[derive(Clone, Copy, PartialEq)]
enum Zeros {
    Dropped,
    Written,
}

/// Writes `n`, which has at most `LEAF * 2^powers.len()` digits.
fn write_digits(
    n: &BigInt,
    powers: &[BigInt],
    zeros: Zeros,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let Some((power, lower)) = powers.split_last() else {
        let width = if zeros == Zeros::Written { LEAF } else { 0 };
        return write!(f, "{n:0width$}");
    };
    let (high, low) = div_rem(n, power);
    if zeros == Zeros::Dropped && high.is_zero() {
        return write_digits(&low, lower, zeros, f);
    }
    write_digits(&high, lower, zeros, f)?;
    write_digits(&low, lower, Zeros::Written, f)
}

/// The number that a string of ASCII digits denotes. An empty one is 0.
pub fn read_decimal(digits: &str) -> BigInt {
    read_digits(digits, &powers_of_ten(digits.len()))
}

fn read_digits(digits: &str, powers: &[BigInt]) -> BigInt {
    let Some((power, lower)) = powers.split_last() else {
        return digits.parse().unwrap_or_default();
    };
    let (high, low) = digits.split_at(digits.len().saturating_sub(LEAF << lower.len()));
    if high.is_empty() {
        return read_digits(low, lower);
    }
    multiply(&read_digits(high, lower), power) + read_digits(low, lower)
}

/// An integer in an error message. A huge one is described, since its digits would take longer than
/// the operation that failed.
pub(crate) struct Brief<'a>(pub(crate) &'a BigInt);

impl fmt::Display for Brief<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.bits() {
            ..=LONG_DIVIDEND => write!(f, "{}", self.0),
            bits => write!(f, "an integer of {bits} bits"),
        }
    }
}
