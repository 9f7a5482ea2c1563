//! The invariants of a plane curve at the origin, from its [`resolution`] by blow-ups.
//!
//! A reduced curve is resolved by finitely many of its terms, so the truncation doubles until it is
//! enough. A curve with a multiple component is never resolved, and that is proved apart.

mod germ;
mod resolution;

use krull_algebra_traits::{Error, Result};
use krull_lazy_series::PowerSeries;
use krull_polynomials::internal::Packing;
use krull_polynomials::{Factoring, Polynomial};
use num_bigint::BigInt;

use crate::Ideal;
use crate::factors::polynomial_associate;
use germ::Germ;
use resolution::{Resolution, resolve};

/// The degree of the first truncation.
const FIRST_PRECISION: usize = 8;
/// A curve that is not resolved at this precision is examined for a multiple component.
const SUSPECT_PRECISION: usize = 32;
/// Gcds take time and memory with the degree, however few the terms. Above this one they wait until
/// the truncations have passed it.
const MAX_GCD_DEGREE: usize = 500;

/// The curve `f = 0` near the origin of the plane, over the algebraic closure of the coefficients.
///
/// ```
/// use krull::PlaneCurve;
/// use krull::prelude::*;
///
/// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
/// let curve = PlaneCurve::new(&((x.pow(2) + y.pow(2)) * (y.pow(3) - x.sin()?.pow(5))))?;
/// assert_eq!(curve.delta(), Some(11.into()));
/// assert_eq!(curve.characteristic_exponents()?, [vec![1], vec![1], vec![3, 5]]);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PlaneCurve {
    /// There is none if a component is multiple.
    resolution: Option<Resolution>,
}

impl PlaneCurve {
    /// Resolves the curve, over an exact field of any characteristic.
    ///
    /// Fails with [`Error::Undefined`] if `f` has more than two variables or a constant term. Where
    /// conjugate tangents are multiple, the field must be able to factor in one variable.
    pub fn new<R: Factoring>(f: &PowerSeries<R>) -> Result<Self> {
        let count = f.ring().names().len();
        if count > 2 {
            return Err(Error::undefined(format!("a plane curve has 2 variables, not {count}")));
        }
        let singular_locus = Ideal::jacobian(f)?.with(f)?;
        if !f.is_zero_up_to(0)? {
            return Err(Error::undefined("the curve does not pass through the origin"));
        }

        let polynomial = polynomial_associate(f);
        let attempt = |precision: usize| {
            let terms = match &polynomial {
                Some(p) => p.truncate(precision),
                None => f.truncate(precision)?,
            };
            resolve(Germ::new(&terms, precision)?)
        };
        let suspect = match polynomial.as_ref().and_then(Polynomial::degree) {
            Some(degree) if degree > MAX_GCD_DEGREE => degree.saturating_mul(2),
            _ => SUSPECT_PRECISION,
        };

        let (mut precision, mut is_reduced) = (FIRST_PRECISION, None);
        while precision <= Packing::MAX_DEGREE {
            if let Some(resolution) = attempt(precision)? {
                return Ok(Self { resolution: Some(resolution) });
            }
            if precision >= suspect {
                let examine = || match &polynomial {
                    Some(p) => is_locally_squarefree(p),
                    None => Ok(singular_locus.colength()?.is_some()),
                };
                match is_reduced.get_or_insert_with(examine) {
                    Ok(true) => {}
                    Ok(false) => return Ok(Self { resolution: None }),
                    Err(Error::Undecided(_)) if precision < f.search_bound() => {}
                    Err(error) => {
                        return Err(error
                            .clone()
                            .context("the curve may have a multiple component"));
                    }
                }
            }
            precision *= 2;
        }
        Err(Packing::overflow())
    }

    /// The delta invariant: the codimension of the local ring in its normalization. It is `None`,
    /// for infinite, if a component is multiple.
    pub fn delta(&self) -> Option<BigInt> {
        self.resolution.as_ref().map(|resolution| resolution.delta.clone())
    }

    /// For each branch, its multiplicity and then its characteristic exponents, in lexicographic
    /// order. Fails with [`Error::Undefined`] if a component is multiple.
    ///
    /// In positive characteristic they are those of a complex branch with the same multiplicities
    /// under blow-ups, as a branch need have no Puiseux series there.
    pub fn characteristic_exponents(&self) -> Result<&[Vec<usize>]> {
        match &self.resolution {
            Some(resolution) => Ok(&resolution.branches),
            None => Err(Error::undefined("the curve has a multiple component")),
        }
    }
}

/// Whether no repeated factor vanishes at the origin.
fn is_locally_squarefree<R: Factoring>(p: &Polynomial<R>) -> Result<bool> {
    if p.is_zero() {
        return Ok(false);
    }
    let parts = p.squarefree_decomposition()?;
    let is_harmless =
        |(part, exponent): &(Polynomial<R>, i64)| *exponent == 1 || part.order() == Some(0);
    Ok(parts.monomial().iter().all(|&e| e <= 1) && parts.factors().iter().all(is_harmless))
}
