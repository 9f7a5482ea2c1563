//! The derivatives of unknowns that stand in a system of differential equations.
//!
//! In `f = 1 + x^2*f'`, the series `f` and `f'` are both functions in their own right, the *jets*
//! of `f`. The derivative of a jet is the next one. That of the highest comes from the equations,
//! by implicit differentiation, just as it does where there are no derivatives in them.

use std::sync::Arc;

use krull_algebra_traits::Ring;

use super::{Callee, System, are_variables};
use crate::Expression;
use crate::expression::Head;

/// The highest derivatives in a system.
#[derive(Clone)]
pub(super) struct Orders {
    /// The variable that they are taken by, if there are any.
    pub(super) position: Option<usize>,
    /// Their order, for each unknown.
    highest: Vec<usize>,
}

/// An unknown of a system, or a derivative of one by a single variable.
pub(crate) struct Jet<R: Ring> {
    pub(crate) system: Arc<System<R>>,
    pub(crate) index: usize,
    order: usize,
    position: Option<usize>,
}

impl Orders {
    /// Those in the `equations` of `system`. A derivative counts for one less under each integral.
    /// Partial differential equations have no finite set of jets, and get no orders.
    pub(super) fn of<R: Ring>(system: &Arc<System<R>>, equations: &[Expression<R>]) -> Self {
        let none = Self { position: None, highest: vec![0; equations.len()] };
        let mut orders = none.clone();
        if equations.iter().all(|e| orders.include(system, e, 0)) { orders } else { none }
    }

    /// Takes in the derivatives in `e`, which stands under some `integrals`. Fails on a partial one.
    fn include<R: Ring>(
        &mut self,
        system: &Arc<System<R>>,
        e: &Expression<R>,
        integrals: usize,
    ) -> bool {
        match e.head() {
            Head::Call(Callee::Integral(own))
                if !self.include(system, &own.integrand, integrals + 1) =>
            {
                return false;
            }
            Head::Call(callee @ Callee::Derivative(..)) => {
                let Some(jet) = callee.any_jet() else { return false };
                if Arc::ptr_eq(&jet.system, system) && jet.order > integrals {
                    let is_ordinary = self.position.is_none() || self.position == jet.position;
                    if !is_ordinary || !are_variables(e.operands()) {
                        return false;
                    }
                    self.position = jet.position;
                    self.highest[jet.index] = self.highest[jet.index].max(jet.order - integrals);
                }
            }
            _ => {}
        }
        e.operands().iter().all(|e| self.include(system, e, integrals))
    }
}

impl<R: Ring> Jet<R> {
    fn orders(&self) -> Option<&Orders> {
        Some(&self.system.solved.get()?.orders)
    }

    /// Whether the equations have no higher derivative of this unknown.
    pub(crate) fn is_highest(&self) -> bool {
        self.orders().is_some_and(|orders| orders.highest[self.index] == self.order)
    }

    /// Whether the equations give the derivative by the variable at `position`.
    pub(super) fn has_slope(&self, position: usize) -> bool {
        self.orders().is_some_and(|orders| orders.position.is_none_or(|own| own == position))
    }
}

impl<R: Ring> Callee<R> {
    /// Whether this is a solution of a system, or a derivative no higher than its equations have.
    pub fn is_jet(&self) -> bool {
        self.jet().is_some()
    }

    pub(crate) fn jet(&self) -> Option<Jet<R>> {
        let jet = self.any_jet()?;
        let orders = jet.orders()?;
        let is_along = jet.order == 0 || jet.position == orders.position;
        (is_along && jet.order <= orders.highest[jet.index]).then_some(jet)
    }

    /// The same at any order, and also before the equations are complete.
    fn any_jet(&self) -> Option<Jet<R>> {
        let unknown = |system, index| Some(Jet { system, index, order: 0, position: None });
        match self {
            Self::Solution(system, index) => unknown(system.clone(), *index),
            Self::Unknown(system, index, _) => unknown(system.upgrade()?, *index),
            Self::Derivative(own, position) => {
                let jet =
                    own.any_jet().filter(|jet| jet.position.is_none_or(|p| p == *position))?;
                Some(Jet { order: jet.order + 1, position: Some(*position), ..jet })
            }
            _ => None,
        }
    }
}
