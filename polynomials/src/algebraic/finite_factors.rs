//! Factoring in several variables over a finite field of any size.
//!
//! A small field may have no point from which factors can be lifted, and then an extension is
//! used. A factor may split there, into conjugates under Frobenius, whose product it is.

use krull_algebra_traits::internal::{Side, signed_power};
use krull_algebra_traits::{Error, Result, Ring};
use num_bigint::BigInt;

use super::{Algebraic, AlgebraicField};
use crate::Factoring;
use crate::factor::{FiniteField, over_prime_field};
use crate::sparse::Terms;

/// The sizes in bits of the extensions that are tried.
const EXTENSION_BITS: [u64; 3] = [12, 24, 48];

type Factors<E> = Vec<Terms<Algebraic<E>>>;

impl<K: Factoring> AlgebraicField<K> {
    /// The irreducible factors of a square-free polynomial over this field, which is finite.
    pub(super) fn factor_in_several_variables(
        &self,
        f: &Terms<Algebraic<K::Element>>,
    ) -> Result<Factors<K::Element>> {
        match over_prime_field(self, f) {
            Err(Error::Undecided(_)) => self.factor_through_extension(f),
            factors => factors,
        }
    }

    /// The same, where the field itself has too few points.
    pub(crate) fn factor_through_extension(
        &self,
        f: &Terms<Algebraic<K::Element>>,
    ) -> Result<Factors<K::Element>> {
        let finite = FiniteField::new(self)?;
        for bits in EXTENSION_BITS {
            let modulus = finite.irreducible(2.max(bits / finite.bits()) as usize)?;
            let (extension, _) = self.adjoin_irreducible(modulus, "");
            match over_prime_field(&extension, f) {
                Err(Error::Undecided(_)) => {}
                factors => return extension.norms(&factors?, &finite.order().clone().into()),
            }
        }
        Err(Error::undecided(format!(
            "no point over {self:?} was found from which to factor this polynomial"
        )))
    }

    /// The product of each set of `factors` that are conjugate over the field with `order` elements.
    fn norms(
        &self,
        factors: &[Terms<Algebraic<K::Element>>],
        order: &BigInt,
    ) -> Result<Factors<K::Element>> {
        // With 1 as their first coefficient, conjugates are among the factors as they stand.
        let mut pending = Vec::new();
        for g in factors {
            pending.push(g.scaled(self, &self.inverse(&g.coefficients[0])?, Side::Left));
        }

        let mut norms = Vec::new();
        while let Some(mut conjugate) = pending.pop() {
            let mut norm = conjugate.clone();
            loop {
                conjugate = conjugate.try_map(self, |c| signed_power(self, c, order))?;
                let is_next = |g: &Terms<_>| g.sub(self, &conjugate).is_empty();
                let Some(place) = pending.iter().position(is_next) else { break };
                norm = norm.mul(self, &pending.swap_remove(place))?;
            }
            norms.push(norm);
        }
        Ok(norms)
    }
}
