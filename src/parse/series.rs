//! The atoms of series: variables, functions and order terms.

use super::Parse;
use super::evaluate::read;
use super::notation::{call, split};
use super::rings::inner;
use crate::*;

/// `O(x^3)` or `O(x, y)` in the variables `names`, given `unknown`, which is `O(1)`.
fn order_term<R: Parse>(
    ring: &R,
    names: &[String],
    text: &str,
    unknown: impl Fn() -> Result<R::Element>,
) -> Option<Result<R::Element>> {
    let monomials = split(call(text).filter(|&(name, _)| name == "O")?.1, ',').ok()?;
    let is_own =
        |text: &str| text == "1" || names.iter().any(|name| text.split('^').next() == Some(name));
    let add = |sum, text: &&str| Ok(ring.add(&sum, &ring.mul(&read(ring, text)?, &unknown()?)));
    monomials.iter().all(|text| is_own(text)).then(|| monomials.iter().try_fold(ring.zero(), add))
}

/// A call of an elementary function or of `sqrt`.
fn function<R: Parse>(
    ring: &R,
    text: &str,
    apply: impl Fn(&R::Element, Function) -> Result<R::Element>,
) -> Option<Result<R::Element>> {
    let (name, argument) = call(text)?;
    if let Some((index, argument)) = argument.split_once(',')
        && let Some(function) = Function::indexed(name, index.trim())
    {
        return Some(read(ring, argument).and_then(|f| apply(&f, function)));
    }
    let function = Function::ALL.iter().find(|function| function.to_string() == name);
    (function.is_some() || name == "sqrt").then(|| match function {
        Some(&function) => apply(&read(ring, argument)?, function),
        None => ring.raise(&read(ring, argument)?, &(1, 2).to_rational()?),
    })
}

fn unknown_series<R: Ring>(ring: &PowerSeriesRing<R>) -> PowerSeries<R> {
    ring.from_parts(|_| Err(Error::precision("the text ends in an order term before this degree")))
}

impl<R: Parse, const ORDER_TERM: bool> Parse for TpsRing<R, ORDER_TERM> {
    fn atom(&self, text: &str) -> Result<Tps<R, ORDER_TERM>> {
        let unknown = || order_term(self, self.names(), text, || self.unknown());
        ORDER_TERM.then(unknown).flatten().unwrap_or_else(|| {
            let constant = self.variable(text).or_else(|_| inner(self, text));
            constant.or_else(|error| function(self, text, Tps::apply).ok_or(error)?)
        })
    }

    fn raise(&self, a: &Self::Element, exponent: &BigRational) -> Result<Self::Element> {
        a.pow_rational(exponent)
    }
}

/// Also a closed form, such as `exp(x)/(1 - y)`.
impl<R: Parse> Parse for PowerSeriesRing<R> {
    fn atom(&self, text: &str) -> Result<PowerSeries<R>> {
        if let Some(("integrate", arguments)) = call(text)
            && let [integrand, variable] = split(arguments, ',')?[..]
        {
            return read(self, integrand)?.integral(variable);
        }
        order_term(self, self.names(), text, || Ok(unknown_series(self))).unwrap_or_else(|| {
            let constant = self.variable(text).or_else(|_| inner(self, text));
            constant.or_else(|error| function(self, text, PowerSeries::apply).ok_or(error)?)
        })
    }

    fn raise(&self, a: &PowerSeries<R>, exponent: &BigRational) -> Result<PowerSeries<R>> {
        a.pow_rational(exponent)
    }
}

impl<R: Parse, const RAMIFIED: bool> Parse for GridRing<R, RAMIFIED> {
    fn atom(&self, text: &str) -> Result<GridSeries<R, RAMIFIED>> {
        let unknown = || {
            self.from_series(&unknown_series(&PowerSeriesRing::new(
                self.base().clone(),
                self.names(),
            )))
        };
        // Otherwise the text does not tell which exponents the later terms may have.
        let is_whole = !RAMIFIED && self.names().len() == 1;
        is_whole.then(|| order_term(self, self.names(), text, unknown)).flatten().unwrap_or_else(
            || {
                let constant = self.variable(text).or_else(|_| inner(self, text));
                constant.or_else(|error| function(self, text, GridSeries::apply).ok_or(error)?)
            },
        )
    }

    fn raise(&self, a: &Self::Element, exponent: &BigRational) -> Result<Self::Element> {
        a.pow_rational(exponent)
    }
}
