//! Printing in powers of the small quantity, with an order term that is true.

use std::fmt;

use krull_algebra_traits::{AbelianGroup, Error, Result};
use krull_polynomials::internal::{SumWriter, monomial_text};
use krull_runtime::poll;
use num_rational::BigRational;
use num_traits::Zero;

use super::coefficients::{Dominant, powers};
use super::{LogarithmicSeries, Logarithms, Term};

/// How many steps past the first term are printed.
const PRINTED_STEPS: usize = 5;
/// How many steps are searched for the first term.
const SEARCHED_STEPS: usize = 24;
/// How many steps of a series with an order term are printed at most.
const MOST_STEPS: usize = 1 << 16;

/// How the small quantity is written.
pub enum Notation {
    /// As this text, such as `x - 1`.
    Small(String),
    /// As the reciprocal of this variable.
    Large(String),
    /// As the reciprocal of the opposite of this variable.
    LargeNegative(String),
}

/// Where the text of a series stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// A few steps past its first term.
    Early,
    /// At its first unknown term, which has at most this power of the logarithm if that is known.
    Unknown(Option<i64>),
}

type Terms<R> = Vec<Term<<R as AbelianGroup>::Element>>;

/// `log(t)^power * t^exponent`, as the size of what is left out.
struct Bound {
    exponent: BigRational,
    power: i64,
}

impl Notation {
    /// The text of `log(t)^power * t^exponent`, and whether it stands for the opposite of that.
    fn monomial(&self, power: i64, exponent: &BigRational) -> (String, bool) {
        let is_odd = power % 2 != 0;
        let (logarithm, base, is_opposite) = match self {
            Self::Small(t) if t.contains(' ') => (t.clone(), format!("({t})"), false),
            Self::Small(t) => (t.clone(), t.clone(), false),
            Self::Large(x) => (x.clone(), x.clone(), is_odd),
            Self::LargeNegative(x) if exponent.is_integer() => {
                (format!("-{x}"), x.clone(), is_odd != exponent.numer().bit(0))
            }
            Self::LargeNegative(x) => (format!("-{x}"), format!("(-{x})"), is_odd),
        };
        let exponent = if matches!(self, Self::Small(_)) { exponent.clone() } else { -exponent };
        let exponents = [BigRational::from_integer(power.into()), exponent];
        (monomial_text(&[format!("log({logarithm})"), base], exponents), is_opposite)
    }
}

impl<R: Logarithms> LogarithmicSeries<R> {
    /// The text that [`Display`](fmt::Display) gives, or the error that it would show.
    pub fn try_to_string(&self) -> Result<String> {
        self.text(&Notation::Small(self.series.ring().names()[0].clone()), Ending::Early)
    }

    /// A power of the logarithm that bounds the coefficient at `exponent`.
    #[doc(hidden)]
    pub fn logarithms_at(&self, exponent: &BigRational) -> Result<i64> {
        if !self.has_logarithms {
            return Ok(0);
        }
        let c = self.series.coefficient(std::slice::from_ref(exponent))?;
        let Some([above, below]) = self.base().in_logarithm(&c)? else { return Ok(0) };
        let mut degree = above.len() as i64 - below.len() as i64;
        for c in below.iter().rev() {
            if !self.base().decide_zero(c)? {
                break;
            }
            degree += 1;
        }
        Ok(degree.max(0))
    }

    /// The text of the series.
    #[doc(hidden)]
    pub fn text(&self, notation: &Notation, ending: Ending) -> Result<String> {
        let (terms, rest) = match self.series.finite_terms()? {
            Some(terms) => {
                let last = terms.into_iter().map(|(mut exponents, _)| exponents.remove(0)).max();
                (self.stored_terms(&last.unwrap_or_default())?, None)
            }
            None => self.beginning(ending).map(|(terms, rest)| (terms, Some(rest)))?,
        };

        let mut text = String::new();
        let mut sum = SumWriter::new(&mut text);
        for term in &terms {
            self.write_term(&mut sum, notation, term)?;
        }
        // Writing to a string cannot fail.
        if let Some(rest) = rest {
            let (size, _) = notation.monomial(rest.power, &rest.exponent);
            let _ = sum.sum(format_args!("O({})", if size.is_empty() { "1" } else { &size }));
        }
        let _ = sum.finish();
        Ok(text)
    }

    /// The terms to print, and a bound on the rest.
    fn beginning(&self, ending: Ending) -> Result<(Terms<R>, Bound)> {
        let (mut exponent, step) = (self.series.corner[0].clone(), self.step());
        let mut remaining = if ending == Ending::Early { SEARCHED_STEPS } else { MOST_STEPS };
        let mut terms = Vec::new();
        while remaining > 0 {
            poll(64)?;
            let coefficient = match self.series.coefficient(std::slice::from_ref(&exponent)) {
                Err(Error::Precision(_)) => break,
                coefficient => coefficient?,
            };
            remaining -= 1;
            if !matches!(self.base().decide_zero(&coefficient), Ok(true)) {
                if terms.is_empty() && ending == Ending::Early {
                    remaining = PRINTED_STEPS;
                }
                terms.push(Term { exponent: exponent.clone(), coefficient });
            }
            exponent += &step;
        }

        let power = match (self.logarithms_at(&exponent), ending) {
            (Err(Error::Precision(_)), Ending::Unknown(Some(power))) => power,
            // Any power of the logarithm may come next, so only the last known step bounds it.
            (Err(Error::Precision(_)), _) => {
                exponent -= &step;
                terms.retain(|term| term.exponent < exponent);
                self.logarithms_at(&exponent)?
            }
            (power, _) => power?,
        };
        Ok((terms, Bound { exponent, power }))
    }

    fn write_term(
        &self,
        sum: &mut SumWriter<'_>,
        notation: &Notation,
        term: &Term<R::Element>,
    ) -> Result<()> {
        let base = self.base();
        let write =
            |sum: &mut SumWriter<'_>, part: Dominant<R::Element>, exponent: &BigRational| {
                let (monomial, is_opposite) = notation.monomial(part.power, exponent);
                let factor = if is_opposite { base.neg(&part.factor) } else { part.factor };
                let _ = sum.term(base.display(&factor), &monomial);
            };
        if let Some(parts) = powers(base, &term.coefficient)? {
            parts.into_iter().for_each(|part| write(sum, part, &term.exponent));
            return Ok(());
        }

        let polynomial = |coefficients: Vec<R::Element>| {
            let mut text = String::new();
            let mut sum = SumWriter::new(&mut text);
            for (power, factor) in (0..).zip(coefficients).filter(|(_, c)| !base.is_zero(c)) {
                write(&mut sum, Dominant { factor, power }, &BigRational::zero());
            }
            let _ = sum.finish();
            text
        };
        let [above, below] =
            base.in_logarithm(&term.coefficient)?.unwrap_or_default().map(polynomial);
        let (monomial, is_opposite) = notation.monomial(0, &term.exponent);
        let sign = if is_opposite { "-" } else { "" };
        let _ = sum.term(format_args!("{sign}({above})/({below})"), &monomial);
        Ok(())
    }
}

/// Prints a finite sum in full, and otherwise a few terms and an order term.
impl<R: Logarithms> fmt::Display for LogarithmicSeries<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.try_to_string().unwrap_or_else(|error| format!("<error: {error}>")))
    }
}
