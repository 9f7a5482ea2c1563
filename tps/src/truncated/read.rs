//! The ways to read a truncated series that a lazy one has too. Each fails at an order term.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::{Factoring, Polynomial, RationalFunction};

use super::Tps;
use crate::pade::pade;

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// The terms of total degree at most `degree`. Fails on a negative exponent.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 9).variables();
    /// assert_eq!(x.exp()?.truncate(2)?.to_string(), "1 + x + 1/2*x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn truncate(&self, degree: usize) -> Result<Polynomial<R>> {
        self.check_known(degree)?;
        let parts = self.unshifted()?;
        let terms = self.ring.graded().to_terms(parts.slice(0..degree.saturating_add(1)))?;
        Ok(self.ring.polynomials().wrap(terms))
    }

    /// The terms of total degree exactly `degree`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x", "y"], 9);
    /// assert_eq!(ring.geometric_series().homogeneous_part(2)?.to_string(), "x^2 + 2*x*y + y^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn homogeneous_part(&self, degree: usize) -> Result<Polynomial<R>> {
        self.check_known(degree)?;
        let polynomials = self.ring.polynomials();
        if self.ring.has_shifts() {
            let c = self.coefficient(&[super::assemble::signed(degree)?])?;
            return polynomials.from_terms([([degree], c)]);
        }
        let part = self.parts.slice(degree..degree.saturating_add(1));
        Ok(polynomials.wrap(self.ring.graded().to_terms(part)?))
    }

    /// Whether the series has an [`inverse`](Self::inverse) in its ring.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Integers, ["x"], 3).variables();
    /// assert!((1 + &x).is_unit()? && !(2 + &x).is_unit()?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn is_unit(&self) -> Result<bool> {
        if self.known == Some(0) {
            return Err(Error::precision(format!("{self} has no known term")));
        }
        match self.ring.base().inverse(&self.ring.graded().value_at_origin(self.parts.all())?) {
            Ok(_) => Ok(true),
            Err(Error::Undefined(_)) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// The least degree of a non-zero term, or `None` for zero. Fails if there is none before an
    /// order term.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 9).variables();
    /// assert_eq!((x.tan()?.sin()? - x.sin()?.tan()?).order()?, Some(7));
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn order(&self) -> Result<Option<i64>> {
        match self.first_term_below(i128::MAX)? {
            None => self.ring.decide_zero(self).map(|_| None),
            order => Ok(order),
        }
    }

    /// The least degree of a known non-zero term, if that is below `end`.
    fn first_term_below(&self, end: i128) -> Result<Option<i64>> {
        for (stored, c) in self.ring.graded().numerators(self.parts.all()) {
            let degree = self.shift + stored as i64;
            if i128::from(degree) >= end {
                break;
            }
            if !self.ring.base().decide_zero(c)? {
                return Ok(Some(degree));
            }
        }
        Ok(None)
    }

    /// Whether every term up to `degree` is zero.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 9).variables();
    /// assert!((x.sin()? - x).is_zero_up_to(2)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn is_zero_up_to(&self, degree: usize) -> Result<bool> {
        if self.first_term_below(degree as i128 + 1)?.is_some() {
            return Ok(false);
        }
        self.check_known(degree).map(|()| true)
    }

    /// Whether the two series have the same terms up to `degree`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 9).variables();
    /// assert!(x.sinh()?.equals_up_to(&x.asin()?, 4)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn equals_up_to(&self, other: &Self, degree: usize) -> Result<bool> {
        self.checked_sub(other)?.is_zero_up_to(degree)
    }
}

impl<R: Factoring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// The rational function with degrees at most `m` over `n` that agrees with this series, in one
    /// variable over a field, up to degree `m + n`. Fails if there is none, or if the series is cut
    /// before that degree.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 3).variables();
    /// assert_eq!(x.exp()?.pade(1, 1)?.to_string(), "(2 + x)/(2 - x)");
    /// assert!(x.exp()?.pade(2, 1).is_err());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn pade(&self, m: usize, n: usize) -> Result<RationalFunction<R>> {
        pade(self.ring.polynomials(), m, n, &|degree| {
            if !ORDER_TERM && degree >= self.ring.width() {
                return Err(Error::precision(format!(
                    "the approximant needs the term of degree {degree}, which {:?} leaves out",
                    self.ring
                )));
            }
            self.truncate(degree)
        })
    }
}
