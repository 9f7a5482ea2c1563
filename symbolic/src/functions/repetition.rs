//! Sums, products and lists over a range.

use krull_runtime::reserve_for;
use krull_syntax::Outcome;
use num_bigint::BigInt;

use super::{Call, Function, Names};
use crate::formula::Body;
use crate::infinite::{self, OrderRule, Repetition};
use crate::value::Value;

pub const FUNCTIONS: &[Function] = &[
    Function::new("sum(e, k, a, b)", |call| repeat(call, Repetition::Sum))
        .naming(Names::Bound(1))
        .with_order(OrderRule::Repetition(Repetition::Sum)),
    Function::new("product(e, k, a, b)", |call| repeat(call, Repetition::Product))
        .naming(Names::Bound(1))
        .with_order(OrderRule::Repetition(Repetition::Product)),
    Function::new("seq(e, k, a, b)", list).naming(Names::Bound(1)),
];

fn repeat(call: &mut Call<'_>, repetition: Repetition) -> Outcome<Value> {
    let body = Body::new(call.scope, &call.arguments[0], &[call.variable(1)?]);
    let start = call.read(2, |a| a.whole("the lower bound").cloned())?;
    let end = call.read(3, |b| match b {
        Value::Infinity => Ok(None),
        _ => b.whole("the upper bound").cloned().map(Some),
    })?;
    let Some(end) = end else { return infinite::evaluate(repetition, body, start) };
    let terms = terms(&body, &start, end)?;
    Ok(repetition.of(&call.scope.context, terms)?)
}

fn list(call: &mut Call<'_>) -> Outcome<Value> {
    let body = Body::new(call.scope, &call.arguments[0], &[call.variable(1)?]);
    let start = call.read(2, |a| a.whole("the lower bound").cloned())?;
    let end = call.read(3, |b| b.whole("the upper bound of a list").cloned())?;
    Ok(Value::list(terms(&body, &start, end)?))
}

/// The values of `body` from `start` to `end`, with both.
fn terms(body: &Body, start: &BigInt, end: BigInt) -> Outcome<Vec<Value>> {
    let count =
        Value::count((end - start + 1u8).max(BigInt::ZERO)).natural("the number of terms")?;
    reserve_for::<Value>(count)?;
    (0..count).map(|i| body.at(&[Value::integer(start + i)])).collect()
}
