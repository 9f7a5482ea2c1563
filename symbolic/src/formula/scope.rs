//! The names that have values.

use std::collections::HashMap;
use std::sync::Arc;

use krull_algebra_traits::Result;
use krull_syntax::{Name, Outcome, Tree};

use super::catching_stops;
use super::definitions::Definition;
use super::unrounded::Unrounded;
use crate::functions;
use crate::value::{Context, Value};

/// The names that have values, and the context in which values meet.
#[derive(Clone)]
pub struct Scope {
    pub context: Context,
    /// The text of `help` for a function.
    pub explain: fn(&str) -> Option<String>,
    /// Where the ground ring rounds, the context in which formulas have their exact meaning.
    pub(super) exact: Option<Context>,
    pub(super) bindings: HashMap<Name, Binding>,
    /// The user's functions. Only the session's own scope needs them.
    pub(super) definitions: HashMap<Name, Arc<Definition>>,
    /// The names that an enclosing `sum`, `product` or `fix` has bound.
    pub(super) bound: Vec<Name>,
}

#[derive(Clone)]
pub(super) struct Binding {
    pub(super) value: Value,
    /// Whether the value has a variable whose name has been bound since.
    pub(super) is_captured: bool,
    pub(super) unrounded: Option<Arc<Unrounded>>,
    /// The form in which the value prints, if that is a special one.
    pub(super) form: Option<Value>,
}

impl From<Value> for Binding {
    fn from(value: Value) -> Self {
        Self { value, is_captured: false, unrounded: None, form: None }
    }
}

impl Scope {
    pub fn new(context: Context) -> Self {
        let exact = Unrounded::context_for(&context);
        let (bindings, definitions) = (HashMap::new(), HashMap::new());
        Self { context, explain: |_| None, exact, bindings, definitions, bound: Vec::new() }
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.bindings.keys().chain(self.definitions.keys())
    }

    /// Whether `name` is that of a function, and has no value to hide it.
    pub fn is_function(&self, name: &str) -> bool {
        let is_built_in =
            || functions::find(name).is_some_and(|own| functions::RESERVED.contains(&own.name()));
        self.definitions.contains_key(name) || (!self.bindings.contains_key(name) && is_built_in())
    }

    /// Ends the user's function `name`, if there is one.
    pub fn forget_function(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    pub fn assign(&mut self, name: Name, value: Value) {
        self.bindings.insert(name, value.into());
    }

    /// Gives `name` the value of `tree`.
    pub fn define(&mut self, name: Name, tree: &Tree) -> Outcome<()> {
        let (value, unrounded) = (self.evaluate_written(tree)?, Unrounded::new(self, tree));
        let form = matches!(value, Value::Written(_)).then(|| value.form().clone());
        let value = catching_stops(|| Ok(self.context.unwritten(value)?))?;
        self.bindings.insert(name, Binding { unrounded, form, ..value.into() });
        Ok(())
    }

    /// The value that `name` was given, as it was given.
    pub fn given(&self, name: &str) -> Option<&Value> {
        self.bindings.get(name).map(|binding| &binding.value)
    }

    /// What `name` stands for.
    pub fn value_of(&self, name: &str) -> Result<Value> {
        match (self.bindings.get(name), name) {
            (Some(binding), _) if binding.is_captured => self.captured(&binding.value),
            (Some(binding), _) => Ok(binding.value.clone()),
            (None, "inf" | "infinity") => Ok(Value::Infinity),
            (None, "true" | "false") => Ok(Value::Truth(name == "true")),
            (None, "pi" | "π") if self.context.has_constants() => self.context.pi(),
            (None, _) => self.context.variable(name),
        }
    }

    /// The same with the form in which it prints.
    pub(super) fn written_value_of(&self, name: &str) -> Result<Value> {
        match self.bindings.get(name) {
            Some(Binding { value, form: Some(form), is_captured: false, .. }) => {
                Ok(value.clone().written(form.clone()))
            }
            _ => self.value_of(name),
        }
    }

    /// `value` with each bound name in place of the variable of that name. So `r = 1 + x*T^2`
    /// means in `fix(T, r)` what its formula would.
    fn captured(&self, value: &Value) -> Result<Value> {
        let occurring = self.bound.iter().filter(|name| value.mentions(name));
        let with_value = |name: &Name| Some((name.clone(), self.given(name)?.clone()));
        let bindings: Vec<_> = occurring.filter_map(with_value).collect();
        if bindings.is_empty() {
            return Ok(value.clone());
        }
        self.context.substitute(value, &bindings)
    }

    /// Runs `work`, an operation in `variables`. Within it, a named value keeps those variables
    /// even if their names are bound, so that `subs(p, k = k + 1)` finds the `k` in `p`.
    pub fn in_variables(
        &mut self,
        variables: &[Name],
        work: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Value> {
        if !variables.iter().any(|name| self.bound.contains(name)) {
            return work(self);
        }
        let bound = self.bound.clone();
        self.bound.retain(|name| !variables.contains(name));
        let result = catching_stops(|| work(self));
        self.bound = bound;
        Ok(self.captured(&self.context.unwritten(result?)?)?)
    }

    /// Runs `work` with `names` as plain variables, and then gives them back what they had.
    pub fn without<T>(
        &mut self,
        names: &[Name],
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let hidden: Vec<_> =
            names.iter().filter_map(|name| self.bindings.remove_entry(name)).collect();
        let result = catching_stops(|| work(self));
        names.iter().for_each(|name| _ = self.bindings.remove(name));
        self.bindings.extend(hidden);
        result
    }
}
