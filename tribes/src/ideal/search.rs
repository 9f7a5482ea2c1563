//! The loop that finds a Weierstrass basis: take the system that a truncation gives, and enlarge it
//! by a longer one until it is [stable](super::stability). It ends because each new system has more
//! leading monomials. A lower bound from a [model](super::model) can end it sooner.

use krull_algebra_traits::{AbelianGroup, Error, Result};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::Factoring;

use super::HilbertSeries;
use super::certificate::{Ceiling, certify};
use super::model::{Estimate, Model, estimate};
use super::multiples::shortened;
use super::stability::{Stability, stability};
use super::truncation::{degrees, upper_bound};
use crate::zero_test::bounded;

/// One for each round. The quick ones come before the first test of stability.
const MODELS: [Model; 5] = [
    Model { jet: 1, allowance: 1 << 20 },
    Model { jet: 3, allowance: 1 << 20 },
    Model { jet: 5, allowance: 1 << 20 },
    Model { jet: 1, allowance: 1 << 25 },
    Model { jet: 3, allowance: 1 << 25 },
];
/// Stability is tested from this round on, and only if the last round brought nothing new.
const FIRST_TEST: usize = 2;

/// Whether anything but the test of stability may prove a Hilbert series.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shortcuts {
    Take,
    Avoid,
}

/// The Hilbert series, or `None` once it is proved not to be the `ceiling`.
pub(super) fn search<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
    ceiling: Ceiling<'_>,
    shortcuts: Shortcuts,
) -> Result<Option<HilbertSeries>> {
    let bound = ring.zero().search_bound();
    let (mut lower, mut previous, mut tested) = (Vec::new(), None, None);
    let mut obstacle = Error::undecided("it has too high a degree");
    for (round, degree) in degrees(bound).enumerate() {
        let upper = upper_bound(ring, generators, degree)?;
        if ceiling.is_some_and(|own| (0..=degree).any(|d| own.value(d) != upper.value(d))) {
            return Ok(None);
        }
        if let Some(model) = MODELS.get(round).filter(|_| shortcuts == Shortcuts::Take) {
            match estimate(generators, model) {
                Ok(Estimate::Exact(series)) => return Ok(Some(series)),
                Ok(Estimate::LowerBound(series)) => lower.push(series),
                Err(Error::Undecided(_)) => {}
                Err(error) => return Err(error),
            }
        }
        if lower.contains(&upper) || upper.corner().is_some_and(|corner| corner <= degree) {
            return Ok(Some(upper));
        }

        let is_settled = previous.replace(upper.clone()).is_some_and(|own| own == upper);
        let is_due = (is_settled && round >= FIRST_TEST) || degree == bound;
        if !is_due || tested.as_ref() == Some(&upper) {
            continue;
        }
        if shortcuts == Shortcuts::Take
            && let Some(simpler) = shortened(generators, degree)?
        {
            return certify(ring, &simpler, ceiling);
        }
        // Where one test outgrows its bound, that of a larger system would too.
        match bounded(|| match stability(ring, generators, degree) {
            Err(cause @ Error::Undecided(_)) => Ok(Err(cause)),
            outcome => outcome.map(Ok),
        })? {
            Ok(Stability::Stable(series)) => return Ok(Some(series)),
            Ok(Stability::Unstable(series)) if ceiling == Some(&series) => return Ok(None),
            Ok(Stability::Unstable(_)) => obstacle = Error::undecided("it has a further element"),
            Ok(Stability::Early) => continue,
            Err(cause) => obstacle = cause,
        }
        tested = Some(upper);
    }
    Err(obstacle
        .context(format_args!("up to degree {bound}, no standard basis is proved complete")))
}
