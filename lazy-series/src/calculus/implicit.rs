//! Implicit functions and reversion, by Newton's iteration. No integer is divided by.

use krull_algebra_traits::internal::{check_commutative, check_same};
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
        if open.is_none() {
            if !sides.iter().try_fold(true, |zero, side| Ok(zero && side.is_zero_up_to(0)?))? {
                return Err(Error::undefined(
                    "no solution passes through the origin: an equation fails there, in degree 0",
                ));
            }
            let at_origin = jacobian
                .iter()
                .map(|row| row.iter().map(PowerSeries::value_at_origin).collect())
                .collect::<Result<Vec<Vec<_>>>>()?;
            let inverse =
                MatrixRing::new(self.base().clone(), sides.len()).from_rows(at_origin)?.inverse();
            inverse.map_err(|e| {
                e.context(
                    "the Jacobian at the origin is not invertible, so degree 1 is not determined",
                )
            })?;
        }
        let parameters: Vec<_> =
            names.iter().map(|name| self.variable(name).unwrap_or_else(|_| self.zero())).collect();
        let (ring, sides, recursion) =
            (self.clone(), sides.to_vec(), Recursion::new(self, &vec![1; sides.len()]));
        let point = move |solution: &[PowerSeries<R>]| {
            let mut values = parameters.clone();
            positions.iter().zip(solution).for_each(|(&i, value)| values[i] = value.clone());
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
        Ok(System::describe(recursion.iterate(open, 0, Box::new(newton)).unknowns(), equations))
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
