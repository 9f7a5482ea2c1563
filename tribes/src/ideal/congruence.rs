//! Simpler generators for the same ideal, from congruences between the arguments of functions.
//!
//! A power series takes congruent arguments to congruent values. So each polynomial in the
//! expression of a generator may be reduced by the generators that are polynomials. Modulo
//! `x*y - z^2`, that turns `sin(x*y) - sin(z^2)` into a series that a zero test finds to be 0.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_lazy_series::internal::{Head, Operator};
use krull_lazy_series::{Expression, PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, MonomialOrder, Polynomial};

use super::saturation::Saturation;
use crate::factors::polynomial_associate;
use crate::zero_test::prove;

/// The products that a Gröbner basis of the polynomial generators may take.
const ALLOWANCE: usize = 1 << 16;
/// A polynomial of a higher degree is not reduced, since that takes a step for each degree.
const MAX_DEGREE: usize = 64;
/// Pairs are formed among this many arguments of functions.
const MAX_ARGUMENTS: usize = 8;
/// Terms are compared up to this degree before a zero test.
const SUSPECT_DEGREE: usize = 12;

/// Generators of the same ideal, with as many polynomials among them as congruences show. No
/// generator may be a unit.
pub(super) fn simplified<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    generators: &[PowerSeries<R>],
) -> Result<Vec<PowerSeries<R>>> {
    let (mut polynomials, mut others) = (Vec::new(), Vec::new());
    for g in generators {
        let known = match polynomial_associate(g) {
            None => associate_among_arguments(g)?,
            known => known,
        };
        match known {
            Some(p) => polynomials.push(p),
            None => others.push(g.clone()),
        }
    }

    // The generators themselves reduce rightly too, if not to a normal form.
    let mut reducers = polynomials.clone();
    reducers.retain(|p| p.degree().is_some_and(|degree| degree <= MAX_DEGREE));
    let mut whole = Saturation::new(ring.polynomials(), &reducers, ring.names().len())?;
    let basis = whole.basis(ALLOWANCE)?.unwrap_or(reducers);
    let mut series = Vec::new();
    for g in others {
        let g = reduced(&g, &basis)?;
        match hidden_polynomial(&g)? {
            Some(p) => polynomials.push(p),
            None => series.push(g),
        }
    }
    polynomials.retain(|p| !p.is_zero());
    polynomials.iter().map(|p| ring.from_polynomial(p)).chain(series.into_iter().map(Ok)).collect()
}

/// A series that is congruent to `f` modulo `basis`, whose members vanish at the origin.
fn reduced<R: Factoring>(f: &PowerSeries<R>, basis: &[Polynomial<R>]) -> Result<PowerSeries<R>> {
    match f.expression().filter(|_| !basis.is_empty()).map(|e| rewritten(f.ring(), e, basis)) {
        // An expression can fail where its series does not.
        None | Some(Err(Error::Undefined(_) | Error::Undecided(_))) => Ok(f.clone()),
        Some(result) => result,
    }
}

fn rewritten<R: Factoring>(
    ring: &PowerSeriesRing<R>,
    e: &Expression<R>,
    basis: &[Polynomial<R>],
) -> Result<PowerSeries<R>> {
    match e.head() {
        Head::Polynomial(p) if p.degree() <= Some(MAX_DEGREE) => {
            let p = ring.polynomials().convert(p)?;
            ring.from_polynomial(&p.divide(basis, MonomialOrder::GradedReverseLex)?.1)
        }
        Head::Operator(operator) if is_analytic(ring, operator, e.operands())? => {
            let operands = e.operands().iter().map(|e| rewritten(ring, e, basis));
            operator.apply(ring, &operands.collect::<Result<Vec<_>>>()?)
        }
        _ => e.to_series(ring),
    }
}

/// Whether `operator` is a power series near the constant terms of its `operands`.
fn is_analytic<R: Ring>(
    ring: &PowerSeriesRing<R>,
    operator: &Operator,
    operands: &[Expression<R>],
) -> Result<bool> {
    let near = |operand: &Expression<R>| {
        let line = PowerSeriesRing::new(ring.base().clone(), ["t"]);
        Ok::<_, Error>(line.variable(0)? + line.lift(operand.to_series(ring)?.value_at_origin()?))
    };
    Ok(match operator {
        Operator::Sum | Operator::Negative | Operator::Product => true,
        Operator::Quotient | Operator::LeftQuotient => near(&operands[1])?.is_unit()?,
        Operator::Power(n) if n.is_integer() && *n.numer() >= 0.into() => true,
        // Where the characteristic divides the index, a root exists only by luck.
        Operator::Power(n) => {
            near(&operands[0])?.is_unit()?
                && !ring.base().is_zero(&ring.base().big_integer(n.denom()))
        }
        // In positive characteristic, a function may have only its first terms.
        Operator::Function(function) => {
            ring.base().characteristic() == Some(0.into())
                && near(&operands[0])?.apply(*function).and_then(|f| f.update(1)).is_ok()
        }
    })
}

/// The polynomial that `f` is proved to be. The guess is its first terms, and the later ones of the
/// polynomials that its expression adds.
fn hidden_polynomial<R: Factoring>(f: &PowerSeries<R>) -> Result<Option<Polynomial<R>>> {
    let Some(e) = f.expression() else { return Ok(None) };
    let last = f.search_bound().min(SUSPECT_DEGREE);
    let mut guess = f.truncate(last / 2)?;
    for p in added_polynomials(e) {
        guess += f.ring().polynomials().convert(&(&p - p.truncate(last / 2)))?;
    }
    Ok(vanishes(&(f - f.ring().from_polynomial(&guess)?))?.then_some(guess))
}

fn added_polynomials<R: Ring>(e: &Expression<R>) -> Vec<Polynomial<R>> {
    let inner = || e.operands().iter().flat_map(added_polynomials);
    match e.head() {
        Head::Polynomial(p) => vec![p.clone()],
        Head::Operator(Operator::Sum) => inner().collect(),
        Head::Operator(Operator::Negative) => inner().map(|p| -p).collect(),
        _ => Vec::new(),
    }
}

/// A sum or difference of two arguments in `f` that divides it, and has its order. That makes
/// `x^2 - y^3` of `exp(x^2) - exp(y^3)`.
fn associate_among_arguments<R: Factoring>(f: &PowerSeries<R>) -> Result<Option<Polynomial<R>>> {
    let mut arguments = Vec::new();
    f.expression().into_iter().for_each(|e| collect_arguments(e, &mut arguments));
    for (i, a) in arguments.iter().enumerate() {
        for p in arguments[..i].iter().flat_map(|b| [a - b, a + b]) {
            let p = f.ring().polynomials().convert(&p)?;
            let order = p.order().filter(|order| (1..=f.search_bound()).contains(order));
            if let Some(order) = order
                && f.truncate(order)?.order() == Some(order)
                && vanishes(&reduced(f, std::slice::from_ref(&p))?)?
            {
                return Ok(Some(p));
            }
        }
    }
    Ok(None)
}

/// Adds the distinct polynomials that functions are applied to.
fn collect_arguments<R: Ring>(e: &Expression<R>, arguments: &mut Vec<Polynomial<R>>) {
    for operand in e.operands() {
        if let Head::Operator(Operator::Function(_) | Operator::Power(_)) = e.head()
            && let Head::Polynomial(p) = operand.head()
            && arguments.len() < MAX_ARGUMENTS
            && !arguments.iter().any(|own| own.is_same(p))
        {
            arguments.push(p.clone());
        }
        collect_arguments(operand, arguments);
    }
}

/// Whether `f` is proved to be zero.
fn vanishes<R: Factoring>(f: &PowerSeries<R>) -> Result<bool> {
    for degree in 0..=f.search_bound().min(SUSPECT_DEGREE) {
        if !f.is_zero_up_to(degree)? {
            return Ok(false);
        }
    }
    match prove(f) {
        Err(Error::Undecided(_)) => Ok(false),
        verdict => verdict,
    }
}
