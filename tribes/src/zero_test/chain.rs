//! Triangular sets, by the method of Ritt and Wu, with the curve choosing among the cases.
//!
//! The *leader* of a polynomial is its highest generator. Its *initial* is its leading coefficient
//! in the leader, and its *separant* its derivative by the leader. Dividing by the polynomial
//! multiplies by its initial, so the method branches on whether that vanishes. Here only one branch
//! is followed: the one that the curve shows, or else the guess that it does vanish.

use std::cell::Cell;
use std::cmp::Reverse;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::{Factoring, Polynomial};
use krull_runtime::poll;

use super::curve::Curve;

/// How many products of terms one elimination may take.
const MAX_WORK: usize = 30_000_000;

/// A polynomial that is thought to vanish, in its highest generator.
pub(super) struct Link<R: Ring> {
    pub(super) leader: usize,
    pub(super) polynomial: Polynomial<R>,
    /// The leading coefficient in the leader. The curve has refuted it, and the derivative too.
    pub(super) initial: Polynomial<R>,
    degree: usize,
}

impl<R: Ring> Link<R> {
    pub(super) fn separant(&self) -> Result<Polynomial<R>> {
        self.polynomial.derivative(self.leader)
    }
}

/// How high a polynomial is. One with no generator has no rank, and is lower than all that do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The place of its leader in the ranking.
    place: usize,
    /// Its degree in the leader.
    degree: usize,
}

/// How [`Chain::absorb`] ends.
#[derive(PartialEq)]
pub(super) enum Absorption {
    Absorbed,
    /// A consequence of what was supposed to vanish does not.
    Refuted,
}

/// Links with distinct leaders, from the lowest up.
pub(super) struct Chain<'a, R: Ring> {
    curve: &'a Curve<R>,
    /// The positions of the generators, from the lowest up.
    ranking: &'a [usize],
    pub(super) links: Vec<Link<R>>,
    /// Whether something was taken to vanish only because the curve shows no term of it.
    pub(super) has_guessed: bool,
    work: Cell<usize>,
}

/// The coefficients of the powers of a variable that occur, from the lowest up.
pub(super) fn coefficients<R: Ring>(
    p: &Polynomial<R>,
    variable: usize,
) -> Vec<(usize, Polynomial<R>)> {
    let groups = p.raw().split_by(p.ring().base(), variable);
    groups.into_iter().map(|(power, c)| (power, p.ring().wrap(c))).collect()
}

/// `p` without the coefficients that are proved zero, though they are not formally so.
fn without_vanishing_constants<R: Factoring>(p: Polynomial<R>) -> Result<Polynomial<R>> {
    let base = p.ring().base();
    let image = |c: &R::Element| match base.decide_zero(c) {
        Ok(true) => Ok(base.zero()),
        Ok(false) | Err(Error::Undecided(_)) => Ok(c.clone()),
        Err(error) => Err(error),
    };
    p.map_coefficients(base, &image)
}

impl<'a, R: Factoring> Chain<'a, R> {
    pub(super) fn new(curve: &'a Curve<R>, ranking: &'a [usize]) -> Self {
        Self { curve, ranking, links: Vec::new(), has_guessed: false, work: Cell::new(0) }
    }

    fn rank(&self, p: &Polynomial<R>) -> Option<Rank> {
        let degrees = p.degrees();
        let place = self.ranking.iter().rposition(|&g| degrees[g] > 0)?;
        Some(Rank { place, degree: degrees[self.ranking[place]] })
    }

    fn link(&self, polynomial: Polynomial<R>) -> Option<Link<R>> {
        let leader = self.ranking[self.rank(&polynomial)?.place];
        let (degree, initial) = coefficients(&polynomial, leader).pop()?;
        Some(Link { leader, polynomial, initial, degree })
    }

    /// A product that counts towards [`MAX_WORK`].
    fn mul(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Result<Polynomial<R>> {
        self.work.set(self.work.get().saturating_add(100 + a.terms().len() * b.terms().len()));
        if self.work.get() > MAX_WORK {
            return Err(Error::undecided("the elimination for a proof has grown too large"));
        }
        a.checked_mul(b)
    }

    /// The pseudo-remainder: `p` times a product of initials, less a combination of the links.
    pub(super) fn reduce(&self, p: &Polynomial<R>) -> Result<Polynomial<R>> {
        let mut p = p.clone();
        for link in self.links.iter().rev() {
            while let Some((degree, lead)) = coefficients(&p, link.leader).pop()
                && degree >= link.degree
            {
                poll(p.terms().len())?;
                let common = lead.formal_gcd(&link.initial)?;
                let shift = p.ring().variable(link.leader)?.pow((degree - link.degree) as u64)?;
                let multiple = self.mul(&(lead.checked_div(&common)? * shift), &link.polynomial)?;
                p = self.mul(&p, &link.initial.checked_div(&common)?)? - multiple;
            }
        }
        without_vanishing_constants(p)
    }

    /// Whether the series of `p` is certainly not zero.
    pub(super) fn refutes(&self, p: &Polynomial<R>) -> Result<bool> {
        let p = self.without_monomial(p)?;
        if self.rank(&p).is_none() {
            Ok(!p.ring().decide_zero(&p)?)
        } else {
            self.curve.refutes(&p)
        }
    }

    /// `p` without the variables, and the generators shown not to be zero, that divide it.
    pub(super) fn without_monomial(&self, p: &Polynomial<R>) -> Result<Polynomial<R>> {
        let (ring, (exponents, rest)) = (p.ring(), p.raw().split_monomial(p.ring().base()));
        let mut rest = ring.wrap(rest.into_owned());
        for &g in self.ranking.iter().filter(|&&g| exponents[g] > 0) {
            if !self.curve.refutes(&ring.variable(g)?)? {
                rest *= ring.variable(g)?;
            }
        }
        Ok(rest)
    }

    /// `p` without the factors that are cheap to find and certainly not zero.
    fn simplified(&self, p: &Polynomial<R>) -> Result<Polynomial<R>> {
        let p = self.without_monomial(p)?.split_content()?.1;
        let Some(Rank { place, .. }) = self.rank(&p) else { return Ok(p) };
        let mut parts = coefficients(&p, self.ranking[place]);
        parts.sort_by_cached_key(|(_, c)| c.terms().len());
        let mut content = p.ring().zero();
        for (_, c) in &parts {
            content = content.formal_gcd(c)?;
            if content.degree() == Some(0) {
                return Ok(p);
            }
        }
        if self.refutes(&content)? { p.checked_div(&content) } else { Ok(p) }
    }

    /// Takes those of the true `relations` that are triangular as they stand.
    pub(super) fn adopt(&mut self, relations: &[Polynomial<R>]) -> Result<()> {
        let mut relations = relations.to_vec();
        relations.sort_by_cached_key(|p| self.rank(p));
        for relation in relations {
            let Some(link) = self.link(relation) else { continue };
            if self.links.last().is_none_or(|last| last.leader != link.leader)
                && self.refutes(&link.initial)?
            {
                self.links.push(link);
            }
        }
        Ok(())
    }

    /// Lowers the chain until each of `pending` has been reduced to zero by it.
    pub(super) fn absorb(&mut self, mut pending: Vec<Polynomial<R>>) -> Result<Absorption> {
        loop {
            // The lowest and shortest goes first, since it may reduce the others.
            pending.sort_by_cached_key(|p| Reverse((self.rank(p), p.terms().len())));
            let Some(p) = pending.pop() else { return Ok(Absorption::Absorbed) };
            let mut p = self.reduce(&p)?;
            while !p.is_zero() {
                p = self.simplified(&p)?;
                if self.refutes(&p)? {
                    return Ok(Absorption::Refuted);
                }
                let Some(link) = self.link(p) else { return Ok(Absorption::Refuted) };
                let Some(obstacle) = self.obstacle(&link)? else {
                    pending.extend(self.insert(link));
                    break;
                };

                // Guess that the obstacle vanishes too, and come back to the link afterwards.
                self.has_guessed = true;
                pending.push(link.polynomial);
                p = obstacle;
            }
        }
    }

    /// The initial of `link`, or else its separant, if that is not shown to be non-zero.
    fn obstacle(&self, link: &Link<R>) -> Result<Option<Polynomial<R>>> {
        let separant = link.separant()?;
        if separant.is_zero() {
            return Err(Error::undecided("an equation in the proof is inseparable"));
        }
        Ok(match (self.refutes(&link.initial)?, self.refutes(&separant)?) {
            (false, _) => Some(link.initial.clone()),
            (true, false) => Some(separant),
            (true, true) => None,
        })
    }

    /// Makes `link` the highest. Returns those that it displaces, which must be absorbed again.
    fn insert(&mut self, link: Link<R>) -> Vec<Polynomial<R>> {
        let place = |leader| self.ranking.iter().position(|&g| g == leader);
        let below = self.links.partition_point(|own| place(own.leader) < place(link.leader));
        let displaced = self.links.drain(below..).map(|own| own.polynomial).collect();
        self.links.push(link);
        displaced
    }
}
