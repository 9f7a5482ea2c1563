//! Substitution where order terms take part.

use krull_algebra_traits::Result;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::Substitution;
use crate::value::{Approximate, Context, Setting, Value, only_power_series};

impl Substitution<'_> {
    /// `f` at `values`, one for each of its variables. A hidden term of degree `n` stays small if
    /// they are all infinitesimal, and then has at least `n` times the least of their orders.
    pub(super) fn in_approximate(&mut self, f: &Approximate, values: &[Value]) -> Result<Value> {
        if let [Value::Expansion(x)] = values {
            let order = x.series.as_puiseux().map(|x| x.order()).transpose()?.flatten();
            let order = order.filter(Signed::is_positive);
            let order = order
                .ok_or_else(|| f.hidden().context("only an infinitesimal can be substituted"))?;
            let known = self.context.expansion(&x.place, &self.of(&f.known)?)?;
            return Ok(self.context.cut(&known, &(order * &f.degree))?.into());
        }
        let (context, target) = (self.context, self.context.setting(values, &[])?);
        let mut least: Option<BigRational> = None;
        for value in values {
            let Some(order) = context.order_at_least(&target, value)? else { continue };
            let is_bound = value.as_approximate().is_some_and(|own| own.order == own.degree);
            if !order.is_positive() || (is_bound && f.degree.is_negative()) {
                return Err(f.hidden().context("only an infinitesimal can be substituted"));
            }
            least = least.into_iter().chain([order]).min();
        }
        if target.names().len() > 1 && f.order.is_negative() {
            return Err(only_power_series());
        }

        let image = self.of(&f.known)?;
        match least {
            None if f.degree.is_positive() => Ok(image),
            None if f.degree.is_zero() => context.with_order_term(&image, &[], &f.degree),
            None => Err(f.hidden()),
            Some(order) => context.with_order_term(&image, &names(&target), &(order * &f.degree)),
        }
    }
}

impl Context {
    /// A power series at infinitesimal `values` is known as far as they all are. `None` if they
    /// are all exact.
    pub(super) fn at_approximate(
        &self,
        own: &Setting,
        f: &Value,
        values: &[Value],
    ) -> Result<Option<Value>> {
        let degrees = values.iter().filter_map(Value::as_approximate).map(|value| &value.degree);
        let Some(degree) = degrees.min() else { return Ok(None) };
        let known: Vec<_> = values.iter().map(|value| value.known().clone()).collect();
        let (image, target) = (self.in_series(own, f, &known)?, self.setting(values, &[])?);
        self.with_order_term(&image, &names(&target), degree).map(Some)
    }
}

fn names(setting: &Setting) -> Vec<&str> {
    setting.names().iter().map(String::as_str).collect()
}
