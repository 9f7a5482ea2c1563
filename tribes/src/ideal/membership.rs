//! Membership: a series is a member just when it leaves the Hilbert series as it is.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::internal::{Head, Operator};
use krull_lazy_series::{Expression, PowerSeries, PowerSeriesRing};
use krull_polynomials::Factoring;

use super::certificate::certify;
use super::{Ideal, LOW_DEGREE, monomial};
use crate::factors::polynomial_associate;

impl<R: Factoring> Ideal<R> {
    /// Whether `f` is a member, which is when it leaves the Hilbert function as it is.
    pub fn contains(&self, f: &PowerSeries<R>) -> Result<bool> {
        let (larger, bound) = (self.with(f)?, f.search_bound());
        let differ_up_to = |degree| {
            let (own, other) = (self.upper_bound(degree)?, larger.upper_bound(degree)?);
            Ok::<_, Error>((0..=degree).any(|d| own.value(d) != other.value(d)))
        };
        // Low degrees refute most candidates, with no proof of a whole series.
        if differ_up_to(bound.min(LOW_DEGREE / 2))? {
            return Ok(false);
        }
        match self.decide_member(f) {
            Err(Error::Undecided(_)) if differ_up_to(bound)? => Ok(false),
            verdict => verdict,
        }
    }

    fn decide_member(&self, f: &PowerSeries<R>) -> Result<bool> {
        let own = self.hilbert_series()?;
        if let Some(corner) = own.corner().filter(|&corner| corner <= f.search_bound()) {
            return Ok(own == self.with(f)?.upper_bound(corner)?);
        }
        let has_calculus = self.ring.base().characteristic() == Some(0.into());
        let monomials = monomial::as_monomials(&self.generators).filter(|_| has_calculus);
        let is_member = |f: &PowerSeries<R>| {
            if let Some(monomials) = &monomials
                && f.expression().is_some()
                && polynomial_associate(f).is_none()
            {
                match monomial::contains(monomials.clone(), f) {
                    Err(Error::Undecided(_)) => {}
                    verdict => return verdict,
                }
            }
            let found = certify(&self.ring, &self.with(f)?.generators, Some(&own))?;
            Ok(found.as_ref() == Some(&own))
        };
        // A member plus terms of high order is decided by those terms.
        let Some([early, late]) = split(f)? else { return is_member(f) };
        match is_member(&early) {
            Ok(true) => is_member(&late),
            Ok(false) | Err(Error::Undecided(_)) => is_member(f),
            Err(error) => Err(error),
        }
    }
}

/// The sums of the summands of low order and of the others, if `f` has both and is no polynomial.
fn split<R: Ring>(f: &PowerSeries<R>) -> Result<Option<[PowerSeries<R>; 2]>> {
    let (ring, degree) = (f.ring(), f.search_bound().min(LOW_DEGREE));
    let Some(e) = f.expression().filter(|_| polynomial_associate(f).is_none()) else {
        return Ok(None);
    };
    let summands = match summands(ring, e) {
        // An expression can fail where its series does not.
        Err(Error::Undefined(_) | Error::Undecided(_)) => return Ok(None),
        summands => summands?,
    };
    let (mut early, mut late) = (Vec::new(), Vec::new());
    for summand in summands {
        match summand.as_polynomial() {
            Some(p) => {
                early.push(ring.from_polynomial(&p.truncate(degree))?);
                late.push(ring.from_polynomial(&(p - p.truncate(degree)))?);
            }
            None if summand.is_zero_up_to(degree)? => late.push(summand),
            None => early.push(summand),
        }
    }
    let sums = [early, late].map(|summands| ring.sum(summands));
    Ok(sums.iter().all(|sum| !ring.is_zero(sum)).then_some(sums))
}

fn summands<R: Ring>(ring: &PowerSeriesRing<R>, e: &Expression<R>) -> Result<Vec<PowerSeries<R>>> {
    match e.head() {
        Head::Operator(Operator::Sum) => e.operands().iter().map(|e| e.to_series(ring)).collect(),
        _ => Ok(Vec::new()),
    }
}
