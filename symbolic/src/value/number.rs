//! Numbers before they meet a coefficient ring.

use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_ground::Rationals;
use krull_runtime::checkpoint;
use num_rational::BigRational;

use crate::dynamic::{Dynamic, Scalar};

/// A rational number. It stays one until it meets a variable or is printed, so that exponents,
/// degrees and indices are ordinary whatever the ring.
pub struct Number {
    pub value: BigRational,
    /// Whether it counts something, and so prints as it is.
    pub is_ordinary: bool,
    /// What it is in the ground ring, where that is not the image of `value`. Modulo 7, `7/7` is
    /// the exponent 1 but no residue, and `sqrt(25)` is the exponent 5 but the residue `sqrt(4)`.
    coefficient: Option<Arc<Result<Scalar>>>,
}

/// Other values share their data, but each copy of a number in a list or matrix has its own digits.
impl Clone for Number {
    fn clone(&self) -> Self {
        let bits = self.value.numer().bits() + self.value.denom().bits();
        let bytes = usize::try_from(bits / 8).unwrap_or(usize::MAX);
        checkpoint(bytes / 64, bytes);
        Self { value: self.value.clone(), coefficient: self.coefficient.clone(), ..*self }
    }
}

impl Number {
    pub fn literal(value: BigRational) -> Self {
        Self { value, is_ordinary: false, coefficient: None }
    }

    pub fn ordinary(value: BigRational) -> Self {
        Self { is_ordinary: true, ..Self::literal(value) }
    }

    /// The coefficient in `ring`, which is the ground ring or extends it.
    pub fn in_ring(&self, ring: &Dynamic) -> Result<Scalar> {
        match self.coefficient.as_deref() {
            None => ring.rational(&self.value),
            Some(Ok(c)) => ring.embed(ring.tower().last().unwrap_or(ring), c),
            Some(Err(error)) => Err(error.clone()),
        }
    }

    /// The result `value` of an operation, which `in_ground` does on coefficients.
    fn joined(
        &self,
        other: &Self,
        value: BigRational,
        ground: &Dynamic,
        in_ground: impl FnOnce(&Scalar, &Scalar) -> Result<Scalar>,
    ) -> Self {
        let is_apart = self.coefficient.is_some() || other.coefficient.is_some();
        let coefficient = || in_ground(&self.in_ring(ground)?, &other.in_ring(ground)?);
        Self {
            value,
            is_ordinary: self.is_ordinary || other.is_ordinary,
            coefficient: is_apart.then(|| Arc::new(coefficient())),
        }
    }

    pub fn plus(&self, other: &Self, ground: &Dynamic) -> Self {
        let value = Rationals.add(&self.value, &other.value);
        self.joined(other, value, ground, |a, b| Ok(ground.add(a, b)))
    }

    pub fn times(&self, other: &Self, ground: &Dynamic) -> Self {
        let value = Rationals.mul(&self.value, &other.value);
        self.joined(other, value, ground, |a, b| Ok(ground.mul(a, b)))
    }

    pub fn over(&self, other: &Self, ground: &Dynamic) -> Result<Self> {
        let value = Rationals.div(&self.value, &other.value)?;
        let quotient = self.joined(other, value, ground, |a, b| ground.div(a, b));
        let divisor = other.in_ring(ground);
        Ok(match divisor.and_then(|divisor| ground.div(&self.in_ring(ground)?, &divisor)) {
            Ok(_) => quotient,
            fault => Self { coefficient: Some(Arc::new(fault)), ..quotient },
        })
    }

    pub fn pow(&self, exponent: u64, ground: &Dynamic) -> Result<Self> {
        let value = Rationals.pow(&self.value, exponent)?;
        Ok(self.joined(self, value, ground, |a, _| ground.pow(a, exponent)))
    }

    /// The root, if it is rational. As a coefficient it is the root that `ground` chooses.
    pub fn root(&self, index: u64, ground: &Dynamic) -> Option<Self> {
        let root = Self::literal(Rationals.root(&self.value, index).ok()?);
        let radicand = self.in_ring(ground).ok()?;
        let chosen = match ground {
            Dynamic::Residues(_) | Dynamic::BigResidues(_) | Dynamic::Finite(_) => {
                ground.root(&radicand, index)
            }
            Dynamic::Codes(_) => match ground.root(&radicand, index) {
                // The ring has no rule for this index, and a code tells which rational it is.
                Err(Error::Undecided(_)) => return Some(root),
                chosen => chosen,
            },
            _ => return Some(root),
        };
        match chosen {
            Err(Error::Undefined(_)) => None,
            chosen => Some(Self { coefficient: Some(Arc::new(chosen)), ..root }),
        }
    }
}
