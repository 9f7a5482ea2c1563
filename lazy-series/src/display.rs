//! Printing a series.

use std::fmt;

use krull_algebra_traits::{Extension, Result, Ring};
use krull_polynomials::internal::{SumWriter, monomial_text, order_term};

use crate::PowerSeries;

/// How much of a series is printed.
///
/// Printing computes what it shows, so the text never depends on what was evaluated before. The
/// format `{:.3}` overrides the degree and applies to the coefficients too, and `{:#}` puts the
/// analytic expression first.
///
/// ```
/// use krull::prelude::*;
/// use krull::Style;
///
/// let f = PowerSeriesRing::new(Integers, ["x", "y"]).geometric_series();
/// assert_eq!(format!("{f:#.1}"), "1/(1 - x - y) = 1 + x + y + O(x, y)^2");
/// let brief = f.with_style(Style::new().max_terms(4));
/// assert_eq!(brief.to_string(), "1 + x + y + x^2 + ... + O(x, y)^3");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    precision: usize,
    max_terms: usize,
}

impl Style {
    /// Up to degree 5, and at most 50 terms.
    pub const fn new() -> Self {
        Self { precision: 5, max_terms: 50 }
    }

    /// Prints the parts up to `degree`.
    #[must_use]
    pub const fn degree(self, degree: usize) -> Self {
        Self { precision: degree, ..self }
    }

    /// Prints at most `count` terms. A part that is cut short ends in `...`.
    #[must_use]
    pub const fn max_terms(self, count: usize) -> Self {
        Self { max_terms: count, ..self }
    }
}

impl Default for Style {
    fn default() -> Self {
        Self::new()
    }
}

impl<R: Ring> PowerSeries<R> {
    /// The same series, printed in `style`. What is built on it as the left operand inherits that.
    #[must_use]
    pub fn with_style(&self, style: Style) -> Self {
        Self { ring: self.ring.clone().with_style(style), ..self.clone() }
    }

    /// The text that [`Display`](fmt::Display) gives, or the error that it would show.
    pub fn try_to_string(&self) -> Result<String> {
        let mut text = String::new();
        let outcome = self.write(None, &mut text).unwrap_or(Ok(()));
        outcome.map(|()| text)
    }

    /// The outer result is that of writing, and the inner one that of evaluating.
    fn write(
        &self,
        precision: Option<usize>,
        out: &mut dyn fmt::Write,
    ) -> Result<Result<()>, fmt::Error> {
        let style = precision.map_or(self.ring.style, |degree| self.ring.style.degree(degree));
        let mut sum = SumWriter::with_precision(out, precision);
        let (names, mut room) = (self.ring.names(), style.max_terms);
        let (mut degree, end) = (0, self.node.bounds.end);
        while degree <= style.precision && degree < end && room > 0 {
            let part = match self.homogeneous_part(degree) {
                Ok(part) => part,
                Err(error) => {
                    return sum.sum(format_args!("<error: {error}>")).map(|()| Err(error));
                }
            };
            for (exponents, c) in part.terms().take(room) {
                sum.term(self.ring.base().display(c), &monomial_text(names, exponents))?;
            }
            if part.terms().len() > room {
                sum.sum("...")?;
            }
            (degree, room) = (degree + 1, room.saturating_sub(part.terms().len()));
        }
        if degree < end {
            sum.sum(order_term(names, degree))?;
        }
        sum.finish().map(Ok)
    }
}

/// Prints the first terms and an order term, as the [`Style`] says. If evaluation fails, the
/// error stands in place of the order term.
impl<R: Ring> fmt::Display for PowerSeries<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(expression) =
            self.expression().filter(|_| f.alternate() && self.as_polynomial().is_none())
        {
            write!(f, "{expression} = ")?;
        }
        self.write(f.precision(), f).map(drop)
    }
}

/// Computes nothing.
impl<R: Ring> fmt::Debug for PowerSeries<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PowerSeries")
            .field("ring", &self.ring)
            .field("expression", &self.expression)
            .finish()
    }
}
