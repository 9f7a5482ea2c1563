//! The recurrences of special functions, which leave few of them as generators.

use krull_algebra_traits::{Extension, Result, Ring};
use krull_lazy_series::{Expression, Function, PowerSeries};
use krull_polynomials::{Factoring, RationalFunction};
use num_traits::ToPrimitive;

use super::{Algebra, outside};

/// No recurrence is followed for more steps.
const MOST_STEPS: u32 = 64;

impl<R: Factoring> Algebra<R> {
    /// `function` of the `operand`, whose translation is `z`, if other generators give it.
    pub(super) fn by_recurrence(
        &mut self,
        function: Function,
        operand: &Expression<R>,
        z: &RationalFunction<R>,
    ) -> Result<Option<RationalFunction<R>>> {
        match function {
            _ if !self.has_calculus() => Ok(None),
            Function::BesselJ(n) => self.bessel(n, &operand.to_series(&self.ring)?, z).map(Some),
            Function::Gamma => self.gamma(&operand.to_series(&self.ring)?, z),
            _ => Ok(None),
        }
    }

    /// Every index follows from 0 and 1, so derivatives bring no further generators.
    fn bessel(
        &mut self,
        n: i32,
        series: &PowerSeries<R>,
        z: &RationalFunction<R>,
    ) -> Result<RationalFunction<R>> {
        if n.unsigned_abs() > MOST_STEPS {
            return Err(outside());
        }
        self.check_divisor(z)?;
        let (base, two) = (self.ring.base().clone(), self.field.integer(2));

        // At 0 their equation is singular, as that of a hypergeometric series is.
        let mut pair = if series.is_zero_up_to(0)? {
            let t = series.pow(2).checked_div(&self.ring.integer(-4))?;
            let [even, odd] = [1, 2].map(|lower| t.hypergeometric(&[], &[base.integer(lower)]));
            [self.element(&even?)?, self.element(&odd?)?.checked_mul(z)?.checked_div(&two)?]
        } else {
            let mut value = |index| self.function(Function::BesselJ(index), z, series);
            [value(0)?, value(1)?]
        };
        let step = two.checked_div(z)?;
        for k in 1..=n.abs() {
            let [before, last] = pair;
            let multiple = step.checked_mul(&self.field.integer(k.into()))?.checked_mul(&last)?;
            pair = [last, multiple.checked_sub(&before)?];
        }
        Ok(if n < 0 && n % 2 != 0 { -&pair[0] } else { pair[0].clone() })
    }

    /// A rational constant term is moved into `(0, 1]`.
    fn gamma(
        &mut self,
        series: &PowerSeries<R>,
        z: &RationalFunction<R>,
    ) -> Result<Option<RationalFunction<R>>> {
        let constant = self.ring.base().as_rational(&series.value_at_origin()?);
        let shift = constant.and_then(|c| c.ceil().to_i32()).map(|ceiling| i64::from(ceiling) - 1);
        let Some(shift) = shift.filter(|shift| shift.unsigned_abs() <= MOST_STEPS.into()) else {
            return Ok(None);
        };
        let start = z.checked_sub(&self.field.integer(shift))?;
        let mut value = self.function(Function::Gamma, &start, &(series - shift))?;
        for k in shift.min(0)..shift.max(0) {
            let factor = start.checked_add(&self.field.integer(k))?;
            value = if k < 0 { value.checked_div(&factor) } else { value.checked_mul(&factor) }?;
        }
        Ok(Some(value))
    }
}
