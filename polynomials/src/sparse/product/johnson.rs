//! Sums of products through one heap (Johnson, "Sparse polynomial arithmetic", 1974).
//!
//! Each term of the shorter factor is a *row*, whose products with the longer factor ascend. The
//! heap merges the rows, so the terms come out in order, each from one dot product, and the working
//! memory is that of the shorter factors.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Result, Ring};

use crate::sparse::{Packing, ProductHeap, Terms, TermsRef};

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
        let mut degree = 0;
        for [a, b] in pairs() {
            degree = degree.max(a.monomials.top_degree() + b.monomials.top_degree());
        }
        let packing = Packing::new(variables, degree)?;
        let mut repacked = Vec::new();
        for [a, b] in pairs() {
            repacked.push([a.monomials.repacked(packing), b.monomials.repacked(packing)]);
        }

        let (mut heap, mut rows) = (ProductHeap::ascending(packing.words()), Vec::new());
        for ([a, b], [left, right]) in pairs().zip(&repacked) {
            let a = TermsRef { monomials: left, coefficients: a.coefficients };
            let b = TermsRef { monomials: right, coefficients: b.coefficients };
            heap.push(rows.len(), left.get(0), right.get(0));
            push_rows(&mut rows, a, b);
        }

        let mut sum = Self::new(packing);
        let (mut monomial, mut equal) = (vec![0; packing.words()], Vec::new());
        while let Some(next) = heap.peek() {
            monomial.copy_from_slice(next);
            heap.pop_into(&mut equal);
            sum.poll_growth(equal.len())?;
            let coefficient = ring.dot(equal.iter().map(|&row| rows[row].factors()));
            sum.push_packed(ring, &monomial, coefficient);
            for index in equal.drain(..) {
                advance(&mut heap, &mut rows, index);
            }
        }
        Ok(sum)
    }
}

/// A term of the shorter factor on its walk along the longer one.
///
/// It holds its coefficients too. A merge on monomials alone would be compiled once, but takes 3%
/// more instructions on sparse products of words.
struct Row<'a, E> {
    monomial: &'a [u64],
    coefficient: &'a E,
    /// Where the shorter factor stands.
    side: Side,
    along: TermsRef<'a, E>,
    /// The term of the longer factor that it has reached.
    column: usize,
    /// Whether the next row belongs to another product.
    is_last: bool,
}

impl<'a, E> Row<'a, E> {
    fn factors(&self) -> (&'a E, &'a E) {
        self.side.arrange(&self.along.coefficients[self.column], self.coefficient)
    }
}

/// Appends a row for each term of the shorter factor of `a * b`.
fn push_rows<'a, E>(rows: &mut Vec<Row<'a, E>>, a: TermsRef<'a, E>, b: TermsRef<'a, E>) {
    let (short, long, side) =
        if a.len() <= b.len() { (a, b, Side::Left) } else { (b, a, Side::Right) };
    rows.reserve(short.len());
    for (i, (monomial, coefficient)) in short.monomials.iter().zip(short.coefficients).enumerate() {
        let (along, is_last) = (TermsRef { ..long }, i + 1 == short.len());
        rows.push(Row { monomial, coefficient, side, along, column: 0, is_last });
    }
}

/// Enters the products that follow the one which the row at `index` has just given.
#[inline]
fn advance<E>(heap: &mut ProductHeap, rows: &mut [Row<'_, E>], index: usize) {
    // A row enters only when the one before it has given its first product.
    if rows[index].column == 0 && !rows[index].is_last {
        heap.push(index + 1, rows[index + 1].monomial, rows[index].along.monomials.get(0));
    }
    let row = &mut rows[index];
    row.column += 1;
    if row.column < row.along.len() {
        heap.push(index, row.monomial, row.along.monomials.get(row.column));
    }
}
