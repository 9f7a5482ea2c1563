//! Factoring polynomials.

mod finite_field;
mod integers;
mod lattice;
mod squarefree;
mod van_hoeij;

use krull_algebra_traits::{Error, Result, Ring, RingKind};
use krull_ground::{BigResidues, Integers, Rationals, Residues};
use num_rational::BigRational;

use crate::dense::Dense;
use finite_field::FiniteField;

/// Irreducible dense factors, each with its multiplicity.
pub(crate) type DenseFactors<E> = Vec<(Vec<E>, usize)>;

/// A coefficient ring over which polynomials can be factored.
///
/// Z/n has the trait for every `n`, and fails at run time unless `n` is prime.
pub trait Factoring: Ring {
    /// The monic irreducible factors of a monic polynomial of degree 2 or more.
    #[doc(hidden)]
    fn factor_monic(&self, _f: &[Self::Element]) -> Result<DenseFactors<Self::Element>> {
        Err(unsupported(self))
    }
}

pub(crate) fn unsupported(ring: &impl Ring) -> Error {
    Error::undefined(format!("polynomials over {ring:?} cannot be factored"))
}

/// The monic irreducible factors of a dense polynomial whose leading coefficient is a unit.
pub fn factor_dense<R: Factoring>(ring: &R, f: &[R::Element]) -> Result<DenseFactors<R::Element>> {
    let monic = Dense(ring).monic(f)?;
    match f.len() {
        0 | 1 => Ok(Vec::new()),
        2 => Ok(vec![(monic, 1)]),
        _ => ring.factor_monic(&monic),
    }
}

impl Factoring for Integers {
    fn factor_monic(&self, f: &[Self::Element]) -> Result<DenseFactors<Self::Element>> {
        integers::factor(f)
    }
}

impl Factoring for Rationals {
    fn factor_monic(&self, f: &[BigRational]) -> Result<DenseFactors<BigRational>> {
        let common = self.common_denominator(f.iter());
        let cleared: Vec<_> = f.iter().map(|c| self.mul_integer(c, &common).to_integer()).collect();
        let monic = |(g, multiplicity): (Vec<_>, usize)| {
            Ok((
                Dense(self).monic(&g.into_iter().map(BigRational::from).collect::<Vec<_>>())?,
                multiplicity,
            ))
        };
        let mut factors =
            integers::factor(&cleared)?.into_iter().map(monic).collect::<Result<Vec<_>>>()?;
        // Linear factors come by ascending root.
        factors.sort_by(|(a, _), (b, _)| a.len().cmp(&b.len()).then_with(|| b.cmp(a)));
        Ok(factors)
    }
}

fn factor_over_prime_field<R: Ring<Element: Ord>>(
    ring: &R,
    f: &[R::Element],
) -> Result<DenseFactors<R::Element>> {
    if ring.kind() < RingKind::Field {
        return Err(unsupported(ring));
    }
    let mut factors = FiniteField::prime(ring)?.factor(f)?;
    factors.sort_by_key(|(g, _)| (g.len(), g.iter().map(|c| ring.neg(c)).collect::<Vec<_>>()));
    Ok(factors)
}

impl<const PRIME: bool> Factoring for Residues<PRIME> {
    fn factor_monic(&self, f: &[u64]) -> Result<DenseFactors<u64>> {
        factor_over_prime_field(self, f)
    }
}

impl<const PRIME: bool> Factoring for BigResidues<PRIME> {
    fn factor_monic(&self, f: &[Self::Element]) -> Result<DenseFactors<Self::Element>> {
        factor_over_prime_field(self, f)
    }
}

impl<T: krull_ground::Float> Factoring for krull_ground::Floats<T> {}
