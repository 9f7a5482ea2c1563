//! The functions whose values at constants a ring may know.

use std::fmt;

/// The functions from which the values of all the others at a constant are derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Elementary {
    /// The exponential.
    Exp,
    /// The natural logarithm.
    Log,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The arctangent. Four times its value at 1 is π.
    Atan,
    /// The error function.
    Erf,
    /// `1 - erf`. Only a ring that rounds is asked for it.
    Erfc,
    /// The principal branch of Lambert's function, which inverts `w*exp(w)`.
    LambertW,
    /// The gamma function.
    Gamma,
    /// The logarithm of the gamma function, continued from the positive numbers.
    LogGamma,
    /// The derivative of this order of `gamma'/gamma`.
    Polygamma(u32),
    /// The Bessel function of the first kind with this index.
    BesselJ(i32),
    /// The polylogarithm with this index, from 2 up.
    Polylog(i32),
    /// Riemann's zeta function, at an integer.
    Zeta,
    /// Euler's constant, whatever the argument.
    EulerGamma,
}

impl Elementary {
    /// The call at `argument`, as a formula writes it.
    #[doc(hidden)]
    pub fn call_text(self, argument: impl fmt::Display) -> String {
        match self {
            Self::Polygamma(m) => format!("polygamma({m}, {argument})"),
            Self::BesselJ(n) => format!("besselj({n}, {argument})"),
            Self::Polylog(n) => format!("polylog({n}, {argument})"),
            Self::EulerGamma => "euler_gamma()".into(),
            _ => format!("{self}({argument})"),
        }
    }
}

impl fmt::Display for Elementary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The functions that series take from formulas in the [`Elementary`] ones, unless a ring knows better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "hidden")]
pub enum Derived {
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
    Asinh,
    Acosh,
    Atanh,
}

/// A function at a point.
#[derive(Clone, Debug)]
pub struct Jet<E> {
    /// Its principal value.
    pub value: E,
    /// Its derivative on the same branch, if the ring gives that too.
    pub slope: Option<E>,
}

impl<E> Jet<E> {
    /// The same numbers in another type.
    pub fn map<F>(self, convert: impl Fn(E) -> F) -> Jet<F> {
        Jet { value: convert(self.value), slope: self.slope.map(convert) }
    }
}
