//! Wu's triangular sets, with the curve choosing among the cases.

use std::cell::Cell;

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

impl<'a, R: Factoring> Chain<'a, R> {
    pub(super) fn new(curve: &'a Curve<R>, ranking: &'a [usize]) -> Self {
        Self { curve, ranking, links: Vec::new(), has_guessed: false, work: Cell::new(0) }
    }

    /// The place of the highest generator of `p` in the ranking, and its degree in that.
    fn rank(&self, p: &Polynomial<R>) -> Option<(usize, usize)> {
        let degrees = p.degrees();
        self.ranking.iter().map(|&g| degrees[g]).enumerate().rfind(|&(_, degree)| degree > 0)
    }

    fn link(&self, polynomial: Polynomial<R>) -> Option<Link<R>> {
        let leader = self.ranking[self.rank(&polynomial)?.0];
        let (degree, initial) = coefficients(&polynomial, leader).pop()?;
        Some(Link { leader, polynomial, initial, degree })
    }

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
            while let Some((degree, lead)) =
                coefficients(&p, link.leader).pop().filter(|(d, _)| *d >= link.degree)
            {
                poll(p.terms().len())?;
                let common = lead.formal_gcd(&link.initial)?;
                let shift = p.ring().variable(link.leader)?.pow((degree - link.degree) as u64)?;
                let multiple = self.mul(&(lead.checked_div(&common)? * shift), &link.polynomial)?;
                p = self.mul(&p, &link.initial.checked_div(&common)?)? - multiple;
            }
        }
        Ok(p)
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
        let Some((place, _)) = self.rank(&p) else { return Ok(p) };
        let mut parts = coefficients(&p, self.ranking[place]);
        parts.sort_by_key(|(_, c)| c.terms().len());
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
        relations.sort_by_key(|p| self.rank(p));
        for link in relations.into_iter().filter_map(|p| self.link(p)).collect::<Vec<_>>() {
            if self.links.last().is_none_or(|last| last.leader != link.leader)
                && self.refutes(&link.initial)?
            {
                self.links.push(link);
            }
        }
        Ok(())
    }

    /// Lowers the chain until each of `pending` has been reduced to zero by it. Returns `false` if
    /// a consequence is refuted.
    pub(super) fn absorb(&mut self, mut pending: Vec<Polynomial<R>>) -> Result<bool> {
        loop {
            pending.sort_by_cached_key(|p| std::cmp::Reverse((self.rank(p), p.terms().len())));
            let Some(p) = pending.pop() else { return Ok(true) };
            let mut p = self.reduce(&p)?;
            while !p.is_zero() {
                p = self.simplified(&p)?;
                let is_refuted = self.refutes(&p)?;
                let Some(link) = self.link(p).filter(|_| !is_refuted) else { return Ok(false) };
                let separant = link.polynomial.derivative(link.leader)?;
                if separant.is_zero() {
                    return Err(Error::undecided("an equation in the proof is inseparable"));
                }
                p = match (self.refutes(&link.initial)?, self.refutes(&separant)?) {
                    (false, _) => link.initial,
                    (_, false) => separant,
                    (true, true) => {
                        let place = |leader| self.ranking.iter().position(|&g| g == leader);
                        let below = self
                            .links
                            .partition_point(|own| place(own.leader) < place(link.leader));
                        pending.extend(self.links.drain(below..).map(|own| own.polynomial));
                        self.links.push(link);
                        break;
                    }
                };
                self.has_guessed = true;
                pending.push(link.polynomial);
            }
        }
    }
}
