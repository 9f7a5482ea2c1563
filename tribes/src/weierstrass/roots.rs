//! The infinitesimal roots of a series in one of its variables: van der Hoeven's Theorem 4.
//!
//! They are the roots of its Weierstrass polynomial. A series such as `x*sin(z) - x^2` has none as
//! it stands, since it is not regular in `z`. But as a series in the other variables it has a first
//! monomial, here `x`. In the coordinates of a suitable cone that divides all the others, and the
//! quotient is regular.

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::Rationals;
use krull_laurent_puiseux::{PuiseuxSeries, PuiseuxSeriesRing, TermOrder};
use krull_lazy_series::{PowerSeries, PowerSeriesRing};
use krull_polynomials::internal::Packing;
use krull_polynomials::{Factoring, PolynomialRing};
use krull_upops::Branches;
use num_rational::BigRational;

use super::Weierstrass;
use crate::factors::factors;
use crate::{DAlgebraicSeries, Tribe, with_zero_tests};

/// The infinitesimal roots of `f` in the variable at `position`.
pub(super) fn infinitesimal_roots<R: Factoring>(
    f: &PowerSeries<R>,
    position: usize,
) -> Result<Vec<PuiseuxSeries<R>>> {
    let mut roots = Vec::new();
    for factor in factors(f)? {
        let first = first_monomial(&factor, position)?;
        roots.extend(with_zero_tests::<R, _>(|| roots_after(&factor, position, &first))?);
    }
    Ok(roots)
}

/// The exponents of the first monomial in the other variables whose coefficient is not zero.
fn first_monomial<R: Factoring>(f: &PowerSeries<R>, position: usize) -> Result<Vec<usize>> {
    let (ring, others) = (f.ring(), f.ring().without(position));
    let order = with_zero_tests::<R, _>(|| f.order())?;
    let order = order.ok_or_else(|| Error::undefined("every series is a root of zero"))?;
    let mut candidates: Vec<_> =
        others.sum_of_all_monomials().truncate(order)?.terms().map(|(e, _)| e).collect();
    candidates.sort_by(|a, b| TermOrder::Grevlex.compare(&rational(a), &rational(b)));

    let axis = PowerSeriesRing::new(ring.base().clone(), [&ring.names()[position]]);
    let mut point = vec![axis.zero(); others.names().len()];
    point.insert(position, axis.variable(0)?);
    for exponents in candidates {
        let mut derivative = f.clone();
        for (name, &exponent) in others.names().iter().zip(&exponents) {
            for count in 1..=exponent {
                derivative = derivative.derivative(name)?
                    * ring.rational(&BigRational::new(1.into(), count.into()))?;
            }
        }
        if !DAlgebraicSeries.decide_zero(&derivative.compose(&axis, &point)?)? {
            return Ok(exponents);
        }
    }
    Err(Error::undecided("no first monomial of the equation was found"))
}

/// The roots of `f`, which begins with the monomial `first` in the other variables.
fn roots_after<R: Factoring>(
    f: &PowerSeries<R>,
    position: usize,
    first: &[usize],
) -> Result<Vec<PuiseuxSeries<R>>> {
    let ring = f.ring();
    let cone = Coordinates::new(first)?;
    let monomial = |exponents: &[usize]| {
        let mut exponents = exponents.to_vec();
        exponents.insert(position, 0);
        ring.from_polynomial(&ring.polynomials().from_terms([(exponents, ring.base().one())])?)
    };
    let mut point = cone.variables.iter().map(|e| monomial(e)).collect::<Result<Vec<_>>>()?;
    let divisor =
        ring.product(point.iter().zip(first).map(|(x, &exponent)| x.pow(exponent as u64)));
    point.insert(position, ring.variable(position)?);
    let (p, _) =
        f.compose(ring, &point)?.checked_div(&divisor)?.weierstrass_preparation(position)?;

    let series = PuiseuxSeriesRing::new(ring.base().clone(), ring.without(position).names());
    let origin = vec![Rationals.zero(); first.len()];
    let coefficients = p.coefficients().iter().map(|c| series.from_cone(c, &cone.rays, &origin));
    let coefficients = coefficients.collect::<Result<Vec<_>>>()?;
    PolynomialRing::new(series, ["z"]).from_coefficients(coefficients)?.puiseux_roots()
}

/// Infinitesimal monomials in which one given monomial divides all that come after it.
struct Coordinates {
    /// Their exponents in the variables.
    rays: Vec<Vec<BigRational>>,
    /// The exponents of each variable in them.
    variables: Vec<Vec<usize>>,
}

impl Coordinates {
    /// In the ratios `x1/x2, x2/x3, ..., xn`, a monomial has the partial sums of its exponents, and
    /// the term order compares those from the last down. So each ratio is made to hold the earlier
    /// ones as often as `first` does.
    fn new(first: &[usize]) -> Result<Self> {
        let count = first.len();
        let unit = |i: usize| (0..count).map(|j| usize::from(i == j)).collect::<Vec<_>>();
        if first.iter().all(|&exponent| exponent == 0) {
            let variables: Vec<_> = (0..count).map(unit).collect();
            return Ok(Self { rays: variables.iter().map(|e| rational(e)).collect(), variables });
        }

        // The product of the ratios so far, each as often as in `first`: in the variables, and in the rays.
        let (mut held, mut held_in_rays) = (vec![Rationals.zero(); count], vec![0; count]);
        let (mut rays, mut ratios, mut partial_sum) = (Vec::new(), Vec::new(), 0);
        for (i, exponent) in first.iter().enumerate() {
            let ratio: Vec<_> =
                rational(&unit(i)).iter().zip(rational(&unit(i + 1))).map(|(a, b)| a - b).collect();
            let mut in_rays = held_in_rays.clone();
            in_rays[i] = 1;
            rays.push(ratio.iter().zip(&held).map(|(a, b)| a - b).collect());

            partial_sum += exponent;
            for (sum, e) in held.iter_mut().zip(&ratio) {
                *sum += e * BigRational::from_integer(partial_sum.into());
            }
            add_multiple(&mut held_in_rays, &in_rays, partial_sum)?;
            ratios.push(in_rays);
        }

        // A variable is the product of its own ratio and the later ones.
        let mut variables = vec![vec![0; count]; count];
        for (i, variable) in variables.iter_mut().enumerate() {
            ratios[i..].iter().try_for_each(|ratio| add_multiple(variable, ratio, 1))?;
        }
        Ok(Self { rays, variables })
    }
}

fn add_multiple(sum: &mut [usize], exponents: &[usize], multiple: usize) -> Result<()> {
    for (sum, e) in sum.iter_mut().zip(exponents) {
        *sum = e
            .checked_mul(multiple)
            .and_then(|e| e.checked_add(*sum))
            .ok_or_else(Packing::overflow)?;
    }
    Ok(())
}

fn rational(exponents: &[usize]) -> Vec<BigRational> {
    exponents.iter().map(|&e| BigRational::from_integer(e.into())).collect()
}
