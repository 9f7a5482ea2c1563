//! From text to statements.

mod lexer;
mod parser;

use std::collections::BTreeSet;
use std::sync::Arc;

use krull::BigRational;

pub use lexer::has_open_bracket;
pub use parser::Parser;

/// Where something begins in the program, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
}

pub type Name = Arc<str>;

#[derive(Clone, Debug)]
pub struct Statement {
    /// The name that receives the value, which is printed if there is none.
    pub target: Option<Name>,
    pub value: Tree,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub node: Node,
    pub span: Span,
}

/// Sums and products are flat lists, so that only brackets make a tree deep.
#[derive(Clone, Debug)]
pub enum Node {
    Number(Box<BigRational>),
    Name(Name),
    Sum(Vec<Tree>),
    Negative(Box<Tree>),
    Product(Vec<Tree>),
    /// A factor that is divided by. It occurs only within a product, and not first.
    Divisor(Box<Tree>),
    Power(Box<[Tree; 2]>),
    List(Vec<Tree>),
    Index(Box<[Tree; 2]>),
    Call(Name, Vec<Tree>),
    /// A value, and after `where` the names that it uses, each defined from those before.
    Where(Box<Tree>, Vec<(Name, Tree)>),
    /// `name = value`, as an argument or in a list.
    Binding(Name, Box<Tree>),
}

impl Tree {
    /// Adds the names that occur, but for those that a construct within binds.
    pub fn free_names(&self, names: &mut BTreeSet<Name>) {
        let (mut own, mut bound) = (BTreeSet::new(), BTreeSet::new());
        match &self.node {
            Node::Number(_) => {}
            Node::Name(name) => _ = own.insert(name.clone()),
            Node::Sum(trees) | Node::Product(trees) | Node::List(trees) => {
                trees.iter().for_each(|tree| tree.free_names(names));
            }
            Node::Negative(tree) | Node::Divisor(tree) | Node::Binding(_, tree) => {
                tree.free_names(names);
            }
            Node::Power(trees) | Node::Index(trees) => {
                trees.iter().for_each(|tree| tree.free_names(names));
            }
            Node::Call(function, arguments) => {
                let binder =
                    crate::functions::binder(function).and_then(|position| arguments.get(position));
                binder.into_iter().for_each(|binder| binder.free_names(&mut bound));
                // The bounds of a sum lie outside its scope.
                arguments
                    .iter()
                    .enumerate()
                    .for_each(|(i, tree)| tree.free_names(if i < 2 { &mut own } else { names }));
            }
            Node::Where(tree, definitions) => {
                bound.extend(definitions.iter().map(|(name, _)| name.clone()));
                definitions
                    .iter()
                    .map(|(_, tree)| tree)
                    .chain([&**tree])
                    .for_each(|tree| tree.free_names(&mut own));
            }
        }
        names.extend(own.difference(&bound).cloned());
    }
}
