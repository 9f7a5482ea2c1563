//! Inverses and linear systems.

use krull_algebra_traits::internal::{check_same, decide_all_zero};
use krull_algebra_traits::{AbelianGroup, Error, Extension, RModule, Result, Ring, RingKind};
use krull_runtime::poll;

use crate::{Matrix, Vector};

impl<R: Ring> Matrix<R> {
    /// The inverse.
    ///
    /// Elimination takes O(n^3) operations while it finds units to pivot on. Over a commutative
    /// ring such as Z/6, an invertible matrix may offer none, and the Cayley-Hamilton theorem takes
    /// over. Over a noncommutative ring that case is [`Error::Undecided`].
    pub fn inverse(&self) -> Result<Self> {
        let base = self.ring.base();
        let identity = self.ring.one();
        if let Some(rows) = self.eliminate(identity.rows().map(<[_]>::to_vec).collect())? {
            return self.ring.from_rows(rows);
        }
        if base.kind() < RingKind::Commutative {
            return Err(Error::undecided(
                "no entry that is a unit is left to pivot on, in a noncommutative ring",
            ));
        }
        let polynomial = self.characteristic_polynomial()?;
        let signed =
            |c: &R::Element| if self.size().is_multiple_of(2) { c.clone() } else { base.neg(c) };
        let reciprocal = base
            .inverse(&signed(&polynomial[0]))
            .map_err(|e| e.context("the determinant of the matrix is not a unit"))?;
        let adjugate = polynomial[1..]
            .iter()
            .rev()
            .fold(self.ring.zero(), |high, c| high * self + self.ring.lift(c.clone()));
        Ok(self.ring.scale(&base.neg(&signed(&reciprocal)), &adjugate))
    }

    /// The `x` with `self * x = b`, for an invertible matrix.
    pub fn solve(&self, b: &Vector<R>) -> Result<Vector<R>> {
        check_same(&self.ring.vectors(), b.module())?;
        match self.eliminate(b.entries().iter().map(|entry| vec![entry.clone()]).collect())? {
            Some(rows) => b.module().from_entries(rows.into_iter().flatten()),
            None => self.inverse()?.mul_vector(b),
        }
    }

    /// Gauss-Jordan elimination, giving the inverse times the rows `right`. `None` if a column has
    /// no unit left, though it is not zero.
    fn eliminate(&self, right: Vec<Vec<R::Element>>) -> Result<Option<Vec<Vec<R::Element>>>> {
        let (base, n) = (self.ring.base(), self.size());
        let mut rows: Vec<Vec<_>> =
            self.rows().zip(right).map(|(row, right)| [row, &right].concat()).collect();
        for k in 0..n {
            let Some((best, inverse)) = pivot(base, &rows[k..], k)? else {
                let column = || rows[k..].iter().map(|row| &row[k]);
                let singular = column().all(|entry| base.is_zero(entry))
                    || (base.kind() == RingKind::Field && decide_all_zero(base, column())?);
                return if singular {
                    Err(Error::undefined("the matrix is singular"))
                } else {
                    Ok(None)
                };
            };
            rows.swap(k, k + best);
            let pivot_row: Vec<_> =
                rows[k][k + 1..].iter().map(|entry| base.mul(&inverse, entry)).collect();
            for row in rows
                .iter_mut()
                .enumerate()
                .filter(|(i, row)| *i != k && !base.is_zero(&row[k]))
                .map(|(_, row)| row)
            {
                poll(pivot_row.len())?;
                let factor = base.neg(&row[k]);
                row[k + 1..]
                    .iter_mut()
                    .zip(&pivot_row)
                    .for_each(|(entry, above)| base.add_mul(entry, &factor, above));
            }
            rows[k].splice(k + 1.., pivot_row);
        }
        Ok(Some(rows.into_iter().map(|mut row| row.split_off(n)).collect()))
    }
}

/// The row with the best unit in `column`, and the inverse of that unit.
fn pivot<R: Ring>(
    base: &R,
    rows: &[Vec<R::Element>],
    column: usize,
) -> Result<Option<(usize, R::Element)>> {
    let mut candidates: Vec<_> =
        rows.iter().map(|row| base.magnitude(&row[column])).enumerate().collect();
    while let Some(best) =
        (0..candidates.len()).rev().max_by(|&i, &j| candidates[i].1.total_cmp(&candidates[j].1))
    {
        let (row, _) = candidates.remove(best);
        match base.inverse(&rows[row][column]) {
            Ok(inverse) => return Ok(Some((row, inverse))),
            Err(error @ (Error::Limit(_) | Error::Cancelled)) => return Err(error),
            Err(_) => {}
        }
    }
    Ok(None)
}
