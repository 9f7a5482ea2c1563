//! The table of functions, and how a call reads its arguments.

mod algebra;
mod calculus;
mod core;
mod equations;
mod expansion;
mod factorization;
mod help;
mod ideals;
mod laurent;
mod matrices;
mod repetition;
mod special;
mod tribes;
mod uniform;

use std::sync::LazyLock;

use krull_algebra_traits::{Error, Result};
use krull_syntax::{Name, Node, Outcome, Span, Tree};

use crate::formula::Scope;
use crate::infinite::OrderRule;
use crate::value::{Context, Value};
pub use special::Family;

/// A row of the table.
#[derive(Clone)]
pub struct Function {
    /// The name and the parameters. `...` allows more arguments, `name?` may be left out, and `name=`
    /// marks an option.
    signature: &'static str,
    run: fn(&mut Call<'_>) -> Outcome<Value>,
    names: Names,
    /// What the orders of its arguments say of the order of its value.
    pub order: OrderRule,
}

/// The functions whose names are never taken for factors, so that `sin x` is an error. The list is
/// closed: any other name may be a variable of a program that was written before its function.
#[rustfmt::skip]
pub const RESERVED: &[&str] = &[
    "acos", "acosh", "asin", "asinh", "assume_inverse", "atan", "atanh", "binomial", "code",
    "coeff", "cone", "cos", "cosh", "denominator", "det", "diff", "divide", "ehc", "erf", "exp",
    "expand", "factor", "factorial", "fix", "gcd", "hadamard", "help", "hensel", "hilbert",
    "hypergeom", "implicit", "integrate", "iszero", "leading", "len", "log", "matrix", "member",
    "milnor", "normal", "numerator", "order", "pade", "part", "precision", "product", "puiseux",
    "reduce", "residue", "resultant", "revert", "rootof", "series", "shift", "sin", "sinh", "sqrt",
    "stdbasis", "structure", "subs", "sum", "tan", "tanh", "terms", "tjurina", "tps", "trace",
    "transpose", "truncate", "update", "value", "vars", "wbasis", "wdivide", "weierstrass",
    "window",
];

/// The variables that a call names.
#[derive(Clone, Copy)]
enum Names {
    None,
    /// The argument at this position names variables that the function works in.
    Variables(usize),
    /// The same, and the function does not work point by point, so that it does not commute with
    /// putting a series in those variables for another.
    Operator(usize),
    /// The argument at this position names what the function binds.
    Bound(usize),
}

static TABLE: LazyLock<Vec<Function>> = LazyLock::new(|| {
    let elementary: Vec<_> = calculus::elementary().collect();
    [
        core::FUNCTIONS,
        factorization::FUNCTIONS,
        matrices::FUNCTIONS,
        uniform::FUNCTIONS,
        algebra::FUNCTIONS,
        core::SUBSTITUTION,
        &elementary,
        special::FUNCTIONS,
        calculus::FUNCTIONS,
        equations::FUNCTIONS,
        repetition::FUNCTIONS,
        laurent::FUNCTIONS,
        expansion::FUNCTIONS,
        tribes::FUNCTIONS,
        ideals::FUNCTIONS,
        help::FUNCTIONS,
    ]
    .concat()
});

impl Function {
    const fn new(signature: &'static str, run: fn(&mut Call<'_>) -> Outcome<Value>) -> Self {
        Self { signature, run, names: Names::None, order: OrderRule::Unknown }
    }

    const fn naming(self, names: Names) -> Self {
        Self { names, ..self }
    }

    const fn with_order(self, order: OrderRule) -> Self {
        Self { order, ..self }
    }

    /// The names that a call with these arguments binds.
    pub fn bound_names(&self, arguments: &[Tree]) -> Vec<Name> {
        match self.names {
            Names::Bound(position) => names_in(arguments.get(position..=position)),
            _ => Vec::new(),
        }
    }

    /// The variables that a call with these arguments works in.
    pub fn variables(&self, arguments: &[Tree]) -> Vec<Name> {
        match self.names {
            Names::Variables(position) => names_in(arguments.get(position..=position)),
            Names::Operator(position) => {
                // Past that position a bare name is a value, as `n` is in `diff(f, x, n)`.
                let is_value = |(i, tree): &(usize, &Tree)| {
                    *i > position && matches!(tree.node, Node::Name(_))
                };
                let naming =
                    arguments.iter().enumerate().skip(position).filter(|own| !is_value(own));
                naming.flat_map(|(i, _)| names_in(arguments.get(i..=i))).collect()
            }
            Names::None | Names::Bound(_) => Vec::new(),
        }
    }

    /// Whether its value at a point rests only on those of its arguments there.
    fn is_pointwise(&self) -> bool {
        use OrderRule::{Binomial, Factorial, Function, Indexed, Repetition, SquareRoot};
        matches!(
            self.order,
            Function(_) | Indexed(_) | SquareRoot | Factorial | Binomial | Repetition(_)
        )
    }

    fn at_place(&self, arguments: &[Tree]) -> AtPlace {
        use OrderRule as Rule;
        let is_endless = |end: &Tree| matches!(&end.node, Node::Name(name) if matches!(&**name, "inf" | "infinity"));
        match (self.order, self.names) {
            (Rule::Repetition(_), _) if arguments.last().is_some_and(is_endless) => {
                if arguments.iter().any(has_operator) {
                    AtPlace::Outside
                } else {
                    AtPlace::Convergent
                }
            }
            (Rule::PowerSeries, Names::Bound(_))
                if self.name() != "rootof" && !arguments.iter().any(has_operator) =>
            {
                AtPlace::Convergent
            }
            (Rule::Function(_) | Rule::SquareRoot | Rule::Binomial | Rule::Repetition(_), _)
            | (Rule::Indexed(_) | Rule::Derivative | Rule::Integral, _) => AtPlace::Inside,
            (Rule::Unknown, Names::None | Names::Bound(_)) if self.name() != "coeffs" => {
                AtPlace::Either
            }
            (Rule::Hypergeometric, _) => AtPlace::Either,
            _ => AtPlace::Outside,
        }
    }

    pub fn name(&self) -> &'static str {
        self.signature.split('(').next().unwrap_or_default()
    }

    pub fn accepts(&self, count: usize) -> bool {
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
            .filter(|&&p| {
                p != "..." && !p.ends_with('?') && (p.starts_with('[') || !p.contains('='))
            })
            .count();
        count >= required && (count <= parameters.len() || parameters.last() == Some(&"..."))
    }
}

pub fn all() -> impl Iterator<Item = &'static Function> {
    TABLE.iter()
}

/// The function with this name, in any case but that of `O`.
pub fn find(name: &str) -> Option<&'static Function> {
    let name = if name == "O" { name.into() } else { name.to_lowercase() };
    let name = if name == "ln" {
        "log".into()
    } else {
        name.strip_prefix("arc").map_or(name.clone(), |rest| format!("a{rest}"))
    };
    all().find(|function| function.name() == name)
}

/// The names that `trees` are, or that they give values, also in a list.
fn names_in(trees: Option<&[Tree]>) -> Vec<Name> {
    let name = |tree: &Tree| match &tree.node {
        Node::Name(name) | Node::Binding(name, _) => Some(name.clone()),
        _ => None,
    };
    trees.unwrap_or_default().iter().flat_map(one_or_many).filter_map(name).collect()
}

/// The items of a list, or else the one tree.
pub fn one_or_many(tree: &Tree) -> &[Tree] {
    if let Node::List(items) = &tree.node { items } else { std::slice::from_ref(tree) }
}

pub fn call(scope: &mut Scope, name: &str, arguments: &[Tree], span: Span) -> Outcome<Value> {
    let function = find(name).ok_or_else(|| span.unreadable(unknown(name)))?;
    if !function.accepts(arguments.len()) {
        let form = function.signature;
        return Err(span.unreadable(format!("wrong number of arguments: the form is {form}")));
    }
    let run = |scope: &mut Scope| (function.run)(&mut Call { function, scope, arguments });
    let plainly = |scope: &mut Scope| scope.in_variables(&function.variables(arguments), run);
    if scope.context.frame.is_none() {
        return plainly(scope);
    }
    match function.at_place(arguments) {
        AtPlace::Inside => run(scope),
        AtPlace::Outside => scope.outside_place(plainly),
        AtPlace::Convergent => {
            scope.outside_place(plainly).or_else(|failure| match failure.error() {
                Some(Error::Undefined(_) | Error::Undecided(_)) => {
                    scope.in_small_quantity(plainly).and_then(Result::ok).ok_or(failure)
                }
                _ => Err(failure),
            })
        }
        AtPlace::Either => run(scope).or_else(|failure| match failure.error() {
            Some(Error::Undefined(_)) => scope.outside_place(plainly).map_err(|_| failure),
            _ => Err(failure),
        }),
    }
}

/// How a call is read within a formula that is read at a place.
enum AtPlace {
    /// It works point by point, so its arguments are read at the place.
    Inside,
    /// It works on series at the origin, so its result is.
    Outside,
    /// The first way if it takes such arguments, and else the second.
    Either,
    /// The second way, or else as a series in the small quantity of the place.
    Convergent,
}

/// Whether `tree` has a call whose meaning rests on which names are variables.
fn has_operator(tree: &Tree) -> bool {
    let is_here = matches!(&tree.node, Node::Call(name, _) if !find(name).is_some_and(Function::is_pointwise));
    is_here || tree.operands().into_iter().any(has_operator)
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
    function: &'a Function,
    pub scope: &'a mut Scope,
    pub arguments: &'a [Tree],
}

impl Call<'_> {
    pub fn context(&self) -> Context {
        self.scope.context.clone()
    }

    /// An argument as it was made. That is the form in which to read it by degree, or to put it
    /// through the table of kinds.
    pub fn graded(&mut self, index: usize) -> Outcome<Value> {
        self.scope.evaluate(&self.arguments[index])
    }

    /// An argument in its plainest form: in the narrowest kind that it is proved to have, and with
    /// the parameters of a finite sum as variables.
    pub fn value(&mut self, index: usize) -> Outcome<Value> {
        let (value, span) = (self.graded(index)?, self.arguments[index].span);
        if !value.has_entry(&|entry| entry.has_parameters() || matches!(entry, Value::Unproved(_)))
        {
            return Ok(value);
        }
        value.map_entries(&mut |entry| entry.settled()?.spread()).map_err(|error| span.blame(error))
    }

    /// An argument as `convert` reads it. A failure points at the argument.
    pub fn read<T>(
        &mut self,
        index: usize,
        convert: impl FnOnce(&Value) -> Result<T>,
    ) -> Outcome<T> {
        convert(&self.value(index)?).map_err(|error| self.arguments[index].span.blame(error))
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
        for tree in arguments.iter().flat_map(one_or_many) {
            match &tree.node {
                Node::Binding(name, value) if bindings.iter().all(|(own, _)| own != name) => {
                    bindings.push((name.clone(), self.scope.evaluate(value)?));
                }
                _ => {
                    let message = "`name = value` is needed here, once for each name";
                    return Err(tree.span.unreadable(message));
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

    /// [`map`](Self::map) with the argument [as it was made](Self::graded).
    pub fn map_graded(
        &mut self,
        mut map: impl FnMut(&Context, &Value) -> Result<Value>,
    ) -> Outcome<Value> {
        Ok(self.graded(0)?.map_entries(&mut |value| map(&self.scope.context, value))?)
    }

    /// [`map`](Self::map) for a question that rounding must not answer.
    pub fn decide(&mut self, decide: fn(&Context, &Value) -> Result<Value>) -> Outcome<Value> {
        let (context, value) = self.scope.evaluate_exactly(&self.arguments[0])?;
        Ok(value.map_entries(&mut |entry| decide(&context, entry))?)
    }
}

fn name_of(tree: &Tree) -> Outcome<Name> {
    match &tree.node {
        Node::Name(name) => Ok(name.clone()),
        _ => Err(tree.span.unreadable("the name of a variable is needed here")),
    }
}
