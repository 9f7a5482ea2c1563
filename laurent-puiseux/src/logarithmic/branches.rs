//! Principal roots and logarithms.
//!
//! Both take the first term out, and what is left is near 1. Only a first coefficient on the negative
//! real axis needs more: the first later one that is not real tells from which side the series comes.

use std::cmp::Ordering;

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{Elementary, Error, Exponent, Result};
use krull_lazy_series::Function;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::coefficients::dominant;
use super::{LogarithmicSeries, Logarithms, Term, further_scale};

/// So many steps past the first term are searched for one that is not real.
const SEARCHED_STEPS: i32 = 12;

pub(super) fn pi<R: Logarithms>(ring: &R) -> Result<R::Element> {
    Ok(ring.mul(&ring.integer(4), &ring.elementary(Elementary::Atan, &ring.one())?))
}

pub(super) fn imaginary_unit<R: Logarithms>(ring: &R) -> Result<R::Element> {
    ring.root(&ring.integer(-1), 2)
}

/// Whether `c`, which is not zero, is a negative real number.
pub(super) fn is_on_cut<R: Logarithms>(ring: &R, c: &R::Element) -> Result<bool> {
    let signs = ring.signs(c)?;
    match (signs.re, signs.im) {
        _ if signs.is_generic => Ok(false),
        (Some(Ordering::Greater), _) | (_, Some(Ordering::Less | Ordering::Greater)) => Ok(false),
        (Some(Ordering::Less), Some(Ordering::Equal)) => Ok(true),
        _ => Err(Error::undecided(format!(
            "it is not known whether {} lies on a branch cut",
            ring.display(c)
        ))),
    }
}

/// `i*pi*half_turns`.
fn angle<R: Logarithms>(ring: &R, half_turns: BigRational) -> Result<R::Element> {
    Ok(ring.mul(&ring.mul(&imaginary_unit(ring)?, &pi(ring)?), &ring.rational(&half_turns)?))
}

/// The logarithm of a constant off the cut, with the angle of an imaginary one written out.
fn log_of_constant<R: Logarithms>(ring: &R, c: &R::Element) -> Result<R::Element> {
    if ring.is_one(c) {
        return Ok(ring.zero());
    }
    let Some(square) = ring.as_rational(&ring.mul(c, c)) else {
        return ring.elementary(Elementary::Log, c);
    };
    let size = ring.elementary(Elementary::Log, &ring.rational(&square.abs())?)?;
    let size = ring.div_integer(&size, &2.into())?;
    Ok(match ring.signs(c)?.im {
        Some(Ordering::Equal) => size,
        Some(sign) => {
            ring.add(&size, &angle(ring, BigRational::new((sign as i8).into(), 2.into()))?)
        }
        None => ring.elementary(Elementary::Log, c)?,
    })
}

impl<R: Logarithms> LogarithmicSeries<R> {
    /// The first term, whose coefficient must be free of the logarithm, and the series divided by it.
    fn factored(&self, what: &str) -> Result<Option<(Term<R::Element>, Self)>> {
        let Some(first) = self.leading()? else { return Ok(None) };
        if self.base().in_logarithm(&first.coefficient)?.is_some() {
            return Err(further_scale(format_args!("{what} of a logarithm")));
        }
        let divisor = self.monomial(first.coefficient.clone(), first.exponent.clone())?;
        let unit = self.checked_div(&divisor)?;
        Ok(Some((first, Self { is_real: self.is_real, ..unit })))
    }

    /// The sign of the imaginary part of a series whose `first` term is real.
    fn side(&self, first: &Term<R::Element>) -> Result<Ordering> {
        if self.is_real {
            return Ok(Ordering::Equal);
        }
        let unknown =
            || Error::undecided("it is not known from which side a series comes to a branch cut");
        let finite = self.series.finite_terms()?;
        let last = finite.iter().flatten().map(|(exponents, _)| exponents[0].clone()).max();
        let reach =
            &first.exponent + self.step() * BigRational::from_integer(SEARCHED_STEPS.into());
        let (mut exponent, end) = (first.exponent.clone(), last.unwrap_or(reach));
        while exponent < end {
            krull_runtime::poll(64)?;
            exponent += self.step();
            let c = self.series.coefficient(std::slice::from_ref(&exponent))?;
            if self.base().signs(&c)?.im == Some(Ordering::Equal) {
                continue;
            }
            let Some(term) = dominant(self.base(), &c)? else { continue };
            let sign = self.base().signs(&term.factor)?.im.filter(|sign| sign.is_ne());
            return sign.map(|sign| term.oriented(sign)).ok_or_else(unknown);
        }
        finite.map(|_| Ordering::Equal).ok_or_else(unknown)
    }

    /// The principal logarithm.
    pub(super) fn principal_log(&self) -> Result<Self> {
        let (first, unit) = self
            .factored("the logarithm")?
            .ok_or_else(|| Error::undefined("log(0) has no value"))?;
        let (base, c) = (self.base(), &first.coefficient);
        let mut constant = if is_on_cut(base, c)? {
            let half_turns = if self.side(&first)? == Ordering::Less { -1 } else { 1 };
            let angle = angle(base, BigRational::from_integer(half_turns.into()))?;
            base.add(&log_of_constant(base, &base.neg(c))?, &angle)
        } else {
            log_of_constant(base, c)?
        };
        if !first.exponent.is_zero() {
            base.add_mul(&mut constant, &base.rational(&first.exponent)?, &base.logarithm()?);
        }
        let constant = self.constant(constant)?;
        if unit.is_monomial()? {
            return Ok(constant);
        }
        constant.checked_add(&unit.with(unit.series.apply(Function::Log)?))
    }

    fn is_monomial(&self) -> Result<bool> {
        Ok(self.series.finite_terms()?.is_some_and(|terms| terms.len() == 1))
    }

    /// The principal power, except that an odd root of a negative real series is real.
    pub fn pow_rational(&self, exponent: impl Exponent) -> Result<Self> {
        let exponent = exponent.to_rational()?;
        if exponent.is_integer() {
            return Ok(self.with(self.series.pow_rational(&exponent)?));
        }
        let Some((first, unit)) = self.factored("a root")? else {
            return if exponent.is_positive() { self.integer(0) } else { self.inverse() };
        };
        let index = exponent.denom().to_u32().map(u64::from);
        let index = index.ok_or_else(|| Error::limit("the index of a root is too large"))?;

        let (base, c) = (self.base(), &first.coefficient);
        let side = if is_on_cut(base, c)? { self.side(&first)? } else { Ordering::Equal };
        let root = match side {
            Ordering::Equal => base.root(c, index)?,
            _ => {
                // An odd root of -1 is real, so the turn is the square of an even one.
                let turn = match index % 2 {
                    0 => base.root(&base.integer(-1), index)?,
                    _ => base.pow(&base.root(&base.integer(-1), 2 * index)?, 2)?,
                };
                let turn = if side == Ordering::Less { base.inverse(&turn)? } else { turn };
                base.mul(&turn, &base.root(&base.neg(c), index)?)
            }
        };
        let power = signed_power(base, &root, exponent.numer())?;
        let power = self.monomial(power, &first.exponent * &exponent)?;
        if unit.is_monomial()? {
            return Ok(power);
        }
        power.checked_mul(&unit.with(unit.series.pow_rational(&exponent)?))
    }

    /// The principal square root.
    pub fn sqrt(&self) -> Result<Self> {
        self.pow_rational((1, 2))
    }
}
