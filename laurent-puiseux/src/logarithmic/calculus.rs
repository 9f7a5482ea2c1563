//! Derivatives and integrals, term by term.

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{Error, Result};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::coefficients::{powers, slope};
use super::{LogarithmicSeries, Logarithms, Term, further_scale};

impl<R: Logarithms> LogarithmicSeries<R> {
    /// The derivative.
    pub fn derivative(&self) -> Result<Self> {
        let of_powers = self.with(self.series.derivative(0)?);
        if !self.has_logarithms {
            return Ok(of_powers);
        }
        let ring = self.base().clone();
        let slopes = self.map_coefficients(self.base(), move |c| slope(&ring, c))?;
        of_powers.checked_add(&self.with(slopes.series).shifted(&-BigRational::one())?)
    }

    /// The integral that has no constant term. That of `1/t` is `log(t)`.
    ///
    /// Evaluation fails at a term whose integral is no finite sum, such as `1/log(t)`.
    pub fn integral(&self) -> Result<Self> {
        let minus_one = -BigRational::one();
        if !self.has_logarithms {
            if self.series.corner[0] > minus_one {
                return Ok(self.with(self.series.integral(0)?));
            }
            let residue = self.series.coefficient(std::slice::from_ref(&minus_one))?;
            let rest = self.checked_sub(&self.monomial(residue.clone(), minus_one)?)?;
            let integral = self.with(rest.series.integral(0)?);
            if self.base().is_zero(&residue) {
                return Ok(integral);
            }
            let logarithm = self.base().mul(&residue, &self.base().logarithm()?);
            return integral.checked_add(&self.constant(logarithm)?);
        }

        let raised = self.shifted(&BigRational::one())?;
        if let Some(terms) = raised.series.finite_terms()? {
            let term = |(mut exponents, c): (Vec<BigRational>, _)| {
                let exponent = exponents.remove(0);
                Ok(Term { coefficient: primitive(self.base(), &c, &exponent)?, exponent })
            };
            return self.sum_of(terms.into_iter().map(term).collect::<Result<_>>()?);
        }
        let (ring, series) = (self.base().clone(), raised.series.clone());
        self.tabulated(raised.series.corner[0].clone(), raised.step(), move |exponent| {
            primitive(&ring, &series.coefficient(std::slice::from_ref(&exponent))?, &exponent)
        })
    }
}

/// The `p` for which `p*t^exponent` has the derivative `c*t^(exponent - 1)`.
fn primitive<R: Logarithms>(
    ring: &R,
    c: &R::Element,
    exponent: &BigRational,
) -> Result<R::Element> {
    let terms = powers(ring, c)?.ok_or_else(|| {
        Error::undecided("no integral is known of a quotient by a sum of logarithms")
    })?;
    let (logarithm, mut sum) = (ring.logarithm()?, ring.zero());
    for term in terms.into_iter().filter(|term| !ring.is_zero(&term.factor)) {
        if term.power == -1 || (term.power < 0 && !exponent.is_zero()) {
            return Err(further_scale("the integral of a quotient by a logarithm"));
        }
        if exponent.is_zero() {
            let raised = signed_power(ring, &logarithm, &(term.power + 1).into())?;
            ring.add_mul(
                &mut sum,
                &term.factor,
                &ring.div_integer(&raised, &(term.power + 1).into())?,
            );
            continue;
        }
        // By parts, each step of which lowers the power of the logarithm.
        let (mut factor, reciprocal) = (term.factor, ring.rational(&exponent.recip())?);
        for power in (0..=term.power).rev() {
            krull_runtime::poll(64)?;
            factor = ring.mul(&factor, &reciprocal);
            ring.add_mul(&mut sum, &factor, &ring.pow(&logarithm, power.unsigned_abs())?);
            factor = ring.mul(&factor, &ring.integer(-power));
        }
    }
    Ok(sum)
}
