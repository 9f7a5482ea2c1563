//! `T = F(x, T)` where `F(0, 0)` is zero only to some precision, as in Hensel codes after a
//! cancellation.
//!
//! A constant term that depends on itself is taken as 0. Here it is known only as far as
//! `F(0, 0)` is, and every later coefficient inherits that doubt. So the system is solved by
//! Newton's iteration around the blurred constant terms.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_matrices::MatrixRing;
use krull_tps::internal::Sign;

use super::fixed_point::{is_pointwise, value_and_slope};
use crate::nodes::{Recursion, Summands};
use crate::{Expression, PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeriesRing<R> {
    /// The solution, if the constant term of an unknown was taken as 0 and its side cannot confirm
    /// that. The constant terms must have been computed.
    pub(super) fn blurred_solution(
        &self,
        unknowns: &[PowerSeries<R>],
        sides: &[PowerSeries<R>],
    ) -> Result<Option<Vec<PowerSeries<R>>>> {
        let Some(doubt) = self.doubt_about_constants(unknowns, sides)? else { return Ok(None) };
        let closed_form = |side: &PowerSeries<R>| {
            side.expression().filter(|e| is_pointwise(e) && e.divides_by_units(self)).cloned()
        };
        let Some(sides) = sides.iter().map(closed_form).collect::<Option<Vec<_>>>() else {
            return Err(doubt.context("the constant term of an unknown depends on itself"));
        };

        // One step from the assumed constants blurs them as far as they are in doubt.
        let constant = |f: &PowerSeries<R>| Ok(self.lift(f.value_at_origin()?));
        let assumed = unknowns.iter().map(constant).collect::<Result<Vec<_>>>()?;
        let step = self.newton_correction(&sides, &assumed, 0)?;
        let start = sums(&assumed, &step.iter().map(constant).collect::<Result<Vec<_>>>()?);

        let (ring, offsets) = (self.clone(), start.clone());
        let newton = move |head: &[PowerSeries<R>], known: usize| {
            ring.newton_correction(&sides, &sums(&offsets, head), known)
        };
        let rest = Recursion::new(self, &vec![1; start.len()]).iterate(None, 0, Box::new(newton));
        Ok(Some(sums(&start, &rest.unknowns())))
    }

    /// The lost precision of the first side that stands against a constant term of exactly 0.
    fn doubt_about_constants(
        &self,
        unknowns: &[PowerSeries<R>],
        sides: &[PowerSeries<R>],
    ) -> Result<Option<Error>> {
        for (unknown, side) in unknowns.iter().zip(sides) {
            if self.base().is_zero(&unknown.value_at_origin()?)
                && let Err(doubt @ Error::Precision(_)) =
                    self.base().decide_zero(&side.value_at_origin()?)
            {
                return Ok(Some(doubt));
            }
        }
        Ok(None)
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
