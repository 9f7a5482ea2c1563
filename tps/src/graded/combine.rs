//! Adding up pieces and products of pieces over a common denominator.

use std::borrow::Cow;
use std::ops::Range;

use krull_algebra_traits::internal::accumulate;
use krull_algebra_traits::{Convolution, Factor, Result, Ring};
use krull_polynomials::internal::Terms;
use krull_runtime::parallel::{in_stretches, map};
use krull_runtime::{poll, reserve_for};

use super::denominator::Denominator;
use super::parts::{Block, Piece, Support};
use super::simplex::{self, Place};
use super::{Graded, Parts, Sign};

/// Up to this length of the shorter row, a product is added in place, one scaled copy at a time.
const IN_PLACE: usize = 3;
/// The most products of rows in one request.
const BATCH: usize = 64;

/// A signed product of dense parts in two variables, each of which is one row.
type Rows<'a, E> = (Sign, &'a [E], &'a [E]);

pub(super) enum Summand<'a, E> {
    /// A block whose storage may be taken over.
    Owned(Block<E>),
    Piece(Sign, Piece<'a, E>),
    Product(Sign, Piece<'a, E>, Piece<'a, E>),
}

/// A summand whose numerators stand over the common denominator.
enum Scaled<'a, E: Clone> {
    Piece(Sign, Piece<'a, E>, Cow<'a, [E]>),
    Product([(Piece<'a, E>, Cow<'a, [E]>); 2]),
}

impl<E> Summand<'_, E> {
    pub(super) fn degrees(&self) -> Range<usize> {
        match self {
            Self::Owned(block) => block.degree..block.piece().end(),
            Self::Piece(_, piece) => piece.degree..piece.end(),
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
        let (denominator, multipliers) =
            Denominator::common(&summands.iter().map(Summand::denominator).collect::<Vec<_>>());
        let work = summands.iter().map(Summand::work).fold(0, usize::saturating_add);
        let length = match self.is_univariate() {
            true => Some(degrees.len()),
            false => self.dense_size(degrees.start).filter(|&size| size / 2 <= work),
        };
        reserve_for::<E>(length.unwrap_or(0))?;
        let mut sum = Vec::new();
        if let (Some(Summand::Owned(block)), Some(Denominator::ONE)) =
            (summands.first_mut(), multipliers.first().cloned())
            && length.is_some()
            && block.degree == degrees.start
            && !matches!(block.support, Support::Sparse(_))
        {
            sum = std::mem::take(&mut block.coefficients).into_vec();
        }
        let skip = usize::from(!sum.is_empty());
        let summands = summands.iter().zip(&multipliers).skip(skip);
        let Some(length) = length else {
            let part = self
                .add_sparse(&summands.map(|(own, by)| self.scaled(own, by)).collect::<Vec<_>>())?;
            self.push_sparse(out, degrees.start, part, denominator);
            return Ok(());
        };
        sum.reserve_exact(length - sum.len());
        sum.resize_with(length, || self.ring.zero());
        let is_long = |(_, a, b): Rows<'_, E>| a.len().min(b.len()) > IN_PLACE;
        let is_batched = summands.clone().filter_map(|(own, _)| self.as_rows(own)).any(is_long);
        let mut rows = Vec::with_capacity(if is_batched { multipliers.len() } else { 0 });
        for (summand, by) in summands {
            match self.as_rows(summand).filter(|_| is_batched && by.get().is_none()) {
                Some(own) => rows.push(own),
                None => self.add_dense(&mut sum, degrees.start, &self.scaled(summand, by))?,
            }
        }
        if !rows.is_empty() {
            self.add_rows(&mut sum, &rows)?;
        }
        if self.is_univariate() {
            self.push_run(out, degrees.start, sum.into(), denominator);
            return Ok(());
        }
        self.push_dense(out, degrees.start, sum, denominator)
    }

    fn as_rows<'a>(self, summand: &Summand<'a, E>) -> Option<Rows<'a, E>> {
        let Summand::Product(sign, a, b) = *summand else { return None };
        let is_row = self.variables == 2
            && matches!((a.support, b.support), (Support::Dense, Support::Dense));
        is_row.then_some((sign, a.coefficients, b.coefficients))
    }

    /// Adds many products through a few requests, so that the ring makes each coefficient once.
    fn add_rows(self, sum: &mut [E], rows: &[Rows<'_, E>]) -> Result<()> {
        let convolve = |rows: &[Rows<'_, E>]| {
            let factors: Vec<_> = rows
                .iter()
                .map(|&(_, a, b)| [Factor::new(a, None), Factor::new(b, None)])
                .collect();
            let pairs: Vec<_> = (0..rows.len()).map(|i| (2 * i, 2 * i + 1)).collect();
            Ok(self
                .ring
                .convolve(&Convolution::new(factors.as_flattened(), &[&pairs], 0..sum.len()))?
                .swap_remove(0))
        };
        let is_shared = self.is_shared(rows.len() * sum.len() / 12);
        let size = if is_shared { rows.len().div_ceil(2).min(BATCH) } else { BATCH };
        let batches: Vec<_> =
            rows.chunk_by(|a, b| a.0 == b.0).flat_map(|rows| rows.chunks(size)).collect();
        let totals: Vec<Result<_>> = map(is_shared, batches.len(), |i| convolve(batches[i]));
        for (batch, total) in batches.iter().zip(totals) {
            for (sum, mut c) in sum.iter_mut().zip(total?) {
                if batch[0].0 == Sign::Minus {
                    self.ring.neg_assign(&mut c);
                }
                accumulate(self.ring, sum, c);
            }
        }
        Ok(())
    }

    fn scaled<'a>(self, summand: &'a Summand<'a, E>, multiplier: &Denominator) -> Scaled<'a, E> {
        let scale = |sign: Sign, piece: Piece<'a, E>| match (multiplier.get(), sign) {
            (None, Sign::Plus) => Cow::Borrowed(piece.coefficients),
            (None, Sign::Minus) => piece.coefficients.iter().map(|c| self.ring.neg(c)).collect(),
            (Some(n), _) => {
                let n = if sign == Sign::Minus { -n } else { n.clone() };
                let own = piece.coefficients;
                map(self.is_shared(own.len()), own.len(), |i| self.ring.mul_integer(&own[i], &n))
                    .into()
            }
        };
        let whole = |piece: Piece<'a, E>| (piece, Cow::Borrowed(piece.coefficients));
        match *summand {
            Summand::Owned(ref block) => {
                Scaled::Piece(Sign::Plus, block.piece(), scale(Sign::Plus, block.piece()))
            }
            Summand::Piece(sign, piece) => Scaled::Piece(sign, piece, scale(Sign::Plus, piece)),
            Summand::Product(sign, a, b) if a.coefficients.len() <= b.coefficients.len() => {
                Scaled::Product([(a, scale(sign, a)), whole(b)])
            }
            Summand::Product(sign, a, b) => Scaled::Product([whole(a), (b, scale(sign, b))]),
        }
    }

    /// Adds to a run that begins at degree `start`, or to a dense part.
    fn add_dense(self, sum: &mut [E], start: usize, summand: &Scaled<'_, E>) -> Result<()> {
        let ring = self.ring;
        match summand {
            Scaled::Piece(sign, piece, numerators) => {
                poll(numerators.len())?;
                let add = |sum: &mut E, c: &E| match (sign, ring.is_zero(sum)) {
                    (Sign::Plus, true) => *sum = c.clone(),
                    (Sign::Plus, false) => ring.add_assign(sum, c),
                    (Sign::Minus, _) => ring.sub_assign(sum, c),
                };
                match piece.support {
                    Support::Sparse(monomials) => monomials
                        .for_each(|i, e| add(&mut sum[Place::of(e).index()], &numerators[i])),
                    _ => {
                        let sum = &mut sum[piece.degree - start..][..numerators.len()];
                        in_stretches(self.is_shared(sum.len()), sum, |start, sum| {
                            sum.iter_mut()
                                .zip(&numerators[start..])
                                .for_each(|(sum, c)| add(sum, c));
                        });
                    }
                }
                Ok(())
            }
            Scaled::Product([(a, x), (b, y)]) if self.is_univariate() => {
                let order = a.degree + b.degree;
                self.add_product(
                    &mut sum[order.saturating_sub(start)..],
                    x,
                    y,
                    start.saturating_sub(order),
                )
            }
            Scaled::Product([(a, x), (b, y)]) => {
                let rows = self.rows(*b, y);
                for (first, x) in self.rows(*a, x) {
                    for &(second, y) in &rows {
                        self.add_product(&mut sum[first.plus(second).index()..], x, y, 0)?;
                    }
                }
                Ok(())
            }
        }
    }

    /// The rows of a part. Each term of a sparse part is a row of its own.
    fn rows<'a>(self, piece: Piece<'_, E>, mut numerators: &'a [E]) -> Vec<(Place, &'a [E])> {
        let mut rows = Vec::new();
        let mut take = |(place, length): (Place, usize)| {
            rows.extend(numerators.split_off(..length).map(|row| (place, row)));
        };
        match piece.support {
            Support::Sparse(monomials) => {
                monomials.for_each(|_, exponents| take((Place::of(exponents), 1)));
            }
            _ => simplex::for_each_row(self.variables, piece.degree, |first| {
                take((Place::of(first), first[self.variables - 2] + 1));
            }),
        }
        rows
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
                let pairs = sum
                    .iter_mut()
                    .skip(i.saturating_sub(skip))
                    .zip(long.iter().skip(skip.saturating_sub(i)));
                if a.len() <= b.len() {
                    pairs.for_each(|(sum, other)| ring.add_mul(sum, c, other));
                } else {
                    pairs.for_each(|(sum, other)| ring.add_mul(sum, other, c));
                }
            }
        });
        poll(end - skip)
    }

    fn add_sparse(self, summands: &[Scaled<'_, E>]) -> Result<Terms<E>> {
        let (mut lists, mut factors) = (Vec::new(), Vec::new());
        for summand in summands {
            match summand {
                Scaled::Piece(sign, piece, numerators) => {
                    let mut terms = Terms::new(self.monomials(*piece)?.packing());
                    for (words, c) in self.monomials(*piece)?.iter().zip(numerators.iter()) {
                        terms.push_packed(
                            self.ring,
                            words,
                            if *sign == Sign::Minus { self.ring.neg(c) } else { c.clone() },
                        );
                    }
                    lists.push(terms);
                }
                Scaled::Product([(a, x), (b, y)]) => {
                    factors.push((self.monomials(*a)?, x, self.monomials(*b)?, y));
                }
            }
        }
        let pairs: Vec<_> =
            factors.iter().map(|(a, x, b, y)| ((&**a, &x[..]), (&**b, &y[..]))).collect();
        let products = Terms::sum_of_products(self.ring, self.variables, &pairs)?;
        if lists.is_empty() {
            return Ok(products);
        }
        lists.push(products);
        Ok(Terms::sum(self.ring, self.variables, lists))
    }
}
