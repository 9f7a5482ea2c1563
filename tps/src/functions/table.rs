//! The table of elementary and special functions.
//!
//! A row gives a variant of [`Function`], a method on each kind of series, a name for `Parse` and a
//! function of the calculator.

use std::fmt;

use krull_algebra_traits::internal::Derived;
use krull_algebra_traits::{AbelianGroup, Elementary, Result, Ring};
use krull_ground::Rationals;
use num_rational::BigRational;

use super::special::{self, shifted};
use super::{Analytic, values};
use crate::graded::Sign;
use crate::{Tps, Truncated};
use Function::{Cos, Cosh, Exp, Gamma, LogGamma, Polygamma, Polylog, Sin, Sinh};

type AtCoefficient<R, T> = Box<dyn Fn(&R, &<R as AbelianGroup>::Element) -> Result<T>>;
type Slope<S> = Box<dyn Fn(&S, &S) -> Result<S>>;
type Expansion<R, E> = Box<dyn Fn(&R, &E, usize) -> Result<Vec<E>>>;

/// What a function is, on series of the kind `S`.
pub(super) struct Definition<R: Ring, S> {
    /// Its principal value at a coefficient.
    value: AtCoefficient<R, R::Element>,
    /// Given `f` and `g`: its derivative at `f`, times `g`.
    pub(super) slope: Slope<S>,
    pub(super) method: Method<R>,
    /// The name under which a ring may know a better value than the formula gives.
    pub(super) derived: Option<Derived>,
}

/// How the series of a function is computed.
pub(super) enum Method<R: Ring> {
    /// As the integral of its derivative, which must not involve the function itself.
    Integral,
    /// As the solution of `y' = y`.
    Growth,
    /// As the solution of `y' = rate*y`, for this function as the rate.
    GrowthAt(Function),
    /// From the `pair` of solutions of `s' = c` and `c' = ±s`.
    Rotation { sign: Sign, pair: [Function; 2], pick: Pick },
    /// As one function, or else 1, over another. That is its closed form too.
    Ratio(Option<Function>, Function),
    /// As a Taylor sum, given so many coefficients around a point.
    Taylor(Expansion<R, R::Element>),
}

/// What is taken of the odd and the even solution of a rotation.
pub(super) enum Pick {
    Odd,
    Even,
    Ratio,
}

macro_rules! table {
    (
        $(#[doc = $doc:literal] $variant:ident $method:ident = $definition:expr;)*
        indexed:
        $(#[doc = $about:literal] $family:ident $name:ident($index:ident: $type:ty) = $member:expr;)*
    ) => {
        /// A function that `apply` takes, on every kind of series. Each is also a method of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = $doc] $variant,)*
            $(#[doc = $about] $family($type),)*
        }

        impl Function {
            /// Every function that takes no index. Later releases may have more.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(super) fn definition<R: Ring, S: Analytic<R>>(self) -> Definition<R, S> {
                match self {
                    $(Self::$variant => $definition,)*
                    $(Self::$family($index) => $member,)*
                }
            }

            /// The function with this name that takes an index, at that index.
            #[doc(hidden)]
            pub fn indexed(name: &str, index: &str) -> Option<Self> {
                match name {
                    $(stringify!($name) => index.parse().ok().map(Self::$family),)*
                    _ => None,
                }
            }

            /// The call at `argument`, as a formula writes it.
            #[doc(hidden)]
            pub fn call_text(self, argument: impl fmt::Display) -> String {
                match self {
                    $(Self::$family(index) => format!("{self}({index}, {argument})"),)*
                    _ => format!("{self}({argument})"),
                }
            }
        }

        impl fmt::Display for Function {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => stringify!($method),)*
                    $(Self::$family(_) => stringify!($name),)*
                })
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
            )* $(
                #[doc = $about]
                /// See [`apply`](Self::apply).
                pub fn $name(&self, index: $type) -> Result<Self> {
                    self.apply(Function::$family(index))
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
    /// The secant.
    Sec sec = Definition::ratio(None, Cos);
    /// The cosecant.
    Csc csc = Definition::ratio(None, Sin);
    /// The cotangent.
    Cot cot = Definition::ratio(Some(Cos), Sin);
    /// The hyperbolic secant.
    Sech sech = Definition::ratio(None, Cosh);
    /// The hyperbolic cosecant.
    Csch csch = Definition::ratio(None, Sinh);
    /// The hyperbolic cotangent.
    Coth coth = Definition::ratio(None, Function::Tanh);
    /// The inverse cotangent, `atan(1/z)`. It jumps at 0, where it continues the positive side.
    Acot acot = Definition::new(values::acot, |f: &S, g| g.negated().over(&one_plus_square(f)?));
    /// The complementary error function.
    Erfc erfc = Definition::new(values::erfc, |f: &S, g| erf_slope(f, &g.negated()));
    /// The principal branch of Lambert's function, which inverts `w*exp(w)`.
    LambertW lambertw = Definition::new(values::lambert_w, lambert_w_slope)
        .by(Method::Taylor(Box::new(special::lambert_w)));
    /// The gamma function.
    Gamma gamma = Definition::new(values::gamma, |f: &S, g| f.slope_times(LogGamma, g)?.times(&f.then(Gamma)?))
        .by(Method::GrowthAt(Polygamma(0)));
    /// The logarithm of the gamma function, continued from the positive numbers.
    LogGamma loggamma = Definition::new(values::log_gamma, |f: &S, g| g.times(&f.then(Polygamma(0))?));

    indexed:
    /// A derivative of `gamma'/gamma`, of the order that the index gives.
    Polygamma polygamma(m: u32) = Definition::new(
        move |r: &R, c| r.elementary(Elementary::Polygamma(m), c),
        move |f: &S, g| g.times(&f.then(Polygamma(shifted(m, 1)?))?),
    )
    .by(Method::Taylor(Box::new(move |r, c, count| special::polygamma(m, r, c, count))));
    /// The Bessel function of the first kind.
    BesselJ besselj(n: i32) = Definition::new(
        move |r: &R, c| values::bessel(n, r, c),
        move |f: &S, g| bessel_slope(n, f, g),
    )
    .by(Method::Taylor(Box::new(move |r, c, count| special::bessel(n, r, c, count))));
    /// The polylogarithm, which is the sum of the `z^k/k^index` from `k = 1` on.
    Polylog polylog(n: i32) = Definition::new(
        move |r: &R, c| values::polylog(n, r, c),
        move |f: &S, g| g.times(&f.then(Polylog(shifted(n, -1)?))?.exactly_over(f)?),
    )
    .by(Method::Taylor(Box::new(move |r, c, count| special::polylog(n, r, c, count))));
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

    /// The numerator, unless it is 1, and the denominator, if the function is such a quotient.
    #[doc(hidden)]
    pub fn as_ratio(self) -> Option<(Option<Self>, Self)> {
        match self.definition::<Rationals, Truncated<Rationals>>().method {
            Method::Ratio(above, below) => Some((above, below)),
            Method::Rotation { pair: [odd, even], pick: Pick::Ratio, .. } => {
                Some((Some(odd), even))
            }
            _ => None,
        }
    }

    /// Whether the function has a pole anywhere.
    #[doc(hidden)]
    pub fn has_poles(self) -> bool {
        self.as_ratio().is_some() || matches!(self, Gamma | Polygamma(_) | Polylog(..=0))
    }

    /// Whether the table shows that the function has no term of odd degree at 0.
    pub(crate) fn is_even<R: Ring>(self) -> bool {
        let method = self.definition::<R, Truncated<R>>().method;
        matches!(method, Method::Rotation { pick: Pick::Even, .. })
    }
}

impl<R: Ring, S: Analytic<R>> Definition<R, S> {
    fn new(
        value: impl Fn(&R, &R::Element) -> Result<R::Element> + 'static,
        slope: impl Fn(&S, &S) -> Result<S> + 'static,
    ) -> Self {
        Self {
            value: Box::new(value),
            slope: Box::new(slope),
            method: Method::Integral,
            derived: None,
        }
    }

    /// `above/below`, where no function stands for 1.
    fn ratio(above: Option<Function>, below: Function) -> Self {
        let value = move |r: &R, c: &R::Element| {
            r.div(&above.map_or_else(|| Ok(r.one()), |above| above.at(r, c))?, &below.at(r, c)?)
        };
        let slope = move |f: &S, g: &S| {
            let fall = f.ratio(above, below)?.times(&f.slope_times(below, g)?)?;
            let rise = above.map_or_else(|| Ok(f.integer(0)), |above| f.slope_times(above, g))?;
            rise.minus(&fall)?.over(&f.then(below)?)
        };
        Self::new(value, slope).by(Method::Ratio(above, below))
    }

    fn by(self, method: Method<R>) -> Self {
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

fn circular<R: Ring>(pick: Pick) -> Method<R> {
    Method::Rotation { sign: Sign::Minus, pair: [Sin, Cos], pick }
}

fn hyperbolic<R: Ring>(pick: Pick) -> Method<R> {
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

fn lambert_w_slope<R: Ring, S: Analytic<R>>(f: &S, g: &S) -> Result<S> {
    let w = f.then(Function::LambertW)?;
    g.over(&w.then(Exp)?.times(&w.plus(&f.integer(1))?)?)
}

fn bessel_slope<R: Ring, S: Analytic<R>>(n: i32, f: &S, g: &S) -> Result<S> {
    let [before, after] = [-1, 1].map(|step| f.then(Function::BesselJ(shifted(n, step)?)));
    g.times(&before?.minus(&after?)?)?.over(&f.integer(2))
}

fn erf_slope<R: Ring, S: Analytic<R>>(f: &S, g: &S) -> Result<S> {
    let base = f.base();
    let scale = values::pi(base)
        .and_then(|pi| base.div(&base.integer(2), &base.root(&pi, 2)?))
        .map_err(|e| e.context("erf needs sqrt(pi)"))?;
    g.times(&f.times(f)?.negated().then(Exp)?)?.times(&f.lift(scale))
}
