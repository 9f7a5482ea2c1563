//! Values as text that reads back.

use krull_algebra_traits::internal::check_finite;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_lazy_series::{PowerSeries, Style};
use krull_polynomials::internal::{SumWriter, monomial_text, needs_brackets};
use krull_polynomials::{Factored, Factoring, Polynomial};
use krull_runtime::{poll, reserve};

use super::{Coefficients, Context, Lazy, Value, with_ring};
use crate::dynamic::Dynamic;

impl Context {
    /// The text of a value, followed by the definitions of the algebraic numbers in it.
    pub fn text(&self, value: &Value) -> Result<String> {
        let (text, mut definitions) = (self.bare_text(value)?, Vec::<String>::new());
        for closure in self.closures().iter().rev().filter(|_| text.contains('_')) {
            for (_, minimal) in closure.generators().iter().rev() {
                let name = &minimal.ring().names()[0];
                let mentions = |text: &String| {
                    text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
                };
                if mentions(&text) || definitions.iter().any(mentions) {
                    definitions.insert(0, format!("{name} = rootof({minimal}, {name})"));
                }
            }
        }
        Ok(if definitions.is_empty() {
            text
        } else {
            format!("{text} where {}", definitions.join(" and "))
        })
    }

    fn list_text(&self, items: &[Value]) -> Result<String> {
        let items = items.iter().map(|item| self.bare_text(item)).collect::<Result<_>>()?;
        enclosed("[", items, "]")
    }

    /// A series that was computed from an order term prints as far as it is known.
    fn series_text<R: Coefficients>(&self, f: &PowerSeries<R>) -> Result<String> {
        let is_exact = !self.ground().rounds() && !matches!(self.ground(), Dynamic::Codes(_));
        match (f.try_to_string(), f.precision()) {
            (Err(Error::Precision(_)), Some(degree)) if is_exact => {
                f.with_style(Style::new().degree(degree)).try_to_string()
            }
            (text, _) => text,
        }
    }

    fn bare_text(&self, value: &Value) -> Result<String> {
        poll(16)?;
        let setting = || self.setting([value], &[]);
        match value {
            Value::Nothing => Ok(String::new()),
            Value::Truth(truth) => Ok(truth.to_string()),
            Value::Infinity => Ok("inf".into()),
            Value::MinusInfinity => Ok("-inf".into()),
            Value::Expansion(f) => self.expansion_text(f),
            Value::Written(written) => self.bare_text(&written.form),
            Value::Text(text) => Ok(text.to_string()),
            Value::List { items, .. } => self.list_text(items),
            Value::Matrix(rows) => {
                let rows = rows.iter().map(|row| self.list_text(row)).collect::<Result<_>>()?;
                enclosed("matrix([", rows, "])")
            }
            Value::Uniform(f) => Ok(format!("{f:#}")),
            Value::Number(n) if n.is_ordinary => Ok(Rationals.display(&n.value).to_string()),
            Value::Number(_) | Value::Exact(_) => {
                // A quotient by a sum is in lowest terms only with its parameters as variables.
                let is_quotient =
                    matches!(value, Value::Exact(f) if f.factors().iter().any(|(_, e)| *e < 0));
                let spread = match is_quotient {
                    true => self.spread_parameters(std::slice::from_ref(value))?,
                    false => None,
                };
                let value = spread.as_ref().map_or(value, |spread| &spread.values[0]).spread()?;
                exact_text(&self.setting([&value], &[])?.exact(&value)?)
            }
            Value::Unproved(_) => value.read_by_degree(|form| self.bare_text(form)),
            Value::Lazy(Lazy::Upops(f)) => f
                .coefficients()
                .iter()
                .try_for_each(|c| c.try_to_string().map(drop))
                .map(|()| f.to_string()),
            Value::Word(Lazy::Upops(f)) => f
                .coefficients()
                .iter()
                .try_for_each(|c| c.try_to_string().map(drop))
                .map(|()| f.to_string()),
            Value::Lazy(_) | Value::Word(_) => {
                let setting = setting()?;
                with_ring!(setting, |base| self.series_text(&setting.series(base, value)?))
            }
            Value::Approximate(f) if f.order == f.degree => Ok(f.order_term()),
            Value::Approximate(f) => {
                let known = self.setting([value], &[])?.puiseux(&f.known)?.try_to_string()?;
                Ok(format!("{known} + {}", f.order_term()))
            }
            Value::Puiseux(f) => {
                setting()?.puiseux(value).as_ref().unwrap_or(&f.series).try_to_string()
            }
        }
    }
}

/// The items between two brackets, with commas.
fn enclosed(open: &str, items: Vec<String>, close: &str) -> Result<String> {
    reserve(2 * items.iter().map(String::len).sum::<usize>())?;
    Ok([open, &items.join(", "), close].concat())
}

/// A numerator and a denominator in lowest terms, with integer coefficients where they can.
pub fn integral_fraction(f: &Factored<Dynamic>) -> Result<[Polynomial<Dynamic>; 2]> {
    let f = f.normal()?;
    let scale = f.ring().big_integer(
        &f.ring()
            .base()
            .as_rational(f.constant_factor())
            .map_or_else(|| 1.into(), |q| q.denom().clone()),
    );
    Ok([
        f.checked_mul(&Factored::new(scale.clone())?)?.numerator()?,
        f.denominator()?.checked_mul(&scale)?,
    ])
}

/// A sum of terms, with negative exponents if need be, or else a quotient of two such sums.
fn exact_text(f: &Factored<Dynamic>) -> Result<String> {
    let (f, base) = (f.normal()?, f.ring().base());
    if f.factors().iter().any(|(_, e)| *e < 0) {
        let fraction = integral_fraction(&f)?;
        fraction.iter().try_for_each(|p| check_finite(base, &p.raw().coefficients))?;
        let [top, bottom] = fraction.map(|p| p.to_string());
        let top = if needs_brackets(&top) { format!("({top})") } else { top };
        return Ok(if bottom.chars().all(char::is_alphanumeric) {
            format!("{top}/{bottom}")
        } else {
            format!("{top}/({bottom})")
        });
    }
    let numerator = f.numerator()?;
    check_finite(base, &numerator.raw().coefficients)?;
    let mut text = String::new();
    let mut sum = SumWriter::new(&mut text);
    for (exponents, c) in numerator.terms() {
        poll(16)?;
        let exponents =
            exponents.iter().zip(f.monomial()).map(|(&e, &shift)| e as i64 + shift.min(0));
        // Writing to a string cannot fail.
        let _ = sum.term(base.display(c), &monomial_text(f.ring().names(), exponents));
    }
    let _ = sum.finish();
    Ok(text)
}
