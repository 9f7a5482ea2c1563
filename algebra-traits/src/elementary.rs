//! The functions whose values at constants a ring may know.

use std::fmt;

/// The functions from which the values of all the others at a constant are derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Elementary {
    /// The exponential.
    Exp,
    /// The natural logarithm.
    Log,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The arctangent. Four times its value at 1 is π.
    Atan,
    /// The error function.
    Erf,
}

impl fmt::Display for Elementary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The functions that series take from formulas in the [`Elementary`] ones, unless a ring knows better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "hidden")]
pub enum Derived {
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
    Asinh,
    Acosh,
    Atanh,
}

/// A function at a point.
#[derive(Clone, Debug)]
pub struct Jet<E> {
    /// Its principal value.
    pub value: E,
    /// Its derivative on the same branch, if the ring gives that too.
    pub slope: Option<E>,
}

impl<E> Jet<E> {
    /// The same numbers in another type.
    pub fn map<F>(self, convert: impl Fn(E) -> F) -> Jet<F> {
        Jet { value: convert(self.value), slope: self.slope.map(convert) }
    }
}
