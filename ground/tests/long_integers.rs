//! The arithmetic of long integers against identities and `num-bigint`, and how a budget stops it.

use std::time::Duration;

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{AbelianGroup, Error, EuclideanDomain, Result, Ring};
use krull_ground::internal::{is_prime, read_decimal};
use krull_ground::{BigIntegersMod, Integers, Rationals};
use krull_runtime::{Budget, Cancellation, poll};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed};

/// A positive integer with exactly so many bits.
fn with_bits(random: &mut Random, bits: usize) -> BigInt {
    let digits = (0..bits.div_ceil(32)).map(|_| random.word() as u32).collect();
    let top = BigUint::one() << (bits - 1);
    (BigUint::new(digits) & (&top - 1u8) | top).into()
}

/// The numerator and denominator of a continued fraction, which are coprime, with their predecessors.
fn convergents(quotients: &[BigInt]) -> [[BigInt; 2]; 2] {
    if let [quotient] = quotients {
        return [[quotient.clone(), 1.into()], [1.into(), 0.into()]];
    }
    let (left, right) = quotients.split_at(quotients.len() / 2);
    let (a, b) = (convergents(left), convergents(right));
    [0, 1].map(|i| [0, 1].map(|j| &a[i][0] * &b[0][j] + &a[i][1] * &b[1][j]))
}

#[test]
fn division_recovers_quotient_and_remainder() -> Result<()> {
    let mut random = Random::new(1);
    let sizes = [1, 65, 1100, 300_000, 600_000];
    for (quotient_bits, divisor_bits) in sizes.into_iter().flat_map(|q| sizes.map(|d| (q, d))) {
        let quotient = with_bits(&mut random, quotient_bits);
        let all_ones = (BigInt::one() << divisor_bits) - 1u8;
        for divisor in [with_bits(&mut random, divisor_bits), -all_ones] {
            for (quotient, rest) in
                [(-&quotient, BigInt::ZERO), (quotient.clone(), divisor.abs() - 1)]
            {
                let dividend = &quotient * &divisor + &rest;
                assert!(Integers.div_rem(&dividend, &divisor)? == (quotient, rest));
            }
        }
    }
    Ok(())
}

#[test]
fn gcds_and_inverses_follow_continued_fractions() -> Result<()> {
    let mut random = Random::new(2);
    let fibonacci = vec![BigInt::one(); 900_000];
    let mut of_sizes = |sizes: &[usize], count: usize| -> Vec<BigInt> {
        let draw = |_| {
            let bits = sizes[random.below(sizes.len())];
            with_bits(&mut random, bits)
        };
        (0..count).map(draw).collect()
    };
    let mixed = of_sizes(&[1, 1, 2, 3, 30, 55, 61, 64, 130], 20_000);
    let lumpy = of_sizes(&[1, 2, 1000, 40_000], 80);
    for quotients in [fibonacci, mixed, lumpy] {
        let [[a, _], [b, _]] = convergents(&quotients);
        let common = with_bits(&mut random, 50_000) << 7u8;
        assert!(Integers.gcd(&(&a * &common), &-(&b * &common))? == common);

        let ring = BigIntegersMod::new(a.clone())?;
        assert!((ring.inverse(&b)? * &b % &a).is_one());
        assert!(BigIntegersMod::new(a * 3u8)?.inverse(&(b * 3u8)).is_err());
    }
    let mersenne = |n: u32| (BigInt::one() << n) - 1u8;
    assert!(Integers.gcd(&mersenne(1001 * 997), &mersenne(1001 * 641))? == mersenne(1001));
    Ok(())
}

#[test]
fn roots_are_exact() -> Result<()> {
    let mut random = Random::new(3);
    for (bits, index) in [(100_000, 2), (30_000, 3), (41, 1001), (40, 999), (2, 20_001), (90, 500)]
    {
        let root = with_bits(&mut random, bits) * if index % 2 == 1 { -1 } else { 1 };
        let power: BigInt = BigInt::pow(&root, index);
        assert!(Integers.root(&power, index.into())? == root);
        for near in [&power - 1, &power + 1] {
            assert!(matches!(Integers.root(&near, index.into()), Err(Error::Undefined(_))));
        }
    }
    Ok(())
}

#[test]
fn digits_agree_with_num_bigint() {
    let round = BigInt::from(10).pow(1 << 18);
    for n in [with_bits(&mut Random::new(4), 666_666), &round - 1, &round + 1, round] {
        let digits = n.to_string();
        assert!(Integers.display(&-&n).to_string() == format!("-{digits}"));
        assert!(read_decimal(&format!("00{digits}")) == n);
    }
}

#[test]
fn long_primes_are_told_from_composites() -> Result<()> {
    assert!(is_prime(&((BigInt::one() << 2203) - 1))?);
    assert!(!is_prime(&((BigInt::one() << 2207) - 1))?);
    Ok(())
}

#[test]
fn a_cancellation_ends_each_long_operation() {
    let mut random = Random::new(5);
    let (a, b) = (with_bits(&mut random, 1 << 21), with_bits(&mut random, 1 << 20));
    let fraction = BigRational::new_raw(BigInt::one() << (1 << 20), &b * 2 + 1);
    let stop = Cancellation::new();
    let budget = Budget::new().cancellation(&stop);
    stop.cancel();

    let fallible: [&dyn Fn() -> Result<()>; 6] = [
        &|| Integers.pow(&b, 3).map(drop),
        &|| Integers.div(&a, &b).map(drop),
        &|| Integers.gcd(&a, &b).map(drop),
        &|| Integers.root(&a, 3).map(drop),
        &|| Rationals.div(&fraction, &a.clone().into()).map(drop),
        &|| is_prime(&((BigInt::one() << 86_243) - 1)).map(drop),
    ];
    for operation in fallible {
        assert_eq!(budget.run(operation), Err(Error::Cancelled));
    }

    let infallible: [&dyn Fn(); 4] = [
        &|| drop(Integers.mul(&a, &b)),
        &|| drop(Rationals.add(&fraction, &fraction)),
        &|| drop(Integers.display(&a).to_string()),
        &|| drop(read_decimal(&"7".repeat(1 << 20))),
    ];
    for operation in infallible {
        let outcome = budget.try_run(|| {
            operation();
            Ok(())
        });
        assert_eq!(outcome, Err(Error::Cancelled));
    }
}

#[test]
fn where_nothing_can_stop_it_a_product_finishes_and_the_next_poll_fails() {
    let a = with_bits(&mut Random::new(6), 1 << 20);
    let (square, next) = Budget::new().time(Duration::ZERO).run(|| (Integers.mul(&a, &a), poll(0)));
    assert!(square == &a * &a);
    assert!(matches!(next, Err(Error::Limit(_))));
}
