//! Composition modulo a polynomial, by baby and giant steps (Brent and Kung, 1978).
//!
//! The outer polynomial is cut into blocks. Each block is a linear combination of stored powers of
//! the inner one, and Horner's rule joins the blocks. That takes about `sqrt(n)` modular products
//! for a modulus of degree `n`.

use krull_algebra_traits::{Result, Ring};
use krull_runtime::{poll, reserve_for};

use super::{Dense, Divisor};

/// Substitutes one fixed polynomial into many others.
pub(crate) struct Composition<'a, R: Ring> {
    dense: Dense<'a, R>,
    modulus: &'a Divisor<'a, R>,
    /// `columns[k][i]` is coefficient `k` of the `i`-th power, and `leap` the next power.
    columns: Vec<Vec<R::Element>>,
    leap: Vec<R::Element>,
}

impl<'a, E: Clone, R: Ring<Element = E>> Composition<'a, R> {
    /// Prepares to substitute `inner`, for a `modulus` of this positive `degree`.
    pub(crate) fn new(
        dense: Dense<'a, R>,
        modulus: &'a Divisor<'a, R>,
        inner: &[E],
        degree: usize,
    ) -> Result<Self> {
        let block = 2 * degree.isqrt();
        reserve_for::<E>(block.saturating_mul(degree))?;
        let (mut columns, mut power) = (vec![Vec::new(); degree], vec![dense.0.one()]);
        for _ in 0..block {
            poll(degree)?;
            for (k, column) in columns.iter_mut().enumerate() {
                column.push(power.get(k).cloned().unwrap_or_else(|| dense.0.zero()));
            }
            power = modulus.mul(&power, inner)?;
        }
        Ok(Self { dense, modulus, columns, leap: power })
    }

    /// The remainder of `outer(inner)`.
    pub(crate) fn apply(&self, outer: &[E]) -> Result<Vec<E>> {
        let mut result = Vec::new();
        for block in outer.chunks(self.columns[0].len()).rev() {
            poll(block.len().saturating_mul(self.columns.len()))?;
            let entry = |column: &Vec<E>| self.dense.0.dot(block.iter().zip(column));
            let low: Vec<_> = self.columns.iter().map(entry).collect();
            result = self.dense.add(&self.modulus.mul(&result, &self.leap)?, &low);
        }
        Ok(result)
    }
}
