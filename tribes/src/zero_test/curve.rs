//! The evaluation approach: a series that has a term along some curve is not zero.

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Polynomial};

use super::Algebra;

/// Each coordinate has this many terms, since over a small field no line may be generic.
const TERMS: u64 = 4;

/// The variables and generators of an algebra along a random curve through the origin.
pub(super) struct Curve<R: Ring> {
    line: PowerSeriesRing<R>,
    point: Vec<PowerSeries<R>>,
    variables: usize,
    pub(super) precision: usize,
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
        let mut point: Vec<_> = (0..variables).map(|_| coordinate()).collect();
        for generator in &algebra.generators {
            point.push(generator.series.compose(&line, &point[..variables])?.bare());
        }
        point.iter_mut().for_each(|f| *f = f.bare());
        point.resize(algebra.field.base().names().len(), line.zero());
        Ok(Self { line, point, variables, precision })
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
        let [visible, _] = self.split(p)?;
        let value =
            visible.evaluate_in(&self.line, &self.point, &|c| Ok(self.line.lift(c.clone())))?;
        Ok(!(value.is_zero_up_to(self.precision.min(2))? && value.is_zero_up_to(self.precision)?))
    }
}
