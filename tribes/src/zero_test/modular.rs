//! A curve modulo a prime.
//!
//! Nothing here is generic, so series modulo a prime are compiled once, and not again in each crate
//! that tests a series over some other ring.

use krull_algebra_traits::{Extension, Result, Ring};
use krull_ground::IntegersMod;
use krull_lazy_series::{Function, PowerSeries, PowerSeriesRing};
use krull_polynomials::PolynomialRing;
use krull_polynomials::internal::Terms;

use super::curve::has_term;

type Series = PowerSeries<IntegersMod>;

/// How a generator follows from its argument.
#[derive(Clone, Copy)]
pub(super) enum Formula {
    Function(Function),
    Root(u64),
}

/// A series in one variable for each variable and generator of an algebra.
pub(super) struct ModularPoint {
    line: PowerSeriesRing<IntegersMod>,
    symbols: PolynomialRing<IntegersMod>,
    coordinates: Vec<Series>,
}

impl ModularPoint {
    pub(super) fn new(field: &IntegersMod, coordinates: Vec<Series>) -> Self {
        let line = PowerSeriesRing::new(field.clone(), ["t"]);
        let symbols = PolynomialRing::new(field.clone(), vec![""; coordinates.len()]);
        Self { line, symbols, coordinates }
    }

    pub(super) fn field(&self) -> &IntegersMod {
        self.line.base()
    }

    /// Whether the value of `p` has a term up to degree `precision`.
    pub(super) fn has_term(&self, p: Terms<u64>, precision: usize) -> Result<bool> {
        has_term(&self.value(p)?, precision)
    }

    /// Takes the coordinate at `position` from its reduced argument, so that no large coefficient
    /// is ever formed. If that fails, it stays the reduction of the exact series.
    pub(super) fn recompute(
        &mut self,
        position: usize,
        formula: Formula,
        numerator: Terms<u64>,
        denominator: Terms<u64>,
    ) {
        let recomputed = || {
            let argument = self.value(numerator)? * self.value(denominator)?.inverse()?;
            match formula {
                Formula::Function(function) => argument.apply(function),
                Formula::Root(index) => self.root(argument, index, &self.coordinates[position]),
            }
        };
        if let Ok(f) = recomputed() {
            self.coordinates[position] = f.bare();
        }
    }

    /// The root of a unit that starts as `branch` does.
    fn root(&self, unit: Series, index: u64, branch: &Series) -> Result<Series> {
        let start = |f: &Series| f.value_at_origin().map(|c| self.line.lift(c));
        let logarithm = (start(&unit)?.inverse()? * unit).log()?;
        Ok(start(branch)? * self.line.div_integer(&logarithm, &index.into())?.exp()?)
    }

    fn value(&self, p: Terms<u64>) -> Result<Series> {
        self.symbols.wrap(p).evaluate_in(&self.line, &self.coordinates, &|&c| Ok(self.line.lift(c)))
    }
}
