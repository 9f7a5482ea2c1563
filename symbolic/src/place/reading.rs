//! Reading an expansion: its text, its terms, and the plainer value that it may be.

use krull_algebra_traits::{AbelianGroup, Error, Result, Ring};
use krull_laurent_puiseux::internal::{Ending, Notation};
use krull_laurent_puiseux::{Limit, LogarithmicSeries};
use krull_polynomials::internal::SumWriter;
use krull_runtime::poll;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Expansion, Place, Point, Side};
use crate::dynamic::{Dynamic, Scalar};
use crate::value::{Context, Value};

impl Context {
    /// How the small quantity of `place` is written.
    pub fn notation(&self, place: &Place) -> Result<Notation> {
        let x = place.variable.to_string();
        let a = match (&place.point, place.side) {
            (Point::Infinity, Side::Positive) => return Ok(Notation::Large(x)),
            (Point::Infinity, Side::Negative) => return Ok(Notation::LargeNegative(x)),
            (Point::Finite(_), _) if place.is_origin() => return Ok(Notation::Small(x)),
            (Point::Finite(a), _) => self.negative(self.product(place.sign(), a.clone())?)?,
        };
        let (setting, mut text) = (self.setting([&a], &[])?, String::new());
        let mut sum = SumWriter::new(&mut text);
        // Writing to a string cannot fail.
        let _ = sum.term(if place.side == Side::Positive { "1" } else { "-1" }, &x);
        let _ = sum.term(setting.base().display(&setting.scalar(&a)?), "");
        let _ = sum.finish();
        Ok(Notation::Small(text))
    }

    pub fn expansion_text(&self, f: &Expansion) -> Result<String> {
        f.series.text(&self.notation(&f.place)?, f.ending)
    }

    /// `f` as a value of an ordinary kind, if one holds it.
    pub fn plain(&self, f: &Expansion) -> Result<Value> {
        let (place, Some(series)) = (&f.place, f.series.as_puiseux()) else {
            return Ok(f.clone().into());
        };
        if !place.is_origin() && series.finite_terms()?.is_none() {
            return Ok(f.clone().into());
        }
        let value = Value::puiseux(series.clone())?;
        match value {
            Value::Exact(_) if matches!(place.point, Point::Finite(_)) && !place.is_origin() => {
                self.shifted_back(place, &value)
            }
            Value::Number(_) | Value::Exact(_) if !place.is_origin() => {
                let t = self.small_at(place, self.variable(&place.variable)?)?;
                self.substitute(&value, &[(place.variable.clone(), t)])
            }
            _ if !place.is_origin() || f.ending != Ending::Early => Ok(f.clone().into()),
            Value::Puiseux(_)
                if series.ramification().is_one() && !series.encoding().0[0].is_negative() =>
            {
                Ok(series.to_series()?.into())
            }
            _ => Ok(value),
        }
    }

    /// The finite sum `local` of whole powers of the small quantity of a finite place, in its variable.
    ///
    /// This is Horner's rule on the coefficients. With symbolic ones, a general substitution is far slower.
    fn shifted_back(&self, place: &Place, local: &Value) -> Result<Value> {
        let t = self.small_at(place, self.variable(&place.variable)?)?;
        let setting = self.setting([local, &t], &[])?;
        let (base, local) = (setting.base(), setting.exact(local)?);
        let (linear, numerator) = (setting.polynomial(&t)?.coefficients(1)?, local.numerator()?);
        let mut shifted: Vec<Scalar> = Vec::new();
        for c in numerator.coefficients(numerator.degree().unwrap_or(0))?.into_iter().rev() {
            poll(64 * shifted.len())?;
            let mut carry = c;
            for own in &mut shifted {
                base.add_mul(&mut carry, own, &linear[0]);
                let raised = if base.is_one(&linear[1]) { own.clone() } else { base.neg(own) };
                *own = std::mem::replace(&mut carry, raised);
            }
            shifted.push(carry);
        }
        let pole = local.denominator()?.degree().unwrap_or(0);
        let above = Value::polynomial(setting.0.from_coefficients(shifted)?)?;
        self.product(above, self.whole_power(t, &-BigInt::from(pole))?)
    }

    /// The terms of `f` up to `degree`.
    pub fn truncated(&self, f: &Expansion, degree: &BigRational) -> Result<Expansion> {
        Ok(f.with(f.series.truncate(degree)?))
    }

    /// `f` with an order term at `degree`.
    pub fn cut(&self, f: &Expansion, degree: &BigRational) -> Result<Expansion> {
        let logarithms = match f.series.logarithms_at(degree) {
            Err(Error::Precision(_)) => None,
            power => Some(power?),
        };
        Ok(Expansion { ending: Ending::Unknown(logarithms), ..f.with(f.series.cut_at(degree)?) })
    }

    /// The coefficient of `(x - a)^power`, or at infinity of `x^power`. It may have logarithms.
    pub fn coefficient_at_place(&self, f: &Expansion, power: &BigRational) -> Result<Value> {
        let exponent = if let Point::Infinity = f.place.point { -power } else { power.clone() };
        let c = self.plain(&f.with(f.series.coefficient(&exponent)?))?;
        let is_opposite =
            f.place.side == Side::Negative && power.is_integer() && power.numer().bit(0);
        if is_opposite { self.negative(c) } else { Ok(c) }
    }

    /// The coefficient of a monomial, which is a power of the small quantity at 0 and at infinity.
    pub fn coefficient_of_monomial(&self, f: &Expansion, monomial: &Value) -> Result<Value> {
        let x = &f.place.variable;
        let exponents = monomial.monomial()?;
        let powers: Vec<_> =
            monomial.names().zip(exponents).filter(|(_, e)| !e.is_zero()).collect();
        let is_centered = f.place.is_origin() || matches!(f.place.point, Point::Infinity);
        match &powers[..] {
            [] => self.coefficient_at_place(f, &BigRational::zero()),
            [(name, power)] if **name == **x && is_centered => self.coefficient_at_place(f, power),
            _ => Err(Error::undefined(format!(
                "write coeff(f, {x}, n) for the coefficient of the n-th power of an expansion"
            ))),
        }
    }

    /// What `f` tends to.
    pub fn limit(&self, f: &Expansion) -> Result<Value> {
        match f.series.limit()? {
            Limit::Finite(c) => f.series.base().constant(c),
            Limit::Infinity => Ok(Value::Infinity),
            Limit::MinusInfinity => Ok(Value::MinusInfinity),
            _ => Err(Error::undefined("there is no limit")),
        }
    }

    /// The coefficient of `1/(x - a)`, or at infinity the opposite of that of `1/x`.
    pub fn residue(&self, f: &Expansion) -> Result<Value> {
        let is_laurent = |terms: &LogarithmicSeries<Dynamic>| {
            let Some(series) = terms.as_puiseux() else { return Ok(false) };
            let terms = series.finite_terms()?.unwrap_or_default();
            Ok::<_, Error>(terms.iter().all(|(exponents, _)| exponents[0].is_integer()))
        };
        let is_infinite = matches!(f.place.point, Point::Infinity);
        if !is_laurent(&f.series.truncate(if is_infinite { 1 } else { -1 })?)? {
            return Err(Error::undefined("there is no residue at a branch point"));
        }
        let c = self.coefficient_at_place(f, &-BigRational::one())?;
        if is_infinite { self.negative(c) } else { Ok(c) }
    }
}
