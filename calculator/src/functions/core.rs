//! Reading series, and factoring polynomials over them.

use std::sync::Arc;

use krull::{
    AbelianGroup, Error, Extension, Polynomial, PolynomialRing, PowerSeries, Result, Ring, Upops,
};

use super::{Call, Function};
use crate::failure::Outcome;
use crate::value::{Coefficients, Context, Object, Value, upops_ring, with_object, with_objects};

pub const FUNCTIONS: &[Function] = &[
    Function { signature: "vars(x, ...)", run: vars },
    Function { signature: "series(f)", run: series },
    Function { signature: "truncate(f, d)", run: |call| terms(call, Degrees::UpTo) },
    Function { signature: "part(f, d)", run: |call| terms(call, Degrees::Exactly) },
    Function { signature: "coeff(f, monomial)", run: coeff },
    Function { signature: "order(f)", run: order },
    Function {
        signature: "len(list)",
        run: |call| call.read(0, |list| Ok(Value::count(list.items()?.len()))),
    },
    Function { signature: "update(f, d)", run: update },
    Function { signature: "precision(f)", run: precision },
    Function { signature: "exp(f)", run: exp },
    Function { signature: "shift(f, z, c)", run: shift },
    Function { signature: "weierstrass(f, z)", run: weierstrass },
    Function { signature: "hensel(f, z)", run: hensel },
];

fn vars(call: &mut Call<'_>) -> Outcome<Value> {
    let names = (0..call.arguments.len()).map(|i| Ok(call.variable(i)?.to_string()));
    call.scope.context.leading = names.collect::<Outcome<_>>()?;
    Ok(Value::Nothing)
}

fn series(call: &mut Call<'_>) -> Outcome<Value> {
    let context = call.context();
    Ok(call.value(0)?.map_entries(&mut |f| {
        with_object!(context, f, |f| Ok(Object::Series(f.series(&context)?).into()))
    })?)
}

#[derive(Clone, Copy)]
enum Degrees {
    UpTo,
    Exactly,
}

fn terms(call: &mut Call<'_>, which: Degrees) -> Outcome<Value> {
    fn read<R: Coefficients>(
        context: &Context,
        f: &Object<R>,
        which: Degrees,
        degree: usize,
    ) -> Result<Polynomial<R>> {
        match (f, which) {
            (Object::Upops(f), Degrees::UpTo) => f.truncate(degree),
            (Object::Upops(f), Degrees::Exactly) => f.homogeneous_part(degree),
            (_, Degrees::UpTo) => f.series(context)?.truncate(degree),
            (_, Degrees::Exactly) => f.series(context)?.homogeneous_part(degree),
        }
    }
    let (context, f, degree) = (call.context(), call.value(0)?, call.degree(1)?);
    Ok(f.map_entries(&mut |f| {
        with_object!(context, f, |f| Object::polynomial(read(&context, f, which, degree)?))
    })?)
}

fn coeff(call: &mut Call<'_>) -> Outcome<Value> {
    fn read<R: Coefficients>(
        context: &Context,
        f: &Object<R>,
        monomial: &Object<R>,
    ) -> Result<Value> {
        let base = f.base();
        let monomial =
            monomial.as_exact().filter(|m| m.factors().is_empty() && base.is_one(m.constant()));
        let monomial =
            monomial.ok_or_else(|| Error::undefined("a monomial such as x^2*y is needed"))?;
        let powers = || monomial.ring().names().iter().zip(monomial.monomial());
        if powers().any(|(name, &e)| e < 0 || (e > 0 && f.names().all(|own| own != name))) {
            return f.series(context).and_then(|_| base.constant(base.zero()));
        }
        let power =
            |name: &str| powers().find(|(own, _)| *own == name).map_or(0, |(_, &e)| e as usize);
        let exponents = |names: &[String]| names.iter().map(|name| power(name)).collect::<Vec<_>>();
        let of_series = |f: PowerSeries<R>| f.coefficient(&exponents(f.ring().names()));
        base.constant(
            match (
                f,
                f.as_exact().filter(|f| {
                    f.factors().iter().all(|&(_, e)| e == 1)
                        && f.factors().len() <= 1
                        && f.is_polynomial()
                }),
            ) {
                (Object::Upops(f), _) => of_series(f.coefficient(power(f.ring().main_variable())))?,
                (_, Some(expanded)) => expanded.coefficient(&exponents(expanded.ring().names()))?,
                _ => of_series(f.series(context)?)?,
            },
        )
    }
    let (context, f, monomial) = (call.context(), call.value(0)?, call.value(1)?);
    Ok(f.map_entries(&mut |f| {
        with_objects!(context, &[f.clone(), monomial.clone()], |_, both| read(
            &context, &both[0], &both[1]
        ))
    })?)
}

fn order(call: &mut Call<'_>) -> Outcome<Value> {
    let context = call.context();
    let order = with_object!(context, &call.value(0)?, |f| f.series(&context)?.order()?);
    Ok(order.map_or(Value::Infinity, Value::count))
}

fn update(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, f, degree) = (call.context(), call.value(0)?, call.degree(1)?);
    f.map_entries(&mut |f| {
        with_object!(context, f, |f| match f {
            Object::Exact(_) => f.series(&context)?.update(0),
            Object::Series(f) => f.update(degree),
            Object::Upops(f) => f.update(degree),
        })
        .map(|()| Value::Nothing)
    })?;
    Ok(Value::Nothing)
}

fn precision(call: &mut Call<'_>) -> Outcome<Value> {
    let context = call.context();
    Ok(call.value(0)?.map_entries(&mut |f| {
        let precision = with_object!(context, f, |f| match f {
            Object::Exact(_) => None,
            Object::Series(f) => f.update(0).map(|()| f.precision())?,
            Object::Upops(f) => f.update(0).map(|()| f.precision())?,
        });
        Ok(precision.map_or(Value::Infinity, Value::count))
    })?)
}

fn exp(call: &mut Call<'_>) -> Outcome<Value> {
    let context = call.context();
    with_object!(
        context,
        &call.value(0)?,
        |f| Ok(Object::Series(f.series(&context)?.exp()?).into())
    )
}

/// The first of `objects` as a polynomial in `main`, over series in the other variables of them all.
fn as_upops<R: Coefficients>(
    context: &Context,
    base: &R,
    objects: &[Arc<Object<R>>],
    main: &str,
) -> Result<Upops<R>> {
    let ring: PolynomialRing<R> = context.common_ring(base, objects);
    objects[0].upops_in(&upops_ring(&ring, main))
}

fn upops_list<R: Coefficients>(polynomials: impl IntoIterator<Item = Upops<R>>) -> Outcome<Value> {
    Ok(Value::list(polynomials.into_iter().map(|f| Object::Upops(f).into()))?)
}

fn shift(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, main) = (call.context(), call.variable(1)?);
    with_objects!(context, &[call.value(0)?, call.value(2)?], |base, objects| {
        let f = as_upops(&context, &base, &objects, &main)?;
        Ok(Object::Upops(f.taylor_shift::<_, krull::Own>(&objects[1].series_in(f.ring().base())?)?)
            .into())
    })
}

fn weierstrass(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, main) = (call.context(), call.variable(1)?);
    with_objects!(context, &[call.value(0)?], |base, objects| {
        let (polynomial, unit) =
            as_upops(&context, &base, &objects, &main)?.weierstrass_preparation()?;
        upops_list([polynomial, unit])
    })
}

fn hensel(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, main) = (call.context(), call.variable(1)?);
    with_objects!(context, &[call.value(0)?], |base, objects| upops_list(
        as_upops(&context, &base, &objects, &main)?.hensel_factorization()?
    ))
}
