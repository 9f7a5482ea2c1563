//! Ideals of power series, and the invariants of singularities.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_syntax::Outcome;
use krull_tribes::internal::leading_monomial;
use krull_tribes::{Ideal, PlaneCurve};
use num_bigint::BigInt;

use super::{Call, Function};
use crate::dynamic::Dynamic;
use crate::infinite::OrderRule;
use crate::value::{Coefficients, Context, Setting, Value};

pub const FUNCTIONS: &[Function] = &[
    Function::new("member(f, [g...])", |call| {
        against(call, |f, ideal| Ok(Value::Truth(ideal.contains(f)?)))
    }),
    Function::new("reduce(f, [g...])", |call| {
        against(call, |f, ideal| Ok(ideal.standard_basis()?.divide(f)?.1.into()))
    })
    .with_order(OrderRule::PowerSeries),
    Function::new("stdbasis([g...])", |call| Ok(list(ideal(call)?.standard_basis()?.elements())?))
        .with_order(OrderRule::PowerSeries),
    Function::new("leading(basis)", leading).with_order(OrderRule::PowerSeries),
    Function::new("wbasis([g...])", weierstrass_basis),
    Function::new("hilbert([g...], d)", hilbert).with_order(OrderRule::PowerSeries),
    Function::new("milnor(f)", |call| call.map(|context, f| jacobian_colength(context, f, false)))
        .with_order(OrderRule::Constant),
    Function::new("tjurina(f)", |call| call.map(|context, f| jacobian_colength(context, f, true)))
        .with_order(OrderRule::Constant),
    Function::new("colength([g...])", |call| Ok(count(ideal(call)?.colength()?))),
    Function::new("monomial_basis([g...])", monomial_basis),
    Function::new("cofactors(f, [g...])", |call| against(call, cofactors)),
    Function::new("milnor_icis([f...])", |call| Ok(count(ideal(call)?.milnor_number()?))),
    Function::new("delta(f)", |call| call.map(|context, f| Ok(count(curve(context, f)?.delta()))))
        .with_order(OrderRule::Constant),
    Function::new("characteristic(f)", |call| call.map(characteristic)),
];

fn ideal_in(setting: &Setting, generators: &[Value]) -> Result<Ideal<Dynamic>> {
    Ideal::new(
        &setting.series_ring(setting.base()),
        setting.all_series(setting.base(), generators)?,
    )
}

/// The ideal of the first argument.
fn ideal(call: &mut Call<'_>) -> Outcome<Ideal<Dynamic>> {
    let (context, generators) = (call.context(), call.read(0, |list| Ok(list.items()?.to_vec()))?);
    Ok(ideal_in(&ambient(&context, &generators)?, &generators)?)
}

/// The space of `values`: their own variables, and those that `vars` named.
fn ambient(context: &Context, values: &[Value]) -> Result<Setting> {
    context.setting(values, &context.leading.iter().map(String::as_str).collect::<Vec<_>>())
}

fn against(
    call: &mut Call<'_>,
    answer: fn(&PowerSeries<Dynamic>, Ideal<Dynamic>) -> Result<Value>,
) -> Outcome<Value> {
    let (f, generators) = (call.value(0)?, call.read(1, |list| Ok(list.items()?.to_vec()))?);
    let setting = call.context().setting(generators.iter().chain([&f]), &[])?;
    Ok(answer(&setting.series(setting.base(), &f)?, ideal_in(&setting, &generators)?)?)
}

fn list(series: &[PowerSeries<Dynamic>]) -> Result<Value> {
    let value = |f: &PowerSeries<Dynamic>| {
        f.as_polynomial()
            .map_or_else(|| Ok(f.clone().into()), |p| Dynamic::polynomial_value(p.clone()))
    };
    Value::try_list(series.iter().map(value))
}

fn leading(call: &mut Call<'_>) -> Outcome<Value> {
    call.map(|context, f| {
        let setting = context.setting([f], &[])?;
        let exponents = leading_monomial(&setting.series(setting.base(), f)?)?;
        Value::polynomial(setting.0.from_terms(exponents.map(|e| (e, setting.0.base().one())))?)
    })
}

fn weierstrass_basis(call: &mut Call<'_>) -> Outcome<Value> {
    let basis = ideal(call)?.weierstrass_basis(0)?;
    Ok(Value::list([list(basis.elements())?, list(basis.coordinates())?]))
}

fn hilbert(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(Value::list(ideal(call)?.hilbert_function(call.degree(1)?)?.into_iter().map(Value::count)))
}

fn jacobian_colength(context: &Context, f: &Value, with_itself: bool) -> Result<Value> {
    let setting = ambient(context, std::slice::from_ref(f))?;
    let f = setting.series(setting.base(), f)?;
    let ideal = if with_itself { Ideal::jacobian(&f)?.with(&f)? } else { Ideal::jacobian(&f)? };
    Ok(count(ideal.colength()?))
}

/// A number that is infinite if there is none.
fn count(number: Option<BigInt>) -> Value {
    number.map_or(Value::Infinity, Value::count)
}

fn monomial_basis(call: &mut Call<'_>) -> Outcome<Value> {
    let generators = call.read(0, |list| Ok(list.items()?.to_vec()))?;
    let setting = ambient(&call.context(), &generators)?;
    let monomial = |e| Value::polynomial(setting.0.from_terms([(e, setting.0.base().one())])?);
    let basis = ideal_in(&setting, &generators)?.monomial_basis()?;
    Ok(Value::try_list(basis.into_iter().map(monomial))?)
}

fn cofactors(f: &PowerSeries<Dynamic>, ideal: Ideal<Dynamic>) -> Result<Value> {
    list(&ideal.cofactors(f)?.ok_or_else(|| Error::undefined("the series is not in the ideal"))?)
}

fn curve(context: &Context, f: &Value) -> Result<PlaneCurve> {
    let setting = context.setting([f], &[])?;
    PlaneCurve::new(&setting.series(setting.base(), f)?)
}

fn characteristic(context: &Context, f: &Value) -> Result<Value> {
    let branch = |exponents: &Vec<usize>| Value::list(exponents.iter().map(|&e| Value::count(e)));
    Ok(Value::list(curve(context, f)?.characteristic_exponents()?.iter().map(branch)))
}
