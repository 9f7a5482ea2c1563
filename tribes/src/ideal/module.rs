//! A finitely presented module over power series, and the same module over one variable less.
//!
//! Let `z` be the first variable, and let some of the relations form a square matrix `B` whose
//! determinant is regular in `z`, of Weierstrass degree `d`. Modulo `B` alone, the module is free of
//! rank `d` over the series in the other variables. Its coordinates come from Cramer's rule: put a
//! vector in place of a row of `B`, and take the remainder of that determinant by the determinant of
//! `B`. For an ideal, that is the remainder by one generator.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::Factoring;
use krull_runtime::poll;

use super::minors::{Minors, inserted};
use super::residues::Residues;
use crate::zero_test::prove;

/// The minors of more columns than this are too many.
const MAX_COLUMNS: usize = 16;
/// A series with no term up to this degree is worth a zero test.
const SUSPECT_DEGREE: usize = 6;

type Row<R> = Vec<PowerSeries<R>>;

/// The vectors of length `columns`, modulo the `relations`.
pub(super) struct Module<R: Ring> {
    ring: PowerSeriesRing<R>,
    columns: usize,
    relations: Vec<Row<R>>,
}

/// The passage to one variable less.
pub(super) struct Division<R: Ring> {
    /// Modulo the determinant.
    residues: Residues<R>,
    /// The relations outside the matrix.
    others: Vec<Row<R>>,
    sources: Vec<Source<R>>,
}

/// The coordinates that come from replacing one row of the matrix.
struct Source<R: Ring> {
    /// Those of the other rows.
    minors: Minors<R>,
    /// The powers of `z` whose coefficients are taken.
    powers: Vec<usize>,
}

impl<R: Factoring> Module<R> {
    /// The quotient of the ring by an ideal.
    pub(super) fn cyclic(ring: &PowerSeriesRing<R>, generators: Vec<PowerSeries<R>>) -> Self {
        let relations = generators.into_iter().map(|g| vec![g]).collect();
        Self { ring: ring.clone(), columns: 1, relations }
    }

    pub(super) fn divide_out(&mut self, vectors: impl Iterator<Item = Row<R>>) {
        self.relations.splice(..0, vectors);
    }

    /// Whether the rank is at least `rank`. A relation is independent of those before it just when
    /// it borders their non-zero minor to another.
    pub(super) fn has_rank(&self, rank: usize) -> Result<bool> {
        let Some(allowed) = self.columns.checked_sub(rank) else { return Ok(false) };
        let (mut minors, mut pivots) = (Minors::of(&self.ring, [])?, Vec::new());
        for row in &self.relations {
            let free = (0..self.columns).filter(|column| !pivots.contains(column));
            let mut choices: Vec<_> = free.map(|column| inserted(&pivots, column)).collect();
            let borders = choices.iter().map(|columns| minors.bordered(row, columns));
            let Some(place) = find_non_zero(&borders.collect::<Result<Vec<_>>>()?)? else {
                continue;
            };
            if pivots.len() == allowed {
                return Ok(false);
            }
            (minors, pivots) = (minors.with(row)?, choices.swap_remove(place));
        }
        Ok(true)
    }

    /// The division by the relations of least Weierstrass degree, unless the module is zero. Over
    /// the other variables, `bound` vectors must be known to generate it.
    pub(super) fn division(&self, bound: usize) -> Result<Option<Division<R>>> {
        let (chosen, degree) = self.regular_relations(bound)?;
        if degree == 0 {
            return Ok(None);
        }
        if degree > MAX_COLUMNS {
            return Err(Error::undecided(format!("a Weierstrass degree of {degree} is too high")));
        }
        let without = |left_out: usize| {
            let kept = chosen.iter().filter(|&&i| i != left_out);
            Minors::of(&self.ring, kept.map(|&i| &self.relations[i]))
        };
        let all: Vec<_> = (0..self.columns).collect();

        // The last row has the highest pivot, and so gives the most coordinates.
        let last = chosen[self.columns - 1];
        let determinant = without(last)?.bordered(&self.relations[last], &all)?;
        let (mut sources, mut independent) = (Vec::new(), Vec::new());
        for &left_out in chosen.iter().rev() {
            if independent.len() < degree {
                let minors = without(left_out)?;
                let powers = self.independent_powers(&minors, degree, &mut independent)?;
                sources.push(Source { minors, powers });
            }
        }
        sources.retain(|source| !source.powers.is_empty());

        let others = (0..self.relations.len()).filter(|i| !chosen.contains(i));
        let others = others.map(|i| self.relations[i].clone()).collect();
        Ok(Some(Division { residues: Residues::modulo(&determinant, degree)?, others, sources }))
    }

    /// The places of relations whose determinant has the least Weierstrass degree, and that degree,
    /// which is at most `bound`. This is Gauss's elimination on the axis of `z`, by least orders.
    fn regular_relations(&self, bound: usize) -> Result<(Vec<usize>, usize)> {
        let line = PowerSeriesRing::new(self.ring.base().clone(), ["z"]);
        let restrict = |f| {
            Ok(line
                .from_polynomial(&line.polynomials().from_coefficients(on_axis(f, bound)?)?)?
                .bare())
        };
        let mut rows = Vec::new();
        for (place, relation) in self.relations.iter().enumerate() {
            rows.push((place, relation.iter().map(restrict).collect::<Result<Vec<_>>>()?));
        }

        let (mut chosen, mut degree) = (Vec::new(), 0);
        while chosen.len() < self.columns {
            let mut entries = Vec::new();
            for (i, (_, row)) in rows.iter().enumerate() {
                for (column, entry) in row.iter().enumerate() {
                    entries.extend(entry.truncate(bound)?.order().map(|order| (order, i, column)));
                }
            }
            let Some((order, i, column)) = entries.into_iter().min() else {
                return Err(Error::undecided("the relations are not in Weierstrass position"));
            };
            let (place, mut pivot_row) = rows.remove(i);
            let pivot = pivot_row.remove(column);
            for (_, row) in &mut rows {
                let factor = row.remove(column).checked_div(&pivot)?;
                row.iter_mut().zip(&pivot_row).for_each(|(entry, own)| *entry -= &factor * own);
            }
            chosen.push(place);
            degree += order;
        }
        Ok((chosen, degree))
    }

    /// The powers of `z` whose coefficients in a determinant with these `minors` are new linear
    /// forms where the other variables are 0. They are added to the echelon form `independent`.
    fn independent_powers(
        &self,
        minors: &Minors<R>,
        degree: usize,
        independent: &mut Vec<(usize, Vec<R::Element>)>,
    ) -> Result<Vec<usize>> {
        let (base, all) = (self.ring.base(), (0..self.columns).collect::<Vec<_>>());
        let mut cofactors = Vec::new();
        for column in 0..self.columns {
            let unit: Vec<_> =
                all.iter().map(|&i| self.ring.integer((i == column).into())).collect();
            cofactors.push(on_axis(&minors.bordered(&unit, &all)?, degree)?);
        }

        let mut powers = Vec::new();
        for power in 0..degree {
            poll(degree * degree * self.columns)?;
            // Its values on each power of `z` in each column.
            let mut form = Vec::new();
            for cofactor in &cofactors {
                form.extend(cofactor[..=power].iter().rev().cloned());
                form.resize(form.len().next_multiple_of(degree), base.zero());
            }
            for (pivot, own) in independent.iter() {
                let factor = base.div(&form[*pivot], &own[*pivot])?;
                form.iter_mut().zip(own).for_each(|(a, b)| *a = base.sub(a, &base.mul(&factor, b)));
            }
            if let Some(pivot) = form.iter().position(|c| !base.is_zero(c)) {
                independent.push((pivot, form));
                powers.push(power);
            }
        }
        Ok(powers)
    }
}

impl<R: Factoring> Division<R> {
    /// The coordinates of `z^shift` times `vector`.
    pub(super) fn image(&self, vector: &Row<R>, shift: usize) -> Result<Row<R>> {
        let (all, mut image) = ((0..vector.len()).collect::<Vec<_>>(), Vec::new());
        for Source { minors, powers } in &self.sources {
            let mut residue = self.residues.of(&minors.bordered(vector, &all)?)?;
            for _ in 0..shift {
                residue = self.residues.shifted(&residue)?;
            }
            image.extend(powers.iter().map(|&power| residue[power].clone()));
        }
        Ok(image)
    }

    /// The module over the other variables. Each relation that is left counts with its multiples by
    /// `z`, which are the paper's `red(z*b)`.
    pub(super) fn module(&self) -> Result<Module<R>> {
        let (columns, mut multiples) = (self.residues.degree(), Vec::new());
        for relation in &self.others {
            let all: Vec<_> = (0..relation.len()).collect();
            let mut rows = vec![Vec::new(); columns];
            for Source { minors, powers } in &self.sources {
                let mut residue = self.residues.of(&minors.bordered(relation, &all)?)?;
                for row in &mut rows {
                    row.extend(powers.iter().map(|&power| residue[power].clone()));
                    residue = self.residues.shifted(&residue)?;
                }
            }
            if find_non_zero(&rows[0])?.is_some() {
                multiples.extend(rows.into_iter().enumerate());
            }
        }
        // The low multiples have the shorter expressions.
        multiples.sort_by_key(|(shift, _)| *shift);
        let relations = multiples.into_iter().map(|(_, row)| row).collect();
        Ok(Module { ring: self.residues.ring().clone(), columns, relations })
    }
}

/// The coefficients up to `degree` of the powers of the first variable alone.
fn on_axis<R: Ring>(f: &PowerSeries<R>, degree: usize) -> Result<Vec<R::Element>> {
    let mut exponents = vec![0; f.ring().names().len()];
    let coefficient = |power| {
        exponents[0] = power;
        f.coefficient(&exponents)
    };
    (0..=degree).map(coefficient).collect()
}

/// The place of one of the series that is not zero, and of low order if the first terms show one.
fn find_non_zero<R: Factoring>(series: &[PowerSeries<R>]) -> Result<Option<usize>> {
    for degree in 0..=SUSPECT_DEGREE {
        for (place, f) in series.iter().enumerate() {
            if !f.is_zero_up_to(degree)? {
                return Ok(Some(place));
            }
        }
    }
    for (place, f) in series.iter().enumerate() {
        if !f.ring().is_zero(f) && !prove(f)? {
            return Ok(Some(place));
        }
    }
    Ok(None)
}
