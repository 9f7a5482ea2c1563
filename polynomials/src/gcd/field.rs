//! Gcds over a field with enough points: Brown's dense interpolation, one variable at a time, with
//! Zippel's sparse interpolation for the images whenever that is cheaper.

use std::collections::BTreeMap;

use krull_algebra_traits::internal::{Random, Side};
use krull_algebra_traits::{Result, Ring};
use krull_runtime::reserve_for;

use super::{Lex, Progression, Sampler, solve_vandermonde};
use crate::dense::Dense;
use crate::sparse::Terms;

const ATTEMPTS: usize = 4;
/// Euclid's algorithm holds about this many dense polynomials at once.
const DENSE_COPIES: usize = 10;

/// Methods return `None` when the points were unlucky.
pub(crate) struct Gcd<'a, R: Ring> {
    field: &'a R,
    sample: Sampler<'a, R::Element>,
    random: Random,
}

/// Two polynomials, and a multiple of the leading coefficient of their gcd in the first variable.
type Problem<E> = [Lex<E>; 3];

impl<'a, E: Clone, R: Ring<Element = E>> Gcd<'a, R> {
    pub(crate) fn new(field: &'a R, sample: Sampler<'a, E>) -> Self {
        Self { field, sample, random: Random::new(0) }
    }

    fn point(&mut self, dimension: usize) -> Vec<E> {
        (0..dimension).map(|_| (self.sample)(&mut self.random)).collect()
    }

    pub(crate) fn of(&mut self, a: &Terms<E>, b: &Terms<E>) -> Result<Option<Terms<E>>> {
        let field = self.field;
        let ((a_monomial, a), (b_monomial, b)) = (a.split_monomial(field), b.split_monomial(field));
        let shared: Vec<_> = a_monomial.iter().zip(&b_monomial).map(|(&a, &b)| a.min(b)).collect();
        let monomial = Terms::collect(field, shared.len(), [(shared, field.one())])?;
        if a.len() == 1 || b.len() == 1 {
            return Ok(Some(monomial));
        }
        for _ in 0..ATTEMPTS {
            if let Some(gcd) = self.attempt(&a, &b)? {
                return gcd.mul(field, &monomial).map(Some);
            }
        }
        Ok(None)
    }

    /// The gcd of many polynomials, the shortest first.
    pub(crate) fn of_all(&mut self, mut all: Vec<Terms<E>>) -> Result<Option<Terms<E>>> {
        all.sort_by_key(|f| std::cmp::Reverse(f.len()));
        let mut gcd = all.pop();
        while let (Some(so_far), Some(next)) =
            (gcd.as_ref().filter(|gcd| gcd.degree() > 0), all.pop())
        {
            gcd = self.of(so_far, &next)?;
        }
        Ok(gcd)
    }

    /// `f` without the factors that are free of `variable`.
    pub(crate) fn primitive_part(
        &mut self,
        f: &Terms<E>,
        variable: usize,
    ) -> Result<Option<Terms<E>>> {
        match self.of_all(f.split_by(self.field, variable).into_iter().map(|(_, c)| c).collect())? {
            Some(content) => f.exact_div(self.field, &content),
            None => Ok(None),
        }
    }

    /// For each variable, an upper bound on the gcd's degree: that of a univariate image.
    fn degree_bounds(
        &mut self,
        a: &Terms<E>,
        b: &Terms<E>,
        occurring: &[usize],
    ) -> Result<Option<Vec<usize>>> {
        // Scaling every variable by its coordinate leaves degrees alone, so one pass serves them all.
        let (field, point) = (self.field, self.point(occurring.len()));
        let variables = [&occurring[..1], occurring].concat();
        let (mut images, mut bounds) = (Vec::new(), vec![0; a.variables()]);
        for f in [a, b] {
            let lex = Lex::from_terms(field, f, &variables);
            let values = lex.monomial_values(field, &point)?;
            let mut dense: Vec<_> =
                (1..lex.width).map(|v| vec![field.zero(); lex.degree(v) + 1]).collect();
            for ((exponents, c), value) in lex.iter().zip(values) {
                let term = field.mul(c, &value);
                dense
                    .iter_mut()
                    .zip(&exponents[1..])
                    .for_each(|(image, &e)| field.add_assign(&mut image[e], &term));
            }
            images.push(dense);
        }
        for ((&variable, a), b) in occurring.iter().zip(&images[0]).zip(&images[1]) {
            if a.len() > 1 && b.len() > 1 {
                if field.is_zero(&a[a.len() - 1]) || field.is_zero(&b[b.len() - 1]) {
                    return Ok(None);
                }
                bounds[variable] = Dense(field).gcd(a, b)?.len() - 1;
            }
        }
        Ok(Some(bounds))
    }

    fn attempt(&mut self, a: &Terms<E>, b: &Terms<E>) -> Result<Option<Terms<E>>> {
        let (field, all, degrees) =
            (self.field, a.variables(), [a, b].map(|f| f.monomials.degrees()));
        let occurring: Vec<_> = (0..all).filter(|&v| degrees[0][v] + degrees[1][v] > 0).collect();
        let dense_length = occurring.iter().map(|&v| degrees[0][v].max(degrees[1][v]));
        reserve_for::<E>(dense_length.fold(0, usize::saturating_add).saturating_mul(DENSE_COPIES))?;
        if let [_] = occurring[..] {
            let [a, b] = [a, b].map(|f| Lex::from_terms(field, f, &occurring).dense(field));
            return Lex::from_dense(field, Dense(field).gcd(&a?, &b?)?)
                .to_terms(field, &occurring, all)
                .map(Some);
        }
        let Some(bounds) = self.degree_bounds(a, b, &occurring)? else { return Ok(None) };
        for (divisor, multiple, degrees) in [(a, b, &degrees[0]), (b, a, &degrees[1])] {
            if *degrees == bounds && multiple.exact_div(field, divisor)?.is_some() {
                return Ok(Some(divisor.clone()));
            }
        }
        // The main variable is the one with the simplest leading coefficients.
        let (mut variables, absent): (Vec<_>, Vec<_>) =
            occurring.into_iter().partition(|&v| bounds[v] > 0);
        let leading_terms = |f: &Terms<E>, degrees: &[usize]| {
            let mut counts = vec![0; all];
            f.monomials.for_each(|_, e| {
                counts
                    .iter_mut()
                    .zip(e.iter().zip(degrees))
                    .for_each(|(count, (e, top))| *count += usize::from(e == top));
            });
            counts
        };
        let counts = [leading_terms(a, &degrees[0]), leading_terms(b, &degrees[1])];
        variables.sort_by_key(|&v| (counts[0][v].min(counts[1][v]), std::cmp::Reverse(bounds[v])));
        let Some(&main) = variables.first() else {
            return Ok(Some(Terms::constant(field, all, field.one())));
        };

        // Variables that the gcd lacks may take any value.
        let (order, values) = ([&variables[..], &absent].concat(), self.point(absent.len()));
        let reduce = |f| {
            values.iter().try_fold(Lex::from_terms(field, f, &order), |f, value| {
                f.evaluate_last(field, value)
            })
        };
        let (lex_a, lex_b) = (reduce(a)?, reduce(b)?);
        let [rows_a, rows_b] =
            [&lex_a, &lex_b].map(|f| Ok(f.to_terms(field, &variables, all)?.split_by(field, main)));
        let (rows_a, rows_b): (Vec<_>, Vec<_>) = (rows_a?, rows_b?);
        let (Some((_, lead_a)), Some((_, lead_b))) = (rows_a.last(), rows_b.last()) else {
            return Ok(None);
        };
        let Some(lead) = self.of(lead_a, lead_b)? else { return Ok(None) };
        let content = if lead.degree() == 0 {
            Some(lead.clone())
        } else {
            self.of_all(rows_a.into_iter().chain(rows_b).map(|(_, c)| c).collect())?
        };

        let problem = [lex_a, lex_b, Lex::from_terms(field, &lead, &variables)];
        let limits: Vec<_> =
            variables.iter().enumerate().map(|(i, &v)| bounds[v] + problem[2].degree(i)).collect();
        let (Some(content), Some(scaled)) = (content, self.interpolate(&problem, &limits)?) else {
            return Ok(None);
        };
        let scaled = scaled.to_terms(field, &variables, all)?;
        let Some(primitive) =
            (if lead.degree() == 0 { Some(scaled) } else { self.primitive_part(&scaled, main)? })
        else {
            return Ok(None);
        };
        let gcd = primitive.mul(field, &content)?;
        let gcd = gcd.scaled(field, &field.inverse(&gcd.coefficients[0])?, Side::Left);
        // A common divisor that reaches the upper bound in every variable is the greatest.
        let confirmed = gcd.monomials.degrees() == bounds
            && a.exact_div(field, &gcd)?.is_some()
            && b.exact_div(field, &gcd)?.is_some();
        Ok(confirmed.then_some(gcd))
    }

    /// The monic gcd of two univariate images, times `lead`, if it has the expected degree.
    fn image(&self, [a, b, lead]: [Vec<E>; 3], degree: usize) -> Result<Option<Vec<E>>> {
        let dense = Dense(self.field);
        let gcd = dense.gcd(&dense.trim(a), &dense.trim(b))?;
        Ok(lead.first().map(|lead| dense.scale(&gcd, lead)).filter(|gcd| gcd.len() == degree + 1))
    }

    /// The primitive gcd, scaled to have the given leading coefficient.
    fn interpolate(&mut self, problem: &Problem<E>, limits: &[usize]) -> Result<Option<Lex<E>>> {
        let (field, dense, last) = (self.field, Dense(self.field), problem[0].width - 1);
        if last == 0 {
            let [a, b, lead] = problem.each_ref().map(|f| f.dense(field));
            return Ok(self
                .image([a?, b?, lead?], limits[0])?
                .map(|gcd| Lex::from_dense(field, gcd)));
        }
        // Newton's interpolation in the last variable, for each monomial in the others.
        let (mut interpolants, mut master) =
            (BTreeMap::<Vec<usize>, Vec<E>>::new(), vec![field.one()]);
        let (mut skeleton, mut repeats) = (None::<Lex<E>>, 0);
        while master.len() <= limits[last] + 1 {
            let value = (self.sample)(&mut self.random);
            let Ok(weight) = field.inverse(&dense.evaluate(&master, &value)) else {
                repeats += 1;
                if repeats > 4 * master.len() { return Ok(None) } else { continue }
            };
            let [a, b, lead] = problem.each_ref().map(|f| f.evaluate_last(field, &value));
            let smaller = [a?, b?, lead?];
            let sparse = match skeleton
                .as_ref()
                .filter(|skeleton| Self::is_sparse(skeleton, &smaller, limits))
            {
                Some(skeleton) => self.interpolate_sparsely(&smaller, skeleton, limits[0])?,
                None => None,
            };
            let Some(image) =
                (if sparse.is_some() { sparse } else { self.interpolate(&smaller, limits)? })
            else {
                return Ok(None);
            };
            image
                .iter()
                .for_each(|(monomial, _)| _ = interpolants.entry(monomial.to_vec()).or_default());
            let (mut terms, mut changed) = (image.iter().peekable(), false);
            for (monomial, interpolant) in &mut interpolants {
                let wanted = terms
                    .next_if(|(own, _)| own == monomial)
                    .map_or_else(|| field.zero(), |(_, c)| c.clone());
                let error = field.sub(&wanted, &dense.evaluate(interpolant, &value));
                changed |= !field.is_zero(&error);
                *interpolant =
                    dense.add(interpolant, &dense.scale(&master, &field.mul(&error, &weight)));
            }
            drop(terms);
            if !changed {
                break;
            }
            (master, skeleton) =
                (dense.mul(&master, &[field.neg(&value), field.one()])?, Some(image));
        }
        let mut gcd = Lex::new(last + 1);
        for (monomial, interpolant) in interpolants {
            interpolant
                .into_iter()
                .enumerate()
                .for_each(|(power, c)| gcd.push(field, &[&monomial[..], &[power]].concat(), c));
        }
        Ok(Some(gcd))
    }

    /// Zippel needs an image for each term of the longest row, at the price of a pass over the
    /// inputs. Brown needs one for each point of a grid, at a much lower price.
    fn is_sparse(skeleton: &Lex<E>, problem: &Problem<E>, limits: &[usize]) -> bool {
        let (longest, size) = (
            skeleton.rows().iter().map(|row| row.1).max().unwrap_or(0),
            problem[0].len() + problem[1].len(),
        );
        let univariate = (problem[0].degree(0) + 8).saturating_mul(problem[1].degree(0) + 8);
        let grid = limits[1..skeleton.width]
            .iter()
            .fold(1usize, |grid, limit| grid.saturating_mul(limit + 1));
        skeleton.width > 1
            && (longest + 1).saturating_mul(size + univariate + 3 * skeleton.len())
                < grid.saturating_mul(4 * univariate)
    }

    /// The same as [`interpolate`](Self::interpolate), assuming the monomials of `skeleton`.
    fn interpolate_sparsely(
        &mut self,
        problem: &Problem<E>,
        skeleton: &Lex<E>,
        degree: usize,
    ) -> Result<Option<Lex<E>>> {
        let (field, point, rows) = (self.field, self.point(skeleton.width - 1), skeleton.rows());
        let [a, b, lead] = problem.each_ref().map(|f| Progression::new(field, f, &point));
        let (mut progressions, mut images) = ([a?, b?, lead?], Vec::new());
        for _ in 0..=rows.iter().map(|row| row.1).max().unwrap_or(0) {
            let [a, b, lead] = progressions.each_mut().map(|progression| progression.next(field));
            let Some(image) = self.image([a?, b?, lead?], degree)? else { return Ok(None) };
            images.push(image);
        }
        let (nodes, mut coefficients) = (skeleton.monomial_values(field, &point)?, Vec::new());
        for (power, length) in rows {
            let values = images.iter().take(length + 1).map(|image| image[power].clone()).collect();
            let Some(mut row) =
                solve_vandermonde(field, &nodes[coefficients.len()..][..length], &[values])?
            else {
                return Ok(None);
            };
            coefficients.append(&mut row[0]);
        }
        let mut gcd = Lex::new(skeleton.width);
        skeleton
            .iter()
            .zip(coefficients)
            .for_each(|((monomial, _), c)| gcd.push(field, monomial, c));
        Ok(Some(gcd))
    }
}
