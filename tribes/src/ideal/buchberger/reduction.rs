//! Normal forms, with a heap (Monagan and Pearce, 2007).
//!
//! The polynomial under reduction is never written out. It is a sum of *rows*, each a term times an
//! element, and a heap holds the next term of each. The least monomial is summed over the rows, and
//! either goes to the normal form or starts one more row that cancels it.

use krull_algebra_traits::{Extension, Result, Ring};
use krull_polynomials::Factoring;
use krull_polynomials::internal::{ProductHeap, Terms};
use num_traits::One;

use super::{Buchberger, Element, Method, Recipes};
use crate::ideal::hilbert::divides;

/// A term times an element, which has been added up before `column`.
pub(super) struct Row<E> {
    pub(super) key: Vec<u64>,
    pub(super) coefficient: E,
    pub(super) element: usize,
    column: usize,
}

/// A normal form, and the rows that add up to it.
pub(super) struct Reduced<E> {
    pub(super) terms: Terms<E>,
    pub(super) recipe: Vec<Row<E>>,
}

/// About how many products of machine words one product with the like of `c` is worth.
fn product_cost<R: Ring>(base: &R, c: &R::Element) -> usize {
    if !base.has_denominators() {
        return 1;
    }
    let numerator = base.mul_integer(c, &base.common_denominator([c].into_iter()));
    let words = base.preimage(&numerator).map_or(8, |n| n.bits() as usize / 64);
    4 + words + words * words / 64
}

impl<R: Factoring> Buchberger<R> {
    /// The multiple of an element whose leading term is `coefficient` at `exponents`.
    pub(super) fn row(
        &self,
        element: usize,
        exponents: &[usize],
        coefficient: &R::Element,
        column: usize,
    ) -> Row<R::Element> {
        let Element { leading, inverse, .. } = &self.elements[element];
        let shift: Vec<_> = exponents.iter().zip(leading).map(|(e, l)| e - l).collect();
        let coefficient = self.ring.base().mul(coefficient, inverse);
        Row { key: self.keys.key(&shift[..shift.len() - 1]), coefficient, element, column }
    }

    /// A multiple of a normal form of the sum of the rows, whose homogenized degree is `degree`.
    pub(super) fn reduce(
        &self,
        mut rows: Vec<Row<R::Element>>,
        degree: usize,
    ) -> Result<Reduced<R::Element>> {
        let (base, packing) = (self.ring.base(), self.keys.packing);
        let last = if let Method::Truncation(last) = self.method { last } else { degree };
        // Over Q, reducing a truncated tail swells its coefficients by far more than it saves.
        let reduces_tails = self.method == Method::Homogenization || !base.has_denominators();

        let mut heap = ProductHeap::ascending(packing.words());
        let monomials = |row: &Row<R::Element>| &self.elements[row.element].terms.monomials;
        let has_term = |row: &Row<R::Element>| {
            row.column < monomials(row).len()
                && packing.degree(&row.key) + monomials(row).degree(row.column) <= last
        };
        let enter = |heap: &mut ProductHeap, index: usize, row: &Row<R::Element>| {
            if has_term(row) {
                heap.push(index, &row.key, monomials(row).get(row.column));
            }
        };
        rows.iter().enumerate().for_each(|(index, row)| enter(&mut heap, index, row));

        let mut scale = base.common_denominator(rows.iter().map(|row| &row.coefficient));
        let (mut normal, mut key, mut equal) =
            (Terms::new(packing), vec![0; packing.words()], Vec::new());
        let mut products = 0usize;
        while let Some(next) = heap.peek() {
            // All is kept over one denominator, which seldom grows, so that sums need no gcds.
            if !scale.is_one() {
                let is_live = |row: &&mut Row<_>| self.recipes == Recipes::Keep || has_term(row);
                let live = rows.iter_mut().filter(is_live).map(|row| &mut row.coefficient);
                live.chain(&mut normal.coefficients).for_each(|c| *c = base.mul_integer(c, &scale));
                scale.set_one();
            }

            // Add up the terms with the least monomial, and move their rows on.
            key.copy_from_slice(next);
            heap.pop_into(&mut equal);
            products += equal.len();
            normal.poll_growth(16 * equal.len())?;
            let factors = |&i: &usize| {
                let row: &Row<_> = &rows[i];
                (&row.coefficient, &self.elements[row.element].terms.coefficients[row.column])
            };
            let c = base.dot(equal.iter().map(factors));
            for index in equal.drain(..) {
                rows[index].column += 1;
                enter(&mut heap, index, &rows[index]);
            }
            if base.decide_zero(&c)? {
                continue;
            }

            // Cancel that term by the shortest element that can, or else keep it.
            let exponents = self.keys.homogenized(&key, degree);
            let reducers = if normal.is_empty() || reduces_tails { &self.basis[..] } else { &[] };
            match reducers.iter().find(|&&i| divides(&self.elements[i].leading, &exponents)) {
                Some(&reducer) => {
                    rows.push(self.row(reducer, &exponents, &base.neg(&c), 1));
                    let row = &rows[rows.len() - 1];
                    enter(&mut heap, rows.len() - 1, row);
                    if has_term(row) {
                        scale = base.common_denominator([&row.coefficient].into_iter());
                    }
                }
                None => normal.push_packed(base, &key, c),
            }
        }

        let cost = rows.last().map_or(1, |row| product_cost(base, &row.coefficient));
        self.work.set(self.work.get().saturating_add(products.saturating_mul(cost)));
        Ok(Reduced { terms: normal, recipe: rows })
    }
}
