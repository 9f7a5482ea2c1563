//! Dense univariate polynomials over a commutative ring, as bare coefficient vectors.
//!
//! A vector runs from the constant term up, and does not end in zero.

mod composition;
mod division;
mod gcd;

pub(crate) use composition::Composition;
pub(crate) use division::Divisor;

use krull_algebra_traits::{Result, Ring};
use krull_runtime::checkpoint;

/// The arithmetic of dense polynomials over a ring.
#[derive(Debug)]
pub struct Dense<'r, R>(pub &'r R);

impl<R> Clone for Dense<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Dense<'_, R> {}

impl<E: Clone, R: Ring<Element = E>> Dense<'_, R> {
    /// Drops the zeros at the end.
    pub fn trim(self, mut a: Vec<E>) -> Vec<E> {
        a.truncate(a.iter().rposition(|c| !self.0.is_zero(c)).map_or(0, |last| last + 1));
        a
    }

    /// `a + b`.
    pub fn add(self, a: &[E], b: &[E]) -> Vec<E> {
        self.combine(a, b, R::add_assign)
    }

    /// `a - b`.
    pub fn sub(self, a: &[E], b: &[E]) -> Vec<E> {
        self.combine(a, b, R::sub_assign)
    }

    fn combine(self, a: &[E], b: &[E], update: impl Fn(&R, &mut E, &E)) -> Vec<E> {
        checkpoint(b.len(), size_of_val(a).max(size_of_val(b)));
        let mut result = a.to_vec();
        result.resize(a.len().max(b.len()), self.0.zero());
        result.iter_mut().zip(b).for_each(|(a, b)| update(self.0, a, b));
        self.trim(result)
    }

    /// `scalar * a`.
    pub fn scale(self, a: &[E], scalar: &E) -> Vec<E> {
        checkpoint(a.len(), size_of_val(a));
        self.trim(a.iter().map(|c| self.0.mul(scalar, c)).collect())
    }

    /// `a * b`.
    pub fn mul(self, a: &[E], b: &[E]) -> Result<Vec<E>> {
        Ok(self.trim(self.0.mul_window(a, b, 0..(a.len() + b.len()).saturating_sub(1))?))
    }

    /// The product of many polynomials, by a balanced tree.
    pub fn product(self, factors: &[Vec<E>]) -> Result<Vec<E>> {
        match factors {
            [] => Ok(vec![self.0.one()]),
            [only] => Ok(only.clone()),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.mul(&self.product(left)?, &self.product(right)?)
            }
        }
    }

    /// The derivative.
    pub fn derivative(self, a: &[E]) -> Vec<E> {
        checkpoint(a.len(), size_of_val(a));
        self.trim((0..).zip(a).skip(1).map(|(k, c)| self.0.mul(c, &self.0.integer(k))).collect())
    }

    /// The value at `point`, by Horner's rule.
    pub fn evaluate(self, a: &[E], point: &E) -> E {
        checkpoint(a.len(), 0);
        a.iter().rev().fold(self.0.zero(), |high, c| self.0.add(&self.0.mul(&high, point), c))
    }

    /// `a(x + shift)`.
    pub fn shift(self, a: &[E], shift: &E) -> Vec<E> {
        let mut shifted = a.to_vec();
        for start in 0..a.len() {
            checkpoint(a.len() - start, 0);
            for k in (start + 1..a.len()).rev() {
                let (low, high) = shifted.split_at_mut(k);
                self.0.add_mul(&mut low[k - 1], &high[0], shift);
            }
        }
        shifted
    }

    /// `a` divided by its leading coefficient.
    pub fn monic(self, a: &[E]) -> Result<Vec<E>> {
        match a.split_last() {
            Some((lead, rest)) if !self.0.is_one(lead) => {
                let inverse = self.0.inverse(lead)?;
                Ok(rest.iter().map(|c| self.0.mul(&inverse, c)).chain([self.0.one()]).collect())
            }
            _ => Ok(a.to_vec()),
        }
    }
}
