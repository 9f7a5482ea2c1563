//! Bernoulli numbers, and the values of the zeta function that are made of them.
//!
//! They come from the tangent numbers, whose triangle needs only products by small integers (Brent
//! and Harvey, "Fast computation of Bernoulli, tangent and secant numbers", 2013).

use krull_algebra_traits::{Error, Result};
use krull_runtime::{poll, reserve};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use crate::rationals::fraction;

/// The coefficients of `x^(2k - 1)/(2k - 1)!` in `tan(x)`, for `k` from 1 to `count`.
fn tangent_numbers(count: usize) -> Result<Vec<BigInt>> {
    reserve(count.saturating_mul(count).saturating_mul((count | 1).ilog2() as usize) / 4)?;
    let mut row = vec![BigInt::one(); count];
    for k in 1..count {
        poll(k)?;
        row[k] = &row[k - 1] * k;
    }
    for k in 1..count {
        for j in k..count {
            poll(1 + j / 4)?;
            row[j] = &row[j - 1] * (j - k) + &row[j] * (j - k + 2);
        }
    }
    Ok(row)
}

/// `B(2k)`, from tangent number `k`.
fn bernoulli(k: usize, tangent: &BigInt) -> BigRational {
    let power = BigInt::one() << (2 * k);
    let size = fraction(&(tangent * (2 * k)), &(&power * (&power - 1)));
    if k % 2 == 1 { size } else { -size }
}

/// `B(2), B(4), ..., B(2*count)`.
pub fn even_bernoulli_numbers(count: usize) -> Result<Vec<BigRational>> {
    let number = |(k, tangent): (usize, &BigInt)| poll(k * 16).map(|()| bernoulli(k, tangent));
    (1..).zip(&tangent_numbers(count)?).map(number).collect()
}

/// `zeta(-n)`.
pub fn zeta_at_negative(n: &BigInt) -> Result<BigRational> {
    if n.is_zero() {
        return Ok(BigRational::new((-1).into(), 2.into()));
    }
    if n.is_even() {
        return Ok(BigRational::zero());
    }
    let too_large = || Error::limit("the index of a Bernoulli number is too large");
    let k = n.to_u32().ok_or_else(too_large)? as usize / 2 + 1;
    Ok(-bernoulli(k, &tangent_numbers(k)?[k - 1]) / BigInt::from(2 * k))
}
