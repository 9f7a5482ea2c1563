//! Laurent and Puiseux series.

use krull_algebra_traits::{Result, Ring};
use krull_polynomials::PolynomialRing;
use krull_syntax::{Node, Outcome};

use super::{Call, Function, Names};
use crate::infinite::OrderRule;
use crate::value::{Context, Kind, Setting, Value, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function::new("cone(g, [u=ray...], monomial)", cone),
    Function::new("window(f, d)", window).with_order(OrderRule::Fewer),
    Function::new("residue(f, x)", residue).naming(Names::Variables(1)),
    Function::new("assume_inverse(f, d)", assume_inverse),
    Function::new("assume_series(f)", |call| call.map(assume_series)).with_order(OrderRule::Same),
];

fn cone(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, mut rays, corner) =
        (call.context(), call.bindings(&call.arguments[1..2])?, call.value(2)?);
    let names: Vec<_> = rays.iter().map(|(name, _)| name.clone()).collect();
    let g = call.scope.without(&names, |scope| scope.evaluate(&call.arguments[0]))?;
    // A variable of `g` that has no ray stands for itself.
    for name in
        g.names().filter(|name| rays.iter().all(|(own, _)| **own != **name)).collect::<Vec<_>>()
    {
        rays.push((name.into(), context.variable(name)?));
    }
    let base = context.setting([&g], &[])?.base().clone();
    let setting =
        context.setting(rays.iter().map(|(_, ray)| ray).chain([&corner]), &[])?.over(&base);
    let exponents =
        rays.iter().map(|(_, ray)| setting.exponents(ray)).collect::<Result<Vec<_>>>()?;
    let own = Setting(PolynomialRing::new(base.clone(), rays.iter().map(|(name, _)| &**name)));
    let (ring, start) = (setting.puiseux_ring(), setting.exponents(&corner)?);
    if context.as_series(&g)?.settled()?.kind() == Some(Kind::Series) {
        return Ok(Value::lazy_puiseux(ring.from_cone(
            &own.series(&base, &g)?,
            &exponents,
            &start,
        )?));
    }

    // Any other `g` is expanded after the rays are put in. They must be positive all the same.
    ring.from_cone(&own.series_ring(&base).one(), &exponents, &start)?;
    Ok(context.as_series(&context.product(corner, context.substitute(&g, &rays)?)?)?)
}

fn window(call: &mut Call<'_>) -> Outcome<Value> {
    let size = call.degree(1)?;
    call.map_graded(|context, f| {
        let setting = context.setting([f], &[])?;
        f.read_by_degree(|f| Value::puiseux(setting.puiseux(f)?.window(size)?))
    })
}

fn residue(call: &mut Call<'_>) -> Outcome<Value> {
    if let Node::Binding(..) = call.arguments[1].node {
        return super::expansion::residue(call);
    }
    let variable = call.variable(1)?;
    call.map(|context, f| match f {
        Value::Expansion(f) if f.place.variable == variable => context.residue(f),
        _ => Value::puiseux(context.setting([f], &[&variable])?.puiseux(f)?.residue(&*variable)?),
    })
}

fn assume_inverse(call: &mut Call<'_>) -> Outcome<Value> {
    let degree = call.degree(1)?;
    call.map(|context, f| {
        Value::puiseux(context.setting([f], &[])?.puiseux(f)?.inverse_assuming(degree)?)
    })
}

/// The result has no expression, so that the promise never enters a zero test.
fn assume_series(context: &Context, f: &Value) -> Result<Value> {
    let setting = context.setting([f], &[])?;
    match f {
        Value::Puiseux(_) => Ok(setting.puiseux(f)?.to_series()?.bare().into()),
        Value::Unproved(_) => {
            with_ring!(setting, |base| Ok(setting.series(base, f.by_degree())?.bare().into()))
        }
        _ => with_ring!(setting, |base| Ok(setting.series(base, f)?.into())),
    }
}
