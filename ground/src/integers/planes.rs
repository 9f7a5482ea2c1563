//! Short products of polynomials whose coefficients have a few words.
//!
//! Each factor is cut into *planes*: the polynomials of its coefficients' first digits, second
//! digits, and so on. The digits are short enough for a whole sum of products to fit in 128 bits,
//! so the inner loop has no carries, no signs and no allocation.

use std::ops::Range;

use krull_algebra_traits::{Convolution, Result};
use krull_runtime::{poll, reserve_for};
use num_bigint::{BigInt, Sign};

const DIGIT_BYTES: usize = 7;
const DIGIT_BITS: usize = 8 * DIGIT_BYTES;
/// So many products of digits, and a carry, fit in an `i128`.
const MAX_TERMS: usize = 1 << (126 - 2 * DIGIT_BITS);
/// A transform wins once the shorter factor has more digits than this, counting its length times
/// the planes of the wider factor.
const SHORT: usize = 96;
/// With more planes, a product of coefficients is better left to `num-bigint`.
const MAX_PLANES: usize = 8;

/// Where the planes of a factor lie, one after the other.
#[derive(Clone, Copy)]
struct Planes {
    start: usize,
    count: usize,
    length: usize,
}

/// The low bits of `digit`, with the sign of `n`.
#[inline]
fn signed(n: &BigInt, digit: u64) -> i64 {
    let digit = (digit & ((1 << DIGIT_BITS) - 1)) as i64;
    if n.sign() == Sign::Minus { -digit } else { digit }
}

/// Appends the planes of a factor to `digits`, unless they are too many.
fn split<'a>(
    coefficients: impl ExactSizeIterator<Item = &'a BigInt> + Clone,
    digits: &mut Vec<i64>,
) -> Option<Planes> {
    // Most factors have one plane, and need only this pass.
    let (start, length, mut limbs, mut top) = (digits.len(), coefficients.len(), 0, 0);
    digits.extend(coefficients.clone().map(|n| {
        let mut own = n.iter_u64_digits();
        limbs = own.len().max(limbs);
        let low = own.next().unwrap_or(0);
        top |= low >> DIGIT_BITS;
        signed(n, low)
    }));
    if limbs <= 1 && top == 0 {
        return Some(Planes { start, count: 1, length });
    }
    let count = coefficients.clone().map(BigInt::bits).max()?.div_ceil(DIGIT_BITS as u64) as usize;
    if count > MAX_PLANES {
        return None;
    }
    digits.resize(start + count * length, 0);
    for (i, n) in coefficients.enumerate() {
        let (mut limbs, mut rest, mut bits) = (n.iter_u64_digits(), 0u128, 0);
        for digit in digits[start + i..].iter_mut().step_by(length) {
            if bits < DIGIT_BITS {
                (rest, bits) = (rest | u128::from(limbs.next().unwrap_or(0)) << bits, bits + 64);
            }
            *digit = signed(n, rest as u64);
            (rest, bits) = (rest >> DIGIT_BITS, bits - DIGIT_BITS);
        }
    }
    Some(Planes { start, count, length })
}

/// The integer with these digits, from the lowest up, which may be of any size.
#[inline]
fn join(digits: impl DoubleEndedIterator<Item = i128> + Clone) -> BigInt {
    let append = |high: i128, digit| high.checked_mul(1 << DIGIT_BITS)?.checked_add(digit);
    if let Some(small) = digits.clone().rev().try_fold(0, append) {
        return small.into();
    }
    let (mut bytes, mut carry) = (Vec::new(), 0);
    for digit in digits {
        carry += digit;
        bytes.extend(&carry.to_le_bytes()[..DIGIT_BYTES]);
        carry >>= DIGIT_BITS;
    }
    bytes.extend(carry.to_le_bytes());
    BigInt::from_signed_bytes_le(&bytes)
}

/// The sums, unless the factors are too long or too wide for this method.
pub(super) fn convolve<E>(
    job: &Convolution<'_, E>,
    integer: &impl Fn(&E) -> &BigInt,
) -> Result<Option<Vec<Vec<BigInt>>>> {
    let lengths = |&(i, j): &(usize, usize)| {
        job.factors[i].coefficients.len().min(job.factors[j].coefficients.len())
    };
    let pairs = || job.sums.iter().flat_map(|sum| sum.iter());
    if pairs().any(|pair| lengths(pair) > SHORT)
        || job.sums.iter().any(|sum| sum.len() * SHORT > MAX_TERMS)
    {
        return Ok(None);
    }
    let size = job.factors.iter().map(|factor| factor.coefficients.len()).sum();
    poll(size)?;
    reserve_for::<[BigInt; MAX_PLANES]>(size + job.window.len() * job.sums.len())?;
    let mut digits = Vec::with_capacity(size);
    let factors = job
        .factors
        .iter()
        .map(|factor| split(factor.coefficients.iter().map(integer), &mut digits));
    let factors = factors.collect::<Option<Vec<_>>>().filter(|factors| {
        pairs()
            .all(|pair @ &(i, j)| factors[i].count.max(factors[j].count) * lengths(pair) <= SHORT)
    });
    Ok(factors.map(|factors| {
        job.sums.iter().map(|pairs| sum(&digits, &factors, pairs, &job.window)).collect()
    }))
}

fn sum(
    digits: &[i64],
    factors: &[Planes],
    pairs: &[(usize, usize)],
    window: &Range<usize>,
) -> Vec<BigInt> {
    let planes = |own: Planes| {
        (0..own.count).map(move |p| (p, &digits[own.start + p * own.length..][..own.length]))
    };
    let height =
        pairs.iter().map(|&(i, j)| factors[i].count + factors[j].count - 1).max().unwrap_or(0);
    let (start, width) = (window.start, window.len());
    let mut totals = vec![0i128; height * width];
    for &(i, j) in pairs {
        let (short, long) = if factors[i].length <= factors[j].length { (i, j) } else { (j, i) };
        for (p, a) in planes(factors[short]) {
            for (q, b) in planes(factors[long]) {
                let totals = &mut totals[(p + q) * width..][..width];
                for (k, &x) in a.iter().enumerate().take(window.end).filter(|&(_, &x)| x != 0) {
                    let row = b.get(start.saturating_sub(k)..).unwrap_or_default();
                    let totals = totals[k.saturating_sub(start)..].iter_mut();
                    totals.zip(row).for_each(|(total, &y)| *total += i128::from(x) * i128::from(y));
                }
            }
        }
    }
    (0..width).map(|k| join((0..height).map(|plane| totals[plane * width + k]))).collect()
}
