//! Analytic expressions: how a series was made, as a small shared tree.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::{Result, Ring};
use krull_polynomials::Polynomial;
use krull_polynomials::internal::{SumWriter, needs_brackets};
use krull_tps::internal::Sign;

use crate::{PowerSeries, PowerSeriesRing};

/// A larger or deeper expression is dropped. That keeps every walk over one cheap, and safe to
/// write recursively.
const MAX_SIZE: usize = 4000;
const MAX_DEPTH: usize = 64;

/// The closed form of a series, such as `1/(1 - x - y)`.
///
/// Polynomials have one, and arithmetic and functions carry it along until it passes 4000 nodes
/// or 64 levels. It prints in the calculator's language.
#[derive(Clone)]
pub struct Expression<R: Ring>(Arc<Tree<R>>);

struct Tree<R: Ring> {
    head: Head<R>,
    operands: Vec<Expression<R>>,
    size: usize,
    depth: usize,
}

/// What is done with the operands.
#[derive(Clone)]
pub(crate) enum Head<R: Ring> {
    Polynomial(Polynomial<R>),
    Operator(Operator),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Operator {
    Sum,
    Negative,
    /// In the order of the operands.
    Product,
    Inverse,
    Power(u64),
    Function(Function),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Function {
    Exp,
}

impl<R: Ring> Expression<R> {
    pub(crate) fn polynomial(p: Polynomial<R>) -> Self {
        Self(Arc::new(Tree { head: Head::Polynomial(p), operands: Vec::new(), size: 1, depth: 1 }))
    }

    pub(crate) fn new<'a>(
        operator: Operator,
        operands: impl IntoIterator<Item = &'a Self>,
    ) -> Option<Self> {
        let mut flat = Vec::new();
        for operand in operands {
            match &operand.0.head {
                Head::Operator(own @ (Operator::Sum | Operator::Product)) if *own == operator => {
                    flat.extend_from_slice(&operand.0.operands);
                }
                _ => flat.push(operand.clone()),
            }
        }
        let size = 1 + flat.iter().map(|operand| operand.0.size).sum::<usize>();
        let depth = 1 + flat.iter().map(|operand| operand.0.depth).max().unwrap_or(0);
        let tree = Tree { head: Head::Operator(operator), operands: flat, size, depth };
        (size <= MAX_SIZE && depth <= MAX_DEPTH).then(|| Self(Arc::new(tree)))
    }

    pub(crate) fn apply(function: Function, argument: &Self) -> Option<Self> {
        Self::new(Operator::Function(function), [argument])
    }

    pub(crate) fn signed(&self, sign: Sign) -> Option<Self> {
        if sign == Sign::Plus { Some(self.clone()) } else { Self::new(Operator::Negative, [self]) }
    }

    pub(crate) fn as_polynomial(&self) -> Option<&Polynomial<R>> {
        match &self.0.head {
            Head::Polynomial(p) => Some(p),
            Head::Operator(_) => None,
        }
    }

    pub(crate) fn head(&self) -> &Head<R> {
        &self.0.head
    }

    pub(crate) fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    /// Whether the variable at `position` occurs.
    pub(crate) fn involves(&self, position: usize) -> bool {
        self.as_polynomial().is_some_and(|p| p.degrees()[position] > 0)
            || self.operands().iter().any(|e| e.involves(position))
    }

    /// The series that results when each polynomial is replaced by `leaf` of it.
    pub(crate) fn expand(
        &self,
        ring: &PowerSeriesRing<R>,
        leaf: &impl Fn(&Polynomial<R>) -> Result<PowerSeries<R>>,
    ) -> Result<PowerSeries<R>> {
        let operator = match self.head() {
            Head::Polynomial(p) => return leaf(p),
            Head::Operator(operator) => operator,
        };
        let operands =
            self.operands().iter().map(|e| e.expand(ring, leaf)).collect::<Result<Vec<_>>>()?;
        match operator {
            Operator::Sum => Ok(ring.sum(operands)),
            Operator::Negative => Ok(-&operands[0]),
            Operator::Product => Ok(ring.product(operands)),
            Operator::Inverse => operands[0].inverse(),
            Operator::Power(n) => Ok(operands[0].pow(*n)),
            Operator::Function(Function::Exp) => operands[0].exp(),
        }
    }

    /// The image under a ring homomorphism, given on polynomials.
    pub(crate) fn map_leaves<S: Ring>(
        &self,
        map: &impl Fn(&Polynomial<R>) -> Result<Polynomial<S>>,
    ) -> Result<Expression<S>> {
        let Tree { head, operands, size, depth } = &*self.0;
        let head = match head {
            Head::Polynomial(p) => Head::Polynomial(map(p)?),
            Head::Operator(operator) => Head::Operator(operator.clone()),
        };
        let operands =
            operands.iter().map(|operand| operand.map_leaves(map)).collect::<Result<_>>()?;
        Ok(Expression(Arc::new(Tree { head, operands, size: *size, depth: *depth })))
    }

    /// The text, in brackets if it is a sum or has any of `operators` outside brackets.
    fn bracketed(&self, operators: &str) -> String {
        let (text, mut depth) = (self.to_string(), 0);
        let is_exposed = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 && operators.contains(c)
        };
        if text.chars().any(is_exposed) || needs_brackets(&text) {
            format!("({text})")
        } else {
            text
        }
    }

    fn write_product(factors: &[Self], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, factor) in factors.iter().enumerate() {
            match (&factor.0.head, position) {
                (_, 0) => f.write_str(&factor.bracketed(""))?,
                (Head::Operator(Operator::Inverse), _) => {
                    write!(f, "/{}", factor.0.operands[0].bracketed("-*/"))?
                }
                _ => write!(f, "*{}", factor.bracketed("-"))?,
            }
        }
        Ok(())
    }
}

impl<R: Ring> fmt::Display for Expression<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operands = &self.0.operands;
        match &self.0.head {
            Head::Polynomial(p) => write!(f, "{p}"),
            Head::Operator(Operator::Sum) => {
                let mut sum = SumWriter::new(f);
                operands.iter().try_for_each(|operand| sum.sum(operand))?;
                sum.finish()
            }
            Head::Operator(Operator::Negative) => write!(f, "-{}", operands[0].bracketed("-")),
            Head::Operator(Operator::Product) => Self::write_product(operands, f),
            Head::Operator(Operator::Inverse) => write!(f, "1/{}", operands[0].bracketed("-*/")),
            Head::Operator(Operator::Power(n)) => {
                write!(f, "{}^{n}", operands[0].bracketed("-*/^"))
            }
            Head::Operator(Operator::Function(Function::Exp)) => write!(f, "exp({})", operands[0]),
        }
    }
}

impl<R: Ring> fmt::Debug for Expression<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
