//! Polynomials laid out for evaluation, one variable after another.

use std::ops::Range;

use krull_algebra_traits::{Result, Ring};
use krull_runtime::{poll, reserve_for};

use crate::dense::Dense;
use crate::sparse::{Monomials, Terms};

/// The terms of a [`Lex`] that have one power of the first variable.
pub(crate) struct Row {
    pub(crate) power: usize,
    /// Their places among all the terms.
    pub(crate) terms: Range<usize>,
}

/// A polynomial in some chosen variables, with plain exponents in ascending lex order. Giving the
/// last variable a value then only merges neighbours.
#[derive(Clone)]
pub(crate) struct Lex<E> {
    /// The number of variables.
    pub(crate) width: usize,
    exponents: Vec<usize>,
    pub(crate) coefficients: Vec<E>,
}

impl<E: Clone> Lex<E> {
    pub(crate) fn new(width: usize) -> Self {
        Self { width, exponents: Vec::new(), coefficients: Vec::new() }
    }

    /// `terms` in the given variables, which include all that occur.
    pub(crate) fn from_terms(
        ring: &impl Ring<Element = E>,
        terms: &Terms<E>,
        variables: &[usize],
    ) -> Self {
        let width = variables.len();
        let chosen = project(&terms.monomials, variables);
        let mut lex = Self::new(width);
        for i in sorting(&chosen, width) {
            lex.push(ring, &chosen[i * width..][..width], terms.coefficients[i].clone());
        }
        lex
    }

    /// The inverse of [`from_terms`](Self::from_terms), for a ring with `all` variables.
    pub(crate) fn to_terms(
        &self,
        ring: &impl Ring<Element = E>,
        variables: &[usize],
        all: usize,
    ) -> Result<Terms<E>> {
        let spread = |(chosen, c): (&[usize], &E)| {
            let mut exponents = vec![0; all];
            variables.iter().zip(chosen).for_each(|(&v, &e)| exponents[v] = e);
            (exponents, c.clone())
        };
        Terms::collect(ring, all, self.iter().map(spread))
    }

    /// Appends a term, unless it is zero. It must come after all the others.
    pub(crate) fn push(&mut self, ring: &impl Ring<Element = E>, exponents: &[usize], c: E) {
        if !ring.is_zero(&c) {
            self.exponents.extend_from_slice(exponents);
            self.coefficients.push(c);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[usize], &E)> {
        self.exponents.chunks_exact(self.width).zip(&self.coefficients)
    }

    pub(crate) fn monomial(&self, term: usize) -> &[usize] {
        &self.exponents[term * self.width..][..self.width]
    }

    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(crate) fn degree(&self, variable: usize) -> usize {
        degree(&self.exponents, self.width, variable)
    }

    /// The polynomial with its last variable set to `value`.
    pub(crate) fn evaluate_last(&self, ring: &impl Ring<Element = E>, value: &E) -> Result<Self> {
        poll(self.len())?;
        let (last, powers) = (self.width - 1, powers(ring, value, self.degree(self.width - 1))?);
        let (mut image, mut terms) = (Self::new(last), self.iter().peekable());
        while let Some(&(first, _)) = terms.peek() {
            let run = std::iter::from_fn(|| {
                terms.next_if(|(exponents, _)| exponents[..last] == first[..last])
            });
            let sum = ring.dot(run.map(|(exponents, c)| (c, &powers[exponents[last]])));
            image.push(ring, &first[..last], sum);
        }
        Ok(image)
    }

    /// The polynomial with its last variables set to `values`.
    pub(crate) fn evaluate_tail(
        mut self,
        ring: &impl Ring<Element = E>,
        values: &[E],
    ) -> Result<Self> {
        for value in values.iter().rev() {
            self = self.evaluate_last(ring, value)?;
        }
        Ok(self)
    }

    /// The coefficients of a polynomial in one variable.
    pub(crate) fn dense(&self, ring: &impl Ring<Element = E>) -> Result<Vec<E>> {
        reserve_for::<E>(self.degree(0))?;
        let mut dense = vec![ring.zero(); self.degree(0) + 1];
        self.iter().for_each(|(exponents, c)| dense[exponents[0]] = c.clone());
        Ok(Dense(ring).trim(dense))
    }

    pub(crate) fn from_dense(ring: &impl Ring<Element = E>, dense: Vec<E>) -> Self {
        let mut lex = Self::new(1);
        dense.into_iter().enumerate().for_each(|(power, c)| lex.push(ring, &[power], c));
        lex
    }

    /// The value of each monomial at `point`, which gives the variables from the second on as far
    /// as it goes. The others count as 1.
    pub(crate) fn monomial_values(
        &self,
        ring: &impl Ring<Element = E>,
        point: &[E],
    ) -> Result<Vec<E>> {
        let mut values = vec![ring.one(); self.len()];
        for (variable, coordinate) in (1..).zip(point) {
            poll(self.len())?;
            let powers = powers(ring, coordinate, self.degree(variable))?;
            for (value, (exponents, _)) in values.iter_mut().zip(self.iter()) {
                if exponents[variable] > 0 {
                    *value = ring.mul(value, &powers[exponents[variable]]);
                }
            }
        }
        Ok(values)
    }

    pub(crate) fn rows(&self) -> Vec<Row> {
        rows(&self.exponents, self.width)
    }

    /// The most terms in a row.
    pub(crate) fn longest_row(&self) -> usize {
        self.rows().iter().map(|row| row.terms.len()).max().unwrap_or(0)
    }
}

// What follows up to `powers` reads exponents alone, and so is compiled once for all rings.

fn project(monomials: &Monomials, variables: &[usize]) -> Vec<usize> {
    let mut chosen = Vec::with_capacity(monomials.len() * variables.len());
    monomials.for_each(|_, exponents| chosen.extend(variables.iter().map(|&v| exponents[v])));
    chosen
}

fn degree(exponents: &[usize], width: usize, variable: usize) -> usize {
    exponents.chunks_exact(width).map(|monomial| monomial[variable]).max().unwrap_or(0)
}

fn rows(exponents: &[usize], width: usize) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (term, monomial) in exponents.chunks_exact(width).enumerate() {
        match rows.last_mut() {
            Some(row) if row.power == monomial[0] => row.terms.end += 1,
            _ => rows.push(Row { power: monomial[0], terms: term..term + 1 }),
        }
    }
    rows
}

/// The places of the monomials, in ascending order.
fn sorting(exponents: &[usize], width: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..exponents.len() / width).collect();
    order.sort_unstable_by_key(|&i| &exponents[i * width..][..width]);
    order
}

fn powers<R: Ring>(ring: &R, value: &R::Element, degree: usize) -> Result<Vec<R::Element>> {
    reserve_for::<R::Element>(degree)?;
    Ok(std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, value)))
        .take(degree + 1)
        .collect())
}
