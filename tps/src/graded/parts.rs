//! The storage: a sorted list of blocks, each with one denominator.
//!
//! In one variable a block is a run of consecutive degrees, and in several it is one homogeneous
//! part. [`Parts`] owns the blocks, a [`Slice`] borrows a range of degrees, and a [`Piece`] is what
//! a slice sees of one block.

use std::ops::Range;

use smallvec::SmallVec;

use super::denominator::Denominator;
use super::support::{Outline, Support};

/// Up to this many zeros between two runs are stored rather than skipped.
pub(super) const GAP: usize = 32;

/// One coefficient lives inline, so that a step of a recurrence allocates nothing.
pub(super) type Coefficients<E> = SmallVec<[E; 1]>;

/// Numerators over one denominator, from `degree` on.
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
    pub(super) cancel_above: u64,
}

/// The parts of a polynomial in a range of degrees.
pub struct Slice<'a, E> {
    blocks: &'a [Block<E>],
    start: usize,
    end: usize,
}

/// Consecutive coefficients with no denominator.
pub(super) struct Run<'a, E> {
    pub(super) degree: usize,
    pub(super) coefficients: &'a [E],
}

// A derived `Copy` would ask for `E: Copy`.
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

impl<'a, E> Piece<'a, E> {
    #[inline]
    pub(super) fn degrees(&self) -> Range<usize> {
        self.degree..self.end()
    }

    #[inline]
    pub(super) fn outline(&self) -> Outline<'a> {
        Outline { degrees: self.degrees(), terms: self.coefficients.len(), support: self.support }
    }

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
    pub(super) fn run(degree: usize, coefficients: Coefficients<E>) -> Self {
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
        for block in &mut self.blocks {
            block.degree = block.degree.wrapping_add_signed(offset);
        }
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

    /// This slice, if it is one run with no denominator.
    #[inline]
    pub(super) fn as_run(self) -> Option<Run<'a, E>> {
        let [Block { degree, support: Support::Run, coefficients, denominator }] = self.blocks
        else {
            return None;
        };
        let (start, end) = (self.start.max(*degree), self.end.min(degree + coefficients.len()));
        let run =
            || Run { degree: start, coefficients: &coefficients[start - degree..end - degree] };
        denominator.get().is_none().then(run)
    }

    /// The pieces without their coefficients.
    pub(super) fn outline(self) -> Vec<Outline<'a>> {
        self.pieces().map(|piece| piece.outline()).collect()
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
