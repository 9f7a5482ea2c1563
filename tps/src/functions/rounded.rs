//! Functions of a series over a ring that rounds.
//!
//! The usual derivatives form `1 - c^2` or `cosh(c)^2` from the constant term `c`, which cancels or
//! overflows. Here the ring gives the derivative at `c`, and only its ratio to that is a series.

use std::ops::Range;

use krull_algebra_traits::internal::Derived;
use krull_algebra_traits::{Error, Result, Ring};
use num_rational::BigRational;

use super::{Analytic, Function};
use crate::graded::Sign;

/// While the derivative at the constant term is of this size, the usual formulas lose few digits.
const MODERATE: Range<f64> = 0.0625..4.0;

/// The function of `f`, or `None` where the formula for exact rings serves.
pub(super) fn apply<R: Ring, S: Analytic<R>>(f: &S, function: Function) -> Result<Option<S>> {
    let base = f.base();
    let Some(function) = function.definition::<R, S>().derived else { return Ok(None) };
    if !base.rounds() || matches!(function, Derived::Sinh | Derived::Cosh) {
        return Ok(None);
    }
    let is_served = match f.origin()? {
        None => base.derived(Derived::Tanh, &base.zero())?.is_some(),
        Some(c) => {
            let slope = base.derived(function, &c)?.and_then(|jet| jet.slope);
            slope.is_some_and(|slope| !MODERATE.contains(&base.magnitude(&slope)))
        }
    };
    if !is_served {
        return Ok(None);
    }

    let singular = || Error::undefined("the function has no derivative at the constant term");
    let jet = move |r: &R, c| r.derived(function, &c)?.ok_or_else(singular);
    let value = f.constant_from(move |r, c| Ok(jet(r, c)?.value))?;
    let slope = f.constant_from(move |r, c| jet(r, c)?.slope.ok_or_else(singular))?;

    let divisor = match function {
        // cos(f)/cos(c), or the same for cosh.
        Derived::Tan | Derived::Tanh => {
            let sign = if function == Derived::Tan { Sign::Minus } else { Sign::Plus };
            let [_, even] = f.rotation(sign, [value.clone(), f.lift(base.one())])?;
            even.squared()?
        }
        _ => relative_radicand(f, function, &slope)?,
    };
    let rate = slope.times(&f.euler()?)?.over(&divisor)?;
    value.plus(&rate.euler_inverse()?).map(Some)
}

/// For an inverse function, its `slope` at the constant term over its derivative at `f`.
fn relative_radicand<R: Ring, S: Analytic<R>>(f: &S, function: Derived, slope: &S) -> Result<S> {
    let constant = f.constant_from(|_, c| Ok(c))?;
    let rest = f.minus(&constant)?;

    // With q(f) = ±1 ± f^2, q(c + g)/q(c) is 1 ± g*(2*c + g)/q(c), and 1/q(c) is the slope or
    // its square.
    let has_root = !matches!(function, Derived::Atan | Derived::Atanh);
    let left = if has_root { slope.times(&rest)? } else { rest.clone() };
    let right = slope.times(&constant)?.times(&f.integer(2))?.plus(&slope.times(&rest)?)?;
    let growth = left.times(&right)?;
    let ratio = match function {
        Derived::Atan | Derived::Asinh | Derived::Acosh => f.integer(1).plus(&growth)?,
        _ => f.integer(1).minus(&growth)?,
    };
    if has_root { ratio.unit_root(&BigRational::new(1.into(), 2.into())) } else { Ok(ratio) }
}
