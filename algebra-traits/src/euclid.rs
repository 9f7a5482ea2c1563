//! Euclidean domains and fields.

use crate::remainders::{Euclid, Remainder};
use crate::{Result, Ring};

/// A greatest common divisor with its cofactors: `gcd = s*a + t*b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bezout<E> {
    /// The normalized greatest common divisor of `a` and `b`.
    pub gcd: E,
    /// The cofactor of `a`.
    pub s: E,
    /// The cofactor of `b`.
    pub t: E,
}

/// A commutative domain with division with remainder.
///
/// Laws: [`kind`](Ring::kind) is at least [`Domain`](crate::RingKind::Domain), `a = q*b + r`, a
/// multiple of `b` leaves no remainder, and remainders shrink in some well-order, so that Euclid's
/// algorithm ends.
///
/// The integers and every [`Field`] have this trait. So have polynomials and power series, whose
/// methods fail unless they are in one variable over a field. `krull::Euclidean` derives exact
/// division, gcds of polynomials and fractions from it, and `krull::QuotientRing` the residues.
///
/// ```
/// use krull::prelude::*;
///
/// let bezout = Integers.extended_gcd(&12.into(), &20.into())?;
/// assert_eq!(bezout.s * 12 + bezout.t * 20, BigInt::from(4));
/// # Ok::<(), krull::Error>(())
/// ```
pub trait EuclideanDomain: Ring {
    /// The quotient and remainder of `a` by `b`. Fails if `b` is zero.
    fn div_rem(
        &self,
        a: &Self::Element,
        b: &Self::Element,
    ) -> Result<(Self::Element, Self::Element)>;

    /// The unit `u` for which `u*a` is the preferred associate of `a`: positive, or monic.
    fn normalizer(&self, _a: &Self::Element) -> Result<Self::Element> {
        Ok(self.one())
    }

    /// The normalized greatest common divisor, by Euclid's algorithm. `gcd(a, 0)` is `a`.
    fn gcd(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element> {
        let first = Remainder { value: a.clone(), cofactors: [] };
        let second = Remainder { value: b.clone(), cofactors: [] };
        let [gcd, _zero] = self.remainders_until(first, second, &|r| self.decide_zero(r))?;
        Ok(self.mul(&self.normalizer(&gcd.value)?, &gcd.value))
    }

    /// The greatest common divisor as a combination of `a` and `b`.
    fn extended_gcd(&self, a: &Self::Element, b: &Self::Element) -> Result<Bezout<Self::Element>> {
        let first = Remainder { value: a.clone(), cofactors: [self.one(), self.zero()] };
        let second = Remainder { value: b.clone(), cofactors: [self.zero(), self.one()] };
        let [last, _zero] = self.remainders_until(first, second, &|r| self.decide_zero(r))?;

        let unit = self.normalizer(&last.value)?;
        let gcd = self.mul(&unit, &last.value);
        let [s, t] = last.cofactors.map(|cofactor| self.mul(&unit, &cofactor));
        Ok(Bezout { gcd, s, t })
    }
}

/// A commutative ring in which every non-zero element is a unit. It is a Euclidean domain in
/// which no remainder is left.
///
/// Law: [`kind`](Ring::kind) is [`Field`](crate::RingKind::Field).
///
/// ```
/// use krull::prelude::*;
///
/// fn half<F: Field>(field: &F) -> krull::Result<F::Element> {
///     field.inverse(&field.integer(2))
/// }
///
/// assert_eq!(half(&PrimeField::new(7)?)?, 4);
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Field: Ring {}

impl<F: Field> EuclideanDomain for F {
    fn div_rem(&self, a: &F::Element, b: &F::Element) -> Result<(F::Element, F::Element)> {
        Ok((self.div(a, b)?, self.zero()))
    }

    fn normalizer(&self, a: &F::Element) -> Result<F::Element> {
        if self.decide_zero(a)? { Ok(self.one()) } else { self.inverse(a) }
    }
}
