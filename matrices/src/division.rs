//! Exact division by a matrix, which need not have an inverse.
//!
//! A scalar divides each entry. Over a commutative ring, `a/b` is `a*adjugate(b)` over the
//! determinant of `b`.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};

use crate::Matrix;

impl<R: Ring> Matrix<R> {
    /// The one `q` with `q * other = self`.
    ///
    /// The divisor may be a unit, a scalar that divides every entry, or any matrix over a domain
    /// whose determinant is not zero. It is [`Error::Undefined`] if the quotient needs fractions.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let matrices = MatrixRing::new(Integers, 2);
    /// let m = matrices.from_integers([[2, 4], [6, 8]])?;
    /// assert_eq!((&m * &m).checked_div(&m)?, m);
    /// assert!(matrices.one().checked_div(&m).is_err());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.quotient(other, Side::Right)
    }

    /// The quotient by a divisor that stands on `side`.
    pub(crate) fn quotient(&self, divisor: &Self, side: Side) -> Result<Self> {
        divisor.check_square("an inverse")?;
        let base = divisor.ring.base();
        let times = |factor: &Self| {
            let (a, b) = side.arrange(self, factor);
            a.checked_mul(b)
        };
        let no_inverse = match divisor.inverse() {
            Ok(inverse) => return times(&inverse),
            Err(error @ (Error::Undefined(_) | Error::Undecided(_))) => error,
            Err(error) => return Err(error),
        };

        let (numerators, denominator) = match divisor.as_scalar() {
            // The product checks the ring and the shape.
            Some(scalar) => (times(&divisor.ring.one())?, scalar.clone()),
            None if base.kind() >= RingKind::Commutative && !base.rounds() => {
                let polynomial = divisor.characteristic_polynomial()?;
                let adjugate = divisor.adjugate_from(&polynomial)?;
                (times(&adjugate)?, divisor.determinant_from(&polynomial))
            }
            None => return Err(no_inverse),
        };
        if base.is_zero(&denominator) {
            return Err(no_inverse);
        }
        let divide = |entry: &R::Element| match side {
            Side::Right => base.div(entry, &denominator),
            Side::Left => base.left_div(entry, &denominator),
        };
        numerators.map_coefficients(base, divide).map_err(|error| match error {
            Error::Undefined(_) => error.context("the divisor is not a unit"),
            error => error,
        })
    }
}
