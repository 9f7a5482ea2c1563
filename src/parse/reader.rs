//! The grammar. Each level cuts the text at its operators outside brackets.

use krull_algebra_traits::internal::poll;
use krull_algebra_traits::{Error, Result, Ring};
use krull_ground::Rationals;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Parse, unreadable};

const MAX_DEPTH: usize = 100;

/// The pieces between `operators` outside brackets, each with the operator before it.
pub(super) fn split<'a>(text: &'a str, operators: &str) -> Result<Vec<(Option<char>, &'a str)>> {
    let (mut pieces, mut depth, mut start, mut operator) = (Vec::new(), 0usize, 0, None);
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
            _ if depth == 0 && operators.contains(c) => {
                pieces.push((operator.replace(c), text[start..place].trim()));
                start = place + 1;
            }
            _ => {}
        }
    }
    pieces.push((operator, text[start..].trim()));
    if depth == 0 { Ok(pieces) } else { Err(unreadable(text)) }
}

/// The name and the text of the arguments in `name(arguments)`.
pub(super) fn call(text: &str) -> Option<(&str, &str)> {
    text.strip_suffix(')')?.split_once('(')
}

/// The items of `[a, b, ...]`.
pub(super) fn list<T>(text: &str, item: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
    let items = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    split(items.ok_or_else(|| unreadable(text))?, ",")?
        .into_iter()
        .map(|(_, own)| item(own))
        .collect()
}

pub(super) fn decimal(text: &str) -> Option<BigRational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits =
        Some([whole, fraction].concat()).filter(|all| all.bytes().all(|c| c.is_ascii_digit()))?;
    Some(BigRational::new(
        digits.parse().ok()?,
        BigInt::from(10).pow(fraction.len().try_into().ok()?),
    ))
}

pub(super) fn read<R: Parse>(ring: &R, text: &str) -> Result<R::Element> {
    let pieces = split(text, "+-")?;
    let has_sign = pieces.len() > 1 && pieces[0].1.is_empty();
    let term = |&(sign, text): &(Option<char>, &str)| {
        product(ring, text).map(|value| if sign == Some('-') { ring.neg(&value) } else { value })
    };
    let mut terms = pieces[usize::from(has_sign)..].iter().map(term).collect::<Result<Vec<_>>>()?;
    // Adding in pairs keeps a long sum quasi-linear.
    while terms.len() > 1 {
        let add =
            |pair: &[R::Element]| pair[1..].iter().fold(pair[0].clone(), |a, b| ring.add(&a, b));
        terms = terms.chunks(2).map(add).collect();
    }
    Ok(terms.swap_remove(0))
}

fn product<R: Parse>(ring: &R, text: &str) -> Result<R::Element> {
    let factors = split(text, "*/")?;
    factors[1..].iter().try_fold(power(ring, factors[0].1)?, |product, &(operator, text)| {
        let factor = power(ring, text)?;
        if operator == Some('/') {
            ring.div(&product, &factor)
        } else {
            Ok(ring.mul(&product, &factor))
        }
    })
}

fn power<R: Parse>(ring: &R, text: &str) -> Result<R::Element> {
    let primary = |text| match call(text) {
        Some(("", inner)) if split(inner, ",")?.len() == 1 => read(ring, inner),
        _ => ring.atom(text),
    };
    match split(text, "^")?[..] {
        [(_, base)] => primary(base),
        [(_, base), (_, exponent)] => {
            let (base, exponent) = (primary(base)?, read(&Rationals, exponent)?);
            match u64::try_from(exponent.numer()).ok().filter(|_| exponent.is_integer()) {
                Some(natural) => Ring::pow(ring, &base, natural),
                None => ring.raise(&base, &exponent),
            }
        }
        _ => Err(unreadable(text)),
    }
}
