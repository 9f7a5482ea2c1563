//! Numbers, polynomials, vectors and matrices as one recursive value, after Limongelli, Malerba
//! and Temperini.

mod arithmetic;
mod notation;
mod ring;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::{Polynomial, PolynomialRing};

use crate::{Approximation, Matrix, Vector};
pub use notation::Structure;
pub use ring::UniformRing;

/// A number, a polynomial, a vector or a matrix, each a truncated series over the level below.
///
/// Any two of them add and multiply directly, and the result has the joined [`Structure`]. `{}`
/// prints numbers as the ground ring does, and `{:#}` in its alternate form; for Hensel codes those
/// are the two notations of Limongelli, Malerba and Temperini. An operator that fails, as on differing shapes, gives a value
/// that holds the error, which every method then returns.
///
/// ```
/// use krull::prelude::*;
/// use krull::UniformRing;
///
/// let ring = UniformRing::new(HenselCodes::new(5, 4)?, 4);
/// let sum = ring.variable("x") + 2;
/// assert_eq!(sum.structure()?.to_string(), "TPS[TPS[Z5,5,4],x,4]");
/// assert_eq!(sum.to_string(), "(2 0 0 0, 0)x^0 + (1 0 0 0, 0)x^1");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Uniform<G: Ring> {
    ring: UniformRing<G>,
    level: Level<G>,
}

/// The outermost level. A polynomial's coefficients have only variables with earlier names, and
/// the entries of vectors and matrices are numbers or polynomials.
#[derive(Clone)]
enum Level<G: Ring> {
    Number(G::Element),
    Polynomial(Box<Approximation<UniformRing<G>>>),
    Vector(Vector<UniformRing<G>>),
    Matrix(Matrix<UniformRing<G>>),
    Failed(Error),
}

impl<G: Ring> Uniform<G> {
    /// The ring.
    pub fn ring(&self) -> &UniformRing<G> {
        &self.ring
    }

    /// The element of the ground ring, if this is a number.
    pub fn as_base(&self) -> Option<&G::Element> {
        if let Level::Number(number) = &self.level { Some(number) } else { None }
    }

    /// The entries, if this is a vector.
    pub fn as_vector(&self) -> Option<&Vector<UniformRing<G>>> {
        if let Level::Vector(vector) = &self.level { Some(vector) } else { None }
    }

    /// The entries, if this is a matrix.
    pub fn as_matrix(&self) -> Option<&Matrix<UniformRing<G>>> {
        if let Level::Matrix(matrix) = &self.level { Some(matrix) } else { None }
    }

    /// A number or a polynomial, over the ground ring and in the variables of its structure. Fails
    /// with [`Error::Precision`] if terms were cut off by the truncation order.
    pub fn to_polynomial(&self) -> Result<Polynomial<G>> {
        self.polynomial_in(&PolynomialRing::new(
            self.ring.base().clone(),
            self.structure()?.variables(),
        ))
    }

    fn polynomial_in(&self, ring: &PolynomialRing<G>) -> Result<Polynomial<G>> {
        match &self.level {
            Level::Number(number) => Ok(ring.lift(number.clone())),
            Level::Polynomial(series) => {
                let name = &series.ring().names()[0];
                if let Some(degree) = series.order_term() {
                    return Err(Error::precision(format!(
                        "the terms from {name}^{degree} on were cut off by the truncation order"
                    )));
                }
                let term = |(power, c): (Vec<usize>, &Self)| {
                    c.polynomial_in(ring)?.checked_mul(&ring.variable(name)?.pow(power[0] as u64)?)
                };
                series
                    .to_polynomial()?
                    .terms()
                    .map(term)
                    .try_fold(ring.zero(), |sum, term| sum.checked_add(&term?))
            }
            Level::Vector(_) | Level::Matrix(_) => {
                Err(Error::undefined("a vector or a matrix is not a polynomial"))
            }
            Level::Failed(error) => Err(error.clone()),
        }
    }
}
