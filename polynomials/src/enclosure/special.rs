//! Enclosures of the special functions.
//!
//! The derivatives of `loggamma` are moved far to the right by their recurrence, and there follow
//! the formula of Euler and Maclaurin. The others are power series, or for Lambert's function a
//! root that a change of sign proves.

use std::cmp::Ordering;

use krull_algebra_traits::{Elementary, Result, Ring};
use krull_ground::Floats;
use krull_ground::internal::even_bernoulli_numbers;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Interval, Rectangle, Scale, bit_length, too_wide};

/// These functions cost more than the elementary ones, so fewer bits are spent on them.
const MOST_BITS: u64 = 1 << 10;
/// The most steps of a recurrence, and the largest index.
const MOST_STEPS: usize = 1 << 12;

fn small(index: impl TryInto<usize>) -> Result<usize> {
    index.try_into().ok().filter(|&index| index <= MOST_STEPS).ok_or_else(too_wide)
}

fn factorial(n: usize) -> BigInt {
    (1..=n).map(BigInt::from).product()
}

impl Rectangle {
    /// `precision` is that of the result, since an exact argument has none of its own.
    pub(crate) fn special(&self, function: Elementary, precision: u64) -> Result<Self> {
        if precision > MOST_BITS {
            return Err(too_wide());
        }
        let (z, one) = (self.with_precision(precision), Self::one(precision));
        match function {
            Elementary::LogGamma => z.log_gamma_derivative(0),
            Elementary::Gamma => Ok(z.log_gamma_derivative(0)?.exp()?.real_if(z.is_real())),
            Elementary::Polygamma(m) => z.log_gamma_derivative(small(m)? + 1),
            Elementary::EulerGamma => Ok(-&one.log_gamma_derivative(1)?),
            Elementary::Zeta => {
                let n = small(z.re.estimate(0).round() as i64)?;
                let value = one.log_gamma_derivative(n)?.over(&one.integer(factorial(n - 1)))?;
                Ok(if n % 2 == 0 { value } else { -&value })
            }
            Elementary::BesselJ(n) => z.bessel(small(n)?),
            Elementary::Polylog(n) => z.polylog(small(n)?),
            Elementary::LambertW => z.lambert_w(),
            _ => Err(too_wide()),
        }
    }

    fn integer(&self, n: impl Into<BigInt>) -> Self {
        Self::real(Interval::integer(n, self.precision()))
    }

    /// The derivative of `loggamma` of this `order`.
    fn log_gamma_derivative(&self, order: usize) -> Result<Self> {
        let far = (self.precision() as usize / 2 + order) as f64;
        let steps = small((far - self.re.estimate(0)).max(0.0) as u64)?;
        let mut sum = (self + &self.integer(steps)).stirling(order)?;
        for k in 0..steps {
            self.poll(4)?;
            sum = &sum - &(self + &self.integer(k)).log_derivative(order)?;
        }
        Ok(sum)
    }

    /// The derivative of `log` of this `order`.
    fn log_derivative(&self, order: usize) -> Result<Self> {
        let Some(below) = order.checked_sub(1) else { return self.log() };
        let size = self.integer(factorial(below)).over(&self.pow(order)?)?;
        Ok(if order % 2 == 1 { size } else { -&size })
    }

    /// That of `loggamma`, in the right half-plane. With `L = log`, it is the integral of `L` less
    /// `L/2`, plus the `B(2k)/(2k)!` times derivatives of `L`. The rest is at most twice the first
    /// term that is left out, taken at the real part.
    fn stirling(&self, order: usize) -> Result<Self> {
        let (precision, real) = (self.precision(), Self::real(self.re.clone()));
        if self.re.sign() != Some(Ordering::Greater) {
            return Err(too_wide());
        }
        let integral = match order.checked_sub(1) {
            Some(below) => self.log_derivative(below)?,
            None => {
                let two_pi = Self::sqrt_of_pi(precision)?.pow(2)?.scaled(1);
                &(&(self * &self.log()?) - self) + &two_pi.log()?.scaled(-1)
            }
        };
        let mut sum = &integral - &self.log_derivative(order)?.scaled(-1);

        let count = precision as usize / 4;
        for (k, number) in (1..).zip(even_bernoulli_numbers(count)?) {
            self.poll(8)?;
            let weight: BigRational = number / factorial(2 * k);
            let at = if k < count { self } else { &real };
            let term = &Self::real(Interval::rational(&weight, precision)?)
                * &at.log_derivative(order + 2 * k - 1)?;
            sum = if k < count { &sum + &term } else { sum.widened(term.upper_scale() + 1) };
        }
        Ok(sum.real_if(self.is_real()))
    }

    /// `(z/2)^n/n! * Σ (-z^2/4)^k/(k!*(n + 1)...(n + k))`.
    fn bessel(&self, n: usize) -> Result<Self> {
        let precision = self.precision();
        if self.upper_scale() > bit_length(precision as usize) {
            return Err(too_wide());
        }
        let (half, one) = (self.scaled(-1), Self::one(precision));
        let ratio = -&(&half * &half);
        let halving_from = 2usize << half.upper_scale().max(0);
        let (mut sum, mut term) = (one.clone(), one);
        for k in 1.. {
            self.poll(3)?;
            term = (&term * &ratio).over_integer(k * (n + k))?;
            sum = &sum + &term;
            if k >= halving_from && term.upper_scale() < -Scale::from(precision) {
                break;
            }
        }
        let sum = sum.widened(-Scale::from(precision)).real_if(ratio.is_real());
        (&sum * &half.pow(n)?).over(&self.integer(factorial(n)))
    }

    /// `Σ z^k/k^n`, well within the unit circle.
    fn polylog(&self, n: usize) -> Result<Self> {
        const LEAST_GAP: Scale = -6;
        let precision = self.precision();
        let gap = &Self::one(precision).re - &(self * &self.conjugate()).re;
        if gap.sign() != Some(Ordering::Greater) || gap.lower_scale() < Some(LEAST_GAP) {
            return Err(too_wide());
        }
        let mut sum = Self::ZERO;
        for k in 1..=MOST_STEPS {
            let term = self.pow(k)?.over(&self.integer(k).pow(n)?)?;
            sum = &sum + &term;
            // The rest is at most this term over `1 - |z|`, which is at least half the gap.
            let rest = term.upper_scale() + 1 - LEAST_GAP;
            if rest < self.upper_scale() - Scale::from(precision) || k == MOST_STEPS {
                sum = sum.widened(rest);
                break;
            }
        }
        Ok(sum.real_if(self.is_real()))
    }

    /// The real root `w > -1` of `w*exp(w) = z`.
    fn lambert_w(&self) -> Result<Self> {
        let (precision, one) = (self.precision(), Self::one(self.precision()));
        let guess = Floats::<f64>::new().elementary(Elementary::LambertW, &self.re.estimate(0));
        let (Ok(guess), true) = (guess, self.is_real()) else { return Err(too_wide()) };

        let mut w = Self::guess(guess.into(), precision);
        for _ in 0..bit_length(precision as usize) {
            let step = (&w - &(self * &(-&w).exp()?)).over(&(&one + &w))?;
            w = (&w - &step).midpoint();
        }

        let error = w.upper_scale().max(-Scale::from(precision)) - Scale::from(precision / 2);
        let [below, above] = [&w - &one.scaled(error), &w + &one.scaled(error)];
        let excess = |w: &Self| w.exp().map(|growth| (&(w * &growth) - self).re.sign());
        let is_bracketed = (&below + &one).re.sign() == Some(Ordering::Greater)
            && excess(&below)? == Some(Ordering::Less)
            && excess(&above)? == Some(Ordering::Greater);
        if is_bracketed { Ok(Self::real(w.re.widened(error))) } else { Err(too_wide()) }
    }
}
