//! The scope in which a formula is read at a place.

use std::sync::Arc;

use krull_algebra_traits::Result;
use krull_syntax::{Name, Outcome, Tree};

use crate::formula::{Body, Scope, free_names};
use crate::value::{Context, Value};

/// A value that prints in another form than its kind would give it. It stands only for the whole of
/// a statement, and is its plain value as soon as it is an operand.
pub struct Written {
    /// A finite expansion in it is made plain only when that is needed, which takes a Taylor shift.
    pub value: Value,
    pub form: Value,
}

impl Value {
    pub fn written(self, form: Self) -> Self {
        Self::Written(Arc::new(Written { value: self, form }))
    }

    /// The list of `items`, which prints each in its own form.
    pub fn written_list(items: Vec<Self>) -> Self {
        if !items.iter().any(|item| matches!(item, Self::Written(_))) {
            return Self::list(items);
        }
        let forms = Self::list(items.iter().map(|item| item.form().clone()));
        let value =
            |item| if let Self::Written(written) = &item { written.value.clone() } else { item };
        Self::list(items.into_iter().map(value)).written(forms)
    }

    /// The form in which the value prints.
    pub fn form(&self) -> &Self {
        if let Self::Written(written) = self { &written.form } else { self }
    }
}

impl Context {
    /// `f` without the form in which it prints.
    pub fn unwritten(&self, f: Value) -> Result<Value> {
        let Value::Written(written) = &f else { return Ok(f) };
        written.value.map_entries(&mut |entry| match entry {
            Value::Expansion(f) => self.plain(f),
            _ => Ok(entry.clone()),
        })
    }

    /// Finite expansions, or a list of them, as plain values that print in the powers of their places.
    pub fn written_out(&self, f: Value) -> Result<Value> {
        let is_moved = |entry: &Value| matches!(entry, Value::Expansion(f) if !f.place.is_origin());
        let written = f.clone().written(f.clone());
        if f.has_entry(&is_moved) { Ok(written) } else { self.unwritten(written) }
    }
}

impl Scope {
    /// The value of `tree` at `bindings`, with each name that has no value as a parameter.
    pub fn evaluate_at(&self, tree: &Tree, bindings: &[(Name, Value)]) -> Outcome<Value> {
        let (mut names, mut values): (Vec<_>, Vec<_>) = bindings.iter().cloned().unzip();
        for name in free_names(tree) {
            // `e` stays free for `e^f`, and becomes a parameter when it meets anything else.
            if &*name != "e" && !names.contains(&name) && self.is_variable(&name) {
                values.push(self.context.parameter(&name)?);
                names.push(name);
            }
        }
        let mut body = Body::new(self, tree, &names);
        body.scope.context.frame = Some(names.into());
        body.at(&values)
    }

    /// Runs `work` with the small quantity of the place as a plain variable, and reads the result at the
    /// place. So a sum can converge there that does not at the origin. `None` if the place is not one.
    pub fn in_small_quantity(
        &mut self,
        work: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Option<Outcome<Value>> {
        let name = self.context.frame.as_ref()?.first()?.clone();
        let Some(Value::Expansion(x)) = self.given(&name).cloned() else { return None };
        let mut scope = self.clone();
        scope.context.frame = None;
        let result = || {
            let (context, small) = (&self.context, Name::from("the small quantity"));
            scope.assign(name, context.variable_at(&x.place, context.variable(&small)?)?);
            let value = work(&mut scope)?;
            let t = context.small_at(&x.place, Value::Expansion(x.clone()))?;
            Ok(context.substitute(&value, &[(small, t)])?)
        };
        Some(result())
    }

    /// Whether `name` has no value, of the user's or built in.
    pub fn is_variable(&self, name: &str) -> bool {
        self.given(name).is_none() && self.value_of(name).is_ok_and(|value| value.mentions(name))
    }

    /// Runs `work` as if no place had bound its names, and reads the result at the place. That is
    /// for what does not work point by point, such as `truncate` or `revert`.
    pub fn outside_place(
        &mut self,
        work: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let Some(names) = self.context.frame.take() else { return work(self) };
        let with_value = |name: &Name| Some((name.clone(), self.given(name)?.clone()));
        let bindings: Vec<_> = names.iter().filter_map(with_value).collect();
        let result = self.without(&names, work);
        self.context.frame = Some(names);
        Ok(self.context.unwritten(result?)?.map_entries(&mut |entry| {
            let is_bound = bindings.iter().any(|(name, _)| entry.mentions(name));
            if is_bound { self.context.substitute(entry, &bindings) } else { Ok(entry.clone()) }
        })?)
    }
}
