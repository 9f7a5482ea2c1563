//! The Taylor coefficients of the special functions that no first-order equation gives.
//!
//! Each function here returns the first `count` coefficients around the point `c`, at least two.

use krull_algebra_traits::{Elementary, Error, Result, Ring};
use krull_runtime::{poll, reserve_for};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::values;

type Coefficients<R> = Result<Vec<<R as krull_algebra_traits::AbelianGroup>::Element>>;

/// `index + step`, as the index of a function.
pub(super) fn shifted<I: Into<i64> + TryFrom<i64>>(index: I, step: i64) -> Result<I> {
    I::try_from(index.into() + step)
        .map_err(|_| Error::limit("the index of a function is too large"))
}

fn factorial_fraction<R: Ring>(r: &R, c: &R::Element, k: usize) -> Result<R::Element> {
    poll(k)?;
    r.div_integer(c, &(1..=k).map(BigInt::from).product())
}

pub(super) fn polygamma<R: Ring>(m: u32, r: &R, c: &R::Element, count: usize) -> Coefficients<R> {
    let derivative = |k: usize| r.elementary(Elementary::Polygamma(shifted(m, k as i64)?), c);
    (0..count).map(|k| factorial_fraction(r, &derivative(k)?, k)).collect()
}

/// Away from 0, each derivative is half the difference of the two neighbours' previous ones.
pub(super) fn bessel<R: Ring>(n: i32, r: &R, c: &R::Element, count: usize) -> Coefficients<R> {
    reserve_for::<R::Element>(count.saturating_mul(3))?;
    if r.is_zero(c) {
        return bessel_at_zero(n, r, count);
    }
    let reach = count as i64 - 1;
    let neighbour = |step| values::bessel(shifted(n, step)?, r, c);
    let mut row = (-reach..=reach).map(neighbour).collect::<Result<Vec<_>>>()?;
    let mut coefficients = vec![row[count - 1].clone()];
    for k in 1..count {
        poll(row.len())?;
        let slope =
            |three: &[R::Element]| r.div_integer(&r.sub(&three[0], &three[2]), &(2 * k).into());
        row = row.windows(3).map(slope).collect::<Result<_>>()?;
        coefficients.push(row[row.len() / 2].clone());
    }
    Ok(coefficients)
}

fn bessel_at_zero<R: Ring>(n: i32, r: &R, count: usize) -> Coefficients<R> {
    let (order, mut coefficients) = (n.unsigned_abs() as usize, vec![r.zero(); count]);
    let mut term = r.integer(if n < 0 && n % 2 != 0 { -1 } else { 1 });
    for k in 1..=order.min(count - 1) {
        poll(16)?;
        term = r.div_integer(&term, &(2 * k).into())?;
    }
    for degree in (order..count).step_by(2) {
        poll(16)?;
        if degree > order {
            term =
                r.div_integer(&r.neg(&term), &(BigInt::from(degree - order) * (degree + order)))?;
        }
        coefficients[degree] = term.clone();
    }
    Ok(coefficients)
}

/// Away from 0, in the variable `s = t/(1 - c)` and with `u = c/(1 - c)`, the polylogarithm of index
/// 0 is `(u + s)/(1 - s)`. If `b` has one index less than `a`, then `(k + 1)*u*a[k + 1] + k*a[k] = b[k]`.
pub(super) fn polylog<R: Ring>(n: i32, r: &R, c: &R::Element, count: usize) -> Coefficients<R> {
    if r.is_zero(c) {
        let term = |k: usize| match k {
            0 => Ok(r.zero()),
            _ if r.rounds() => r.pow(&r.div_integer(&r.one(), &k.into())?, n.unsigned_abs().into()),
            _ => r.inverse(&r.pow(&r.big_integer(&k.into()), n.unsigned_abs().into())?),
        };
        return (0..count).map(|k| poll(16).and_then(|()| term(k))).collect();
    }
    let scale =
        r.inverse(&r.sub(&r.one(), c)).map_err(|e| e.context("polylog is singular at 1"))?;
    let u = r.mul(c, &scale);

    // Rounding errors grow in one direction, and die out in the other.
    let is_backward = r.rounds() && r.magnitude(&u) < 0.98;
    let margin = if is_backward { (-50.0 / r.magnitude(&u).ln()) as usize + 2 } else { 0 };
    reserve_for::<R::Element>(count + margin)?;
    let mut a = vec![r.add(&r.one(), &u); count + margin];
    a[0] = u.clone();
    for index in 1..=n {
        let b = a.clone();
        a[0] = values::polylog(index, r, c)?;
        poll(16 * a.len())?;
        if is_backward {
            for k in (1..a.len() - 1).rev() {
                let later = r.mul_integer(&r.mul(&u, &a[k + 1]), &(k + 1).into());
                a[k] = r.div_integer(&r.sub(&b[k], &later), &k.into())?;
            }
        } else {
            for k in 0..a.len() - 1 {
                let rest = r.sub(&b[k], &r.mul_integer(&a[k], &k.into()));
                a[k + 1] = r.div(&rest, &r.mul_integer(&u, &(k + 1).into()))?;
            }
        }
    }
    (0..).zip(&a[..count]).map(|(k, a)| Ok(r.mul(a, &r.pow(&scale, k)?))).collect()
}

/// The polylogarithm of index `-n` as a polynomial in `z/(1 - z)`, from its constant term up. The
/// operator `z*d/dz` takes the k-th power of that to `k` times itself and the next.
pub fn rational_polylog(n: u32) -> Result<Vec<BigInt>> {
    let mut row = vec![BigInt::ZERO, 1.into()];
    for _ in 0..n {
        row.push(BigInt::ZERO);
        for k in (1..row.len()).rev() {
            poll(1 + row[k].iter_u64_digits().len())?;
            row[k] = &row[k] * k + &row[k - 1] * (k - 1);
        }
    }
    Ok(row)
}

/// At 0 they are `(-k)^(k - 1)/k!`. Elsewhere `w*e = c + t` and `e' = w'*e`, for `e = exp(w)`.
pub(super) fn lambert_w<R: Ring>(r: &R, c: &R::Element, count: usize) -> Coefficients<R> {
    reserve_for::<R::Element>(count.saturating_mul(2))?;
    if r.is_zero(c) {
        return lambert_w_at_zero(r, count);
    }
    let value = r.elementary(Elementary::LambertW, c)?;
    let (mut e, mut w) = (vec![r.div(c, &value)?], vec![value]);
    let slope = r.inverse(&r.add(&e[0], c)).map_err(|e| e.context("lambertw is singular there"))?;
    for k in 1..count {
        poll(16 * k)?;
        // The parts of the two products that the earlier coefficients give.
        let (mut product, mut growth) = (r.integer(-i64::from(k == 1)), r.zero());
        for i in 1..k {
            let term = r.mul(&w[i], &e[k - i]);
            growth = r.add(&growth, &r.mul_integer(&term, &i.into()));
            product = r.add(&product, &term);
        }
        let growth = r.div_integer(&growth, &k.into())?;
        let next = r.neg(&r.mul(&slope, &r.add(&product, &r.mul(&w[0], &growth))));
        e.push(r.add(&growth, &r.mul(&next, &e[0])));
        w.push(next);
    }
    Ok(w)
}

fn lambert_w_at_zero<R: Ring>(r: &R, count: usize) -> Coefficients<R> {
    // Floats hold neither side of the fraction.
    let (mut coefficients, mut whole, mut reciprocal) = (vec![r.zero()], BigInt::from(1), r.one());
    for k in 1..count {
        poll(if r.rounds() { 16 * k } else { 64 })?;
        coefficients.push(if r.rounds() {
            whole *= k;
            let power = num_traits::pow(-BigInt::from(k), k - 1);
            r.rational(&BigRational::new_raw(power, whole.clone()))?
        } else {
            reciprocal = r.div_integer(&reciprocal, &k.into())?;
            r.mul(&r.pow(&r.integer(-(k as i64)), k as u64 - 1)?, &reciprocal)
        });
    }
    Ok(coefficients)
}
