//! Lifting factors modulo a prime to a power of it, by Newton's iteration (Zassenhaus, 1969).
//!
//! Each factor is lifted by itself, together with the inverse of its cofactor. So a lifting can be
//! resumed, and a factor that is no longer wanted can be dropped.

use krull_algebra_traits::{Result, Ring};
use krull_ground::{BigIntegersMod, IntegersMod};
use num_bigint::BigInt;

use super::cofactor_inverse;
use crate::dense::Dense;
use crate::factor::integers::reduce;

/// A monic factor modulo a power of the prime.
pub(in crate::factor) struct LocalFactor {
    pub(in crate::factor) polynomial: Vec<BigInt>,
    /// The inverse of its cofactor modulo it, to at least half the precision.
    pub(in crate::factor) inverse: Vec<BigInt>,
}

/// Factors of `f` modulo `prime^exponent`.
pub(in crate::factor) struct Lifting {
    prime: BigInt,
    exponent: u32,
    f: Vec<BigInt>,
    pub(in crate::factor) factors: Vec<LocalFactor>,
}

impl Lifting {
    /// Starts from the monic factors of `f` over `field`, where it is square-free.
    pub(in crate::factor) fn new(
        f: &[BigInt],
        field: &IntegersMod,
        local: &[Vec<u64>],
    ) -> Result<Self> {
        Self::from_field(f, field, &field.modulus().into(), local, |&c| c.into())
    }

    /// Starts from coprime monic factors of `f` over any form of the `field` modulo `prime`.
    pub(in crate::factor) fn from_field<F: Ring>(
        f: &[BigInt],
        field: &F,
        prime: &BigInt,
        local: &[Vec<F::Element>],
        integer: fn(&F::Element) -> BigInt,
    ) -> Result<Self> {
        let image = reduce(field, f);
        let integers = |g: &[F::Element]| g.iter().map(integer).collect();
        let mut factors = Vec::new();
        for g in local {
            let inverse = cofactor_inverse(field, &image, g)?;
            factors.push(LocalFactor { polynomial: integers(g), inverse: integers(&inverse) });
        }
        Ok(Self { prime: prime.clone(), exponent: 1, f: f.to_vec(), factors })
    }

    /// Lifts to a modulus of more than `bits` bits, and returns its ring.
    pub(in crate::factor) fn lift(&mut self, bits: u64) -> Result<BigIntegersMod> {
        // Halving from the target down, no step computes more digits than the next one needs.
        let mut exponents = Vec::new();
        let mut exponent = (bits / (self.prime.bits() - 1) + 1) as u32;
        while exponent > self.exponent {
            exponents.push(exponent);
            exponent = exponent.div_ceil(2);
        }
        for &exponent in exponents.iter().rev() {
            self.step(exponent)?;
        }
        BigIntegersMod::new(self.prime.pow(self.exponent))
    }

    /// Lifts to more than `bits` bits, with the inverses as precise as the factors.
    pub(in crate::factor) fn lift_with_inverses(&mut self, bits: u64) -> Result<()> {
        self.lift(bits)?;
        self.step(self.exponent)
    }

    /// Goes on to an `exponent` that is at most twice the present one.
    fn step(&mut self, exponent: u32) -> Result<()> {
        let ring = BigIntegersMod::new(self.prime.pow(exponent))?;
        let (dense, f) = (Dense(&ring), reduce(&ring, &self.f));
        for LocalFactor { polynomial, inverse } in &mut self.factors {
            let modulus = dense.divisor(polynomial, f.len())?;
            let (cofactor, error) = modulus.div_rem(&f)?;

            let nearly_one = modulus.mul(&modulus.div_rem(&cofactor)?.1, inverse)?;
            *inverse = modulus.mul(inverse, &dense.sub(&[ring.integer(2)], &nearly_one))?;

            *polynomial = dense.add(polynomial, &modulus.mul(&error, inverse)?);
        }
        self.exponent = exponent;
        Ok(())
    }
}
