//! How order terms propagate.
//!
//! An operation is done on the known terms. An error of degree `n` in an operand moves the result
//! by that error times the derivative, so the result is right below `n` plus the derivative's order.

use krull_algebra_traits::{Error, Result, Ring};
use krull_lazy_series::Function;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Operation, attempt};
use crate::value::{Approximate, Context, Kind, Setting, Value, only_power_series};

impl Context {
    /// `operation` on values of which some have an order term.
    pub(super) fn approximately(
        &self,
        setting: &Setting,
        operation: &Operation,
        operands: &[Value],
    ) -> Result<Value> {
        let mut names: Vec<_> = setting.names().iter().map(String::as_str).collect();
        let known: Vec<_> = operands.iter().map(|value| value.known().clone()).collect();
        let on_known = || self.meet(operation, &known);

        let (value, degree) = match (operation, operands[0].as_approximate()) {
            (Operation::Sum, _) => {
                let degrees = operands.iter().filter_map(Value::as_approximate).map(|f| &f.degree);
                (self.sum(known.clone())?, degrees.min().cloned().unwrap_or_default())
            }
            (Operation::Product, _) => match self.degree_of_product(setting, operands)? {
                Some(degree) => (on_known()?, degree),
                None => return Ok(Value::integer(0)),
            },
            (Operation::Quotient, _) => return self.approximate_quotient(setting, operands),
            (Operation::Root(exponent), Some(f)) => self.approximate_root(f, exponent)?,
            (Operation::Function(function), Some(f)) => {
                let degree = self.degree_of_function(*function, f)?;
                (on_known()?, degree)
            }
            (Operation::Derivative(variable), Some(f)) => {
                names.retain(|name| operands[0].mentions(name));
                let loss = u8::from(names.contains(&&**variable));
                (on_known()?, &f.degree - BigRational::from_integer(loss.into()))
            }
            (Operation::Integral(variable), Some(f)) => {
                let gain = u8::from(names.contains(&&**variable));
                let degree = &f.degree + BigRational::from_integer(gain.into());
                if gain == 1 && !degree.is_positive() {
                    return Err(f.hidden().context("the integral may have a logarithm"));
                }
                (on_known()?, degree)
            }
            (_, None) => return on_known(),
        };
        self.with_order_term(&value, &names, &degree)
    }

    /// `None` if the product is exactly zero.
    fn degree_of_product(
        &self,
        setting: &Setting,
        factors: &[Value],
    ) -> Result<Option<BigRational>> {
        let mut least: Option<BigRational> = None;
        for (factor, other) in [(&factors[0], &factors[1]), (&factors[1], &factors[0])] {
            let Some(factor) = factor.as_approximate() else { continue };
            if setting.names().len() > 1 && factor.order.is_negative() {
                return Err(only_power_series());
            }
            let Some(order) = self.order_at_least(setting, other)? else { return Ok(None) };
            least = least.into_iter().chain([&factor.degree + order]).min();
        }
        Ok(least)
    }

    /// A degree below which `f` has no term, or `None` if it is zero.
    pub fn order_at_least(&self, setting: &Setting, f: &Value) -> Result<Option<BigRational>> {
        if let Some(f) = f.as_approximate() {
            return Ok(Some(f.order.clone()));
        }
        let f = self.lazy_in(setting, f)?;
        let order = self.order(&f);
        if f.kind() > Some(Kind::Series) {
            return order;
        }
        Ok(attempt(order)?.unwrap_or_else(|| Some(BigRational::zero())))
    }

    fn approximate_quotient(&self, setting: &Setting, operands: &[Value]) -> Result<Value> {
        let (dividend, divisor) = (&operands[0], &operands[1]);
        if let (Some(f), None) = (dividend.as_approximate(), divisor.as_approximate())
            && divisor.names().next().is_none()
        {
            // A constant may divide the terms and yet have no inverse.
            let quotient = self.quotient(f.known.clone(), divisor.clone())?;
            return self.with_order_term(
                &quotient,
                &dividend.names().collect::<Vec<_>>(),
                &f.degree,
            );
        }
        let inverse = match divisor.as_approximate() {
            None => self.quotient(Value::integer(1), divisor.clone())?,
            Some(f) => {
                let (inverse, order) = self.inverse_of_known(f)?;
                let names: Vec<_> = divisor.names().collect();
                self.with_order_term(&inverse, &names, &(&f.degree + &order + &order))?
            }
        };
        self.approximately(setting, &Operation::Product, &[dividend.clone(), inverse])
    }

    /// The inverse of the known terms and its order, if the order term is small beside them.
    fn inverse_of_known(&self, f: &Approximate) -> Result<(Value, BigRational)> {
        let no_first_term = || f.hidden().context("the first term is needed");
        if f.order == f.degree {
            return Err(no_first_term());
        }
        let inverse = self.quotient(Value::integer(1), f.known.clone())?;
        let order = self.order(&self.lazy_in(&f.setting, &inverse)?)?;
        let order = order.filter(|order| (order + &f.degree).is_positive());
        Ok((inverse, order.ok_or_else(no_first_term)?))
    }

    fn approximate_root(
        &self,
        f: &Approximate,
        exponent: &BigRational,
    ) -> Result<(Value, BigRational)> {
        if f.order == f.degree && exponent.is_positive() && f.setting.names().len() < 2 {
            return Ok((Value::integer(0), &f.degree * exponent));
        }
        let ground = self.ground();
        let is_zero_divisor = ground.characteristic().is_some_and(|n| n.is_positive())
            && ground.inverse(&ground.big_integer(exponent.denom())).is_err();
        if is_zero_divisor {
            return Err(f.hidden().context("in this characteristic the root depends on them all"));
        }
        let (_, inverse_order) = self.inverse_of_known(f)?;
        let root = self.power(f.known.clone(), &Value::ordinary(exponent.clone()))?;
        let order = self.order_at_least(&f.setting, &root)?.unwrap_or_default();
        Ok((root, &f.degree + order + inverse_order))
    }

    /// With `f = c + h`, let `function(c + t)` vary as `t^m`. Its derivative has the order of `h^(m - 1)`.
    fn degree_of_function(&self, function: Function, f: &Approximate) -> Result<BigRational> {
        if !f.degree.is_positive() {
            return Err(f.hidden().context(format_args!("{function} needs the constant term")));
        }
        if f.order.is_negative() {
            return Err(Error::undefined(format!("{function} needs a bounded argument")));
        }
        let (constant, rest) = self.split_constant(&f.setting, &f.known, &f.degree)?;

        let nearby = self.sum(vec![constant, self.variable("the increment")?])?;
        let local = self.function(function, &nearby)?;
        let setting = self.setting([&local], &[])?;
        if local.kind() > Some(Kind::Series) && f.setting.names().len() > 1 {
            return Err(only_power_series());
        }
        let quadratic = BigRational::from_integer(2.into());
        let (_, variation) = self.split_constant(&setting, &local, &quadratic)?;
        if variation.is_negative() && rest == f.degree {
            return Err(f.hidden().context("the first term is needed at a pole"));
        }
        Ok(&f.degree + (variation - BigRational::one()) * rest)
    }

    /// The constant term of `f`, and the least degree of another term, or `bound` if that is less.
    fn split_constant(
        &self,
        setting: &Setting,
        f: &Value,
        bound: &BigRational,
    ) -> Result<(Value, BigRational)> {
        let head = self.with_order_term(f, &[], bound)?;
        let (mut constant, mut least) = (Value::integer(0), bound.clone());
        for (exponents, c) in setting.puiseux(head.known())?.finite_terms()?.unwrap_or_default() {
            match exponents.iter().sum::<BigRational>() {
                degree if degree.is_zero() => constant = setting.base().constant(c)?,
                degree => least = least.min(degree),
            }
        }
        Ok((constant, least))
    }
}
