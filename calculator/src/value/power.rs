//! Powers.

use std::sync::Arc;

use krull::{BigInt, BigRational, Error, Function, Rationals, Result, Ring};
use krull_algebra_traits::internal::power;
use num_traits::{Signed, ToPrimitive};

use super::{Coefficients, Context, Kind, Lazy, Number, Value, or_else, with_ring};

/// In several variables, a quotient or root of a non-unit counts as a power series if it is one up
/// to this degree. A later term that says otherwise is an error.
pub const PROBED_DEGREE: usize = 8;
/// Modulo n, a larger power of a number is computed as a residue, not as an ordinary number.
const ORDINARY_BITS: u64 = 1 << 20;
/// In an infinite sum, an exponent with more bits puts a term beyond every degree that fits in memory.
const NEGLIGIBLE_BITS: u64 = 50;

fn too_large() -> Error {
    Error::limit(format!("an exponent passes the limit of {}", i64::MAX))
}

impl Context {
    pub fn power(&self, base: Value, exponent: &Value) -> Result<Value> {
        if matches!(exponent.kind(), Some(Kind::Series | Kind::Puiseux))
            || (matches!(exponent, Value::Exact(_)) && exponent.names().next().is_some())
        {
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
        self.growing(&self.setting([argument], &[])?, &mut |setting| {
            let bounded = || Value::puiseux(setting.puiseux(argument)?.apply(function)?);
            with_ring!(setting, |base| match setting
                .series(base, argument)
                .ok()
                .filter(|_| argument.kind() != Some(Kind::Puiseux))
            {
                Some(f) if setting.names().is_empty() =>
                    base.constant_value(f.apply(function)?.value_at_origin()?),
                Some(f) => f.apply(function).map(Value::from),
                None => bounded(),
            })
        })
    }

    fn whole_power(&self, base: Value, exponent: &BigInt) -> Result<Value> {
        if exponent.is_negative() {
            return self.whole_power(self.quotient(Value::integer(1), base)?, &-exponent);
        }
        if self.is_in_infinite_sum
            && exponent.bits() > NEGLIGIBLE_BITS
            && base.names().next().is_some()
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
                    .or(matches!(base, Value::Matrix(_)).then_some(Kind::Exact))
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
        Ok(Value::Number(n.clone().pow(small.ok_or_else(too_large)?)?))
    }

    fn fractional_power(&self, base: &Value, exponent: &BigRational) -> Result<Value> {
        let index = exponent.denom().to_u64().ok_or_else(too_large)?;
        if let Value::Number(n) = base
            && let Ok(root) = Rationals.root(&n.value, index)
            && n.in_ring(self.ground()).is_ok()
        {
            return self.whole_power(Value::Number(Number::literal(root)), exponent.numer());
        }
        self.growing(&self.setting([base], &[])?, &mut |setting| {
            if setting.names().is_empty() && base.kind() == Some(Kind::Exact) {
                let root =
                    setting.base().root(&setting.polynomial(base)?.value_at_origin(), index)?;
                return self.whole_power(setting.base().constant(root)?, exponent.numer());
            }
            let ramified = || Value::puiseux(setting.puiseux(base)?.pow_rational(exponent)?);
            if base.kind() == Some(Kind::Puiseux) || base.monomial().is_ok() {
                return ramified();
            }
            let series = with_ring!(setting, |ring| setting.series(ring, base).and_then(|f| {
                let power = f.pow_rational(exponent)?;
                if !f.is_open() && setting.names().len() > 1 && !f.is_unit()? {
                    power.copy()?.update(PROBED_DEGREE + power.order()?.unwrap_or(0))?;
                }
                Ok(power.into())
            }));
            or_else(series, ramified)
        })
    }
}
