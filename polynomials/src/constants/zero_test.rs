//! The grounds on which a symbolic constant is known not to be zero.

use krull_algebra_traits::Elementary::{Atan, Cos, Exp, Gamma, LambertW, Log, Sin};
use krull_algebra_traits::{Extension, Result};

use super::parameters::Adjoined;
use super::{Constant, Constants};
use crate::Factoring;

impl<K: Factoring> Constants<K> {
    pub(super) fn is_proved_non_zero(&self, a: &Constant<K>) -> Result<bool> {
        if self.is_non_zero_by_lindemann(a) {
            return Ok(true);
        }
        let numerator = Constant(a.0.ring().lift(a.0.numerator().clone()));
        self.is_shown_at_sample(&numerator, |z| z.excludes_zero())
    }

    pub(super) fn is_parameter(&self, position: usize) -> bool {
        matches!(self.adjoined(position), Some(Adjoined::Parameter(_)))
    }

    /// Whether the symbol at `position` is a parameter, or Lindemann's theorem covers it.
    pub(super) fn is_transcendental(&self, position: usize) -> bool {
        if self.adjoined(position).is_some() {
            return self.is_parameter(position);
        }
        self.call(position).is_none_or(|(function, argument)| {
            matches!(function, Exp | Log | Sin | Cos | Atan | LambertW)
                && argument.as_base().is_some()
        })
    }

    /// Whether `a` is a polynomial in one transcendental number, times symbols that do not vanish.
    pub(super) fn is_non_zero_by_lindemann(&self, a: &Constant<K>) -> bool {
        let (monomial, rest) = a.0.numerator().raw().split_monomial(self.base());
        if a.0.numerator().raw().occurring().into_iter().all(|position| self.is_parameter(position))
        {
            return true;
        }
        let is_transcendental = |position| self.is_transcendental(position);
        let is_non_zero = |position| {
            is_transcendental(position)
                || self.call(position).is_some_and(|(function, _)| matches!(function, Exp | Gamma))
        };
        rest.occurring().len() <= 1
            && rest.occurring().into_iter().all(is_transcendental)
            && (0..monomial.len()).filter(|&i| monomial[i] > 0).all(is_non_zero)
    }
}
