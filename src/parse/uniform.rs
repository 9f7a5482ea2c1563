//! Uniform values, which print as sums of `(coefficient)base^exponent`.

use super::notation::{call, split};
use super::{Parse, unreadable};
use crate::*;

/// The coefficient, with its brackets, the base and the exponent of a term.
fn parts(term: &str) -> Option<(&str, &str, &str)> {
    let [left, exponent] = split(term, '^').ok()?[..] else { return None };
    let (coefficient, base) = left.split_at(left.rfind(')').map_or(0, |end| end + 1));
    let digits =
        exponent.strip_prefix("(-").and_then(|rest| rest.strip_suffix(')')).unwrap_or(exponent);
    let is_name = base.starts_with(|c: char| !c.is_numeric())
        && base.chars().all(|c| c.is_alphanumeric() || c == '_');
    (is_name && digits.bytes().all(|c| c.is_ascii_digit())).then_some((coefficient, base, exponent))
}

impl<G: Parse> Parse for UniformRing<G> {
    fn parse(&self, text: &str) -> Result<Uniform<G>> {
        let terms = split(text, '+')?;
        let entries = |base: &'static str| {
            terms.iter().enumerate().map(move |(k, term)| match parts(term) {
                Some((entry, own, exponent)) if own == base && exponent == k.to_string() => {
                    self.parse(entry)
                }
                _ => Err(unreadable(term)),
            })
        };
        let row = |row: Result<Uniform<G>>| {
            Ok(row?.as_vector().ok_or_else(|| unreadable(text))?.entries().to_vec())
        };
        match (parts(terms[0]), call(text.trim())) {
            (Some((_, "J", _)), _) => self.vector(entries("J").collect::<Result<Vec<_>>>()?),
            (Some((_, "I", _)), _) => {
                self.matrix(entries("I").map(row).collect::<Result<Vec<_>>>()?)
            }
            (Some(_), _) | (_, Some(("O", _))) => {
                terms.iter().try_fold(self.zero(), |sum, term| sum.checked_add(&self.atom(term)?))
            }
            (_, Some(("", inner)))
                if terms.len() == 1 && split(inner, ',').is_ok_and(|own| own.len() == 1) =>
            {
                self.parse(inner)
            }
            _ => self.base().parse(text).map(|number| self.lift(number)),
        }
    }

    fn atom(&self, text: &str) -> Result<Uniform<G>> {
        let unknown = call(text).filter(|&(name, _)| name == "O").map(|(_, power)| power);
        let Some((coefficient, name, exponent)) = parts(unknown.unwrap_or(text)) else {
            return self.base().atom(text).map(|number| self.lift(number));
        };
        let coefficient = match (unknown, coefficient) {
            (Some(_), _) => self.unknown(name)?,
            (None, "") => self.one(),
            (None, _) => self.parse(coefficient)?,
        };
        coefficient.checked_mul(&self.variable(name).pow(Integers.parse(exponent)?)?)
    }
}
