//! Real and complex floating-point numbers.

mod functions;
mod special;

use std::fmt;
use std::marker::PhantomData;
use std::ops::Neg;

use krull_algebra_traits::internal::{Derived, Jet, float_overflow};
use krull_algebra_traits::{
    AbelianGroup, Elementary, Error, Field, Multiplication, Result, Ring, RingKind,
};
use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{Num, ToPrimitive};

use crate::integers::division_by_zero;

/// `f32`, `f64`, or a [`Complex`] of either.
pub trait Float: sealed::Sealed {}

mod sealed {
    use super::{Complex, Neg, Num, fmt};

    pub trait Sealed:
        Num + Neg<Output = Self> + Copy + fmt::Debug + fmt::Display + Send + Sync + 'static
    {
        fn from_real(x: f64) -> Self;
        fn finite(self) -> bool;
        fn to_complex(self) -> Complex<f64>;
        /// `None` if `z` is not real, and this type is.
        fn from_complex(z: Complex<f64>) -> Option<Self>;

        fn divided_by(self, divisor: Self) -> Self;
    }
}

macro_rules! floats {
    ($($real:ty),*) => {$(
        impl Float for $real {}
        impl sealed::Sealed for $real {
            fn from_real(x: f64) -> Self {
                x as $real
            }
            fn finite(self) -> bool {
                self.is_finite()
            }
            fn to_complex(self) -> Complex<f64> {
                Complex::new(self.into(), 0.0)
            }
            fn from_complex(z: Complex<f64>) -> Option<Self> {
                (z.im == 0.0).then_some(z.re as $real)
            }
            fn divided_by(self, divisor: Self) -> Self {
                self / divisor
            }
        }
        impl Float for Complex<$real> {}
        impl sealed::Sealed for Complex<$real> {
            fn from_real(x: f64) -> Self {
                Complex::new(x as $real, 0.0)
            }
            fn finite(self) -> bool {
                self.is_finite()
            }
            fn to_complex(self) -> Complex<f64> {
                Complex::new(self.re.into(), self.im.into())
            }
            fn from_complex(z: Complex<f64>) -> Option<Self> {
                Some(Complex::new(z.re as $real, z.im as $real))
            }
            fn divided_by(self, divisor: Self) -> Self {
                // The plain quotient squares the divisor, which leaves the range much sooner.
                let scale = divisor.re.abs().max(divisor.im.abs());
                self.unscale(scale) / divisor.unscale(scale)
            }
        }
    )*};
}
floats!(f32, f64);

fn singular(name: &str, a: impl fmt::Display) -> Error {
    Error::undefined(format!("{name}({a}) has no value"))
}

/// Floating-point numbers as a field, up to rounding.
///
/// Every product is done term by term, so a tiny coefficient keeps its relative accuracy beside
/// huge ones. Long products therefore take quadratic time.
///
/// ```
/// use krull::prelude::*;
///
/// assert_eq!(Floats::<f64>::new().mul_window(&[1e30, 1e-30], &[1e30, 1e-30], 1..2)?, [2.0]);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Floats<T = f64>(PhantomData<T>);

impl<T: Float> Floats<T> {
    /// The field of the values of `T`.
    pub const fn new() -> Self {
        Self(PhantomData)
    }

    fn finite(x: T) -> Result<T> {
        if x.finite() { Ok(x) } else { Err(float_overflow()) }
    }

    /// The `value` of the function that has this `name` at `a`, if `T` holds it.
    fn narrowed(&self, value: Complex<f64>, name: &str, a: &T) -> Result<T> {
        if !value.is_finite() {
            return Self::finite(T::from_real(f64::INFINITY));
        }
        let value = T::from_complex(functions::unsigned_zeros(value));
        Self::finite(
            value.ok_or_else(|| Error::undefined(format!("{name}({a}) is not in {self:?}")))?,
        )
    }
}

impl<T: Float> Default for Floats<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for Floats<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Floats<{}>", std::any::type_name::<T>())
    }
}

impl<T: Float> AbelianGroup for Floats<T> {
    type Element = T;

    fn zero(&self) -> T {
        T::zero()
    }

    fn add(&self, a: &T, b: &T) -> T {
        *a + *b
    }

    fn neg(&self, a: &T) -> T {
        T::zero() - *a
    }

    fn is_zero(&self, a: &T) -> bool {
        a.is_zero()
    }

    fn decide_zero(&self, a: &T) -> Result<bool> {
        Ok(Self::finite(*a)?.is_zero())
    }
}

impl<T: Float> Ring for Floats<T> {
    fn one(&self) -> T {
        T::one()
    }

    fn mul(&self, a: &T, b: &T) -> T {
        *a * *b
    }

    fn inverse(&self, a: &T) -> Result<T> {
        self.div(&T::one(), a)
    }

    fn kind(&self) -> RingKind {
        RingKind::Field
    }

    /// Under a precision, what rounds to zero has no sign, since that of an error is an accident.
    fn write(&self, a: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(decimals) = f.precision() else { return write!(f, "{a}") };
        let rounds_to_zero = |x: f64| format!("{x:.decimals$}").chars().all(|c| "-0.".contains(c));
        let z = a.to_complex();
        let [re, im] = [z.re, z.im].map(|x| if rounds_to_zero(x) { 0.0 } else { x });
        write!(f, "{:.decimals$}", T::from_complex(Complex::new(re, im)).unwrap_or(*a))
    }

    fn characteristic(&self) -> Option<BigInt> {
        Some(BigInt::ZERO)
    }

    fn integer(&self, n: i64) -> T {
        T::from_real(n as f64)
    }

    fn big_integer(&self, n: &BigInt) -> T {
        T::from_real(n.to_f64().unwrap_or(f64::NAN))
    }

    fn rational(&self, q: &BigRational) -> Result<T> {
        Self::finite(T::from_real(q.to_f64().unwrap_or(f64::NAN)))
    }

    fn div(&self, a: &T, b: &T) -> Result<T> {
        if self.decide_zero(b)? { Err(division_by_zero()) } else { Self::finite(a.divided_by(*b)) }
    }

    /// The quotient may be in range though `n` is not, as with a large factorial.
    fn div_integer(&self, a: &T, n: &BigInt) -> Result<T> {
        /// So many halvings take any number to 0.
        const WHOLE_RANGE: u64 = 2200;
        let divisor = self.big_integer(n);
        if divisor.finite() {
            return self.div(a, &divisor);
        }
        let halvings = n.bits().saturating_sub(64);
        let quotient = self.div(a, &self.big_integer(&(n >> halvings)))?;
        Ok((0..halvings.min(WHOLE_RANGE)).fold(quotient, |q, _| q * T::from_real(0.5)))
    }

    fn root(&self, a: &T, n: u64) -> Result<T> {
        if n == 0 {
            return Err(Error::undefined("there is no root of index 0"));
        }
        Self::finite(*a)?;
        let root =
            if n == 1 { Some(*a) } else { T::from_complex(functions::root(a.to_complex(), n)) };
        root.ok_or_else(|| Error::undefined(format!("{a} has no real root of index {n}")))
    }

    fn elementary(&self, function: Elementary, a: &T) -> Result<T> {
        let z = Self::finite(*a)?.to_complex();
        let value = match function {
            Elementary::Log if a.is_zero() => return Err(singular("log", a)),
            Elementary::Atan if z.re == 0.0 && z.im.abs() == 1.0 => {
                return Err(singular("atan", a));
            }
            Elementary::Exp => functions::exp(z),
            Elementary::Log => functions::log(z),
            Elementary::Sin => z.sin(),
            Elementary::Cos => z.cos(),
            Elementary::Atan => functions::atan(z),
            Elementary::Erf if z.im == 0.0 => functions::erf(z.re).into(),
            _ => {
                let value = if z.im == 0.0 { special::value(function, z.re)? } else { None };
                let call = || function.call_text(a);
                value.ok_or_else(|| {
                    Error::undecided(format!("{self:?} has no method for {}", call()))
                })?
            }
        };
        self.narrowed(value, &function.to_string(), a)
    }

    fn derived(&self, function: Derived, a: &T) -> Result<Option<Jet<T>>> {
        let name = format!("{function:?}").to_lowercase();
        let Jet { value, slope } = functions::jet(function, Self::finite(*a)?.to_complex());
        if matches!(function, Derived::Atan | Derived::Atanh) && !value.is_finite() {
            return Err(singular(&name, a));
        }
        let slope = slope.and_then(|slope| self.narrowed(slope, &name, a).ok());
        Ok(Some(Jet { value: self.narrowed(value, &name, a)?, slope }))
    }

    fn rounds(&self) -> bool {
        true
    }

    fn magnitude(&self, a: &T) -> f64 {
        a.to_complex().norm()
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<T: Float> Field for Floats<T> {}
