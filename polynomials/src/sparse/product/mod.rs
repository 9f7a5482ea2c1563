//! Products of lists of terms.
//!
//! Denominators are cleared first. Then [`choice`] ranks the methods, each of which has a file
//! here, and Johnson's heap takes what none of them does better.

mod array;
mod choice;
mod dense;
mod images;
mod interpolation;
mod johnson;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cmp::Reverse;

use krull_algebra_traits::{Result, Ring};
use num_bigint::BigInt;
use num_traits::One;

use super::Terms;
use choice::{Method, Shortcut};

impl<E: Clone> Terms<E> {
    /// The product.
    pub fn mul(&self, ring: &impl Ring<Element = E>, other: &Self) -> Result<Self> {
        match choice::shortcut(&self.monomials, &other.monomials, ring.has_denominators()) {
            Some(Shortcut::OneTerm) => return self.mul_by_heap(ring, other),
            Some(Shortcut::Runs) => return self.mul_runs(ring, other),
            None => {}
        }
        let (a, a_denominator) = self.without_denominators(ring);
        let (b, b_denominator) = other.without_denominators(ring);
        let product = a.mul_numerators(ring, &b)?;
        let denominator = a_denominator * b_denominator;
        if denominator.is_one() {
            Ok(product)
        } else {
            product.try_map(ring, |c| ring.div_integer(c, &denominator))
        }
    }

    /// The product of many factors over a commutative ring, the two shortest first.
    pub fn product(
        ring: &impl Ring<Element = E>,
        variables: usize,
        mut factors: Vec<Cow<'_, Self>>,
    ) -> Result<Self> {
        factors.sort_by_key(|factor| Reverse(factor.len()));
        while let Some(shortest) = factors.pop() {
            let Some(next) = factors.pop() else { return Ok(shortest.into_owned()) };
            let is_one = shortest.degree() == 0
                && shortest.coefficients.first().is_some_and(|c| ring.is_one(c));
            let product = if is_one { next } else { Cow::Owned(shortest.mul(ring, &next)?) };
            let place = factors.partition_point(|factor| factor.len() > product.len());
            factors.insert(place, product);
        }
        Ok(Self::constant(ring, variables, ring.one()))
    }

    /// Numerators, and their shared denominator.
    pub fn without_denominators(&self, ring: &impl Ring<Element = E>) -> (Cow<'_, Self>, BigInt) {
        match ring.common_denominator(self.coefficients.iter()) {
            common if common.is_one() => (Cow::Borrowed(self), common),
            common => (Cow::Owned(self.map(ring, |c| ring.mul_integer(c, &common))), common),
        }
    }

    /// The product by the cheapest method that takes these coefficients.
    fn mul_numerators(&self, ring: &impl Ring<Element = E>, other: &Self) -> Result<Self> {
        for method in &choice::ranking(&self.monomials, &other.monomials, ring.multiplication()) {
            if let Some(product) = self.mul_by(ring, other, method)? {
                return Ok(product);
            }
        }
        self.mul_by_heap(ring, other)
    }

    /// The product of non-empty factors, unless the method refuses their coefficients.
    fn mul_by(
        &self,
        ring: &impl Ring<Element = E>,
        other: &Self,
        method: &Method,
    ) -> Result<Option<Self>> {
        match method {
            Method::Kronecker(layout) => self.mul_by_kronecker(ring, other, layout).map(Some),
            Method::Interpolation => self.mul_as_integers(ring, other, &interpolation::multiply),
            Method::Array(layout) => {
                self.mul_as_integers(ring, other, &|a, b, out| array::multiply(a, b, layout, out))
            }
        }
    }
}
