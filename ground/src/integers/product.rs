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

use super::division::low_bits;
use super::dot::{Limbs, from_twos_complement};
use super::{Integers, LONG_WORDS, charged, is_long, planes, words};
use crate::ntt::{MixedRadix, Plan, Words, crt_primes};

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
struct Profile {
    /// For each `i`, the most digits among the coefficients up to `i`.
    digits: Vec<usize>,
    mean_digits: f64,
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

    fn most_digits(&self) -> usize {
        self.digits.last().copied().unwrap_or(1)
    }

    /// The most digits in a product of two coefficients whose degrees add to less than `end`.
    /// Later products may overflow their slots, since they spill only into later ones. For series
    /// whose coefficients grow, that halves the slot.
    fn product_digits(&self, other: &Self, end: usize) -> usize {
        let partner =
            |i: usize| other.digits.get(end - 1 - i).copied().unwrap_or(other.most_digits());
        self.digits
            .iter()
            .take(end)
            .enumerate()
            .map(|(i, own)| own + partner(i) - 1)
            .max()
            .unwrap_or(1)
    }
}

/// [`Ring::convolve`] for a ring whose factors here are all integers, given the ways there and back.
pub fn convolve_integers<R: Ring>(
    ring: &R,
    job: &Convolution<'_, R::Element>,
    integer: impl Fn(&R::Element) -> &BigInt,
    element: impl Fn(BigInt) -> R::Element,
) -> Result<Vec<Vec<R::Element>>> {
    let elements = |sums: Vec<Vec<BigInt>>| {
        sums.into_iter().map(|sum| sum.into_iter().map(&element).collect()).collect()
    };
    if let Some(sums) = planes::convolve(job, &integer)? {
        return Ok(elements(sums));
    }
    let integers: Vec<Vec<_>> = job
        .factors
        .iter()
        .map(|factor| factor.coefficients.iter().map(&integer).collect())
        .collect();
    let factors: Vec<_> = integers
        .iter()
        .zip(job.factors)
        .map(|(integers, factor)| Factor::new(integers, factor.memo))
        .collect();
    match transform(&Convolution::new(&factors, job.sums, job.window.clone()))? {
        Some(sums) => Ok(elements(sums)),
        None => convolve_by_dots(ring, job),
    }
}

/// The sums, unless dot products would be cheaper.
fn transform(job: &Convolution<'_, &BigInt>) -> Result<Option<Vec<Vec<BigInt>>>> {
    let profiles: Vec<_> =
        job.factors.iter().map(|factor| Profile::new(factor.coefficients)).collect();
    let pairs = |sum: &[(usize, usize)]| {
        sum.iter().map(|&(i, j)| (&profiles[i], &profiles[j])).collect::<Vec<_>>()
    };
    let sums: Vec<_> = job.sums.iter().map(|sum| pairs(sum)).collect();
    let slots = sums.iter().flatten().map(|(a, b)| a.product_digits(b, job.window.end));
    let slot = slots.chain(profiles.iter().map(Profile::most_digits)).max().unwrap_or(1);
    // Transforms are several times as long as the factors, and their lengths must not wrap.
    let longest = profiles.iter().map(|factor| factor.digits.len()).max().unwrap_or(0);
    if longest > 1 && longest.saturating_mul(slot) > usize::MAX / 32 {
        return Ok(None);
    }
    let length = |factor: &Profile| match factor.digits.len() {
        0 => 0,
        count => (count - 1) * slot + factor.most_digits(),
    };
    let bound = |&(a, b): &(&Profile, &Profile)| {
        let terms = a.digits.len().min(b.digits.len()) * a.most_digits().min(b.most_digits());
        terms as f64 * a.largest_digit * b.largest_digit
    };
    let primes = crt_primes(sums.iter().map(|sum| sum.iter().map(bound).sum()).fold(0.0, f64::max));
    let window = job.window.start.saturating_mul(slot)..job.window.end.saturating_mul(slot);
    let plan = Plan::new(|i| length(&profiles[i]), job.sums, window);

    // `multiply` comes here for long factors, so those must never be sent back to it.
    let long = |factor: &Profile| factor.digits.len() == 1 && factor.most_digits() >= LONG_WORDS;
    let dots = job.window.len() * sums.iter().map(Vec::len).sum::<usize>();
    let limb_products =
        sums.iter().flatten().map(|(a, b)| a.mean_digits * b.mean_digits).fold(0.0, f64::max);
    let plain = job.schoolbook_cost() * (20.0 + 3.5 * limb_products) + 100.0 * dots as f64;
    let coding = 25.0 * (job.window.len() * job.sums.len()) as f64 * slot as f64;
    let fast = plan.cycles(profiles.len(), primes.len()) + coding;
    if plain <= fast && !profiles.iter().all(long) {
        return Ok(None);
    }

    let encoded = job
        .factors
        .iter()
        .zip(&profiles)
        .map(|(factor, profile)| encode(factor.coefficients, slot, length(profile)));
    let encoded = encoded.collect::<Result<Vec<_>>>()?;
    // The slot differs from call to call, so a transform can be kept only when there is none.
    let words = encoded
        .iter()
        .zip(job.factors)
        .map(|(words, factor)| Words { words, memo: factor.memo.filter(|_| slot == 1) });
    let results = plan.run(&words.collect::<Vec<_>>(), None, &primes)?;
    drop(encoded);
    let decode = |sum: MixedRadix| {
        let count = job.window.len();
        reserve(count.saturating_mul(8 * slot + 3 * size_of::<BigInt>()))?;
        Ok(match sum.digit_count() {
            1 => decode::<1>(&sum, slot, count),
            2 => decode::<2>(&sum, slot, count),
            3 => decode::<3>(&sum, slot, count),
            _ => decode::<4>(&sum, slot, count),
        })
    };
    results.into_iter().map(decode).collect::<Result<_>>().map(Some)
}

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
