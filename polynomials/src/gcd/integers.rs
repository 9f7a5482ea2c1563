//! Gcds over Z, from gcds modulo word-sized primes (Brown, 1971).
//!
//! Each image is given the gcd of the leading coefficients as its own, so that all are residues of
//! one integer polynomial. They are joined by the Chinese remainder theorem until the coefficients
//! stop growing, and a division confirms the result.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Result, Ring};
use krull_ground::internal::{gcd, primes_below, quotient};
use krull_ground::{Integers, IntegersMod};
use num_bigint::BigInt;

use super::lacunary::divides;
use crate::Factoring;
use crate::factor::balanced;
use crate::sparse::Terms;

/// A candidate is tried once its coefficients are this many bits short of the modulus.
const MARGIN: u64 = 12;

/// The largest prime below `2^62`. Testing a prime costs more than a small gcd, so one is known.
pub(crate) const WORD_PRIME: u64 = (1 << 62) - 57;

/// The content, and `f` without it.
fn split_content(f: &Terms<BigInt>) -> (BigInt, Terms<BigInt>) {
    let content = Integers.content(&f.coefficients);
    let primitive = f.map(&Integers, |c| quotient(c, &content));
    (content, primitive)
}

pub(crate) fn primitive_part(f: &Terms<BigInt>) -> Terms<BigInt> {
    split_content(f).1
}

fn reduce(field: &IntegersMod, f: &Terms<BigInt>) -> Terms<u64> {
    f.map(field, |c| field.big_integer(c))
}

/// A gcd of two polynomials that are not zero.
pub(crate) fn over_integers(a: &Terms<BigInt>, b: &Terms<BigInt>) -> Result<Terms<BigInt>> {
    let ((a_content, a), (b_content, b)) = (split_content(a), split_content(b));
    let leads = [&a, &b].map(|f| &f.coefficients[f.len() - 1]);
    let lead = gcd(leads[0], leads[1]);

    let mut candidate = Candidate::new(a.variables());
    for p in [WORD_PRIME].into_iter().chain(primes_below(WORD_PRIME)) {
        let field = IntegersMod::known_prime(p);
        if leads.iter().any(|lead| field.big_integer(lead) == 0) {
            continue;
        }
        let image = field.polynomial_gcd(&reduce(&field, &a), &reduce(&field, &b))?;

        // An image is a multiple of the true gcd's, so the least degree seen is the best.
        if candidate.terms.is_empty() || image.degree() < candidate.terms.degree() {
            candidate = Candidate::new(a.variables());
        } else if image.degree() > candidate.terms.degree() {
            continue;
        }
        let scale = field.div(&field.big_integer(&lead), &image.coefficients[image.len() - 1])?;
        candidate.join(&field, &image.scaled(&field, &scale, Side::Left))?;

        let are_coprime = image.degree() == 0;
        if are_coprime || candidate.looks_complete() {
            let divisor = primitive_part(&candidate.terms);
            if are_coprime || (divides(&divisor, &a)? && divides(&divisor, &b)?) {
                return Ok(divisor.scaled(&Integers, &gcd(&a_content, &b_content), Side::Left));
            }
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// An integer polynomial that is known modulo a product of primes, by its least residues.
struct Candidate {
    terms: Terms<BigInt>,
    modulus: BigInt,
}

impl Candidate {
    fn new(variables: usize) -> Self {
        Self { terms: Terms::zero(variables), modulus: BigInt::from(1) }
    }

    /// Takes in the `image` modulo one more prime.
    fn join(&mut self, field: &IntegersMod, image: &Terms<u64>) -> Result<()> {
        let prime = BigInt::from(field.modulus());
        let weight = field.inverse(&field.big_integer(&self.modulus))?;
        let error = image.sub(field, &reduce(field, &self.terms));
        let correction = |c: &u64| balanced(field.mul(c, &weight).into(), &prime) * &self.modulus;
        self.terms = self.terms.add(&Integers, &error.map(&Integers, correction));
        self.modulus *= prime;
        Ok(())
    }

    fn looks_complete(&self) -> bool {
        self.terms.coefficients.iter().all(|c| c.bits() + MARGIN < self.modulus.bits())
    }
}
