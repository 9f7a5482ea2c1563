//! Errors, with the place in the program that caused them.

use std::fmt::{self, Display};

use krull::Error;

use crate::syntax::Span;

/// At most this many characters of a line are shown on either side of the caret.
const CONTEXT: usize = 60;
/// A longer cause is cut, since it can quote a value of any size.
const LONGEST_CAUSE: usize = 600;

#[derive(Clone, Debug)]
pub enum Cause {
    Syntax(String),
    Library(Error),
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub cause: Cause,
    span: Option<Span>,
}

pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub fn syntax(message: impl Into<String>, span: Span) -> Self {
        Self { cause: Cause::Syntax(message.into()), span: Some(span) }
    }

    /// Places the failure at `span`, unless something within it was already blamed.
    pub fn at(self, span: Span) -> Self {
        Self { span: self.span.or(Some(span)), ..self }
    }

    pub fn kind(&self) -> &'static str {
        match &self.cause {
            Cause::Syntax(_) => "syntax",
            Cause::Library(Error::Precision(_)) => "precision",
            Cause::Library(Error::Undecided(_)) => "undecided",
            Cause::Library(Error::Limit(_)) => "limit",
            Cause::Library(Error::Cancelled) => "cancelled",
            Cause::Library(_) => "undefined",
        }
    }

    fn remedy(&self) -> Option<&'static str> {
        match &self.cause {
            Cause::Library(Error::Undecided(_)) => {
                Some("--search-bound DEGREES sets how far a search goes")
            }
            Cause::Library(Error::Precision(_)) => Some("use more digits"),
            Cause::Library(Error::Limit(_)) => Some(
                "ask for less; --time-limit and --memory-limit set the limits on time and memory",
            ),
            _ => None,
        }
    }

    /// The message, the line of `source` with a caret, and the remedy.
    pub fn report(&self, source: &str) -> String {
        let cause = self.to_string();
        let cut =
            cause.char_indices().nth(LONGEST_CAUSE).map(|(end, _)| format!("{}...", &cause[..end]));
        let mut report = format!("error[{}]: {}", self.kind(), cut.unwrap_or(cause));
        if let Some((before, after)) =
            self.span.and_then(|span| source.split_at_checked(span.start))
        {
            let number = (1 + before.matches('\n').count()).to_string();
            let visible = |c: char| if c.is_control() { ' ' } else { c };
            let left: Vec<char> = before
                .chars()
                .rev()
                .take_while(|&c| c != '\n')
                .take(CONTEXT)
                .map(visible)
                .collect();
            let right: String =
                after.chars().take_while(|&c| c != '\n').take(CONTEXT).map(visible).collect();
            let (line, margin) =
                (left.iter().rev().collect::<String>() + &right, " ".repeat(number.len()));
            report += &format!(
                "\n {number} | {}\n {margin} | {}^",
                line.trim_end(),
                " ".repeat(left.len())
            );
        }
        report.extend(self.remedy().map(|remedy| format!("\nhelp: {remedy}")));
        report
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::Syntax(message) => f.write_str(message),
            Cause::Library(error) => error.fmt(f),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { cause: Cause::Library(error), span: None }
    }
}

/// For a failure inside a closure that the library calls.
impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure.cause {
            Cause::Syntax(message) => Self::undefined(message),
            Cause::Library(error) => error,
        }
    }
}
