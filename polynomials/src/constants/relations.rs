//! The known relations among symbolic constants, applied as each value is made.

use krull_algebra_traits::internal::{attempt, signed_power};
use krull_algebra_traits::{AbelianGroup, Elementary, Error, Extension, Result, Ring};
use krull_ground::internal::primes_below;
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{Constant, Constants};
use crate::{Factoring, Polynomial};

impl<K: Factoring> Constants<K> {
    fn polynomial(&self, like: &Constant<K>, p: Polynomial<K>) -> Constant<K> {
        Constant(like.0.ring().lift(p))
    }

    /// The call that `a` is, if it is exactly one symbol.
    fn as_call(&self, a: &Constant<K>) -> Option<(Elementary, Constant<K>)> {
        let position = *a.0.numerator().raw().occurring().first()?;
        let variable = self.polynomial(a, a.0.ring().base().variable(position).ok()?);
        self.is_zero(&self.sub(a, &variable)).then(|| self.call(position))?
    }

    pub(super) fn value(&self, function: Elementary, a: &Constant<K>) -> Result<Constant<K>> {
        if matches!(function, Elementary::Sin | Elementary::Cos)
            && let Some(value) = self.special_value(function, a)?
        {
            return Ok(value);
        }
        if let Some(value) = self.of_special_function(function, a)? {
            return Ok(value);
        }
        if let Some(value) = self.by_turns(function, a)? {
            return Ok(value);
        }
        match (function, self.as_rational(a), self.as_call(a)) {
            (Elementary::Exp, ..) => self.exp(a),
            (Elementary::Log, Some(q), _) if q.is_positive() => {
                Ok(self.sub(&self.log_of_integer(q.numer())?, &self.log_of_integer(q.denom())?))
            }
            (Elementary::Log, _, Some((Elementary::Exp, inner)))
                if self.as_rational(&inner).is_some() =>
            {
                Ok(inner)
            }
            (Elementary::Log, ..) if self.decide_zero(a)? => {
                Err(Error::undefined("log(0) has no value"))
            }
            (Elementary::Atan, Some(q), _) if q.abs().is_one() => Ok(self
                .mul(&self.rational(&(q / BigInt::from(4)))?, &self.pow(&self.symbol(None)?, 2)?)),
            (Elementary::Atan, ..)
                if self.decide_zero(&self.add(&self.one(), &self.mul(a, a)))? =>
            {
                Err(Error::undefined("atan has a singularity there"))
            }
            (Elementary::Cos, ..) if self.is_zero(a) => Ok(self.one()),
            _ if self.is_zero(a) => Ok(self.zero()),
            _ => self.symbol(Some((function, a.clone()))),
        }
    }

    /// Each term `(n/d)*m` of a polynomial argument contributes `exp(m/d)^n`.
    fn exp(&self, a: &Constant<K>) -> Result<Constant<K>> {
        if a.0.denominator().degree() != Some(0) {
            return self.symbol(Some((Elementary::Exp, a.clone())));
        }
        let (mut product, mut radicand, mut halves) = (self.one(), self.one(), Vec::new());
        for (exponents, c) in a.0.numerator().terms() {
            let term = self.polynomial(a, a.0.ring().base().from_terms([(exponents, c.clone())])?);
            if let Some(root) = self.root_of_unity(&term, c)? {
                product = self.mul(&product, &root);
                continue;
            }
            let multiple =
                self.base().as_rational(c).map_or_else(BigInt::one, |q| q.numer().clone());
            let unit = self.div_integer(&term, &multiple)?;
            if let Some((Elementary::Log, inner)) = self.as_call(&self.add(&unit, &unit))
                && self.is_plainly_positive(&inner)?
            {
                radicand = self.mul(&radicand, &signed_power(self, &inner, &multiple)?);
                halves.push((unit, multiple));
                continue;
            }
            let factor = match self.as_call(&unit) {
                Some((Elementary::Log, inner)) => inner,
                Some((Elementary::LambertW, inner)) if self.is_proved_non_zero(&unit)? => {
                    self.div(&inner, &unit)?
                }
                _ => self.symbol(Some((Elementary::Exp, unit)))?,
            };
            product = self.mul(&product, &signed_power(self, &factor, &multiple)?);
        }

        // Halves of logarithms give one square root, if `K` has it.
        if halves.is_empty() {
            return Ok(product);
        }
        if let Some(root) = attempt(self.root(&radicand, 2))? {
            return Ok(self.mul(&product, &root));
        }
        for (unit, multiple) in halves {
            let factor = self.symbol(Some((Elementary::Exp, unit)))?;
            product = self.mul(&product, &signed_power(self, &factor, &multiple)?);
        }
        Ok(product)
    }

    fn log_of_integer(&self, n: &BigInt) -> Result<Constant<K>> {
        let (mut rest, mut sum) = (n.clone(), self.zero());
        let log = |n: &BigInt| self.symbol(Some((Elementary::Log, self.big_integer(n))));
        for p in primes_below(1000).collect::<Vec<_>>().into_iter().rev().map(BigInt::from) {
            while let (quotient, remainder) = rest.div_rem(&p)
                && remainder.is_zero()
            {
                poll(quotient.iter_u64_digits().len())?;
                (rest, sum) = (quotient, self.add(&sum, &log(&p)?));
            }
        }
        if rest.is_one() { Ok(sum) } else { Ok(self.add(&sum, &log(&rest)?)) }
    }
}
