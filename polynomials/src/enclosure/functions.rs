//! Enclosures of the principal values of the elementary functions.
//!
//! `exp` is its Taylor series at a halved argument, squared back. `log` inverts it by Newton's
//! iteration, and the others but `erf` are formulas in these two (Brent and Zimmermann, "Modern
//! Computer Arithmetic", chapter 4). A value that is real because its argument is stays exactly real.

use std::cmp::Ordering;
use std::f64::consts::LN_2;

use krull_algebra_traits::{Elementary, Result};
use num_complex::Complex64;

use super::{Interval, Rectangle, Scale, bit_length, too_wide};

/// The largest scale of a real part whose exponential is taken, so that scales cannot overflow.
const LARGEST_EXPONENT: Scale = 40;

impl Rectangle {
    pub(crate) fn apply(&self, function: Elementary) -> Result<Self> {
        match function {
            Elementary::Exp => self.exp(),
            Elementary::Log => self.log(),
            Elementary::Sin => Ok(self.sin_and_cos()?.0),
            Elementary::Cos => Ok(self.sin_and_cos()?.1),
            Elementary::Atan => self.atan(),
            Elementary::Erf => self.erf(),
            _ => Err(too_wide()),
        }
    }

    pub(crate) fn sqrt_of_pi(precision: u64) -> Result<Self> {
        let pi = (-&Self::one(precision)).log()?.im;
        Self::real(pi).root(2)
    }

    /// The root whose argument lies in `(-π/n, π/n]`.
    pub(crate) fn root(&self, n: usize) -> Result<Self> {
        if n == 2 && self.is_real() && self.re.sign() == Some(Ordering::Less) {
            return Ok((-self).root(2)?.times_i());
        }
        self.log()?.over_integer(n)?.exp()
    }

    pub(super) fn exp(&self) -> Result<Self> {
        let precision = self.precision().max(1);
        if self.is_zero() {
            return Ok(Self::one(precision));
        }
        if self.re.upper_scale() > LARGEST_EXPONENT || self.upper_scale() > precision.into() {
            return Err(too_wide());
        }

        // Each squaring costs up to two bits, and saves terms.
        let halvings = (self.upper_scale() + Scale::from(precision.isqrt()) + 1).max(0) as u64;
        let working = precision + 2 * halvings + 8;
        let small = self.with_precision(working).scaled(-Scale::from(halvings));

        let (mut sum, mut term) = (Self::one(working), Self::one(working));
        for k in 1.. {
            small.poll(2)?;
            term = (&term * &small).over_integer(k)?;
            sum = &sum + &term;
            if term.upper_scale() < -Scale::from(working) {
                break;
            }
        }
        // The terms at least halve, so the tail is less than the last one.
        sum = sum.widened(term.upper_scale()).real_if(self.is_real());

        for _ in 0..halvings {
            sum.poll(1)?;
            sum = &sum * &sum;
        }
        Ok(sum.with_precision(precision))
    }

    pub(super) fn real_if(self, is_real: bool) -> Self {
        if is_real { Self::real(self.re) } else { self }
    }

    pub(super) fn log(&self) -> Result<Self> {
        let is_right_of_cut = self.re.sign() == Some(Ordering::Greater);
        if !self.excludes_zero() || !(is_right_of_cut || self.im.sign().is_some()) {
            return Err(too_wide());
        }

        // The guess only has to be nearer to the principal logarithm than to any other. Its side
        // of the cut comes from the exact sign.
        let (precision, scale) = (self.precision(), self.upper_scale());
        let estimate = self.estimate(scale);
        let side = if self.im.sign() == Some(Ordering::Less) { -1.0 } else { 1.0 };
        let guess = Complex64::new(
            estimate.norm().ln() + scale as f64 * LN_2,
            estimate.im.abs().atan2(estimate.re) * side,
        );
        if !guess.is_finite() {
            return Err(too_wide());
        }

        // log(z) = w + log(1 + u) for u = z*exp(-w) - 1, and log(1 + u) is within |u|^2 of u.
        let mut w = Self::guess(guess, precision);
        for _ in 0..=bit_length(precision as usize) {
            let u = &(self * &(-&w).exp()?) - &Self::one(precision);
            if u.upper_scale() >= 0 {
                break;
            }
            w = &w + &u;
            if 2 * u.upper_scale() < -Scale::from(precision) || !u.is_accurate_to(4) || u.is_zero()
            {
                let error = (2 * u.upper_scale()).max(-2 * Scale::from(precision));
                return Ok(w.widened(error).real_if(self.is_real() && is_right_of_cut));
            }
            w = w.midpoint();
        }
        Err(too_wide())
    }

    fn sin_and_cos(&self) -> Result<(Self, Self)> {
        let Self { re: cos, im: sin } = Self::real(self.re.clone()).times_i().exp()?;
        let height = Self::real(self.im.with_precision(self.precision().max(2)));
        let (up, down) = (height.exp()?.re, (-&height).exp()?.re);
        let (cosh, sinh) = ((&up + &down).scaled(-1), (&up - &down).scaled(-1));
        Ok((
            Self { re: &sin * &cosh, im: &cos * &sinh },
            Self { re: &cos * &cosh, im: -&(&sin * &sinh) },
        ))
    }

    /// `i/2 * (log(1 - i*z) - log(1 + i*z))`.
    fn atan(&self) -> Result<Self> {
        let (one, turned) = (Self::one(self.precision().max(1)), self.times_i());
        let difference = &(&one - &turned).log()? - &(&one + &turned).log()?;
        Ok(difference.times_i().scaled(-1).real_if(self.is_real()))
    }

    /// `2/sqrt(π) * Σ (-1)^k * z^(2k+1) / (k! * (2k+1))`.
    fn erf(&self) -> Result<Self> {
        let precision = self.precision();
        let precision_scale = bit_length(precision as usize);
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        // Far out on the real axis, the value is within exp(-x^2) of ±1.
        if self.is_real() && self.lower_scale().is_some_and(|size| 2 * size >= precision_scale) {
            let sign = if self.re.sign() == Some(Ordering::Less) { -1 } else { 1 };
            return Ok(Self::real(
                Interval::integer(sign, precision).widened(-Scale::from(precision)),
            ));
        }
        if 2 * self.upper_scale() > precision_scale + 8 {
            return Err(too_wide());
        }

        let ratio = -&(self * self);
        let halving_from = 2usize << ratio.upper_scale().max(0);
        let negligible = self.upper_scale() - Scale::from(precision);
        let (mut sum, mut power) = (self.clone(), self.clone());
        for k in 1.. {
            self.poll(3)?;
            power = (&power * &ratio).over_integer(k)?;
            sum = &sum + &power.over_integer(2 * k + 1)?;
            if k >= halving_from && power.upper_scale() < negligible {
                break;
            }
        }
        sum.widened_like(negligible, self).scaled(1).over(&Self::sqrt_of_pi(precision)?)
    }
}
