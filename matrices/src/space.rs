//! The matrices of one shape.

use std::fmt;

use krull_algebra_traits::internal::decide_all_zero;
use krull_algebra_traits::{AbelianGroup, Error, Extension, RModule, Result, Ring};
use krull_runtime::{checkpoint, poll, reserve_for};

use crate::{Matrix, MatrixRing};

/// From this many entries or products, one operation is worth counting against the budget.
const LARGE: usize = 64;

/// The matrices with given numbers of rows and columns over `R`: a module over `R`.
///
/// A square one is also an element of a [`MatrixRing`], with no conversion.
///
/// ```
/// use krull::prelude::*;
/// use krull::MatrixSpace;
///
/// let tall = MatrixSpace::new(Rationals, 3, 2).from_integers([[1, 0], [1, 1], [1, 2]])?;
/// assert_eq!((tall.transpose() * &tall).determinant()?.to_string(), "6");
/// assert!(tall.checked_mul(&tall).is_err());
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct MatrixSpace<R> {
    /// As in a [`Matrix`].
    left: MatrixRing<R>,
    right: Option<MatrixRing<R>>,
}

impl<R: Ring> MatrixSpace<R> {
    /// The matrices with so many rows and columns. Either may be 0.
    pub fn new(base: R, rows: usize, columns: usize) -> Self {
        let right = (rows != columns).then(|| MatrixRing::new(base.clone(), columns));
        Self { left: MatrixRing::new(base, rows), right }
    }

    /// The matrices that these two rings, over one base, multiply from the left and from the right.
    pub(crate) fn between(left: &MatrixRing<R>, right: &MatrixRing<R>) -> Self {
        Self { left: left.clone(), right: (left.size() != right.size()).then(|| right.clone()) }
    }

    /// The ring of the entries.
    pub fn base(&self) -> &R {
        self.left.base()
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.left.size()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.right.as_ref().unwrap_or(&self.left).size()
    }

    /// The matrix with these rows.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::MatrixSpace;
    ///
    /// let space = MatrixSpace::new(IntegersMod::new(7)?, 1, 2);
    /// assert_eq!(space.from_rows([[6, 1]])?, space.from_integers([[-1, 8]])?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_rows(
        &self,
        rows: impl IntoIterator<Item: IntoIterator<Item = R::Element>>,
    ) -> Result<Matrix<R>> {
        let rows: Vec<Vec<_>> = rows.into_iter().map(Vec::from_iter).collect();
        let misfit = |part: &str, length: usize| {
            let (rows, columns) = (self.row_count(), self.column_count());
            Err(Error::undefined(format!(
                "a {part} of length {length} does not fit a matrix of size {rows}x{columns}"
            )))
        };
        if let Some(row) = rows.iter().find(|row| row.len() != self.column_count()) {
            return misfit("row", row.len());
        }
        if rows.len() != self.row_count() {
            return misfit("column", rows.len());
        }
        self.clone().checked(rows.into_iter().flatten().collect())
    }

    /// The matrix with these rows of integers.
    pub fn from_integers(
        &self,
        rows: impl IntoIterator<Item: IntoIterator<Item = i64>>,
    ) -> Result<Matrix<R>> {
        self.from_rows(rows.into_iter().map(|row| row.into_iter().map(|n| self.base().integer(n))))
    }

    /// The matrix whose entries are `entry(row, column)`, counted from 0.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::MatrixSpace;
    ///
    /// let entry = |i, j| Rationals.inverse(&Rationals.integer((i + j + 1) as i64));
    /// let hilbert = MatrixSpace::new(Rationals, 2, 3).from_fn(entry)?;
    /// assert_eq!(hilbert.to_string(), "matrix([[1, 1/2, 1/3], [1/2, 1/3, 1/4]])");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_fn(
        &self,
        mut entry: impl FnMut(usize, usize) -> Result<R::Element>,
    ) -> Result<Matrix<R>> {
        let columns = self.column_count();
        let area = self.row_count().saturating_mul(columns);
        reserve_for::<R::Element>(area)?;
        let mut entries = Vec::with_capacity(area);
        for position in 0..area {
            poll(1)?;
            entries.push(entry(position / columns, position % columns)?);
        }
        self.clone().checked(entries)
    }

    /// The matrix with these entries, row by row, if they are in the ring.
    pub(crate) fn checked(self, entries: Vec<R::Element>) -> Result<Matrix<R>> {
        let matrix = Matrix { ring: self.left, right: self.right, entries };
        matrix.check_entries().map(|()| matrix)
    }

    /// The matrix of these entries, each of which takes about `cost` operations.
    pub(crate) fn tabulate(
        self,
        cost: usize,
        entry: impl FnMut(usize, usize) -> R::Element,
    ) -> Matrix<R> {
        let entries = tabulate(self.row_count(), self.column_count(), cost, entry);
        Matrix { ring: self.left, right: self.right, entries }
    }

    #[track_caller]
    fn expect(&self, a: &Matrix<R>) {
        assert!(*self == a.space(), "mixed rings: {self:?} and {:?}", a.space());
    }
}

/// The entries row by row, each of which takes about `cost` operations.
pub(crate) fn tabulate<E>(
    rows: usize,
    columns: usize,
    cost: usize,
    mut entry: impl FnMut(usize, usize) -> E,
) -> Vec<E> {
    let (area, row_cost) = (rows.saturating_mul(columns), columns.saturating_mul(cost));
    let is_large = area.max(row_cost) >= LARGE;
    if is_large {
        checkpoint(0, area.saturating_mul(size_of::<E>()));
    }
    let mut entries = Vec::with_capacity(area);
    for i in 0..rows.min(area) {
        if is_large {
            checkpoint(row_cost, 0);
        }
        entries.extend((0..columns).map(|j| entry(i, j)));
    }
    entries
}

impl<R: Ring> fmt::Debug for MatrixSpace<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{} matrices over {:?}", self.row_count(), self.column_count(), self.base())
    }
}

impl<R: Ring> AbelianGroup for MatrixSpace<R> {
    type Element = Matrix<R>;

    fn zero(&self) -> Matrix<R> {
        self.clone().tabulate(1, |_, _| self.base().zero())
    }

    fn add(&self, a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
        [a, b].into_iter().for_each(|own| self.expect(own));
        a.zip(b, |a, b| self.base().add(a, b))
    }

    fn neg(&self, a: &Matrix<R>) -> Matrix<R> {
        self.expect(a);
        self.left.neg(a)
    }

    fn is_zero(&self, a: &Matrix<R>) -> bool {
        self.left.is_zero(a)
    }

    fn decide_zero(&self, a: &Matrix<R>) -> Result<bool> {
        decide_all_zero(self.base(), &a.entries)
    }

    fn contains(&self, a: &Matrix<R>) -> bool {
        *self == a.space() && a.entries.iter().all(|entry| self.base().contains(entry))
    }
}

impl<R: Ring> RModule<R> for MatrixSpace<R> {
    fn scalars(&self) -> &R {
        self.base()
    }

    fn scale(&self, scalar: &R::Element, v: &Matrix<R>) -> Matrix<R> {
        self.expect(v);
        v.with_entries(v.entries.iter().map(|entry| self.base().mul(scalar, entry)).collect())
    }
}
