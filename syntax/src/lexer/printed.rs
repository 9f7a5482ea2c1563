//! Tokens of what a ring prints: operators, brackets that group, and operands in any notation.

use krull_algebra_traits::Error;
use krull_runtime::poll;

use super::{Bracket, Token};
use crate::{Outcome, Span};

/// The deepest nesting of brackets. A ring reads its own operands recursively, on its user's stack.
const MAX_DEPTH: usize = 100;

#[derive(Clone)]
pub(crate) struct Printed<'a> {
    source: &'a str,
    position: usize,
    previous: Token,
    /// For the whole text and for each open bracket, whether its present factor has an exponent.
    is_raised: Vec<bool>,
}

impl<'a> Printed<'a> {
    pub(crate) fn new(source: &'a str) -> Self {
        Self { source, position: 0, previous: Token::Separator, is_raised: vec![false] }
    }

    pub(super) fn next(&mut self) -> Outcome<(Token, Span)> {
        let rest = self.source[self.position..].trim_start();
        let span = Span { start: self.source.len() - rest.len() };
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('+') => (Token::Plus, 1),
            Some('-') => (Token::Minus, 1),
            Some('*') => (Token::Times, 1),
            Some('/') => (Token::Over, 1),
            Some('^') => (Token::Caret, 1),
            Some(')') => (Token::Close(Bracket::Round), 1),
            Some(_) => self.operand(rest, span)?,
        };
        self.check_order(&token, span)?;
        self.position = span.start + length;
        self.previous = token.clone();
        Ok((token, span))
    }

    /// The operand that `rest` begins with and its length, or the bracket that opens a group.
    fn operand(&self, rest: &str, span: Span) -> Outcome<(Token, usize)> {
        let mut end = self.extent(rest, span)?;
        let may_be_numerator = !matches!(self.previous, Token::Over | Token::Caret);
        while let Some(tail) = rest.get(end + 1..) {
            let (head, operator) = (&rest[..end], rest.as_bytes()[end]);
            let is_one_number = match operator {
                b'+' | b'-' => head.strip_suffix(['e', 'E']).is_some_and(is_decimal),
                // Complex fractions print as `1/2i`, which is half of i.
                b'/' => may_be_numerator && is_decimal(head) && is_number_with_unit(tail),
                _ => false,
            };
            if !is_one_number || !tail.starts_with(|c: char| c.is_ascii_digit()) {
                break;
            }
            end += 1 + self.extent(tail, span)?;
        }
        let text = rest[..end].trim_end();
        if is_group(text) {
            return Ok((Token::Open(Bracket::Round), 1));
        }
        if text.is_empty() {
            return Err(span.unreadable("this bracket closes nothing"));
        }
        Ok((Token::Name(text.into()), end))
    }

    /// The length of `text` up to the first operator or closing bracket outside its own brackets.
    fn extent(&self, text: &str, span: Span) -> Outcome<usize> {
        let mut depth = 0;
        for (place, byte) in text.bytes().enumerate() {
            poll(1)?;
            match byte {
                b'(' | b'[' if self.is_raised.len() + depth > MAX_DEPTH => {
                    let cause = format!("brackets are nested deeper than {MAX_DEPTH} levels");
                    return Err(span.blame(Error::limit(cause)));
                }
                b'(' | b'[' => depth += 1,
                b')' | b']' if depth > 0 => depth -= 1,
                b')' | b']' | b'+' | b'-' | b'*' | b'/' | b'^' if depth == 0 => return Ok(place),
                _ => {}
            }
        }
        if depth == 0 { Ok(text.len()) } else { Err(span.unreadable("a bracket is never closed")) }
    }

    /// Refuses what the grammar allows people to type, but no ring prints.
    fn check_order(&mut self, token: &Token, span: Span) -> Outcome<()> {
        let level = self.is_raised.len() - 1;
        match (&self.previous, token) {
            (Token::Name(_) | Token::Close(_), Token::Name(_) | Token::Open(_)) => {
                return Err(span.unreadable("an operator is missing"));
            }
            (Token::Plus | Token::Minus, Token::Plus | Token::Minus) => {
                return Err(span.unreadable("an operand is missing between two signs"));
            }
            (_, Token::Caret) if self.is_raised[level] => {
                return Err(span.unreadable("a power of a power needs brackets"));
            }
            (_, Token::Caret) => self.is_raised[level] = true,
            (Token::Caret, Token::Plus | Token::Minus) | (_, Token::Name(_)) => {}
            (_, Token::Open(_)) => self.is_raised.push(false),
            (_, Token::Close(_)) if level > 0 => self.is_raised.truncate(level),
            _ => self.is_raised[level] = false,
        }
        Ok(())
    }
}

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// Whether `text` begins with digits and then a letter, as `2i` does but `2e3` does not.
fn is_number_with_unit(text: &str) -> bool {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let is_exponent = unit
        .strip_prefix(['e', 'E'])
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || "+-".contains(c)));
    unit.starts_with(char::is_alphabetic) && !is_exponent
}

/// Whether `text` is one formula in round brackets. With a comma, as in `(1 2, 0)`, it is notation.
fn is_group(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else {
        return false;
    };
    let mut depth = 0;
    inside.bytes().all(|byte| {
        depth += i32::from(b"([".contains(&byte)) - i32::from(b")]".contains(&byte));
        depth > 0 || (depth == 0 && byte != b',')
    })
}
