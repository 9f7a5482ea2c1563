//! Lifting the factors of a univariate image to all the variables, one variable at a time, by
//! sparse interpolation (Monagan and Tuncer's form of Zippel's lifting).
//!
//! Each factor is given the whole leading coefficient of `f`, which makes its images agree, and
//! loses the excess at the end. The monomials in the earlier variables are taken to be those that
//! the factor has so far. A few [bivariate](super::bivariate) lifts at the powers of a point then
//! determine their coefficients, so the polynomial is never expanded around a point.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{Result, Ring};

use super::bivariate::Bivariate;
use crate::dense::Dense;
use crate::gcd::{Gcd, Lex, Progression, Row, Sampler, solve_vandermonde};
use crate::sparse::Terms;

/// Methods return `None` when the points were unlucky.
pub(in crate::factor) struct Lifting<'a, F: Ring> {
    pub(in crate::factor) field: &'a F,
    pub(in crate::factor) sample: Sampler<'a, F::Element>,
    pub(in crate::factor) random: Random,
}

/// The next image of `progression`, expanded around `value` in its second variable.
pub(in crate::factor) fn next_plane<F: Ring>(
    field: &F,
    progression: &mut Progression<F::Element>,
    value: &F::Element,
) -> Result<Bivariate<F::Element>> {
    let (dense, image) = (Dense(field), progression.next(field)?);
    let rows = image.chunks(progression.row).map(|row| dense.trim(row.to_vec()));
    dense.shift_y(rows.collect(), value)
}

impl<E: Clone, F: Ring<Element = E>> Lifting<'_, F> {
    /// A random point with so many coordinates.
    pub(in crate::factor) fn point(&mut self, dimension: usize) -> Vec<E> {
        (0..dimension).map(|_| (self.sample)(&mut self.random)).collect()
    }

    /// Candidates for the factors of `f`. Their monic images are `local` when the variables in
    /// `order` after the first are at `point`.
    pub(in crate::factor) fn factors(
        &mut self,
        f: &Terms<E>,
        order: &[usize],
        point: &[E],
        local: Vec<Vec<E>>,
    ) -> Result<Option<Vec<Terms<E>>>> {
        // `f` in all the variables, in all but the last, and so on down to two.
        let field = self.field;
        let mut stages = vec![Lex::from_terms(field, f, order)];
        for value in point[1..].iter().rev() {
            stages.push(stages[stages.len() - 1].evaluate_last(field, value)?);
        }

        let mut factors: Vec<_> = local.into_iter().map(|g| Lex::from_dense(field, g)).collect();
        for (stage, value) in stages.iter().rev().zip(point) {
            let Some(lifted) = self.add_variable(stage, value, &factors)? else { return Ok(None) };
            factors = lifted;
        }

        // The excess of the leading coefficient is the content in the first variable.
        let mut gcd = Gcd::new(field, self.sample);
        factors
            .iter()
            .map(|g| gcd.primitive_part(&g.to_terms(field, order, f.variables())?, order[0]))
            .collect()
    }

    /// Given the factors of `f` with its last variable at `value`, those of `f`.
    fn add_variable(
        &mut self,
        f: &Lex<E>,
        value: &E,
        factors: &[Lex<E>],
    ) -> Result<Option<Vec<Lex<E>>>> {
        let point = self.point(f.width - 2);
        let Some(images) = self.images(f, value, factors, &point)? else { return Ok(None) };
        let interpolate = |(skeleton, images): (_, &Vec<_>)| self.solve(skeleton, images, &point);
        factors.iter().zip(&images).map(interpolate).collect()
    }

    /// For each factor, its images in the first and last variables, with the others at the powers
    /// of `point`. There is one for each term of the longest row, and one more as a check.
    fn images(
        &self,
        f: &Lex<E>,
        value: &E,
        factors: &[Lex<E>],
        point: &[E],
    ) -> Result<Option<Vec<Vec<Bivariate<E>>>>> {
        let (field, dense) = (self.field, Dense(self.field));
        let mut whole = Progression::new(field, f, point)?;
        let mut parts = Vec::new();
        for g in factors {
            parts.push(Progression::new(field, g, point)?);
        }

        let longest = factors.iter().map(Lex::longest_row).max().unwrap_or(0);
        let mut images = vec![Vec::new(); factors.len()];
        for _ in 0..longest + usize::from(!point.is_empty()) {
            let plane = next_plane(field, &mut whole, value)?;
            let mut local = Vec::new();
            for part in &mut parts {
                local.push(dense.monic(&dense.trim(part.next(field)?))?);
            }
            let has_lost_degree = plane[0].len() != whole.row || local.iter().any(|g| g.len() <= 1);
            if has_lost_degree {
                return Ok(None);
            }

            let Some(lifted) = dense.lift(&plane, &local)? else { return Ok(None) };
            let lead = dense.leading_in_x(&plane);
            for (images, monic) in images.iter_mut().zip(lifted) {
                let scaled = dense.mul_bivariate(&lead, &monic, plane.len())?;
                images.push(dense.shift_y(scaled, &field.neg(value))?);
            }
        }
        Ok(Some(images))
    }

    /// The polynomial with these `images`, whose monomials are those of `skeleton` times powers of
    /// one more variable.
    fn solve(
        &self,
        skeleton: &Lex<E>,
        images: &[Bivariate<E>],
        point: &[E],
    ) -> Result<Option<Lex<E>>> {
        let field = self.field;
        let nodes = skeleton.monomial_values(field, point)?;
        let mut factor = Lex::new(skeleton.width + 1);
        for Row { power, terms } in skeleton.rows() {
            // Each power of the new variable gives a system, and all have the same matrix.
            let values = |k: usize| {
                let entry = |image: &Bivariate<E>| {
                    image[k].get(power).cloned().unwrap_or_else(|| field.zero())
                };
                images.iter().take(terms.len() + 1).map(entry).collect()
            };
            let lists: Vec<_> = (0..images[0].len()).map(values).collect();
            let Some(solutions) = solve_vandermonde(field, &nodes[terms.clone()], &lists)? else {
                return Ok(None);
            };
            for (i, term) in terms.enumerate() {
                for (k, solution) in solutions.iter().enumerate() {
                    let monomial = [skeleton.monomial(term), &[k]].concat();
                    factor.push(field, &monomial, solution[i].clone());
                }
            }
        }
        Ok(Some(factor))
    }
}
