//! The known relations among symbolic constants, applied as each value is made.

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{AbelianGroup, Elementary, Error, Extension, Result, Ring};
use krull_ground::internal::primes_below;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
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
        self.is_zero(&self.sub(a, &variable)).then(|| self.symbols()[position].call.clone())?
    }

    pub(super) fn value(&self, function: Elementary, a: &Constant<K>) -> Result<Constant<K>> {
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
        let mut product = self.one();
        for (exponents, c) in a.0.numerator().terms() {
            let term = self.polynomial(a, a.0.ring().base().from_terms([(exponents, c.clone())])?);
            let multiple =
                self.base().as_rational(c).map_or_else(BigInt::one, |q| q.numer().clone());
            let unit = self.div_integer(&term, &multiple)?;
            let factor = match self.as_call(&unit) {
                Some((Elementary::Log, inner)) => inner,
                _ => self.symbol(Some((Elementary::Exp, unit)))?,
            };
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
                (rest, sum) = (quotient, self.add(&sum, &log(&p)?));
            }
        }
        if rest.is_one() { Ok(sum) } else { Ok(self.add(&sum, &log(&rest)?)) }
    }

    /// A root of an element of `K` times powers of constants that are positive reals.
    pub(super) fn radical(&self, a: &Constant<K>, n: u64) -> Result<Constant<K>> {
        if let Some(a) = a.as_base() {
            return Ok(self.lift(self.base().root(&a, n)?));
        }
        let unknown =
            || Error::undecided(format!("no root of index {n} of the constant {a} is known"));
        let root = |p: &Polynomial<K>| {
            let (exponents, c) =
                p.terms().next().filter(|_| p.terms().len() == 1 && n > 0).ok_or_else(unknown)?;
            let mut root = self.lift(self.base().root(c, n)?);
            for (position, e) in exponents.into_iter().enumerate().filter(|&(_, e)| e > 0) {
                let call = self.symbols()[position].call.clone();
                let factor = match call {
                    None if (e as u64).is_multiple_of(n) => {
                        self.pow(&self.symbol(None)?, e as u64 / n)?
                    }
                    Some((Elementary::Exp, inner)) if self.as_rational(&inner).is_some() => self
                        .exp(
                            &self.mul(
                                &inner,
                                &self.rational(&BigRational::new(e.into(), n.into()))?,
                            ),
                        )?,
                    _ => return Err(unknown()),
                };
                root = self.mul(&root, &factor);
            }
            Ok(root)
        };
        self.div(&root(a.0.numerator())?, &root(a.0.denominator())?)
    }
}
