//! The evaluation approach: a series that has a term along some curve, modulo some prime, is not zero.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::IntegersMod;
use krull_ground::internal::primes_below;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Polynomial};

use super::Algebra;
use super::algebra::{Generator, Name};

/// Each coordinate has this many terms, since over a small field no line may be generic.
const TERMS: u64 = 4;

/// The variables and generators of an algebra along a random curve through the origin.
pub(super) struct Curve<R: Ring> {
    point: Vec<PowerSeries<R>>,
    /// The point modulo a prime, where the coefficients have such images.
    reduced: Option<Reduction<R>>,
    variables: usize,
    precision: usize,
}

struct Reduction<R> {
    base: R,
    line: PowerSeriesRing<IntegersMod>,
    point: Vec<PowerSeries<IntegersMod>>,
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
        let bare = curve.iter().map(PowerSeries::bare).collect();
        let point = algebra.point(&line, bare, |f| Ok(f.compose(&line, &curve)?.bare()))?;
        let prime = primes_below(random.word() >> 4 | 1 << 60).next();
        let reduced = prime.and_then(|p| Reduction::new(algebra, &point, p));
        Ok(Self { point, reduced, variables, precision })
    }

    /// The terms of `p` that this precision can see, and the others.
    pub(super) fn split(&self, p: &Polynomial<R>) -> Result<[Polynomial<R>; 2]> {
        let is_visible =
            |(e, _): &(Vec<usize>, _)| e[..self.variables].iter().sum::<usize>() <= self.precision;
        let (low, high): (Vec<_>, Vec<_>) =
            p.terms().map(|(e, c)| (e, c.clone())).partition(is_visible);
        Ok([p.ring().from_terms(low)?, p.ring().from_terms(high)?])
    }

    /// Whether a term shows that the series of `p` is not zero.
    pub(super) fn refutes(&self, p: &Polynomial<R>) -> Result<bool> {
        let ([visible, _], line) = (self.split(p)?, self.point[0].ring());
        match self.reduced.as_ref().map(|own| self.has_term(&own.value(&visible)?)) {
            // The prime may divide a denominator.
            None | Some(Err(Error::Undefined(_))) => {
                self.has_term(
                    &visible.evaluate_in(line, &self.point, &|c| Ok(line.lift(c.clone())))?,
                )
            }
            Some(verdict) => verdict,
        }
    }

    fn has_term<S: Ring>(&self, f: &PowerSeries<S>) -> Result<bool> {
        Ok(!(f.is_zero_up_to(self.precision.min(2))? && f.is_zero_up_to(self.precision)?))
    }
}

fn residue<R: Factoring>(base: &R, field: &IntegersMod, c: &R::Element) -> Result<u64> {
    base.specialize(c, field, field.modulus()).ok_or_else(|| Error::undefined("there is a pole"))
}

impl<R: Factoring> Reduction<R> {
    fn new(algebra: &Algebra<R>, exact: &[PowerSeries<R>], prime: u64) -> Option<Self> {
        let (base, field) = (algebra.ring.base(), IntegersMod::known_prime(prime));
        residue(base, &field, &base.one()).ok()?;
        let reduce = |f: &PowerSeries<R>| {
            let (base, own) = (base.clone(), field.clone());
            f.map_coefficients(&field, move |c| residue(&base, &own, c))
        };
        let point = exact.iter().map(reduce).collect();
        let mut own = Self { base: base.clone(), line: PowerSeriesRing::new(field, ["t"]), point };
        for (position, generator) in (algebra.variables()..).zip(&algebra.generators) {
            if let Some(Ok(f)) = own.recomputed(generator, &own.point[position]) {
                own.point[position] = f.bare();
            }
        }
        Some(own)
    }

    fn value(&self, p: &Polynomial<R>) -> Result<PowerSeries<IntegersMod>> {
        let image = |c: &R::Element| Ok(self.line.lift(residue(&self.base, self.line.base(), c)?));
        p.evaluate_in(&self.line, &self.point, &image)
    }

    /// A function or a root from its reduced argument, so that no large coefficient is ever formed.
    /// A root takes its branch from the `reduced` series.
    fn recomputed(
        &self,
        generator: &Generator<R>,
        reduced: &PowerSeries<IntegersMod>,
    ) -> Option<Result<PowerSeries<IntegersMod>>> {
        let argument = || {
            let own = &generator.arguments[0];
            Ok(self.value(own.numerator())? * self.value(own.denominator())?.inverse()?)
        };
        let start = |f: &PowerSeries<IntegersMod>| Ok(self.line.lift(f.value_at_origin()?));
        let root = |a: PowerSeries<IntegersMod>, index: u64| {
            let logarithm = (start(&a)?.inverse()? * a).log()?;
            Ok(start(reduced)? * self.line.div_integer(&logarithm, &index.into())?.exp()?)
        };
        match generator.name {
            Name::Function(function) => Some(argument().and_then(|a| a.apply(function))),
            Name::Root(index) => Some(argument().and_then(|a| root(a, index))),
            Name::Call(_) => None,
        }
    }
}
