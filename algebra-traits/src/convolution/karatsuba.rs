//! The product of Karatsuba and Ofman (1962), over any ring.
//!
//! For `a = a0 + a1*t` and `b = b0 + b1*t`, the middle term `a0*b1 + a1*b0` is
//! `(a0 + a1)*(b0 + b1) - a0*b0 - a1*b1`: three products of half the length in place of four.
//! Factors keep their sides, so it needs no commutativity.

use super::choice::KARATSUBA_CUTOFF;
use super::{accumulate, schoolbook};
use crate::{Result, Ring};

/// The full product of two non-empty polynomials, in O(n^1.59) ring operations.
pub(super) fn multiply<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
) -> Result<Vec<R::Element>> {
    let length = a.len() + b.len() - 1;
    if a.len().min(b.len()) <= KARATSUBA_CUTOFF {
        return schoolbook(ring, a, b, 0..length);
    }
    let half = a.len().max(b.len()).div_ceil(2);
    let (a0, a1) = a.split_at(half.min(a.len()));
    let (b0, b1) = b.split_at(half.min(b.len()));
    let mut product = multiply(ring, a0, b0)?;
    let (middle, high) = if a1.is_empty() {
        (multiply(ring, a0, b1)?, Vec::new())
    } else if b1.is_empty() {
        (multiply(ring, a1, b0)?, Vec::new())
    } else {
        let high = multiply(ring, a1, b1)?;
        let mut middle = multiply(ring, &sum(ring, a0, a1), &sum(ring, b0, b1))?;
        for outer in [&product, &high] {
            middle.iter_mut().zip(outer).for_each(|(m, c)| ring.sub_assign(m, c));
        }
        (middle, high)
    };
    product.resize(length - high.len(), ring.zero());
    product.extend(high);
    product[half..].iter_mut().zip(middle).for_each(|(sum, c)| accumulate(ring, sum, c));
    Ok(product)
}

fn sum<R: Ring>(ring: &R, long: &[R::Element], short: &[R::Element]) -> Vec<R::Element> {
    let sums = long.iter().zip(short).map(|(a, b)| ring.add(a, b));
    sums.chain(long[short.len()..].iter().cloned()).collect()
}
