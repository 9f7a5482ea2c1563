//! A coefficient ring with variables, and values of any kind converted into it.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_laurent_puiseux::{PuiseuxSeries, PuiseuxSeriesRing};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factored, Normalization, Polynomial, PolynomialRing};
use krull_upops::{Upops, UpopsRing};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::narrowing::narrowed;
use super::scalars::map_factored;
use super::{Coefficients, Lazy, Value};
use crate::dynamic::Dynamic;
use crate::meeting::{Standing, Unproved};

#[derive(Clone)]
pub struct Setting(pub PolynomialRing<Dynamic>);

impl Setting {
    pub fn base(&self) -> &Dynamic {
        self.0.base()
    }

    pub fn names(&self) -> &[String] {
        self.0.names()
    }

    pub fn over(&self, base: &Dynamic) -> Self {
        Self(PolynomialRing::new(base.clone(), self.names()))
    }

    pub fn without(&self, name: &str) -> Self {
        Self(PolynomialRing::new(
            self.base().clone(),
            self.names().iter().filter(|own| *own != name),
        ))
    }

    pub fn exact(&self, value: &Value) -> Result<Factored<Dynamic>> {
        let f = match value {
            Value::Number(n) => return Factored::new(self.0.lift(n.in_ring(self.base())?)),
            Value::Exact(f) if f.ring().base() == self.base() => return f.convert(&self.0),
            Value::Exact(f) => {
                map_factored(f, self.base(), &|c| self.base().embed(f.ring().base(), c))?
            }
            _ => return Err(value.is_not("an exact value")),
        };
        let parameters = self.base().parameters()?;
        if parameters.is_empty() {
            return f.convert(&self.0);
        }
        let image = |name: &String| {
            Factored::new(
                parameters
                    .iter()
                    .find(|(own, _)| own == name)
                    .map_or_else(|| self.0.variable(name), |(_, c)| Ok(self.0.lift(c.clone())))?,
            )
        };
        f.compose(
            &self.0,
            &f.ring().names().iter().map(image).collect::<Result<Vec<_>>>()?,
            Normalization::Automatic,
        )
    }

    pub fn polynomial(&self, value: &Value) -> Result<Polynomial<Dynamic>> {
        Some(self.exact(value)?.normal()?)
            .filter(Factored::is_polynomial)
            .ok_or_else(|| value.is_not("a polynomial"))?
            .numerator()
    }

    /// The exponents of a monomial, one for each variable here.
    pub fn exponents(&self, monomial: &Value) -> Result<Vec<BigRational>> {
        let own: Vec<_> = monomial.names().zip(monomial.monomial()?).collect();
        Ok(self
            .names()
            .iter()
            .map(|name| {
                own.iter().find(|(own, _)| own == name).map(|(_, e)| e.clone()).unwrap_or_default()
            })
            .collect())
    }

    pub fn series_ring<R: Coefficients>(&self, base: &R) -> PowerSeriesRing<R> {
        PowerSeriesRing::new(base.clone(), self.names())
    }

    fn expand<R: Coefficients>(
        ring: &PowerSeriesRing<R>,
        f: Factored<Dynamic>,
    ) -> Result<PowerSeries<R>> {
        match ring.from_factored(&ring.base().factored(f.clone())?) {
            Err(Error::Undefined(_)) => ring.from_factored(&ring.base().factored(f.normal()?)?),
            series => series,
        }
    }

    /// `base` is this setting's ring, in the form that series are compiled for.
    pub fn series<R: Coefficients>(&self, base: &R, value: &Value) -> Result<PowerSeries<R>> {
        if let Some(value) = self.regraded(value)? {
            return self.series(base, &value);
        }
        let ring = self.series_ring(base);
        match (base.lazy(value).transpose()?, value) {
            (Some(Lazy::Series(f)), _) => ring.convert(&f),
            (Some(Lazy::Upops(f)), _) => ring.convert(&f.to_series()?),
            (None, Value::Unproved(f)) if f.standing()? == Standing::Unknown => {
                Err(Unproved::doubt())
            }
            (None, Value::Unproved(f)) => self.series(base, &f.certain()?),
            (None, Value::Puiseux(_)) => {
                self.series(base, &narrowed(&self.puiseux(value)?)?.into())
            }
            (None, Value::Approximate(f)) => f.series(self, base),
            (None, _) => Self::expand(&ring, self.exact(value)?),
        }
    }

    /// `value` as one of many that must share this ring, and that is checked part by part: the
    /// right side of a definition, or a term of an infinite sum.
    pub fn series_by_parts<R: Coefficients>(
        &self,
        base: &R,
        value: &Value,
    ) -> Result<PowerSeries<R>> {
        let has_degree =
            |ray: &[BigRational]| ray.iter().sum::<BigRational>() > BigRational::default();
        self.check_holds(value)?;
        match value {
            // Along a ray of degree 0, a part is infinite and cannot be checked.
            Value::Puiseux(f) if f.series.encoding().1.rays().iter().all(|ray| has_degree(ray)) => {
                self.series(base, &self.puiseux(value)?.to_series()?.into())
            }
            _ => self.series(base, value.by_degree()),
        }
    }

    /// The same as a Laurent or Puiseux series.
    pub fn puiseux_among_many(&self, value: &Value) -> Result<PuiseuxSeries<Dynamic>> {
        self.check_holds(value).and_then(|()| self.puiseux(value))
    }

    fn check_holds(&self, value: &Value) -> Result<()> {
        match value.base() {
            Some(own) if self.base().join(own)? != *self.base() => Err(Error::undecided(format!(
                "a later term has coefficients in {own:?}, which the earlier ones did not show"
            ))),
            _ => Ok(()),
        }
    }

    pub fn all_series<R: Coefficients>(
        &self,
        base: &R,
        values: &[Value],
    ) -> Result<Vec<PowerSeries<R>>> {
        values.iter().map(|value| self.series(base, value)).collect()
    }

    /// A polynomial in `main`, which is one of the variables here, over series in the others.
    pub fn upops<R: Coefficients>(&self, base: &R, value: &Value, main: &str) -> Result<Upops<R>> {
        if let Some(value) = self.regraded(value)? {
            return self.upops(base, &value, main);
        }
        let ring = UpopsRing::new(self.without(main).series_ring(base), main);
        let coefficients: Result<Vec<_>> = match (base.lazy(value).transpose()?, value) {
            (Some(Lazy::Upops(f)), _) if f.ring().main_variable() == main => {
                f.coefficients().iter().map(|c| ring.base().convert(c)).collect()
            }
            (Some(Lazy::Series(f)), _) => return ring.from_series(&f),
            (None, Value::Unproved(f)) if f.standing()? == Standing::PowerSeries => {
                return self.upops(base, &f.by_degree, main);
            }
            (None, Value::Number(_) | Value::Exact(_)) => self
                .exact_coefficients(value, main)?
                .into_iter()
                .map(|c| Self::expand(ring.base(), c))
                .collect(),
            _ => return ring.from_series(&self.series(base, value)?),
        };
        ring.from_coefficients(coefficients?)
    }

    pub fn exact_coefficients(&self, value: &Value, main: &str) -> Result<Vec<Factored<Dynamic>>> {
        let coefficients = self.exact(value)?.normal()?.coefficients_in(main)?;
        coefficients.ok_or_else(|| {
            Error::undefined(format!(
                "a polynomial in {main} is needed, and {main} is in a denominator"
            ))
        })
    }

    pub fn puiseux_ring(&self) -> PuiseuxSeriesRing<Dynamic> {
        PuiseuxSeriesRing::new(self.base().clone(), self.names())
    }

    pub fn puiseux(&self, value: &Value) -> Result<PuiseuxSeries<Dynamic>> {
        if let Some(value) = self.regraded(value)? {
            return self.puiseux(&value);
        }
        let ring = self.puiseux_ring();
        match value {
            Value::Puiseux(f) if f.series.ring().base() == self.base() => ring.convert(&f.series),
            Value::Puiseux(f) => {
                let (target, source) = (self.base().clone(), f.series.ring().base().clone());
                ring.convert(&f.series.embed(self.base(), move |c| target.embed(&source, c)))
            }
            Value::Unproved(f) => self.puiseux(&f.certain()?),
            Value::Approximate(f) => f.puiseux(self),
            Value::Lazy(_) | Value::Word(_) => ring.from_series(&self.series(self.base(), value)?),
            _ => {
                let f = self.exact(value)?.normal()?;
                let monomial = ring.from_terms([(
                    f.monomial().iter().map(|&e| BigInt::from(e).into()).collect(),
                    f.constant_factor().clone(),
                )])?;
                f.factors().iter().try_fold(monomial, |product, (p, e)| {
                    let power = ring.pow(&ring.from_polynomial(p)?, e.unsigned_abs())?;
                    if *e > 0 { product.checked_mul(&power) } else { product.checked_div(&power) }
                })
            }
        }
    }
}
