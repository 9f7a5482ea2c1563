//! Polynomials in one variable over a field, as a Euclidean domain.

use krull_algebra_traits::internal::{Euclid, Remainder, check_member};
use krull_algebra_traits::{
    AbelianGroup, Bezout, Error, EuclideanDomain, Extension, Result, Ring, RingKind,
};

use crate::dense::Dense;
use crate::gcd::Lex;
use crate::{MonomialOrder, Polynomial, PolynomialRing};

/// A divisor with a term in at least one of this many degrees is divided by densely.
const DENSE_GAP: usize = 8;

/// The number of variables and the [`kind`](Ring::kind) of `R` are known only at run time, so the
/// methods fail with [`Error::Undefined`] unless there is one variable and `R` is a field.
///
/// A remainder has a lower degree than the divisor, and a gcd is monic. Gcds are by Euclid's
/// algorithm, so over Q the modular [`Polynomial::gcd`] is faster.
///
/// ```
/// use krull::prelude::*;
///
/// let ring = PolynomialRing::new(Rationals, ["x"]);
/// let (quotient, remainder) = ring.div_rem(&ring.parse("x^3 + 1")?, &ring.parse("2*x^2 - 2")?)?;
/// assert_eq!(format!("{quotient} and {remainder}"), "1/2*x and 1 + x");
/// # Ok::<(), krull::Error>(())
/// ```
impl<R: Ring> EuclideanDomain for PolynomialRing<R> {
    fn div_rem(
        &self,
        a: &Polynomial<R>,
        b: &Polynomial<R>,
    ) -> Result<(Polynomial<R>, Polynomial<R>)> {
        self.check_euclidean([a, b])?;
        let Some(degree) = b.degree() else { return Err(Error::undefined("division by zero")) };
        if a.degree() < Some(degree) {
            // The degree of `b` is certain only if its last coefficient is no hidden zero.
            return self.normalizer(b).map(|_| (self.zero(), a.clone()));
        }

        let base = self.base();
        if degree > 0 && degree / DENSE_GAP < b.terms.len() {
            let dense = |f: &Polynomial<R>| Lex::from_terms(base, &f.terms, &[0]).dense(base);
            let (quotient, remainder) = Dense(base).div_rem(&dense(a)?, &dense(b)?)?;
            return Ok((self.from_coefficients(quotient)?, self.from_coefficients(remainder)?));
        }
        let (mut quotients, remainder) = a.divide(std::slice::from_ref(b), MonomialOrder::Lex)?;
        Ok((quotients.swap_remove(0), remainder))
    }

    fn normalizer(&self, a: &Polynomial<R>) -> Result<Polynomial<R>> {
        self.check_euclidean([a])?;
        match a.terms.coefficients.last() {
            Some(lead) => Ok(self.lift(self.base().inverse(lead)?)),
            None => Ok(self.one()),
        }
    }

    fn gcd(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Result<Polynomial<R>> {
        let first = Remainder { value: a.clone(), cofactors: [] };
        let second = Remainder { value: b.clone(), cofactors: [] };
        Ok(Monic(self).last_remainder(first, second)?.value)
    }

    fn extended_gcd(&self, a: &Polynomial<R>, b: &Polynomial<R>) -> Result<Bezout<Polynomial<R>>> {
        let first = Remainder { value: a.clone(), cofactors: [self.one(), self.zero()] };
        let second = Remainder { value: b.clone(), cofactors: [self.zero(), self.one()] };
        let Remainder { value: gcd, cofactors: [s, t] } =
            Monic(self).last_remainder(first, second)?;
        Ok(Bezout { gcd, s, t })
    }
}

impl<R: Ring> PolynomialRing<R> {
    fn check_euclidean<const N: usize>(&self, operands: [&Polynomial<R>; N]) -> Result<()> {
        if self.names().len() > 1 || self.base().kind() < RingKind::Field {
            return Err(Error::undefined(format!(
                "{self:?} is no Euclidean domain: that needs one variable over a field"
            )));
        }
        operands.into_iter().try_for_each(|operand| check_member(self, operand))
    }
}

/// Remainder sequences whose divisors are made monic, which keeps coefficients small over Q.
struct Monic<'r, R>(&'r PolynomialRing<R>);

impl<R: Ring> Monic<'_, R> {
    /// The last remainder that is not zero.
    fn last_remainder<const N: usize>(
        &self,
        first: Remainder<Polynomial<R>, N>,
        second: Remainder<Polynomial<R>, N>,
    ) -> Result<Remainder<Polynomial<R>, N>> {
        let ring = self.0;
        ring.check_euclidean([&first.value, &second.value])?;
        if ring.base().rounds() {
            return Err(Error::undecided(format!(
                "over {:?}, rounding hides whether polynomials have a common factor",
                ring.base()
            )));
        }
        let [mut last, _zero] = self.remainders_until(first, second, &|r| ring.decide_zero(r))?;
        self.normalize(&mut last)?;
        Ok(last)
    }
}

impl<R: Ring> Euclid for Monic<'_, R> {
    type Value = Polynomial<R>;

    fn divide(&self, a: &Self::Value, b: &Self::Value) -> Result<(Self::Value, Self::Value)> {
        self.0.div_rem(a, b)
    }

    fn sub_product(
        &self,
        target: &mut Self::Value,
        a: &Self::Value,
        b: &Self::Value,
    ) -> Result<()> {
        *target = target.checked_sub(&a.checked_mul(b)?)?;
        Ok(())
    }

    fn normalize<const N: usize>(&self, divisor: &mut Remainder<Self::Value, N>) -> Result<()> {
        let unit = self.0.normalizer(&divisor.value)?;
        for member in divisor.cofactors.iter_mut().chain([&mut divisor.value]) {
            *member = member.checked_mul(&unit)?;
        }
        Ok(())
    }
}
