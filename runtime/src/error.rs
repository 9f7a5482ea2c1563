//! The one error type.

use std::fmt;
use std::sync::Arc;

/// Why a computation gave no answer. Each kind carries a sentence that names the cause.
///
/// ```
/// use krull::prelude::*;
/// use krull::Error;
///
/// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
/// assert!(matches!(x.inverse(), Err(Error::Undefined(_))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The mathematics has no answer: a non-unit was inverted, or rings were mixed.
    Undefined(Cause),
    /// An approximate value does not hold enough digits or terms.
    Precision(Cause),
    /// A search used up its bound, or the ring has no method to decide.
    Undecided(Cause),
    /// The computation would pass a limit of size, time or memory.
    Limit(Cause),
    /// The caller cancelled the computation through its [`Budget`](crate::Budget).
    Cancelled,
}

/// The sentence in an [`Error`]. Its wording is for people, and may change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause(Arc<str>);

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A value, or the [`Error`] that prevented it.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// An [`Error::Undefined`] with the given cause.
    pub fn undefined(cause: impl Into<Arc<str>>) -> Self {
        Self::Undefined(Cause(cause.into()))
    }

    /// An [`Error::Precision`] with the given cause.
    pub fn precision(cause: impl Into<Arc<str>>) -> Self {
        Self::Precision(Cause(cause.into()))
    }

    /// An [`Error::Undecided`] with the given cause.
    pub fn undecided(cause: impl Into<Arc<str>>) -> Self {
        Self::Undecided(Cause(cause.into()))
    }

    /// An [`Error::Limit`] with the given cause.
    pub fn limit(cause: impl Into<Arc<str>>) -> Self {
        Self::Limit(Cause(cause.into()))
    }

    /// Puts `context` before the cause and keeps the kind. Limits and cancellations are left
    /// alone, since they say nothing about the operation that they interrupted.
    #[must_use]
    pub fn context(self, context: impl fmt::Display) -> Self {
        match self {
            Self::Undefined(cause) => Self::undefined(format!("{context}: {cause}")),
            Self::Precision(cause) => Self::precision(format!("{context}: {cause}")),
            Self::Undecided(cause) => Self::undecided(format!("{context}: {cause}")),
            Self::Limit(_) | Self::Cancelled => self,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined(cause)
            | Self::Precision(cause)
            | Self::Undecided(cause)
            | Self::Limit(cause) => cause.fmt(f),
            Self::Cancelled => f.write_str("the computation was cancelled"),
        }
    }
}

impl std::error::Error for Error {}
