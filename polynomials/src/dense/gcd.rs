//! Euclid's algorithm over a field.

use std::mem::replace;

use krull_algebra_traits::{Error, Result, Ring};

use super::Dense;

impl<E: Clone, R: Ring<Element = E>> Dense<'_, R> {
    /// The monic greatest common divisor. Monic remainders keep coefficients small over Q and its
    /// extensions.
    pub fn gcd(self, a: &[E], b: &[E]) -> Result<Vec<E>> {
        let (mut a, mut b) = (a.to_vec(), self.monic(b)?);
        while !b.is_empty() {
            let remainder = self.monic(&self.rem(&a, &b)?)?;
            a = replace(&mut b, remainder);
        }
        self.monic(&a)
    }

    /// The inverse of `a` modulo `modulus`, which has positive degree.
    pub fn inverse_mod(self, a: &[E], modulus: &[E]) -> Result<Vec<E>> {
        // Each remainder is its cofactor times `a`.
        let (mut r, mut t) = (modulus.to_vec(), Vec::new());
        let (mut next_r, mut next_t) = (self.rem(a, modulus)?, vec![self.0.one()]);
        while let Some(lead) = next_r.last() {
            next_t = self.scale(&next_t, &self.0.inverse(lead)?);
            if next_r.len() == 1 {
                return Ok(next_t);
            }
            next_r = self.monic(&next_r)?;
            let (quotient, remainder) = self.div_rem(&r, &next_r)?;
            let reduced = self.sub(&t, &self.mul(&quotient, &next_t)?);
            (r, t) = (replace(&mut next_r, remainder), replace(&mut next_t, reduced));
        }
        Err(Error::undefined("the polynomials have a common factor"))
    }
}
