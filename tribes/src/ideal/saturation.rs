//! The saturation `I : x^∞` of a polynomial ideal by a variable, computed a little at a time.
//!
//! For homogenized generators, in the reverse lexicographic order with `x` last, saturating is no
//! more than dividing by `x` whatever it divides (Bayer and Stillman, 1987).

use krull_algebra_traits::{Extension, Result, Ring};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::buchberger::{Buchberger, Method, Recipes, TermList};

/// Has the last word on a saturation, given its variable and a basis that vanishes at the origin.
type Confirm<'a, R> = &'a dyn Fn(usize, &[Polynomial<R>]) -> Result<bool>;

/// The saturations of an ideal by each variable.
pub(super) struct Candidates<R: Ring> {
    /// The ideal itself, until its Gröbner basis is known. Homogenizing that basis, unlike other
    /// generators, adds no zeros at infinity.
    whole: Option<Box<Saturation<R>>>,
    by_variable: Vec<Saturation<R>>,
}

impl<R: Factoring> Candidates<R> {
    pub(super) fn new(ring: &PolynomialRing<R>, generators: &[Polynomial<R>]) -> Result<Self> {
        let whole = Saturation::new(ring, generators, ring.names().len())?;
        Ok(Self { whole: Some(Box::new(whole)), by_variable: Vec::new() })
    }

    /// Whether one of them is found to vanish at the origin, and is confirmed.
    pub(super) fn any(&mut self, allowance: usize, confirm: Confirm<'_, R>) -> Result<bool> {
        if let Some(whole) = &mut self.whole {
            let Some(basis) = whole.basis(allowance)? else { return Ok(false) };
            for variable in (0..whole.variable).rev() {
                self.by_variable.push(Saturation::new(&whole.ring, &basis, variable)?);
            }
            self.whole = None;
        }
        for saturation in &mut self.by_variable {
            if let Some(basis) = saturation.basis(allowance)?
                && confirm(saturation.variable, &basis)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The saturation by one variable, under way.
pub(super) struct Saturation<R: Ring> {
    ring: PolynomialRing<R>,
    /// It trades places with the homogenizing variable, which comes last. The saturation by that
    /// one is the ideal itself.
    variable: usize,
    run: Buchberger<R>,
}

impl<R: Factoring> Saturation<R> {
    pub(super) fn new(
        ring: &PolynomialRing<R>,
        generators: &[Polynomial<R>],
        variable: usize,
    ) -> Result<Self> {
        let n = ring.names().len();
        let projective = PolynomialRing::new(ring.base().clone(), vec![""; n + 1]);
        let homogenize = |g: &Polynomial<R>| {
            projective.from_terms(g.terms().map(|(mut exponents, c)| {
                exponents.push(g.raw().degree() - exponents.iter().sum::<usize>());
                exponents.swap(variable, n);
                (exponents, c.clone())
            }))
        };
        let forms = generators.iter().map(homogenize).collect::<Result<Vec<_>>>()?;
        let method = Method::Saturation { origin: variable };
        Ok(Self {
            ring: ring.clone(),
            variable,
            run: Buchberger::start(&projective, &forms, method, Recipes::Discard)?,
        })
    }

    /// Its generators, if `allowance` is enough to find them and they all vanish at the origin.
    pub(super) fn basis(&mut self, allowance: usize) -> Result<Option<Vec<Polynomial<R>>>> {
        if !self.run.advance(allowance)? || self.run.misses_origin() {
            return Ok(None);
        }
        let dehomogenize = |terms: TermList<R::Element>| {
            self.ring.from_terms(terms.into_iter().map(|(mut exponents, c)| {
                exponents.swap_remove(self.variable);
                (exponents, c)
            }))
        };
        self.run.minimal_basis()?.into_iter().map(dehomogenize).collect::<Result<_>>().map(Some)
    }
}
