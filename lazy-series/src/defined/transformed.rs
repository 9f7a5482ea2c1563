//! A series at monomials with negative or fractional exponents, such as `cos(x^(1/2))`.
//!
//! At arguments that turn those monomials into power series, as `x^2` does here, it is an ordinary
//! composition again. Powers of the variables and blow-ups lead to such arguments, and neither
//! takes a series to zero, so that is how a zero test sees through the transformation.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_polynomials::internal::monomial_text;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Callee, incomplete, next_id};
use crate::{PowerSeries, PowerSeriesRing};

/// `image` is `source` with `scales[i]` times the monomial `exponents[i]` for variable `i`.
pub struct Transformed<R: Ring> {
    pub(super) id: u64,
    pub(super) source: PowerSeries<R>,
    pub(super) image: PowerSeries<R>,
    pub(super) exponents: Vec<Vec<BigRational>>,
    pub(super) scales: Vec<R::Element>,
}

/// A change of variables that brings the monomials of a transformation closer to power series.
#[derive(Clone, Copy, Debug)]
pub enum Chart {
    /// The variable at this position becomes this power of itself.
    Ramified(usize, u64),
    /// One of these two variables becomes their product. Which one is for the caller to try.
    BlownUp(usize, usize),
}

/// A value, or else the chart to try, if there is one.
type Resolved<T> = Result<T, Option<Chart>>;

/// Tells whether a series is zero.
type ZeroTest<'a, R> = &'a dyn Fn(&PowerSeries<R>) -> Result<bool>;

impl Chart {
    /// Succeeds if the monomial `first` properly divides `other`.
    fn dividing(first: &[usize], other: &[usize]) -> Resolved<()> {
        let ratio = other.iter().zip(first).map(|(&e, &f)| BigInt::from(e) - f);
        Self::natural(&ratio.map(BigRational::from).collect::<Vec<_>>()).map(drop)
    }

    /// The exponents, if they are natural and not all 0.
    fn natural(exponents: &[BigRational]) -> Resolved<Vec<usize>> {
        let positions = || 0..exponents.len();
        let least = positions().min_by_key(|&i| &exponents[i]).ok_or(None)?;
        let most = positions().max_by_key(|&i| &exponents[i]).ok_or(None)?;
        if !exponents[most].is_positive() {
            return Err(None);
        }
        match positions().find(|&i| !exponents[i].is_integer()) {
            Some(i) => Err(exponents[i].denom().to_u64().map(|index| Self::Ramified(i, index))),
            None if exponents[least].is_negative() => Err(Some(Self::BlownUp(most, least))),
            None => exponents.iter().map(|e| e.to_usize().ok_or(None)).collect(),
        }
    }
}

impl<R: Ring> Transformed<R> {
    /// Gives `image` its expression, if `source` has one.
    pub(crate) fn describe(
        source: &PowerSeries<R>,
        image: PowerSeries<R>,
        exponents: &[Vec<BigRational>],
        scales: Vec<R::Element>,
    ) -> PowerSeries<R> {
        if source.expression.is_none() || source.is_open() {
            return image;
        }
        let (source, exponents) = (source.clone(), exponents.to_vec());
        let own = Self { id: next_id(), source, image: image.clone(), exponents, scales };
        image.calling(Callee::Transformed(Arc::new(own)))
    }

    /// The series that is transformed.
    pub fn source(&self) -> &PowerSeries<R> {
        &self.source
    }

    /// What the variables of the source become at `arguments`. One that is no polynomial, in
    /// several variables, needs a zero test.
    pub fn values(
        &self,
        ring: &PowerSeriesRing<R>,
        arguments: &[PowerSeries<R>],
        zero_test: Option<ZeroTest<'_, R>>,
    ) -> Resolved<Vec<PowerSeries<R>>> {
        let live: Vec<_> =
            (0..self.scales.len()).filter(|&i| self.source.degrees.get(i) != Some(0)).collect();
        let mut values = vec![ring.zero(); self.scales.len()];
        let mut monomials = vec![vec![Rationals.zero(); ring.names().len()]; values.len()];
        live.iter().for_each(|&i| values[i] = ring.lift(self.scales[i].clone()));
        for (j, argument) in arguments.iter().enumerate() {
            let column = || live.iter().map(|&i| (i, &self.exponents[i][j]));
            if column().all(|(_, e)| e.is_zero()) {
                continue;
            }
            // Any root will do, as long as every variable takes the same one.
            let (monomial, unit) = argument.split_monomial(zero_test)?;
            let index = Rationals.common_denominator(column().map(|(_, e)| e));
            let root = unit.pow_rational(BigRational::new(1.into(), index.clone()));
            for (i, e) in column() {
                let power = root.clone().and_then(|root| root.pow_rational(&(e * &index)));
                values[i] *= power.map_err(|_| None)?;
                monomials[i]
                    .iter_mut()
                    .zip(&monomial)
                    .for_each(|(sum, &m)| *sum += e * BigInt::from(m));
            }
        }
        for &i in &live {
            values[i] *= ring.monomial(Chart::natural(&monomials[i])?).map_err(|_| None)?;
        }
        Ok(values)
    }

    /// `x*∂/∂x` multiplies each term by its exponent, which is linear in those of the source.
    pub(super) fn partial(&self, position: usize) -> Result<PowerSeries<R>> {
        let (source, ring) = (self.source.ring(), self.image.ring());
        let term = |i: usize| {
            let weight = source.rational(&self.exponents[i][position])?;
            Ok(weight * source.variable(i)? * self.source.derivative(i)?)
        };
        source
            .sum((0..self.scales.len()).map(term).collect::<Result<Vec<_>>>()?)
            .substitute_terms(ring, &self.exponents, self.scales.clone())?
            .checked_div(&ring.variable(position)?)
    }
}

impl<R: Ring> PowerSeriesRing<R> {
    fn monomial(&self, exponents: Vec<usize>) -> Result<PowerSeries<R>> {
        Ok(self.of_polynomial(self.polynomials().from_terms([(exponents, self.base().one())])?))
    }
}

impl<R: Ring> PowerSeries<R> {
    /// A monomial and a unit whose product this is.
    fn split_monomial(&self, zero_test: Option<ZeroTest<'_, R>>) -> Resolved<(Vec<usize>, Self)> {
        let first = match (self.as_polynomial(), zero_test) {
            (Some(p), _) => {
                let (first, _) = p.terms().next().ok_or(None)?;
                p.terms().skip(1).try_for_each(|(other, _)| Chart::dividing(&first, &other))?;
                first
            }
            _ if self.is_open() => return Err(None),
            _ if self.ring.names().len() == 1 => self.first_monomial().map_err(|_| None)?,
            (None, Some(zero_test)) => {
                let first = self.first_monomial().map_err(|_| None)?;
                if let Some(other) = self.term_outside(&first, zero_test).map_err(|_| None)? {
                    Chart::dividing(&first, &other)?;
                }
                first
            }
            (None, None) => return Err(None),
        };
        let unit = self.ring.monomial(first.clone()).and_then(|monomial| {
            match self.as_polynomial().zip(monomial.as_polynomial()) {
                Some((p, monomial)) => Ok(self.ring.of_polynomial(p.checked_div(monomial)?)),
                None => self.checked_div(&monomial),
            }
        });
        Ok((first, unit.ok().filter(|unit| unit.is_unit() == Ok(true)).ok_or(None)?))
    }

    /// The exponents of a term of least degree.
    fn first_monomial(&self) -> Result<Vec<usize>> {
        let lowest = self.homogeneous_part(self.bare().order()?.ok_or_else(incomplete)?)?;
        let mut terms = lowest.terms();
        let first = terms.find(|(_, c)| self.ring.base().decide_zero(c) == Ok(false));
        first.map(|(exponents, _)| exponents).ok_or_else(incomplete)
    }

    /// The exponents of a term that `monomial` does not divide. There is none just if, for each
    /// variable, the derivatives of lower order than its exponent vanish where it does.
    fn term_outside(
        &self,
        monomial: &[usize],
        zero_test: ZeroTest<'_, R>,
    ) -> Result<Option<Vec<usize>>> {
        for (position, &exponent) in monomial.iter().enumerate() {
            let mut derivative = self.clone();
            for power in 0..exponent {
                // From the characteristic on, derivatives see no coefficient.
                if power > 0 && self.ring.is_zero(&self.ring.big_integer(&power.into())) {
                    return Err(incomplete());
                }
                let section = derivative.substitute(position, &self.ring.zero())?;
                if !zero_test(&section)? {
                    let mut other = section.first_monomial()?;
                    other[position] = power;
                    return Ok(Some(other));
                }
                derivative = derivative.derivative(position)?;
            }
        }
        Ok(None)
    }
}

impl<R: Ring> fmt::Display for Transformed<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let base = self.source.ring.base();
        f.write_str("subs(")?;
        self.source.expression.iter().try_for_each(|e| write!(f, "{e}"))?;
        for ((name, exponents), c) in
            self.source.ring.names().iter().zip(&self.exponents).zip(&self.scales)
        {
            let scale =
                if base.is_one(c) { String::new() } else { format!("({})*", base.display(c)) };
            write!(f, ", {name}={scale}{}", monomial_text(self.image.ring.names(), exponents))?;
        }
        f.write_str(")")
    }
}
