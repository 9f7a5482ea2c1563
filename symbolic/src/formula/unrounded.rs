//! The exact meaning of formulas whose values are floats.
//!
//! Rounding can make a zero of what is none, and the reverse, so floats never decide whether
//! something is zero. The question is put to the same formula over Q. For that, each named value
//! keeps its formula, which is evaluated only if such a question reaches it.

use std::sync::{Arc, OnceLock};

use krull_algebra_traits::{Error, Ring};
use krull_ground::Rationals;
use krull_syntax::{Failure, Name, Outcome, Tree};

use super::{Scope, free_names};
use crate::dynamic::Case;
use crate::value::{Context, Value};

/// A value forgets its formula past so many assignments, each of which uses the one before.
const MAX_DEPTH: usize = 64;

/// A formula over Q, with what its names stood for.
pub(super) struct Unrounded {
    tree: Tree,
    context: Context,
    inputs: Vec<(Name, Input)>,
    depth: usize,
    value: OnceLock<Value>,
}

enum Input {
    /// A number is exact until it meets a coefficient.
    Number(Value),
    Formula(Arc<Unrounded>),
}

impl Unrounded {
    /// The context of exact meanings, if the ground ring of `context` rounds.
    pub(super) fn context_for(context: &Context) -> Option<Context> {
        context.ground().rounds().then(|| Context::new(Rationals.dynamic()))
    }

    /// `None` if nothing rounds, or if the exact meaning of some name is lost.
    pub(super) fn new(scope: &Scope, tree: &Tree) -> Option<Arc<Self>> {
        let mut context = scope.exact.clone()?;
        context.leading = scope.context.leading.clone();
        context.max_depth = scope.context.max_depth;
        let (mut inputs, mut depth) = (Vec::new(), 1);
        for name in free_names(tree) {
            let Some(binding) = scope.bindings.get(&name) else { continue };
            let input = match (&binding.value, &binding.unrounded) {
                (Value::Number(_), _) => Input::Number(binding.value.clone()),
                (_, Some(formula)) if !binding.is_captured && formula.depth < MAX_DEPTH => {
                    depth = depth.max(formula.depth + 1);
                    Input::Formula(formula.clone())
                }
                _ => return None,
            };
            inputs.push((name, input));
        }
        Some(Arc::new(Self { tree: tree.clone(), context, inputs, depth, value: OnceLock::new() }))
    }

    fn value(&self) -> Outcome<Value> {
        if let Some(known) = self.value.get() {
            return Ok(known.clone());
        }
        let mut scope = Scope::new(self.context.clone());
        for (name, input) in &self.inputs {
            let value = match input {
                Input::Number(number) => number.clone(),
                // Its place may be in another text.
                Input::Formula(formula) => formula.value().map_err(Failure::into_error)?,
            };
            scope.assign(name.clone(), value);
        }
        let value = scope.evaluate(&self.tree)?;
        Ok(self.value.get_or_init(|| value).clone())
    }
}

impl Scope {
    /// The value of `tree` with no rounding, and the context that it lies in.
    pub fn evaluate_exactly(&mut self, tree: &Tree) -> Outcome<(Context, Value)> {
        let value = self.evaluate(tree)?;
        if self.exact.is_none() {
            return Ok((self.context.clone(), value));
        }
        let formula = Unrounded::new(self, tree).ok_or_else(|| {
            Error::undecided("rounding hides whether a term is zero, and the exact formula is lost")
        })?;
        Ok((formula.context.clone(), formula.value()?))
    }
}
