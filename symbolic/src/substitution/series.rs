//! Substitution into fractions and power series, given a value for each variable.

use krull_algebra_traits::{AbelianGroup, Error, Result};
use krull_lazy_series::internal::{Callee, Head, Operator};
use krull_lazy_series::{Expression, PowerSeries};
use krull_polynomials::Normalization;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::no_finite_sum;
use crate::dynamic::{Dynamic, Scalar};
use crate::meeting::{Entry, Values, attempt, or_else};
use crate::place::place_of;
use crate::value::{Coefficients, Context, Kind, Setting, Value, with_ring};

impl Context {
    /// `f` at `values`, which has one entry for each variable of `own`.
    pub(super) fn in_exact(&self, own: &Setting, f: &Value, values: &[Value]) -> Result<Value> {
        if values.iter().all(|value| value.kind() == Some(Kind::Exact)) {
            let setting = self.setting(values, &[])?;
            let setting = setting.over(&setting.base().join(own.base())?);
            let values =
                values.iter().map(|value| setting.exact(value)).collect::<Result<Vec<_>>>()?;
            let f = own.over(setting.base()).exact(f)?.normal()?;
            return Value::exact(f.compose(&setting.0, &values, Normalization::Automatic)?);
        }

        let (f, ring) = (own.exact(f)?.normal()?, Values::new(self));
        let coefficient = |c: &Scalar| self.coefficient_among(values, own.base(), c);
        let point: Vec<_> = values.iter().map(|value| Entry(Ok(value.clone()))).collect();
        let mut powers: Vec<_> = values.iter().cloned().zip(f.monomial().iter().copied()).collect();
        for (p, exponent) in f.factors() {
            let image = p.evaluate_in(&ring, &point, &|c| Ok(Entry(coefficient(c))))?;
            powers.push((image.0?, *exponent));
        }

        // Dividing last lets an exact quotient stay a power series.
        powers.sort_by_key(|&(_, exponent)| exponent < 0);
        let mut result = coefficient(f.constant_factor())?;
        for (value, exponent) in powers.into_iter().filter(|&(_, exponent)| exponent != 0) {
            let power = self.power(value, &Value::count(exponent.unsigned_abs()))?;
            result = if exponent > 0 {
                self.product(result, power)
            } else {
                self.quotient(result, power)
            }?;
        }
        Ok(result)
    }

    /// The power series `f` at `values`, which has one entry for each variable of `own`.
    pub(super) fn in_series(&self, own: &Setting, f: &Value, values: &[Value]) -> Result<Value> {
        if place_of(values).is_some() {
            return self.in_series_at_place(own, f, values);
        }
        let mut values = values.iter().map(Value::settled).collect::<Result<Vec<_>>>()?;
        let target = self.setting(&values, &[])?;
        let target = target.over(&target.base().join(own.base())?);
        if f.is_open() || values.iter().any(Value::is_open) {
            return self.composed(own, &target, f, &values);
        }

        let g = own.series(own.base(), f)?;
        let mut large = Vec::new();
        for (position, value) in values.iter_mut().enumerate() {
            if g.degree_bound(position)? == Some(0) {
                *value = Value::integer(0);
            } else if !self.is_infinitesimal(value)? {
                large.push(position);
            }
        }
        if large.is_empty()
            && let Some(image) = self.at_approximate(own, f, &values)?
        {
            return Ok(image);
        }
        let is_series = |value: &Value| {
            value.kind() <= Some(Kind::Series)
                && (value.kind() != Some(Kind::Exact)
                    || target.series(target.base(), value).is_ok())
        };
        if large.is_empty() && values.iter().all(is_series) {
            return self.composed(own, &target, f, &values);
        }

        // The closed form goes first, since it shows where poles cancel.
        let by_terms = || match large[..] {
            [] => self.composed_on_grid(own, &target, f, &values),
            [position, ..] => self.in_polynomial(&g, position, &values),
        };
        let image = match g.expression() {
            Some(expression) => or_else(self.in_expression(expression, own, &values), by_terms),
            None => by_terms(),
        };
        let image = match image {
            Err(error @ (Error::Undefined(_) | Error::Undecided(_))) => {
                self.in_constant_direction(&g, &large, &values)?.ok_or(error)?
            }
            image => image?,
        };
        if target.names().is_empty()
            || image.kind() > Some(Kind::Series)
            || image.as_approximate().is_some()
        {
            return Ok(image);
        }
        // The image is a series in all the variables of the values, even if some have cancelled.
        let whole = target.over(&target.base().join(image.base().unwrap_or(target.base()))?);
        let series = with_ring!(whole, |base| whole.series(base, &image).map(Value::from));
        or_else(series, || self.as_series(&image))
    }

    /// [`in_series`](Self::in_series) where a value is an expansion.
    fn in_series_at_place(&self, own: &Setting, f: &Value, values: &[Value]) -> Result<Value> {
        let (g, mut values) = (own.series(own.base(), f)?, values.to_vec());
        for (position, value) in values.iter_mut().enumerate() {
            if g.degree_bound(position)? == Some(0) {
                *value = Value::integer(0);
            }
        }
        if place_of(&values).is_none() {
            return self.in_series(own, f, &values);
        }
        let by_terms = || self.composed_at_place(&g, &values);
        match g.expression() {
            Some(expression) => or_else(self.in_expression(expression, own, &values), by_terms),
            None => by_terms(),
        }
    }

    /// The library's composition of power series.
    fn composed(
        &self,
        own: &Setting,
        target: &Setting,
        f: &Value,
        values: &[Value],
    ) -> Result<Value> {
        self.growing(target, &mut |target| {
            with_ring!(target, |base| {
                let f = own.over(target.base()).series(base, f)?;
                let image =
                    f.compose(&target.series_ring(base), &target.all_series(base, values)?)?;
                if target.names().is_empty() && !image.is_open() {
                    base.constant_value(image.value_at_origin()?)
                } else {
                    Ok(image.into())
                }
            })
        })
    }

    /// Term by term, at infinitesimal Laurent or Puiseux series.
    fn composed_on_grid(
        &self,
        own: &Setting,
        target: &Setting,
        f: &Value,
        values: &[Value],
    ) -> Result<Value> {
        let f = own.over(target.base()).series(target.base(), f)?;
        let values =
            values.iter().map(|value| target.puiseux(value)).collect::<Result<Vec<_>>>()?;
        Value::puiseux(target.puiseux_ring().compose(&f, &values)?)
    }

    /// Horner's rule in the variable at `position`, in which `g` must be a polynomial.
    fn in_polynomial(
        &self,
        g: &PowerSeries<Dynamic>,
        position: usize,
        values: &[Value],
    ) -> Result<Value> {
        g.degree_bound(position)?.ok_or_else(no_finite_sum)?;
        let others = [&values[..position], &values[position + 1..]].concat();
        let image = |c: PowerSeries<Dynamic>| {
            self.in_series(&Setting(c.ring().polynomials().clone()), &c.into(), &others)
        };
        let coefficients = g.coefficients_in(position)?.into_iter().map(image);
        self.horner(coefficients.collect::<Result<_>>()?, &values[position])
    }

    /// Any value goes into a variable on which a zero test shows `g` not to depend.
    fn in_constant_direction(
        &self,
        g: &PowerSeries<Dynamic>,
        large: &[usize],
        values: &[Value],
    ) -> Result<Option<Value>> {
        for &position in large {
            let section = || g.substitute(position, &g.ring().zero());
            let change = section().and_then(|section| self.is_zero(&(g - section).into()));
            if attempt(change)? == Some(true) {
                let mut values = values.to_vec();
                values[position] = Value::integer(0);
                let own = Setting(g.ring().polynomials().clone());
                return self.in_series(&own, &g.clone().into(), &values).map(Some);
            }
        }
        Ok(None)
    }

    /// A function that has equations in place of a closed form takes its arguments term by term.
    fn in_call(&self, function: PowerSeries<Dynamic>, arguments: &[Value]) -> Result<Value> {
        let own = Setting(function.ring().polynomials().clone());
        let mut is_plain = true;
        for (position, argument) in arguments.iter().enumerate() {
            let is_small_series = || {
                let setting = self.setting([argument], &[])?;
                Ok(argument.kind() <= Some(Kind::Series)
                    && setting.series(setting.base(), argument)?.is_zero_up_to(0)?)
            };
            is_plain &= function.degree_bound(position)? == Some(0)
                || attempt(is_small_series())? == Some(true);
        }
        // Its equations go along, unless they would lead back here.
        self.in_series(&own, &if is_plain { function } else { function.bare() }.into(), arguments)
    }

    /// The root of a series that is no unit has an equation, since its first part fixes its branch.
    fn in_radical(&self, callee: &Callee<Dynamic>, arguments: &[Value]) -> Result<Value> {
        let radical = callee.solution().and_then(|(system, _)| system.as_radical());
        let (radicand, index) = radical.ok_or_else(no_finite_sum)?;
        let root = callee.differentiated()?;
        let own = Setting(root.ring().polynomials().clone());
        let first = Value::polynomial(root.homogeneous_part(root.order()?.unwrap_or(0))?)?;

        let radicand = self.in_expression(&radicand, &own, arguments)?;
        if attempt(self.is_zero(&radicand))? == Some(true) {
            return Ok(Value::integer(0));
        }
        let first = self.in_exact(&own, &first, arguments)?;
        self.root_led_by(first, radicand, &BigRational::new(BigInt::one(), index))
    }

    /// The quotient `e` where its divisor fails. A common factor may have vanished.
    fn in_zero_over_zero(
        &self,
        e: &Expression<Dynamic>,
        dividend: &Value,
        own: &Setting,
        values: &[Value],
    ) -> Result<Value> {
        if let Some([above, below]) = e.as_fraction() {
            return self.in_exact(
                own,
                &self.quotient(Value::polynomial(above)?, Value::polynomial(below)?)?,
                values,
            );
        }
        Err(match attempt(self.is_zero(dividend))? {
            Some(false) => Error::undefined("division by zero"),
            _ => Error::undecided("the formula becomes 0/0 there"),
        })
    }

    /// The closed form `e`, whose variables are those of `own`, at `values`.
    fn in_expression(
        &self,
        e: &Expression<Dynamic>,
        own: &Setting,
        values: &[Value],
    ) -> Result<Value> {
        let operator = match e.head() {
            Head::Operator(operator) => operator,
            Head::Polynomial(p) => {
                return self.in_exact(own, &Value::polynomial(p.clone())?, values);
            }
            Head::Call(callee) => {
                let arguments = e.operands().iter().map(|e| self.in_expression(e, own, values));
                let arguments = arguments.collect::<Result<Vec<_>>>()?;
                let by_terms = self.in_call(callee.differentiated()?, &arguments);
                return or_else(by_terms, || self.in_radical(callee, &arguments));
            }
        };
        let operands = e.operands().iter().map(|e| self.in_expression(e, own, values));
        let mut f = operands.collect::<Result<Vec<_>>>()?;
        match operator {
            Operator::Sum => self.sum(f),
            Operator::Negative => self.negative(f.remove(0)),
            Operator::Product => self.product_of(&f),
            Operator::Quotient | Operator::LeftQuotient => {
                or_else(self.quotient(f[0].clone(), f[1].clone()), || {
                    self.in_zero_over_zero(e, &f[0], own, values)
                })
            }
            Operator::Power(exponent) => {
                self.power(f.remove(0), &Value::ordinary(exponent.clone()))
            }
            Operator::Function(function) => self.function(*function, &f[0]),
        }
    }
}
