//! Roots over Z/m whose index is no unit, through a lift to the integers.
//!
//! Where [`lift_decides`](krull_tps::internal::lift_decides), the root over Q of any lift either
//! reduces to a root modulo `m`, or shows that there is none.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Ring};
use krull_ground::Rationals;
use krull_polynomials::{Polynomial, PolynomialRing};
use krull_runtime::poll;
use krull_tps::internal::lift;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use crate::PowerSeries;
use crate::engine::{Advance, Bounds, Operation, Step};

impl<R: Ring> PowerSeries<R> {
    /// The root that is 1 at the origin, as this series is, where a lift decides it.
    pub(super) fn lifted_root(&self, index: u64) -> Self {
        let ring = PolynomialRing::new(Rationals, self.ring.names());
        let operation =
            LiftedRoot { source: self.clone(), index, lifted: Vec::new(), root: vec![ring.one()] };
        Self::from_operation(
            &self.ring,
            Bounds { unchecked: true, ..Bounds::ANY },
            self.open,
            operation,
        )
    }
}

#[derive(Clone)]
struct LiftedRoot<R: Ring> {
    source: PowerSeries<R>,
    index: u64,
    /// The non-zero parts of the lift after the first, each with its degree.
    lifted: Vec<(usize, Polynomial<Rationals>)>,
    /// The parts of the root over Q.
    root: Vec<Polynomial<Rationals>>,
}

impl<R: Ring> Operation<R> for LiftedRoot<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let (graded, degree, base) = (step.graded(), step.wanted.start, self.source.ring.base());
        if !step.need(&self.source, degree + 1) {
            return Ok(None);
        }
        if degree == 0 {
            return Ok(Some((graded.constant(base.one()), 1)));
        }

        // Miller's recurrence, from n*f*θg = g*θf.
        let own = lift(&self.source.known_parts(degree..degree + 1)?)?;
        let (ring, n) = (own.ring().clone(), BigInt::from(self.index));
        let mut sum = ring.mul_integer(&own, &degree.into());
        for (j, f) in &self.lifted {
            poll(degree)?;
            let weight = BigInt::from(*j) - &n * (degree - j);
            sum += ring.mul_integer(&f.checked_mul(&self.root[degree - j])?, &weight);
        }
        let part = sum.checked_mul(&ring.lift(BigRational::new(BigInt::one(), n * degree)))?;

        let reduced = part.map_coefficients(base, |c| base.rational(c)).map_err(|error| match error {
            Error::Undefined(_) => Error::undefined(format!(
                "the root is no power series: over {base:?}, no power of index {} has these terms up to degree {degree}",
                self.index
            )),
            error => error,
        })?;
        if !ring.is_zero(&own) {
            self.lifted.push((degree, own));
        }
        self.root.push(part);
        Ok(Some((graded.from_terms(reduced.raw()), degree + 1)))
    }
}
