//! Factoring in one variable over Z: factor modulo a prime, lift, and recombine.

use krull_algebra_traits::{Result, Ring};
use krull_ground::internal::{gcd, primes_below};
use krull_ground::{BigIntegersMod, IntegersMod};
use num_bigint::BigInt;
use num_traits::Signed;

use super::finite_field::FiniteField;
use super::van_hoeij;
use crate::dense::Dense;

/// How many primes compete for the fewest modular factors.
const TRIAL_PRIMES: usize = 3;

/// `f` without its content, and with a positive leading coefficient.
pub(super) fn primitive(f: &[BigInt]) -> Vec<BigInt> {
    let content = f.iter().fold(BigInt::ZERO, |content, c| gcd(&content, c));
    let content = if f.last().is_some_and(Signed::is_negative) { -content } else { content };
    f.iter().map(|c| c / &content).collect()
}

pub(super) fn reduce<R: Ring>(ring: &R, f: &[BigInt]) -> Vec<R::Element> {
    Dense(ring).trim(f.iter().map(|c| ring.big_integer(c)).collect())
}

/// The residue of least absolute value.
pub(crate) fn balanced(residue: BigInt, modulus: &BigInt) -> BigInt {
    if &residue << 1 > *modulus { residue - modulus } else { residue }
}

/// The irreducible factors of a primitive square-free polynomial whose constant term is not zero.
pub(super) fn factor_squarefree(f: &[BigInt]) -> Result<Vec<Vec<BigInt>>> {
    let mut trials = Vec::new();
    // Small primes make the powers of Frobenius cheap.
    for p in [1 << 10, 1 << 31].into_iter().flat_map(primes_below) {
        let field = IntegersMod::known_prime(p);
        let (dense, image) = (Dense(&field), reduce(&field, f));
        if image.len() < f.len() || dense.gcd(&image, &dense.derivative(&image))?.len() > 1 {
            continue;
        }
        let parts = FiniteField::new(&field)?.distinct_degrees(&dense.monic(&image)?)?;
        let count: usize = parts.iter().map(|(part, degree)| (part.len() - 1) / degree).sum();
        trials.push((count, field, parts));
        if count == 1 || trials.len() == TRIAL_PRIMES {
            break;
        }
    }
    match trials.into_iter().min_by_key(|trial| trial.0) {
        Some((2.., field, parts)) => {
            let local = FiniteField::new(&field)?.equal_degrees(parts)?;
            van_hoeij::recombine(f, Lifting::new(f, &field, &local)?)
        }
        _ => Ok(vec![f.to_vec()]),
    }
}

/// The monic factors of a polynomial modulo a power of a prime.
pub(super) struct Lifting {
    prime: BigInt,
    exponent: u32,
    f: Vec<BigInt>,
    /// Each factor, with the inverse of its cofactor modulo it to at least half the precision.
    pub(super) factors: Vec<[Vec<BigInt>; 2]>,
}

impl Lifting {
    fn new(f: &[BigInt], field: &IntegersMod, local: &[Vec<u64>]) -> Result<Self> {
        let (dense, image) = (Dense(field), reduce(field, f));
        let with_inverse = |g: &Vec<u64>| {
            let inverse = dense.inverse_mod(&dense.div(&image, g)?, g)?;
            Ok([g, &inverse].map(|h| h.iter().map(|&c| c.into()).collect()))
        };
        let factors = local.iter().map(with_inverse).collect::<Result<_>>()?;
        Ok(Self { prime: field.modulus().into(), exponent: 1, f: f.to_vec(), factors })
    }

    /// Lifts by Newton's iteration to a modulus of more than `bits` bits, and returns its ring.
    pub(super) fn lift(&mut self, bits: u64) -> Result<BigIntegersMod> {
        let target = (bits / (self.prime.bits() - 1) + 1) as u32;
        let halvings = std::iter::successors(Some(target), |&e| (e > 1).then(|| e.div_ceil(2)));
        for exponent in
            halvings.take_while(|&e| e > self.exponent).collect::<Vec<_>>().into_iter().rev()
        {
            let ring = BigIntegersMod::new(self.prime.pow(exponent))?;
            let (dense, f) = (Dense(&ring), reduce(&ring, &self.f));
            for [g, inverse] in &mut self.factors {
                let modulus = dense.divisor(g, f.len())?;
                let (cofactor, remainder) = modulus.div_rem(&f)?;
                let product = modulus.mul(&modulus.div_rem(&cofactor)?.1, inverse)?;
                *inverse = modulus.mul(inverse, &dense.sub(&[ring.integer(2)], &product))?;
                *g = dense.add(g, &modulus.mul(&remainder, inverse)?);
            }
            self.exponent = exponent;
        }
        BigIntegersMod::new(self.prime.pow(self.exponent))
    }
}
