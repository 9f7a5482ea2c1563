//! Division of long integers, by halving the quotient until the products do the work.
//!
//! This is the recursive division of Burnikel and Ziegler (1998) on our own products. It takes
//! `O(M(n) log n)`, and the budget can stop it between any two of them.

use krull_algebra_traits::Result;
use krull_algebra_traits::internal::power;
use krull_runtime::poll;
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed};

use super::{charge, is_long, multiply};

/// Up to this many bits in the dividend, `num-bigint` is as fast.
pub(super) const LONG_DIVIDEND: u64 = 1 << 19;
/// Up to this many bits in the divisor, schoolbook division takes linear time.
const SHORT_DIVISOR: u64 = 1 << 10;
/// With so many bits more than the quotient has, the head of the divisor gives it to within 1.
const GUARD_BITS: u64 = 64;
/// Up to this many bits in the modulus and the exponent, a modular power takes some milliseconds.
const SHORT_MODULUS: u64 = 1 << 11;

/// The quotient rounded towards zero, and the remainder, for a non-zero `b`.
#[inline]
pub(crate) fn div_rem(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    if is_long(a) { div_rem_long(a, b) } else { a.div_rem(b) }
}

/// `a / b`, rounded towards zero.
#[inline]
pub fn quotient(a: &BigInt, b: &BigInt) -> BigInt {
    if is_long(a) { div_rem_long(a, b).0 } else { a / b }
}

/// The residue of `a` in `0..n`.
#[inline]
pub(crate) fn residue(a: &BigInt, n: &BigInt) -> BigInt {
    let rest = if is_long(a) { div_rem_long(a, n).1 } else { a % n };
    if rest.is_negative() { rest + n } else { rest }
}

/// `a^exponent` modulo `n > 1`, for a non-negative exponent.
pub(crate) fn power_mod(a: &BigInt, exponent: &BigInt, n: &BigInt) -> Result<BigInt> {
    if n.bits().max(exponent.bits()) <= SHORT_MODULUS {
        poll((exponent.bits() * n.bits().div_ceil(64)) as usize)?;
        return Ok(a.modpow(exponent, n));
    }
    power(&residue(a, n), exponent.magnitude(), BigInt::one, |a, b| Ok(residue(&multiply(a, b), n)))
}

fn div_rem_long(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    if is_plain(a, b) {
        charge(a);
        return a.div_rem(b);
    }
    let (quotient, rest) = divide(&a.abs(), &b.abs());
    let signed = |sign: Sign, n: BigInt| if sign == Sign::Minus { -n } else { n };
    (signed(a.sign() * b.sign(), quotient), signed(a.sign(), rest))
}

fn is_plain(a: &BigInt, b: &BigInt) -> bool {
    a.bits() <= LONG_DIVIDEND || b.bits() <= SHORT_DIVISOR || a.bits() < b.bits()
}

/// [`div_rem`] for `a ≥ 0` and `b > 0`.
fn divide(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    charge(a);
    if is_plain(a, b) {
        return a.div_rem(b);
    }
    let quotient_bits = a.bits() - b.bits();

    if b.bits() > quotient_bits + GUARD_BITS {
        // Dropping the tails can only make the quotient too large.
        let tail = b.bits() - quotient_bits - GUARD_BITS;
        let (mut quotient, rest) = divide(&(a >> tail), &(b >> tail));
        let mut rest = (rest << tail) + low_bits(a, tail) - multiply(&quotient, &low_bits(b, tail));
        while rest.is_negative() {
            quotient -= 1u8;
            rest += b;
        }
        return (quotient, rest);
    }

    let half = quotient_bits / 2;
    let (high, rest) = divide(&(a >> half), b);
    let (low, rest) = divide(&((rest << half) + low_bits(a, half)), b);
    ((high << half) + low, rest)
}

/// `a` modulo `2^count`, with the sign of `a`.
pub(super) fn low_bits(a: &BigInt, count: u64) -> BigInt {
    let mask = (BigUint::one() << count) - 1u8;
    BigInt::from_biguint(a.sign(), mask & a.magnitude())
}
