//! Monomials as *keys*: the degree and then the exponents from the last back, packed into words.
//! The leading monomial of the local order has the least key, and keys add when monomials multiply.

use krull_algebra_traits::Result;
use krull_polynomials::internal::Packing;

use super::Method;

pub(super) struct Keys {
    pub(super) packing: Packing,
    is_homogenized: bool,
}

impl Keys {
    /// Keys for monomials in so many `variables`, up to degree `reach` at least.
    pub(super) fn new(variables: usize, reach: usize, method: Method) -> Result<Self> {
        let packing = Packing::new(variables + 1, reach)?;
        Ok(Self { packing, is_homogenized: method == Method::Homogenization })
    }

    pub(super) fn key(&self, exponents: &[usize]) -> Vec<u64> {
        let mut key = vec![0; self.packing.words()];
        let fields = [exponents.iter().sum()].into_iter().chain(exponents.iter().rev().copied());
        self.packing.pack_fields(fields, &mut key);
        key
    }

    /// The inverse of [`key`](Self::key).
    pub(super) fn exponents(&self, key: &[u64]) -> Vec<usize> {
        let mut exponents = self.exponents_and_degree(key);
        exponents.pop();
        exponents
    }

    /// The exponents, and then that of the homogenizing variable in a polynomial of this `degree`.
    /// It is 0 for the methods that have no such variable.
    pub(super) fn homogenized(&self, key: &[u64], degree: usize) -> Vec<usize> {
        let mut exponents = self.exponents_and_degree(key);
        if let Some(last) = exponents.last_mut() {
            *last = if self.is_homogenized { degree - *last } else { 0 };
        }
        exponents
    }

    fn exponents_and_degree(&self, key: &[u64]) -> Vec<usize> {
        let mut fields = vec![0; self.packing.variables()];
        self.packing.unpack_fields(key, &mut fields);
        fields.reverse();
        fields
    }
}
