//! What is known of a series that depends on the index: its constant term, the order of the rest,
//! and which exponents it can have.
//!
//! The order is a valuation, so it adds in a product and is at least the lesser one in a sum. A
//! quotient needs an upper bound on the order of its divisor, so both sides are kept.

use std::collections::BTreeSet;

use krull_algebra_traits::{AbelianGroup, Result, Ring, RingKind};
use krull_ground::internal::lcm;
use krull_lazy_series::Function;
use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::quantity::Quantity;
use super::range::{Range, Since, both};
use super::sequence::Sequence;
use crate::meeting::attempt;
use crate::value::{Context, Kind, Value};

/// The order of a series, wherever that is not zero.
#[derive(Clone, Default)]
pub struct Order {
    pub range: Range,
    /// When there is a first term, and it is no zero divisor.
    pub non_zero: Since,
}

impl Order {
    pub fn at_least(range: &Range) -> Self {
        Self { range: range.or_more(), non_zero: None }
    }

    /// Of a sum. Terms cancel unless those of one summand come strictly first.
    fn of_sum(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        let (Some(a), Some(b)) = (&a, &b) else { return a.or(b) };
        let least = a.range.hull(&b.range);
        for (early, late) in [(a, b), (b, a)] {
            let Some(apart) = late.range.minus(&early.range).positive() else { continue };
            let (last, non_zero) = match early.non_zero {
                Some(since) => (early.range.given(Some(since)), Some(since)),
                None => (late.range.clone(), None),
            };
            let range = least.up_to(&last.given(Some(apart)));
            return Some(Self { range, non_zero: both(non_zero, Some(apart)) });
        }
        Some(Self::at_least(&least))
    }

    /// Of a product. The first terms cancel only if both may be zero divisors.
    fn of_product(a: Option<&Self>, b: Option<&Self>) -> Option<Self> {
        let (a, b) = (a?, b?);
        let sum = a.range.plus(&b.range);
        let range = sum.up_to(&sum.given(a.non_zero.or(b.non_zero)));
        Some(Self { range, non_zero: both(a.non_zero, b.non_zero) })
    }
}

/// The exponents that can occur.
#[derive(Clone)]
pub struct Support {
    pub variables: BTreeSet<String>,
    /// A common denominator.
    pub ramification: Option<BigInt>,
    /// When none is negative.
    pub regular: Since,
}

impl Support {
    pub fn of_power_series(variables: BTreeSet<String>) -> Self {
        Self { variables, ramification: Some(BigInt::one()), regular: Some(0) }
    }

    pub fn with(&self, other: &Self) -> Self {
        let ramifications = self.ramification.as_ref().zip(other.ramification.as_ref());
        Self {
            variables: &self.variables | &other.variables,
            ramification: ramifications.map(|(a, b)| lcm(a, b)),
            regular: both(self.regular, other.regular),
        }
    }
}

/// A series as `constant + rest`.
#[derive(Clone)]
pub struct Estimate {
    /// The same at every index. It is 0 if the constant term varies, which is then in the rest.
    pub constant: Value,
    /// `None` if the rest is zero.
    pub rest: Option<Order>,
    pub support: Support,
}

impl Estimate {
    /// A series whose constant term is not singled out.
    pub fn of_order(order: Option<Order>, support: Support) -> Self {
        let mut estimate = Self { constant: Value::integer(0), rest: order, support };
        if let Some(rest) = &mut estimate.rest {
            match estimate.support.variables.len() {
                0 => rest.range = Range::integer(0),
                1 => {
                    estimate.support.regular =
                        estimate.support.regular.or(rest.range.non_negative());
                }
                _ => {}
            }
        }
        estimate
    }

    /// A coefficient that varies with the index.
    pub fn coefficient(non_zero: Since) -> Self {
        let order = Order { range: Range::integer(0), non_zero };
        Self::of_order(Some(order), Support::of_power_series(BTreeSet::new()))
    }

    /// When the rest has positive order.
    pub fn settles(&self) -> Since {
        self.rest.as_ref().map_or(Some(0), |rest| rest.range.positive())
    }
}

/// The arithmetic of estimates. Each method gives `None` where nothing can be said.
pub struct Estimates<'a>(pub &'a Context);

impl Estimates<'_> {
    /// Whether `constant` is certainly zero, and whether it is certainly no zero divisor.
    pub fn order_of_constant(&self, constant: &Value) -> Result<Option<Order>> {
        let setting = self.0.setting([constant], &[])?;
        let (base, c) = (setting.base(), setting.polynomial(constant)?.value_at_origin());
        let is_regular = match base.kind() >= RingKind::Domain {
            true => base.decide_zero(&c) == Ok(false),
            false => base.inverse(&c).is_ok(),
        };
        let order = Order { range: Range::integer(0), non_zero: is_regular.then_some(0) };
        Ok((!base.is_zero(&c)).then_some(order))
    }

    /// 0 and 1 as numbers, which cancel exactly where Hensel codes would not.
    fn plain(&self, constant: Value) -> Result<Value> {
        let setting = self.0.setting([&constant], &[])?;
        let (base, c) = (setting.base(), setting.polynomial(&constant)?.value_at_origin());
        Ok(if base.is_zero(&c) || base.is_one(&c) {
            Value::integer(u8::from(base.is_one(&c)))
        } else {
            constant
        })
    }

    /// The order of the whole series, or `None` if that is zero.
    pub fn order(&self, f: &Estimate) -> Result<Option<Order>> {
        Ok(Order::of_sum(self.order_of_constant(&f.constant)?, f.rest.clone()))
    }

    /// Any series whose order is not less than that of `f`.
    pub fn at_least(&self, f: &Estimate) -> Result<Estimate> {
        let order = self.order(f)?.map(|order| Order::at_least(&order.range));
        Ok(Estimate::of_order(order, f.support.clone()))
    }

    /// When a quantity is no zero divisor in the ground ring.
    pub fn non_zero(&self, n: &Quantity) -> Since {
        n.non_zero().filter(|_| self.0.ground().characteristic() == Some(BigInt::ZERO))
    }

    /// A value that does not depend on the index, and can be read.
    pub fn of_value(&self, value: &Value) -> Result<Estimate> {
        let context = self.0;
        let value = value.settled()?;
        let setting = context.setting([&value], &[])?;
        let mut support = Support::of_power_series(setting.names().iter().cloned().collect());
        if support.variables.is_empty() && value.kind() == Some(Kind::Exact) {
            return Ok(Estimate { constant: value, rest: None, support });
        }

        let lazy = context.as_series(&value)?;
        let (constant, least) = if let Value::Puiseux(f) = &lazy {
            let (corner, cone, _) = f.series.encoding();
            let has_pole = cone.rays().iter().flatten().chain(corner).any(Signed::is_negative);
            support.ramification = Some(f.series.ramification().clone());
            support.regular = (!has_pole).then_some(0);
            (
                f.series.coefficient(&vec![0; corner.len()])?,
                Range::constant(corner.iter().sum::<num_rational::BigRational>()),
            )
        } else {
            support.regular = (lazy.kind() == Some(Kind::Series)).then_some(0);
            (
                setting.series(setting.base(), lazy.by_degree())?.value_at_origin()?,
                Range::integer(1),
            )
        };
        let constant = self.plain(setting.base().constant(constant)?)?;

        let rest = context.difference(value.clone(), constant.clone())?;
        let is_regular = setting.base().kind() >= RingKind::Domain || rest.monomial().is_ok();
        let rest = match attempt(context.order(&rest))? {
            None => Some(Order::at_least(&least)),
            Some(order) => order.map(|order| Order {
                range: Range::constant(order),
                non_zero: is_regular.then_some(0),
            }),
        };
        Ok(Estimate { constant, rest, support })
    }

    pub fn sum(&self, a: &Estimate, b: &Estimate) -> Result<Estimate> {
        let constant = self.0.sum(vec![a.constant.clone(), b.constant.clone()])?;
        let rest = Order::of_sum(a.rest.clone(), b.rest.clone());
        Ok(Estimate { constant, rest, support: a.support.with(&b.support) })
    }

    pub fn product(&self, a: &Estimate, b: &Estimate) -> Result<Estimate> {
        let support = a.support.with(&b.support);
        let (Some(c), Some(d)) =
            (self.order_of_constant(&a.constant)?, self.order_of_constant(&b.constant)?)
        else {
            let order = Order::of_product(self.order(a)?.as_ref(), self.order(b)?.as_ref());
            return Ok(Estimate::of_order(order, support));
        };
        // (c + u)*(d + v) = c*d + (c*v + u*d + u*v).
        let (u, v) = (a.rest.as_ref(), b.rest.as_ref());
        let linear = Order::of_sum(Order::of_product(Some(&c), v), Order::of_product(u, Some(&d)));
        let constant = self.0.product(a.constant.clone(), b.constant.clone())?;
        Ok(Estimate { constant, rest: Order::of_sum(linear, Order::of_product(u, v)), support })
    }

    /// `base^exponent`. The powers of a monomial have no other pole than that of their exponent.
    pub fn power(
        &self,
        base: &Estimate,
        exponent: &Quantity,
        is_monomial: bool,
    ) -> Result<Estimate> {
        if let Some(power) = self.power_of_unit(base, exponent)? {
            return Ok(power);
        }
        let Some(order) = self.order(base)? else {
            // Zero has every order, once the exponent is positive.
            let any = Range::from(Sequence::counting_from(&BigInt::ZERO))
                .given(exponent.range.positive());
            return Ok(Estimate { rest: Some(Order::at_least(&any)), ..base.clone() });
        };

        let is_natural = exponent.range.non_negative();
        let is_unit = both(order.range.zero(), base.support.regular);
        let is_simple = exponent.is_whole() || is_monomial || base.support.variables.len() < 2;
        let mut support = base.support.clone();
        if is_unit.is_none() {
            let denominators = support.ramification.zip(exponent.denominator.as_ref());
            support.ramification = denominators.map(|(own, further)| own * further);
        }
        support.regular = is_unit.or(both(support.regular, is_natural).filter(|_| is_simple));

        // With a natural exponent, zero divisors can raise the order. What is divided by has none.
        let product = order.range.times(&exponent.range);
        let is_exact = order.non_zero.or(exponent.range.negated().non_negative());
        let range = product.up_to(&product.given(is_exact));
        Ok(Estimate::of_order(Some(Order { range, non_zero: order.non_zero }), support))
    }

    /// `(c + u)^n = c^n + n*c^(n - 1)*u + ...`, if `c^n` is the same at every index.
    fn power_of_unit(&self, base: &Estimate, exponent: &Quantity) -> Result<Option<Estimate>> {
        let (Some(settles), Some(_)) = (base.settles(), self.order_of_constant(&base.constant)?)
        else {
            return Ok(None);
        };
        let less_one = self.0.difference(base.constant.clone(), Value::integer(1))?;
        let constant = match (self.order_of_constant(&less_one)?, exponent.as_constant()) {
            (None, _) => Some(base.constant.clone()),
            (_, Some(n)) => attempt(self.0.power(base.constant.clone(), &Value::ordinary(n)))?,
            _ => None,
        };
        let slope = Order { range: Range::integer(0), non_zero: self.non_zero(exponent) };
        let rest = base.rest.as_ref().map(|rest| match slope.non_zero {
            Some(_) => Order::of_product(Some(&slope), Some(rest)).unwrap_or_default(),
            None => Order::at_least(&rest.range),
        });
        let rest = rest.map(|rest| Order { range: rest.range.given(Some(settles)), ..rest });
        Ok(constant.map(|constant| Estimate { constant, rest, support: base.support.clone() }))
    }

    /// `function(c + u) = function(c) + function'(c)*u + ...`.
    pub fn function(&self, function: Function, argument: &Estimate) -> Result<Estimate> {
        let support = argument.support.clone();
        let value = self.0.function(function, &argument.constant);
        let (Some(settles), Some(constant)) = (argument.settles(), attempt(value)?) else {
            let is_bounded =
                self.order(argument)?.map_or(Some(0), |order| order.range.non_negative());
            return Ok(Estimate::of_order(
                Some(Order::at_least(&Range::integer(0).given(is_bounded))),
                support,
            ));
        };
        let slope = || {
            let nearby = self.0.sum(vec![argument.constant.clone(), self.0.variable("u")?])?;
            let change =
                self.0.difference(self.0.function(function, &nearby)?, constant.clone())?;
            self.0.order(&change)
        };
        let has_slope = attempt(slope())?.flatten().is_some_and(|order| order.is_one());
        let rest = argument.rest.as_ref().map(|rest| {
            let range = rest.range.given(Some(settles));
            if has_slope { Order { range, ..rest.clone() } } else { Order::at_least(&range) }
        });
        Ok(Estimate { constant: self.plain(constant)?, rest, support })
    }
}
