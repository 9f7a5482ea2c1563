//! Vectors.

use std::fmt;
use std::ops::{Index, IndexMut};

use krull_algebra_traits::internal::{ByValue, check_member, check_same, decide_all_zero};
use krull_algebra_traits::{
    AbelianGroup, Contains, Error, Extension, RModule, Result, Ring, approx_by_entries,
};

use crate::matrix::write_list;
use crate::{Matrix, MatrixRing};

/// The vectors of one length over `R`: a module over `R`, and over its matrices.
///
/// ```
/// use krull::prelude::*;
/// use krull::FreeModule;
///
/// let v = FreeModule::new(IntegersMod::new(5)?, 2).from_entries([1, 3])?;
/// assert_eq!((&v + &v).entries(), [2, 1]);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct FreeModule<R>(MatrixRing<R>);

/// A column vector. The operators panic on differing lengths or rings; their twins do not.
///
/// ```
/// use krull::prelude::*;
///
/// let a = MatrixRing::new(Rationals, 2).from_integers([[2, 1], [0, 3]])?;
/// let b = Rationals.parse_vector("[1, 1]")?;
/// assert_eq!(a.solve(&b)?.to_string(), "[1/3, 1/3]");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Vector<R: Ring> {
    module: FreeModule<R>,
    entries: Vec<R::Element>,
}

impl<R: Ring> MatrixRing<R> {
    /// The vectors that these matrices act on.
    pub fn vectors(&self) -> FreeModule<R> {
        FreeModule(self.clone())
    }
}

impl<R: Ring> FreeModule<R> {
    /// The vectors with `length` entries.
    pub fn new(base: R, length: usize) -> Self {
        Self(MatrixRing::new(base, length))
    }

    /// The vector with these entries.
    pub fn from_entries(&self, entries: impl IntoIterator<Item = R::Element>) -> Result<Vector<R>> {
        let vector = self.collect(entries);
        if vector.entries.len() != self.0.size() {
            return Err(Error::undefined(format!(
                "{} entries do not make a vector of length {}",
                vector.entries.len(),
                self.0.size()
            )));
        }
        vector
            .entries
            .iter()
            .try_for_each(|entry| check_member(self.0.base(), entry))
            .map(|()| vector)
    }

    pub(crate) fn collect(&self, entries: impl IntoIterator<Item = R::Element>) -> Vector<R> {
        Vector { module: self.clone(), entries: entries.into_iter().collect() }
    }
}

impl<R: Ring> Vector<R> {
    /// The module.
    pub fn module(&self) -> &FreeModule<R> {
        &self.module
    }

    /// The entries.
    pub fn entries(&self) -> &[R::Element] {
        &self.entries
    }

    /// Assigns to one entry. This is the checked twin of `v[index] = value`.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::FreeModule;
    ///
    /// let mut v = FreeModule::new(IntegersMod::new(7)?, 2).zero();
    /// v[0] = 4;
    /// v.set(1, 5)?;
    /// assert_eq!(v.entries(), [4, 5]);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn set(&mut self, index: usize, value: R::Element) -> Result<()> {
        check_member(self.module.0.base(), &value)?;
        let length = self.entries.len();
        *self.entries.get_mut(index).ok_or_else(|| {
            Error::undefined(format!(
                "a vector of length {length} has no entry {index}, counted from 0"
            ))
        })? = value;
        Ok(())
    }

    /// Refuses an entry from another ring, which only an assignment can have brought in.
    fn check_entries(&self) -> Result<()> {
        self.entries.iter().try_for_each(|entry| check_member(self.module.0.base(), entry))
    }

    fn check_operand(&self, other: &Self) -> Result<()> {
        check_same(&self.module, &other.module)?;
        self.check_entries().and_then(|()| other.check_entries())
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.check_operand(other).map(|()| self.module.add(self, other))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.check_operand(other).map(|()| self.module.sub(self, other))
    }

    /// The scalar product.
    pub fn dot(&self, other: &Self) -> Result<R::Element> {
        self.check_operand(other)
            .map(|()| self.module.0.base().dot(self.entries.iter().zip(&other.entries)))
    }

    /// `scalar * self`, for a scalar from any level of the tower beneath.
    pub fn scale<S, Path>(&self, scalar: &S) -> Result<Self>
    where
        R: Contains<S, Path>,
    {
        self.check_entries()?;
        Ok(RModule::<R>::scale(&self.module, &self.module.0.base().embed(scalar)?, self))
    }
}

impl<R: Ring> Matrix<R> {
    /// `self * v`. This is the checked twin of that operator.
    pub fn mul_vector(&self, v: &Vector<R>) -> Result<Vector<R>> {
        self.check_vector(v, self.column_count())?;
        let entry = |row: &[R::Element]| self.ring.base().dot(row.iter().zip(&v.entries));
        Ok(self.ring.vectors().collect(self.rows().map(entry)))
    }

    /// Refuses a vector over another ring, or of another length than the operation needs.
    pub(crate) fn check_vector(&self, v: &Vector<R>, length: usize) -> Result<()> {
        check_same(self.ring.base(), v.module.0.base())?;
        if v.entries.len() != length {
            let (shape, found) = (self.shape(), v.entries.len());
            return Err(Error::undefined(format!(
                "the shapes do not fit: a {shape} matrix needs a vector of length {length}, not {found}"
            )));
        }
        self.check_entries().and_then(|()| v.check_entries())
    }
}

impl<R: Ring> Vector<R> {
    /// The ring of the entries.
    pub(crate) fn base(&self) -> &R {
        self.module.0.base()
    }

    fn entries_match(&self, other: &Self, test: impl Fn(&R::Element, &R::Element) -> bool) -> bool {
        self.module == other.module
            && self.entries.iter().zip(&other.entries).all(|(a, b)| test(a, b))
    }
}

approx_by_entries!([] Vector<R>);

impl<R: Ring> AbelianGroup for FreeModule<R> {
    type Element = Vector<R>;

    fn zero(&self) -> Vector<R> {
        self.collect(vec![self.0.base().zero(); self.0.size()])
    }

    fn add(&self, a: &Vector<R>, b: &Vector<R>) -> Vector<R> {
        [a, b].into_iter().for_each(|own| self.0.expect(&own.module.0));
        self.collect(a.entries.iter().zip(&b.entries).map(|(a, b)| self.0.base().add(a, b)))
    }

    fn neg(&self, a: &Vector<R>) -> Vector<R> {
        self.collect(a.entries.iter().map(|a| self.0.base().neg(a)))
    }

    fn is_zero(&self, a: &Vector<R>) -> bool {
        a.entries.iter().all(|a| self.0.base().is_zero(a))
    }

    fn decide_zero(&self, a: &Vector<R>) -> Result<bool> {
        decide_all_zero(self.0.base(), &a.entries)
    }

    fn contains(&self, a: &Vector<R>) -> bool {
        *self == a.module && a.entries.iter().all(|entry| self.0.base().contains(entry))
    }
}

impl<R: Ring> RModule<R> for FreeModule<R> {
    fn scalars(&self) -> &R {
        self.0.base()
    }

    fn scale(&self, scalar: &R::Element, v: &Vector<R>) -> Vector<R> {
        self.collect(v.entries.iter().map(|entry| self.0.base().mul(scalar, entry)))
    }
}

impl<R: Ring> RModule<MatrixRing<R>> for FreeModule<R> {
    fn scalars(&self) -> &MatrixRing<R> {
        &self.0
    }

    fn scale(&self, matrix: &Matrix<R>, v: &Vector<R>) -> Vector<R> {
        self.0.expect_member(matrix);
        self.0.expect(&v.module.0);
        self.collect(matrix.rows().map(|row| self.0.base().dot(row.iter().zip(&v.entries))))
    }
}

impl<R: Ring> fmt::Debug for FreeModule<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "vectors of length {} over {:?}", self.0.size(), self.0.base())
    }
}

impl<R: Ring<Element: PartialEq>> PartialEq for Vector<R> {
    fn eq(&self, other: &Self) -> bool {
        self.module == other.module
            && self.entries.iter().map(ByValue::of).eq(other.entries.iter().map(ByValue::of))
    }
}

impl<R: Ring<Element: Eq>> Eq for Vector<R> {}

impl<R: Ring> Index<usize> for Vector<R> {
    type Output = R::Element;

    fn index(&self, index: usize) -> &R::Element {
        &self.entries[index]
    }
}

/// [`Vector::set`] is the checked twin of an assignment.
impl<R: Ring> IndexMut<usize> for Vector<R> {
    fn index_mut(&mut self, index: usize) -> &mut R::Element {
        &mut self.entries[index]
    }
}

impl<R: Ring> fmt::Display for Vector<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, &self.entries, |c, f| self.module.0.base().write(c, f))
    }
}

impl<R: Ring> fmt::Debug for Vector<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entries.fmt(f)
    }
}
