//! From text to trees. One grammar reads both what people type and what rings print.
//!
//! The two differ only in their tokens. People write `2x²` and comments, and their operands are
//! numbers, names and calls. A ring prints its elements in a notation of its own, so there an
//! operand is any text between two operators, and the ring says what it means.
//!
//! This crate serves Krull's others. Of its items, only those that `krull` re-exports are promised.
//!
//! ```
//! use krull_syntax::{Node, Parser};
//!
//! let tree = Parser::printed("1 + {a, b}*x")?;
//! assert!(matches!(tree.node, Node::Sum(terms) if terms.len() == 2));
//! # Ok::<(), krull_syntax::Failure>(())
//! ```

mod encoding;
mod failure;
pub mod latex;
mod lexer;
mod parser;
mod tree;

pub use encoding::Source;
pub use failure::{Failure, Outcome};
pub use lexer::has_open_bracket;
pub use parser::Parser;
pub use tree::{Name, Node, Span, Statement, Tree};
