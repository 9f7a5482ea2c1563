//! The differential equation of a hypergeometric series, which ends its chain of derivatives.
//!
//! Each derivative is a multiple of the series with all parameters raised by 1. So the generators
//! are such *shifts*, and once there are as many in a row as the order of the equation, that gives
//! the next one.

use krull_algebra_traits::{AbelianGroup, Extension, Result, Ring};
use krull_lazy_series::internal::{Callee, Hypergeometric};
use krull_polynomials::{Factoring, RationalFunction};

use super::Algebra;
use super::algebra::{Name, are_same};

impl<R: Factoring> Algebra<R> {
    /// The value of `own` at `t` in terms of the shifts before it, if those are generators.
    pub(super) fn by_lower_shifts(
        &self,
        own: &Hypergeometric<R>,
        t: &RationalFunction<R>,
    ) -> Result<Option<RationalFunction<R>>> {
        let (base, field) = (self.ring.base(), &self.field);
        let order = own.upper.len().max(own.lower.len() + 1);
        let shifts: Option<Vec<_>> =
            (1..=order).rev().map(|k| self.shift_before(own, k, t)).collect();
        let Some(shifts) = shifts else { return Ok(None) };

        // The equation is Π(θ + b)*F' = Π(θ + a)*F. Here is its coefficient of each derivative.
        let first = shifts[0].1;
        let mut equation = vec![field.zero(); order + 1];
        for (k, c) in in_derivatives(base, &first.lower).into_iter().enumerate() {
            equation[k + 1] += self.constant(c) * t.pow(k as u64)?;
        }
        for (k, c) in in_derivatives(base, &first.upper).into_iter().enumerate() {
            equation[k] -= self.constant(c) * t.pow(k as u64)?;
        }

        // A derivative is `scale` times a shift.
        let (mut sum, mut scale) = (field.zero(), base.one());
        for (c, (index, shift)) in equation.iter().zip(&shifts) {
            sum = sum.checked_add(&(c * self.constant(scale.clone()) * self.symbol(*index)?))?;
            scale = base.mul(&scale, &shift.slope()?);
        }
        if base.decide_zero(&scale)? {
            return Ok(None);
        }
        self.check_divisor(&equation[order])?;
        (-sum).checked_div(&(&equation[order] * self.constant(scale))).map(Some)
    }

    /// The generator at `t` whose parameters are those of `own` less `k`.
    fn shift_before(
        &self,
        own: &Hypergeometric<R>,
        k: usize,
        t: &RationalFunction<R>,
    ) -> Option<(usize, &Hypergeometric<R>)> {
        self.generators.iter().enumerate().find_map(|(index, generator)| {
            let Name::Call(Callee::Hypergeometric(other)) = &generator.name else { return None };
            (own.is_shift_of(other, k) && are_same(&generator.arguments[0], t))
                .then_some((index, &**other))
        })
    }
}

/// The `c_k` with `Π(θ + a) = Σ c_k*t^k*(d/dt)^k`, for `a` among the `parameters`.
fn in_derivatives<R: Ring>(base: &R, parameters: &[R::Element]) -> Vec<R::Element> {
    let mut coefficients = vec![base.one()];
    for a in parameters {
        // θ takes the k-th of those operators to the next one, plus k times itself.
        let mut next = vec![base.zero()];
        next.extend_from_slice(&coefficients);
        for (k, (sum, c)) in (0..).zip(next.iter_mut().zip(&coefficients)) {
            base.add_mul(sum, c, &base.add(a, &base.integer(k)));
        }
        coefficients = next;
    }
    coefficients
}
