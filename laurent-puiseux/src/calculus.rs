//! Derivatives, residues, and functions of bounded series.

use std::sync::Arc;

use krull_algebra_traits::internal::{check_member, check_same, signed_power};
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_ground::internal::lcm;
use krull_lazy_series::{Function, PowerSeries};
use krull_polynomials::Variable;
use num_rational::BigRational;
use num_traits::Zero;

use crate::exponents::{negated, scaled, unit};
use crate::formula::{Formula, Step};
use crate::{GridRing, GridSeries};

/// What an operator multiplies a term by, given its exponent `e` in one variable.
#[derive(Clone, Copy)]
pub(crate) enum Weight {
    /// `e`, as `x*∂/∂x` does.
    Exponent,
    /// `1/e`, as the inverse of that operator does.
    Reciprocal,
    /// 1 if `e` is 0, and otherwise 0.
    Constant,
}

impl Weight {
    /// The new coefficient. It may exist although the weight's denominator is no unit.
    pub(crate) fn apply<R: Ring>(
        self,
        base: &R,
        c: &R::Element,
        e: &BigRational,
    ) -> Result<R::Element> {
        let factor = match self {
            Self::Exponent => e.clone(),
            Self::Reciprocal if e.is_zero() => {
                return Err(Error::undefined(
                    "the integral of a term with exponent -1 is a logarithm, not a series",
                ));
            }
            Self::Reciprocal => e.recip(),
            Self::Constant => return Ok(if e.is_zero() { c.clone() } else { base.zero() }),
        };
        match (self, base.rational(e)) {
            (Self::Exponent, Ok(e)) => Ok(base.mul(&e, c)),
            (_, Ok(e)) => base.div(c, &e),
            _ => base.div_integer(&base.mul_integer(c, factor.numer()), factor.denom()),
        }
    }
}

impl<R: Ring, const RAMIFIED: bool> GridRing<R, RAMIFIED> {
    /// Bounded series as power series in one cone, and a series of that cone at the origin.
    #[doc(hidden)]
    pub fn in_one_cone(
        &self,
        values: &[GridSeries<R, RAMIFIED>],
    ) -> Result<(Vec<PowerSeries<R>>, GridSeries<R, RAMIFIED>)> {
        values.iter().try_for_each(|value| check_member(self, value))?;
        let (origin, one) = (self.origin(), self.one());
        let bounded =
            values.iter().map(|value| value.starting_at(&origin)).collect::<Result<Vec<_>>>()?;
        let cone =
            GridSeries::common_cone(&bounded.iter().chain([&one]).collect::<Vec<_>>(), &[], &[])?;
        let encoded =
            bounded.iter().map(|value| value.encoded(&origin, &cone)).collect::<Result<_>>()?;
        let denominator =
            bounded.iter().fold(1.into(), |common, value| lcm(&common, &value.denominator));
        Ok((encoded, self.frame_on(cone, denominator)))
    }
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// The series with this corner and cone, and another `g`.
    #[doc(hidden)]
    pub fn with_series(&self, series: PowerSeries<R>) -> Result<Self> {
        check_same(self.series.ring(), series.ring()).map(|()| self.with(series))
    }

    /// A function of a bounded series, also at a pole. See [`PowerSeries::apply`].
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = LaurentSeriesRing::new(Rationals, ["x"]).variables();
    /// assert_eq!(x.cot()?.truncate(1)?.to_string(), "x^(-1) - 1/3*x");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn apply(&self, function: Function) -> Result<Self> {
        let f = self
            .starting_at(&self.ring.origin())
            .map_err(|e| e.context(format_args!("{function} needs a bounded argument")))?;
        let formula = || Formula::new(Step::Function(function), vec![f.operand()]);
        match f.series.apply(function) {
            Err(error @ Error::Undefined(_)) => f.at_pole(function)?.ok_or(error),
            image => Ok(f.with(image?).made_by(formula)),
        }
    }

    krull_lazy_series::function_methods!();

    /// The same series over an extension of its coefficient ring.
    pub fn extend_to<S: Extension<Base = R>>(&self, extension: &S) -> GridSeries<S, RAMIFIED> {
        self.embedded(&|g| g.extend_to(extension))
    }

    /// Applies `map` lazily to each non-zero coefficient, giving a series over `target`.
    pub fn map_coefficients<S: Ring>(
        &self,
        target: &S,
        map: impl Fn(&R::Element) -> Result<S::Element> + Send + Sync + 'static,
    ) -> GridSeries<S, RAMIFIED> {
        self.over(self.series.map_coefficients(target, map))
    }

    /// The same series over a larger ring. See [`PowerSeries::embed`].
    pub fn embed<S: Ring>(
        &self,
        target: &S,
        map: impl Fn(&R::Element) -> Result<S::Element> + Send + Sync + 'static,
    ) -> GridSeries<S, RAMIFIED> {
        let map = Arc::new(map);
        self.embedded(&|g| {
            let map = map.clone();
            g.embed(target, move |c| map(c))
        })
    }

    /// The image under a ring homomorphism, which `embed` applies to power series.
    fn embedded<S: Ring>(
        &self,
        embed: &dyn Fn(&PowerSeries<R>) -> PowerSeries<S>,
    ) -> GridSeries<S, RAMIFIED> {
        self.over(embed(&self.series))
            .made_by(|| Some(self.formula.as_ref()?.map(&<[_]>::to_vec, embed)))
    }

    /// The same encoding of a power series over another ring.
    pub(crate) fn over<S: Ring>(&self, series: PowerSeries<S>) -> GridSeries<S, RAMIFIED> {
        let Self { corner, cone, denominator, .. } = self.clone();
        GridSeries {
            ring: self.ring.over(series.ring().base().clone()),
            corner,
            cone,
            series,
            denominator,
            formula: None,
        }
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: impl Variable) -> Result<Self> {
        let j = variable.position(self.ring.names())?;
        // x*∂/∂x multiplies each term by its exponent.
        let euler = match self.euler_by_rays(j)? {
            Some(series) => {
                self.with(series).made_by(|| self.weighted_formula(Weight::Exponent, j))
            }
            None => self.reweighted(Weight::Exponent, j)?,
        };
        euler.mul_monomial(&negated(&unit(j, self.corner.len())))
    }

    /// `x*∂/∂x` of an infinite series, for the variable at `j`, from the derivatives of the encoding.
    /// That keeps its expression. `None` if the corner or a ray has a denominator that is no unit,
    /// which the exponents of the terms need not have.
    fn euler_by_rays(&self, j: usize) -> Result<Option<PowerSeries<R>>> {
        let (ring, rays) = (self.series.ring(), self.cone.rays());
        let is_defined = |v: &Vec<BigRational>| ring.base().rational(&v[j]).is_ok();
        if self.series.as_polynomial().is_some()
            || !rays.iter().chain([&self.corner]).all(is_defined)
        {
            return Ok(None);
        }
        let mut terms = vec![ring.rational(&self.corner[j])? * &self.series];
        for (i, ray) in rays.iter().enumerate().filter(|(_, ray)| !ray[j].is_zero()) {
            terms.push(ring.rational(&ray[j])? * ring.variable(i)? * self.series.derivative(i)?);
        }
        Ok(Some(ring.sum(terms)))
    }

    fn weighted_formula(&self, weight: Weight, j: usize) -> Option<Formula<R>> {
        Formula::new(Step::Weighted(weight, unit(j, self.corner.len())), vec![self.operand()])
    }

    /// Weights each term by its exponent in the variable at `j`.
    fn reweighted(&self, weight: Weight, j: usize) -> Result<Self> {
        if let Some(mut terms) = self.finite_terms()? {
            for (exponents, c) in &mut terms {
                *c = weight.apply(self.ring.base(), c, &exponents[j])?;
            }
            return self.ring.from_terms(terms);
        }
        let f = self.clone();
        let series = self.series.map_parts(move |part| {
            let term = |(multiples, c): (Vec<usize>, _)| {
                let exponents = f.cone.point(&f.corner, &multiples);
                Ok((multiples, weight.apply(f.ring.base(), c, &exponents[j])?))
            };
            part.ring().from_terms(part.terms().map(term).collect::<Result<Vec<_>>>()?)
        });
        Ok(self.with(series).made_by(|| self.weighted_formula(weight, j)))
    }

    /// The integral with no term that is free of `variable`. Evaluation fails on a residue.
    pub fn integral(&self, variable: impl Variable) -> Result<Self> {
        let j = variable.position(self.ring.names())?;
        self.mul_monomial(&unit(j, self.corner.len()))?.reweighted(Weight::Reciprocal, j)
    }

    /// The coefficient of `variable^(-1)`, as a series in which that variable does not occur.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = LaurentSeriesRing::new(Rationals, ["x"]).variables();
    /// assert_eq!((x.exp()? / x.pow(3)).residue("x")?.to_string(), "1/2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn residue(&self, variable: impl Variable) -> Result<Self> {
        let j = variable.position(self.ring.names())?;
        let f = self.mul_monomial(&unit(j, self.corner.len()))?;
        match self.corner.len() {
            1 => Ok(self.ring.lift(f.coefficient(&self.ring.origin())?)),
            _ => f.reweighted(Weight::Constant, j),
        }
    }

    /// The series at `scale * x^power`, in one variable with whole exponents.
    #[doc(hidden)]
    pub fn reparametrized(&self, scale: &R::Element, power: &BigRational) -> Result<Self> {
        let base = self.ring.base();
        let raise = |exponent: &BigRational| signed_power(base, scale, &exponent.to_integer());
        let rays: Vec<_> = self.cone.rays().iter().map(|ray| scaled(ray, power)).collect();
        let (ring, identity) =
            (self.series.ring(), (0..rays.len()).map(|i| unit(i, rays.len())).collect::<Vec<_>>());
        let scaled_series = self.series.substitute_terms(
            ring,
            &identity,
            self.cone.rays().iter().map(|ray| raise(&ray[0])).collect::<Result<_>>()?,
        )?;
        self.ring
            .from_cone(&scaled_series, &rays, &scaled(&self.corner, power))?
            .checked_mul(&self.ring.lift(raise(&self.corner[0])?))
    }
}
