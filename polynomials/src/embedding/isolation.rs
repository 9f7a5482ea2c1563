//! Isolating the complex roots of a monic square-free polynomial.
//!
//! Durand and Kerner's iteration moves each of `n` points `z` by its Weierstrass correction
//! `W = f(z) / Π (z - other points)`. Where the discs of radius `n*|W|` around the points are
//! disjoint, each holds exactly one root (Smith, 1970). The first points come from the Newton
//! polygon of the coefficients' sizes (Bini, 1996), improved in floating point where that has the
//! range. They affect the time alone.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use krull_algebra_traits::Result;
use krull_runtime::poll;
use num_complex::Complex64;

use super::{Embedded, settle};
use crate::enclosure::{FIRST_PRECISION, Rectangle, Scale, bit_length};

/// The most rounds of Aberth's iteration in floating point.
const ROUGH_ROUNDS: usize = 100;
/// The bits with which a polynomial is evaluated for the last step to a floating-point root.
const POLISH_PRECISION: u64 = 128;
/// That step leaves less than this share of a root in a real or imaginary part that should be 0.
const NEGLIGIBLE_PART: f64 = 1e-26;

/// A root, with a disc around it that has no other root and is wide enough for Newton's iteration.
#[derive(Clone)]
pub(super) struct Isolated {
    pub(super) enclosure: Rectangle,
    /// The bits with which the enclosure was computed.
    pub(super) precision: u64,
    centre: Rectangle,
    /// The radius of the disc is 2 to this power.
    reach: Scale,
}

impl Isolated {
    /// Whether `z` lies in the disc.
    pub(super) fn holds(&self, z: &Rectangle) -> bool {
        (z - &self.centre).upper_scale() <= self.reach
    }
}

/// The principal root of `z^n + constant`.
pub(super) fn isolate_radical(constant: &Embedded, n: usize) -> Result<Isolated> {
    settle(|precision| {
        let enclosure = (-&constant.enclose_beside_real_axis(precision)?).root(n)?;
        let is_sharp = enclosure.is_accurate_to(2 * bit_length(n) as u64 + 12);
        let Some(size) = enclosure.lower_scale().filter(|_| is_sharp) else { return Ok(None) };
        // The other roots are at least 4/n times as far from this one as 0 is.
        let (centre, reach) = (enclosure.midpoint(), size - bit_length(n));
        Ok(Some(Isolated { enclosure, precision, centre, reach }))
    })
}

/// The roots of `monic`. Where it is plainly real, those beneath the real axis are left out: their
/// conjugates stand for them.
pub(super) fn isolate_all(monic: &[Embedded]) -> Result<Vec<Isolated>> {
    let mut points = Vec::new();
    settle(|precision| {
        let f =
            monic.iter().map(|c| c.enclose_accurately(precision)).collect::<Result<Vec<_>>>()?;
        points = if points.is_empty() { first_points(&f)? } else { shaken(&points, precision) };

        // Points close in on a cluster by a steady fraction of a bit in each round.
        for _ in 0..precision {
            let corrections = corrections(&f, &points)?;
            if let Some(roots) = separate(&points, &corrections, precision)? {
                let is_real = f.iter().all(Rectangle::is_real);
                return Ok(Some(if is_real { upper_half(roots) } else { roots }));
            }
            if !corrections.iter().any(|w| w.is_accurate_to(2) && !w.is_zero()) {
                break;
            }
            for (z, w) in points.iter_mut().zip(&corrections).filter(|(_, w)| w.excludes_zero()) {
                *z = (&*z - w).midpoint();
            }
        }
        Ok(None)
    })
}

fn corrections(f: &[Rectangle], points: &[Rectangle]) -> Result<Vec<Rectangle>> {
    let correction = |(i, z): (usize, &Rectangle)| {
        z.poll(points.len())?;
        let mut product = Rectangle::one(z.precision());
        for other in points[..i].iter().chain(&points[i + 1..]) {
            product = &product * &(z - other);
        }
        z.value_of(f)?.over(&product)
    };
    points.iter().enumerate().map(correction).collect()
}

/// The roots, if Smith's discs stay disjoint when they are made `16*n` times as wide.
fn separate(
    points: &[Rectangle],
    corrections: &[Rectangle],
    precision: u64,
) -> Result<Option<Vec<Isolated>>> {
    let degree_scale = bit_length(points.len());
    let mut roots: Vec<Isolated> = Vec::new();
    for (z, w) in points.iter().zip(corrections) {
        z.poll(roots.len())?;
        let (enclosure, radius) = if w.is_zero() && z.is_zero() {
            (Rectangle::ZERO, z.upper_scale())
        } else {
            let rounding = z.upper_scale() - Scale::from(precision) + 4;
            let radius = (w.upper_scale() + degree_scale).max(rounding);
            (z.widened(radius), radius)
        };
        let reach = radius + degree_scale + 4;
        let is_apart = |other: &Isolated| {
            (z - &other.centre).lower_scale().is_some_and(|gap| gap > reach.max(other.reach))
        };
        if !roots.iter().all(is_apart) {
            return Ok(None);
        }
        roots.push(Isolated { enclosure, precision, centre: z.clone(), reach });
    }
    Ok(Some(roots))
}

/// The roots of a real polynomial on and above the real axis. One whose enclosure meets the axis
/// has its conjugate in its own disc, so it is real.
fn upper_half(mut roots: Vec<Isolated>) -> Vec<Isolated> {
    roots.retain(|root| root.enclosure.im.sign() != Some(Ordering::Less));
    for root in roots.iter_mut().filter(|root| root.enclosure.im.sign().is_none()) {
        root.enclosure = Rectangle::real(root.enclosure.re.clone());
    }
    roots
}

/// The points at a new precision, each moved a little in its own direction. That parts those which
/// have met, and breaks any symmetry that would keep them from the roots.
fn shaken(points: &[Rectangle], precision: u64) -> Vec<Rectangle> {
    let shake = |(k, z): (usize, &Rectangle)| {
        let direction = Rectangle::guess(Complex64::cis(1.0 + k as f64), precision);
        (z + &(z * &direction).scaled(-Scale::from(precision / 4))).midpoint()
    };
    points.iter().enumerate().map(shake).collect()
}

/// Guesses at the roots of a polynomial with finite coefficients, of which the first and the last
/// are not 0. A simple root is mostly right to the last bit, but the caller must check it.
pub(crate) fn estimate_roots(f: &[Complex64]) -> Result<Vec<Complex64>> {
    let exact = |c: &Complex64| Rectangle::guess(*c, POLISH_PRECISION);
    let (f, degree): (Vec<_>, _) = (f.iter().map(exact).collect(), f.len() - 1);

    // Powers of 2 round nothing. These bring both ends of `f(2^shift*z)` near 1.
    let first = f[0].upper_scale();
    let shift = (first - f[degree].upper_scale()) / degree.max(1) as Scale;
    let f: Vec<_> = f.iter().zip(0..).map(|(c, k)| c.scaled(k * shift - first)).collect();

    let rough: Vec<_> = first_points(&f)?.iter().map(|z| z.estimate(0)).collect();
    let mut roots = Vec::new();
    for (i, z) in rough.iter().enumerate() {
        if !z.is_finite() {
            roots.push(*z);
            continue;
        }
        // One Weierstrass correction, from a value that has not cancelled.
        let others = rough[..i].iter().chain(&rough[i + 1..]);
        let slope = others.fold(f[degree].estimate(0), |product, other| product * (z - other));
        let polished = z - exact(z).value_of(&f)?.estimate(0).fdiv(slope);
        let z = if polished.is_finite() { polished } else { *z };

        let part = |x: f64| if x.abs() < NEGLIGIBLE_PART * z.norm() { 0.0 } else { x };
        roots.push(Complex64::new(part(z.re), part(z.im)) * (shift as f64).exp2());
    }
    Ok(roots)
}

/// Each edge of the upper hull of the coefficients' scales gives a circle with that many roots.
fn first_points(f: &[Rectangle]) -> Result<Vec<Rectangle>> {
    let n = f.len() - 1;
    let mut start = f.iter().take_while(|c| c.is_zero()).count();
    let mut points = vec![Rectangle::ZERO.with_precision(FIRST_PRECISION); start];
    while start < n {
        poll(n)?;
        let slope =
            |k: usize| (f[k].upper_scale() - f[start].upper_scale()) as f64 / (k - start) as f64;
        let end = (start + 1..=n).max_by(|&j, &k| slope(j).total_cmp(&slope(k))).unwrap_or(n);
        let scale = -slope(end);
        for k in start..end {
            let angle = 0.4 + start as f64 + TAU * k as f64 / (end - start) as f64;
            let point = Complex64::from_polar((scale - scale.floor()).exp2(), angle);
            points.push(Rectangle::guess(point, FIRST_PRECISION).scaled(scale.floor() as Scale));
        }
        start = end;
    }
    Ok(improve_roughly(f, &points)?.unwrap_or(points))
}

/// Aberth's iteration in floating point. `None` if the numbers leave its range.
fn improve_roughly(f: &[Rectangle], points: &[Rectangle]) -> Result<Option<Vec<Rectangle>>> {
    if f.iter().any(|c| !c.is_zero() && c.upper_scale().abs() > 400) {
        return Ok(None);
    }
    let f: Vec<_> = f.iter().map(|c| c.estimate(0)).collect();
    let mut points: Vec<_> = points.iter().map(|z| z.estimate(0)).collect();
    for _ in 0..ROUGH_ROUNDS {
        poll(f.len() * f.len())?;
        let mut has_moved = false;
        for i in 0..points.len() {
            let z = points[i];
            let horner = |(value, slope), c| (value * z + c, slope * z + value);
            let (value, slope): (Complex64, Complex64) =
                f.iter().rev().fold((Complex64::ZERO, Complex64::ZERO), horner);
            let others = points[..i].iter().chain(&points[i + 1..]);
            let repulsion: Complex64 = others.map(|other| (z - other).finv()).sum();
            let step = value.fdiv(slope - value * repulsion);
            if (z - step).is_finite() {
                points[i] -= step;
                has_moved |= step.norm() > 1e-12 * z.norm();
            }
        }
        if !has_moved {
            break;
        }
    }
    Ok(Some(points.into_iter().map(|z| Rectangle::guess(z, FIRST_PRECISION)).collect()))
}
