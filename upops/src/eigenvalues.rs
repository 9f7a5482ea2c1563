//! The eigenvalues of a matrix of series: the Puiseux roots of its characteristic polynomial.
//!
//! That two roots are equal takes a zero test to prove. So the matrix is first split into the
//! diagonal blocks of its block triangular form, which are the strongly connected components of its
//! non-zero entries, and equal eigenvalues in different blocks need none.

use krull_algebra_traits::internal::attempt;
use krull_algebra_traits::{Error, Extension, Result, Ring};
use krull_laurent_puiseux::{GridRing, PuiseuxSeries, PuiseuxSeriesRing};
use krull_lazy_series::PowerSeriesRing;
use krull_matrices::{Matrix, MatrixRing};
use krull_polynomials::internal::Dense;
use krull_polynomials::{Factoring, PolynomialRing};
use krull_runtime::poll;
use num_traits::Zero;

use crate::Branches;

/// The eigenvalues of a square matrix of polynomials, or of power, Laurent or Puiseux series.
///
/// ```
/// use krull::prelude::*;
///
/// let matrices = MatrixRing::new(PowerSeriesRing::new(Rationals, ["x"]), 2);
/// let eigenvalues = matrices.parse("matrix([[2, 1], [x, 2 + x]])")?.eigenvalues()?;
/// assert_eq!(eigenvalues[1].truncate(1)?.to_string(), "2 + x^(1/2) + 1/2*x");
/// # Ok::<(), krull::Error>(())
/// ```
pub trait Eigenvalues<R: Factoring>: sealed::Sealed {
    /// All the eigenvalues, lazily and with multiplicity.
    ///
    /// As for [`Branches::puiseux_roots`], the coefficient field must have the roots that are met,
    /// which an [`AlgebraicClosure`](krull_polynomials::AlgebraicClosure) does, and eigenvalues that
    /// cannot be told apart or proved equal are [`Error::Undecided`].
    fn eigenvalues(&self) -> Result<Vec<PuiseuxSeries<R>>>;
}

mod sealed {
    pub trait Sealed {}
    impl<S: krull_algebra_traits::Ring> Sealed for krull_matrices::Matrix<S> {}
}

impl<R: Factoring> Eigenvalues<R> for Matrix<PolynomialRing<R>> {
    fn eigenvalues(&self) -> Result<Vec<PuiseuxSeries<R>>> {
        let own = self.ring().base();
        let ring = PuiseuxSeriesRing::new(own.base().clone(), own.names());
        by_blocks(self, |block| roots(block, &ring, |p| ring.from_polynomial(p)))
    }
}

impl<R: Factoring> Eigenvalues<R> for Matrix<PowerSeriesRing<R>> {
    fn eigenvalues(&self) -> Result<Vec<PuiseuxSeries<R>>> {
        let own = self.ring().base();
        let ring = PuiseuxSeriesRing::new(own.base().clone(), own.names());
        by_blocks(self, |block| {
            // Long products of polynomials are lazy as series, and would hide repeated roots.
            let exact = block.map_coefficients(own.polynomials(), |f| {
                f.as_polynomial().cloned().ok_or_else(|| Error::undefined("it is no polynomial"))
            });
            match exact {
                Ok(exact) => exact.eigenvalues(),
                Err(_) => roots(block, &ring, |f| ring.from_series(f)),
            }
        })
    }
}

impl<R: Factoring, const RAMIFIED: bool> Eigenvalues<R> for Matrix<GridRing<R, RAMIFIED>> {
    fn eigenvalues(&self) -> Result<Vec<PuiseuxSeries<R>>> {
        let own = self.ring().base();
        let ring = PuiseuxSeriesRing::new(own.base().clone(), own.names())
            .with_term_order(own.term_order().clone())?;
        by_blocks(self, |block| roots(block, &ring, |f| ring.convert(f)))
    }
}

/// The roots of the characteristic polynomial, whose coefficients `convert` brings into `ring`.
fn roots<S: Ring, R: Factoring>(
    block: &Matrix<S>,
    ring: &PuiseuxSeriesRing<R>,
    convert: impl Fn(&S::Element) -> Result<PuiseuxSeries<R>>,
) -> Result<Vec<PuiseuxSeries<R>>> {
    if block.size() == 1 {
        return Ok(vec![convert(&block[(0, 0)])?]);
    }
    let coefficients = block.characteristic_polynomial()?;
    let coefficients = coefficients.iter().map(&convert).collect::<Result<Vec<_>>>()?;
    if ring.rounds() {
        let diagonal = (0..block.size()).map(|i| convert(&block[(i, i)]));
        check_separated(ring.base(), &coefficients, &diagonal.collect::<Result<Vec<_>>>()?)?;
    }
    PolynomialRing::new(ring.clone(), ["t"]).from_coefficients(coefficients)?.puiseux_roots()
}

/// Refuses a multiple eigenvalue 0 at the origin that rounding has split. Its parts look well apart
/// on their own scale, so they are moved to the scale of the matrix's diagonal.
fn check_separated<R: Factoring>(
    base: &R,
    polynomial: &[PuiseuxSeries<R>],
    diagonal: &[PuiseuxSeries<R>],
) -> Result<()> {
    let constant_term = |f: &PuiseuxSeries<R>| {
        let first = attempt(f.leading_term())?.flatten();
        let constant = first.filter(|(exponents, _)| exponents.iter().all(Zero::is_zero));
        Ok(constant.map_or_else(|| base.zero(), |(_, c)| c))
    };
    let origin = polynomial.iter().map(constant_term).collect::<Result<Vec<_>>>()?;
    let diagonal = diagonal.iter().map(constant_term).collect::<Result<Vec<_>>>()?;

    let zeros = origin.iter().take_while(|c| base.is_zero(c)).count();
    let rest = &origin[if zeros > 1 { zeros } else { 0 }..];
    let largest = diagonal.iter().max_by(|a, b| base.magnitude(a).total_cmp(&base.magnitude(b)));
    if let Some(scale) = largest.filter(|_| rest.len() > 2) {
        base.coprime_factors(&Dense(base).shift(rest, scale)).map_err(|error| match error {
            Error::Precision(_) => {
                Error::precision("rounding hides whether the eigenvalues at the origin are simple")
            }
            error => error,
        })?;
    }
    Ok(())
}

/// The `eigenvalues` of each diagonal block, in the order of the blocks' first rows.
fn by_blocks<S: Ring, T>(
    matrix: &Matrix<S>,
    eigenvalues: impl Fn(&Matrix<S>) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    if !matrix.is_square() {
        return Err(Error::undefined("eigenvalues need a square matrix"));
    }
    let (reaches, mut all) = (reachability(matrix)?, Vec::new());
    for (first, onward) in reaches.iter().enumerate() {
        let is_connected = |&i: &usize| i == first || (onward[i] && reaches[i][first]);
        let members: Vec<_> = (0..matrix.size()).filter(is_connected).collect();
        if members[0] == first {
            let ring = MatrixRing::new(matrix.ring().base().clone(), members.len());
            let block = ring.from_fn(|i, j| Ok(matrix[(members[i], members[j])].clone()))?;
            all.extend(eigenvalues(&block)?);
        }
    }
    Ok(all)
}

/// Whether entries that may be non-zero lead from one index to another, by Warshall's algorithm.
fn reachability<S: Ring>(matrix: &Matrix<S>) -> Result<Vec<Vec<bool>>> {
    let base = matrix.ring().base();
    let mut reaches: Vec<Vec<_>> =
        matrix.rows().map(|row| row.iter().map(|entry| !base.is_zero(entry)).collect()).collect();
    for via in 0..reaches.len() {
        let onward = reaches[via].clone();
        for row in reaches.iter_mut().filter(|row| row[via]) {
            poll(onward.len())?;
            row.iter_mut().zip(&onward).for_each(|(own, next)| *own |= next);
        }
    }
    Ok(reaches)
}
