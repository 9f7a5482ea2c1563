//! The operators. Operands are brought to the simplest kind that holds them all.

use std::sync::Arc;

use krull::{
    BigInt, Error, Factored, PolynomialRing, PowerSeries, PowerSeriesRing, Result, Ring, Upops,
};
use num_traits::{One, Signed, ToPrimitive};

use super::{Coefficients, Context, Number, Object, Value, upops_ring, with_object, with_objects};

/// Modulo n, a larger power of a number is computed as a residue, not as an ordinary number.
const ORDINARY_BITS: u64 = 1 << 20;

/// Operands of one kind, in one ring.
enum Operands<R: Coefficients> {
    Exact(PolynomialRing<R>, Vec<Factored<R>>),
    Upops(Vec<Upops<R>>),
    Series(PowerSeriesRing<R>, Vec<PowerSeries<R>>),
}

impl<R: Coefficients> Operands<R> {
    fn new(ring: PolynomialRing<R>, objects: &[Arc<Object<R>>]) -> Result<Self> {
        if let Some(exact) =
            objects.iter().map(|object| object.as_exact()).collect::<Option<Vec<_>>>()
        {
            let converted = exact.into_iter().map(|f| f.convert(&ring)).collect::<Result<_>>()?;
            return Ok(Self::Exact(ring, converted));
        }
        let main = objects.iter().find_map(|object| {
            if let Object::Upops(f) = &**object { Some(f.ring().main_variable()) } else { None }
        });
        if let Some(ring) = main.map(|main| upops_ring(&ring, main)) {
            match objects.iter().map(|object| object.upops_in(&ring)).collect() {
                Err(Error::Undefined(_)) => {}
                polynomials => return polynomials.map(Self::Upops),
            }
        }
        Self::series(ring, objects)
    }

    fn series(ring: PolynomialRing<R>, objects: &[Arc<Object<R>>]) -> Result<Self> {
        let ring = PowerSeriesRing::from(ring);
        let series = objects.iter().map(|object| object.series_in(&ring)).collect::<Result<_>>()?;
        Ok(Self::Series(ring, series))
    }

    fn sum(self) -> Result<Object<R>> {
        Ok(match self {
            Self::Exact(ring, terms) => Object::Exact(Factored::sum(&ring, &terms)?),
            Self::Upops(terms) => Object::Upops(
                terms[1..].iter().try_fold(terms[0].clone(), |sum, f| sum.checked_add(f))?,
            ),
            Self::Series(ring, terms) => Object::Series(ring.sum(terms)),
        })
    }

    fn product(self) -> Result<Object<R>> {
        Ok(match self {
            Self::Exact(_, f) => Object::Exact(f[0].checked_mul(&f[1])?),
            Self::Upops(f) => Object::Upops(f[0].checked_mul(&f[1])?),
            Self::Series(_, f) => Object::Series(f[0].checked_mul(&f[1])?),
        })
    }

    fn quotient(self) -> Result<Object<R>> {
        Ok(match self {
            Self::Exact(_, f) => Object::Exact(f[0].checked_mul(&f[1].pow(-1)?)?),
            Self::Upops(f) if f[1].degree() == Some(0) => {
                Object::Upops(f[0].checked_mul(&f[1].ring().inverse(&f[1])?)?)
            }
            Self::Upops(f) => Object::Series(f[0].to_series()?.checked_div(&f[1].to_series()?)?),
            Self::Series(_, f) => Object::Series(f[0].checked_div(&f[1])?),
        })
    }
}

impl Context {
    pub fn sum(&self, terms: Vec<Value>) -> Result<Value> {
        let (mut total, mut others) = (None, Vec::new());
        for term in terms {
            match term {
                Value::Number(n) => {
                    total = Some(total.take().into_iter().fold(n, |n, total| n.plus(&total)))
                }
                other => others.push(other),
            }
        }
        if others.is_empty() {
            return Ok(Value::Number(
                total.unwrap_or_else(|| Number::literal(BigInt::ZERO.into())),
            ));
        }
        others.splice(..0, total.map(Value::Number));
        with_objects!(self, &others, |base, objects| Ok(Operands::new(
            self.common_ring(&base, &objects),
            &objects
        )?
        .sum()?
        .into()))
    }

    pub fn negative(&self, value: Value) -> Result<Value> {
        self.product(Value::Number(Number::literal(BigInt::from(-1).into())), value)
    }

    pub fn product(&self, a: Value, b: Value) -> Result<Value> {
        match [a, b] {
            [Value::Number(a), Value::Number(b)] => Ok(Value::Number(a.times(&b))),
            pair => with_objects!(self, &pair, |base, objects| Ok(Operands::new(
                self.common_ring(&base, &objects),
                &objects
            )?
            .product()?
            .into())),
        }
    }

    pub fn quotient(&self, a: Value, b: Value) -> Result<Value> {
        match [a, b] {
            [Value::Number(a), Value::Number(b)] => {
                Ok(Value::Number(a.over(&b, &self.dynamic_ground())?))
            }
            pair => with_objects!(self, &pair, |base, objects| Ok(Operands::new(
                self.common_ring(&base, &objects),
                &objects
            )?
            .quotient()?
            .into())),
        }
    }

    pub fn power(&self, base: Value, exponent: &Value) -> Result<Value> {
        let rational = exponent.rational("an exponent")?;
        if !rational.is_integer() {
            return Err(exponent.is_not("a whole exponent"));
        }
        let exponent = rational.numer();
        if exponent.is_negative() {
            let inverse =
                self.quotient(Value::Number(Number::literal(BigInt::one().into())), base)?;
            return self.power(inverse, &Value::count(-exponent));
        }
        let too_large = || Error::limit(format!("an exponent passes the limit of {}", i64::MAX));
        if let Value::Number(n) = &base {
            let bits = n.value.numer().bits().max(n.value.denom().bits());
            // Powers of 0, 1 and -1 repeat.
            let small = if bits <= 1 && exponent.bits() > 1 {
                Some(2 + u64::from(exponent.bit(0)))
            } else {
                exponent.to_u64()
            };
            let ring = self.dynamic_ground();
            if ring.characteristic().is_some_and(|n| n.is_positive())
                && small.is_none_or(|e| e.saturating_mul(bits) > ORDINARY_BITS)
            {
                return with_objects!(self, &[], |ring, _| {
                    ring.constant(krull_algebra_traits::internal::power(
                        &n.in_ring(&ring)?,
                        exponent.magnitude(),
                        || ring.one(),
                        |a, b| Ok(ring.mul(a, b)),
                    )?)
                });
            }
            return Ok(Value::Number(n.clone().pow(small.ok_or_else(too_large)?)?));
        }
        let exponent = exponent.to_i64().ok_or_else(too_large)?;
        with_object!(self, &base, |object| Ok(match object {
            Object::Exact(f) => Object::Exact(f.pow(exponent)?),
            Object::Series(f) => Object::Series(f.pow(exponent.unsigned_abs())),
            Object::Upops(f) => Object::Upops(f.pow(exponent.unsigned_abs())?),
        }
        .into()))
    }
}
