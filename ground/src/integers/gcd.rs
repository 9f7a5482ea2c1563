//! Greatest common divisors. The binary algorithm of `num-bigint` is up to 28 times slower than
//! Lehmer's in `dashu-int`, so anything longer than a word goes there. That takes quadratic time and
//! cannot be stopped, so huge operands are first shortened by the half-gcd.

use dashu_int::ops::{ExtendedGcd, Gcd};
use dashu_int::{UBig, Word};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::half_gcd::Euclid;
use super::{charged, multiply, quotient, residue};

/// Up to this many bits, Lehmer's algorithm is the faster, and ends within a tenth of a second.
const LEHMER_BITS: u64 = 1 << 19;
/// With so many bits more in one operand, our own division takes the first step.
const LOPSIDED_BITS: u64 = 1 << 19;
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
    match short.magnitude().to_u64() {
        Some(0) => long.abs(),
        Some(1) => BigInt::one(),
        Some(word) => {
            let long = charged(long).magnitude();
            let rest = long.to_u64().or_else(|| (long % word).to_u64()).unwrap_or(0);
            Integer::gcd(&word, &rest).into()
        }
        None if short.bits() > LEHMER_BITS || long.bits() - short.bits() > LOPSIDED_BITS => {
            gcd_of_huge(short, long)
        }
        None => lehmer(short, charged(long)),
    }
}

/// Denominators are often mostly a power of two, which costs nothing to take out.
fn twos(n: &BigInt) -> u64 {
    n.trailing_zeros().unwrap_or(0)
}

fn lehmer(a: &BigInt, b: &BigInt) -> BigInt {
    let odd_part = |n: &BigInt| to_dashu(n.magnitude()) >> twos(n) as usize;
    from_dashu(&(Gcd::gcd(odd_part(a), odd_part(b)) << twos(a).min(twos(b)) as usize))
}

fn gcd_of_huge(a: &BigInt, b: &BigInt) -> BigInt {
    let mut remainders = [a, b].map(|n| charged(n).abs() >> twos(n));
    remainders.sort_by(|a, b| b.cmp(a));
    let mut euclid = Euclid { remainders, cofactors: [] };
    euclid.divide();
    while euclid.remainders[1].bits() > LEHMER_BITS {
        // Taking off a third at a time keeps the matrices, which are not wanted here, short.
        euclid.reduce_to(euclid.remainders[1].bits() / 3 * 2);
    }
    let [larger, smaller] = &euclid.remainders;
    gcd(larger, smaller) << twos(a).min(twos(b))
}

/// The non-negative least common multiple.
pub fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() || a == b {
        return a.abs();
    }
    let (short, long) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    multiply(long, &quotient(short, &gcd(a, b))).abs()
}

/// The inverse of a residue `a` modulo `n > 1`.
pub(crate) fn inverse_mod(a: &BigInt, n: &BigInt) -> Option<BigInt> {
    if n.bits() > LEHMER_BITS / 2 {
        let cofactors = [[BigInt::ZERO, BigInt::one()]];
        let mut euclid = Euclid { remainders: [n.clone(), residue(a, n)], cofactors };
        euclid.reduce_to(0);
        return euclid.remainders[0].is_one().then(|| residue(&euclid.cofactors[0][0], n));
    }
    let (gcd, cofactor, _) = to_dashu(a.magnitude()).gcd_ext(to_dashu(charged(n).magnitude()));
    let (sign, cofactor) = cofactor.into_parts();
    let cofactor = from_dashu(&cofactor);
    gcd.is_one()
        .then(|| if sign == dashu_int::Sign::Negative { -cofactor } else { cofactor }.mod_floor(n))
}
