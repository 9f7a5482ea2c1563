//! Recursive definitions and differential equations.

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Error, Result, Ring, RingKind};
use krull_polynomials::Variable;

use super::fixed_point::{RELAXED_DEGREES, newton_step};
use crate::defined::System;
use crate::nodes::Recursion;
use crate::{PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeriesRing<R> {
    /// The series `T` with `T = side(T)`.
    ///
    /// Each part of the right side may depend only on earlier parts of `T`; evaluation fails at
    /// the first degree where it does not. A constant term that depends on itself is taken as 0,
    /// and then checked. The closure builds with `T` and must not evaluate it. The time is
    /// quasi-linear in the number of terms.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Integers, ["x"]);
    /// let [x] = ring.variables();
    /// let catalan = ring.fix(|c| Ok(1 + &x * c * c))?;
    /// assert_eq!(catalan.coefficient(&[10])?, 16796.into());
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn fix(
        &self,
        side: impl FnOnce(&PowerSeries<R>) -> Result<PowerSeries<R>>,
    ) -> Result<PowerSeries<R>> {
        Ok(self.fix_system(1, |unknowns| Ok(vec![side(&unknowns[0])?]))?.swap_remove(0))
    }

    /// [`fix`](Self::fix) for `count` series that are defined in terms of one another.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x"]);
    /// let [x] = ring.variables();
    /// let parity = ring.fix_system(2, |f| Ok(vec![1 + &x * &f[1], &x * &f[0]]))?;
    /// assert_eq!(parity[1].truncate(5)?.to_string(), "x + x^3 + x^5");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn fix_system(
        &self,
        count: usize,
        sides: impl FnOnce(&[PowerSeries<R>]) -> Result<Vec<PowerSeries<R>>>,
    ) -> Result<Vec<PowerSeries<R>>> {
        let recursion = Recursion::new(self, &vec![0; count]);
        let system = System::new();
        let named = |(index, unknown)| system.unknown(index, unknown);
        let unknowns: Vec<_> = recursion.unknowns().iter().enumerate().map(named).collect();
        let sides = recursion.build(|| sides(&unknowns))?;
        let equations: Vec<_> = unknowns.iter().zip(&sides).map(|(f, side)| f - side).collect();
        // Within an enclosing definition, the sides may hold its unknowns too.
        let is_outermost =
            PowerSeries::outermost_open(&sides) == PowerSeries::outermost_open(&unknowns);
        let newton = match &sides[..] {
            [side] if is_outermost && count == 1 => newton_step(side),
            _ => None,
        };
        let solution = recursion.solve(sides.clone(), newton, RELAXED_DEGREES)?;
        if is_outermost && let Some(blurred) = self.blurred_solution(&sides)? {
            return Ok(blurred);
        }
        solution.check_constant_terms()?;
        Ok(system.close(solution.unknowns(), &equations))
    }

    /// The solution of the system `y' = slopes(y)` that is `initial` where `variable` is 0.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x"]);
    /// let tan = ring.solve_ode("x", &[ring.zero()], |y| Ok(vec![1 + &y[0] * &y[0]]))?;
    /// assert_eq!(tan[0].truncate(5)?.to_string(), "x + 1/3*x^3 + 2/15*x^5");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn solve_ode(
        &self,
        variable: impl Variable,
        initial: &[PowerSeries<R>],
        slopes: impl FnOnce(&[PowerSeries<R>]) -> Result<Vec<PowerSeries<R>>>,
    ) -> Result<Vec<PowerSeries<R>>> {
        let position = variable.position(self.names())?;
        self.fix_system(initial.len(), |unknowns| {
            let slopes = slopes(unknowns)?;
            if slopes.len() != initial.len() {
                return Err(Error::undefined(format!(
                    "there are {} initial values and {} equations",
                    initial.len(),
                    slopes.len()
                )));
            }
            let side = |(start, slope): (&PowerSeries<R>, PowerSeries<R>)| {
                start
                    .substitute(position, &self.zero_series())?
                    .checked_add(&slope.integral(position)?)
            };
            initial.iter().zip(slopes).map(side).collect()
        })
    }

    /// The solution of `Σ coefficients[k] * y^(k) = right` whose first derivatives are `initial`
    /// where `variable` is 0. The last coefficient must be a unit.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x"]);
    /// let [x] = ring.variables();
    /// // Airy's equation, y'' = x*y.
    /// let (zero, one) = (ring.zero(), ring.one());
    /// let y = ring.solve_linear_ode("x", &[-x, zero.clone(), one.clone()], &zero, &[one, zero.clone()])?;
    /// assert_eq!(y.truncate(6)?.to_string(), "1 + 1/6*x^3 + 1/180*x^6");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn solve_linear_ode(
        &self,
        variable: impl Variable,
        coefficients: &[PowerSeries<R>],
        right: &PowerSeries<R>,
        initial: &[PowerSeries<R>],
    ) -> Result<PowerSeries<R>> {
        let Some((leading, lower)) =
            coefficients.split_last().filter(|(_, lower)| lower.len() == initial.len())
        else {
            return Err(Error::undefined(format!(
                "{} initial values need {} coefficients",
                initial.len(),
                initial.len() + 1
            )));
        };
        // The leading coefficient stands on the left. Where that is no matter, `a/b` reads better.
        let side = if self.kind() >= RingKind::Commutative { Side::Right } else { Side::Left };
        let highest = |derivatives: &[PowerSeries<R>]| {
            let rest = right.checked_sub(&self.dot(lower.iter().zip(derivatives)))?;
            rest.unit_quotient(leading, side)
                .map_err(|e| e.context("the origin is a singular point of the equation"))
        };
        if initial.is_empty() {
            return highest(&[]);
        }
        Ok(self
            .solve_ode(variable, initial, |y| Ok([&y[1..], &[highest(y)?]].concat()))?
            .swap_remove(0))
    }
}
