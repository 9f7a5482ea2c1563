//! The exact meaning of formulas whose coefficients are floats or Hensel codes.
//!
//! Rounding can make a zero of what is none, and the reverse, so floats never decide whether a term
//! is zero. Codes know what they have lost, except that a code of 1 counts as 1. So such questions
//! are put to the same formula over Q. For that, each named value keeps its formula, which is
//! evaluated only if one reaches it.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use krull_algebra_traits::{Error, Result, Ring};
use krull_ground::Rationals;
use krull_polynomials::Factoring;
use krull_syntax::{Failure, Name, Outcome, Tree};
use num_bigint::BigInt;

use super::{Scope, free_names};
use crate::dynamic::{Case, Dynamic, Scalar};
use crate::meeting::{Operation, attempt};
use crate::value::{Context, Kind, Value};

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
    /// The context of exact meanings, if the ground ring of `context` is not exact.
    pub(super) fn context_for(context: &Context) -> Option<Context> {
        let is_inexact = context.ground().rounds() || matches!(context.ground(), Dynamic::Codes(_));
        is_inexact.then(|| Context::new(Rationals.dynamic()))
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
        if !self.context.ground().rounds() {
            return Ok((self.context.clone(), self.evaluate_leading(tree)?));
        }
        self.evaluate(tree)?;
        let formula = Unrounded::new(self, tree).ok_or_else(|| {
            Error::undecided("rounding hides whether a term is zero, and the exact formula is lost")
        })?;
        Ok((formula.context.clone(), formula.value()?))
    }

    /// The value of `tree`, for a use that rests on its first term, as that of a divisor does.
    /// Where the exact meaning has an order, terms before it are rounding noise and are dropped.
    pub fn evaluate_leading(&mut self, tree: &Tree) -> Outcome<Value> {
        let value = self.evaluate(tree)?;
        self.with_true_order(tree, value)
    }

    /// Rounding can make a Laurent series of a root that is a power series, and the two take their
    /// branches from different terms. A real root then gets the sign of the exact one.
    pub(super) fn with_true_sign(&self, tree: &Tree, root: Value) -> Outcome<Value> {
        let is_root = root.recipe().is_some_and(|own| matches!(own.operation, Operation::Root(_)));
        let is_in_doubt = is_root
            && self.context.ground().rounds()
            && root.kind() == Some(Kind::Puiseux)
            && root.names().count() > 1;
        let Some(formula) = is_in_doubt.then(|| Unrounded::new(self, tree)).flatten() else {
            return Ok(root);
        };
        let exact = formula.value().map_err(Failure::into_error);
        let signs = exact.and_then(|exact| {
            Ok([first_sign(&formula.context, &exact)?, first_sign(&self.context, &root)?])
        });
        Ok(match attempt(signs)? {
            Some([Some(exact), Some(found)]) if exact != found => self.context.negative(root)?,
            _ => root,
        })
    }

    pub(super) fn with_true_order(&self, tree: &Tree, value: Value) -> Outcome<Value> {
        let is_inexact =
            value.kind().is_some() && !matches!(value, Value::Number(_)) && !value.is_open();
        let Some(formula) = is_inexact.then(|| Unrounded::new(self, tree)).flatten() else {
            return Ok(value);
        };
        let exact =
            formula.value().map_err(Failure::into_error).and_then(|f| formula.context.order(&f));
        let (Some(exact), Some(found)) = (attempt(exact)?, attempt(self.context.order(&value))?)
        else {
            return Ok(value);
        };
        let hidden = || {
            tree.span.blame(Error::precision("the first term of this value is lost to rounding"))
        };
        match (exact, found) {
            (exact, found) if exact == found => Ok(value),
            (Some(exact), found) if found.as_ref().is_none_or(|found| exact < *found) => {
                Err(hidden())
            }
            // A term that a code shows is there, on the branch that the code has taken.
            _ if !self.context.ground().rounds() => Ok(value),
            (None, _) => Ok(Value::integer(0)),
            (Some(exact), _) if value.kind() <= Some(Kind::Series) => {
                let last =
                    exact.to_integer().try_into().map_or(0, |order: usize| order.saturating_sub(1));
                let setting = self.context.setting([&value], &[])?;
                let noise =
                    setting.series(setting.base(), &value).map_err(|_| hidden())?.truncate(last)?;
                Ok(self.context.difference(value, Value::polynomial(noise)?)?)
            }
            _ => Err(hidden()),
        }
    }
}

/// How the coefficient of the least term compares with 0, if it is a float or a rational.
fn first_sign(context: &Context, f: &Value) -> Result<Option<Ordering>> {
    let setting = context.setting([f], &[])?;
    Ok(match setting.puiseux(f)?.leading_term()? {
        Some((_, Scalar::Floats(c))) => c.partial_cmp(&0.0),
        Some((_, c)) => setting.base().as_rational(&c).map(|c| c.numer().cmp(&BigInt::ZERO)),
        None => None,
    })
}
