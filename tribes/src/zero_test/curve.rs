//! Refutation: a series that has a term along some curve, modulo some prime, is not zero.
//!
//! Along a curve the series have one variable, and [modulo a prime](super::modular) their
//! coefficients stay small, so many terms are cheap. Finding none proves nothing.

use std::sync::Arc;

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::IntegersMod;
use krull_ground::internal::primes_below;
use krull_lazy_series::internal::Callee;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::Terms;
use krull_polynomials::{Factoring, Polynomial};

use super::Algebra;
use super::algebra::{Generator, Name, are_same};
use super::division::ring_above;
use super::modular::{Formula, ModularPoint};
use crate::weierstrass::Regular;

/// Each coordinate has this many terms, since over a small field no line may be generic.
const TERMS: u64 = 4;

/// The variables and generators of an algebra along a random curve through the origin.
pub(super) struct Curve<R: Ring> {
    point: Vec<PowerSeries<R>>,
    /// The point modulo a prime, where the coefficients have such images.
    reduced: Option<ModularPoint>,
    variables: usize,
    /// The degree up to which terms are sought.
    precision: usize,
}

/// A polynomial in two parts, by its degree in the variables.
pub(super) struct Split<R: Ring> {
    /// The terms that the precision of the curve can see.
    pub(super) visible: Polynomial<R>,
    pub(super) hidden: Polynomial<R>,
}

impl<R: Factoring> Curve<R> {
    pub(super) fn new(algebra: &Algebra<R>, precision: usize) -> Result<Self> {
        let (variables, mut random) = (algebra.variables(), Random::new(precision as u64));
        let line = PowerSeriesRing::new(algebra.ring.base().clone(), ["t"]);
        let t = line.variable(0)?;
        let mut coordinate = || match variables {
            1 => t.clone(),
            _ => (0..TERMS).fold(line.zero(), |sum, _| (sum + (1 + random.below(200) as i64)) * &t),
        };
        let curve: Vec<_> = (0..variables).map(|_| coordinate()).collect();
        let point = along(algebra, &line, &curve)?;
        let prime = primes_below(random.word() >> 4 | 1 << 60).next();
        let reduced = prime.and_then(|p| reduce(algebra, &point, &IntegersMod::known_prime(p)));
        Ok(Self { point, reduced, variables, precision })
    }

    pub(super) fn split(&self, p: &Polynomial<R>) -> Result<Split<R>> {
        let is_visible =
            |(e, _): &(Vec<usize>, _)| e[..self.variables].iter().sum::<usize>() <= self.precision;
        let (low, high): (Vec<_>, Vec<_>) =
            p.terms().map(|(e, c)| (e, c.clone())).partition(is_visible);
        Ok(Split { visible: p.ring().from_terms(low)?, hidden: p.ring().from_terms(high)? })
    }

    /// Whether a term shows that the series of `p` is not zero.
    pub(super) fn refutes(&self, p: &Polynomial<R>) -> Result<bool> {
        let visible = self.split(p)?.visible;
        if let Some(reduced) = &self.reduced {
            let image = residues(&visible, reduced.field());
            match image.and_then(|image| reduced.has_term(image, self.precision)) {
                // The prime may divide a denominator.
                Err(Error::Undefined(_)) => {}
                verdict => return verdict,
            }
        }
        let line = self.point[0].ring();
        let value = visible.evaluate_in(line, &self.point, &|c| Ok(line.lift(c.clone())))?;
        has_term(&value, self.precision)
    }
}

/// The variables and generators of an algebra along a line through the origin, exactly.
pub(super) struct Line<R: Ring> {
    ring: PowerSeriesRing<R>,
    point: Vec<PowerSeries<R>>,
}

impl<R: Factoring> Line<R> {
    pub(super) fn new(algebra: &Algebra<R>) -> Result<Self> {
        let ring = PowerSeriesRing::new(algebra.ring.base().clone(), ["t"]);
        let (t, mut random) = (ring.variable(0)?, Random::new(0));
        // The slopes lie far apart, so that no form with small coefficients is likely to vanish.
        let slope = |i: usize| if i == 0 { 1 } else { 40 * i + random.below(40) };
        let line: Vec<_> = (0..algebra.variables()).map(slope).map(|c| &t * c as i64).collect();
        Ok(Self { point: along(algebra, &ring, &line)?, ring })
    }

    pub(super) fn value(&self, p: &Polynomial<R>) -> Result<PowerSeries<R>> {
        p.evaluate_in(&self.ring, &self.point, &|c| Ok(self.ring.lift(c.clone())))
    }

    /// The order of the series of `p`, if it is at most `bound`.
    pub(super) fn order(&self, p: &Polynomial<R>, bound: usize) -> Result<Option<usize>> {
        let value = self.value(p)?;
        if has_term(&value, bound)? { value.order() } else { Ok(None) }
    }
}

/// Every variable and generator of `algebra` along a `curve` in `ring`, without expressions.
fn along<R: Factoring>(
    algebra: &Algebra<R>,
    ring: &PowerSeriesRing<R>,
    curve: &[PowerSeries<R>],
) -> Result<Vec<PowerSeries<R>>> {
    let mut point: Vec<_> = curve.iter().map(PowerSeries::bare).collect();
    // The last generator that needed a division, and all the coefficients that this gave.
    let mut last: Option<(&Generator<R>, Vec<PowerSeries<R>>)> = None;
    for generator in &algebra.generators {
        let Name::Call(Callee::Remainder(own, power)) = &generator.name else {
            point.push(generator.series.compose(ring, curve)?.bare());
            continue;
        };
        // Dividing along the curve takes two variables, however many there are.
        let coefficients = match last {
            Some((other, coefficients)) if are_of_one_remainder(generator, other) => coefficients,
            _ => {
                let argument = |f| algebra.series_of(f)?.compose(ring, curve);
                let arguments =
                    generator.arguments.iter().map(argument).collect::<Result<Vec<_>>>()?;
                let [dividend, divisor] = own.at(&ring_above(ring), &arguments)?;
                Regular::new(&divisor, 1)?.divide(&dividend)?.1
            }
        };
        point.push(coefficients[*power].bare());
        last = Some((generator, coefficients));
    }
    point.resize(algebra.field.names().len(), ring.zero());
    Ok(point)
}

fn are_of_one_remainder<R: Factoring>(a: &Generator<R>, b: &Generator<R>) -> bool {
    let (Name::Call(Callee::Remainder(f, _)), Name::Call(Callee::Remainder(g, _))) =
        (&a.name, &b.name)
    else {
        return false;
    };
    Arc::ptr_eq(f, g) && a.arguments.iter().zip(&b.arguments).all(|(a, b)| are_same(a, b))
}

/// Whether `f` has a term up to degree `precision`. Most series show one early.
pub(super) fn has_term<R: Ring>(f: &PowerSeries<R>, precision: usize) -> Result<bool> {
    let mut degree = 2;
    while degree < precision && f.is_zero_up_to(degree)? {
        degree *= 2;
    }
    Ok(!f.is_zero_up_to(degree.min(precision))?)
}

fn residue<R: Factoring>(base: &R, field: &IntegersMod, c: &R::Element) -> Result<u64> {
    base.specialize(c, field, field.modulus()).ok_or_else(|| Error::undefined("there is a pole"))
}

/// The image of `p` in `field`. It is undefined if a term is lost, since that could hide a pole of
/// one of its generators.
fn residues<R: Factoring>(p: &Polynomial<R>, field: &IntegersMod) -> Result<Terms<u64>> {
    let image = p.raw().try_map(field, |c| residue(p.ring().base(), field, c))?;
    if image.len() < p.raw().len() {
        return Err(Error::undefined("the prime divides a coefficient"));
    }
    Ok(image)
}

/// The image of the `exact` point in `field`, if the coefficients have such images.
fn reduce<R: Factoring>(
    algebra: &Algebra<R>,
    exact: &[PowerSeries<R>],
    field: &IntegersMod,
) -> Option<ModularPoint> {
    let base = algebra.ring.base();
    residue(base, field, &base.one()).ok()?;
    let image = |f: &PowerSeries<R>| {
        let (base, own) = (base.clone(), field.clone());
        f.map_coefficients(field, move |c| residue(&base, &own, c))
    };
    let mut point = ModularPoint::new(field, exact.iter().map(image).collect());

    for (position, generator) in (algebra.variables()..).zip(&algebra.generators) {
        let formula = match generator.name {
            Name::Function(function) => Formula::Function(function),
            Name::Root(index) => Formula::Root(index),
            Name::Call(_) => continue,
        };
        let argument = &generator.arguments[0];
        if let Ok(numerator) = residues(argument.numerator(), field)
            && let Ok(denominator) = residues(argument.denominator(), field)
        {
            point.recompute(position, formula, numerator, denominator);
        }
    }
    Some(point)
}
