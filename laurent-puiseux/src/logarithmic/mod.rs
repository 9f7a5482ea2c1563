//! Series in powers of a small positive quantity `t` and of its logarithm.
//!
//! Every power of `log(t)` is larger than `t^e` and smaller than `t^(-e)`, for each positive `e`. So
//! such a series is a Puiseux series in `t` whose coefficients are rational functions of one
//! further symbol, and its arithmetic is theirs. Only calculus, logarithms and exponentials know what
//! the symbol stands for. This is the first level of the scale in Geddes and Gonnet, "A new algorithm
//! for computing symbolic limits using hierarchical series" (1988).

mod branches;
mod calculus;
mod coefficients;
mod display;
mod functions;
mod limit;
mod special;

use std::cmp::Ordering;

use krull_algebra_traits::{Error, Exponent, Extension, Result, Ring};
use krull_ground::internal::lcm;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use num_rational::BigRational;
use num_traits::Zero;

use crate::{PuiseuxSeries, PuiseuxSeriesRing};
pub use coefficients::{LOGARITHM, Logarithms};
pub use display::{Ending, Notation};
pub use limit::Limit;

/// A lazy series in rational powers of one variable, whose coefficients are rational functions of its
/// logarithm. It describes a function as the variable tends to 0 from above, and roots and logarithms
/// take their principal values there.
///
/// ```
/// use krull::prelude::*;
/// use krull::{Constants, Limit, LogarithmicSeries};
///
/// let x = LogarithmicSeries::variable(Constants::new(Rationals)?, "x")?;
/// let power = x.checked_mul(&x.log()?)?.exp()?;
/// assert_eq!(power.truncate(2)?.to_string(), "1 + log(x)*x + 1/2*log(x)^2*x^2");
/// assert_eq!(x.inverse()?.integral()?.to_string(), "log(x)");
/// assert!(matches!(x.log()?.limit()?, Limit::MinusInfinity));
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LogarithmicSeries<R: Ring> {
    series: PuiseuxSeries<R>,
    /// Whether a coefficient may have the logarithm in it.
    has_logarithms: bool,
    /// Whether every coefficient is proved to be real.
    is_real: bool,
}

/// `coefficient * t^exponent`.
#[derive(Clone)]
struct Term<E> {
    exponent: BigRational,
    coefficient: E,
}

/// The error for `what`, which no series of this kind describes.
fn further_scale(what: impl std::fmt::Display) -> Error {
    Error::undefined(format!(
        "{what} needs a further scale: it has no expansion in rational powers and a logarithm"
    ))
}

impl<R: Logarithms> LogarithmicSeries<R> {
    /// The variable itself.
    pub fn variable(base: R, name: &str) -> Result<Self> {
        if base.rounds() {
            return Err(Error::undefined("an expansion at a place needs exact coefficients"));
        }
        let series = PuiseuxSeriesRing::new(base, [name]).variable(0)?;
        Ok(Self { series, has_logarithms: false, is_real: true })
    }

    /// The coefficient ring.
    pub fn base(&self) -> &R {
        self.series.ring().base()
    }

    /// A constant, as a series in the same variable.
    pub fn constant(&self, c: R::Element) -> Result<Self> {
        self.monomial(c, BigRational::zero())
    }

    fn monomial(&self, c: R::Element, exponent: BigRational) -> Result<Self> {
        let has_logarithms = self.base().in_logarithm(&c)?.is_some();
        let is_real = self.base().signs(&c)?.im == Some(Ordering::Equal);
        let series = self.series.ring().from_terms([(vec![exponent], c)])?;
        Ok(Self { series, has_logarithms, is_real })
    }

    fn integer(&self, n: i64) -> Result<Self> {
        self.constant(self.base().integer(n))
    }

    /// A series whose coefficients are rational combinations of those of this one.
    fn with(&self, series: PuiseuxSeries<R>) -> Self {
        Self { series, ..*self }
    }

    /// A series whose coefficients are rational in those of both.
    fn joined(&self, other: &Self, series: PuiseuxSeries<R>) -> Self {
        Self {
            series,
            has_logarithms: self.has_logarithms || other.has_logarithms,
            is_real: self.is_real && other.is_real,
        }
    }

    /// The Puiseux series that this is, if no logarithm has entered it.
    pub fn as_puiseux(&self) -> Option<&PuiseuxSeries<R>> {
        (!self.has_logarithms).then_some(&self.series)
    }

    /// The series with the logarithm as a symbol among its coefficients.
    #[doc(hidden)]
    pub fn encoding(&self) -> &PuiseuxSeries<R> {
        &self.series
    }

    /// The same series over a larger ring. See [`PowerSeries::embed`].
    pub fn embed<S: Logarithms>(
        &self,
        target: &S,
        map: impl Fn(&R::Element) -> Result<S::Element> + Send + Sync + 'static,
    ) -> LogarithmicSeries<S> {
        let Self { has_logarithms, is_real, .. } = *self;
        LogarithmicSeries { series: self.series.embed(target, map), has_logarithms, is_real }
    }

    /// Applies `map` lazily to each coefficient. It must treat the logarithm as a constant.
    pub fn map_coefficients<S: Logarithms>(
        &self,
        target: &S,
        map: impl Fn(&R::Element) -> Result<S::Element> + Send + Sync + 'static,
    ) -> Result<LogarithmicSeries<S>> {
        let series = match self.series.finite_terms()? {
            Some(terms) => {
                let images = terms.into_iter().map(|(exponent, c)| Ok((exponent, map(&c)?)));
                let ring = self.series.ring().over(target.clone());
                ring.from_terms(images.collect::<Result<Vec<_>>>()?)?
            }
            None => self.series.map_coefficients(target, map),
        };
        Ok(LogarithmicSeries { series, has_logarithms: self.has_logarithms, is_real: false })
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        Ok(self.joined(other, self.series.checked_add(&other.series)?))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        Ok(self.joined(other, self.series.checked_sub(&other.series)?))
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        Ok(self.joined(other, self.series.checked_mul(&other.series)?))
    }

    /// `self / divisor`. The terms of the divisor are passed over only if they are proved to be zero.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        Ok(self.joined(divisor, self.series.checked_div(&divisor.series)?))
    }

    /// `1 / self`.
    pub fn inverse(&self) -> Result<Self> {
        self.integer(1)?.checked_div(self)
    }

    fn negated(&self) -> Result<Self> {
        self.integer(0)?.checked_sub(self)
    }

    fn scaled(&self, c: R::Element) -> Result<Self> {
        self.checked_mul(&self.constant(c)?)
    }

    fn shifted(&self, exponent: &BigRational) -> Result<Self> {
        Ok(self.with(self.series.mul_monomial(std::slice::from_ref(exponent))?))
    }

    /// The first term that is not zero, or `None` for a series that is proved to be zero.
    fn leading(&self) -> Result<Option<Term<R::Element>>> {
        let term = |(mut exponents, coefficient): (Vec<_>, _)| Term {
            exponent: exponents.remove(0),
            coefficient,
        };
        Ok(self.series.leading_term()?.map(term))
    }

    /// The least exponent of the variable, or `None` for a series that is proved to be zero.
    pub fn order(&self) -> Result<Option<BigRational>> {
        Ok(self.leading()?.map(|term| term.exponent))
    }

    /// The terms up to `degree` as they are stored, in ascending order.
    fn stored_terms(&self, degree: &BigRational) -> Result<Vec<Term<R::Element>>> {
        let terms = self.series.truncate(degree)?.finite_terms()?.unwrap_or_default();
        let term = |(mut exponents, coefficient): (Vec<_>, _)| Term {
            exponent: exponents.remove(0),
            coefficient,
        };
        let mut terms: Vec<_> = terms.into_iter().map(term).collect();
        terms.sort_by(|a, b| a.exponent.cmp(&b.exponent));
        Ok(terms)
    }

    /// The finite sum of `terms`.
    fn sum_of(&self, terms: Vec<Term<R::Element>>) -> Result<Self> {
        let mut has_logarithms = false;
        for term in terms.iter().filter(|_| self.has_logarithms) {
            has_logarithms |= self.base().in_logarithm(&term.coefficient)?.is_some();
        }
        let terms = terms.into_iter().map(|term| (vec![term.exponent], term.coefficient));
        Ok(Self { series: self.series.ring().from_terms(terms)?, has_logarithms, ..*self })
    }

    /// The terms whose exponent is at most `degree`. The logarithm has degree 0.
    pub fn truncate(&self, degree: impl Exponent) -> Result<Self> {
        let mut terms = Vec::new();
        for term in self.stored_terms(&degree.to_rational()?)? {
            match self.base().decide_zero(&term.coefficient) {
                Ok(true) => {}
                Ok(false) | Err(Error::Undecided(_)) => terms.push(term),
                Err(error) => return Err(error),
            }
        }
        self.sum_of(terms)
    }

    /// The coefficient of one power of the variable, which is a series since it may have logarithms.
    pub fn coefficient(&self, exponent: impl Exponent) -> Result<Self> {
        self.constant(self.series.coefficient(&[exponent.to_rational()?])?)
    }

    /// The terms before `degree`. Reading any other is an [`Error::Precision`].
    #[doc(hidden)]
    pub fn cut_at(&self, degree: &BigRational) -> Result<Self> {
        let step = BigRational::from(lcm(self.series.ramification(), degree.denom())).recip();
        let corner = self.series.corner[0].clone().min(degree - &step);
        let corner = (corner / &step).floor() * &step;
        let (whole, end) = (self.series.clone(), degree.clone());
        self.tabulated(corner, step, move |exponent| match exponent < end {
            true => whole.coefficient(&[exponent]),
            false => Err(Error::precision(format!("the terms from degree {end} on are not known"))),
        })
    }

    /// The series with the given coefficient at each `corner + k*step`.
    fn tabulated(
        &self,
        corner: BigRational,
        step: BigRational,
        coefficient: impl Fn(BigRational) -> Result<R::Element> + Send + Sync + 'static,
    ) -> Result<Self> {
        let (start, ray) = (corner.clone(), step.clone());
        let ring = PowerSeriesRing::new(self.base().clone(), ["t"]);
        let g: PowerSeries<R> = ring
            .from_fn(move |k| coefficient(&start + &ray * BigRational::from_integer(k[0].into())));
        Ok(self.with(self.series.ring().from_cone(&g, &[vec![step]], &[corner])?))
    }

    /// The distance between the exponents of the encoding.
    fn step(&self) -> BigRational {
        let ray = self.series.cone.rays().first();
        ray.map_or_else(|| BigRational::from_integer(1.into()), |ray| ray[0].clone())
    }
}
