//! The value of a printed formula in a ring.

use krull_algebra_traits::{Error, Result, Ring};
use krull_ground::Rationals;
use krull_syntax::{Node, Parser, Tree};

use super::{Parse, unreadable};

pub(super) fn read<R: Parse>(ring: &R, text: &str) -> Result<R::Element> {
    let tree = Parser::printed(text).map_err(|failure| match failure.error() {
        Some(error) => error.clone(),
        None => Error::undefined(format!("{}: {failure}", unreadable(text))),
    })?;
    value(ring, &tree)
}

fn value<R: Parse>(ring: &R, tree: &Tree) -> Result<R::Element> {
    match &tree.node {
        Node::Name(text) => ring.atom(text),
        Node::Negative(operand) => Ok(ring.neg(&value(ring, operand)?)),
        Node::Sum(terms) => sum(ring, terms),
        Node::Product(factors) => {
            let mut product = value(ring, &factors[0])?;
            for factor in &factors[1..] {
                product = match &factor.node {
                    Node::Divisor(divisor) => ring.div(&product, &value(ring, divisor)?)?,
                    _ => ring.mul(&product, &value(ring, factor)?),
                };
            }
            Ok(product)
        }
        Node::Power(pair) => {
            let (base, exponent) = (value(ring, &pair[0])?, value(&Rationals, &pair[1])?);
            match u64::try_from(exponent.numer()) {
                Ok(natural) if exponent.is_integer() => Ring::pow(ring, &base, natural),
                _ => ring.raise(&base, &exponent),
            }
        }
        _ => unreachable!("printed text has only operands and the five operators"),
    }
}

/// Adding by halves keeps a long sum quasi-linear.
fn sum<R: Parse>(ring: &R, terms: &[Tree]) -> Result<R::Element> {
    if let [term] = terms {
        return value(ring, term);
    }
    let (left, right) = terms.split_at(terms.len().div_ceil(2));
    Ok(ring.add(&sum(ring, left)?, &sum(ring, right)?))
}
