//! One cone for all the late terms of a sum or a product, from their [`Shape`].
//!
//! A vector of sequences is `f1*a1 + f2*a2 + ...` for fixed vectors `a` and ever slower `f`. With
//! `p1 = a1`, `p2 = m*p1 + a2` and so on, for an `m` that makes each positive, it lies in the cone of
//! the `p` for large indices. The degree in the rays of that cone then takes the place of the order.

use krull_algebra_traits::{Error, Result};
use krull_laurent_puiseux::TermOrder;
use krull_laurent_puiseux::internal::{Exponents, scaled, sum};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::Repetition;
use super::analysis::Analysis;
use super::range::Range;
use super::sequence::Sequence;
use super::shape::{Shape, Shapes, Vector, Weight, no_shape};
use crate::formula::Body;
use crate::meeting::attempt;
use crate::value::{Setting, Value};

/// The most bits of a multiple that makes a vector positive.
const MULTIPLE_BITS: usize = 24;

/// The proof that a sum or a product converges in a cone.
pub struct ConeBound {
    /// The number of terms that need not lie in it.
    pub head: usize,
    /// What spans the cone, and what generates the exponents in it.
    pub vectors: Vec<Exponents>,
    pub lattice: Vec<Exponents>,
    pub has_radicals: bool,
    /// For each later term, a positive lower bound on its degree in the rays that never falls.
    pub bound: Sequence,
}

/// `None` if the formula shows no cone, and [`Error::Undefined`] if it shows that there is none.
pub fn prove(
    repetition: Repetition,
    body: &Body,
    start: &BigInt,
    setting: &Setting,
) -> Result<Option<ConeBound>> {
    let analysis = Analysis::new(body, start, None);
    let mut shapes = Shapes { analysis, setting, since: 0, steps: Vec::new() };
    let Some(mut shape) = attempt(shapes.of(&body.tree))? else { return Ok(None) };
    if repetition == Repetition::Product {
        shape = shapes.sum(shape, shapes.constant(Weight::Fixed(Value::integer(-1)))?)?;
    }

    if let Some(least) = shapes.least(&shape)
        && !matches!(least.weight, Weight::Cloud)
        && (shapes.sign(&least.exponents).is_le() || !is_unbounded(&least.exponents))
    {
        let subject = repetition.subject();
        return Err(Error::undefined(format!(
            "this does not converge as a formal series: {subject} do not tend to 0"
        )));
    }
    attempt(bound(shapes, &shape))
}

fn is_unbounded(vector: &Vector) -> bool {
    vector.iter().any(|e| e.tends_to_infinity() || e.negated().tends_to_infinity())
}

fn bound(mut shapes: Shapes<'_>, shape: &Shape) -> Result<ConeBound> {
    let points = || shape.points.iter().map(|point| &point.exponents);
    let all = || points().chain(&shape.rays);
    let (mut vectors, mut lattice) = (Vec::new(), Vec::new());
    for vector in all() {
        vectors.extend(spanning(vector)?);
    }
    let steps = std::mem::take(&mut shapes.steps);
    for vector in all().chain(&steps) {
        lattice.extend(Sequence::generators(vector).ok_or_else(no_shape)?);
    }
    let frame = shapes.setting.puiseux_ring().frame(&vectors, &lattice)?;

    // The coordinates in the cone are sequences too.
    let forms = frame.encoding().1.dual();
    let coordinates = |v: &Vector| -> Vector {
        forms.iter().map(|form| Sequence::combination(form, v)).collect()
    };
    for coordinate in all().flat_map(coordinates) {
        shapes.assume(Range::from(coordinate).non_negative())?;
    }
    let ones = vec![BigRational::one(); forms.len()];
    let heights =
        points().map(|point| Range::from(Sequence::combination(&ones, &coordinates(point))));
    let low = heights.reduce(|a, b| a.hull(&b)).and_then(|range| range.low);
    let low = low.filter(|low| low.sequence.tends_to_infinity()).ok_or_else(no_shape)?;

    let settled = [shapes.since, low.since, low.sequence.sign().1, low.sequence.step().sign().1];
    let (head, has_radicals) =
        (settled.into_iter().fold(0, usize::max), shapes.analysis.has_radicals);
    Ok(ConeBound { head, vectors, lattice, has_radicals, bound: low.sequence })
}

/// Positive vectors whose cone holds `vector` for large indices. They have positive degree if they can.
fn spanning(vector: &Vector) -> Result<Vec<Exponents>> {
    let origin = vec![BigRational::zero(); vector.len()];
    let degree = |v: &Exponents| v.iter().sum::<BigRational>();
    let (mut vectors, mut earlier) = (Vec::new(), origin.clone());
    for column in Sequence::by_growth(vector) {
        let serves = |v: &Exponents| {
            TermOrder::Grevlex.compare(v, &origin).is_gt()
                && (degree(v).is_positive() || degree(&earlier).is_zero())
        };
        let multiples = [0].into_iter().chain((0..MULTIPLE_BITS).map(|bits| 1 << bits));
        let mut candidates =
            multiples.map(|m: i64| sum(&column, &scaled(&earlier, &BigInt::from(m).into())));
        let next = candidates.find(serves).ok_or_else(no_shape)?;
        earlier = sum(&earlier, &next);
        vectors.push(next);
    }
    Ok(vectors)
}
