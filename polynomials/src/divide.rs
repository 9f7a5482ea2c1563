//! Division of polynomials.

use krull_algebra_traits::internal::check_same;
use krull_algebra_traits::{Error, Result, Ring, RingKind};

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

    /// The quotient by a unit, or over a domain by an exact divisor.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        check_same(&self.ring, &divisor.ring)?;
        if self.base().kind() < RingKind::Domain {
            return self.checked_mul(&divisor.inverse()?);
        }
        let quotient = self.terms.exact_div(self.base(), &divisor.terms)?;
        quotient
            .map(|terms| self.ring.wrap(terms))
            .ok_or_else(|| Error::undefined(format!("{divisor} does not divide {self}")))
    }
}
