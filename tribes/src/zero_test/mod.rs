//! The zero test. `docs/tribes.md` gives the argument in full.
//!
//! A series is a polynomial in the generators of an [`Algebra`]. Supposing it zero, elimination and
//! differentiation either reach a polynomial that a curve refutes, or a triangular set that reduces
//! the series, the equations of the generators and its own derivatives to zero. If that set vanishes
//! to a degree which its orders determine, Newton's lemma gives it an exact root nearby. That root
//! shows that an ideal closed under derivatives vanishes at the origin, and for algebraic generators
//! that it is their own value.
//!
//! An integral has a derivative only by its own variable. The same elimination then shows that the
//! set solves a linear differential equation in that variable, and its initial values are tested.

mod algebra;
mod chain;
mod charts;
mod curve;
mod roles;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result};
use krull_lazy_series::PowerSeries;
use krull_matrices::MatrixRing;
use krull_polynomials::{Factoring, Polynomial};

pub(crate) use algebra::Algebra;
use chain::{Chain, Link, coefficients};
use curve::Curve;
use roles::{Role, Roles};

/// The most terms along the first curve.
const FIRST_PRECISION: usize = 24;

pub(crate) fn outside() -> Error {
    Error::undecided("the series is not known to lie in a tribe")
}

fn undetermined() -> Error {
    Error::undecided("the proof needs a function that no regular differential equation determines")
}

/// Whether `f` is zero, from its expression.
pub(crate) fn prove<R: Factoring>(f: &PowerSeries<R>) -> Result<bool> {
    let count = f.ring().names().len();
    let verdict = prove_by(f, (0..count).collect());
    if count > 1 && verdict == Err(undetermined()) {
        for variable in 0..count {
            match prove_by(f, vec![variable]) {
                Err(Error::Undecided(_)) => {}
                verdict => return verdict,
            }
        }
    }
    verdict
}

/// A proof that differentiates by these variables: all of them, or one.
fn prove_by<R: Factoring>(f: &PowerSeries<R>, directions: Vec<usize>) -> Result<bool> {
    let (algebra, element) = Algebra::for_testing(f)?;
    let (bound, p) = (f.search_bound(), element.numerator());
    if algebra.occurring(p).is_empty() {
        return p.ring().decide_zero(p);
    }
    let proof = Proof::new(algebra, directions, bound)?;
    for precision in [(bound / 2).min(FIRST_PRECISION), bound] {
        if let Some(verdict) = proof.decide(&Curve::new(&proof.algebra, precision)?, p)? {
            return Ok(verdict);
        }
    }
    Err(Error::undecided("the proof rests on a series whose first term lies past the search bound"))
}

struct Proof<R: Factoring> {
    algebra: Algebra<R>,
    roles: Roles<R>,
    /// The positions of the generators among the variables, from the lowest up.
    ranking: Vec<usize>,
    relations: Vec<Polynomial<R>>,
    bound: usize,
}

impl<R: Factoring> Proof<R> {
    fn new(mut algebra: Algebra<R>, directions: Vec<usize>, bound: usize) -> Result<Self> {
        let roles = Roles::new(&mut algebra, directions)?;
        let ranking = roles.ranking.iter().map(|g| g + algebra.variables()).collect();
        let relations = algebra.generators.iter().filter_map(|g| g.relation.clone()).collect();
        Ok(Self { algebra, roles, ranking, relations, bound })
    }

    fn role(&self, position: usize) -> Role {
        self.roles.roles[position - self.algebra.variables()]
    }

    /// The variable that the proof differentiates by, if there are others.
    fn axis(&self) -> Option<usize> {
        self.roles
            .directions
            .first()
            .copied()
            .filter(|_| self.roles.directions.len() < self.algebra.variables())
    }

    /// Whether the series of `p` is zero, unless the curve has misled a guess.
    fn decide(&self, curve: &Curve<R>, p: &Polynomial<R>) -> Result<Option<bool>> {
        let mut known = Chain::new(curve, &self.ranking);
        known.adopt(&self.relations)?;
        let p = known.without_monomial(p)?;
        if known.refutes(&p)? {
            return Ok(Some(false));
        }
        let reduced = known.reduce(&p)?;
        if reduced.is_zero() || known.refutes(&reduced)? {
            return Ok(Some(reduced.is_zero()));
        }
        // An identity plus terms of high degree is decided by those terms.
        let [low, high] = curve.split(&p)?;
        if !low.is_zero() && !high.is_zero() && self.decide(curve, &low) == Ok(Some(true)) {
            return self.decide(curve, &high);
        }

        let mut supposed = vec![p];
        for variable in (0..self.algebra.variables()).filter(|&i| !self.algebra.is_argument(i)) {
            supposed =
                supposed.iter().flat_map(|p| coefficients(p, variable)).map(|(_, c)| c).collect();
        }
        supposed.extend_from_slice(&self.relations);
        let mut chain = Chain::new(curve, &self.ranking);
        loop {
            let mut pending = Vec::new();
            for p in supposed.iter().chain(&self.derivatives(&chain)?) {
                pending.extend(Some(chain.reduce(p)?).filter(|remainder| !remainder.is_zero()));
            }
            let is_closed = pending.is_empty();
            let holds = match self.axis() {
                _ if !is_closed => chain.absorb(pending)?,
                Some(axis) => self.vanishes_initially(&chain, axis)?,
                None => self.vanishes_far_enough(&chain)?,
            };
            if !holds || is_closed {
                return Ok((holds || !chain.has_guessed).then_some(holds));
            }
        }
    }

    /// The derivatives of the links that no equation determines, cleared of denominators.
    fn derivatives(&self, chain: &Chain<'_, R>) -> Result<Vec<Polynomial<R>>> {
        let (field, mut derivatives) = (&self.algebra.field, Vec::new());
        let is_differential =
            |link: &&Link<R>| self.axis().is_some() || self.role(link.leader) == Role::Regular;
        for link in chain.links.iter().filter(is_differential) {
            for (direction, &variable) in self.roles.directions.iter().enumerate() {
                let mut sum = field.lift(link.polynomial.derivative(variable)?);
                for g in self.algebra.occurring(&link.polynomial) {
                    let slopes = self.roles.slopes[g].as_ref().ok_or_else(undetermined)?;
                    let partial =
                        field.lift(link.polynomial.derivative(self.algebra.variables() + g)?);
                    sum = sum.checked_add(&partial.checked_mul(&slopes[direction])?)?;
                }
                derivatives.push(sum.numerator().clone());
            }
        }
        Ok(derivatives)
    }

    /// Whether the links vanish where the variable at `axis` does. They solve a linear system of
    /// differential equations in it, and so are zero if that system is not singular there.
    fn vanishes_initially(&self, chain: &Chain<'_, R>, axis: usize) -> Result<bool> {
        for link in &chain.links {
            if !prove(&self.algebra.restriction(&link.polynomial, axis)?)? {
                return Ok(false);
            }
            let generators = self.algebra.occurring(&link.polynomial);
            let slopes = generators.iter().flat_map(|&g| &self.roles.slopes[g]).flatten();
            for divisor in slopes.map(|slope| slope.denominator()).chain([&link.initial]) {
                self.algebra
                    .restriction(divisor, axis)?
                    .bare()
                    .order()?
                    .ok_or_else(undetermined)?;
            }
        }
        Ok(true)
    }

    /// Whether the links vanish to the degree at which Newton's lemma makes them zero.
    fn vanishes_far_enough(&self, chain: &Chain<'_, R>) -> Result<bool> {
        let order = |f: PowerSeries<R>| f.order()?.ok_or_else(undetermined);
        let algebraic: Vec<_> =
            self.ranking.iter().filter(|&&g| self.role(g) == Role::Algebraic).collect();
        if chain.links.iter().any(|link| self.role(link.leader) == Role::Free)
            || algebraic.iter().any(|&&g| chain.links.iter().all(|link| link.leader != g))
        {
            return Err(undetermined());
        }
        let mut degree = 0;
        if !algebraic.is_empty() {
            let equations = algebraic
                .iter()
                .flat_map(|&&g| &self.algebra.generators[g - self.algebra.variables()].relation);
            let row = |p: &Polynomial<R>| {
                algebraic.iter().map(|&&g| self.algebra.value(&p.derivative(g)?)).collect()
            };
            let jacobian = equations.map(row).collect::<Result<Vec<Vec<_>>>>()?;
            let matrices = MatrixRing::new(self.algebra.ring.clone(), algebraic.len());
            degree += order(matrices.from_rows(jacobian)?.determinant()?)?;
        }
        for link in &chain.links {
            degree += order(self.algebra.value(&link.initial)?)?;
            degree += 2 * order(self.algebra.value(&link.polynomial.derivative(link.leader)?)?)?;
        }
        if degree > 4 * self.bound {
            return Err(Error::undecided(format!(
                "the proof needs the terms up to degree {degree}"
            )));
        }
        let vanishes = chain
            .links
            .iter()
            .map(|link| self.algebra.value(&link.polynomial)?.is_zero_up_to(degree));
        Ok(!vanishes.collect::<Result<Vec<_>>>()?.contains(&false))
    }
}
