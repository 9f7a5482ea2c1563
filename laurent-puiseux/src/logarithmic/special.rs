//! The special functions at their singular points and at infinity.
//!
//! The formulas are those of the NIST Digital Library of Mathematical Functions: 4.13.6 for Lambert's
//! function, 5.11.1 and 5.15.9 for Stirling's series and its derivatives, 25.12.12 for the polylogarithm.

use krull_algebra_traits::{Elementary, Error, Result};
use krull_ground::internal::zeta_at_negative;
use krull_lazy_series::Function::{LambertW, LogGamma, Polygamma, Polylog};
use krull_lazy_series::internal::rational_polylog;
use krull_lazy_series::{Function, PowerSeries, PowerSeriesRing};
use krull_runtime::poll;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::branches::{is_on_cut, pi};
use super::coefficients::dominant;
use super::{LogarithmicSeries, Logarithms, further_scale};

/// The most steps of the recurrence that moves `loggamma` off its cut.
const MOST_STEPS: i64 = 1 << 10;

/// The product of the integers from `first` up to and not including `end`.
fn product(first: usize, end: usize) -> Result<BigInt> {
    (first..end).try_fold(BigInt::from(1), |product, k| {
        poll(product.iter_u64_digits().len()).map(|()| product * k)
    })
}

/// `zeta(n)`, for an integer other than 1.
fn zeta<R: Logarithms>(ring: &R, n: i64) -> Result<R::Element> {
    match n {
        ..=0 => ring.rational(&zeta_at_negative(&(-n).into())?),
        _ => ring.elementary(Elementary::Zeta, &ring.integer(n)),
    }
}

impl<R: Logarithms> LogarithmicSeries<R> {
    /// `loggamma`, `lambertw` or `polylog` of a series that tends to the number `c`.
    pub(super) fn special_at_point(&self, function: Function, c: &R::Element) -> Result<Self> {
        let base = self.base();
        if let (LogGamma, Some(q)) = (function, base.as_rational(c))
            && !q.is_positive()
            && let Some(steps) = (-q).floor().to_integer().to_i64().filter(|&n| n < MOST_STEPS)
        {
            return self.loggamma_by_recurrence(steps + 1);
        }

        // The cut is where this is negative, and ends where it is 0.
        let gauge = match function {
            LogGamma => c.clone(),
            _ if base.is_zero(c) => return self.regular(function),
            LambertW => base.add(c, &base.elementary(Elementary::Exp, &base.integer(-1))?),
            _ => base.sub(&base.one(), c),
        };
        match (function, base.decide_zero(&gauge)?) {
            (Polylog(1), _) => self.negated()?.plus(1)?.log()?.negated(),
            (Polylog(n), true) => self.polylog_at_one(n.unsigned_abs() as usize),
            (LambertW, true) => self.lambert_w_at_branch_point(),
            (_, true) => self.loggamma_by_recurrence(1),
            _ if self.is_real || !is_on_cut(base, &gauge)? => self.regular(function),
            _ => {
                Err(Error::undecided(format!("no expansion of {function} across its cut is known")))
            }
        }
    }

    /// `loggamma`, `polygamma` or `polylog` of a series that has the coefficient `first` at a
    /// negative exponent.
    pub(super) fn special_at_infinity(
        &self,
        function: Function,
        first: &R::Element,
    ) -> Result<Self> {
        if let Polylog(n) = function {
            return self.polylog_at_infinity(n);
        }
        let base = self.base();
        let direction = dominant(base, first)?;
        let direction = direction.ok_or_else(|| Error::undecided("a first term has vanished"))?;
        let factor =
            if direction.power % 2 == 0 { direction.factor } else { base.neg(&direction.factor) };
        if base.signs(&factor)?.is_generic {
            return Err(Error::undecided(format!(
                "{function} at infinity depends on the sign of {}",
                base.display(&factor)
            )));
        }
        if is_on_cut(base, &factor)? {
            return Err(further_scale(format_args!("{function} among its poles")));
        }
        match function {
            Polygamma(m) => self.polygamma_at_infinity(m as usize),
            _ => self.stirling(),
        }
    }

    /// The sum of `coefficient(k) * self^k` for a series of positive order. The coefficients are real.
    fn summed(
        &self,
        coefficient: impl Fn(&R, usize) -> Result<R::Element> + Send + Sync + 'static,
    ) -> Result<Self> {
        let base = self.base().clone();
        self.put_into(&self.outer_ring().from_fn(move |k| coefficient(&base, k[0])))
    }

    fn outer_ring(&self) -> PowerSeriesRing<R> {
        PowerSeriesRing::new(self.base().clone(), ["u"])
    }

    /// The real power series `f` at this series.
    fn put_into(&self, f: &PowerSeries<R>) -> Result<Self> {
        Ok(Self { is_real: self.is_real, ..Self::compose(f, std::slice::from_ref(self))? })
    }

    /// `loggamma(z + steps)` less the logarithms of `z`, `z + 1` and so on.
    fn loggamma_by_recurrence(&self, steps: i64) -> Result<Self> {
        let mut value = self.plus(steps)?.regular(LogGamma)?;
        for k in 0..steps {
            value = value.checked_sub(&self.plus(k)?.log()?)?;
        }
        Ok(value)
    }

    fn stirling(&self) -> Result<Self> {
        let base = self.base();
        let circle = self.constant(base.mul(&base.integer(2), &pi(base)?))?.log()?.times(1, 2)?;
        let head = self.times(2, 1)?.plus(-1)?.times(1, 2)?.checked_mul(&self.log()?)?;
        let tail = self.inverse()?.summed(|ring, k| match k {
            0 => Ok(ring.zero()),
            _ => ring.div_integer(&zeta(ring, -(k as i64))?, &-BigInt::from(k)),
        })?;
        head.checked_sub(self)?.checked_add(&circle)?.checked_add(&tail)
    }

    /// The `m`-th derivative of `log(z)` plus the sum of the `zeta(1 - j)/z^j`.
    fn polygamma_at_infinity(&self, m: usize) -> Result<Self> {
        let sum = self.inverse()?.summed(move |ring, k| {
            let term = match k.checked_sub(m) {
                None => return Ok(ring.zero()),
                Some(0) if m == 0 => return Ok(ring.zero()),
                Some(0) => ring.big_integer(&-product(1, m)?),
                Some(j) => ring.mul_integer(&zeta(ring, 1 - j as i64)?, &product(j, k)?),
            };
            Ok(if m % 2 == 1 { ring.neg(&term) } else { term })
        })?;
        if m == 0 { sum.checked_add(&self.log()?) } else { Ok(sum) }
    }

    /// With `u = log(z)`, it is the sum of the `zeta(n - k)*u^k/k!`. In place of the pole of zeta stands
    /// a harmonic number less `log(-u)`.
    fn polylog_at_one(&self, n: usize) -> Result<Self> {
        let (base, u) = (self.base(), self.log()?);
        let value = self.constant(zeta(base, n as i64)?)?;
        if u.leading()?.is_none() {
            return Ok(value);
        }
        let mut harmonic = BigRational::default();
        for k in 1..n {
            poll(k)?;
            harmonic += BigRational::new(1.into(), k.into());
        }
        let sum = u.summed(move |ring, k| {
            let above = match k {
                0 => ring.zero(),
                _ if k == n - 1 => ring.rational(&harmonic)?,
                _ => zeta(ring, n as i64 - k as i64)?,
            };
            ring.div_integer(&above, &product(1, k + 1)?)
        })?;
        let power = u
            .pow_rational(n as i64 - 1)?
            .scaled(base.div_integer(&base.one(), &product(1, n)?)?)?;
        value.checked_add(&sum)?.checked_sub(&power.checked_mul(&u.negated()?.log()?)?)
    }

    /// By the inversion formula, which relates the values at `z` and `1/z` through powers of `log(-z)`.
    fn polylog_at_infinity(&self, n: i32) -> Result<Self> {
        let (base, index) = (self.base(), n.unsigned_abs() as usize);
        if n <= 0 {
            let ratio = self.checked_div(&self.negated()?.plus(1)?)?;
            let mut sum = self.integer(0)?;
            for c in rational_polylog(n.unsigned_abs())?.iter().rev() {
                sum = sum.checked_mul(&ratio)?.checked_add(&self.constant(base.big_integer(c))?)?;
            }
            return Ok(sum);
        }

        let logarithm = self.negated()?.log()?;
        let mut sum = self.integer(-1)?;
        for k in 1..=index {
            poll(64)?;
            sum = sum.checked_mul(&logarithm)?.times(1, (index + 1 - k) as i64)?;
            if k % 2 == 0 {
                let value = base.elementary(Elementary::Polylog(k as i32), &base.integer(-1))?;
                sum = sum.checked_add(&self.constant(base.add(&value, &value))?)?;
            }
        }
        let mirrored = self.inverse()?.apply(Polylog(n))?;
        if n % 2 == 0 { sum.checked_sub(&mirrored) } else { sum.checked_add(&mirrored) }
    }

    /// It is `u - 1`, where `u^2` times the sum of the `2*(k + 1)*u^k/(k + 2)!` is `2*(e*z + 1)`.
    fn lambert_w_at_branch_point(&self) -> Result<Self> {
        let (base, ring) = (self.base().clone(), self.outer_ring());
        let e = base.elementary(Elementary::Exp, &base.one())?;
        let distance = self.scaled(e)?.plus(1)?.times(2, 1)?.sqrt()?;
        let square = ring.from_fn(move |k| {
            base.rational(&BigRational::new((2 * k[0] + 2).into(), product(1, k[0] + 3)?))
        });
        let u = ring.variable(0)?.checked_mul(&square.sqrt()?)?.revert(0)?;
        distance.put_into(&u)?.plus(-1)
    }
}
