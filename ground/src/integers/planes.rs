//! Short products of polynomials whose coefficients have a few words.
//!
//! Each factor is cut into *planes*: the polynomials of its coefficients' first digits, second
//! digits, and so on. The digits are short enough for a whole sum of products to fit in 128 bits,
//! so the inner loop has no carries, no signs and no allocation.

use std::ops::Range;

use krull_algebra_traits::{Convolution, Result};
use krull_runtime::{poll, reserve_for};
use num_bigint::{BigInt, Sign};

use crate::choice::MAX_PLANES;

const DIGIT_BYTES: usize = 7;
const DIGIT_BITS: usize = 8 * DIGIT_BYTES;

/// The planes of all the factors of a request.
pub(crate) struct Planes {
    digits: Vec<i64>,
    factors: Vec<Extent>,
}

/// Where the planes of one factor lie among the digits, one after the other.
#[derive(Clone, Copy)]
struct Extent {
    start: usize,
    count: usize,
    length: usize,
}

impl Planes {
    /// So many products of digits, and a carry, fit in an `i128`.
    pub(crate) const MAX_TERMS: usize = 1 << (126 - 2 * DIGIT_BITS);

    /// The planes, unless a factor has too many.
    pub(crate) fn split(job: &Convolution<'_, &BigInt>) -> Result<Option<Self>> {
        let size = job.factors.iter().map(|factor| factor.coefficients.len()).sum();
        poll(size)?;
        reserve_for::<[BigInt; MAX_PLANES]>(size + job.window.len() * job.sums.len())?;
        let mut digits = Vec::with_capacity(size);
        let mut factors = Vec::with_capacity(job.factors.len());
        for factor in job.factors {
            let Some(extent) = split(factor.coefficients, &mut digits) else { return Ok(None) };
            factors.push(extent);
        }
        Ok(Some(Self { digits, factors }))
    }

    /// How many planes a factor has.
    pub(crate) fn count(&self, factor: usize) -> usize {
        self.factors[factor].count
    }

    /// The sums of the request that was split. None may add up more than
    /// [`MAX_TERMS`](Self::MAX_TERMS) products of digits in one place.
    pub(crate) fn run(&self, job: &Convolution<'_, &BigInt>) -> Vec<Vec<BigInt>> {
        job.sums.iter().map(|pairs| self.sum(pairs, &job.window)).collect()
    }

    fn planes(&self, factor: Extent) -> impl Iterator<Item = &[i64]> {
        let Extent { start, count, length } = factor;
        (0..count).map(move |plane| &self.digits[start + plane * length..][..length])
    }

    fn sum(&self, pairs: &[(usize, usize)], window: &Range<usize>) -> Vec<BigInt> {
        let product_planes = |&(i, j): &(usize, usize)| self.count(i) + self.count(j) - 1;
        let height = pairs.iter().map(product_planes).max().unwrap_or(0);
        let width = window.len();
        let mut totals = vec![0i128; height * width];
        for &(i, j) in pairs {
            let (a, b) = (self.factors[i], self.factors[j]);
            let (short, long) = if a.length <= b.length { (a, b) } else { (b, a) };
            for (p, a) in self.planes(short).enumerate() {
                for (q, b) in self.planes(long).enumerate() {
                    add_product(&mut totals[(p + q) * width..][..width], a, b, window);
                }
            }
        }
        (0..width).map(|k| join((0..height).map(|plane| totals[plane * width + k]))).collect()
    }
}

/// Adds the `window` of the product of two planes to `totals`.
#[inline]
fn add_product(totals: &mut [i128], a: &[i64], b: &[i64], window: &Range<usize>) {
    for (k, &x) in a.iter().enumerate().take(window.end).filter(|&(_, &x)| x != 0) {
        let row = b.get(window.start.saturating_sub(k)..).unwrap_or_default();
        let totals = totals[k.saturating_sub(window.start)..].iter_mut();
        totals.zip(row).for_each(|(total, &y)| *total += i128::from(x) * i128::from(y));
    }
}

/// The low bits of `digit`, with the sign of `n`.
#[inline]
fn signed(n: &BigInt, digit: u64) -> i64 {
    let digit = (digit & ((1 << DIGIT_BITS) - 1)) as i64;
    if n.sign() == Sign::Minus { -digit } else { digit }
}

/// Appends the planes of a factor to `digits`, unless they are too many.
fn split(coefficients: &[&BigInt], digits: &mut Vec<i64>) -> Option<Extent> {
    // Most factors have one plane, and need only this pass.
    let (start, length) = (digits.len(), coefficients.len());
    let (mut limbs, mut top) = (0, 0);
    digits.extend(coefficients.iter().map(|n| {
        let mut own = n.iter_u64_digits();
        limbs = own.len().max(limbs);
        let low = own.next().unwrap_or(0);
        top |= low >> DIGIT_BITS;
        signed(n, low)
    }));
    if limbs <= 1 && top == 0 {
        return Some(Extent { start, count: 1, length });
    }
    let count = coefficients.iter().map(|n| n.bits()).max()?.div_ceil(DIGIT_BITS as u64) as usize;
    if count > MAX_PLANES {
        return None;
    }
    digits.resize(start + count * length, 0);
    for (i, n) in coefficients.iter().enumerate() {
        let (mut limbs, mut rest, mut bits) = (n.iter_u64_digits(), 0u128, 0);
        for digit in digits[start + i..].iter_mut().step_by(length) {
            if bits < DIGIT_BITS {
                (rest, bits) = (rest | u128::from(limbs.next().unwrap_or(0)) << bits, bits + 64);
            }
            *digit = signed(n, rest as u64);
            (rest, bits) = (rest >> DIGIT_BITS, bits - DIGIT_BITS);
        }
    }
    Some(Extent { start, count, length })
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
