//! Truncated series, in two readings that share their arithmetic.

mod arithmetic;
mod assemble;
mod composition;
mod constructors;
mod equations;
mod functions;
mod implicit;
mod matrix;
mod rational_function;
mod read;
mod ring;
mod roots;
mod termwise;

use std::fmt;

use krull_algebra_traits::internal::ByValue;
use krull_algebra_traits::{Error, Extension, Result, Ring, approx_by_entries};
use krull_polynomials::Polynomial;
use krull_polynomials::internal::{SumWriter, monomial_text, order_term};
use krull_runtime::unmetered;

use crate::graded::Parts;
pub use ring::{ApproximationRing, TpsRing, TruncatedRing};

/// A truncated power series. Use it as [`Truncated`] or [`Approximation`].
///
/// The operators panic on mixed rings and on a divisor that is no unit; their `checked_` twins return the error.
#[derive(Clone)]
pub struct Tps<R: Ring, const ORDER_TERM: bool> {
    ring: TpsRing<R, ORDER_TERM>,
    /// The value is `x^shift * parts`. Only an approximation in one variable has a shift, and its
    /// parts then begin in degree 0.
    shift: i64,
    parts: Parts<R::Element>,
    /// The degree within `parts` of the order term, if there is one. A [`Truncated`] series has one
    /// only as a part of a recursive definition that is being solved.
    known: Option<usize>,
}

/// An element of the quotient ring `R[x, ...]/(x, ...)^n`.
///
/// It is exact: `x^n` *is* zero there, `==` is true equality, and there is no order term.
///
/// ```
/// use krull::prelude::*;
///
/// let [x] = TruncatedRing::new(Integers, ["x"], 3).variables();
/// assert_eq!((1 + &x).pow(-2)?.to_string(), "1 - 2*x + 3*x^2");
/// assert_eq!(x.pow(3)?, x.ring().zero());
/// # Ok::<(), krull::Error>(())
/// ```
pub type Truncated<R> = Tps<R, false>;

/// A series of which at most `n` degrees are known, counted from its first term.
///
/// It is to series what a floating-point number is to the reals. A result that does not fit
/// carries an order term, cancellation loses terms, and asking past the order term is
/// [`Error::Precision`]. In one variable the exponent may be negative.
///
/// ```
/// use krull::prelude::*;
/// use krull::ApproximationRing;
///
/// let [x] = ApproximationRing::new(Integers, ["x"], 3).variables();
/// assert_eq!((1 / (1 - x) - 1).to_string(), "x + x^2 + O(x^3)");
/// ```
pub type Approximation<R> = Tps<R, true>;

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// The ring, which has the names of the variables and the truncation order.
    pub fn ring(&self) -> &TpsRing<R, ORDER_TERM> {
        &self.ring
    }

    /// The degree of the first stored term, or of the order term, or 0 if there is neither.
    pub fn exponent(&self) -> i64 {
        self.shift + self.first().unwrap_or(0) as i64
    }

    fn first(&self) -> Option<usize> {
        if self.parts.all().is_empty() { self.known } else { Some(self.parts.all().span().start) }
    }

    /// The degree of the order term, or `None` for an exact value.
    pub fn order_term(&self) -> Option<i64> {
        self.known.map(|known| self.shift + known as i64)
    }

    /// The known terms, each as its exponents and its coefficient.
    pub fn terms(&self) -> Result<Vec<(Vec<i64>, R::Element)>> {
        let terms = self.ring.graded().to_terms(self.parts.all())?;
        Ok(terms
            .iter()
            .map(|(exponents, c)| {
                (exponents.iter().map(|&e| e as i64 + self.shift).collect(), c.clone())
            })
            .collect())
    }

    /// The coefficient of the monomial with these exponents, one for each variable.
    pub fn coefficient(&self, exponents: &[i64]) -> Result<R::Element> {
        self.ring.polynomials().check_exponents(exponents)?;
        let degree: i128 = exponents.iter().map(|&e| i128::from(e)).sum();
        if self.order_term().is_some_and(|end| degree >= end.into()) {
            return Err(Error::precision(format!(
                "the terms of degree {degree} of {self} are not known"
            )));
        }
        let stored = exponents
            .iter()
            .map(|e| usize::try_from(e.checked_sub(self.shift)?).ok())
            .collect::<Option<Vec<_>>>();
        match stored.filter(|_| degree <= i64::MAX.into()) {
            Some(exponents) => self.ring.graded().coefficient(self.parts.all(), &exponents),
            None => Ok(self.ring.base().zero()),
        }
    }

    /// The known terms as a polynomial, without any order term. Fails on a negative exponent.
    pub fn to_polynomial(&self) -> Result<Polynomial<R>> {
        let negative = |_| Error::undefined(format!("{self} has a negative exponent"));
        let natural = |(exponents, c): (Vec<i64>, _)| {
            Ok((
                exponents
                    .into_iter()
                    .map(usize::try_from)
                    .collect::<Result<Vec<_>, _>>()
                    .map_err(negative)?,
                c,
            ))
        };
        self.ring
            .polynomials()
            .from_terms(self.terms()?.into_iter().map(natural).collect::<Result<Vec<_>>>()?)
    }

    fn entries_match(&self, other: &Self, test: impl Fn(&R::Element, &R::Element) -> bool) -> bool {
        let (Ok(own), Ok(others)) = (self.terms(), other.terms()) else { return false };
        let check = |(exponents, _): &(Vec<i64>, _)| matches!((self.coefficient(exponents), other.coefficient(exponents)), (Ok(a), Ok(b)) if test(&a, &b));
        self.ring == other.ring
            && self.order_term() == other.order_term()
            && own.iter().chain(&others).all(check)
    }
}

/// Approximations are equal when they have the same terms and the same order term.
impl<R: Ring<Element: PartialEq>, const ORDER_TERM: bool> PartialEq for Tps<R, ORDER_TERM> {
    fn eq(&self, other: &Self) -> bool {
        self.entries_match(other, |a, b| ByValue::of(a) == ByValue::of(b))
    }
}

impl<R: Ring<Element: Eq>, const ORDER_TERM: bool> Eq for Tps<R, ORDER_TERM> {}

approx_by_entries!([const ORDER_TERM: bool] Tps<R, ORDER_TERM>);

impl<R: Ring, const ORDER_TERM: bool> fmt::Display for Tps<R, ORDER_TERM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, mut sum) = (self.ring.names(), SumWriter::formatted(f));
        for (exponents, c) in unmetered(|| self.terms()).map_err(|_| fmt::Error)? {
            sum.term(self.ring.base().display(&c), &monomial_text(names, exponents))?;
        }
        self.order_term().map_or(Ok(()), |degree| sum.sum(order_term(names, degree)))?;
        sum.finish()
    }
}

impl<R: Ring, const ORDER_TERM: bool> fmt::Debug for Tps<R, ORDER_TERM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
