//! Between parts and lists of terms, and between the dense and the sparse form of a part.
//!
//! A sparse part turns dense when half of its terms are there, and a dense one sparse below a
//! third. The gap keeps a part near the border from changing back and forth.

use krull_algebra_traits::{Result, Ring};
use krull_polynomials::internal::{Monomials, Packing, Terms};
use krull_runtime::{poll, reserve_for};

use super::denominator::Denominator;
use super::parts::{Block, Coefficients, GAP};
use super::simplex::{self, Place};
use super::support::Support;
use super::{Graded, Parts, Sign, Slice, Sum};

/// The first term after `start` whose degree is more than `gap` above that of the one before.
fn block_end(monomials: &Monomials, start: usize, gap: usize) -> usize {
    let is_apart = |&i: &usize| monomials.degree(i) - monomials.degree(i - 1) > gap;
    (start + 1..monomials.len()).find(is_apart).unwrap_or(monomials.len())
}

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The parts of a polynomial.
    pub fn from_terms(self, terms: &Terms<E>) -> Parts<E> {
        let (mut parts, monomials, mut start) = (Parts::default(), &terms.monomials, 0);
        let gap = if self.is_univariate() { GAP } else { 0 };
        while start < terms.len() {
            let end = block_end(monomials, start, gap);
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
        let (run, denominator) = self.clear_denominators(coefficients);
        let mut parts = Parts::default();
        self.push_run(&mut parts, degree, run.into(), denominator);
        parts
    }

    /// The coefficients below degree `end` of a series in one variable.
    pub fn to_run(self, slice: Slice<'_, E>, end: usize) -> Result<Vec<E>> {
        reserve_for::<E>(end)?;
        let mut run = vec![self.ring.zero(); end];
        for piece in slice.slice(0..end).pieces() {
            for (place, c) in run[piece.degree..].iter_mut().zip(piece.coefficients) {
                poll(1)?;
                *place = self.value(c, piece.denominator)?;
            }
        }
        Ok(run)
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
        self.tabulate_simplex(degree, &coefficient)
    }

    fn tabulate_simplex(
        self,
        degree: usize,
        coefficient: &dyn Fn(&[usize]) -> Result<E>,
    ) -> Result<Parts<E>> {
        reserve_for::<E>(simplex::size(self.variables, degree))?;
        let mut terms = Terms::new(Packing::new(self.variables, degree)?);
        simplex::try_for_each_monomial(self.variables, degree, &mut |exponents| {
            poll(1)?;
            terms.push(self.ring, exponents, coefficient(exponents)?);
            Ok(())
        })?;
        Ok(self.from_terms(&terms))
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
        let mut terms = Terms::new(Packing::new(self.variables, degree)?);
        let mut coefficients = part.into_iter();
        simplex::for_each_monomial(self.variables, degree, &mut |exponents| {
            if let Some(c) = coefficients.next() {
                terms.push(self.ring, exponents, c);
            }
        });
        self.push_sparse(parts, degree, terms, denominator);
        Ok(())
    }

    fn value(self, numerator: &E, denominator: &Denominator) -> Result<E> {
        match denominator.get() {
            Some(n) => self.ring.div_integer(numerator, n),
            None => Ok(numerator.clone()),
        }
    }

    /// The terms of a slice.
    pub fn to_terms(self, slice: Slice<'_, E>) -> Result<Terms<E>> {
        reserve_for::<E>(slice.stored())?;
        let mut terms =
            Terms::new(Packing::new(self.variables, slice.span().end.saturating_sub(1))?);
        for piece in slice.pieces() {
            let monomials = piece.outline().monomials(self.variables)?;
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
        self.map_pieces(slice, target, &E::clone, map)
    }

    /// The image over another ring, under an additive map on coefficients that takes those without
    /// a denominator to such, as taking one entry of a matrix does.
    pub fn project<S: Ring>(
        self,
        slice: Slice<'_, E>,
        target: Graded<'_, S>,
        map: &dyn Fn(&E) -> S::Element,
    ) -> Result<Parts<S::Element>> {
        self.map_pieces(slice, target, map, &Ok)
    }

    /// Applies `convert` to each numerator, and then `map` to the terms over each denominator.
    fn map_pieces<F: Clone + Send + Sync, S: Ring<Element = F>>(
        self,
        slice: Slice<'_, E>,
        target: Graded<'_, S>,
        convert: &dyn Fn(&E) -> F,
        map: &dyn Fn(Terms<F>) -> Result<Terms<F>>,
    ) -> Result<Parts<F>> {
        let mut images = Vec::new();
        for piece in slice.pieces() {
            poll(piece.coefficients.len())?;
            let monomials = piece.outline().monomials(self.variables)?;
            let mut numerators = Terms::new(monomials.packing());
            for (words, c) in monomials.iter().zip(piece.coefficients) {
                numerators.push_packed(target.ring, words, convert(c));
            }
            let mut image = target.from_terms(&map(numerators)?);
            for block in &mut image.blocks {
                block.denominator = block.denominator.times(piece.denominator);
            }
            images.push(image);
        }
        if images.len() <= 1 {
            return Ok(images.pop().unwrap_or_default());
        }

        let (mut sum, mut end) = (Sum::default(), 0);
        for image in &images {
            sum.add(Sign::Plus, image.all());
            end = end.max(image.all().span().end);
        }
        target.evaluate(&sum, 0..end)
    }

    /// The coefficient of one monomial, whose degree does not overflow.
    pub fn coefficient(self, slice: Slice<'_, E>, exponents: &[usize]) -> Result<E> {
        let degree = exponents.iter().sum();
        let Some(piece) = slice.slice(degree..degree + 1).pieces().next() else {
            return Ok(self.ring.zero());
        };
        let index = match piece.support {
            Support::Run => Some(0),
            Support::Dense => Some(Place::of(exponents).index()),
            Support::Sparse(monomials) => monomials.find(exponents),
        };
        match index {
            Some(index) => self.value(&piece.coefficients[index], piece.denominator),
            None => Ok(self.ring.zero()),
        }
    }

    /// The constant term.
    pub fn value_at_origin(self, slice: Slice<'_, E>) -> Result<E> {
        self.coefficient(slice, &vec![0; self.variables])
    }

    /// The stored numerators with their degrees. Each is zero exactly when its coefficient is.
    pub fn numerators<'a>(self, slice: Slice<'a, E>) -> impl Iterator<Item = (usize, &'a E)> {
        slice.pieces().flat_map(|piece| {
            let step = piece.support.degree_step();
            piece.coefficients.iter().enumerate().map(move |(i, c)| (piece.degree + i * step, c))
        })
    }
}
