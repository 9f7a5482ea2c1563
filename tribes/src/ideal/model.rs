//! A lower bound on the Hilbert series, from a polynomial model of the ideal.
//!
//! Each generator of the [`Algebra`] becomes a variable, subject to its equation if it has one. For
//! a function, that variable is only what follows the first terms of its Taylor series. The true
//! ring is this model cut by as many more equations as variables remain free. So by Singh's
//! inequality, an upper bound that equals the result is exact. With none free, the result is exact
//! as it stands.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};

use super::HilbertSeries;
use super::buchberger::{Buchberger, Method, Recipes};
use super::certificate::{completed, of_polynomials};
use crate::zero_test::Algebra;

/// What a model tells of the Hilbert series.
pub(super) enum Estimate {
    Exact(HilbertSeries),
    LowerBound(HilbertSeries),
}

/// How close a model is, and how much it may cost.
pub(super) struct Model {
    /// It keeps the Taylor coefficients of each function up to this one.
    pub(super) jet: usize,
    /// The products that a mere lower bound may take.
    pub(super) allowance: usize,
}

pub(super) fn estimate<R: Factoring>(
    generators: &[PowerSeries<R>],
    &Model { jet, allowance }: &Model,
) -> Result<Estimate> {
    let (algebra, elements) = Algebra::holding(generators)?;
    let (all, count) = (algebra.field.base(), algebra.variables() + algebra.generators.len());
    let ring = PolynomialRing::new(all.base().clone(), &all.names()[..count]);
    let point = substitution(&algebra, &ring, jet)?;

    // Each equation with an independent linear part determines one variable.
    let mut equations = Vec::new();
    for relation in algebra.generators.iter().flat_map(|g| &g.relation) {
        equations.push(relation.compose(&ring, &point)?);
    }
    let linear = Buchberger::run(&ring, &equations, Method::Truncation(1), Recipes::Discard)?;
    let free = algebra.generators.len() - linear.leading_monomials().len();

    for element in &elements {
        if algebra.vanishes_at_origin(element.denominator())? {
            return Err(Error::undecided("a generator is a quotient by a series that is no unit"));
        }
        equations.push(element.numerator().compose(&ring, &point)?);
    }
    if free == 0 {
        return of_polynomials(&ring, &equations).map(Estimate::Exact);
    }
    let mut run = Buchberger::start(&ring, &equations, Method::Homogenization, Recipes::Discard)?;
    if !run.advance(allowance)? {
        return Err(Error::undecided("the model is too large"));
    }
    Ok(Estimate::LowerBound(completed(&ring, &equations, &run)?.cut(vec![1; free])))
}

/// Each variable and generator of `algebra`, in the variables of `ring`, which vanish at the origin.
fn substitution<R: Factoring>(
    algebra: &Algebra<R>,
    ring: &PolynomialRing<R>,
    jet: usize,
) -> Result<Vec<Polynomial<R>>> {
    let origin = algebra.origin()?;
    let shifted = |(i, c): (usize, R::Element)| {
        ring.variable(i).unwrap_or_else(|_| ring.zero()) + ring.lift(c)
    };
    let mut point: Vec<_> = origin.iter().cloned().enumerate().map(shifted).collect();

    let line = PowerSeriesRing::new(ring.base().clone(), ["t"]);
    for (position, generator) in (algebra.variables()..).zip(&algebra.generators) {
        let (Some(function), [argument]) = (generator.function(), &generator.arguments[..]) else {
            continue;
        };
        let Ok(argument) = argument.numerator().checked_div(argument.denominator()) else {
            continue;
        };
        let centre = argument.evaluate(&origin)?;
        let taylor = (line.variable(0)? + line.lift(centre.clone())).apply(function)?;
        let step = argument.compose(ring, &point)? - ring.lift(centre);

        // Horner's rule, with the new variable for the tail.
        let mut value = ring.variable(position)? + ring.lift(taylor.coefficient(&[jet])?);
        for power in (0..jet).rev() {
            value = value * &step + ring.lift(taylor.coefficient(&[power])?);
        }
        point[position] = value;
    }
    Ok(point)
}
