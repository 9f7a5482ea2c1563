//! Residues modulo a number that fits in a word.

use std::fmt;
use std::sync::{Arc, OnceLock};

use krull_algebra_traits::internal::no_value;
use krull_algebra_traits::{
    AbelianGroup, Convolution, Elementary, Field, Multiplication, Result, Ring, RingKind,
};
use num_bigint::{BigInt, Sign};

use super::primality::is_word_prime;
use super::{WordModulus, modulus_too_small, not_a_unit, not_prime, word_product};
use crate::integers::charged;
use crate::ntt::NttPrime;

/// Z/n for `2 ≤ n < 2^64`. Use it as [`IntegersMod`] or [`PrimeField`].
///
/// An element is a `u64` in `0..n`. Long products take quasi-linear time for every `n`, and are
/// two to three times faster when `n` is a prime below 2^50 such as 998244353, with a large power
/// of 2 in `n - 1`.
#[derive(Clone)]
pub struct Residues<const PRIME: bool> {
    modulus: WordModulus,
    is_prime: bool,
    transform: Arc<OnceLock<Option<NttPrime>>>,
}

/// Z/n for any word-sized `n`. Its [`kind`](Ring::kind) tells whether `n` happens to be prime.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = IntegersMod::new(12)?;
/// assert_eq!(ring.mul(&3, &4), 0);
/// assert!(ring.inverse(&3).is_err());
/// # Ok::<(), krull::Error>(())
/// ```
pub type IntegersMod = Residues<false>;

/// Z/p for a word-sized prime `p`, as a [`Field`].
///
/// ```
/// use krull::prelude::*;
///
/// assert_eq!(PrimeField::new(7)?.inverse(&3)?, 5);
/// assert!(PrimeField::new(8).is_err());
/// # Ok::<(), krull::Error>(())
/// ```
pub type PrimeField = Residues<true>;

impl<const PRIME: bool> Residues<PRIME> {
    /// The residues modulo `n`. Fails if `n < 2`, or if a field is asked for and `n` is not prime.
    pub fn new(n: u64) -> Result<Self> {
        let is_prime = is_word_prime(n);
        if n < 2 {
            Err(modulus_too_small(n))
        } else if PRIME && !is_prime {
            Err(not_prime(n))
        } else {
            Ok(Self { modulus: WordModulus::new(n), is_prime, transform: Arc::default() })
        }
    }

    /// The field modulo `p`, which the caller knows to be prime.
    #[doc(hidden)]
    pub fn known_prime(p: u64) -> Self {
        Self { modulus: WordModulus::new(p), is_prime: true, transform: Arc::default() }
    }

    /// The same ring, without the promise of being a field.
    pub fn as_ring(&self) -> IntegersMod {
        IntegersMod {
            modulus: self.modulus,
            is_prime: self.is_prime,
            transform: self.transform.clone(),
        }
    }

    /// The modulus.
    pub fn modulus(&self) -> u64 {
        self.modulus.get()
    }
}

impl<const PRIME: bool> PartialEq for Residues<PRIME> {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus
    }
}

impl<const PRIME: bool> Eq for Residues<PRIME> {}

impl<const PRIME: bool> fmt::Debug for Residues<PRIME> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.modulus())
    }
}

impl<const PRIME: bool> AbelianGroup for Residues<PRIME> {
    type Element = u64;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.add(*a, *b)
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.modulus.sub(0, *a)
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn contains(&self, a: &u64) -> bool {
        *a < self.modulus()
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.sub(*a, *b)
    }
}

impl<const PRIME: bool> Ring for Residues<PRIME> {
    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.mul(*a, *b)
    }

    fn inverse(&self, a: &u64) -> Result<u64> {
        self.modulus.inverse(*a).ok_or_else(|| not_a_unit(a, self.modulus()))
    }

    fn elementary(&self, function: Elementary, a: &u64) -> Result<u64> {
        Err(no_value(self, function, a))
    }

    fn kind(&self) -> RingKind {
        if self.is_prime { RingKind::Field } else { RingKind::Commutative }
    }

    fn characteristic(&self) -> Option<BigInt> {
        Some(self.modulus().into())
    }

    #[inline]
    fn is_one(&self, a: &u64) -> bool {
        *a == 1
    }

    #[inline]
    fn integer(&self, n: i64) -> u64 {
        let size = n.unsigned_abs();
        let residue = if size < self.modulus() { size } else { self.modulus.reduce(size.into()) };
        if n < 0 { self.neg(&residue) } else { residue }
    }

    fn preimage(&self, a: &u64) -> Option<BigInt> {
        Some((*a).into())
    }

    fn big_integer(&self, n: &BigInt) -> u64 {
        let append =
            |high: u64, digit: u64| self.modulus.reduce(u128::from(high) << 64 | u128::from(digit));
        let residue = charged(n).iter_u64_digits().rev().fold(0, append);
        if n.sign() == Sign::Minus { self.neg(&residue) } else { residue }
    }

    fn pow(&self, a: &u64, exponent: u64) -> Result<u64> {
        Ok(self.modulus.pow(*a, exponent))
    }

    fn root(&self, a: &u64, n: u64) -> Result<u64> {
        super::roots::root(self, &(*a).into(), n)
    }

    #[inline]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        if self.modulus() <= 1 << 32 {
            return self.modulus.reduce_wide(0, pairs.map(|(a, b)| u128::from(a * b)).sum());
        }
        let (high, low) = pairs.fold((0, 0u128), |(high, low), (&a, &b)| {
            let (low, carry) = low.overflowing_add(u128::from(a) * u128::from(b));
            (high + u64::from(carry), low)
        });
        self.modulus.reduce_wide(high, low)
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Transform
    }

    fn convolve(&self, job: &Convolution<'_, u64>) -> Result<Vec<Vec<u64>>> {
        word_product::convolve(&self.as_ring(), job)
    }
}

impl Field for PrimeField {}

impl IntegersMod {
    pub(super) fn arithmetic(&self) -> WordModulus {
        self.modulus
    }

    /// The modulus as an FFT prime, if it is one.
    pub(super) fn transform(&self) -> Option<&NttPrime> {
        self.transform
            .get_or_init(|| self.is_prime.then(|| NttPrime::new(self.modulus()))?)
            .as_ref()
    }
}
