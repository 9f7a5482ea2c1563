//! The names that a formula depends on.

use std::collections::BTreeSet;

use krull_syntax::{Name, Node, Tree};

use crate::functions;

/// The names that occur in `tree`, but for those that a construct within it binds.
pub fn free_names(tree: &Tree) -> BTreeSet<Name> {
    let mut names = BTreeSet::new();
    collect(tree, &mut Vec::new(), &mut names);
    names
}

/// Whether one of `names` is free in `tree`.
pub fn mentions(tree: &Tree, names: &[Name]) -> bool {
    free_names(tree).iter().any(|name| names.contains(name))
}

fn collect(tree: &Tree, bound: &mut Vec<Name>, names: &mut BTreeSet<Name>) {
    let outer = bound.len();
    match &tree.node {
        Node::Name(name) if !bound.contains(name) => _ = names.insert(name.clone()),
        Node::Call(function, arguments) => {
            // A binder reaches its first two arguments. The bounds of a sum lie outside.
            let (inside, outside) = arguments.split_at(arguments.len().min(2));
            outside.iter().for_each(|argument| collect(argument, bound, names));
            if let Some(function) = functions::find(function) {
                bound.extend(function.bound_names(arguments));
            }
            inside.iter().for_each(|argument| collect(argument, bound, names));
        }
        _ => {
            if let Node::Where(_, definitions) = &tree.node {
                bound.extend(definitions.iter().map(|(name, _)| name.clone()));
            }
            tree.operands().into_iter().for_each(|operand| collect(operand, bound, names));
        }
    }
    bound.truncate(outer);
}
