//! The ways to begin a truncated series that lazy ones have too, and to combine many.

use std::borrow::Borrow;

use krull_algebra_traits::internal::{check_member, operate};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::Polynomial;
use krull_runtime::{poll, reserve_for};

use super::{Tps, TpsRing};
use crate::graded::Parts;

impl<R: Ring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// Every variable, in the order of the [`names`](Self::names).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x", "y"], 2);
    /// assert_eq!(ring.sum(ring.all_variables())?.to_string(), "x + y");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn all_variables(&self) -> impl Iterator<Item = Tps<R, ORDER_TERM>> {
        (0..self.names().len()).map(|position| operate(&self.zero(), || self.variable(position)))
    }

    /// The series in which the monomial with the given exponents has `coefficient(exponents)`. That
    /// is asked for each degree below the truncation order.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let squares = TruncatedRing::new(Integers, ["x"], 4).from_fn(|e| Ok((e[0] * e[0]).into()))?;
    /// assert_eq!(squares.to_string(), "x + 4*x^2 + 9*x^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn from_fn(
        &self,
        coefficient: impl Fn(&[usize]) -> Result<R::Element>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        reserve_for::<R::Element>(self.width())?;
        let checked = |exponents: &[usize]| {
            coefficient(exponents).and_then(|c| check_member(self.base(), &c).map(|()| c))
        };
        let (graded, mut parts) = (self.graded(), Parts::default());
        for degree in 0..self.width() {
            poll(1)?;
            graded.append(&mut parts, graded.tabulate(degree, checked)?);
        }
        self.normalize(0, parts, Some(self.width()))
    }

    /// The geometric series `1/(1 - x - y - ...)` in all the variables.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// assert_eq!(TruncatedRing::new(Integers, ["x"], 3).geometric_series().to_string(), "1 + x + x^2");
    /// ```
    pub fn geometric_series(&self) -> Tps<R, ORDER_TERM> {
        let one = self.one();
        operate(&one, || one.checked_sub(&self.sum(self.all_variables())?)?.inverse())
    }

    /// The sum of all monomials, `1/(1 - x)/(1 - y)/...`.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x", "y"], 3);
    /// assert_eq!(ring.sum_of_all_monomials().to_string(), "1 + x + y + x^2 + x*y + y^2");
    /// ```
    pub fn sum_of_all_monomials(&self) -> Tps<R, ORDER_TERM> {
        operate(&self.one(), || self.from_fn(|_| Ok(self.base().one())))
    }

    /// The sum of any number of series.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x"], 3);
    /// let [x] = ring.variables();
    /// assert_eq!(ring.sum([&x, &x])?, 2 * &x);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn sum(
        &self,
        summands: impl IntoIterator<Item: Borrow<Tps<R, ORDER_TERM>>>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        summands.into_iter().try_fold(self.zero(), |sum, f| sum.checked_add(f.borrow()))
    }

    /// The sum of `weight * series` over the pairs.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x"], 3);
    /// let (weight, f) = (ring.polynomials().parse("1 - x")?, ring.geometric_series());
    /// assert_eq!(ring.weighted_sum([(&weight, &f), (&weight, &f)])?.to_string(), "2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn weighted_sum<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a Polynomial<R>, &'a Tps<R, ORDER_TERM>)>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        pairs.into_iter().try_fold(self.zero(), |sum, (weight, f)| {
            sum.checked_add(&self.from_polynomial(weight)?.checked_mul(f)?)
        })
    }

    /// The product of any number of series, in their order, as a balanced tree.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x"], 3);
    /// let [x] = ring.variables();
    /// assert_eq!(ring.product((1..4).map(|k| 1 + k * &x))?.to_string(), "1 + 6*x + 11*x^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn product(
        &self,
        factors: impl IntoIterator<Item: Borrow<Tps<R, ORDER_TERM>>>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        let factors = factors.into_iter().map(|f| f.borrow().clone());
        std::iter::once(self.one()).chain(factors).product()
    }

    /// The sum of `term(k)` over all `k` from 0, where term `k` has order at least `k`. That is checked
    /// for the terms below the truncation order, and is the caller's promise for the others.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x"], 61);
    /// let [x] = ring.variables();
    /// let divisors = ring.infinite_sum(|k| x.pow(k + 1)?.checked_div(&(1 - x.pow(k + 1)?)))?;
    /// assert_eq!(divisors.coefficient(&[60])?, 12.into());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn infinite_sum(
        &self,
        mut term: impl FnMut(usize) -> Result<Tps<R, ORDER_TERM>>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        let mut sum = self.unknown_from(self.width() as i64)?;
        for k in 0..self.width() {
            sum = sum.checked_add(&term(k)?.of_order(k)?)?;
        }
        Ok(sum)
    }

    /// The product of `factor(k)` over all `k` from 0, in that order, where factor `k` less 1 has
    /// order at least `k`. That is checked as in [`infinite_sum`](Self::infinite_sum).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x"], 13);
    /// let [x] = ring.variables();
    /// let euler = ring.infinite_product(|k| Ok(1 - x.pow(k + 1)?))?;
    /// assert_eq!(euler.to_string(), "1 - x - x^2 + x^5 + x^7 - x^12");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn infinite_product(
        &self,
        mut factor: impl FnMut(usize) -> Result<Tps<R, ORDER_TERM>>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        let one = self.one();
        let mut product = one.checked_add(&self.unknown_from(self.width() as i64)?)?;
        for k in 0..self.width() {
            let excess = factor(k)?.checked_sub(&one)?.of_order(k)?;
            product = product.checked_mul(&one.checked_add(&excess)?)?;
        }
        Ok(product)
    }
}

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// This series, if no term refutes that it has at least this order.
    fn of_order(self, order: usize) -> Result<Self> {
        poll(64)?;
        match self.first_refuted()?.filter(|&degree| degree < order as i64) {
            None => Ok(self),
            Some(degree) => Err(Error::undefined(format!(
                "the limit is not reached at the promised rate: after {order} steps, the next still has a term of degree {degree}"
            ))),
        }
    }
}
