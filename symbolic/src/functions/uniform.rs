//! Hensel codes and the uniform representation.

use std::sync::Arc;

use krull_algebra_traits::{Error, Result, Ring};
use krull_ground::{HenselCode, HenselCodes, Rationals};
use krull_polynomials::Polynomial;
use krull_syntax::Outcome;
use krull_tps::{Uniform, UniformRing};

use super::{Call, Function};
use crate::dynamic::{Case, Dynamic, Scalar, view};
use crate::value::{Context, Number, Value};

pub const FUNCTIONS: &[Function] = &[
    Function::new("tps(value, p, r)", tps),
    Function::new("structure(t)", |call| {
        call.map(|_, t| Ok(Value::Text(uniform(t)?.structure()?.to_string().into())))
    }),
    Function::new("code(t)", |call| call.map(code)),
    Function::new("value(t)", |call| call.map(value)),
];

fn tps(call: &mut Call<'_>) -> Outcome<Value> {
    let (prime, length) = (
        call.read(1, |p| p.whole("the base").cloned())?,
        call.read(2, |r| r.natural("the truncation order"))?,
    );
    let (ring, value) =
        (UniformRing::new(HenselCodes::new(prime, length)?, length), call.value(0)?);
    if matches!(&value, Value::Uniform(t) if *t.ring() != ring) {
        return Err(
            Error::undefined("the value already has another base or truncation order").into()
        );
    }
    Ok(Value::Uniform(Arc::new(call.context().uniform(&ring, &value)?)))
}

fn uniform(t: &Value) -> Result<&Uniform<HenselCodes>> {
    if let Value::Uniform(t) = t { Ok(t) } else { Err(t.is_not("a value made by tps")) }
}

fn code(context: &Context, t: &Value) -> Result<Value> {
    let is_coded = matches!(context.ground(), Dynamic::Codes(_)) && t.kind().is_some();
    Ok(Value::Text(if is_coded { context.text(t)? } else { uniform(t)?.to_string() }.into()))
}

/// A polynomial over Q, which prints as such whatever the ring.
fn reconstructed<R: Ring>(
    p: &Polynomial<R>,
    code: impl Fn(&R::Element) -> &HenselCode,
) -> Result<Value> {
    Ok(
        match Value::polynomial(p.map_coefficients(&Rationals.dynamic(), |c| {
            code(c).to_rational().map(Scalar::Rationals)
        })?)? {
            Value::Number(n) => Value::Number(Number::ordinary(n.value)),
            polynomial => polynomial,
        },
    )
}

fn value(context: &Context, t: &Value) -> Result<Value> {
    let scalar = |t: &Uniform<HenselCodes>| reconstructed(&t.to_polynomial()?, |c| c);
    let Value::Uniform(t) = t else {
        let setting = context.setting([t], &[])?;
        let Dynamic::Codes(codes) = setting.base() else { return Ok(t.clone()) };
        return reconstructed(&setting.polynomial(t)?, |c| view(&**codes, c));
    };
    match (t.as_matrix(), t.as_vector()) {
        (Some(matrix), _) => {
            Value::matrix(matrix.row_count(), matrix.column_count(), &mut |i, j| {
                scalar(&matrix[(i, j)])
            })
        }
        (_, Some(vector)) => Value::try_list(vector.entries().iter().map(scalar)),
        _ => scalar(t),
    }
}
