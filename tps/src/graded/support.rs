//! Which monomials a block holds. Nothing here depends on the coefficients, so it is compiled once.

use std::borrow::Cow;
use std::ops::Range;

use krull_algebra_traits::Result;
use krull_polynomials::internal::{Monomials, Packing};

use super::simplex::{self, Place};

/// The monomials that a block's coefficients belong to.
#[derive(Clone, Debug)]
pub(super) enum Support {
    /// In one variable: consecutive degrees.
    Run,
    /// Every monomial of one degree, as [`simplex`] lays them out.
    Dense,
    /// Some monomials of one degree.
    Sparse(Box<Monomials>),
}

impl Support {
    /// How much the degree grows from one coefficient to the next.
    #[inline]
    pub(super) fn degree_step(&self) -> usize {
        usize::from(matches!(self, Self::Run))
    }
}

/// A piece without its coefficients.
pub(super) struct Outline<'a> {
    pub(super) degrees: Range<usize>,
    pub(super) terms: usize,
    pub(super) support: &'a Support,
}

/// Coefficients of a part that differ only in their last two exponents.
pub(super) struct Row {
    /// Where the first of them lies in a dense part.
    pub(super) place: Place,
    /// Where they lie among the coefficients of their own part.
    pub(super) indices: Range<usize>,
}

impl<'a> Outline<'a> {
    /// The monomial of each coefficient.
    pub(super) fn monomials(&self, variables: usize) -> Result<Cow<'a, Monomials>> {
        if let Support::Sparse(monomials) = self.support {
            return Ok(Cow::Borrowed(monomials));
        }
        let mut monomials = Monomials::new(Packing::new(variables, self.degrees.end - 1)?);
        if matches!(self.support, Support::Run) {
            self.degrees.clone().for_each(|degree| monomials.push(&[degree][..variables]));
        } else {
            simplex::for_each_monomial(variables, self.degrees.start, &mut |e| monomials.push(e));
        }
        Ok(Cow::Owned(monomials))
    }

    /// The rows of a part in several variables. Each term of a sparse part is a row of its own.
    pub(super) fn rows(&self, variables: usize) -> Vec<Row> {
        let (mut rows, mut start) = (Vec::new(), 0);
        let mut push = |first: &[usize], length: usize| {
            rows.push(Row { place: Place::of(first), indices: start..start + length });
            start += length;
        };
        match self.support {
            Support::Sparse(monomials) => monomials.for_each(|_, exponents| push(exponents, 1)),
            _ => simplex::for_each_row(variables, self.degrees.start, &mut |first| {
                push(first, first[variables - 2] + 1);
            }),
        }
        rows
    }
}

/// The largest exponent of each variable in pieces of ascending degree.
pub(super) fn largest_exponents(variables: usize, pieces: &[Outline<'_>]) -> Vec<usize> {
    let mut largest = vec![0; variables];
    for piece in pieces {
        match piece.support {
            Support::Sparse(monomials) => {
                for (most, own) in largest.iter_mut().zip(monomials.degrees()) {
                    *most = own.max(*most);
                }
            }
            Support::Run | Support::Dense => largest.fill(piece.degrees.end - 1),
        }
    }
    largest
}

/// The degrees of a factor that reach `degrees` when multiplied with the degrees `other`.
#[inline]
pub(super) fn partners(other: Range<usize>, degrees: &Range<usize>) -> Range<usize> {
    (degrees.start + 1).saturating_sub(other.end)..degrees.end.saturating_sub(other.start)
}
