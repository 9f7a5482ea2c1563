//! One Hensel code: reading it, and its operators.

use std::fmt;

use krull_algebra_traits::internal::{Operand, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring, ring_operators};
use krull_runtime::checkpoint;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::HenselCodes;
use crate::Rationals;
use crate::integers::div_rem;
use crate::rationals::farey_fraction;

/// So many digits are taken off one at a time.
const FEW_DIGITS: usize = 64;

/// A p-adic number as a mantissa, known to some digits, times a power of the prime.
///
/// Cancellation loses digits and never invents them. It prints as its digits from the lowest up
/// and its exponent, `(4 1 3 1, 0)`, with `?` for a lost digit; `{:#}` prints
/// `4*5^0 + 1*5^1 + 3*5^2 + 1*5^3`. Two codes are `==` when they have the same known digits. The
/// operators panic on differing bases and on division by zero; their `checked_` twins do not.
///
/// ```
/// use krull::prelude::*;
///
/// let codes = HenselCodes::new(5, 4)?;
/// assert_eq!((codes.integer(27) - 2).to_string(), "(1 0 ? ?, 2)");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct HenselCode {
    pub(super) ring: HenselCodes,
    /// A unit below `prime^digits`, or 0 if there are no digits.
    pub(super) mantissa: BigInt,
    /// `None` for an exact zero. With no digits, the value is zero modulo this power.
    pub(super) exponent: Option<BigInt>,
    pub(super) digits: usize,
}

impl HenselCode {
    /// The ring.
    pub fn ring(&self) -> &HenselCodes {
        &self.ring
    }

    /// The known digits as one integer.
    pub fn mantissa(&self) -> &BigInt {
        &self.mantissa
    }

    /// The power of the prime that multiplies the mantissa.
    pub fn exponent(&self) -> BigInt {
        self.exponent.clone().unwrap_or_default()
    }

    /// The known digits of the mantissa, from the lowest up.
    pub fn digits(&self) -> Vec<BigInt> {
        let count = if self.exponent.is_some() { self.digits } else { self.ring.length() };
        checkpoint(count, count.saturating_mul(size_of::<BigInt>()));
        let mut digits = Vec::with_capacity(count);
        self.ring.push_digits(self.mantissa.clone(), count, &mut digits);
        digits
    }

    /// The p-adic valuation, or `None` for an exact zero. Fails with [`Error::Precision`] if every
    /// digit has cancelled.
    #[doc(alias = "valuation")]
    pub fn order(&self) -> Result<Option<BigInt>> {
        self.ring.decide_zero(self).map(|_| self.exponent.clone())
    }

    /// Farey reconstruction: the power of the prime times the one fraction that has the known
    /// digits, and whose numerator and denominator are at most `sqrt((p^digits - 1)/2)`.
    ///
    /// Fails with [`Error::Precision`] if there is none. **A fraction that is found is the true
    /// value only if the true value lies in that range**; a larger one can have the same digits.
    /// Likewise, a code whose digits have all cancelled gives 0.
    pub fn to_rational(&self) -> Result<BigRational> {
        let Some(exponent) = self.exponent.as_ref().filter(|e| self.digits > 0 || !e.is_positive())
        else {
            return Ok(Rationals.zero());
        };
        let unit = match self.digits {
            0 => None,
            digits => farey_fraction(&self.mantissa, &self.ring.modulus(digits))?,
        };
        let unit = unit.ok_or_else(|| {
            Error::precision(format!("no fraction in the Farey range has the digits {self}"))
        })?;
        let power = Rationals.pow(
            &self.ring.prime().clone().into(),
            exponent.magnitude().to_u64().unwrap_or(u64::MAX),
        )?;
        if exponent.is_negative() {
            Rationals.div(&unit, &power)
        } else {
            Ok(Rationals.mul(&unit, &power))
        }
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring).map(|()| self.ring.add(self, other))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring).map(|()| self.ring.sub(self, other))
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring).map(|()| self.ring.mul(self, other))
    }

    /// `1 / self`.
    pub fn inverse(&self) -> Result<Self> {
        self.ring.inverse(self)
    }

    krull_algebra_traits::pow_method!(eager);

    /// `self / other`.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring).and_then(|()| self.ring.div(self, other))
    }
}

impl HenselCodes {
    /// Appends the `count` digits of `n` from the lowest up. Many are found by halves.
    fn push_digits(&self, mut n: BigInt, count: usize, digits: &mut Vec<BigInt>) {
        if count > FEW_DIGITS {
            let (high, low) = div_rem(&n, &self.modulus(count / 2));
            self.push_digits(low, count / 2, digits);
            return self.push_digits(high, count - count / 2, digits);
        }
        for _ in 0..count {
            let digit;
            (n, digit) = div_rem(&n, self.prime());
            digits.push(digit);
        }
    }
}

impl Operand for HenselCode {
    type Ring = HenselCodes;

    fn parent(&self) -> &HenselCodes {
        &self.ring
    }
}

ring_operators!([] HenselCode);

impl fmt::Display for HenselCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, exponent, p) = (self.digits(), self.exponent(), self.ring.prime());
        let lost = self.ring.length() - digits.len();
        checkpoint(self.ring.length(), self.ring.length().saturating_mul(3 * size_of::<String>()));
        if !f.alternate() {
            let digits: Vec<_> = digits
                .iter()
                .inspect(|_| checkpoint(1, 0))
                .map(BigInt::to_string)
                .chain(vec!["?".into(); lost])
                .collect();
            return write!(f, "({}, {exponent})", digits.join(" "));
        }
        let power = |i: usize| match &exponent + i {
            e if e.is_negative() => format!("{p}^({e})"),
            e => format!("{p}^{e}"),
        };
        let terms = digits
            .iter()
            .inspect(|_| checkpoint(4, 0))
            .enumerate()
            .map(|(i, digit)| format!("{digit}*{}", power(i)));
        let order = (lost > 0).then(|| format!("O({})", power(digits.len())));
        f.write_str(&terms.chain(order).collect::<Vec<_>>().join(" + "))
    }
}

impl fmt::Debug for HenselCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in base {}", self.ring.prime())
    }
}
