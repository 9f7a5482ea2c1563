//! Real and complex floating-point numbers.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Neg;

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

/// By the series `exp(-x^2) * Σ 2^n * x^(2n+1) / (2n+1)!!`, whose terms all have one sign.
fn erf(x: f64) -> f64 {
    if x.abs() >= 6.0 {
        return x.signum();
    }
    let terms = (1..200).scan(x, |term, n| {
        Some(std::mem::replace(term, *term * 2.0 * x * x / f64::from(2 * n + 1)))
    });
    terms.sum::<f64>() * (-x * x).exp() * std::f64::consts::FRAC_2_SQRT_PI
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
        if x.finite() {
            Ok(x)
        } else {
            Err(Error::limit("a number is too large for floating point"))
        }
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

    fn write(&self, a: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{a}")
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
        if b.is_zero() { Err(division_by_zero()) } else { Self::finite(a.divided_by(*b)) }
    }

    fn root(&self, a: &T, n: u64) -> Result<T> {
        let (z, exponent) = (a.to_complex(), 1.0 / n as f64);
        let root = match n {
            0 => None,
            2 => T::from_complex(z.sqrt()),
            _ if z.im == 0.0 && (z.re >= 0.0 || n % 2 == 1) => {
                T::from_complex(z.re.abs().powf(exponent).copysign(z.re).into())
            }
            _ => T::from_complex(z.powf(exponent)),
        };
        root.ok_or_else(|| Error::undefined(format!("{a} has no real root of index {n}")))
    }

    fn elementary(&self, function: Elementary, a: &T) -> Result<T> {
        let (z, real) =
            (a.to_complex(), Some(a.to_complex()).filter(|z| z.im == 0.0).map(|z| z.re));
        let value = match function {
            Elementary::Exp => Some(z.exp()),
            Elementary::Log => Some(z.ln()),
            Elementary::Sin => Some(z.sin()),
            Elementary::Cos => Some(z.cos()),
            Elementary::Atan => Some(real.map_or_else(|| z.atan(), |x| x.atan().into())),
            Elementary::Erf => real.map(|x| erf(x).into()),
            _ => None,
        };
        Self::finite(
            value
                .and_then(T::from_complex)
                .ok_or_else(|| Error::undefined(format!("{function}({a}) is not in {self:?}")))?,
        )
    }

    fn magnitude(&self, a: &T) -> f64 {
        a.to_complex().norm()
    }

    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<T: Float> Field for Floats<T> {}
