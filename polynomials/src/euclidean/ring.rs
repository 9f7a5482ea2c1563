//! A Euclidean domain, with the methods that follow from its division with remainder.

use std::fmt;

use krull_algebra_traits::internal::{Derived, Jet};
use krull_algebra_traits::{
    AbelianGroup, Bezout, Convolution, Elementary, Error, EuclideanDomain, Extension,
    Multiplication, RModule, Result, Ring, RingKind,
};
use krull_runtime::{finish_or_stop, unmetered};
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::sparse::Terms;
use crate::{Factoring, RationalFunctionField, gcd};

/// The Euclidean domain `D`, with the same elements, and all that its
/// [`div_rem`](EuclideanDomain::div_rem) implies.
///
/// It inverts every unit and [divides exactly](Ring::div), and so do the polynomials and series
/// over it. Its polynomials have [gcds](crate::Polynomial::gcd) in any number of variables, and
/// therefore [fractions](RationalFunctionField). A gcd or a denominator is known up to a unit, which
/// the domain's [`normalizer`](EuclideanDomain::normalizer) fixes.
///
/// ```
/// use krull::Euclidean;
/// use krull::prelude::*;
///
/// let domain = PolynomialRing::new(Rationals, ["t"]);
/// let ring = PolynomialRing::new(Euclidean::new(domain), ["x"]);
/// let (f, g) = (ring.parse("t^2*(x^2 - t^2)")?, ring.parse("t*(x + t)^2")?);
/// assert_eq!(f.gcd(&g)?, ring.parse("t*(x + t)")?);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Euclidean<D> {
    domain: D,
    /// False for a ring that has the trait but refuses to divide, as Z[x] does.
    divides: bool,
}

impl<D: EuclideanDomain> Euclidean<D> {
    /// The ring with the elements of `domain`.
    pub fn new(domain: D) -> Self {
        let divides = unmetered(|| domain.div_rem(&domain.one(), &domain.one()).is_ok());
        Self { domain, divides }
    }

    /// The domain as it was given.
    pub fn domain(&self) -> &D {
        &self.domain
    }

    /// The field of fractions: the rational functions in no variable.
    ///
    /// ```
    /// use krull::Euclidean;
    /// use krull::prelude::*;
    ///
    /// let field = Euclidean::new(Integers).fractions()?;
    /// let [four, six] = [4, 6].map(|n| field.integer(n));
    /// assert_eq!((four / six).to_string(), "2/3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn fractions(&self) -> Result<RationalFunctionField<Self>> {
        RationalFunctionField::new(self.clone(), [""; 0])
    }

    fn exact_quotient(&self, a: &D::Element, b: &D::Element) -> Result<Option<D::Element>> {
        if self.decide_zero(b)? {
            return Err(Error::undefined("division by zero"));
        }
        let (quotient, remainder) = self.domain.div_rem(a, b)?;
        Ok(self.decide_zero(&remainder)?.then_some(quotient))
    }

    /// The gcd of the coefficients, times the unit that leaves the first of them normalized.
    fn try_content(&self, coefficients: &[D::Element]) -> Result<D::Element> {
        let mut gcd = self.zero();
        for c in coefficients {
            gcd = self.domain.gcd(c, &gcd)?;
            if self.exact_quotient(&self.one(), &gcd)?.is_some() {
                gcd = self.one();
                break;
            }
        }
        let unit = self.domain.normalizer(&self.div(&coefficients[0], &gcd)?)?;
        self.div(&gcd, &unit)
    }
}

/// Methods that are those of the domain.
macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $type),*) $(-> $result)? {
            self.domain.$name($($argument),*)
        }
    )*};
}

impl<D: fmt::Debug> fmt::Debug for Euclidean<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.domain.fmt(f)
    }
}

impl<D: EuclideanDomain> AbelianGroup for Euclidean<D> {
    type Element = D::Element;

    forward! {
        fn zero() -> D::Element;
        fn add(a: &D::Element, b: &D::Element) -> D::Element;
        fn neg(a: &D::Element) -> D::Element;
        fn is_zero(a: &D::Element) -> bool;
        fn decide_zero(a: &D::Element) -> Result<bool>;
        fn contains(a: &D::Element) -> bool;
        fn sub(a: &D::Element, b: &D::Element) -> D::Element;
        fn add_assign(a: &mut D::Element, b: &D::Element);
        fn sub_assign(a: &mut D::Element, b: &D::Element);
        fn neg_assign(a: &mut D::Element);
    }
}

impl<D: EuclideanDomain> Ring for Euclidean<D> {
    forward! {
        fn one() -> D::Element;
        fn mul(a: &D::Element, b: &D::Element) -> D::Element;
        fn write(a: &D::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result;
        fn characteristic() -> Option<BigInt>;
        fn is_one(a: &D::Element) -> bool;
        fn integer(n: i64) -> D::Element;
        fn big_integer(n: &BigInt) -> D::Element;
        fn preimage(a: &D::Element) -> Option<BigInt>;
        fn pow(a: &D::Element, exponent: u64) -> Result<D::Element>;
        fn root(a: &D::Element, n: u64) -> Result<D::Element>;
        fn elementary(function: Elementary, a: &D::Element) -> Result<D::Element>;
        fn derived(function: Derived, a: &D::Element) -> Result<Option<Jet<D::Element>>>;
        fn rounds() -> bool;
        fn affords_long_searches() -> bool;
        fn magnitude(a: &D::Element) -> f64;
        fn mul_integer(a: &D::Element, n: &BigInt) -> D::Element;
        fn add_mul(sum: &mut D::Element, a: &D::Element, b: &D::Element);
        fn multiplication() -> Multiplication;
        fn convolve(job: &Convolution<'_, D::Element>) -> Result<Vec<Vec<D::Element>>>;
        fn has_denominators() -> bool;
        fn cancel(numerators: &mut [D::Element], denominator: &mut BigInt);
    }

    fn inverse(&self, a: &D::Element) -> Result<D::Element> {
        self.exact_quotient(&self.one(), a)?.ok_or_else(|| {
            Error::undefined(format!("{} is not invertible in {self:?}", self.display(a)))
        })
    }

    fn div(&self, a: &D::Element, b: &D::Element) -> Result<D::Element> {
        self.exact_quotient(a, b)?.ok_or_else(|| {
            Error::undefined(format!("{} does not divide {}", self.display(b), self.display(a)))
        })
    }

    fn kind(&self) -> RingKind {
        let own = self.domain.kind();
        if self.divides { own.max(RingKind::Domain) } else { own }
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a D::Element, &'a D::Element)>) -> D::Element {
        self.domain.dot(pairs)
    }

    fn common_denominator<'a>(&self, values: impl Iterator<Item = &'a D::Element>) -> BigInt {
        self.domain.common_denominator(values)
    }
}

impl<D: EuclideanDomain> EuclideanDomain for Euclidean<D> {
    forward! {
        fn div_rem(a: &D::Element, b: &D::Element) -> Result<(D::Element, D::Element)>;
        fn normalizer(a: &D::Element) -> Result<D::Element>;
        fn gcd(a: &D::Element, b: &D::Element) -> Result<D::Element>;
        fn extended_gcd(a: &D::Element, b: &D::Element) -> Result<Bezout<D::Element>>;
    }
}

impl<D: EuclideanDomain + Extension> Extension for Euclidean<D> {
    type Base = D::Base;

    forward! {
        fn base() -> &D::Base;
        fn lift(a: <D::Base as AbelianGroup>::Element) -> D::Element;
    }
}

impl<R: Ring, D: EuclideanDomain + RModule<R>> RModule<R> for Euclidean<D> {
    forward! {
        fn scalars() -> &R;
        fn scale(scalar: &R::Element, v: &D::Element) -> D::Element;
    }
}

impl<D: EuclideanDomain> Factoring for Euclidean<D> {
    fn has_gcds(&self) -> bool {
        // A domain may refuse gcds and yet divide, as the polynomials over floats do.
        let has_own_gcds = || unmetered(|| self.domain.gcd(&self.one(), &self.zero()).is_ok());
        self.divides && !self.rounds() && has_own_gcds()
    }

    /// 1 divides everything, so it serves where the domain finds no gcd.
    fn content(&self, coefficients: &[D::Element]) -> D::Element {
        finish_or_stop(|| self.try_content(coefficients)).unwrap_or_else(|_| self.one())
    }

    fn polynomial_gcd(
        &self,
        a: &Terms<D::Element>,
        b: &Terms<D::Element>,
    ) -> Result<Terms<D::Element>> {
        gcd::over_euclidean_domain(self, a, b)
    }

    fn irreducible_factors(&self, _: &Terms<D::Element>) -> Result<Vec<Terms<D::Element>>> {
        Err(Error::undecided(format!("over {self:?}, there is no method to factor polynomials")))
    }

    fn as_rational(&self, a: &D::Element) -> Option<BigRational> {
        let is_torsion_free = self.characteristic() == Some(BigInt::ZERO);
        self.preimage(a).filter(|_| is_torsion_free).map(BigRational::from)
    }
}
