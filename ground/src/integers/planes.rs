//! Short products of polynomials whose coefficients have a few words.
//!
//! Each factor is cut into *planes*: the polynomials of its coefficients' first digits, second
//! digits, and so on. The digits are short enough for a whole sum of products to fit in 128 bits,
//! so the inner loop has no carries, no signs and no allocation.

use krull_algebra_traits::internal::poll;
use krull_algebra_traits::{Convolution, Result};
use num_bigint::{BigInt, Sign};

const DIGIT_BYTES: usize = 7;
const DIGIT_BITS: usize = 8 * DIGIT_BYTES;
/// So many products of digits, and a carry, fit in an `i128`.
pub(super) const MAX_TERMS: usize = 1 << (126 - 2 * DIGIT_BITS);

/// The number of planes for coefficients of so many bits.
pub(super) fn count(bits: u64) -> usize {
    (bits as usize).div_ceil(DIGIT_BITS).max(1)
}

/// The planes, one after the other. Each digit has the sign of its coefficient.
fn split(coefficients: &[&BigInt], planes: usize) -> Vec<i64> {
    let mut digits = vec![0; planes * coefficients.len()];
    for (i, n) in coefficients.iter().enumerate() {
        let (mut limbs, mut rest, mut bits) = (n.iter_u64_digits(), 0u128, 0);
        for plane in 0..planes {
            if bits < DIGIT_BITS {
                (rest, bits) = (rest | u128::from(limbs.next().unwrap_or(0)) << bits, bits + 64);
            }
            let digit = rest as i64 & ((1 << DIGIT_BITS) - 1);
            digits[plane * coefficients.len() + i] =
                if n.sign() == Sign::Minus { -digit } else { digit };
            (rest, bits) = (rest >> DIGIT_BITS, bits - DIGIT_BITS);
        }
    }
    digits
}

/// The integer with these digits, from the lowest up, which may be of any size.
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

/// The sums, given the number of planes of each factor. No digit may collect more than
/// [`MAX_TERMS`] products.
pub(super) fn convolve(
    job: &Convolution<'_, &BigInt>,
    planes: &[usize],
) -> Result<Vec<Vec<BigInt>>> {
    let digits: Vec<_> =
        job.factors.iter().zip(planes).map(|(f, &count)| split(f.coefficients, count)).collect();
    let planes_of =
        |i: usize| digits[i].chunks(job.factors[i].coefficients.len().max(1)).enumerate();
    let (start, width) = (job.window.start, job.window.len());
    let sum = |sum: &&[(usize, usize)]| {
        let height = sum.iter().map(|&(i, j)| planes[i] + planes[j] - 1).max().unwrap_or(0);
        let mut totals = vec![0i128; height * width];
        for &(i, j) in *sum {
            poll(digits[i].len() + digits[j].len())?;
            let (short, long) = if digits[i].len() <= digits[j].len() { (i, j) } else { (j, i) };
            for ((p, a), (q, b)) in
                planes_of(short).flat_map(|a| planes_of(long).map(move |b| (a, b)))
            {
                let totals = &mut totals[(p + q) * width..][..width];
                for (k, &x) in a.iter().enumerate().take(job.window.end).filter(|&(_, &x)| x != 0) {
                    let row = b.get(start.saturating_sub(k)..).unwrap_or_default();
                    let totals = totals[k.saturating_sub(start)..].iter_mut();
                    totals.zip(row).for_each(|(total, &y)| *total += i128::from(x) * i128::from(y));
                }
            }
        }
        Ok((0..width).map(|k| join((0..height).map(|plane| totals[plane * width + k]))).collect())
    };
    job.sums.iter().map(sum).collect()
}
