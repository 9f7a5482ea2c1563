//! The operators of truncated series and uniform values, with polynomials and with their inner levels.

use krull_algebra_traits::internal::Nested;
use krull_algebra_traits::{
    Contains, Extension, Result, Ring, depth_table, ring_operators, widening,
};
use krull_polynomials::{
    Factoring, Polynomial, PolynomialRing, RationalFunction, RationalFunctionField,
};

use crate::{MatrixRing, Tps, TpsRing, Uniform, UniformRing};

depth_table!(
    after [krull_polynomials::internal::Depths, krull_matrices::internal::Depths],
    layers [(PolynomialRing) (MatrixRing) (TpsRing const own)],
    leaves [(RationalFunctionField) (UniformRing own)]
);

ring_operators!([R: Ring, const ORDER_TERM: bool] Tps<R, ORDER_TERM>, in TpsRing<R, ORDER_TERM>: Nested<Depths, R>);
ring_operators!([R: Ring] Uniform<R>, in UniformRing<R>: Nested<Depths, R>);

widening!([R: Ring, const ORDER_TERM: bool] Polynomial<R> => Tps<R, ORDER_TERM>, TpsRing<R, ORDER_TERM>, TpsRing::from_polynomial);
widening!([R: Factoring, const ORDER_TERM: bool] RationalFunction<R> => Tps<R, ORDER_TERM>, TpsRing<R, ORDER_TERM>, TpsRing::from_rational_function);
widening!([R: Ring] Polynomial<R> => Uniform<R>, UniformRing<R>, UniformRing::from_polynomial);

impl<G: Ring> UniformRing<G> {
    /// A number, from any level of the tower beneath.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::UniformRing;
    ///
    /// let ring = UniformRing::new(IntegersMod::new(7)?, 4);
    /// assert_eq!((ring.constant(&3)? + 5).as_base(), Some(&1));
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<Uniform<G>>
    where
        G: Contains<S, Path>,
    {
        Ok(self.lift(self.base().embed(scalar)?))
    }
}
