//! The formula within `sum`, `product`, `fix` or `implicit`, which is evaluated many times, or later.

use std::collections::HashMap;

use krull_algebra_traits::Result;
use krull_syntax::{Name, Outcome, Tree};

use super::{Scope, free_names};
use crate::value::{Setting, Value};

/// A formula as a function of some names. It keeps the values of its other names.
pub struct Body {
    pub tree: Tree,
    pub names: Vec<Name>,
    pub scope: Scope,
}

impl Body {
    pub fn new(outer: &Scope, tree: &Tree, names: &[Name]) -> Self {
        let mut bindings = HashMap::new();
        for name in free_names(tree).iter().chain(&outer.bound) {
            if let Some(binding) = outer.bindings.get(name).filter(|_| !names.contains(name)) {
                let mut binding = binding.clone();
                binding.is_captured |= !outer.bound.contains(name)
                    && names.iter().any(|variable| binding.value.mentions(variable));
                bindings.insert(name.clone(), binding);
            }
        }
        let others = outer.bound.iter().filter(|name| !names.contains(name));
        let scope = Scope {
            context: outer.context.clone(),
            explain: outer.explain,
            exact: outer.exact.clone(),
            bindings,
            definitions: HashMap::new(),
            bound: others.chain(names).cloned().collect(),
        };
        Self { tree: tree.clone(), names: names.to_vec(), scope }
    }

    /// The scope in which the names have `values`.
    pub fn scope_at(&self, values: &[Value]) -> Scope {
        let mut scope = self.scope.clone();
        for (name, value) in self.names.iter().zip(values) {
            scope.assign(name.clone(), value.clone());
        }
        scope
    }

    /// The value of the formula where the names have `values`.
    pub fn at(&self, values: &[Value]) -> Outcome<Value> {
        self.scope_at(values).evaluate(&self.tree)
    }

    /// Whether `tree`, a part of the formula, depends on `names`, if only through a named value.
    pub fn depends_on(&self, tree: &Tree, names: &[Name]) -> bool {
        let is_within = |value: &Value| names.iter().any(|name| value.mentions(name));
        let is_dependent =
            |name: &Name| names.contains(name) || self.scope.given(name).is_some_and(is_within);
        free_names(tree).iter().any(is_dependent)
    }

    /// The coefficients and the variables of all that the formula names, and of `more`.
    pub fn setting(&self, more: &[Value]) -> Result<Setting> {
        let mut leaves = more.to_vec();
        for name in free_names(&self.tree).iter().filter(|name| !self.names.contains(name)) {
            self.scope.value_of(name)?.map_entries(&mut |entry| {
                leaves.extend(entry.kind().map(|_| entry.clone()));
                Ok(Value::Nothing)
            })?;
        }
        let setting = self.scope.context.setting(&leaves, &[])?;
        Ok(self.names.iter().fold(setting, |setting, name| setting.without(name)))
    }
}
