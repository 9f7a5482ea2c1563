//! Errors, with the place in the text that caused them.

use std::fmt;

use krull_algebra_traits::Error;

use crate::Span;

/// Why a formula has no value, and where in its text.
#[derive(Clone, Debug)]
pub struct Failure {
    cause: Cause,
    span: Option<Span>,
}

#[derive(Clone, Debug)]
enum Cause {
    Syntax(String),
    Evaluation(Error),
}

/// A value, or the [`Failure`] that prevented it.
pub type Outcome<T> = Result<T, Failure>;

impl Span {
    /// The failure for text that cannot be read here.
    pub fn unreadable(self, message: impl Into<String>) -> Failure {
        Failure { cause: Cause::Syntax(message.into()), span: Some(self) }
    }

    /// Places a failure here, unless something within was already blamed.
    pub fn blame(self, failure: impl Into<Failure>) -> Failure {
        let failure = failure.into();
        Failure { span: failure.span.or(Some(self)), ..failure }
    }
}

impl Failure {
    /// The error that evaluation gave, or `None` if the text could not be read.
    pub fn error(&self) -> Option<&Error> {
        match &self.cause {
            Cause::Syntax(_) => None,
            Cause::Evaluation(error) => Some(error),
        }
    }

    /// The error without its place. Text that cannot be read is [`Error::Undefined`].
    // A second `From` for `Error` would stop users' closures that end in `?` from inferring theirs.
    pub fn into_error(self) -> Error {
        match self.cause {
            Cause::Syntax(message) => Error::undefined(message),
            Cause::Evaluation(error) => error,
        }
    }

    /// The byte of the text at which the part to blame begins.
    pub fn position(&self) -> Option<usize> {
        self.span.map(|span| span.start)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::Syntax(message) => f.write_str(message),
            Cause::Evaluation(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Failure {}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { cause: Cause::Evaluation(error), span: None }
    }
}
