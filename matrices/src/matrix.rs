//! Square matrices, sized at run time.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Index;

use krull_algebra_traits::internal::{ByValue, Operand, check_member, check_same};
use krull_algebra_traits::{
    AbelianGroup, Extension, Result, Ring, approx_by_entries, scale_methods,
};
use krull_runtime::stoppable;

use crate::MatrixRing;

/// A square matrix. A scalar that meets one stands for that multiple of the identity.
///
/// The operators panic on differing sizes or rings, and on a singular divisor; their `checked_` twins return the error.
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
    pub(crate) ring: MatrixRing<R>,
    /// Row by row.
    pub(crate) entries: Vec<R::Element>,
}

impl<R: Ring> Matrix<R> {
    /// The ring.
    pub fn ring(&self) -> &MatrixRing<R> {
        &self.ring
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.ring.size()
    }

    /// The rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[R::Element]> {
        self.entries.chunks_exact(self.size().max(1))
    }

    /// One entry, counted from 0. Indexing with `(row, column)` panics where this gives `None`.
    pub fn get(&self, row: usize, column: usize) -> Option<&R::Element> {
        self.rows().nth(row)?.get(column)
    }

    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = &R::Element> {
        self.entries[column..].iter().step_by(self.size())
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        self.ring.tabulate(|i, j| self[(j, i)].clone())
    }

    /// The sum of the diagonal.
    pub fn trace(&self) -> R::Element {
        let base = self.ring.base();
        (0..self.size()).fold(base.zero(), |sum, i| base.add(&sum, &self[(i, i)]))
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring).map(|()| self.ring.add(self, other))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring).map(|()| self.ring.sub(self, other))
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        stoppable(|| Ok(self.ring.mul(self, other)))
    }

    /// `self * other^(-1)`.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.inverse()?)
    }

    krull_algebra_traits::pow_method!(eager);
    scale_methods!();

    /// Applies `map` to each entry, giving a matrix over `target`.
    pub fn map_coefficients<S: Ring>(
        &self,
        target: &S,
        map: impl FnMut(&R::Element) -> Result<S::Element>,
    ) -> Result<Matrix<S>> {
        let entries = self.entries.iter().map(map).collect::<Result<Vec<_>>>()?;
        entries.iter().try_for_each(|entry| check_member(target, entry))?;
        Ok(Matrix { ring: MatrixRing::new(target.clone(), self.size()), entries })
    }

    fn entries_match(&self, other: &Self, test: impl Fn(&R::Element, &R::Element) -> bool) -> bool {
        self.ring == other.ring && self.entries.iter().zip(&other.entries).all(|(a, b)| test(a, b))
    }
}

impl<R: Ring> Index<(usize, usize)> for Matrix<R> {
    type Output = R::Element;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &R::Element {
        &self.entries[row * self.size()..][..self.size()][column]
    }
}

impl<R: Ring> Operand for Matrix<R> {
    type Ring = MatrixRing<R>;

    fn parent(&self) -> &MatrixRing<R> {
        &self.ring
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
