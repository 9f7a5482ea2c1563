//! The operators of power series, with polynomials and with their inner levels.

use krull_algebra_traits::internal::{Nested, Printed};
use krull_algebra_traits::{Ring, depth_table, ring_operators, widening};
use krull_matrices::MatrixRing;
use krull_polynomials::{
    Factoring, Polynomial, PolynomialRing, RationalFunction, RationalFunctionField,
};
use krull_tps::{TpsRing, UniformRing};

use crate::{Expression, PowerSeries, PowerSeriesRing};

depth_table!(
    after [
        krull_polynomials::internal::Depths,
        krull_matrices::internal::Depths,
        krull_tps::internal::Depths
    ],
    layers [(PolynomialRing) (MatrixRing) (TpsRing const) (PowerSeriesRing own)],
    leaves [(RationalFunctionField) (UniformRing)]
);

ring_operators!([R: Ring] PowerSeries<R>, in PowerSeriesRing<R>: Nested<Depths, R>, deferred_div);

widening!([R: Ring] Polynomial<R> => PowerSeries<R>, PowerSeriesRing<R>, PowerSeriesRing::from_polynomial);
widening!([R: Factoring] RationalFunction<R> => PowerSeries<R>, PowerSeriesRing<R>, PowerSeriesRing::from_rational_function);

impl<R: Ring> Printed for Expression<R> {}
