//! Implicit functions and reversion of truncated series, by Newton's iteration in exact rings of
//! doubling order. No integer is divided by, and the solution is known as far as the equations are.

use krull_algebra_traits::internal::{check_commutative, check_member, decide_all_zero};
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::Variable;

use super::{Tps, TpsRing, Truncated, TruncatedRing};
use crate::MatrixRing;

/// The equations `sides = target`, where the unknowns are the variables at `positions`.
struct System<'a, R: Ring> {
    sides: Vec<Truncated<R>>,
    jacobian: Vec<Vec<Truncated<R>>>,
    positions: &'a [usize],
    /// The position of a variable in the ring of the solution, or `None` for 0.
    target: Option<usize>,
}

impl<R: Ring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// The series through the origin that make the `equations` vanish when they replace the
    /// `unknowns`. They lie in the ring of the other variables, with the same truncation order.
    ///
    /// Fails unless the equations vanish at the origin and their Jacobian is invertible there.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Rationals, ["x", "z"], 4);
    /// let [x, z] = ring.variables();
    /// let lambert = ring.implicit(&[&z * z.exp()? - x], &["z"])?;
    /// assert_eq!(lambert[0].to_string(), "x - x^2 + 3/2*x^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn implicit(
        &self,
        equations: &[Tps<R, ORDER_TERM>],
        unknowns: &[impl Variable],
    ) -> Result<Vec<Tps<R, ORDER_TERM>>> {
        equations.iter().try_for_each(|equation| check_member(self, equation))?;
        let positions = unknowns.iter().map(|unknown| unknown.position(self.names()));
        let positions = positions.collect::<Result<Vec<_>>>()?;
        let ring = self.without(&positions);
        let distinct = self.names().len() - ring.names().len();
        if equations.len() != positions.len() || distinct != positions.len() {
            let count = equations.len();
            return Err(Error::undefined(format!(
                "{count} equations need as many distinct unknowns"
            )));
        }
        ring.solve_for(equations, &positions, None)
    }

    /// The solution in this ring of the [`System`] with these fields.
    fn solve_for(
        &self,
        sides: &[Tps<R, ORDER_TERM>],
        positions: &[usize],
        target: Option<usize>,
    ) -> Result<Vec<Tps<R, ORDER_TERM>>> {
        check_commutative(self.base(), "an implicit function")?;
        if sides.is_empty() || sides.iter().any(Tps::is_pending) {
            return Ok(vec![self.unknown_from(1)?; sides.len()]);
        }
        let constants = sides.iter().map(Tps::value_at_origin).collect::<Result<Vec<_>>>()?;
        if !decide_all_zero(self.base(), &constants)? {
            return Err(Error::undefined(
                "no solution passes through the origin: an equation fails there, in degree 0",
            ));
        }

        // An approximation counts its degrees from the first term, which is not the constant one.
        let room = self.width() + usize::from(ORDER_TERM);
        let end =
            sides.iter().filter_map(Tps::order_term).fold(room, |end, own| end.min(own as usize));
        if end == 1 && ORDER_TERM {
            return Err(Error::precision("the terms of degree 1 of an equation are not known"));
        }
        let sides = sides.iter().map(|side| side.modulo(end)).collect::<Result<Vec<_>>>()?;
        let solution = match end {
            1 => vec![self.modulo(1).zero(); sides.len()],
            _ => System::new(sides, positions, target)?.solve(&self.modulo(end))?,
        };
        solution.into_iter().map(|f| self.normalize(0, f.parts, Some(end))).collect()
    }
}

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// The compositional inverse in `variable`: the `g` through the origin with `self(g) = variable`.
    /// Any other variables are parameters. It costs about four compositions.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 20).variables();
    /// assert_eq!(x.sin()?.revert("x")?, x.asin()?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn revert(&self, variable: impl Variable) -> Result<Self> {
        let position = variable.position(self.ring.names())?;
        let sides = std::slice::from_ref(self);
        Ok(self.ring.solve_for(sides, &[position], Some(position))?.swap_remove(0))
    }
}

impl<'a, R: Ring> System<'a, R> {
    fn new(
        sides: Vec<Truncated<R>>,
        positions: &'a [usize],
        target: Option<usize>,
    ) -> Result<Self> {
        let (mut jacobian, mut at_origin) = (Vec::new(), Vec::new());
        for side in &sides {
            let row = positions.iter().map(|&i| side.derivative(i)).collect::<Result<Vec<_>>>()?;
            at_origin.push(row.iter().map(Tps::value_at_origin).collect::<Result<Vec<_>>>()?);
            jacobian.push(row);
        }
        let matrices = MatrixRing::new(sides[0].ring.base().clone(), sides.len());
        matrices.from_rows(at_origin)?.inverse().map_err(|e| {
            e.context("the Jacobian at the origin is not invertible, so degree 1 is not determined")
        })?;
        Ok(Self { sides, jacobian, positions, target })
    }

    /// The solution in `ring`: one Newton step from that of half the order.
    fn solve(&self, ring: &TruncatedRing<R>) -> Result<Vec<Truncated<R>>> {
        let end = ring.width();
        if end == 1 {
            return Ok(vec![ring.zero(); self.sides.len()]);
        }
        let half = end.div_ceil(2);
        let guess = self.solve(&ring.modulo(half))?;
        let guess = guess.iter().map(|f| f.modulo(end)).collect::<Result<Vec<_>>>()?;

        let target = self.target.map_or_else(|| Ok(ring.zero()), |i| ring.variable(i))?;
        let mut defects = Vec::new();
        for side in &self.sides {
            // Below half the order a defect is 0, whatever rounding leaves of it.
            let defect = target.checked_sub(&self.at(side, &guess, end)?)?;
            defects.push(ring.normalize(
                0,
                ring.graded().copy(defect.parts.all().from(half)),
                None,
            )?);
        }
        let mut slopes = Vec::new();
        for row in &self.jacobian {
            let entries = row.iter().map(|entry| self.at(entry, &guess, end - half)?.modulo(end));
            slopes.push(entries.collect::<Result<Vec<_>>>()?);
        }

        let steps = if let [defect] = &defects[..] {
            vec![defect.checked_div(&slopes[0][0])?]
        } else {
            let matrices = MatrixRing::new(ring.clone(), defects.len());
            let defects = matrices.vectors().from_entries(defects)?;
            matrices.from_rows(slopes)?.inverse()?.mul_vector(&defects)?.entries().to_vec()
        };
        guess.iter().zip(&steps).map(|(f, step)| f.checked_add(step)).collect()
    }

    /// `f` with the `guess` for the unknowns, below degree `end`.
    fn at(&self, f: &Truncated<R>, guess: &[Truncated<R>], end: usize) -> Result<Truncated<R>> {
        let ring = guess[0].ring.modulo(end);
        let mut values = Vec::new();
        for (position, name) in f.ring.names().iter().enumerate() {
            values.push(match self.positions.iter().position(|&own| own == position) {
                Some(unknown) => guess[unknown].modulo(end)?,
                None => ring.variable(name)?,
            });
        }
        f.modulo(end)?.compose(&ring, &values)
    }
}
