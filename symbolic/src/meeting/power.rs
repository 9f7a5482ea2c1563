//! Powers and elementary functions.

use std::sync::Arc;

use krull_algebra_traits::internal::power;
use krull_algebra_traits::{Error, Result, Ring};
use krull_lazy_series::Function;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::Operation;
use crate::dynamic::Dynamic;
use crate::value::{Context, Kind, Lazy, Number, Setting, Value, with_ring};

/// Modulo n, a larger power of a number is computed as a residue, not as an ordinary number.
const ORDINARY_BITS: u64 = 1 << 20;
/// In an infinite sum, an exponent with more bits puts a term beyond every degree that fits in memory.
const NEGLIGIBLE_BITS: u64 = 50;

fn too_large() -> Error {
    Error::limit(format!("an exponent passes the limit of {}", i64::MAX))
}

impl Context {
    pub fn power(&self, base: Value, exponent: &Value) -> Result<Value> {
        let is_symbolic =
            matches!(exponent.base(), Some(Dynamic::Closure(_) | Dynamic::Constants(_)));
        if exponent.kind() >= Some(Kind::Series)
            || matches!(exponent, Value::Expansion(_))
            || (is_symbolic && self.has_constants())
            || (matches!(exponent, Value::Exact(_)) && exponent.names().next().is_some())
        {
            // At a place, a base that is written with the variable is read there too.
            let base = match exponent {
                Value::Expansion(f) if base.kind().is_some() => {
                    self.expansion(&f.place, &base)?.into()
                }
                _ => base,
            };
            let logarithm = self.function(Function::Log, &base).map_err(|e| {
                e.context("an exponent that is no ordinary number needs the logarithm of the base")
            })?;
            return self.function(Function::Exp, &self.product(exponent.clone(), logarithm)?);
        }
        match exponent.rational("an exponent")? {
            q if q.is_integer() => self.whole_power(base, q.numer()),
            q => self.fractional_power(&base, q),
        }
    }

    /// An elementary function, over a larger ring if its value at the constant term needs one.
    pub fn function(&self, function: Function, argument: &Value) -> Result<Value> {
        if let Value::Matrix(_) = argument {
            return self.matrix_function(argument, &|z| z.apply(function));
        }
        self.meet(&Operation::Function(function), std::slice::from_ref(argument))
    }

    pub fn whole_power(&self, base: Value, exponent: &BigInt) -> Result<Value> {
        if let Value::Matrix(_) = base {
            self.square_matrix(&base, "a power")?;
        }
        if exponent.is_negative() {
            return self.whole_power(self.quotient(Value::integer(1), base)?, &-exponent);
        }
        if self.is_in_infinite_sum
            && exponent.bits() > NEGLIGIBLE_BITS
            && base.names().next().is_some()
            && base.kind() <= Some(Kind::Series)
        {
            let setting = self.setting([&base], &[])?;
            if let Some(beyond) = with_ring!(setting, |ring| setting
                .series(ring, &base)?
                .is_zero_up_to(0)?
                .then(|| setting.series_ring(ring).negligible().into()))
            {
                return Ok(beyond);
            }
        }
        let small = || exponent.to_i64().map(i64::unsigned_abs).ok_or_else(too_large);
        match &base {
            Value::Number(n) => self.power_of_number(n, exponent),
            Value::Exact(f) => Value::exact(f.pow(small()? as i64)?),
            Value::Lazy(Lazy::Series(f)) => Ok(f.pow(small()?).into()),
            Value::Word(Lazy::Series(f)) => Ok(f.pow(small()?).into()),
            Value::Uniform(f) => Ok(Value::Uniform(Arc::new(f.ring().pow(f, small()?)?))),
            Value::Matrix(_) if exponent.bits() == 0 => {
                self.sum(vec![self.product(Value::integer(0), base)?, Value::integer(1)])
            }
            _ => {
                base.kind()
                    .or(matches!(base, Value::Matrix(_) | Value::Expansion(_))
                        .then_some(Kind::Exact))
                    .ok_or_else(|| base.is_not("a number, a polynomial or a series"))?;
                power(
                    &base,
                    &small()?.into(),
                    || Value::integer(1),
                    |a, b| self.product(a.clone(), b.clone()),
                )
            }
        }
    }

    fn power_of_number(&self, n: &Number, exponent: &BigInt) -> Result<Value> {
        let (bits, ring) = (n.value.numer().bits().max(n.value.denom().bits()), self.ground());
        // Powers of 0, 1 and -1 repeat.
        let small = if bits <= 1 && exponent.bits() > 1 {
            Some(2 + u64::from(exponent.bit(0)))
        } else {
            exponent.to_u64()
        };
        let is_huge = small.is_none_or(|e| {
            e.saturating_mul(bits) > ORDINARY_BITS << (4 * u32::from(self.is_in_infinite_sum))
        });
        if is_huge && ring.characteristic().is_some_and(|n| n.is_positive()) {
            return ring.constant(power(
                &n.in_ring(ring)?,
                exponent.magnitude(),
                || ring.one(),
                |a, b| Ok(ring.mul(a, b)),
            )?);
        }
        Ok(Value::Number(n.pow(small.ok_or_else(too_large)?, ring)?))
    }

    fn fractional_power(&self, base: &Value, exponent: &BigRational) -> Result<Value> {
        if let Value::Matrix(_) = base {
            return self.matrix_function(base, &|z| z.pow_rational(exponent));
        }
        if let Value::Number(n) = base
            && let Some(root) = n.root(index_of(exponent)?, self.ground())
        {
            return self.whole_power(Value::Number(root), exponent.numer());
        }
        // The inverse of a root that vanishes at the origin takes its branch from that root.
        if exponent.is_negative() && base.names().count() > 1 && self.vanishes_at_origin(base) {
            return self.quotient(Value::integer(1), self.fractional_power(base, &-exponent)?);
        }
        self.meet(&Operation::Root(exponent.clone()), std::slice::from_ref(base))
    }

    pub(super) fn root_of_constant(
        &self,
        setting: &Setting,
        constant: &Value,
        exponent: &BigRational,
    ) -> Result<Value> {
        let (base, radicand) = (setting.base(), setting.polynomial(constant)?.value_at_origin());
        self.whole_power(
            base.constant(base.root(&radicand, index_of(exponent)?)?)?,
            exponent.numer(),
        )
    }
}

fn index_of(exponent: &BigRational) -> Result<u64> {
    exponent.denom().to_u64().ok_or_else(too_large)
}
