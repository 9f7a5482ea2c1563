//! A Euclidean domain modulo one of its elements.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{Operand, check_member, check_same, operate};
use krull_algebra_traits::{
    AbelianGroup, Contains, Error, EuclideanDomain, Extension, Multiplication, RModule, Result,
    Ring, RingKind, ring_operators,
};
use krull_runtime::finish_or_stop;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::Factoring;

/// The residues of a Euclidean domain modulo one element. Each class that is coprime to the modulus
/// has an inverse, from Bézout's identity.
///
/// ```
/// use krull::QuotientRing;
/// use krull::prelude::*;
///
/// let domain = PolynomialRing::new(Rationals, ["t"]);
/// let ring = QuotientRing::new(domain.clone(), domain.parse("t^3 - t")?)?;
/// assert_eq!(ring.parse("1/(1 + t^2)")?.to_string(), "1 - 1/2*t^2");
/// assert!(ring.parse("1/(1 + t)").is_err());
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct QuotientRing<D: AbelianGroup> {
    modulus: Arc<Modulus<D>>,
    kind: RingKind,
}

struct Modulus<D: AbelianGroup> {
    domain: D,
    value: D::Element,
}

/// An element of a [`QuotientRing`]. Two are equal when the modulus divides their difference.
///
/// The operators panic on mixed rings and on a divisor that is no unit; their `checked_` twins do not.
///
/// ```
/// use krull::QuotientRing;
/// use krull::prelude::*;
///
/// let three = QuotientRing::new(Integers, 10.into())?.integer(3);
/// assert_eq!(*(1 / three).representative(), 7.into());
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Coset<D: AbelianGroup> {
    ring: QuotientRing<D>,
    remainder: D::Element,
}

impl<D: EuclideanDomain> QuotientRing<D> {
    /// The residues of `domain` modulo `modulus`. Fails if that is zero or a unit.
    pub fn new(domain: D, modulus: D::Element) -> Result<Self> {
        check_member(&domain, &modulus)?;
        if domain.decide_zero(&modulus)? {
            return Err(Error::undefined("a modulus must not be 0"));
        }
        if domain.decide_zero(&domain.div_rem(&domain.one(), &modulus)?.1)? {
            let modulus = domain.display(&modulus);
            return Err(Error::undefined(format!("a modulus must not be a unit, as {modulus} is")));
        }
        let modulus = Arc::new(Modulus { domain, value: modulus });
        Ok(Self { modulus, kind: RingKind::Commutative })
    }

    /// The same ring as a field, on the caller's promise that the modulus is prime. Polynomials over
    /// it then have gcds and division with remainder.
    ///
    /// ```
    /// use krull::QuotientRing;
    /// use krull::prelude::*;
    ///
    /// let field = QuotientRing::new(Integers, 5.into())?.assume_prime();
    /// let [x] = PolynomialRing::new(field, ["x"]).variables();
    /// assert_eq!((&x * &x + 1).gcd(&(x + 2))?.degree(), Some(1));
    /// # Ok::<(), krull::Error>(())
    /// ```
    #[must_use]
    pub fn assume_prime(self) -> Self {
        Self { kind: RingKind::Field, ..self }
    }

    /// The modulus.
    pub fn modulus(&self) -> &D::Element {
        &self.modulus.value
    }

    /// The class of an element of the domain, or of any level of the tower beneath.
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<Coset<D>>
    where
        D: Contains<S, Path>,
    {
        self.reduce(&self.base().embed(scalar)?)
    }

    fn reduce(&self, a: &D::Element) -> Result<Coset<D>> {
        let (_, remainder) = self.base().div_rem(a, self.modulus())?;
        Ok(Coset { ring: self.clone(), remainder })
    }
}

impl<D: EuclideanDomain> Coset<D> {
    /// The ring.
    pub fn ring(&self) -> &QuotientRing<D> {
        &self.ring
    }

    /// A member of the class: a remainder by the modulus.
    pub fn representative(&self) -> &D::Element {
        &self.remainder
    }

    fn combine(
        &self,
        other: &Self,
        operation: fn(&D, &D::Element, &D::Element) -> D::Element,
    ) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        self.ring.reduce(&operation(self.ring.base(), &self.remainder, &other.remainder))
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combine(other, D::add)
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combine(other, D::sub)
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.combine(other, D::mul)
    }

    /// `self / other`, for a unit `other`.
    pub fn checked_div(&self, other: &Self) -> Result<Self> {
        self.checked_mul(&other.inverse()?)
    }

    /// `1 / self`. Fails if it has a factor in common with the modulus.
    pub fn inverse(&self) -> Result<Self> {
        let domain = self.ring.base();
        let bezout = domain.extended_gcd(&self.remainder, self.ring.modulus())?;
        let (unit, remainder) = domain.div_rem(&domain.one(), &bezout.gcd)?;
        if !domain.decide_zero(&remainder)? {
            let modulus = domain.display(self.ring.modulus());
            return Err(Error::undefined(format!("{self} is not invertible modulo {modulus}")));
        }
        self.ring.reduce(&domain.mul(&unit, &bezout.s))
    }

    krull_algebra_traits::pow_method!(eager);

    /// `scalar * self`, for an element of the domain or of any level of the tower beneath.
    pub fn scale<S, Path>(&self, scalar: &S) -> Result<Self>
    where
        D: Contains<S, Path>,
    {
        self.ring.constant(scalar)?.checked_mul(self)
    }
}

impl<D: EuclideanDomain> Operand for Coset<D> {
    type Ring = QuotientRing<D>;

    fn parent(&self) -> &QuotientRing<D> {
        &self.ring
    }
}

ring_operators!(Coset<EuclideanDomain>);

/// A class may have several remainders, so it is not those that are compared.
impl<D: EuclideanDomain> PartialEq for Coset<D> {
    fn eq(&self, other: &Self) -> bool {
        let difference = finish_or_stop(|| self.checked_sub(other));
        difference.is_ok_and(|difference| self.ring.is_zero(&difference))
    }
}

impl<D: Ring> fmt::Display for Coset<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ring.modulus.domain.write(&self.remainder, f)
    }
}

impl<D: Ring> fmt::Debug for Coset<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<D: EuclideanDomain> PartialEq for QuotientRing<D> {
    fn eq(&self, other: &Self) -> bool {
        let domain = self.base();
        let has_same_modulus = || domain.is_zero(&domain.sub(self.modulus(), other.modulus()));
        Arc::ptr_eq(&self.modulus, &other.modulus) || (domain == other.base() && has_same_modulus())
    }
}

impl<D: EuclideanDomain> fmt::Debug for QuotientRing<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}/({})", self.base(), self.base().display(self.modulus()))
    }
}

impl<D: EuclideanDomain> AbelianGroup for QuotientRing<D> {
    type Element = Coset<D>;

    fn zero(&self) -> Coset<D> {
        Coset { ring: self.clone(), remainder: self.base().zero() }
    }

    fn add(&self, a: &Coset<D>, b: &Coset<D>) -> Coset<D> {
        a + b
    }

    fn neg(&self, a: &Coset<D>) -> Coset<D> {
        self.lift(self.base().neg(&a.remainder))
    }

    fn is_zero(&self, a: &Coset<D>) -> bool {
        self.base().is_zero(&a.remainder)
    }

    fn decide_zero(&self, a: &Coset<D>) -> Result<bool> {
        self.base().decide_zero(&a.remainder)
    }

    fn contains(&self, a: &Coset<D>) -> bool {
        *self == a.ring
    }

    fn sub(&self, a: &Coset<D>, b: &Coset<D>) -> Coset<D> {
        a - b
    }
}

impl<D: EuclideanDomain> Ring for QuotientRing<D> {
    fn one(&self) -> Coset<D> {
        self.lift(self.base().one())
    }

    fn mul(&self, a: &Coset<D>, b: &Coset<D>) -> Coset<D> {
        a * b
    }

    fn inverse(&self, a: &Coset<D>) -> Result<Coset<D>> {
        a.inverse()
    }

    fn kind(&self) -> RingKind {
        self.kind
    }

    fn write(&self, a: &Coset<D>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    /// A domain that contains a field keeps its characteristic. Of the others, only Z tells.
    fn characteristic(&self) -> Option<BigInt> {
        let domain = self.base();
        match domain.characteristic()? {
            own if !own.is_zero() || domain.has_denominators() => Some(own),
            _ => domain.preimage(self.modulus()).map(|modulus| modulus.abs()),
        }
    }

    fn big_integer(&self, n: &BigInt) -> Coset<D> {
        self.lift(self.base().big_integer(n))
    }

    fn rounds(&self) -> bool {
        self.base().rounds()
    }

    /// A sum is reduced too, so it costs as much as a product, and Karatsuba would gain nothing.
    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }
}

impl<D: EuclideanDomain> Extension for QuotientRing<D> {
    type Base = D;

    fn base(&self) -> &D {
        &self.modulus.domain
    }

    fn lift(&self, a: D::Element) -> Coset<D> {
        operate(&self.zero(), || self.reduce(&a))
    }
}

impl<D: EuclideanDomain> RModule<D> for QuotientRing<D> {
    fn scalars(&self) -> &D {
        self.base()
    }

    fn scale(&self, scalar: &D::Element, v: &Coset<D>) -> Coset<D> {
        self.lift(self.base().mul(scalar, &v.remainder))
    }
}

impl<D: EuclideanDomain> Factoring for QuotientRing<D> {}
