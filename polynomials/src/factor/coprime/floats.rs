//! Over floats, each simple root gives a factor; over the reals, so does each conjugate pair.
//!
//! The roots come from Aberth's iteration. Around a point `z`, the disc of radius `n*|f(z)/h(z)|`
//! holds a root, where `h` is the cofactor that the other points give, and disjoint discs hold one
//! each. Here `|f(z)|` is raised by what rounding may have done to it and to the coefficients. So a
//! multiple root that rounding has split is refused, as are roots too close to be told from one.

use krull_algebra_traits::{Error, Result};
use krull_ground::{Float, Floats};
use krull_runtime::poll;
use num_complex::Complex64;
use num_traits::Zero;

use super::CoprimeFactor;
use crate::dense::Dense;
use crate::embedding::estimate_roots;

/// Discs must stay disjoint when they are this many times as wide. Then a disc that meets the real
/// axis has its mirror image to itself, and the root of a real polynomial in it is real.
const MARGIN: f64 = 4.0;

/// A simple root.
struct Root {
    point: Complex64,
    /// How far the root may be from the point.
    radius: f64,
    /// The polynomial's derivative there.
    slope: Complex64,
}

/// The factors of `f`, by degree and then by root. A root that is exactly 0 may be multiple.
pub(crate) fn over_floats<T: Float>(f: &[T]) -> Result<Vec<CoprimeFactor<T>>> {
    let f: Vec<_> = f.iter().map(|c| c.to_complex()).collect();
    if !f.iter().all(|c| c.is_finite()) {
        return Err(Error::undefined("a coefficient at the origin is not finite"));
    }
    let is_single = T::from_real(1.0 + f64::EPSILON).is_one();
    let epsilon = if is_single { f32::EPSILON.into() } else { f64::EPSILON };
    let is_real = T::from_complex(Complex64::I).is_none();

    let narrow = |c: Complex64| T::from_complex(c).unwrap_or_else(|| T::from_real(c.re));
    let factors = factors(&f, epsilon, is_real)?.into_iter().map(|factor| factor.map(narrow));
    let factors: Vec<_> = factors.collect();
    if !factors.iter().flat_map(|g| g.polynomial.iter().chain(&g.inverse)).all(|c| c.finite()) {
        return Err(Error::limit("a number is too large for floating point"));
    }
    Ok(factors)
}

fn factors(f: &[Complex64], epsilon: f64, is_real: bool) -> Result<Vec<CoprimeFactor<Complex64>>> {
    let zeros = f.iter().take_while(|c| c.is_zero()).count();
    let mut roots = simple_roots(&f[zeros..], epsilon)?;
    let is_symmetric = f.iter().all(|c| c.im == 0.0);

    let mut factors = Vec::new();
    for root in &mut roots {
        if is_symmetric && root.point.im.abs() <= root.radius {
            (root.point.im, root.slope.im) = (0.0, 0.0);
        }
        root.slope *= root.point.powu(zeros as u32);
        if !is_real || root.point.im == 0.0 {
            factors.push(root.linear_factor());
        } else if root.point.im > 0.0 {
            factors.push(root.real_quadratic_factor());
        }
    }
    if zeros > 0 {
        factors.push(power_of_variable(zeros, &f[zeros..]));
    }

    let key = |g: &CoprimeFactor<Complex64>| {
        let root = Complex64::ZERO - g.polynomial[0];
        (g.polynomial.len(), root.re, root.im)
    };
    factors.sort_by(|g, h| key(g).partial_cmp(&key(h)).unwrap_or(std::cmp::Ordering::Equal));
    Ok(factors)
}

/// The roots of `f`, none of which is 0, if they are simple whatever the last bits of its
/// coefficients are.
fn simple_roots(f: &[Complex64], epsilon: f64) -> Result<Vec<Root>> {
    let (points, degree) = (estimate_roots(f)?, f.len() - 1);
    let mut roots: Vec<Root> = Vec::new();
    for (i, &point) in points.iter().enumerate() {
        poll(degree)?;
        let others = points[..i].iter().chain(&points[i + 1..]);
        let slope = others.fold(f[degree], |product, other| product * (point - other));

        let value = Dense(&Floats::new()).evaluate(f, &point);
        let size = f.iter().rev().fold(0.0, |high, c| high * point.norm() + c.norm());
        let rounding = (epsilon + 2.0 * degree as f64 * f64::EPSILON) * size;
        let radius = degree as f64 * (value.norm() + rounding) / slope.norm();

        let is_apart =
            |other: &Root| (point - other.point).norm() > MARGIN * (radius + other.radius);
        if !(radius.is_finite() && slope.is_finite() && roots.iter().all(is_apart)) {
            return Err(Error::precision(format!(
                "rounding hides whether the root near {point:.3e} at the origin is simple"
            )));
        }
        roots.push(Root { point, radius, slope });
    }
    Ok(roots)
}

impl Root {
    fn linear_factor(&self) -> CoprimeFactor<Complex64> {
        CoprimeFactor {
            polynomial: vec![Complex64::ZERO - self.point, Complex64::ONE],
            inverse: vec![self.slope.finv()],
            has_root: true,
        }
    }

    /// The factor of this root and its conjugate.
    fn real_quadratic_factor(&self) -> CoprimeFactor<Complex64> {
        // The inverse is the real line that takes this value at the root.
        let Complex64 { re, im } = self.point;
        let value = Complex64::new(0.0, 2.0 * im).fdiv(self.slope);
        let gradient = value.im / im;
        CoprimeFactor {
            polynomial: vec![self.point.norm_sqr().into(), (-2.0 * re).into(), Complex64::ONE],
            inverse: vec![(value.re - gradient * re).into(), gradient.into()],
            has_root: false,
        }
    }
}

/// The factor `z^exponent`. The inverse of its cofactor is the start of a power series.
fn power_of_variable(exponent: usize, cofactor: &[Complex64]) -> CoprimeFactor<Complex64> {
    let mut inverse = vec![cofactor[0].finv()];
    while inverse.len() < exponent {
        let products = cofactor[1..].iter().zip(inverse.iter().rev()).map(|(c, known)| c * known);
        inverse.push(-inverse[0] * products.sum::<Complex64>());
    }
    let mut polynomial = vec![Complex64::ZERO; exponent];
    polynomial.push(Complex64::ONE);
    CoprimeFactor { polynomial, inverse, has_root: true }
}
