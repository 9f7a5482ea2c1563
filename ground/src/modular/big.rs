//! Residues modulo a number of any size.

use std::fmt;
use std::sync::{Arc, OnceLock};

use krull_algebra_traits::internal::no_value;
use krull_algebra_traits::{
    AbelianGroup, Convolution, Elementary, Field, Multiplication, Result, Ring, RingKind,
};
use krull_runtime::finish_or_stop;
use krull_runtime::parallel::map;
use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::primality::has_small_factor;
use super::{is_prime, modulus_too_small, not_a_unit, not_prime};
use crate::Integers;
use crate::integers::{Brief, charged, inverse_mod, residue, write_decimal};

/// Testing a longer modulus takes seconds, so it is done only when a field is asked for.
const BITS_TESTED_UNASKED: u64 = 4096;

/// Z/n for any `n ≥ 2`. Use it as [`BigIntegersMod`] or [`BigPrimeField`].
///
/// An element is a [`BigInt`] in `0..n`. Above 2^64, primality is established by 40 rounds of the
/// Miller-Rabin test.
#[derive(Clone)]
pub struct BigResidues<const PRIME: bool> {
    modulus: Arc<BigInt>,
    is_prime: Arc<OnceLock<bool>>,
}

/// Z/n for an `n` of any size. Up to 4096 bits, its [`kind`](Ring::kind) tells whether `n` is prime.
///
/// ```
/// use krull::prelude::*;
/// use krull::BigIntegersMod;
///
/// let ring = BigIntegersMod::new(BigInt::from(10).pow(30))?;
/// assert!(ring.is_zero(&ring.pow(&10.into(), 30)?));
/// # Ok::<(), krull::Error>(())
/// ```
pub type BigIntegersMod = BigResidues<false>;

/// Z/p for a prime of any size, as a [`Field`].
///
/// ```
/// use krull::prelude::*;
/// use krull::BigPrimeField;
///
/// let field = BigPrimeField::new(BigInt::from(2).pow(127) - 1)?;
/// assert_eq!(field.inverse(&2.into())?, BigInt::from(2).pow(126));
/// # Ok::<(), krull::Error>(())
/// ```
pub type BigPrimeField = BigResidues<true>;

impl<const PRIME: bool> BigResidues<PRIME> {
    /// The residues modulo `n`. Fails if `n < 2`, or if a field is asked for and `n` is not prime.
    pub fn new(n: impl Into<BigInt>) -> Result<Self> {
        let n = n.into();
        if n <= BigInt::one() {
            return Err(modulus_too_small(n));
        }
        if PRIME && !is_prime(&n)? {
            return Err(not_prime(Brief(&n)));
        }
        Ok(Self {
            modulus: Arc::new(n),
            is_prime: Arc::new(if PRIME { true.into() } else { OnceLock::new() }),
        })
    }

    /// The same ring, without the promise of being a field.
    pub fn as_ring(&self) -> BigIntegersMod {
        BigIntegersMod { modulus: self.modulus.clone(), is_prime: self.is_prime.clone() }
    }

    /// Whether the modulus is known neither to be prime nor to be composite.
    #[doc(hidden)]
    pub fn is_untested(&self) -> bool {
        self.modulus.bits() > BITS_TESTED_UNASKED
            && self.kind() < RingKind::Field
            && !has_small_factor(&self.modulus)
    }

    /// The modulus.
    pub fn modulus(&self) -> &BigInt {
        &self.modulus
    }
}

impl<const PRIME: bool> PartialEq for BigResidues<PRIME> {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus
    }
}

impl<const PRIME: bool> Eq for BigResidues<PRIME> {}

impl<const PRIME: bool> fmt::Debug for BigResidues<PRIME> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.modulus)
    }
}

impl<const PRIME: bool> AbelianGroup for BigResidues<PRIME> {
    type Element = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        let sum = charged(a) + b;
        if sum < *self.modulus { sum } else { sum - self.modulus() }
    }

    fn neg(&self, a: &BigInt) -> BigInt {
        if a.is_zero() { BigInt::ZERO } else { self.modulus() - a }
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn contains(&self, a: &BigInt) -> bool {
        (&BigInt::ZERO..self.modulus()).contains(&a)
    }
}

impl<const PRIME: bool> Ring for BigResidues<PRIME> {
    fn one(&self) -> BigInt {
        BigInt::one()
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        residue(&Integers.mul(a, b), &self.modulus)
    }

    fn inverse(&self, a: &BigInt) -> Result<BigInt> {
        inverse_mod(a, &self.modulus).ok_or_else(|| not_a_unit(Brief(a), Brief(&self.modulus)))
    }

    fn elementary(&self, function: Elementary, a: &BigInt) -> Result<BigInt> {
        Err(no_value(self, function, a))
    }

    fn kind(&self) -> RingKind {
        let test = || {
            self.modulus.bits() <= BITS_TESTED_UNASKED
                && finish_or_stop(|| is_prime(&self.modulus)) == Ok(true)
        };
        if *self.is_prime.get_or_init(test) { RingKind::Field } else { RingKind::Commutative }
    }

    fn write(&self, a: &BigInt, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(a, f)
    }

    fn characteristic(&self) -> Option<BigInt> {
        Some(self.modulus().clone())
    }

    fn is_one(&self, a: &BigInt) -> bool {
        a.is_one()
    }

    fn preimage(&self, a: &BigInt) -> Option<BigInt> {
        Some(a.clone())
    }

    fn big_integer(&self, n: &BigInt) -> BigInt {
        residue(n, &self.modulus)
    }

    fn root(&self, a: &BigInt, n: u64) -> Result<BigInt> {
        super::roots::root(self, a, n)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a BigInt, &'a BigInt)>) -> BigInt {
        residue(&Integers.dot(pairs), &self.modulus)
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Transform
    }

    fn convolve(&self, job: &Convolution<'_, BigInt>) -> Result<Vec<Vec<BigInt>>> {
        let reduce = |sum: Vec<BigInt>| {
            map(sum.len() >= 1024, sum.len(), |k| residue(&sum[k], &self.modulus))
        };
        Ok(Integers.convolve(job)?.into_iter().map(reduce).collect())
    }
}

impl Field for BigPrimeField {}
