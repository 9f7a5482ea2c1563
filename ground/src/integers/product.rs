//! Products of integer polynomials, and of long integers, by multi-modular transforms.
//!
//! Each coefficient is cut into signed 64-bit digits and given a slot wide enough for the digits
//! of a product. That makes one long sequence of words, whose exact convolution takes at most four
//! primes whatever the size of the coefficients.

use krull_algebra_traits::internal::convolve_by_dots;
use krull_algebra_traits::{Convolution, Factor, Result, Ring};
use krull_runtime::parallel::{for_each, map};
use krull_runtime::{finish_or_stop, reserve, reserve_for};
use num_bigint::{BigInt, Sign};
use smallvec::SmallVec;

use super::division::low_bits;
use super::dot::{Limbs, from_twos_complement};
use super::{Integers, charged, is_long, words};
use crate::choice::{self, IntegerMethod};
use crate::ntt::{MixedRadix, NttPrime, Plan, Words, crt_primes};

/// A product of more words than this is split, since one transform would take too long to wait for.
const LONGEST_PRODUCT: usize = 1 << 24;
/// From this many words, encoding and decoding are shared among threads.
const PARALLEL: usize = 1 << 10;

/// `a * b`, in quasi-linear time.
#[inline]
pub fn multiply(a: &BigInt, b: &BigInt) -> BigInt {
    if is_long(a) || is_long(b) { multiply_long(a, b) } else { a * b }
}

fn multiply_long(a: &BigInt, b: &BigInt) -> BigInt {
    let (short, long) = if words(a) <= words(b) { (a, b) } else { (b, a) };
    if words(short) > 1 && words(short) + words(long) > LONGEST_PRODUCT {
        let half = long.bits() / 2;
        let high = BigInt::from_biguint(long.sign(), charged(long).magnitude() >> half);
        return (multiply(&high, short) << half) + multiply(&low_bits(long, half), short);
    }
    if !is_long(short) {
        return charged(long) * short;
    }
    let (a, b) = (std::slice::from_ref(a), std::slice::from_ref(b));
    let product = finish_or_stop(|| Integers.mul_window(a, b, 0..1));
    product.ok().and_then(|mut product| product.pop()).expect("only a budget makes a product fail")
}

/// How many digits in `-2^63..2^63` write `n`.
#[inline]
fn digit_count(n: &BigInt) -> usize {
    (n.bits() + 2).div_ceil(64) as usize
}

/// The sizes of one factor's coefficients.
pub(crate) struct Profile {
    /// For each `i`, the most digits among the coefficients up to `i`.
    digits: Vec<usize>,
    pub(crate) mean_digits: f64,
    /// An upper bound on the absolute value of a digit.
    largest_digit: f64,
}

impl Profile {
    fn new(coefficients: &[&BigInt]) -> Self {
        let (mut most, mut total, mut bits) = (1, 0, 0);
        let digits = coefficients.iter().map(|n| {
            let (own, count) = (n.bits(), digit_count(n));
            (most, total, bits) = (most.max(count), total + count, bits.max(own));
            most
        });
        let digits: Vec<_> = digits.collect();
        let mean_digits = total as f64 / digits.len().max(1) as f64;
        Self { digits, mean_digits, largest_digit: (1u64 << bits.min(63)) as f64 }
    }

    /// The number of coefficients.
    pub(crate) fn len(&self) -> usize {
        self.digits.len()
    }

    /// The words from the first slot to the end of the last coefficient.
    fn words(&self, slot: usize) -> usize {
        match self.len() {
            0 => 0,
            count => (count - 1).saturating_mul(slot).min(usize::MAX / 8) + self.most_digits(),
        }
    }

    /// A bound on the absolute value of a word of the product.
    fn product_bound(&self, other: &Self) -> f64 {
        let terms = self.len().min(other.len()) * self.most_digits().min(other.most_digits());
        terms as f64 * self.largest_digit * other.largest_digit
    }

    pub(crate) fn most_digits(&self) -> usize {
        self.digits.last().copied().unwrap_or(1)
    }

    /// The most digits in a product of two coefficients whose degrees add to less than `end`.
    /// Later products may overflow their slots, since they spill only into later ones. For series
    /// whose coefficients grow, that halves the slot.
    fn product_digits(&self, other: &Self, end: usize) -> usize {
        let partner =
            |i: usize| other.digits.get(end - 1 - i).copied().unwrap_or(other.most_digits());
        let own = self.digits.iter().take(end).enumerate();
        own.map(|(i, own)| own + partner(i) - 1).max().unwrap_or(1)
    }
}

/// [`Ring::convolve`] for a ring whose factors here are all integers, given the ways there and back.
pub fn convolve_integers<R: Ring>(
    ring: &R,
    job: &Convolution<'_, R::Element>,
    integer: impl Fn(&R::Element) -> &BigInt,
    element: impl Fn(BigInt) -> R::Element,
) -> Result<Vec<Vec<R::Element>>> {
    static ZERO: BigInt = BigInt::ZERO;
    // The kernels read references, so they are compiled once. Short requests keep those inline.
    let count = job.factors.iter().map(|factor| factor.coefficients.len()).sum();
    reserve_for::<&BigInt>(count)?;
    let mut integers = SmallVec::<[&BigInt; 32]>::from_elem(&ZERO, count);
    let mut factors = SmallVec::<[_; 2]>::with_capacity(job.factors.len());
    let mut rest = &mut integers[..];
    for factor in job.factors {
        let own;
        (own, rest) = rest.split_at_mut(factor.coefficients.len());
        own.iter_mut().zip(factor.coefficients).for_each(|(own, c)| *own = integer(c));
        factors.push(Factor::new(own, factor.memo));
    }

    match convolve_in_words(&Convolution::new(&factors, job.sums, job.window.clone()))? {
        Some(sums) => {
            Ok(sums.into_iter().map(|sum| sum.into_iter().map(&element).collect()).collect())
        }
        None => convolve_by_dots(ring, job),
    }
}

/// The sums, unless dot products are cheaper. Those are left to the ring, which makes its own
/// elements.
fn convolve_in_words(job: &Convolution<'_, &BigInt>) -> Result<Option<Vec<Vec<BigInt>>>> {
    Ok(match choice::for_integers(job)? {
        IntegerMethod::Dots => None,
        IntegerMethod::Planes(planes) => Some(planes.run(job)),
        IntegerMethod::Transform(transform) => Some(transform.run(job)?),
    })
}

/// The transforms that answer one request.
pub(crate) struct IntegerTransform<'a> {
    /// One for each factor.
    pub(crate) profiles: Vec<Profile>,
    /// The words that each coefficient is given.
    pub(crate) slot: usize,
    pub(crate) primes: Vec<&'static NttPrime>,
    pub(crate) plan: Plan<'a>,
}

impl<'a> IntegerTransform<'a> {
    pub(crate) fn new(job: &Convolution<'a, &BigInt>) -> Self {
        let profiles: Vec<_> =
            job.factors.iter().map(|factor| Profile::new(factor.coefficients)).collect();
        let mut slot = profiles.iter().map(Profile::most_digits).max().unwrap_or(1);
        let mut largest_word = 0f64;
        for &sum in job.sums {
            let mut bound = 0.0;
            for &(i, j) in sum {
                slot = slot.max(profiles[i].product_digits(&profiles[j], job.window.end));
                bound += profiles[i].product_bound(&profiles[j]);
            }
            largest_word = largest_word.max(bound);
        }
        let window = job.window.start.saturating_mul(slot)..job.window.end.saturating_mul(slot);
        let plan = Plan::new(|i| profiles[i].words(slot), job.sums, window);
        Self { profiles, slot, primes: crt_primes(largest_word), plan }
    }

    /// The sums of the request that this was made for.
    pub(crate) fn run(&self, job: &Convolution<'_, &BigInt>) -> Result<Vec<Vec<BigInt>>> {
        let (slot, count) = (self.slot, job.window.len());
        let mut encoded = Vec::with_capacity(job.factors.len());
        for (factor, profile) in job.factors.iter().zip(&self.profiles) {
            encoded.push(encode(factor.coefficients, slot, profile.words(slot))?);
        }

        // The slot differs from call to call, so a transform can be kept only when there is none.
        let memos = job.factors.iter().map(|factor| factor.memo.filter(|_| slot == 1));
        let words = encoded.iter().zip(memos).map(|(words, memo)| Words { words, memo });
        let sums = self.plan.run(&words.collect::<Vec<_>>(), None, &self.primes)?;
        drop(encoded);

        let decode = |sum: MixedRadix| {
            reserve(count.saturating_mul(8 * slot + 3 * size_of::<BigInt>()))?;
            Ok(match sum.digit_count() {
                1 => decode::<1>(&sum, slot, count),
                2 => decode::<2>(&sum, slot, count),
                3 => decode::<3>(&sum, slot, count),
                _ => decode::<4>(&sum, slot, count),
            })
        };
        sums.into_iter().map(decode).collect()
    }
}

/// The signed digits of each coefficient in its slot, as `length` words.
fn encode(coefficients: &[&BigInt], slot: usize, length: usize) -> Result<Vec<u64>> {
    reserve_for::<u64>(length)?;
    let (mut words, group) = (vec![0; length], PARALLEL.div_ceil(4 * slot));
    let groups = words.chunks_mut(group * slot).zip(coefficients.chunks(group));
    for_each(length >= PARALLEL, groups, |(words, coefficients)| {
        for (digits, n) in words.chunks_mut(slot).zip(coefficients.iter()) {
            let (mut limbs, mut carry) = (n.iter_u64_digits(), 0);
            for digit in &mut digits[..digit_count(n)] {
                let limb = i128::from(limbs.next().unwrap_or(0));
                carry += if n.sign() == Sign::Minus { -limb } else { limb };
                *digit = carry as u64;
                carry = (carry - i128::from(carry as i64)) >> 64;
            }
        }
    });
    Ok(words)
}

/// Adds up the words of each slot, with their carries.
fn decode<const N: usize>(sum: &MixedRadix, slot: usize, count: usize) -> Vec<BigInt> {
    // The weight of digit `i` is a product of `i` primes, which has `i` limbs.
    let weights = const {
        let mut weights = [[1, 0, 0]; 4];
        let mut i = 1;
        while i < 4 {
            let (mut limb, mut carry) = (0, 0);
            while limb < 3 {
                carry += weights[i - 1][limb] as u128 * MixedRadix::RADICES[i - 1] as u128;
                weights[i][limb] = carry as u64;
                (limb, carry) = (limb + 1, carry >> 64);
            }
            i += 1;
        }
        weights
    };
    let rows = sum.rows::<N>();
    map(count * slot >= PARALLEL, count, |index| {
        let words = rows[0].len().min(index * slot)..rows[0].len().min((index + 1) * slot);
        let rows = rows.map(|row| &row[words.clone()]);
        let mut limbs = Limbs::from_elem(0, words.len() + 4);
        let (body, top) = limbs.split_at_mut(words.len());
        let mut columns = [0i128; 3];
        let emit = |columns: &mut [i128; 3], limb: &mut u64| {
            *limb = columns[0] as u64;
            *columns = [columns[1] + (columns[0] >> 64), columns[2], 0];
        };
        for (k, limb) in body.iter_mut().enumerate() {
            for (i, (row, weight)) in rows.iter().zip(&weights).enumerate() {
                let digit = i128::from(MixedRadix::integer(row[k]));
                for (column, &weight) in columns.iter_mut().zip(&weight[..i.max(1)]) {
                    *column += digit * i128::from(weight);
                }
            }
            emit(&mut columns, limb);
        }
        top.iter_mut().for_each(|limb| emit(&mut columns, limb));
        from_twos_complement(&mut limbs)
    })
}
