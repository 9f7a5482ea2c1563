//! The terms of an infinite sum or product as a lazy series.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use krull_algebra_traits::{Error, Result, Ring};
use krull_laurent_puiseux::PuiseuxSeries;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_runtime::poll;
use krull_syntax::Failure;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::Repetition;
use super::analysis::Claim;
use super::sequence::Sequence;
use crate::dynamic::Dynamic;
use crate::formula::Body;
use crate::value::{Coefficients, Setting, Value};

/// The terms, dealt out by degree. A degree counts in the roots of the variables that the
/// ramification asks for.
pub struct Blocks {
    pub repetition: Repetition,
    pub body: Arc<Body>,
    pub start: BigInt,
    pub setting: Setting,
    pub bound: Sequence,
    pub ramification: BigInt,
    /// The first term of each block that has been reached. Block 0 is the head, or is empty.
    pub starts: Mutex<Vec<usize>>,
}

impl Blocks {
    fn terms_of(&self, degree: usize) -> Result<Range<usize>> {
        let mut starts = self.starts.lock().unwrap_or_else(PoisonError::into_inner);
        while starts.len() <= degree + 1 {
            let last_degree =
                BigRational::new((starts.len() - 1).into(), self.ramification.clone());
            let mut end = starts[starts.len() - 1];
            while self.bound.at(end) <= last_degree {
                poll(64)?;
                end += 1;
            }
            starts.push(end);
        }
        Ok(starts[degree]..starts[degree + 1])
    }

    fn block<R: Coefficients>(&self, base: &R, degree: usize) -> Result<PowerSeries<R>> {
        let term = |i: usize| {
            let value = self.term(i)?;
            if self.ramification.is_one() {
                return self.setting.series_by_parts(base, &value);
            }
            let spread = scaled(&self.setting.puiseux(&value)?, &self.ramification.clone().into())?;
            self.setting.series_by_parts(base, &Value::lazy_puiseux(spread))
        };
        let terms = self.terms_of(degree)?.map(term).collect::<Result<Vec<_>>>()?;
        Ok(self.combined(&self.setting.series_ring(base), terms))
    }

    fn term(&self, i: usize) -> Result<Value> {
        self.body.at(&[Value::integer(&self.start + i)]).map_err(Failure::into_error)
    }

    fn combined<R: Ring>(
        &self,
        ring: &PowerSeriesRing<R>,
        mut terms: Vec<PowerSeries<R>>,
    ) -> PowerSeries<R> {
        match (terms.len(), self.repetition) {
            (1, _) => terms.remove(0),
            (_, Repetition::Sum) => ring.sum(terms),
            (_, Repetition::Product) => ring.product(terms),
        }
    }

    /// The sum or the product of all the blocks, where the bound is on the degree in the rays of `frame`.
    pub fn total_in(self, frame: &PuiseuxSeries<Dynamic>) -> Result<PuiseuxSeries<Dynamic>> {
        let (ring, own, repetition) = (frame.encoding().2.ring(), frame.clone(), self.repetition);
        let block = move |degree| {
            let term = |i: usize| own.encode(&self.setting.puiseux_among_many(&self.term(i)?)?);
            let terms = self.terms_of(degree)?.map(term).collect::<Result<Vec<_>>>()?;
            Ok(self.combined(own.encoding().2.ring(), terms))
        };
        frame.with_series(match repetition {
            Repetition::Sum => ring.infinite_sum(block),
            Repetition::Product => ring.infinite_product(block),
        })
    }

    /// The sum or the product of all the blocks, which fails where one of the `claims` does.
    pub fn total<R: Coefficients>(
        self: &Arc<Self>,
        base: &R,
        claims: &[Claim],
    ) -> Result<PowerSeries<R>> {
        let (ring, blocks, own) = (self.setting.series_ring(base), self.clone(), base.clone());
        let block = move |degree| blocks.block(&own, degree);
        let mut total = match self.repetition {
            Repetition::Sum => ring.infinite_sum(block),
            Repetition::Product => ring.infinite_product(block),
        };
        for claim in claims {
            let subject = self.repetition.subject();
            let error = Error::undecided(format!(
                "the orders of {subject} are shown to tend to infinity only for another constant term of the unknown"
            ));
            let variables: Vec<_> = claim.variables.iter().map(|name| &**name).collect();
            let unknown = self.setting.series(base, &claim.subject)?;
            total = ring.zero_provided(&unknown, claim.constant, &variables, error)? + total;
        }
        Ok(total)
    }

    /// [`total`](Self::total) with the fractional exponents restored.
    pub fn ramified_total(self: &Arc<Self>, claims: &[Claim]) -> Result<PuiseuxSeries<Dynamic>> {
        let total = self.total(self.setting.base(), claims)?;
        let step = BigRational::new(BigInt::one(), self.ramification.clone());
        scaled(&self.setting.puiseux_ring().from_series(&total)?, &step)
    }
}

/// `f` with every exponent multiplied by `factor`.
fn scaled(f: &PuiseuxSeries<Dynamic>, factor: &BigRational) -> Result<PuiseuxSeries<Dynamic>> {
    let (corner, cone, g) = f.encoding();
    let scale =
        |exponents: &[BigRational]| exponents.iter().map(|e| e * factor).collect::<Vec<_>>();
    let rays: Vec<_> = cone.rays().iter().map(|ray| scale(ray)).collect();
    f.ring().from_cone(g, &rays, &scale(corner))
}
