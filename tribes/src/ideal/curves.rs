//! Whether the zeros of an ideal have a curve through the origin, which is when its colength is
//! infinite. No truncation can show that, and a whole local standard basis is slow to find.
//!
//! On such a curve some variable `x` is not zero, so the origin is still a zero of the saturation
//! `I : x^∞`; and an isolated zero never is. For homogenized generators, in the reverse
//! lexicographic order with `x` last, saturating is no more than dividing by `x` whatever it divides
//! (Bayer and Stillman, 1987). A curve of any larger ideal is a proof too. Over Q, the saturation
//! is therefore found modulo a prime and its small members are added as guesses, which spares the
//! exact computation its growth of coefficients.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::IntegersMod;
use krull_ground::internal::reconstruct;
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::buchberger::{Buchberger, Method};
use super::certificate::{SCOUT, residues};

/// A reconstructed fraction with more bits than this may well be an accident.
const GUESS_BITS: u64 = 52;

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
    generators.sort_by_key(|g| g.terms().len());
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
    Scouted(Candidates<IntegersMod>, PolynomialRing<R>, Vec<Polynomial<R>>),
}

impl<R: Factoring> Search<R> {
    pub(super) fn new(ring: &PolynomialRing<R>, generators: Vec<Polynomial<R>>) -> Result<Self> {
        Ok(match residues(ring, &generators) {
            Some((scout, residues)) => {
                Self::Scouted(Candidates::new(&scout, &residues)?, ring.clone(), generators)
            }
            None => Self::Direct(Candidates::new(ring, &generators)?),
        })
    }

    /// Whether a curve is proved before any basis takes more than `allowance` products in all.
    pub(super) fn finds_curve(&mut self, allowance: usize) -> Result<bool> {
        let (candidates, ring, generators) = match self {
            Self::Direct(candidates) => return candidates.any(allowance, &|_, _| Ok(true)),
            Self::Scouted(candidates, ring, generators) => (candidates, &*ring, &*generators),
        };
        candidates.any(allowance, &|variable, basis| {
            let mut larger = generators.clone();
            larger.extend(basis.iter().filter_map(|p| guess(ring, p)));
            Ok(Saturation::new(ring, &larger, variable)?.basis(allowance)?.is_some())
        })
    }
}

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
    fn new(ring: &PolynomialRing<R>, generators: &[Polynomial<R>]) -> Result<Self> {
        let whole = Saturation::new(ring, generators, ring.names().len())?;
        Ok(Self { whole: Some(Box::new(whole)), by_variable: Vec::new() })
    }

    /// Whether one of them is found to vanish at the origin, and is confirmed.
    fn any(&mut self, allowance: usize, confirm: Confirm<'_, R>) -> Result<bool> {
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
struct Saturation<R: Ring> {
    ring: PolynomialRing<R>,
    /// It trades places with the homogenizing variable, which comes last. The saturation by that
    /// one is the ideal itself.
    variable: usize,
    run: Buchberger<R>,
}

impl<R: Factoring> Saturation<R> {
    fn new(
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
            run: Buchberger::start(&projective, &forms, method, false)?,
        })
    }

    /// Its generators, if `allowance` is enough to find them and they all vanish at the origin.
    fn basis(&mut self, allowance: usize) -> Result<Option<Vec<Polynomial<R>>>> {
        if !self.run.advance(allowance)? || self.run.misses_origin() {
            return Ok(None);
        }
        let dehomogenize = |terms: Vec<(Vec<usize>, R::Element)>| {
            self.ring.from_terms(terms.into_iter().map(|(mut exponents, c)| {
                exponents.swap_remove(self.variable);
                (exponents, c)
            }))
        };
        self.run.minimal_basis()?.into_iter().map(dehomogenize).collect::<Result<_>>().map(Some)
    }
}

/// The polynomial with small rational coefficients that `p` is the residue of, if there is one.
fn guess<R: Ring>(ring: &PolynomialRing<R>, p: &Polynomial<IntegersMod>) -> Option<Polynomial<R>> {
    let (field, modulus) = (p.ring().base(), SCOUT.into());
    let scale = field.inverse(p.terms().next()?.1).ok()?;
    let mut terms = Vec::new();
    for (exponents, c) in p.terms() {
        let fraction = reconstruct(&field.mul(c, &scale).into(), &modulus).ok()??;
        if fraction.numer().bits() + fraction.denom().bits() > GUESS_BITS {
            return None;
        }
        terms.push((exponents, ring.base().rational(&fraction).ok()?));
    }
    ring.from_terms(terms).ok().filter(|p| !ring.is_zero(p))
}
