//! Systems of equations, whose solutions an expression may call.

use std::sync::{Arc, OnceLock};

use krull_algebra_traits::{Result, Ring};
use krull_matrices::MatrixRing;
use krull_tps::internal::Sign;
use num_bigint::BigInt;

use super::jets::Orders;
use super::{Callee, are_variables, incomplete, next_id};
use crate::engine::release;
use crate::expression::{Direction, Head};
use crate::operator::Operator;
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// As many equations as unknowns. Within the equations the unknowns point back weakly.
pub struct System<R: Ring> {
    pub(super) id: u64,
    pub(super) solved: OnceLock<Solved<R>>,
}

pub(super) struct Solved<R: Ring> {
    pub(super) solutions: Vec<PowerSeries<R>>,
    /// Each of these vanishes.
    pub(super) equations: Vec<Expression<R>>,
    pub(super) orders: Orders,
}

impl<R: Ring> Drop for System<R> {
    /// The equations may call an earlier system, and those of that one the next.
    fn drop(&mut self) {
        if let Some(solved) = self.solved.take() {
            release(Box::new(solved));
        }
    }
}

impl<R: Ring> System<R> {
    /// A system whose equations have yet to be written.
    pub fn new() -> Arc<Self> {
        Arc::new(Self { id: next_id(), solved: OnceLock::new() })
    }

    /// `f` as the unknown with this index.
    pub fn unknown(self: &Arc<Self>, index: usize, f: &PowerSeries<R>) -> PowerSeries<R> {
        f.calling(Callee::Unknown(Arc::downgrade(self), index, Box::new(f.bare())))
    }

    /// The `solutions`, each with an expression if all the `equations` have one.
    pub fn close(
        self: Arc<Self>,
        solutions: Vec<PowerSeries<R>>,
        equations: &[PowerSeries<R>],
    ) -> Vec<PowerSeries<R>> {
        let equations: Option<Vec<_>> = equations.iter().map(|e| e.expression.clone()).collect();
        let Some(equations) = equations.filter(|_| !solutions.iter().any(PowerSeries::is_open))
        else {
            return solutions;
        };
        let bare = solutions.iter().map(PowerSeries::bare).collect();
        let orders = Orders::of(&self, &equations);
        self.solved.get_or_init(|| Solved { solutions: bare, equations, orders });
        let call = |(i, f): (_, &PowerSeries<R>)| f.calling(Callee::Solution(self.clone(), i));
        solutions.iter().enumerate().map(call).collect()
    }

    /// [`close`](Self::close) for solutions that exist before their equations are written.
    pub fn describe(
        solutions: Vec<PowerSeries<R>>,
        equations: impl FnOnce(&[PowerSeries<R>]) -> Result<Vec<PowerSeries<R>>>,
    ) -> Vec<PowerSeries<R>> {
        let system = Self::new();
        let unknowns: Vec<_> =
            solutions.iter().enumerate().map(|(i, f)| system.unknown(i, f)).collect();
        match equations(&unknowns) {
            Ok(equations) => system.close(solutions, &equations),
            Err(_) => solutions,
        }
    }

    pub(super) fn solved(&self) -> Result<&Solved<R>> {
        self.solved.get().ok_or_else(incomplete)
    }

    /// Every solution at `arguments`, and every equation there.
    pub fn at(
        self: &Arc<Self>,
        ring: &PowerSeriesRing<R>,
        arguments: &[PowerSeries<R>],
    ) -> Result<[Vec<PowerSeries<R>>; 2]> {
        let Solved { solutions, equations, .. } = self.solved()?;
        let solution = |i| Callee::Solution(self.clone(), i).apply(ring, arguments);
        Ok([
            (0..solutions.len()).map(solution).collect::<Result<_>>()?,
            equations.iter().map(|e| e.at(ring, arguments)).collect::<Result<_>>()?,
        ])
    }

    /// The radicand and the index, if the one equation says that the solution is a root.
    pub fn as_radical(&self) -> Option<(Expression<R>, BigInt)> {
        let [equation] = &self.solved.get()?.equations[..] else { return None };
        let (Head::Operator(Operator::Sum), [power, rest @ ..]) =
            (equation.head(), equation.operands())
        else {
            return None;
        };
        let (Head::Operator(Operator::Power(index)), [root]) = (power.head(), power.operands())
        else {
            return None;
        };
        let is_unknown = matches!(root.head(), Head::Call(Callee::Unknown(..)))
            && are_variables(root.operands());
        if !is_unknown || !index.is_integer() || rest.iter().any(calls_an_unknown) {
            return None;
        }
        let radicand = Expression::new(Operator::Sum, rest)?.signed(Sign::Minus)?;
        Some((radicand, index.to_integer()))
    }

    /// A partial derivative of the highest jet of one solution, by implicit differentiation.
    pub(super) fn partial(
        self: &Arc<Self>,
        index: usize,
        position: usize,
    ) -> Result<PowerSeries<R>> {
        let Solved { solutions, equations, .. } = self.solved()?;
        let ring = solutions[index].ring();
        let slope = |e: &Expression<R>, position, unknown| {
            e.derivative(ring, &Direction { position, held: Some((self, unknown)) })
        };
        let row = |e| (0..solutions.len()).map(|i| slope(e, None, Some(i))).collect();
        let jacobian = equations.iter().map(row).collect::<Result<Vec<Vec<_>>>>()?;
        let explicit = equations.iter().map(|e| Ok(-slope(e, Some(position), None)?));
        let explicit = explicit.collect::<Result<Vec<_>>>()?;
        if let [only] = &explicit[..] {
            return only.checked_div(&jacobian[0][0]);
        }
        let matrices = MatrixRing::new(ring.clone(), solutions.len());
        let slopes =
            matrices.from_rows(jacobian)?.solve(&matrices.vectors().from_entries(explicit)?)?;
        Ok(slopes.entries()[index].clone())
    }
}

pub(super) fn calls_an_unknown<R: Ring>(e: &Expression<R>) -> bool {
    let inner =
        if let Head::Call(callee @ (Callee::Integral(_) | Callee::Transformed(_))) = e.head() {
            callee.contents()
        } else {
            &[]
        };
    matches!(e.head(), Head::Call(Callee::Unknown(..) | Callee::Derivative(..)))
        || e.operands().iter().chain(inner).any(calls_an_unknown)
}
