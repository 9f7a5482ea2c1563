//! The operators of polynomials, fractions and numbers, with each other and with their inner levels.

use krull_algebra_traits::internal::{Nested, Printed};
use krull_algebra_traits::{
    Extension, Inner, Own, Ring, depth_table, number_operators, ring_operators, widening,
};

use crate::{
    Algebraic, Constant, Factored, Factoring, Polynomial, PolynomialRing, RationalFunction,
    RationalFunctionField,
};

depth_table!(after [], layers [(PolynomialRing)], leaves [(RationalFunctionField)]);

ring_operators!([R: Ring] Polynomial<R>, in PolynomialRing<R>: Nested<Depths, R>);
ring_operators!([R: Factoring] RationalFunction<R>, in RationalFunctionField<R>: Nested<Depths, R, Inner<Inner<Own>>>);
number_operators!([E] Algebraic<E>);
number_operators!([K: Ring] Constant<K>);

widening!([R: Factoring] Polynomial<R> => RationalFunction<R>, RationalFunctionField<R>,
    |field, p| Ok(field.lift(field.base().convert(p)?)));

impl<K: Ring> Printed for Constant<K> {}
impl<R: Ring> Printed for Factored<R> {}
