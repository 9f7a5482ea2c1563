//! Whether a Weierstrass system is stable (van der Hoeven, "Effective power series computations",
//! section 5). This needs nothing of the generators but that they lie in a tribe.
//!
//! A truncation gives members with known leading monomials. In Weierstrass [position](super::position)
//! they reduce every series to the monomials outside those, and the system is *stable* if no member
//! but 0 is reduced. Then it is a Weierstrass basis, and counting gives the Hilbert series.
//!
//! The test goes down the variables as the paper does. At each level the quotient ring is a
//! [module](super::module) over the series in the variables that remain. The apexes of the free
//! cones must be independent in it, which zero tests decide. They are then divided out, and
//! Weierstrass division removes one more variable. `docs/ideals.md` has the argument.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::Factoring;

use super::HilbertSeries;
use super::buchberger::{Buchberger, Method, Recipes};
use super::module::Module;
use super::position::Position;
use super::truncation::truncate;
use crate::factors::polynomial_associate;

/// In new coordinates, the initial forms are followed to this multiple of the truncation's degree.
const REACH: usize = 4;

/// What the test shows of the Hilbert series that a system gives.
pub(super) enum Stability {
    /// It is that of the ideal.
    Stable(HilbertSeries),
    /// That of the ideal is smaller at some degree.
    Unstable(HilbertSeries),
    /// The truncation is too short for a test.
    Early,
}

/// Tests the system that a truncation at `degree` gives.
pub(super) fn stability<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    degree: usize,
) -> Result<Stability> {
    let (polynomials, method) = (ring.polynomials(), Method::Truncation(degree));
    let run =
        Buchberger::run(polynomials, &truncate(generators, degree)?, method, Recipes::Discard)?;
    let mut forms = Vec::new();
    for terms in run.minimal_basis()? {
        let member = polynomials.from_terms(terms)?;
        forms.push(member.homogeneous_part(member.order().unwrap_or(0)));
    }
    let (reach, preferred) = (degree.saturating_mul(REACH), preferred_order(ring, generators));
    let Some(position) = Position::of(polynomials, &forms, reach, &preferred)? else {
        let cause = format!("no Weierstrass position was found over {:?}", ring.base());
        return Err(Error::undecided(cause));
    };
    if position.top > degree {
        return Ok(Stability::Early);
    }

    let series = HilbertSeries::of_monomials(ring.names().len(), position.leading.clone())?;
    let is_stable = are_cones_independent(ring, moved(ring, generators, &position)?, &position)?;
    Ok(if is_stable { Stability::Stable(series) } else { Stability::Unstable(series) })
}

/// The variables, with those first in which the generators are polynomials of low degree. Division
/// in such a variable brings few new functions, or none.
fn preferred_order<R: Ring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
) -> Vec<usize> {
    let mut order: Vec<_> = (0..ring.names().len()).collect();
    order.sort_by_cached_key(|&variable| {
        let degrees = || generators.iter().filter_map(|g| g.degree_bound(variable).ok()?);
        (generators.len() - degrees().count(), degrees().max())
    });
    order
}

/// The generators in the new coordinates. Polynomials of low degree come first, since they make the
/// best divisors.
fn moved<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    Position { coordinates, .. }: &Position<R>,
) -> Result<Vec<PowerSeries<R>>> {
    let point = coordinates.iter().map(|p| ring.from_polynomial(p)).collect::<Result<Vec<_>>>()?;
    let (mut polynomials, mut others) = (Vec::new(), Vec::new());
    for g in generators {
        match polynomial_associate(g) {
            Some(p) => polynomials.push(ring.from_polynomial(&p.compose(p.ring(), coordinates)?)?),
            None => others.push(g.compose(ring, &point)?),
        }
    }
    polynomials.sort_by_key(|g| g.degree_bound(0).ok());
    Ok([polynomials, others].concat())
}

/// Whether no member but 0 has all its terms in the free cones.
fn are_cones_independent<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: Vec<PowerSeries<R>>,
    Position { levels, .. }: &Position<R>,
) -> Result<bool> {
    // Each apex, with the image in the module of its part in the variables that are gone.
    let mut module = Module::cyclic(ring, generators);
    let mut apexes: Vec<_> = levels.iter().flat_map(|level| &level.free).collect();
    let mut images = vec![vec![ring.one()]; apexes.len()];

    for (k, level) in levels.iter().enumerate() {
        let count = level.free.len();
        if count > 0 && !module.has_rank(count)? {
            return Ok(false);
        }
        if k + 1 == levels.len() {
            break;
        }
        apexes.drain(..count);
        module.divide_out(images.drain(..count));

        // What is left holds the later cones, and is torsion.
        let Some(division) = module.division(level.parts)? else { return Ok(false) };
        for (image, apex) in images.iter_mut().zip(&apexes) {
            *image = division.image(image, apex[k])?;
        }
        module = division.module()?;
    }
    Ok(true)
}
