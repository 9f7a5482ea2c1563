//! Inverses.

use krull_algebra_traits::{Error, Extension, RModule, Result, Ring, RingKind};

use crate::Matrix;
use crate::elimination::{Elimination, Form};

/// Why a square matrix that elimination cannot finish has no inverse.
pub(crate) fn no_unit(error: Error) -> Error {
    match error {
        Error::Undefined(_) => error.context("the determinant of the matrix is not a unit"),
        error => error.context("the determinant of the matrix could not be divided by"),
    }
}

impl<R: Ring> Matrix<R> {
    /// The inverse of a square matrix.
    ///
    /// Elimination takes O(n^3) operations while it finds units to pivot on. Over a commutative
    /// ring such as Z/6, an invertible matrix may offer none, and the Cayley-Hamilton theorem takes
    /// over. Over a noncommutative ring a short search combines rows to make a unit, and it is
    /// [`Error::Undecided`] if that fails. A matrix that rounding cannot tell from a singular one is
    /// an [`Error::Precision`].
    pub fn inverse(&self) -> Result<Self> {
        let inverse = self.unchecked_inverse()?;
        self.check_conditioning(&inverse)?;
        Ok(inverse)
    }

    /// The inverse, whatever rounding has left of it.
    pub(crate) fn unchecked_inverse(&self) -> Result<Self> {
        self.check_square("an inverse")?;
        let (base, identity) = (self.ring.base(), self.ring.one());
        let sides: Vec<_> = identity.rows().collect();
        let elimination = Elimination::by_units(self, &sides, Form::Reduced)?;
        if elimination.rank() == self.size() {
            return self.ring.from_rows(elimination.into_sides());
        }

        elimination.check_not_singular()?;
        if base.kind() < RingKind::Commutative {
            return Err(Error::undecided(
                "no entry that is a unit is left to pivot on, in a noncommutative ring",
            ));
        }
        let polynomial = self.characteristic_polynomial()?;
        let determinant = self.determinant_from(&polynomial);
        let reciprocal = base.inverse(&determinant).map_err(no_unit)?;
        Ok(RModule::<R>::scale(&self.ring, &reciprocal, &self.adjugate_from(&polynomial)?))
    }
}
