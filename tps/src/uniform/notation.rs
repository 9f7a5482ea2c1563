//! The structure of a uniform value, and the way of writing one.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_polynomials::internal::{needs_brackets, text_with};

use super::{Level, Uniform};

/// The levels of a [`Uniform`] value. It prints from the innermost out: `TPS[TPS[Z5,5,4],x,4]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Structure {
    ground: String,
    order: usize,
    /// From the innermost out, each with the exponents that occur anywhere in the value.
    variables: BTreeMap<String, Range<i64>>,
    /// The formal bases `J` and `I` of rows and matrices, from the innermost out, with their lengths.
    arrays: Vec<(char, usize)>,
}

impl Structure {
    /// The variables, from the innermost out.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.variables.keys().map(String::as_str)
    }
}

impl fmt::Display for Structure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", "TPS[".repeat(self.variables.len() + self.arrays.len()), self.ground)?;
        self.variables().try_for_each(|name| write!(f, ",{name},{}]", self.order))?;
        self.arrays.iter().try_for_each(|(base, length)| write!(f, ",{base},{length}]"))
    }
}

/// The parts of a format that reach the numbers.
#[derive(Clone, Copy)]
struct NumberFormat {
    alternate: bool,
    precision: Option<usize>,
}

impl NumberFormat {
    fn apply(self, number: impl fmt::Display) -> String {
        match self.precision {
            Some(precision) if self.alternate => format!("{number:#.precision$}"),
            None if self.alternate => format!("{number:#}"),
            precision => text_with(number, precision),
        }
    }
}

impl<G: Ring> Uniform<G> {
    /// The levels that this value has anywhere in it.
    pub fn structure(&self) -> Result<Structure> {
        let (ground, order) = (format!("{:?}", self.ring.base()), self.ring.truncation_order());
        let mut structure =
            Structure { ground, order, variables: BTreeMap::new(), arrays: Vec::new() };
        self.survey(&mut structure).map(|()| structure)
    }

    fn survey(&self, structure: &mut Structure) -> Result<()> {
        match &self.check()?.level {
            Level::Polynomial(series) => {
                let (terms, start) = (series.terms()?, series.exponent());
                let end = terms.last().map_or(start, |(exponents, _)| exponents[0]) + 1;
                let range = structure
                    .variables
                    .entry(series.ring().names()[0].clone())
                    .or_insert(start..end);
                *range = range.start.min(start)..range.end.max(end);
                terms.iter().try_for_each(|(_, c)| c.survey(structure))
            }
            Level::Vector(vector) => {
                structure.arrays = vec![('J', vector.entries().len())];
                vector.entries().iter().try_for_each(|entry| entry.survey(structure))
            }
            Level::Matrix(matrix) => {
                structure.arrays = vec![('J', matrix.size()), ('I', matrix.size())];
                matrix.rows().flatten().try_for_each(|entry| entry.survey(structure))
            }
            Level::Number(_) | Level::Failed(_) => Ok(()),
        }
    }

    /// A number or polynomial as a series in each of `variables`, the last outermost. Short
    /// ranges of exponents are written out from 0, zeros included, so that all entries look alike.
    fn scalar_text(
        &self,
        variables: &[(&String, &Range<i64>)],
        format: NumberFormat,
    ) -> Result<String> {
        let Some((&(name, shared), inner)) = variables.split_last() else {
            let (ground, zero) = (self.ring.base(), self.ring.base().zero());
            let number = ground.display(self.as_base().unwrap_or(&zero));
            return Ok(format.apply(number));
        };
        let (terms, end) = match &self.level {
            Level::Polynomial(series) if series.ring().names()[0] == *name => {
                (series.terms()?, series.order_term())
            }
            _ => (vec![(vec![0], self.clone())], None),
        };
        let mut terms: BTreeMap<i64, Self> =
            terms.into_iter().map(|(exponents, c)| (exponents[0], c)).collect();
        if shared.start >= 0 && shared.end <= self.ring.truncation_order() as i64 {
            (0..end.unwrap_or(shared.end))
                .for_each(|e| _ = terms.entry(e).or_insert_with(|| self.ring.zero()));
        }
        let terms =
            terms.iter().map(|(&e, c)| Ok(term_text(&c.scalar_text(inner, format)?, name, e)));
        let terms = terms
            .chain(end.map(|e| Ok(format!("O({})", term_text("", name, e)))))
            .collect::<Result<Vec<_>>>()?;
        Ok(if terms.is_empty() { "0".into() } else { terms.join(" + ") })
    }

    fn text(&self, format: NumberFormat) -> Result<String> {
        let structure = self.structure()?;
        let variables: Vec<_> = structure.variables.iter().collect();
        let series = |base: &str, coefficients: Result<Vec<String>>| {
            Ok((0..)
                .zip(coefficients?)
                .map(|(e, c)| term_text(&c, base, e))
                .collect::<Vec<_>>()
                .join(" + "))
        };
        let row = |entries: &[Self]| {
            series("J", entries.iter().map(|entry| entry.scalar_text(&variables, format)).collect())
        };
        match &self.level {
            Level::Vector(vector) => row(vector.entries()),
            Level::Matrix(matrix) => series("I", matrix.rows().map(row).collect()),
            _ => self.scalar_text(&variables, format),
        }
    }
}

fn term_text(coefficient: &str, base: &str, exponent: i64) -> String {
    let is_bare = coefficient.is_empty()
        || (coefficient.starts_with('(')
            && coefficient.ends_with(')')
            && !needs_brackets(coefficient));
    let exponent = if exponent < 0 { format!("({exponent})") } else { exponent.to_string() };
    if is_bare {
        format!("{coefficient}{base}^{exponent}")
    } else {
        format!("({coefficient}){base}^{exponent}")
    }
}

impl<G: Ring> fmt::Display for Uniform<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = NumberFormat { alternate: f.alternate(), precision: f.precision() };
        f.write_str(&self.text(format).unwrap_or_else(|error| format!("<error: {error}>")))
    }
}

impl<G: Ring> fmt::Debug for Uniform<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
