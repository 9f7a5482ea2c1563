//! Gauss-Jordan elimination over any ring, beneath inverses, ranks, kernels and linear systems.
//!
//! Units are pivots first. They need no commutativity, since rows are multiplied only from the
//! left. What they leave of a matrix over a domain is finished without fractions, by Bareiss's
//! rule: cross-multiply, and divide by the pivot before, which is exact since the results are minors.
//!
//! The pivot is the candidate of the largest [`Ring::magnitude`], which for series is the one of
//! least order. An entry that is only believed to be non-zero is never taken, and one that is only
//! believed to be zero is never dropped.
//!
//! A column of an invertible matrix of matrices may have no unit, but a combination of its entries
//! is one (Bass, 1964: such rings have stable rank 1). A short seeded search looks for it.

use krull_algebra_traits::internal::{Random, attempt, decide_all_zero, pivot_size};
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};
use krull_runtime::{poll, reserve_for};

use crate::Matrix;

/// How many combinations of a column's entries are tried for a unit.
const COMBINATIONS: usize = 48;

/// Which entries of a pivot's column are cleared.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// Those below it, which is enough to count the pivots.
    Echelon,
    /// All the others.
    Reduced,
}

/// How an elimination ended.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    /// The rows without a pivot are zero.
    Finished,
    /// They are not, but they have no unit, and the ring is no domain.
    NoPivot,
}

#[derive(Clone, Copy)]
struct Place {
    row: usize,
    column: usize,
}

/// A matrix with right sides beside it, on its way to echelon form.
pub(crate) struct Elimination<'a, R: Ring> {
    base: &'a R,
    form: Form,
    /// The columns that have a pivot are no longer kept up to date.
    pub(crate) rows: Vec<Vec<R::Element>>,
    /// The number of columns of the matrix. The right sides follow them.
    unknowns: usize,
    /// The column of the pivot in each of the first rows.
    pub(crate) pivots: Vec<usize>,
    /// The other columns, in order, with those of the right sides.
    open: Vec<usize>,
    /// The value that all pivots have in the reduced form, unless that is 1.
    pub(crate) diagonal: Option<R::Element>,
}

impl<'a, R: Ring> Elimination<'a, R> {
    /// Eliminates as far as units go. `sides` has the right sides for each row, or is empty.
    pub(crate) fn by_units(
        matrix: &'a Matrix<R>,
        sides: &[&[R::Element]],
        form: Form,
    ) -> Result<Self> {
        let (base, unknowns) = (matrix.ring.base(), matrix.column_count());
        let width = unknowns + sides.first().map_or(0, |side| side.len());
        reserve_for::<R::Element>(matrix.row_count().saturating_mul(width))?;
        reserve_for::<Vec<R::Element>>(matrix.row_count().max(width))?;
        let mut rows: Vec<_> = matrix.rows().map(<[_]>::to_vec).collect();
        rows.iter_mut().zip(sides).for_each(|(row, side)| row.extend_from_slice(side));

        let (pivots, open) = (Vec::new(), (0..width).collect());
        let mut elimination = Self { base, form, rows, unknowns, pivots, open, diagonal: None };
        loop {
            let before = elimination.rank();
            elimination.take_units()?;
            if elimination.rank() == before && base.kind() == RingKind::General {
                elimination.combine_to_unit(&matrix.entries)?;
            }
            // A column that was passed over may have gained a unit. A domain needs none.
            if elimination.rank() == before || base.kind() >= RingKind::Domain {
                return Ok(elimination);
            }
        }
    }

    /// The number of pivots so far.
    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The columns of the matrix that have no pivot.
    pub(crate) fn free_columns(&self) -> &[usize] {
        &self.open[..self.unknowns - self.rank()]
    }

    /// The entries of a column in the rows that have no pivot.
    pub(crate) fn remainder(&self, column: usize) -> impl Iterator<Item = &R::Element> {
        self.rows[self.rank()..].iter().map(move |row| &row[column])
    }

    /// The places in these columns that could be pivots, the best first.
    fn candidates(&self, columns: &[usize]) -> Result<Vec<Place>> {
        let mut candidates = Vec::new();
        for &column in columns {
            poll(self.rows.len())?;
            for (row, entry) in (self.rank()..).zip(self.remainder(column)) {
                if !self.base.is_zero(entry) {
                    candidates.push((Place { row, column }, pivot_size(self.base, entry)));
                }
            }
        }
        candidates.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        Ok(candidates.into_iter().map(|(place, _)| place).collect())
    }

    /// Goes through the columns once, and pivots on a unit in each that has one.
    fn take_units(&mut self) -> Result<()> {
        for column in self.free_columns().to_vec() {
            for place in self.candidates(&[column])? {
                if let Some(inverse) = attempt(self.base.inverse(&self.rows[place.row][column]))? {
                    self.pivot_on_unit(place, &inverse)?;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Tries to make one pivot, by adding multiples of the later rows to the next one. The factors
    /// come from the ring that `entries` generate.
    fn combine_to_unit(&mut self, entries: &[R::Element]) -> Result<()> {
        let (base, row) = (self.base, self.rank());
        let is_occupied = |&&column: &&usize| self.remainder(column).any(|a| !base.is_zero(a));
        let Some(&column) = self.free_columns().iter().find(is_occupied) else { return Ok(()) };
        let (later, mut random) = (row + 1..self.rows.len(), Random::new(0));
        if later.is_empty() {
            return Ok(());
        }

        for _ in 0..COMBINATIONS {
            poll(8 * later.len())?;
            let factors: Vec<_> =
                later.clone().map(|i| (i, random_factor(base, entries, &mut random))).collect();
            let combined = |rows: &[Vec<R::Element>], j: usize| {
                let multiples = base.dot(factors.iter().map(|(i, factor)| (factor, &rows[*i][j])));
                base.add(&rows[row][j], &multiples)
            };
            if let Some(inverse) = attempt(base.inverse(&combined(&self.rows, column)))? {
                for &j in &self.open {
                    self.rows[row][j] = combined(&self.rows, j);
                }
                return self.pivot_on_unit(Place { row, column }, &inverse);
            }
        }
        Ok(())
    }

    /// Records a pivot and moves it to the next row, which is returned.
    fn promote(&mut self, place: Place) -> usize {
        let next = self.rank();
        self.rows.swap(next, place.row);
        self.open.retain(|&column| column != place.column);
        self.pivots.push(place.column);
        next
    }

    /// The rows that a pivot in this one changes.
    fn others(&self, own: usize) -> impl Iterator<Item = usize> + Clone + use<R> {
        let above = if self.form == Form::Reduced { own } else { 0 };
        (0..above).chain(own + 1..self.rows.len())
    }

    fn pivot_on_unit(&mut self, place: Place, inverse: &R::Element) -> Result<()> {
        let (base, own) = (self.base, self.promote(place));
        let mut pivot_row = std::mem::take(&mut self.rows[own]);
        for &j in &self.open {
            pivot_row[j] = base.mul(inverse, &pivot_row[j]);
        }
        // Zeros are skipped, which keeps the expressions of series short.
        let mut columns = self.open.clone();
        columns.retain(|&j| !base.is_zero(&pivot_row[j]));

        for i in self.others(own) {
            let row = &mut self.rows[i];
            if base.is_zero(&row[place.column]) {
                continue;
            }
            poll(columns.len())?;
            let factor = base.neg(&row[place.column]);
            for &j in &columns {
                base.add_mul(&mut row[j], &factor, &pivot_row[j]);
            }
        }
        self.rows[own] = pivot_row;
        Ok(())
    }

    /// Goes on from where the units ended, until the number of pivots is proved to be the rank.
    pub(crate) fn finish(&mut self) -> Result<Ending> {
        let base = self.base;
        if base.rounds() {
            return Err(Error::undecided(format!(
                "{base:?} rounds, so it cannot tell which rows of a matrix are dependent"
            )));
        }
        // A lazy ring may invert on trust, as within a recursive definition.
        for (row, &column) in self.rows.iter().zip(&self.pivots) {
            if base.decide_zero(&row[column]).map_err(rank_in_doubt)? {
                return Err(Error::undecided("a pivot that was inverted has proved to be zero"));
            }
        }

        if base.kind() < RingKind::Domain {
            let rest = self.free_columns().iter().flat_map(|&column| self.remainder(column));
            let is_zero = decide_all_zero(base, rest).map_err(rank_in_doubt)?;
            return Ok(if is_zero { Ending::Finished } else { Ending::NoPivot });
        }
        while let Some(place) = self.non_zero_entry()? {
            self.pivot_without_fractions(place)?;
        }
        Ok(Ending::Finished)
    }

    /// The best entry that is proved not to be zero. A doubt matters only if there is none.
    fn non_zero_entry(&mut self) -> Result<Option<Place>> {
        let mut doubt = None;
        for place in self.candidates(self.free_columns())? {
            let entry = &mut self.rows[place.row][place.column];
            match self.base.decide_zero(entry) {
                Ok(false) => return Ok(Some(place)),
                Ok(true) => *entry = self.base.zero(),
                Err(error @ (Error::Undecided(_) | Error::Precision(_))) => doubt = Some(error),
                Err(error) => return Err(error),
            }
        }
        doubt.map_or(Ok(None), |doubt| Err(rank_in_doubt(doubt)))
    }

    /// One step of Bareiss.
    fn pivot_without_fractions(&mut self, place: Place) -> Result<()> {
        let (base, own) = (self.base, self.promote(place));
        let pivot = self.rows[own][place.column].clone();
        for i in self.others(own) {
            poll(self.open.len())?;
            let factor = base.neg(&self.rows[i][place.column]);
            for &j in &self.open {
                let products = [(&pivot, &self.rows[i][j]), (&factor, &self.rows[own][j])];
                self.rows[i][j] = base.dot(products.into_iter());
            }
        }

        let Some(previous) = self.diagonal.replace(pivot.clone()) else { return Ok(()) };
        if attempt(self.divide_others(own, &previous))?.is_none() {
            // The ring has no method for this division. The factor then stays in every row.
            for &j in &self.open {
                self.rows[own][j] = base.mul(&previous, &self.rows[own][j]);
            }
            self.diagonal = Some(base.mul(&previous, &pivot));
        }
        Ok(())
    }

    /// Divides the rows that a pivot has changed, or fails and leaves them all as they are.
    fn divide_others(&mut self, own: usize, divisor: &R::Element) -> Result<()> {
        let mut quotients = Vec::new();
        for row in self.others(own) {
            poll(self.open.len())?;
            for &column in &self.open {
                let entry = &self.rows[row][column];
                if !self.base.is_zero(entry) {
                    quotients.push((Place { row, column }, self.base.div(entry, divisor)?));
                }
            }
        }
        for (place, quotient) in quotients {
            self.rows[place.row][place.column] = quotient;
        }
        Ok(())
    }

    /// Fails if what the units left of a square matrix shows at once that it is singular. Over a
    /// field, a doubt about that is an error too.
    pub(crate) fn check_not_singular(&self) -> Result<()> {
        let (base, free) = (self.base, self.free_columns());
        let is_empty = |&column: &usize| self.remainder(column).all(|entry| base.is_zero(entry));
        let is_singular = match free.first() {
            _ if free.iter().any(is_empty) => true,
            Some(&column) if base.kind() == RingKind::Field => {
                decide_all_zero(base, self.remainder(column))?
            }
            _ => false,
        };
        if is_singular { Err(Error::undefined("the matrix is singular")) } else { Ok(()) }
    }

    /// The right sides of a reduced form with a pivot in each column, in the order of the unknowns.
    pub(crate) fn into_sides(self) -> Vec<Vec<R::Element>> {
        let mut sides = vec![Vec::new(); self.unknowns];
        for (mut row, column) in self.rows.into_iter().zip(self.pivots) {
            sides[column] = row.split_off(self.unknowns);
        }
        sides
    }
}

/// A short sum of products of up to two of the `entries`.
fn random_factor<R: Ring>(base: &R, entries: &[R::Element], random: &mut Random) -> R::Element {
    let mut sum = base.zero();
    for _ in 0..=random.below(8) {
        let mut product = base.one();
        for _ in 0..random.below(3) {
            product = base.mul(&product, &entries[random.below(entries.len())]);
        }
        base.add_assign(&mut sum, &product);
    }
    sum
}

/// A doubt about whether an entry is zero, as one about `question`. Other errors stay as they are.
pub(crate) fn in_doubt(question: &str, error: Error) -> Error {
    match error {
        Error::Undecided(cause) | Error::Precision(cause) => {
            Error::undecided(format!("{question}: {cause}"))
        }
        error => error,
    }
}

fn rank_in_doubt(error: Error) -> Error {
    in_doubt("the rank depends on an entry that may be zero", error)
}

/// The error for [`Ending::NoPivot`].
pub(crate) fn no_pivot<R: Ring>(base: &R) -> Error {
    Error::undecided(format!(
        "no entry that is a unit is left to pivot on, and {base:?} is not declared to be a domain"
    ))
}
