//! Finite fields: the towers of one level over Z/p.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use krull_algebra_traits::{Error, Extension, Result};
use krull_ground::internal::as_prime_power;
use krull_ground::{PrimeField, Residues};
use num_bigint::BigInt;

use super::{Algebraic, AlgebraicField, Level};
use crate::Polynomial;

/// GF(q), for a power `q` of a prime below 2^64. Elements print as reduced polynomials in the
/// generator, and [`AlgebraicField::finite`] takes larger primes.
///
/// Fields from [`of_order`](Self::of_order) and [`with_modulus`](Self::with_modulus) are equal when
/// their primes, moduli and generators' names are.
///
/// ```
/// use krull::FiniteField;
/// use krull::prelude::*;
///
/// let (field, _) = FiniteField::of_order(9)?;
/// let f = PolynomialRing::new(field, ["x"]).parse("x^8 - 1")?;
/// assert_eq!(f.factor()?.factors().len(), 8);
/// # Ok::<(), krull::Error>(())
/// ```
pub type FiniteField = AlgebraicField<PrimeField>;

/// A field that has been made, for as long as it or an element of it lives.
struct Known {
    prime: u64,
    level: Weak<Level<u64>>,
}

/// Towers are equal when they share their levels, so a field that is made again gets its old one.
static KNOWN: Mutex<Vec<Known>> = Mutex::new(Vec::new());

impl<const PRIME: bool> AlgebraicField<Residues<PRIME>> {
    /// The field with `order` elements, and its generator `a`, which need not generate the units.
    /// The modulus depends on `order` alone, and [`generators`](Self::generators) tells it. Fails
    /// unless `order` is a power of a prime.
    ///
    /// ```
    /// use krull::FiniteField;
    /// use krull::prelude::*;
    ///
    /// let (field, a) = FiniteField::of_order(125)?;
    /// assert_eq!(field.pow(&a, 125)?, field.parse("a")?);
    /// assert!(FiniteField::of_order(12).is_err());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn of_order(order: impl Into<BigInt>) -> Result<(Self, Algebraic<u64>)> {
        let order = order.into();
        let power = as_prime_power(&order)?.ok_or_else(|| {
            Error::undefined(format!("no field has {order} elements: that is no power of a prime"))
        })?;
        let prime = u64::try_from(&power.prime).map_err(|_| {
            Error::limit(format!(
                "the prime {} is past 2^64, and needs AlgebraicField::finite over a BigPrimeField",
                power.prime
            ))
        })?;
        let (field, generator) = Self::finite(Residues::new(prime)?, power.exponent)?;
        Ok(field.shared().unwrap_or((field, generator)))
    }

    /// Z/p with a root of `modulus`, and that root, which has the name of the polynomial's variable.
    /// Fails unless `p` is prime and the polynomial is irreducible in one variable.
    ///
    /// ```
    /// use krull::FiniteField;
    /// use krull::prelude::*;
    ///
    /// let ring = PolynomialRing::new(PrimeField::new(3)?, ["i"]);
    /// let (field, _) = FiniteField::with_modulus(&ring.parse("i^2 + 1")?)?;
    /// assert_eq!(field.parse("1/(1 + i)")?, field.parse("2 + i")?);
    /// assert!(FiniteField::with_modulus(&ring.parse("i^2 + 2")?).is_err());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn with_modulus(modulus: &Polynomial<Residues<PRIME>>) -> Result<(Self, Algebraic<u64>)> {
        let ground = Self::new(modulus.base().clone());
        ground.check_base()?;
        let (field, root) =
            ground.adjoin(&modulus.map_coefficients(&ground, |c| Ok(ground.lift(*c)))?)?;
        Ok(field.shared().unwrap_or((field, root)))
    }

    /// The same field as it was made before, and its generator. If there is none, this one is noted.
    fn shared(&self) -> Option<(Self, Algebraic<u64>)> {
        let (own, prime) = (self.top()?, self.base.modulus());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.retain(|field| field.level.strong_count() > 0);

        let alike = known.iter().filter(|field| field.prime == prime);
        let mut levels = alike.filter_map(|field| field.level.upgrade());
        let Some(level) = levels.find(|l| l.name == own.name && l.modulus == own.modulus) else {
            known.push(Known { prime, level: Arc::downgrade(&own) });
            return None;
        };
        Some((self.up_to(Some(level.clone())), self.generator(&level)))
    }
}
