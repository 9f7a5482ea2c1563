//! Every instruction set, shape and truncation against exact integer arithmetic.

use krull_algebra_traits::Memo;
use krull_algebra_traits::internal::Random;
use num_bigint::BigInt;

use super::lanes::Isa;
use super::{MixedRadix, Plan, Words, crt_primes};

fn integers(result: &MixedRadix) -> Vec<BigInt> {
    let rows: [_; 4] = result.rows();
    let value = |k: usize| {
        let digits = rows.iter().zip(MixedRadix::RADICES).rev();
        digits.fold(BigInt::ZERO, |high, (row, radix)| high * radix + MixedRadix::integer(row[k]))
    };
    (0..rows[0].len()).map(value).collect()
}

fn coefficient(a: &[u64], b: &[u64], k: usize) -> BigInt {
    let pairs = (0..a.len().min(k + 1)).filter(|i| k - i < b.len());
    pairs.map(|i| BigInt::from(i128::from(a[i] as i64) * i128::from(b[k - i] as i64))).sum()
}

fn check(isa: Isa, factors: &[Words<'_>], sum: &[(usize, usize)], start: usize, end: usize) {
    let sums = [sum];
    let mut plan = Plan::new(|i| factors[i].words.len(), &sums, start..end);
    plan.isa = isa;
    let got = integers(&plan.run(factors, None, &crt_primes(f64::MAX)).unwrap()[0]);
    for k in (start..end).step_by((end - start) / 40 + 1).chain([end - 1]) {
        let wanted: BigInt =
            sum.iter().map(|&(i, j)| coefficient(factors[i].words, factors[j].words, k)).sum();
        assert_eq!(
            got.get(k - start).unwrap_or(&BigInt::ZERO),
            &wanted,
            "{isa:?}, {k} in {start}..{end}"
        );
    }
}

#[test]
fn the_crt_primes_are_prime() {
    assert!(MixedRadix::RADICES.iter().all(|&p| crate::modular::is_prime(&p.into()).unwrap()));
}

#[test]
fn windows_of_sums_match_the_definition() {
    let mut random = Random::new(2);
    for (isa, round) in Isa::available().flat_map(|isa| (0..120).map(move |round| (isa, round))) {
        let size = 2 << (round % 12);
        let words: Vec<Vec<u64>> =
            (0..3).map(|_| (0..=random.below(size)).map(|_| random.word()).collect()).collect();
        let memos: [Memo; 3] = Default::default();
        let memo = |i: usize| (round % 3 == i).then_some(&memos[i]);
        let factors: Vec<_> = (0..3).map(|i| Words { words: &words[i], memo: memo(i) }).collect();
        // The same memos meet transforms of several lengths.
        for count in [1, 1, 2, 19] {
            let sum: Vec<_> = (0..count).map(|_| (random.below(3), random.below(3))).collect();
            let start = random.below(size) * random.below(2);
            check(isa, &factors, &sum, start, start + 1 + random.below(2 * size));
        }
    }
}

#[test]
fn extreme_words_stay_exact_in_long_transforms() {
    let (low, high) = (vec![i64::MIN as u64; 40_000], vec![i64::MAX as u64; 30_001]);
    let factors = [&low, &high].map(|words| Words { words, memo: None });
    for isa in Isa::available() {
        check(isa, &factors, &[(0, 1)], 0, 70_000);
        check(isa, &factors, &[(0, 0), (1, 1)], 39_000, 41_000);
    }
}
