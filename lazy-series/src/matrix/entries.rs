//! From a series of matrices to its entries, and back.

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{Extension, Result, Ring};
use krull_matrices::{Matrix, MatrixRing};
use krull_runtime::reserve;

use crate::coefficients::NODE_BYTES;
use crate::degrees::Degrees;
use crate::engine::{Advance, Bounds, Operation, Step};
use crate::{PowerSeries, PowerSeriesRing};

/// One entry of a series of matrices.
#[derive(Clone)]
struct Entry<R: Ring> {
    source: PowerSeries<MatrixRing<R>>,
    row: usize,
    column: usize,
}

/// The series of matrices that has these entries.
#[derive(Clone)]
struct Gathered<R: Ring>(Matrix<PowerSeriesRing<R>>);

impl<R: Ring> PowerSeries<MatrixRing<R>> {
    /// The matrix of series that this series of matrices is, lazily.
    ///
    /// The entries share the parts of this series. Those of a polynomial are polynomials, and up to
    /// size 6 those of a rational expression have expressions, and so zero tests.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let matrices = MatrixRing::new(Integers, 2);
    /// let [x] = PowerSeriesRing::new(matrices.clone(), ["x"]).variables();
    /// let walks = (1 - matrices.from_integers([[1, 1], [1, 0]])? * x).inverse()?;
    /// assert_eq!(walks.to_matrix()?[(0, 1)].coefficient(&[10])?, 55.into());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn to_matrix(&self) -> Result<Matrix<PowerSeriesRing<R>>> {
        let (ring, size) = (self.ring.of_entries(), self.ring.base().size());
        reserve(size.saturating_mul(size).saturating_mul(NODE_BYTES))?;
        if let Some(polynomial) = self.as_polynomial() {
            return ring.entries_of(polynomial);
        }
        let models = self.entries_by_expression(&ring)?;
        MatrixRing::new(ring.clone(), size).from_fn(|row, column| {
            let entry = Entry { source: self.clone(), row, column };
            Ok(PowerSeries::from_operation(&ring, self.node.bounds, self.open, entry)
                .bounded(self.degrees.clone())
                .expressed(|| models.as_ref()?[(row, column)].expression().cloned()))
        })
    }
}

impl<R: Ring> PowerSeriesRing<MatrixRing<R>> {
    fn of_entries(&self) -> PowerSeriesRing<R> {
        PowerSeriesRing::new(self.base().base().clone(), self.names()).with_style(self.style)
    }

    /// The series of matrices that a matrix of series is, lazily, with variables matched by name.
    ///
    /// It has an expression if those of the entries are rational.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let entries = MatrixRing::new(PowerSeriesRing::new(Rationals, ["x"]), 2);
    /// let ring = PowerSeriesRing::new(MatrixRing::new(Rationals, 2), ["x"]);
    /// let f = ring.from_matrix(&entries.parse("matrix([[cos(x), -sin(x)], [sin(x), cos(x)]])")?)?;
    /// assert_eq!(f.coefficient(&[1])?.to_string(), "matrix([[0, -1], [1, 0]])");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_matrix(
        &self,
        matrix: &Matrix<PowerSeriesRing<R>>,
    ) -> Result<PowerSeries<MatrixRing<R>>> {
        let ring = self.of_entries();
        check_same(ring.base(), matrix.ring().base().base())?;
        let converted = matrix.map_coefficients(&ring, |f| ring.convert(f))?;
        let matrix = MatrixRing::new(ring.clone(), self.base().size())
            .from_rows(converted.rows().map(<[_]>::to_vec))?;
        let entries = || matrix.rows().flatten();
        if entries().all(|f| f.as_polynomial().is_some()) {
            let polynomials = matrix.map_coefficients(ring.polynomials(), |f| {
                Ok(f.as_polynomial().expect("all were seen to be such").clone())
            })?;
            return self.from_polynomial(&polynomials.to_polynomial()?);
        }

        let bounds = entries().fold(Bounds::ZERO, |bounds, f| bounds.plus(f.node.bounds));
        let degrees = entries().map(|f| f.degrees.clone()).reduce(|a, b| a.plus(&b));
        let open = PowerSeries::outermost_open(entries());
        Ok(PowerSeries::from_operation(self, bounds, open, Gathered(matrix.clone()))
            .bounded(degrees.unwrap_or(Degrees::UNBOUNDED))
            .expressed(|| self.expression_of(&matrix)))
    }
}

impl<R: Ring> Operation<R> for Entry<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (source, wanted) = (&self.source, step.wanted.clone());
        if !step.need(source, wanted.end) {
            return Ok(None);
        }
        let entry = |c: &Matrix<R>| c[(self.row, self.column)].clone();
        let parts = source.node.parts();
        let own =
            source.ring.graded().project(parts.slice(wanted.clone()), step.graded(), &entry)?;
        Ok(Some((own, wanted.end)))
    }
}

impl<R: Ring> Operation<MatrixRing<R>> for Gathered<R> {
    fn advance(&mut self, step: &mut Step<'_, MatrixRing<R>>) -> Advance<MatrixRing<R>> {
        let (matrix, wanted) = (&self.0, step.wanted.clone());
        let mut is_ready = true;
        for entry in matrix.rows().flatten() {
            is_ready &= step.need(entry, wanted.end);
        }
        if !is_ready {
            return Ok(None);
        }
        let polynomials = matrix.ring().base().polynomials();
        let parts = matrix.map_coefficients(polynomials, |f| f.known_parts(wanted.clone()))?;
        Ok(Some((step.graded().from_terms(parts.to_polynomial()?.raw()), wanted.end)))
    }
}
