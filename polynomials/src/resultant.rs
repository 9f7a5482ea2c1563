//! Resultants, by Collins's subresultant sequence.

use std::mem::swap;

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
                "resultants are computed only over a domain, and {:?} is not one",
                self.base()
            )));
        }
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

impl<E: Clone, R: Ring<Element = E>> Dense<'_, R> {
    /// The remainder of `lead(b)^(deg a - deg b + 1) * a`.
    fn pseudo_remainder(self, a: &[E], b: &[E]) -> Result<Vec<E>> {
        let (ring, mut rest) = (self.0, a.to_vec());
        let (lead, tail) = b.split_last().ok_or_else(|| Error::undefined("division by zero"))?;
        while let Some(top) = (rest.len() > tail.len()).then(|| rest.pop()).flatten() {
            poll(usize::MAX)?;
            let (top, start) = (ring.neg(&top), rest.len() - tail.len());
            rest.iter_mut().for_each(|c| *c = ring.mul(c, lead));
            rest[start..].iter_mut().zip(tail).for_each(|(c, b)| ring.add_mul(c, &top, b));
        }
        Ok(self.trim(rest))
    }

    /// The resultant over a domain with exact division.
    pub fn resultant(self, a: &[E], b: &[E]) -> Result<E> {
        let (ring, mut a, mut b) = (self.0, a.to_vec(), b.to_vec());
        let both_odd = |a: &[E], b: &[E]| a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
        let mut negative = a.len() < b.len() && both_odd(&a, &b);
        if a.len() < b.len() {
            swap(&mut a, &mut b);
        }
        // `lead^gap / h^(gap - 1)`, which is exact.
        let next_h = |h: &E, lead: &E, gap: usize| {
            ring.div(&ring.mul(&ring.pow(lead, gap as u64)?, h), &ring.pow(h, gap as u64)?)
        };
        let (mut g, mut h) = (ring.one(), ring.one());
        while b.len() > 1 {
            negative ^= both_odd(&a, &b);
            let gap = a.len() - b.len();
            let divisor = ring.mul(&g, &ring.pow(&h, gap as u64)?);
            let remainder = self
                .pseudo_remainder(&a, &b)?
                .iter()
                .map(|c| ring.div(c, &divisor))
                .collect::<Result<_>>()?;
            a = std::mem::replace(&mut b, remainder);
            g = a[a.len() - 1].clone();
            h = if gap == 1 { g.clone() } else { next_h(&h, &g, gap)? };
        }
        let Some(last) = b.first() else { return Ok(ring.zero()) };
        let resultant = if a.len() == 2 { last.clone() } else { next_h(&h, last, a.len() - 1)? };
        Ok(if negative { ring.neg(&resultant) } else { resultant })
    }
}
