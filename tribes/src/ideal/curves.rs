//! Whether the zeros of an ideal have a curve through the origin, which is when its colength is
//! infinite. No truncation can show that, and a whole local standard basis is slow to find.
//!
//! On such a curve some variable `x` is not zero, so the origin is still a zero of the
//! [saturation](super::saturation) `I : x^∞`; and an isolated zero never is. A curve of any larger
//! ideal is a proof too. Over Q, the saturation is therefore [scouted](super::scout) modulo a prime
//! and its small members are added as guesses, which spares the exact computation its growth of
//! coefficients.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::saturation::{Candidates, Saturation};
use super::scout::{Guess, Saturations, Scout};

/// Whether there is a curve for a reason that is quick to see: too few equations, or a common
/// factor, in the whole space or where one variable is 0, or an axis on which they all vanish.
pub(super) fn has_plain_curve<R: Factoring>(
    generators: &[Polynomial<R>],
    variables: usize,
) -> Result<bool> {
    if generators.iter().any(|g| g.order() == Some(0)) {
        return Ok(false);
    }
    let vanishes_on_axis = |i: usize| {
        generators.iter().flat_map(Polynomial::terms).all(|(e, _)| e[i] < e.iter().sum())
    };
    if (0..variables).any(vanishes_on_axis) || has_excess(generators.to_vec(), variables)? {
        return Ok(true);
    }
    for i in (0..variables).filter(|_| variables > 2) {
        let section = |g: &Polynomial<R>| {
            g.ring().from_terms(g.terms().filter(|(e, _)| e[i] == 0).map(|(e, c)| (e, c.clone())))
        };
        if has_excess(generators.iter().map(section).collect::<Result<_>>()?, variables - 1)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether polynomials that vanish at the origin are too few, or share a factor that does.
fn has_excess<R: Factoring>(mut generators: Vec<Polynomial<R>>, variables: usize) -> Result<bool> {
    /// Gcds take time and memory with the degree, however few the terms.
    const MAX_DEGREE: usize = 500;

    generators.retain(|g| !g.is_zero());
    if generators.len() < variables {
        return Ok(true);
    }
    if variables < 2 || generators.iter().any(|g| g.degree() > Some(MAX_DEGREE)) {
        return Ok(false);
    }
    generators.sort_by_cached_key(|g| g.terms().len());
    let mut common = generators[0].clone();
    for g in &generators[1..] {
        common = match common.gcd(g) {
            Ok(common) if common.order() > Some(0) => common,
            Ok(_) | Err(Error::Undecided(_)) => return Ok(false),
            Err(error) => return Err(error),
        };
    }
    Ok(true)
}

/// A search for a curve by saturation, which can be resumed.
pub(super) enum Search<R: Ring> {
    Direct(Candidates<R>),
    /// Modulo a prime, for these exact generators.
    Scouted {
        saturations: Saturations,
        ring: PolynomialRing<R>,
        generators: Vec<Polynomial<R>>,
    },
}

impl<R: Factoring> Search<R> {
    pub(super) fn new(ring: &PolynomialRing<R>, generators: Vec<Polynomial<R>>) -> Result<Self> {
        Ok(match Scout::of(ring, &generators) {
            Some(scout) => {
                Self::Scouted { saturations: scout.saturations()?, ring: ring.clone(), generators }
            }
            None => Self::Direct(Candidates::new(ring, &generators)?),
        })
    }

    /// Whether a curve is proved before any basis takes more than `allowance` products in all.
    pub(super) fn finds_curve(&mut self, allowance: usize) -> Result<bool> {
        match self {
            Self::Direct(candidates) => candidates.any(allowance, &|_, _| Ok(true)),
            Self::Scouted { saturations, ring, generators } => {
                saturations.any(allowance, &|variable, guesses| {
                    let mut larger = generators.clone();
                    larger.extend(guesses.into_iter().filter_map(|p| as_polynomial(ring, p)));
                    Ok(Saturation::new(ring, &larger, variable)?.basis(allowance)?.is_some())
                })
            }
        }
    }
}

/// A guess as a polynomial of `ring`, if it is one and is not zero.
fn as_polynomial<R: Ring>(ring: &PolynomialRing<R>, guess: Guess) -> Option<Polynomial<R>> {
    let mut terms = Vec::new();
    for (exponents, fraction) in guess {
        terms.push((exponents, ring.base().rational(&fraction).ok()?));
    }
    ring.from_terms(terms).ok().filter(|p| !ring.is_zero(p))
}
