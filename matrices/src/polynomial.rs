//! A matrix of polynomials is a polynomial of matrices.

use std::collections::BTreeMap;

use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_polynomials::{Polynomial, PolynomialRing};
use krull_runtime::{poll, reserve_for};

use crate::{Matrix, MatrixRing, MatrixSpace};

impl<R: Ring> Matrix<PolynomialRing<R>> {
    /// The matrix of polynomials that a polynomial with matrix coefficients is.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let matrices = MatrixRing::new(Integers, 2);
    /// let [t] = PolynomialRing::new(matrices.clone(), ["t"]).variables();
    /// let pencil = t - matrices.from_integers([[1, 1], [1, 0]])?;
    /// assert_eq!(Matrix::from_polynomial(&pencil)?.determinant()?.to_string(), "-1 - t + t^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_polynomial(polynomial: &Polynomial<MatrixRing<R>>) -> Result<Self> {
        let matrices = polynomial.ring().base();
        let (base, size) = (matrices.base(), matrices.size());
        let ring = PolynomialRing::new(base.clone(), polynomial.ring().names());
        MatrixSpace::new(ring, size, size)
            .from_fn(|i, j| polynomial.map_coefficients(base, |c| Ok(c[(i, j)].clone())))
    }

    /// This square matrix as a polynomial with matrix coefficients.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = MatrixRing::new(PolynomialRing::new(Integers, ["t"]), 2);
    /// let p = ring.parse("matrix([[1, t], [0, 1 + 2*t]])")?.to_polynomial()?;
    /// assert_eq!(p.coefficient(&[1])?.to_string(), "matrix([[0, 1], [0, 2]])");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn to_polynomial(&self) -> Result<Polynomial<MatrixRing<R>>> {
        self.check_square("a coefficient")?;
        let scalars = self.ring.base();
        let matrices = MatrixRing::new(scalars.base().clone(), self.size());
        let mut terms = BTreeMap::new();
        for (position, entry) in self.entries.iter().enumerate() {
            poll(entry.terms().len())?;
            for (exponents, c) in entry.terms() {
                if !terms.contains_key(&exponents) {
                    reserve_for::<R::Element>(self.entries.len())?;
                }
                terms.entry(exponents).or_insert_with(|| matrices.zero()).entries[position] =
                    c.clone();
            }
        }
        PolynomialRing::new(matrices, scalars.names()).from_terms(terms)
    }
}
