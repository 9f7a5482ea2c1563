//! The rings of truncated series.

use std::fmt;

use krull_algebra_traits::internal::{decide_all_zero, operate, power};
use krull_algebra_traits::{
    AbelianGroup, Contains, Error, Extension, Multiplication, RModule, Result, Ring, RingKind,
};
use krull_polynomials::{Polynomial, PolynomialRing, Variable};
use krull_runtime::unmetered;
use num_bigint::BigInt;

use super::Tps;
use crate::graded::{Graded, Parts};

/// A ring of truncated series. Use it as [`TruncatedRing`] or [`ApproximationRing`].
#[derive(Clone, PartialEq)]
pub struct TpsRing<R, const ORDER_TERM: bool> {
    polynomials: PolynomialRing<R>,
    order: usize,
}

/// The quotient ring `R[x, ...]/(x, ...)^n`, of [`Truncated`](super::Truncated) series.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
/// let ring = TruncatedRing::new(Rationals, ["x"], 3);
/// assert_eq!(x.exp()?.to_truncated(&ring)?, ring.parse("1 + x + x^2/2")?);
/// # Ok::<(), krull::Error>(())
/// ```
pub type TruncatedRing<R> = TpsRing<R, false>;

/// The [`Approximation`](super::Approximation)s with at most `n` known degrees. The ring laws hold
/// as far as both sides are known.
///
/// ```
/// use krull::prelude::*;
/// use krull::ApproximationRing;
///
/// let ring = ApproximationRing::new(Rationals, ["x"], 5);
/// assert_eq!(ring.parse("(1 + x + O(x^2))^2")?.to_string(), "1 + 2*x + O(x^2)");
/// # Ok::<(), krull::Error>(())
/// ```
pub type ApproximationRing<R> = TpsRing<R, true>;

impl<R: Ring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// The ring over `base` in the given variables, with truncation order `n`, which is at least 1.
    pub fn new(base: R, names: impl IntoIterator<Item: Into<String>>, n: usize) -> Self {
        Self::of_polynomials(PolynomialRing::new(base, names), n)
    }

    pub(super) fn of_polynomials(polynomials: PolynomialRing<R>, n: usize) -> Self {
        Self { polynomials, order: n.max(1) }
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        self.polynomials.names()
    }

    /// The truncation order.
    pub fn truncation_order(&self) -> usize {
        self.order
    }

    /// The polynomials in the same variables.
    pub fn polynomials(&self) -> &PolynomialRing<R> {
        &self.polynomials
    }

    pub(super) fn graded(&self) -> Graded<'_, R> {
        Graded::new(self.base(), self.names().len())
    }

    /// One variable, by name or by position.
    pub fn variable(&self, variable: impl Variable) -> Result<Tps<R, ORDER_TERM>> {
        self.from_polynomial(&self.polynomials.variable(variable)?)
    }

    /// The first `N` variables.
    ///
    /// # Panics
    ///
    /// If there are fewer. [`variable`](Self::variable) is the checked twin.
    #[track_caller]
    pub fn variables<const N: usize>(&self) -> [Tps<R, ORDER_TERM>; N] {
        std::array::from_fn(|i| operate(&self.zero(), || self.variable(i)))
    }

    /// A constant, from any level of the tower beneath.
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<Tps<R, ORDER_TERM>>
    where
        R: Contains<S, Path>,
    {
        Ok(self.lift(self.base().embed(scalar)?))
    }

    /// A polynomial, with variables matched by name, cut to the truncation order.
    pub fn from_polynomial(&self, polynomial: &Polynomial<R>) -> Result<Tps<R, ORDER_TERM>> {
        self.from_parts(self.graded().from_terms(self.polynomials.convert(polynomial)?.raw()), None)
    }

    /// `O(1)`, in a ring of approximations.
    pub fn unknown(&self) -> Result<Tps<R, ORDER_TERM>> {
        self.from_parts(Parts::default(), Some(0))
    }

    #[doc(hidden)]
    pub fn from_parts(
        &self,
        parts: Parts<R::Element>,
        known: Option<usize>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        self.normalize(0, parts, known.filter(|_| ORDER_TERM))
    }
}

impl<R: Ring, const ORDER_TERM: bool> fmt::Debug for TpsRing<R, ORDER_TERM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (base, names, n) = (self.base(), self.names().join(", "), self.order);
        if ORDER_TERM {
            write!(f, "TPS[{base:?},{names},{n}]")
        } else {
            write!(f, "{base:?}[{names}]/({names})^{n}")
        }
    }
}

impl<R: Ring, const ORDER_TERM: bool> AbelianGroup for TpsRing<R, ORDER_TERM> {
    type Element = Tps<R, ORDER_TERM>;

    fn zero(&self) -> Self::Element {
        Tps { ring: self.clone(), shift: 0, parts: Parts::default(), known: None }
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        operate(a, || a.checked_add(b))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        let mut negative = a.clone();
        self.graded().negate(&mut negative.parts);
        negative
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.first().is_none()
    }

    fn decide_zero(&self, a: &Self::Element) -> Result<bool> {
        match decide_all_zero(self.base(), self.graded().numerators(a.parts.all()).map(|(_, c)| c))?
        {
            true if a.known.is_some() => {
                Err(Error::precision(format!("every known term has cancelled, leaving {a}")))
            }
            zero => Ok(zero),
        }
    }

    fn contains(&self, a: &Self::Element) -> bool {
        *self == a.ring
    }
}

impl<R: Ring, const ORDER_TERM: bool> Ring for TpsRing<R, ORDER_TERM> {
    fn one(&self) -> Self::Element {
        self.lift(self.base().one())
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        operate(a, || a.checked_mul(b))
    }

    fn inverse(&self, a: &Self::Element) -> Result<Self::Element> {
        a.inverse()
    }

    fn kind(&self) -> RingKind {
        self.base().kind().min(if ORDER_TERM { RingKind::Domain } else { RingKind::Commutative })
    }

    fn write(&self, a: &Self::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn rounds(&self) -> bool {
        self.base().rounds()
    }

    fn magnitude(&self, a: &Self::Element) -> f64 {
        a.pivot_magnitude()
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.base().characteristic()
    }

    fn is_one(&self, a: &Self::Element) -> bool {
        let is_constant = a.shift == 0 && a.known.is_none() && a.parts.all().span() == (0..1);
        is_constant
            && unmetered(|| self.graded().value_at_origin(a.parts.all()))
                .is_ok_and(|c| self.base().is_one(&c))
    }

    fn big_integer(&self, n: &BigInt) -> Self::Element {
        self.lift(self.base().big_integer(n))
    }

    fn pow(&self, a: &Self::Element, exponent: u64) -> Result<Self::Element> {
        power(a, &exponent.into(), || self.one(), Tps::checked_mul)
    }

    fn multiplication(&self) -> Multiplication {
        if ORDER_TERM || self.base().multiplication() == Multiplication::Schoolbook {
            Multiplication::Schoolbook
        } else {
            Multiplication::Karatsuba
        }
    }
}

impl<R: Ring, const ORDER_TERM: bool> Extension for TpsRing<R, ORDER_TERM> {
    type Base = R;

    fn base(&self) -> &R {
        self.polynomials.base()
    }

    fn lift(&self, a: R::Element) -> Self::Element {
        Tps { parts: self.graded().constant(a), ..self.zero() }
    }
}

impl<R: Ring, const ORDER_TERM: bool> RModule<R> for TpsRing<R, ORDER_TERM> {
    fn scalars(&self) -> &R {
        self.base()
    }

    fn scale(&self, scalar: &R::Element, v: &Self::Element) -> Self::Element {
        self.mul(&self.lift(scalar.clone()), v)
    }
}
