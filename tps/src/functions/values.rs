//! The principal values of functions at a coefficient, from the [`Elementary`] ones of its ring.
//!
//! The values that every ring has, such as `exp(0)`, are never asked of it.

use krull_algebra_traits::{Elementary, Error, Result, Ring};

use super::Function;

pub(super) fn exp<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) { Ok(r.one()) } else { r.elementary(Elementary::Exp, c) }
}

pub(super) fn log<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) {
        return Err(Error::undefined("log is not a power series where its argument is 0"));
    }
    if r.is_one(c) { Ok(r.zero()) } else { r.elementary(Elementary::Log, c) }
}

pub(super) fn sin<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) { Ok(r.zero()) } else { r.elementary(Elementary::Sin, c) }
}

pub(super) fn cos<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) { Ok(r.one()) } else { r.elementary(Elementary::Cos, c) }
}

pub(super) fn atan<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) { Ok(r.zero()) } else { r.elementary(Elementary::Atan, c) }
}

pub(super) fn erf<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) { Ok(r.zero()) } else { r.elementary(Elementary::Erf, c) }
}

pub(super) fn tan<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    r.div(&sin(r, c)?, &cos(r, c)?)
}

pub(super) fn sinh<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) {
        return Ok(r.zero());
    }
    half(r, &r.sub(&exp(r, c)?, &exp(r, &r.neg(c))?))
}

pub(super) fn cosh<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) {
        return Ok(r.one());
    }
    half(r, &r.add(&exp(r, c)?, &exp(r, &r.neg(c))?))
}

pub(super) fn tanh<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    r.div(&sinh(r, c)?, &cosh(r, c)?)
}

pub(super) fn asin<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) {
        return Ok(r.zero());
    }
    let square = r.mul(c, c);
    if r.is_one(&square) {
        return half(r, &r.mul(c, &pi(r)?));
    }
    atan(r, &r.div(c, &r.root(&r.sub(&r.one(), &square), 2)?)?)
}

pub(super) fn acos<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_one(c) {
        return Ok(r.zero());
    }
    Ok(r.sub(&half(r, &pi(r)?)?, &Function::Asin.at(r, c)?))
}

pub(super) fn asinh<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) {
        return Ok(r.zero());
    }
    log_of_inexact(r, &r.add(c, &r.root(&r.add(&r.one(), &r.mul(c, c)), 2)?))
}

/// `log(c + sqrt(c + 1)*sqrt(c - 1))`.
pub(super) fn acosh<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    let (above, below) = (r.add(c, &r.one()), r.sub(c, &r.one()));
    // A ring that grows gets its generator from this root, which is the simpler one.
    if r.is_zero(&r.root(&r.mul(&above, &below), 2)?) {
        return log(r, c);
    }
    log(r, &r.add(c, &r.mul(&above, &r.root(&r.div(&below, &above)?, 2)?)))
}

pub(super) fn atanh<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) {
        return Ok(r.zero());
    }
    half(r, &log_of_inexact(r, &r.div(&r.add(&r.one(), c), &r.sub(&r.one(), c))?)?)
}

pub(super) fn acot<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.decide_zero(c)? { half(r, &pi(r)?) } else { Function::Atan.at(r, &r.inverse(c)?) }
}

pub(super) fn erfc<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.rounds() { r.elementary(Elementary::Erfc, c) } else { Ok(r.sub(&r.one(), &erf(r, c)?)) }
}

pub(super) fn lambert_w<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) { Ok(r.zero()) } else { r.elementary(Elementary::LambertW, c) }
}

pub(super) fn gamma<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_one(c) { Ok(r.one()) } else { r.elementary(Elementary::Gamma, c) }
}

pub(super) fn log_gamma<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) {
        return Err(Error::undefined("loggamma is not a power series where its argument is 0"));
    }
    if r.is_one(c) { Ok(r.zero()) } else { r.elementary(Elementary::LogGamma, c) }
}

pub(super) fn bessel<R: Ring>(n: i32, r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_zero(c) {
        Ok(r.integer((n == 0).into()))
    } else {
        r.elementary(Elementary::BesselJ(n), c)
    }
}

/// For an index from 1 up. Below that, the function is rational.
pub(super) fn polylog<R: Ring>(n: i32, r: &R, c: &R::Element) -> Result<R::Element> {
    match n {
        _ if r.is_zero(c) => Ok(r.zero()),
        // The logarithm of `1 - c` would lose the digits of a small `c`.
        1 if r.rounds() && r.magnitude(c) < 0.5 => {
            let half = Function::Atanh.at(r, &r.div(c, &r.sub(&r.integer(2), c))?)?;
            Ok(r.add(&half, &half))
        }
        1 => Ok(r.neg(&log(r, &r.sub(&r.one(), c))?)),
        _ => r.elementary(Elementary::Polylog(n), c),
    }
}

pub(super) fn pi<R: Ring>(r: &R) -> Result<R::Element> {
    Ok(r.mul(&r.integer(4), &r.elementary(Elementary::Atan, &r.one())?))
}

fn half<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    r.div(c, &r.integer(2))
}

/// The logarithm of what can be 1 only by lost precision, which the ring tracks.
fn log_of_inexact<R: Ring>(r: &R, c: &R::Element) -> Result<R::Element> {
    if r.is_one(c) { r.elementary(Elementary::Log, c) } else { log(r, c) }
}
