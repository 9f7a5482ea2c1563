//! The least term of a series on very fine rays, found from its formula.
//!
//! That term can lie millions of degrees into the encoding. The [sieve](crate::sieve) finds it by
//! total degree instead, and also serves as the encoding of the series with its corner there.

use krull_algebra_traits::internal::ByValue;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_polynomials::internal::{Packing, binomial};
use num_rational::BigRational;
use num_traits::Signed;

use crate::exponents::{
    Exponents, Lexicographic, degree, difference, dot, least, scaled, sum, whole,
};
use crate::formula::{Formula, Step};
use crate::read::Terms;
use crate::region::{Region, Request};
use crate::series::natural;
use crate::sieve::sift;
use crate::{GridSeries, TermOrder};

/// Rays are fine if one variable is worth more than this many of them.
const FINE_STEEPNESS: usize = 64;
/// The most products in one round of the search.
const SEARCH_WORK: usize = 1 << 20;
/// An encoding is out of reach where it needs more than this many terms of an operand.
const MANY_TERMS: usize = 1 << 14;

/// All the terms of a series up to a total degree that passes the first of them.
pub(crate) struct Beginning<R: Ring> {
    /// The least first.
    terms: Terms<R>,
    bound: BigRational,
}

impl<R: Ring> Beginning<R> {
    pub(crate) fn least(&self) -> &Exponents {
        &self.terms[0].0
    }
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    pub(crate) fn has_fine_rays(&self) -> bool {
        self.cone.steepness() > whole(FINE_STEEPNESS)
    }

    /// The first terms of a series whose rays are fine and have positive degree, if they are found.
    pub(crate) fn beginning(&self) -> Result<Option<Beginning<R>>> {
        let order = self.ring.term_order();
        let Some(formula) = &self.formula else { return Ok(None) };
        if *order != TermOrder::Grevlex
            || !self.has_fine_rays()
            || !self.cone.rays().iter().all(|ray| degree(ray).is_positive())
        {
            return Ok(None);
        }
        let steps = std::iter::successors(Some(1), |halves| Some(halves + 1 + halves / 8));
        for halves in steps.take_while(|halves| halves / 2 <= self.series.search_bound()) {
            let bound = degree(&self.corner) + whole(halves) / whole(2);
            let request = Request::Degree(&bound);
            let Some(region) = Region::new(self, request, self.reach(&bound)?) else { break };
            let Some(mut terms) = sift(self.ring.base(), formula, &region, SEARCH_WORK)? else {
                break;
            };
            terms.sort_by_cached_key(|(exponents, _)| Lexicographic(order.key(exponents)));
            if let Some((least, c)) = terms.first()
                && ByValue::of(&degree(least)) < ByValue::of(&bound)
            {
                let is_zero = self.ring.base().decide_zero(c)?;
                return Ok((!is_zero).then_some(Beginning { terms, bound }));
            }
        }
        Ok(None)
    }

    /// Whether `reach` degrees of the encoding need very many terms of some operand.
    pub(crate) fn is_out_of_reach(&self, reach: usize) -> bool {
        let height = self.cone.height(self.corner.len());
        // In one ray, the encoding keeps a place for every degree.
        let places = if self.cone.rays().len() == 1 { reach } else { 0 };
        places.max(densest_operand(&self.operand(), &height, reach)) > MANY_TERMS
    }

    /// The same series with its corner at the least term.
    pub(crate) fn rebased_at(&self, beginning: &Beginning<R>) -> Result<Self> {
        // The later terms lie beyond the points where the rays pass the bound.
        let (corner, room) = (beginning.least(), &beginning.bound - degree(&self.corner));
        let vertex = |ray: &Exponents| sum(&self.corner, &scaled(ray, &(&room / degree(ray))));
        let known = beginning.terms.iter().map(|(exponents, _)| exponents.clone());
        let offsets: Vec<_> = known
            .chain(self.cone.rays().iter().map(vertex))
            .map(|point| difference(&point, corner))
            .collect();
        let cone = Self::common_cone(&[self], &offsets, &[corner])?;

        let ring = self.ring.ray_ring(&cone);
        let frame = Self { corner: corner.clone(), cone, series: ring.one(), ..self.clone() };
        let (own, formula) = (frame.clone(), self.operand());
        let series = ring.from_parts(move |reach| {
            let region = Region::new(&own, Request::All, reach).ok_or_else(Packing::overflow)?;
            let terms = sift(own.ring.base(), &formula, &region, usize::MAX)?.ok_or_else(|| {
                Error::undecided("the terms on these fine rays cannot be found from the operands")
            })?;
            let mut part = Vec::new();
            for (exponents, c) in terms {
                let multiples = own.cone.coordinates(&difference(&exponents, &own.corner));
                let Some(multiples) = multiples else { continue };
                if degree(&multiples) == whole(reach) && !multiples.iter().any(Signed::is_negative)
                {
                    part.push((multiples.iter().map(natural).collect::<Result<Vec<_>>>()?, c));
                }
            }
            own.series.ring().polynomials().from_terms(part)
        });
        Ok(Self { series, ..frame })
    }
}

/// The most monomials of one infinite operand that `reach` degrees under the form `height` hold.
fn densest_operand<R: Ring>(f: &Formula<R>, height: &[BigRational], reach: usize) -> usize {
    match f.step() {
        Step::Encoded { rays, series, .. } if series.as_polynomial().is_none() => {
            let shortest = least(rays.iter().map(|ray| dot(height, ray)));
            let steps = shortest.and_then(|length| natural(&length).ok()).unwrap_or(1).max(1);
            binomial((reach / steps).saturating_add(rays.len()), rays.len())
        }
        _ => f.operands().iter().map(|g| densest_operand(g, height, reach)).max().unwrap_or(0),
    }
}
