//! Hensel codes: p-adic numbers with a fixed number of digits, and tracked precision.

mod code;
mod functions;
mod roots;

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::{
    AbelianGroup, Elementary, Error, Field, Multiplication, Result, Ring, RingKind,
};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use crate::Integers;
use crate::integers::{div_rem, division_by_zero, inverse_mod, residue, whole_power};
use crate::modular::{is_prime, not_prime};
pub use code::HenselCode;

/// The field of [`HenselCode`]s for one prime and one length.
///
/// Rational arithmetic can be done here on numbers of bounded size, and read back at the end:
///
/// ```
/// use krull::prelude::*;
///
/// let codes = HenselCodes::new(5, 4)?;
/// let two_thirds = codes.rational(&BigRational::new(2.into(), 3.into()))?;
/// assert_eq!(two_thirds.to_string(), "(4 1 3 1, 0)");
/// assert_eq!((&two_thirds + 1).to_rational()?.to_string(), "5/3");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct HenselCodes(Arc<Parameters>);

#[derive(PartialEq, Eq)]
struct Parameters {
    prime: BigInt,
    length: usize,
    modulus: BigInt,
}

impl HenselCodes {
    /// The codes with `length` digits in base `prime`. Fails if that is not prime, or `length` is 0.
    pub fn new(prime: impl Into<BigInt>, length: usize) -> Result<Self> {
        let prime = prime.into();
        if !is_prime(&prime)? {
            return Err(not_prime(prime).context("the base of a Hensel code"));
        }
        if length == 0 {
            return Err(Error::undefined("a Hensel code needs at least one digit"));
        }
        Ok(Self(Arc::new(Parameters {
            modulus: Integers.pow(&prime, length as u64)?,
            prime,
            length,
        })))
    }

    /// The base.
    pub fn prime(&self) -> &BigInt {
        &self.0.prime
    }

    /// The most digits in a mantissa.
    pub fn length(&self) -> usize {
        self.0.length
    }

    /// `prime^digits`, for no more digits than the length.
    fn modulus(&self, digits: usize) -> BigInt {
        if digits == self.length() {
            self.0.modulus.clone()
        } else {
            whole_power(self.prime(), digits)
        }
    }

    /// A non-zero integer as a power of the prime and a cofactor.
    fn split(&self, n: &BigInt) -> (usize, BigInt) {
        let (mut powers, mut rest, mut valuation) = (vec![self.prime().clone()], n.clone(), 0);
        while let Some(power) = powers.last() {
            match div_rem(&rest, power) {
                (quotient, remainder) if remainder.is_zero() => {
                    (rest, valuation) = (quotient, valuation + (1 << (powers.len() - 1)));
                    powers.push(Integers.mul(power, power));
                }
                _ => _ = powers.pop(),
            }
        }
        (valuation, rest)
    }

    /// `(n + O(p^digits)) * p^exponent`. Each leading zero costs a digit.
    fn normalize(&self, n: &BigInt, exponent: BigInt, digits: usize) -> HenselCode {
        let n = residue(n, &self.modulus(digits));
        let (zeros, mantissa) = if n.is_zero() { (digits, n) } else { self.split(&n) };
        HenselCode {
            ring: self.clone(),
            mantissa,
            exponent: Some(exponent + zeros),
            digits: digits - zeros,
        }
    }
}

/// The structure as a truncated series in the prime: `TPS[Z5,5,4]`.
impl fmt::Debug for HenselCodes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TPS[Z{0},{0},{1}]", self.prime(), self.length())
    }
}

impl AbelianGroup for HenselCodes {
    type Element = HenselCode;

    fn zero(&self) -> HenselCode {
        HenselCode { ring: self.clone(), mantissa: BigInt::ZERO, exponent: None, digits: 0 }
    }

    fn add(&self, a: &HenselCode, b: &HenselCode) -> HenselCode {
        let (low, high, start, gap) = match (&a.exponent, &b.exponent) {
            (None, _) => return b.clone(),
            (_, None) => return a.clone(),
            (Some(e), Some(f)) if e <= f => (a, b, e, f - e),
            (Some(e), Some(f)) => (b, a, f, e - f),
        };
        let Some(gap) = gap.to_usize().filter(|&gap| gap < low.digits) else { return low.clone() };
        self.normalize(
            &(&low.mantissa + Integers.mul(&high.mantissa, &self.modulus(gap))),
            start.clone(),
            low.digits.min(gap + high.digits),
        )
    }

    fn neg(&self, a: &HenselCode) -> HenselCode {
        HenselCode { mantissa: residue(&-&a.mantissa, &self.modulus(a.digits)), ..a.clone() }
    }

    fn is_zero(&self, a: &HenselCode) -> bool {
        a.exponent.is_none()
    }

    fn decide_zero(&self, a: &HenselCode) -> Result<bool> {
        match &a.exponent {
            Some(known) if a.digits == 0 => Err(Error::precision(format!(
                "every digit has cancelled: the value is 0 modulo {}^{known}, and unknown beyond",
                self.prime()
            ))),
            exponent => Ok(exponent.is_none()),
        }
    }

    fn contains(&self, a: &HenselCode) -> bool {
        *self == a.ring
    }
}

impl Ring for HenselCodes {
    fn one(&self) -> HenselCode {
        HenselCode {
            ring: self.clone(),
            mantissa: BigInt::one(),
            exponent: Some(BigInt::ZERO),
            digits: self.length(),
        }
    }

    fn mul(&self, a: &HenselCode, b: &HenselCode) -> HenselCode {
        let (Some(e), Some(f)) = (&a.exponent, &b.exponent) else { return self.zero() };
        self.normalize(&Integers.mul(&a.mantissa, &b.mantissa), e + f, a.digits.min(b.digits))
    }

    fn inverse(&self, a: &HenselCode) -> Result<HenselCode> {
        let exponent = a.order()?.ok_or_else(division_by_zero)?;
        let mantissa =
            inverse_mod(&a.mantissa, &self.modulus(a.digits)).ok_or_else(division_by_zero)?;
        Ok(HenselCode { mantissa, exponent: Some(-exponent), ..a.clone() })
    }

    fn kind(&self) -> RingKind {
        RingKind::Field
    }

    fn write(&self, a: &HenselCode, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn characteristic(&self) -> Option<BigInt> {
        Some(BigInt::ZERO)
    }

    /// With all its digits, the code of 1 changes nothing that it multiplies.
    fn is_one(&self, a: &HenselCode) -> bool {
        *a == self.one()
    }

    fn big_integer(&self, n: &BigInt) -> HenselCode {
        if n.is_zero() {
            return self.zero();
        }
        let (valuation, unit) = self.split(n);
        self.normalize(&unit, valuation.into(), self.length())
    }

    fn rational(&self, q: &BigRational) -> Result<HenselCode> {
        self.div(&self.big_integer(q.numer()), &self.big_integer(q.denom()))
    }

    fn root(&self, a: &HenselCode, n: u64) -> Result<HenselCode> {
        match n {
            0 => Err(Error::undefined("there is no root of index 0")),
            2 => a.sqrt(),
            _ if n == 1 || self.is_one(a) => Ok(a.clone()),
            _ => a.root(n),
        }
    }

    fn elementary(&self, function: Elementary, a: &HenselCode) -> Result<HenselCode> {
        self.value(function, a)
    }

    fn magnitude(&self, a: &HenselCode) -> f64 {
        a.exponent
            .as_ref()
            .filter(|_| a.digits > 0)
            .and_then(ToPrimitive::to_f64)
            .map_or(f64::NEG_INFINITY, |e| -e)
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl Field for HenselCodes {}
