//! A polynomial with its ring.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use krull_algebra_traits::internal::{ByValue, Operand, check_member, check_same};
use krull_algebra_traits::{
    Error, Extension, Result, Ring, RingKind, approx_by_entries, scale_methods,
};
use krull_runtime::reserve_for;

use crate::format::{SumWriter, monomial_text};
use crate::sparse::Terms;
use crate::{PolynomialRing, Variable};

/// Over a ring with zero divisors, an inverse is sought among this many squarings.
const NILPOTENCY_SQUARINGS: usize = 7;

/// A polynomial, stored as its non-zero terms, which its clones share.
///
/// It prints by ascending total degree, then by descending exponents. The operators panic on
/// mixed rings, on a division that is not exact and on a degree past `isize::MAX`; their `checked_`
/// twins return the error, and also heed the [`Budget`](krull_runtime::Budget).
///
/// ```
/// use krull::prelude::*;
///
/// let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).variables();
/// let f = (&x + &y).pow(2)? / 2;
/// assert_eq!(f.to_string(), "1/2*x^2 + x*y + 1/2*y^2");
/// assert_eq!(f.derivative("x")?, x + y);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone)]
pub struct Polynomial<R: Ring> {
    pub(crate) ring: PolynomialRing<R>,
    pub(crate) terms: Arc<Terms<R::Element>>,
}

impl<R: Ring> Polynomial<R> {
    /// The ring.
    pub fn ring(&self) -> &PolynomialRing<R> {
        &self.ring
    }

    pub(crate) fn base(&self) -> &R {
        self.ring.base()
    }

    #[doc(hidden)]
    pub fn raw(&self) -> &Terms<R::Element> {
        &self.terms
    }

    pub(crate) fn into_terms(self) -> Terms<R::Element> {
        Arc::unwrap_or_clone(self.terms)
    }

    /// The exponents and the coefficient of each term, in printed order.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Vec<usize>, &R::Element)> + ExactSizeIterator {
        self.terms.iter()
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The total degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        (!self.is_zero()).then(|| self.terms.degree())
    }

    /// The least total degree of a term, or `None` for zero.
    pub fn order(&self) -> Option<usize> {
        (!self.is_zero()).then(|| self.terms.monomials.degree(0))
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Vec<usize> {
        self.terms.monomials.degrees()
    }

    /// The coefficient of the monomial with these exponents, one for each variable.
    pub fn coefficient(&self, exponents: &[usize]) -> Result<R::Element> {
        self.ring.check_exponents(exponents)?;
        let index = self.terms.monomials.find(exponents);
        Ok(index.map_or_else(|| self.base().zero(), |i| self.terms.coefficients[i].clone()))
    }

    /// The coefficients of a polynomial in one variable, from the constant term up to `degree`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let p = PolynomialRing::new(IntegersMod::new(7)?, ["x"]).parse("2 - x^2 + x^9")?;
    /// assert_eq!(p.coefficients(3)?, [2, 0, 6, 0]);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn coefficients(&self, degree: usize) -> Result<Vec<R::Element>> {
        self.ring.check_univariate()?;
        reserve_for::<R::Element>(degree.saturating_add(1))?;
        let mut list = vec![self.base().zero(); degree + 1];
        for (exponents, c) in self.terms().take_while(|(exponents, _)| exponents[0] <= degree) {
            list[exponents[0]] = c.clone();
        }
        Ok(list)
    }

    /// The constant term.
    pub fn value_at_origin(&self) -> R::Element {
        if self.order() == Some(0) {
            self.terms.coefficients[0].clone()
        } else {
            self.base().zero()
        }
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<R::Element> {
        (self.terms.degree() == 0).then(|| self.value_at_origin())
    }

    /// The powers of `variable` that occur, in ascending order, each with its coefficient.
    pub fn terms_in(&self, variable: impl Variable) -> Result<Vec<(usize, Self)>> {
        let groups = self.terms.split_by(self.base(), variable.position(self.ring.names())?);
        Ok(groups.into_iter().map(|(power, terms)| (power, self.ring.wrap(terms))).collect())
    }

    /// The terms of total degree at most `degree`.
    #[must_use]
    pub fn truncate(&self, degree: usize) -> Self {
        self.select(|own| own <= degree)
    }

    /// The terms of total degree exactly `degree`.
    #[must_use]
    pub fn homogeneous_part(&self, degree: usize) -> Self {
        self.select(|own| own == degree)
    }

    fn select(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut kept = Terms::new(self.terms.packing());
        for i in (0..self.terms.len()).filter(|&i| keep(self.terms.monomials.degree(i))) {
            kept.push_packed(
                self.base(),
                self.terms.monomials.get(i),
                self.terms.coefficients[i].clone(),
            );
        }
        self.ring.wrap(kept)
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.ring.wrap(self.terms.add(self.base(), &other.terms)))
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.ring.wrap(self.terms.sub(self.base(), &other.terms)))
    }

    /// `self * other`: through a heap for sparse factors, and a transform for dense ones.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.ring.wrap(self.terms.mul(self.base(), &other.terms)?))
    }

    krull_algebra_traits::pow_method!(eager);

    /// The inverse: that of a constant, or of a unit plus a nilpotent polynomial.
    pub fn inverse(&self) -> Result<Self> {
        let fail = || format!("{self} is not an invertible polynomial");
        let mut inverse = self
            .ring
            .lift(self.base().inverse(&self.value_at_origin()).map_err(|e| e.context(fail()))?);
        // With `rest = 1 - inverse*self`, the inverse is `(1 + rest)(1 + rest^2)... * inverse`.
        let mut rest = 1 - inverse.checked_mul(self)?;
        for _ in 0..NILPOTENCY_SQUARINGS {
            if self.terms.degree() == 0 || rest.is_zero() {
                return Ok(inverse);
            }
            if self.base().kind() >= RingKind::Domain {
                return Err(Error::undefined(fail()));
            }
            if rest.terms.len() > 1000 {
                break;
            }
            (inverse, rest) = ((1 + &rest).checked_mul(&inverse)?, rest.checked_mul(&rest)?);
        }
        Err(Error::undecided(format!("no polynomial inverse of {self} was found")))
    }

    scale_methods!();

    /// Applies `map` to each non-zero coefficient, giving a polynomial over `target`.
    pub fn map_coefficients<S: Ring>(
        &self,
        target: &S,
        mut map: impl FnMut(&R::Element) -> Result<S::Element>,
    ) -> Result<Polynomial<S>> {
        let checked =
            |c: &R::Element| map(c).and_then(|image| check_member(target, &image).map(|()| image));
        Ok(PolynomialRing::new(target.clone(), self.ring.names())
            .wrap(self.terms.try_map(target, checked)?))
    }

    /// Whether the coefficients of each monomial pass `test`, a missing one counting as zero.
    #[doc(hidden)]
    pub fn entries_match(
        &self,
        other: &Self,
        test: impl Fn(&R::Element, &R::Element) -> bool,
    ) -> bool {
        let check = |exponents: Vec<usize>| matches!((self.coefficient(&exponents), other.coefficient(&exponents)), (Ok(a), Ok(b)) if test(&a, &b));
        self.ring == other.ring && self.terms().chain(other.terms()).map(|term| term.0).all(check)
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: impl Variable) -> Result<Self> {
        let (position, base) = (variable.position(self.ring.names())?, self.base());
        let mut derivative = Terms::new(self.terms.packing());
        for (mut exponents, c) in self.terms().filter(|(exponents, _)| exponents[position] > 0) {
            let c = base.mul_integer(c, &exponents[position].into());
            exponents[position] -= 1;
            derivative.push(base, &exponents, c);
        }
        Ok(self.ring.wrap(derivative))
    }
}

impl<R: Ring> Operand for Polynomial<R> {
    type Ring = PolynomialRing<R>;

    fn parent(&self) -> &PolynomialRing<R> {
        &self.ring
    }
}

approx_by_entries!([] Polynomial<R>);

/// A format such as `{:.3}` applies to the coefficients.
impl<R: Ring> fmt::Display for Polynomial<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut sum = SumWriter::formatted(f);
        for (exponents, c) in self.terms() {
            sum.term(self.base().display(c), &monomial_text(self.ring.names(), exponents))?;
        }
        sum.finish()
    }
}

impl<R: Ring> fmt::Debug for Polynomial<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl<R: Ring<Element: PartialEq>> PartialEq for Polynomial<R> {
    fn eq(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|p| p.terms().map(|(e, c)| (e, ByValue::of(c))));
        self.ring == other.ring && own.eq(others)
    }
}

impl<R: Ring<Element: Eq>> Eq for Polynomial<R> {}

impl<R: Ring<Element: Hash>> Hash for Polynomial<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.terms().for_each(|(exponents, c)| (exponents, ByValue::of(c)).hash(state));
    }
}
