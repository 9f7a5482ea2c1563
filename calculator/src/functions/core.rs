//! Making and reading series.

use krull::{AbelianGroup, BigRational, Error, Extension, Factored, PowerSeries, Result};
use krull_polynomials::internal::Packing;
use num_traits::{Signed, ToPrimitive};

use super::{Call, Function};
use crate::failure::Outcome;
use crate::value::{Coefficients, Context, Kind, Lazy, Number, Setting, Value, or_else, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function { signature: "vars(x, ...)", run: vars },
    Function { signature: "series(f)", run: |call| call.map(series) },
    Function { signature: "truncate(f, d)", run: |call| terms(call, Degrees::UpTo) },
    Function { signature: "part(f, d)", run: |call| terms(call, Degrees::Exactly) },
    Function { signature: "coeff(f, monomial)", run: coeff },
    Function { signature: "order(f)", run: |call| call.map(order) },
    Function {
        signature: "len(list)",
        run: |call| call.read(0, |list| Ok(Value::count(list.items()?.len()))),
    },
    Function { signature: "update(f, d)", run: update },
    Function { signature: "precision(f)", run: |call| call.map(precision) },
];

fn vars(call: &mut Call<'_>) -> Outcome<Value> {
    let names =
        (0..call.arguments.len()).map(|i| call.variables(i)).collect::<Outcome<Vec<_>>>()?;
    call.scope.context.leading = names.iter().flatten().map(ToString::to_string).collect();
    Ok(Value::Nothing)
}

/// A power series if `f` is one, and otherwise a Laurent or Puiseux series.
fn series(context: &Context, f: &Value) -> Result<Value> {
    let setting = context.setting([f], &[])?;
    if f.kind() == Some(Kind::Puiseux) {
        return Ok(f.clone());
    }
    or_else(with_ring!(setting, |base| setting.series(base, f).map(Value::from)), || {
        Ok(Value::lazy_puiseux(setting.puiseux(f)?))
    })
}

/// `f` as a value whose parts can be read.
fn readable(context: &Context, f: &Value) -> Result<(Setting, Value)> {
    Ok((
        context.setting([f], &[])?,
        if f.kind() == Some(Kind::Upops) { f.clone() } else { series(context, f)? },
    ))
}

#[derive(Clone, Copy, PartialEq)]
enum Degrees {
    UpTo,
    Exactly,
}

fn terms(call: &mut Call<'_>, which: Degrees) -> Outcome<Value> {
    fn read<R: Coefficients>(f: &Lazy<R>, which: Degrees, bound: &BigRational) -> Result<Value> {
        if bound.is_negative() || (which == Degrees::Exactly && !bound.is_integer()) {
            return f.update(0).map(|()| Value::integer(0));
        }
        let degree = bound.to_integer().to_usize().unwrap_or(usize::MAX);
        R::polynomial_value(match (f, which) {
            (Lazy::Upops(f), Degrees::UpTo) => f.truncate(degree),
            (Lazy::Upops(f), Degrees::Exactly) => f.homogeneous_part(degree),
            (Lazy::Series(f), Degrees::UpTo) => f.truncate(degree),
            (Lazy::Series(f), Degrees::Exactly) => f.homogeneous_part(degree),
        }?)
    }
    let bound = call.read(1, |degree| degree.rational("a degree").cloned())?;
    call.map(|context, f| match readable(context, f)? {
        (_, Value::Lazy(f)) => read(&f, which, &bound),
        (_, Value::Word(f)) => read(&f, which, &bound),
        (setting, f) => {
            let terms = setting.puiseux(&f)?.truncate(&bound)?.finite_terms()?.unwrap_or_default();
            let keep = |(exponents, _): &(Vec<BigRational>, _)| {
                which == Degrees::UpTo || exponents.iter().sum::<BigRational>() == bound
            };
            Value::puiseux(setting.puiseux_ring().from_terms(terms.into_iter().filter(keep))?)
        }
    })
}

fn coeff(call: &mut Call<'_>) -> Outcome<Value> {
    fn read<R: Coefficients>(f: &Lazy<R>, power: &dyn Fn(&str) -> usize) -> Result<Value> {
        let f = match f {
            Lazy::Series(f) => f.clone(),
            Lazy::Upops(f) => f.coefficient(power(f.ring().main_variable())),
        };
        f.ring().base().constant_value(
            f.coefficient(&f.ring().names().iter().map(|name| power(name)).collect::<Vec<_>>())?,
        )
    }
    let monomial = call.read(1, |monomial| monomial.monomial().map(|_| monomial.clone()))?;
    call.map(|context, f| {
        let setting = context.setting([f], &monomial.names().collect::<Vec<_>>())?;
        if monomial.names().zip(monomial.monomial()?).any(|(name, e)| {
            e != BigRational::default() && setting.names().iter().all(|own| own != name)
        }) {
            return Err(Error::undefined(
                "the monomial has a variable that is held as a parameter",
            ));
        }
        let exponents = setting.exponents(&monomial)?;
        let is_natural = |(name, e): (&String, &BigRational)| {
            e.is_integer()
                && !e.is_negative()
                && (*e == BigRational::default() || f.names().any(|own| own == name))
        };
        let naturals = setting
            .names()
            .iter()
            .zip(&exponents)
            .all(is_natural)
            .then(|| {
                exponents
                    .iter()
                    .map(|e| e.to_integer().to_usize().ok_or_else(Packing::overflow))
                    .collect::<Result<Vec<_>>>()
            })
            .transpose()?;
        let is_expanded = |f: &Factored<_>| {
            f.is_polynomial() && f.factors().iter().map(|(_, e)| e).sum::<i64>() <= 1
        };
        if let (Value::Exact(exact), Some(naturals)) = (f, &naturals)
            && is_expanded(exact)
        {
            return setting.base().constant(if exact.ring() == &setting.0 {
                exact.coefficient(naturals)
            } else {
                setting.exact(f)?.coefficient(naturals)
            }?);
        }
        let power = |name: &str| {
            setting
                .names()
                .iter()
                .position(|own| own == name)
                .zip(naturals.as_ref())
                .map_or(0, |(i, naturals)| naturals[i])
        };
        match readable(context, f)?.1 {
            Value::Lazy(_) | Value::Word(_) if naturals.is_none() => {
                setting.base().constant(setting.base().zero())
            }
            Value::Lazy(f) => read(&f, &power),
            Value::Word(f) => read(&f, &power),
            f => setting.base().constant(setting.puiseux(&f)?.coefficient(&exponents)?),
        }
    })
}

fn order(context: &Context, f: &Value) -> Result<Value> {
    let order = match series(context, f)? {
        Value::Lazy(Lazy::Series(f)) => f.order()?.map(Value::count),
        Value::Word(Lazy::Series(f)) => f.order()?.map(Value::count),
        f => context
            .setting([&f], &[])?
            .puiseux(&f)?
            .order()?
            .map(|order| Value::Number(Number::ordinary(order))),
    };
    Ok(order.unwrap_or(Value::Infinity))
}

fn update(call: &mut Call<'_>) -> Outcome<Value> {
    let degree = call.degree(1)?;
    let (mut general, mut words) = (Vec::new(), Vec::new());
    call.map(|context, f| {
        match f {
            Value::Lazy(f) => general.extend_from_slice(f.all_series()),
            Value::Word(f) => words.extend_from_slice(f.all_series()),
            Value::Puiseux(f) => f.series.update(degree)?,
            _ => _ = series(context, f)?,
        }
        Ok(Value::Nothing)
    })?;
    PowerSeries::update_all(&general, degree)?;
    PowerSeries::update_all(&words, degree)?;
    Ok(Value::Nothing)
}

fn precision(_: &Context, f: &Value) -> Result<Value> {
    match f {
        Value::Lazy(f) => f.precision().map(Value::count),
        Value::Word(f) => f.precision().map(Value::count),
        Value::Puiseux(f) if f.series.finite_terms()?.is_none() => {
            Ok(Value::Number(Number::ordinary(f.series.precision()?)))
        }
        _ => f.kind().map(|_| Value::Infinity).ok_or_else(|| f.is_not("a series")),
    }
}
