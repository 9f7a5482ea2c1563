//! Formulas as trees.

use std::sync::Arc;

use num_rational::BigRational;

/// Where something begins in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// In bytes.
    pub start: usize,
}

/// The name of a variable, a value or a function.
pub type Name = Arc<str>;

/// One step of a program.
#[derive(Clone, Debug)]
pub struct Statement {
    /// The name that receives the value, which is printed if there is none.
    pub target: Option<Name>,
    /// The parameters, if the target is a function and the formula is its body.
    pub parameters: Option<Vec<Name>>,
    /// The formula.
    pub value: Tree,
}

/// A formula, with its place in the text.
#[derive(Clone, Debug)]
pub struct Tree {
    /// Its outermost operation.
    pub node: Node,
    /// The place to blame if that operation fails.
    pub span: Span,
}

/// An operation with its operands. Sums and products are flat lists, so that only brackets make a
/// tree deep.
#[derive(Clone, Debug)]
pub enum Node {
    /// A number, exactly as it is written.
    Number(Box<BigRational>),
    /// A name. In printed text it is any operand that only its ring can read.
    Name(Name),
    /// Two terms or more.
    Sum(Vec<Tree>),
    /// `-operand`.
    Negative(Box<Tree>),
    /// Two factors or more, in their order.
    Product(Vec<Tree>),
    /// A factor that is divided by. It occurs only within a product, and not first.
    Divisor(Box<Tree>),
    /// A base and its exponent.
    Power(Box<[Tree; 2]>),
    /// `[items]`.
    List(Vec<Tree>),
    /// A list and the number of one of its items, or a matrix and the list of a row and a column.
    Index(Box<[Tree; 2]>),
    /// A function and its arguments.
    Call(Name, Vec<Tree>),
    /// A value, and after `where` the names that it uses, each defined from those before.
    Where(Box<Tree>, Vec<(Name, Tree)>),
    /// `name = value`, as an argument or in a list.
    Binding(Name, Box<Tree>),
}

impl Tree {
    /// The formulas directly beneath this one, in the order of the text.
    pub fn operands(&self) -> Vec<&Self> {
        match &self.node {
            Node::Number(_) | Node::Name(_) => Vec::new(),
            Node::Sum(trees) | Node::Product(trees) | Node::List(trees) | Node::Call(_, trees) => {
                trees.iter().collect()
            }
            Node::Negative(tree) | Node::Divisor(tree) | Node::Binding(_, tree) => vec![tree],
            Node::Power(pair) | Node::Index(pair) => pair.iter().collect(),
            Node::Where(tree, definitions) => {
                [&**tree].into_iter().chain(definitions.iter().map(|(_, tree)| tree)).collect()
            }
        }
    }

    /// [`operands`](Self::operands), to be changed.
    pub fn operands_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.node {
            Node::Number(_) | Node::Name(_) => Vec::new(),
            Node::Sum(trees) | Node::Product(trees) | Node::List(trees) | Node::Call(_, trees) => {
                trees.iter_mut().collect()
            }
            Node::Negative(tree) | Node::Divisor(tree) | Node::Binding(_, tree) => vec![tree],
            Node::Power(pair) | Node::Index(pair) => pair.iter_mut().collect(),
            Node::Where(tree, definitions) => {
                let definitions = definitions.iter_mut().map(|(_, tree)| tree);
                [&mut **tree].into_iter().chain(definitions).collect()
            }
        }
    }
}
