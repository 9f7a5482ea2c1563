//! Simultaneous substitution into every kind of value.

use krull::{AbelianGroup, BigRational, Error, Normalization, PowerSeries, Result};
use krull_polynomials::internal::Dense;

use super::Function;
use super::factorization::coefficients;
use crate::dynamic::Dynamic;
use crate::syntax::Name;
use crate::value::{
    Coefficients, Context, Entry, Kind, Number, PROBED_DEGREE, Setting, Value, Values, or_else,
    with_ring,
};

pub const FUNCTIONS: &[Function] = &[Function {
    signature: "subs(f, x=g, ...)",
    run: |call| {
        let bindings = call.bindings(&call.arguments[1..])?;
        call.map(|context, f| substitute(context, f, &bindings))
    },
}];

fn substitute(context: &Context, f: &Value, bindings: &[(Name, Value)]) -> Result<Value> {
    let own = context.setting([f], &[])?;
    let bound =
        |name: &str| bindings.iter().find(|(own, _)| **own == *name).map(|(_, value)| value);
    if let Some((name, _)) = own.base().parameters()?.iter().find(|(name, _)| bound(name).is_some())
    {
        return Err(Error::undefined(format!(
            "{name} is held as a parameter here, and cannot be substituted"
        )));
    }
    if f.names().all(|name| bound(name).is_none()) {
        return Ok(f.clone());
    }
    let value_of = |name: &str| bound(name).cloned().map_or_else(|| context.variable(name), Ok);
    let values = own.names().iter().map(|name| value_of(name)).collect::<Result<Vec<_>>>()?;
    let ring = Values(context.clone());
    match (f, f.main_variable()) {
        (Value::Exact(_), _) => into_exact(context, &own, f, &values),
        (_, Some(main)) => {
            let substituted = coefficients(context, f, main)?
                .iter()
                .map(|c| Entry(substitute(context, c, bindings)))
                .collect::<Vec<_>>();
            let result = Dense(&ring).evaluate(&substituted, &Entry(value_of(main))).0?;
            let setting = context.setting([&result], &[main]);
            match setting
                .ok()
                .filter(|_| bound(main).is_none() && result.kind() != Some(Kind::Puiseux))
            {
                Some(setting) => or_else(
                    with_ring!(setting, |base| setting.upops(base, &result, main).map(Value::from)),
                    || Ok(result.clone()),
                ),
                None => Ok(result),
            }
        }
        (Value::Puiseux(grid), _) => {
            let values = f.names().map(value_of).collect::<Result<Vec<_>>>()?;
            let monomial = |exponents: &[BigRational]| {
                let mut powers =
                    values.iter().zip(exponents).filter(|(_, e)| **e != BigRational::default());
                powers.try_fold(Value::integer(1), |product, (value, e)| {
                    context.product(
                        product,
                        context
                            .power(value.clone(), &Value::Number(Number::ordinary(e.clone())))?,
                    )
                })
            };
            if let Some(terms) = grid.series.finite_terms()? {
                let term = |(exponents, c): (Vec<_>, _)| {
                    context.product(own.base().constant(c)?, monomial(&exponents)?)
                };
                return context.sum(terms.into_iter().map(term).collect::<Result<_>>()?);
            }
            let (corner, cone, g) = grid.series.encoding();
            let rays = cone.rays().iter().map(|ray| monomial(ray)).collect::<Result<Vec<_>>>()?;
            context.product(
                monomial(corner)?,
                into_series(
                    context,
                    &Setting(g.ring().polynomials().clone()),
                    &g.clone().into(),
                    &rays,
                )?,
            )
        }
        _ => into_series(context, &own, f, &values),
    }
}

/// `values` has one entry for each variable of `own`.
fn into_exact(context: &Context, own: &Setting, f: &Value, values: &[Value]) -> Result<Value> {
    if values.iter().all(|value| value.kind() == Some(Kind::Exact)) {
        let setting = context.setting(values, &[])?;
        let setting = setting.over(setting.base().join(own.base())?);
        let values = values.iter().map(|value| setting.exact(value)).collect::<Result<Vec<_>>>()?;
        return Value::exact(own.over(setting.base()).exact(f)?.normal()?.compose(
            &setting.0,
            &values,
            Normalization::Automatic,
        )?);
    }
    let (f, ring, point): (_, _, Vec<_>) = (
        own.exact(f)?.normal()?,
        Values(context.clone()),
        values.iter().map(|value| Entry(Ok(value.clone()))).collect(),
    );
    let factors = f.factors().iter().map(|(p, e)| {
        (
            p.evaluate_in(&ring, &point, &|c| Ok(Entry(own.base().constant(c.clone()))))
                .and_then(|entry| entry.0),
            *e,
        )
    });
    let mut powers: Vec<_> = values
        .iter()
        .cloned()
        .map(Ok)
        .zip(f.monomial().iter().copied())
        .chain(factors)
        .filter(|(_, e)| *e != 0)
        .collect();
    // Dividing last lets an exact quotient stay a power series.
    powers.sort_by_key(|(_, e)| *e < 0);
    powers.into_iter().try_fold(
        own.base().constant(f.constant_factor().clone())?,
        |product, (value, e)| {
            let power = context.power(value?, &Value::count(e.unsigned_abs()))?;
            if e > 0 { context.product(product, power) } else { context.quotient(product, power) }
        },
    )
}

fn into_series(context: &Context, own: &Setting, f: &Value, values: &[Value]) -> Result<Value> {
    fn composed<R: Coefficients>(
        own: &Setting,
        target: &Setting,
        base: &R,
        f: &Value,
        values: &[Value],
    ) -> Result<Value> {
        let composed = own
            .series(base, f)?
            .compose(&target.series_ring(base), &target.all_series(base, values)?)?;
        if target.names().is_empty() && !composed.is_open() {
            base.constant_value(composed.value_at_origin()?)
        } else {
            Ok(composed.into())
        }
    }
    let target = context.setting(values, &[])?;
    context.growing(&target.over(target.base().join(own.base())?), &mut |target| {
        let own = own.over(target.base());
        if values.iter().all(|value| {
            value.kind() != Some(Kind::Puiseux)
                && (value.kind() != Some(Kind::Exact)
                    || target.series(target.base(), value).is_ok())
        }) {
            return with_ring!(target, |base| composed(&own, target, base, f, values));
        }
        let g = own.series(target.base(), f)?;
        let bounded = || {
            Value::puiseux(target.puiseux_ring().compose(
                &g,
                &values.iter().map(|value| target.puiseux(value)).collect::<Result<Vec<_>>>()?,
            )?)
        };
        match transformed(target, &g, values) {
            // With an expression whose every polynomial has an image, it is proved a power series.
            Ok(series) if series.expression().is_some() => Ok(series.into()),
            Ok(series) if g.expression().is_none() => {
                or_else(bounded(), || series.copy()?.update(PROBED_DEGREE).map(|()| series.into()))
            }
            _ => bounded(),
        }
    })
}

/// The restricted monomial transformation, if every value is a single term.
fn transformed(
    target: &Setting,
    g: &PowerSeries<Dynamic>,
    values: &[Value],
) -> Result<PowerSeries<Dynamic>> {
    let term = |value: &Value| match target.puiseux(value)?.finite_terms()?.as_deref() {
        Some([term]) => Ok(term.clone()),
        Some([]) => Ok((vec![BigRational::default(); target.names().len()], target.base().zero())),
        _ => Err(value.is_not("a single term")),
    };
    let (images, scales): (Vec<_>, _) =
        values.iter().map(term).collect::<Result<Vec<_>>>()?.into_iter().unzip();
    g.substitute_terms(&target.series_ring(target.base()), &images, scales)
}
