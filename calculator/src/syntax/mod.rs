//! From text to statements.

mod lexer;
mod parser;

use std::sync::Arc;

use krull::BigRational;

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
    /// `name = value`, as an argument or in a list.
    Binding(Name, Box<Tree>),
}
