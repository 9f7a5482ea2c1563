//! Coefficients that are rational functions of the logarithm.

use std::cmp::Ordering;

use krull_algebra_traits::{Error, Result};
use krull_polynomials::internal::Signs;
use krull_polynomials::{Constant, Constants, Factoring};

/// The name of the parameter that stands for the logarithm. No formula can spell it.
pub const LOGARITHM: &str = "log(·)";

/// The coefficients of a [`LogarithmicSeries`](super::LogarithmicSeries): a field such as
/// [`Constants`], which has a symbol for the logarithm and knows the signs of its numbers.
pub trait Logarithms: Factoring {
    /// The symbol, or [`Error::Undefined`] if the ring has none.
    #[doc(hidden)]
    fn logarithm(&self) -> Result<Self::Element>;

    /// The coefficients of its powers in the numerator and the denominator of `c`, if it occurs.
    #[doc(hidden)]
    fn in_logarithm(&self, c: &Self::Element) -> Result<Option<[Vec<Self::Element>; 2]>>;

    /// Where `c` is proved to lie.
    #[doc(hidden)]
    fn signs(&self, c: &Self::Element) -> Result<Signs>;
}

impl<K: Factoring> Logarithms for Constants<K> {
    fn logarithm(&self) -> Result<Constant<K>> {
        self.parameter(LOGARITHM)
    }

    fn in_logarithm(&self, c: &Constant<K>) -> Result<Option<[Vec<Constant<K>>; 2]>> {
        self.in_parameter(c, LOGARITHM)
    }

    fn signs(&self, c: &Constant<K>) -> Result<Signs> {
        Constants::signs(self, c)
    }
}

/// `factor * log(t)^power`, with no logarithm in the factor.
pub(super) struct Dominant<E> {
    pub(super) factor: E,
    pub(super) power: i64,
}

impl<E> Dominant<E> {
    /// The sign of a part of the whole, given that of the factor. The logarithm is negative.
    pub(super) fn oriented(&self, sign: Ordering) -> Ordering {
        if self.power % 2 == 0 { sign } else { sign.reverse() }
    }
}

/// The numerator and the denominator of `c` in the logarithm, each ending in a coefficient that is
/// proved not to be zero.
pub(super) fn trimmed<R: Logarithms>(ring: &R, c: &R::Element) -> Result<[Vec<R::Element>; 2]> {
    let mut sides = ring.in_logarithm(c)?.unwrap_or_else(|| [vec![c.clone()], vec![ring.one()]]);
    for side in &mut sides {
        while let Some(last) = side.last()
            && ring.decide_zero(last)?
        {
            side.pop();
        }
    }
    Ok(sides)
}

/// What `c` is equivalent to as `t` tends to 0, unless it is zero.
pub(super) fn dominant<R: Logarithms>(
    ring: &R,
    c: &R::Element,
) -> Result<Option<Dominant<R::Element>>> {
    let [above, below] = trimmed(ring, c)?;
    let divisor = below.last().ok_or_else(|| Error::undefined("division by zero"))?;
    let power = above.len() as i64 - below.len() as i64;
    above.last().map(|last| Ok(Dominant { factor: ring.div(last, divisor)?, power })).transpose()
}

/// The terms of `c`, the highest power first, if it is a sum of powers of the logarithm.
pub(super) fn powers<R: Logarithms>(
    ring: &R,
    c: &R::Element,
) -> Result<Option<Vec<Dominant<R::Element>>>> {
    let Some([above, below]) = ring.in_logarithm(c)? else {
        return Ok(Some(vec![Dominant { factor: c.clone(), power: 0 }]));
    };
    let Some((divisor, _)) =
        below.split_last().filter(|(_, lower)| lower.iter().all(|c| ring.is_zero(c)))
    else {
        return Ok(None);
    };
    let term = |(k, c): (usize, &R::Element)| {
        Ok(Dominant { factor: ring.div(c, divisor)?, power: k as i64 + 1 - below.len() as i64 })
    };
    let terms = above.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c));
    terms.map(term).collect::<Result<_>>().map(Some)
}

/// The derivative of `c` by the logarithm.
pub(super) fn slope<R: Logarithms>(ring: &R, c: &R::Element) -> Result<R::Element> {
    let Some([above, below]) = ring.in_logarithm(c)? else { return Ok(ring.zero()) };
    let logarithm = ring.logarithm()?;
    let value_and_slope = |p: &[R::Element]| {
        p.iter().rev().fold((ring.zero(), ring.zero()), |(value, slope), c| {
            (
                ring.add(&ring.mul(&value, &logarithm), c),
                ring.add(&ring.mul(&slope, &logarithm), &value),
            )
        })
    };
    let ((_, above_slope), (divisor, below_slope)) =
        (value_and_slope(&above), value_and_slope(&below));
    ring.div(&ring.sub(&above_slope, &ring.mul(c, &below_slope)), &divisor)
}
