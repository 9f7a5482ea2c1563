//! Proofs that a quotient or a root of power series is again one.
//!
//! In one variable the orders decide. In several, any number of exact parts can be followed by one
//! that is not, so the terms never do. Power series over a field factor uniquely, and both
//! questions are answered on the factors that the expressions show. A factor of order 1 is prime,
//! and divides just the series that vanish where it does, which a zero test tells.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring, RingKind};
use krull_lazy_series::internal::{Head, Operator};
use krull_lazy_series::{Expression, PowerSeries};
use krull_polynomials::{Factored, Factoring, Polynomial};

use crate::factors::{factors, zeros};
use crate::{DAlgebraicSeries, Ideal, Tribe};

/// A factor is divided out one power at a time, up to this many.
const MAX_MULTIPLICITY: usize = 64;

/// A factor that vanishes at the origin, and how often it occurs.
struct Power<R: Ring> {
    base: PowerSeries<R>,
    multiplicity: usize,
}

/// Whether `dividend / divisor` has no negative exponent. Either answer is proved.
pub fn divides<R: Factoring>(divisor: &PowerSeries<R>, dividend: &PowerSeries<R>) -> Result<bool> {
    let ring = divisor.ring();
    if ring.is_zero(dividend) {
        return Ok(true);
    }

    let (mut above, mut below) = (powers(dividend)?, powers(divisor)?);
    for power in &mut below {
        if let Some(same) = above.iter_mut().find(|own| are_same(&own.base, &power.base)) {
            let common = same.multiplicity.min(power.multiplicity);
            same.multiplicity -= common;
            power.multiplicity -= common;
        }
    }
    below.retain(|power| power.multiplicity > 0);

    let product = |powers: &[Power<R>]| {
        ring.product(powers.iter().map(|power| power.base.pow(power.multiplicity)))
    };
    let mut rest = product(&above);
    if let Some(verdict) = divides_as_fractions(&product(&below), &rest)? {
        return Ok(verdict);
    }

    let mut singular = Vec::new();
    for power in below {
        let point = zeros(&power.base)?.filter(|_| power.multiplicity <= MAX_MULTIPLICITY);
        let Some(point) = point else {
            singular.push(power);
            continue;
        };
        for _ in 0..power.multiplicity {
            if !vanishes(&rest.compose(point[0].ring(), &point)?)? {
                return Ok(false);
            }
            rest = rest.checked_div(&power.base)?;
        }
    }
    if singular.is_empty() {
        Ok(true)
    } else {
        Ideal::new(ring, [product(&singular)])?.contains(&rest)
    }
}

/// Whether `f` is a unit times the `index`-th power of a series. Either answer is proved.
pub fn is_power<R: Factoring>(f: &PowerSeries<R>, index: usize) -> Result<bool> {
    let (ring, base) = (f.ring(), f.ring().base());
    let odd = powers(f)?.into_iter().map(|power| power.base.pow(power.multiplicity % index));
    let rest = ring.product(odd);
    let order = rest.order()?.unwrap_or(0);
    if order == 0 || !order.is_multiple_of(index) {
        return Ok(order == 0);
    }

    // A square-free polynomial stays so as a series.
    if let Some(fraction) = lowest_terms(&rest, &ring.one())? {
        let parts = fraction.numerator()?.squarefree_decomposition()?;
        let is_whole = |exponent: i64| (exponent as usize).is_multiple_of(index);
        let is_harmless = |(p, exponent): &(Polynomial<R>, i64)| {
            is_whole(*exponent) || !base.is_zero(&p.value_at_origin())
        };
        return Ok(parts.monomial().iter().copied().all(is_whole)
            && parts.factors().iter().all(is_harmless));
    }

    // If the series is a power of one of order 1, its last derivative to vanish is that one.
    for variable in 0..ring.names().len() {
        let slope = (1..order).try_fold(rest.clone(), |g, _| g.derivative(variable))?;
        if !slope.is_zero_up_to(1)? && divides(&slope.pow(order), &rest)? {
            return Ok(true);
        }
    }
    Err(Error::undecided("the expression does not show whether the series is a power"))
}

/// The factors of `f` up to units, with the variables split off where they show.
fn powers<R: Factoring>(f: &PowerSeries<R>) -> Result<Vec<Power<R>>> {
    let (ring, mut powers) = (f.ring(), Vec::<Power<R>>::new());
    let mut add = |base: PowerSeries<R>, multiplicity: usize| match powers
        .iter_mut()
        .find(|own| are_same(&own.base, &base))
    {
        Some(same) => same.multiplicity = same.multiplicity.saturating_add(multiplicity),
        None => powers.push(Power { base, multiplicity }),
    };
    for factor in factors(f)? {
        if let Some(p) = factor.as_polynomial() {
            let split = Factored::new(p.clone())?;
            for (position, &exponent) in split.monomial().iter().enumerate() {
                add(ring.variable(position)?, exponent as usize);
            }
            for (p, _) in split.factors() {
                add(ring.from_polynomial(p)?, 1);
            }
        } else if let Some((position, order)) = as_power_of_variable(&factor)? {
            add(ring.variable(position)?, order);
        } else {
            add(factor, 1);
        }
    }
    powers.retain(|power| power.multiplicity > 0 && power.base.is_zero_up_to(0) != Ok(false));
    Ok(powers)
}

/// The variable and the order of a series in just one variable, which is a unit times that power.
fn as_power_of_variable<R: Ring>(f: &PowerSeries<R>) -> Result<Option<(usize, usize)>> {
    let all = 0..f.ring().names().len();
    let occurring: Vec<_> = all.filter(|&i| f.degree_bound(i) != Ok(Some(0))).collect();
    match occurring[..] {
        [position] if f.ring().base().kind() >= RingKind::Domain => {
            Ok(f.order()?.map(|order| (position, order)))
        }
        _ => Ok(None),
    }
}

/// The verdict for rational series, where it takes only polynomials.
fn divides_as_fractions<R: Factoring>(
    divisor: &PowerSeries<R>,
    dividend: &PowerSeries<R>,
) -> Result<Option<bool>> {
    let base = divisor.ring().base();
    if let Some(fraction) = lowest_terms(dividend, divisor)? {
        return Ok(Some(!base.is_zero(&fraction.denominator()?.value_at_origin())));
    }
    let polynomials = dividend.as_polynomial().zip(divisor.as_polynomial());
    Ok(polynomials.is_some_and(|(a, b)| a.checked_div(b).is_ok()).then_some(true))
}

/// `dividend / divisor` as a reduced fraction, if both are rational and the ring has gcds.
fn lowest_terms<R: Factoring>(
    dividend: &PowerSeries<R>,
    divisor: &PowerSeries<R>,
) -> Result<Option<Factored<R>>> {
    let fraction = |f: &PowerSeries<R>| f.expression()?.as_fraction();
    let (true, Some([a, b]), Some([c, d])) =
        (divisor.ring().base().has_gcds(), fraction(dividend), fraction(divisor))
    else {
        return Ok(None);
    };
    let above = Factored::new(a)?.checked_mul(&Factored::new(d)?)?;
    let below = Factored::new(b)?.checked_mul(&Factored::new(c)?)?;
    above.checked_mul(&below.pow(-1)?)?.normal().map(Some)
}

/// The zero test, after a comparison of terms that needs nothing of the coefficients.
fn vanishes<R: Factoring>(f: &PowerSeries<R>) -> Result<bool> {
    if f.ring().is_zero(f) || f.expression().is_some_and(|e| cancels(f.ring().base(), e)) {
        return Ok(true);
    }
    DAlgebraicSeries.decide_zero(f)
}

/// Whether the terms of a sum cancel as they are written.
fn cancels<R: Ring>(base: &R, sum: &Expression<R>) -> bool {
    let mut collected: Vec<(R::Element, &[Expression<R>])> = Vec::new();
    for term in sum.operands() {
        let (c, factors) = split_constant(base, term);
        match collected.iter_mut().find(|(_, own)| are_same_trees(own, factors)) {
            Some((total, _)) => base.add_assign(total, &c),
            None => collected.push((c, factors)),
        }
    }
    matches!(sum.head(), Head::Operator(Operator::Sum))
        && collected.iter().all(|(c, _)| base.is_zero(c))
}

/// A term as a constant and its other factors.
fn split_constant<'a, R: Ring>(
    base: &R,
    term: &'a Expression<R>,
) -> (R::Element, &'a [Expression<R>]) {
    match term.head() {
        Head::Operator(Operator::Negative) => {
            let (c, factors) = split_constant(base, &term.operands()[0]);
            (base.neg(&c), factors)
        }
        Head::Operator(Operator::Product) => match split_constant(base, &term.operands()[0]) {
            (c, []) => (c, &term.operands()[1..]),
            _ => (base.one(), term.operands()),
        },
        Head::Polynomial(p) if p.degree() == Some(0) => (p.value_at_origin(), &[]),
        _ => (base.one(), std::slice::from_ref(term)),
    }
}

fn are_same<R: Ring>(f: &PowerSeries<R>, g: &PowerSeries<R>) -> bool {
    f.expression().zip(g.expression()).is_some_and(|(a, b)| a.is_same(b))
}

fn are_same_trees<R: Ring>(a: &[Expression<R>], b: &[Expression<R>]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_same(b))
}
