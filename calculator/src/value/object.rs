//! The values that have a coefficient ring, and the conversions among their kinds.

use std::sync::Arc;

use krull::{
    Error, Extension, Factored, Factoring, IntegersMod, Polynomial, PolynomialRing, PowerSeries,
    PowerSeriesRing, Rationals, Result, Upops, UpopsRing,
};

use super::{Context, Number, Value};
use crate::dynamic::Dynamic;

#[derive(Clone)]
pub enum Object<R: Coefficients> {
    /// A constant, a polynomial or a rational function.
    Exact(Factored<R>),
    Series(PowerSeries<R>),
    Upops(Upops<R>),
}

/// One of the three rings that the library is compiled for.
pub trait Coefficients: Factoring {
    fn value(object: Object<Self>) -> Value;

    /// `value` as an object over this ring, if it is an object at all.
    fn object(&self, value: &Value) -> Result<Option<Arc<Object<Self>>>>;

    fn constant(&self, c: Self::Element) -> Result<Value> {
        Object::polynomial(PolynomialRing::new(self.clone(), [""; 0]).lift(c))
    }
}

impl Coefficients for Rationals {
    /// A rational constant is a number again, so that it can serve as an exponent.
    fn value(object: Object<Self>) -> Value {
        match &object {
            Object::Exact(f) if f.factors().is_empty() && f.monomial().iter().all(|&e| e == 0) => {
                Value::Number(Number::literal(f.constant().clone()))
            }
            _ => Value::Rational(Arc::new(object)),
        }
    }

    fn object(&self, value: &Value) -> Result<Option<Arc<Object<Self>>>> {
        Ok(if let Value::Rational(object) = value { Some(object.clone()) } else { None })
    }
}

impl Coefficients for IntegersMod {
    fn value(object: Object<Self>) -> Value {
        Value::Modular(Arc::new(object))
    }

    fn object(&self, value: &Value) -> Result<Option<Arc<Object<Self>>>> {
        Ok(if let Value::Modular(object) = value { Some(object.clone()) } else { None })
    }
}

impl Coefficients for Dynamic {
    fn value(object: Object<Self>) -> Value {
        Value::Dynamic(Arc::new(object))
    }

    fn object(&self, value: &Value) -> Result<Option<Arc<Object<Self>>>> {
        Ok(if let Value::Dynamic(object) = value { Some(object.clone()) } else { None })
    }
}

impl<R: Coefficients> From<Object<R>> for Value {
    fn from(object: Object<R>) -> Self {
        R::value(object)
    }
}

impl<R: Coefficients> Object<R> {
    pub fn polynomial(p: Polynomial<R>) -> Result<Value> {
        Ok(Self::Exact(Factored::new(p)?).into())
    }

    pub fn description(&self) -> &'static str {
        match self {
            Self::Exact(f) if f.ring().names().is_empty() => "a coefficient",
            Self::Exact(f) if f.is_polynomial() => "a polynomial",
            Self::Exact(_) => "a rational function",
            Self::Series(_) => "a series",
            Self::Upops(_) => "a polynomial over series",
        }
    }

    pub fn base(&self) -> &R {
        match self {
            Self::Exact(f) => f.ring().base(),
            Self::Series(f) => f.ring().base(),
            Self::Upops(f) => f.ring().base().base(),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let (names, main) = match self {
            Self::Exact(f) => (f.ring().names(), None),
            Self::Series(f) => (f.ring().names(), None),
            Self::Upops(f) => (f.ring().base().names(), Some(f.ring().main_variable())),
        };
        names.iter().map(String::as_str).chain(main)
    }

    pub fn as_exact(&self) -> Option<&Factored<R>> {
        if let Self::Exact(f) = self { Some(f) } else { None }
    }

    /// The expanded polynomial, if this is an exact value without a denominator.
    pub fn as_polynomial(&self) -> Result<Option<Polynomial<R>>> {
        self.as_exact().filter(|f| f.is_polynomial()).map(Factored::numerator).transpose()
    }

    /// The power series in this object's own variables.
    pub fn series(&self, context: &Context) -> Result<PowerSeries<R>> {
        self.series_in(&PowerSeriesRing::new(self.base().clone(), context.ordered(self.names())))
    }

    pub fn series_in(&self, ring: &PowerSeriesRing<R>) -> Result<PowerSeries<R>> {
        match self {
            Self::Exact(f) => ring.from_factored(f),
            Self::Series(f) => ring.convert(f),
            Self::Upops(f) => ring.convert(&f.to_series()?),
        }
    }

    pub fn upops_in(&self, ring: &UpopsRing<R>) -> Result<Upops<R>> {
        let main = ring.main_variable();
        match self {
            Self::Upops(f) if f.ring().main_variable() == main => ring.from_coefficients(
                f.coefficients()
                    .iter()
                    .map(|c| ring.base().convert(c))
                    .collect::<Result<Vec<_>>>()?,
            ),
            Self::Exact(f) if f.ring().names().iter().any(|name| name == main) => {
                let not_polynomial = || {
                    Error::undefined(format!(
                        "a polynomial in {main} is needed, and {main} is in a denominator"
                    ))
                };
                let coefficients = f.coefficients_in(main)?.ok_or_else(not_polynomial)?;
                ring.from_coefficients(
                    coefficients
                        .iter()
                        .map(|c| ring.base().from_factored(c))
                        .collect::<Result<Vec<_>>>()?,
                )
            }
            _ => ring.from_series(
                &self.series_in(&PowerSeriesRing::new(self.base().clone(), self.names()))?,
            ),
        }
    }
}

/// The polynomials in `main` over the series in the other variables of `ring`.
pub fn upops_ring<R: Coefficients>(ring: &PolynomialRing<R>, main: &str) -> UpopsRing<R> {
    UpopsRing::new(
        PowerSeriesRing::new(ring.base().clone(), ring.names().iter().filter(|name| *name != main)),
        main,
    )
}
