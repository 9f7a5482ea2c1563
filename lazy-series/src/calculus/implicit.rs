//! Implicit functions and reversion, by Newton's iteration. No integer is divided by.

use krull_algebra_traits::internal::{check_commutative, check_same, decide_all_zero};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_matrices::MatrixRing;
use krull_polynomials::Variable;
use krull_tps::internal::Sign;

use crate::defined::{System, incomplete};
use crate::nodes::{Recursion, Summands};
use crate::{PowerSeries, PowerSeriesRing};

impl<R: Ring> PowerSeriesRing<R> {
    /// The series through the origin that make the `equations` vanish when they replace the
    /// `unknowns`. They lie in the ring of the other variables.
    ///
    /// Fails unless the equations vanish at the origin and their Jacobian is invertible there.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = PowerSeriesRing::new(Rationals, ["x", "z"]);
    /// let [x, z] = ring.variables();
    /// let lambert = ring.implicit(&[&z * z.exp()? - x], &["z"])?;
    /// assert_eq!(lambert[0].truncate(3)?.to_string(), "x - x^2 + 3/2*x^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn implicit(
        &self,
        equations: &[PowerSeries<R>],
        unknowns: &[impl Variable],
    ) -> Result<Vec<PowerSeries<R>>> {
        equations.iter().try_for_each(|equation| check_same(self, &equation.ring))?;
        let positions = unknowns
            .iter()
            .map(|unknown| unknown.position(self.names()))
            .collect::<Result<Vec<_>>>()?;
        let rest = self
            .names()
            .iter()
            .enumerate()
            .filter(|(i, _)| !positions.contains(i))
            .map(|(_, name)| name);
        let ring = Self::new(self.base().clone(), rest).with_style(self.style);
        if equations.len() != positions.len()
            || ring.names().len() + positions.len() != self.names().len()
        {
            return Err(Error::undefined(format!(
                "{} equations need as many distinct unknowns",
                equations.len()
            )));
        }
        ring.solve_for(equations, positions, vec![ring.zero(); equations.len()])
    }

    /// The values, in this ring, of the variables at `positions` for which `sides` equal `targets`.
    /// The other variables of `sides` are matched by name.
    fn solve_for(
        &self,
        sides: &[PowerSeries<R>],
        positions: Vec<usize>,
        targets: Vec<PowerSeries<R>>,
    ) -> Result<Vec<PowerSeries<R>>> {
        check_commutative(self.base(), "an implicit function")?;
        let Some(names) = sides.first().map(|side| side.ring.names()) else {
            return Ok(Vec::new());
        };
        let jacobian = sides
            .iter()
            .map(|side| positions.iter().map(|&position| side.derivative(position)).collect())
            .collect::<Result<Vec<Vec<_>>>>()?;
        let open = PowerSeries::outermost_open(sides);
        let offsets = if open.is_none() { self.offsets(sides, &jacobian)? } else { None };
        let shifted = move |solution: &[PowerSeries<R>]| match &offsets {
            Some(offsets) => solution.iter().zip(offsets).map(|(f, offset)| f + offset).collect(),
            None => solution.to_vec(),
        };
        let parameters: Vec<_> =
            names.iter().map(|name| self.variable(name).unwrap_or_else(|_| self.zero())).collect();
        let (ring, sides, recursion) =
            (self.clone(), sides.to_vec(), Recursion::new(self, &vec![1; sides.len()]));
        let shift = shifted.clone();
        let point = move |solution: &[PowerSeries<R>]| {
            let mut values = parameters.clone();
            positions.iter().zip(shift(solution)).for_each(|(&i, value)| values[i] = value);
            values
        };
        let equations = {
            let (point, sides, targets) = (point.clone(), sides.clone(), targets.clone());
            move |unknowns: &[PowerSeries<R>]| {
                let equation = |(side, target): (&PowerSeries<R>, PowerSeries<R>)| {
                    Ok(side.expression().ok_or_else(incomplete)?.at(self, &point(unknowns))?
                        - target)
                };
                sides.iter().zip(targets).map(equation).collect()
            }
        };
        let newton = move |solution: &[PowerSeries<R>], known: usize| {
            let values = point(solution);
            let defect = |(side, target): (&PowerSeries<R>, _)| {
                Ok(Summands::default()
                    .plus(Sign::Plus, target)
                    .plus(Sign::Minus, &side.compose(&ring, &values)?)
                    .within(&ring, known..usize::MAX))
            };
            let defects = sides.iter().zip(&targets).map(defect).collect::<Result<Vec<_>>>()?;
            let slopes = jacobian
                .iter()
                .map(|row| row.iter().map(|entry| entry.compose(&ring, &values)).collect())
                .collect::<Result<Vec<Vec<_>>>>()?;
            if let [defect] = &defects[..] {
                return Ok(vec![defect.unit_div(&slopes[0][0])?]);
            }
            let matrices = MatrixRing::new(ring.clone(), defects.len());
            Ok(matrices
                .from_rows(slopes)?
                .solve(&matrices.vectors().from_entries(defects)?)?
                .entries()
                .to_vec())
        };
        let solution = recursion.iterate(open, 0, Box::new(newton));
        Ok(shifted(&System::describe(solution.unknowns(), equations)))
    }

    /// Checks that `sides` have one solution through the origin. Where they vanish there only to
    /// some precision, so does the solution, and these are its constant terms: one Newton step
    /// from 0. Solving around them carries the doubt into every later coefficient.
    fn offsets(
        &self,
        sides: &[PowerSeries<R>],
        jacobian: &[Vec<PowerSeries<R>>],
    ) -> Result<Option<Vec<PowerSeries<R>>>> {
        let at_origin = |row: &[PowerSeries<R>]| {
            row.iter().map(PowerSeries::value_at_origin).collect::<Result<Vec<_>>>()
        };
        let (base, defects) = (self.base(), at_origin(sides)?);
        let is_exact = match decide_all_zero(base, &defects) {
            Ok(true) => true,
            Ok(false) => {
                return Err(Error::undefined(
                    "no solution passes through the origin: an equation fails there, in degree 0",
                ));
            }
            Err(Error::Precision(_)) => false,
            Err(error) => return Err(error),
        };

        let rows = jacobian.iter().map(|row| at_origin(row)).collect::<Result<Vec<_>>>()?;
        let matrices = MatrixRing::new(base.clone(), sides.len());
        let slopes = matrices.from_rows(rows)?;
        slopes.inverse().map_err(|e| {
            e.context("the Jacobian at the origin is not invertible, so degree 1 is not determined")
        })?;
        if is_exact {
            return Ok(None);
        }
        let step = slopes.solve(&matrices.vectors().from_entries(defects)?)?;
        Ok(Some(step.entries().iter().map(|c| self.lift(base.neg(c))).collect()))
    }
}

impl<R: Ring> PowerSeries<R> {
    /// The compositional inverse in `variable`: the `g` through the origin with `self(g) = variable`.
    /// Any other variables are parameters. It costs about three compositions.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// assert!(x.sin()?.revert("x")?.equals_up_to(&x.asin()?, 20)?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn revert(&self, variable: impl Variable) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        Ok(self
            .ring
            .solve_for(
                std::slice::from_ref(self),
                vec![position],
                vec![self.ring.variable(position)?],
            )?
            .swap_remove(0))
    }
}
