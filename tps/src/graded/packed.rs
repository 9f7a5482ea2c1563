//! Products of parts as one long product of coefficients, by Kronecker substitution.

use std::borrow::Cow;
use std::mem::replace;
use std::ops::Range;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Convolution, Factor, Memo, Multiplication, Result, Ring};
use krull_polynomials::internal::{Kronecker, Offsets, Packing, Terms};
use krull_runtime::parallel::{for_each, in_stretches};
use krull_runtime::{poll, reserve_for};

use super::denominator::Denominator;
use super::parts::{Piece, Support};
use super::product::{SHORT, partners};
use super::{Graded, Parts, Slice, simplex};

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The layout of one long product, if that beats multiplying piece by piece.
    pub(super) fn packing_if_cheaper(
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

    pub(super) fn packed_product(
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
        let unpack = |(degree, row): (usize, &mut [E])| {
            let (mut part, mut take) =
                (Parts::default(), |offset: usize| replace(&mut row[offset], self.ring.zero()));
            if let Some(size) = self.dense_size(degree).filter(|_| layout.covers(degree)) {
                let mut dense = Vec::with_capacity(size);
                self.for_each_row(degree, layout, |offsets| dense.extend(offsets.map(&mut take)));
                return self
                    .push_dense(&mut part, degree, dense, denominator.clone())
                    .map(|()| part);
            }
            let mut terms = Terms::new(Packing::new(self.variables, degree)?);
            layout.for_each_monomial(degree, |exponents, offset| {
                terms.push(self.ring, exponents, take(offset));
            });
            terms.coefficients.shrink_to_fit();
            self.push_sparse(&mut part, degree, terms, denominator.clone());
            Ok(part)
        };
        for row in (start..).zip(packed.chunks_mut(row)) {
            product.blocks.extend(unpack(row)?.blocks);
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
        let (mut rest, mut tasks) = (&mut packed[..], Vec::new());
        for (piece, multiplier) in slice.pieces().zip(multipliers).rev() {
            poll(piece.coefficients.len())?;
            let out;
            (rest, out) = rest.split_at_mut((piece.degree - start) * row);
            tasks.push((piece, multiplier, out));
        }
        for_each(self.is_shared(slice.stored()), tasks.into_iter(), |(piece, multiplier, out)| {
            let scale =
                |c: &E| multiplier.get().map_or_else(|| c.clone(), |n| self.ring.mul_integer(c, n));
            let mut numerators = piece.coefficients.iter();
            match (layout, piece.support) {
                (Some(layout), Support::Dense) => {
                    self.for_each_row(piece.degree, layout, |offsets| {
                        offsets.zip(&mut numerators).for_each(|(offset, c)| out[offset] = scale(c));
                    });
                }
                (Some(layout), _) => self
                    .for_each_term(piece, |exponents, c| out[layout.offset(exponents)] = scale(c)),
                (None, _) => {
                    let out = &mut out[..numerators.len()];
                    in_stretches(self.is_shared(out.len()), out, |start, out| {
                        out.iter_mut()
                            .zip(&piece.coefficients[start..])
                            .for_each(|(out, c)| *out = scale(c));
                    });
                }
            }
        });
        Ok((Cow::Owned(packed), common))
    }

    /// Calls `visit` with where `layout` puts each row of a dense part.
    fn for_each_row(self, degree: usize, layout: &Kronecker, mut visit: impl FnMut(Offsets)) {
        simplex::for_each_row(self.variables, degree, |first| visit(layout.offsets_from(first)));
    }
}
