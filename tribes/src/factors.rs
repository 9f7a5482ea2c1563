//! The factors that an expression shows, up to units.

use krull_algebra_traits::{Extension, Result, Ring};
use krull_lazy_series::internal::{Head, Operator};
use krull_lazy_series::{Function, PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Polynomial};
use num_traits::ToPrimitive;

use crate::{DAlgebraicSeries, Tribe};

/// A higher power is left whole.
const MAX_POWER: usize = 32;

/// Series that are no units, and whose product is a unit times `f`.
pub(crate) fn factors<R: Ring>(f: &PowerSeries<R>) -> Result<Vec<PowerSeries<R>>> {
    if f.is_unit()? {
        return Ok(Vec::new());
    }
    let (ring, Some(e)) = (f.ring(), f.expression()) else { return Ok(vec![f.clone()]) };
    let operands = match e.head() {
        Head::Operator(Operator::Product | Operator::Negative) => e.operands().to_vec(),
        Head::Operator(Operator::Quotient) if e.operands()[1].to_series(ring)?.is_unit()? => {
            e.operands()[..1].to_vec()
        }
        Head::Operator(Operator::Function(function))
            if e.operands()[0].to_series(ring)?.is_zero_up_to(0)?
                && has_simple_zero(ring.base(), *function) =>
        {
            e.operands().to_vec()
        }
        Head::Operator(Operator::Power(n)) => {
            match n.to_usize().filter(|&k| n.is_integer() && k <= MAX_POWER) {
                Some(n) => vec![e.operands()[0].clone(); n],
                None => return Ok(vec![f.clone()]),
            }
        }
        _ => return Ok(vec![f.clone()]),
    };
    let all = operands.iter().map(|e| factors(&e.to_series(ring)?));
    Ok(all.collect::<Result<Vec<_>>>()?.concat())
}

/// A polynomial that is `f` times a unit, if the expression shows one.
pub(crate) fn polynomial_associate<R: Ring>(f: &PowerSeries<R>) -> Option<Polynomial<R>> {
    if let Some(p) = f.as_polynomial() {
        return Some(p.clone());
    }
    let [numerator, denominator] = f.expression()?.as_fraction()?;
    (denominator.order() == Some(0)).then_some(numerator)
}

/// Whether `function(t)` is a unit times `t`, given that it vanishes at 0.
fn has_simple_zero<R: Ring>(base: &R, function: Function) -> bool {
    let [t] = PowerSeriesRing::new(base.clone(), ["t"]).variables();
    t.apply(function).and_then(|f| base.inverse(&f.coefficient(&[1])?)).is_ok()
}

/// For a series of order 1, a point in fewer variables that runs through all its zeros.
pub(crate) fn zeros<R: Ring>(f: &PowerSeries<R>) -> Result<Option<Vec<PowerSeries<R>>>> {
    let linear = f.homogeneous_part(1)?.terms().next_back().map(|(exponents, _)| exponents);
    let Some(position) = linear.and_then(|linear| linear.iter().position(|&e| e == 1)) else {
        return Ok(None);
    };
    let is_linear = f.as_polynomial().is_some() && f.degree_bound(position)? == Some(1);
    let solution = if is_linear {
        let coefficients = f.coefficients_in(position)?;
        (-&coefficients[0]).checked_div(&coefficients[1])?
    } else {
        f.ring().implicit(std::slice::from_ref(f), &[position])?.swap_remove(0)
    };
    let mut point: Vec<_> = solution.ring().all_variables().collect();
    point.insert(position, solution);
    Ok(Some(point))
}

/// Whether two series that are no units are proved to differ by a unit. They do if they are equal,
/// or if both have order 1 and one vanishes where the other does.
pub(crate) fn are_associates<R: Factoring>(f: &PowerSeries<R>, g: &PowerSeries<R>) -> Result<bool> {
    let difference = match zeros(f)?.filter(|_| g.is_zero_up_to(1) == Ok(false)) {
        Some(point) => g.compose(point[0].ring(), &point)?,
        None => f - g,
    };
    Ok(difference.is_zero_up_to(4)? && DAlgebraicSeries.decide_zero(&difference) == Ok(true))
}
