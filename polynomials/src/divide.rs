//! Division of polynomials.

use krull_algebra_traits::internal::{Side, check_same};
use krull_algebra_traits::{Error, Extension, Result, Ring, RingKind};

use crate::regular::Regularity;
use crate::{MonomialOrder, Polynomial};

impl<R: Ring> Polynomial<R> {
    /// Quotients and a remainder with `self = Σ quotient*divisor + remainder`, where no leading
    /// term of a divisor divides a term of the remainder. Each term goes to the first divisor that
    /// takes it. The time is that of the products `quotient*divisor`.
    ///
    /// ```
    /// use krull::prelude::*;
    /// use krull::MonomialOrder;
    ///
    /// let [x, y] = PolynomialRing::new(Rationals, ["x", "y"]).variables();
    /// let (quotients, remainder) = (&x * &x).divide(&[x - &y], MonomialOrder::Lex)?;
    /// assert_eq!(format!("{} and {remainder}", quotients[0]), "x + y and y^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn divide(&self, divisors: &[Self], order: MonomialOrder) -> Result<(Vec<Self>, Self)> {
        divisors.iter().try_for_each(|divisor| check_same(&self.ring, &divisor.ring))?;
        let (quotients, remainder) = self.terms.divide(
            self.base(),
            &divisors.iter().map(Self::raw).collect::<Vec<_>>(),
            order,
        )?;
        Ok((
            quotients.into_iter().map(|terms| self.ring.wrap(terms)).collect(),
            self.ring.wrap(remainder),
        ))
    }

    /// The quotient by a unit, or the right quotient by an exact divisor that is no zero divisor.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        check_same(&self.ring, &divisor.ring)?;
        let base = self.base();
        if base.kind() < RingKind::Domain
            && let Some(Ok(inverse)) = divisor.as_constant().map(|c| base.inverse(&c))
        {
            return self.checked_mul(&self.ring.lift(inverse));
        }
        let quotient = if base.kind() >= RingKind::Domain || divisor.is_zero() {
            self.terms.exact_div(base, &divisor.terms)?
        } else {
            match Regularity::of(base, &divisor.terms)? {
                Regularity::Regular(divisor) => {
                    divisor.exact_quotient(base, &self.terms, Side::Right)?
                }
                Regularity::ZeroDivisor => {
                    return Err(Error::undefined(format!("{divisor} is a zero divisor")));
                }
                Regularity::Unknown => {
                    let inverse = divisor.inverse().map_err(|error| match error {
                        Error::Undefined(cause) => Error::undecided(format!(
                            "it is not known whether {divisor} divides {self}: {cause}"
                        )),
                        error => error,
                    });
                    return self.checked_mul(&inverse?);
                }
            }
        };
        quotient
            .map(|terms| self.ring.wrap(terms))
            .ok_or_else(|| Error::undefined(format!("{divisor} does not divide {self}")))
    }
}
