//! The abstract plane of Krull: groups, rings, modules and fields, and what needs only those.
//!
//! A ring is a value, because moduli and matrix sizes are chosen at run time. Its elements are
//! plain data, and the ring does the arithmetic:
//!
//! ```
//! use krull::prelude::*;
//!
//! /// The commutator of two elements of any ring.
//! fn commutator<R: Ring>(ring: &R, a: &R::Element, b: &R::Element) -> R::Element {
//!     ring.sub(&ring.mul(a, b), &ring.mul(b, a))
//! }
//! ```

mod by_value;
mod convolution;
mod depth;
mod elementary;
mod euclid;
mod exponent;
mod group;
pub mod laws;
mod meeting;
mod operators;
mod perfect_power;
mod pivots;
mod power;
mod random;
mod remainders;
mod restriction;
mod ring;
mod totals;
mod tower;

pub use convolution::{Convolution, Factor, Memo, Multiplication};
pub use elementary::Elementary;
pub use euclid::{Bezout, EuclideanDomain, Field};
pub use exponent::Exponent;
pub use group::AbelianGroup;
pub use krull_runtime::{Budget, Cancellation, Cause, Error, Progress, Result, set_threads};
pub use restriction::{BuiltOn, Restricted};
pub use ring::{Ring, RingKind};
pub use tower::{Contains, Extension, Inner, Own, RModule};

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::by_value::ByValue;
    pub use crate::convolution::{accumulate, convolve_by_dots};
    pub use crate::depth::{Above, Below, Compares, Level, Mirror, Ranks};
    pub use crate::elementary::{Derived, Jet};
    pub use crate::meeting::{
        Absorbs, Argument, Checked, Holds, Meets, Minus, Nested, Number, OnLeft, OnRight, Outer,
        Over, Peer, Plus, Scalable, Times,
    };
    pub use crate::operators::{Operand, Printed, attempt, operate, or_panic};
    pub use crate::pivots::{PIVOT_DEGREES, pivot_size, series_magnitude};
    pub use crate::power::{power, signed_power};
    pub use crate::random::Random;
    pub use crate::remainders::{Euclid, Remainder};
    pub use crate::ring::{
        Side, check_commutative, check_finite, check_member, check_same, float_overflow,
        no_method_for, no_value, trivial_root,
    };
    pub use crate::totals::total;
    pub use crate::tower::{cancel_within, decide_all_zero};
    pub use num_bigint::BigInt;
    pub use num_complex::Complex;
    pub use num_rational::BigRational;
}
