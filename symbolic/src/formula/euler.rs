//! `e^f`, which is `exp(f)` where `e` has no value and `f` is no number. Otherwise `e` is a variable.

use krull_syntax::{Name, Node, Tree};

use super::Scope;
use super::definitions::bound_by;
use crate::functions;
use crate::infinite::OrderRule;
use crate::value::Value;

/// A name that a construct binds.
pub(super) struct Bound {
    name: Name,
    /// Whether it is the unknown of an equation. An index is a number.
    is_series: bool,
}

impl Scope {
    pub(super) fn is_eulers_number(&self, base: &Tree) -> bool {
        matches!(&base.node, Node::Name(name) if &**name == "e") && self.given("e").is_none()
    }

    /// Writes `exp(f)` within sums and equations, where the form of `f` shows that it is no number.
    /// Those read their formula before they evaluate it, and would count `e` among its variables.
    pub(super) fn write_exponentials(&self, tree: &mut Tree, bound: &mut Vec<Bound>) {
        let outer = bound.len();
        let is_series = matches!(&tree.node, Node::Call(name, _)
            if functions::find(name).is_some_and(|f| matches!(f.order, OrderRule::PowerSeries)));
        bound.extend(bound_by(tree).into_iter().map(|name| Bound { name, is_series }));
        for operand in tree.operands_mut() {
            self.write_exponentials(operand, bound);
        }
        bound.truncate(outer);

        if let Node::Power(pair) = &tree.node
            && !bound.is_empty()
            && bound.iter().all(|own| &*own.name != "e")
            && self.is_eulers_number(&pair[0])
            && self.has_variable(&pair[1], bound)
        {
            tree.node = Node::Call("exp".into(), vec![pair[1].clone()]);
        }
    }

    fn has_variable(&self, tree: &Tree, bound: &[Bound]) -> bool {
        let is_transparent = match &tree.node {
            Node::Name(name) => {
                return match bound.iter().rev().find(|own| own.name == *name) {
                    Some(own) => own.is_series,
                    None => !matches!(self.value_of(name), Ok(Value::Number(_))),
                };
            }
            Node::Call(name, _) => functions::find(name).is_some_and(|function| {
                matches!(
                    function.order,
                    OrderRule::Function(_) | OrderRule::Indexed(_) | OrderRule::SquareRoot
                )
            }),
            Node::Index(_) | Node::Where(..) => false,
            _ => true,
        };
        is_transparent && tree.operands().iter().any(|operand| self.has_variable(operand, bound))
    }
}
