//! Tokens, and the two ways to cut a text into them.

mod printed;
mod typed;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::{Name, Outcome, Span};
pub(crate) use printed::Printed;
pub use typed::has_open_bracket;
pub(crate) use typed::{Typed, without_comments};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    Number(BigRational),
    Name(Name),
    /// An exponent in raised digits.
    Superscript(BigInt),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Bang,
    Equals,
    Comma,
    Where,
    And,
    Open(Bracket),
    Close(Bracket),
    /// A newline outside brackets, `;`, or a closing `:`.
    Separator,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bracket {
    Round,
    Square,
}

#[derive(Clone)]
pub(crate) enum Lexer<'a> {
    Typed(Typed<'a>),
    Printed(Printed<'a>),
}

impl Lexer<'_> {
    pub(crate) fn next(&mut self) -> Outcome<(Token, Span)> {
        match self {
            Self::Typed(lexer) => lexer.next(),
            Self::Printed(lexer) => lexer.next(),
        }
    }
}
