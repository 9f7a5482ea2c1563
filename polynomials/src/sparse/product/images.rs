//! The way from a ring to the kernels that multiply integers, and back.
//!
//! Where all coefficients are images of integers, the product is the image of the product over Z.
//! Those kernels see the ring only through two small traits, so they are compiled once.

use krull_algebra_traits::{Result, Ring};
use num_bigint::BigInt;

use crate::sparse::{Monomials, Packing, Terms};

/// A non-empty factor.
pub(super) trait Source {
    fn monomials(&self) -> &Monomials;

    /// An integer whose image is the coefficient of the term at `index`, if there is one.
    fn preimage(&self, index: usize) -> Option<BigInt>;
}

/// Takes the terms of the product, in ascending order.
pub(super) trait Sink {
    /// The size of a coefficient, without what it holds on the heap.
    fn coefficient_bytes(&self) -> usize;

    /// Makes room for `count` more terms.
    fn reserve(&mut self, count: usize);

    fn push(&mut self, exponents: &[usize], coefficient: &BigInt);
}

/// How a kernel ends.
pub(super) enum Outcome {
    Done,
    /// The coefficients are no integers, or too long for this kernel.
    Refused,
}

type Kernel<'a> = &'a dyn Fn(&dyn Source, &dyn Source, &mut dyn Sink) -> Result<Outcome>;

/// Terms with their ring.
struct Over<'a, R, T> {
    ring: &'a R,
    terms: T,
}

impl<R: Ring> Source for Over<'_, R, &Terms<R::Element>> {
    fn monomials(&self) -> &Monomials {
        &self.terms.monomials
    }

    fn preimage(&self, index: usize) -> Option<BigInt> {
        self.ring.preimage(&self.terms.coefficients[index])
    }
}

impl<R: Ring> Sink for Over<'_, R, Terms<R::Element>> {
    fn coefficient_bytes(&self) -> usize {
        size_of::<R::Element>()
    }

    fn reserve(&mut self, count: usize) {
        self.terms.reserve(count);
    }

    fn push(&mut self, exponents: &[usize], coefficient: &BigInt) {
        self.terms.push(self.ring, exponents, self.ring.big_integer(coefficient));
    }
}

impl<E: Clone> Terms<E> {
    /// The product by `kernel`, unless that refuses the coefficients.
    pub(super) fn mul_as_integers(
        &self,
        ring: &impl Ring<Element = E>,
        other: &Self,
        kernel: Kernel<'_>,
    ) -> Result<Option<Self>> {
        let packing = Packing::new(self.variables(), self.degree() + other.degree())?;
        let mut product = Over { ring, terms: Self::new(packing) };
        let (a, b) = (Over { ring, terms: self }, Over { ring, terms: other });
        Ok(match kernel(&a, &b, &mut product)? {
            Outcome::Done => Some(product.terms),
            Outcome::Refused => None,
        })
    }
}
