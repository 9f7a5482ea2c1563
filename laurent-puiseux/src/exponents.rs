//! Vectors of rational exponents.

use std::cmp::Ordering;

use krull_algebra_traits::internal::ByValue;
use krull_algebra_traits::{AbelianGroup, Exponent, Result, Ring};
use krull_ground::Rationals;
use num_rational::BigRational;
use num_traits::Zero;

/// One exponent for each variable.
pub type Exponents = Vec<BigRational>;

/// Exponents in lexicographic order, compared [`ByValue`].
pub(crate) struct Lexicographic(pub(crate) Exponents);

impl Ord for Lexicographic {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.iter().map(ByValue::of).cmp(other.0.iter().map(ByValue::of))
    }
}

impl PartialOrd for Lexicographic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Lexicographic {
    fn eq(&self, other: &Self) -> bool {
        are_equal(&self.0, &other.0)
    }
}

impl Eq for Lexicographic {}

pub(crate) fn are_equal(a: &[BigRational], b: &[BigRational]) -> bool {
    a.iter().map(ByValue::of).eq(b.iter().map(ByValue::of))
}

/// The least of `values`, compared [`ByValue`].
pub(crate) fn least(values: impl IntoIterator<Item = BigRational>) -> Option<BigRational> {
    values.into_iter().min_by(|a, b| ByValue::of(a).cmp(&ByValue::of(b)))
}

/// The greatest of `values`, compared [`ByValue`], or 0 if there is none.
pub(crate) fn greatest(values: impl IntoIterator<Item = BigRational>) -> BigRational {
    values.into_iter().max_by(|a, b| ByValue::of(a).cmp(&ByValue::of(b))).unwrap_or_default()
}

/// `a + b`.
pub fn sum(a: &[BigRational], b: &[BigRational]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| Rationals.add(a, b)).collect()
}

/// `a - b`.
pub fn difference(a: &[BigRational], b: &[BigRational]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| Rationals.sub(a, b)).collect()
}

/// `factor * a`.
pub fn scaled(a: &[BigRational], factor: &BigRational) -> Exponents {
    a.iter().map(|a| Rationals.mul(a, factor)).collect()
}

pub(crate) fn negated(a: &[BigRational]) -> Exponents {
    a.iter().map(|a| -a).collect()
}

pub(crate) fn dot(a: &[BigRational], b: &[BigRational]) -> BigRational {
    Rationals.dot(a.iter().zip(b))
}

pub(crate) fn degree(a: &[BigRational]) -> BigRational {
    a.iter().fold(Rationals.zero(), |total, e| Rationals.add(&total, e))
}

pub(crate) fn is_zero(a: &[BigRational]) -> bool {
    a.iter().all(Zero::is_zero)
}

/// The exponents of one variable.
pub(crate) fn unit(position: usize, length: usize) -> Exponents {
    (0..length).map(|i| Rationals.integer(i64::from(i == position))).collect()
}

pub(crate) fn whole(n: usize) -> BigRational {
    BigRational::from_integer(n.into())
}

pub(crate) fn rationals(exponents: &[impl Exponent]) -> Result<Exponents> {
    exponents.iter().map(Exponent::to_rational).collect()
}
