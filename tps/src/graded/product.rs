//! Sums of products on a range of degrees.
//!
//! Each product is either packed into one long product, or left as the products of its pieces.
//! All these summands are then sorted by degree, and those that overlap are combined into a block.

use std::ops::Range;

use krull_algebra_traits::{Result, Ring};
use krull_runtime::poll;

use super::choice::ProductMethod;
use super::combine::Summand;
use super::sum::{Product, Signed};
use super::support::partners;
use super::{Graded, Parts, Sign, Slice, Sum};

/// Listing the products of more pieces than this for all degrees at once would take too much memory.
const FEW_PIECES: usize = 16;

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The parts of `a * b` in `degrees`.
    #[inline]
    pub fn product(
        self,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        let (Some(x), Some(y)) = (a.as_run(), b.as_run()) else {
            return self.evaluate(Sum::default().add_product(Sign::Plus, a, b), degrees);
        };
        let (order, x, y) = (x.degree + y.degree, x.coefficients, y.coefficients);
        let start = degrees.start.max(order);
        let end = degrees.end.min(order + x.len() + y.len() - 1).max(start);
        Ok(self.run(start, self.ring.mul_window(x, y, start - order..end - order)?))
    }

    /// The parts of `sum` in `degrees`.
    #[inline]
    pub fn evaluate(self, sum: &Sum<'_, E>, degrees: Range<usize>) -> Result<Parts<E>> {
        if self.is_flat() && degrees.len() == 1 {
            return Ok(self.single(degrees.start, self.coefficient_of(sum, degrees.start)?));
        }
        self.evaluate_blocks(sum, degrees)
    }

    /// One coefficient of a flat sum, with no allocation.
    fn coefficient_of(self, sum: &Sum<'_, E>, degree: usize) -> Result<E> {
        let (ring, degrees) = (self.ring, degree..degree + 1);
        let (mut total, mut work) = (None, 1);
        let mut add = |sign: Sign, mut c: E| match (&mut total, sign) {
            (Some(total), Sign::Plus) => ring.add_assign(total, &c),
            (Some(total), Sign::Minus) => ring.sub_assign(total, &c),
            (None, _) => {
                if sign == Sign::Minus {
                    ring.neg_assign(&mut c);
                }
                total = Some(c);
            }
        };
        for &Signed { sign, slice } in &sum.slices {
            for piece in slice.slice(degrees.clone()).pieces() {
                add(sign, piece.coefficients[0].clone());
            }
        }
        for &Product { sign, left, right } in &sum.products {
            let left_has_fewer = left.pieces().len() <= right.pieces().len();
            let (few, many) = if left_has_fewer { (left, right) } else { (right, left) };
            for x in few.pieces() {
                for y in many.slice(partners(x.degrees(), &degrees)).pieces() {
                    // All of `y` lands on the degree, against a stretch of `x` read backwards.
                    let first = degree + 1 - y.end() - x.degree;
                    let (x, y) = (&x.coefficients[first..][..y.coefficients.len()], y.coefficients);
                    let (a, b) = if left_has_fewer { (x, y) } else { (y, x) };
                    work += a.len();
                    add(sign, ring.dot(a.iter().zip(b.iter().rev())));
                }
            }
        }
        poll(work)?;
        Ok(total.unwrap_or_else(|| ring.zero()))
    }

    fn evaluate_blocks(self, sum: &Sum<'_, E>, degrees: Range<usize>) -> Result<Parts<E>> {
        if sum.slices.is_empty()
            && let [Product { sign: Sign::Plus, left, right }] = sum.products[..]
            && left.as_run().is_some()
            && right.as_run().is_some()
        {
            return self.product(left, right, degrees);
        }
        let (mut summands, mut piecewise) = (Vec::new(), Vec::new());
        for product in &sum.products {
            let product @ Product { sign, left, right } = product.reaching(&degrees);
            match self.product_method(left, right, &degrees) {
                ProductMethod::Piecewise => piecewise.push(product),
                ProductMethod::Packed(layout) => {
                    let mut parts =
                        self.packed_product(left, right, degrees.clone(), &layout, [None; 2])?;
                    if sign == Sign::Minus {
                        self.negate(&mut parts);
                    }
                    summands.extend(parts.blocks.into_iter().map(Summand::Owned));
                }
            }
        }
        for &Signed { sign, slice } in &sum.slices {
            let pieces = slice.slice(degrees.clone()).pieces();
            summands.extend(pieces.map(|piece| Summand::Piece(sign, piece)));
        }
        self.add_up(summands, &piecewise, degrees)
    }

    /// The parts in `degrees` of the sum of `summands` and of `products`, taken piece by piece.
    #[inline]
    pub(super) fn add_up<'a>(
        self,
        mut summands: Vec<Summand<'a, E>>,
        products: &[Product<'a, E>],
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        let fewer_pieces =
            |own: &Product<'_, E>| own.left.pieces().len().min(own.right.pieces().len());
        let pieces: usize = products.iter().map(fewer_pieces).sum();
        let stretch = if self.is_univariate() || pieces <= FEW_PIECES { degrees.len() } else { 1 };

        sort(&mut summands);
        let mut waiting = summands.into_iter().peekable();
        let (mut out, mut start) = (Parts::default(), degrees.start);
        while start < degrees.end {
            let within = start..start + stretch;
            let mut due = Vec::new();
            while let Some(summand) = waiting.next_if(|own| own.degrees().start < within.end) {
                due.push(summand);
            }
            for product in products {
                list_pieces(&mut due, product, &within);
            }
            poll(1 + due.len())?;
            if within.len() == 1 && !due.is_empty() {
                self.combine(&mut out, &mut due, within.clone())?;
            } else {
                self.combine_overlapping(&mut out, &mut due, &within)?;
            }
            start = within.end;
        }
        Ok(out)
    }

    /// Makes one block of each chain of summands that overlap.
    fn combine_overlapping(
        self,
        out: &mut Parts<E>,
        mut summands: &mut [Summand<'_, E>],
        within: &Range<usize>,
    ) -> Result<()> {
        let reach = |summand: &Summand<'_, E>| {
            let degrees = summand.degrees();
            degrees.start.max(within.start)..degrees.end.min(within.end)
        };
        sort(summands);
        while let Some(first) = summands.first() {
            let (mut degrees, mut count) = (reach(first), 1);
            while let Some(next) = summands.get(count).map(reach)
                && next.start < degrees.end
            {
                degrees.end = degrees.end.max(next.end);
                count += 1;
            }
            let chain;
            (chain, summands) = summands.split_at_mut(count);
            self.combine(out, chain, degrees)?;
        }
        Ok(())
    }
}

fn sort<E>(summands: &mut [Summand<'_, E>]) {
    summands.sort_by_key(|summand| summand.degrees().start);
}

/// Appends the products of two pieces that reach `degrees`.
#[inline]
fn list_pieces<'a, E>(
    summands: &mut Vec<Summand<'a, E>>,
    product: &Product<'a, E>,
    degrees: &Range<usize>,
) {
    let Product { sign, left, right } = product.reaching(degrees);
    let left_has_fewer = left.pieces().len() <= right.pieces().len();
    let (few, many) = if left_has_fewer { (left, right) } else { (right, left) };
    summands.reserve(few.pieces().len());
    for x in few.pieces() {
        let others = many.slice(partners(x.degrees(), degrees)).pieces();
        summands.extend(others.map(|y| {
            if left_has_fewer { Summand::Product(sign, x, y) } else { Summand::Product(sign, y, x) }
        }));
    }
}
