//! [`Euclid`]'s algorithm over a field. Each divisor is made monic, which keeps coefficients small
//! over Q and its extensions.

use krull_algebra_traits::internal::{Euclid, Remainder};
use krull_algebra_traits::{Error, Result, Ring};

use super::Dense;

impl<E: Clone, R: Ring<Element = E>> Euclid for Dense<'_, R> {
    type Value = Vec<E>;

    fn divide(&self, a: &Vec<E>, b: &Vec<E>) -> Result<(Vec<E>, Vec<E>)> {
        Dense::div_rem(*self, a, b)
    }

    fn sub_product(&self, target: &mut Vec<E>, a: &Vec<E>, b: &Vec<E>) -> Result<()> {
        *target = self.sub(target, &self.mul(a, b)?);
        Ok(())
    }

    fn normalize<const N: usize>(&self, divisor: &mut Remainder<Vec<E>, N>) -> Result<()> {
        let Some(lead) = divisor.value.last() else { return Ok(()) };
        for cofactor in &mut divisor.cofactors {
            *cofactor = self.scale(cofactor, &self.0.inverse(lead)?);
        }
        divisor.value = self.monic(&divisor.value)?;
        Ok(())
    }
}

impl<E: Clone, R: Ring<Element = E>> Dense<'_, R> {
    /// The monic greatest common divisor.
    pub(crate) fn gcd(self, a: &[E], b: &[E]) -> Result<Vec<E>> {
        let first = Remainder { value: a.to_vec(), cofactors: [] };
        let second = Remainder { value: b.to_vec(), cofactors: [] };
        let [gcd, _zero] = self.remainders_until(first, second, &|r| Ok(r.is_empty()))?;
        self.monic(&gcd.value)
    }

    /// Whether `f` is coprime to its derivative.
    pub(crate) fn is_squarefree(self, f: &[E]) -> Result<bool> {
        Ok(self.gcd(f, &self.derivative(f))?.len() == 1)
    }

    /// The inverse of `a` modulo `modulus`, which has positive degree.
    pub fn inverse_mod(self, a: &[E], modulus: &[E]) -> Result<Vec<E>> {
        // Each remainder is congruent to its cofactor times `a`.
        let first = Remainder { value: modulus.to_vec(), cofactors: [Vec::new()] };
        let second = Remainder { value: self.rem(a, modulus)?, cofactors: [vec![self.0.one()]] };
        let [_, last] = self.remainders_until(first, second, &|r| Ok(r.len() <= 1))?;
        match last.value.first() {
            Some(constant) => Ok(self.scale(&last.cofactors[0], &self.0.inverse(constant)?)),
            None => Err(Error::undefined("the polynomials have a common factor")),
        }
    }
}
