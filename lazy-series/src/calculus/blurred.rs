//! `T = F(x, T)` where `∂F/∂T` vanishes at the origin only to some precision, as in Hensel codes
//! after a cancellation.
//!
//! Each part then depends a little on itself, and inherits that doubt. So the system is no
//! recursion, and is solved by Newton's iteration around its blurred constant terms.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_matrices::MatrixRing;
use krull_tps::internal::Sign;

use super::fixed_point::{is_pointwise, value_and_slope};
use crate::engine::loses_digits;
use crate::nodes::{Recursion, Summands};
use crate::{Expression, PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeriesRing<R> {
    /// The solution, if lost digits make the system depend on its own constant terms.
    pub(super) fn blurred_solution(
        &self,
        sides: &[PowerSeries<R>],
    ) -> Result<Option<Vec<PowerSeries<R>>>> {
        if !loses_digits(self.base()) {
            return Ok(None);
        }
        let closed_form = |side: &PowerSeries<R>| {
            side.expression().filter(|e| is_pointwise(e) && e.divides_by_units(self)).cloned()
        };
        let Some(sides) = sides.iter().map(closed_form).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let constants = match self.blurred_constants(&sides) {
            Ok(Some(constants)) => constants,
            Ok(None) | Err(Error::Undefined(_)) => return Ok(None),
            Err(error) => return Err(error),
        };

        // One step from those constants blurs them as far as they are in doubt.
        let step = self.newton_correction(&sides, &constants, 0)?;
        let step = step.iter().map(|f| self.constant_term(f)).collect::<Result<Vec<_>>>()?;
        let start = sums(&constants, &step);

        let (ring, offsets) = (self.clone(), start.clone());
        let newton = move |head: &[PowerSeries<R>], known: usize| {
            ring.newton_correction(&sides, &sums(&offsets, head), known)
        };
        let rest = Recursion::new(self, &vec![1; start.len()]).iterate(None, 0, Box::new(newton));
        Ok(Some(sums(&start, &rest.unknowns())))
    }

    /// The constant terms that iteration from 0 gives, if they solve the system as far as they are
    /// known, and some `∂F/∂T` there is zero only to some precision.
    fn blurred_constants(&self, sides: &[Expression<R>]) -> Result<Option<Vec<PowerSeries<R>>>> {
        let mut point = vec![self.zero(); sides.len()];
        for _ in sides {
            let next = |side| self.constant_term(&value_and_slope(side, &point, 0)?[0]);
            point = sides.iter().map(next).collect::<Result<_>>()?;
        }

        let is_zero = |f: &PowerSeries<R>| Ok(self.base().decide_zero(&f.value_at_origin()?));
        let mut is_blurred = false;
        for (side, constant) in sides.iter().zip(&point) {
            for moving in 0..point.len() {
                let [value, slope] = value_and_slope(side, &point, moving)?;
                if is_zero(&(value - constant))? == Ok(false) {
                    return Ok(None);
                }
                is_blurred |= matches!(is_zero(&slope)?, Err(Error::Precision(_)));
            }
        }
        Ok(is_blurred.then_some(point))
    }

    fn constant_term(&self, f: &PowerSeries<R>) -> Result<PowerSeries<R>> {
        Ok(self.lift(f.value_at_origin()?))
    }

    /// `(1 - ∂F/∂T)^(-1) * (F - T)` at a `point` that is right below the degree `known`.
    fn newton_correction(
        &self,
        sides: &[Expression<R>],
        point: &[PowerSeries<R>],
        known: usize,
    ) -> Result<Vec<PowerSeries<R>>> {
        let (mut rows, mut defects) = (Vec::new(), Vec::new());
        for (i, side) in sides.iter().enumerate() {
            let mut row = Vec::new();
            for j in 0..point.len() {
                let [value, slope] = value_and_slope(side, point, j)?;
                row.push(i64::from(i == j) - slope);
                if i == j {
                    let defect =
                        Summands::default().plus(Sign::Plus, &value).plus(Sign::Minus, &point[i]);
                    defects.push(defect.within(self, known..usize::MAX));
                }
            }
            rows.push(row);
        }
        if let [defect] = &defects[..] {
            return Ok(vec![defect.unit_div(&rows[0][0])?]);
        }
        let matrices = MatrixRing::new(self.clone(), sides.len());
        let defects = matrices.vectors().from_entries(defects)?;
        Ok(matrices.from_rows(rows)?.solve(&defects)?.entries().to_vec())
    }
}

fn sums<R: Ring>(left: &[PowerSeries<R>], right: &[PowerSeries<R>]) -> Vec<PowerSeries<R>> {
    left.iter().zip(right).map(|(f, g)| f + g).collect()
}
