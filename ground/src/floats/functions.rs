//! Principal values in floating point, by formulas that neither cancel nor overflow early.
//!
//! The inverse functions follow Kahan, "Branch cuts for complex elementary functions" (1987). The
//! sign of a zero is ignored: a point on a cut has the value that the principal `sqrt` and `log` give.

use std::f64::consts::{FRAC_2_SQRT_PI, FRAC_PI_2, LN_2};

use krull_algebra_traits::internal::{Derived, Jet};
use num_complex::Complex64;

const ONE: Complex64 = Complex64::ONE;

fn times_i(z: Complex64) -> Complex64 {
    Complex64::new(-z.im, z.re)
}

fn over_i(z: Complex64) -> Complex64 {
    Complex64::new(z.im, -z.re)
}

/// `1/z` without squaring, and 0 for an infinite `z`.
fn reciprocal(z: Complex64) -> Complex64 {
    let size = z.norm();
    if size.is_infinite() {
        return Complex64::ZERO;
    }
    z.conj() / size / size
}

/// `z` with each zero part made positive.
pub(super) fn unsigned_zeros(z: Complex64) -> Complex64 {
    z + Complex64::ZERO
}

pub(super) fn sqrt(z: Complex64) -> Complex64 {
    if z.im == 0.0 {
        let root = z.re.abs().sqrt();
        return if z.re < 0.0 { Complex64::new(0.0, root) } else { root.into() };
    }
    let scale = if z.l1_norm() > 1.0 { 2.0 } else { 0.5 };
    let scaled = z / (scale * scale);
    let larger = scale * ((scaled.re.abs() + scaled.norm()) / 2.0).sqrt();
    let smaller = z.im.abs() / (2.0 * larger);
    let (re, im) = if z.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
    Complex64::new(re, im.copysign(z.im))
}

/// The real root for an odd `n`, if there is one, and otherwise the principal one.
pub(super) fn root(z: Complex64, n: u64) -> Complex64 {
    if n == 2 {
        return sqrt(z);
    }
    let mut size = z.norm().powf(1.0 / n as f64);
    // The rounding of `1/n` costs as many units as the root has binary places; one Newton step
    // wins them back.
    if size.is_normal() && size.log2().abs() > 8.0 {
        let excess = z.norm() / size.powi(n as i32 - 1) / size - 1.0;
        size += size * excess / n as f64;
    }
    if z.im == 0.0 && (z.re >= 0.0 || n % 2 == 1) {
        return size.copysign(z.re).into();
    }
    Complex64::from_polar(size, unsigned_zeros(z).arg() / n as f64)
}

pub(super) fn log(z: Complex64) -> Complex64 {
    let (large, small) = (z.re.abs().max(z.im.abs()), z.re.abs().min(z.im.abs()));
    let re = if small != 0.0 && (0.5..2.0).contains(&large) {
        ((large - 1.0) * (large + 1.0) + small * small).ln_1p() / 2.0
    } else {
        z.norm().ln()
    };
    Complex64::new(re, unsigned_zeros(z).arg())
}

pub(super) fn exp(z: Complex64) -> Complex64 {
    if z.im == 0.0 { z.re.exp().into() } else { z.exp() }
}

/// By the series `exp(-x^2) * Σ 2^n * x^(2n+1) / (2n+1)!!`, whose terms all have one sign.
pub(super) fn erf(x: f64) -> f64 {
    if x.abs() >= 6.0 {
        return x.signum();
    }
    let terms = (1..200).scan(x, |term, n| {
        Some(std::mem::replace(term, *term * 2.0 * x * x / f64::from(2 * n + 1)))
    });
    terms.sum::<f64>() * (-x * x).exp() * FRAC_2_SQRT_PI
}

pub(super) fn atan(z: Complex64) -> Complex64 {
    if z.im == 0.0 { z.re.atan().into() } else { over_i(atanh(times_i(z))) }
}

/// The value and the derivative. Either is not finite at a singular point, or out of range.
pub(super) fn jet(function: Derived, z: Complex64) -> Jet<Complex64> {
    let product_of_roots = |a: Complex64, b: Complex64| sqrt(a) * sqrt(b);
    let over_product = |a: Complex64, b: Complex64| reciprocal(a) * reciprocal(b);
    let (value, slope) = match function {
        Derived::Sinh => (sinh(z), cosh(z)),
        Derived::Cosh => (cosh(z), sinh(z)),
        Derived::Tanh => (tanh(z), over_product(cosh(z), cosh(z))),
        Derived::Asin => (asin(z), reciprocal(product_of_roots(ONE - z, ONE + z))),
        Derived::Acos => (acos(z), -reciprocal(product_of_roots(ONE - z, ONE + z))),
        Derived::Acosh => (acosh(z), reciprocal(product_of_roots(z - ONE, z + ONE))),
        Derived::Atanh => (atanh(z), over_product(ONE - z, ONE + z)),
        Derived::Atan => (atan(z), over_product(ONE - times_i(z), ONE + times_i(z))),
        Derived::Tan => return turned(Derived::Tanh, z),
        Derived::Asinh => return turned(Derived::Asin, z),
    };
    Jet { value, slope: Some(slope) }
}

/// The jet of `function(i*z)/i`.
fn turned(function: Derived, z: Complex64) -> Jet<Complex64> {
    let Jet { value, slope } = jet(function, times_i(z));
    Jet { value: over_i(value), slope }
}

fn sinh(z: Complex64) -> Complex64 {
    if z.im == 0.0 { z.re.sinh().into() } else { z.sinh() }
}

fn cosh(z: Complex64) -> Complex64 {
    if z.im == 0.0 { z.re.cosh().into() } else { z.cosh() }
}

fn tanh(z: Complex64) -> Complex64 {
    if z.im == 0.0 {
        return z.re.tanh().into();
    }
    let tangent = z.im.tan();
    if z.re == 0.0 {
        return Complex64::new(0.0, tangent);
    }
    if z.re.abs() > 40.0 {
        return Complex64::new(z.re.signum(), 2.0 * (2.0 * z.im).sin() * (-2.0 * z.re.abs()).exp());
    }
    let (sinh, secant_squared) = (z.re.sinh(), 1.0 + tangent * tangent);
    Complex64::new(secant_squared * z.re.cosh() * sinh, tangent)
        / (1.0 + secant_squared * sinh * sinh)
}

fn real_asinh(x: f64) -> f64 {
    if x.abs() > 1e150 { (x.abs().ln() + LN_2).copysign(x) } else { x.asinh() }
}

fn asin(z: Complex64) -> Complex64 {
    if z.im == 0.0 && z.re.abs() <= 1.0 {
        return z.re.asin().into();
    }
    let (below, above) = (sqrt(ONE - z), sqrt(ONE + z));
    // The real part of the product is not negative, but for rounding.
    let re = z.re.atan2((below * above).re.abs());
    Complex64::new(re, real_asinh((below.conj() * above).im))
}

fn acos(z: Complex64) -> Complex64 {
    if z.im == 0.0 && z.re.abs() <= 1.0 {
        return z.re.acos().into();
    }
    let (below, above) = (sqrt(ONE - z), sqrt(ONE + z));
    Complex64::new(2.0 * below.re.atan2(above.re), real_asinh((above.conj() * below).im))
}

fn acosh(z: Complex64) -> Complex64 {
    let (below, above) = (sqrt(z - ONE), sqrt(z + ONE));
    Complex64::new(real_asinh((below.conj() * above).re), 2.0 * below.im.atan2(above.re))
}

fn atanh(z: Complex64) -> Complex64 {
    if z.re < 0.0 {
        return -atanh(-z);
    }
    let distance = (ONE - z).norm();
    let re = if distance < 0.5 {
        ((ONE + z).norm().ln() - distance.ln()) / 2.0
    } else {
        (4.0 * (z.re / distance) / distance).ln_1p() / 4.0
    };
    let im = match z.im {
        0.0 if z.re > 1.0 => -FRAC_PI_2,
        0.0 => 0.0,
        y => (y.atan2(1.0 + z.re) + y.atan2(1.0 - z.re)) / 2.0,
    };
    Complex64::new(re, im)
}
