//! Factoring in one variable over Z: factor modulo a prime, lift, and recombine.

use krull_algebra_traits::{Result, Ring};
use krull_ground::internal::{gcd, primes_below};
use krull_ground::{BigIntegersMod, Integers, IntegersMod};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::finite_field::FiniteField;
use super::{DenseFactors, squarefree, van_hoeij};
use crate::dense::Dense;

/// How many primes compete for the fewest modular factors.
const TRIAL_PRIMES: usize = 3;

/// The primitive irreducible factors of a non-zero polynomial, with positive leading coefficients.
pub(super) fn factor(f: &[BigInt]) -> Result<DenseFactors<BigInt>> {
    let order = f.iter().take_while(|c| c.is_zero()).count();
    let mut factors = Vec::from_iter((order > 0).then(|| (vec![BigInt::ZERO, 1.into()], order)));
    for (part, multiplicity) in
        squarefree::decompose(&Integers, &primitive(&f[order..]), primitive_gcd, |c| Ok(c.clone()))?
    {
        factors.extend(factor_squarefree(&part)?.into_iter().map(|g| (g, multiplicity)));
    }
    factors.sort_by(|(a, _), (b, _)| a.len().cmp(&b.len()).then_with(|| b.cmp(a)));
    Ok(factors)
}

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

/// The primitive gcd, from its images modulo primes.
fn primitive_gcd(a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
    let (Some(lead_a), Some(lead_b)) = (a.last(), b.last()) else {
        return Ok(primitive(&[a, b].concat()));
    };
    let (lead, mut candidate, mut modulus) =
        (gcd(lead_a, lead_b), Vec::<BigInt>::new(), BigInt::from(1));
    for p in primes_below(1 << 62).filter(|&p| !(&lead % p).is_zero()) {
        let field = IntegersMod::new(p)?;
        let image = Dense(&field).gcd(&reduce(&field, a), &reduce(&field, b))?;
        let image = Dense(&field).scale(&image, &field.big_integer(&lead));
        if candidate.is_empty() || image.len() < candidate.len() {
            (candidate, modulus) = (vec![BigInt::ZERO; image.len()], 1.into());
        }
        if image.len() > candidate.len() {
            continue;
        }
        let correction = Dense(&field).sub(&image, &reduce(&field, &candidate));
        if correction.is_empty() || image.len() == 1 {
            let g = if image.len() == 1 { vec![1.into()] } else { primitive(&candidate) };
            if Dense(&Integers).exact_div(a, &g)?.is_some()
                && Dense(&Integers).exact_div(b, &g)?.is_some()
            {
                return Ok(g);
            }
        }
        let steps = Dense(&field).scale(&correction, &field.inverse(&field.big_integer(&modulus))?);
        for (c, step) in candidate.iter_mut().zip(steps) {
            *c += balanced(step.into(), &p.into()) * &modulus;
        }
        modulus *= p;
    }
    unreachable!("only finitely many primes are unlucky")
}

fn factor_squarefree(f: &[BigInt]) -> Result<Vec<Vec<BigInt>>> {
    let mut trials = Vec::new();
    // Small primes make the powers of Frobenius cheap.
    for p in [1 << 10, 1 << 31].into_iter().flat_map(primes_below) {
        let field = IntegersMod::new(p)?;
        let (dense, image) = (Dense(&field), reduce(&field, f));
        if image.len() < f.len() || dense.gcd(&image, &dense.derivative(&image))?.len() > 1 {
            continue;
        }
        let parts = FiniteField::prime(&field)?.distinct_degrees(&dense.monic(&image)?)?;
        let count: usize = parts.iter().map(|(part, degree)| (part.len() - 1) / degree).sum();
        trials.push((count, field, parts));
        if count == 1 || trials.len() == TRIAL_PRIMES {
            break;
        }
    }
    match trials.into_iter().min_by_key(|trial| trial.0) {
        Some((2.., field, parts)) => {
            let local = FiniteField::prime(&field)?.equal_degrees(parts)?;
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
