//! What a proof may use about each generator, and the order in which it eliminates them.
//!
//! The generators form levels. The lowest is a differential system whose denominators are units.
//! Each later level is proved over the power series, which hold all the levels below it. There
//! `exp(a)` has a regular equation even if the derivative of `a` is a quotient of non-units.

use std::collections::BTreeSet;

use krull_algebra_traits::{Error, Extension, Result};
use krull_polynomials::{Factoring, RationalFunction};
use num_traits::Zero;

use super::Algebra;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Its derivatives determine it from its constant term.
    Regular,
    /// Its equation determines it from its first terms.
    Algebraic,
    /// Nothing determines it.
    Free,
}

pub(super) struct Roles<R: Factoring> {
    pub(super) roles: Vec<Role>,
    /// The partial derivatives, where they were needed and could be had.
    pub(super) slopes: Vec<Option<Vec<RationalFunction<R>>>>,
    /// The generators, from the lowest up.
    pub(super) ranking: Vec<usize>,
    /// The variables that they are taken by.
    pub(super) directions: Vec<usize>,
    tried: BTreeSet<usize>,
}

impl<R: Factoring> Roles<R> {
    pub(super) fn new(algebra: &mut Algebra<R>, directions: Vec<usize>) -> Result<Self> {
        let mut own = Self {
            roles: Vec::new(),
            slopes: Vec::new(),
            ranking: Vec::new(),
            directions,
            tried: BTreeSet::new(),
        };
        own.differentiate(algebra, own.directions.len() < algebra.variables())?;
        let mut lowest = own.lowest_level(algebra)?;
        if algebra
            .generators
            .iter()
            .enumerate()
            .any(|(g, own)| own.relation.is_none() && !lowest.contains(&g))
        {
            own.differentiate(algebra, true)?;
            lowest = own.lowest_level(algebra)?;
        }
        let reach: Vec<_> = (0..algebra.generators.len()).map(|g| own.reach(algebra, g)).collect();
        let level = |g: usize| {
            reach[g].iter().copied().filter(|&h| reach[h].contains(&g)).collect::<Vec<_>>()
        };
        for (g, generator) in algebra.generators.iter().enumerate() {
            // A level with no equation in it is one function or integral, or a sine with its cosine.
            let is_simple = level(g)
                .iter()
                .all(|&h| own.slopes[h].is_some() && algebra.generators[h].relation.is_none());
            own.roles.push(match &generator.relation {
                _ if lowest.contains(&g) || is_simple => Role::Regular,
                Some(_) => Role::Algebraic,
                None => Role::Free,
            });
        }
        let mut ranking: Vec<_> = (0..reach.len()).collect();
        ranking.sort_by_cached_key(|&g| {
            (!lowest.contains(&g))
                .then(|| (reach[g].len(), level(g)[0], own.roles[g] == Role::Algebraic))
        });
        Ok(Self { ranking, ..own })
    }

    /// Differentiates the transcendental generators and those that they lead to, or `all`.
    fn differentiate(&mut self, algebra: &mut Algebra<R>, all: bool) -> Result<()> {
        let has_calculus = algebra.ring.base().characteristic().is_some_and(|p| p.is_zero());
        loop {
            self.slopes.resize_with(algebra.generators.len(), || None);
            let mut met: BTreeSet<_> =
                (0..self.slopes.len()).flat_map(|g| self.in_slopes(algebra, g)).collect();
            met.extend(
                self.tried
                    .iter()
                    .flat_map(|&g| algebra.occurring_in(&algebra.generators[g].arguments)),
            );
            let is_needed =
                |g: &usize| all || algebra.generators[*g].relation.is_none() || met.contains(g);
            let next = (0..self.slopes.len())
                .filter(is_needed)
                .find(|g| has_calculus && !self.tried.contains(g));
            let Some(next) = next else { return Ok(()) };
            self.tried.insert(next);
            self.slopes[next] = match algebra.slopes(next, &self.directions) {
                Err(Error::Undecided(_)) => None,
                slopes => Some(slopes?),
            };
        }
    }

    fn in_slopes(&self, algebra: &Algebra<R>, g: usize) -> Vec<usize> {
        algebra.occurring_in(self.slopes[g].as_deref().unwrap_or_default())
    }

    /// The largest set that is closed under derivatives, with units for denominators.
    fn lowest_level(&self, algebra: &Algebra<R>) -> Result<BTreeSet<usize>> {
        let mut level = BTreeSet::new();
        for (g, slopes) in
            self.slopes.iter().enumerate().filter_map(|(g, own)| Some((g, own.as_ref()?)))
        {
            let singular =
                slopes.iter().map(|slope| algebra.vanishes_at_origin(slope.denominator()));
            level.extend((!singular.collect::<Result<Vec<_>>>()?.contains(&true)).then_some(g));
        }
        while let Some(&open) =
            level.iter().find(|&&g| self.in_slopes(algebra, g).iter().any(|h| !level.contains(h)))
        {
            level.remove(&open);
        }
        Ok(level)
    }

    /// The generators that `start` depends on, with itself.
    fn reach(&self, algebra: &Algebra<R>, start: usize) -> BTreeSet<usize> {
        let (mut reach, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(g) = pending.pop() {
            if reach.insert(g) {
                let generator = &algebra.generators[g];
                pending.extend(self.in_slopes(algebra, g));
                pending.extend(algebra.occurring_in(&generator.arguments));
                pending.extend(generator.relation.iter().flat_map(|p| algebra.occurring(p)));
            }
        }
        reach
    }
}
