//! Zero tests and Weierstrass division.

use krull_syntax::Outcome;
use krull_tribes::Weierstrass;

use super::{Call, Function, Names};
use crate::infinite::OrderRule;
use crate::value::{Value, with_ring};

pub const FUNCTIONS: &[Function] = &[
    Function::new("iszero(f)", |call| {
        call.decide(|context, f| context.is_zero(f).map(Value::Truth))
    }),
    Function::new("wdivide(g, f, z)", weierstrass_division)
        .naming(Names::Variables(2))
        .with_order(OrderRule::PowerSeries),
];

fn weierstrass_division(call: &mut Call<'_>) -> Outcome<Value> {
    let (g, f, main) = (call.value(0)?, call.value(1)?, call.variable(2)?);
    let setting = call.context().setting([&g, &f], &[&main])?;
    with_ring!(setting, |base| {
        let (quotient, remainder) =
            setting.series(base, &g)?.weierstrass_division(&setting.series(base, &f)?, &*main)?;
        Ok(Value::list([quotient.into(), remainder.into()]))
    })
}
