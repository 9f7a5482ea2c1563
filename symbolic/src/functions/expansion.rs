//! Parameters, and series, limits and residues at a place.

use std::sync::Arc;

use krull_algebra_traits::{Error, Result, Ring};
use krull_laurent_puiseux::internal::{Ending, Notation};
use krull_polynomials::internal::{SumWriter, monomial_text};
use krull_syntax::{Name, Node, Outcome, Tree};
use num_rational::BigRational;
use num_traits::One;

use super::{Call, Function, Names, one_or_many};
use crate::place::{Expansion, Place, Point, Side};
use crate::value::{Context, Value};

pub const FUNCTIONS: &[Function] = &[
    Function::new("params(a, ...)", params),
    Function::new("taylor(f, place, d)", taylor).naming(Names::Variables(1)),
    Function::new("limit(f, place, side=1)", limit).naming(Names::Variables(1)),
];

fn params(call: &mut Call<'_>) -> Outcome<Value> {
    let names =
        (0..call.arguments.len()).map(|i| call.variables(i)).collect::<Outcome<Vec<_>>>()?.concat();
    let mut values = Vec::new();
    for name in &names {
        if !call.scope.without(std::slice::from_ref(name), |scope| Ok(scope.is_variable(name)))? {
            return Err(Error::undefined(format!("{name} is built in, and is no parameter")).into());
        }
        values.push(call.scope.context.parameter(name)?);
    }
    names.into_iter().zip(values).for_each(|(name, value)| call.scope.assign(name, value));
    Ok(Value::Nothing)
}

/// The places that the second argument names.
fn places(call: &mut Call<'_>) -> Outcome<Vec<Arc<Place>>> {
    let mut places: Vec<Arc<Place>> = Vec::new();
    for tree in one_or_many(&call.arguments[1]) {
        let place = place(call, tree)?;
        if places.iter().any(|own| own.variable == place.variable) {
            return Err(tree.span.unreadable(format!("{} is given two places", place.variable)));
        }
        places.push(place.into());
    }
    for place in &places {
        if let Point::Finite(a) = &place.point
            && let Some(other) = places.iter().find(|other| a.holds(&other.variable))
        {
            let cause = format!("a place is a constant, and cannot depend on {}", other.variable);
            return Err(call.arguments[1].span.blame(Error::undefined(cause)));
        }
    }
    if places.is_empty() {
        return Err(call.arguments[1].span.unreadable("a place such as x=1 is needed here"));
    }
    Ok(places)
}

fn place(call: &mut Call<'_>, tree: &Tree) -> Outcome<Place> {
    let (variable, value) = match &tree.node {
        Node::Name(name) => (name.clone(), Value::integer(0)),
        Node::Binding(name, value) => (name.clone(), call.scope.evaluate_at(value, &[])?),
        _ => return Err(tree.span.unreadable("a place such as x, x=1 or x=inf is needed here")),
    };
    let (point, side) = match value {
        Value::Infinity => (Point::Infinity, Side::Positive),
        Value::MinusInfinity => (Point::Infinity, Side::Negative),
        _ if value.kind().is_none() => return Err(tree.span.blame(value.is_not("a constant"))),
        _ => (Point::Finite(call.scope.context.with_parameters(&value, &[])?), Side::Positive),
    };
    Ok(Place { variable, point, side })
}

fn one_place(call: &mut Call<'_>) -> Outcome<Arc<Place>> {
    match &places(call)?[..] {
        [place] => Ok(place.clone()),
        _ => Err(call.arguments[1].span.unreadable("one place is needed here")),
    }
}

/// What `read` makes of the first argument at `place`, or of each of its entries.
fn read_at(
    call: &Call<'_>,
    place: &Arc<Place>,
    read: impl Fn(&Context, &Expansion) -> Result<Value>,
) -> Outcome<Value> {
    let context = call.context();
    let x = (place.variable.clone(), context.coordinate(place)?);
    let f = call.scope.evaluate_at(&call.arguments[0], &[x])?;
    Ok(f.map_entries(&mut |entry| read(&context, &context.expansion(place, entry)?))?)
}

/// The first argument as a series in the differences from `places`, under the names of their variables.
fn read_at_several(call: &Call<'_>, places: &[Arc<Place>]) -> Outcome<Value> {
    let context = call.context();
    let mut bindings = Vec::new();
    for place in places {
        let Point::Finite(a) = &place.point else {
            return Err(
                Error::undecided("a place at infinity cannot stand in a list of places").into()
            );
        };
        let moved = context.sum(vec![a.clone(), context.variable(&place.variable)?])?;
        bindings.push((place.variable.clone(), moved));
    }
    let variables: Vec<Name> = places.iter().map(|place| place.variable.clone()).collect();
    let f = call.scope.evaluate_at(&call.arguments[0], &bindings)?;
    Ok(f.map_entries(&mut |entry| context.as_series(&context.with_parameters(entry, &variables)?))?)
}

fn degree(call: &mut Call<'_>) -> Outcome<BigRational> {
    call.read(2, |degree| degree.rational("a degree").cloned())
}

/// `series` with a place.
pub fn series(call: &mut Call<'_>) -> Outcome<Value> {
    let places = places(call)?;
    let end = if call.arguments.len() > 2 { Some(degree(call)?) } else { None };
    let [place] = &places[..] else {
        if !places.iter().all(|place| place.is_origin()) {
            let cause = "in several variables, only taylor expands away from the origin";
            return Err(Error::undecided(cause).into());
        }
        let f = read_at_several(call, &places)?;
        let Some(end) = end else { return Ok(f) };
        let names: Vec<_> = places.iter().map(|place| &*place.variable).collect();
        return Ok(f.map_entries(&mut |f| call.scope.context.with_order_term(f, &names, &end))?);
    };
    read_at(call, place, |context, f| match &end {
        Some(end) => match f.series.as_puiseux() {
            Some(series) if place.is_origin() && f.ending == Ending::Early => {
                context.with_order_term(&Value::lazy_puiseux(series.clone()), &[], end)
            }
            _ => Ok(context.cut(f, end)?.into()),
        },
        None if place.is_origin() => match context.plain(f)? {
            expansion @ Value::Expansion(_) => Ok(expansion),
            plain => context.as_series(&plain),
        },
        None => Ok(f.clone().into()),
    })
}

fn taylor(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, places, degree) = (call.context(), places(call)?, degree(call)?);
    let [place] = &places[..] else {
        let local = read_at_several(call, &places)?.map_entries(&mut |f| {
            let setting = context.setting([f], &[])?;
            f.read_by_degree(|f| Value::puiseux(setting.puiseux(f)?.truncate(&degree)?))
        })?;
        return Ok(moved_back(&context, &local, &places)?);
    };
    let form = read_at(call, place, |context, f| Ok(context.truncated(f, &degree)?.into()))?;
    Ok(context.written_out(form)?)
}

/// The finite sum `local`, whose variables stand for the differences from `places`.
fn moved_back(context: &Context, local: &Value, places: &[Arc<Place>]) -> Result<Value> {
    let moved: Vec<_> = places.iter().filter(|place| !place.is_origin()).collect();
    if moved.is_empty() {
        return Ok(local.clone());
    }
    let mut bindings = Vec::new();
    for place in &moved {
        let difference = context.small_at(place, context.variable(&place.variable)?)?;
        bindings.push((place.variable.clone(), difference));
    }
    let form = local.map_entries(&mut |f| {
        if let Value::Puiseux(_) = f {
            return Err(Error::undecided(
                "away from the origin, several variables need whole powers",
            ));
        }
        let setting = context.setting([f], &[])?;
        let mut names = setting.names().to_vec();
        for name in &mut names {
            if let Some(place) = moved.iter().find(|place| *place.variable == **name)
                && let Notation::Small(difference) = context.notation(place)?
            {
                *name = format!("({difference})");
            }
        }
        let mut terms = setting.puiseux(f)?.finite_terms()?.unwrap_or_default();
        let degree = |exponents: &[BigRational]| exponents.iter().sum::<BigRational>();
        terms.sort_by(|(a, _), (b, _)| degree(a).cmp(&degree(b)).then_with(|| b.cmp(a)));
        let mut text = String::new();
        let mut sum = SumWriter::new(&mut text);
        // Writing to a string cannot fail.
        for (exponents, c) in &terms {
            let _ = sum.term(setting.base().display(c), &monomial_text(&names, exponents));
        }
        let _ = sum.finish();
        Ok(Value::Text(text.into()))
    })?;
    Ok(context.substitute(local, &bindings)?.written(form))
}

fn limit(call: &mut Call<'_>) -> Outcome<Value> {
    let place = one_place(call)?;
    let side = match &call.bindings(&call.arguments[2..])?[..] {
        [] => None,
        [(name, Value::Number(n))] if &**name == "side" && n.value == BigRational::one() => {
            Some(Side::Positive)
        }
        [(name, Value::Number(n))] if &**name == "side" && n.value == -BigRational::one() => {
            Some(Side::Negative)
        }
        _ => return Err(call.arguments[2].span.unreadable("the option is side=1 or side=-1")),
    };
    let from = |side| {
        let place = Place { variable: place.variable.clone(), point: place.point.clone(), side };
        read_at(call, &place.into(), Context::limit)
    };
    match (&place.point, side) {
        (Point::Infinity, Some(side)) if side == place.side => {
            Err(Error::undefined("infinity is approached only from the finite side").into())
        }
        (Point::Infinity, _) => from(place.side),
        (_, Some(side)) => from(side),
        (_, None) => {
            let (above, below) = (from(Side::Positive)?, from(Side::Negative)?);
            if agree(&call.scope.context, &above, &below)? {
                return Ok(above);
            }
            let (above, below) = (call.context().text(&above)?, call.context().text(&below)?);
            let cause =
                format!("the limit is {below} from below and {above} from above; side= picks one");
            Err(Error::undefined(cause).into())
        }
    }
}

fn agree(context: &Context, a: &Value, b: &Value) -> Result<bool> {
    let all = |a: &[Value], b: &[Value]| {
        a.iter()
            .zip(b)
            .try_fold(a.len() == b.len(), |so_far, (a, b)| Ok(so_far && agree(context, a, b)?))
    };
    match (a, b) {
        (Value::Infinity, Value::Infinity) | (Value::MinusInfinity, Value::MinusInfinity) => {
            Ok(true)
        }
        (Value::List { items: a, .. }, Value::List { items: b, .. }) => all(a, b),
        (Value::Matrix(a), Value::Matrix(b)) => all(&a.concat(), &b.concat()),
        _ if a.kind().is_none() || b.kind().is_none() => Ok(false),
        _ => context.is_zero(&context.difference(a.clone(), b.clone())?),
    }
}

/// `residue` with a place.
pub fn residue(call: &mut Call<'_>) -> Outcome<Value> {
    let place = one_place(call)?;
    read_at(call, &place, Context::residue)
}
