//! Matrices and linear algebra.

use krull_algebra_traits::{Error, Result};
use krull_polynomials::internal::Dense;
use krull_syntax::Outcome;

use super::{Call, Function, Names};
use crate::infinite::OrderRule;
use crate::meeting::{Entry, Values};
use crate::value::{Context, Value};

pub const FUNCTIONS: &[Function] = &[
    Function::new("matrix(rows)", |call| {
        matrix(&call.graded(0)?).map_err(|error| call.arguments[0].span.blame(error))
    })
    .with_order(OrderRule::Polynomial),
    Function::new("transpose(m)", |call| {
        of_matrix(call, |context, m| Context::matrix_value(&context.matrix(m)?.transpose()))
    })
    .with_order(OrderRule::Polynomial),
    Function::new("trace(m)", |call| {
        of_matrix(call, |context, m| context.square_matrix(m, "a trace")?.trace().0)
    })
    .with_order(OrderRule::Polynomial),
    Function::new("det(m)", |call| {
        of_matrix(call, |context, m| context.matrix(m)?.determinant()?.0)
    })
    .with_order(OrderRule::Polynomial),
    Function::new("charpoly(m, t)", charpoly).naming(Names::Variables(1)),
    Function::new("rank(m)", rank).with_order(OrderRule::Constant),
    Function::new("kernel(m)", |call| of_matrix(call, Context::kernel)),
    Function::new("linsolve(m, [b...])", linsolve),
    Function::new("eigenvalues(m)", |call| of_matrix(call, Context::eigenvalues)),
];

fn matrix(rows: &Value) -> Result<Value> {
    let rows = rows.items()?.iter().map(Value::items).collect::<Result<Vec<_>>>()?;
    let width = rows.first().map_or(0, |row| row.len());
    if width == 0 {
        return Err(Error::undefined("a matrix needs at least one row and one column"));
    }
    if let Some(row) = rows.iter().find(|row| row.len() != width) {
        return Err(Error::undefined(format!(
            "the rows of a matrix must have one length, not {width} and {}",
            row.len()
        )));
    }
    Value::matrix(rows.len(), width, &mut |i, j| match &rows[i][j] {
        entry if entry.kind().is_some() => Ok(entry.clone()),
        misfit => Err(misfit.is_not("a number, a polynomial or a series as an entry")),
    })
}

fn of_matrix(call: &mut Call<'_>, read: fn(&Context, &Value) -> Result<Value>) -> Outcome<Value> {
    let context = call.context();
    call.read(0, |m| read(&context, m))
}

fn charpoly(call: &mut Call<'_>) -> Outcome<Value> {
    let context = call.context();
    let m = call.read(0, |m| context.square_matrix(m, "a characteristic polynomial"))?;
    let point = Entry(Ok(call.value(1)?));
    Ok(Dense(&Values::new(&context)).evaluate(&m.characteristic_polynomial()?, &point).0?)
}

/// Rounding must not answer this, so over floats it is asked of the same formula over Q.
fn rank(call: &mut Call<'_>) -> Outcome<Value> {
    let (context, m) = call.scope.evaluate_exactly(&call.arguments[0])?;
    let m = m.map_entries(&mut |entry| entry.settled()?.spread())?;
    Ok(Value::count(context.rank(&m)?))
}

fn linsolve(call: &mut Call<'_>) -> Outcome<Value> {
    let (m, side) = (call.value(0)?, call.read(1, |list| Ok(list.items()?.to_vec()))?);
    Ok(call.context().solve_linear(&m, &side)?)
}
