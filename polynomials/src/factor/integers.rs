//! Factoring in one variable over Z: factor modulo a prime, [lift](super::lifting::p_adic), and
//! [recombine](van_hoeij). A few primes are tried, since fewer factors are cheaper to recombine.

use krull_algebra_traits::{Result, Ring};
use krull_ground::IntegersMod;
use krull_ground::internal::{gcd, primes_below, quotient};
use num_bigint::BigInt;
use num_traits::Signed;

use super::finite_field::FiniteField;
use super::lifting::p_adic::Lifting;
use super::{DenseFactors, van_hoeij};
use crate::dense::Dense;

/// How many primes compete for the fewest modular factors.
const TRIAL_PRIMES: usize = 3;

/// `f` without its content, and with a positive leading coefficient.
pub(super) fn primitive(f: &[BigInt]) -> Vec<BigInt> {
    let content = f.iter().fold(BigInt::ZERO, |content, c| gcd(&content, c));
    let content = if f.last().is_some_and(Signed::is_negative) { -content } else { content };
    f.iter().map(|c| quotient(c, &content)).collect()
}

/// The image of `f` over `ring`.
pub(super) fn reduce<R: Ring>(ring: &R, f: &[BigInt]) -> Vec<R::Element> {
    Dense(ring).trim(f.iter().map(|c| ring.big_integer(c)).collect())
}

/// The residue of least absolute value.
pub(crate) fn balanced(residue: BigInt, modulus: &BigInt) -> BigInt {
    if &residue << 1 > *modulus { residue - modulus } else { residue }
}

/// How a polynomial splits modulo one prime.
struct Trial {
    field: IntegersMod,
    /// For each degree, the product of the irreducible factors that have it.
    parts: DenseFactors<u64>,
    /// The number of irreducible factors.
    count: usize,
}

/// The irreducible factors of a primitive square-free polynomial whose constant term is not zero.
pub(super) fn factor_squarefree(f: &[BigInt]) -> Result<Vec<Vec<BigInt>>> {
    let Some(Trial { field, parts, count: 2.. }) = best_trial(f)? else {
        return Ok(vec![f.to_vec()]);
    };
    let local = FiniteField::new(&field)?.equal_degrees(parts)?;
    van_hoeij::recombine(f, Lifting::new(f, &field, &local)?)
}

/// The trial with the fewest factors, among primes that keep the degree and keep `f` square-free.
fn best_trial(f: &[BigInt]) -> Result<Option<Trial>> {
    let mut trials = Vec::new();
    // Small primes make the powers of Frobenius cheap.
    for p in [1 << 10, 1 << 31].into_iter().flat_map(primes_below) {
        let field = IntegersMod::known_prime(p);
        let (dense, image) = (Dense(&field), reduce(&field, f));
        if image.len() < f.len() || !dense.is_squarefree(&image)? {
            continue;
        }
        let parts = FiniteField::new(&field)?.distinct_degrees(&dense.monic(&image)?)?;
        let count = parts.iter().map(|(part, degree)| (part.len() - 1) / degree).sum();
        trials.push(Trial { field, parts, count });
        if count == 1 || trials.len() == TRIAL_PRIMES {
            break;
        }
    }
    Ok(trials.into_iter().min_by_key(|trial| trial.count))
}
