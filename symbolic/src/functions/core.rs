//! Making and reading series.

use std::sync::Arc;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result};
use krull_lazy_series::PowerSeries;
use krull_polynomials::internal::Packing;
use krull_runtime::reserve_for;
use krull_syntax::Outcome;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Call, Function, Names};
use crate::infinite::OrderRule;
use crate::meeting::attempt;
use crate::value::{Coefficients, Context, Kind, Lazy, Value, only_power_series, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function::new("vars(x, ...)", vars),
    Function::new("series(f, place?, n?)", |call| match call.arguments.len() {
        1 => call.map_graded(series),
        _ => super::expansion::series(call),
    })
    .naming(Names::Variables(1))
    .with_order(OrderRule::Same),
    Function::new("truncate(f, d)", |call| terms(call, Degrees::UpTo)).with_order(OrderRule::Fewer),
    Function::new("part(f, d)", |call| terms(call, Degrees::Exactly)).with_order(OrderRule::Part),
    Function::new("coeff(f, monomial, n?)", coeff).with_order(OrderRule::Coefficient),
    Function::new("coeffs(f, d)", coeffs),
    Function::new("O(monomial, ...)", order_term).also_variable(),
    Function::new("order(f)", |call| call.decide(order)).with_order(OrderRule::Constant),
    Function::new("len(list)", |call| call.read(0, |list| Ok(Value::count(list.items()?.len()))))
        .with_order(OrderRule::Constant),
    Function::new("update(f, d)", update),
    Function::new("precision(f)", |call| call.map(precision)),
];

pub const SUBSTITUTION: &[Function] = &[Function::new("subs(f, x=g, ...)", substitute)
    .naming(Names::Operator(1))
    .with_order(OrderRule::Substitution)];

fn vars(call: &mut Call<'_>) -> Outcome<Value> {
    let names =
        (0..call.arguments.len()).map(|i| call.variables(i)).collect::<Outcome<Vec<_>>>()?;
    call.scope.context.leading = names.iter().flatten().map(ToString::to_string).collect();
    Ok(Value::Nothing)
}

fn series(context: &Context, f: &Value) -> Result<Value> {
    if matches!(f, Value::Approximate(_) | Value::Expansion(_)) {
        Ok(f.clone())
    } else {
        context.as_series(f)
    }
}

/// All that has the least total degree of these monomials or more.
fn order_term(call: &mut Call<'_>) -> Outcome<Value> {
    let (mut monomials, mut exponents) = (Vec::new(), Vec::new());
    for i in 0..call.arguments.len() {
        let (monomial, own) = call.read(i, |value| Ok((value.clone(), value.monomial()?)))?;
        monomials.push(monomial);
        exponents.push(own);
    }
    let names: Vec<_> = monomials.iter().flat_map(Value::names).collect();
    let is_whole = |e: &BigRational| e.is_integer() && !e.is_negative();
    if names.iter().any(|name| *name != names[0]) && !exponents.iter().flatten().all(is_whole) {
        return Err(only_power_series().into());
    }
    let degree = exponents.iter().map(|own| own.iter().sum::<BigRational>()).min();
    Ok(call.context().with_order_term(&Value::integer(0), &names, &degree.unwrap_or_default())?)
}

fn substitute(call: &mut Call<'_>) -> Outcome<Value> {
    let bindings = call.bindings(&call.arguments[1..])?;
    let f = call.graded(0)?;
    Ok(call.scope.context.substitute(&f, &bindings)?)
}

/// Applies `read` to `f` as a lazy value. It must look only at terms up to some total degree.
fn read_terms(
    context: &Context,
    f: &Value,
    read: impl Fn(&Value) -> Result<Value>,
) -> Result<Value> {
    let lazy =
        if f.by_degree().kind() == Some(Kind::Upops) { f.clone() } else { context.as_series(f)? };
    lazy.read_by_degree(|form| match form.kind() {
        Some(Kind::Exact) => read(&context.as_series(form)?),
        _ => read(form),
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Degrees {
    UpTo,
    Exactly,
}

fn terms(call: &mut Call<'_>, which: Degrees) -> Outcome<Value> {
    fn read<R: Coefficients>(f: &Lazy<R>, which: Degrees, bound: &BigRational) -> Result<Value> {
        if bound.is_negative() || (which == Degrees::Exactly && !bound.is_integer()) {
            return f.update(0).map(|()| Value::integer(0));
        }
        let degree = bound.to_integer().to_usize().unwrap_or(usize::MAX);
        R::polynomial_value(match (f, which) {
            (Lazy::Upops(f), Degrees::UpTo) => f.truncate(degree),
            (Lazy::Upops(f), Degrees::Exactly) => f.homogeneous_part(degree),
            (Lazy::Series(f), Degrees::UpTo) => f.truncate(degree),
            (Lazy::Series(f), Degrees::Exactly) => f.homogeneous_part(degree),
        }?)
    }
    let bound = call.read(1, |degree| degree.rational("a degree").cloned())?;
    let image = call.map_graded(|context, f| {
        if let (Value::Expansion(f), Degrees::UpTo) = (f, which) {
            return Ok(context.truncated(f, &bound)?.into());
        }
        if let Some(f) = f.as_approximate().filter(|f| bound >= f.degree) {
            return Err(f.hidden());
        }
        let (setting, f) = (context.setting([f], &[])?, f.known());
        read_terms(context, f, |f| match f {
            Value::Lazy(f) => read(f, which, &bound),
            Value::Word(f) => read(f, which, &bound),
            _ => {
                let mut terms =
                    setting.puiseux(f)?.truncate(&bound)?.finite_terms()?.unwrap_or_default();
                if which == Degrees::Exactly {
                    terms.retain(|(exponents, _)| exponents.iter().sum::<BigRational>() == bound);
                }
                Value::puiseux(setting.puiseux_ring().from_terms(terms)?)
            }
        })
    })?;
    if !image.has_entry(&|entry| matches!(entry, Value::Expansion(_))) {
        return Ok(image);
    }
    Ok(call.scope.context.written_out(image)?)
}

fn coeff(call: &mut Call<'_>) -> Outcome<Value> {
    if call.arguments.len() == 3 {
        let (context, named) = (call.context(), call.value(1)?);
        let variable = match call.variable(1) {
            Ok(name) if context.is_parameter(&name, &named)? => name.to_string(),
            _ => call.read(1, variable_name)?,
        };
        let power = call.read(2, |n| n.rational("an exponent").cloned())?;
        return call.map(|context, f| coefficient_in(context, f, &variable, &power));
    }
    let monomial = call.read(1, |monomial| monomial.monomial().map(|_| monomial.clone()))?;
    call.map_graded(|context, f| {
        if let Value::Expansion(f) = f {
            return context.coefficient_of_monomial(f, &monomial);
        }
        if f.is_open() {
            return Err(Error::undecided(
                "a coefficient of an unknown is not there yet to be read: write coeff(f, x, n)",
            ));
        }
        if monomial.names().all(|name| f.mentions(name)) {
            coefficient(context, f, &monomial)
        } else {
            coefficient(context, &f.spread()?, &monomial)
        }
    })
}

fn coeffs(call: &mut Call<'_>) -> Outcome<Value> {
    let degree = call.degree(1)?;
    reserve_for::<Value>(degree)?;
    call.map(|context, f| {
        if let Value::Expansion(f) = f {
            let coefficient = |n: usize| f.series.coefficient(BigRational::from_integer(n.into()));
            return Value::try_list((0..=degree).map(|n| context.plain(&f.with(coefficient(n)?))));
        }
        let setting = context.setting([f], &[])?;
        let setting = match setting.names() {
            [] => context.setting([f], &["x"])?,
            [_] => setting,
            _ => return Err(Error::undefined("coeffs needs a series in one variable")),
        };
        let lazy = context.as_series(f)?;
        if let Value::Puiseux(_) = lazy {
            let f = setting.puiseux(&lazy)?;
            let exponent = |n: usize| [BigRational::from_integer(n.into())];
            let coefficient = |n| setting.base().constant(f.coefficient(&exponent(n))?);
            return Value::try_list((0..=degree).map(coefficient));
        }
        with_ring!(setting, |base| {
            let f = setting.series(base, &lazy)?;
            f.update(degree)?;
            Value::try_list((0..=degree).map(|n| base.constant_value(f.coefficient(&[n])?)))
        })
    })
}

fn variable_name(value: &Value) -> Result<String> {
    let exponents = attempt(value.monomial())?.unwrap_or_default();
    let powers: Vec<_> = value.names().zip(&exponents).filter(|(_, e)| !e.is_zero()).collect();
    match powers[..] {
        [(name, exponent)] if exponent.is_one() => Ok(name.to_string()),
        _ => Err(value.is_not("a variable")),
    }
}

/// The coefficient of `variable^power`, as a value in the other variables.
fn coefficient_in(
    context: &Context,
    f: &Value,
    variable: &str,
    power: &BigRational,
) -> Result<Value> {
    if let Value::Expansion(f) = f
        && *f.place.variable == *variable
    {
        return context.coefficient_at_place(f, power);
    }
    if f.holds(variable) {
        let read = |f: &Value| coefficient_in(context, f, variable, power);
        return context.with_parameter_as_variable(f, variable, &read);
    }
    let setting = context.setting([f], &[variable])?;
    let monomial = |e| context.power(context.variable(variable)?, &Value::ordinary(e));
    if setting.names().len() == 1 && !f.is_open() {
        return coefficient(context, f, &monomial(power.clone())?);
    }

    let natural = match power.is_integer() && !power.is_negative() {
        true => Some(power.to_integer().to_usize().ok_or_else(Packing::overflow)?),
        false => None,
    };
    let zero = || setting.base().constant(setting.base().zero());
    if let Some(approximate) = f.as_approximate().filter(|_| f.mentions(variable)) {
        if *power >= approximate.degree {
            return Err(approximate.hidden());
        }
        let known = coefficient_in(context, &approximate.known, variable, power)?;
        let others: Vec<_> = f.names().filter(|name| *name != variable).collect();
        return context.with_order_term(&known, &others, &(&approximate.degree - power).ceil());
    }
    if f.kind() == Some(Kind::Exact)
        && let Some(all) = attempt(context.coefficients(f, variable))?
    {
        return natural.and_then(|n| all.into_iter().nth(n)).map_or_else(zero, Ok);
    }
    let f = context.as_series(f)?.settled()?;
    if matches!(f, Value::Lazy(_) | Value::Word(_)) {
        let Some(n) = natural else { return zero() };
        return with_ring!(setting, |base| Ok(setting
            .series(base, &f)?
            .coefficient_in(variable, n)?
            .into()));
    }
    let shifted = context.product(f, monomial(-power - BigRational::one())?)?;
    Value::puiseux(setting.puiseux(&shifted)?.residue(variable)?)
}

fn coefficient(context: &Context, f: &Value, monomial: &Value) -> Result<Value> {
    fn read<R: Coefficients>(f: &Lazy<R>, power: &dyn Fn(&str) -> usize) -> Result<Value> {
        let f = match f {
            Lazy::Series(f) => f.clone(),
            Lazy::Upops(f) => f.coefficient(power(f.ring().main_variable())),
        };
        let exponents: Vec<_> = f.ring().names().iter().map(|name| power(name)).collect();
        f.ring().base().constant_value(f.coefficient(&exponents)?)
    }
    let setting = context.setting([f], &monomial.names().collect::<Vec<_>>())?;
    let (names, exponents) = (setting.names(), setting.exponents(monomial)?);
    let is_parameter = |name: &str| names.iter().all(|own| own != name);
    if monomial
        .names()
        .zip(monomial.monomial()?)
        .any(|(name, e)| !e.is_zero() && is_parameter(name))
    {
        return Err(Error::undefined("the monomial has a variable that is held as a parameter"));
    }
    let natural = |e: &BigRational| e.to_integer().to_usize().ok_or_else(Packing::overflow);
    let naturals = match exponents.iter().all(|e| e.is_integer() && !e.is_negative()) {
        true => Some(exponents.iter().map(natural).collect::<Result<Vec<_>>>()?),
        false => None,
    };

    if let (Value::Exact(exact), Some(naturals)) = (f, &naturals)
        && exact.is_polynomial()
        && exact.factors().iter().map(|(_, e)| e).sum::<i64>() <= 1
    {
        let exact = if exact.ring() == &setting.0 { exact } else { &Arc::new(setting.exact(f)?) };
        return setting.base().constant(exact.coefficient(naturals)?);
    }

    let zero = || setting.base().constant(setting.base().zero());
    let is_foreign =
        names.iter().zip(&exponents).any(|(name, e)| !e.is_zero() && !f.mentions(name));
    let power = |name: &str| match (names.iter().position(|own| own == name), &naturals) {
        (Some(position), Some(naturals)) => naturals[position],
        _ => 0,
    };
    // A series that is checked part by part is zero there only if it has a part of that degree.
    let degree = natural(&exponents.iter().sum::<BigRational>().ceil().max(BigRational::zero()));
    read_terms(context, f, |f| match f {
        _ if is_foreign => zero(),
        Value::Lazy(f) if naturals.is_none() => f.update(degree.clone()?).and_then(|()| zero()),
        Value::Word(f) if naturals.is_none() => f.update(degree.clone()?).and_then(|()| zero()),
        Value::Lazy(f) => read(f, &power),
        Value::Word(f) => read(f, &power),
        _ => setting.base().constant(setting.puiseux(f)?.coefficient(&exponents)?),
    })
}

fn order(context: &Context, f: &Value) -> Result<Value> {
    let order = context.order(f)?;
    Ok(order.map_or(Value::Infinity, Value::ordinary))
}

fn update(call: &mut Call<'_>) -> Outcome<Value> {
    let degree = call.degree(1)?;
    let (mut general, mut words) = (Vec::new(), Vec::new());
    call.map(|context, f| {
        match f.by_degree() {
            Value::Lazy(f) => general.extend_from_slice(f.all_series()),
            Value::Word(f) => words.extend_from_slice(f.all_series()),
            Value::Puiseux(f) => f.series.update(degree)?,
            _ => _ = context.as_series(f)?,
        }
        Ok(Value::Nothing)
    })?;
    PowerSeries::update_all(&general, degree)?;
    PowerSeries::update_all(&words, degree)?;
    Ok(Value::Nothing)
}

fn precision(_: &Context, f: &Value) -> Result<Value> {
    match f.by_degree() {
        Value::Approximate(f) => {
            let step = BigRational::new(1.into(), f.degree.denom() * f.order.denom());
            Ok(Value::ordinary(&f.degree - step))
        }
        Value::Lazy(f) => f.precision().map(Value::count),
        Value::Word(f) => f.precision().map(Value::count),
        Value::Puiseux(f) if f.series.finite_terms()?.is_none() => {
            Ok(Value::ordinary(f.series.precision()?))
        }
        _ => f.kind().map(|_| Value::Infinity).ok_or_else(|| f.is_not("a series")),
    }
}
