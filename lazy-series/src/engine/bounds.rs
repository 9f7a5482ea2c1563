//! Bounds on the degrees in which a series has parts. They follow from its operands' bounds alone,
//! and let a request skip the degrees that are certainly empty.

use num_integer::Integer;

/// What is known of a series without computing anything.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// No part below this degree is non-zero.
    pub(crate) order: usize,
    /// Nor is any from this degree on. It is `usize::MAX` unless the series is a polynomial.
    pub(crate) end: usize,
    /// Only multiples of this degree have parts. It is 0 for a constant.
    pub(crate) step: usize,
    /// Whether the series rests on a condition that has not been checked, such as that a divisor
    /// is a unit. It is then evaluated even where the other bounds say that it is zero, so that
    /// `x^5 * (1/x)` fails instead of starting with zeros.
    pub(crate) unchecked: bool,
}

impl Bounds {
    pub(crate) const ZERO: Self = Self { order: usize::MAX, end: 0, step: 0, unchecked: false };
    pub(crate) const ANY: Self = Self { order: 0, end: usize::MAX, step: 1, unchecked: false };

    pub(crate) fn is_zero(self) -> bool {
        self.end == 0
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let unchecked = self.unchecked || other.unchecked;
        Self {
            order: self.order.min(other.order),
            end: self.end.max(other.end),
            step: self.step.gcd(&other.step),
            unchecked,
        }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let unchecked = self.unchecked || other.unchecked;
        if self.is_zero() || other.is_zero() {
            return Self { unchecked, ..Self::ZERO };
        }
        let end = self.end.max(other.end).saturating_add(self.end.min(other.end) - 1);
        Self { order: self.order.saturating_add(other.order), end, ..self.plus(other) }
    }

    /// The bounds once every degree has fallen by `shift`.
    pub(crate) fn lowered(self, shift: usize) -> Self {
        let end = if self.end == usize::MAX { self.end } else { self.end.saturating_sub(shift) };
        Self { order: self.order.saturating_sub(shift), end, step: self.step.gcd(&shift), ..self }
    }

    /// The first degree from `degree` on that may have a part, if the series has no end.
    #[inline]
    pub(crate) fn next_degree(self, degree: usize) -> usize {
        match self.step {
            _ if self.unchecked && degree < 2 => degree,
            0 | 1 => degree.max(self.order),
            step => degree.max(self.order).checked_next_multiple_of(step).unwrap_or(usize::MAX),
        }
    }
}
