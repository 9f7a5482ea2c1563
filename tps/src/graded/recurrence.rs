//! What quotients and exponentials share: each new part is a function of the earlier parts times a
//! driving series without constant term.

use std::ops::Range;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Multiplication, Result, Ring};
use krull_polynomials::internal::binomial;
use krull_runtime::poll;

use super::denominator::Denominator;
use super::relaxed::SHORT;
use super::{Graded, Order, Parts, Slice};

/// The most degrees that a scalar recurrence computes before it hands them over.
const STRETCH: usize = 1 << 14;

/// How the next parts are best found.
pub(super) enum Method {
    /// One Newton step, up to this degree.
    Newton(usize),
    /// The recurrence on bare coefficients, up to this degree.
    Scalar(usize),
    /// The recurrence on parts, up to this degree. It is relaxed if that is one step away.
    Parts(usize),
}

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// Chooses a method for the first of the `wanted` degrees of a series of the given `order`.
    #[inline]
    pub(super) fn method(
        self,
        driver: Slice<'_, E>,
        order: Order,
        wanted: Range<usize>,
        newton: bool,
    ) -> Method {
        let (known, end) = (wanted.start - order, wanted.end - order);
        let driver = driver.slice(1..end);
        if wanted.len() == 1 || driver.is_empty() {
            return Method::Parts(wanted.end);
        }
        if self.is_flat() && driver.span().end <= SHORT {
            return Method::Scalar(wanted.end.min(wanted.start + STRETCH));
        }
        if driver.is_short(SHORT) {
            // The next part depends on none of the last few.
            return Method::Parts(wanted.end.min(wanted.start + driver.span().start));
        }
        match self.newton_end(known, end).filter(|_| newton && self.newton_pays(driver, end, 3.0)) {
            Some(next) => Method::Newton(order + next),
            None => Method::Parts(wanted.start + 1),
        }
    }

    /// Where the next Newton step on the way from `known` parts to `end` stops, unless it would
    /// be too short to pay. Halving from the end leaves no short last step.
    pub fn newton_end(self, known: usize, end: usize) -> Option<usize> {
        if known < if self.is_flat() { 16 } else { 4 } {
            return None;
        }
        let halvings =
            std::iter::successors(Some(end), |&n| Some(n.div_ceil(2)).filter(|&n| n > known));
        halvings.last().filter(|next| next - known > (known / 32).max(1))
    }

    /// Whether so many packed `products` cost less than the plain recurrence up to `end`, for a
    /// result that is dense in the variables of `driver`.
    pub fn newton_pays(self, driver: Slice<'_, E>, end: usize, products: f64) -> bool {
        let multiplication = self.ring.multiplication();
        if multiplication == Multiplication::Schoolbook || self.is_univariate() {
            return multiplication != Multiplication::Schoolbook;
        }
        let variables = self.degrees(driver).iter().filter(|&&degree| degree > 0).count();
        let Some(packed) = end.checked_pow(variables as u32) else { return false };
        let met =
            |degree: usize| binomial(end.saturating_sub(degree + 1) + variables, variables) as f64;
        let plain: f64 =
            driver.pieces().map(|piece| piece.coefficients.len() as f64 * met(piece.degree)).sum();
        products * multiplication.cost(packed, packed / 2) < plain
    }

    /// The flat coefficients in `degrees`. Each is `finish` of its degree and of that coefficient
    /// of the product of the series with `driver`, which stands on `side`.
    pub(super) fn scalar_recurrence(
        self,
        own: &Parts<E>,
        (driver, side): (Slice<'_, E>, Side),
        degrees: Range<usize>,
        mut finish: impl FnMut(usize, E) -> Result<E>,
    ) -> Result<Parts<E>> {
        let taps: Vec<E> =
            self.pack(driver.slice(1..SHORT), 1, None)?.0.iter().rev().cloned().collect();
        let first = degrees.start.saturating_sub(taps.len());
        let mut run = self.pack(own.slice(first..degrees.start), first, None)?.0.into_owned();
        run.resize(degrees.start - first, self.ring.zero());
        run.reserve_exact(degrees.len());
        for degree in degrees.clone() {
            let count = taps.len().min(run.len());
            let (left, right) =
                side.arrange(&run[run.len() - count..], &taps[taps.len() - count..]);
            let next = finish(degree, self.ring.dot(left.iter().zip(right)))?;
            run.push(next);
            poll(count)?;
        }
        let mut parts = Parts::default();
        run.drain(..degrees.start - first);
        self.push_run(&mut parts, degrees.start, run.into(), Denominator::ONE);
        Ok(parts)
    }
}
