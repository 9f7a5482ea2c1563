//! Total orders on monomials with rational exponents.

use std::cmp::Ordering;

use krull_algebra_traits::{Error, Result};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::exponents::{degree, difference, dot, whole};

/// Which monomials are infinitesimal. A series begins with its least exponents, and every variable
/// has positive ones.
///
/// ```
/// use krull::prelude::*;
/// use krull::TermOrder;
///
/// let ring = LaurentSeriesRing::new(Rationals, ["x", "y"]).with_term_order(TermOrder::AntiLex)?;
/// assert_eq!(ring.parse("1/(x + y)")?.window(3)?.to_string(), "x^(-1) - x^(-2)*y");
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermOrder {
    /// By total degree, and then the smaller last exponent that differs is the later term. So `x/y`
    /// is infinitesimal.
    #[default]
    Grevlex,
    /// By the last exponent that differs, as in `K((x))((y))`. So `y/x^100` is infinitesimal.
    AntiLex,
    /// By the degree with these positive weights, one for each variable, and then as `Grevlex`.
    Weighted(Vec<usize>),
}

impl TermOrder {
    pub(crate) fn check(&self, variables: usize) -> Result<()> {
        match self {
            Self::Weighted(weights) if weights.len() != variables || weights.contains(&0) => {
                Err(Error::undefined(format!(
                    "{variables} positive weights are needed, not {weights:?}"
                )))
            }
            _ => Ok(()),
        }
    }

    /// Linear forms in `v` that compare lexicographically in this order.
    pub(crate) fn key(&self, v: &[BigRational]) -> Vec<BigRational> {
        let first = match self {
            Self::AntiLex => return v.iter().rev().cloned().collect(),
            Self::Grevlex => degree(v),
            Self::Weighted(weights) => {
                dot(&weights.iter().map(|&weight| whole(weight)).collect::<Vec<_>>(), v)
            }
        };
        [first].into_iter().chain(v.iter().rev().map(|e| -e)).collect()
    }

    /// The first form that does not vanish at `v`, and its value. An earlier one is infinitely larger.
    pub(crate) fn level(&self, v: &[BigRational]) -> Option<(usize, BigRational)> {
        self.key(v).into_iter().enumerate().find(|(_, value)| !value.is_zero())
    }

    pub(crate) fn is_positive(&self, v: &[BigRational]) -> bool {
        self.level(v).is_some_and(|(_, value)| value.is_positive())
    }

    /// Compares two lists of exponents. The lesser is the earlier term of a series.
    pub fn compare(&self, a: &[BigRational], b: &[BigRational]) -> Ordering {
        self.level(&difference(a, b))
            .map_or(Ordering::Equal, |(_, value)| value.cmp(&BigRational::zero()))
    }
}
