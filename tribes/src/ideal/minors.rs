//! The maximal minors of a matrix of series, which grows by one row at a time.
//!
//! They are the coordinates of the exterior product of the rows, so a further row is Laplace's
//! expansion along it. Nothing is divided, and a zero entry adds nothing to an expression.

use std::collections::BTreeMap;

use krull_algebra_traits::{AbelianGroup, Result, Ring};
use krull_lazy_series::internal::NODE_BYTES;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_runtime::{poll, reserve};

/// The minors by their ascending columns, except some that are zero.
#[derive(Clone)]
pub(super) struct Minors<R: Ring> {
    ring: PowerSeriesRing<R>,
    by_columns: BTreeMap<Vec<usize>, PowerSeries<R>>,
}

impl<R: Ring> Minors<R> {
    /// Those of the matrix with these `rows`.
    pub(super) fn of<'a>(
        ring: &PowerSeriesRing<R>,
        rows: impl IntoIterator<Item = &'a Vec<PowerSeries<R>>>,
    ) -> Result<Self> {
        let empty = Self { ring: ring.clone(), by_columns: [(Vec::new(), ring.one())].into() };
        rows.into_iter().try_fold(empty, |minors, row| minors.with(row))
    }

    /// Those of the matrix with one more `row`.
    pub(super) fn with(&self, row: &[PowerSeries<R>]) -> Result<Self> {
        let mut by_columns = BTreeMap::new();
        for columns in self.by_columns.keys() {
            for column in (0..row.len()).filter(|column| !columns.contains(column)) {
                let larger = inserted(columns, column);
                if !self.ring.is_zero(&row[column]) && !by_columns.contains_key(&larger) {
                    let minor = self.bordered(row, &larger)?;
                    by_columns.insert(larger, minor);
                }
            }
        }
        Ok(Self { ring: self.ring.clone(), by_columns })
    }

    /// One of those, on these `columns`.
    pub(super) fn bordered(
        &self,
        row: &[PowerSeries<R>],
        columns: &[usize],
    ) -> Result<PowerSeries<R>> {
        poll(64 * columns.len())?;
        reserve(NODE_BYTES * columns.len())?;
        let mut products = Vec::new();
        for (place, &column) in columns.iter().enumerate() {
            let others = [&columns[..place], &columns[place + 1..]].concat();
            if let Some(minor) = self.by_columns.get(&others) {
                let is_even = (others.len() - place).is_multiple_of(2);
                let entry = if is_even { row[column].clone() } else { -&row[column] };
                products.push((entry, minor.clone()));
            }
        }
        dot(&self.ring, &products)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &PowerSeries<R>> {
        self.by_columns.values()
    }
}

/// The ascending `columns` with one more.
pub(super) fn inserted(columns: &[usize], column: usize) -> Vec<usize> {
    let place = columns.partition_point(|&own| own < column);
    [&columns[..place], &[column], &columns[place..]].concat()
}

/// A sum of products with a short expression: those of polynomials are multiplied out.
pub(super) fn dot<R: Ring>(
    ring: &PowerSeriesRing<R>,
    products: &[(PowerSeries<R>, PowerSeries<R>)],
) -> Result<PowerSeries<R>> {
    let is_one = |f: &PowerSeries<R>| f.as_polynomial().is_some_and(|p| p.ring().is_one(p));
    let (mut polynomial, mut summands) = (ring.polynomials().zero(), Vec::new());
    for (f, g) in products.iter().filter(|(f, g)| !ring.is_zero(f) && !ring.is_zero(g)) {
        match f.as_polynomial().zip(g.as_polynomial()) {
            Some((p, q)) => polynomial = polynomial.checked_add(&p.checked_mul(q)?)?,
            None if is_one(f) => summands.push(g.clone()),
            None if is_one(g) => summands.push(f.clone()),
            None => summands.push(f * g),
        }
    }
    let polynomial = ring.from_polynomial(&polynomial)?;
    Ok(if summands.is_empty() {
        polynomial
    } else {
        ring.sum(summands.iter().chain([&polynomial]))
    })
}
