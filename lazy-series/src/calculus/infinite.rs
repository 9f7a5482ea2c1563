//! Infinite sums and products.

use std::sync::Arc;

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{Error, Result, Ring};
use krull_polynomials::internal::Packing;
use krull_tps::internal::Sign;

use crate::defined::Callee;
use crate::engine::{Advance, Bounds, Operation, Step};
use crate::expression::Head;
use crate::nodes::{Summands, current_definition};
use crate::{Expression, PowerSeries, PowerSeriesRing};

type Factor<R> = Arc<dyn Fn(usize) -> Result<PowerSeries<R>> + Send + Sync>;

impl<R: Ring> PowerSeriesRing<R> {
    /// The sum of `term(k)` over all `k` from 0, where term `k` has order at least `k`. A term is
    /// made when its degree is reached, and evaluation fails if it breaks that promise.
    ///
    /// The promise is the caller's, since a closure shows nothing of the terms to come: the parts
    /// that were read before a term broke it are wrong.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Integers, ["x"]);
    /// let [x] = ring.variables();
    /// let divisors = ring.infinite_sum(move |k| x.pow(k as u64 + 1).checked_div(&(1 - x.pow(k as u64 + 1))));
    /// assert_eq!(divisors.coefficient(&[60])?, 12.into());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn infinite_sum(
        &self,
        term: impl Fn(usize) -> Result<PowerSeries<R>> + Send + Sync + 'static,
    ) -> PowerSeries<R> {
        self.summation(current_definition(), 1, None, term)
    }

    /// The product of `factor(k)` over all `k` from 0, in that order, where factor `k` less 1 has
    /// order at least `k`. That is checked as in [`infinite_sum`](Self::infinite_sum).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x"]);
    /// let [x] = ring.variables();
    /// let euler = ring.infinite_product(move |k| Ok(1 - x.pow(k + 1)));
    /// assert_eq!(euler.truncate(12)?.to_string(), "1 - x - x^2 + x^5 + x^7 - x^12");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn infinite_product(
        &self,
        factor: impl Fn(usize) -> Result<PowerSeries<R>> + Send + Sync + 'static,
    ) -> PowerSeries<R> {
        1 + self.product_less_one(&(Arc::new(factor) as Factor<R>), current_definition(), 0, None)
    }

    /// The product of the factors from `start` to `end`, less 1: a balanced tree, each branch of
    /// which is built when its order is reached.
    fn product_less_one(
        &self,
        factor: &Factor<R>,
        open: Option<u64>,
        start: usize,
        end: Option<usize>,
    ) -> PowerSeries<R> {
        let (ring, factor) = (self.clone(), factor.clone());
        self.deferred(Bounds { order: start, ..Bounds::ANY }, open, None, move || {
            if end == Some(start + 1) {
                let factor = factor(start)?;
                check_member(&ring, &factor)?;
                let diverges = move |degree| Error::undefined(format!("the product does not converge: after {start} factors, the next still has a term of degree {degree}"));
                return Ok((factor - 1).checked_order(start, diverges));
            }
            let middle = end.map_or(2 * start + 1, |end| start.midpoint(end));
            let [a, b] = [(start, Some(middle)), (middle, end)].map(|(start, end)| ring.product_less_one(&factor, open, start, end));
            Ok(Summands::default().plus(Sign::Plus, &a).plus(Sign::Plus, &b).plus_product(Sign::Plus, &a, &b).total(&ring))
        })
    }

    /// The series 0, whose evaluation fails with `error` unless `subject` is `constant` where
    /// `variables` vanish. It checks what an infinite sum assumes of an unknown, which cannot be read
    /// when the sum is made.
    #[doc(hidden)]
    pub fn zero_provided(
        &self,
        subject: &PowerSeries<R>,
        constant: i64,
        variables: &[&str],
        error: Error,
    ) -> Result<PowerSeries<R>> {
        let mut section = subject.bare() - constant;
        for variable in
            subject.ring.names().iter().filter(|name| variables.contains(&name.as_str()))
        {
            section = section.coefficient_in(variable, 0)?;
        }
        let check = self.convert(&section.checked_order(usize::MAX, move |_| error.clone()))?;
        let proviso = Proviso { subject: subject.clone(), check };
        Ok(PowerSeries::from_operation(self, Bounds::ANY, subject.open, proviso))
    }

    /// A series that is not zero, but has no term in any degree that can be asked for.
    #[doc(hidden)]
    pub fn negligible(&self) -> PowerSeries<R> {
        self.deferred(Bounds { order: usize::MAX - 1, ..Bounds::ANY }, None, None, || {
            Err(Packing::overflow())
        })
    }
}

/// The parts of `check`, which are 0 or fail.
#[derive(Clone)]
struct Proviso<R: Ring> {
    subject: PowerSeries<R>,
    check: PowerSeries<R>,
}

impl<R: Ring> Operation<R> for Proviso<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let end = step.wanted.end;
        // The constant term of an unknown may be waiting for this one. Degree 1 then checks it.
        let head = self.subject.expression().map(Expression::head);
        let is_unknown = matches!(head, Some(Head::Call(Callee::Unknown(..))));
        let must_wait = end == 1 && is_unknown && self.subject.precision().is_none();
        Ok((must_wait || step.need(&self.check, end)).then(|| (Default::default(), end)))
    }
}
