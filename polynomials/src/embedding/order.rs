//! Comparing algebraic numbers by their real parts, and then by their imaginary parts.

use std::cmp::Ordering;

use krull_algebra_traits::Result;

use super::{Embedded, Form, Size, settle};
use crate::enclosure::FIRST_PRECISION;

/// In a listing, real parts that agree as far as a root bound of this degree count as a tie. A
/// proof can cost far more than finding the numbers did, and the order of a list claims nothing.
const LISTING_DEGREE: u64 = 256;

impl Embedded {
    /// The order of two different numbers: by real part, and then by imaginary part.
    pub(super) fn compare(&self, other: &Self) -> Result<Ordering> {
        match self.compare_real_parts(other, u64::MAX)? {
            Ordering::Equal => settle(|precision| {
                Ok((&self.enclose(precision)? - &other.enclose(precision)?).im.sign())
            }),
            order => Ok(order),
        }
    }

    /// The order of the real parts, for listing numbers.
    pub(crate) fn compare_for_listing(&self, other: &Self) -> Result<Ordering> {
        self.compare_real_parts(other, LISTING_DEGREE)
    }

    fn compare_real_parts(&self, other: &Self, most_degree: u64) -> Result<Ordering> {
        if let (Form::Rational(a), Form::Rational(b)) = (&self.0, &other.0) {
            return Ok(a.cmp(b));
        }
        let gap = &self.enclose(FIRST_PRECISION)? - &other.enclose(FIRST_PRECISION)?;
        if let Some(order) = gap.re.sign() {
            return Ok(order);
        }

        // Most ties are between conjugates or on the imaginary axis, where the bounds are far
        // better than the general one.
        let (a, b) = (Size::of(self), Size::of(other));
        let zero_below = |degree: u64| a.zero_below(&b, degree.min(most_degree));
        let [re_a, re_b] = [a.degree, b.degree].map(degree_of_real_part);
        let conjugate_below = zero_below(a.degree.saturating_mul(b.degree)) - 1;
        let imaginary_below = zero_below(re_a.max(re_b));
        let equal_below = zero_below(re_a.saturating_mul(re_b));

        settle(|precision| {
            let (z, w) = (self.enclose(precision)?, other.enclose(precision)?);
            let gap = &z - &w.conjugate();
            let is_tie = gap.upper_scale() < conjugate_below
                || z.re.upper_scale().max(w.re.upper_scale()) < imaginary_below
                || gap.re.upper_scale() < equal_below;
            Ok(gap.re.sign().or(is_tie.then_some(Ordering::Equal)))
        })
    }
}

/// A real part is that of a real number, or half the sum of two of the number's conjugates.
fn degree_of_real_part(degree: u64) -> u64 {
    degree.max(degree.saturating_mul(degree - 1) / 2)
}
