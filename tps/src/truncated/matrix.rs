//! A truncated series of matrices is a matrix of truncated series.

use krull_algebra_traits::internal::{check_member, pivot_size, series_magnitude};
use krull_algebra_traits::{Extension, Result, Ring};
use krull_matrices::{Matrix, MatrixRing};

use super::{Tps, TpsRing};

impl<R: Ring, const ORDER_TERM: bool> Tps<MatrixRing<R>, ORDER_TERM> {
    /// The matrix of series that this series of matrices is. Each entry has its order term.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let matrices = MatrixRing::new(Integers, 2);
    /// let ring = TruncatedRing::new(matrices.clone(), ["x"], 4);
    /// let [x] = ring.variables();
    /// let walks = (1 - matrices.from_integers([[1, 1], [1, 0]])? * x).inverse()?;
    /// assert_eq!(walks.to_matrix()?[(0, 1)].to_string(), "x + x^2 + 2*x^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn to_matrix(&self) -> Result<Matrix<TpsRing<R, ORDER_TERM>>> {
        let (ring, size) = (self.ring.of_entries(), self.ring.base().size());
        MatrixRing::new(ring.clone(), size).from_fn(|i, j| {
            let entry = |c: &Matrix<R>| c[(i, j)].clone();
            let parts = self.ring.graded().project(self.parts.all(), ring.graded(), &entry)?;
            ring.normalize(self.shift, parts, self.known)
        })
    }
}

impl<R: Ring, const ORDER_TERM: bool> TpsRing<MatrixRing<R>, ORDER_TERM> {
    fn of_entries(&self) -> TpsRing<R, ORDER_TERM> {
        TpsRing::new(self.base().base().clone(), self.names(), self.truncation_order())
    }

    /// The series of matrices that a matrix of series is. The variables and the truncation order
    /// must be those of this ring. An approximation is known as far as all of its entries are.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let entries = MatrixRing::new(TruncatedRing::new(Integers, ["x"], 4), 2);
    /// let ring = TruncatedRing::new(MatrixRing::new(Integers, 2), ["x"], 4);
    /// let f = ring.from_matrix(&entries.parse("matrix([[1, x], [0, 1/(1 - x)]])")?)?;
    /// assert_eq!(f.coefficient(&[1])?.to_string(), "matrix([[0, 1], [0, 1]])");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_matrix(
        &self,
        matrix: &Matrix<TpsRing<R, ORDER_TERM>>,
    ) -> Result<Tps<MatrixRing<R>, ORDER_TERM>> {
        let ring = self.of_entries();
        let entries = || matrix.rows().flatten();
        entries().try_for_each(|f| check_member(&ring, f))?;
        let shift = entries().filter(|f| f.first().is_some()).map(|f| f.shift).min().unwrap_or(0);
        let known = entries().filter_map(Tps::order_term).min().map(|end| (end - shift) as usize);

        let lowered = |f: &Tps<R, ORDER_TERM>| {
            Tps { shift: (f.shift - shift).max(0), ..f.clone() }.to_polynomial()
        };
        let rows = matrix.rows().map(|row| row.iter().map(lowered).collect::<Result<Vec<_>>>());
        let polynomial = MatrixRing::new(ring.polynomials().clone(), self.base().size())
            .from_rows(rows.collect::<Result<Vec<_>>>()?)?
            .to_polynomial()?;
        self.normalize(shift, self.graded().from_terms(polynomial.raw()), known)
    }
}

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// How good a pivot this is: the lower its order, the better.
    pub(super) fn pivot_magnitude(&self) -> f64 {
        match self.ring.graded().numerators(self.parts.all()).next() {
            Some((_, c)) => {
                series_magnitude(self.exponent() as f64, pivot_size(self.ring.base(), c))
            }
            None => f64::NEG_INFINITY,
        }
    }
}
