//! Gcds over Z, from gcds modulo word-sized primes.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Result, Ring};
use krull_ground::internal::{gcd, primes_below};
use krull_ground::{Integers, IntegersMod};
use num_bigint::BigInt;

use super::lacunary::divides;
use crate::Factoring;
use crate::factor::balanced;
use crate::sparse::Terms;

/// A candidate is tried once its coefficients are this many bits short of the modulus.
const MARGIN: u64 = 12;

pub(crate) fn primitive(f: &Terms<BigInt>) -> (BigInt, Terms<BigInt>) {
    let content = Integers.content(&f.coefficients);
    (content.clone(), f.map(&Integers, |c| c / &content))
}

pub(crate) fn over_integers(a: &Terms<BigInt>, b: &Terms<BigInt>) -> Result<Terms<BigInt>> {
    let ((a_content, a), (b_content, b)) = (primitive(a), primitive(b));
    let leads = [&a, &b].map(|f| &f.coefficients[f.len() - 1]);
    let (lead, mut candidate, mut modulus) =
        (gcd(leads[0], leads[1]), Terms::zero(a.variables()), BigInt::from(1));
    // Testing a prime costs more than a small gcd, so the first is known.
    for p in [(1 << 62) - 57].into_iter().chain(primes_below((1 << 62) - 57)) {
        let field = IntegersMod::known_prime(p);
        if leads.iter().any(|lead| field.big_integer(lead) == 0) {
            continue;
        }
        let reduce = |f: &Terms<BigInt>| f.map(&field, |c| field.big_integer(c));
        let image = field.polynomial_gcd(&reduce(&a), &reduce(&b))?;
        let scale = field.div(&field.big_integer(&lead), &image.coefficients[image.len() - 1])?;
        // An image is a multiple of the true gcd's, so the least degree seen is the best.
        if candidate.is_empty() || image.degree() < candidate.degree() {
            (candidate, modulus) = (Terms::zero(a.variables()), 1.into());
        } else if image.degree() > candidate.degree() {
            continue;
        }
        let weight = field.inverse(&field.big_integer(&modulus))?;
        let error = image.scaled(&field, &scale, Side::Left).sub(&field, &reduce(&candidate));
        candidate = candidate.add(
            &Integers,
            &error.map(&Integers, |c| balanced(field.mul(c, &weight).into(), &p.into()) * &modulus),
        );
        modulus *= p;
        if image.degree() == 0
            || candidate.coefficients.iter().all(|c| c.bits() + MARGIN < modulus.bits())
        {
            let (_, gcd_part) = primitive(&candidate);
            if image.degree() == 0 || (divides(&gcd_part, &a)? && divides(&gcd_part, &b)?) {
                return Ok(gcd_part.scaled(&Integers, &gcd(&a_content, &b_content), Side::Left));
            }
        }
    }
    unreachable!("only finitely many primes are unlucky")
}
