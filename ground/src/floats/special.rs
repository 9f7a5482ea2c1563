//! Special functions of a real floating-point number. `libm` has some, and the others are here.

use std::f64::consts::{E, PI};

use krull_algebra_traits::{Elementary, Error, Result};
use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::ToPrimitive;

use crate::zeta::zeta_at_negative;

/// `B(2k)/(2k)!`, from `k = 1` on.
const BERNOULLI: [f64; 7] = [
    1.0 / 12.0,
    -1.0 / 720.0,
    1.0 / 30_240.0,
    -1.0 / 1_209_600.0,
    1.0 / 47_900_160.0,
    -691.0 / 1_307_674_368_000.0,
    1.0 / 74_724_249_600.0,
];

/// No recurrence runs over more steps than this.
const MOST_STEPS: f64 = 1e6;

/// The principal value, or `None` where no method is known.
pub(super) fn value(function: Elementary, x: f64) -> Result<Option<Complex64>> {
    let is_pole = x <= 0.0 && x.fract() == 0.0;
    let pole = || Err(Error::undefined(format!("{} has no value", function.call_text(x))));
    let real = match function {
        Elementary::Gamma | Elementary::LogGamma | Elementary::Polygamma(_) if is_pole => {
            return pole();
        }
        Elementary::Zeta if x == 1.0 => return pole(),
        Elementary::Erfc => libm::erfc(x),
        Elementary::Gamma => libm::tgamma(x),
        Elementary::LogGamma => {
            return Ok(Some(Complex64::new(libm::lgamma(x), PI * x.floor().min(0.0))));
        }
        Elementary::Polygamma(m) if x > -MOST_STEPS && f64::from(m) < MOST_STEPS => polygamma(m, x),
        Elementary::EulerGamma => 0.577_215_664_901_532_9,
        Elementary::Zeta if x > 64.0 => 1.0,
        Elementary::Zeta if x > 1.0 => hurwitz(x, 1.0),
        Elementary::Zeta if is_pole && x > -1000.0 => {
            zeta_at_negative(&BigInt::from(-x as i64))?.to_f64().unwrap_or(f64::INFINITY)
        }
        Elementary::BesselJ(n) if f64::from(n).abs() < MOST_STEPS => libm::jn(n, x),
        Elementary::Polylog(n) if n > 64 && x.abs() <= 1.0 => x,
        Elementary::Polylog(n @ 2..=64) if x <= 1.0 => polylog(n, x),
        Elementary::LambertW if x >= -1.0 / E => lambert_w(x),
        _ => return Ok(None),
    };
    Ok(Some(real.into()))
}

/// The corrections of Euler and Maclaurin to the sum of `(x + k)^-s` over `k`, for a large `x`.
fn corrections(s: f64, x: f64) -> f64 {
    let (mut sum, mut derivative) = (0.5, s / x);
    for (k, weight) in (1..).zip(BERNOULLI) {
        sum += weight * derivative;
        let next = s + f64::from(2 * k);
        derivative *= (next - 1.0) * next / (x * x);
    }
    sum * x.powf(-s)
}

/// The terms `(x + k)^-s` before the base is large, summed from the smallest, and the next base.
fn first_terms(s: f64, x: f64) -> (f64, f64) {
    let steps = (2.0 * s + 30.0 - x).ceil().max(0.0);
    ((0..steps as u32).rev().map(|k| (x + f64::from(k)).powf(-s)).sum(), x + steps)
}

fn hurwitz(s: f64, x: f64) -> f64 {
    let (head, x) = first_terms(s, x);
    head + (x.powf(1.0 - s) / (s - 1.0) + corrections(s, x))
}

fn polygamma(m: u32, x: f64) -> f64 {
    if m == 0 {
        let (head, x) = first_terms(1.0, x);
        return x.ln() - corrections(1.0, x) - head;
    }
    let size = libm::tgamma(f64::from(m) + 1.0) * hurwitz(f64::from(m) + 1.0, x);
    if m % 2 == 1 { size } else { -size }
}

/// The integral of `x*t^(n - 1)/(exp(t) - x)/(n - 1)!` over `t > 0`, by the trapezoidal rule in
/// `log(t)`. The step shrinks as the poles of the integrand near the axis.
fn polylog(n: i32, x: f64) -> f64 {
    const LEAST: f64 = -42.0;
    let height = x.abs().ln().max(1.0);
    let step = (-5.0 - height.log2().ceil()).exp2();
    let steps = ((height + f64::from(3 * n + 60)).ln() - LEAST) / step;

    // Kahan's summation.
    let (mut sum, mut lost) = (0.0, 0.0);
    for i in 0..=steps as u32 {
        let t = (LEAST + f64::from(i) * step).exp();
        let divisor =
            if x > 0.0 { (t.exp_m1() + (1.0 - x)) / x } else { -(t - (-x).ln()).exp() - 1.0 };
        let term = t.powi(n) / divisor - lost;
        let next = sum + term;
        (sum, lost) = (next, (next - sum) - term);
    }
    sum * step / libm::tgamma(f64::from(n))
}

/// By Newton's iteration on `w - x*exp(-w)`, which rises and so has no other root past -1.
fn lambert_w(x: f64) -> f64 {
    let mut w = match x {
        ..-0.25 => (2.0 * (1.0 + E * x)).max(0.0).sqrt() - 1.0,
        ..E => x.ln_1p(),
        _ => x.ln() - x.ln().ln(),
    };
    for _ in 0..32 {
        // Nearer to the branch point, the guess is as good as the argument allows.
        if w < 1e-6 - 1.0 {
            break;
        }
        let image = x * (-w).exp();
        w -= (w - image) / (1.0 + image.max(w));
    }
    w
}
