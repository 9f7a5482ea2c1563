//! Euclid's algorithm, for gcds, Bézout's identity, modular inverses, rational reconstruction and
//! Padé approximants. They differ only in where they stop and in how many cofactors they carry
//! (von zur Gathen and Gerhard, "Modern Computer Algebra", chapters 3 to 5).
//!
//! Four relatives stand apart, each with its reason beside it: gcds of long integers, inverses of
//! machine words, subresultants, and the steps on lacunary polynomials.

use std::mem::replace;

use krull_runtime::poll;

use crate::{EuclideanDomain, Result};

/// The work charged for one step, on top of what its arithmetic charges.
const STEP_WORK: usize = 16;

/// A member of a remainder sequence.
#[derive(Debug)]
pub struct Remainder<T, const N: usize> {
    /// The remainder itself.
    pub value: T,
    /// These undergo the same linear combinations as the values. One that starts as 1 beside an
    /// input and as 0 beside the other is the multiple of that input in `value`.
    pub cofactors: [T; N],
}

/// The arithmetic that a remainder sequence needs. It is less than a ring, and may fail, so that
/// bare vectors of coefficients have it too.
pub trait Euclid {
    /// What is divided.
    type Value;

    /// The quotient and the remainder.
    fn divide(&self, a: &Self::Value, b: &Self::Value) -> Result<(Self::Value, Self::Value)>;

    /// Subtracts `a*b` from `target`.
    fn sub_product(&self, target: &mut Self::Value, a: &Self::Value, b: &Self::Value)
    -> Result<()>;

    /// May scale a divisor and its cofactors by a unit, before it is used.
    fn normalize<const N: usize>(&self, _divisor: &mut Remainder<Self::Value, N>) -> Result<()> {
        Ok(())
    }

    /// Continues the sequence from two members until one `is_last`, which must hold for zero.
    /// Returns the member before that one, and that one.
    fn remainders_until<const N: usize>(
        &self,
        mut previous: Remainder<Self::Value, N>,
        mut current: Remainder<Self::Value, N>,
        is_last: &dyn Fn(&Self::Value) -> Result<bool>,
    ) -> Result<[Remainder<Self::Value, N>; 2]> {
        while !is_last(&current.value)? {
            poll(STEP_WORK)?;
            self.normalize(&mut current)?;
            let (quotient, value) = self.divide(&previous.value, &current.value)?;
            let mut cofactors = previous.cofactors;
            for (cofactor, other) in cofactors.iter_mut().zip(&current.cofactors) {
                self.sub_product(cofactor, &quotient, other)?;
            }
            previous = replace(&mut current, Remainder { value, cofactors });
        }
        Ok([previous, current])
    }
}

impl<R: EuclideanDomain> Euclid for R {
    type Value = R::Element;

    fn divide(&self, a: &R::Element, b: &R::Element) -> Result<(R::Element, R::Element)> {
        self.div_rem(a, b)
    }

    fn sub_product(&self, target: &mut R::Element, a: &R::Element, b: &R::Element) -> Result<()> {
        self.sub_assign(target, &self.mul(a, b));
        Ok(())
    }
}
