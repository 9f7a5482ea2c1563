//! Sums of products through one heap (Johnson, "Sparse polynomial arithmetic", 1974).
//!
//! Each term of the shorter factor is a *row*, whose products with the longer factor ascend. The
//! heap merges the rows, so the terms come out in order, each from one dot product, and the working
//! memory is that of the shorter factors.

use std::borrow::Cow;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Result, Ring};

use crate::sparse::{Monomials, Packing, ProductHeap, Terms, TermsRef};

impl<E: Clone> Terms<E> {
    pub(super) fn mul_by_heap(&self, ring: &impl Ring<Element = E>, other: &Self) -> Result<Self> {
        Self::sum_of_products(ring, self.variables(), &[[self.borrowed(), other.borrowed()]])
    }

    /// The sum of the products of the pairs.
    pub fn sum_of_products(
        ring: &impl Ring<Element = E>,
        variables: usize,
        pairs: &[[TermsRef<'_, E>; 2]],
    ) -> Result<Self> {
        let pairs = || pairs.iter().filter(|[a, b]| !a.is_empty() && !b.is_empty());
        let (mut degree, mut row_count) = (0, 0);
        for [a, b] in pairs() {
            degree = degree.max(a.monomials.top_degree() + b.monomials.top_degree());
            row_count += a.len().min(b.len());
        }
        let packing = Packing::new(variables, degree)?;

        let mut monomials = Vec::new();
        let mut rows = Vec::with_capacity(row_count);
        for [a, b] in pairs() {
            let (short, long, side) =
                if a.len() <= b.len() { (a, b, Side::Left) } else { (b, a, Side::Right) };
            monomials.push([short.monomials.repacked(packing), long.monomials.repacked(packing)]);
            let along = long.coefficients;
            rows.extend(short.coefficients.iter().map(|own| RowCoefficients { own, side, along }));
        }

        let mut merge = Merge::new(packing, &monomials, row_count);
        let mut sum = Self::new(packing);
        while merge.advance() {
            sum.poll_growth(merge.equal.len())?;
            let factors = merge.equal.iter().map(|&row| rows[row].at(merge.rows[row].column));
            sum.push_packed(ring, &merge.monomial, ring.dot(factors));
        }
        Ok(sum)
    }
}

/// The coefficient of a row, the side that it stands on, and those that it is multiplied with.
struct RowCoefficients<'a, E> {
    own: &'a E,
    side: Side,
    along: &'a [E],
}

impl<'a, E> RowCoefficients<'a, E> {
    #[inline]
    fn at(&self, column: usize) -> (&'a E, &'a E) {
        self.side.arrange(&self.along[column], self.own)
    }
}

/// A monomial of the shorter factor on its walk along the longer one.
struct Row<'a> {
    monomial: &'a [u64],
    along: &'a Monomials,
    /// The term of the longer factor that it has reached, and how many there are.
    column: usize,
    columns: usize,
    /// Whether the next row belongs to another product.
    is_last: bool,
}

/// The monomials of the sum, in ascending order.
struct Merge<'a> {
    heap: ProductHeap,
    rows: Vec<Row<'a>>,
    /// The current monomial, and the rows that give it.
    monomial: Vec<u64>,
    equal: Vec<usize>,
}

impl<'a> Merge<'a> {
    /// Each pair has its shorter factor first.
    fn new(packing: Packing, pairs: &'a [[Cow<'_, Monomials>; 2]], row_count: usize) -> Self {
        let mut heap = ProductHeap::ascending(packing.words());
        let mut rows = Vec::with_capacity(row_count);
        for [short, long] in pairs {
            heap.push(rows.len(), short.get(0), long.get(0));
            let (last, columns) = (short.len() - 1, long.len());
            for (i, monomial) in short.iter().enumerate() {
                rows.push(Row { monomial, along: long, column: 0, columns, is_last: i == last });
            }
        }
        Self { heap, rows, monomial: vec![0; packing.words()], equal: Vec::new() }
    }

    /// Moves on to the next monomial, and says whether there is one.
    fn advance(&mut self) -> bool {
        for &index in &self.equal {
            let row = &self.rows[index];
            // A row enters only when the one before it has given its first product.
            if row.column == 0 && !row.is_last {
                self.heap.push(index + 1, self.rows[index + 1].monomial, row.along.get(0));
            }
            let row = &mut self.rows[index];
            row.column += 1;
            if row.column < row.columns {
                self.heap.push(index, row.monomial, row.along.get(row.column));
            }
        }
        self.equal.clear();
        let Some(next) = self.heap.peek() else { return false };
        self.monomial.copy_from_slice(next);
        self.heap.pop_into(&mut self.equal);
        true
    }
}
