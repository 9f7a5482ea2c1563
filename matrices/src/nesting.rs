//! The operators of matrices and vectors, with each other and with their inner levels.

use krull_algebra_traits::internal::{
    Minus, Nested, OnLeft, OnRight, Outer, Over, Peer, Plus, Scalable, Times, attempt,
    check_member, or_panic,
};
use krull_algebra_traits::{
    AbelianGroup, Contains, Own, Result, Ring, depth_table, ring_operators, value_operators,
    with_foreign_numbers,
};
use krull_polynomials::{PolynomialRing, RationalFunctionField};
use krull_runtime::finish_or_stop;

use crate::{Matrix, MatrixRing, Vector};

depth_table!(
    after [krull_polynomials::internal::Depths],
    layers [(PolynomialRing) (MatrixRing own)],
    leaves [(RationalFunctionField)]
);

ring_operators!([R: Ring] Matrix<R>, in MatrixRing<R>: Nested<Depths, R>);
value_operators!([R: Ring] Vector<R>: Nested<Depths, R, Own>, |v| v.module().neg(v));
with_foreign_numbers!([R: Ring] Vector<R>);

/// `$left $op Vector`, by its checked twin.
macro_rules! vector_operator {
    ($left:ident $op:ident $checked:ident) => {
        impl<R: Ring> Peer<Vector<R>, $op> for $left<R> {
            type Output = Vector<R>;

            #[track_caller]
            fn beside(&self, right: &Vector<R>) -> Vector<R> {
                or_panic(finish_or_stop(|| self.$checked(right)))
            }
        }
    };
}

vector_operator!(Vector Plus checked_add);
vector_operator!(Vector Minus checked_sub);
vector_operator!(Matrix Times mul_vector);

impl<R: Ring> Outer for Vector<R> {
    type Scalars = R;
}

impl<R: Ring> Scalable<Times, OnLeft> for Vector<R> {
    #[track_caller]
    fn with_scalar(&self, scalar: impl FnOnce(&R) -> Result<R::Element>) -> Self {
        or_panic(finish_or_stop(|| self.scale::<_, Own>(&scalar(self.base())?)))
    }
}

impl<R: Ring> Scalable<Times, OnRight> for Vector<R> {
    #[track_caller]
    fn with_scalar(&self, scalar: impl FnOnce(&R) -> Result<R::Element>) -> Self {
        or_panic(finish_or_stop(|| self.scale_right::<_, Own>(&scalar(self.base())?)))
    }
}

/// As for a matrix, a divisor that is no unit must divide each entry.
impl<R: Ring> Scalable<Over, OnRight> for Vector<R> {
    #[track_caller]
    fn with_scalar(&self, scalar: impl FnOnce(&R) -> Result<R::Element>) -> Self {
        or_panic(finish_or_stop(|| {
            let (base, divisor) = (self.base(), scalar(self.base())?);
            if let Some(inverse) = attempt(base.inverse(&divisor))? {
                return self.scale_right::<_, Own>(&inverse);
            }
            let quotient = |a| check_member(base, a).and_then(|()| base.div(a, &divisor));
            let entries = self.entries().iter().map(quotient).collect::<Result<Vec<_>>>()?;
            self.module().from_entries(entries)
        }))
    }
}

impl<R: Ring> Vector<R> {
    /// `self * scalar`, for a scalar from any level of the tower beneath.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let v = IntegersMod::new(7)?.parse_vector("[1, 4]")?;
    /// assert_eq!(v.scale_right(&2)?.entries(), [2, 1]);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn scale_right<S, Path>(&self, scalar: &S) -> Result<Self>
    where
        R: Contains<S, Path>,
    {
        let (base, scalar) = (self.base(), self.base().embed(scalar)?);
        let product = |entry| check_member(base, entry).map(|()| base.mul(entry, &scalar));
        self.module().from_entries(self.entries().iter().map(product).collect::<Result<Vec<_>>>()?)
    }
}
