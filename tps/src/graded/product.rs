//! Sums of products on a range of degrees: piece by piece, or packed into one long product.

use std::borrow::Cow;
use std::mem::replace;
use std::ops::Range;

use krull_algebra_traits::internal::{Side, poll, reserve_for};
use krull_algebra_traits::{Convolution, Factor, Memo, Multiplication, Result, Ring};
use krull_polynomials::internal::{Kronecker, Packing, Terms};
use smallvec::SmallVec;

use super::combine::Summand;
use super::denominator::Denominator;
use super::parts::Piece;
use super::{Graded, Parts, Slice};

/// A factor with at most this many terms is never packed.
const SHORT: usize = 16;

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
fn partners(other: Range<usize>, degrees: &Range<usize>) -> Range<usize> {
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

impl<E: Clone, R: Ring<Element = E>> Graded<'_, R> {
    /// The parts of `a * b` in `degrees`.
    pub fn product(
        self,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        self.evaluate(Sum::default().add_product(Sign::Plus, a, b), degrees)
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
            self.combine_overlapping(&mut out, &mut summands, &within)?;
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

    /// The layout of one long product, if that beats multiplying piece by piece.
    fn packing_if_cheaper(
        self,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
        degrees: &Range<usize>,
    ) -> Option<Kronecker> {
        if degrees.len() == 1 || a.is_short(SHORT) || b.is_short(SHORT) {
            return None;
        }
        let (mut before, mut counts) = (0, vec![(0, 0)]);
        for piece in b.pieces() {
            before += piece.coefficients.len();
            counts.push((piece.end(), before));
        }
        let below = |end: usize| counts[counts.partition_point(|&(own, _)| own <= end) - 1].1;
        let plain = match self.is_univariate() {
            true => a.stored() as f64 * b.stored() as f64,
            false => {
                let work = |x: Piece<'_, E>| {
                    let partners = partners(x.degree..x.end(), degrees);
                    x.coefficients.len() as f64
                        * (below(partners.end) - below(partners.start)) as f64
                };
                a.pieces().map(work).sum()
            }
        };
        let layout = Kronecker::for_product(&self.degrees(a), &self.degrees(b), degrees.end - 1)?;
        let length = |slice: Slice<'_, E>| slice.span().len().checked_mul(layout.row());
        let packed = self.ring.multiplication().cost(length(a)?, length(b)?);
        let exact =
            self.is_univariate() || self.ring.multiplication() != Multiplication::Schoolbook;
        (exact && packed <= plain).then_some(layout)
    }

    /// `value * factor` or `factor * value` on `degrees`, where `memo` belongs to `factor`.
    pub(super) fn product_with_memo(
        self,
        value: Slice<'_, E>,
        (factor, memo): (Slice<'_, E>, &Memo),
        side: Side,
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        let (a, b) = side.arrange(value.slice(partners(factor.span(), &degrees)), factor);
        match self.is_flat().then(|| self.packing_if_cheaper(a, b, &degrees)).flatten() {
            Some(layout) => self.packed_product(a, b, degrees, &layout, Some((side, memo))),
            None => self.product(a, b, degrees),
        }
    }

    fn packed_product(
        self,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
        degrees: Range<usize>,
        layout: &Kronecker,
        memo: Option<(Side, &Memo)>,
    ) -> Result<Parts<E>> {
        let (order, row) = (a.span().start + b.span().start, layout.row());
        let start = degrees.start.max(order);
        let end = degrees.end.min(a.span().end + b.span().end - 1).max(start);
        let ((x, d), (y, e)) = (
            self.pack(a, a.span().start, Some(layout))?,
            self.pack(b, b.span().start, Some(layout))?,
        );
        let memo_on = |own: Side| memo.filter(|&(side, _)| side == own).map(|(_, memo)| memo);
        let factors = [Factor::new(&x, memo_on(Side::Left)), Factor::new(&y, memo_on(Side::Right))];
        let (factors, pair) =
            if std::ptr::eq(&*x, &*y) { (&factors[..1], (0, 0)) } else { (&factors[..], (0, 1)) };
        let window = (start - order) * row..(end - order) * row;
        let mut packed =
            self.ring.convolve(&Convolution::new(factors, &[&[pair]], window))?.swap_remove(0);
        drop((x, y));

        let (mut product, denominator) = (Parts::default(), d.times(&e));
        if self.is_univariate() {
            self.push_run(&mut product, start, packed.into(), denominator);
            return Ok(product);
        }
        for (degree, row) in (start..).zip(packed.chunks_mut(row)) {
            let mut part = Terms::new(Packing::new(self.variables, degree)?);
            layout.for_each_monomial(degree, |exponents, offset| {
                part.push(self.ring, exponents, replace(&mut row[offset], self.ring.zero()));
            });
            part.coefficients.shrink_to_fit();
            self.push_sparse(&mut product, degree, part, denominator.clone());
        }
        Ok(product)
    }

    /// The numerators from degree `start` on as one vector, and their denominator. Several
    /// variables need a `layout`.
    pub(super) fn pack<'a>(
        self,
        slice: Slice<'a, E>,
        start: usize,
        layout: Option<&Kronecker>,
    ) -> Result<(Cow<'a, [E]>, Denominator)> {
        let layout = layout.filter(|_| !self.is_univariate());
        match (slice.pieces().next(), slice.pieces().len()) {
            (None, _) => return Ok((Cow::Borrowed(&[]), Denominator::ONE)),
            (Some(only), 1) if layout.is_none() && only.degree == start => {
                return Ok((Cow::Borrowed(only.coefficients), only.denominator.clone()));
            }
            _ => {}
        }
        let (common, multipliers) = Denominator::common(
            &slice.pieces().map(|piece| piece.denominator.clone()).collect::<Vec<_>>(),
        );
        let row = layout.map_or(1, Kronecker::row);
        reserve_for::<E>((slice.span().end - start) * row)?;
        let mut packed = vec![self.ring.zero(); (slice.span().end - start) * row];
        for (piece, multiplier) in slice.pieces().zip(multipliers) {
            poll(piece.coefficients.len())?;
            let out = &mut packed[(piece.degree - start) * row..];
            let scale =
                |c: &E| multiplier.get().map_or_else(|| c.clone(), |n| self.ring.mul_integer(c, n));
            match layout {
                Some(layout) => self
                    .for_each_term(piece, |exponents, c| out[layout.offset(exponents)] = scale(c)),
                None => out.iter_mut().zip(piece.coefficients).for_each(|(out, c)| *out = scale(c)),
            }
        }
        Ok((Cow::Owned(packed), common))
    }
}
