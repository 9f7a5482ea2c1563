//! Gcds over any Euclidean domain, by the primitive remainder sequence.
//!
//! A polynomial is read as one in a main variable, with coefficients in the others. By Gauss's
//! lemma the gcd is that of the contents, which have a variable less, times that of the primitive
//! parts. For those, Euclid's algorithm runs on pseudo-remainders, each divided by its content. That
//! keeps the coefficients as small as they can be, which a domain of machine words needs.

use krull_algebra_traits::{AbelianGroup, EuclideanDomain, Extension, Result, Ring};
use krull_runtime::poll;

use crate::dense::Dense;
use crate::sparse::Terms;
use crate::{Polynomial, PolynomialRing};

/// A gcd of two polynomials over a domain whose [`div`](Ring::div) is exact division.
pub(crate) fn over_euclidean_domain<D: EuclideanDomain>(
    domain: &D,
    a: &Terms<D::Element>,
    b: &Terms<D::Element>,
) -> Result<Terms<D::Element>> {
    let ring = PolynomialRing::new(domain.clone(), vec![""; a.variables()]);
    Ok(gcd(&ring.wrap(a.clone()), &ring.wrap(b.clone()))?.into_terms())
}

fn gcd<D: EuclideanDomain>(a: &Polynomial<D>, b: &Polynomial<D>) -> Result<Polynomial<D>> {
    poll(a.terms.len() + b.terms.len())?;
    let ring = a.ring();
    if a.is_zero() || b.is_zero() {
        return a.checked_add(b);
    }
    let Some(main) = main_variable(a, b) else {
        return Ok(ring.lift(ring.base().gcd(&a.value_at_origin(), &b.value_at_origin())?));
    };

    let (mut a, mut b) = (a.dense_in(main)?, b.dense_in(main)?);
    let content = gcd(&take_content(ring, &mut a)?, &take_content(ring, &mut b)?)?;
    while b.len() > 1 {
        let mut remainder = Dense(ring).pseudo_remainder(&a, &b)?;
        take_content(ring, &mut remainder)?;
        a = std::mem::replace(&mut b, remainder);
    }
    if !b.is_empty() {
        return Ok(content);
    }
    content.checked_mul(&Dense(ring).evaluate(&a, &ring.variable(main)?))
}

/// Of the variables that occur, the one with the shortest remainder sequence.
fn main_variable<R: Ring>(a: &Polynomial<R>, b: &Polynomial<R>) -> Option<usize> {
    let (a, b) = (a.degrees(), b.degrees());
    (0..a.len()).filter(|&v| a[v] > 0 || b[v] > 0).min_by_key(|&v| a[v].min(b[v]))
}

/// Divides the coefficients by their gcd, and returns that.
fn take_content<D: EuclideanDomain>(
    ring: &PolynomialRing<D>,
    coefficients: &mut [Polynomial<D>],
) -> Result<Polynomial<D>> {
    let mut content = ring.zero();
    for c in coefficients.iter() {
        content = gcd(&content, c)?;
    }
    for c in coefficients {
        *c = c.checked_div(&content)?;
    }
    Ok(content)
}
