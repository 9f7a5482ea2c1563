//! The pieces that rings write their operands with: calls, lists and decimals.

use krull_algebra_traits::{Error, Result, Ring};
use krull_ground::internal::read_decimal;
use krull_ground::{Integers, Rationals};
use krull_runtime::{poll, stoppable};
use num_rational::BigRational;

use super::unreadable;

/// The deepest nesting of brackets.
const MAX_DEPTH: usize = 100;

/// The pieces of `text` between each `separator` outside brackets.
pub(super) fn split(text: &str, separator: char) -> Result<Vec<&str>> {
    let (mut pieces, mut depth, mut start) = (Vec::new(), 0usize, 0);
    poll(text.len())?;
    for (place, c) in text.char_indices() {
        match c {
            '(' | '[' if depth == MAX_DEPTH => {
                return Err(Error::limit(format!(
                    "brackets are nested deeper than {MAX_DEPTH} levels"
                )));
            }
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.checked_sub(1).ok_or_else(|| unreadable(text))?,
            _ if depth == 0 && c == separator => {
                pieces.push(text[start..place].trim());
                start = place + 1;
            }
            _ => {}
        }
    }
    pieces.push(text[start..].trim());
    if depth == 0 { Ok(pieces) } else { Err(unreadable(text)) }
}

/// The name and the text of the arguments in `name(arguments)`.
pub(super) fn call(text: &str) -> Option<(&str, &str)> {
    text.strip_suffix(')')?.split_once('(')
}

/// The items of `[a, b, ...]`.
pub(super) fn list<T>(text: &str, item: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
    let items = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    split(items.ok_or_else(|| unreadable(text))?, ',')?.into_iter().map(item).collect()
}

/// The number that digits with at most one point denote, if `text` is of that form.
pub(super) fn decimal(text: &str) -> Result<Option<BigRational>> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_digit()) {
        return Ok(None);
    }
    let scale = Integers.pow(&10.into(), fraction.len() as u64)?;
    stoppable(|| Rationals.div(&read_decimal(&digits).into(), &scale.into()).map(Some))
}
