//! Sums of products of integers, with no allocation for each product.

use num_bigint::{BigInt, BigUint, Sign};
use smallvec::SmallVec;

use super::add_mul;

/// From this many limbs in the shorter factor, the allocation is lost in the product, and
/// `num-bigint` has the better algorithms.
const LONG: usize = 24;
/// From this many limbs in the longer factor, a product must be counted against the budget.
const HUGE: usize = 1 << 12;

pub(super) type Limbs = SmallVec<[u64; 16]>;

/// A sum of products under way.
#[derive(Default)]
pub(crate) struct DotProduct {
    /// The products of single words, as `high * 2^128 + low`.
    high: i64,
    low: u128,
    /// The positive and the negative products of middling size.
    limbs: [Limbs; 2],
    long: BigInt,
}

impl DotProduct {
    #[inline]
    pub(crate) fn add(&mut self, a: &BigInt, b: &BigInt) {
        let (mut x, mut y) = (a.iter_u64_digits(), b.iter_u64_digits());
        if x.len() > 1 || y.len() > 1 {
            return self.add_long(a, b);
        }
        let product = u128::from(x.next().unwrap_or(0)) * u128::from(y.next().unwrap_or(0));
        let negative = a.sign() != b.sign() && product != 0;
        let carry;
        (self.low, carry) =
            self.low.overflowing_add(if negative { product.wrapping_neg() } else { product });
        self.high += i64::from(carry) - i64::from(negative);
    }

    fn add_long(&mut self, a: &BigInt, b: &BigInt) {
        let length = |n: &BigInt| n.iter_u64_digits().len();
        let (short, long) = if length(a) <= length(b) { (a, b) } else { (b, a) };
        if length(short) >= LONG || length(long) >= HUGE {
            return add_mul(&mut self.long, a, b);
        }
        let sum = &mut self.limbs[usize::from(a.sign() != b.sign())];
        // One spare limb takes the carries of up to 2^64 products.
        let needed = length(a) + length(b) + 1;
        if sum.len() < needed {
            sum.resize(needed, 0);
        }
        for (shift, factor) in short.iter_u64_digits().enumerate() {
            let (low, high) = sum[shift..].split_at_mut(length(long));
            let mut carry = 0;
            for (limb, digit) in low.iter_mut().zip(long.iter_u64_digits()) {
                let total =
                    u128::from(digit) * u128::from(factor) + u128::from(*limb) + u128::from(carry);
                (*limb, carry) = (total as u64, (total >> 64) as u64);
            }
            for limb in high {
                let overflow;
                (*limb, overflow) = limb.overflowing_add(carry);
                if !overflow {
                    break;
                }
                carry = 1;
            }
        }
    }

    #[inline]
    pub(crate) fn finish(self) -> BigInt {
        let short = i64::try_from(self.low as i128).ok().filter(|&n| n >> 63 == self.high);
        match short {
            Some(n)
                if self.limbs.iter().all(Limbs::is_empty) && self.long.sign() == Sign::NoSign =>
            {
                n.into()
            }
            _ => self.finish_long(),
        }
    }

    fn finish_long(self) -> BigInt {
        let [mut sum, negative] = self.limbs;
        sum.resize(sum.len().max(negative.len()).max(3) + 1, 0);
        let words = [self.low as u64, (self.low >> 64) as u64, self.high as u64];
        let mut carry = 0;
        for (i, limb) in sum.iter_mut().enumerate() {
            let word = words.get(i).copied().unwrap_or((self.high >> 63) as u64);
            carry += i128::from(*limb) + i128::from(word)
                - i128::from(negative.get(i).copied().unwrap_or(0));
            *limb = carry as u64;
            carry >>= 64;
        }
        from_twos_complement(&mut sum) + self.long
    }
}

/// The integer with these limbs, which are overwritten. The top bit of the last is the sign.
pub(super) fn from_twos_complement(limbs: &mut [u64]) -> BigInt {
    let negative = limbs.last().is_some_and(|&top| (top as i64) < 0);
    if negative {
        // The limbs below the lowest non-zero one stay zero, it is negated, and the rest flip.
        let lowest = limbs.iter().position(|&limb| limb != 0).unwrap_or(0);
        limbs[lowest] -= 1;
        limbs[lowest..].iter_mut().for_each(|limb| *limb = !*limb);
    }
    let magnitude = match limbs.iter().rposition(|&limb| limb != 0) {
        None | Some(0) => BigUint::from(limbs.first().copied().unwrap_or(0)),
        Some(top) => {
            let mut halves = SmallVec::<[u32; 64]>::from_elem(0, 2 * (top + 1));
            for (pair, &limb) in halves.as_chunks_mut().0.iter_mut().zip(&*limbs) {
                *pair = [limb as u32, (limb >> 32) as u32];
            }
            BigUint::from_slice(&halves)
        }
    };
    BigInt::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, magnitude)
}
