//! Functions of a series over a ring that rounds.
//!
//! The usual derivatives form `1 - c^2` or `cosh(c)^2` from the constant term `c`, which cancels or
//! overflows. Here the ring gives the derivative at `c`, and only its ratio to that is a series.

use std::ops::Range;

use krull_algebra_traits::internal::Derived;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_tps::internal::Sign;
use num_rational::BigRational;

use crate::{Function, PowerSeries};

/// While the derivative at the constant term is of this size, the usual formulas lose few digits.
const MODERATE: Range<f64> = 0.0625..4.0;

impl<R: Ring> PowerSeries<R> {
    /// The function of this series, or `None` where the formula for exact rings serves.
    pub(super) fn apply_rounded(&self, function: Function) -> Result<Option<Self>> {
        let base = self.ring.base();
        let Some(function) = function.definition::<R>().derived else { return Ok(None) };
        if !base.rounds() || matches!(function, Derived::Sinh | Derived::Cosh) {
            return Ok(None);
        }
        let is_served = if self.is_open() {
            base.derived(Derived::Tanh, &base.zero())?.is_some()
        } else {
            let slope = base.derived(function, &self.value_at_origin()?)?.and_then(|jet| jet.slope);
            slope.is_some_and(|slope| !MODERATE.contains(&base.magnitude(&slope)))
        };
        if !is_served {
            return Ok(None);
        }

        let singular = || Error::undefined("the function has no derivative at the constant term");
        let jet = move |r: &R, c| r.derived(function, &c)?.ok_or_else(singular);
        let value = self.constant_from(move |r, c| Ok(jet(r, c)?.value))?;
        let slope = self.constant_from(move |r, c| jet(r, c)?.slope.ok_or_else(singular))?;

        let divisor = match function {
            // cos(f)/cos(c), or the same for cosh.
            Derived::Tan | Derived::Tanh => {
                let sign = if function == Derived::Tan { Sign::Minus } else { Sign::Plus };
                let [_, even] = self.rotation(sign, [value.clone(), self.ring.one()])?;
                even.pow(2)
            }
            _ => self.relative_radicand(function, &slope)?,
        };
        let rate = (slope * self.euler_derivative()).unit_div(&divisor)?;
        Ok(Some(value + rate.euler_integral()))
    }

    /// For an inverse function, its `slope` at the constant term over its derivative at this series.
    fn relative_radicand(&self, function: Derived, slope: &Self) -> Result<Self> {
        let constant = self.constant_from(|_, c| Ok(c))?;
        let rest = self - &constant;

        // With q(f) = ±1 ± f^2, q(c + g)/q(c) is 1 ± g*(2*c + g)/q(c), and 1/q(c) is the slope or
        // its square.
        let has_root = !matches!(function, Derived::Atan | Derived::Atanh);
        let left = if has_root { slope * &rest } else { rest.clone() };
        let growth = left * (slope * constant * 2 + slope * rest);
        let ratio = match function {
            Derived::Atan | Derived::Asinh | Derived::Acosh => 1 + growth,
            _ => 1 - growth,
        };
        if has_root { ratio.unit_root(&BigRational::new(1.into(), 2.into())) } else { Ok(ratio) }
    }
}
