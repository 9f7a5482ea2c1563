//! Linear systems.

use krull_algebra_traits::internal::{attempt, decide_all_zero};
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};
use krull_runtime::stoppable;

use crate::elimination::{Elimination, Ending, Form, in_doubt, no_pivot};
use crate::inverse::no_unit;
use crate::{Matrix, Vector};

impl<R: Ring> Matrix<R> {
    /// The one `x` with `self * x = b`, for a matrix of any shape.
    ///
    /// It is [`Error::Undefined`] if there is none in the ring, or more than one, and fails too where
    /// the [`rank`](Self::rank) or the agreement of surplus equations is in doubt. Over floats the
    /// matrix must be square, and pass the test of [`inverse`](Self::inverse).
    /// Over series, a determinant that is no unit is divided by lazily, so
    /// evaluation may fail later, as for any such quotient.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::MatrixSpace;
    ///
    /// let m = MatrixSpace::new(Integers, 3, 2).from_integers([[2, 4], [6, 2], [4, 6]])?;
    /// assert_eq!(m.solve(&Integers.parse_vector("[10, 10, 16]")?)?.to_string(), "[1, 2]");
    /// assert!(m.solve(&Integers.parse_vector("[5, 5, 8]")?).is_err());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn solve(&self, b: &Vector<R>) -> Result<Vector<R>> {
        self.check_vector(b, self.row_count())?;
        Ok(self.right_ring().vectors().collect(stoppable(|| self.solution(b))?))
    }

    fn solution(&self, b: &Vector<R>) -> Result<Vec<R::Element>> {
        let (base, unknowns) = (self.ring.base(), self.column_count());
        if self.row_count() < unknowns && base.kind() >= RingKind::Commutative {
            return Err(not_unique(format!("a {} matrix has too few rows", self.shape())));
        }
        if base.rounds()
            && let Some(inverse) = attempt(self.unchecked_inverse())?
        {
            self.check_conditioning(&inverse)?;
        }
        let sides: Vec<_> = b.entries().chunks(1).collect();
        let mut elimination = Elimination::by_units(self, &sides, Form::Reduced)?;
        if self.is_square() {
            if elimination.rank() == unknowns {
                return Ok(elimination.into_sides().concat());
            }
            elimination.check_not_singular()?;
            let has_more_pivots = base.kind() >= RingKind::Domain && !base.rounds();
            if !has_more_pivots && base.kind() >= RingKind::Commutative {
                return self.by_cramer(b);
            }
        }

        if elimination.finish()? == Ending::NoPivot {
            return Err(no_pivot(base));
        }
        let rank = elimination.rank();
        if rank < unknowns {
            return Err(not_unique(format!(
                "the matrix is singular, of rank {rank} with {unknowns} columns"
            )));
        }
        let is_consistent = decide_all_zero(base, elimination.remainder(unknowns))
            .map_err(|e| in_doubt("it is not known whether the equations agree", e))?;
        if !is_consistent {
            return Err(Error::undefined(
                "there is no solution: the equations contradict each other",
            ));
        }

        let diagonal = elimination.diagonal.take();
        let numerators = elimination.into_sides().concat();
        let Some(diagonal) = diagonal else { return Ok(numerators) };
        divided(base, &numerators, &diagonal).map_err(|e| e.context("the solution needs fractions"))
    }

    /// Cramer's rule, which needs no pivot.
    fn by_cramer(&self, b: &Vector<R>) -> Result<Vec<R::Element>> {
        let polynomial = self.characteristic_polynomial()?;
        let numerators = self.adjugate_from(&polynomial)?.mul_vector(b)?;
        divided(self.ring.base(), numerators.entries(), &self.determinant_from(&polynomial))
            .map_err(no_unit)
    }
}

fn divided<R: Ring>(base: &R, all: &[R::Element], by: &R::Element) -> Result<Vec<R::Element>> {
    all.iter().map(|numerator| base.div(numerator, by)).collect()
}

fn not_unique(cause: String) -> Error {
    Error::undefined(format!("{cause}, so there is no solution or more than one"))
}
