//! Zero tests, Weierstrass division and ideals.

use krull::{
    AbelianGroup, DAlgebraicSeries, Extension, Ideal, PowerSeries, Result, Ring, Tribe, Weierstrass,
};
use krull_tribes::internal::leading_monomial;

use super::{Call, Function};
use crate::dynamic::Dynamic;
use crate::failure::Outcome;
use crate::value::{Coefficients, Context, Setting, Value, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function { signature: "iszero(f)", run: |call| call.map(is_zero) },
    Function { signature: "wdivide(g, f, z)", run: weierstrass_division },
    Function {
        signature: "member(f, [g...])",
        run: |call| against(call, |f, ideal| Ok(Value::Truth(ideal.contains(f)?))),
    },
    Function {
        signature: "reduce(f, [g...])",
        run: |call| against(call, |f, ideal| Ok(ideal.standard_basis()?.divide(f)?.1.into())),
    },
    Function {
        signature: "stdbasis([g...])",
        run: |call| Ok(list(ideal(call)?.standard_basis()?.elements())?),
    },
    Function { signature: "leading(basis)", run: leading },
    Function { signature: "wbasis([g...])", run: weierstrass_basis },
    Function { signature: "hilbert([g...], d)", run: hilbert },
    Function {
        signature: "milnor(f)",
        run: |call| call.map(|context, f| colength(context, f, false)),
    },
    Function {
        signature: "tjurina(f)",
        run: |call| call.map(|context, f| colength(context, f, true)),
    },
];

/// Whether `f` is zero. A Laurent series is zero just when the power series beneath it is.
fn is_zero(context: &Context, f: &Value) -> Result<Value> {
    let setting = context.setting([f], &[])?;
    Ok(Value::Truth(match f {
        Value::Number(_) | Value::Exact(_) => {
            setting.0.decide_zero(&setting.exact(f)?.numerator()?)?
        }
        Value::Puiseux(f) => DAlgebraicSeries.decide_zero(f.series.encoding().2)?,

        _ => with_ring!(setting, |base| DAlgebraicSeries.decide_zero(&setting.series(base, f)?)?),
    }))
}

fn weierstrass_division(call: &mut Call<'_>) -> Outcome<Value> {
    let (g, f, main) = (call.value(0)?, call.value(1)?, call.variable(2)?);
    let setting = call.context().setting([&g, &f], &[&main])?;
    with_ring!(setting, |base| {
        let (quotient, remainder) =
            setting.series(base, &g)?.weierstrass_division(&setting.series(base, &f)?, &*main)?;
        Ok(Value::list([quotient.into(), remainder.into()])?)
    })
}

fn ideal_in(setting: &Setting, generators: &[Value]) -> Result<Ideal<Dynamic>> {
    Ideal::new(
        &setting.series_ring(setting.base()),
        setting.all_series(setting.base(), generators)?,
    )
}

/// The ideal of the first argument. It lives in the variables of its generators, and in those that
/// `vars` named.
fn ideal(call: &mut Call<'_>) -> Outcome<Ideal<Dynamic>> {
    let (context, generators) = (call.context(), call.read(0, |list| Ok(list.items()?.to_vec()))?);
    let named: Vec<_> = context.leading.iter().map(String::as_str).collect();
    Ok(ideal_in(&context.setting(&generators, &named)?, &generators)?)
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
    Ok(Value::list([list(basis.elements())?, list(basis.coordinates())?])?)
}

fn hilbert(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(Value::list(ideal(call)?.hilbert_function(call.degree(1)?)?.into_iter().map(Value::count))?)
}

fn colength(context: &Context, f: &Value, with_itself: bool) -> Result<Value> {
    let setting = context.setting([f], &[])?;
    let f = setting.series(setting.base(), f)?;
    let ideal = if with_itself { Ideal::jacobian(&f)?.with(&f)? } else { Ideal::jacobian(&f)? };
    Ok(ideal.colength()?.map_or(Value::Infinity, Value::count))
}
