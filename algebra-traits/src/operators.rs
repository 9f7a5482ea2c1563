//! One definition of the operators for every value that carries its ring.

use crate::{Error, Result, Ring};
use krull_runtime::finish_or_stop;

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

/// Gives `$value<R>` its operators, owned and borrowed, with itself and with numbers.
///
/// The only machine integer is `i64`: with a second one, `(1 + &x).inverse()` would not infer.
#[doc(hidden)]
#[macro_export]
macro_rules! ring_operators {
    ($value:ident<$bound:path>: $($op:ident $method:ident $assign:ident $assign_method:ident => $checked:path),+) => {
        impl<R: $bound> ::std::ops::Neg for &$value<R> {
            type Output = $value<R>;
            fn neg(self) -> $value<R> {
                $crate::AbelianGroup::neg($crate::internal::Operand::parent(self), self)
            }
        }
        impl<R: $bound> ::std::ops::Neg for $value<R> {
            type Output = $value<R>;
            fn neg(self) -> $value<R> {
                -&self
            }
        }
        $(
            $crate::binary_operator!([R: $bound] $op $method, $value<R>, $value<R> => $value<R>,
                |a, b| $crate::internal::operate(a, || $checked(a, b)));
            $crate::scalar_operator!([R: $bound] $op $method $checked, $value<R>, i64,
                |ring, n| $crate::Ring::integer(ring, *n));
            $crate::scalar_operator!([R: $bound] $op $method $checked, $value<R>, $crate::internal::BigInt,
                |ring, n| $crate::Ring::big_integer(ring, n));
            $crate::scalar_operator!([R: $bound] $op $method $checked, $value<R>, $crate::internal::BigRational,
                |ring, q| $crate::Ring::rational(ring, q)?);
            $crate::scalar_operator!([R: $bound + $crate::AbelianGroup<Element = f64>] $op $method $checked, $value<R>, f64,
                |ring, x| $crate::Contains::<f64, _>::embed(ring, x)?);
            impl<R: $bound, T> ::std::ops::$assign<T> for $value<R>
            where
                for<'a> &'a $value<R>: ::std::ops::$op<T, Output = $value<R>>,
            {
                #[track_caller]
                fn $assign_method(&mut self, other: T) {
                    *self = ::std::ops::$op::$method(&*self, other);
                }
            }
        )+
    };
    ($value:ident) => {
        $crate::ring_operators!($value<$crate::Ring>);
    };
    ($value:ident<$bound:path>) => {
        $crate::ring_operators!($value<$bound>:
            Add add AddAssign add_assign => $value::checked_add,
            Sub sub SubAssign sub_assign => $value::checked_sub,
            Mul mul MulAssign mul_assign => $value::checked_mul,
            Div div DivAssign div_assign => $value::checked_div);
    };
}

/// The operators between `$value` and an element `$scalar` of its base ring, in either order.
#[doc(hidden)]
#[macro_export]
macro_rules! inner_operators {
    ([$($generics:tt)*] $name:ident, $value:ty, $scalar:ty) => {
        $crate::inner_operators!(@one [$($generics)*] Add add $name::checked_add, $value, $scalar);
        $crate::inner_operators!(@one [$($generics)*] Sub sub $name::checked_sub, $value, $scalar);
        $crate::inner_operators!(@one [$($generics)*] Mul mul $name::checked_mul, $value, $scalar);
    };
    (@one [$($generics:tt)*] $op:ident $method:ident $checked:path, $value:ty, $scalar:ty) => {
        $crate::scalar_operator!([$($generics)*] $op $method $checked, $value, $scalar,
            |ring, scalar| $crate::Contains::<$scalar, _>::embed(ring, scalar)?);
    };
}

/// One operator between `$value` and `$scalar`, in either order.
#[doc(hidden)]
#[macro_export]
macro_rules! scalar_operator {
    ([$($generics:tt)*] $op:ident $method:ident $checked:path, $value:ty, $scalar:ty,
     |$ring:ident, $s:ident| $embed:expr) => {
        $crate::binary_operator!([$($generics)*] $op $method, $value, $scalar => $value, |value, $s| {
            let $ring = $crate::internal::Operand::right_parent(value);
            $crate::internal::operate(value, || $checked(value, &$embed))
        });
        $crate::binary_operator!([$($generics)*] $op $method, $scalar, $value => $value, |$s, value| {
            let $ring = $crate::internal::Operand::parent(value);
            $crate::internal::operate(value, || $checked(&$embed, value))
        });
    };
}

/// The four owned and borrowed forms of one operator.
#[doc(hidden)]
#[macro_export]
macro_rules! binary_operator {
    ([$($generics:tt)*] $op:ident $method:ident, $left:ty, $right:ty => $output:ty,
     |$a:ident, $b:ident| $body:expr) => {
        $crate::binary_operator!(@one [$($generics)*] $op $method, &$left, &$right, $left, $right, $output, $a, $b, $body);
        $crate::binary_operator!(@one [$($generics)*] $op $method, &$left, $right, $left, $right, $output, $a, $b, $body);
        $crate::binary_operator!(@one [$($generics)*] $op $method, $left, &$right, $left, $right, $output, $a, $b, $body);
        $crate::binary_operator!(@one [$($generics)*] $op $method, $left, $right, $left, $right, $output, $a, $b, $body);
    };
    (@one [$($generics:tt)*] $op:ident $method:ident, $this:ty, $other:ty, $left:ty, $right:ty,
     $output:ty, $a:ident, $b:ident, $body:expr) => {
        impl<$($generics)*> ::std::ops::$op<$other> for $this {
            type Output = $output;
            #[track_caller]
            fn $method(self, other: $other) -> $output {
                let ($a, $b): (&$left, &$right) = (&self, &other);
                $body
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
