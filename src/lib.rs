//! Exact, lazy formal series in several variables, over any ring.
//!
//! ```
//! use krull::prelude::*;
//!
//! let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
//! let f = (1 + &x + &y).inverse()?;
//! assert_eq!(f.truncate(2)?.to_string(), "1 - x - y + x^2 + 2*x*y + y^2");
//! # Ok::<(), krull::Error>(())
//! ```

mod latex;
mod parse;

pub use krull_algebra_traits::{
    AbelianGroup, Bezout, Budget, BuiltOn, Cancellation, Cause, Contains, Convolution, Elementary,
    Error, EuclideanDomain, Exponent, Extension, Factor, Field, Inner, Memo, Multiplication, Own,
    Progress, RModule, Restricted, Result, Ring, RingKind, laws, set_threads,
};
pub use krull_ground::{
    BigIntegersMod, BigPrimeField, BigResidues, Float, Floats, HenselCode, HenselCodes, Integers,
    IntegersMod, NumField, NumRing, Numeric, PrimeField, Rationals, Residues,
};
pub use krull_laurent_puiseux::{
    Cone, GridRing, GridSeries, LaurentSeries, LaurentSeriesRing, Limit, LogarithmicSeries,
    Logarithms, PuiseuxSeries, PuiseuxSeriesRing, TermOrder,
};
pub use krull_lazy_series::{Expression, Function, PowerSeries, PowerSeriesRing, Style};
pub use krull_matrices::{FreeModule, Matrix, MatrixRing, MatrixSpace, Vector};
pub use krull_polynomials::{
    Algebraic, AlgebraicClosure, AlgebraicField, Constant, Constants, Coset, Euclidean, Factored,
    Factoring, FiniteField, MonomialOrder, Normalization, Polynomial, PolynomialRing, QuotientRing,
    RationalFunction, RationalFunctionField, Tower, Variable,
};
#[cfg(feature = "symbolic")]
pub use krull_symbolic as symbolic;
pub use krull_tps::{
    Approximation, ApproximationRing, Structure, Tps, TpsRing, Truncated, TruncatedRing, Uniform,
    UniformRing,
};
pub use krull_tribes::{
    AlgebraicSeries, DAlgebraicSeries, DFinite, HilbertSeries, Ideal, PlaneCurve, StandardBasis,
    Tribe, Weierstrass, WeierstrassBasis, with_zero_tests,
};
pub use krull_upops::{Branch, Branches, Edge, Eigenvalues, Parameters, Upops, UpopsRing};
pub use latex::{Latex, ToLatex};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use parse::Parse;
/// The crates whose types and traits appear in the interface.
pub use {approx, num_bigint, num_complex, num_rational, num_traits};

/// The traits, rings and values that most programs use. It leaves `Error` and `Result` alone.
pub mod prelude {
    pub use crate::{
        AbelianGroup, AlgebraicSeries, BigInt, BigRational, Branches, DAlgebraicSeries,
        Eigenvalues, EuclideanDomain, Extension, Factoring, Field, Floats, Function, HenselCodes,
        Ideal, Integers, IntegersMod, LaurentSeries, LaurentSeriesRing, Matrix, MatrixRing,
        NumField, NumRing, Parse, Polynomial, PolynomialRing, PowerSeries, PowerSeriesRing,
        PrimeField, PuiseuxSeries, PuiseuxSeriesRing, RModule, Rationals, Ring, RingKind, ToLatex,
        Tribe, Truncated, TruncatedRing, Upops, UpopsRing, Weierstrass,
    };
}

/// Runs the examples in the manual.
#[cfg(doctest)]
#[doc = concat!(
    include_str!("../README.md"),
    include_str!("../docs/factorization.md"),
    include_str!("../docs/ideals.md"),
    include_str!("../docs/laurent.md"),
    include_str!("../docs/matrices.md"),
    include_str!("../docs/nesting.md"),
    include_str!("../docs/problems.md"),
    include_str!("../docs/rings.md"),
    include_str!("../docs/series.md"),
    include_str!("../docs/tribes.md"),
    include_str!("../docs/truncated.md"),
)]
mod manual {}

#[cfg(all(doctest, feature = "symbolic"))]
#[doc = include_str!("../docs/formulas.md")]
mod formulas {}

#[cfg(all(doctest, feature = "symbolic"))]
#[doc = include_str!("../docs/expansion.md")]
mod expansion {}
