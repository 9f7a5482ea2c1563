//! Functions, derivatives, and solving for series.

use krull::{
    BigInt, BigRational, Error, Factored, Function as Elementary, Integers, PowerSeries, Rationals,
    Result, Ring,
};
use krull_algebra_traits::internal::{poll, reserve};

use super::{Call, Function};
use crate::failure::Outcome;
use crate::value::{Coefficients, Context, Kind, Number, Value, or_else, with_ring};

macro_rules! elementary {
    ($signature:literal, $function:ident) => {
        Function { signature: $signature, run: |call| apply(call, Elementary::$function) }
    };
}

pub const FUNCTIONS: &[Function] = &[
    elementary!("exp(f)", Exp),
    elementary!("log(f)", Log),
    elementary!("sin(f)", Sin),
    elementary!("cos(f)", Cos),
    elementary!("tan(f)", Tan),
    elementary!("asin(f)", Asin),
    elementary!("acos(f)", Acos),
    elementary!("atan(f)", Atan),
    elementary!("sinh(f)", Sinh),
    elementary!("cosh(f)", Cosh),
    elementary!("tanh(f)", Tanh),
    elementary!("asinh(f)", Asinh),
    elementary!("acosh(f)", Acosh),
    elementary!("atanh(f)", Atanh),
    elementary!("erf(f)", Erf),
    Function { signature: "sqrt(f)", run: sqrt },
    Function { signature: "hypergeom([a...], [b...], f)", run: hypergeom },
    Function { signature: "factorial(n)", run: factorial },
    Function { signature: "binomial(a, k)", run: binomial },
    Function { signature: "diff(f, x)", run: |call| in_variable(call, derivative) },
    Function { signature: "integrate(f, x)", run: |call| in_variable(call, integral) },
    Function { signature: "revert(f, x)", run: |call| in_variable(call, revert) },
    Function { signature: "hadamard(f, g)", run: hadamard },
    Function { signature: "pade(f, m, n)", run: pade },
    Function { signature: "implicit(F, z)", run: implicit },
];

fn apply(call: &mut Call<'_>, function: Elementary) -> Outcome<Value> {
    let argument = call.value(0)?;
    Ok(call.context().function(function, &argument)?)
}

fn sqrt(call: &mut Call<'_>) -> Outcome<Value> {
    let argument = call.value(0)?;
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
    let setting = call.context().setting(upper.iter().chain(&lower).chain([&f]), &[])?;
    let constant = |value: &Value| {
        setting
            .polynomial(value)?
            .as_constant()
            .ok_or_else(|| value.is_not("a constant as a parameter"))
    };
    let [upper, lower] = [upper, lower]
        .map(|parameters| parameters.iter().map(constant).collect::<Result<Vec<_>>>());
    Ok(setting.series(setting.base(), &f)?.hypergeometric(&upper?, &lower?)?.into())
}

/// The product of `start + step*i` for `i` in `range`, by halves.
fn progression(start: &BigInt, step: &BigInt, range: std::ops::Range<usize>) -> Result<BigInt> {
    if range.len() <= 8 {
        return Ok(range.map(|i| start + step * i).product());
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
        let below = below * Integers.pow(a.denom(), k as u64)?;
        return Ok(Value::Number(Number::literal(if a.is_integer() {
            (above / below).into()
        } else {
            Rationals.div(&above.into(), &below.into())?
        })));
    }
    let above = (0..k).try_fold(Value::integer(1), |product, i| {
        context.product(product, context.sum(vec![a.clone(), Value::integer(-BigInt::from(i))])?)
    })?;
    Ok(context.quotient(above, Value::integer(below))?)
}

fn in_variable(
    call: &mut Call<'_>,
    operation: fn(&Context, &Value, &str) -> Result<Value>,
) -> Outcome<Value> {
    let variable = call.variable(1)?;
    call.map(|context, f| operation(context, f, &variable))
}

fn derivative(context: &Context, f: &Value, variable: &str) -> Result<Value> {
    let setting = context.setting([f], &[variable])?;
    match (f.kind(), f.main_variable()) {
        (Some(Kind::Exact), _) => Value::exact(setting.exact(f)?.derivative(variable)?),
        (Some(Kind::Puiseux), _) => Value::puiseux(setting.puiseux(f)?.derivative(variable)?),
        (_, Some(main)) if main == variable => {
            with_ring!(setting, |base| Ok(setting.upops(base, f, main)?.derivative(main)?.into()))
        }
        (_, Some(main)) => with_ring!(setting, |base| {
            let f = setting.upops(base, f, main)?;
            Ok(f.ring()
                .from_coefficients(
                    f.coefficients()
                        .iter()
                        .map(|c| c.derivative(variable))
                        .collect::<Result<Vec<_>>>()?,
                )?
                .into())
        }),
        _ => with_ring!(setting, |base| Ok(setting.series(base, f)?.derivative(variable)?.into())),
    }
}

fn integral(context: &Context, f: &Value, variable: &str) -> Result<Value> {
    let setting = context.setting([f], &[variable])?;
    let ramified = || Value::puiseux(setting.puiseux(f)?.integral(variable)?);
    if f.kind() == Some(Kind::Puiseux) || setting.polynomial(f).is_ok() {
        return ramified();
    }
    or_else(
        with_ring!(setting, |base| setting
            .series(base, f)
            .and_then(|f| f.integral(variable))
            .map(Value::from)),
        ramified,
    )
}

fn revert(context: &Context, f: &Value, variable: &str) -> Result<Value> {
    let setting = context.setting([f], &[variable])?;
    with_ring!(setting, |base| Ok(setting.series(base, f)?.revert(variable)?.into()))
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

fn implicit(call: &mut Call<'_>) -> Outcome<Value> {
    fn solve<R: Coefficients>(
        equations: Vec<PowerSeries<R>>,
        unknowns: &[&str],
    ) -> Result<Vec<Value>> {
        let ring =
            equations.first().ok_or_else(|| Error::undefined("there is no equation"))?.ring();
        Ok(ring.implicit(&equations, unknowns)?.into_iter().map(Value::from).collect())
    }
    let (names, equations) = (call.variables(1)?, call.value(0)?);
    let (unknowns, equations): (Vec<_>, _) = (
        names.iter().map(|name| &**name).collect(),
        equations.items().unwrap_or(std::slice::from_ref(&equations)),
    );
    let setting = call.context().setting(equations, &unknowns)?;
    let mut solutions =
        with_ring!(setting, |base| solve(setting.all_series(base, equations)?, &unknowns))?;
    Ok(if call.is_list(1) { Value::list(solutions)? } else { solutions.swap_remove(0) })
}
