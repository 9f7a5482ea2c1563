//! Between a value and the forms that the calculus works on: terms, lists and exact truncations.

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_polynomials::internal::{Packing, Terms};
use krull_runtime::{poll, reserve_for};

use super::{Tps, TpsRing, Truncated, TruncatedRing};
use crate::graded::Parts;

/// A degree, which may be negative.
pub(super) fn signed(degree: impl TryInto<i64>) -> Result<i64> {
    degree.try_into().map_err(|_| Packing::overflow())
}

impl<R: Ring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// Whether values have a shift, and so may have negative exponents.
    pub(super) fn has_shifts(&self) -> bool {
        ORDER_TERM && self.names().len() == 1
    }

    /// The exact ring in the same variables with truncation order `end`.
    pub(super) fn modulo(&self, end: usize) -> TruncatedRing<R> {
        TruncatedRing::of_polynomials(self.polynomials().clone(), end)
    }

    /// The sum of `terms`, known below the degree `order_term`. Only a ring that
    /// [has shifts](Self::has_shifts) takes negative exponents.
    pub(super) fn assemble(
        &self,
        mut terms: Vec<(Vec<i64>, R::Element)>,
        order_term: Option<i64>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        terms.retain(|(exponents, _)| order_term.is_none_or(|end| degree_of(exponents) < end));
        let lowest =
            terms.iter().map(|(exponents, _)| degree_of(exponents)).chain(order_term).min();
        let shift = lowest.filter(|_| self.has_shifts()).unwrap_or(0);
        let stored = |exponent: i64| {
            let natural = exponent.checked_sub(shift).ok_or_else(Packing::overflow)?;
            usize::try_from(natural).map_err(|_| {
                Error::undefined(format!("a series in {self:?} has no negative exponents"))
            })
        };

        let mut shifted = Vec::with_capacity(terms.len());
        for (exponents, c) in terms {
            shifted.push((exponents.into_iter().map(stored).collect::<Result<Vec<_>>>()?, c));
        }
        let terms = Terms::collect(self.base(), self.names().len(), shifted)?;
        let known = order_term.map(|end| stored(end.max(shift))).transpose()?;
        self.normalize(shift, self.graded().from_terms(&terms), known)
    }

    /// `O(degree)`.
    pub(super) fn unknown_from(&self, degree: i64) -> Result<Tps<R, ORDER_TERM>> {
        self.assemble(Vec::new(), Some(degree))
    }

    /// The series in one variable with these coefficients, from the constant term up, cut to the
    /// truncation order. Those that follow them are 0.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(IntegersMod::new(7)?, ["x"], 3);
    /// assert_eq!(ring.from_coefficients([1, 0, 5, 6])?.to_string(), "1 + 5*x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_coefficients(
        &self,
        coefficients: impl IntoIterator<Item = R::Element>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        self.polynomials().check_univariate()?;
        let mut run = Vec::new();
        // An iterator may be endless, and nothing past the truncation order is kept.
        let (mut coefficients, mut room) = (coefficients.into_iter(), self.width());
        while run.len() < room
            && let Some(c) = coefficients.next()
        {
            poll(1)?;
            check_member(self.base(), &c)?;
            if ORDER_TERM && run.len() + self.width() == room && self.base().is_zero(&c) {
                room += 1;
            }
            if run.len() == run.capacity() {
                reserve_for::<R::Element>(run.len())?;
            }
            run.push(c);
        }
        let is_cut = ORDER_TERM && run.len() == room && coefficients.next().is_some();
        self.normalize(0, self.graded().from_run(0, run), is_cut.then_some(room))
    }
}

/// The total degree of a term.
pub(super) fn degree_of(exponents: &[i64]) -> i64 {
    exponents.iter().fold(0, |sum, &e| sum.saturating_add(e))
}

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// The parts in their true degrees. Fails if one of those may be negative.
    pub(super) fn unshifted(&self) -> Result<Parts<R::Element>> {
        if self.shift < 0 {
            return Err(self.unbounded());
        }
        let mut parts = self.parts.clone();
        parts.shift(self.shift as isize);
        Ok(parts)
    }

    fn unbounded(&self) -> Error {
        if self.parts.all().is_empty() {
            Error::precision(format!("{self} has no known term"))
        } else {
            Error::undefined(format!("{self} has a negative exponent"))
        }
    }

    /// The known terms below the degree `end`, as an exact value.
    pub(super) fn modulo(&self, end: usize) -> Result<Truncated<R>> {
        self.ring.modulo(end).normalize(0, self.unshifted()?, None)
    }

    /// Fails unless the terms of this degree are known.
    pub(super) fn check_known(&self, degree: usize) -> Result<()> {
        match self.order_term() {
            Some(end) if i128::from(end) <= degree as i128 => Err(Error::precision(format!(
                "the terms of degree {degree} of {self} are not known"
            ))),
            _ => Ok(()),
        }
    }

    /// The constant term.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Integers, ["x"], 3).variables();
    /// assert_eq!((2 + x).value_at_origin()?, 2.into());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn value_at_origin(&self) -> Result<R::Element> {
        if self.shift < 0 {
            return Err(self.unbounded());
        }
        self.coefficient(&vec![0; self.ring.names().len()])
    }

    /// The coefficients of a series in one variable, from the constant term up to and with `degree`.
    /// Fails on a negative exponent, and at an order term.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(IntegersMod::new(7)?, ["x"], 4).variables();
    /// assert_eq!(x.exp()?.coefficients(3)?, [1, 1, 4, 6]);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn coefficients(&self, degree: usize) -> Result<Vec<R::Element>> {
        self.ring.polynomials().check_univariate()?;
        self.check_known(degree)?;
        self.ring.graded().to_run(self.unshifted()?.all(), degree.saturating_add(1))
    }
}
