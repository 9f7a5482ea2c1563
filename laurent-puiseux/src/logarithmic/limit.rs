//! How a series behaves as its variable tends to 0.

use std::cmp::Ordering;

use krull_algebra_traits::{Error, Result};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::coefficients::dominant;
use super::{LogarithmicSeries, Logarithms, Term};

/// What a series tends to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Limit<E> {
    /// A number.
    Finite(E),
    /// It grows along the positive real axis.
    Infinity,
    /// It grows along the negative real axis.
    MinusInfinity,
}

/// How a series begins.
pub(super) enum Start<R: Logarithms> {
    /// With this term, whose exponent is negative.
    Pole(Term<R::Element>),
    /// With a constant term, which may be zero or have logarithms. The series stores nothing before it.
    Constant(R::Element, LogarithmicSeries<R>),
}

impl<R: Logarithms> LogarithmicSeries<R> {
    /// Reads no term past the constant one, so that it never searches.
    pub(super) fn start(&self) -> Result<Start<R>> {
        let zero = BigRational::zero();
        if self.series.corner[0].is_positive() {
            return Ok(Start::Constant(self.base().zero(), self.clone()));
        }
        let (mut vanished, mut constant) = (Vec::new(), self.base().zero());
        for term in self.stored_terms(&zero)? {
            if term.exponent == zero {
                constant = term.coefficient;
            } else if self.base().decide_zero(&term.coefficient)? {
                vanished.push(term);
            } else {
                return Ok(Start::Pole(term));
            }
        }
        let bounded = if vanished.is_empty() {
            self.clone()
        } else {
            self.checked_sub(&self.sum_of(vanished)?)?
        };
        Ok(Start::Constant(constant, bounded))
    }

    /// The limit as the variable tends to 0 from above.
    ///
    /// It is [`Error::Undecided`] if that rests on a constant that cannot be told from zero, or on the
    /// sign of a parameter, and [`Error::Undefined`] if the series grows in a direction that is not real.
    pub fn limit(&self) -> Result<Limit<R::Element>> {
        let base = self.base();
        let (c, is_pole) = match self.start()? {
            Start::Pole(term) => (term.coefficient, true),
            Start::Constant(c, _) if base.in_logarithm(&c)?.is_none() => {
                let is_zero = matches!(base.decide_zero(&c), Ok(true));
                return Ok(Limit::Finite(if is_zero { base.zero() } else { c }));
            }
            Start::Constant(c, _) => (c, false),
        };
        let Some(first) = dominant(base, &c)?.filter(|first| is_pole || first.power >= 0) else {
            return Ok(Limit::Finite(base.zero()));
        };
        if !is_pole && first.power == 0 {
            return Ok(Limit::Finite(first.factor));
        }

        let (signs, factor) = (base.signs(&first.factor)?, base.display(&first.factor));
        match (signs.re.map(|sign| first.oriented(sign)), signs.im) {
            (Some(Ordering::Greater), Some(Ordering::Equal)) => Ok(Limit::Infinity),
            (Some(Ordering::Less), Some(Ordering::Equal)) => Ok(Limit::MinusInfinity),
            (_, Some(Ordering::Less | Ordering::Greater)) => Err(Error::undefined(format!(
                "there is no limit: the value grows as a multiple of {factor}, which is not real"
            ))),
            _ => Err(Error::undecided(format!(
                "the limit is infinite, and the sign of {factor} is not known"
            ))),
        }
    }
}
