//! The table of elementary functions.
//!
//! A row gives a variant of [`Function`], a method on each kind of series, a name for `Parse` and a
//! function of the calculator.

use std::fmt;

use krull_algebra_traits::internal::Derived;
use krull_algebra_traits::{Extension, Result, Ring};
use krull_tps::internal::Sign;
use num_rational::BigRational;

use super::values;
use crate::PowerSeries;

/// What a function is.
pub(super) struct Definition<R: Ring> {
    /// Its principal value at a coefficient.
    value: fn(&R, &R::Element) -> Result<R::Element>,
    /// Given `f` and `g`: its derivative at `f`, times `g`.
    pub(super) slope: Slope<R>,
    pub(super) method: Method<R>,
    /// The name under which a ring may know a better value than the formula gives.
    pub(super) derived: Option<Derived>,
}

type Slope<R> = fn(&PowerSeries<R>, &PowerSeries<R>) -> Result<PowerSeries<R>>;

/// How the series of a function is computed.
pub(super) enum Method<R: Ring> {
    /// As the integral of its derivative, which must not involve the function itself.
    Integral,
    /// As the solution of `y' = y`.
    Growth,
    /// From the `pair` of solutions of `s' = c` and `c' = ±s`.
    Rotation { sign: Sign, pair: [Function; 2], pick: Pick<R> },
}

type Pick<R> = fn([PowerSeries<R>; 2]) -> Result<PowerSeries<R>>;

macro_rules! table {
    ($(#[doc = $doc:literal] $variant:ident $method:ident = $definition:expr;)*) => {
        /// A function that [`PowerSeries::apply`] takes. Each is also a method of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = $doc] $variant),*
        }

        impl Function {
            /// Every function. Later releases may have more.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(super) fn definition<R: Ring>(self) -> Definition<R> {
                match self { $(Self::$variant => $definition),* }
            }
        }

        impl fmt::Display for Function {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$variant => stringify!($method)),* })
            }
        }

        /// A method for each function, on a type that has `apply`.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! function_methods {
            () => {$(
                #[doc = $doc]
                /// See [`apply`](Self::apply).
                pub fn $method(&self) -> Result<Self> {
                    self.apply(Function::$variant)
                }
            )*};
        }
    };
}

table! {
    /// The exponential.
    Exp exp = Definition::new(values::exp, |f, g| Ok(g * f.exp()?)).by(Method::Growth);
    /// The natural logarithm.
    Log log = Definition::new(values::log, |f, g| g.unit_div(f));
    /// The sine.
    Sin sin = Definition::new(values::sin, |f, g| Ok(g * f.cos()?)).by(circular(odd));
    /// The cosine.
    Cos cos = Definition::new(values::cos, |f, g| Ok(-g * f.sin()?)).by(circular(even));
    /// The tangent.
    Tan tan = Definition::new(values::tan, |f, g| g.unit_div(&f.cos()?.pow(2)))
        .by(circular(ratio))
        .or(Derived::Tan);
    /// The inverse sine.
    Asin asin = Definition::new(values::asin, |f, g| over_root(g, 1 - f * f)).or(Derived::Asin);
    /// The inverse cosine.
    Acos acos = Definition::new(values::acos, |f, g| Ok(-over_root(g, 1 - f * f)?)).or(Derived::Acos);
    /// The inverse tangent.
    Atan atan = Definition::new(values::atan, |f, g| g.unit_div(&(1 + f * f))).or(Derived::Atan);
    /// The hyperbolic sine.
    Sinh sinh = Definition::new(values::sinh, |f, g| Ok(g * f.cosh()?))
        .by(hyperbolic(odd))
        .or(Derived::Sinh);
    /// The hyperbolic cosine.
    Cosh cosh = Definition::new(values::cosh, |f, g| Ok(g * f.sinh()?))
        .by(hyperbolic(even))
        .or(Derived::Cosh);
    /// The hyperbolic tangent.
    Tanh tanh = Definition::new(values::tanh, |f, g| g.unit_div(&f.cosh()?.pow(2)))
        .by(hyperbolic(ratio))
        .or(Derived::Tanh);
    /// The inverse hyperbolic sine.
    Asinh asinh = Definition::new(values::asinh, |f, g| over_root(g, 1 + f * f)).or(Derived::Asinh);
    /// The inverse hyperbolic cosine.
    Acosh acosh = Definition::new(values::acosh, acosh_slope).or(Derived::Acosh);
    /// The inverse hyperbolic tangent.
    Atanh atanh = Definition::new(values::atanh, |f, g| g.unit_div(&(1 - f * f))).or(Derived::Atanh);
    /// The error function, whose factor `2/sqrt(π)` the ring must have.
    Erf erf = Definition::new(values::erf, erf_slope);
}

impl<R: Ring> PowerSeries<R> {
    function_methods!();
}

impl Function {
    /// The principal value at `c`.
    pub(super) fn at<R: Ring>(self, ring: &R, c: &R::Element) -> Result<R::Element> {
        let definition = self.definition();
        if let Some(derived) = definition.derived
            && let Some(jet) = ring.derived(derived, c)?
        {
            return Ok(jet.value);
        }
        (definition.value)(ring, c)
    }
}

impl<R: Ring> Definition<R> {
    fn new(value: fn(&R, &R::Element) -> Result<R::Element>, slope: Slope<R>) -> Self {
        Self { value, slope, method: Method::Integral, derived: None }
    }

    fn by(self, method: Method<R>) -> Self {
        Self { method, ..self }
    }

    fn or(self, derived: Derived) -> Self {
        Self { derived: Some(derived), ..self }
    }
}

fn circular<R: Ring>(pick: Pick<R>) -> Method<R> {
    Method::Rotation { sign: Sign::Minus, pair: [Function::Sin, Function::Cos], pick }
}

fn hyperbolic<R: Ring>(pick: Pick<R>) -> Method<R> {
    Method::Rotation { sign: Sign::Plus, pair: [Function::Sinh, Function::Cosh], pick }
}

fn odd<R: Ring>([odd, _]: [PowerSeries<R>; 2]) -> Result<PowerSeries<R>> {
    Ok(odd)
}

fn even<R: Ring>([_, even]: [PowerSeries<R>; 2]) -> Result<PowerSeries<R>> {
    Ok(even)
}

fn ratio<R: Ring>([odd, even]: [PowerSeries<R>; 2]) -> Result<PowerSeries<R>> {
    odd.unit_div(&even)
}

fn over_root<R: Ring>(g: &PowerSeries<R>, radicand: PowerSeries<R>) -> Result<PowerSeries<R>> {
    g.unit_div(&radicand.unit_root(&BigRational::new(1.into(), 2.into()))?)
}

/// The divisor is `sqrt(f + 1)*sqrt(f - 1)`, written with one root.
fn acosh_slope<R: Ring>(f: &PowerSeries<R>, g: &PowerSeries<R>) -> Result<PowerSeries<R>> {
    over_root(g, (f - 1).unit_div(&(f + 1))?)?.unit_div(&(f + 1))
}

fn erf_slope<R: Ring>(f: &PowerSeries<R>, g: &PowerSeries<R>) -> Result<PowerSeries<R>> {
    let base = f.ring.base();
    let scale = values::pi(base)
        .and_then(|pi| base.div(&base.integer(2), &base.root(&pi, 2)?))
        .map_err(|e| e.context("erf needs sqrt(pi)"))?;
    Ok(g * (-(f * f)).exp()? * f.ring.lift(scale))
}
