//! The operators of polynomials over series, with narrower kinds and with their inner levels.

use krull_algebra_traits::internal::Nested;
use krull_algebra_traits::{
    Contains, Extension, Inner, Own, Result, Ring, depth_table, ring_operators, widening,
};
use krull_laurent_puiseux::GridRing;
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_matrices::MatrixRing;
use krull_polynomials::{Polynomial, PolynomialRing, RationalFunctionField};
use krull_tps::{TpsRing, UniformRing};

use crate::{Upops, UpopsRing};

depth_table!(
    after [
        krull_polynomials::internal::Depths,
        krull_matrices::internal::Depths,
        krull_tps::internal::Depths,
        krull_lazy_series::internal::Depths,
        krull_laurent_puiseux::internal::Depths
    ],
    layers [(PolynomialRing) (MatrixRing) (TpsRing const) (PowerSeriesRing) (GridRing const)],
    leaves [(RationalFunctionField) (UniformRing) (UpopsRing own)]
);

ring_operators!([R: Ring] Upops<R>, in UpopsRing<R>: Nested<Depths, R, Inner<Inner<Own>>>);

widening!([R: Ring] Polynomial<R> => Upops<R>, UpopsRing<R>, UpopsRing::from_polynomial);
widening!([R: Ring] PowerSeries<R> => Upops<R>, UpopsRing<R>, |ring, f| ring.constant::<_, Own>(f));

impl<R: Ring> UpopsRing<R> {
    /// A series, or a constant from any level of the tower beneath.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = UpopsRing::new(PowerSeriesRing::new(IntegersMod::new(7)?, ["x"]), "z");
    /// assert_eq!((ring.constant(&3)? + ring.generator()).to_string(), "3 + z");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<Upops<R>>
    where
        PowerSeriesRing<R>: Contains<S, Path, Element = PowerSeries<R>>,
    {
        Ok(self.lift(self.base().embed(scalar)?))
    }
}

impl<R: Ring> Upops<R> {
    /// `self * scalar`, for a series or a scalar from any level of the tower beneath.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let z = UpopsRing::new(PowerSeriesRing::new(IntegersMod::new(7)?, ["x"]), "z").generator();
    /// assert_eq!(z.scale_right(&3)?.to_string(), "3*z");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn scale_right<S, Path>(&self, scalar: &S) -> Result<Self>
    where
        PowerSeriesRing<R>: Contains<S, Path, Element = PowerSeries<R>>,
    {
        self.checked_mul(&self.ring.constant(scalar)?)
    }
}
