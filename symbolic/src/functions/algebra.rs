//! Polynomials, rational functions and algebraic numbers.

use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_ground::internal::{gcd as gcd_of_integers, lcm};
use krull_polynomials::internal::Growth;
use krull_polynomials::{Factored, MonomialOrder, Polynomial, PolynomialRing};
use krull_syntax::Outcome;
use num_rational::BigRational;

use super::{Call, Function, Names};
use crate::dynamic::{Case, Dynamic, view, wrap};
use crate::infinite::OrderRule;
use crate::value::{Context, Number, Setting, Value, integral_fraction};

pub const FUNCTIONS: &[Function] = &[
    Function::new("expand(f)", |call| call.map_graded(expand)).with_order(OrderRule::Same),
    Function::new("normal(f)", |call| {
        call.map_graded(|context, f| {
            with_spread(context, f, |context, f| {
                on_exact(context, f, |f| Value::exact(f.normal()?))
            })
        })
    })
    .with_order(OrderRule::Same),
    Function::new("numerator(f)", |call| map_spread(call, |context, f| side(context, f, 0)))
        .with_order(OrderRule::PowerSeries),
    Function::new("denominator(f)", |call| map_spread(call, |context, f| side(context, f, 1)))
        .with_order(OrderRule::PowerSeries),
    Function::new("terms(f)", |call| call.map(terms)).with_order(OrderRule::Polynomial),
    Function::new("gcd(f, g)", gcd).with_order(OrderRule::PowerSeries),
    Function::new("factor(f)", |call| map_spread(call, factor)),
    Function::new("resultant(f, g, x)", resultant)
        .naming(Names::Variables(2))
        .with_order(OrderRule::PowerSeries),
    Function::new("divide(f, [g...], [variables])", divide)
        .naming(Names::Variables(2))
        .with_order(OrderRule::PowerSeries),
    Function::new("rootof(p, a)", rootof)
        .naming(Names::Bound(1))
        .with_order(OrderRule::PowerSeries),
];

/// Applies `map` to each entry of the first argument, with its parameters as variables meanwhile.
fn map_spread(call: &mut Call<'_>, map: fn(&Context, &Value) -> Result<Value>) -> Outcome<Value> {
    call.map(|context, f| with_spread(context, f, map))
}

fn with_spread(
    context: &Context,
    f: &Value,
    map: fn(&Context, &Value) -> Result<Value>,
) -> Result<Value> {
    match context.spread_parameters(std::slice::from_ref(f))? {
        Some(spread) => context.gathered(&map(context, &spread.values[0])?, &spread.names),
        None => map(context, f),
    }
}

/// Applies `simplify` to an exact value. A series is as simple as it gets.
fn on_exact(
    context: &Context,
    f: &Value,
    simplify: impl Fn(&Factored<Dynamic>) -> Result<Value>,
) -> Result<Value> {
    context.setting([f], &[]).and_then(|setting| {
        if let Value::Exact(_) = f { simplify(&setting.exact(f)?) } else { f.settled() }
    })
}

fn expand(context: &Context, f: &Value) -> Result<Value> {
    on_exact(context, f, |f| {
        let f = f.normal()?;
        let numerator = Factored::new(f.numerator()?)?;
        Value::exact(if f.is_polynomial() {
            numerator
        } else {
            numerator.checked_mul(&Factored::new(f.denominator()?)?.pow(-1)?)?
        })
    })
}

fn side(context: &Context, f: &Value, index: usize) -> Result<Value> {
    integral_fraction(&context.setting([f], &[])?.exact(f)?)?
        .into_iter()
        .nth(index)
        .map_or(Ok(Value::Nothing), Value::polynomial)
}

fn terms(context: &Context, f: &Value) -> Result<Value> {
    let setting = context.setting([f], &[])?;
    if let Ok(p) = setting.polynomial(f) {
        return Value::try_list(p.terms().map(|(exponents, c)| {
            Value::polynomial(setting.0.from_terms([(exponents, c.clone())])?)
        }));
    }
    let terms =
        setting.puiseux(f)?.finite_terms()?.ok_or_else(|| f.is_not("a finite sum of terms"))?;
    Value::try_list(
        terms.into_iter().map(|term| Value::puiseux(setting.puiseux_ring().from_terms([term])?)),
    )
}

fn gcd(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, operands) = (call.context(), [call.value(0)?, call.value(1)?]);
    Ok(match context.spread_parameters(&operands)? {
        Some(spread) => context.gathered(&gcd_of(&context, &spread.values)?, &spread.names)?,
        None => gcd_of(&context, &operands)?,
    })
}

fn gcd_of(context: &Context, pair: &[Value]) -> Result<Value> {
    let (f, g, setting) = (&pair[0], &pair[1], context.setting(pair, &[])?);
    Ok(match (f, g, setting.base()) {
        (Value::Number(a), Value::Number(b), Dynamic::Rationals(_)) => {
            Value::Number(Number::literal(BigRational::new_raw(
                gcd_of_integers(a.value.numer(), b.value.numer()),
                lcm(a.value.denom(), b.value.denom()),
            )))
        }
        _ => Value::polynomial(setting.polynomial(f)?.gcd(&setting.polynomial(g)?)?)?,
    })
}

/// The irreducible factors over the smallest field of the session that has the coefficients.
fn factor(context: &Context, f: &Value) -> Result<Value> {
    let setting = context.setting([f], &[])?;
    let f = setting.exact(f)?.normal()?;
    let mut product = Factored::new(setting.0.lift(f.constant_factor().clone()))?;
    let variables = (0..setting.names().len())
        .map(|i| Ok((setting.0.variable(i)?, f.monomial()[i])))
        .collect::<Result<Vec<_>>>()?;
    for (p, e) in variables.iter().chain(f.factors()).filter(|(_, e)| *e != 0) {
        product = product.checked_mul(&p.factor_with(Growth::Forbidden)?.pow(*e)?)?;
    }
    let constant = (!setting.base().is_one(product.constant_factor()))
        .then(|| (setting.0.lift(product.constant_factor().clone()), 1));
    let variables = variables
        .into_iter()
        .zip(product.monomial())
        .map(|((p, _), &e)| (p, e))
        .filter(|(_, e)| *e != 0);
    let pair = |(p, e): (Polynomial<Dynamic>, i64)| {
        Ok(Value::list([Value::polynomial(p)?, Value::count(e)]))
    };
    Value::try_list(
        constant.into_iter().chain(variables).chain(product.factors().iter().cloned()).map(pair),
    )
}

fn resultant(call: &mut Call<'_>) -> Outcome<Value> {
    let (f, g, variable) = (call.value(0)?, call.value(1)?, call.variable(2)?);
    let setting = call.context().setting([&f, &g], &[&variable])?;
    let resultant = setting.polynomial(&f)?.resultant(&setting.polynomial(&g)?, &*variable)?;
    // The variable is gone, also for what counts variables, as `milnor` does.
    Ok(Value::polynomial(setting.without(&variable).0.convert(&resultant)?)?)
}

fn divide(call: &mut Call<'_>) -> Outcome<Value> {
    let (f, divisors, first) =
        (call.value(0)?, call.read(1, |list| Ok(list.items()?.to_vec()))?, call.variables(2)?);
    let all = call.context().setting(divisors.iter().chain([&f]), &[])?;
    let others = all
        .names()
        .iter()
        .map(String::as_str)
        .filter(|name| first.iter().all(|own| **own != **name));
    let setting = Setting(PolynomialRing::new(
        all.base().clone(),
        first.iter().map(|name| &**name).chain(others),
    ));
    let divisors = divisors.iter().map(|g| setting.polynomial(g)).collect::<Result<Vec<_>>>()?;
    let (quotients, remainder) = setting.polynomial(&f)?.divide(&divisors, MonomialOrder::Lex)?;
    let value = |p: &Polynomial<Dynamic>| Value::polynomial(all.0.convert(p)?);
    Ok(Value::list([Value::try_list(quotients.iter().map(value))?, value(&remainder)?]))
}

fn rootof(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, name) = (call.context(), call.variable(1)?);
    let p = call
        .scope
        .without(std::slice::from_ref(&name), |scope| scope.evaluate(&call.arguments[0]))?
        .spread()?;
    let own = context.setting([&p], &[&name])?;
    let parameters = own.without(&name);
    let closure = match (own.base(), context.closure()) {
        (Dynamic::Closure(closure), _)
            if closure.base().below().is_some() || parameters.names().is_empty() =>
        {
            (**closure).clone()
        }
        (_, Some(closure)) if parameters.names().is_empty() => closure.clone(),
        (base, Some(_)) => context.function_field(base, parameters.names())?.1,
        (base, None) => {
            return Err(Error::undefined(format!("{base:?} has no algebraic numbers")).into());
        }
    };
    own.base().join(&closure.dynamic()).and_then(|joined| match joined == closure.dynamic() {
        true => Ok(()),
        false => Err(Error::undefined("rootof needs algebraic coefficients")),
    })?;
    let p = Setting(PolynomialRing::new(closure.dynamic(), [&*name])).polynomial(&p)?;
    let root =
        closure.root_of(&p.map_coefficients(&closure, |c| Ok(view(&closure, c).clone()))?)?;
    Ok(closure.dynamic().constant(wrap(&closure, root))?)
}
