//! Sums of products on a range of degrees: piece by piece, or packed into one long product.

use std::ops::Range;

use krull_algebra_traits::{Result, Ring};
use krull_runtime::poll;
use smallvec::SmallVec;

use super::combine::Summand;

use super::{Graded, Parts, Slice};

/// A factor with at most this many terms is never packed.
pub(super) const SHORT: usize = 16;

/// Whether a summand is added or subtracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Added.
    Plus,
    /// Subtracted.
    Minus,
}

type SignedProduct<'a, E> = (Sign, Slice<'a, E>, Slice<'a, E>);

/// A signed sum of slices and of products of two slices, waiting to be evaluated.
pub struct Sum<'a, E> {
    slices: SmallVec<[(Sign, Slice<'a, E>); 3]>,
    products: SmallVec<[SignedProduct<'a, E>; 2]>,
}

impl<E> Default for Sum<'_, E> {
    #[inline]
    fn default() -> Self {
        Self { slices: SmallVec::new(), products: SmallVec::new() }
    }
}

impl<'a, E> Sum<'a, E> {
    /// Adds `±slice`.
    #[inline]
    pub fn add(&mut self, sign: Sign, slice: Slice<'a, E>) -> &mut Self {
        if !slice.is_empty() {
            self.slices.push((sign, slice));
        }
        self
    }

    /// Adds `±a*b`.
    #[inline]
    pub fn add_product(&mut self, sign: Sign, a: Slice<'a, E>, b: Slice<'a, E>) -> &mut Self {
        if !a.is_empty() && !b.is_empty() {
            self.products.push((sign, a, b));
        }
        self
    }
}

/// The degrees of a factor that reach `degrees` when multiplied with the degrees `other`.
#[inline]
pub(super) fn partners(other: Range<usize>, degrees: &Range<usize>) -> Range<usize> {
    (degrees.start + 1).saturating_sub(other.end)..degrees.end.saturating_sub(other.start)
}

/// Both factors, without the parts that cannot reach `degrees`.
#[inline]
fn relevant<'a, E>(
    a: Slice<'a, E>,
    b: Slice<'a, E>,
    degrees: &Range<usize>,
) -> (Slice<'a, E>, Slice<'a, E>) {
    let a = a.slice(partners(b.span(), degrees));
    (a, b.slice(partners(a.span(), degrees)))
}

fn sort<E>(summands: &mut [Summand<'_, E>]) {
    summands.sort_by_key(|summand| summand.degrees().start);
}

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The parts of `a * b` in `degrees`.
    #[inline]
    pub fn product(
        self,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        let (Some((i, x)), Some((j, y))) = (self.as_run(a), self.as_run(b)) else {
            return self.evaluate(Sum::default().add_product(Sign::Plus, a, b), degrees);
        };
        let (start, end) =
            (degrees.start.max(i + j), degrees.end.min(i + j + x.len() + y.len() - 1));
        Ok(self.run(start, self.ring.mul_window(x, y, start - i - j..end.max(start) - i - j)?))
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
        let (ring, degrees, mut work) = (self.ring, degree..degree + 1, 1);
        let mut total = None;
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
        for &(sign, slice) in &sum.slices {
            slice
                .slice(degrees.clone())
                .pieces()
                .for_each(|piece| add(sign, piece.coefficients[0].clone()));
        }
        for &(sign, a, b) in &sum.products {
            let (few, many) = if a.pieces().len() <= b.pieces().len() { (a, b) } else { (b, a) };
            for x in few.pieces() {
                for y in many.slice(partners(x.degree..x.end(), &degrees)).pieces() {
                    let matching =
                        &x.coefficients[degree + 1 - y.end() - x.degree..][..y.coefficients.len()];
                    let (left, right) = if a.pieces().len() <= b.pieces().len() {
                        (matching, y.coefficients)
                    } else {
                        (y.coefficients, matching)
                    };
                    work += left.len();
                    add(sign, ring.dot(left.iter().zip(right.iter().rev())));
                }
            }
        }
        poll(work)?;
        Ok(total.unwrap_or_else(|| ring.zero()))
    }

    fn evaluate_blocks(self, sum: &Sum<'_, E>, degrees: Range<usize>) -> Result<Parts<E>> {
        if let ([], &[(Sign::Plus, a, b)]) = (&sum.slices[..], &sum.products[..])
            && self.as_run(a).and(self.as_run(b)).is_some()
        {
            return self.product(a, b, degrees);
        }
        let (mut summands, mut plain) = (Vec::new(), Vec::new());
        for &(sign, a, b) in &sum.products {
            let (a, b) = relevant(a, b, &degrees);
            match self.packing_if_cheaper(a, b, &degrees) {
                None => plain.push((sign, a, b)),
                Some(layout) => {
                    let mut product = self.packed_product(a, b, degrees.clone(), &layout, None)?;
                    if sign == Sign::Minus {
                        self.negate(&mut product);
                    }
                    summands.extend(product.blocks.into_iter().map(Summand::Owned));
                }
            }
        }
        for &(sign, slice) in &sum.slices {
            summands.extend(
                slice.slice(degrees.clone()).pieces().map(|piece| Summand::Piece(sign, piece)),
            );
        }
        let list_products = |summands: &mut Vec<_>, degrees: Range<usize>| {
            for &(sign, a, b) in &plain {
                let (a, b) = relevant(a, b, &degrees);
                let swap = a.pieces().len() > b.pieces().len();
                let (few, many) = if swap { (b, a) } else { (a, b) };
                summands.reserve(few.pieces().len());
                for x in few.pieces() {
                    let others = many.slice(partners(x.degree..x.end(), &degrees)).pieces();
                    summands.extend(others.map(|y| {
                        if swap {
                            Summand::Product(sign, y, x)
                        } else {
                            Summand::Product(sign, x, y)
                        }
                    }));
                }
            }
        };

        // Listing the products of many pieces for all degrees at once would take quadratic memory.
        let pieces =
            plain.iter().map(|(_, a, b)| a.pieces().len().min(b.pieces().len())).sum::<usize>();
        let stretch = if self.is_univariate() || pieces <= SHORT { degrees.len() } else { 1 };
        let (mut out, mut start) = (Parts::default(), degrees.start);
        sort(&mut summands);
        let mut waiting = summands.into_iter().peekable();
        while start < degrees.end {
            let within = start..start + stretch;
            let mut summands: Vec<_> =
                std::iter::from_fn(|| waiting.next_if(|s| s.degrees().start < within.end))
                    .collect();
            list_products(&mut summands, within.clone());
            poll(1 + summands.len())?;
            if within.len() == 1 && !summands.is_empty() {
                self.combine(&mut out, &mut summands, within.clone())?;
            } else {
                self.combine_overlapping(&mut out, &mut summands, &within)?;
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
            while let Some(next) =
                summands.get(count).map(reach).filter(|next| next.start < degrees.end)
            {
                (degrees.end, count) = (degrees.end.max(next.end), count + 1);
            }
            let chain;
            (chain, summands) = summands.split_at_mut(count);
            self.combine(out, chain, degrees)?;
        }
        Ok(())
    }
}
