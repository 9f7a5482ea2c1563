//! Roots by Hensel's lemma.

use krull_algebra_traits::internal::{Random, check_member, power};
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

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
            let horner = |(value, slope), c| (&value * &root + c, slope * &root + value);
            let (value, slope): (HenselCode, HenselCode) =
                coefficients.iter().rev().fold((self.zero(), self.zero()), horner);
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

    /// A square root of a residue modulo the odd prime, by Cipolla's algorithm.
    fn sqrt_of_residue(&self, a: &BigInt) -> Result<Option<BigInt>> {
        let (p, mut random) = (self.prime(), Random::new(0));
        let is_square = |n: &BigInt| n.modpow(&(p >> 1), p) <= BigInt::one();
        if !is_square(a) {
            return Ok(None);
        }
        let (t, d) = loop {
            let t = random.integer(p.bits() as usize + 1).mod_floor(p);
            let d = (&t * &t - a).mod_floor(p);
            if !is_square(&d) {
                break (t, d);
            }
        };
        // (t + sqrt(d))^(p + 1) is the norm of t + sqrt(d), which is a.
        let mul = |[x, y]: &[BigInt; 2], [z, w]: &[BigInt; 2]| {
            Ok([(x * z + y * w * &d) % p, (x * w + y * z) % p])
        };
        let [root, _] = power(
            &[t, BigInt::one()],
            &((p.magnitude() + 1u8) >> 1),
            || [BigInt::one(), BigInt::ZERO],
            mul,
        )?;
        Ok(Some((p - &root).min(root)))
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
        if self.digits < deciding_digits(p, n) {
            return Err(Error::precision(format!(
                "{self} has too few digits to tell whether it has a root of index {n}"
            )));
        }
        Ok(self.ring.normalize(&root, valuation / &index, self.digits - split_off(p, &index).0))
    }

    /// The square root whose first digit is the smaller. In base 2 it has one digit fewer.
    pub fn sqrt(&self) -> Result<Self> {
        let (ring, no_root) = (&self.ring, || {
            Error::undefined(format!("{self} has no square root in base {}", self.ring.prime()))
        });
        let Some(valuation) = self.order()? else { return Ok(self.clone()) };
        if valuation.is_odd() {
            return Err(no_root());
        }
        let start = if ring.prime().is_even() {
            BigInt::one()
        } else {
            ring.sqrt_of_residue(&(&self.mantissa % ring.prime()))?.ok_or_else(no_root)?
        };
        let unit = Self { exponent: Some(BigInt::ZERO), ..self.clone() };
        match ring.lift_root(&[-unit, ring.zero(), ring.one()], &ring.big_integer(&start)) {
            Ok(root) => Ok(Self { exponent: Some(valuation / 2), ..root }),
            Err(Error::Undefined(_)) => Err(no_root()),
            Err(error) => Err(error),
        }
    }
}
