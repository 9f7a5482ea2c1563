//! Integers from their residues, by Garner's mixed radix (1959).

use krull_algebra_traits::{AbelianGroup, Result, Ring};
use krull_ground::IntegersMod;
use num_bigint::BigInt;

/// One position of the mixed radix.
struct Position {
    field: IntegersMod,
    prime: u64,
    /// The product of the earlier primes, and its inverse modulo this one.
    weight: BigInt,
    inverse_weight: u64,
}

impl Position {
    /// The representative of least absolute value.
    fn centred(&self, digit: u64) -> i64 {
        digit as i64 - if digit > self.prime / 2 { self.prime as i64 } else { 0 }
    }
}

/// The Chinese remainder map of some odd primes below 2^63.
pub(super) struct Remainders(Vec<Position>);

impl Remainders {
    pub(super) fn new(primes: &[u64]) -> Result<Self> {
        let (mut positions, mut weight) = (Vec::new(), BigInt::from(1));
        for &prime in primes {
            let field = IntegersMod::known_prime(prime);
            let inverse_weight = field.inverse(&field.big_integer(&weight))?;
            positions.push(Position { field, prime, weight: weight.clone(), inverse_weight });
            weight *= prime;
        }
        Ok(Self(positions))
    }

    /// The integer of least absolute value with these residues.
    pub(super) fn combine(&self, residues: impl Iterator<Item = u64>) -> BigInt {
        let mut steps = self.0.iter().zip(residues);
        let Some((first, residue)) = steps.next() else { return BigInt::ZERO };
        let mut sum = BigInt::from(first.centred(residue));
        for (position, residue) in steps {
            let field = &position.field;
            let missing = field.sub(&residue, &field.big_integer(&sum));
            let digit = field.mul(&missing, &position.inverse_weight);
            if digit != 0 {
                sum += &position.weight * position.centred(digit);
            }
        }
        sum
    }
}
