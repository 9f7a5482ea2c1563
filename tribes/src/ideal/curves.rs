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

/// What a search for a curve came to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Search {
    /// There is one, with proof.
    Found,
    /// More work would find none.
    Fruitless,
    OutOfWork,
}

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

/// Looks for a curve by saturation, with about `allowance` products of terms for each basis.
pub(super) fn search<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
    allowance: usize,
) -> Result<Search> {
    let Some((scout, residues)) = residues(ring, generators) else {
        return search_with(ring, generators, allowance, &mut |_, _| Ok(Search::Found));
    };
    search_with(&scout, &residues, allowance, &mut |variable, basis| {
        let mut larger = generators.to_vec();
        larger.extend(basis.iter().filter_map(|p| guess(ring, p)));
        Ok(match saturation(ring, &larger, Some(variable), allowance)? {
            Saturation::Basis(_) => Search::Found,
            Saturation::MissesOrigin => Search::Fruitless,
            Saturation::OutOfWork => Search::OutOfWork,
        })
    })
}

/// Has the last word on a variable, given a basis of its saturation, which vanishes at the origin.
type Confirm<'a, R> = &'a mut dyn FnMut(usize, &[Polynomial<R>]) -> Result<Search>;

fn search_with<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
    allowance: usize,
    confirm: Confirm<'_, R>,
) -> Result<Search> {
    // Homogenizing a Gröbner basis, unlike other generators, adds no zeros at infinity.
    let basis = match saturation(ring, generators, None, allowance)? {
        Saturation::Basis(basis) => basis,
        Saturation::MissesOrigin => return Ok(Search::Fruitless),
        Saturation::OutOfWork => return Ok(Search::OutOfWork),
    };
    let mut outcome = Search::Fruitless;
    for variable in (0..ring.names().len()).rev() {
        let own = match saturation(ring, &basis, Some(variable), allowance)? {
            Saturation::Basis(saturated) => confirm(variable, &saturated)?,
            Saturation::MissesOrigin => Search::Fruitless,
            Saturation::OutOfWork => Search::OutOfWork,
        };
        match own {
            Search::Found => return Ok(own),
            Search::OutOfWork => outcome = own,
            Search::Fruitless => {}
        }
    }
    Ok(outcome)
}

enum Saturation<R: Ring> {
    /// Generators, which all vanish at the origin.
    Basis(Vec<Polynomial<R>>),
    MissesOrigin,
    OutOfWork,
}

/// The saturation by one variable. By none, it is the ideal itself.
fn saturation<R: Factoring>(
    ring: &PolynomialRing<R>,
    generators: &[Polynomial<R>],
    variable: Option<usize>,
    allowance: usize,
) -> Result<Saturation<R>> {
    // The homogenizing variable comes last, and then trades places with `variable`.
    let (n, base) = (ring.names().len(), ring.base());
    let (projective, origin) =
        (PolynomialRing::new(base.clone(), vec![""; n + 1]), variable.unwrap_or(n));
    let homogenize = |g: &Polynomial<R>| {
        projective.from_terms(g.terms().map(|(mut exponents, c)| {
            exponents.push(g.raw().degree() - exponents.iter().sum::<usize>());
            exponents.swap(origin, n);
            (exponents, c.clone())
        }))
    };
    let dehomogenize = |terms: Vec<(Vec<usize>, R::Element)>| {
        ring.from_terms(terms.into_iter().map(|(mut exponents, c)| {
            exponents.swap_remove(origin);
            (exponents, c)
        }))
    };

    let forms = generators.iter().map(homogenize).collect::<Result<Vec<_>>>()?;
    let mut run = Buchberger::start(&projective, &forms, Method::Saturation { origin }, false)?;
    if !run.advance(allowance)? {
        return Ok(Saturation::OutOfWork);
    }
    let basis = run.minimal_basis()?.into_iter().map(dehomogenize).collect::<Result<Vec<_>>>()?;
    Ok(if run.misses_origin() { Saturation::MissesOrigin } else { Saturation::Basis(basis) })
}

/// The polynomial with small rational coefficients that `p` is the residue of, if there is one.
fn guess<R: Ring>(ring: &PolynomialRing<R>, p: &Polynomial<IntegersMod>) -> Option<Polynomial<R>> {
    let (field, modulus) = (p.ring().base(), SCOUT.into());
    let scale = field.inverse(p.terms().next()?.1).ok()?;
    let mut terms = Vec::new();
    for (exponents, c) in p.terms() {
        let fraction = reconstruct(&field.mul(c, &scale).into(), &modulus)?;
        if fraction.numer().bits() + fraction.denom().bits() > GUESS_BITS {
            return None;
        }
        terms.push((exponents, ring.base().rational(&fraction).ok()?));
    }
    ring.from_terms(terms).ok().filter(|p| !ring.is_zero(p))
}
