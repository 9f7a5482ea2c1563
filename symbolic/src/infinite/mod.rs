//! Infinite sums and products.
//!
//! A formal sum exists when the orders of its terms tend to infinity, and a product when those of
//! its factors less 1 do. No number of terms shows that, so it is proved from the formula: an
//! [`Analysis`] bounds the order of term `k` from below by an exponential polynomial in `k`.
//!
//! The terms before that bound holds and rises are the *head*, and may be of any kind. The others
//! are dealt into *blocks* by their bound, so that block `d` has order at least `d`. That is the
//! promise which the library's lazy sums and products need.
//!
//! Terms with poles in several variables also need one [`cone`], and are dealt by their degree in it.

mod analysis;
mod blocks;
mod calls;
mod cancellation;
mod cone;
mod estimate;
mod quantity;
mod range;
mod sequence;
mod shape;

use std::sync::{Arc, Mutex};

use krull_algebra_traits::{Error, Result};
use krull_runtime::reserve_for;
use krull_syntax::{Failure, Node, Outcome};
use num_bigint::BigInt;
use num_traits::One;

use crate::dynamic::Case;
use crate::formula::{Body, free_names};
use crate::meeting::{Unproved, attempt};
use crate::value::{Context, Kind, Setting, Value, with_ring};
use analysis::{Analysis, Claim, Term};
use blocks::Blocks;
pub use calls::OrderRule;
use estimate::Estimate;
use sequence::Sequence;

/// What the constant term of an unknown of `fix` is taken to be, in turn, if a bound needs that.
const ASSUMED_CONSTANTS: [i64; 2] = [0, 1];

#[derive(Clone, Copy, PartialEq)]
pub enum Repetition {
    Sum,
    Product,
}

impl Repetition {
    /// The sum or the product of finitely many values.
    pub fn of(self, context: &Context, values: Vec<Value>) -> Result<Value> {
        match self {
            Self::Sum => context.sum(values),
            Self::Product => context.product_of(&values),
        }
    }

    /// What must tend to zero.
    fn subject(self) -> &'static str {
        match self {
            Self::Sum => "the terms",
            Self::Product => "the factors less 1",
        }
    }
}

/// The proof that a sum or a product converges.
struct Convergence {
    /// The number of terms in the head.
    head: usize,
    /// For each later term, a positive lower bound on its order that never falls.
    bound: Sequence,
    /// A common denominator of the exponents of those terms.
    ramification: BigInt,
    /// Whether they are known to have no negative exponent.
    is_regular: bool,
    has_radicals: bool,
    claims: Vec<Claim>,
}

/// The sum or the product of `body` over its index from `start` on.
pub fn evaluate(repetition: Repetition, mut body: Body, start: BigInt) -> Outcome<Value> {
    body.scope.context.is_in_infinite_sum = true;
    let terms = Terms::new(repetition, body, start)?;
    let proof = match prove(repetition, &terms.body, &terms.start) {
        Err(failure) if matches!(failure.clone().into_error(), Error::Undecided(_)) => {
            return terms.on_a_cone()?.ok_or(failure);
        }
        proof => proof?,
    };
    let setting = terms.body.setting(&terms.samples)?;
    if proof.is_regular || setting.names().len() < 2 {
        return by_degree(&terms, proof);
    }

    // The poles may all cancel, and then only the form by degree can be truncated.
    let Some(grid) = terms.on_a_cone()? else { return by_degree(&terms, proof) };
    match by_degree(&terms, proof).map_err(Failure::into_error) {
        Ok(Value::Unproved(value)) => {
            let setting = terms.body.scope.context.setting([&value.by_degree], &[])?;
            Ok(Unproved::with_grid(&setting, value.by_degree.clone(), grid)?)
        }
        Ok(value) if value.is_open() && value.kind() == Some(Kind::Series) => Ok(value),
        outcome => Ok(attempt(outcome).map(|_| grid)?),
    }
}

/// What is summed or multiplied.
struct Terms {
    repetition: Repetition,
    body: Arc<Body>,
    start: BigInt,
    /// The first two.
    samples: Vec<Value>,
}

impl Terms {
    fn new(repetition: Repetition, body: Body, start: BigInt) -> Outcome<Self> {
        let mut terms = Self { repetition, body: Arc::new(body), start, samples: Vec::new() };
        // A formula that has no value at all should say so, and not that it has no bound.
        terms.samples = terms.first(2)?;
        terms.body.setting(&terms.samples)?;
        Ok(terms)
    }

    fn first(&self, count: usize) -> Outcome<Vec<Value>> {
        reserve_for::<Value>(count)?;
        (0..count).map(|i| self.body.at(&[Value::integer(&self.start + i)])).collect()
    }

    /// A setting for all the terms, as far as the `head` shows them.
    fn setting(&self, head: &[Value], has_radicals: bool) -> Result<Setting> {
        let setting = self.body.setting(&[&self.samples[..], head].concat())?;
        match self.body.scope.context.closure().filter(|_| has_radicals) {
            Some(closure) => Ok(setting.over(&setting.base().join(&closure.dynamic())?)),
            None => Ok(setting),
        }
    }

    /// Blocks from the term `first` on, where the `bound` holds after the `head`.
    fn blocks(&self, setting: &Setting, bound: Sequence, first: usize, head: usize) -> Blocks {
        Blocks {
            repetition: self.repetition,
            body: self.body.clone(),
            start: self.start.clone(),
            setting: setting.clone(),
            bound,
            ramification: BigInt::one(),
            starts: Mutex::new(vec![first, head]),
        }
    }

    /// The total as a Laurent or Puiseux series, if the formula shows a cone for it.
    fn on_a_cone(&self) -> Outcome<Option<Value>> {
        let variables = self.setting(&[], false)?;
        let Some(proof) = cone::prove(self.repetition, &self.body, &self.start, &variables)? else {
            return Ok(None);
        };
        let mut head = self.first(proof.head)?;
        let setting = self.setting(&head, proof.has_radicals)?;
        let frame = setting.puiseux_ring().frame(&proof.vectors, &proof.lattice)?;
        let tail = self.blocks(&setting, proof.bound, proof.head, proof.head).total_in(&frame)?;
        head.push(Value::lazy_puiseux(tail));
        Ok(Some(self.repetition.of(&self.body.scope.context, head)?))
    }
}

/// The total, with the terms dealt by their total degree.
fn by_degree(terms: &Terms, proof: Convergence) -> Outcome<Value> {
    let mut head = terms.first(proof.head)?;
    let setting = terms.setting(&head, proof.has_radicals)?;
    let is_series = |value: &Value| {
        value.kind() <= Some(Kind::Series)
            && with_ring!(setting, |base| setting.series(base, value).is_ok())
    };
    let is_plain = proof.ramification.is_one();
    let first = if is_plain && head.iter().all(is_series) { 0 } else { proof.head };
    let blocks = terms.blocks(&setting, proof.bound, first, proof.head);
    let blocks = Arc::new(Blocks { ramification: proof.ramification, ..blocks });
    let tail = match (is_plain, proof.is_regular || setting.names().len() < 2) {
        (true, true) => {
            with_ring!(setting, |base| blocks.total(base, &proof.claims).map(Value::from))?
        }
        (true, false) => {
            let total =
                with_ring!(setting, |base| blocks.total(base, &proof.claims).map(Value::from))?;
            if total.is_open() { total } else { Unproved::result(&setting, total, None)? }
        }
        (false, true) => Value::lazy_puiseux(blocks.ramified_total(&proof.claims)?),
        (false, false) => {
            let cause =
                "no cone is known to hold terms whose exponents are fractional and may be negative";
            return Err(Error::undecided(cause).into());
        }
    };
    if first == 0 {
        return Ok(tail);
    }
    head.push(tail);
    Ok(terms.repetition.of(&terms.body.scope.context, head)?)
}

fn prove(repetition: Repetition, body: &Body, start: &BigInt) -> Outcome<Convergence> {
    let has_unknown = free_names(&body.tree)
        .iter()
        .any(|name| body.scope.given(name).is_some_and(Value::is_open));
    let assumptions = ASSUMED_CONSTANTS.into_iter().filter(|_| has_unknown).map(Some);
    for assumed in [None].into_iter().chain(assumptions) {
        let mut analysis = Analysis::new(body, start, assumed);
        let estimate = remainder(repetition, &mut analysis)?;
        let Some(order) = analysis.estimates().order(&estimate)? else {
            return Ok(convergence(
                Sequence::counting_from(&BigInt::one()),
                0,
                &estimate,
                analysis,
            )?);
        };
        if let Some(low) = order.range.low.filter(|low| low.sequence.tends_to_infinity()) {
            return Ok(convergence(low.sequence, low.since, &estimate, analysis)?);
        }
        let is_bounded = order.range.high.is_some_and(|high| !high.sequence.tends_to_infinity());
        // With poles in several variables, terms of one degree can still tend to zero, as `(x/y)^k` do.
        let is_graded = estimate.support.regular.is_some() || estimate.support.variables.len() < 2;
        if is_bounded && is_graded && order.non_zero.is_some() && assumed.is_none() {
            let subject = repetition.subject();
            let cause = format!(
                "this does not converge as a formal series: the orders of {subject} stay bounded"
            );
            return Err(Error::undefined(cause).into());
        }
    }
    let mut analysis = Analysis::new(body, start, None);
    let neutral = Value::integer(u8::from(repetition == Repetition::Product));
    if let Some(estimate) = analysis.less_its_limit(&body.tree, &neutral)?
        && let Some(low) = estimate.rest.as_ref().and_then(|rest| rest.range.low.clone())
        && low.sequence.tends_to_infinity()
    {
        return Ok(convergence(low.sequence, low.since, &estimate, analysis)?);
    }
    let subject = repetition.subject();
    Err(Error::undecided(format!(
        "the formula does not show that the orders of {subject} tend to infinity"
    ))
    .into())
}

/// The estimate of a term, or of a factor less 1.
fn remainder(repetition: Repetition, analysis: &mut Analysis<'_>) -> Outcome<Estimate> {
    let tree = &analysis.body.tree;
    if repetition == Repetition::Sum {
        return analysis.estimate_of(tree);
    }
    let factor = if let Node::Sum(terms) = &tree.node { terms } else { std::slice::from_ref(tree) };
    let mut terms = factor.iter().map(|term| analysis.term(term)).collect::<Outcome<Vec<_>>>()?;
    terms.push(Term::Fixed(Value::integer(-1)));
    let rest = analysis.sum_of(terms)?;
    Ok(analysis.estimate(&rest)?)
}

fn convergence(
    bound: Sequence,
    since: usize,
    estimate: &Estimate,
    analysis: Analysis<'_>,
) -> Result<Convergence> {
    let support = &estimate.support;
    let ramification = support.ramification.clone().ok_or_else(|| {
        Error::undecided("the formula does not show that the exponents have a common denominator")
    })?;
    let head = [since, bound.sign().1, bound.step().sign().1, support.regular.unwrap_or(0)];
    let Analysis { claims, has_radicals, .. } = analysis;
    let (head, is_regular) = (head.into_iter().fold(0, usize::max), support.regular.is_some());
    Ok(Convergence { head, bound, ramification, is_regular, has_radicals, claims })
}
