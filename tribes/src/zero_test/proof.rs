//! One attempt at a proof, along one curve: refute, eliminate, and confirm. These are the steps of
//! "The zero test" in `docs/tribes.md`.

use krull_algebra_traits::{Error, Extension, Result};
use krull_lazy_series::PowerSeries;
use krull_matrices::MatrixRing;
use krull_polynomials::{Factoring, Polynomial, RationalFunction};

use super::chain::{Absorption, Chain, Link};
use super::curve::{Curve, Split};
use super::roles::{Integration, Role, Roles};
use super::{Algebra, Effort, prove_with, singular, undetermined};

/// What an attempt has shown about a series.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Zero,
    NotZero,
    /// The curve may have misled a guess.
    NeedsMoreTerms,
}

/// What all attempts on one series share.
pub(super) struct Proof<R: Factoring> {
    pub(super) algebra: Algebra<R>,
    roles: Roles<R>,
    /// The positions of the generators among the variables, from the lowest up.
    ranking: Vec<usize>,
    /// The equations of the algebraic generators, and the other identities.
    relations: Vec<Polynomial<R>>,
    /// The degree up to which first terms are sought.
    bound: usize,
}

impl<R: Factoring> Proof<R> {
    pub(super) fn new(
        mut algebra: Algebra<R>,
        directions: Vec<usize>,
        bound: usize,
    ) -> Result<Self> {
        let roles = Roles::new(&mut algebra, directions)?;
        let ranking = roles.ranking.iter().map(|g| g + algebra.variables()).collect();
        let relations = algebra.relations();
        Ok(Self { algebra, roles, ranking, relations, bound })
    }

    fn role(&self, position: usize) -> Role {
        self.roles.roles[position - self.algebra.variables()]
    }

    /// The variable that the proof differentiates by, if there are others.
    fn axis(&self) -> Option<usize> {
        let directions = &self.roles.directions;
        if directions.len() < self.algebra.variables() { directions.first().copied() } else { None }
    }

    /// Whether the series of `p` is zero. What is cheap comes first.
    pub(super) fn decide(&self, curve: &Curve<R>, p: &Polynomial<R>) -> Result<Verdict> {
        let mut known = Chain::new(curve, &self.ranking);
        known.adopt(&self.relations)?;
        let p = known.without_monomial(p)?;
        if known.refutes(&p)? {
            return Ok(Verdict::NotZero);
        }

        // The equations alone may settle it.
        let reduced = known.reduce(&p)?;
        if reduced.is_zero() {
            return Ok(Verdict::Zero);
        }
        if known.refutes(&reduced)? {
            return Ok(Verdict::NotZero);
        }

        // An identity plus terms of high degree is decided by those terms.
        let Split { visible, hidden } = curve.split(&p)?;
        if !visible.is_zero()
            && !hidden.is_zero()
            && self.decide(curve, &visible) == Ok(Verdict::Zero)
        {
            return self.decide(curve, &hidden);
        }
        self.eliminate(curve, &self.suppositions(p))
    }

    /// What vanishes if the series of `p` does: the equations, and the coefficients of `p` in the
    /// variables that no generator depends on.
    fn suppositions(&self, p: Polynomial<R>) -> Vec<Polynomial<R>> {
        let mut supposed = self.algebra.free_coefficients(p);
        supposed.extend_from_slice(&self.relations);
        supposed
    }

    /// Builds a chain that reduces the `supposed` polynomials and its own derivatives to zero, and
    /// checks that it vanishes.
    fn eliminate(&self, curve: &Curve<R>, supposed: &[Polynomial<R>]) -> Result<Verdict> {
        let mut chain = Chain::new(curve, &self.ranking);
        let vanishes = loop {
            let mut pending = Vec::new();
            for p in supposed.iter().chain(&self.derivatives(&chain)?) {
                let remainder = chain.reduce(p)?;
                if !remainder.is_zero() {
                    pending.push(remainder);
                }
            }
            if pending.is_empty() {
                break match self.axis() {
                    Some(axis) => self.vanishes_initially(&chain, axis)?,
                    None if self.is_singular(&chain) => self.vanishes_on_a_line(&chain)?,
                    None => self.vanishes_far_enough(&chain)?,
                };
            }
            if chain.absorb(pending)? == Absorption::Refuted {
                break false;
            }
        };
        if vanishes {
            return Ok(Verdict::Zero);
        }
        // A refutation that rests on a guessed initial proves nothing.
        Ok(if chain.has_guessed { Verdict::NeedsMoreTerms } else { Verdict::NotZero })
    }

    /// Whether some link is led by a generator with a singular differential equation.
    fn is_singular(&self, chain: &Chain<'_, R>) -> bool {
        let has_slopes =
            |position: usize| self.roles.slopes[position - self.algebra.variables()].is_some();
        chain
            .links
            .iter()
            .any(|link| self.role(link.leader) == Role::Singular && has_slopes(link.leader))
    }

    /// Whether `link` has no integral along the axis while others do. It is then left to a proof of
    /// its own.
    fn is_across(&self, chain: &Chain<'_, R>, link: &Link<R>) -> bool {
        let integration = |link: &Link<R>| {
            self.roles.integrations.get(link.leader - self.algebra.variables()).copied().flatten()
        };
        integration(link) != Some(Integration::Along)
            && chain.links.iter().any(|link| integration(link) == Some(Integration::Along))
    }

    /// The derivatives of the links that no equation determines, cleared of denominators.
    fn derivatives(&self, chain: &Chain<'_, R>) -> Result<Vec<Polynomial<R>>> {
        let needs_all = self.axis().is_some() || self.is_singular(chain);
        let mut derivatives = Vec::new();
        for link in chain.links.iter().filter(|link| !self.is_across(chain, link)) {
            if needs_all || self.role(link.leader) == Role::Regular {
                derivatives
                    .extend(self.slopes(link)?.iter().map(|slope| slope.numerator().clone()));
            }
        }
        Ok(derivatives)
    }

    /// The derivatives of the series of `link` in the directions of the proof, by the chain rule.
    fn slopes(&self, link: &Link<R>) -> Result<Vec<RationalFunction<R>>> {
        let (field, p) = (&self.algebra.field, &link.polynomial);
        let slope = |(direction, &variable): (usize, &usize)| {
            let mut sum = field.lift(p.derivative(variable)?);
            for g in self.algebra.occurring(p) {
                let slopes = self.roles.slopes[g].as_ref().ok_or_else(undetermined)?;
                let partial = field.lift(p.derivative(self.algebra.variables() + g)?);
                sum = sum.checked_add(&partial.checked_mul(&slopes[direction])?)?;
            }
            Ok(sum)
        };
        self.roles.directions.iter().enumerate().map(slope).collect()
    }

    /// Whether the links vanish, if some of them is singular.
    fn vanishes_on_a_line(&self, chain: &Chain<'_, R>) -> Result<bool> {
        let slopes =
            chain.links.iter().map(|link| self.slopes(link)).collect::<Result<Vec<_>>>()?;
        singular::vanishes(&self.algebra, &chain.links, &slopes, 8 * self.bound)
    }

    /// Whether the links vanish where the variable at `axis` does. They solve a linear system of
    /// differential equations in it, and so are zero if that system is not singular there.
    fn vanishes_initially(&self, chain: &Chain<'_, R>, axis: usize) -> Result<bool> {
        let effort = self.algebra.effort;
        for link in &chain.links {
            if self.is_across(chain, link) {
                if !prove_with(&self.algebra.series(&link.polynomial)?, effort.nested()?)? {
                    return Ok(false);
                }
                continue;
            }
            // This has fewer variables, so it need not count as nested.
            let initially = self.algebra.restriction(&link.polynomial, axis)?;
            if !prove_with(&initially, Effort { under_integrals: 0, ..effort })? {
                return Ok(false);
            }
            let generators = self.algebra.occurring(&link.polynomial);
            let slopes = generators.iter().flat_map(|&g| &self.roles.slopes[g]).flatten();
            for divisor in slopes.map(|slope| slope.denominator()).chain([&link.initial]) {
                order(&self.algebra.restriction(divisor, axis)?.bare())?;
            }
        }
        Ok(true)
    }

    /// Whether the links vanish to the degree at which Newton's lemma makes them zero.
    fn vanishes_far_enough(&self, chain: &Chain<'_, R>) -> Result<bool> {
        let degree = self.newton_degree(chain)?;
        if degree > 4 * self.bound {
            return Err(Error::undecided(format!(
                "the proof needs the terms up to degree {degree}"
            )));
        }
        let mut all_vanish = true;
        for link in &chain.links {
            all_vanish &= self.algebra.value(&link.polynomial)?.is_zero_up_to(degree)?;
        }
        Ok(all_vanish)
    }

    /// That degree: the orders of the Jacobian and of the initials, and twice those of the separants.
    fn newton_degree(&self, chain: &Chain<'_, R>) -> Result<usize> {
        let mut algebraic = self.ranking.clone();
        algebraic.retain(|&g| self.role(g) == Role::Algebraic);
        let has_link = |&g: &usize| chain.links.iter().any(|link| link.leader == g);
        let binds_singular =
            chain.links.iter().any(|link| self.role(link.leader) == Role::Singular);
        if binds_singular || !algebraic.iter().all(has_link) {
            return Err(undetermined());
        }

        let mut degree = if algebraic.is_empty() { 0 } else { order(&self.jacobian(&algebraic)?)? };
        for link in &chain.links {
            degree += order(&self.algebra.value(&link.initial)?)?;
            degree += 2 * order(&self.algebra.value(&link.separant()?)?)?;
        }
        Ok(degree)
    }

    /// The determinant of the derivatives of the equations of the generators at these `positions`.
    fn jacobian(&self, positions: &[usize]) -> Result<PowerSeries<R>> {
        let algebra = &self.algebra;
        let generators = positions.iter().map(|&g| &algebra.generators[g - algebra.variables()]);
        let mut rows = Vec::new();
        for equation in generators.flat_map(|generator| &generator.relation) {
            let row = positions.iter().map(|&g| algebra.value(&equation.derivative(g)?));
            rows.push(row.collect::<Result<Vec<_>>>()?);
        }
        MatrixRing::new(algebra.ring.clone(), positions.len()).from_rows(rows)?.determinant()
    }
}

/// The order of a series that the proof needs not to be zero.
fn order<R: Factoring>(f: &PowerSeries<R>) -> Result<usize> {
    f.order()?.ok_or_else(undetermined)
}
