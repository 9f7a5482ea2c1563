//! The ring of polynomials.

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{
    Side, cancel_within, check_member, check_same, decide_all_zero, operate,
};
use krull_algebra_traits::{
    AbelianGroup, Contains, Error, Extension, Multiplication, RModule, Result, Ring, RingKind,
};
use krull_runtime::poll;
use num_bigint::BigInt;

use crate::sparse::{Packing, Terms};
use crate::{Polynomial, Variable};

/// The polynomials over `R` in named variables, which commute with the coefficients.
///
/// Two rings are equal when their base rings and their lists of names are.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PolynomialRing::new(IntegersMod::new(5)?, ["x"]);
/// assert_eq!(ring.from_coefficients([1, 1])?.pow(5)?, ring.parse("1 + x^5")?);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct PolynomialRing<R>(Arc<(R, Vec<String>)>);

impl<R: Ring> PolynomialRing<R> {
    /// The ring over `base` in the given variables. Their order is the order of printing and of
    /// exponent lists. Of two variables with one name, the name finds the first.
    pub fn new(base: R, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self::with_names(base, names.into_iter().map(Into::into).collect())
    }

    fn with_names(base: R, names: Vec<String>) -> Self {
        Packing::charge(names.len());
        Self(Arc::new((base, names)))
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        &self.0.1
    }

    /// One variable, by name or by position.
    pub fn variable(&self, variable: impl Variable) -> Result<Polynomial<R>> {
        let mut exponents = vec![0; self.names().len()];
        exponents[variable.position(self.names())?] = 1;
        self.from_terms([(exponents, self.base().one())])
    }

    /// The first `N` variables.
    ///
    /// # Panics
    ///
    /// If there are fewer. [`variable`](Self::variable) is the checked twin.
    #[track_caller]
    pub fn variables<const N: usize>(&self) -> [Polynomial<R>; N] {
        std::array::from_fn(|i| operate(&self.zero(), || self.variable(i)))
    }

    /// A constant, from any level of the tower beneath.
    pub fn constant<S, Path>(&self, scalar: &S) -> Result<Polynomial<R>>
    where
        R: Contains<S, Path>,
    {
        Ok(self.lift(self.base().embed(scalar)?))
    }

    /// The sum of terms, each a list of exponents and a coefficient, in any order.
    pub fn from_terms(
        &self,
        terms: impl IntoIterator<Item = (impl AsRef<[usize]>, R::Element)>,
    ) -> Result<Polynomial<R>> {
        let mut fault = Ok(());
        let checked = terms.into_iter().take_while(|(exponents, coefficient)| {
            fault = self
                .check_exponents(exponents.as_ref())
                .and(check_member(self.base(), coefficient));
            fault.is_ok()
        });
        let terms = Terms::collect(self.base(), self.names().len(), checked)?;
        fault.map(|()| self.wrap(terms))
    }

    /// The polynomial in one variable with these coefficients, from the constant term up.
    pub fn from_coefficients(
        &self,
        coefficients: impl IntoIterator<Item = R::Element>,
    ) -> Result<Polynomial<R>> {
        self.from_terms(coefficients.into_iter().enumerate().map(|(power, c)| ([power], c)))
    }

    /// Refuses a list of coefficients in other than one variable.
    #[doc(hidden)]
    pub fn check_univariate(&self) -> Result<()> {
        match self.names().len() {
            1 => Ok(()),
            count => Err(Error::undefined(format!(
                "a list of coefficients needs a ring in one variable, and this one has {count}"
            ))),
        }
    }

    /// The sum of many polynomials, in time quasi-linear in their total size.
    pub fn sum(
        &self,
        summands: impl IntoIterator<Item: Borrow<Polynomial<R>>>,
    ) -> Result<Polynomial<R>> {
        let terms = summands
            .into_iter()
            .map(|p| check_member(self, p.borrow()).map(|()| p.borrow().raw().clone()));
        Ok(self.wrap(Terms::sum(self.base(), self.names().len(), terms.collect::<Result<_>>()?)))
    }

    /// `polynomial` in this ring, with variables matched by name. Fails if one that occurs in it
    /// is missing here.
    pub fn convert(&self, polynomial: &Polynomial<R>) -> Result<Polynomial<R>> {
        if self == polynomial.ring() {
            return Ok(polynomial.clone());
        }
        check_same(self.base(), polynomial.ring().base())?;
        let position = |(name, degree): (&String, usize)| match degree {
            0 => Ok(None),
            _ => poll(1).and_then(|()| name.position(self.names())).map(Some),
        };
        let positions = polynomial.ring().names().iter().zip(polynomial.degrees()).map(position);
        let positions = positions.collect::<Result<Vec<_>>>()?;
        Ok(self.wrap(polynomial.raw().renamed(self.base(), self.names().len(), &positions)?))
    }

    #[doc(hidden)]
    pub fn wrap(&self, terms: Terms<R::Element>) -> Polynomial<R> {
        Polynomial { ring: self.clone(), terms: Arc::new(terms) }
    }

    #[doc(hidden)]
    pub fn check_exponents<T>(&self, exponents: &[T]) -> Result<()> {
        if exponents.len() == self.names().len() {
            return Ok(());
        }
        Err(Error::undefined(format!(
            "{} entries do not match the variables {:?}",
            exponents.len(),
            self.names()
        )))
    }
}

impl<R: PartialEq> PartialEq for PolynomialRing<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl<R: fmt::Debug> fmt::Debug for PolynomialRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}[{}]", self.0.0, self.0.1.join(", "))
    }
}

impl<R: Ring> AbelianGroup for PolynomialRing<R> {
    type Element = Polynomial<R>;

    fn zero(&self) -> Polynomial<R> {
        self.wrap(Terms::zero(self.names().len()))
    }

    fn add(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Polynomial<R> {
        a + b
    }

    fn neg(&self, a: &Polynomial<R>) -> Polynomial<R> {
        self.wrap(a.terms.map(self.base(), |c| self.base().neg(c)))
    }

    fn is_zero(&self, a: &Polynomial<R>) -> bool {
        a.is_zero()
    }

    fn decide_zero(&self, a: &Polynomial<R>) -> Result<bool> {
        decide_all_zero(self.base(), &a.terms.coefficients)
    }

    fn contains(&self, a: &Polynomial<R>) -> bool {
        self == a.ring()
    }

    fn sub(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Polynomial<R> {
        a - b
    }
}

impl<R: Ring> Ring for PolynomialRing<R> {
    fn one(&self) -> Polynomial<R> {
        self.lift(self.base().one())
    }

    fn mul(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Polynomial<R> {
        a * b
    }

    fn inverse(&self, a: &Polynomial<R>) -> Result<Polynomial<R>> {
        a.inverse()
    }

    fn div(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Result<Polynomial<R>> {
        a.checked_div(b)
    }

    fn kind(&self) -> RingKind {
        self.base().kind().min(RingKind::Domain)
    }

    fn write(&self, a: &Polynomial<R>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(a, f)
    }

    fn rounds(&self) -> bool {
        self.base().rounds()
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.base().characteristic()
    }

    fn big_integer(&self, n: &BigInt) -> Polynomial<R> {
        self.lift(self.base().big_integer(n))
    }

    fn pow(&self, a: &Polynomial<R>, exponent: u64) -> Result<Polynomial<R>> {
        check_member(self, a)?;
        Ok(self.wrap(a.terms.pow(self.base(), exponent)?))
    }

    fn mul_integer(&self, a: &Polynomial<R>, n: &BigInt) -> Polynomial<R> {
        self.wrap(a.terms.map(self.base(), |c| self.base().mul_integer(c, n)))
    }

    fn div_integer(&self, a: &Polynomial<R>, n: &BigInt) -> Result<Polynomial<R>> {
        self.base().div_integer(&self.base().zero(), n)?;
        Ok(self.wrap(a.terms.try_map(self.base(), |c| self.base().div_integer(c, n))?))
    }

    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Polynomial<R>, &'a Polynomial<R>)>,
    ) -> Polynomial<R> {
        let products = pairs.map(|(a, b)| (a * b).into_terms()).collect();
        self.wrap(Terms::sum(self.base(), self.names().len(), products))
    }

    /// Karatsuba's sums would fill in sparse coefficients, and lose more than they save.
    fn multiplication(&self) -> Multiplication {
        Multiplication::Schoolbook
    }

    fn has_denominators(&self) -> bool {
        self.base().has_denominators()
    }

    fn common_denominator<'a>(&self, values: impl Iterator<Item = &'a Polynomial<R>>) -> BigInt {
        let coefficients: Vec<_> = values.flat_map(|p| &p.terms.coefficients).collect();
        self.base().common_denominator(coefficients.into_iter())
    }

    fn cancel(&self, numerators: &mut [Polynomial<R>], denominator: &mut BigInt) {
        let parts = numerators
            .iter_mut()
            .map(|p| &mut Arc::make_mut(&mut p.terms).coefficients[..])
            .collect();
        cancel_within(self.base(), parts, denominator);
    }
}

impl<R: Ring> Extension for PolynomialRing<R> {
    type Base = R;

    fn base(&self) -> &R {
        &self.0.0
    }

    fn lift(&self, a: R::Element) -> Polynomial<R> {
        self.wrap(Terms::constant(self.base(), self.names().len(), a))
    }
}

impl<R: Ring> RModule<R> for PolynomialRing<R> {
    fn scalars(&self) -> &R {
        self.base()
    }

    fn scale(&self, scalar: &R::Element, v: &Polynomial<R>) -> Polynomial<R> {
        self.wrap(v.terms.scaled(self.base(), scalar, Side::Left))
    }
}
