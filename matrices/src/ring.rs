//! The ring of square matrices.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{
    Derived, Jet, Side, cancel_within, convolve_by_dots, decide_all_zero,
};
use krull_algebra_traits::{
    AbelianGroup, Contains, Convolution, Elementary, Extension, Factor, Memo, Multiplication,
    RModule, Result, Ring, RingKind,
};
use krull_runtime::{reserve_for, stoppable};
use num_bigint::BigInt;

use crate::space::tabulate;
use crate::{Matrix, MatrixSpace};

/// Below this many products of matrices, taking them apart costs more than it saves.
const ENTRYWISE_CUTOFF: f64 = 200.0;

/// The square matrices of one size over `R`.
///
/// Like the operators, its arithmetic panics on a matrix of another ring.
///
/// ```
/// use krull::prelude::*;
///
/// let step = MatrixRing::new(Integers, 2).from_integers([[1, 1], [1, 0]])?;
/// assert_eq!(step.pow(10)?[(0, 1)], 55.into());
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct MatrixRing<R>(Arc<(R, usize)>);

impl<R: PartialEq> PartialEq for MatrixRing<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl<R: Ring> MatrixRing<R> {
    /// The matrices with `size` rows and columns.
    pub fn new(base: R, size: usize) -> Self {
        Self(Arc::new((base, size)))
    }

    /// The number of rows, and of columns.
    #[inline]
    pub fn size(&self) -> usize {
        self.0.1
    }

    /// The matrix with these rows.
    pub fn from_rows(
        &self,
        rows: impl IntoIterator<Item: IntoIterator<Item = R::Element>>,
    ) -> Result<Matrix<R>> {
        MatrixSpace::between(self, self).from_rows(rows)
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
    ///
    /// let entry = |i, j| Rationals.inverse(&Rationals.integer((i + j + 1) as i64));
    /// assert_eq!(MatrixRing::new(Rationals, 3).from_fn(entry)?.determinant()?.to_string(), "1/2160");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_fn(
        &self,
        entry: impl FnMut(usize, usize) -> Result<R::Element>,
    ) -> Result<Matrix<R>> {
        MatrixSpace::between(self, self).from_fn(entry)
    }

    /// A multiple of the identity, by a scalar from any level of the tower beneath.
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<Matrix<R>>
    where
        R: Contains<S, Path>,
    {
        stoppable(|| Ok(self.lift(self.base().embed(scalar)?)))
    }

    pub(crate) fn tabulate(&self, entry: impl FnMut(usize, usize) -> R::Element) -> Matrix<R> {
        self.wrap(tabulate(self.size(), self.size(), self.size(), entry))
    }

    /// The matrix with these entries, row by row.
    fn wrap(&self, entries: Vec<R::Element>) -> Matrix<R> {
        Matrix { ring: self.clone(), right: None, entries }
    }

    #[track_caller]
    pub(crate) fn expect(&self, other: &Self) {
        assert!(self == other, "mixed rings: {self:?} and {other:?}");
    }

    #[track_caller]
    pub(crate) fn expect_member(&self, a: &Matrix<R>) {
        assert!(*self == a.ring && a.is_square(), "mixed rings: {self:?} and {:?}", a.space());
    }

    /// It keeps the shape, so that negation and scaling serve a matrix that is not square too.
    fn map(&self, a: &Matrix<R>, map: impl Fn(&R::Element) -> R::Element) -> Matrix<R> {
        self.expect(&a.ring);
        a.with_entries(a.entries.iter().map(map).collect())
    }
}

impl<R: Ring> fmt::Debug for MatrixRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{0}x{0} matrices over {1:?}", self.size(), self.base())
    }
}

impl<R: Ring> AbelianGroup for MatrixRing<R> {
    type Element = Matrix<R>;

    fn zero(&self) -> Matrix<R> {
        self.tabulate(|_, _| self.base().zero())
    }

    fn add(&self, a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
        [a, b].into_iter().for_each(|own| self.expect_member(own));
        a.zip(b, |a, b| self.base().add(a, b))
    }

    fn neg(&self, a: &Matrix<R>) -> Matrix<R> {
        self.map(a, |entry| self.base().neg(entry))
    }

    fn is_zero(&self, a: &Matrix<R>) -> bool {
        a.entries.iter().all(|entry| self.base().is_zero(entry))
    }

    fn decide_zero(&self, a: &Matrix<R>) -> Result<bool> {
        decide_all_zero(self.base(), &a.entries)
    }

    fn contains(&self, a: &Matrix<R>) -> bool {
        *self == a.ring && a.is_square() && a.entries.iter().all(|c| self.base().contains(c))
    }

    fn add_assign(&self, a: &mut Matrix<R>, b: &Matrix<R>) {
        [&*a, b].into_iter().for_each(|own| self.expect_member(own));
        a.entries.iter_mut().zip(&b.entries).for_each(|(a, b)| self.base().add_assign(a, b));
    }
}

impl<R: Ring> Ring for MatrixRing<R> {
    fn one(&self) -> Matrix<R> {
        self.lift(self.base().one())
    }

    fn mul(&self, a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
        self.dot([(a, b)].into_iter())
    }

    fn inverse(&self, a: &Matrix<R>) -> Result<Matrix<R>> {
        a.inverse()
    }

    fn div(&self, a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>> {
        a.quotient(b, Side::Right)
    }

    fn left_div(&self, a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>> {
        a.quotient(b, Side::Left)
    }

    fn kind(&self) -> RingKind {
        if self.size() == 1 { self.base().kind() } else { RingKind::General }
    }

    fn write(&self, a: &Matrix<R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.base().characteristic()
    }

    fn is_one(&self, a: &Matrix<R>) -> bool {
        let base = self.base();
        a.entries.iter().enumerate().all(|(k, entry)| {
            if k % (self.size() + 1) == 0 { base.is_one(entry) } else { base.is_zero(entry) }
        })
    }

    fn big_integer(&self, n: &BigInt) -> Matrix<R> {
        self.lift(self.base().big_integer(n))
    }

    fn rounds(&self) -> bool {
        self.base().rounds()
    }

    /// That of the largest entry, in a ring that rounds.
    fn magnitude(&self, a: &Matrix<R>) -> f64 {
        if !self.rounds() {
            return 0.0;
        }
        let magnitudes = a.entries.iter().map(|entry| self.base().magnitude(entry));
        magnitudes.reduce(|a, b| if b > a || b.is_nan() { b } else { a }).unwrap_or(0.0)
    }

    fn mul_integer(&self, a: &Matrix<R>, n: &BigInt) -> Matrix<R> {
        self.map(a, |entry| self.base().mul_integer(entry, n))
    }

    fn root(&self, a: &Matrix<R>, n: u64) -> Result<Matrix<R>> {
        a.scalar_root(n)
    }

    fn elementary(&self, function: Elementary, a: &Matrix<R>) -> Result<Matrix<R>> {
        Ok(self.lift(self.base().elementary(function, a.scalar_argument(function)?)?))
    }

    fn derived(&self, function: Derived, a: &Matrix<R>) -> Result<Option<Jet<Matrix<R>>>> {
        let Some(c) = a.as_scalar() else { return Ok(None) };
        Ok(self.base().derived(function, c)?.map(|jet| jet.map(|value| self.lift(value))))
    }

    fn div_integer(&self, a: &Matrix<R>, n: &BigInt) -> Result<Matrix<R>> {
        a.map_coefficients(self.base(), |entry| self.base().div_integer(entry, n))
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Matrix<R>, &'a Matrix<R>)>) -> Matrix<R> {
        let (pairs, n): (Vec<_>, _) = (pairs.collect(), self.size());
        pairs.iter().flat_map(|&(a, b)| [a, b]).for_each(|own| self.expect_member(own));
        self.tabulate(|i, j| {
            self.base().dot(
                pairs.iter().flat_map(|(a, b)| a.entries[i * n..][..n].iter().zip(b.column(j))),
            )
        })
    }

    fn multiplication(&self) -> Multiplication {
        self.base().multiplication()
    }

    /// A polynomial of matrices is a matrix of polynomials. The base ring gets all the entries in
    /// one request, so it transforms each of them once.
    fn convolve(&self, job: &Convolution<'_, Matrix<R>>) -> Result<Vec<Vec<Matrix<R>>>> {
        let (n, area) = (self.size(), self.size() * self.size());
        if self.multiplication() == Multiplication::Schoolbook
            || job.schoolbook_cost() < ENTRYWISE_CUTOFF
            || n == 0
        {
            return convolve_by_dots(self, job);
        }
        reserve_for::<R::Element>(
            area * job.factors.iter().map(|factor| factor.coefficients.len()).sum::<usize>(),
        )?;
        let mut entries = Vec::with_capacity(area * job.factors.len());
        for factor in job.factors {
            let first = entries.len();
            entries.extend((0..area).map(|_| Vec::with_capacity(factor.coefficients.len())));
            for matrix in factor.coefficients {
                entries[first..]
                    .iter_mut()
                    .zip(&matrix.entries)
                    .for_each(|(polynomial, c)| polynomial.push(c.clone()));
            }
        }
        let memos_of = |memo: &Memo| {
            let memos = memo
                .get()
                .unwrap_or_else(|| Arc::new(Vec::from_iter((0..area).map(|_| Memo::default()))));
            memo.set(memos.clone());
            memos
        };
        let memos: Vec<_> = job.factors.iter().map(|factor| factor.memo.map(memos_of)).collect();
        let factor = |k: usize| {
            Factor::new(&entries[k], memos[k / area].as_ref().map(|memos| &memos[k % area]))
        };
        let factors: Vec<_> = (0..entries.len()).map(factor).collect();
        let entry_sum = |sum: &[(usize, usize)], k: usize| -> Vec<_> {
            sum.iter()
                .flat_map(|&(a, b)| {
                    (0..n).map(move |l| (a * area + k / n * n + l, b * area + l * n + k % n))
                })
                .collect()
        };
        let sums: Vec<_> =
            job.sums.iter().flat_map(|sum| (0..area).map(|k| entry_sum(sum, k))).collect();
        let sums: Vec<_> = sums.iter().map(Vec::as_slice).collect();
        let results =
            self.base().convolve(&Convolution::new(&factors, &sums, job.window.clone()))?;
        let mut results: Vec<_> = results.into_iter().map(Vec::into_iter).collect();
        let assemble = |entries: &mut [std::vec::IntoIter<_>]| {
            job.window
                .clone()
                .map(|_| self.wrap(entries.iter_mut().filter_map(Iterator::next).collect()))
                .collect()
        };
        Ok(results.chunks_mut(area).map(assemble).collect())
    }

    fn has_denominators(&self) -> bool {
        self.base().has_denominators()
    }

    fn common_denominator<'a>(&self, values: impl Iterator<Item = &'a Matrix<R>>) -> BigInt {
        self.base().common_denominator(
            values.flat_map(|matrix| &matrix.entries).collect::<Vec<_>>().into_iter(),
        )
    }

    fn cancel(&self, numerators: &mut [Matrix<R>], denominator: &mut BigInt) {
        cancel_within(
            self.base(),
            numerators.iter_mut().map(|matrix| &mut matrix.entries[..]).collect(),
            denominator,
        );
    }
}

impl<R: Ring> Extension for MatrixRing<R> {
    type Base = R;

    #[inline]
    fn base(&self) -> &R {
        &self.0.0
    }

    fn lift(&self, a: R::Element) -> Matrix<R> {
        self.tabulate(|i, j| if i == j { a.clone() } else { self.base().zero() })
    }
}

impl<R: Ring> RModule<R> for MatrixRing<R> {
    fn scalars(&self) -> &R {
        self.base()
    }

    fn scale(&self, scalar: &R::Element, v: &Matrix<R>) -> Matrix<R> {
        self.map(v, |entry| self.base().mul(scalar, entry))
    }
}
