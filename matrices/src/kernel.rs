//! Ranks and kernels.

use krull_algebra_traits::internal::attempt;
use krull_algebra_traits::{Extension, Result, Ring};
use krull_runtime::{poll, reserve_for, stoppable};

use crate::elimination::{Elimination, Ending, Form, no_pivot};
use crate::{Matrix, Vector};

impl<R: Ring> Matrix<R> {
    /// The rank, in O(n^3) operations. Over a domain it is that over the fractions, and none is formed.
    ///
    /// It is [`Undecided`](krull_algebra_traits::Error::Undecided) if it depends on an entry that
    /// may or may not be zero, and always over floats. Over a ring that is no domain, such as Z/8 or
    /// the quaternions, it is so unless pivots that are units leave only zeros, or the matrix has
    /// an inverse.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let rows = [[1, 2, 3], [4, 5, 6], [7, 8, 9]];
    /// assert_eq!(MatrixRing::new(Integers, 3).from_integers(rows)?.rank()?, 2);
    /// assert_eq!(MatrixRing::new(PrimeField::new(3)?, 3).from_integers(rows)?.rank()?, 1);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn rank(&self) -> Result<usize> {
        Ok(self.eliminated(Form::Echelon)?.map_or(self.size(), |echelon| echelon.rank()))
    }

    /// A basis of the vectors `v` with `self * v = 0`. It fails where [`rank`](Self::rank) does.
    ///
    /// Over a domain the entries are in the ring, and the vectors are a basis over its fractions:
    /// they may have common factors. Without commutativity, their combinations have the scalars on
    /// the right.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::MatrixSpace;
    ///
    /// let kernel = MatrixSpace::new(Integers, 2, 3).from_integers([[2, 3, 0], [0, 5, 7]])?.kernel()?;
    /// assert_eq!(kernel[0].to_string(), "[21, -14, 10]");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn kernel(&self) -> Result<Vec<Vector<R>>> {
        let Some(reduced) = self.eliminated(Form::Reduced)? else { return Ok(Vec::new()) };
        let (base, vectors) = (self.ring.base(), self.right_ring().vectors());
        let (length, free_columns) = (self.column_count(), reduced.free_columns());
        reserve_for::<R::Element>(free_columns.len().saturating_mul(length))?;

        let mut basis = Vec::new();
        for &free in free_columns {
            poll(length)?;
            let mut entries = vec![base.zero(); length];
            for (row, &column) in reduced.rows.iter().zip(&reduced.pivots) {
                entries[column] = base.neg(&row[free]);
            }
            entries[free] = match &reduced.diagonal {
                Some(diagonal) if !entries.iter().all(|c| base.is_zero(c)) => diagonal.clone(),
                _ => base.one(),
            };
            basis.push(vectors.collect(entries));
        }
        Ok(basis)
    }

    /// The finished elimination, or `None` for a matrix that has an inverse but too few pivots.
    fn eliminated(&self, form: Form) -> Result<Option<Elimination<'_, R>>> {
        self.check_entries()?;
        stoppable(|| {
            let mut elimination = Elimination::by_units(self, &[], form)?;
            match elimination.finish()? {
                Ending::Finished => Ok(Some(elimination)),
                Ending::NoPivot if attempt(self.inverse())?.is_some() => Ok(None),
                Ending::NoPivot => Err(no_pivot(self.ring.base())),
            }
        })
    }
}
