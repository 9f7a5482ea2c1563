//! Values of the special functions. Recurrences bring each to a few symbols, and closed forms take
//! the place of those that have one.

use krull_algebra_traits::{AbelianGroup, Elementary, Error, Extension, Result, Ring};
use krull_ground::internal::zeta_at_negative;
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::{Constant, Constants};
use crate::Factoring;

/// A value that is further from the first of its recurrence is a symbol of its own.
const MOST_STEPS: u32 = 1 << 10;

fn has_no_value<T>(function: Elementary, a: impl std::fmt::Display) -> Result<T> {
    Err(Error::undefined(format!("{} has no value: it is a pole", function.call_text(a))))
}

impl<K: Factoring> Constants<K> {
    /// The value of a function that is not elementary, and else `None`.
    pub(super) fn of_special_function(
        &self,
        function: Elementary,
        a: &Constant<K>,
    ) -> Result<Option<Constant<K>>> {
        let value = match function {
            Elementary::Erfc => self.sub(&self.one(), &self.value(Elementary::Erf, a)?),
            Elementary::Gamma | Elementary::LogGamma | Elementary::Polygamma(_) => {
                self.of_gamma_family(function, a)?
            }
            Elementary::EulerGamma => self.symbol(Some((function, self.zero())))?,
            Elementary::Zeta => self.zeta(a)?,
            Elementary::BesselJ(n) => self.bessel(n, a)?,
            Elementary::Polylog(n) => self.polylog(n, a)?,
            Elementary::LambertW => self.lambert_w(a)?,
            _ => return Ok(None),
        };
        Ok(Some(value))
    }

    pub(super) fn pi(&self) -> Result<Constant<K>> {
        self.pow(&self.symbol(None)?, 2)
    }

    fn times(&self, a: &Constant<K>, numerator: i64, denominator: i64) -> Result<Constant<K>> {
        self.div_integer(&self.mul_integer(a, &numerator.into()), &denominator.into())
    }

    fn factorial(&self, n: u32) -> Result<Constant<K>> {
        let mut product = BigInt::one();
        for factor in 2..=n {
            poll(product.iter_u64_digits().len())?;
            product *= factor;
        }
        Ok(self.big_integer(&product))
    }

    /// Each of these changes in a known way from `z` to `z + 1`.
    fn of_gamma_family(&self, function: Elementary, a: &Constant<K>) -> Result<Constant<K>> {
        if self.is_pole_of_gamma(a)? {
            return has_no_value(function, a);
        }
        let constant_term = || {
            let (above, below) =
                (a.0.numerator().value_at_origin(), a.0.denominator().as_constant()?);
            self.base().as_rational(&self.base().div(&above, &below).ok()?)
        };
        let shift = constant_term().map(|q| match self.as_rational(a) {
            Some(_) => q.ceil().to_integer() - 1,
            None => q.floor().to_integer(),
        });
        let shift = shift.and_then(|shift: BigInt| shift.to_i64());
        let Some(shift) = shift.filter(|shift| shift.unsigned_abs() <= MOST_STEPS.into()) else {
            return self.symbol(Some((function, a.clone())));
        };

        let start = self.sub(a, &self.integer(shift));
        let mut value = self.at_start(function, &start)?;
        for k in shift.min(0)..shift.max(0) {
            poll(64)?;
            let z = self.add(&start, &self.integer(k));
            let change = match function {
                Elementary::Gamma => {
                    value = if k < 0 { self.div(&value, &z)? } else { self.mul(&value, &z) };
                    continue;
                }
                Elementary::Polygamma(m) => {
                    let power = self.pow(&self.neg(&z), u64::from(m) + 1)?;
                    self.neg(&self.div(&self.factorial(m)?, &power)?)
                }
                _ => self.value(Elementary::Log, &z)?,
            };
            value = if k < 0 { self.sub(&value, &change) } else { self.add(&value, &change) };
        }
        Ok(value)
    }

    fn is_pole_of_gamma(&self, a: &Constant<K>) -> Result<bool> {
        /// Up to this size a float tells the nearest integer.
        const EXACT: f64 = (1u64 << 40) as f64;
        if a.as_base().is_some() {
            return Ok(self.as_rational(a).is_some_and(|q| q.is_integer() && !q.is_positive()));
        }
        let nearest = self.roughly(a)?.map(|z| z.re.estimate(0).round());
        match nearest {
            Some(n) if n > 0.0 => Ok(false),
            Some(n) if n > -EXACT => self.decide_zero(&self.sub(a, &self.integer(n as i64))),
            _ => Err(Error::undecided(format!("it is not known whether {a} is a pole of gamma"))),
        }
    }

    /// The value where the recurrence starts. A rational `a` lies in `(0, 1]`.
    fn at_start(&self, function: Elementary, a: &Constant<K>) -> Result<Constant<K>> {
        let half = BigRational::new(1.into(), 2.into());
        let symbol = || self.symbol(Some((function, a.clone())));
        let Some(q) = self.as_rational(a) else { return symbol() };
        let euler = || self.value(Elementary::EulerGamma, a).map(|gamma| self.neg(&gamma));
        match function {
            Elementary::Gamma if q.is_one() => Ok(self.one()),
            Elementary::Gamma if q == half => self.symbol(None),
            // The reflection formula.
            Elementary::Gamma if q > half => {
                let pi = self.pi()?;
                let Some(sine) = self.special_value(Elementary::Sin, &self.mul(a, &pi))? else {
                    return symbol();
                };
                let mirrored = self.at_start(function, &self.sub(&self.one(), a))?;
                self.div(&pi, &self.mul(&sine, &mirrored))
            }
            Elementary::LogGamma if q.is_one() => Ok(self.zero()),
            Elementary::LogGamma if q == half => self.value(Elementary::Log, &self.symbol(None)?),
            Elementary::Polygamma(0) if q.is_one() => euler(),
            Elementary::Polygamma(0) if q == half => {
                Ok(self.sub(&euler()?, &self.value(Elementary::Log, &self.integer(4))?))
            }
            Elementary::Polygamma(m) if q.is_one() || q == half => {
                let s = u64::from(m) + 1;
                let size = self.mul(&self.factorial(m)?, &self.zeta(&self.big_integer(&s.into()))?);
                let at_one = if m % 2 == 1 { size } else { self.neg(&size) };
                if q.is_one() {
                    return Ok(at_one);
                }
                Ok(self.mul(&at_one, &self.sub(&self.pow(&self.integer(2), s)?, &self.one())))
            }
            _ => symbol(),
        }
    }

    fn zeta(&self, a: &Constant<K>) -> Result<Constant<K>> {
        let n = self.as_rational(a).filter(BigRational::is_integer).map(|n| n.to_integer());
        let n = n.ok_or_else(|| Error::undecided("zeta is known only at the integers"))?;
        if n.is_one() {
            return has_no_value(Elementary::Zeta, a);
        }
        if !n.is_positive() {
            return self.rational(&zeta_at_negative(&-n)?);
        }
        if n.is_odd() {
            return self.symbol(Some((Elementary::Zeta, a.clone())));
        }

        // The functional equation.
        let mirrored = self.rational(&zeta_at_negative(&(&n - 1))?.abs())?;
        let n = n.to_u32().ok_or_else(|| Error::limit("the argument of zeta is too large"))?;
        let power = self.pow(&self.times(&self.pi()?, 2, 1)?, n.into())?;
        self.div(&self.mul(&mirrored, &power), &self.times(&self.factorial(n - 1)?, 2, 1)?)
    }

    fn bessel(&self, n: i32, a: &Constant<K>) -> Result<Constant<K>> {
        if self.is_zero(a) {
            return Ok(self.integer((n == 0).into()));
        }
        let symbol = |n| self.symbol(Some((Elementary::BesselJ(n), a.clone())));
        if n == 0 || n == 1 || n.unsigned_abs() > MOST_STEPS {
            return symbol(n);
        }
        let (step, mut pair) = (self.div(&self.integer(2), a)?, [symbol(0)?, symbol(1)?]);
        for k in 1..n.abs() {
            poll(256)?;
            let [before, last] = pair;
            let next = self.sub(&self.mul(&self.mul_integer(&step, &k.into()), &last), &before);
            pair = [last, next];
        }
        Ok(if n < 0 && n % 2 != 0 { self.neg(&pair[1]) } else { pair[1].clone() })
    }

    fn polylog(&self, n: i32, a: &Constant<K>) -> Result<Constant<K>> {
        if n == 1 {
            return Ok(self.neg(&self.value(Elementary::Log, &self.sub(&self.one(), a))?));
        }
        if n < 1 {
            return Err(Error::undefined(
                "a polylogarithm below index 1 is no constant of its own",
            ));
        }
        let zeta = || self.zeta(&self.integer(n.into()));
        let log_two = || self.value(Elementary::Log, &self.integer(2));
        let twice = self.as_rational(&self.add(a, a)).filter(BigRational::is_integer);
        match (n, twice.and_then(|twice| twice.to_i8())) {
            (_, Some(0)) => Ok(self.zero()),
            (_, Some(2)) => zeta(),
            (_, Some(-2)) => {
                let power = self.pow(&self.integer(2), u64::from(n.unsigned_abs()) - 1)?;
                Ok(self.sub(&self.div(&zeta()?, &power)?, &zeta()?))
            }
            (2, Some(1)) => self.times(&self.sub(&zeta()?, &self.pow(&log_two()?, 2)?), 1, 2),
            (3, Some(1)) => {
                let squares = self.sub(
                    &self.times(&self.pow(&log_two()?, 2)?, 1, 6)?,
                    &self.times(&self.pow(&self.pi()?, 2)?, 1, 12)?,
                );
                Ok(self.add(&self.times(&zeta()?, 7, 8)?, &self.mul(&log_two()?, &squares)))
            }
            _ => self.symbol(Some((Elementary::Polylog(n), a.clone()))),
        }
    }

    /// At `q*exp(q)` the value is `q`, for a rational `q` from -1 up.
    fn lambert_w(&self, a: &Constant<K>) -> Result<Constant<K>> {
        if self.is_zero(a) {
            return Ok(self.zero());
        }
        let coefficients = [a.0.numerator(), a.0.denominator()].map(|p| &p.raw().coefficients[..]);
        if let ([[above], [below]], None) = (coefficients, a.as_base())
            && let Some(q) = self.base().as_rational(&self.base().div(above, below)?)
            && q >= -BigRational::one()
            && q.numer().magnitude() <= &MOST_STEPS.into()
        {
            let q = self.rational(&q)?;
            if self.is_zero(&self.sub(a, &self.mul(&q, &self.value(Elementary::Exp, &q)?))) {
                return Ok(q);
            }
        }
        self.symbol(Some((Elementary::LambertW, a.clone())))
    }
}
