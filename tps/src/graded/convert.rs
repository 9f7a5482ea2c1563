//! Between parts and lists of terms.

use std::borrow::Cow;

use krull_algebra_traits::{Result, Ring};
use krull_polynomials::internal::{Monomials, Packing, Terms};
use krull_runtime::{poll, reserve_for};

use super::denominator::Denominator;
use super::parts::{Block, Coefficients, GAP, Piece, Support};
use super::simplex::{self, Place};
use super::{Graded, Parts, Sign, Slice, Sum};

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The parts of a polynomial.
    pub fn from_terms(self, terms: &Terms<E>) -> Parts<E> {
        let (mut parts, monomials, mut start) = (Parts::default(), &terms.monomials, 0);
        let gap = if self.is_univariate() { GAP } else { 0 };
        while start < terms.len() {
            let joins = |&i: &usize| monomials.degree(i) - monomials.degree(i - 1) <= gap;
            let end = start + 1 + (start + 1..terms.len()).take_while(joins).count();
            let (numerators, denominator) =
                self.clear_denominators(terms.coefficients[start..end].to_vec());
            let degree = monomials.degree(start);
            if self.is_univariate() {
                let mut run = Coefficients::new();
                for (i, c) in (start..).zip(numerators) {
                    run.resize(monomials.degree(i) - degree, self.ring.zero());
                    run.push(c);
                }
                self.push_run(&mut parts, degree, run, denominator);
            } else {
                let mut part =
                    Terms { monomials: Monomials::new(terms.packing()), coefficients: numerators };
                (start..end).for_each(|i| part.monomials.push_packed(monomials.get(i)));
                self.push_sparse(&mut parts, degree, part, denominator);
            }
            start = end;
        }
        parts
    }

    /// The parts of a series in one variable, from its coefficients from `degree` on.
    pub fn from_run(self, degree: usize, coefficients: Vec<E>) -> Parts<E> {
        let (mut parts, (run, denominator)) =
            (Parts::default(), self.clear_denominators(coefficients));
        self.push_run(&mut parts, degree, run.into(), denominator);
        parts
    }

    /// The part whose coefficients `coefficient` gives, each from its exponents.
    pub fn tabulate(
        self,
        degree: usize,
        coefficient: impl Fn(&[usize]) -> Result<E>,
    ) -> Result<Parts<E>> {
        if self.is_univariate() {
            let c = if degree > 0 && self.variables == 0 {
                self.ring.zero()
            } else {
                coefficient(&[degree][..self.variables])?
            };
            return Ok(if self.is_flat() {
                self.single(degree, c)
            } else {
                self.from_run(degree, vec![c])
            });
        }
        reserve_for::<E>(simplex::size(self.variables, degree))?;
        let (mut terms, mut outcome) = (Terms::new(Packing::new(self.variables, degree)?), Ok(()));
        simplex::for_each_monomial(self.variables, degree, |exponents| {
            if outcome.is_ok() {
                outcome = poll(1)
                    .and_then(|()| coefficient(exponents))
                    .map(|c| terms.push(self.ring, exponents, c));
            }
        });
        outcome.map(|()| self.from_terms(&terms))
    }

    /// A constant.
    pub fn constant(self, value: E) -> Parts<E> {
        self.from_terms(&Terms::constant(self.ring, self.variables, value))
    }

    fn clear_denominators(self, mut values: Vec<E>) -> (Vec<E>, Denominator) {
        if !self.ring.has_denominators() {
            return (values, Denominator::ONE);
        }
        let denominator = Denominator::new(self.ring.common_denominator(values.iter()));
        if let Some(n) = denominator.get() {
            values.iter_mut().for_each(|c| *c = self.ring.mul_integer(c, n));
        }
        (values, denominator)
    }

    /// The number of monomials of `degree`, if they may be stored densely.
    pub(super) fn dense_size(self, degree: usize) -> Option<usize> {
        (self.variables <= simplex::MAX_VARIABLES).then(|| simplex::size(self.variables, degree))
    }

    /// Appends a part in several variables, densely if at least half of its terms are there.
    pub(super) fn push_sparse(
        self,
        parts: &mut Parts<E>,
        degree: usize,
        part: Terms<E>,
        denominator: Denominator,
    ) {
        let Terms { monomials, mut coefficients } = part;
        let support = match self.dense_size(degree).filter(|&size| size <= 2 * coefficients.len()) {
            None => Support::Sparse(Box::new(monomials)),
            Some(size) if size == coefficients.len() => Support::Dense,
            Some(size) => {
                let mut sparse = std::mem::replace(&mut coefficients, vec![self.ring.zero(); size]);
                monomials.for_each(|i, e| {
                    std::mem::swap(&mut coefficients[Place::of(e).index()], &mut sparse[i]);
                });
                Support::Dense
            }
        };
        self.push(parts, Block { degree, support, coefficients: coefficients.into(), denominator });
    }

    /// Appends a part in several variables, sparsely if most of its terms are zero.
    pub(super) fn push_dense(
        self,
        parts: &mut Parts<E>,
        degree: usize,
        part: Vec<E>,
        denominator: Denominator,
    ) -> Result<()> {
        if 3 * part.iter().filter(|c| !self.ring.is_zero(c)).count() >= part.len() {
            self.push(
                parts,
                Block { degree, support: Support::Dense, coefficients: part.into(), denominator },
            );
            return Ok(());
        }
        let (mut terms, mut part) =
            (Terms::new(Packing::new(self.variables, degree)?), part.into_iter());
        simplex::for_each_monomial(self.variables, degree, |exponents| {
            part.next().into_iter().for_each(|c| terms.push(self.ring, exponents, c));
        });
        self.push_sparse(parts, degree, terms, denominator);
        Ok(())
    }

    /// Calls `visit` with the exponents of each stored numerator, and the numerator.
    pub(super) fn for_each_term<'a>(
        self,
        piece: Piece<'a, E>,
        mut visit: impl FnMut(&[usize], &'a E),
    ) {
        let mut coefficients = piece.coefficients.iter();
        let mut next =
            |exponents: &[usize]| coefficients.next().into_iter().for_each(|c| visit(exponents, c));
        match piece.support {
            Support::Run => {
                (piece.degree..piece.end()).for_each(|degree| next(&[degree][..self.variables]));
            }
            Support::Dense => simplex::for_each_monomial(self.variables, piece.degree, next),
            Support::Sparse(monomials) => monomials.for_each(|_, exponents| next(exponents)),
        }
    }

    pub(super) fn monomials<'a>(self, piece: Piece<'a, E>) -> Result<Cow<'a, Monomials>> {
        if let Support::Sparse(monomials) = piece.support {
            return Ok(Cow::Borrowed(monomials));
        }
        let mut monomials = Monomials::new(Packing::new(self.variables, piece.end() - 1)?);
        self.for_each_term(piece, |exponents, _| monomials.push(exponents));
        Ok(Cow::Owned(monomials))
    }

    fn value(self, numerator: &E, denominator: &Denominator) -> Result<E> {
        denominator
            .get()
            .map_or_else(|| Ok(numerator.clone()), |n| self.ring.div_integer(numerator, n))
    }

    /// The terms of a slice.
    pub fn to_terms(self, slice: Slice<'_, E>) -> Result<Terms<E>> {
        reserve_for::<E>(slice.stored())?;
        let mut terms =
            Terms::new(Packing::new(self.variables, slice.span().end.saturating_sub(1))?);
        for piece in slice.pieces() {
            let monomials = self.monomials(piece)?;
            for (words, c) in monomials.repacked(terms.packing()).iter().zip(piece.coefficients) {
                poll(1)?;
                terms.push_packed(self.ring, words, self.value(c, piece.denominator)?);
            }
        }
        Ok(terms)
    }

    /// The image in `target` under a map on terms that commutes with division by integers.
    pub fn map_linear(
        self,
        slice: Slice<'_, E>,
        target: Self,
        map: &dyn Fn(Terms<E>) -> Result<Terms<E>>,
    ) -> Result<Parts<E>> {
        let mut images = Vec::new();
        for piece in slice.pieces() {
            poll(piece.coefficients.len())?;
            let monomials = self.monomials(piece)?;
            let mut numerators = Terms::new(monomials.packing());
            monomials
                .iter()
                .zip(piece.coefficients)
                .for_each(|(words, c)| numerators.push_packed(self.ring, words, c.clone()));
            let mut image = target.from_terms(&map(numerators)?);
            image
                .blocks
                .iter_mut()
                .for_each(|block| block.denominator = block.denominator.times(piece.denominator));
            images.push(image);
        }
        if images.len() <= 1 {
            return Ok(images.pop().unwrap_or_default());
        }
        let mut sum = Sum::default();
        images.iter().for_each(|image| _ = sum.add(Sign::Plus, image.all()));
        target
            .evaluate(&sum, 0..images.iter().map(|image| image.all().span().end).max().unwrap_or(0))
    }

    /// The coefficient of one monomial, whose degree does not overflow.
    pub fn coefficient(self, slice: Slice<'_, E>, exponents: &[usize]) -> Result<E> {
        let degree = exponents.iter().sum();
        let found =
            slice.slice(degree..degree + 1).pieces().next().and_then(|piece| match piece.support {
                Support::Run => Some((piece, 0)),
                Support::Dense => Some((piece, Place::of(exponents).index())),
                Support::Sparse(monomials) => Some((piece, monomials.find(exponents)?)),
            });
        found.map_or_else(
            || Ok(self.ring.zero()),
            |(piece, i)| self.value(&piece.coefficients[i], piece.denominator),
        )
    }

    /// The constant term.
    pub fn value_at_origin(self, slice: Slice<'_, E>) -> Result<E> {
        self.coefficient(slice, &vec![0; self.variables])
    }

    /// The stored numerators with their degrees. Each is zero exactly when its coefficient is.
    pub fn numerators<'a>(self, slice: Slice<'a, E>) -> impl Iterator<Item = (usize, &'a E)> {
        slice.pieces().flat_map(|piece| {
            let step = usize::from(matches!(piece.support, Support::Run));
            piece.coefficients.iter().enumerate().map(move |(i, c)| (piece.degree + i * step, c))
        })
    }

    /// The largest exponent of each variable.
    pub fn degrees(self, slice: Slice<'_, E>) -> Vec<usize> {
        let mut degrees = vec![0; self.variables];
        for piece in slice.pieces() {
            match piece.support {
                Support::Sparse(monomials) => {
                    degrees
                        .iter_mut()
                        .zip(monomials.degrees())
                        .for_each(|(most, own)| *most = own.max(*most));
                }
                _ => degrees.fill(piece.end() - 1),
            }
        }
        degrees
    }
}
