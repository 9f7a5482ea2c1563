//! Laurent and Puiseux series.

use krull::{PolynomialRing, Result};

use super::{Call, Function};
use crate::failure::Outcome;
use crate::value::{Setting, Value};

pub const FUNCTIONS: &[Function] = &[
    Function { signature: "cone(g, [u=ray...], monomial)", run: cone },
    Function { signature: "window(f, d)", run: window },
    Function { signature: "residue(f, x)", run: residue },
    Function { signature: "assume_inverse(f, d)", run: assume_inverse },
];

fn cone(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, mut rays, corner) =
        (call.context(), call.bindings(&call.arguments[1..2])?, call.value(2)?);
    let g = call.scope.with(rays.iter().map(|(name, _)| (name.clone(), None)), |scope| {
        scope.evaluate(&call.arguments[0])
    })?;
    // A variable of `g` that has no ray stands for itself.
    for name in
        g.names().filter(|name| rays.iter().all(|(own, _)| **own != **name)).collect::<Vec<_>>()
    {
        rays.push((name.into(), context.variable(name)?));
    }
    let base = context.setting([&g], &[])?.base().clone();
    let setting =
        context.setting(rays.iter().map(|(_, ray)| ray).chain([&corner]), &[])?.over(&base);
    let g = Setting(PolynomialRing::new(base.clone(), rays.iter().map(|(name, _)| &**name)))
        .series(&base, &g)?;
    let rays = rays.iter().map(|(_, ray)| setting.exponents(ray)).collect::<Result<Vec<_>>>()?;
    Ok(Value::lazy_puiseux(setting.puiseux_ring().from_cone(
        &g,
        &rays,
        &setting.exponents(&corner)?,
    )?))
}

fn window(call: &mut Call<'_>) -> Outcome<Value> {
    let size = call.degree(1)?;
    call.map(|context, f| Value::puiseux(context.setting([f], &[])?.puiseux(f)?.window(size)?))
}

fn residue(call: &mut Call<'_>) -> Outcome<Value> {
    let variable = call.variable(1)?;
    call.map(|context, f| {
        Value::puiseux(context.setting([f], &[&variable])?.puiseux(f)?.residue(&*variable)?)
    })
}

fn assume_inverse(call: &mut Call<'_>) -> Outcome<Value> {
    let degree = call.degree(1)?;
    call.map(|context, f| {
        Value::puiseux(context.setting([f], &[])?.puiseux(f)?.inverse_assuming(degree)?)
    })
}
