//! Modulo `p^k`, the powers of the irreducible factors modulo `p` lift in just one way.

use krull_algebra_traits::{Error, Result};
use krull_ground::internal::as_prime_power;
use krull_ground::{BigIntegersMod, BigPrimeField};
use num_bigint::BigInt;

use super::CoprimeFactor;
use crate::dense::Dense;
use crate::factor::factor_dense;
use crate::factor::integers::reduce;
use crate::factor::lifting::p_adic::Lifting;

/// One factor of `f` for each irreducible factor modulo the prime, in their order. The leading
/// coefficient of `f` is a unit.
pub(crate) fn modulo_prime_power(
    ring: &BigIntegersMod,
    f: &[BigInt],
) -> Result<Vec<CoprimeFactor<BigInt>>> {
    let power = as_prime_power(ring.modulus())?.ok_or_else(|| {
        Error::undefined(format!(
            "over {ring:?} factors are not unique, since the modulus is no power of a prime"
        ))
    })?;
    let field = BigPrimeField::new(power.prime.clone())?.as_ring();
    let irreducible = factor_dense(&field, &reduce(&field, f))?;
    let mut local = Vec::new();
    for (g, multiplicity) in &irreducible {
        local.push(Dense(&field).product(&vec![g.clone(); *multiplicity])?);
    }

    let mut lifting = Lifting::from_field(f, &field, &power.prime, &local, BigInt::clone)?;
    lifting.lift_with_inverses(ring.modulus().bits())?;
    let lifted = lifting.factors.iter().zip(&irreducible);
    Ok(lifted
        .map(|(factor, (g, _))| CoprimeFactor {
            polynomial: reduce(ring, &factor.polynomial),
            inverse: reduce(ring, &factor.inverse),
            has_root: g.len() == 2,
        })
        .collect())
}
