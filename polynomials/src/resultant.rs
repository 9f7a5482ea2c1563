//! Resultants, by the subresultant sequence (Collins, 1967), in the form of Cohen's "A Course in
//! Computational Algebraic Number Theory", algorithm 3.3.7.
//!
//! This is not the generic `Euclid`: the coefficients are no field, so there is no division with
//! remainder. Each step takes a pseudo-remainder, and divides it by a factor that the earlier steps
//! predict. What is left is a minor of Sylvester's matrix, so its size stays moderate.

use std::mem::{replace, swap};

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring, RingKind};
use krull_runtime::{poll, reserve_for};

use crate::dense::Dense;
use crate::{Polynomial, Variable};

impl<R: Ring> Polynomial<R> {
    /// The resultant with respect to `variable`, over a domain.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((&x * &x - 2).resultant(&(x - &y), "x")?, &y * &y - 2);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self, variable: impl Variable) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        if self.base().kind() < RingKind::Domain {
            return Err(Error::undecided(format!(
                "resultants are computed only over a domain, and {:?} is not known to be one",
                self.base()
            )));
        }
        // The sequence holds about this many dense copies of each polynomial at once.
        const COPIES: usize = 3;
        let position = variable.position(self.ring.names())?;
        let length = self.degrees()[position].saturating_add(other.degrees()[position]);
        reserve_for::<[Self; COPIES]>(length)?;
        Dense(&self.ring).resultant(&self.dense_in(&variable)?, &other.dense_in(&variable)?)
    }

    /// All the coefficients of the powers of `variable`, from the constant term up.
    #[doc(hidden)]
    pub fn dense_in(&self, variable: impl Variable) -> Result<Vec<Self>> {
        let mut dense = Vec::new();
        for (power, c) in self.terms_in(variable)? {
            reserve_for::<Self>(power - dense.len())?;
            dense.resize(power, self.ring.zero());
            dense.push(c);
        }
        Ok(dense)
    }
}

fn copied<E: Clone>(coefficients: &[E]) -> Result<Vec<E>> {
    coefficients.iter().map(|c| poll(1).map(|()| c.clone())).collect()
}

impl<E: Clone, R: Ring<Element = E>> Dense<'_, R> {
    /// The remainder of `lead(b)^(deg a - deg b + 1) * a`.
    pub(crate) fn pseudo_remainder(self, a: &[E], b: &[E]) -> Result<Vec<E>> {
        let (ring, mut rest) = (self.0, copied(a)?);
        let (lead, tail) = b.split_last().ok_or_else(|| Error::undefined("division by zero"))?;
        while rest.len() > tail.len()
            && let Some(top) = rest.pop()
        {
            poll(usize::MAX)?;
            let (top, start) = (ring.neg(&top), rest.len() - tail.len());
            for c in &mut rest {
                poll(1)?;
                *c = ring.mul(c, lead);
            }
            for (c, b) in rest[start..].iter_mut().zip(tail) {
                poll(1)?;
                ring.add_mul(c, &top, b);
            }
        }
        Ok(self.trim(rest))
    }

    /// The resultant over a domain with exact division.
    pub(crate) fn resultant(self, a: &[E], b: &[E]) -> Result<E> {
        let (ring, mut a, mut b) = (self.0, copied(a)?, copied(b)?);
        // Exchanging two polynomials of odd degrees changes the sign of their resultant.
        let both_odd = |a: &[E], b: &[E]| a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
        let mut is_negated = false;
        if a.len() < b.len() {
            is_negated = both_odd(&a, &b);
            swap(&mut a, &mut b);
        }

        // The next principal subresultant is `lead^gap / principal^(gap - 1)`, which is exact.
        let next_principal = |principal: &E, lead: &E, gap: usize| {
            if gap == 1 {
                return Ok(lead.clone());
            }
            let numerator = ring.mul(&ring.pow(lead, gap as u64)?, principal);
            ring.div(&numerator, &ring.pow(principal, gap as u64)?)
        };
        let (mut lead, mut principal) = (ring.one(), ring.one());
        while b.len() > 1 {
            is_negated ^= both_odd(&a, &b);
            let gap = a.len() - b.len();
            let known_factor = ring.mul(&lead, &ring.pow(&principal, gap as u64)?);
            let mut remainder = self.pseudo_remainder(&a, &b)?;
            for c in &mut remainder {
                poll(1)?;
                *c = ring.div(c, &known_factor)?;
            }
            a = replace(&mut b, remainder);
            lead = a[a.len() - 1].clone();
            principal = next_principal(&principal, &lead, gap)?;
        }

        let Some(constant) = b.first() else { return Ok(ring.zero()) };
        let resultant = next_principal(&principal, constant, a.len() - 1)?;
        Ok(if is_negated { ring.neg(&resultant) } else { resultant })
    }
}
