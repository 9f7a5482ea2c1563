//! Adding up pieces and products of pieces over a common denominator.
//!
//! The sum is a dense vector where the work would fill about half of one, and otherwise a list of
//! terms that comes out of one heap. Of a product, only the shorter factor is scaled.

use std::borrow::Cow;
use std::ops::Range;

use krull_algebra_traits::internal::accumulate;
use krull_algebra_traits::{Convolution, Factor, Result, Ring};
use krull_polynomials::internal::{Terms, TermsRef};
use krull_runtime::parallel::{in_stretches, map};
use krull_runtime::{poll, reserve_for};

use super::choice::IN_PLACE;
use super::denominator::{Common, Denominator};
use super::parts::{Block, Piece};
use super::simplex::Place;
use super::support::Support;
use super::{Graded, Parts, Sign};

/// The most products of rows in one request.
const BATCH: usize = 64;
/// So many coefficients in the products of rows weigh as much as one in a pass over numerators.
const ROW_WEIGHT: usize = 12;

/// A signed product of dense parts in two variables, each of which is one row.
struct RowProduct<'a, E> {
    sign: Sign,
    left: &'a [E],
    right: &'a [E],
}

/// What goes into a block.
pub(super) enum Summand<'a, E> {
    /// A block whose storage may be taken over.
    Owned(Block<E>),
    Piece(Sign, Piece<'a, E>),
    Product(Sign, Piece<'a, E>, Piece<'a, E>),
}

/// A summand whose numerators stand over the common denominator.
enum Scaled<'a, E: Clone> {
    Piece(Sign, ScaledPiece<'a, E>),
    /// The sign is in the numerators.
    Product(ScaledPiece<'a, E>, ScaledPiece<'a, E>),
}

/// A piece, with the numerators that take the place of its own.
struct ScaledPiece<'a, E: Clone> {
    piece: Piece<'a, E>,
    numerators: Cow<'a, [E]>,
}

impl<E> Summand<'_, E> {
    pub(super) fn degrees(&self) -> Range<usize> {
        match self {
            Self::Owned(block) => block.piece().degrees(),
            Self::Piece(_, piece) => piece.degrees(),
            Self::Product(_, a, b) => a.degree + b.degree..a.end() + b.end() - 1,
        }
    }

    fn denominator(&self) -> Denominator {
        match self {
            Self::Owned(block) => block.denominator.clone(),
            Self::Piece(_, piece) => piece.denominator.clone(),
            Self::Product(_, a, b) => a.denominator.times(b.denominator),
        }
    }

    fn work(&self) -> usize {
        match self {
            Self::Owned(block) => block.coefficients.len(),
            Self::Piece(_, piece) => piece.coefficients.len(),
            Self::Product(_, a, b) => a.coefficients.len().saturating_mul(b.coefficients.len()),
        }
    }
}

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// Appends the sum on `degrees`: any range in one variable, and one degree in several.
    pub(super) fn combine(
        self,
        out: &mut Parts<E>,
        summands: &mut [Summand<'_, E>],
        degrees: Range<usize>,
    ) -> Result<()> {
        let denominators: Vec<_> = summands.iter().map(Summand::denominator).collect();
        let Common { denominator, multipliers } = Denominator::common(&denominators);
        drop(denominators);
        let work = summands.iter().map(Summand::work).fold(0, usize::saturating_add);
        let dense_length = match self.is_univariate() {
            true => Some(degrees.len()),
            false => self.dense_size(degrees.start).filter(|&size| size / 2 <= work),
        };
        let Some(length) = dense_length else {
            let part = self.sparse_sum(summands, &multipliers)?;
            self.push_sparse(out, degrees.start, part, denominator);
            return Ok(());
        };

        // The first block serves as the sum, if it lies where that begins and needs no scaling.
        reserve_for::<E>(length)?;
        let mut sum = Vec::new();
        if let Some(Summand::Owned(block)) = summands.first_mut()
            && multipliers[0].get().is_none()
            && block.degree == degrees.start
            && !matches!(block.support, Support::Sparse(_))
        {
            sum = std::mem::take(&mut block.coefficients).into_vec();
        }
        let taken = usize::from(!sum.is_empty());
        sum.reserve_exact(length - sum.len());
        sum.resize_with(length, || self.ring.zero());
        self.add_all(&mut sum, degrees.start, &summands[taken..], &multipliers[taken..])?;

        if self.is_univariate() {
            self.push_run(out, degrees.start, sum.into(), denominator);
            return Ok(());
        }
        self.push_dense(out, degrees.start, sum, denominator)
    }

    /// Adds each summand, times its multiplier, to a run from degree `start` on or to a dense part.
    fn add_all(
        self,
        sum: &mut [E],
        start: usize,
        summands: &[Summand<'_, E>],
        multipliers: &[Denominator],
    ) -> Result<()> {
        let is_long = |own: RowProduct<'_, E>| own.left.len().min(own.right.len()) > IN_PLACE;
        let is_batched = summands.iter().filter_map(|own| self.as_rows(own)).any(is_long);
        let mut rows = Vec::with_capacity(if is_batched { summands.len() } else { 0 });
        for (summand, multiplier) in summands.iter().zip(multipliers) {
            match self.as_rows(summand) {
                Some(own) if is_batched && multiplier.get().is_none() => rows.push(own),
                _ => match self.scaled(summand, multiplier) {
                    Scaled::Piece(sign, own) => self.add_piece(sum, start, sign, &own)?,
                    Scaled::Product(a, b) => self.add_piece_product(sum, start, &a, &b)?,
                },
            }
        }
        if rows.is_empty() { Ok(()) } else { self.add_rows(sum, &rows) }
    }

    fn as_rows<'a>(self, summand: &Summand<'a, E>) -> Option<RowProduct<'a, E>> {
        let Summand::Product(sign, a, b) = *summand else { return None };
        let is_row = self.variables == 2
            && matches!((a.support, b.support), (Support::Dense, Support::Dense));
        is_row.then_some(RowProduct { sign, left: a.coefficients, right: b.coefficients })
    }

    /// Adds many products through a few requests, so that the ring makes each coefficient once.
    fn add_rows(self, sum: &mut [E], rows: &[RowProduct<'_, E>]) -> Result<()> {
        let convolve = |batch: &[RowProduct<'_, E>]| {
            let factors =
                batch.iter().map(|own| [Factor::new(own.left, None), Factor::new(own.right, None)]);
            let factors: Vec<_> = factors.collect();
            let pairs: Vec<_> = (0..batch.len()).map(|i| (2 * i, 2 * i + 1)).collect();
            let sums = [&pairs[..]];
            let job = Convolution::new(factors.as_flattened(), &sums, 0..sum.len());
            Ok(self.ring.convolve(&job)?.swap_remove(0))
        };
        let is_shared = self.is_shared(rows.len() * sum.len() / ROW_WEIGHT);
        let size = if is_shared { rows.len().div_ceil(2).min(BATCH) } else { BATCH };
        let mut batches = Vec::new();
        for same_sign in rows.chunk_by(|a, b| a.sign == b.sign) {
            batches.extend(same_sign.chunks(size));
        }

        let totals: Vec<Result<_>> = map(is_shared, batches.len(), |i| convolve(batches[i]));
        for (batch, total) in batches.iter().zip(totals) {
            for (sum, mut c) in sum.iter_mut().zip(total?) {
                if batch[0].sign == Sign::Minus {
                    self.ring.neg_assign(&mut c);
                }
                accumulate(self.ring, sum, c);
            }
        }
        Ok(())
    }

    fn scaled<'a>(self, summand: &'a Summand<'a, E>, multiplier: &Denominator) -> Scaled<'a, E> {
        let scale = |sign: Sign, piece: Piece<'a, E>| {
            let own = piece.coefficients;
            let numerators = match (multiplier.get(), sign) {
                (None, Sign::Plus) => Cow::Borrowed(own),
                (None, Sign::Minus) => own.iter().map(|c| self.ring.neg(c)).collect(),
                (Some(n), _) => {
                    let n = if sign == Sign::Minus { -n } else { n.clone() };
                    let scale = |i: usize| self.ring.mul_integer(&own[i], &n);
                    map(self.is_shared(own.len()), own.len(), scale).into()
                }
            };
            ScaledPiece { piece, numerators }
        };
        let whole =
            |piece: Piece<'a, E>| ScaledPiece { piece, numerators: piece.coefficients.into() };
        match *summand {
            Summand::Owned(ref block) => {
                Scaled::Piece(Sign::Plus, scale(Sign::Plus, block.piece()))
            }
            Summand::Piece(sign, piece) => Scaled::Piece(sign, scale(Sign::Plus, piece)),
            Summand::Product(sign, a, b) if a.coefficients.len() <= b.coefficients.len() => {
                Scaled::Product(scale(sign, a), whole(b))
            }
            Summand::Product(sign, a, b) => Scaled::Product(whole(a), scale(sign, b)),
        }
    }

    fn add_piece(
        self,
        sum: &mut [E],
        start: usize,
        sign: Sign,
        own: &ScaledPiece<'_, E>,
    ) -> Result<()> {
        let (ring, numerators) = (self.ring, &own.numerators[..]);
        poll(numerators.len())?;
        let add = |sum: &mut E, c: &E| match sign {
            Sign::Plus if ring.is_zero(sum) => *sum = c.clone(),
            Sign::Plus => ring.add_assign(sum, c),
            Sign::Minus => ring.sub_assign(sum, c),
        };
        if let Support::Sparse(monomials) = own.piece.support {
            monomials.for_each(|i, e| add(&mut sum[Place::of(e).index()], &numerators[i]));
        } else {
            let sum = &mut sum[own.piece.degree - start..][..numerators.len()];
            in_stretches(self.is_shared(sum.len()), sum, |start, sum| {
                sum.iter_mut().zip(&numerators[start..]).for_each(|(sum, c)| add(sum, c));
            });
        }
        Ok(())
    }

    fn add_piece_product(
        self,
        sum: &mut [E],
        start: usize,
        a: &ScaledPiece<'_, E>,
        b: &ScaledPiece<'_, E>,
    ) -> Result<()> {
        let (x, y) = (&a.numerators[..], &b.numerators[..]);
        if self.is_univariate() {
            let order = a.piece.degree + b.piece.degree;
            let sum = &mut sum[order.saturating_sub(start)..];
            return self.add_product(sum, x, y, start.saturating_sub(order));
        }
        // The product of two rows lands in one row.
        let right_rows = b.piece.outline().rows(self.variables);
        for left in a.piece.outline().rows(self.variables) {
            let x = &x[left.indices];
            for right in &right_rows {
                let sum = &mut sum[left.place.plus(right.place).index()..];
                self.add_product(sum, x, &y[right.indices.clone()], 0)?;
            }
        }
        Ok(())
    }

    /// Adds to `sum` the coefficients of `a * b` from degree `skip` on, as far as both go.
    #[inline]
    fn add_product(self, sum: &mut [E], a: &[E], b: &[E], skip: usize) -> Result<()> {
        let (ring, end) = (self.ring, (a.len() + b.len() - 1).min(skip + sum.len()));
        if a.len().min(b.len()) > IN_PLACE {
            let product = ring.mul_window(a, b, skip..end)?;
            sum.iter_mut().zip(product).for_each(|(sum, c)| accumulate(ring, sum, c));
            return Ok(());
        }
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let sum = &mut sum[..end.saturating_sub(skip)];
        in_stretches(self.is_shared(sum.len()), sum, |start, sum| {
            let skip = skip + start;
            for (i, c) in short.iter().enumerate().filter(|(_, c)| !ring.is_zero(c)) {
                let places = sum.iter_mut().skip(i.saturating_sub(skip));
                let pairs = places.zip(long.iter().skip(skip.saturating_sub(i)));
                if a.len() <= b.len() {
                    pairs.for_each(|(sum, other)| ring.add_mul(sum, c, other));
                } else {
                    pairs.for_each(|(sum, other)| ring.add_mul(sum, other, c));
                }
            }
        });
        poll(end - skip)
    }

    /// The sum of the summands, each times its multiplier, as a list of terms.
    fn sparse_sum<'a>(
        self,
        summands: &'a [Summand<'a, E>],
        multipliers: &[Denominator],
    ) -> Result<Terms<E>> {
        let monomials = |own: &ScaledPiece<'a, E>| own.piece.outline().monomials(self.variables);
        let (mut lists, mut factors) = (Vec::new(), Vec::new());
        for (summand, multiplier) in summands.iter().zip(multipliers) {
            match self.scaled(summand, multiplier) {
                Scaled::Piece(sign, own) => {
                    let monomials = monomials(&own)?;
                    let mut terms = Terms::new(monomials.packing());
                    for (words, c) in monomials.iter().zip(own.numerators.iter()) {
                        let c = if sign == Sign::Minus { self.ring.neg(c) } else { c.clone() };
                        terms.push_packed(self.ring, words, c);
                    }
                    lists.push(terms);
                }
                Scaled::Product(a, b) => {
                    factors.push([(monomials(&a)?, a.numerators), (monomials(&b)?, b.numerators)]);
                }
            }
        }

        let mut pairs = Vec::with_capacity(factors.len());
        for pair in &factors {
            pairs.push(
                pair.each_ref()
                    .map(|(monomials, coefficients)| TermsRef { monomials, coefficients }),
            );
        }
        let products = Terms::sum_of_products(self.ring, self.variables, &pairs)?;
        if lists.is_empty() {
            return Ok(products);
        }
        lists.push(products);
        Ok(Terms::sum(self.ring, self.variables, lists))
    }
}
