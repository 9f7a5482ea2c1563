//! The table of functions, and how a call reads its arguments.

mod algebra;
mod calculus;
mod core;
mod definitions;
mod factorization;
mod help;
mod laurent;
mod substitution;
mod tribes;
mod uniform;

use krull::Result;

use crate::evaluate::Scope;
use crate::failure::{Failure, Outcome};
use crate::syntax::{Name, Node, Span, Tree};
use crate::value::{Context, Value};

pub struct Function {
    /// The name and the parameters. `...` allows more arguments, and `name=` marks an option.
    pub signature: &'static str,
    pub run: fn(&mut Call<'_>) -> Outcome<Value>,
}

const GROUPS: [&[Function]; 10] = [
    core::FUNCTIONS,
    factorization::FUNCTIONS,
    uniform::FUNCTIONS,
    algebra::FUNCTIONS,
    substitution::FUNCTIONS,
    calculus::FUNCTIONS,
    definitions::FUNCTIONS,
    laurent::FUNCTIONS,
    tribes::FUNCTIONS,
    help::FUNCTIONS,
];

impl Function {
    pub fn name(&self) -> &'static str {
        self.signature.split('(').next().unwrap_or_default()
    }

    fn accepts(&self, count: usize) -> bool {
        let mut depth = 0;
        let is_separator = |c: char| {
            depth += i32::from(c == '[') - i32::from(c == ']');
            depth == 0 && "(,)".contains(c)
        };
        let parameters: Vec<_> = self
            .signature
            .split(is_separator)
            .skip(1)
            .map(str::trim)
            .filter(|p| !p.is_empty())
            .collect();
        let required = parameters
            .iter()
            .filter(|&&p| p != "..." && (p.starts_with('[') || !p.contains('=')))
            .count();
        count >= required && (count <= parameters.len() || parameters.last() == Some(&"..."))
    }
}

pub fn all() -> impl Iterator<Item = &'static Function> {
    GROUPS.into_iter().flatten()
}

/// The function with this name, in any case.
pub fn find(name: &str) -> Option<&'static Function> {
    let name = name.to_lowercase();
    let name = if name == "ln" {
        "log".into()
    } else {
        name.strip_prefix("arc").map_or(name.clone(), |rest| format!("a{rest}"))
    };
    all().find(|function| function.name() == name)
}

/// Which argument of a function names the variables that it binds.
pub fn binder(name: &str) -> Option<usize> {
    match find(name)?.name() {
        "fix" => Some(0),
        "sum" | "product" | "rootof" | "implicit" => Some(1),
        _ => None,
    }
}

pub fn call(scope: &mut Scope, name: &str, arguments: &[Tree], span: Span) -> Outcome<Value> {
    let Some(function) = find(name) else { return Err(Failure::syntax(unknown(name), span)) };
    if !function.accepts(arguments.len()) {
        return Err(Failure::syntax(
            format!("wrong number of arguments: the form is {}", function.signature),
            span,
        ));
    }
    (function.run)(&mut Call { scope, arguments })
}

fn unknown(name: &str) -> String {
    let lower = name.to_lowercase();
    let nearest =
        all().map(|function| (edit_distance(&lower, function.name()), function.name())).min();
    match nearest.filter(|&(distance, _)| 3 * distance <= name.len() && distance <= 3) {
        Some((_, nearest)) => format!("there is no function `{name}`; did you mean `{nearest}`?"),
        None => format!("there is no function `{name}`; for a product, write `{name}*(...)`"),
    }
}

/// Insertions, deletions, changes and swaps of neighbours.
fn edit_distance(a: &str, b: &str) -> usize {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let mut rows = [Vec::new(), (0..=b.len()).collect()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let swap = if i > 0 && j > 0 && [a[i - 1], a[i]] == [b[j], b[j - 1]] {
                rows[0][j - 1] + 1
            } else {
                usize::MAX
            };
            row.push(
                (rows[1][j] + usize::from(a[i] != b[j]))
                    .min(rows[1][j + 1] + 1)
                    .min(row[j] + 1)
                    .min(swap),
            );
        }
        rows = [std::mem::take(&mut rows[1]), row];
    }
    rows[1][b.len()]
}

/// A call in progress. Arguments are evaluated when they are read.
pub struct Call<'a> {
    pub scope: &'a mut Scope,
    pub arguments: &'a [Tree],
}

impl Call<'_> {
    pub fn context(&self) -> Context {
        self.scope.context.clone()
    }

    pub fn value(&mut self, index: usize) -> Outcome<Value> {
        self.scope.evaluate(&self.arguments[index])
    }

    /// An argument as `convert` reads it. A failure points at the argument.
    pub fn read<T>(
        &mut self,
        index: usize,
        convert: impl FnOnce(&Value) -> Result<T>,
    ) -> Outcome<T> {
        convert(&self.value(index)?)
            .map_err(|error| Failure::from(error).at(self.arguments[index].span))
    }

    pub fn degree(&mut self, index: usize) -> Outcome<usize> {
        self.read(index, |value| value.natural("a degree"))
    }

    pub fn variable(&self, index: usize) -> Outcome<Name> {
        name_of(&self.arguments[index])
    }

    /// One name, or a list of names.
    pub fn variables(&self, index: usize) -> Outcome<Vec<Name>> {
        match &self.arguments[index].node {
            Node::List(items) => items.iter().map(name_of).collect(),
            _ => Ok(vec![self.variable(index)?]),
        }
    }

    pub fn is_list(&self, index: usize) -> bool {
        matches!(self.arguments[index].node, Node::List(_))
    }

    /// Arguments of the form `name = value`, or lists of them.
    pub fn bindings(&mut self, arguments: &[Tree]) -> Outcome<Vec<(Name, Value)>> {
        let mut bindings: Vec<(Name, Value)> = Vec::new();
        for tree in arguments.iter().flat_map(|tree| {
            if let Node::List(items) = &tree.node { &items[..] } else { std::slice::from_ref(tree) }
        }) {
            match &tree.node {
                Node::Binding(name, value) if bindings.iter().all(|(own, _)| own != name) => {
                    bindings.push((name.clone(), self.scope.evaluate(value)?));
                }
                _ => {
                    return Err(Failure::syntax(
                        "`name = value` is needed here, once for each name",
                        tree.span,
                    ));
                }
            }
        }
        Ok(bindings)
    }

    /// Applies `map` to the first argument, or to each entry of it.
    pub fn map(
        &mut self,
        mut map: impl FnMut(&Context, &Value) -> Result<Value>,
    ) -> Outcome<Value> {
        Ok(self.value(0)?.map_entries(&mut |value| map(&self.scope.context, value))?)
    }
}

fn name_of(tree: &Tree) -> Outcome<Name> {
    match &tree.node {
        Node::Name(name) => Ok(name.clone()),
        _ => Err(Failure::syntax("the name of a variable is needed here", tree.span)),
    }
}
