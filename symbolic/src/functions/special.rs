//! The special functions that take an integer, and the constants that come with them.

use krull_algebra_traits::{Elementary as Constant, Error, Result};
use krull_ground::internal::zeta_at_negative;
use krull_lazy_series::Function as Elementary;
use krull_syntax::Outcome;
use num_traits::{One, Signed};

use super::{Call, Function};
use crate::infinite::OrderRule;
use crate::value::{Number, Value};

pub const FUNCTIONS: &[Function] = &[
    Function::new("besselj(n, f)", apply).with_order(OrderRule::Indexed(Family::Bessel)),
    Function::new("polylog(n, f)", apply).with_order(OrderRule::Indexed(Family::Polylog)),
    Function::new("polygamma(n, f)", apply).with_order(OrderRule::Indexed(Family::Polygamma)),
    Function::new("zeta(n)", zeta).with_order(OrderRule::Constant).also_variable(),
    Function::new("euler_gamma()", euler_gamma).with_order(OrderRule::Constant).also_variable(),
];

/// The functions that differ by an index.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Bessel,
    Polylog,
    Polygamma,
}

impl Family {
    pub fn member(self, index: &Value) -> Result<Elementary> {
        let n = i32::try_from(index.whole("an index")?)
            .map_err(|_| Error::limit(format!("an index passes the limit of {}", i32::MAX)))?;
        Ok(match self {
            Self::Bessel => Elementary::BesselJ(n),
            Self::Polylog => Elementary::Polylog(n),
            Self::Polygamma => Elementary::Polygamma(index.natural("an index")? as u32),
        })
    }
}

fn apply(call: &mut Call<'_>) -> Outcome<Value> {
    let OrderRule::Indexed(family) = call.function.order else { unreachable!("its row names it") };
    let (function, argument) = (call.read(0, |index| family.member(index))?, call.graded(1)?);
    Ok(call.context().function(function, &argument)?)
}

fn zeta(call: &mut Call<'_>) -> Outcome<Value> {
    let n = call.read(0, |n| n.whole("the argument of zeta").cloned())?;
    if n.is_one() {
        return Err(Error::undefined("zeta(1) has no value: it is a pole").into());
    }
    if !n.is_positive() {
        return Ok(Value::Number(Number::literal(zeta_at_negative(&-n)?)));
    }
    Ok(call.context().constant(Constant::Zeta, &n)?)
}

fn euler_gamma(call: &mut Call<'_>) -> Outcome<Value> {
    Ok(call.context().constant(Constant::EulerGamma, &0.into())?)
}
