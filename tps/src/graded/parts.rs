//! The storage: a sorted list of blocks, each with one denominator.

use std::ops::Range;

use krull_algebra_traits::Ring;
use krull_algebra_traits::internal::Side;
use krull_polynomials::internal::Monomials;
use num_bigint::BigInt;
use smallvec::SmallVec;

use super::Graded;
use super::denominator::Denominator;

/// Up to this many zeros between two runs are stored rather than skipped.
pub(super) const GAP: usize = 32;

/// One coefficient lives inline, so that a step of a recurrence allocates nothing.
pub(super) type Coefficients<E> = SmallVec<[E; 1]>;

/// The monomials that a block's coefficients belong to.
#[derive(Clone, Debug)]
pub(super) enum Support {
    /// In one variable: consecutive degrees.
    Run,
    /// Every monomial of one degree, as [`simplex`](super::simplex) lays them out.
    Dense,
    /// Some monomials of one degree.
    Sparse(Box<Monomials>),
}

#[derive(Clone, Debug)]
pub(super) struct Block<E> {
    pub(super) degree: usize,
    pub(super) support: Support,
    pub(super) coefficients: Coefficients<E>,
    pub(super) denominator: Denominator,
}

/// A block, or a stretch of a run.
pub(super) struct Piece<'a, E> {
    pub(super) degree: usize,
    pub(super) support: &'a Support,
    pub(super) coefficients: &'a [E],
    pub(super) denominator: &'a Denominator,
}

/// A polynomial, by ascending degree. Degrees that no block covers are zero. No block is all
/// zeros, and no run begins or ends with one.
#[derive(Clone, Debug)]
pub struct Parts<E> {
    pub(super) blocks: SmallVec<[Block<E>; 1]>,
    /// The size in bits past which a lone coefficient is next brought to lowest terms.
    cancel_above: u64,
}

/// The parts of a polynomial in a range of degrees.
pub struct Slice<'a, E> {
    blocks: &'a [Block<E>],
    start: usize,
    end: usize,
}

macro_rules! copy {
    ($($view:ident),*) => {$(
        impl<E> Clone for $view<'_, E> {
            fn clone(&self) -> Self {
                *self
            }
        }
        impl<E> Copy for $view<'_, E> {}
    )*};
}
copy!(Piece, Slice);

impl<E> Block<E> {
    #[inline]
    pub(super) fn piece(&self) -> Piece<'_, E> {
        let Self { degree, support, coefficients, denominator } = self;
        Piece { degree: *degree, support, coefficients, denominator }
    }
}

impl<E> Piece<'_, E> {
    /// The first degree past this piece.
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.degree + if matches!(self.support, Support::Run) { self.coefficients.len() } else { 1 }
    }
}

impl<E> Default for Parts<E> {
    fn default() -> Self {
        Self { blocks: SmallVec::new(), cancel_above: 0 }
    }
}

impl<E> Parts<E> {
    #[inline]
    fn run(degree: usize, coefficients: Coefficients<E>) -> Self {
        let block =
            Block { degree, support: Support::Run, coefficients, denominator: Denominator::ONE };
        Self { blocks: SmallVec::from_buf([block]), cancel_above: 0 }
    }

    /// All degrees.
    #[inline]
    pub fn all(&self) -> Slice<'_, E> {
        Slice { blocks: &self.blocks, start: 0, end: usize::MAX }
    }

    /// The given degrees.
    #[inline]
    pub fn slice(&self, degrees: Range<usize>) -> Slice<'_, E> {
        self.all().slice(degrees)
    }

    /// Moves every part up or down by `offset` degrees. In one variable only.
    pub fn shift(&mut self, offset: isize) {
        self.blocks
            .iter_mut()
            .for_each(|block| block.degree = block.degree.wrapping_add_signed(offset));
    }
}

impl<'a, E> Slice<'a, E> {
    /// The degrees of this slice that lie in `degrees`.
    #[inline]
    #[must_use]
    pub fn slice(self, degrees: Range<usize>) -> Self {
        let (start, end) = (self.start.max(degrees.start), self.end.min(degrees.end));
        let blocks = match self.blocks {
            _ if start >= end => &[],
            [only] if only.degree < end && only.piece().end() > start => self.blocks,
            [] | [_] => &[],
            blocks => {
                let blocks =
                    &blocks[blocks.partition_point(|block| block.piece().end() <= start)..];
                &blocks[..blocks.partition_point(|block| block.degree < end)]
            }
        };
        Self { blocks, start, end }
    }

    /// The degrees from `start` on.
    #[inline]
    #[must_use]
    pub fn from(self, start: usize) -> Self {
        self.slice(start..usize::MAX)
    }

    /// Whether nothing is stored here, so that these parts are zero.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.blocks.is_empty()
    }

    /// The degrees from the first stored part to the last.
    #[inline]
    pub fn span(self) -> Range<usize> {
        match (self.blocks.first(), self.blocks.last()) {
            (Some(first), Some(last)) => {
                first.degree.max(self.start)..last.piece().end().min(self.end)
            }
            _ => 0..0,
        }
    }

    /// The coefficient of a flat series in `degree`, if one is stored.
    #[inline]
    pub fn get(self, degree: usize) -> Option<&'a E> {
        let block = self.slice(degree..degree + 1).blocks.first()?;
        block.coefficients.get(degree - block.degree)
    }

    /// The number of stored coefficients.
    pub fn stored(self) -> usize {
        self.pieces().map(|piece| piece.coefficients.len()).sum()
    }

    /// Whether there are at most `count` stored coefficients, in a few blocks.
    #[inline]
    pub(super) fn is_short(self, count: usize) -> bool {
        self.blocks.len() <= 16 && self.stored() <= count
    }

    #[inline]
    pub(super) fn pieces(
        self,
    ) -> impl DoubleEndedIterator<Item = Piece<'a, E>> + ExactSizeIterator {
        self.blocks.iter().map(move |block| {
            let piece = block.piece();
            if !matches!(piece.support, Support::Run) {
                return piece;
            }
            let (degree, end) = (piece.degree.max(self.start), piece.end().min(self.end));
            let coefficients = &piece.coefficients[degree - piece.degree..end - piece.degree];
            Piece { degree, coefficients, ..piece }
        })
    }
}

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// Appends a run to `parts`, without the zeros at its ends.
    #[inline]
    pub(super) fn push_run(
        self,
        parts: &mut Parts<E>,
        degree: usize,
        mut run: Coefficients<E>,
        denominator: Denominator,
    ) {
        let Some(last) = run.iter().rposition(|c| !self.ring.is_zero(c)) else { return };
        run.truncate(last + 1);
        let zeros = run.iter().take_while(|c| self.ring.is_zero(c)).count();
        if zeros > 0 {
            run.drain(..zeros);
        }
        parts.blocks.push(Block {
            degree: degree + zeros,
            support: Support::Run,
            coefficients: run,
            denominator,
        });
    }

    /// The first degree and the coefficients of a slice that is one run with no denominator.
    #[inline]
    pub(super) fn as_run<'a>(self, slice: Slice<'a, E>) -> Option<(usize, &'a [E])> {
        let [Block { degree, support: Support::Run, coefficients, denominator }] = slice.blocks
        else {
            return None;
        };
        let (start, end) = (slice.start.max(*degree), slice.end.min(degree + coefficients.len()));
        denominator.get().is_none().then(|| (start, &coefficients[start - degree..end - degree]))
    }

    /// One part of a flat series.
    #[inline]
    pub(super) fn single(self, degree: usize, coefficient: E) -> Parts<E> {
        if self.ring.is_zero(&coefficient) {
            Parts::default()
        } else {
            Parts::run(degree, SmallVec::from_buf([coefficient]))
        }
    }

    /// Consecutive coefficients with no denominator.
    #[inline]
    pub(super) fn run(self, degree: usize, run: Vec<E>) -> Parts<E> {
        if run
            .first()
            .zip(run.last())
            .is_some_and(|(a, b)| !self.ring.is_zero(a) && !self.ring.is_zero(b))
        {
            return Parts::run(degree, run.into());
        }
        let mut parts = Parts::default();
        self.push_run(&mut parts, degree, run.into(), Denominator::ONE);
        parts
    }

    /// Appends one part of a flat series.
    #[inline]
    pub fn append_coefficient(self, parts: &mut Parts<E>, degree: usize, coefficient: E) {
        match parts.blocks.last_mut() {
            Some(last)
                if last.degree + last.coefficients.len() == degree
                    && !self.ring.is_zero(&coefficient) =>
            {
                last.coefficients.push(coefficient);
            }
            _ => self.append(parts, self.single(degree, coefficient)),
        }
    }

    /// Appends parts of higher degree, and brings them to lowest terms.
    #[inline]
    pub fn append(self, parts: &mut Parts<E>, higher: Parts<E>) {
        for mut block in higher.blocks {
            // A gcd costs as much as many products, so a block of one coefficient waits until its
            // denominator has grown by an eighth.
            let due = |n: &&BigInt| block.coefficients.len() > 1 || n.bits() > parts.cancel_above;
            if let Some(mut denominator) = block.denominator.get().filter(due).cloned() {
                self.ring.cancel(&mut block.coefficients, &mut denominator);
                parts.cancel_above = denominator.bits() + denominator.bits() / 8;
                block.denominator = Denominator::new(denominator);
            }
            match parts.blocks.last_mut() {
                Some(last @ Block { support: Support::Run, .. })
                    if block.degree - last.piece().end() <= GAP
                        && last.denominator == block.denominator =>
                {
                    let run = &mut last.coefficients;
                    (run.len()..block.degree - last.degree)
                        .for_each(|_| run.push(self.ring.zero()));
                    if block.coefficients.spilled() {
                        run.extend(block.coefficients.into_vec());
                    } else if let Some(only) = block.coefficients.pop() {
                        run.push(only);
                    }
                }
                _ => parts.blocks.push(block),
            }
        }
    }

    /// `parts` in lowest terms.
    pub fn cancelled(self, parts: Parts<E>) -> Parts<E> {
        let mut cancelled = Parts::default();
        self.append(&mut cancelled, parts);
        cancelled
    }

    /// A copy of a slice.
    pub fn copy(self, slice: Slice<'_, E>) -> Parts<E> {
        self.map_numerators(slice, |_, c| c.clone())
    }

    /// Applies a linear map to each stored numerator, given with its degree.
    pub(super) fn map_numerators(
        self,
        slice: Slice<'_, E>,
        map: impl Fn(usize, &E) -> E,
    ) -> Parts<E> {
        let mut image = Parts::default();
        for Piece { degree, support, coefficients, denominator } in slice.pieces() {
            let step = usize::from(matches!(support, Support::Run));
            let coefficients =
                coefficients.iter().enumerate().map(|(i, c)| map(degree + i * step, c)).collect();
            self.push(
                &mut image,
                Block {
                    degree,
                    support: support.clone(),
                    coefficients,
                    denominator: denominator.clone(),
                },
            );
        }
        image
    }

    /// Appends a block of any kind, unless it is zero.
    pub(super) fn push(self, parts: &mut Parts<E>, block: Block<E>) {
        if matches!(block.support, Support::Run) {
            self.push_run(parts, block.degree, block.coefficients, block.denominator);
        } else if !block.coefficients.iter().all(|c| self.ring.is_zero(c)) {
            parts.blocks.push(block);
        }
    }

    /// Negates in place.
    pub fn negate(self, parts: &mut Parts<E>) {
        parts
            .blocks
            .iter_mut()
            .flat_map(|block| &mut block.coefficients)
            .for_each(|c| self.ring.neg_assign(c));
    }

    /// Multiplies by a unit, which is a constant polynomial, on the given side.
    pub fn scale(self, parts: &mut Parts<E>, unit: &Parts<E>, side: Side) {
        let (ring, Some(unit)) = (self.ring, unit.blocks.first()) else { return };
        let factor = &unit.coefficients[0];
        let is_one = ring.is_one(factor);
        let is_minus_one = !is_one && ring.is_one(&ring.neg(factor));
        for block in &mut parts.blocks {
            block.denominator = block.denominator.times(&unit.denominator);
            for c in block.coefficients.iter_mut().take_while(|_| !is_one) {
                if is_minus_one {
                    ring.neg_assign(c);
                } else {
                    let (a, b) = side.arrange(&*c, factor);
                    *c = ring.mul(a, b);
                }
            }
        }
    }
}
