//! Zero tests, Weierstrass division and ideals.

use krull_algebra_traits::{Extension, Result, Ring};
use krull_lazy_series::PowerSeries;
use krull_syntax::Outcome;
use krull_tribes::internal::leading_monomial;
use krull_tribes::{Ideal, Weierstrass};

use super::{Call, Function, Names};
use crate::dynamic::Dynamic;
use crate::infinite::OrderRule;
use crate::value::{Coefficients, Context, Setting, Value, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function::new("iszero(f)", |call| {
        call.decide(|context, f| context.is_zero(f).map(Value::Truth))
    }),
    Function::new("wdivide(g, f, z)", weierstrass_division)
        .naming(Names::Variables(2))
        .with_order(OrderRule::PowerSeries),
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
    Function::new("milnor(f)", |call| call.map(|context, f| colength(context, f, false)))
        .with_order(OrderRule::Constant),
    Function::new("tjurina(f)", |call| call.map(|context, f| colength(context, f, true)))
        .with_order(OrderRule::Constant),
];

fn weierstrass_division(call: &mut Call<'_>) -> Outcome<Value> {
    let (g, f, main) = (call.value(0)?, call.value(1)?, call.variable(2)?);
    let setting = call.context().setting([&g, &f], &[&main])?;
    with_ring!(setting, |base| {
        let (quotient, remainder) =
            setting.series(base, &g)?.weierstrass_division(&setting.series(base, &f)?, &*main)?;
        Ok(Value::list([quotient.into(), remainder.into()]))
    })
}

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

fn colength(context: &Context, f: &Value, with_itself: bool) -> Result<Value> {
    let setting = ambient(context, std::slice::from_ref(f))?;
    let f = setting.series(setting.base(), f)?;
    let ideal = if with_itself { Ideal::jacobian(&f)?.with(&f)? } else { Ideal::jacobian(&f)? };
    Ok(ideal.colength()?.map_or(Value::Infinity, Value::count))
}
