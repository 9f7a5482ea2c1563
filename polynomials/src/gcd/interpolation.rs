//! A gcd from its images, one variable at a time.
//!
//! The last variable is found by Newton's interpolation, from gcds in the others (Brown, 1971). The
//! first of those shows which monomials occur: its *skeleton*. Whenever that is cheaper, the later
//! ones are taken to have the same, which leaves only their coefficients to find (Zippel, 1979).

use std::collections::BTreeMap;

use krull_algebra_traits::{Result, Ring};

use super::{Gcd, Lex, Progression, Row, solve_vandermonde};
use crate::dense::Dense;

/// Two polynomials whose gcd is wanted.
pub(super) struct Problem<E> {
    pub(super) a: Lex<E>,
    pub(super) b: Lex<E>,
    /// A multiple of the leading coefficient of their gcd in the first variable.
    pub(super) lead: Lex<E>,
}

impl<E: Clone> Problem<E> {
    fn evaluate_last(&self, field: &impl Ring<Element = E>, value: &E) -> Result<Self> {
        Ok(Self {
            a: self.a.evaluate_last(field, value)?,
            b: self.b.evaluate_last(field, value)?,
            lead: self.lead.evaluate_last(field, value)?,
        })
    }

    /// Zippel needs an image for each term of the longest row, at the price of a pass over the
    /// inputs. Brown needs one for each point of a grid, at a much lower price.
    fn is_cheaper_sparsely(&self, skeleton: &Lex<E>, limits: &[usize]) -> bool {
        let euclid = (self.a.degree(0) + 8).saturating_mul(self.b.degree(0) + 8);
        let sparse_image = self.a.len() + self.b.len() + euclid + 3 * skeleton.len();
        let sparse = (skeleton.longest_row() + 1).saturating_mul(sparse_image);

        let sides = limits[1..skeleton.width].iter().map(|limit| limit + 1);
        let dense = sides.fold(1, usize::saturating_mul).saturating_mul(4 * euclid);
        skeleton.width > 1 && sparse < dense
    }
}

impl<E: Clone, R: Ring<Element = E>> Gcd<'_, R> {
    /// The primitive gcd, scaled to have the given leading coefficient. Its degree in the first
    /// variable is the first of `limits`, and the others bound its other degrees.
    pub(super) fn interpolate(
        &mut self,
        problem: &Problem<E>,
        limits: &[usize],
    ) -> Result<Option<Lex<E>>> {
        let (field, last) = (self.field, problem.a.width - 1);
        if last == 0 {
            let (a, b) = (problem.a.dense(field)?, problem.b.dense(field)?);
            let gcd = self.image(a, b, &problem.lead.dense(field)?, limits[0])?;
            return Ok(gcd.map(|gcd| Lex::from_dense(field, gcd)));
        }

        let mut newton = Newton::new(field);
        let (mut skeleton, mut repeats) = (None, 0);
        while newton.points() <= limits[last] {
            let value = self.value();
            let Some(weight) = newton.weight(&value) else {
                repeats += 1;
                if repeats > 4 * (newton.points() + 1) {
                    return Ok(None);
                }
                continue;
            };

            let smaller = problem.evaluate_last(field, &value)?;
            let mut image = None;
            if let Some(skeleton) = &skeleton
                && smaller.is_cheaper_sparsely(skeleton, limits)
            {
                image = self.interpolate_sparsely(&smaller, skeleton, limits[0])?;
            }
            if image.is_none() {
                image = self.interpolate(&smaller, limits)?;
            }
            let Some(image) = image else { return Ok(None) };

            if newton.add(&value, &weight, &image)? == Fit::Predicted {
                break;
            }
            skeleton = Some(image);
        }
        Ok(Some(newton.finish(last + 1)))
    }

    /// The same as [`interpolate`](Self::interpolate), assuming the monomials of `skeleton`.
    fn interpolate_sparsely(
        &mut self,
        problem: &Problem<E>,
        skeleton: &Lex<E>,
        degree: usize,
    ) -> Result<Option<Lex<E>>> {
        // One image for each term of the longest row, and one more as a check.
        let (field, point) = (self.field, self.point(skeleton.width - 1));
        let mut a = Progression::new(field, &problem.a, &point)?;
        let mut b = Progression::new(field, &problem.b, &point)?;
        let mut lead = Progression::new(field, &problem.lead, &point)?;
        let mut images = Vec::new();
        for _ in 0..=skeleton.longest_row() {
            let image = self.image(a.next(field)?, b.next(field)?, &lead.next(field)?, degree)?;
            let Some(image) = image else { return Ok(None) };
            images.push(image);
        }

        let nodes = skeleton.monomial_values(field, &point)?;
        let mut gcd = Lex::new(skeleton.width);
        for Row { power, terms } in skeleton.rows() {
            let values = images[..=terms.len()].iter().map(|image| image[power].clone()).collect();
            let solutions = solve_vandermonde(field, &nodes[terms.clone()], &[values])?;
            let Some(mut solutions) = solutions else { return Ok(None) };
            for (term, c) in terms.zip(solutions.swap_remove(0)) {
                gcd.push(field, skeleton.monomial(term), c);
            }
        }
        Ok(Some(gcd))
    }

    /// The monic gcd of two univariate images, times the constant `lead`, if it has this `degree`.
    fn image(&self, a: Vec<E>, b: Vec<E>, lead: &[E], degree: usize) -> Result<Option<Vec<E>>> {
        let dense = Dense(self.field);
        let gcd = dense.gcd(&dense.trim(a), &dense.trim(b))?;
        let Some(lead) = lead.first() else { return Ok(None) };
        let gcd = dense.scale(&gcd, lead);
        Ok((gcd.len() == degree + 1).then_some(gcd))
    }
}

/// How an image compares with the interpolant through the earlier ones.
#[derive(PartialEq)]
enum Fit {
    /// They agree, so the interpolant is most likely complete.
    Predicted,
    Corrected,
}

/// Newton's interpolation in the last variable, for each monomial in the others.
struct Newton<'a, R: Ring> {
    field: &'a R,
    interpolants: BTreeMap<Vec<usize>, Vec<R::Element>>,
    /// The monic polynomial whose roots are the points so far.
    master: Vec<R::Element>,
}

impl<'a, E: Clone, R: Ring<Element = E>> Newton<'a, R> {
    fn new(field: &'a R) -> Self {
        Self { field, interpolants: BTreeMap::new(), master: vec![field.one()] }
    }

    fn points(&self) -> usize {
        self.master.len() - 1
    }

    /// The inverse of the master polynomial at `value`, unless that point has been used.
    fn weight(&self, value: &E) -> Option<E> {
        self.field.inverse(&Dense(self.field).evaluate(&self.master, value)).ok()
    }

    /// Makes the interpolant equal `image` at `value`, which has this [`weight`](Self::weight).
    fn add(&mut self, value: &E, weight: &E, image: &Lex<E>) -> Result<Fit> {
        let (field, dense) = (self.field, Dense(self.field));
        for (monomial, _) in image.iter() {
            self.interpolants.entry(monomial.to_vec()).or_default();
        }

        let (mut terms, mut fit) = (image.iter().peekable(), Fit::Predicted);
        for (monomial, interpolant) in &mut self.interpolants {
            let wanted = match terms.next_if(|(own, _)| own == monomial) {
                Some((_, c)) => c.clone(),
                None => field.zero(),
            };
            let error = field.sub(&wanted, &dense.evaluate(interpolant, value));
            if !field.is_zero(&error) {
                let correction = dense.scale(&self.master, &field.mul(&error, weight));
                *interpolant = dense.add(interpolant, &correction);
                fit = Fit::Corrected;
            }
        }
        if fit == Fit::Corrected {
            self.master = dense.mul(&self.master, &[field.neg(value), field.one()])?;
        }
        Ok(fit)
    }

    /// The interpolant, in all its `width` variables.
    fn finish(self, width: usize) -> Lex<E> {
        let mut whole = Lex::new(width);
        for (monomial, interpolant) in self.interpolants {
            for (power, c) in interpolant.into_iter().enumerate() {
                whole.push(self.field, &[&monomial[..], &[power]].concat(), c);
            }
        }
        whole
    }
}
