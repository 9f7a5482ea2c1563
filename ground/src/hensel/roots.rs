//! Roots by Hensel's lemma: Newton's iteration on Hensel codes, whose arithmetic tracks how many
//! digits of the root are known. Radicals start from [`root_of_unit`], which works on residues.

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;

use super::{HenselCode, HenselCodes};
use crate::modular::prime_powers::{deciding_digits, root_of_unit, split_off};

impl HenselCodes {
    /// The root of a polynomial, given from its constant term up, that `start` approximates.
    ///
    /// Hensel's lemma must apply: the coefficients and `start` are p-adic integers, and
    /// `|f(start)| < |f'(start)|^2`. The root has only the digits that the coefficients determine.
    pub fn lift_root(&self, coefficients: &[HenselCode], start: &HenselCode) -> Result<HenselCode> {
        coefficients.iter().chain([start]).try_for_each(|c| check_member(self, c))?;
        if coefficients.iter().chain([start]).any(|c| c.exponent() < BigInt::ZERO) {
            return Err(Error::undefined("Hensel's lemma needs p-adic integers"));
        }
        let mut root = start.clone();
        loop {
            poll(coefficients.len() * self.length())?;
            // An iterate is a choice, not a measurement, so all of its digits count as known.
            root = if root.digits == 0 {
                self.zero()
            } else {
                HenselCode { digits: self.length(), ..root }
            };
            let (mut value, mut slope) = (self.zero(), self.zero());
            for c in coefficients.iter().rev() {
                slope = slope * &root + &value;
                value = &value * &root + c;
            }

            let Some(size) = &value.exponent else { return Ok(root) };
            if slope.order()?.is_none_or(|slope| *size <= 2 * slope) {
                self.decide_zero(&value)?;
                return Err(Error::undefined(format!(
                    "{start} is not close enough to a simple root for Hensel's lemma"
                )));
            }
            let next = &root - value.checked_div(&slope)?;
            if value.digits == 0 || next == root {
                return Ok(next);
            }
            root = next;
        }
    }
}

impl HenselCode {
    /// The lift of the first digit's root. Each factor of the prime in `n` costs a digit.
    pub(super) fn root(&self, n: u64) -> Result<Self> {
        let (p, index) = (self.ring.prime(), BigInt::from(n));
        let no_root = || Error::undefined(format!("{self} has no root of index {n} in base {p}"));
        let Some(valuation) = self.order()? else { return Ok(self.clone()) };
        if !valuation.is_multiple_of(&index) {
            return Err(no_root());
        }
        let root = root_of_unit(&self.mantissa, n, p, self.digits)?.ok_or_else(no_root)?;
        if self.digits < deciding_digits(p, n)? {
            return Err(Error::precision(format!(
                "{self} has too few digits to tell whether it has a root of index {n}"
            )));
        }
        let digits = self.digits - split_off(p, &index)?.exponent;
        Ok(self.ring.normalize(&root, valuation / &index, digits))
    }

    /// The square root whose first digit is the smaller. In base 2 it has one digit fewer.
    pub fn sqrt(&self) -> Result<Self> {
        let (ring, p) = (&self.ring, self.ring.prime());
        let no_root = || Error::undefined(format!("{self} has no square root in base {p}"));
        let Some(valuation) = self.order()? else { return Ok(self.clone()) };
        if valuation.is_odd() {
            return Err(no_root());
        }
        let start = root_of_unit(&self.mantissa, 2, p, 1)?.ok_or_else(no_root)?;
        let unit = Self { exponent: Some(BigInt::ZERO), ..self.clone() };
        match ring.lift_root(&[-unit, ring.zero(), ring.one()], &ring.big_integer(&start)) {
            Ok(root) => Ok(Self { exponent: Some(valuation / 2), ..root }),
            Err(Error::Undefined(_)) => Err(no_root()),
            Err(error) => Err(error),
        }
    }
}
