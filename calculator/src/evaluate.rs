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

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.values.keys()
    }

    pub fn assign(&mut self, name: Name, value: Value) {
        self.values.insert(name, value);
    }

    /// Runs `work` with some names bound, or left without a value, and then restores them.
    pub fn with<T>(
        &mut self,
        bindings: impl IntoIterator<Item = (Name, Option<Value>)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let swap = |scope: &mut Self, (name, value): (Name, Option<Value>)| match value {
            Some(value) => (name.clone(), scope.values.insert(name, value)),
            None => (name.clone(), scope.values.remove(&name)),
        };
        let outer: Vec<_> = bindings.into_iter().map(|binding| swap(self, binding)).collect();
        let result = work(self);
        outer.into_iter().rev().for_each(|binding| _ = swap(self, binding));
        result
    }

    /// A scope with just what `tree` refers to, and the values of its names but for `bound`.
    pub fn capture(&mut self, tree: &Tree, bound: &[Name]) -> Outcome<(Self, Vec<Value>)> {
        let (mut names, mut captured, mut leaves) =
            (Default::default(), Self::new(self.context.clone()), Vec::new());
        tree.free_names(&mut names);
        for name in names.into_iter().filter(|name| !bound.contains(name)) {
            captured
                .values
                .extend(self.values.get(&name).map(|value| (name.clone(), value.clone())));
            self.evaluate(&Tree { node: Node::Name(name), span: tree.span })?.map_entries(
                &mut |value| {
                    leaves.extend(value.kind().map(|_| value.clone()));
                    Ok(Value::Nothing)
                },
            )?;
        }
        Ok((captured, leaves))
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
                (None, "pi" | "π") if self.context.has_constants() => self.context.pi()?,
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
            Node::Where(value, definitions) => {
                let unbound = definitions.iter().map(|(name, _)| (name.clone(), None));
                self.with(unbound, |scope| {
                    for (name, tree) in definitions {
                        let value = scope.evaluate(tree)?;
                        scope.assign(name.clone(), value);
                    }
                    scope.evaluate(value)
                })?
            }
            Node::Binding(..) => {
                return Err(Failure::syntax("`name = value` has no meaning here", tree.span));
            }
        })
    }
}
