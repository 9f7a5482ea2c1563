//! Polynomials over series: shifts, factors and roots.

use krull::{Branches, Error, Extension, Own, PolynomialRing, Result, Weierstrass};
use krull_algebra_traits::internal::reserve;
use krull_polynomials::internal::{Dense, factor_dense};

use super::{Call, Function};
use crate::dynamic::{Dynamic, view, wrap};
use crate::failure::{Failure, Outcome};
use crate::value::{Coefficients, Context, Entry, Setting, Value, Values, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function { signature: "shift(f, z, c)", run: shift },
    Function { signature: "weierstrass(f, z)", run: weierstrass },
    Function { signature: "hensel(f, z, split=true)", run: hensel },
    Function { signature: "puiseux(f, z)", run: puiseux },
    Function { signature: "ehc(f, z, t)", run: ehc },
];

fn shift(call: &mut Call<'_>) -> Outcome<Value> {
    let (f, main, c) = (call.value(0)?, call.variable(1)?, call.value(2)?);
    let setting = call.context().setting([&f, &c], &[&main])?;
    with_ring!(setting, |base| Ok(setting
        .upops(base, &f, &main)?
        .taylor_shift::<_, Own>(&setting.without(&main).series(base, &c)?)?
        .into()))
}

fn weierstrass(call: &mut Call<'_>) -> Outcome<Value> {
    let (f, main) = (call.value(0)?, call.variable(1)?);
    let setting = call.context().setting([&f], &[&main])?;
    with_ring!(setting, |base| {
        Ok(Value::list(match setting.upops(base, &f, &main) {
            Ok(f) => f.weierstrass_preparation().map(|(p, unit)| [p.into(), unit.into()]),
            Err(_) => {
                let prepared = setting.series(base, &f)?.weierstrass_preparation(&*main);
                prepared.map(|(p, unit)| [p.into(), unit.into()])
            }
        }?)?)
    })
}

fn hensel(call: &mut Call<'_>) -> Outcome<Value> {
    fn factors<R: Coefficients>(
        setting: &Setting,
        base: &R,
        f: &Value,
        main: &str,
        split: bool,
    ) -> Result<Value> {
        let factors = setting.upops(base, f, main)?.hensel_factorization()?;
        for factor in factors.iter().filter(|factor| split && factor.degree() > Some(1)) {
            let origin = factor.value_at_origin()?;
            if origin.factor()?.factors().iter().any(|(p, _)| p.degree() > Some(1)) {
                return Err(Error::undefined(format!(
                    "the roots of {origin} are not in {base:?}; split=false gives the factors over it"
                )));
            }
        }
        Value::list(factors.into_iter().map(Value::from))
    }
    let (context, f, main) = (call.context(), call.value(0)?, call.variable(1)?);
    let split = match &call.bindings(&call.arguments[2..])?[..] {
        [] => true,
        [(name, Value::Truth(split))] if &**name == "split" => *split,
        _ => {
            return Err(Failure::syntax(
                "the option is split=true or split=false",
                call.arguments[2].span,
            ));
        }
    };
    let setting = context.setting([&f], &[&main])?;
    if let (false, Dynamic::Closure(closure)) = (split, setting.base()) {
        // The coefficient field is the smallest level of the closure that has the polynomial's origin.
        let polynomial = setting.upops(setting.base(), &f, &main)?;
        let origin: Vec<_> = polynomial
            .coefficients()
            .iter()
            .map(|c| Ok(view(&**closure, &c.value_at_origin()?).clone()))
            .collect::<Result<_>>()?;
        let lift = |(factor, multiplicity): (Vec<_>, usize)| {
            Ok(polynomial
                .factor_over(
                    &factor.into_iter().map(|c| wrap(&**closure, c)).collect::<Vec<_>>(),
                    multiplicity,
                )?
                .into())
        };
        polynomial.coefficient(origin.len().saturating_sub(1)).inverse()?;
        return Ok(Value::try_list(
            factor_dense(&closure.field_of(&origin), &origin)?.into_iter().map(lift),
        )?);
    }
    Ok(context.growing(&setting, &mut |setting| {
        with_ring!(setting, |base| factors(setting, base, &f, &main, split))
    })?)
}

/// The coefficients of the powers of `main`, from the constant term up.
pub fn coefficients(context: &Context, f: &Value, main: &str) -> Result<Vec<Value>> {
    let (setting, ring) = (context.setting([f], &[main])?, Values(context.clone()));
    let Value::Puiseux(grid) = f else {
        if matches!(f, Value::Number(_) | Value::Exact(_)) {
            return setting
                .exact_coefficients(f, main)?
                .iter()
                .map(|c| Value::exact(c.convert(&setting.without(main).0)?))
                .collect();
        }
        return with_ring!(setting, |base| Ok(setting
            .upops(base, f, main)?
            .coefficients()
            .iter()
            .cloned()
            .map(Value::from)
            .collect()));
    };
    let Some(position) = f.names().position(|name| name == main) else {
        return Ok(vec![f.clone()]);
    };
    let not_polynomial =
        || Error::undefined(format!("the series is not known to be a polynomial in {main}"));
    if let Some(terms) = grid.series.finite_terms()? {
        let (others, mut rows) = (
            Setting(PolynomialRing::new(setting.base().clone(), f.names()))
                .without(main)
                .puiseux_ring(),
            Vec::new(),
        );
        for (mut exponents, c) in terms {
            let power = Some(exponents.remove(position))
                .filter(|e| e.is_integer())
                .and_then(|e| usize::try_from(e.numer()).ok())
                .ok_or_else(not_polynomial)?;
            reserve(power.saturating_mul(512))?;
            rows.resize(rows.len().max(power + 1), Vec::new());
            rows[power].push((exponents, c));
        }
        return rows.into_iter().map(|row| Value::puiseux(others.from_terms(row)?)).collect();
    }
    let recipe = grid.recipe.as_ref().ok_or_else(not_polynomial)?;
    let entries = |operand| {
        Ok(coefficients(context, operand, main)?.into_iter().map(|c| Entry(Ok(c))).collect())
    };
    let (operands, dense): (Vec<Vec<_>>, _) =
        (recipe.operands.iter().map(entries).collect::<Result<_>>()?, Dense(&ring));
    let combined = if recipe.is_sum {
        operands.iter().fold(Vec::new(), |sum, p| dense.add(&sum, p))
    } else {
        dense.product(&operands)?
    };
    combined.into_iter().map(|entry| entry.0).collect()
}

fn puiseux(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, f, main) = (call.context(), call.value(0)?, call.variable(1)?);
    let coefficients = coefficients(&context, &f, &main)?;
    Ok(context.growing(&context.setting([&f], &[])?.without(&main), &mut |setting| {
        let coefficients =
            coefficients.iter().map(|c| setting.puiseux(c)).collect::<Result<Vec<_>>>()?;
        Value::try_list(
            PolynomialRing::new(setting.puiseux_ring(), [&*main])
                .from_coefficients(coefficients)?
                .puiseux_roots()?
                .into_iter()
                .map(Value::puiseux),
        )
    })?)
}

fn ehc(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, f, main, t) =
        (call.context(), call.value(0)?, call.variable(1)?, call.variable(2)?);
    let setting = context.setting([&f], &[&main])?;
    let parameters = setting.without(&main).without(&t);
    let (field, closure, functions) = context.function_field(setting.base(), parameters.names())?;
    let embed = move |p| wrap(&closure, closure.lift(wrap(&functions, functions.lift(p))));
    let roots = setting.upops(setting.base(), &f, &main)?.roots_by_degree(
        &field,
        &t,
        &parameters.0,
        embed,
    )?;
    Ok(Value::list(roots.into_iter().map(Value::lazy_puiseux))?)
}
