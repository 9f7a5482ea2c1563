//! How a value was made.

use std::sync::Arc;

use krull_lazy_series::Function;
use krull_syntax::Name;
use num_rational::BigRational;

use crate::value::Value;

/// A value forgets how it was made past this depth, which keeps every walk safe to write recursively.
const MAX_DEPTH: usize = 64;

/// What can be done with values of any kind.
#[derive(Clone)]
pub enum Operation {
    /// Of any number of operands.
    Sum,
    Product,
    Quotient,
    /// A power whose exponent is no integer.
    Root(BigRational),
    Function(Function),
    Derivative(Name),
    Integral(Name),
}

impl Operation {
    pub fn variable(&self) -> Option<&str> {
        match self {
            Self::Derivative(name) | Self::Integral(name) => Some(name),
            _ => None,
        }
    }
}

/// The last step in the making of a value that is wider than a power series. A power series has its
/// expression instead.
pub struct Recipe {
    pub operation: Operation,
    pub operands: Vec<Value>,
    depth: usize,
}

impl Recipe {
    /// `None` if it would be too deep.
    pub fn new(operation: &Operation, operands: &[Value]) -> Option<Arc<Self>> {
        let beneath = operands.iter().filter_map(Value::recipe).map(|recipe| recipe.depth);
        let depth = 1 + beneath.max().unwrap_or(0);
        (depth <= MAX_DEPTH).then(|| {
            Arc::new(Self { operation: operation.clone(), operands: operands.to_vec(), depth })
        })
    }
}
