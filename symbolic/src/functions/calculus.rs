//! Functions, derivatives, and solving for series.

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_ground::{Integers, Rationals};
use krull_lazy_series::Function as Elementary;
use krull_polynomials::Factored;
use krull_runtime::{poll, reserve};
use krull_syntax::{Name, Outcome};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::{Call, Function, Names};
use crate::infinite::OrderRule;
use crate::meeting::{Entry, Operation, Values};
use crate::value::{Coefficients, Context, Kind, Number, Value, with_ring};

/// A row for each function in the library's table.
pub fn elementary() -> impl Iterator<Item = Function> {
    Elementary::ALL.iter().map(|&function| {
        let signature = format!("{function}(f)").leak();
        let row = Function::new(signature, apply).with_order(OrderRule::Function(function));
        if function == Elementary::Gamma { row.also_variable() } else { row }
    })
}

pub const FUNCTIONS: &[Function] = &[
    Function::new("sqrt(f)", sqrt).with_order(OrderRule::SquareRoot),
    Function::new("hypergeom([a...], [b...], f)", hypergeom).with_order(OrderRule::Hypergeometric),
    Function::new("factorial(n)", factorial).with_order(OrderRule::Factorial),
    Function::new("binomial(a, k)", binomial).with_order(OrderRule::Binomial),
    Function::new("diff(f, x, n?)", |call| calculus(call, Operation::Derivative))
        .naming(Names::Operator(1))
        .with_order(OrderRule::Derivative),
    Function::new("integrate(f, x)", |call| calculus(call, Operation::Integral))
        .naming(Names::Operator(1))
        .with_order(OrderRule::Integral),
    Function::new("revert(f, x)", revert)
        .naming(Names::Variables(1))
        .with_order(OrderRule::PowerSeries),
    Function::new("hadamard(f, g)", hadamard).with_order(OrderRule::Fewer),
    Function::new("laplace(f)", |call| {
        call.map(|context, f| transform(context, f, Transform::Laplace))
    })
    .with_order(OrderRule::Fewer),
    Function::new("borel(f)", |call| {
        call.map(|context, f| transform(context, f, Transform::Borel))
    })
    .with_order(OrderRule::Fewer),
    Function::new("pade(f, m, n)", pade).with_order(OrderRule::PowerSeries),
];

fn apply(call: &mut Call<'_>) -> Outcome<Value> {
    let OrderRule::Function(function) = call.function.order else {
        unreachable!("its row names it")
    };
    let argument = call.graded(0)?;
    if function == Elementary::Gamma
        && let Ok(n) = argument.whole("")
    {
        if !n.is_positive() {
            return Err(Error::undefined(format!("gamma({n}) has no value: it is a pole")).into());
        }
        return Ok(Value::integer(whole_factorial(argument.natural("the argument")? - 1)?));
    }
    Ok(call.context().function(function, &argument)?)
}

fn sqrt(call: &mut Call<'_>) -> Outcome<Value> {
    let argument = call.scope.evaluate_leading(&call.arguments[0])?;
    Ok(call
        .context()
        .power(argument, &Value::Number(Number::ordinary(BigRational::new(1.into(), 2.into()))))?)
}

fn hypergeom(call: &mut Call<'_>) -> Outcome<Value> {
    let (upper, lower, f) = (
        call.read(0, |list| Ok(list.items()?.to_vec()))?,
        call.read(1, |list| Ok(list.items()?.to_vec()))?,
        call.value(2)?,
    );
    if let Value::Expansion(_) = f {
        let (context, name) = (call.context(), Name::from("the argument"));
        let series = hypergeometric(&context, upper, lower, &context.variable(&name)?)?;
        return Ok(context.substitute(&series, &[(name, f)])?);
    }
    Ok(hypergeometric(&call.context(), upper, lower, &f)?)
}

fn hypergeometric(
    context: &Context,
    upper: Vec<Value>,
    lower: Vec<Value>,
    f: &Value,
) -> Result<Value> {
    let setting = context.setting(upper.iter().chain(&lower).chain([f]), &[])?;
    let constant = |value: &Value| {
        setting
            .polynomial(value)?
            .as_constant()
            .ok_or_else(|| value.is_not("a constant as a parameter"))
    };
    let [upper, lower] = [upper, lower]
        .map(|parameters| parameters.iter().map(constant).collect::<Result<Vec<_>>>());
    Ok(setting.series(setting.base(), f)?.hypergeometric(&upper?, &lower?)?.into())
}

/// The product of `start + step*i` for `i` in `range`, by halves.
fn progression(start: &BigInt, step: &BigInt, range: std::ops::Range<usize>) -> Result<BigInt> {
    if range.len() <= 8 {
        return Ok(range.fold(1.into(), |product, i| Integers.mul(&product, &(start + step * i))));
    }
    poll(range.len())?;
    let middle = range.start.midpoint(range.end);
    Ok(Integers.mul(
        &progression(start, step, range.start..middle)?,
        &progression(start, step, middle..range.end)?,
    ))
}

fn whole_factorial(n: usize) -> Result<BigInt> {
    reserve(n.saturating_mul((n | 1).ilog2() as usize))?;
    progression(&1.into(), &1.into(), 0..n)
}

fn factorial(call: &mut Call<'_>) -> Outcome<Value> {
    call.read(0, |n| whole_factorial(n.natural("the argument")?).map(Value::integer))
}

fn binomial(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, a, k) =
        (call.context(), call.value(0)?, call.read(1, |k| k.whole("the lower index").cloned())?);
    let rest = a.whole("").ok().filter(|&a| *a >= BigInt::ZERO).map(|a| a - &k);
    let k = rest.into_iter().fold(k, BigInt::min);
    if k < BigInt::ZERO {
        return Ok(Value::integer(0));
    }
    let k = Value::count(k).natural("the lower index")?;
    let below = whole_factorial(k)?;
    if let Value::Number(Number { value: a, .. }) = &a {
        let above = progression(a.numer(), &-a.denom(), 0..k)?;
        let below = Integers.mul(&below, &Integers.pow(a.denom(), k as u64)?);
        return Ok(Value::Number(Number::literal(if a.is_integer() {
            Integers.div(&above, &below)?.into()
        } else {
            Rationals.div(&above.into(), &below.into())?
        })));
    }
    let above = (0..k).try_fold(Value::integer(1), |product, i| {
        context.product(product, context.sum(vec![a.clone(), Value::integer(-BigInt::from(i))])?)
    })?;
    Ok(context.quotient(above, Value::integer(below))?)
}

fn calculus(call: &mut Call<'_>, operation: fn(Name) -> Operation) -> Outcome<Value> {
    let variable = call.variable(1)?;
    let times = match call.arguments.len() {
        3 => call.read(2, |n| n.natural("the order of a derivative"))?,
        _ => 1,
    };
    call.map_graded(|context, f| {
        let mut f = if f.mentions(&variable) { f.clone() } else { f.spread()? };
        for _ in 0..times {
            poll(16)?;
            f = context.meet(&operation(variable.clone()), &[f])?;
            if Values::new(context).is_zero(&Entry(Ok(f.clone()))) {
                break;
            }
        }
        Ok(f)
    })
}

#[derive(Clone, Copy)]
enum Transform {
    Laplace,
    Borel,
}

fn transform(context: &Context, f: &Value, which: Transform) -> Result<Value> {
    if let Some(approximate) = f.as_approximate().filter(|f| !f.degree.is_negative()) {
        let known = transform(context, &approximate.known, which)?;
        return context.with_order_term(
            &known,
            &f.names().collect::<Vec<_>>(),
            &approximate.degree,
        );
    }
    let setting = context.setting([f], &[])?;
    with_ring!(setting, |base| {
        let series = setting.series(base, f)?;
        let image = match which {
            Transform::Laplace => series.laplace(),
            Transform::Borel => series.borel(),
        };
        match series.end().filter(|_| f.kind() == Some(Kind::Exact)) {
            Some(end) => Coefficients::polynomial_value(image.truncate(end)?),
            None => Ok(image.into()),
        }
    })
}

fn revert(call: &mut Call<'_>) -> Outcome<Value> {
    let variable = call.variable(1)?;
    call.map(|context, f| {
        let setting = context.setting([f], &[&variable])?;
        let inverse = |f: &Value| {
            with_ring!(setting, |base| Ok(setting.series(base, f)?.revert(&*variable)?.into()))
        };
        match f.as_approximate() {
            // Each part of the inverse follows from the parts of `f` up to its degree.
            Some(f) if f.degree > BigRational::one() => {
                context.with_order_term(&inverse(&f.known)?, &[], &f.degree)
            }
            _ => inverse(f),
        }
    })
}

fn hadamard(call: &mut Call<'_>) -> Outcome<Value> {
    let (f, g) = (call.value(0)?, call.value(1)?);
    let setting = call.context().setting([&f, &g], &[])?;
    with_ring!(setting, |base| Ok(setting
        .series(base, &f)?
        .hadamard(&setting.series(base, &g)?)?
        .into()))
}

fn pade(call: &mut Call<'_>) -> Outcome<Value> {
    let (m, n) = (call.degree(1)?, call.degree(2)?);
    call.map(|context, f| {
        let setting = context.setting([f], &[])?;
        if setting.names().is_empty() {
            return Ok(f.clone());
        }
        let fraction = setting.series(setting.base(), f)?.pade(m, n)?;
        Value::exact(
            Factored::new(fraction.numerator().clone())?
                .checked_mul(&Factored::new(fraction.denominator().clone())?.pow(-1)?)?,
        )
    })
}
