//! Moving coefficients up and down the tower of rings that a session grows.

use std::sync::Arc;

use krull_algebra_traits::internal::check_finite;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_laurent_puiseux::PuiseuxSeries;
use krull_polynomials::{Factored, Normalization, Polynomial, PolynomialRing};
use num_rational::BigRational;

use super::{Number, Puiseux, Value};
use crate::dynamic::{Case, Dynamic, Scalar, view, wrap};

impl Dynamic {
    /// The ring that this one extends.
    pub fn below(&self) -> Option<&Self> {
        match self {
            Self::Closure(ring) => Some(ring.base()),
            Self::Constants(ring) => Some(ring.base()),
            Self::Functions(ring) => Some(ring.base().base()),
            _ => None,
        }
    }

    pub fn tower(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |ring| ring.below())
    }

    /// The larger of two rings. Rationals, which `value` gives, go into any.
    pub fn join(&self, other: &Self) -> Result<Self> {
        if let (Self::Constants(a), Self::Constants(b)) = (self, other)
            && a != b
            && a.base() == b.base()
        {
            return Ok(a.holding(b.held().iter().map(String::as_str)).dynamic());
        }
        let holds = |a: &Self, b: &Self| {
            a.tower().any(|ring| ring == b) || matches!(b, Self::Rationals(_)) || a.has_copy_of(b)
        };
        match (holds(self, other), holds(other, self)) {
            (true, _) => Ok(self.clone()),
            (_, true) => Ok(other.clone()),
            _ => Err(Error::undefined(format!("mixed rings: {self:?} and {other:?}"))),
        }
    }

    /// An element of `source`, which this ring holds.
    pub fn embed(&self, source: &Self, c: &Scalar) -> Result<Scalar> {
        if self.has_copy_of(source) {
            return self.copy_of(source, c);
        }
        if let (Self::Constants(_), Self::Constants(_)) = (self, source) {
            return Ok(c.clone());
        }
        Ok(
            match (
                self,
                self.below()
                    .filter(|_| self != source)
                    .map(|below| below.embed(source, c))
                    .transpose()?,
            ) {
                (Self::Closure(ring), Some(c)) => wrap(&**ring, ring.lift(c)),
                (Self::Constants(ring), Some(c)) => wrap(&**ring, ring.lift(c)),
                (Self::Functions(ring), Some(c)) => wrap(&**ring, ring.lift(ring.base().lift(c))),
                _ if self == source => c.clone(),
                _ => self.rational(view(&Rationals, c))?,
            },
        )
    }

    /// The element of the ring below that `c` is, if it is one.
    fn lower(&self, c: &Scalar) -> Option<Scalar> {
        match self {
            Self::Closure(ring) => view(&**ring, c).as_base().cloned(),
            Self::Constants(ring) => view(&**ring, c).as_base(),
            _ => None,
        }
    }

    /// The variables that are held as coefficients, each with its element.
    pub fn parameters(&self) -> Result<Vec<(String, Scalar)>> {
        if let Self::Constants(ring) = self {
            let parameter =
                |name: &String| Ok((name.clone(), wrap(&**ring, ring.parameter(name)?)));
            return ring.held().iter().map(parameter).collect();
        }
        let Some((source, Self::Functions(field))) =
            self.tower().find(|ring| matches!(ring, Self::Functions(_))).map(|ring| (ring, ring))
        else {
            return Ok(Vec::new());
        };
        let parameter = |name: &String| {
            Ok((
                name.clone(),
                self.embed(source, &wrap(&**field, field.lift(field.base().variable(name)?)))?,
            ))
        };
        field.base().names().iter().map(parameter).collect()
    }

    pub fn constant(&self, c: Scalar) -> Result<Value> {
        Value::polynomial(PolynomialRing::new(self.clone(), [""; 0]).lift(c))
    }
}

/// `f` over `target`, given the images of its coefficients.
pub fn map_factored<R: Ring>(
    f: &Factored<Dynamic>,
    target: &R,
    map: &dyn Fn(&Scalar) -> Result<R::Element>,
) -> Result<Factored<R>> {
    f.map(&PolynomialRing::new(target.clone(), f.ring().names()), map, |p| {
        p.map_coefficients(target, map)
    })
}

impl Value {
    pub fn polynomial(p: Polynomial<Dynamic>) -> Result<Self> {
        Self::exact(Factored::new(p)?)
    }

    /// An exact value. With parameters, it keeps them as coefficients for as long as it has a
    /// variable, so that a finite sum is graded as the series that it came from.
    pub fn exact(f: Factored<Dynamic>) -> Result<Self> {
        let base = f.ring().base();
        check_finite(base, std::slice::from_ref(f.constant_factor()))?;
        f.factors().iter().try_for_each(|(p, _)| check_finite(base, &p.raw().coefficients))?;

        let value = Self::Exact(Arc::new(f));
        if value.has_parameters() && value.names().next().is_some() {
            Ok(value)
        } else {
            value.lowered()
        }
    }

    /// Whether this is an exact value that holds some variables as coefficients.
    pub fn has_parameters(&self) -> bool {
        let is_functions = |ring: &Dynamic| matches!(ring, Dynamic::Functions(_));
        matches!(self, Self::Exact(f) if f.ring().base().tower().any(is_functions))
    }

    /// The same value with its parameters as variables again, if it is finite and rational in them.
    pub fn spread(&self) -> Result<Self> {
        if self.has_parameters() { self.clone().lowered() } else { Ok(self.clone()) }
    }

    /// An exact value over the smallest ring that has it. A rational constant is a number again.
    fn lowered(self) -> Result<Self> {
        let Self::Exact(f) = &self else { return Ok(self) };
        let base = f.ring().base();
        let is_constant = f.factors().is_empty() && f.monomial().iter().all(|&e| e == 0);
        match (base, base.below()) {
            (Dynamic::Rationals(_), _) if is_constant => {
                return Ok(Self::Number(Number::literal(
                    view(&Rationals, f.constant_factor()).clone(),
                )));
            }
            (Dynamic::Functions(field), Some(below)) => {
                let ring = PolynomialRing::new(
                    below.clone(),
                    f.ring().names().iter().chain(field.base().names()),
                );
                let factored = |p: &Polynomial<Dynamic>| Factored::new(ring.convert(p)?);
                let spread = |p: Polynomial<Dynamic>| {
                    let term = |(exponents, c): (Vec<usize>, &Scalar)| {
                        let (c, monomial) = (
                            view(&**field, c),
                            PolynomialRing::new(below.clone(), f.ring().names())
                                .from_terms([(exponents, below.one())])?,
                        );
                        factored(&monomial)?
                            .checked_mul(&factored(c.numerator())?)?
                            .checked_mul(&factored(c.denominator())?.pow(-1)?)
                    };
                    Factored::sum(
                        &ring,
                        &p.terms().map(term).collect::<Result<Vec<_>>>()?,
                        Normalization::Automatic,
                    )
                };
                return Self::exact(
                    spread(f.numerator()?)?.checked_mul(&spread(f.denominator()?)?.pow(-1)?)?,
                );
            }
            (_, Some(below)) => {
                if let Ok(lowered) =
                    map_factored(f, below, &|c| base.lower(c).ok_or(Error::Cancelled))
                {
                    return Self::Exact(Arc::new(lowered)).lowered();
                }
            }
            _ => {}
        }
        Ok(self)
    }

    pub fn lazy_puiseux(series: PuiseuxSeries<Dynamic>) -> Self {
        Self::Puiseux(Arc::new(Puiseux { series, recipe: None }))
    }

    /// A finite sum with whole exponents is an exact value again.
    pub fn puiseux(series: PuiseuxSeries<Dynamic>) -> Result<Self> {
        let whole = |(exponents, c): (Vec<BigRational>, Scalar)| {
            Some((
                exponents
                    .iter()
                    .map(|e| i64::try_from(e.numer()).ok().filter(|_| e.is_integer()))
                    .collect::<Option<Vec<_>>>()?,
                c,
            ))
        };
        let Some(terms) = series
            .finite_terms()?
            .and_then(|terms| terms.into_iter().map(whole).collect::<Option<Vec<_>>>())
        else {
            return Ok(Self::lazy_puiseux(series));
        };
        let ring = PolynomialRing::new(series.ring().base().clone(), series.ring().names());
        let least: Vec<_> = (0..ring.names().len())
            .map(|j| terms.iter().map(|(exponents, _)| exponents[j]).fold(0, i64::min))
            .collect();
        let raised = |(exponents, c): (Vec<i64>, _)| {
            (
                exponents
                    .iter()
                    .zip(&least)
                    .map(|(e, least)| usize::try_from(e.abs_diff(*least)).unwrap_or(usize::MAX))
                    .collect::<Vec<_>>(),
                c,
            )
        };
        let (above, below) = (
            ring.from_terms(terms.into_iter().map(raised))?,
            ring.from_terms([raised((vec![0; least.len()], ring.base().one()))])?,
        );
        Self::exact(Factored::new(above)?.checked_mul(&Factored::new(below)?.pow(-1)?)?)
    }
}
