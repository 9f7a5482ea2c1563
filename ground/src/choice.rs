//! Which method answers a [`Convolution`] over Z/n and Z, and what each costs.
//!
//! These are the two rings that improve on the methods for any ring; Q and the residues modulo a
//! long number go through Z. Costs are in processor cycles. The transform's own is
//! [`Plan::cycles`](crate::ntt::Plan::cycles).

use krull_algebra_traits::{Convolution, Result};
use num_bigint::BigInt;

use crate::IntegersMod;
use crate::integers::{IntegerTransform, Planes};
use crate::modular::WordTransform;

/// Below this many products of words, no transform pays for its setup.
const ALWAYS_DOTS: f64 = 500.0;
/// A product within a dot product of words, and the reduction at its end.
const WORD_PRODUCT: f64 = 2.0;
const WORD_DOT: f64 = 25.0;

/// A product within a dot product of integers has a fixed cost, and one for each pair of limbs.
const INTEGER_PRODUCT: f64 = 20.0;
const LIMB_PRODUCT: f64 = 3.5;
/// Making the integer at the end of a dot product.
const INTEGER_DOT: f64 = 100.0;
/// Encoding and decoding, for each word of a transform's result.
const CODING: f64 = 25.0;
/// From this many bits in both factors, the transform beats `num-bigint` on two integers.
pub(crate) const LONG_FACTOR: u64 = 128 * 64;

/// A transform beats planes once the shorter factor has more digits than this, counting its length
/// times the planes of the wider factor.
const PLANE_DIGITS: usize = 96;
/// With more planes, a product of coefficients is better left to `num-bigint`.
pub(crate) const MAX_PLANES: usize = 8;

/// A method over Z/n, ready to run.
pub(crate) enum WordMethod<'a> {
    /// The definition.
    Dots,
    /// Number-theoretic transforms.
    Transform(WordTransform<'a>),
}

/// A method over Z, ready to run.
pub(crate) enum IntegerMethod<'a> {
    /// The definition.
    Dots,
    /// The definition on planes of digits, for products that are short and many. Its benchmark
    /// is `planes_of_digits` in `benches/kernels.rs`.
    Planes(Planes),
    /// Number-theoretic transforms on the digits of all coefficients.
    Transform(IntegerTransform<'a>),
}

/// The cheapest method over `ring`.
#[inline]
pub(crate) fn for_words<'a>(ring: &'a IntegersMod, job: &Convolution<'a, u64>) -> WordMethod<'a> {
    let products = job.schoolbook_cost();
    if products < ALWAYS_DOTS {
        return WordMethod::Dots;
    }
    let transform = WordTransform::new(ring, job);
    // A remembered transform is paid for by its later uses.
    let fresh = job.factors.iter().filter(|factor| factor.memo.is_none()).count();
    let transform_cost = transform.plan.cycles(fresh, transform.primes.len());
    let dots_cost = WORD_PRODUCT * products + WORD_DOT * dot_count(job);
    if dots_cost <= transform_cost { WordMethod::Dots } else { WordMethod::Transform(transform) }
}

/// The cheapest method over Z.
#[inline]
pub(crate) fn for_integers<'a>(job: &Convolution<'a, &BigInt>) -> Result<IntegerMethod<'a>> {
    if let Some(planes) = planes_if_cheaper(job)? {
        return Ok(IntegerMethod::Planes(planes));
    }
    let transform = IntegerTransform::new(job);
    // Dot products hand long integers to `multiply`, which comes here: those must never go back.
    let is_long_pair = transform
        .profiles
        .iter()
        .all(|factor| factor.len() == 1 && factor.most_digits() as u64 * 64 >= LONG_FACTOR);
    if !is_long_pair
        && integer_dots_cost(job, &transform) <= integer_transform_cost(job, &transform)
    {
        return Ok(IntegerMethod::Dots);
    }
    Ok(IntegerMethod::Transform(transform))
}

/// The factors as planes, unless they are too long or too wide for that method.
fn planes_if_cheaper(job: &Convolution<'_, &BigInt>) -> Result<Option<Planes>> {
    let length = |i: usize| job.factors[i].coefficients.len();
    let all_short = |width: &dyn Fn(usize, usize) -> usize| {
        let is_short =
            |&(i, j): &(usize, usize)| width(i, j) * length(i).min(length(j)) <= PLANE_DIGITS;
        job.sums.iter().all(|sum| sum.iter().all(is_short))
    };
    // Each short pair adds at most `PLANE_DIGITS` products to a total.
    let totals_fit = job.sums.iter().all(|sum| sum.len() * PLANE_DIGITS <= Planes::MAX_TERMS);
    // Splitting is a pass over the factors, so it waits until one plane each would be short enough.
    if !totals_fit || !all_short(&|_, _| 1) {
        return Ok(None);
    }
    let planes = Planes::split(job)?;
    Ok(planes.filter(|planes| all_short(&|i, j| planes.count(i).max(planes.count(j)))))
}

fn integer_dots_cost(job: &Convolution<'_, &BigInt>, transform: &IntegerTransform<'_>) -> f64 {
    let mut limb_products = 0f64;
    for &(i, j) in job.sums.iter().copied().flatten() {
        let (a, b) = (&transform.profiles[i], &transform.profiles[j]);
        limb_products = limb_products.max(a.mean_digits * b.mean_digits);
    }
    let product = INTEGER_PRODUCT + LIMB_PRODUCT * limb_products;
    job.schoolbook_cost() * product + INTEGER_DOT * dot_count(job)
}

fn integer_transform_cost(job: &Convolution<'_, &BigInt>, transform: &IntegerTransform<'_>) -> f64 {
    let coding = CODING * (job.window.len() * job.sums.len()) as f64 * transform.slot as f64;
    transform.plan.cycles(job.factors.len(), transform.primes.len()) + coding
}

/// How many dot products the definition takes.
fn dot_count<E>(job: &Convolution<'_, E>) -> f64 {
    let pairs: usize = job.sums.iter().map(|sum| sum.len()).sum();
    (job.window.len() * pairs) as f64
}

#[cfg(test)]
mod tests {
    //! Each method, with the choice forced, against the double loop on integers.

    use std::ops::Range;

    use krull_algebra_traits::internal::{Random, convolve_by_dots};
    use krull_algebra_traits::{Factor, Ring};

    use super::*;
    use crate::Integers;

    /// A square, and a sum of two products.
    const SUMS: [&[(usize, usize)]; 2] = [&[(0, 0)], &[(0, 1), (2, 1)]];

    /// Three factors, a window that may pass the end of the products, and the sums on it.
    struct Case {
        factors: [Vec<BigInt>; 3],
        window: Range<usize>,
        sums: Vec<Vec<BigInt>>,
    }

    fn case(random: &mut Random, bits: usize) -> Case {
        let factors: [Vec<_>; 3] = [(); 3].map(|()| {
            let length = 1 + random.below(40);
            (0..length).map(|_| random.integer(bits) * random.below(8).min(1)).collect()
        });
        let start = random.below(2) * random.below(30);
        let window = start..start + 1 + random.below(70);
        let plain = |pairs: &[(usize, usize)]| {
            let mut sum = vec![BigInt::ZERO; 100];
            for &(left, right) in pairs {
                for (i, x) in factors[left].iter().enumerate() {
                    for (j, y) in factors[right].iter().enumerate() {
                        sum[i + j] += x * y;
                    }
                }
            }
            sum[window.clone()].to_vec()
        };
        let sums = SUMS.map(plain).to_vec();
        Case { factors, window, sums }
    }

    #[test]
    fn every_method_over_the_integers_matches_the_double_loop() -> Result<()> {
        let mut random = Random::new(1);
        for bits in [1, 20, 45, 56, 57, 63, 64, 65, 128, 448, 449, 2000].repeat(4) {
            let Case { factors, window, sums } = case(&mut random, bits);
            let owned = factors.each_ref().map(|own| Factor::new(own, None));
            let job = Convolution::new(&owned, &SUMS, window.clone());
            assert_eq!(convolve_by_dots(&Integers, &job)?, sums);
            assert_eq!(Integers.convolve(&job)?, sums);

            let references = factors.each_ref().map(Vec::from_iter);
            let borrowed = references.each_ref().map(|own| Factor::new(own, None));
            let job = Convolution::new(&borrowed, &SUMS, window);
            assert_eq!(IntegerTransform::new(&job).run(&job)?, sums);
            match Planes::split(&job)? {
                Some(planes) => assert_eq!(planes.run(&job), sums),
                None => assert!(bits > 56 * MAX_PLANES),
            }
        }
        Ok(())
    }

    #[test]
    fn every_method_modulo_a_word_matches_the_double_loop() -> Result<()> {
        let mut random = Random::new(2);
        for modulus in [2, 12, 998_244_353, 1_000_000_007, (1 << 61) - 1, u64::MAX].repeat(6) {
            let ring = IntegersMod::new(modulus)?;
            let reduce =
                |own: &Vec<BigInt>| Vec::from_iter(own.iter().map(|n| ring.big_integer(n)));
            let Case { factors, window, sums } = case(&mut random, 64);
            let sums: Vec<_> = sums.iter().map(reduce).collect();
            let residues = factors.each_ref().map(reduce);
            let factors = residues.each_ref().map(|own| Factor::new(own, None));
            let job = Convolution::new(&factors, &SUMS, window);
            assert_eq!(convolve_by_dots(&ring, &job)?, sums);
            assert_eq!(WordTransform::new(&ring, &job).run(&ring, &job)?, sums);
            assert_eq!(ring.convolve(&job)?, sums);
        }
        Ok(())
    }
}
