//! Scouting modulo a prime. Over Q, Buchberger's algorithm spends its time on long coefficients, so
//! a run on residues first finds what is worth computing. No answer depends on what it finds.
//!
//! Only [`Scout::of`] is generic, so the algorithms on residues are compiled once.

use krull_algebra_traits::{Extension, Result, Ring};
use krull_ground::IntegersMod;
use krull_ground::internal::reconstruct;
use krull_polynomials::internal::Terms;
use krull_polynomials::{Polynomial, PolynomialRing};
use num_rational::BigRational;

use super::HilbertSeries;
use super::saturation::Candidates;
use super::truncation::bound_for_polynomials;
use crate::zero_test::outside;

const PRIME: u64 = (1 << 61) - 1;
/// A reconstructed fraction with more bits than this may well be an accident.
const GUESS_BITS: u64 = 52;

/// The exponents and coefficients of a polynomial that may lie in a saturation.
pub(super) type Guess = Vec<(Vec<usize>, BigRational)>;

/// The generators of an ideal, modulo the prime.
pub(super) struct Scout {
    ring: PolynomialRing<IntegersMod>,
    generators: Vec<Polynomial<IntegersMod>>,
}

impl Scout {
    /// The residues of integral multiples of the `generators`, if they are rational.
    pub(super) fn of<R: Ring>(
        ring: &PolynomialRing<R>,
        generators: &[Polynomial<R>],
    ) -> Option<Self> {
        let (base, field) = (ring.base(), IntegersMod::known_prime(PRIME));
        if !base.has_denominators() {
            return None;
        }
        let residue =
            |c: &R::Element| Ok(field.big_integer(&base.preimage(c).ok_or_else(outside)?));
        let mut residues = Vec::new();
        for g in generators {
            let (integral, _) = g.raw().without_denominators(base);
            residues.push(integral.try_map(&field, residue).ok()?);
        }
        Some(Self::new(field, ring.names(), residues))
    }

    fn new(field: IntegersMod, names: &[String], residues: Vec<Terms<u64>>) -> Self {
        let ring = PolynomialRing::new(field, names);
        let generators = residues.into_iter().map(|terms| ring.wrap(terms)).collect();
        Self { ring, generators }
    }

    /// The Hilbert series that a truncation at `degree` gives.
    pub(super) fn upper_bound(&self, degree: usize) -> Result<HilbertSeries> {
        bound_for_polynomials(&self.ring, &self.generators, degree)
    }

    pub(super) fn saturations(&self) -> Result<Saturations> {
        Candidates::new(&self.ring, &self.generators).map(Saturations)
    }
}

/// The saturations by each variable, modulo the prime.
pub(super) struct Saturations(Candidates<IntegersMod>);

/// Has the last word on a saturation, given its variable and guesses at its members.
type Confirm<'a> = &'a dyn Fn(usize, Vec<Guess>) -> Result<bool>;

impl Saturations {
    /// Whether one of them is found to vanish at the origin, and is confirmed.
    pub(super) fn any(&mut self, allowance: usize, confirm: Confirm<'_>) -> Result<bool> {
        self.0.any(allowance, &|variable, basis| {
            let mut guesses = Vec::new();
            for p in basis {
                guesses.extend(guess(p)?);
            }
            confirm(variable, guesses)
        })
    }
}

/// The polynomial with small rational coefficients that `p` is the residue of, if there is one.
fn guess(p: &Polynomial<IntegersMod>) -> Result<Option<Guess>> {
    let (field, modulus) = (p.ring().base(), PRIME.into());
    let Some((_, first)) = p.terms().next() else { return Ok(None) };
    let scale = field.inverse(first)?;
    let is_small = |q: &BigRational| q.numer().bits() + q.denom().bits() <= GUESS_BITS;
    let mut terms = Vec::new();
    for (exponents, c) in p.terms() {
        match reconstruct(&field.mul(c, &scale).into(), &modulus) {
            Some(fraction) if is_small(&fraction) => terms.push((exponents, fraction)),
            _ => return Ok(None),
        }
    }
    Ok(Some(terms))
}
