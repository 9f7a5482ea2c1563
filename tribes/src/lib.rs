//! What a lazy series cannot tell from its terms: proofs that it is zero, and ideals of series.
//!
//! The plan is van der Hoeven's "Effective power series computations". A [`Tribe`] is a class of
//! series that is closed under the usual operations and has a zero test. On top of that stand
//! [`Weierstrass`] division and the [`Ideal`]s of a ring of power series.
//!
//! ```
//! use krull::prelude::*;
//!
//! let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
//! let sum = x.sin()? * y.cos()? + x.cos()? * y.sin()?;
//! assert!(DAlgebraicSeries.decide_zero(&((&x + &y).sin()? - sum))?);
//! assert_eq!(Ideal::jacobian(&(x.sin()?.pow(3) + y.pow(4)))?.colength()?, Some(6.into()));
//! # Ok::<(), krull::Error>(())
//! ```

mod d_finite;
mod divisibility;
mod factors;
mod hironaka;
mod ideal;
mod plane_curve;
mod tribe;
mod weierstrass;
mod zero_test;

pub use d_finite::DFinite;
pub use ideal::{HilbertSeries, Ideal, StandardBasis, WeierstrassBasis};
pub use plane_curve::PlaneCurve;
pub use tribe::{AlgebraicSeries, DAlgebraicSeries, Tribe, with_zero_tests};
pub use weierstrass::Weierstrass;

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::divisibility::{divides, is_power};
    pub use crate::ideal::{hilbert_series_by_division, leading_monomial};
}
