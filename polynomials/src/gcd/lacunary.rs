//! Euclid's algorithm in one variable, for polynomials with far fewer terms than their degree.
//!
//! A remainder stays cheap if the quotient is short, or if the divisor has a small degree: then
//! each power of the variable is reduced by repeated squaring. No method is known that is always
//! cheap, since the problem is NP-hard (Plaisted, 1984). So a step may decline, which one of the
//! generic `Euclid` cannot, and the dense algorithm takes over from there.

use std::collections::BTreeMap;

use krull_algebra_traits::{Result, Ring};
use krull_ground::{Integers, Rationals};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::Lex;
use crate::dense::Dense;
use crate::sparse::Terms;

/// From this degree for each term, dense arithmetic is mostly on zeros.
const LACUNARY_GAP: usize = 1 << 10;
/// The most products of terms in one long division.
const MAX_PRODUCTS: usize = 1 << 14;
/// Over Q, a coefficient of this many bits ends the attempt.
const MAX_BITS: u64 = 1 << 12;

/// Whether a coefficient is small enough to go on with.
type Fits<'a, E> = &'a dyn Fn(&E) -> bool;

fn is_lacunary<E: Clone>(f: &Terms<E>) -> bool {
    f.degree() / LACUNARY_GAP > f.len() && f.occurring().len() == 1
}

/// A pair with the same gcd over a finite field, after the steps that are cheap. The second is zero
/// if they all were. Both polynomials are in the same one variable.
pub(super) fn reduced<F: Ring>(
    field: &F,
    a: &Terms<F::Element>,
    b: &Terms<F::Element>,
) -> Result<[Terms<F::Element>; 2]> {
    let (a, b) = if a.degree() < b.degree() { (b, a) } else { (a, b) };
    let (mut a, mut b) = (a.clone(), b.clone());
    while !b.is_empty() && is_lacunary(&a) {
        let Some(rest) = remainder(field, &a, &b, &|_| true)? else { break };
        a = std::mem::replace(&mut b, rest);
    }
    Ok([a, b])
}

/// Whether a primitive `divisor` divides `f`. The quotient, which may be far longer, is avoided.
pub(super) fn divides(divisor: &Terms<BigInt>, f: &Terms<BigInt>) -> Result<bool> {
    if is_lacunary(f) && divisor.occurring() == f.occurring() {
        let [f, divisor] = [f, divisor].map(|p| p.map(&Rationals, |c| Rationals.big_integer(c)));
        let fits = |c: &BigRational| c.numer().bits() + c.denom().bits() < MAX_BITS;
        if let Some(rest) = remainder(&Rationals, &f, &divisor, &fits)? {
            return Ok(rest.is_empty());
        }
    }
    Ok(f.exact_div(&Integers, divisor)?.is_some())
}

/// The remainder of a lacunary `a`, if it is cheap.
fn remainder<F: Ring>(
    field: &F,
    a: &Terms<F::Element>,
    b: &Terms<F::Element>,
    fits: Fits<'_, F::Element>,
) -> Result<Option<Terms<F::Element>>> {
    let (variable, all) = (a.occurring(), a.variables());
    let [a, b] = [a, b].map(|f| Lex::from_terms(field, f, &variable));
    let rest = match by_long_division(field, &a, &b, fits)? {
        None if b.degree(0).saturating_mul(a.len()) < a.degree(0) / LACUNARY_GAP => {
            by_squaring(field, &a, &b.dense(field)?, fits)?
        }
        rest => rest,
    };
    rest.map(|rest| rest.to_terms(field, &variable, all)).transpose()
}

/// The remainder by cancelling one leading term after another, if few products do it.
fn by_long_division<F: Ring>(
    field: &F,
    a: &Lex<F::Element>,
    b: &Lex<F::Element>,
    fits: Fits<'_, F::Element>,
) -> Result<Option<Lex<F::Element>>> {
    let (degree, inverse) = (b.degree(0), field.inverse(&b.coefficients[b.len() - 1])?);
    let mut rest: BTreeMap<_, _> = a.iter().map(|(e, c)| (e[0], c.clone())).collect();
    for _ in 0..=MAX_PRODUCTS / b.len() {
        poll(b.len())?;
        let Some(top) = rest.last_entry().filter(|top| *top.key() >= degree) else {
            let mut remainder = Lex::new(1);
            rest.into_iter().for_each(|(power, c)| remainder.push(field, &[power], c));
            return Ok(Some(remainder));
        };
        let (shift, factor) = (top.key() - degree, field.mul(&top.remove(), &inverse));
        if !fits(&factor) {
            break;
        }
        if field.is_zero(&factor) {
            continue;
        }
        for (power, c) in b.iter().take(b.len() - 1) {
            let entry = rest.entry(shift + power[0]).or_insert_with(|| field.zero());
            field.sub_assign(entry, &field.mul(&factor, c));
        }
    }
    Ok(None)
}

/// The remainder as the sum of those of the terms, if their coefficients stay small.
fn by_squaring<F: Ring>(
    field: &F,
    a: &Lex<F::Element>,
    b: &[F::Element],
    fits: Fits<'_, F::Element>,
) -> Result<Option<Lex<F::Element>>> {
    let (dense, variable) = (Dense(field), [field.zero(), field.one()]);
    let (modulus, mut sum) = (dense.divisor(b, b.len())?, Vec::new());
    for (exponents, c) in a.iter() {
        let mut power = vec![field.one()];
        for bit in (0..=exponents[0].max(1).ilog2()).rev() {
            power = modulus.mul(&power, &power)?;
            if (exponents[0] >> bit) & 1 == 1 {
                power = modulus.mul(&power, &variable)?;
            }
            if !power.iter().all(fits) {
                return Ok(None);
            }
        }
        sum = dense.add(&sum, &dense.scale(&power, c));
    }
    Ok(Some(Lex::from_dense(field, sum)))
}
