//! Polynomials over series: shifts, factors and roots.

use krull_algebra_traits::{Error, Extension, Own, Result};
use krull_polynomials::internal::factor_dense;
use krull_polynomials::{Factoring, Polynomial, PolynomialRing};
use krull_syntax::Outcome;
use krull_tribes::Weierstrass;
use krull_upops::Branches;

use super::{Call, Function, Names};
use crate::dynamic::{Dynamic, view, wrap};
use crate::infinite::OrderRule;
use crate::value::{Coefficients, Setting, Value, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function::new("shift(f, z, c)", shift)
        .naming(Names::Variables(1))
        .with_order(OrderRule::PowerSeries),
    Function::new("weierstrass(f, z)", weierstrass)
        .naming(Names::Variables(1))
        .with_order(OrderRule::PowerSeries),
    Function::new("hensel(f, z, split=true)", hensel)
        .naming(Names::Variables(1))
        .with_order(OrderRule::PowerSeries),
    Function::new("puiseux(f, z)", puiseux).naming(Names::Variables(1)),
    Function::new("ehc(f, z, t)", ehc).naming(Names::Variables(1)),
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
        }?))
    })
}

/// Whether the ring has every root of a polynomial in one variable. Modulo `p^k`, that is asked of
/// its image modulo `p`.
fn has_its_roots<R: Factoring>(f: &Polynomial<R>) -> Result<bool> {
    let (base, mut coefficients) = (f.ring().base(), Vec::new());
    for (exponents, c) in f.terms() {
        coefficients.resize(exponents.iter().sum(), base.zero());
        coefficients.push(c.clone());
    }
    Ok(match base.coprime_factors(&coefficients)? {
        Some(factors) => factors.iter().all(|g| g.has_root),
        None => f.factor()?.factors().iter().all(|(p, _)| p.degree() <= Some(1)),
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
            if !has_its_roots(&origin)? {
                return Err(Error::undefined(format!(
                    "the roots of {origin} are not in {base:?}; split=false gives the factors over it"
                )));
            }
        }
        Ok(Value::list(factors.into_iter().map(Value::from)))
    }
    let (context, f, main) = (call.context(), call.value(0)?, call.variable(1)?);
    let split = match &call.bindings(&call.arguments[2..])?[..] {
        [] => true,
        [(name, Value::Truth(split))] if &**name == "split" => *split,
        _ => {
            return Err(call.arguments[2]
                .span
                .unreadable("the option is split=true or split=false"));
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

fn puiseux(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, f, main) = (call.context(), call.value(0)?, call.variable(1)?);
    let coefficients = match context.coefficients(&f, &main) {
        Err(Error::Undefined(_))
            if matches!(f, Value::Lazy(_) | Value::Word(_) | Value::Unproved(_)) =>
        {
            return Ok(context.growing(&context.setting([&f], &[&main])?, &mut |setting| {
                let roots = setting.series(setting.base(), &f)?.infinitesimal_roots(&*main)?;
                Value::try_list(roots.into_iter().map(Value::puiseux))
            })?);
        }
        coefficients => coefficients?,
    };
    let own = context.setting([&f], &[])?.without(&main);
    Ok(context.growing(&own, &mut |setting| {
        if matches!(setting.base(), Dynamic::Constants(_)) && setting.base() != own.base() {
            return Err(Error::undefined("the roots of algebraic equations need no new constant"));
        }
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
    Ok(Value::list(roots.into_iter().map(Value::lazy_puiseux)))
}
