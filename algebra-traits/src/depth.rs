//! Which of two rings is built on the other, decided by the compiler.
//!
//! The ring at the bottom may be a type parameter or a user's type, so it cannot be asked for its
//! depth. Nor may two `impl`s overlap, and a recursive rule for "the left one is deeper" overlaps
//! with its mirror image. What the compiler does see is that `R` is never `MatrixRing<R>`. So a
//! *table* lists every stack of up to three constructions over any `R`, against `R` itself.
//!
//! Each crate has a table of the constructions that it knows, and two values use the later of their
//! tables. A crate also adds to the earlier tables what the orphan rule lets it: the stacks with its
//! own construction on top, as the first ring over any `R`, and as the second over a ground ring.

use std::marker::PhantomData;

use crate::{Inner, Own};

/// The two rings are the same.
pub enum Level {}
/// The first ring is built on the second. `Path` leads from it to the level just above the second.
pub struct Above<Path>(PhantomData<Path>);
/// The mirror image of [`Above`].
pub struct Below<Path>(PhantomData<Path>);

/// A table with an entry for the rings `A` and `B`.
pub trait Compares<A, B> {
    /// [`Level`], [`Above`] or [`Below`].
    type Order: Mirror;
}

/// The table of a left operand over `A`, which meets a right one over `B` with the table `Other`.
pub trait Ranks<Other, A, B> {
    /// The entry in the later table.
    type Order;
}

impl<T: Compares<A, B>, A, B> Ranks<T, A, B> for T {
    type Order = T::Order;
}

/// An order of two rings.
pub trait Mirror {
    /// The order with the rings exchanged.
    type Image;
}

impl Mirror for Level {
    type Image = Self;
}

impl<Path> Mirror for Above<Path> {
    type Image = Below<Path>;
}

impl<Path> Mirror for Below<Path> {
    type Image = Above<Path>;
}

/// A path down a tower that `Rest` can continue.
pub trait Then<Rest> {
    /// The whole path.
    type Path;
}

impl<Rest> Then<Rest> for Own {
    type Path = Rest;
}

impl<First: Then<Rest>, Rest> Then<Rest> for Inner<First> {
    type Path = Inner<First::Path>;
}

/// Defines `Depths`, the table of a crate.
///
/// `layers` are the constructions that may stand anywhere in a stack, and `leaves` stand only at its
/// bottom. `own` marks those of this crate, and `const` those with a flag as their second parameter.
#[doc(hidden)]
#[macro_export]
macro_rules! depth_table {
    (after [$($earlier:ty),*], layers $layers:tt, leaves [$($leaf:tt)*]) => {
        /// The depths of the constructions that this crate knows.
        pub enum Depths {}

        impl<R> $crate::internal::Compares<R, R> for Depths {
            type Order = $crate::internal::Level;
        }
        $(
            impl<A, B> $crate::internal::Ranks<$earlier, A, B> for Depths
            where
                Depths: $crate::internal::Compares<A, B>,
            {
                type Order = <Depths as $crate::internal::Compares<A, B>>::Order;
            }
            impl<A, B> $crate::internal::Ranks<Depths, A, B> for $earlier
            where
                Depths: $crate::internal::Compares<B, A>,
            {
                type Order = <<Depths as $crate::internal::Compares<B, A>>::Order as $crate::internal::Mirror>::Image;
            }
            $crate::depth_table!(@over_grounds $earlier, $layers);
        )*
        $crate::depth_table!(@each $layers {[$($earlier),*] $layers} [A B C] [R] R, $crate::Own);
        $crate::depth_table!(@each [$($leaf)*] {[$($earlier),*] $layers} [A B C] [R] R, $crate::Own);
    };

    // Puts each kind on top of `$stack`. A flag takes the next of `$names`, which bound the height.
    (@each $kinds:tt $setting:tt [] $generics:tt $stack:ty, $path:ty) => {};
    (@each [$($kind:tt)*] $setting:tt $names:tt $generics:tt $stack:ty, $path:ty) => {
        $($crate::depth_table!(@put $kind $setting $names $generics $stack, $path);)*
    };
    (@put ($kind:ident const $($own:ident)?) $setting:tt [$flag:ident $($names:ident)*] [$($generics:tt)*] $stack:ty, $path:ty) => {
        $crate::depth_table!(@entry [$($own)?] $setting [$($names)*] [$($generics)*, const $flag: bool] $kind<$stack, $flag>, $path);
    };
    (@put ($kind:ident $($own:ident)?) $setting:tt [$flag:ident $($names:ident)*] $generics:tt $stack:ty, $path:ty) => {
        $crate::depth_table!(@entry [$($own)?] $setting [$($names)*] $generics $kind<$stack>, $path);
    };
    (@entry [own] {[$($earlier:ty),*] $layers:tt} $names:tt $generics:tt $stack:ty, $path:ty) => {
        $($crate::depth_table!(@line $earlier, $generics $stack, R => Above, $path);)*
        $crate::depth_table!(@entry [] {[$($earlier),*] $layers} $names $generics $stack, $path);
    };
    (@entry [] {$earlier:tt $layers:tt} $names:tt $generics:tt $stack:ty, $path:ty) => {
        $crate::depth_table!(@line Depths, $generics $stack, R => Above, $path);
        $crate::depth_table!(@line Depths, $generics R, $stack => Below, $path);
        $crate::depth_table!(@each $layers {$earlier $layers} $names $generics $stack, $crate::Inner<$path>);
    };
    (@line $table:ty, [$($generics:tt)*] $first:ty, $second:ty => $order:ident, $path:ty) => {
        impl<$($generics)*> $crate::internal::Compares<$first, $second> for $table {
            type Order = $crate::internal::$order<$path>;
        }
    };

    // An earlier table asks this one about a ground ring and a stack with an own layer on top.
    (@over_grounds $earlier:ty, [$($kind:tt)*]) => {
        $($crate::depth_table!(@top $earlier, $kind);)*
    };
    (@top $earlier:ty, ($kind:ident const own)) => {
        $crate::depth_table!(@grounds $earlier, [R, const A: bool] $kind<R, A>);
    };
    (@top $earlier:ty, ($kind:ident own)) => {
        $crate::depth_table!(@grounds $earlier, [R] $kind<R>);
    };
    (@top $earlier:ty, $foreign:tt) => {};
    (@grounds $earlier:ty, $generics:tt $stack:ty) => {
        $crate::depth_table!(@ask $earlier, $generics $stack, [] ::krull_ground::Integers);
        $crate::depth_table!(@ask $earlier, $generics $stack, [] ::krull_ground::Rationals);
        $crate::depth_table!(@ask $earlier, $generics $stack, [] ::krull_ground::HenselCodes);
        $crate::depth_table!(@ask $earlier, $generics $stack, [const F: bool] ::krull_ground::Residues<F>);
        $crate::depth_table!(@ask $earlier, $generics $stack, [const F: bool] ::krull_ground::BigResidues<F>);
        $crate::depth_table!(@ask $earlier, $generics $stack, [T] ::krull_ground::Floats<T>);
        $crate::depth_table!(@ask $earlier, $generics $stack, [T, const F: bool] ::krull_ground::NumRing<T, F>);
        $crate::depth_table!(@ask $earlier, $generics $stack, [K: $crate::Ring, const F: bool] ::krull_polynomials::Tower<K, F>);
        $crate::depth_table!(@ask $earlier, $generics $stack, [K: $crate::Ring] ::krull_polynomials::Constants<K>);
        $crate::depth_table!(@ask $earlier, $generics $stack, [D] ::krull_polynomials::Euclidean<D>);
        $crate::depth_table!(@ask $earlier, $generics $stack, [D: $crate::Ring] ::krull_polynomials::QuotientRing<D>);
    };
    (@ask $earlier:ty, [$($generics:tt)*] $stack:ty, [$($more:tt)*] $ground:ty) => {
        impl<$($generics)*, $($more)*> $crate::internal::Compares<$ground, $stack> for $earlier
        where
            Depths: $crate::internal::Compares<$ground, $stack>,
        {
            type Order = <Depths as $crate::internal::Compares<$ground, $stack>>::Order;
        }
    };
}
