//! Arithmetic across levels: the lower operand is a constant of the higher.

use krull_algebra_traits::internal::{Operand, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};

use super::{Level, Uniform, UniformRing};
use crate::{Approximation, ApproximationRing, Matrix, MatrixRing};

/// How high the outermost level stands.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank<'a> {
    Number,
    Polynomial(&'a str),
    Array,
}

impl<G: Ring> Uniform<G> {
    fn rank(&self) -> Rank<'_> {
        match &self.level {
            Level::Polynomial(series) => Rank::Polynomial(&series.ring().names()[0]),
            Level::Vector(_) | Level::Matrix(_) => Rank::Array,
            Level::Number(_) | Level::Failed(_) => Rank::Number,
        }
    }

    pub(super) fn check(&self) -> Result<&Self> {
        if let Level::Failed(error) = &self.level { Err(error.clone()) } else { Ok(self) }
    }

    fn as_series(&self, ring: &ApproximationRing<UniformRing<G>>) -> Approximation<UniformRing<G>> {
        match &self.level {
            Level::Polynomial(series) if series.ring() == ring => (**series).clone(),
            _ => ring.lift(self.clone()),
        }
    }

    fn as_matrix_in(&self, ring: &MatrixRing<UniformRing<G>>) -> Result<Matrix<UniformRing<G>>> {
        match &self.level {
            Level::Matrix(matrix) => Ok(matrix.clone()),
            Level::Vector(_) => Err(shapes_differ()),
            _ => Ok(ring.lift(self.clone())),
        }
    }

    /// The operand whose outermost level the result has.
    fn higher<'a>(&'a self, other: &'a Self) -> Result<&'a Level<G>> {
        check_same(&self.check()?.ring, &other.check()?.ring)?;
        Ok(if self.rank() > other.rank() { &self.level } else { &other.level })
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        Ok(self.ring.wrap(match (self.higher(other)?, &self.level, &other.level) {
            (_, Level::Number(a), Level::Number(b)) => Level::Number(self.ring.base().add(a, b)),
            (_, Level::Vector(a), Level::Vector(b)) => Level::Vector(a.checked_add(b)?),
            (Level::Polynomial(top), ..) => Level::Polynomial(Box::new(
                self.as_series(top.ring()).checked_add(&other.as_series(top.ring()))?,
            )),
            (Level::Matrix(top), ..) => Level::Matrix(
                self.as_matrix_in(top.ring())?.checked_add(&other.as_matrix_in(top.ring())?)?,
            ),
            (top, ..)
                if [self, other].iter().any(|f| f.rank() < Rank::Array && self.ring.is_zero(f)) =>
            {
                top.clone()
            }
            _ => return Err(shapes_differ()),
        }))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.checked_add(&other.ring.neg(other))
    }

    /// `self * other`: a convolution, a matrix product or an external product, as the levels say.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Ok(self.ring.wrap(match (self.higher(other)?, &self.level, &other.level) {
            (_, Level::Number(a), Level::Number(b)) => Level::Number(self.ring.base().mul(a, b)),
            (_, Level::Matrix(a), Level::Vector(v)) => Level::Vector(a.mul_vector(v)?),
            (Level::Polynomial(top), ..) => Level::Polynomial(Box::new(
                self.as_series(top.ring()).checked_mul(&other.as_series(top.ring()))?,
            )),
            (Level::Matrix(top), ..) => Level::Matrix(
                self.as_matrix_in(top.ring())?.checked_mul(&other.as_matrix_in(top.ring())?)?,
            ),
            (_, _, Level::Vector(v)) if self.rank() < Rank::Array => Level::Vector(
                v.module().from_entries(v.entries().iter().map(|entry| self * entry))?,
            ),
            (_, Level::Vector(v), _) if other.rank() < Rank::Array => Level::Vector(
                v.module().from_entries(v.entries().iter().map(|entry| entry * other))?,
            ),
            _ => return Err(shapes_differ()),
        }))
    }

    /// The inverse. That of a polynomial is a truncated series.
    pub fn inverse(&self) -> Result<Self> {
        Ok(self.ring.wrap(match &self.level {
            Level::Number(number) => Level::Number(self.ring.base().inverse(number)?),
            Level::Polynomial(series) => Level::Polynomial(Box::new(series.inverse()?)),
            Level::Matrix(matrix) => Level::Matrix(matrix.inverse()?),
            Level::Vector(_) => return Err(Error::undefined("a vector has no inverse")),
            Level::Failed(error) => return Err(error.clone()),
        }))
    }

    krull_algebra_traits::pow_method!(eager);

    /// `self * other^(-1)`.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.inverse()?)
    }
}

fn shapes_differ() -> Error {
    Error::undefined(
        "the shapes do not fit: a vector adds to a vector, and is multiplied by a scalar or a matrix",
    )
}

impl<G: Ring> Operand for Uniform<G> {
    type Ring = UniformRing<G>;

    fn parent(&self) -> &UniformRing<G> {
        &self.ring
    }

    fn fail(&self, error: Error) -> Self {
        self.ring.wrap(Level::Failed(error))
    }
}
