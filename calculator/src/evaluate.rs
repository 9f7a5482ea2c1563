//! The value of a tree.

use std::collections::HashMap;

use krull::Error;
use krull_algebra_traits::internal::poll;

use crate::failure::{Failure, Outcome};
use crate::functions;
use crate::syntax::{Name, Node, Tree};
use crate::value::{Context, Number, Value};

/// The names that have values, and the setting in which values combine.
#[derive(Clone)]
pub struct Scope {
    pub context: Context,
    values: HashMap<Name, Value>,
}

impl Scope {
    pub fn new(context: Context) -> Self {
        Self { context, values: HashMap::new() }
    }

    pub fn assign(&mut self, name: Name, value: Value) {
        self.values.insert(name, value);
    }

    pub fn evaluate(&mut self, tree: &Tree) -> Outcome<Value> {
        self.evaluate_node(tree).map_err(|failure| failure.at(tree.span))
    }

    pub fn evaluate_all(&mut self, trees: &[Tree]) -> Outcome<Vec<Value>> {
        trees.iter().map(|tree| self.evaluate(tree)).collect()
    }

    fn evaluate_node(&mut self, tree: &Tree) -> Outcome<Value> {
        poll(16)?;
        Ok(match &tree.node {
            Node::Number(n) => Value::Number(Number::literal((**n).clone())),
            Node::Name(name) => match (self.values.get(name), &**name) {
                (Some(value), _) => value.clone(),
                (None, "inf" | "infinity") => Value::Infinity,
                (None, "true" | "false") => Value::Truth(&**name == "true"),
                (None, _) => self.context.variable(name)?,
            },
            Node::Sum(terms) => {
                let terms = self.evaluate_all(terms)?;
                self.context.sum(terms)?
            }
            Node::Negative(operand) => {
                let operand = self.evaluate(operand)?;
                self.context.negative(operand)?
            }
            Node::Product(factors) => {
                let mut product = self.evaluate(&factors[0])?;
                for factor in &factors[1..] {
                    let value = self.evaluate(factor)?;
                    let combine = if matches!(factor.node, Node::Divisor(_)) {
                        Context::quotient
                    } else {
                        Context::product
                    };
                    product = combine(&self.context, product, value)
                        .map_err(|error| Failure::from(error).at(factor.span))?;
                }
                product
            }
            Node::Divisor(divisor) => self.evaluate(divisor)?,
            Node::Power(operands) => {
                let (base, exponent) = (self.evaluate(&operands[0])?, self.evaluate(&operands[1])?);
                self.context.power(base, &exponent)?
            }
            Node::List(items) => Value::list(self.evaluate_all(items)?)?,
            Node::Index(operands) => {
                let (list, index) = (
                    self.evaluate(&operands[0])?,
                    self.evaluate(&operands[1])?.natural("an index")?,
                );
                let items = list.items()?;
                let outside = || {
                    Error::undefined(format!(
                        "there is no item {index}: the list has {}, counted from 1",
                        items.len()
                    ))
                };
                index.checked_sub(1).and_then(|index| items.get(index)).ok_or_else(outside)?.clone()
            }
            Node::Call(name, arguments) => functions::call(self, name, arguments, tree.span)?,
            Node::Binding(..) => {
                return Err(Failure::syntax("`name = value` has no meaning here", tree.span));
            }
        })
    }
}
