//! One definition of the operators for every value. [`meeting`](crate::meeting) says what they do.

use crate::{Error, Result, Ring};
use krull_runtime::finish_or_stop;
use num_bigint::BigInt;
use num_rational::BigRational;

/// A value that carries its ring.
pub trait Operand: Sized {
    /// The type of that ring.
    type Ring: Ring<Element = Self>;

    /// The ring.
    fn parent(&self) -> &Self::Ring;

    /// The ring of a scalar that stands to the right. It is another one only for a matrix that is
    /// not square.
    fn right_parent(&self) -> &Self::Ring {
        self.parent()
    }

    /// The result of an operator that met `error`. A lazy value defers the error to its
    /// evaluation. An eager value has nowhere to put it, and points to the checked twin.
    #[track_caller]
    fn fail(&self, error: Error) -> Self {
        panic!("{error} (the checked_ methods return this as an error)")
    }
}

/// Runs the checked twin of an operator on `value`. The budget never makes it fail.
#[track_caller]
pub fn operate<T: Operand>(value: &T, checked: impl FnOnce() -> Result<T>) -> T {
    match finish_or_stop(checked) {
        Ok(result) => result,
        Err(error) => value.fail(error),
    }
}

/// The value, for a caller that can return no error.
#[track_caller]
pub fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// The result, or `None` if there is none or none is known. A stop is still an error.
pub fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Undefined(_) | Error::Undecided(_) | Error::Precision(_)) => Ok(None),
        result => result.map(Some),
    }
}

/// A value whose printed text can be set in LaTeX.
pub trait Printed {}

impl Printed for BigInt {}
impl Printed for BigRational {}

/// Gives an [`Operand`] with the four `checked_` methods every habit of a value: the operators,
/// owned, borrowed and assigning, `Sum`, `Product` and `latex`.
///
/// `ring_operators!(Value<Bound>)` is for the elements of a ground ring, which then act on every
/// construction over it. A construction names its ring and its class, and may name its own `/`.
#[doc(hidden)]
#[macro_export]
macro_rules! ring_operators {
    ($value:ident<$bound:path>) => {
        $crate::ring_operators!([R: $bound] $value<R>);
    };
    ($generics:tt $value:ty) => {
        $crate::ring_operators!(@all $generics $value: $crate::internal::Number, checked_div);
    };
    ($generics:tt $value:ty, in $ring:ty: $class:ty) => {
        $crate::ring_operators!($generics $value, in $ring: $class, checked_div);
    };
    ([$($generics:tt)*] $value:ty, in $ring:ty: $class:ty, $div:ident) => {
        $crate::ring_operators!(@all [$($generics)*] $value: $class, $div);
        $crate::with_foreign_numbers!([$($generics)*] $value);

        impl<N, $($generics)*> $crate::internal::Holds<N> for $ring
        where
            N: $crate::internal::Argument<Class = $crate::internal::Number>,
            R: $crate::internal::Holds<N>,
        {
            fn hold(&self, number: &N) -> $crate::Result<$value> {
                Ok($crate::Extension::lift(self, $crate::Extension::base(self).hold(number)?))
            }
        }
    };
    (@all [$($generics:tt)*] $value:ty: $class:ty, $div:ident) => {
        $crate::value_operators!([$($generics)*] $value: $class,
            |value| $crate::AbelianGroup::neg($crate::internal::Operand::parent(value), value));
        $crate::totals!([$($generics)*] $value: Product product, *, checked_mul);
        $crate::ring_operators!(@checked [$($generics)*] $value: Plus checked_add);
        $crate::ring_operators!(@checked [$($generics)*] $value: Minus checked_sub);
        $crate::ring_operators!(@checked [$($generics)*] $value: Times checked_mul);
        $crate::ring_operators!(@checked [$($generics)*] $value: Over $div);
    };
    (@checked [$($generics:tt)*] $value:ty: $op:ident $checked:ident) => {
        impl<$($generics)*> $crate::internal::Checked<$crate::internal::$op> for $value {
            fn checked(&self, other: &Self) -> $crate::Result<Self> {
                self.$checked(other)
            }
        }
    };
}

/// What the elements of rings and of modules share: all but `Product`.
#[doc(hidden)]
#[macro_export]
macro_rules! value_operators {
    ([$($generics:tt)*] $value:ty: $class:ty, |$operand:ident| $negative:expr) => {
        $crate::argument!([$($generics)*] $value: $class);
        $crate::for_each_operator!(left_operand [$($generics)*] $value);
        $crate::for_each_operator!(assigning [$($generics)*] $value);
        $crate::for_each_operator!(foreign [$($generics)*] $value, i64);
        $crate::for_each_operator!(foreign [$($generics)*] $value, $crate::internal::BigInt);
        $crate::for_each_operator!(foreign [$($generics)*] $value, $crate::internal::BigRational);
        $crate::totals!([$($generics)*] $value: Sum sum, +, checked_add);

        impl<$($generics)*> $crate::internal::Printed for $value {}

        impl<$($generics)*> ::std::ops::Neg for &$value {
            type Output = $value;
            fn neg(self) -> $value {
                let $operand = self;
                $negative
            }
        }
        impl<$($generics)*> ::std::ops::Neg for $value {
            type Output = $value;
            fn neg(self) -> $value {
                -&self
            }
        }
    };
}

/// Lets `$number`, which does not carry its ring, act on every construction over that ring.
#[doc(hidden)]
#[macro_export]
macro_rules! number_operators {
    ($generics:tt $number:ty) => {
        $crate::argument!($generics $number: $crate::internal::Number);
        $crate::for_each_operator!(left_operand $generics $number);
    };
}

/// The operators with a [`Number`](crate::internal::Number) of another crate on the left of
/// `$value`. The orphan rule wants each of them spelled out.
#[doc(hidden)]
#[macro_export]
macro_rules! with_foreign_numbers {
    ([$($generics:tt)*] $value:ty) => {
        $crate::for_each_operator!(foreign [$($generics)*] $value, f64);
        $crate::for_each_operator!(foreign [T, $($generics)*] $value, $crate::internal::Complex<T>);
        $crate::for_each_operator!(foreign [T, $($generics)*] $value, ::std::num::Wrapping<T>);
    };
}

/// One family of `impl`s for each of `+`, `-`, `*` and `/`.
#[doc(hidden)]
#[macro_export]
macro_rules! for_each_operator {
    ($family:ident $($arguments:tt)*) => {
        $crate::for_each_operator!(@$family Plus Add add AddAssign add_assign $($arguments)*);
        $crate::for_each_operator!(@$family Minus Sub sub SubAssign sub_assign $($arguments)*);
        $crate::for_each_operator!(@$family Times Mul mul MulAssign mul_assign $($arguments)*);
        $crate::for_each_operator!(@$family Over Div div DivAssign div_assign $($arguments)*);
    };
    (@left_operand $op:ident $trait:ident $method:ident $_assign:ident $_in_place:ident [$($generics:tt)*] $value:ty) => {
        $crate::for_each_operator!(@one $op $trait $method [T, $($generics)*] $value, T, by $value, T);
        $crate::for_each_operator!(@one $op $trait $method [T, $($generics)*] &$value, T, by $value, T);
    };
    (@foreign $op:ident $trait:ident $method:ident $_assign:ident $_in_place:ident $generics:tt $value:ty, $number:ty) => {
        $crate::for_each_operator!(@one $op $trait $method $generics $number, $value, by $number, $value);
        $crate::for_each_operator!(@one $op $trait $method $generics $number, &$value, by $number, $value);
        $crate::for_each_operator!(@one $op $trait $method $generics &$number, $value, by $number, $value);
        $crate::for_each_operator!(@one $op $trait $method $generics &$number, &$value, by $number, $value);
    };
    (@one $op:ident $trait:ident $method:ident [$($generics:tt)*] $this:ty, $other:ty, by $left:ty, $right:ty) => {
        impl<$($generics)*> ::std::ops::$trait<$other> for $this
        where
            $left: $crate::internal::Meets<$crate::internal::$op, $right>,
        {
            type Output = <$left as $crate::internal::Meets<$crate::internal::$op, $right>>::Output;
            #[track_caller]
            fn $method(self, other: $other) -> Self::Output {
                <$left as $crate::internal::Meets<$crate::internal::$op, $right>>::meet(&self, &other)
            }
        }
    };
    (@assigning $_op:ident $trait:ident $method:ident $assign:ident $in_place:ident [$($generics:tt)*] $value:ty) => {
        impl<T, $($generics)*> ::std::ops::$assign<T> for $value
        where
            for<'a> &'a $value: ::std::ops::$trait<T, Output = $value>,
        {
            #[track_caller]
            fn $in_place(&mut self, other: T) {
                *self = ::std::ops::$trait::$method(&*self, other);
            }
        }
    };
}

/// The `approx` traits for `$value`, whose `entries_match` compares two values entry by entry.
#[doc(hidden)]
#[macro_export]
macro_rules! approx_by_entries {
    ([$($generics:tt)*] $value:ty) => {
        impl<E: ::approx::AbsDiffEq<Epsilon: Clone>, R: $crate::Ring<Element = E>, $($generics)*> ::approx::AbsDiffEq for $value {
            type Epsilon = E::Epsilon;
            fn default_epsilon() -> E::Epsilon {
                E::default_epsilon()
            }
            fn abs_diff_eq(&self, other: &Self, epsilon: E::Epsilon) -> bool {
                self.entries_match(other, |a, b| a.abs_diff_eq(b, epsilon.clone()))
            }
        }
        impl<E: ::approx::RelativeEq<Epsilon: Clone>, R: $crate::Ring<Element = E>, $($generics)*> ::approx::RelativeEq for $value {
            fn default_relative_epsilon() -> E::Epsilon {
                E::default_relative_epsilon()
            }
            fn default_max_relative() -> E::Epsilon {
                E::default_max_relative()
            }
            fn relative_eq(&self, other: &Self, epsilon: E::Epsilon, relative: E::Epsilon) -> bool {
                self.entries_match(other, |a, b| a.relative_eq(b, epsilon.clone(), relative.clone()))
            }
        }
        impl<E: ::approx::UlpsEq<Epsilon: Clone>, R: $crate::Ring<Element = E>, $($generics)*> ::approx::UlpsEq for $value {
            fn default_max_ulps() -> u32 {
                E::default_max_ulps()
            }
            fn ulps_eq(&self, other: &Self, epsilon: E::Epsilon, ulps: u32) -> bool {
                self.entries_match(other, |a, b| a.ulps_eq(b, epsilon.clone(), ulps))
            }
        }
    };
}

/// `scale` and `scale_right` for a value whose ring is an [`Extension`](crate::Extension) of `R`.
#[doc(hidden)]
#[macro_export]
macro_rules! scale_methods {
    () => {
        /// `scalar * self`, for a scalar from any level of the tower beneath.
        pub fn scale<S, Path>(&self, scalar: &S) -> $crate::Result<Self>
        where
            R: $crate::Contains<S, Path>,
        {
            self.ring().constant(scalar)?.checked_mul(self)
        }

        /// `self * scalar`, for a scalar from any level of the tower beneath.
        pub fn scale_right<S, Path>(&self, scalar: &S) -> $crate::Result<Self>
        where
            R: $crate::Contains<S, Path>,
        {
            self.checked_mul(&self.ring().constant(scalar)?)
        }
    };
}

/// `pow` for a value whose ring computes its natural powers. A lazy value defers any error.
#[doc(hidden)]
#[macro_export]
macro_rules! pow_method {
    (eager) => {
        /// A power with an integer exponent. A negative one needs an inverse.
        pub fn pow(&self, exponent: impl Into<$crate::internal::BigInt>) -> $crate::Result<Self> {
            $crate::internal::signed_power(self.ring(), self, &exponent.into())
        }
    };
    (lazy) => {
        /// A power with an integer exponent. Like an operator, it defers any error to evaluation.
        #[must_use]
        pub fn pow(&self, exponent: impl Into<$crate::internal::BigInt>) -> Self {
            let exponent = exponent.into();
            $crate::internal::operate(self, || {
                $crate::internal::signed_power(self.ring(), self, &exponent)
            })
        }
    };
}
