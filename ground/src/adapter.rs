//! Rings from types that already have the `num-traits` identities and the operators.

use std::any::{Any, TypeId, type_name};
use std::fmt;
use std::mem::replace;
use std::num::Wrapping;
use std::ops::{Div, Sub};

use krull_algebra_traits::internal::{Derived, Jet, check_finite, no_method_for, trivial_root};
use krull_algebra_traits::{
    AbelianGroup, Elementary, Error, Field, Multiplication, Result, Ring, RingKind,
};
use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::Ratio;
use num_traits::{One, Zero};

use crate::Floats;
use crate::integers::division_by_zero;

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
/// negatives, so they need [`Wrapping`].
///
/// Karatsuba's algorithm drowns small coefficients in a type that rounds. So long products are done
/// term by term, unless `T` is a standard exact type or is declared to be [`exact`](Self::exact).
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
    arithmetic: Arithmetic,
    division: Division<T>,
    magnitude: Option<fn(&T) -> f64>,
    write: fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
}

/// How a type divides by more than ±1.
#[derive(Clone)]
enum Division<T> {
    Unknown,
    Operator(fn(T, T) -> T),
    Inverse(fn(&T) -> Option<T>),
}

/// What is known of the operators of a type.
#[derive(Clone, Copy, PartialEq)]
enum Arithmetic {
    Exact,
    /// Taken to be exact, but for the choice of algorithms.
    Undeclared,
    Rounded,
}

impl Arithmetic {
    fn of<T: 'static>() -> Self {
        macro_rules! is_among {
            ($($type:ty),*) => { [$(TypeId::of::<$type>()),*].contains(&TypeId::of::<T>()) };
        }
        macro_rules! is_built_on {
            ($($n:ty),*) => { is_among!($($n, Wrapping<$n>, Ratio<$n>, Complex<$n>, Complex<Ratio<$n>>),*) };
        }
        if is_among!(f32, f64, Complex<f32>, Complex<f64>) {
            Self::Rounded
        } else if is_built_on!(
            i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, BigInt
        ) {
            Self::Exact
        } else {
            Self::Undeclared
        }
    }
}

/// If `$a` is a float, returns `$body`, in which it is an element of `$floats`.
macro_rules! if_float {
    (|$floats:ident, $a:ident| $body:expr) => {
        if_float!(|$floats, $a| $body; f64, f32, Complex<f64>, Complex<f32>)
    };
    (|$floats:ident, $a:ident| $body:expr; $($type:ty),*) => {$(
        if let Some($a) = ($a as &dyn Any).downcast_ref::<$type>() {
            let $floats = Floats::<$type>::new();
            return $body;
        }
    )*};
}

/// A float as the `T` that [`if_float`] has found it to be.
fn same<F: Any, T: Any + Clone>(x: F) -> T {
    (&x as &dyn Any).downcast_ref::<T>().expect("the types are equal").clone()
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
        let kind = if FIELD { RingKind::Field } else { RingKind::General };
        Self {
            kind,
            characteristic: None,
            arithmetic: Arithmetic::of::<T>(),
            division: Division::Unknown,
            magnitude: None,
            write,
        }
    }

    /// Whether the type is known never to round.
    fn is_exact(&self) -> bool {
        match self.arithmetic {
            Arithmetic::Exact => true,
            Arithmetic::Undeclared => self.characteristic > Some(0),
            Arithmetic::Rounded => false,
        }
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
        Self { arithmetic: Arithmetic::Rounded, ..self }
    }

    /// Gives the absolute value of a type that rounds. Elimination pivots on the largest entry,
    /// and an infinity or a NaN is taken for an overflow. Without it the size of a pivot is
    /// estimated from what sums lose, which takes some hundred operations.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::num_complex::Complex;
    ///
    /// let ring = NumField::<Complex<f64>>::new().with_magnitude(|z| z.l1_norm());
    /// assert_eq!(ring.magnitude(&Complex::new(3.0, -4.0)), 7.0);
    /// ```
    #[must_use]
    pub fn with_magnitude(self, magnitude: fn(&T) -> f64) -> Self {
        Self { magnitude: Some(magnitude), ..self }
    }

    /// Declares that `T` never rounds, so that long products may use Karatsuba's algorithm. This is
    /// already so for the standard integers and `BigInt`, their `Wrapping`, `Ratio` and `Complex`
    /// forms, and in positive characteristic.
    #[must_use]
    pub fn exact(self) -> Self {
        Self { arithmetic: Arithmetic::Exact, ..self }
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

    /// Declares that `a*b = b*a`, as composition and factorization need. It also makes `exp` faster.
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
        Self { division: Division::Operator(T::div), ..self }
    }

    /// Inverts with `inverse`, which gives `None` for a value that is no unit. This serves a type
    /// that has no `/`. If the type is [`exact`](Self::exact), each inverse is checked by
    /// multiplying back.
    ///
    /// All adapters of one type are the same ring, so a closure here cannot capture anything.
    ///
    /// ```
    /// use std::num::Wrapping;
    /// use krull::prelude::*;
    ///
    /// let bytes = NumRing::<Wrapping<u8>>::new()
    ///     .with_inverse(|a| (0..=255).map(Wrapping).find(|b| a * b == Wrapping(1)));
    /// let [x] = PowerSeriesRing::new(bytes, ["x"]).variables();
    /// assert_eq!((3 - &x).inverse()?.coefficient(&[0])?, Wrapping(171));
    /// assert!((2 - &x).inverse().is_err());
    /// # Ok::<(), krull::Error>(())
    /// ```
    #[must_use]
    pub fn with_inverse(self, inverse: fn(&T) -> Option<T>) -> Self {
        Self { division: Division::Inverse(inverse), ..self }
    }
}

impl<T: Numeric + Div<Output = T> + fmt::Display> Default for NumField<T> {
    fn default() -> Self {
        Self {
            division: Division::Operator(T::div),
            ..Self::printing_with(<T as fmt::Display>::fmt)
        }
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
        check_finite(self, std::slice::from_ref(b))?;
        if self.is_one(b) || self.is_one(&self.neg(b)) {
            return Ok(self.mul(a, b));
        }
        let inverse = match self.division {
            Division::Unknown => {
                let b = self.display(b);
                return Err(Error::undecided(format!(
                    "cannot divide by {b}: use NumField, or NumRing::with_division or with_inverse"
                )));
            }
            Division::Operator(divide) => {
                // The `/` of complex floats squares the divisor, which soon leaves the range.
                if self.rounds() && !(1e-18..1e18).contains(&self.magnitude(b)) {
                    if_float!(|floats, b| floats.div(&same(a.clone()), b).map(same); Complex<f64>, Complex<f32>);
                }
                // A `/` that truncates, as that of integers does, must not pass for a true inverse.
                let inverse = divide(T::one(), b.clone());
                (self.rounds() || self.is_one(&self.mul(&inverse, b))).then_some(inverse)
            }
            // A type that is not declared exact may round, and would then fail the check.
            Division::Inverse(invert) => {
                invert(b).filter(|inverse| !self.is_exact() || self.is_one(&self.mul(inverse, b)))
            }
        };
        let no_unit =
            || Error::undefined(format!("{} is not invertible in {self:?}", self.display(b)));
        Ok(self.mul(a, &inverse.ok_or_else(no_unit)?))
    }

    fn div_integer(&self, a: &T, n: &BigInt) -> Result<T> {
        let divisor = self.big_integer(n);
        if check_finite(self, std::slice::from_ref(&divisor)).is_err() {
            if_float!(|floats, a| floats.div_integer(a, n).map(same));
        }
        self.div(a, &divisor)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a T, &'a T)>) -> T {
        pairs.fold(T::zero(), |sum, (a, b)| sum + a.clone() * b.clone())
    }

    fn root(&self, a: &T, n: u64) -> Result<T> {
        if_float!(|floats, a| floats.root(a, n).map(same));
        trivial_root(self, a, n)
    }

    fn elementary(&self, function: Elementary, a: &T) -> Result<T> {
        if_float!(|floats, a| floats.elementary(function, a).map(same));
        Err(no_method_for(self, function, a))
    }

    fn derived(&self, function: Derived, a: &T) -> Result<Option<Jet<T>>> {
        if_float!(|floats, a| Ok(floats.derived(function, a)?.map(|jet| jet.map(same))));
        Ok(None)
    }

    fn rounds(&self) -> bool {
        self.arithmetic == Arithmetic::Rounded
    }

    fn affords_long_searches(&self) -> bool {
        !self.rounds()
    }

    fn magnitude(&self, a: &T) -> f64 {
        if let Some(magnitude) = self.magnitude {
            return magnitude(a);
        }
        if_float!(|floats, a| floats.magnitude(a));
        0.0
    }

    fn multiplication(&self) -> Multiplication {
        if self.is_exact() { Multiplication::Karatsuba } else { Multiplication::Schoolbook }
    }
}

impl<T: Numeric> Field for NumField<T> {}
