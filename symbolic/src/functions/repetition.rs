//! Sums and products over a range.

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
];

fn repeat(call: &mut Call<'_>, repetition: Repetition) -> Outcome<Value> {
    let body = Body::new(call.scope, &call.arguments[0], &[call.variable(1)?]);
    let start = call.read(2, |a| a.whole("the lower bound").cloned())?;
    let end = call.read(3, |b| match b {
        Value::Infinity => Ok(None),
        _ => b.whole("the upper bound").cloned().map(Some),
    })?;
    let Some(end) = end else { return infinite::evaluate(repetition, body, start) };

    let count =
        Value::count((end - &start + 1u8).max(BigInt::ZERO)).natural("the number of terms")?;
    reserve_for::<Value>(count)?;
    let terms =
        (0..count).map(|i| body.at(&[Value::integer(&start + i)])).collect::<Outcome<_>>()?;
    Ok(repetition.of(&call.scope.context, terms)?)
}
