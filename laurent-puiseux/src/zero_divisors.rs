//! The inverse over Z/n of a series that begins with a zero divisor.
//!
//! A series is a unit just when it is not zero modulo any prime of n. Z/n is the product of rings in
//! each of which one term is the first that is not nilpotent, and is a unit. Gcds with the
//! coefficients find them, so n is never factored. There the series is `u + v`, where `u` begins with
//! that term and `v` is nilpotent, and the geometric series for its inverse is a finite sum.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring, RingKind};
use krull_ground::internal::{gcd, primes_below};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::GridSeries;
use crate::exponents::difference;
use crate::series::natural;

/// Primes below this are tried, to bound the powers in a modulus.
const SMALL_PRIMES: u64 = 1 << 10;

/// The largest divisor of `modulus` that is coprime to `c`. It is 1 just when `c` is nilpotent.
fn coprime_part(modulus: &BigInt, c: &BigInt) -> BigInt {
    modulus / gcd(modulus, &c.modpow(&modulus.bits().into(), modulus))
}

/// A power at which every product of nilpotent residues is 0.
fn nilpotency_bound(modulus: &BigInt) -> u64 {
    let least = primes_below(SMALL_PRIMES as _).find(|&p| (modulus % p).is_zero());
    (modulus.bits() - 1) / u64::from(least.unwrap_or(SMALL_PRIMES).ilog2())
}

fn residue<R: Ring>(base: &R, c: &R::Element) -> BigInt {
    base.preimage(c).unwrap_or_default()
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// The inverse, if the ring is Z/n and the leading coefficient is no unit.
    pub(crate) fn inverse_past_zero_divisors(&self) -> Result<Option<Self>> {
        let base = self.ring.base();
        if base.kind() != RingKind::Commutative || base.preimage(&base.one()).is_none() {
            return Ok(None);
        }
        let Some(modulus) = base.characteristic().filter(Signed::is_positive) else {
            return Ok(None);
        };
        if self.series.is_unit()? {
            return Ok(None);
        }

        // The numerator of a fraction has finitely many terms to look at.
        if self.series.as_polynomial().is_none()
            && let Some([above, below]) = self.series.expression().and_then(|e| e.as_fraction())
        {
            let below = Self { corner: self.ring.origin(), ..self.with(below.into()) };
            return below.checked_div(&self.with(above.into())).map(Some);
        }
        let f = self.normalized()?;
        if f.is_certainly_zero() || f.series.is_unit()? {
            return Ok(None);
        }
        f.inverse_by_components(&modulus).map(Some)
    }

    fn inverse_by_components(&self, modulus: &BigInt) -> Result<Self> {
        let (ring, base) = (&self.ring, self.ring.base());
        let (mut rest, mut inverse) = (modulus.clone(), ring.zero());
        while !rest.is_one() {
            let regular = self.without_nilpotents(&rest)?.normalized()?;
            if regular.is_certainly_zero() {
                return Err(Error::undefined(format!(
                    "the series is no unit: each coefficient is nilpotent modulo {rest}"
                )));
            }
            let component = coprime_part(&rest, &residue(base, &regular.series.value_at_origin()?));
            rest /= &component;

            // The idempotent is 1 modulo the component, and 0 modulo its cofactor.
            let cofactor = modulus / &component;
            let reciprocal = cofactor.modinv(&component).unwrap_or_default();
            let idempotent = ring.big_integer(&(cofactor * reciprocal));
            let share = self.inverse_where(&idempotent, &regular, nilpotency_bound(&component))?;
            inverse = inverse.checked_add(&share)?;
        }
        Ok(inverse)
    }

    /// The terms whose coefficients are not nilpotent modulo `modulus`.
    fn without_nilpotents(&self, modulus: &BigInt) -> Result<Self> {
        let (base, modulus) = (self.ring.base().clone(), modulus.clone());
        let keep = move |c: &R::Element| match coprime_part(&modulus, &residue(&base, c)).is_one() {
            true => base.zero(),
            false => c.clone(),
        };
        match self.finite_terms()? {
            Some(terms) => self.ring.from_terms(terms.into_iter().map(|(e, c)| (e, keep(&c)))),
            None => Ok(self.map_coefficients(self.ring.base(), move |c| Ok(keep(c)))),
        }
    }

    /// The inverse times `idempotent`, where `regular` has the first term that is not nilpotent.
    fn inverse_where(&self, idempotent: &Self, regular: &Self, nilpotency: u64) -> Result<Self> {
        let (ring, one) = (&self.ring, self.ring.one());
        let (unit, nilpotent) = match self.terms_before(regular)? {
            Some(head) => (self.checked_sub(&head)?.starting_at(&regular.corner)?, head),
            None => (regular.clone(), self.checked_sub(regular)?),
        };
        // In the other components, a monomial stands in for the unit.
        let others = one.checked_sub(idempotent)?.mul_monomial(&regular.corner)?;
        let unit = idempotent.checked_mul(&unit)?.checked_add(&others)?;
        let mut reciprocal = unit.inverse()?;

        // With q = -v/u, the inverse of u + v is (1 + q)*(1 + q^2)*(1 + q^4)*... over u.
        let mut inverse = idempotent.checked_mul(&reciprocal)?;
        let (mut power, mut exponent) =
            (ring.neg(idempotent).checked_mul(&nilpotent)?.tidied()?, 1);
        while exponent < nilpotency && !power.is_certainly_zero() {
            poll(1 << 10)?;
            inverse = inverse.checked_mul(&one.checked_add(&power.checked_mul(&reciprocal)?)?)?;
            power = power.checked_mul(&power)?.tidied()?;
            reciprocal = reciprocal.checked_mul(&reciprocal)?;
            exponent *= 2;
        }
        Ok(inverse)
    }

    /// The terms before the corner of `later`, if they are plainly finitely many.
    fn terms_before(&self, later: &Self) -> Result<Option<Self>> {
        let gap = self.cone.coordinates(&difference(&later.corner, &self.corner));
        let mut terms = match (self.finite_terms()?, gap.as_deref()) {
            (Some(terms), _) => terms,
            (None, Some(steps)) if steps.iter().all(Zero::is_zero) => Vec::new(),
            (None, Some([steps])) => self.terms_up_to(natural(steps)?)?,
            _ => return Ok(None),
        };
        terms.retain(|(own, _)| self.ring.term_order().compare(own, &later.corner).is_lt());
        self.ring.from_terms(terms).map(Some)
    }
}
