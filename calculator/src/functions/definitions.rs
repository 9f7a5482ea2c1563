//! Functions that bind a name and evaluate an argument many times, or later.

use krull::{BigInt, Error, PowerSeries, Result};
use krull_algebra_traits::internal::reserve_for;

use super::{Call, Function};
use crate::evaluate::Scope;
use crate::failure::{Failure, Outcome};
use crate::syntax::{Name, Tree};
use crate::value::{Coefficients, Setting, Value, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function { signature: "fix(T, rhs)", run: fix },
    Function { signature: "sum(e, k, a, b)", run: |call| repeat(call, Repetition::Sum) },
    Function { signature: "product(e, k, a, b)", run: |call| repeat(call, Repetition::Product) },
];

/// A definition is tried this far to see whether it needs a larger coefficient ring.
const TRIED_DEGREE: usize = 2;

/// `value` as a series of `setting`, which must have its coefficients.
fn series_in<R: Coefficients>(
    setting: &Setting,
    base: &R,
    value: &Value,
) -> Result<PowerSeries<R>> {
    match value.base() {
        Some(own) if setting.base().join(own)? != setting.base() => Err(Error::undefined(format!(
            "a term has coefficients in {own:?}, and the earlier ones do not"
        ))),
        _ => setting.series(base, value),
    }
}

fn fix(call: &mut Call<'_>) -> Outcome<Value> {
    fn solve<R: Coefficients>(
        scope: &mut Scope,
        setting: &Setting,
        base: &R,
        names: &[Name],
        sides: &Tree,
        failure: &mut Option<Failure>,
    ) -> Result<Vec<PowerSeries<R>>> {
        setting.series_ring(base).fix_system(names.len(), |unknowns| {
            let bindings = names
                .iter()
                .cloned()
                .zip(unknowns.iter().map(|unknown| Some(unknown.clone().into())));
            let sides = scope
                .with(bindings, |scope| scope.evaluate(sides))
                .inspect_err(|own| *failure = Some(own.clone()))?;
            sides
                .items()
                .unwrap_or(std::slice::from_ref(&sides))
                .iter()
                .map(|side| series_in(setting, base, side))
                .collect()
        })
    }
    let (context, names, sides) = (call.context(), call.variables(0)?, &call.arguments[1]);
    let setting = context.setting(&call.scope.capture(sides, &names)?.1, &[])?;
    let mut failure = None;
    let mut attempt = |setting: &Setting, tried: usize| {
        with_ring!(setting, |base| {
            let solution = solve(call.scope, setting, base, &names, sides, &mut failure)?;
            solution.iter().filter(|f| !f.is_open()).try_for_each(|f| f.update(tried))?;
            Ok(solution.into_iter().map(Value::from).collect::<Vec<_>>())
        })
    };
    // The trial is thrown away, so that the result has computed only its constant term.
    let grown = context
        .growing(&setting, &mut |setting| attempt(setting, TRIED_DEGREE).map(|_| setting.clone()));
    let solution = match grown {
        Err(error @ (Error::Limit(_) | Error::Cancelled)) => Err(error),
        grown => attempt(&grown.unwrap_or(setting), 0),
    };
    let mut solution = solution.map_err(|error| {
        failure.filter(|own| Error::from(own.clone()) == error).unwrap_or_else(|| error.into())
    })?;
    Ok(if call.is_list(0) { Value::list(solution)? } else { solution.swap_remove(0) })
}

#[derive(Clone, Copy, PartialEq)]
enum Repetition {
    Sum,
    Product,
}

fn repeat(call: &mut Call<'_>, repetition: Repetition) -> Outcome<Value> {
    let (context, index, start) =
        (call.context(), call.variable(1)?, call.read(2, |a| a.whole("the lower bound").cloned())?);
    let (end, body) = (
        call.read(3, |b| {
            if let Value::Infinity = b {
                Ok(None)
            } else {
                b.whole("the upper bound").cloned().map(Some)
            }
        })?,
        call.arguments[0].clone(),
    );
    let (mut scope, leaves) = call.scope.capture(&body, std::slice::from_ref(&index))?;
    scope.context.is_in_infinite_sum |= end.is_none();
    let term = move |k: BigInt| {
        scope
            .clone()
            .with([(index.clone(), Some(Value::integer(k)))], |scope| scope.evaluate(&body))
    };
    let Some(end) = end else {
        let setting = context
            .setting(leaves.iter().chain(&[term(start.clone())?, term(&start + 1)?]), &[])?;
        return Ok(with_ring!(setting, |base| {
            let (ring, own, base) = (setting.series_ring(base), setting.clone(), base.clone());
            let series = move |k: usize| series_in(&own, &base, &term(&start + k)?);
            if repetition == Repetition::Sum {
                ring.infinite_sum(series)
            } else {
                ring.infinite_product(series)
            }
            .into()
        }));
    };
    let count =
        Value::count((&end - &start + 1u8).max(BigInt::ZERO)).natural("the number of terms")?;
    reserve_for::<Value>(count)?;
    let mut values = (0..count).map(|k| term(&start + k)).collect::<Outcome<Vec<_>>>()?;
    if repetition == Repetition::Sum {
        return Ok(context.sum(values)?);
    }
    while values.len() > 1 {
        let multiply = |pair: &[Value]| {
            pair[1..].iter().try_fold(pair[0].clone(), |a, b| context.product(a, b.clone()))
        };
        values = values.chunks(2).map(multiply).collect::<Result<_>>()?;
    }
    Ok(values.pop().unwrap_or_else(|| Value::integer(1)))
}
