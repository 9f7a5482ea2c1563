//! Values, and how those of different kinds meet.

mod arithmetic;
mod context;
mod number;
mod object;
mod text;

use std::sync::Arc;

use krull::{BigInt, BigRational, Error, IntegersMod, Rationals, Result};

use crate::dynamic::Dynamic;
pub use context::Objects;
pub use context::{Context, Ground};
pub(crate) use context::{with_object, with_objects};
pub use number::Number;
pub use object::{Coefficients, Object, upops_ring};

/// The deepest nesting of lists.
const MAX_DEPTH: usize = 1000;

#[derive(Clone)]
pub enum Value {
    /// What a function returns when it is called only for its effect.
    Nothing,
    Truth(bool),
    Infinity,
    Number(Number),
    List {
        items: Arc<[Value]>,
        depth: usize,
    },
    /// The library is compiled for the two common rings, and once more for all the others.
    Rational(Arc<Object<Rationals>>),
    Modular(Arc<Object<IntegersMod>>),
    Dynamic(Arc<Object<Dynamic>>),
}

impl Value {
    /// A length, a degree or another number that is not a coefficient.
    pub fn count(n: impl Into<BigInt>) -> Self {
        Self::Number(Number::ordinary(n.into().into()))
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Result<Self> {
        let items: Arc<[Self]> = items.into_iter().collect();
        let depth_of = |item: &Self| if let Self::List { depth, .. } = item { *depth } else { 0 };
        match 1 + items.iter().map(depth_of).max().unwrap_or(0) {
            depth @ ..=MAX_DEPTH => Ok(Self::List { items, depth }),
            _ => Err(Error::limit(format!("lists are nested deeper than {MAX_DEPTH} levels"))),
        }
    }

    /// The error for finding this value in place of `wanted`.
    pub fn is_not(&self, wanted: &str) -> Error {
        let found = match self {
            Self::Nothing => "a function that returns nothing",
            Self::Truth(_) => "a truth value",
            Self::Infinity => "inf",
            Self::Number(n) => {
                return Error::undefined(format!("{wanted} is needed, not {}", n.value));
            }
            Self::List { .. } => "a list",
            Self::Rational(object) => object.description(),
            Self::Modular(object) => object.description(),
            Self::Dynamic(object) => object.description(),
        };
        Error::undefined(format!("{wanted} is needed, not {found}"))
    }

    pub fn items(&self) -> Result<&[Self]> {
        if let Self::List { items, .. } = self { Ok(items) } else { Err(self.is_not("a list")) }
    }

    /// The ordinary number that serves as `role`.
    pub fn rational(&self, role: &str) -> Result<&BigRational> {
        if let Self::Number(n) = self {
            Ok(&n.value)
        } else {
            Err(self.is_not(&format!("an ordinary number as {role}")))
        }
    }

    pub fn natural(&self, role: &str) -> Result<usize> {
        let n = self.rational(role)?;
        if !n.is_integer() || *n.numer() < BigInt::ZERO {
            return Err(self.is_not(&format!("a whole number from 0 up as {role}")));
        }
        isize::try_from(n.numer())
            .map(isize::cast_unsigned)
            .map_err(|_| Error::limit(format!("{role} passes the limit of {}", isize::MAX)))
    }

    /// Applies `map` to this value, or to each entry of a list at any depth.
    pub fn map_entries(&self, map: &mut dyn FnMut(&Self) -> Result<Self>) -> Result<Self> {
        krull_algebra_traits::internal::poll(16)?;
        match self {
            Self::List { items, .. } => Self::list(
                items.iter().map(|item| item.map_entries(map)).collect::<Result<Vec<_>>>()?,
            ),
            _ => map(self),
        }
    }
}
