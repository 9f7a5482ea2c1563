//! The Miller-Rabin test.

use krull_algebra_traits::Result;
use krull_algebra_traits::internal::Random;
use krull_runtime::{poll, stoppable};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::WordModulus;
use crate::integers::{multiply, power_mod, residue};

/// As bases, these decide every number below 2^64.
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
/// Above 2^64, a composite survives each round with probability at most 1/4.
const ROUNDS: usize = 40;

pub(super) fn is_word_prime(n: u64) -> bool {
    if n < 2 || SMALL_PRIMES.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL_PRIMES.contains(&n);
    }
    let (modulus, twos) = (WordModulus::new(n), (n - 1).trailing_zeros());
    SMALL_PRIMES.iter().all(|&base| {
        let start = modulus.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(modulus.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Whether `n` is prime: with proof below 2^64, and by 40 seeded rounds above.
pub fn is_prime(n: &BigInt) -> Result<bool> {
    if let Some(n) = n.to_u64() {
        return Ok(is_word_prime(n));
    }
    if n.is_negative() || has_small_factor(n) {
        return Ok(false);
    }
    stoppable(|| passes_rounds(n))
}

pub(super) fn has_small_factor(n: &BigInt) -> bool {
    SMALL_PRIMES.iter().any(|&p| (n % p).is_zero())
}

fn passes_rounds(n: &BigInt) -> Result<bool> {
    let minus_one: BigInt = n - 1;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let odd = &minus_one >> twos;
    let mut random =
        Random::new(n.iter_u64_digits().fold(0, |seed, digit| Random::new(seed ^ digit).word()));
    for _ in 0..ROUNDS {
        let base = random.integer(usize::try_from(n.bits() - 2).unwrap_or(usize::MAX)).abs() + 2;
        let mut x = power_mod(&base, &odd, n)?;
        let mut passed = x.is_one();
        for _ in 0..twos {
            poll(64)?;
            passed |= x == minus_one;
            x = residue(&multiply(&x, &x), n);
        }
        if !passed {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The primes below `bound`, largest first.
pub fn primes_below(bound: u64) -> impl Iterator<Item = u64> {
    (2..bound).rev().filter(|&n| is_word_prime(n))
}
