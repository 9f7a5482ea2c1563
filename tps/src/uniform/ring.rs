//! The ring of uniform values.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{check_member, check_same, operate, power};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Multiplication, RModule, Result, Ring};
use krull_polynomials::{Polynomial, PolynomialRing};
use num_bigint::BigInt;

use super::{Level, Uniform};
use crate::{ApproximationRing, FreeModule, MatrixRing};

/// Each variable is one level of recursion.
const MAX_VARIABLES: usize = 100;

/// The [`Uniform`] values over the ground ring `G`.
///
/// The ring laws hold among numbers, polynomials and the matrices of any one size.
///
/// ```
/// use krull::prelude::*;
/// use krull::UniformRing;
///
/// let ring = UniformRing::new(Rationals, 4);
/// let v = ring.vector([ring.one(), ring.integer(2)])?;
/// assert_eq!((3 * v).to_string(), "(3)J^0 + (6)J^1");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct UniformRing<G>(Arc<(G, usize)>);

impl<G: Ring> UniformRing<G> {
    /// The values whose polynomials keep `order` consecutive powers of each variable.
    pub fn new(ground: G, order: usize) -> Self {
        Self(Arc::new((ground, order.max(1))))
    }

    /// The truncation order.
    pub fn truncation_order(&self) -> usize {
        self.0.1
    }

    pub(super) fn wrap(&self, level: Level<G>) -> Uniform<G> {
        Uniform { ring: self.clone(), level }
    }

    /// A variable. Variables with later names stand further out.
    pub fn variable(&self, name: &str) -> Uniform<G> {
        let [variable] =
            ApproximationRing::new(self.clone(), [name], self.truncation_order()).variables();
        self.wrap(Level::Polynomial(Box::new(variable)))
    }

    /// `O(name^0)`.
    pub fn unknown(&self, name: &str) -> Result<Uniform<G>> {
        let unknown =
            ApproximationRing::new(self.clone(), [name], self.truncation_order()).unknown()?;
        Ok(self.wrap(Level::Polynomial(Box::new(unknown))))
    }

    /// A polynomial over the ground ring. Its structure has the variables that occur in it.
    pub fn from_polynomial(&self, polynomial: &Polynomial<G>) -> Result<Uniform<G>> {
        check_same(self.base(), polynomial.ring().base())?;
        let occurring: Vec<_> = polynomial
            .ring()
            .names()
            .iter()
            .zip(polynomial.degrees())
            .filter(|&(_, degree)| degree > 0)
            .collect();
        if occurring.len() > MAX_VARIABLES {
            return Err(Error::limit(format!(
                "a uniform value has at most {MAX_VARIABLES} variables"
            )));
        }
        let Some(&(outer, _)) = occurring.iter().max() else {
            return Ok(self.lift(polynomial.value_at_origin()));
        };
        let term = |(power, c): &(usize, Polynomial<G>)| Ok(([*power], self.from_polynomial(c)?));
        let terms = polynomial.terms_in(outer)?.iter().map(term).collect::<Result<Vec<_>>>()?;
        let outermost = PolynomialRing::new(self.clone(), [outer]).from_terms(terms)?;
        Ok(self.wrap(Level::Polynomial(Box::new(
            ApproximationRing::new(self.clone(), [outer], self.truncation_order())
                .from_polynomial(&outermost)?,
        ))))
    }

    /// The vector with these entries, which are numbers or polynomials.
    pub fn vector(&self, entries: impl IntoIterator<Item = Uniform<G>>) -> Result<Uniform<G>> {
        let entries = self.scalars_among(entries)?;
        Ok(self.wrap(Level::Vector(
            FreeModule::new(self.clone(), entries.len()).from_entries(entries)?,
        )))
    }

    /// The square matrix with these rows of numbers or polynomials.
    pub fn matrix(
        &self,
        rows: impl IntoIterator<Item: IntoIterator<Item = Uniform<G>>>,
    ) -> Result<Uniform<G>> {
        let rows =
            rows.into_iter().map(|row| self.scalars_among(row)).collect::<Result<Vec<_>>>()?;
        Ok(self.wrap(Level::Matrix(MatrixRing::new(self.clone(), rows.len()).from_rows(rows)?)))
    }

    fn scalars_among(
        &self,
        entries: impl IntoIterator<Item = Uniform<G>>,
    ) -> Result<Vec<Uniform<G>>> {
        let check = |entry: Uniform<G>| match entry.check()?.level {
            Level::Vector(_) | Level::Matrix(_) => {
                Err(Error::undefined("an entry must be a number or a polynomial"))
            }
            _ => check_member(self, &entry).map(|()| entry),
        };
        entries.into_iter().map(check).collect()
    }
}

impl<G: Ring> fmt::Debug for UniformRing<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "uniform values of order {} over {:?}", self.truncation_order(), self.base())
    }
}

impl<G: Ring> AbelianGroup for UniformRing<G> {
    type Element = Uniform<G>;

    fn zero(&self) -> Uniform<G> {
        self.lift(self.base().zero())
    }

    fn add(&self, a: &Uniform<G>, b: &Uniform<G>) -> Uniform<G> {
        a + b
    }

    fn neg(&self, a: &Uniform<G>) -> Uniform<G> {
        self.wrap(match &a.level {
            Level::Number(number) => Level::Number(self.base().neg(number)),
            Level::Polynomial(series) => Level::Polynomial(Box::new(-&**series)),
            Level::Vector(vector) => Level::Vector(vector.module().neg(vector)),
            Level::Matrix(matrix) => Level::Matrix(-matrix),
            Level::Failed(_) => return a.clone(),
        })
    }

    fn is_zero(&self, a: &Uniform<G>) -> bool {
        match &a.level {
            Level::Number(number) => self.base().is_zero(number),
            Level::Polynomial(series) => series.ring().is_zero(series),
            Level::Vector(vector) => vector.module().is_zero(vector),
            Level::Matrix(matrix) => matrix.ring().is_zero(matrix),
            Level::Failed(_) => false,
        }
    }

    fn decide_zero(&self, a: &Uniform<G>) -> Result<bool> {
        match &a.level {
            Level::Number(number) => self.base().decide_zero(number),
            Level::Polynomial(series) => series.ring().decide_zero(series),
            Level::Vector(vector) => vector.module().decide_zero(vector),
            Level::Matrix(matrix) => matrix.ring().decide_zero(matrix),
            Level::Failed(error) => Err(error.clone()),
        }
    }

    fn contains(&self, a: &Uniform<G>) -> bool {
        *self == a.ring
    }
}

impl<G: Ring> Ring for UniformRing<G> {
    fn one(&self) -> Uniform<G> {
        self.lift(self.base().one())
    }

    fn mul(&self, a: &Uniform<G>, b: &Uniform<G>) -> Uniform<G> {
        operate(a, || a.checked_mul(b))
    }

    fn inverse(&self, a: &Uniform<G>) -> Result<Uniform<G>> {
        a.inverse()
    }

    fn write(&self, a: &Uniform<G>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn rounds(&self) -> bool {
        self.base().rounds()
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.base().characteristic()
    }

    fn is_one(&self, a: &Uniform<G>) -> bool {
        a.as_base().is_some_and(|number| self.base().is_one(number))
    }

    fn big_integer(&self, n: &BigInt) -> Uniform<G> {
        self.lift(self.base().big_integer(n))
    }

    fn pow(&self, a: &Uniform<G>, exponent: u64) -> Result<Uniform<G>> {
        power(a, &exponent.into(), || self.one(), Uniform::checked_mul)
    }

    fn magnitude(&self, a: &Uniform<G>) -> f64 {
        a.as_base().map_or(f64::MIN, |number| self.base().magnitude(number))
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<G: Ring> Extension for UniformRing<G> {
    type Base = G;

    fn base(&self) -> &G {
        &self.0.0
    }

    fn lift(&self, a: G::Element) -> Uniform<G> {
        self.wrap(Level::Number(a))
    }
}

impl<G: Ring> RModule<G> for UniformRing<G> {
    fn scalars(&self) -> &G {
        self.base()
    }

    fn scale(&self, scalar: &G::Element, v: &Uniform<G>) -> Uniform<G> {
        self.lift(scalar.clone()) * v
    }
}
