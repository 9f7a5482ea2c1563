//! Values of every kind, and their conversions.

mod approximate;
mod context;
mod lazy;
mod narrowing;
mod number;
mod parameters;
mod questions;
mod scalars;
mod setting;
mod text;

use std::sync::Arc;

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_ground::{HenselCodes, IntegersMod};
use krull_laurent_puiseux::PuiseuxSeries;
use krull_lazy_series::PowerSeries;
use krull_polynomials::Factored;
use krull_runtime::{checkpoint, poll, reserve_for};
use krull_tps::Uniform;
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::dynamic::Dynamic;
use crate::meeting::{Recipe, Unproved};
use crate::place::{Expansion, Written};
pub use approximate::{Approximate, only_power_series};
pub use context::Context;
pub(crate) use lazy::with_ring;
pub use lazy::{Coefficients, Lazy};
pub use number::Number;
pub use setting::Setting;
pub use text::integral_fraction;

#[derive(Clone)]
pub enum Value {
    /// What a function returns when it is called only for its effect.
    Nothing,
    Truth(bool),
    Infinity,
    MinusInfinity,
    Text(Arc<str>),
    List {
        items: Arc<[Value]>,
        depth: usize,
    },
    /// The rows of a matrix, whose entries have a [`Kind`].
    Matrix(Arc<[Vec<Value>]>),
    Uniform(Arc<Uniform<HenselCodes>>),
    Number(Number),
    /// A constant, a polynomial or a rational function.
    Exact(Arc<Factored<Dynamic>>),
    Lazy(Lazy<Dynamic>),
    /// Series modulo a word have their own copy of the library, since their coefficients are so small.
    Word(Lazy<IntegersMod>),
    Unproved(Arc<Unproved>),
    Puiseux(Arc<Puiseux>),
    /// A finite sum with an order term. Where no rule says more, it is a series that cannot be read past that.
    Approximate(Arc<Approximate>),
    /// A series at a place, or with logarithms. It has no [`Kind`], and what meets it is read there.
    Expansion(Arc<Expansion>),
    Written(Arc<Written>),
}

pub struct Puiseux {
    pub series: PuiseuxSeries<Dynamic>,
    pub recipe: Option<Arc<Recipe>>,
}

/// The values that have coefficients. Each kind holds those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Exact,
    Upops,
    Series,
    Unproved,
    Puiseux,
}

impl Value {
    /// A length, a degree or another number that is not a coefficient.
    pub fn count(n: impl Into<BigInt>) -> Self {
        Self::Number(Number::ordinary(n.into().into()))
    }

    /// An exponent or an order.
    pub fn ordinary(n: BigRational) -> Self {
        Self::Number(Number::ordinary(n))
    }

    pub fn integer(n: impl Into<BigInt>) -> Self {
        Self::Number(Number::literal(n.into().into()))
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let items = items.into_iter();
        checkpoint(0, items.size_hint().0.saturating_mul(size_of::<Self>()));
        let items: Arc<[Self]> = items.inspect(|_| checkpoint(1, size_of::<Self>())).collect();
        let depth_of = |item: &Self| if let Self::List { depth, .. } = item { *depth } else { 0 };
        let depth = 1 + items.iter().map(depth_of).max().unwrap_or(0);
        Self::List { items, depth }
    }

    pub fn try_list(items: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        items.into_iter().collect::<Result<Vec<_>>>().map(Self::list)
    }

    /// The matrix whose entries are `entry(row, column)`.
    pub fn matrix(
        height: usize,
        width: usize,
        entry: &mut dyn FnMut(usize, usize) -> Result<Self>,
    ) -> Result<Self> {
        reserve_for::<Self>(height.saturating_mul(width))?;
        let mut rows = Vec::with_capacity(height);
        for i in 0..height {
            let mut row = Vec::with_capacity(width);
            for j in 0..width {
                poll(4)?;
                row.push(entry(i, j)?);
            }
            rows.push(row);
        }
        Ok(Self::Matrix(rows.into()))
    }

    pub fn kind(&self) -> Option<Kind> {
        match self {
            Self::Number(_) | Self::Exact(_) => Some(Kind::Exact),
            Self::Lazy(Lazy::Upops(_)) | Self::Word(Lazy::Upops(_)) => Some(Kind::Upops),
            Self::Lazy(_) | Self::Word(_) | Self::Approximate(_) => Some(Kind::Series),
            Self::Unproved(_) => Some(Kind::Unproved),
            Self::Puiseux(_) => Some(Kind::Puiseux),
            _ => None,
        }
    }

    /// The coefficient ring, unless it is the ground ring.
    pub fn base(&self) -> Option<&Dynamic> {
        match self.by_degree() {
            Self::Exact(f) => Some(f.ring().base()),
            Self::Lazy(f) => Some(f.series_ring().base()),
            Self::Puiseux(f) => Some(f.series.ring().base()),
            Self::Approximate(f) => Some(f.setting.base()),
            _ => None,
        }
    }

    /// The main variable of a polynomial over series.
    pub fn main_variable(&self) -> Option<&str> {
        match self {
            Self::Lazy(Lazy::Upops(f)) => Some(f.ring().main_variable()),
            Self::Word(Lazy::Upops(f)) => Some(f.ring().main_variable()),
            _ => None,
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let names = match self.by_degree() {
            Self::Exact(f) => f.ring().names(),
            Self::Lazy(f) => f.series_ring().names(),
            Self::Word(f) => f.series_ring().names(),
            Self::Puiseux(f) => f.series.ring().names(),
            Self::Approximate(f) => f.setting.names(),
            _ => &[],
        };
        names.iter().map(String::as_str).chain(self.by_degree().main_variable())
    }

    /// Whether `variable` is a variable or a parameter of this value, or of an entry of it.
    pub fn mentions(&self, variable: &str) -> bool {
        self.has_entry(&|entry| {
            entry.names().any(|name| name == variable)
                || entry.holds(variable)
                || matches!(entry, Self::Expansion(f) if *f.place.variable == *variable)
        })
    }

    /// Whether `test` holds of this value, or of an entry of this list or matrix at any depth.
    pub fn has_entry(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        match self {
            Self::List { items, .. } => items.iter().any(|item| item.has_entry(test)),
            Self::Matrix(rows) => rows.iter().flatten().any(test),
            _ => test(self),
        }
    }

    /// Whether this is built on an unknown of `fix`, and so cannot be read yet.
    pub fn is_open(&self) -> bool {
        match self {
            Self::Lazy(f) => f.all_series().iter().any(PowerSeries::is_open),
            Self::Word(f) => f.all_series().iter().any(PowerSeries::is_open),
            Self::Puiseux(f) => f.series.encoding().2.is_open(),
            _ => false,
        }
    }

    pub fn recipe(&self) -> Option<&Arc<Recipe>> {
        match self {
            Self::Unproved(f) => f.recipe.as_ref(),
            Self::Puiseux(f) => f.recipe.as_ref(),
            _ => None,
        }
    }

    /// The error for finding this value in place of `wanted`.
    pub fn is_not(&self, wanted: &str) -> Error {
        let found = match self {
            Self::Nothing => "a function that returns nothing",
            Self::Truth(_) => "a truth value",
            Self::Infinity => "inf",
            Self::MinusInfinity => "-inf",
            Self::Expansion(_) => "an expansion at a place, or with logarithms",
            Self::Written(written) => return written.value.is_not(wanted),
            Self::Text(_) => "text",
            Self::List { .. } => "a list",
            Self::Matrix(_) => "a matrix",
            Self::Uniform(_) => "a value in the uniform representation",
            Self::Number(n) => {
                return Error::undefined(format!("{wanted} is needed, not {}", n.value));
            }
            Self::Exact(f) if f.ring().names().is_empty() => "a coefficient",
            Self::Exact(f) if f.is_polynomial() => "a polynomial",
            Self::Exact(_) => "a rational function",
            Self::Lazy(_) | Self::Word(_) | Self::Unproved(_) => "a series",
            Self::Puiseux(_) => "a Laurent or Puiseux series",
            Self::Approximate(_) => "a value with an order term",
        };
        Error::undefined(format!("{wanted} is needed, not {found}"))
    }

    pub fn items(&self) -> Result<&[Self]> {
        if let Self::List { items, .. } = self { Ok(items) } else { Err(self.is_not("a list")) }
    }

    /// The items of a list, or else this one value.
    pub fn one_or_many(&self) -> &[Self] {
        self.items().unwrap_or(std::slice::from_ref(self))
    }

    /// The ordinary number that serves as `role`.
    pub fn rational(&self, role: &str) -> Result<&BigRational> {
        if let Self::Number(n) = self {
            Ok(&n.value)
        } else {
            Err(self.is_not(&format!("an ordinary number as {role}")))
        }
    }

    pub fn whole(&self, role: &str) -> Result<&BigInt> {
        Some(self.rational(role)?)
            .filter(|n| n.is_integer())
            .map(BigRational::numer)
            .ok_or_else(|| self.is_not(&format!("a whole number as {role}")))
    }

    pub fn natural(&self, role: &str) -> Result<usize> {
        let n = Some(self.whole(role)?)
            .filter(|&n| *n >= BigInt::ZERO)
            .ok_or_else(|| self.is_not(&format!("a number from 0 up as {role}")))?;
        isize::try_from(n)
            .map(isize::cast_unsigned)
            .map_err(|_| Error::limit(format!("{role} passes the limit of {}", isize::MAX)))
    }

    /// The exponent of each of its [`names`](Self::names), if this is a monomial.
    pub fn monomial(&self) -> Result<Vec<BigRational>> {
        let exponents = match self {
            Self::Number(n) => (n.value == BigRational::from_integer(1.into())).then(Vec::new),
            Self::Exact(f)
                if f.factors().is_empty() && f.ring().base().is_one(f.constant_factor()) =>
            {
                Some(f.monomial().iter().map(|&e| BigRational::from_integer(e.into())).collect())
            }
            Self::Puiseux(f) => match f.series.finite_terms()?.as_deref() {
                Some([(exponents, c)]) if f.series.ring().base().is_one(c) => {
                    Some(exponents.clone())
                }
                _ => None,
            },
            _ => None,
        };
        exponents.ok_or_else(|| Error::undefined("a monomial such as x^2*y is needed"))
    }

    /// Applies `map` to this value, or to each entry of a list or matrix at any depth.
    pub fn map_entries(&self, map: &mut dyn FnMut(&Self) -> Result<Self>) -> Result<Self> {
        poll(16)?;
        match self {
            Self::List { items, .. } => {
                Self::try_list(items.iter().map(|item| item.map_entries(map)))
            }
            Self::Matrix(rows) => {
                let width = rows.first().map_or(0, Vec::len);
                Self::matrix(rows.len(), width, &mut |i, j| map(&rows[i][j]))
            }
            _ => map(self),
        }
    }
}
