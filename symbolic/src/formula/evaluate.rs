//! The value of a tree.

use krull_algebra_traits::{Error, Result};
use krull_lazy_series::Function;
use krull_runtime::poll;
use krull_syntax::{Name, Node, Outcome, Tree};

use super::{Scope, catching_stops};
use crate::functions;
use crate::value::{Number, Value};

impl Scope {
    pub fn evaluate(&mut self, tree: &Tree) -> Outcome<Value> {
        match self.evaluate_written(tree)? {
            written @ Value::Written(_) => {
                catching_stops(|| Ok(self.context.unwritten(written)?))
            }
            value => Ok(value),
        }
    }

    /// The value of `tree`, with the form in which it prints if that is a special one.
    pub fn evaluate_written(&mut self, tree: &Tree) -> Outcome<Value> {
        let limit = self.context.max_depth;
        match catching_stops(|| self.evaluate_node(tree)) {
            Ok(Value::List { depth, .. }) if depth > limit => {
                let cause = format!("lists are nested deeper than {limit} levels");
                Err(tree.span.blame(Error::limit(cause)))
            }
            outcome => outcome.map_err(|failure| tree.span.blame(failure)),
        }
    }

    fn evaluate_all(&mut self, trees: &[Tree]) -> Outcome<Vec<Value>> {
        trees.iter().map(|tree| self.evaluate(tree)).collect()
    }

    fn evaluate_node(&mut self, tree: &Tree) -> Outcome<Value> {
        poll(16)?;
        let value = match &tree.node {
            Node::Number(n) => Ok(Value::Number(Number::literal((**n).clone()))),
            Node::Name(name) => self.written_value_of(name),
            Node::Sum(terms) => {
                let terms = self.evaluate_all(terms)?;
                self.context.sum(terms)
            }
            Node::Negative(operand) => {
                let operand = self.evaluate(operand)?;
                self.context.negative(operand)
            }
            Node::Product(factors) => return self.product(factors),
            Node::Divisor(divisor) => return self.evaluate_leading(divisor),
            Node::Power(pair) => {
                let (mut base, exponent) = (self.evaluate(&pair[0])?, self.evaluate(&pair[1])?);
                if self.is_eulers_number(&pair[0]) && !matches!(exponent, Value::Number(_)) {
                    return Ok(self.context.function(Function::Exp, &exponent)?);
                }
                if self.exact.is_some() && exponent.natural("an exponent").is_err() {
                    base = self.with_true_order(&pair[0], base)?;
                }
                return self.with_true_sign(tree, self.context.power(base, &exponent)?);
            }
            Node::List(items) => {
                let items = items.iter().map(|item| self.evaluate_written(item));
                Ok(Value::written_list(items.collect::<Outcome<_>>()?))
            }
            Node::Index(pair) => item(&self.evaluate(&pair[0])?, &self.evaluate(&pair[1])?),
            Node::Call(name, arguments) => {
                let value = functions::call(self, name, arguments, tree.span)?;
                return self.with_true_sign(tree, value);
            }
            Node::Where(value, definitions) => return self.evaluate_where(value, definitions),
            Node::Binding(..) => {
                return Err(tree.span.unreadable("`name = value` has no meaning here"));
            }
        };
        Ok(value?)
    }

    fn product(&mut self, factors: &[Tree]) -> Outcome<Value> {
        let mut product = self.evaluate(&factors[0])?;
        for factor in &factors[1..] {
            let value = self.evaluate(factor)?;
            let result = match factor.node {
                Node::Divisor(_) => self.context.quotient(product, value),
                _ => self.context.product(product, value),
            };
            product = result.map_err(|error| factor.span.blame(error))?;
        }
        Ok(product)
    }

    fn evaluate_where(&mut self, value: &Tree, definitions: &[(Name, Tree)]) -> Outcome<Value> {
        let names: Vec<_> = definitions.iter().map(|(name, _)| name.clone()).collect();
        self.without(&names, |scope| {
            for (name, tree) in definitions {
                scope.define(name.clone(), tree)?;
            }
            scope.evaluate(value)
        })
    }
}

/// An item of a list, or at two indices an entry of a matrix or of a list of lists.
fn item(list: &Value, index: &Value) -> Result<Value> {
    match (list, index.one_or_many()) {
        (Value::Matrix(rows), [row, column]) => return entry(rows, row, column),
        (Value::Matrix(_), _) => {
            return Err(Error::undefined("an entry of a matrix takes two indices, as in m[1, 2]"));
        }
        (_, [outer, inner]) => return item(&item(list, outer)?, inner),
        _ => {}
    }
    let (index, items) = (index.natural("an index")?, list.items()?);
    index.checked_sub(1).and_then(|index| items.get(index)).cloned().ok_or_else(|| {
        let count = items.len();
        Error::undefined(format!("there is no item {index}: the list has {count}, counted from 1"))
    })
}

fn entry(rows: &[Vec<Value>], row: &Value, column: &Value) -> Result<Value> {
    let (i, j) = (row.natural("an index")?, column.natural("an index")?);
    let find = || rows.get(i.checked_sub(1)?)?.get(j.checked_sub(1)?);
    find().cloned().ok_or_else(|| {
        let (height, width) = (rows.len(), rows.first().map_or(0, Vec::len));
        Error::undefined(format!(
            "there is no entry [{i}, {j}]: the matrix is {height}x{width}, counted from 1"
        ))
    })
}
