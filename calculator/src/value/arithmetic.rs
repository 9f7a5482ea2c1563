//! Sums, products and quotients. Operands are brought to the simplest kind that holds them all.

use std::sync::Arc;

use krull::{
    Error, Factored, HenselCodes, Normalization, PolynomialRing, PuiseuxSeries, Result, Uniform,
    Upops,
};

use super::{
    Coefficients, Context, Kind, PROBED_DEGREE, Puiseux, Recipe, Setting, Value, with_ring,
};

/// A Puiseux series forgets how it was made past this depth.
const RECIPE_DEPTH: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Sum,
    Product,
    Quotient,
}

/// The result, or `fallback` if the mathematics has no answer of that kind. If neither has one,
/// the first error stands.
pub fn or_else<T>(first: Result<T>, fallback: impl FnOnce() -> Result<T>) -> Result<T> {
    match first {
        Err(error @ Error::Undefined(_)) => fallback()
            .map_err(|second| if matches!(second, Error::Undefined(_)) { error } else { second }),
        first => first,
    }
}

/// Folds operands of one kind with that kind's checked operators.
macro_rules! fold {
    ($operation:expr, $operands:expr, $divide:expr) => {{
        let operands = $operands.collect::<Result<Vec<_>>>()?;
        operands[1..].iter().try_fold(operands[0].clone(), |a, b| match $operation {
            Operation::Sum => a.checked_add(b),
            Operation::Product => a.checked_mul(b),
            Operation::Quotient => $divide(&a, b),
        })
    }};
}

impl Context {
    pub fn sum(&self, terms: Vec<Value>) -> Result<Value> {
        let (mut total, mut others) = (None, Vec::new());
        for term in terms {
            match term {
                Value::Number(n) => {
                    total = Some(total.take().into_iter().fold(n, |n, total| n.plus(&total)));
                }
                other => others.push(other),
            }
        }
        if others.is_empty() {
            return Ok(total.map_or_else(|| Value::integer(0), Value::Number));
        }
        others.splice(..0, total.map(Value::Number));
        self.combine(Operation::Sum, others)
    }

    pub fn negative(&self, value: Value) -> Result<Value> {
        self.product(Value::integer(-1), value)
    }

    pub fn product(&self, a: Value, b: Value) -> Result<Value> {
        match [a, b] {
            [Value::Number(a), Value::Number(b)] => Ok(Value::Number(a.times(&b))),
            pair => self.combine(Operation::Product, pair.into()),
        }
    }

    pub fn quotient(&self, a: Value, b: Value) -> Result<Value> {
        match [a, b] {
            [Value::Number(a), Value::Number(b)] => Ok(Value::Number(a.over(&b, self.ground())?)),
            pair => self.combine(Operation::Quotient, pair.into()),
        }
    }

    fn combine(&self, operation: Operation, operands: Vec<Value>) -> Result<Value> {
        if let Some(Value::Uniform(model)) =
            operands.iter().find(|value| matches!(value, Value::Uniform(_)))
        {
            let converted = operands.iter().map(|value| self.uniform(model.ring(), value));
            return Ok(Value::Uniform(Arc::new(fold!(
                operation,
                converted,
                Uniform::<HenselCodes>::checked_div
            )?)));
        }
        if operands.iter().any(|value| matches!(value, Value::Matrix(_))) {
            return self.combine_matrices(operation, &operands);
        }
        let setting = self.setting(&operands, &[])?;
        match operands.iter().filter_map(Value::kind).max() {
            Some(Kind::Exact) => {
                let exact = operands
                    .iter()
                    .map(|value| setting.exact(value))
                    .collect::<Result<Vec<_>>>()?;
                Value::exact(match operation {
                    Operation::Sum => Factored::sum(&setting.0, &exact, Normalization::Automatic)?,
                    Operation::Product => exact[0].checked_mul(&exact[1])?,
                    Operation::Quotient => exact[0].checked_mul(&exact[1].pow(-1)?)?,
                })
            }
            Some(Kind::Puiseux) => combine_puiseux(&setting, operation, operands),
            _ => or_else(
                with_ring!(setting, |base| combine_lazy(&setting, base, operation, &operands)),
                || combine_puiseux(&setting, operation, operands),
            ),
        }
    }
}

fn combine_lazy<R: Coefficients>(
    setting: &Setting,
    base: &R,
    operation: Operation,
    operands: &[Value],
) -> Result<Value> {
    if let Some(main) = operands.iter().find_map(Value::main_variable) {
        match (|| {
            fold!(
                operation,
                operands.iter().map(|value| setting.upops(base, value, main)),
                Upops::checked_div
            )
        })() {
            Err(Error::Undefined(_) | Error::Undecided(_)) => {}
            polynomial => return polynomial.map(Value::from),
        }
    }
    let series = setting.all_series(base, operands)?;
    Ok(match operation {
        Operation::Sum => setting.series_ring(base).sum(series),
        Operation::Product => series[0].checked_mul(&series[1])?,
        Operation::Quotient => {
            let quotient = series[0].checked_div(&series[1])?;
            // In several variables only trying can tell an exact quotient from a Laurent series.
            if setting.names().len() > 1 && !quotient.is_open() && !series[1].is_unit()? {
                quotient.copy()?.update(PROBED_DEGREE)?;
            }
            quotient
        }
    }
    .into())
}

fn combine_puiseux(setting: &Setting, operation: Operation, operands: Vec<Value>) -> Result<Value> {
    let series = fold!(
        operation,
        operands.iter().map(|value| setting.puiseux(value)),
        PuiseuxSeries::checked_div
    )?;
    let depth_of = |value: &Value| {
        if let Value::Puiseux(f) = value {
            f.recipe.as_ref().map_or(0, |recipe| recipe.depth)
        } else {
            0
        }
    };
    let depth = 1 + operands.iter().map(depth_of).max().unwrap_or(0);
    let operands = match (operation, &operands[..]) {
        _ if depth > RECIPE_DEPTH
            || setting.names().len() < 2
            || series.encoding().2.as_polynomial().is_some() =>
        {
            return Value::puiseux(series);
        }
        (Operation::Quotient, [a, b]) => {
            let own = Setting(PolynomialRing::new(
                setting.base().clone(),
                setting.names().iter().filter(|name| b.names().any(|own| own == *name)),
            ));
            vec![a.clone(), Value::puiseux(own.puiseux(b)?.inverse()?)?]
        }
        _ => operands,
    };
    Ok(Value::Puiseux(Arc::new(Puiseux {
        series,
        recipe: Some(Recipe { is_sum: operation == Operation::Sum, operands, depth }),
    })))
}
