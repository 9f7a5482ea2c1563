//! A finite sum with an order term.
//!
//! The order term stands for any terms of that total degree or more, in the variables of the value.
//! In one variable, exponents may be negative or fractional. In several, the value is a power series,
//! or a later term could become large under a substitution.

use std::sync::Arc;

use krull_algebra_traits::{Error, Result, Ring};
use krull_ground::Rationals;
use krull_laurent_puiseux::PuiseuxSeries;
use krull_lazy_series::PowerSeries;
use krull_polynomials::internal::{Packing, order_term};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::{Coefficients, Context, Kind, Setting, Value, with_ring};
use crate::dynamic::Dynamic;

pub struct Approximate {
    /// The terms below `degree`, as an exact value or a finite Puiseux sum.
    pub known: Value,
    /// The least total degree that the order term hides.
    pub degree: BigRational,
    /// The least degree of a known term, or else `degree`.
    pub order: BigRational,
    /// The coefficient ring, and the variables that count toward degrees.
    pub setting: Setting,
}

impl Value {
    pub fn as_approximate(&self) -> Option<&Approximate> {
        if let Self::Approximate(f) = self { Some(f) } else { None }
    }

    /// This value without its order term.
    pub fn known(&self) -> &Self {
        self.as_approximate().map_or(self, |f| &f.known)
    }
}

impl Context {
    /// `f` plus an order term of total degree `degree`, in its own variables and in `more`.
    pub fn with_order_term(&self, f: &Value, more: &[&str], degree: &BigRational) -> Result<Value> {
        let setting = self.setting([f], more)?;
        let degree = f.as_approximate().map_or(degree, |f| degree.min(&f.degree)).clone();
        if setting.names().len() > 1 && (degree.is_negative() || !degree.is_integer()) {
            return Err(only_power_series());
        }
        let (known, order) = match self.lazy_in(&setting, f.known())? {
            Value::Puiseux(grid) => grid_below(&grid.series, &degree)?,
            f => with_ring!(setting, |base| series_below(&setting.series(base, &f)?, &degree))?,
        };
        let order = order.unwrap_or_else(|| degree.clone());
        Ok(Value::Approximate(Arc::new(Approximate { known, degree, order, setting })))
    }

    /// `f` as a lazy value that can stand beside an order term in the variables of `setting`.
    pub fn lazy_in(&self, setting: &Setting, f: &Value) -> Result<Value> {
        let lazy = self.as_series(f)?.settled()?;
        if lazy.kind() <= Some(Kind::Series) || setting.names().len() < 2 {
            return Ok(lazy);
        }
        let is_whole = |e: &BigRational| e.is_integer() && !e.is_negative();
        if let Value::Puiseux(grid) = &lazy {
            let (corner, cone, _) = grid.series.encoding();
            if cone.rays().iter().flatten().chain(corner).all(is_whole) {
                return Ok(grid.series.to_series()?.into());
            }
        }
        Err(only_power_series())
    }
}

pub fn only_power_series() -> Error {
    Error::undecided("in several variables, only a power series can have an order term")
}

/// The terms of `f` below `degree`, and the least degree among them.
fn series_below<R: Coefficients>(
    f: &PowerSeries<R>,
    degree: &BigRational,
) -> Result<(Value, Option<BigRational>)> {
    if !degree.is_positive() {
        return Ok((Value::integer(0), None));
    }
    let end = degree.ceil().to_integer().to_usize().ok_or_else(Packing::overflow)?;
    let known = f.truncate(end - 1)?;
    let order = known.terms().map(|(exponents, _)| exponents.iter().sum::<usize>()).min();
    Ok((R::polynomial_value(known)?, order.map(|order| BigRational::from_integer(order.into()))))
}

/// The same for a series in one variable.
fn grid_below(
    f: &PuiseuxSeries<Dynamic>,
    degree: &BigRational,
) -> Result<(Value, Option<BigRational>)> {
    let total = |exponents: &[BigRational]| exponents.iter().sum::<BigRational>();
    let mut terms = f.truncate(degree)?.finite_terms()?.unwrap_or_default();
    terms.retain(|(exponents, _)| total(exponents) < *degree);
    let order = terms.iter().map(|(exponents, _)| total(exponents)).min();
    Ok((Value::puiseux(f.ring().from_terms(terms)?)?, order))
}

impl Approximate {
    pub fn order_term(&self) -> String {
        order_term(self.setting.names(), &self.degree)
    }

    /// The error for reading what the order term hides.
    pub fn hidden(&self) -> Error {
        Error::precision(format!("the terms from {} on are not known", self.order_term()))
    }

    /// A power series with the known parts, whose evaluation fails where they end.
    pub fn series<R: Coefficients>(&self, setting: &Setting, base: &R) -> Result<PowerSeries<R>> {
        if self.order.is_negative() {
            return Err(Error::undefined("a power series is needed, and this value has a pole"));
        }
        Ok(self.ending(setting.series(base, &self.known)?, &self.degree))
    }

    /// The same as a Laurent or Puiseux series.
    pub fn puiseux(&self, setting: &Setting) -> Result<PuiseuxSeries<Dynamic>> {
        let (own, ring) = (self.setting.over(setting.base()), setting.puiseux_ring());
        if own.names().len() != 1 {
            return ring.from_series(&self.series(setting, setting.base())?);
        }

        // It is `x^order * g(x^step)`, for a power series `g`.
        let terms = own.puiseux(&self.known)?.finite_terms()?.unwrap_or_default();
        let exponents = terms.iter().map(|(exponents, _)| &exponents[0]).chain([&self.degree]);
        let step = BigRational::new(1.into(), Rationals.common_denominator(exponents));
        let steps = |exponent: &BigRational| (exponent - &self.order) / &step;
        let mut moved = Vec::new();
        for (exponents, c) in terms {
            let power = steps(&exponents[0]).to_integer().to_usize();
            moved.push((vec![power.ok_or_else(Packing::overflow)?], c));
        }
        let g = self.ending(own.0.from_terms(moved)?.into(), &steps(&self.degree));
        let corner = std::slice::from_ref(&self.order);
        ring.convert(&own.puiseux_ring().from_cone(&g, &[vec![step]], corner)?)
    }

    /// `f` below the degree `end`, and the error [`hidden`](Self::hidden) from there on.
    fn ending<R: Coefficients>(&self, f: PowerSeries<R>, end: &BigRational) -> PowerSeries<R> {
        let (end, hidden) = (end.ceil().to_integer().to_usize(), self.hidden());
        f.ring().clone().from_parts(move |degree| match end {
            Some(end) if degree >= end => Err(hidden.clone()),
            _ => f.homogeneous_part(degree),
        })
    }
}
