//! Rings from types that already have the `num-traits` identities and the operators.

use std::any::{Any, TypeId, type_name};
use std::fmt;
use std::mem::replace;
use std::ops::{Div, Sub};

use krull_algebra_traits::{AbelianGroup, Error, Field, Multiplication, Result, Ring, RingKind};
use num_bigint::BigInt;
use num_complex::Complex;
use num_traits::{One, Zero};

use crate::integers::division_by_zero;
use crate::{Float, Floats};

/// What the adapters ask of a type: `+`, `-`, `*`, [`Zero`] and [`One`]. Every such type has it.
pub trait Numeric:
    Zero + One + Sub<Output = Self> + Clone + fmt::Debug + Send + Sync + 'static
{
}

impl<T> Numeric for T where
    T: Zero + One + Sub<Output = T> + Clone + fmt::Debug + Send + Sync + 'static
{
}

/// The ring of the values of `T`. With `FIELD` set it is a [`NumField`].
///
/// The adapter trusts the operators: if they overflow, so do the results. Unsigned integers have no
/// negatives, so they need [`Wrapping`](std::num::Wrapping).
///
/// ```
/// use krull::prelude::*;
/// use krull::laws;
/// use krull::num_complex::Complex;
///
/// let gaussian = NumRing::<Complex<i64>>::new().commutative();
/// laws::check_ring(&gaussian, &[Complex::new(2, 1), Complex::new(0, -3)]).unwrap();
/// assert_eq!(gaussian.pow(&Complex::i(), 2)?, gaussian.integer(-1));
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct NumRing<T, const FIELD: bool = false> {
    kind: RingKind,
    characteristic: Option<u64>,
    multiplication: Multiplication,
    divide: Option<fn(T, T) -> T>,
    write: fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
}

/// The field of the values of a type that also has `/`.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(NumField::<f64>::new(), ["x"]).variables();
/// assert_eq!(x.exp()?.coefficient(&[2])?, 0.5);
/// # Ok::<(), krull::Error>(())
/// ```
pub type NumField<T> = NumRing<T, true>;

impl<T: Numeric, const FIELD: bool> NumRing<T, FIELD> {
    fn printing_with(write: fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result) -> Self {
        let floats = [
            TypeId::of::<f32>(),
            TypeId::of::<f64>(),
            TypeId::of::<Complex<f32>>(),
            TypeId::of::<Complex<f64>>(),
        ];
        let kind = if FIELD { RingKind::Field } else { RingKind::General };
        let ring = Self {
            kind,
            characteristic: None,
            multiplication: Multiplication::Karatsuba,
            divide: None,
            write,
        };
        if floats.contains(&TypeId::of::<T>()) { ring.inexact() } else { ring }
    }

    /// Declares the characteristic, which zero tests and factoring ask for.
    #[must_use]
    pub fn with_characteristic(self, characteristic: u64) -> Self {
        Self { characteristic: Some(characteristic), ..self }
    }

    /// Declares that `T` rounds, so that no algorithm relies on cancellation. This is already so
    /// for `f32`, `f64` and their complex numbers.
    #[must_use]
    pub fn inexact(self) -> Self {
        Self { multiplication: Multiplication::Schoolbook, ..self }
    }
}

impl<T: Numeric> NumRing<T> {
    /// The ring, printed with [`fmt::Display`]. It is not assumed to be commutative.
    pub fn new() -> Self
    where
        T: fmt::Display,
    {
        Self::printing_with(<T as fmt::Display>::fmt)
    }

    /// The ring, printed with [`fmt::Debug`].
    pub fn with_debug() -> Self {
        Self::printing_with(<T as fmt::Debug>::fmt)
    }

    /// Declares that `a*b = b*a`, as `exp` and factorization need.
    #[must_use]
    pub fn commutative(self) -> Self {
        Self { kind: RingKind::Commutative, ..self }
    }

    /// Inverts with `/`, in a ring that is no field. Each inverse is checked by multiplying back.
    #[must_use]
    pub fn with_division(self) -> Self
    where
        T: Div<Output = T>,
    {
        Self { divide: Some(T::div), ..self }
    }
}

impl<T: Numeric + Div<Output = T> + fmt::Display> Default for NumField<T> {
    fn default() -> Self {
        Self { divide: Some(T::div), ..Self::printing_with(<T as fmt::Display>::fmt) }
    }
}

impl<T: Numeric + fmt::Display> Default for NumRing<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Numeric + Div<Output = T> + fmt::Display> NumField<T> {
    /// The field.
    pub fn new() -> Self {
        Self::default()
    }
}

/// Adapters of one type have the same elements and the same arithmetic.
impl<T, const FIELD: bool> PartialEq for NumRing<T, FIELD> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T, const FIELD: bool> fmt::Debug for NumRing<T, FIELD> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(type_name::<T>())
    }
}

impl<T: Numeric, const FIELD: bool> AbelianGroup for NumRing<T, FIELD> {
    type Element = T;

    fn zero(&self) -> T {
        T::zero()
    }

    fn add(&self, a: &T, b: &T) -> T {
        a.clone() + b.clone()
    }

    fn neg(&self, a: &T) -> T {
        T::zero() - a.clone()
    }

    fn is_zero(&self, a: &T) -> bool {
        a.is_zero()
    }

    fn sub(&self, a: &T, b: &T) -> T {
        a.clone() - b.clone()
    }

    fn add_assign(&self, a: &mut T, b: &T) {
        *a = replace(a, T::zero()) + b.clone();
    }
}

impl<T: Numeric, const FIELD: bool> Ring for NumRing<T, FIELD> {
    fn one(&self) -> T {
        T::one()
    }

    fn mul(&self, a: &T, b: &T) -> T {
        a.clone() * b.clone()
    }

    fn inverse(&self, a: &T) -> Result<T> {
        if self.is_one(a) || self.is_one(&self.neg(a)) {
            return Ok(a.clone());
        }
        self.div(&T::one(), a)
    }

    fn kind(&self) -> RingKind {
        self.kind
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.characteristic.map(BigInt::from)
    }

    fn write(&self, a: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.write)(a, f)
    }

    fn div(&self, a: &T, b: &T) -> Result<T> {
        if b.is_zero() {
            return Err(division_by_zero());
        }
        if self.is_one(b) || self.is_one(&self.neg(b)) {
            return Ok(self.mul(a, b));
        }
        let Some(divide) = self.divide else {
            let b = self.display(b);
            return Err(Error::undecided(format!(
                "cannot divide by {b}: use NumField, or NumRing::with_division"
            )));
        };
        // A `/` that truncates, as that of integers does, must not pass for a true inverse.
        let inverse = divide(T::one(), b.clone());
        if self.multiplication == Multiplication::Schoolbook || self.is_one(&self.mul(&inverse, b))
        {
            Ok(self.mul(a, &inverse))
        } else {
            Err(Error::undefined(format!("{} is not invertible in {self:?}", self.display(b))))
        }
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a T, &'a T)>) -> T {
        pairs.fold(T::zero(), |sum, (a, b)| sum + a.clone() * b.clone())
    }

    fn magnitude(&self, a: &T) -> f64 {
        fn of<F: Float>(a: &dyn Any) -> Option<f64> {
            a.downcast_ref().map(|a| Floats::<F>::new().magnitude(a))
        }
        [of::<f64>, of::<f32>, of::<Complex<f64>>, of::<Complex<f32>>]
            .iter()
            .find_map(|of| of(a))
            .unwrap_or(0.0)
    }

    fn multiplication(&self) -> Multiplication {
        self.multiplication
    }
}

impl<T: Numeric> Field for NumField<T> {}
