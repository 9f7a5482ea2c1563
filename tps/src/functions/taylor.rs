//! Taylor coefficients, for `F(c + g) = Σ a[k]*g^k`.
//!
//! The powers of one series commute, so that sum needs no commutative ring: only that `c` and the
//! `a[k]` commute with `g`. And it divides by nothing but what the `a[k]` do, so in characteristic
//! `p` it goes on until the first power of `g` whose coefficient the ring lacks.

use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};
use krull_ground::Rationals;
use krull_polynomials::Polynomial;
use krull_runtime::{poll, reserve_for};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::{Analytic, Function, Method};
use crate::{Truncated, TruncatedRing};

/// A polynomial with more terms is not tested for whether its coefficients commute.
const FEW_TERMS: usize = 16;
/// How many rational coefficients are tried first. Most functions fail early where 2 is no unit.
const FIRST_TRY: usize = 8;

/// A series in one variable, into which another is substituted.
#[derive(Clone, Debug)]
pub enum Outer<E> {
    /// A function around a point.
    Function(Function, E),
    /// `pFq(upper; lower; t)`.
    #[expect(missing_docs, reason = "hidden")]
    Hypergeometric { upper: Vec<E>, lower: Vec<E> },
}

/// The first coefficients of an [`Outer`] series.
#[derive(Debug)]
pub struct Taylor<E> {
    /// From the constant term up.
    pub coefficients: Vec<E>,
    /// Why the next coefficient is not in the ring, if it is not.
    gap: Option<Gap>,
}

#[derive(Debug)]
struct Gap {
    /// What the coefficient needs.
    need: String,
    cause: Error,
}

impl<E: Clone + Send + Sync> Outer<E> {
    /// A hypergeometric series, for an argument with the constant term `c`.
    pub fn hypergeometric<R: Ring<Element = E>>(
        ring: &R,
        upper: &[E],
        lower: &[E],
        c: &E,
    ) -> Result<Self> {
        if !ring.decide_zero(c)? {
            return Err(Error::undefined(
                "a hypergeometric series needs an argument whose constant term is 0",
            ));
        }
        if !all_commute(ring, &[upper, lower].concat())? {
            return Err(Error::undefined(
                "the parameters of a hypergeometric series must commute with one another",
            ));
        }
        Ok(Self::Hypergeometric { upper: upper.to_vec(), lower: lower.to_vec() })
    }

    /// At least `count` coefficients, or all that come before the first which the ring lacks.
    pub fn taylor<R: Ring<Element = E>>(&self, ring: &R, count: usize) -> Result<Taylor<E>> {
        // The second one shows whether the point is a singularity.
        let count = count.max(2);
        match self {
            Self::Function(function, c) => of_function(ring, *function, c, count),
            Self::Hypergeometric { upper, lower } => of_parameters(ring, upper, lower, count),
        }
    }

    /// Elements from which all the coefficients are made, so that what commutes with these commutes
    /// with those. The point is not enough: among the quaternions, -1 has roots that are not central.
    pub fn generators<R: Ring<Element = E>>(&self, ring: &R) -> Result<Vec<E>> {
        match self {
            _ if ring.kind() >= RingKind::Commutative => Ok(Vec::new()),
            Self::Function(_, c) => {
                let mut generators = self.taylor(ring, 2)?.coefficients;
                generators.push(c.clone());
                Ok(generators)
            }
            Self::Hypergeometric { upper, lower } => Ok([&upper[..], lower].concat()),
        }
    }

    /// Whether it is quickly seen that this series at `f` lies in a commutative subring.
    pub fn commutes_at<R: Ring<Element = E>>(&self, f: &Polynomial<R>) -> Result<bool> {
        if f.terms().len() > FEW_TERMS {
            return Ok(false);
        }
        let ring = f.ring().base();
        let mut elements = self.generators(ring)?;
        elements.extend(f.terms().map(|(_, c)| c.clone()));
        match all_commute(ring, &elements) {
            Err(Error::Precision(_) | Error::Undecided(_)) => Ok(false),
            verdict => verdict,
        }
    }
}

impl<E> Taylor<E> {
    /// Whether the ring lacks the next coefficient.
    pub fn is_last(&self) -> bool {
        self.gap.is_some()
    }

    /// The first degree in which the sum has no part, for a `g` of the given order, and the error there.
    pub fn failure(&self, order: usize) -> Option<(usize, Error)> {
        let Gap { need, cause } = self.gap.as_ref()?;
        let degree = order.saturating_mul(self.coefficients.len());
        let error = cause.clone().context(format_args!("the part of degree {degree} needs {need}"));
        Some((degree, error))
    }
}

impl Gap {
    /// The gap at a division by `n` that failed with `cause`. Any other error is passed on.
    fn of_division<R: Ring>(ring: &R, n: &BigInt, cause: Error) -> Result<Self> {
        let cause = match cause {
            // Over Z the power of `g` may be divisible although 1 is not.
            Error::Undefined(_) if ring.div_integer(&ring.zero(), n).is_ok() => {
                Error::undecided(format!(
                    "without commutativity that is done only by a unit, and {n} is none in {ring:?}"
                ))
            }
            Error::Undefined(_) | Error::Undecided(_) => cause,
            _ => return Err(cause),
        };
        Ok(Self { need: format!("a division by {n}"), cause })
    }
}

fn all_commute<R: Ring>(ring: &R, elements: &[R::Element]) -> Result<bool> {
    if ring.kind() >= RingKind::Commutative {
        return Ok(true);
    }
    for (i, a) in elements.iter().enumerate() {
        for b in &elements[..i] {
            poll(2)?;
            if !ring.decide_zero(&ring.sub(&ring.mul(a, b), &ring.mul(b, a)))? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn of_function<R: Ring>(
    ring: &R,
    function: Function,
    c: &R::Element,
    count: usize,
) -> Result<Taylor<R::Element>> {
    let (divisible, gap) = first_non_unit(ring, count)?;
    // Many functions never divide by 2. For an odd prime `p`, each that an equation gives fails at
    // `p` or just after.
    let method = function.definition::<R, Truncated<R>>().method;
    if (divisible == 2 || matches!(method, Method::Taylor(_)))
        && gap.is_some()
        && let Some(taylor) = from_rationals(ring, function, c, count)?
    {
        return Ok(taylor);
    }
    let mut coefficients = expand(ring, function, c.clone(), divisible)?;
    if gap.is_some() && divisible % 2 == 1 && ring.is_zero(c) && function.is_even::<R>() {
        coefficients.push(ring.zero());
    }
    Ok(Taylor { coefficients, gap })
}

/// The first positive integer below `end` that is no unit, with the reason, or else `end`.
fn first_non_unit<R: Ring>(ring: &R, end: usize) -> Result<(usize, Option<Gap>)> {
    if ring.has_denominators() {
        return Ok((end, None));
    }
    let one = ring.one();
    for n in 2..end {
        poll(16)?;
        if let Err(cause) = ring.div_integer(&one, &n.into()) {
            return Ok((n, Some(Gap::of_division(ring, &n.into(), cause)?)));
        }
    }
    Ok((end, None))
}

/// The first `count` coefficients of `function(c + t)`, whose own coefficients commute.
fn expand<R: Ring>(
    ring: &R,
    function: Function,
    c: R::Element,
    count: usize,
) -> Result<Vec<R::Element>> {
    if let Method::Taylor(expansion) = function.definition::<R, Truncated<R>>().method
        && !matches!(function, Function::Polylog(..=0))
    {
        return expansion(ring, &c, count);
    }
    let line = TruncatedRing::new(ring.clone(), ["t"], count);
    line.from_coefficients([c, ring.one()])?.by_derivative(function)?.coefficients(count - 1)
}

/// The images of the coefficients over Q, if the function has such at `c`.
fn from_rationals<R: Ring>(
    ring: &R,
    function: Function,
    c: &R::Element,
    count: usize,
) -> Result<Option<Taylor<R::Element>>> {
    if !ring.is_zero(c) && !ring.is_one(c) {
        return Ok(None);
    }
    let (point, mut coefficients) = (i64::from(!ring.is_zero(c)), Vec::new());
    while coefficients.len() < count {
        let known = coefficients.len();
        let fractions = match expand_rationally(function, point, count.min(FIRST_TRY + 2 * known)) {
            Err(Error::Undefined(_)) => return Ok(None),
            fractions => fractions?,
        };
        for q in &fractions[known..] {
            match ring.rational(q) {
                Ok(image) => coefficients.push(image),
                Err(cause) => {
                    let gap = Some(Gap::of_division(ring, q.denom(), cause)?);
                    return Ok(Some(Taylor { coefficients, gap }));
                }
            }
        }
    }
    Ok(Some(Taylor { coefficients, gap: None }))
}

/// Not generic, so that the calculus over Q is compiled once.
fn expand_rationally(function: Function, point: i64, count: usize) -> Result<Vec<BigRational>> {
    expand(&Rationals, function, Rationals.integer(point), count)
}

fn of_parameters<R: Ring>(
    ring: &R,
    upper: &[R::Element],
    lower: &[R::Element],
    count: usize,
) -> Result<Taylor<R::Element>> {
    reserve_for::<R::Element>(count)?;
    let mut coefficients = vec![ring.one()];
    for index in 0..count - 1 {
        poll(16)?;
        match next_hypergeometric(ring, upper, lower, coefficients[index].clone(), index) {
            Ok(next) => coefficients.push(next.unwrap_or_else(|| ring.zero())),
            Err(cause @ (Error::Limit(_) | Error::Cancelled)) => return Err(cause),
            Err(cause) => {
                let need = format!("term {} of the hypergeometric series", index + 1);
                return Ok(Taylor { coefficients, gap: Some(Gap { need, cause }) });
            }
        }
    }
    Ok(Taylor { coefficients, gap: None })
}

/// The coefficient of `pFq(upper; lower; t)` that follows `previous`, which is that of `t^index`.
/// `None` if the series has ended, as it is then taken to have even past a pole of its parameters.
pub fn next_hypergeometric<R: Ring>(
    ring: &R,
    upper: &[R::Element],
    lower: &[R::Element],
    previous: R::Element,
    index: usize,
) -> Result<Option<R::Element>> {
    let shift = ring.integer(index as i64);
    let times_shifted = |product, a: &R::Element| ring.mul(&product, &ring.add(a, &shift));
    let numerator = upper.iter().fold(previous, times_shifted);
    if ring.is_zero(&numerator) && ring.characteristic().is_some_and(|p| p.is_zero()) {
        return Ok(None);
    }
    let denominator = lower.iter().chain([&ring.one()]).fold(ring.one(), times_shifted);
    ring.div(&numerator, &denominator).map(Some)
}
