//! Where a differential equation stops: at the first degree that is a zero divisor.

use std::ops::Range;

use krull_algebra_traits::{Error, Result, Ring, RingKind};
use krull_runtime::poll;
use num_traits::{ToPrimitive, Zero};

/// The first of `degrees` that shares a factor with the characteristic, given that no smaller one
/// from 2 on does. An exact ring that does not tell its characteristic is asked to divide.
pub fn first_singular_degree<R: Ring>(base: &R, degrees: Range<usize>) -> Result<Option<usize>> {
    let characteristic = base.characteristic();
    match &characteristic {
        Some(p) if p.is_zero() => return Ok(None),
        Some(p) if base.kind() >= RingKind::Domain => {
            return Ok(p.to_usize().filter(|p| degrees.contains(p)));
        }
        None if base.has_denominators() || base.rounds() => return Ok(None),
        _ => {}
    }
    for degree in degrees {
        poll(16)?;
        let is_singular = match &characteristic {
            Some(modulus) => (modulus % degree).is_zero(),
            None => match base.div_integer(&base.zero(), &degree.into()) {
                Err(stop @ (Error::Limit(_) | Error::Cancelled)) => return Err(stop),
                quotient => matches!(quotient, Err(Error::Undefined(_))),
            },
        };
        if is_singular {
            return Ok(Some(degree));
        }
    }
    Ok(None)
}
