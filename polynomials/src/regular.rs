//! Exact division by a polynomial that is no zero divisor, over a ring that may have them.
//!
//! Long division needs a unit to pivot on. That can be the leading coefficient in any monomial
//! order, or a later one if those before it are nilpotent: what they add to the remainder lies in
//! ever higher powers of a nilpotent ideal. Z/n is a product of rings in each of which every
//! coefficient is a unit or nilpotent, and gcds find them without factoring `n`. If one of them has
//! no unit among the coefficients, the polynomial is a zero divisor (McCoy, 1942).
//!
//! A leading coefficient that the ring divides by exactly, as 2 among integer matrices, serves too.

use std::collections::BTreeMap;

use krull_algebra_traits::internal::{Side, attempt};
use krull_algebra_traits::{Error, Result, Ring};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use crate::sparse::Terms;

/// Whether a polynomial can be cancelled.
pub enum Regularity<E> {
    /// It is no zero divisor.
    Regular(RegularDivisor<E>),
    /// A constant annihilates it.
    ZeroDivisor,
    /// Neither was proved.
    Unknown,
}

/// A polynomial that is proved to be no zero divisor, on either side.
#[derive(Clone)]
pub struct RegularDivisor<E> {
    terms: Terms<E>,
    /// The monomials are in lex order, with this variable first.
    first_variable: usize,
    pivots: Vec<Pivot<E>>,
}

/// The term to divide by, in one direct factor of the ring.
#[derive(Clone)]
struct Pivot<E> {
    /// The 1 of that factor.
    idempotent: E,
    exponents: Vec<usize>,
    /// Without one, the ring divides by the coefficient exactly.
    inverse: Option<E>,
}

impl<E: Clone> Regularity<E> {
    /// Examines a polynomial that is not zero.
    pub fn of(ring: &impl Ring<Element = E>, terms: &Terms<E>) -> Result<Self> {
        let regular = |first_variable, pivots| {
            Self::Regular(RegularDivisor { terms: terms.clone(), first_variable, pivots })
        };
        for first_variable in 0..terms.variables().max(1) {
            let Some((exponents, c)) = rotated(terms, first_variable).pop_last() else { break };
            match ring.inverse(&c) {
                Ok(inverse) => {
                    let pivot = Pivot { idempotent: ring.one(), exponents, inverse: Some(inverse) };
                    return Ok(regular(first_variable, vec![pivot]));
                }
                Err(error @ (Error::Limit(_) | Error::Cancelled)) => return Err(error),
                Err(_) => {}
            }
        }

        if let Some((exponents, c)) = rotated(terms, 0).pop_last()
            && can_be_cancelled(ring, &c)?
        {
            return Ok(regular(
                0,
                vec![Pivot { idempotent: ring.one(), exponents, inverse: None }],
            ));
        }

        let Some(modulus) = ring.characteristic().filter(Signed::is_positive) else {
            return Ok(Self::Unknown);
        };
        // Modulo `rest`, every coefficient so far is nilpotent.
        let (mut rest, mut pivots) = (modulus.clone(), Vec::new());
        for (exponents, c) in rotated(terms, 0).into_iter().rev() {
            let Some(c) = as_integer(ring, &c) else { return Ok(Self::Unknown) };
            let part = coprime_part(&rest, &c);
            if part.is_one() {
                continue;
            }
            let cofactor = &modulus / &part;
            pivots.push(Pivot {
                idempotent: ring.big_integer(&(cofactor.extended_gcd(&part).x * cofactor)),
                exponents,
                inverse: Some(ring.big_integer(&c.extended_gcd(&part).x)),
            });
            rest /= part;
            if rest.is_one() {
                return Ok(regular(0, pivots));
            }
        }
        Ok(Self::ZeroDivisor)
    }
}

impl<E: Clone> RegularDivisor<E> {
    /// The quotient of `dividend` with this divisor on the given `side`, if there is one.
    pub fn exact_quotient(
        &self,
        ring: &impl Ring<Element = E>,
        dividend: &Terms<E>,
        side: Side,
    ) -> Result<Option<Terms<E>>> {
        let (divisor, mut quotient) = (rotated(&self.terms, self.first_variable), Vec::new());
        for pivot in &self.pivots {
            let share = dividend.scaled(ring, &pivot.idempotent, Side::Left);
            let mut rest = rotated(&share, self.first_variable);
            // Each sweep goes down the monomials. Only nilpotent terms leave work for another.
            while !rest.is_empty() {
                let found = pivot.sweep(ring, &mut rest, &divisor, side)?;
                if found.is_empty() {
                    return Ok(None);
                }
                quotient.extend(found);
            }
        }
        for (exponents, _) in &mut quotient {
            exponents.rotate_right(self.first_variable);
        }
        Terms::collect(ring, dividend.variables(), quotient).map(Some)
    }
}

impl<E: Clone> Pivot<E> {
    /// Cancels the multiples of the pivot in `rest`, from the top down. Returns terms of the quotient,
    /// and none if there is no quotient.
    fn sweep(
        &self,
        ring: &impl Ring<Element = E>,
        rest: &mut BTreeMap<Vec<usize>, E>,
        divisor: &BTreeMap<Vec<usize>, E>,
        side: Side,
    ) -> Result<Vec<(Vec<usize>, E)>> {
        let times = |value: &E, factor: &E| {
            let (a, b) = side.arrange(value, factor);
            ring.mul(a, b)
        };
        let (mut quotient, mut next) = (Vec::new(), rest.keys().next_back().cloned());
        while let Some(monomial) = next {
            poll(8 * divisor.len())?;
            let shift: Option<Vec<_>> =
                monomial.iter().zip(&self.exponents).map(|(e, own)| e.checked_sub(*own)).collect();
            if let Some(shift) = shift
                && let Some(c) = rest.remove(&monomial)
            {
                let factor = match (&self.inverse, side) {
                    (Some(inverse), _) => Ok(times(&c, inverse)),
                    (None, Side::Right) => ring.div(&c, &divisor[&self.exponents]),
                    (None, Side::Left) => ring.left_div(&c, &divisor[&self.exponents]),
                };
                let factor = match factor {
                    Err(Error::Undefined(_)) => return Ok(Vec::new()),
                    factor => factor?,
                };
                for (exponents, c) in divisor.iter().filter(|(own, _)| **own != self.exponents) {
                    let place: Vec<_> = shift.iter().zip(exponents).map(|(a, b)| a + b).collect();
                    let old = rest.remove(&place).unwrap_or_else(|| ring.zero());
                    let new = ring.sub(&old, &times(&factor, c));
                    if !ring.is_zero(&new) {
                        rest.insert(place, new);
                    }
                }
                quotient.push((shift, factor));
            }
            next = rest.range(..monomial).next_back().map(|(monomial, _)| monomial.clone());
        }
        Ok(quotient)
    }
}

/// Whether `c` is no zero divisor: a ring gives a quotient only where there is just one.
fn can_be_cancelled<R: Ring>(ring: &R, c: &R::Element) -> Result<bool> {
    Ok(!ring.rounds() && attempt(ring.div(c, c).and_then(|_| ring.left_div(c, c)))?.is_some())
}

/// The terms, with their exponents listed from `first_variable` round.
fn rotated<E: Clone>(terms: &Terms<E>, first_variable: usize) -> BTreeMap<Vec<usize>, E> {
    let rotate = |(mut exponents, c): (Vec<usize>, &E)| {
        exponents.rotate_left(first_variable);
        (exponents, c.clone())
    };
    terms.iter().map(rotate).collect()
}

/// An integer whose image is `c`. Where the ring names none, the one that `c` prints as is checked.
fn as_integer<R: Ring>(ring: &R, c: &R::Element) -> Option<BigInt> {
    let integer = ring.preimage(c).or_else(|| ring.display(c).to_string().parse().ok())?;
    ring.is_zero(&ring.sub(c, &ring.big_integer(&integer))).then_some(integer)
}

/// The largest divisor of `n` that is coprime to `c`.
fn coprime_part(n: &BigInt, c: &BigInt) -> BigInt {
    let (mut part, mut common) = (n.clone(), n.gcd(c));
    while !common.is_one() {
        part /= &common;
        common = part.gcd(&(&common * &common));
    }
    part
}
