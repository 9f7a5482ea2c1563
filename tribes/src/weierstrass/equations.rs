//! Undetermined coefficients: the equations that keep Weierstrass's results in their tribe.
//!
//! Modulo a monic `P` of degree `d`, each algebraic generator is a polynomial with `d` unknown
//! coefficients, and its own equation gives `d` equations for those. `f rem P = 0` gives `d` more.
//! That holds in any characteristic. Any other remainder is a call, which the zero test resolves.

use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_lazy_series::internal::{Remainder, System};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factoring, MonomialOrder, Polynomial, PolynomialRing};
use krull_upops::Upops;

use super::Regular;
use crate::factors::factors;
use crate::zero_test::{Algebra, calls_a_remainder, outside};

/// Remainders grow exponentially with these: the number of unknowns, and the degree in `z`.
const MAX_UNKNOWNS: usize = 12;
const MAX_DEGREE: usize = 14;

/// The monic polynomial that a series is reduced by.
enum Modulus<'a, R: Ring> {
    /// It has these lower coefficients, and those of the remainder are wanted.
    Known(&'a [PowerSeries<R>]),
    /// Its lower coefficients are wanted, and there is no remainder.
    Wanted,
}

impl<R: Factoring> Regular<R> {
    /// The `lower` coefficients of the Weierstrass polynomial, with expressions where possible.
    pub(super) fn describe_factor(
        &self,
        lower: Vec<PowerSeries<R>>,
    ) -> Result<Vec<PowerSeries<R>>> {
        Ok(match self.degree {
            _ if self.series.expression().is_none() => lower,
            0 => lower,
            1 => System::describe(lower, |u| Ok(vec![self.at(&self.series, &-&u[0])?])),
            // A unit may be transcendental, and does not change the polynomial.
            _ => {
                let solved = factors(&self.series).and_then(|non_units| {
                    let f = self.series.ring().product(non_units);
                    self.solve_modulo(&f, Modulus::Wanted, &lower)
                });
                match solved {
                    Err(Error::Undefined(_) | Error::Undecided(_)) => {
                        let top =
                            self.series.ring().variable(self.position)?.pow(self.degree as u64);
                        let models = self.called_remainder(&top)?;
                        lower
                            .into_iter()
                            .zip(&models)
                            .map(|(c, model)| c.known_as(&-model))
                            .collect()
                    }
                    solved => solved?,
                }
            }
        })
    }

    /// Likewise for the coefficients of the `remainder` of `g` modulo the Weierstrass polynomial `p`.
    pub(super) fn describe_remainder(
        &self,
        g: &PowerSeries<R>,
        p: &Upops<R>,
        remainder: Vec<PowerSeries<R>>,
    ) -> Result<Vec<PowerSeries<R>>> {
        let models = match (self.degree, self.upops.from_series(g)) {
            (_, Ok(g)) => {
                g.div_rem(p).map(|(_, r)| (0..self.degree).map(|i| r.coefficient(i)).collect())
            }
            (1, _) => self.at(g, &-p.coefficient(0)).map(|value| vec![value]),
            _ => self.solve_modulo(g, Modulus::Known(&p.coefficients()[..self.degree]), &remainder),
        };
        let models = match models {
            Err(Error::Undefined(_) | Error::Undecided(_)) => self.called_remainder(g)?,
            models => models?,
        };
        Ok(remainder.into_iter().zip(&models).map(|(c, model)| c.known_as(model)).collect())
    }

    /// The coefficients of the remainder of `g`, as calls. Their arguments are the variables that occur.
    pub(crate) fn called_remainder(&self, g: &PowerSeries<R>) -> Result<Vec<PowerSeries<R>>> {
        let (ring, others) = (self.series.ring(), self.upops.base());
        let occurs = |i: usize| {
            [g, &self.series].iter().any(|f| f.expression().is_none_or(|e| e.involves(i)))
        };
        let positions = (0..ring.names().len()).filter(|&i| i != self.position && occurs(i));
        let names: Vec<_> = positions.chain([self.position]).map(|i| &ring.names()[i]).collect();

        let own = PowerSeriesRing::new(ring.base().clone(), names);
        let variable = |name| own.variable(name).unwrap_or_else(|_| own.zero());
        let point: Vec<_> = ring.names().iter().map(variable).collect();
        let (dividend, divisor) = (g.compose(&own, &point)?, self.series.compose(&own, &point)?);
        let (_, terms) = Self::new(&divisor, own.names().len() - 1)?.divide(&dividend)?;
        Remainder::describe(&dividend, &divisor, terms).iter().map(|c| others.convert(c)).collect()
    }

    /// `f` with a series in the other variables for `z`.
    fn at(&self, f: &PowerSeries<R>, z: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        let others = self.upops.base();
        let mut point: Vec<_> = others.all_variables().collect();
        point.insert(self.position, z.clone());
        f.compose(others, &point)
    }

    /// Gives the `wanted` coefficients their equations, from the reduction of `f` by `modulus`.
    fn solve_modulo(
        &self,
        f: &PowerSeries<R>,
        modulus: Modulus<'_, R>,
        wanted: &[PowerSeries<R>],
    ) -> Result<Vec<PowerSeries<R>>> {
        if f.expression().is_some_and(calls_a_remainder) {
            return Err(outside());
        }
        let (algebra, elements) = Algebra::holding(std::slice::from_ref(f))?;
        let mut symbols = Symbols::new(self, algebra.generators.len());
        let own = symbols.unknowns(wanted.to_vec())?;
        let lower = match modulus {
            Modulus::Known(lower) => symbols.polynomial(lower.to_vec())?,
            Modulus::Wanted => own.clone(),
        };

        // Each variable and generator as a polynomial in `z`, modulo the modulus.
        let mut point = (0..self.upops.base().names().len())
            .map(|i| symbols.polynomial(vec![self.upops.base().variable(i)?]))
            .collect::<Result<Vec<_>>>()?;
        point.insert(self.position, symbols.ring.variable(0)?);
        let mut relations = Vec::new();
        for generator in &algebra.generators {
            let series = &generator.series;
            if series.expression().ok_or_else(outside)?.involves(self.position) {
                relations.push(generator.relation.as_ref().ok_or_else(outside)?);
                let (_, remainder) = self.divide(series)?;
                point.push(symbols.unknowns(remainder)?);
            } else {
                let constant = self.at(series, &self.upops.base().zero())?;
                point.push(symbols.polynomial(vec![constant])?);
            }
        }
        point.resize(algebra.field.base().names().len(), symbols.ring.zero());

        // `f`, less its remainder, and the equations of the generators all reduce to zero.
        let image = |p: &Polynomial<R>| {
            if p.degree() > Some(4 * MAX_DEGREE) {
                return Err(outside());
            }
            p.evaluate_in(&symbols.ring, &point, &|c| Ok(symbols.ring.lift(c.clone())))
        };
        let mut multiple = image(elements[0].numerator())?;
        if let Modulus::Known(_) = modulus {
            multiple -= image(elements[0].denominator())? * own;
        }
        let modulus = symbols.ring.variable(0)?.pow(self.degree as u64)? + lower;
        let mut equations = symbols.remainder(&multiple, &modulus)?;
        for relation in relations {
            equations.extend(symbols.remainder(&image(relation)?, &modulus)?);
        }

        let mut solutions = symbols.system.close(symbols.solutions, &equations);
        solutions.truncate(self.degree);
        Ok(solutions)
    }
}

/// Polynomials in `z` and in symbols, each of which stands for a series in the other variables.
struct Symbols<'a, R: Ring> {
    regular: &'a Regular<R>,
    ring: PolynomialRing<R>,
    values: Vec<PowerSeries<R>>,
    system: Arc<System<R>>,
    solutions: Vec<PowerSeries<R>>,
}

impl<'a, R: Factoring> Symbols<'a, R> {
    fn new(regular: &'a Regular<R>, generators: usize) -> Self {
        let others = regular.upops.base();
        let count = 1 + others.names().len() + generators + 2 * MAX_UNKNOWNS;
        let ring = PolynomialRing::new(others.base().clone(), vec![""; count]);
        Self {
            regular,
            ring,
            values: vec![others.zero()],
            system: System::new(),
            solutions: Vec::new(),
        }
    }

    /// A polynomial in `z` with a new symbol for each coefficient.
    fn polynomial(&mut self, coefficients: Vec<PowerSeries<R>>) -> Result<Polynomial<R>> {
        let (z, first) = (self.ring.variable(0)?, self.values.len());
        self.values.extend(coefficients);
        (first..self.values.len())
            .rev()
            .try_fold(self.ring.zero(), |p, i| Ok(p * &z + self.ring.variable(i)?))
    }

    /// The same for coefficients that are new unknowns of the system.
    fn unknowns(&mut self, coefficients: Vec<PowerSeries<R>>) -> Result<Polynomial<R>> {
        let numbered = (self.solutions.len()..).zip(&coefficients);
        let unknowns = numbered.map(|(i, c)| self.system.unknown(i, c)).collect();
        self.solutions.extend(coefficients);
        if self.solutions.len() > MAX_UNKNOWNS { Err(outside()) } else { self.polynomial(unknowns) }
    }

    /// The coefficients of `p` modulo `modulus`, as series.
    fn remainder(&self, p: &Polynomial<R>, modulus: &Polynomial<R>) -> Result<Vec<PowerSeries<R>>> {
        if p.degrees()[0] > MAX_DEGREE {
            return Err(outside());
        }
        let (others, mut point) = (self.regular.upops.base(), self.values.clone());
        point.resize(self.ring.names().len(), others.zero());
        let (_, remainder) = p.divide(std::slice::from_ref(modulus), MonomialOrder::Lex)?;
        let mut coefficients = vec![others.zero(); self.regular.degree];
        for (power, c) in remainder.raw().split_by(others.base(), 0) {
            coefficients[power] =
                self.ring.wrap(c).evaluate_in(others, &point, &|c| Ok(others.lift(c.clone())))?;
        }
        Ok(coefficients)
    }
}
