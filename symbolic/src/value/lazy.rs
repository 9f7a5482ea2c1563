//! Power series and polynomials over them, for the two rings that they are compiled for.

use krull_algebra_traits::{Extension, Result};
use krull_ground::IntegersMod;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::{Factored, Factoring, Polynomial};
use krull_upops::{Upops, UpopsRing};

use super::Value;
use super::scalars::map_factored;
use crate::dynamic::{Case, Dynamic, Scalar, view};

#[derive(Clone)]
pub enum Lazy<R: Factoring> {
    Series(PowerSeries<R>),
    Upops(Upops<R>),
}

/// Runs `$body` with the coefficient ring of a setting, as one of the [`Coefficients`].
macro_rules! with_ring {
    ($setting:expr, |$ring:ident| $body:expr) => {
        match $setting.base() {
            $crate::dynamic::Dynamic::Residues($ring) => {
                let $ring = &**$ring;
                $body
            }
            $ring => $body,
        }
    };
}
pub(crate) use with_ring;

pub trait Coefficients: Factoring {
    fn lazy_value(lazy: Lazy<Self>) -> Value;

    /// A series or a polynomial over series, brought over this ring.
    fn lazy(&self, value: &Value) -> Option<Result<Lazy<Self>>>;

    fn factored(&self, f: Factored<Dynamic>) -> Result<Factored<Self>>;
    fn polynomial_value(p: Polynomial<Self>) -> Result<Value>;
    fn constant_value(&self, c: Self::Element) -> Result<Value>;
}

impl Coefficients for IntegersMod {
    fn lazy_value(lazy: Lazy<Self>) -> Value {
        Value::Word(lazy)
    }

    fn lazy(&self, value: &Value) -> Option<Result<Lazy<Self>>> {
        let ring = self.clone();
        match value {
            Value::Word(f) => Some(Ok(f.clone())),
            Value::Lazy(f) => Some(f.map(self, move |c| Ok(*view(&ring, c)))),
            _ => None,
        }
    }

    fn factored(&self, f: Factored<Dynamic>) -> Result<Factored<Self>> {
        map_factored(&f, self, &|c| Ok(*view(self, c)))
    }

    fn polynomial_value(p: Polynomial<Self>) -> Result<Value> {
        Value::polynomial(
            p.map_coefficients(&p.ring().base().dynamic(), |&c| Ok(Scalar::Residues(c)))?,
        )
    }

    fn constant_value(&self, c: u64) -> Result<Value> {
        self.dynamic().constant(Scalar::Residues(c))
    }
}

impl Coefficients for Dynamic {
    fn lazy_value(lazy: Lazy<Self>) -> Value {
        Value::Lazy(lazy)
    }

    fn lazy(&self, value: &Value) -> Option<Result<Lazy<Self>>> {
        let ring = self.clone();
        Some(match value {
            Value::Lazy(f) if f.series_ring().base() == self => Ok(f.clone()),
            Value::Lazy(f) => {
                let source = f.series_ring().base().clone();
                f.map(self, move |c| ring.embed(&source, c))
            }
            Value::Word(f) => {
                let source = f.series_ring().base().dynamic();
                f.map(self, move |&c| ring.embed(&source, &Scalar::Residues(c)))
            }
            _ => return None,
        })
    }

    fn factored(&self, f: Factored<Dynamic>) -> Result<Factored<Self>> {
        Ok(f)
    }

    fn polynomial_value(p: Polynomial<Self>) -> Result<Value> {
        Value::polynomial(p)
    }

    fn constant_value(&self, c: Scalar) -> Result<Value> {
        self.constant(c)
    }
}

impl<R: Factoring> Lazy<R> {
    pub fn series_ring(&self) -> &PowerSeriesRing<R> {
        match self {
            Self::Series(f) => f.ring(),
            Self::Upops(f) => f.ring().base(),
        }
    }

    fn map<S: Factoring>(
        &self,
        target: &S,
        map: impl Fn(&R::Element) -> Result<S::Element> + Clone + Send + Sync + 'static,
    ) -> Result<Lazy<S>> {
        let image = |f: &PowerSeries<R>| f.embed(target, map.clone());
        Ok(match self {
            Self::Series(f) => Lazy::Series(image(f)),
            Self::Upops(f) => {
                let ring = UpopsRing::new(
                    PowerSeriesRing::new(target.clone(), self.series_ring().names()),
                    f.ring().main_variable(),
                );
                Lazy::Upops(ring.from_coefficients(f.coefficients().iter().map(image))?)
            }
        })
    }

    pub fn update(&self, degree: usize) -> Result<()> {
        PowerSeries::update_all(self.all_series(), degree)
    }

    /// The series itself, or the coefficients.
    pub fn all_series(&self) -> &[PowerSeries<R>] {
        match self {
            Self::Series(f) => std::slice::from_ref(f),
            Self::Upops(f) => f.coefficients(),
        }
    }

    pub fn precision(&self) -> Result<usize> {
        self.update(0)?;
        Ok(match self {
            Self::Series(f) => f.precision(),
            Self::Upops(f) => f.precision(),
        }
        .unwrap_or(0))
    }
}

impl<R: Coefficients> From<PowerSeries<R>> for Value {
    fn from(f: PowerSeries<R>) -> Self {
        R::lazy_value(Lazy::Series(f))
    }
}

impl<R: Coefficients> From<Upops<R>> for Value {
    fn from(f: Upops<R>) -> Self {
        R::lazy_value(Lazy::Upops(f))
    }
}
