//! Greatest common divisors. The binary algorithm of `num-bigint` is up to 28 times slower than
//! Lehmer's in `dashu-int`, so anything longer than a word goes there.

use dashu_int::ops::{ExtendedGcd, Gcd};
use dashu_int::{UBig, Word};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::multiply;

const HALVES: u32 = Word::BITS / 32;

fn to_dashu(n: &BigUint) -> UBig {
    let join =
        |halves: &[u32]| (0..).zip(halves).map(|(i, &half)| Word::from(half) << (32 * i)).sum();
    UBig::from_words(&n.to_u32_digits().chunks(HALVES as usize).map(join).collect::<Vec<Word>>())
}

fn from_dashu(n: &UBig) -> BigInt {
    let halves =
        n.as_words().iter().flat_map(|&word| (0..HALVES).map(move |i| (word >> (32 * i)) as u32));
    BigUint::new(halves.collect()).into()
}

/// The non-negative greatest common divisor.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (short, long) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    let (short, long) = (short.magnitude(), long.magnitude());
    match short.to_u64() {
        Some(0) => long.clone().into(),
        Some(1) => BigInt::one(),
        Some(word) => {
            let rest = long.to_u64().or_else(|| (long % word).to_u64()).unwrap_or(0);
            Integer::gcd(&word, &rest).into()
        }
        None => {
            // Denominators are often mostly a power of two, which costs nothing to take out.
            let [twos_short, twos_long] = [short, long].map(|n| n.trailing_zeros().unwrap_or(0));
            let odd = Gcd::gcd(
                to_dashu(short) >> twos_short as usize,
                to_dashu(long) >> twos_long as usize,
            );
            from_dashu(&(odd << twos_short.min(twos_long) as usize))
        }
    }
}

/// The non-negative least common multiple.
pub fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() || a == b {
        return a.abs();
    }
    let (short, long) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    multiply(long, &(short / gcd(a, b))).abs()
}

/// The inverse of a residue `a` modulo `n > 1`.
pub(crate) fn inverse_mod(a: &BigInt, n: &BigInt) -> Option<BigInt> {
    let (gcd, cofactor, _) = to_dashu(a.magnitude()).gcd_ext(to_dashu(n.magnitude()));
    let (sign, cofactor) = cofactor.into_parts();
    let cofactor = from_dashu(&cofactor);
    gcd.is_one()
        .then(|| if sign == dashu_int::Sign::Negative { -cofactor } else { cofactor }.mod_floor(n))
}
