//! Gcds over a field with enough points (Brown, 1971).
//!
//! A gcd in one variable is known only up to a constant, so images at different points do not fit
//! together as they are. Each is given a known multiple of the true leading coefficient: the gcd of
//! those of the inputs. The [interpolated](super::interpolation) result then loses the excess, which
//! is its content in the main variable, and gains the content that the inputs share.

use krull_algebra_traits::internal::{Random, Side};
use krull_algebra_traits::{Result, Ring};
use krull_runtime::reserve_for;

use super::interpolation::Problem;
use super::shape::Shape;
use super::{Lex, Sampler};
use crate::dense::Dense;
use crate::sparse::Terms;

/// How many times one source of points is tried.
const ATTEMPTS: usize = 4;
/// Euclid's algorithm holds about this many dense polynomials at once.
const DENSE_COPIES: usize = 10;

/// Methods return `None` when the points were unlucky.
pub(crate) struct Gcd<'a, R: Ring> {
    pub(super) field: &'a R,
    sample: Sampler<'a, R::Element>,
    random: Random,
}

impl<'a, E: Clone, R: Ring<Element = E>> Gcd<'a, R> {
    pub(crate) fn new(field: &'a R, sample: Sampler<'a, E>) -> Self {
        Self { field, sample, random: Random::new(0) }
    }

    pub(super) fn value(&mut self) -> E {
        (self.sample)(&mut self.random)
    }

    pub(super) fn point(&mut self, dimension: usize) -> Vec<E> {
        (0..dimension).map(|_| self.value()).collect()
    }

    /// A gcd of two polynomials that are not zero.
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
    fn of_all(&mut self, mut all: Vec<Terms<E>>) -> Result<Option<Terms<E>>> {
        all.sort_by_cached_key(|f| usize::MAX - f.len());
        let Some(mut gcd) = all.pop() else { return Ok(None) };
        while gcd.degree() > 0
            && let Some(next) = all.pop()
        {
            let Some(smaller) = self.of(&gcd, &next)? else { return Ok(None) };
            gcd = smaller;
        }
        Ok(Some(gcd))
    }

    /// The coefficients of the powers of `variable` that occur, from the lowest up.
    fn coefficients(&self, f: &Terms<E>, variable: usize) -> Vec<Terms<E>> {
        f.split_by(self.field, variable).into_iter().map(|(_, c)| c).collect()
    }

    /// `f` without the factors that are free of `variable`.
    pub(crate) fn primitive_part(
        &mut self,
        f: &Terms<E>,
        variable: usize,
    ) -> Result<Option<Terms<E>>> {
        match self.of_all(self.coefficients(f, variable))? {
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
        let (field, point) = (self.field, self.point(occurring.len()));
        let a_images = self.images_by_variable(a, occurring, &point)?;
        let b_images = self.images_by_variable(b, occurring, &point)?;

        let mut bounds = vec![0; a.variables()];
        for ((&variable, a), b) in occurring.iter().zip(&a_images).zip(&b_images) {
            if a.len() > 1 && b.len() > 1 {
                if field.is_zero(&a[a.len() - 1]) || field.is_zero(&b[b.len() - 1]) {
                    return Ok(None);
                }
                bounds[variable] = Dense(field).gcd(a, b)?.len() - 1;
            }
        }
        Ok(Some(bounds))
    }

    /// For each variable, the untrimmed image of `f` with the others at `point`. The variable itself
    /// is scaled by its coordinate, which leaves degrees alone and lets one pass serve them all.
    fn images_by_variable(
        &self,
        f: &Terms<E>,
        occurring: &[usize],
        point: &[E],
    ) -> Result<Vec<Vec<E>>> {
        // `monomial_values` skips the first variable, so that one is listed twice.
        let field = self.field;
        let lex = Lex::from_terms(field, f, &[&occurring[..1], occurring].concat());
        let values = lex.monomial_values(field, point)?;
        let mut images: Vec<_> =
            (1..lex.width).map(|v| vec![field.zero(); lex.degree(v) + 1]).collect();
        for ((exponents, c), value) in lex.iter().zip(values) {
            let term = field.mul(c, &value);
            for (image, &exponent) in images.iter_mut().zip(&exponents[1..]) {
                field.add_assign(&mut image[exponent], &term);
            }
        }
        Ok(images)
    }

    /// One try at the gcd of polynomials that no variable divides.
    fn attempt(&mut self, a: &Terms<E>, b: &Terms<E>) -> Result<Option<Terms<E>>> {
        let (field, all) = (self.field, a.variables());
        let shape = Shape::of(&a.monomials, &b.monomials);
        reserve_for::<E>(shape.dense_length().saturating_mul(DENSE_COPIES))?;
        if shape.occurring.len() == 1 {
            let dense = |f| Lex::from_terms(field, f, &shape.occurring).dense(field);
            let gcd = Dense(field).gcd(&dense(a)?, &dense(b)?)?;
            return Lex::from_dense(field, gcd).to_terms(field, &shape.occurring, all).map(Some);
        }

        // The bounds often show that the gcd is one of the two, or is 1.
        let Some(bounds) = self.degree_bounds(a, b, &shape.occurring)? else { return Ok(None) };
        for ((divisor, multiple), degrees) in [(a, b), (b, a)].into_iter().zip(&shape.degrees) {
            if *degrees == bounds && multiple.exact_div(field, divisor)?.is_some() {
                return Ok(Some(divisor.clone()));
            }
        }
        if bounds.iter().all(|&bound| bound == 0) {
            return Ok(Some(Terms::constant(field, all, field.one())));
        }

        // A common divisor that reaches the upper bound in every variable is the greatest.
        let Some(gcd) = self.candidate(a, b, &shape, &bounds)? else { return Ok(None) };
        let is_confirmed = gcd.monomials.degrees() == bounds
            && a.exact_div(field, &gcd)?.is_some()
            && b.exact_div(field, &gcd)?.is_some();
        Ok(is_confirmed.then_some(gcd))
    }

    /// What the gcd is if the points are lucky, with 1 as its first coefficient.
    fn candidate(
        &mut self,
        a: &Terms<E>,
        b: &Terms<E>,
        shape: &Shape<'_>,
        bounds: &[usize],
    ) -> Result<Option<Terms<E>>> {
        let (field, all) = (self.field, a.variables());
        let (variables, absent) = (shape.shared_variables(bounds), shape.absent_variables(bounds));
        let main = variables[0];

        // Variables that the gcd lacks may take any value.
        let order = [&variables[..], &absent].concat();
        let mut values = self.point(absent.len());
        values.reverse();
        let a = Lex::from_terms(field, a, &order).evaluate_tail(field, &values)?;
        let b = Lex::from_terms(field, b, &order).evaluate_tail(field, &values)?;

        // The leading coefficient to impose, and the shared content, which divides it.
        let mut rows = self.coefficients(&a.to_terms(field, &variables, all)?, main);
        let b_rows = self.coefficients(&b.to_terms(field, &variables, all)?, main);
        let (Some(a_lead), Some(b_lead)) = (rows.last(), b_rows.last()) else { return Ok(None) };
        let Some(lead) = self.of(a_lead, b_lead)? else { return Ok(None) };
        let is_monic = lead.degree() == 0;
        rows.extend(b_rows);
        let content = if is_monic { Some(lead.clone()) } else { self.of_all(rows)? };

        let problem = Problem { a, b, lead: Lex::from_terms(field, &lead, &variables) };
        let limit = |(i, &v): (usize, &usize)| bounds[v] + problem.lead.degree(i);
        let limits: Vec<_> = variables.iter().enumerate().map(limit).collect();
        let (Some(content), Some(scaled)) = (content, self.interpolate(&problem, &limits)?) else {
            return Ok(None);
        };

        let scaled = scaled.to_terms(field, &variables, all)?;
        let primitive = if is_monic { Some(scaled) } else { self.primitive_part(&scaled, main)? };
        let Some(primitive) = primitive else { return Ok(None) };
        let gcd = primitive.mul(field, &content)?;
        Ok(Some(gcd.scaled(field, &field.inverse(&gcd.coefficients[0])?, Side::Left)))
    }
}
