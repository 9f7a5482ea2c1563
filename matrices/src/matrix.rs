//! Matrices, sized at run time.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut};

use krull_algebra_traits::internal::{
    ByValue, Operand, Side, check_member, check_same, or_panic, signed_power,
};
use krull_algebra_traits::{Contains, Error, Extension, Result, Ring, approx_by_entries};
use krull_runtime::stoppable;
use num_bigint::BigInt;

use crate::space::tabulate;
use crate::{MatrixRing, MatrixSpace};

/// A matrix of any shape: an element of a [`MatrixSpace`], and if it is square of a [`MatrixRing`].
/// A scalar that meets one stands for that multiple of the identity.
///
/// The operators panic on shapes that do not fit, on mixed rings and on a singular divisor; their
/// `checked_` twins return the error.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = MatrixRing::new(IntegersMod::new(6)?, 2);
/// let a = ring.from_integers([[2, 3], [3, 2]])?;
/// assert_eq!((&a * a.inverse()? + 1).to_string(), "matrix([[2, 0], [0, 2]])");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Matrix<R: Ring> {
    /// The square matrices that multiply this one from the left.
    pub(crate) ring: MatrixRing<R>,
    /// Those that multiply it from the right, if they are others.
    pub(crate) right: Option<MatrixRing<R>>,
    /// Row by row.
    pub(crate) entries: Vec<R::Element>,
}

impl<R: Ring> Matrix<R> {
    /// The ring. For a matrix that is not square, it is the one that multiplies it from the left.
    pub fn ring(&self) -> &MatrixRing<R> {
        &self.ring
    }

    #[inline]
    pub(crate) fn right_ring(&self) -> &MatrixRing<R> {
        self.right.as_ref().unwrap_or(&self.ring)
    }

    /// The matrices of this shape.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::MatrixSpace;
    ///
    /// let row = MatrixSpace::new(Integers, 1, 2).from_integers([[3, 4]])?;
    /// assert_eq!(row.transpose().space(), MatrixSpace::new(Integers, 2, 1));
    /// assert_eq!((row.row_count(), row.column_count(), row.is_square()), (1, 2, false));
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn space(&self) -> MatrixSpace<R> {
        MatrixSpace::between(&self.ring, self.right_ring())
    }

    /// The number of rows, which for a square matrix is also that of the columns.
    pub fn size(&self) -> usize {
        self.ring.size()
    }

    /// The number of rows.
    #[inline]
    pub fn row_count(&self) -> usize {
        self.ring.size()
    }

    /// The number of columns.
    #[inline]
    pub fn column_count(&self) -> usize {
        self.right_ring().size()
    }

    /// Whether there are as many rows as columns.
    #[inline]
    pub fn is_square(&self) -> bool {
        self.right.is_none()
    }

    /// The rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[R::Element]> {
        (0..self.row_count()).map(|i| self.row(i))
    }

    #[inline]
    fn row(&self, row: usize) -> &[R::Element] {
        &self.entries[row * self.column_count()..][..self.column_count()]
    }

    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = &R::Element> {
        self.entries.get(column..).unwrap_or_default().iter().step_by(self.column_count())
    }

    /// Where an entry is stored.
    #[inline]
    fn position(&self, row: usize, column: usize) -> Result<usize> {
        if row < self.row_count() && column < self.column_count() {
            return Ok(row * self.column_count() + column);
        }
        Err(self.no_entry(row, column))
    }

    #[cold]
    fn no_entry(&self, row: usize, column: usize) -> Error {
        let shape = self.shape();
        Error::undefined(format!("a {shape} matrix has no entry ({row}, {column}), counted from 0"))
    }

    /// One entry, counted from 0. Indexing with `(row, column)` panics where this gives `None`.
    pub fn get(&self, row: usize, column: usize) -> Option<&R::Element> {
        self.position(row, column).ok().map(|position| &self.entries[position])
    }

    /// Assigns to one entry. This is the checked twin of `m[(row, column)] = value`, which leaves a
    /// value from another ring to be refused when the matrix is next computed with.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let mut m = MatrixRing::new(IntegersMod::new(7)?, 2).one();
    /// m[(0, 1)] = 2;
    /// m.set(1, 0, 3)?;
    /// assert_eq!(m.to_string(), "matrix([[1, 2], [3, 1]])");
    /// assert!(m.set(2, 0, 3).is_err() && m.set(0, 0, 7).is_err());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn set(&mut self, row: usize, column: usize, value: R::Element) -> Result<()> {
        let position = self.position(row, column)?;
        check_member(self.ring.base(), &value)?;
        self.entries[position] = value;
        Ok(())
    }

    /// A matrix of the same shape.
    pub(crate) fn with_entries(&self, entries: Vec<R::Element>) -> Self {
        Self { ring: self.ring.clone(), right: self.right.clone(), entries }
    }

    /// Combines the entries with those of a matrix of the same shape.
    pub(crate) fn zip(
        &self,
        other: &Self,
        combine: impl Fn(&R::Element, &R::Element) -> R::Element,
    ) -> Self {
        let mut pairs = self.entries.iter().zip(&other.entries);
        self.with_entries(tabulate(self.row_count(), self.column_count(), 1, |_, _| {
            let (a, b) = pairs.next().expect("the shapes agree");
            combine(a, b)
        }))
    }

    /// As in `3x2`.
    pub(crate) fn shape(&self) -> String {
        format!("{}x{}", self.row_count(), self.column_count())
    }

    /// Refuses an entry from another ring, which only an assignment can have brought in.
    pub(crate) fn check_entries(&self) -> Result<()> {
        self.entries.iter().try_for_each(|entry| check_member(self.ring.base(), entry))
    }

    pub(crate) fn check_square(&self, operation: &str) -> Result<()> {
        if self.is_square() {
            return self.check_entries();
        }
        let shape = self.shape();
        Err(Error::undefined(format!("{operation} needs a square matrix, not a {shape} one")))
    }

    /// Refuses an operand over another ring. Two square matrices must be of one ring themselves.
    fn check_ring_of(&self, other: &Self) -> Result<()> {
        if self.is_square() && other.is_square() {
            check_same(&self.ring, &other.ring)?;
        } else {
            check_same(self.ring.base(), other.ring.base())?;
        }
        self.check_entries().and_then(|()| other.check_entries())
    }

    fn misfit(&self, operation: &str, other: &Self) -> Error {
        let (own, other) = (self.shape(), other.shape());
        Error::undefined(format!(
            "the shapes do not fit: there is no {operation} of a {own} and a {other} matrix"
        ))
    }

    fn has_shape_of(&self, other: &Self) -> bool {
        self.row_count() == other.row_count() && self.column_count() == other.column_count()
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        MatrixSpace::between(self.right_ring(), &self.ring).tabulate(1, |i, j| self[(j, i)].clone())
    }

    /// The sum of the diagonal, which has the entries `(i, i)` whatever the shape.
    pub fn trace(&self) -> R::Element {
        let (base, length) = (self.ring.base(), self.row_count().min(self.column_count()));
        (0..length).fold(base.zero(), |sum, i| base.add(&sum, &self[(i, i)]))
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.check_ring_of(other)?;
        if !self.has_shape_of(other) {
            return Err(self.misfit("sum", other));
        }
        Ok(self.zip(other, |a, b| self.ring.base().add(a, b)))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.check_ring_of(other)?;
        if !self.has_shape_of(other) {
            return Err(self.misfit("difference", other));
        }
        let base = self.ring.base();
        Ok(self.zip(other, |a, b| base.add(a, &base.neg(b))))
    }

    /// `self * other`, which needs a row of `other` for each column of `self`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.check_ring_of(other)?;
        if self.column_count() != other.row_count() {
            return Err(self.misfit("product", other));
        }
        let space = MatrixSpace::between(&self.ring, other.right_ring());
        let entry = |i, j| self.ring.base().dot(self.row(i).iter().zip(other.column(j)));
        stoppable(|| Ok(space.tabulate(self.column_count(), entry)))
    }

    /// A power of a square matrix, with an integer exponent. A negative one needs an inverse.
    pub fn pow(&self, exponent: impl Into<BigInt>) -> Result<Self> {
        self.check_square("a power")?;
        signed_power(&self.ring, self, &exponent.into())
    }

    /// `scalar * self`, for a scalar from any level of the tower beneath.
    pub fn scale<S, Path>(&self, scalar: &S) -> Result<Self>
    where
        R: Contains<S, Path>,
    {
        if self.is_square() {
            return self.ring.constant(scalar)?.checked_mul(self);
        }
        self.scaled_entries(&self.ring.base().embed(scalar)?, Side::Left)
    }

    /// `self * scalar`, for a scalar from any level of the tower beneath.
    pub fn scale_right<S, Path>(&self, scalar: &S) -> Result<Self>
    where
        R: Contains<S, Path>,
    {
        if self.is_square() {
            return self.checked_mul(&self.ring.constant(scalar)?);
        }
        self.scaled_entries(&self.ring.base().embed(scalar)?, Side::Right)
    }

    /// A multiple of the identity could be far larger than a matrix that is not square.
    fn scaled_entries(&self, scalar: &R::Element, side: Side) -> Result<Self> {
        self.check_entries()?;
        self.space().from_fn(|i, j| {
            let (a, b) = side.arrange(&self[(i, j)], scalar);
            Ok(self.ring.base().mul(a, b))
        })
    }

    /// Applies `map` to each entry, giving a matrix over `target`.
    pub fn map_coefficients<S: Ring>(
        &self,
        target: &S,
        map: impl FnMut(&R::Element) -> Result<S::Element>,
    ) -> Result<Matrix<S>> {
        let entries = self.entries.iter().map(map).collect::<Result<Vec<_>>>()?;
        MatrixSpace::new(target.clone(), self.row_count(), self.column_count()).checked(entries)
    }

    fn entries_match(&self, other: &Self, test: impl Fn(&R::Element, &R::Element) -> bool) -> bool {
        self.ring == other.ring
            && self.has_shape_of(other)
            && self.entries.iter().zip(&other.entries).all(|(a, b)| test(a, b))
    }
}

impl<R: Ring> Index<(usize, usize)> for Matrix<R> {
    type Output = R::Element;

    #[inline]
    #[track_caller]
    fn index(&self, (row, column): (usize, usize)) -> &R::Element {
        &self.entries[or_panic(self.position(row, column))]
    }
}

/// [`Matrix::set`] is the checked twin of an assignment.
impl<R: Ring> IndexMut<(usize, usize)> for Matrix<R> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut R::Element {
        let position = or_panic(self.position(row, column));
        &mut self.entries[position]
    }
}

impl<R: Ring> Operand for Matrix<R> {
    type Ring = MatrixRing<R>;

    fn parent(&self) -> &MatrixRing<R> {
        &self.ring
    }

    fn right_parent(&self) -> &MatrixRing<R> {
        self.right_ring()
    }
}

approx_by_entries!([] Matrix<R>);

impl<R: Ring<Element: PartialEq>> PartialEq for Matrix<R> {
    fn eq(&self, other: &Self) -> bool {
        self.entries_match(other, |a, b| ByValue::of(a) == ByValue::of(b))
    }
}

impl<R: Ring<Element: Eq>> Eq for Matrix<R> {}

impl<R: Ring<Element: Hash>> Hash for Matrix<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.entries.len().hash(state);
        self.entries.iter().for_each(|entry| ByValue::of(entry).hash(state));
    }
}

/// `[a, b, c]`.
pub(crate) fn write_list<T>(
    f: &mut fmt::Formatter<'_>,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(T, &mut fmt::Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    f.write_str("[")?;
    for (i, item) in items.into_iter().enumerate() {
        f.write_str(if i == 0 { "" } else { ", " })?;
        write(item, f)?;
    }
    f.write_str("]")
}

/// A format such as `{:.3}` applies to the entries.
impl<R: Ring> fmt::Display for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("matrix(")?;
        write_list(f, self.rows(), |row, f| {
            write_list(f, row, |c, f| self.ring.base().write(c, f))
        })?;
        f.write_str(")")
    }
}

impl<R: Ring> fmt::Debug for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rows()).finish()
    }
}
