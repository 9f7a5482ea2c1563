//! What can be asked of a value of any kind: whether it is zero, its order, its coefficients.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result};
use krull_laurent_puiseux::PuiseuxSeries;
use krull_lazy_series::internal::NODE_BYTES;
use krull_polynomials::PolynomialRing;
use krull_polynomials::internal::Dense;
use krull_runtime::reserve;
use krull_tribes::{DAlgebraicSeries, Tribe};
use num_rational::BigRational;

use super::{Context, Kind, Lazy, Setting, Value, with_ring};
use crate::dynamic::Dynamic;
use crate::meeting::{Entry, Operation, Values};

impl Context {
    /// Whether `f` is zero, with proof.
    pub fn is_zero(&self, f: &Value) -> Result<bool> {
        if let Value::Expansion(f) = f {
            return Ok(f.series.order()?.is_none());
        }
        let setting = self.setting([f], &[])?;
        match f {
            Value::Number(_) | Value::Exact(_) => {
                setting.0.decide_zero(&setting.exact(f)?.numerator()?)
            }
            Value::Unproved(unproved) => match unproved.certain() {
                Err(Error::Undecided(_)) => Ok(self.order(f)?.is_none()),
                certain => self.is_zero(&certain?),
            },
            Value::Approximate(f) if self.is_zero(&f.known)? => Err(f.hidden()),
            Value::Approximate(_) => Ok(false),
            // A grid is zero just when the power series beneath it is.
            Value::Puiseux(f) => DAlgebraicSeries.decide_zero(f.series.encoding().2),
            _ => {
                with_ring!(setting, |base| DAlgebraicSeries.decide_zero(&setting.series(base, f)?))
            }
        }
    }

    /// The least total degree of a term, or `None` for zero.
    pub fn order(&self, f: &Value) -> Result<Option<BigRational>> {
        if let Value::Expansion(f) = f {
            return f.series.order();
        }
        let whole = |order: usize| BigRational::from_integer(order.into());
        let read = |f: &Value| match f {
            Value::Lazy(Lazy::Series(f)) => Ok(f.order()?.map(whole)),
            Value::Word(Lazy::Series(f)) => Ok(f.order()?.map(whole)),
            _ => self.setting([f], &[])?.puiseux(f)?.order(),
        };
        match self.as_series(f)? {
            // Terms show an order, but the expression proves a zero only of a true power series.
            Value::Unproved(unproved) => match read(&unproved.by_degree) {
                Ok(None) | Err(Error::Undefined(_)) => read(&unproved.certain()?),
                order => order,
            },
            f => read(&f),
        }
    }

    /// Whether `f` can be read by degree, and then has no constant term.
    pub fn vanishes_at_origin(&self, f: &Value) -> bool {
        let is_zero = || {
            let setting = self.setting([f], &[])?;
            with_ring!(setting, |base| setting.series(base, f.by_degree())?.is_zero_up_to(0))
        };
        f.kind() < Some(Kind::Puiseux) && !f.is_open() && is_zero() == Ok(true)
    }

    /// The coefficients of the powers of `main`, from the constant term up.
    pub fn coefficients(&self, f: &Value, main: &str) -> Result<Vec<Value>> {
        let setting = self.setting([f], &[main])?;
        match f {
            Value::Number(_) | Value::Exact(_) => {
                let (others, coefficients) =
                    (setting.without(main), setting.exact_coefficients(f, main)?);
                coefficients.iter().map(|c| Value::exact(c.convert(&others.0)?)).collect()
            }
            Value::Unproved(_) | Value::Puiseux(_) if !f.mentions(main) => Ok(vec![f.clone()]),
            Value::Puiseux(grid) if grid.series.encoding().2.as_polynomial().is_some() => {
                coefficients_of_finite_sum(&grid.series, main)
            }
            Value::Unproved(_) | Value::Puiseux(_) => self.coefficients_by_recipe(f, main),
            _ => with_ring!(setting, |base| {
                let polynomial = setting.upops(base, f, main)?;
                Ok(polynomial.coefficients().iter().cloned().map(Value::from).collect())
            }),
        }
    }

    fn coefficients_by_recipe(&self, f: &Value, main: &str) -> Result<Vec<Value>> {
        let (recipe, ring) = (f.recipe().ok_or_else(|| not_polynomial(main))?, Values::new(self));
        let entries = |operand| {
            let coefficients = self.coefficients(operand, main)?;
            Ok(coefficients.into_iter().map(|c| Entry(Ok(c))).collect::<Vec<_>>())
        };
        let operands = || recipe.operands.iter().map(entries).collect::<Result<Vec<_>>>();
        let combined = match (&recipe.operation, &recipe.operands[..]) {
            (Operation::Sum, _) => {
                operands()?.iter().fold(Vec::new(), |sum, p| Dense(&ring).add(&sum, p))
            }
            (Operation::Product, _) => Dense(&ring).product(&operands()?)?,
            (Operation::Quotient, [dividend, divisor]) if !divisor.mentions(main) => {
                let coefficients = self.coefficients(dividend, main)?.into_iter();
                return coefficients.map(|c| self.quotient(c, divisor.clone())).collect();
            }
            _ => return Err(not_polynomial(main)),
        };
        combined.into_iter().map(|entry| entry.0).collect()
    }
}

fn not_polynomial(main: &str) -> Error {
    Error::undefined(format!("the series is not known to be a polynomial in {main}"))
}

fn coefficients_of_finite_sum(f: &PuiseuxSeries<Dynamic>, main: &str) -> Result<Vec<Value>> {
    let names = f.ring().names();
    let position =
        names.iter().position(|name| name == main).ok_or_else(|| not_polynomial(main))?;
    let mut rows = Vec::new();
    for (mut exponents, c) in f.finite_terms()?.unwrap_or_default() {
        let exponent = exponents.remove(position);
        let power = usize::try_from(exponent.numer()).ok().filter(|_| exponent.is_integer());
        let power = power.ok_or_else(|| not_polynomial(main))?;
        reserve(power.saturating_mul(NODE_BYTES))?;
        rows.resize(rows.len().max(power + 1), Vec::new());
        rows[power].push((exponents, c));
    }
    let others =
        Setting(PolynomialRing::new(f.ring().base().clone(), names)).without(main).puiseux_ring();
    rows.into_iter().map(|row| Value::puiseux(others.from_terms(row)?)).collect()
}
