//! Division with remainder, and powers modulo a polynomial.
//!
//! Reversed, the quotient is the start of the power series `a/b`. A long one is therefore a single
//! product with the inverse of the reversed divisor, which Newton's iteration finds (von zur Gathen
//! and Gerhard, "Modern Computer Algebra", section 9.1). A short one comes from long division.

use krull_algebra_traits::internal::power;
use krull_algebra_traits::{Error, Multiplication, Result, Ring};
use krull_runtime::poll;
use num_bigint::BigUint;

use super::Dense;

/// From this length of both quotient and divisor, Newton's iteration beats long division.
const NEWTON_CUTOFF: usize = 128;

/// A divisor made ready for many divisions.
pub(crate) struct Divisor<'r, R: Ring> {
    dense: Dense<'r, R>,
    divisor: Vec<R::Element>,
    /// The first terms of the inverse of the reversed divisor, at least one.
    inverse: Vec<R::Element>,
}

impl<'r, E: Clone, R: Ring<Element = E>> Dense<'r, R> {
    /// Prepares division by `b`, whose leading coefficient must be a unit, for quotients with
    /// about `length` coefficients.
    pub(crate) fn divisor(self, b: &[E], length: usize) -> Result<Divisor<'r, R>> {
        let ring = self.0;
        let lead = b.last().ok_or_else(|| Error::undefined("division by zero"))?;
        let mut inverse = vec![if ring.is_one(lead) { ring.one() } else { ring.inverse(lead)? }];
        let fast = ring.multiplication() == Multiplication::Transform && !ring.has_denominators();
        if fast && length.min(b.len()) >= NEWTON_CUTOFF {
            let reversed: Vec<_> = b.iter().rev().cloned().collect();
            while inverse.len() < length {
                let (known, next) = (inverse.len(), length.min(2 * inverse.len()));
                let excess = ring.mul_window(&reversed, &inverse, known..next)?;
                let correction = ring.mul_window(&excess, &inverse, 0..next - known)?;
                inverse.extend(correction.iter().map(|c| ring.neg(c)));
            }
        }
        Ok(Divisor { dense: self, divisor: b.to_vec(), inverse })
    }

    /// The quotient and the remainder. The leading coefficient of `b` must be a unit.
    pub fn div_rem(self, a: &[E], b: &[E]) -> Result<(Vec<E>, Vec<E>)> {
        self.divisor(b, (a.len() + 1).saturating_sub(b.len()))?.div_rem(a)
    }

    /// The remainder.
    pub fn rem(self, a: &[E], b: &[E]) -> Result<Vec<E>> {
        Ok(self.div_rem(a, b)?.1)
    }

    /// The quotient.
    pub fn div(self, a: &[E], b: &[E]) -> Result<Vec<E>> {
        self.divisor(b, (a.len() + 1).saturating_sub(b.len()))?.quotient(a)
    }

    /// The quotient over a domain, if the division is exact.
    pub(crate) fn exact_div(self, a: &[E], b: &[E]) -> Result<Option<Vec<E>>> {
        let lead = b.last().ok_or_else(|| Error::undefined("division by zero"))?;
        match self.long_division(a, b, &|c| self.0.div(&c, lead)) {
            Ok(quotient) => {
                Ok(self.sub(a, &self.mul(&quotient, b)?).is_empty().then_some(quotient))
            }
            Err(Error::Undefined(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// The quotient, one dot product for each coefficient.
    fn long_division(self, a: &[E], b: &[E], divide: &dyn Fn(E) -> Result<E>) -> Result<Vec<E>> {
        let degree = b.len() - 1;
        let mut quotient = vec![self.0.zero(); a.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            poll(degree.min(quotient.len()))?;
            let known = self.0.dot(quotient[k + 1..].iter().zip(b[..degree].iter().rev()));
            quotient[k] = divide(self.0.sub(&a[k + degree], &known))?;
        }
        Ok(quotient)
    }
}

impl<E: Clone, R: Ring<Element = E>> Divisor<'_, R> {
    fn quotient(&self, a: &[E]) -> Result<Vec<E>> {
        let (ring, length) = (self.dense.0, (a.len() + 1).saturating_sub(self.divisor.len()));
        if length > self.inverse.len() || length < NEWTON_CUTOFF {
            let monic = ring.is_one(&self.inverse[0]);
            let divide = |c| Ok(if monic { c } else { ring.mul(&c, &self.inverse[0]) });
            return self.dense.long_division(a, &self.divisor, &divide);
        }
        let top: Vec<_> = a.iter().rev().take(length).cloned().collect();
        let mut quotient = ring.mul_window(&top, &self.inverse, 0..length)?;
        quotient.reverse();
        Ok(quotient)
    }

    /// The quotient and the remainder of `a`.
    pub(crate) fn div_rem(&self, a: &[E]) -> Result<(Vec<E>, Vec<E>)> {
        let (quotient, low) = (self.quotient(a)?, a.len().min(self.divisor.len() - 1));
        let multiple = self.dense.0.mul_window(&quotient, &self.divisor, 0..low)?;
        Ok((quotient, self.dense.sub(&a[..low], &multiple)))
    }

    /// The remainder of `a * b`.
    pub(crate) fn mul(&self, a: &[E], b: &[E]) -> Result<Vec<E>> {
        Ok(self.div_rem(&self.dense.mul(a, b)?)?.1)
    }

    /// The remainder of `a^exponent`.
    pub(crate) fn pow(&self, a: &[E], exponent: &BigUint) -> Result<Vec<E>> {
        power(&self.div_rem(a)?.1, exponent, || vec![self.dense.0.one()], |a, b| self.mul(a, b))
    }
}
