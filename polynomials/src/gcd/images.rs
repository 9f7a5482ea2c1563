//! Evaluation and sparse interpolation, for gcds and for factors.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{Result, Ring};
use krull_runtime::{poll, reserve_for};

use crate::dense::Dense;
use crate::sparse::Terms;

/// A source of evaluation points.
pub(crate) type Sampler<'a, E> = &'a dyn Fn(&mut Random) -> E;

/// A polynomial in some chosen variables, with plain exponents in ascending lex order. Giving the
/// last variable a value then only merges neighbours.
#[derive(Clone)]
pub(crate) struct Lex<E> {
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
        let mut chosen = Vec::with_capacity(terms.len() * variables.len());
        terms
            .monomials
            .for_each(|_, exponents| chosen.extend(variables.iter().map(|&v| exponents[v])));
        let mut lex = Self::new(variables.len());
        for i in sorting(&chosen, variables.len()) {
            lex.push(
                ring,
                &chosen[i * variables.len()..][..variables.len()],
                terms.coefficients[i].clone(),
            );
        }
        lex
    }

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

    pub(crate) fn push(&mut self, ring: &impl Ring<Element = E>, exponents: &[usize], c: E) {
        if !ring.is_zero(&c) {
            self.exponents.extend_from_slice(exponents);
            self.coefficients.push(c);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[usize], &E)> {
        self.exponents.chunks_exact(self.width).zip(&self.coefficients)
    }

    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(crate) fn degree(&self, variable: usize) -> usize {
        self.iter().map(|(exponents, _)| exponents[variable]).max().unwrap_or(0)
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
            image.push(
                ring,
                &first[..last],
                ring.dot(run.map(|(exponents, c)| (c, &powers[exponents[last]]))),
            );
        }
        Ok(image)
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
            for (value, (exponents, _)) in
                values.iter_mut().zip(self.iter()).filter(|(_, (e, _))| e[variable] > 0)
            {
                *value = ring.mul(value, &powers[exponents[variable]]);
            }
        }
        Ok(values)
    }

    /// The lengths of the runs of terms that share their first exponent, with that exponent.
    pub(crate) fn rows(&self) -> Vec<(usize, usize)> {
        let firsts: Vec<_> = self.iter().map(|(exponents, _)| exponents[0]).collect();
        firsts.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
    }
}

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

/// The images of a polynomial at the successive powers of a point: one product a term for each.
/// The first variable stays, and so does the last if the point stops short of it.
pub(crate) struct Progression<E> {
    ratios: Vec<E>,
    values: Vec<E>,
    /// Where each term lies in an image, whose rows have `row` entries.
    places: Vec<usize>,
    pub(crate) row: usize,
    size: usize,
}

impl<E: Clone> Progression<E> {
    pub(crate) fn new(ring: &impl Ring<Element = E>, f: &Lex<E>, point: &[E]) -> Result<Self> {
        let (row, keeps_last) = (f.degree(0) + 1, point.len() + 1 < f.width);
        let size = row.saturating_mul(if keeps_last { f.degree(f.width - 1) + 1 } else { 1 });
        reserve_for::<E>(size)?;
        let places = f
            .iter()
            .map(|(e, _)| e[0] + if keeps_last { row * e[f.width - 1] } else { 0 })
            .collect();
        Ok(Self {
            ratios: f.monomial_values(ring, point)?,
            values: f.coefficients.clone(),
            places,
            row,
            size,
        })
    }

    pub(crate) fn next(&mut self, ring: &impl Ring<Element = E>) -> Result<Vec<E>> {
        poll(self.values.len())?;
        let mut image = vec![ring.zero(); self.size];
        for ((value, ratio), &place) in self.values.iter_mut().zip(&self.ratios).zip(&self.places) {
            *value = ring.mul(value, ratio);
            ring.add_assign(&mut image[place], value);
        }
        Ok(image)
    }
}

/// For each list of values, the `c` with `values[j] = Σ c[i] * nodes[i]^(j + 1)`. `None` if nodes
/// coincide, or if a surplus value does not fit.
pub(crate) fn solve_vandermonde<R: Ring>(
    ring: &R,
    nodes: &[R::Element],
    lists: &[Vec<R::Element>],
) -> Result<Option<Vec<Vec<R::Element>>>> {
    let (dense, n) = (Dense(ring), nodes.len());
    let master = dense
        .product(&nodes.iter().map(|node| vec![ring.neg(node), ring.one()]).collect::<Vec<_>>())?;
    if lists
        .iter()
        .any(|values| values.len() > n && !ring.is_zero(&ring.dot(master.iter().zip(values))))
    {
        return Ok(None);
    }
    let mut solutions = vec![Vec::with_capacity(n); lists.len()];
    for node in nodes {
        poll(n * (2 + lists.len()))?;
        // The master polynomial over `z - node` vanishes at every other node.
        let mut quotient = master[1..].to_vec();
        for k in (1..n).rev() {
            let (low, high) = quotient.split_at_mut(k);
            ring.add_mul(&mut low[k - 1], &high[0], node);
        }
        let weight = ring.mul(&dense.evaluate(&quotient, node), node);
        if ring.is_zero(&weight) {
            return Ok(None);
        }
        let weight = ring.inverse(&weight)?;
        for (solution, values) in solutions.iter_mut().zip(lists) {
            solution.push(ring.mul(&ring.dot(quotient.iter().zip(values)), &weight));
        }
    }
    Ok(Some(solutions))
}
