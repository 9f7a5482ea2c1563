//! The table of elementary functions.
//!
//! A row gives a variant of [`Function`], a method on each kind of series, a name for `Parse` and a
//! function of the calculator.

use std::fmt;

use krull_algebra_traits::internal::Derived;
use krull_algebra_traits::{Result, Ring};
use num_rational::BigRational;

use super::{Analytic, values};
use crate::graded::Sign;
use crate::{Tps, Truncated};
use Function::{Cos, Cosh, Exp, Sin, Sinh};

/// What a function is, on series of the kind `S`.
pub(super) struct Definition<R: Ring, S> {
    /// Its principal value at a coefficient.
    value: fn(&R, &R::Element) -> Result<R::Element>,
    /// Given `f` and `g`: its derivative at `f`, times `g`.
    pub(super) slope: fn(&S, &S) -> Result<S>,
    pub(super) method: Method,
    /// The name under which a ring may know a better value than the formula gives.
    pub(super) derived: Option<Derived>,
}

/// How the series of a function is computed.
pub(super) enum Method {
    /// As the integral of its derivative, which must not involve the function itself.
    Integral,
    /// As the solution of `y' = y`.
    Growth,
    /// From the `pair` of solutions of `s' = c` and `c' = ±s`.
    Rotation { sign: Sign, pair: [Function; 2], pick: Pick },
}

/// What is taken of the odd and the even solution of a rotation.
pub(super) enum Pick {
    Odd,
    Even,
    Ratio,
}

macro_rules! table {
    ($(#[doc = $doc:literal] $variant:ident $method:ident = $definition:expr;)*) => {
        /// A function that `apply` takes, on every kind of series. Each is also a method of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = $doc] $variant),*
        }

        impl Function {
            /// Every function. Later releases may have more.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(super) fn definition<R: Ring, S: Analytic<R>>(self) -> Definition<R, S> {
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
    Exp exp = Definition::new(values::exp, |f: &S, g| g.times(&f.then(Exp)?)).by(Method::Growth);
    /// The natural logarithm.
    Log log = Definition::new(values::log, |f: &S, g| g.over(f));
    /// The sine.
    Sin sin = Definition::new(values::sin, |f: &S, g| g.times(&f.then(Cos)?)).by(circular(Pick::Odd));
    /// The cosine.
    Cos cos = Definition::new(values::cos, |f: &S, g| g.negated().times(&f.then(Sin)?))
        .by(circular(Pick::Even));
    /// The tangent.
    Tan tan = Definition::new(values::tan, |f: &S, g| g.over(&f.then(Cos)?.squared()?))
        .by(circular(Pick::Ratio))
        .or(Derived::Tan);
    /// The inverse sine.
    Asin asin = Definition::new(values::asin, |f: &S, g| over_root(g, one_minus_square(f)?))
        .or(Derived::Asin);
    /// The inverse cosine.
    Acos acos = Definition::new(values::acos, |f: &S, g| Ok(f.slope_times(Function::Asin, g)?.negated()))
        .or(Derived::Acos);
    /// The inverse tangent.
    Atan atan = Definition::new(values::atan, |f: &S, g| g.over(&one_plus_square(f)?))
        .or(Derived::Atan);
    /// The hyperbolic sine.
    Sinh sinh = Definition::new(values::sinh, |f: &S, g| g.times(&f.then(Cosh)?))
        .by(hyperbolic(Pick::Odd))
        .or(Derived::Sinh);
    /// The hyperbolic cosine.
    Cosh cosh = Definition::new(values::cosh, |f: &S, g| g.times(&f.then(Sinh)?))
        .by(hyperbolic(Pick::Even))
        .or(Derived::Cosh);
    /// The hyperbolic tangent.
    Tanh tanh = Definition::new(values::tanh, |f: &S, g| g.over(&f.then(Cosh)?.squared()?))
        .by(hyperbolic(Pick::Ratio))
        .or(Derived::Tanh);
    /// The inverse hyperbolic sine.
    Asinh asinh = Definition::new(values::asinh, |f: &S, g| over_root(g, one_plus_square(f)?))
        .or(Derived::Asinh);
    /// The inverse hyperbolic cosine.
    Acosh acosh = Definition::new(values::acosh, acosh_slope).or(Derived::Acosh);
    /// The inverse hyperbolic tangent.
    Atanh atanh = Definition::new(values::atanh, |f: &S, g| g.over(&one_minus_square(f)?))
        .or(Derived::Atanh);
    /// The error function, whose factor `2/sqrt(π)` the ring must have.
    Erf erf = Definition::new(values::erf, erf_slope);
}

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    function_methods!();
}

impl Function {
    /// The principal value at `c`.
    pub(super) fn at<R: Ring>(self, ring: &R, c: &R::Element) -> Result<R::Element> {
        let definition = self.definition::<R, Truncated<R>>();
        if let Some(derived) = definition.derived
            && let Some(jet) = ring.derived(derived, c)?
        {
            return Ok(jet.value);
        }
        (definition.value)(ring, c)
    }

    /// Whether the table shows that the function has no term of odd degree at 0.
    pub(crate) fn is_even<R: Ring>(self) -> bool {
        let method = self.definition::<R, Truncated<R>>().method;
        matches!(method, Method::Rotation { pick: Pick::Even, .. })
    }
}

impl<R: Ring, S> Definition<R, S> {
    fn new(
        value: fn(&R, &R::Element) -> Result<R::Element>,
        slope: fn(&S, &S) -> Result<S>,
    ) -> Self {
        Self { value, slope, method: Method::Integral, derived: None }
    }

    fn by(self, method: Method) -> Self {
        Self { method, ..self }
    }

    fn or(self, derived: Derived) -> Self {
        Self { derived: Some(derived), ..self }
    }
}

impl Pick {
    pub(super) fn of<R: Ring, S: Analytic<R>>(self, [odd, even]: [S; 2]) -> Result<S> {
        match self {
            Self::Odd => Ok(odd),
            Self::Even => Ok(even),
            Self::Ratio => odd.over(&even),
        }
    }
}

fn circular(pick: Pick) -> Method {
    Method::Rotation { sign: Sign::Minus, pair: [Sin, Cos], pick }
}

fn hyperbolic(pick: Pick) -> Method {
    Method::Rotation { sign: Sign::Plus, pair: [Sinh, Cosh], pick }
}

fn one_plus_square<R: Ring, S: Analytic<R>>(f: &S) -> Result<S> {
    f.integer(1).plus(&f.times(f)?)
}

fn one_minus_square<R: Ring, S: Analytic<R>>(f: &S) -> Result<S> {
    f.integer(1).minus(&f.times(f)?)
}

fn over_root<R: Ring, S: Analytic<R>>(g: &S, radicand: S) -> Result<S> {
    g.over(&radicand.unit_root(&BigRational::new(1.into(), 2.into()))?)
}

/// The divisor is `sqrt(f + 1)*sqrt(f - 1)`, written with one root.
fn acosh_slope<R: Ring, S: Analytic<R>>(f: &S, g: &S) -> Result<S> {
    let (below, above) = (f.minus(&f.integer(1))?, f.plus(&f.integer(1))?);
    over_root(g, below.over(&above)?)?.over(&above)
}

fn erf_slope<R: Ring, S: Analytic<R>>(f: &S, g: &S) -> Result<S> {
    let base = f.base();
    let scale = values::pi(base)
        .and_then(|pi| base.div(&base.integer(2), &base.root(&pi, 2)?))
        .map_err(|e| e.context("erf needs sqrt(pi)"))?;
    g.times(&f.times(f)?.negated().then(Exp)?)?.times(&f.lift(scale))
}
