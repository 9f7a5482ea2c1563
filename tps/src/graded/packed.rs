//! Products of parts as one long product of coefficients, by Kronecker substitution.
//!
//! Each factor is brought over one denominator, and laid out with a row for each degree. A range of
//! degrees of the product is then a window of the long product, so the ring computes no more.

use std::borrow::Cow;
use std::mem::replace;
use std::ops::Range;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Convolution, Factor, Memo, Result, Ring};
use krull_polynomials::internal::{Kronecker, Packing, Terms};
use krull_runtime::parallel::{for_each, in_stretches};
use krull_runtime::{poll, reserve_for};

use super::choice::ProductMethod;
use super::denominator::{Common, Denominator};
use super::parts::Piece;
use super::support::{Support, partners};
use super::{Graded, Parts, Slice, simplex};

/// A slice as one vector.
pub(super) struct Packed<'a, E: Clone> {
    pub(super) numerators: Cow<'a, [E]>,
    denominator: Denominator,
}

/// A factor of several products, with the place where the ring may keep its transform.
pub(super) struct Reused<'a, E> {
    parts: Slice<'a, E>,
    memo: Memo,
}

impl<'a, E> Reused<'a, E> {
    pub(super) fn new(parts: Slice<'a, E>) -> Self {
        Self { parts, memo: Memo::default() }
    }
}

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The parts in `degrees` of the product of `value` with `factor`, which stands on `side`.
    pub(super) fn product_reusing(
        self,
        value: Slice<'_, E>,
        factor: &Reused<'_, E>,
        side: Side,
        degrees: Range<usize>,
    ) -> Result<Parts<E>> {
        let value = value.slice(partners(factor.parts.span(), &degrees));
        let (a, b) = side.arrange(value, factor.parts);
        // Only a flat factor is packed the same way for every product.
        if self.is_flat()
            && let ProductMethod::Packed(layout) = self.product_method(a, b, &degrees)
        {
            let memos = side.arrange(None, Some(&factor.memo));
            return self.packed_product(a, b, degrees, &layout, memos.into());
        }
        self.product(a, b, degrees)
    }

    /// The parts of `a * b` in `degrees`. Each factor may have a memo.
    pub(super) fn packed_product(
        self,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
        degrees: Range<usize>,
        layout: &Kronecker,
        memos: [Option<&Memo>; 2],
    ) -> Result<Parts<E>> {
        let (order, row) = (a.span().start + b.span().start, layout.row());
        let start = degrees.start.max(order);
        let end = degrees.end.min(a.span().end + b.span().end - 1).max(start);
        let x = self.pack(a, a.span().start, Some(layout))?;
        let y = self.pack(b, b.span().start, Some(layout))?;
        let denominator = x.denominator.times(&y.denominator);

        let factors = [Factor::new(&x.numerators, memos[0]), Factor::new(&y.numerators, memos[1])];
        let is_square = std::ptr::eq(&*x.numerators, &*y.numerators);
        let (factors, pair) =
            if is_square { (&factors[..1], (0, 0)) } else { (&factors[..], (0, 1)) };
        let window = (start - order) * row..(end - order) * row;
        let mut packed =
            self.ring.convolve(&Convolution::new(factors, &[&[pair]], window))?.swap_remove(0);
        drop((x, y));

        let mut product = Parts::default();
        if self.is_univariate() {
            self.push_run(&mut product, start, packed.into(), denominator);
            return Ok(product);
        }
        for (degree, row) in (start..).zip(packed.chunks_mut(row)) {
            self.unpack_part(&mut product, degree, row, layout, denominator.clone())?;
        }
        Ok(product)
    }

    /// Moves the part of `degree` from its row to the end of `parts`.
    fn unpack_part(
        self,
        parts: &mut Parts<E>,
        degree: usize,
        row: &mut [E],
        layout: &Kronecker,
        denominator: Denominator,
    ) -> Result<()> {
        let mut take = |offset: usize| replace(&mut row[offset], self.ring.zero());
        if let Some(size) = self.dense_size(degree).filter(|_| layout.covers(degree)) {
            let mut dense = Vec::with_capacity(size);
            simplex::for_each_row(self.variables, degree, &mut |first| {
                dense.extend(layout.offsets_from(first).map(&mut take));
            });
            return self.push_dense(parts, degree, dense, denominator);
        }
        let mut terms = Terms::new(Packing::new(self.variables, degree)?);
        layout.for_each_monomial(degree, &mut |exponents, offset| {
            terms.push(self.ring, exponents, take(offset));
        });
        terms.coefficients.shrink_to_fit();
        self.push_sparse(parts, degree, terms, denominator);
        Ok(())
    }

    /// The slice from degree `start` on as one vector. Several variables need a `layout`.
    pub(super) fn pack<'a>(
        self,
        slice: Slice<'a, E>,
        start: usize,
        layout: Option<&Kronecker>,
    ) -> Result<Packed<'a, E>> {
        let layout = layout.filter(|_| !self.is_univariate());
        let borrowed =
            |numerators, denominator| Packed { numerators: Cow::Borrowed(numerators), denominator };
        let Some(first) = slice.pieces().next() else { return Ok(borrowed(&[], Denominator::ONE)) };
        if slice.pieces().len() == 1 && layout.is_none() && first.degree == start {
            return Ok(borrowed(first.coefficients, first.denominator.clone()));
        }

        let denominators: Vec<_> = slice.pieces().map(|piece| piece.denominator.clone()).collect();
        let Common { denominator, multipliers } = Denominator::common(&denominators);
        let row = layout.map_or(1, Kronecker::row);
        let length = (slice.span().end - start) * row;
        reserve_for::<E>(length)?;
        let mut packed = vec![self.ring.zero(); length];

        // Each piece gets the stretch from its first row to the next piece's.
        let (mut rest, mut tasks) = (&mut packed[..], Vec::new());
        for (piece, multiplier) in slice.pieces().zip(multipliers).rev() {
            poll(piece.coefficients.len())?;
            let out;
            (rest, out) = rest.split_at_mut((piece.degree - start) * row);
            tasks.push((piece, multiplier, out));
        }
        for_each(self.is_shared(slice.stored()), tasks.into_iter(), |(piece, multiplier, out)| {
            self.pack_piece(piece, &multiplier, layout, out);
        });
        Ok(Packed { numerators: Cow::Owned(packed), denominator })
    }

    /// Writes the numerators of `piece`, times `multiplier`, to their places in `out`.
    fn pack_piece(
        self,
        piece: Piece<'_, E>,
        multiplier: &Denominator,
        layout: Option<&Kronecker>,
        out: &mut [E],
    ) {
        let scale = |c: &E| match multiplier.get() {
            Some(n) => self.ring.mul_integer(c, n),
            None => c.clone(),
        };
        let numerators = piece.coefficients;
        match (layout, piece.support) {
            (None, _) | (_, Support::Run) => {
                let out = &mut out[..numerators.len()];
                in_stretches(self.is_shared(out.len()), out, |start, out| {
                    out.iter_mut().zip(&numerators[start..]).for_each(|(out, c)| *out = scale(c));
                });
            }
            (Some(layout), Support::Dense) => {
                let mut rest = numerators.iter();
                simplex::for_each_row(self.variables, piece.degree, &mut |first| {
                    for (offset, c) in layout.offsets_from(first).zip(&mut rest) {
                        out[offset] = scale(c);
                    }
                });
            }
            (Some(layout), Support::Sparse(monomials)) => {
                monomials
                    .for_each(|i, exponents| out[layout.offset(exponents)] = scale(&numerators[i]));
            }
        }
    }
}
