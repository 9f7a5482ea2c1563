//! Printing sums of terms. Signs and brackets are read off the printed coefficient, so a ring
//! needs to know nothing about where its elements will stand.

use std::fmt::{self, Display, Write};

use krull_runtime::checkpoint;

/// Whether `text` has a `+` or `-` between two operands, outside brackets.
pub fn needs_brackets(text: &str) -> bool {
    let (mut depth, mut after_operand) = (0, false);
    text.chars().filter(|c| !c.is_whitespace()).any(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        let is_sum = depth == 0 && after_operand && (c == '+' || c == '-');
        after_operand = !"+-*/^".contains(c);
        is_sum
    })
}

/// A product of powers such as `x^2*y^(-1)`. It is empty when every exponent is 0.
pub fn monomial_text(names: &[String], exponents: impl IntoIterator<Item: Display>) -> String {
    let mut text = String::new();
    for (name, exponent) in names.iter().zip(exponents) {
        let (exponent, star) = (exponent.to_string(), if text.is_empty() { "" } else { "*" });
        // Writing to a string cannot fail.
        let _ = match exponent.as_str() {
            "0" => Ok(()),
            "1" => write!(text, "{star}{name}"),
            _ if exponent.contains(['-', '/']) => write!(text, "{star}{name}^({exponent})"),
            _ => write!(text, "{star}{name}^{exponent}"),
        };
    }
    text
}

/// `value` as text, under the precision of a format such as `{:.3}`.
pub fn text_with(value: impl Display, precision: Option<usize>) -> String {
    match precision {
        Some(precision) => format!("{value:.precision$}"),
        None => value.to_string(),
    }
}

/// `text` with no zeros at the end of any decimal, so that `1.00*x` can print as `x`.
fn without_padding(text: &str) -> String {
    let mut pieces = text.split('.');
    let mut trimmed = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let decimals = &piece[..piece.len() - rest.len()];
        if decimals.is_empty() || !trimmed.ends_with(|c: char| c.is_ascii_digit()) {
            trimmed.extend([".", piece]);
            continue;
        }
        match decimals.trim_end_matches('0') {
            "" => trimmed.push_str(rest),
            kept => trimmed.extend([".", kept, rest]),
        }
    }
    trimmed
}

/// Prints a sum one term at a time.
pub struct SumWriter<'a> {
    out: &'a mut dyn Write,
    /// What the coefficients are printed with.
    precision: Option<usize>,
    empty: bool,
}

impl<'a> SumWriter<'a> {
    /// An empty sum.
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self::with_precision(out, None)
    }

    /// An empty sum that hands `precision` on to its coefficients.
    pub fn with_precision(out: &'a mut dyn Write, precision: Option<usize>) -> Self {
        Self { out, precision, empty: true }
    }

    /// An empty sum that hands the precision of a format on to its coefficients.
    pub fn formatted(f: &'a mut fmt::Formatter<'_>) -> Self {
        let precision = f.precision();
        Self::with_precision(f, precision)
    }

    /// Adds `coefficient * monomial`.
    pub fn term(&mut self, coefficient: impl Display, monomial: &str) -> fmt::Result {
        self.write_term(&coefficient, monomial)
    }

    fn write_term(&mut self, coefficient: &dyn Display, monomial: &str) -> fmt::Result {
        let mut text = text_with(coefficient, self.precision);
        if self.precision.is_some() {
            text = without_padding(&text);
        }
        checkpoint(8, 2 * (text.len() + monomial.len()));
        let first = std::mem::take(&mut self.empty);
        let bracketed = needs_brackets(&text) && !(first && monomial.is_empty());
        let (sign, text) = match (text.strip_prefix('-').filter(|_| !bracketed), first) {
            (Some(rest), true) => ("-", rest),
            (Some(rest), false) => (" - ", rest),
            (None, true) => ("", &*text),
            (None, false) => (" + ", &*text),
        };
        let star = if monomial.is_empty() { "" } else { "*" };
        match text {
            "1" if !monomial.is_empty() => write!(self.out, "{sign}{monomial}"),
            _ if bracketed => write!(self.out, "{sign}({text}){star}{monomial}"),
            _ => write!(self.out, "{sign}{text}{star}{monomial}"),
        }
    }

    /// Adds something that needs no brackets: another sum, or an order term.
    pub fn sum(&mut self, summand: impl Display) -> fmt::Result {
        let text = summand.to_string();
        match (std::mem::take(&mut self.empty), text.strip_prefix('-')) {
            (true, _) => self.out.write_str(&text),
            (false, Some(rest)) => write!(self.out, " - {rest}"),
            (false, None) => write!(self.out, " + {text}"),
        }
    }

    /// Ends the sum, which prints as 0 if it is still empty.
    pub fn finish(self) -> fmt::Result {
        if self.empty { self.out.write_char('0') } else { Ok(()) }
    }
}

/// The order term for everything of total degree `degree` or more: `O(x^3)`, or `O(x, y)^3`.
pub fn order_term(names: &[String], degree: impl Display) -> String {
    match (names, monomial_text(&[format!("O({})", names.join(", "))], [&degree])) {
        (_, power) if power.is_empty() => "O(1)".into(),
        ([_], _) => format!("O({})", monomial_text(names, [degree])),
        (_, power) => power,
    }
}
