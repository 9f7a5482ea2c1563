//! How two operands meet: which of them is the outer one, and how the other gets into its ring.
//!
//! Each value type has one `impl` of each operator, for every right operand that it [`Meets`]. The
//! compiler finds the rest from the classes of the two operands:
//!
//! | One operand is [`Nested`], and the other | That one becomes |
//! | --- | --- |
//! | an integer or a fraction, which is [`Mapped`] | its image in the ring |
//! | any other [`Number`] | a constant, if the ring [`Holds`] such numbers at some level |
//! | nested too, at an inner level | a constant, by the path that a [table](crate::depth) gives |
//! | nested too, over the same ring | a value of the wider kind, which [`Absorbs`] it |

use std::marker::PhantomData;
use std::num::Wrapping;

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;

use crate::depth::{Above, Below, Level, Ranks, Then};
use crate::operators::{Operand, operate};
use crate::ring::check_member;
use crate::{Extension, Inner, Own, Result, Ring};

/// The operator `+`.
pub enum Plus {}
/// The operator `-`.
pub enum Minus {}
/// The operator `*`.
pub enum Times {}
/// The operator `/`.
pub enum Over {}

/// A scalar that stands to the left.
pub enum OnLeft {}
/// A scalar that stands to the right.
pub enum OnRight {}

/// The class of integers and fractions, which every ring maps to its own elements.
pub enum Mapped {}
/// The class of the elements of a ground ring.
pub enum Number {}
/// The class of the values over `R` whose kind is ranked by `Table`. `Path` leads from the ring of
/// their scalars down to `R`.
pub struct Nested<Table, R, Path = Inner<Own>>(PhantomData<(Table, R, Path)>);

/// What may stand beside an operator: a value, or a reference to one.
pub trait Argument {
    /// The type without its references.
    type Value;
    /// `Mapped`, [`Number`] or [`Nested`].
    type Class;

    /// The value.
    fn value(&self) -> &Self::Value;
}

impl<T: Argument> Argument for &T {
    type Value = T::Value;
    type Class = T::Class;

    fn value(&self) -> &T::Value {
        T::value(self)
    }
}

// With a second machine integer or a second float, a literal would no longer infer its type.
crate::argument!([] i64: Mapped);
crate::argument!([] BigInt: Mapped);
crate::argument!([] BigRational: Mapped);
crate::argument!([] f64: Number);
crate::argument!([T] Complex<T>: Number);
crate::argument!([T] Wrapping<T>: Number);

/// A left operand that has the operator `Op` with `Right`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no such operator with `{Right}`",
    label = "no operator joins these two",
    note = "to bring an element of any inner level into the outer ring, use `outer.ring().constant(&inner)?`",
    note = "for a product, `outer.scale(&inner)?` is `inner * outer`; where the side can matter, `outer.scale_right(&inner)?` is `outer * inner`",
    note = "an integer in an operator is an `i64`, and a float is an `f64`"
)]
pub trait Meets<Op, Right> {
    /// The type of the outer operand, or of the wider one.
    type Output;

    /// `self Op right`.
    fn meet(&self, right: &Right) -> Self::Output;
}

#[diagnostic::do_not_recommend]
impl<Op, L: Argument, R: Argument> Meets<Op, R> for L
where
    (L::Class, R::Class): Rule<Op, L::Value, R::Value>,
{
    type Output = <(L::Class, R::Class) as Rule<Op, L::Value, R::Value>>::Output;

    #[track_caller]
    fn meet(&self, right: &R) -> Self::Output {
        <(L::Class, R::Class)>::apply(self.value(), right.value())
    }
}

/// One way to compute `L Op R`.
pub trait Rule<Op, L, R> {
    /// The type of the result.
    type Output;

    /// `left Op right`.
    fn apply(left: &L, right: &R) -> Self::Output;
}

/// The rules for a scalar `S` of class `$scalar`, on either side of a value `V` of class `$outer`.
macro_rules! scalar_rules {
    ([$($generics:tt)*] $right:ty, $left:ty, where [$($bound:tt)*], $image:expr) => {
        impl<Op, V: Scalable<Op, OnRight>, S, $($generics)*> Rule<Op, V, S> for $right where $($bound)* {
            type Output = V;

            #[track_caller]
            fn apply(value: &V, scalar: &S) -> V {
                value.with_scalar(|ring| $image(ring, scalar))
            }
        }

        impl<Op, V: Scalable<Op, OnLeft>, S, $($generics)*> Rule<Op, S, V> for $left where $($bound)* {
            type Output = V;

            #[track_caller]
            fn apply(scalar: &S, value: &V) -> V {
                value.with_scalar(|ring| $image(ring, scalar))
            }
        }
    };
}

scalar_rules!([] (Number, Mapped), (Mapped, Number), where [S: Universal], S::image);
scalar_rules!([T, R, P] (Nested<T, R, P>, Mapped), (Mapped, Nested<T, R, P>), where [S: Universal], S::image);
scalar_rules!([T, R, P] (Nested<T, R, P>, Number), (Number, Nested<T, R, P>), where [V::Scalars: Holds<S>], Holds::hold);
scalar_rules!([P: Then<Rest>, Q, Rest] (Above<Rest>, P, Q), (Below<Rest>, Q, P), where [V::Scalars: Reaches<S, P::Path>], Reaches::reach);

impl<Op, V: Checked<Op>> Rule<Op, V, V> for (Number, Number) {
    type Output = V;

    #[track_caller]
    fn apply(left: &V, right: &V) -> V {
        left.beside(right)
    }
}

impl<Op, L: Peer<R, Op>, R, P, Q> Rule<Op, L, R> for (Level, P, Q) {
    type Output = L::Output;

    #[track_caller]
    fn apply(left: &L, right: &R) -> L::Output {
        left.beside(right)
    }
}

impl<Op, L, R, T, A, P, U, B, Q> Rule<Op, L, R> for (Nested<T, A, P>, Nested<U, B, Q>)
where
    T: Ranks<U, A, B>,
    (T::Order, P, Q): Rule<Op, L, R>,
{
    type Output = <(T::Order, P, Q) as Rule<Op, L, R>>::Output;

    #[track_caller]
    fn apply(left: &L, right: &R) -> Self::Output {
        <(T::Order, P, Q)>::apply(left, right)
    }
}

/// A value with the checked twin of the operator `Op`.
pub trait Checked<Op>: Operand {
    /// `self Op other`.
    fn checked(&self, other: &Self) -> Result<Self>;
}

/// A left operand that has `Op` with a value over the same ring.
pub trait Peer<Right, Op> {
    /// The wider of the two kinds.
    type Output;

    /// `self Op right`.
    fn beside(&self, right: &Right) -> Self::Output;
}

impl<Op, V: Checked<Op>> Peer<V, Op> for V {
    type Output = V;

    #[track_caller]
    fn beside(&self, right: &V) -> V {
        operate(self, || self.checked(right))
    }
}

/// A value with a ring of scalars.
pub trait Outer {
    /// The value's own ring, or for a vector that of its entries.
    type Scalars: Ring;
}

impl<V: Operand> Outer for V {
    type Scalars = V::Ring;
}

/// A value that has `Op` with a scalar on one `Side`.
pub trait Scalable<Op, Side>: Outer {
    /// The result with the element that `scalar` finds in the ring.
    fn with_scalar(&self, scalar: impl FnOnce(&Self::Scalars) -> Result<Scalar<Self>>) -> Self;
}

/// An element of the ring of scalars of `V`.
pub type Scalar<V> = <<V as Outer>::Scalars as crate::AbelianGroup>::Element;

impl<Op, V: Checked<Op>> Scalable<Op, OnLeft> for V {
    #[track_caller]
    fn with_scalar(&self, scalar: impl FnOnce(&V::Ring) -> Result<V>) -> V {
        operate(self, || scalar(self.parent())?.checked(self))
    }
}

impl<Op, V: Checked<Op>> Scalable<Op, OnRight> for V {
    #[track_caller]
    fn with_scalar(&self, scalar: impl FnOnce(&V::Ring) -> Result<V>) -> V {
        operate(self, || self.checked(&scalar(self.right_parent())?))
    }
}

/// A number that any ring can take.
pub trait Universal {
    /// The image of `number` in `ring`.
    fn image<R: Ring>(ring: &R, number: &Self) -> Result<R::Element>;
}

impl Universal for i64 {
    fn image<R: Ring>(ring: &R, number: &Self) -> Result<R::Element> {
        Ok(ring.integer(*number))
    }
}

impl Universal for BigInt {
    fn image<R: Ring>(ring: &R, number: &Self) -> Result<R::Element> {
        Ok(ring.big_integer(number))
    }
}

impl Universal for BigRational {
    fn image<R: Ring>(ring: &R, number: &Self) -> Result<R::Element> {
        ring.rational(number)
    }
}

/// A ring with numbers of type `N` at some level. Unlike [`Contains`](crate::Contains) it has no
/// path to infer, which an operator could not take. None is needed, as no level above is a number.
#[diagnostic::on_unimplemented(
    message = "`{N}` is not an element of any level of `{Self}`",
    note = "a float in an operator is an `f64`; for any other number of the ring, use `outer.ring().constant(&inner)?` or `outer.scale(&inner)?`"
)]
pub trait Holds<N>: Ring {
    /// The constant `number`.
    fn hold(&self, number: &N) -> Result<Self::Element>;
}

impl<N: Clone, R: Ring<Element = N>> Holds<N> for R {
    fn hold(&self, number: &N) -> Result<N> {
        self.absorb(number)
    }
}

/// A ring that takes the values of type `S`: its own, or those of a narrower kind over its base.
pub trait Absorbs<S>: Ring {
    /// `value` as an element of this ring.
    fn absorb(&self, value: &S) -> Result<Self::Element>;
}

impl<S: Clone, R: Ring<Element = S>> Absorbs<S> for R {
    fn absorb(&self, value: &S) -> Result<S> {
        check_member(self, value).map(|()| value.clone())
    }
}

/// A ring whose level at the end of `Path` absorbs `S`.
pub trait Reaches<S, Path>: Ring {
    /// The constant `value`.
    fn reach(&self, value: &S) -> Result<Self::Element>;
}

impl<S, R: Absorbs<S>> Reaches<S, Own> for R {
    fn reach(&self, value: &S) -> Result<R::Element> {
        self.absorb(value)
    }
}

impl<S, Path, R: Extension<Base: Reaches<S, Path>>> Reaches<S, Inner<Path>> for R {
    fn reach(&self, value: &S) -> Result<R::Element> {
        Ok(self.lift(self.base().reach(value)?))
    }
}

/// Puts `$value` into a class of operands.
#[doc(hidden)]
#[macro_export]
macro_rules! argument {
    ([$($generics:tt)*] $value:ty: $class:ty) => {
        impl<$($generics)*> $crate::internal::Argument for $value {
            type Value = Self;
            type Class = $class;

            fn value(&self) -> &Self {
                self
            }
        }
    };
}

/// Lets the values of kind `$narrow` mix with those of kind `$wide`, whose `$ring` converts them.
#[doc(hidden)]
#[macro_export]
macro_rules! widening {
    ([$($generics:tt)*] $narrow:ty => $wide:ty, $ring:ty, $convert:expr) => {
        impl<$($generics)*> $crate::internal::Absorbs<$narrow> for $ring {
            fn absorb(&self, value: &$narrow) -> $crate::Result<$wide> {
                let convert: fn(&Self, &$narrow) -> $crate::Result<$wide> = $convert;
                convert(self, value)
            }
        }
        $crate::widening!(@peer [$($generics)*] $wide, $narrow => $wide, $ring, OnRight, |wide, narrow| (wide, narrow));
        $crate::widening!(@peer [$($generics)*] $narrow, $wide => $wide, $ring, OnLeft, |wide, narrow| (narrow, wide));
    };
    (@peer [$($generics:tt)*] $left:ty, $right:ty => $output:ty, $ring:ty, $side:ident,
     |$wide:ident, $narrow:ident| $operands:pat) => {
        impl<Op, $($generics)*> $crate::internal::Peer<$right, Op> for $left
        where
            $output: $crate::internal::Checked<Op, Ring = $ring>,
        {
            type Output = $output;

            #[track_caller]
            fn beside(&self, right: &$right) -> $output {
                let $operands = (self, right);
                $crate::internal::Scalable::<Op, $crate::internal::$side>::with_scalar($wide, |ring| {
                    $crate::internal::Absorbs::absorb(ring, $narrow)
                })
            }
        }
    };
}
