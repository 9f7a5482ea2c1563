//! `Sum` and `Product` of iterators.
//!
//! A ring is a value, so an empty iterator has no ring whose 0 or 1 it could give. That is an error
//! where the total is asked for as a `Result`, and a panic otherwise.

use crate::{Error, Result};

/// The total of a run of neighbouring items.
struct Run<V> {
    length: usize,
    total: V,
}

/// Combines `items` in their order, as a balanced tree. Long polynomials then meet long ones, and a
/// lazy total has logarithmic depth.
pub fn total<V>(
    items: impl Iterator<Item = V>,
    combine: impl Fn(&V, &V) -> Result<V>,
) -> Result<V> {
    let mut runs: Vec<Run<V>> = Vec::new();
    for item in items {
        let mut run = Run { length: 1, total: item };
        while let Some(left) = runs.pop_if(|left| left.length == run.length) {
            run = Run { length: 2 * run.length, total: combine(&left.total, &run.total)? };
        }
        runs.push(run);
    }

    let last = runs.pop().ok_or_else(|| {
        Error::undefined(
            "an empty iterator has no ring to take 0 or 1 from: \
             put `ring.zero()` or `ring.one()` first, or `fold` from it",
        )
    })?;
    runs.iter().rev().try_fold(last.total, |right, left| combine(&left.total, &right))
}

/// `Sum` or `Product` for `$value`, by its operator, and for a `Result` of it, by the checked twin.
#[doc(hidden)]
#[macro_export]
macro_rules! totals {
    ($generics:tt $value:ty: $total:ident $method:ident, $op:tt, $checked:ident) => {
        $crate::totals!(@of $generics $value, $value: $total $method, $op, $checked, ::std::convert::identity);
        $crate::totals!(@of_references $generics $value: $total $method, $op, $checked);
    };
    (@of_references [$($generics:tt)*] $value:ty: $total:ident $method:ident, $op:tt, $checked:ident) => {
        $crate::totals!(@of ['a, $($generics)*] $value, &'a $value: $total $method, $op, $checked, Clone::clone);
    };
    (@of [$($generics:tt)*] $value:ty, $item:ty: $total:ident $method:ident, $op:tt, $checked:ident, $own:expr) => {
        /// Panics on an empty iterator, which has no ring. Ask for a `Result` to get an error.
        impl<$($generics)*> ::std::iter::$total<$item> for $value {
            #[track_caller]
            fn $method<I: Iterator<Item = $item>>(items: I) -> Self {
                $crate::internal::or_panic($crate::internal::total(items.map($own), |a, b| Ok(a $op b)))
            }
        }
        /// Fails on an empty iterator, and where the checked twin of the operator does.
        impl<$($generics)*> ::std::iter::$total<$item> for $crate::Result<$value> {
            fn $method<I: Iterator<Item = $item>>(items: I) -> Self {
                $crate::internal::total(items.map($own), <$value>::$checked)
            }
        }
    };
}
