//! Sparse interpolation (Zippel, 1990), for gcds and for factors.
//!
//! At the powers of a point, each term of a polynomial runs through a geometric progression. If its
//! monomials are known, its values there are therefore a Vandermonde system for its coefficients.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{Result, Ring};
use krull_runtime::{poll, reserve_for};

use super::Lex;
use crate::dense::Dense;

/// A source of evaluation points.
pub(crate) type Sampler<'a, E> = &'a dyn Fn(&mut Random) -> E;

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
    let linear: Vec<_> = nodes.iter().map(|node| vec![ring.neg(node), ring.one()]).collect();
    let master = dense.product(&linear)?;

    // The values obey the linear recurrence whose roots are the nodes.
    for values in lists {
        if values.len() > n && !ring.is_zero(&ring.dot(master.iter().zip(values))) {
            return Ok(None);
        }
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
