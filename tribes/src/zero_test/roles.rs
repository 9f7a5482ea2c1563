//! What a proof may use about each generator, and the order in which it eliminates them.
//!
//! The generators form levels. The lowest is a differential system whose denominators are units.
//! Each later level is proved over the power series, which hold all the levels below it. There
//! `exp(a)` has a regular equation even if the derivative of `a` is a quotient of non-units.

use std::collections::BTreeSet;

use krull_algebra_traits::{Error, Result};
use krull_polynomials::{Factoring, RationalFunction};

use super::Algebra;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Its derivatives determine it from its constant term.
    Regular,
    /// Its equation determines it from its first terms.
    Algebraic,
    /// Neither does. If it has derivatives, they and some more of its first terms do.
    Singular,
}

/// How an integral with parameters lies to the axis of a proof.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Integration {
    Across,
    Along,
}

/// Which generators to differentiate.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    /// Those with no equation, and those that they lead to.
    Transcendental,
    All,
}

pub(super) struct Roles<R: Factoring> {
    pub(super) roles: Vec<Role>,
    /// The partial derivatives, where they were needed and could be had.
    pub(super) slopes: Vec<Option<Vec<RationalFunction<R>>>>,
    /// The generators, from the lowest up.
    pub(super) ranking: Vec<usize>,
    /// The highest integration in each generator, if the proof differentiates under integrals.
    pub(super) integrations: Vec<Option<Integration>>,
    /// The variables that they are taken by.
    pub(super) directions: Vec<usize>,
    /// The generators whose derivatives have been asked for.
    tried: BTreeSet<usize>,
}

impl<R: Factoring> Roles<R> {
    pub(super) fn new(algebra: &mut Algebra<R>, directions: Vec<usize>) -> Result<Self> {
        let mut own = Self {
            roles: Vec::new(),
            slopes: Vec::new(),
            ranking: Vec::new(),
            integrations: Vec::new(),
            directions,
            tried: BTreeSet::new(),
        };
        let is_along_axis = own.directions.len() < algebra.variables();
        own.differentiate(algebra, if is_along_axis { Scope::All } else { Scope::Transcendental })?;
        let mut lowest = own.lowest_level(algebra)?;

        // A function above the lowest level may need the derivatives of any generator below it.
        let is_stranded =
            |g: usize| algebra.generators[g].relation.is_none() && !lowest.contains(&g);
        if (0..algebra.generators.len()).any(is_stranded) {
            own.differentiate(algebra, Scope::All)?;
            lowest = own.lowest_level(algebra)?;
        }

        let describe = |g: usize| Dependence {
            reach: own.reach(algebra, g),
            has_slopes: own.slopes[g].is_some(),
            has_equation: algebra.generators[g].relation.is_some(),
            is_lowest: lowest.contains(&g),
            is_explicit: algebra.generators[g].function().is_some()
                || algebra.generators[g].integral().is_some(),
            is_derived: algebra.generators[g].is_derived,
        };
        let generators: Vec<_> = (0..algebra.generators.len()).map(describe).collect();
        own.roles = roles(&generators);
        own.ranking = ranking(&generators, &own.roles);
        if is_along_axis && algebra.effort.under_integrals > 0 {
            own.rank_by_integrals(algebra, &generators);
        }
        Ok(own)
    }

    /// In a proof along an axis, puts the integrals along it last, and those across it before them.
    fn rank_by_integrals(&mut self, algebra: &Algebra<R>, generators: &[Dependence]) {
        let own = |g: usize| {
            let generator = &algebra.generators[g];
            let integral = generator.integral().filter(|integral| integral.has_parameters())?;
            let limit = generator.series.expression()?.operands().get(integral.position())?;
            Some(if limit.involves(self.directions[0]) {
                Integration::Along
            } else {
                Integration::Across
            })
        };
        let highest =
            |dependence: &Dependence| dependence.reach.iter().filter_map(|&g| own(g)).max();
        self.integrations = generators.iter().map(highest).collect();
        // If derivatives ranked lower, reduction would bring in ever higher ones.
        let derivatives =
            |g: usize| algebra.generators[g].integral().map_or(0, |own| own.derivatives());
        self.ranking.sort_by_key(|&g| (self.integrations[g], derivatives(g)));
    }

    /// Finds the slopes of the generators in `scope`, including those that this adds.
    fn differentiate(&mut self, algebra: &mut Algebra<R>, scope: Scope) -> Result<()> {
        loop {
            self.slopes.resize_with(algebra.generators.len(), || None);
            if !algebra.has_calculus() {
                return Ok(());
            }
            let Some(next) = self.next_untried(algebra, scope) else {
                algebra.add_addition_theorems()?;
                if algebra.generators.len() == self.slopes.len() {
                    return Ok(());
                }
                continue;
            };
            self.tried.insert(next);
            self.slopes[next] = match algebra.slopes(next, &self.directions) {
                Err(Error::Undecided(_)) => None,
                slopes => Some(slopes?),
            };
        }
    }

    /// The first generator in `scope` that has not been differentiated.
    fn next_untried(&self, algebra: &Algebra<R>, scope: Scope) -> Option<usize> {
        let mut met = Vec::new();
        for &g in &self.tried {
            met.extend(self.in_slopes(algebra, g));
            met.extend(algebra.occurring_in(&algebra.generators[g].arguments));
        }
        let is_needed = |g: usize| {
            scope == Scope::All || algebra.generators[g].relation.is_none() || met.contains(&g)
        };
        (0..self.slopes.len()).find(|&g| is_needed(g) && !self.tried.contains(&g))
    }

    /// The generators that occur in the derivatives of `g`.
    fn in_slopes(&self, algebra: &Algebra<R>, g: usize) -> Vec<usize> {
        algebra.occurring_in(self.slopes[g].as_deref().unwrap_or_default())
    }

    /// The largest set that is closed under derivatives, with units for denominators.
    fn lowest_level(&self, algebra: &Algebra<R>) -> Result<BTreeSet<usize>> {
        let mut level = BTreeSet::new();
        for (g, slopes) in self.slopes.iter().enumerate() {
            let Some(slopes) = slopes else { continue };
            let mut is_singular = false;
            for slope in slopes {
                is_singular |= algebra.vanishes_at_origin(slope.denominator())?;
            }
            if !is_singular {
                level.insert(g);
            }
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

/// All that the role and the rank of a generator depend on.
struct Dependence {
    /// The generators that it depends on, with itself.
    reach: BTreeSet<usize>,
    has_slopes: bool,
    has_equation: bool,
    /// Whether it is on the lowest level.
    is_lowest: bool,
    /// Whether it is an elementary function or an integral.
    is_explicit: bool,
    is_derived: bool,
}

/// The generators that `g` depends on and that depend on it, in ascending order.
fn level(generators: &[Dependence], g: usize) -> impl Iterator<Item = usize> {
    generators[g].reach.iter().copied().filter(move |&h| generators[h].reach.contains(&g))
}

fn roles(generators: &[Dependence]) -> Vec<Role> {
    let role = |g: usize| {
        // Such a level is one function or integral, or a sine with its cosine.
        let is_simple =
            level(generators, g).all(|h| generators[h].has_slopes && generators[h].is_explicit);
        if generators[g].is_lowest || is_simple {
            Role::Regular
        } else if generators[g].has_equation {
            Role::Algebraic
        } else {
            Role::Singular
        }
    };
    (0..generators.len()).map(role).collect()
}

/// The lowest level comes first, and ends with what the identities give. Any other reaches more than those that it depends on, so they are
/// sorted by that, each is kept together, and within each the algebraic generators come last.
fn ranking(generators: &[Dependence], roles: &[Role]) -> Vec<usize> {
    let (mut ranking, mut higher): (Vec<_>, Vec<_>) =
        (0..generators.len()).partition(|&g| generators[g].is_lowest);
    ranking.sort_by_key(|&g| generators[g].is_derived);
    higher.sort_by_cached_key(|&g| {
        (generators[g].reach.len(), level(generators, g).next(), roles[g] == Role::Algebraic)
    });
    ranking.extend(higher);
    ranking
}
