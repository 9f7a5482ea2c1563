//! L'Hôpital's rule. An expression can fail where its series does not, as `sin(x*y)/y` does at `y = 0`.

use std::cell::Cell;
use std::collections::VecDeque;

use krull_algebra_traits::{AbelianGroup, Result, Ring};
use num_traits::Signed;

use crate::defined::incomplete;
use crate::expression::Head;
use crate::operator::Operator;
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// How many divisors and derivatives of them are tried, in all.
const MAX_DIVISORS: usize = 48;

/// A substitution of `values` without constant term, at which a divisor may vanish.
pub(super) struct Limit<'a, R: Ring> {
    source: &'a PowerSeriesRing<R>,
    ring: &'a PowerSeriesRing<R>,
    values: &'a [PowerSeries<R>],
    tried: Cell<usize>,
}

impl<'a, R: Ring> Limit<'a, R> {
    pub(super) fn new(
        source: &'a PowerSeriesRing<R>,
        ring: &'a PowerSeriesRing<R>,
        values: &'a [PowerSeries<R>],
    ) -> Self {
        Self { source, ring, values, tried: Cell::new(0) }
    }

    /// The image of `f`, with an expression.
    pub(super) fn of(&self, f: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        f.expression().ok_or_else(incomplete)?.expand_with(self.ring, &|e| match e.head() {
            Head::Polynomial(_) => Some(e.at(self.ring, self.values)),
            Head::Operator(Operator::Quotient) => Some(self.of_quotient(e)),
            _ => None,
        })
    }

    /// By Leibniz's rule, the first derivative of `q*divisor` that survives is `q` times that of the divisor.
    fn of_quotient(&self, e: &Expression<R>) -> Result<PowerSeries<R>> {
        let mut pairs = VecDeque::from([(self.fraction(e)?, 0)]);
        while let Some(([dividend, divisor], first)) = pairs.pop_front() {
            if self.tried.replace(self.tried.get() + 1) >= MAX_DIVISORS {
                break;
            }
            let image = self.of(&divisor)?;
            if !self.ring.is_zero(&image) {
                return self.of(&dividend)?.checked_div(&image);
            }
            for i in first..self.values.len() {
                let slope = divisor.derivative(i)?;
                if !self.source.is_zero(&slope) {
                    pairs.push_back(([dividend.derivative(i)?, slope], i));
                }
            }
        }
        Err(incomplete())
    }

    /// `e` over one denominator. A quotient left in the dividend would come back in each derivative.
    fn fraction(&self, e: &Expression<R>) -> Result<[PowerSeries<R>; 2]> {
        let (zero, one) = (self.source.zero(), self.source.one());
        let parts = || e.operands().iter().map(|e| self.fraction(e));
        let part = |i: usize| self.fraction(&e.operands()[i]);
        match e.head() {
            Head::Operator(Operator::Sum) => parts()
                .try_fold([zero, one], |[a, b], next| next.map(|[c, d]| [a * &d + c * &b, b * d])),
            Head::Operator(Operator::Product) => parts()
                .try_fold([one.clone(), one], |[a, b], next| next.map(|[c, d]| [a * c, b * d])),
            Head::Operator(Operator::Negative) => part(0).map(|[a, b]| [-a, b]),
            Head::Operator(Operator::Quotient) => {
                let ([a, b], [c, d]) = (part(0)?, part(1)?);
                Ok([a * d, b * c])
            }
            Head::Operator(Operator::Power(n)) if n.is_integer() && n.is_positive() => {
                Ok(part(0)?.map(|f| f.pow(n.to_integer())))
            }
            _ => Ok([e.to_series(self.source)?, one]),
        }
    }
}
