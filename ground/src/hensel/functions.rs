//! The p-adic elementary functions, by their Taylor series where those converge (Koblitz, "p-adic
//! Numbers, p-adic Analysis, and Zeta-Functions", chapter IV).
//!
//! The sums are taken in codes, so an argument that is only known to be `O(p^r)` gives a value that
//! is known as far, and no further.

use krull_algebra_traits::{AbelianGroup, Elementary, Error, Result, Ring};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{HenselCode, HenselCodes};

/// The series `Σ ±t^k/k!` or `Σ ±t^k/k`, over `k = first, first + step, ...`.
struct Taylor {
    first: usize,
    step: usize,
    alternates: bool,
    has_factorials: bool,
}

impl HenselCodes {
    pub(super) fn value(&self, function: Elementary, a: &HenselCode) -> Result<HenselCode> {
        let outside = || Error::undefined(format!("{} is not in {self:?}", function.call_text(a)));
        let series = match function {
            Elementary::Exp => {
                Taylor { first: 0, step: 1, alternates: false, has_factorials: true }
            }
            Elementary::Cos => Taylor { first: 0, step: 2, alternates: true, has_factorials: true },
            Elementary::Sin => Taylor { first: 1, step: 2, alternates: true, has_factorials: true },
            Elementary::Log => {
                Taylor { first: 1, step: 1, alternates: true, has_factorials: false }
            }
            Elementary::Atan => {
                Taylor { first: 1, step: 2, alternates: true, has_factorials: false }
            }
            _ => return Err(outside()),
        };
        let t = if function == Elementary::Log { self.sub(a, &self.one()) } else { a.clone() };

        let least_order = 1 + u8::from(series.has_factorials && self.prime().is_even());
        if t.exponent.as_ref().is_some_and(|order| *order < BigInt::from(least_order)) {
            self.decide_zero(&t)?;
            return Err(outside());
        }
        self.sum_of(&series, &t)
    }

    fn sum_of(&self, series: &Taylor, t: &HenselCode) -> Result<HenselCode> {
        // Each factor `t` gains at least half its order over what the divisors lose, so later
        // terms lie beyond the last digit.
        let order = t.exponent.as_ref().and_then(ToPrimitive::to_usize).unwrap_or(usize::MAX);
        let last = 2 * self.length() / order + 8;

        let (mut sum, mut power, mut is_negative) = (self.zero(), self.one(), false);
        for k in 0..=last {
            poll(self.length())?;
            let divisor = self.integer(k as i64);
            if k > 0 {
                power = self.mul(&power, t);
            }
            if k > 0 && series.has_factorials {
                power = self.div(&power, &divisor)?;
            }
            if k < series.first || !(k - series.first).is_multiple_of(series.step) {
                continue;
            }
            let term =
                if series.has_factorials { power.clone() } else { self.div(&power, &divisor)? };
            sum = if is_negative { self.sub(&sum, &term) } else { self.add(&sum, &term) };
            is_negative ^= series.alternates;
        }
        Ok(sum)
    }
}
