//! Terms in which more cancels than the orders of their parts can show.

use krull_syntax::{Node, Outcome, Tree};

use super::OrderRule;
use super::analysis::{Analysis, Term};
use super::estimate::{Estimate, Order};
use super::quantity::Quantity;
use super::range::{Range, Since, both};
use super::sequence::Sequence;
use crate::functions::find;
use crate::meeting::attempt;
use crate::value::Value;

/// What was left out or assumed on the way to the limit of a formula.
struct Neglected {
    /// The least order of the parts that were taken as 0.
    order: Option<Range>,
    /// When every operation is regular, so that it does not magnify them.
    regular: Since,
    /// The numbers that vary, each of which became a variable.
    numbers: Vec<Sequence>,
}

impl Analysis<'_> {
    /// A quotient such as `sin(x^k)/x^k`, in which more cancels than orders can show. Where every
    /// variable is raised to a multiple of `k`, the degrees are `k` times those at `k = 1`.
    pub(super) fn dilation(&mut self, tree: &Tree) -> Outcome<Option<Estimate>> {
        let is_divisor = |factor: &&Tree| matches!(factor.node, Node::Divisor(_));
        let [(index, Term::Number(k))] = &self.varying.clone()[..] else { return Ok(None) };
        if !tree.operands().iter().any(is_divisor) || !self.is_dilated(tree, k)? {
            return Ok(None);
        }
        let mut scope = self.scope.clone();
        scope.assign(index.clone(), Value::integer(1));
        let mut estimate = self.estimates().of_value(&scope.evaluate(tree)?)?;
        if let Some(rest) = &mut estimate.rest {
            rest.range = rest.range.times(&k.range).given(k.range.positive());
        }
        estimate.support.regular = both(estimate.support.regular, k.range.positive());
        Ok(Some(estimate))
    }

    fn is_dilated(&mut self, tree: &Tree, k: &Quantity) -> Outcome<bool> {
        let is_pointwise =
            |name| find(name).is_some_and(|f| matches!(f.order, OrderRule::Function(_)));
        match &tree.node {
            Node::Number(_) => return Ok(true),
            Node::Power(pair) if !self.varies(&pair[0]) => {
                let is_monomial = self.scope.evaluate(&pair[0])?.monomial().is_ok();
                let Some(exponent) = self.term(&pair[1])?.quantity() else { return Ok(false) };
                return Ok(is_monomial && exponent.is_multiple_of(k));
            }
            Node::Call(name, _) if is_pointwise(name) => {}
            Node::Sum(_)
            | Node::Product(_)
            | Node::Negative(_)
            | Node::Divisor(_)
            | Node::Power(_) => {}
            _ => return Ok(false),
        }
        for operand in tree.operands() {
            if !self.is_dilated(operand, k)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// An estimate of `tree` less `wanted`, if it is just that once its parts that tend to 0 are
    /// left out, as `(k + x^k)/k` is 1. Regular operations keep the order of such a change.
    pub fn less_its_limit(&mut self, tree: &Tree, wanted: &Value) -> Outcome<Option<Estimate>> {
        let mut neglected = Neglected { order: None, regular: Some(0), numbers: Vec::new() };
        let Some(limit) = self.limit(tree, &mut neglected)? else { return Ok(None) };
        let context = self.context();
        let is_wanted =
            context.difference(limit, wanted.clone()).and_then(|rest| context.is_zero(&rest));
        let (Some(true), Some(order)) = (attempt(is_wanted)?, neglected.order) else {
            return Ok(None);
        };
        let support = self.estimate_of(tree)?.support;
        Ok(Some(Estimate::of_order(
            Some(Order::at_least(&order.given(neglected.regular))),
            support,
        )))
    }

    fn require_unit(&mut self, tree: &Tree, neglected: &mut Neglected) -> Outcome<()> {
        let estimate = self.estimate_of(tree)?;
        let order = self.estimates().order(&estimate)?.unwrap_or_default();
        neglected.regular = both(neglected.regular, order.range.zero());
        Ok(())
    }

    /// `tree` without its parts that tend to 0, as a value in which numbers that vary are variables.
    fn limit(&mut self, tree: &Tree, neglected: &mut Neglected) -> Outcome<Option<Value>> {
        let context = self.context();
        if let Node::Divisor(divisor) = &tree.node {
            self.require_unit(divisor, neglected)?;
            let Some(limit) = self.limit(divisor, neglected)? else { return Ok(None) };
            return Ok(attempt(context.quotient(Value::integer(1), limit))?);
        }
        let term = self.term(tree)?;
        let estimate = self.estimate(&term)?;
        let range =
            self.estimates().order(&estimate)?.map_or(Range::integer(0), |order| order.range);
        neglected.regular = both(neglected.regular, range.non_negative());
        match &term {
            Term::Fixed(value) => return Ok(Some(value.clone()).filter(|value| !value.is_open())),
            Term::Series(_)
                if range.low.as_ref().is_some_and(|low| low.sequence.tends_to_infinity()) =>
            {
                neglected.order =
                    Some(neglected.order.take().map_or(range.clone(), |least| least.hull(&range)));
                return Ok(Some(Value::integer(0)));
            }
            _ => {}
        }

        let is_atom = match &tree.node {
            Node::Power(pair) => self.varies(&pair[1]),
            node => matches!(node, Node::Name(_)),
        };
        if is_atom {
            let Some(sequence) = term.quantity().and_then(|n| n.range.exact().cloned()) else {
                return Ok(None);
            };
            if !neglected.numbers.contains(&sequence) {
                neglected.numbers.push(sequence.clone());
            }
            let position = neglected.numbers.iter().position(|own| *own == sequence).unwrap_or(0);
            return Ok(Some(context.variable(&format!("number {position}"))?));
        }

        let mut f = Vec::new();
        for operand in tree.operands() {
            let Some(limit) = self.limit(operand, neglected)? else { return Ok(None) };
            f.push(limit);
        }
        // A function of a variable number would be expanded at 0, which is not where it lies.
        let is_at_origin = f.iter().all(|f| f.names().all(|name| !name.starts_with("number ")));
        let limit = match &tree.node {
            Node::Sum(_) => context.sum(f),
            Node::Negative(_) => context.negative(f.remove(0)),
            Node::Product(_) => context.product_of(&f),
            Node::Power(_) if f[1].natural("an exponent").is_ok() => {
                context.power(f[0].clone(), &f[1])
            }
            Node::Power(pair) if is_at_origin || f[1].whole("an exponent").is_ok() => {
                self.require_unit(&pair[0], neglected)?;
                context.power(f[0].clone(), &f[1])
            }
            Node::Call(name, _) => match find(name).map(|function| function.order) {
                Some(OrderRule::Function(function))
                    if is_at_origin && f[0].names().next().is_some() =>
                {
                    context.function(function, &f[0])
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(attempt(limit)?)
    }
}
