//! Berkowitz's division-free characteristic polynomial.

use krull_algebra_traits::internal::check_commutative;
use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_runtime::poll;

use crate::Matrix;

impl<R: Ring> Matrix<R> {
    /// The coefficients of `det(t - self)`, from the constant term up, over a commutative ring.
    /// It takes O(n^4) ring operations and no division. The matrix must be square.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let m = MatrixRing::new(IntegersMod::new(6)?, 2).from_integers([[2, 3], [3, 2]])?;
    /// assert_eq!(m.characteristic_polynomial()?, [1, 2, 1]);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn characteristic_polynomial(&self) -> Result<Vec<R::Element>> {
        let base = self.ring.base();
        check_commutative(base, "a determinant")?;
        self.check_square("a determinant")?;
        // From the leading coefficient down, for the top left block of size k.
        let mut polynomial = vec![base.one()];
        for (k, row) in self.rows().enumerate() {
            // The next block's polynomial is this one times 1 - a*s - R*C*s^2 - R*M*C*s^3 - ...,
            // where a, R and C border the block M.
            let mut series = vec![base.one(), base.neg(&row[k])];
            let mut column: Vec<_> = self.column(k).take(k).cloned().collect();
            for _ in 0..k {
                poll(k * k)?;
                series.push(base.neg(&base.dot(row.iter().zip(&column))));
                column = self.rows().take(k).map(|row| base.dot(row.iter().zip(&column))).collect();
            }
            polynomial = base.mul_window(&polynomial, &series, 0..k + 2)?;
        }
        polynomial.reverse();
        Ok(polynomial)
    }

    /// The determinant, over any commutative ring, without division.
    pub fn determinant(&self) -> Result<R::Element> {
        Ok(self.determinant_from(&self.characteristic_polynomial()?))
    }

    /// The determinant, given the characteristic polynomial.
    pub(crate) fn determinant_from(&self, polynomial: &[R::Element]) -> R::Element {
        let constant = &polynomial[0];
        if self.size().is_multiple_of(2) {
            constant.clone()
        } else {
            self.ring.base().neg(constant)
        }
    }

    /// The adjugate, from the characteristic polynomial by the Cayley-Hamilton theorem.
    pub(crate) fn adjugate_from(&self, polynomial: &[R::Element]) -> Result<Self> {
        let mut horner = self.ring.zero();
        for c in polynomial[1..].iter().rev() {
            horner = horner.checked_mul(self)?.checked_add(&self.ring.lift(c.clone()))?;
        }
        Ok(if self.size().is_multiple_of(2) { -horner } else { horner })
    }
}
