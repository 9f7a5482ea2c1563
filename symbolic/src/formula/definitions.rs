//! The user's functions.
//!
//! Before a statement runs, each call of one is replaced by the function's body, with the arguments
//! for its parameters. Whatever reads a formula, such as the proof that a sum converges, thus sees
//! through the call.

use std::sync::Arc;

use krull_algebra_traits::Error;
use krull_runtime::{poll, reserve_for};
use krull_syntax::{Name, Node, Outcome, Span, Tree};

use super::{Scope, catching_stops, free_names};
use crate::functions::{self, one_or_many};

/// A call takes about as much stack as this many other nodes, and so does one level of brackets.
const CALL_DEPTH: usize = 4;
/// An argument with more nodes is computed once and named, in place of being copied for each use.
const COPIED_NODES: usize = 64;

pub(super) struct Definition {
    parameters: Vec<Name>,
    body: Tree,
}

impl Scope {
    /// Makes `name` a function, in place of what it was.
    pub fn define_function(&mut self, name: Name, parameters: Vec<Name>, body: Tree) {
        self.bindings.remove(&name);
        self.definitions.insert(name, Arc::new(Definition { parameters, body }));
    }

    /// Runs `work` on `tree` with no call of a user's function left in it.
    pub fn with_calls_replaced<T>(
        &mut self,
        mut tree: Tree,
        work: impl FnOnce(&mut Self, &Tree) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut inliner = Inliner { scope: self, bound: Vec::new(), made: Vec::new() };
        let replaced = catching_stops(|| inliner.replace_calls(&mut tree, 0, false));
        let made = inliner.made;
        let result = replaced.and_then(|()| {
            self.write_exponentials(&mut tree, &mut Vec::new());
            work(self, &tree)
        });
        made.iter().for_each(|name| _ = self.bindings.remove(name));
        result
    }
}

struct Inliner<'a> {
    scope: &'a mut Scope,
    /// The names that are bound around the present place.
    bound: Vec<Name>,
    /// The names that were made up to keep two meanings of one name apart.
    made: Vec<Name>,
}

impl Inliner<'_> {
    fn replace_calls(&mut self, tree: &mut Tree, depth: usize, is_inlined: bool) -> Outcome<()> {
        poll(4)?;
        let depth = depth + if matches!(tree.node, Node::Call(..)) { CALL_DEPTH } else { 1 };
        let limit = self.scope.context.max_depth;
        if is_inlined && depth > limit.saturating_mul(CALL_DEPTH) {
            let cause = format!("calls of functions are nested deeper than {limit} levels");
            return Err(tree.span.blame(Error::limit(cause)));
        }

        let definition = match &tree.node {
            Node::Call(name, _) => self.scope.definitions.get(name).cloned(),
            _ => None,
        };
        let outer = self.bound.len();
        if definition.is_none() {
            self.bound.extend(bound_by(tree));
        }
        for operand in tree.operands_mut() {
            self.replace_calls(operand, depth, is_inlined)?;
        }
        self.bound.truncate(outer);

        let (Some(definition), Node::Call(name, arguments)) = (definition, &tree.node) else {
            return Ok(());
        };
        let is_option = |argument: &Tree| matches!(argument.node, Node::Binding(..));
        if arguments.len() != definition.parameters.len() || arguments.iter().any(is_option) {
            let form = format!("{name}({})", definition.parameters.join(", "));
            return Err(tree.span.unreadable(format!("wrong arguments: the form is {form}")));
        }
        *tree = self.instance(&definition, arguments, tree.span)?;
        self.replace_calls(tree, depth, true)
    }

    /// The body of `definition` at `arguments`.
    fn instance(
        &mut self,
        definition: &Definition,
        arguments: &[Tree],
        span: Span,
    ) -> Outcome<Tree> {
        let (mut body, parameters) = (definition.body.clone(), &definition.parameters);
        reserve_for::<Tree>(size(&body).saturating_mul(COPIED_NODES))?;
        // The definition may have been in another text.
        relocate(&mut body, span);
        self.keep_apart(&mut body, parameters, arguments);

        let (mut replacements, mut shared, mut points) = (Vec::new(), Vec::new(), Vec::new());
        for (parameter, argument) in parameters.iter().zip(arguments) {
            let is_name = matches!(&argument.node, Node::Name(name) if self.is_variable(name));
            let replacement = if is_bound_within(&body, parameter) {
                argument.clone()
            } else if !is_name && is_operated_on(&body, parameter) {
                // `f(t) = diff(t^3, t)` is differentiated first, and then taken at its argument.
                let variable = self.new_name(parameter);
                points.push(binding(&variable, argument.clone()));
                named(&variable, span)
            } else if size(argument) > COPIED_NODES {
                let name = self.new_name(parameter);
                shared.push((name.clone(), argument.clone()));
                named(&name, span)
            } else {
                argument.clone()
            };
            replacements.push((parameter.clone(), replacement));
        }
        self.reach_into_values(&body, &mut replacements, span);
        replace(&mut body, &replacements);

        if !points.is_empty() {
            body = substitution(body, points);
        }
        if !shared.is_empty() {
            body = Tree { node: Node::Where(Box::new(body), shared), span };
        }
        Ok(body)
    }

    fn is_variable(&self, name: &Name) -> bool {
        self.scope.given(name).is_none() && !self.bound.contains(name)
    }

    /// Renames what `body` binds if an argument has that name, and the named values in it whose
    /// names are bound around the call.
    fn keep_apart(&mut self, body: &mut Tree, parameters: &[Name], arguments: &[Tree]) {
        let used: Vec<_> = arguments.iter().flat_map(free_names).collect();
        self.rename_bound(body, parameters, &used);

        for name in free_names(body) {
            if self.bound.contains(&name)
                && !parameters.contains(&name)
                && let Some(binding) = self.scope.bindings.get(&name).cloned()
            {
                let alias = self.new_name(&name);
                self.scope.bindings.insert(alias.clone(), binding);
                let alias = named(&alias, body.span);
                replace(body, &[(name, alias)]);
            }
        }
    }

    fn rename_bound(&mut self, tree: &mut Tree, parameters: &[Name], used: &[Name]) {
        for operand in tree.operands_mut() {
            self.rename_bound(operand, parameters, used);
        }
        for name in bound_by(tree).into_iter().filter(|name| !parameters.contains(name)) {
            let has_it = |own: &Name| {
                *own == name || self.scope.given(own).is_some_and(|value| value.mentions(&name))
            };
            if !used.iter().any(has_it) {
                continue;
            }
            let renaming = [(name.clone(), named(&self.new_name(&name), tree.span))];
            match &mut tree.node {
                // A binder reaches its first two arguments.
                Node::Call(_, arguments) => {
                    arguments.iter_mut().take(2).for_each(|inside| replace(inside, &renaming));
                }
                _ => replace(tree, &renaming),
            }
        }
    }

    /// A parameter is bound within the named values of `body` too, as the index of a sum is.
    fn reach_into_values(&self, body: &Tree, replacements: &mut Vec<(Name, Tree)>, span: Span) {
        let parameters = replacements.clone();
        for name in free_names(body) {
            let is_parameter = parameters.iter().any(|(own, _)| *own == name);
            let Some(value) = self.scope.given(&name).filter(|_| !is_parameter) else { continue };
            let within = parameters.iter().filter(|(parameter, _)| value.mentions(parameter));
            let points: Vec<_> = within.map(|(own, tree)| binding(own, tree.clone())).collect();
            if !points.is_empty() {
                replacements.push((name.clone(), substitution(named(&name, span), points)));
            }
        }
    }

    /// A name that no text can have.
    fn new_name(&mut self, like: &str) -> Name {
        let name = Name::from(format!("{like}'{}", self.made.len()));
        self.made.push(name.clone());
        name
    }
}

/// The names that the outermost construct of `tree` binds.
pub(super) fn bound_by(tree: &Tree) -> Vec<Name> {
    match &tree.node {
        Node::Call(name, arguments) => {
            functions::find(name).map(|own| own.bound_names(arguments)).unwrap_or_default()
        }
        Node::Where(_, definitions) => definitions.iter().map(|(name, _)| name.clone()).collect(),
        _ => Vec::new(),
    }
}

fn is_bound_within(tree: &Tree, name: &Name) -> bool {
    bound_by(tree).contains(name) || tree.operands().iter().any(|own| is_bound_within(own, name))
}

/// Whether some call in `tree` needs `name` to be a variable.
fn is_operated_on(tree: &Tree, name: &Name) -> bool {
    let is_here = match &tree.node {
        Node::Call(function, arguments) => {
            let is_set = |tree: &Tree| matches!(&tree.node, Node::Binding(own, _) if own == name);
            functions::find(function).is_some_and(|own| own.variables(arguments).contains(name))
                || arguments.iter().flat_map(one_or_many).any(is_set)
        }
        _ => false,
    };
    is_here || tree.operands().iter().any(|operand| is_operated_on(operand, name))
}

/// Puts each tree for its name, all at once. Left of `=`, only a name can replace a name.
fn replace(tree: &mut Tree, replacements: &[(Name, Tree)]) {
    let find = |name: &Name| replacements.iter().find(|(own, _)| own == name).map(|(_, new)| new);
    let rename = |name: &mut Name| {
        if let Some(Tree { node: Node::Name(new), .. }) = find(name) {
            *name = new.clone();
        }
    };
    match &mut tree.node {
        Node::Name(name) => {
            if let Some(new) = find(name) {
                *tree = new.clone();
            }
            return;
        }
        Node::Binding(name, _) => rename(name),
        Node::Where(_, definitions) => definitions.iter_mut().for_each(|(name, _)| rename(name)),
        _ => {}
    }
    tree.operands_mut().into_iter().for_each(|operand| replace(operand, replacements));
}

fn relocate(tree: &mut Tree, span: Span) {
    tree.span = span;
    tree.operands_mut().into_iter().for_each(|operand| relocate(operand, span));
}

fn size(tree: &Tree) -> usize {
    1 + tree.operands().into_iter().map(size).sum::<usize>()
}

fn named(name: &Name, span: Span) -> Tree {
    Tree { node: Node::Name(name.clone()), span }
}

fn binding(name: &Name, value: Tree) -> Tree {
    Tree { span: value.span, node: Node::Binding(name.clone(), Box::new(value)) }
}

/// The call of the built-in `subs`. A user's function hides only the spelling that it has.
fn substitution(f: Tree, bindings: Vec<Tree>) -> Tree {
    let span = f.span;
    Tree { node: Node::Call("SUBS".into(), [vec![f], bindings].concat()), span }
}
