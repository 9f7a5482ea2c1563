//! The operators of Laurent and Puiseux series, with narrower kinds and with their inner levels.

use krull_algebra_traits::internal::Nested;
use krull_algebra_traits::{Ring, depth_table, ring_operators, widening};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_matrices::MatrixRing;
use krull_polynomials::{
    Factoring, Polynomial, PolynomialRing, RationalFunction, RationalFunctionField,
};
use krull_tps::{TpsRing, UniformRing};

use crate::{GridRing, GridSeries, LaurentSeries, PuiseuxSeries, PuiseuxSeriesRing};

depth_table!(
    after [
        krull_polynomials::internal::Depths,
        krull_matrices::internal::Depths,
        krull_tps::internal::Depths,
        krull_lazy_series::internal::Depths
    ],
    layers [(PolynomialRing) (MatrixRing) (TpsRing const) (PowerSeriesRing) (GridRing const own)],
    leaves [(RationalFunctionField) (UniformRing)]
);

ring_operators!([R: Ring, const RAMIFIED: bool] GridSeries<R, RAMIFIED>, in GridRing<R, RAMIFIED>: Nested<Depths, R>);

widening!([R: Ring, const RAMIFIED: bool] Polynomial<R> => GridSeries<R, RAMIFIED>, GridRing<R, RAMIFIED>, GridRing::from_polynomial);
widening!([R: Factoring, const RAMIFIED: bool] RationalFunction<R> => GridSeries<R, RAMIFIED>, GridRing<R, RAMIFIED>, GridRing::from_rational_function);
widening!([R: Ring, const RAMIFIED: bool] PowerSeries<R> => GridSeries<R, RAMIFIED>, GridRing<R, RAMIFIED>, GridRing::from_series);
widening!([R: Ring] LaurentSeries<R> => PuiseuxSeries<R>, PuiseuxSeriesRing<R>, PuiseuxSeriesRing::convert);
