//! Roots in a field with `q` elements, whose index may be of any size.
//!
//! In characteristic `p` a `p`-th root is unique, and is the inverse of Frobenius. The units are
//! cyclic of order `q - 1`, so what matters of the remaining index is its gcd with that.

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use num_bigint::BigInt;
use num_integer::Integer;

use super::{Algebraic, Tower};
use crate::Factoring;
use crate::factor::FiniteField;

/// The polynomial `z^index - radicand`.
pub(super) struct Binomial<E> {
    pub(super) index: u64,
    pub(super) radicand: Algebraic<E>,
}

impl<K: Factoring, const CLOSED: bool> Tower<K, CLOSED> {
    /// A binomial with the same roots in this tower. Over a finite field its index may be lower.
    pub(super) fn lowered(&self, mut own: Binomial<K::Element>) -> Result<Binomial<K::Element>> {
        if self.base.prime_basis().is_none() || self.is_zero(&own.radicand) {
            return Ok(own);
        }
        let field = self.field();
        let finite = FiniteField::new(&field)?;
        let Binomial { index: n, radicand: a } = &own;
        let no_root =
            Error::undefined(format!("{} has no root of index {n} in {self:?}", self.display(a)));

        if let Some(p) = self.characteristic().and_then(|p| u64::try_from(p).ok()) {
            while own.index.is_multiple_of(p) {
                own = Binomial { index: own.index / p, radicand: finite.root(&own.radicand)? };
            }
        }
        if CLOSED {
            return Ok(own);
        }

        // With `shared = x*index + y*units`, each root has `z^shared = radicand^x`.
        let units = BigInt::from(finite.order().clone()) - 1;
        let bezout = BigInt::from(own.index).extended_gcd(&units);
        if !self.is_one(&signed_power(&field, &own.radicand, &(&units / &bezout.gcd))?) {
            return Err(no_root);
        }
        Ok(Binomial {
            index: u64::try_from(bezout.gcd).unwrap_or(own.index),
            radicand: signed_power(&field, &own.radicand, &bezout.x)?,
        })
    }
}
