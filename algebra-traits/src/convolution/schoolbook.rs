//! The product by its definition. Nothing is subtracted, so it suits rings that round as well.

use std::ops::Range;

use krull_runtime::{poll, reserve_for};

use super::choice::{self, Sweep};
use crate::{Result, Ring};

/// The most products between two looks at the budget, if coefficients have no fixed size.
const BETWEEN_POLLS: usize = 1 << 10;

/// The coefficients of `a * b` in `window`.
#[inline]
pub(crate) fn schoolbook<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    window: Range<usize>,
) -> Result<Vec<R::Element>> {
    let sweep = choice::sweep::<R::Element>(ring.multiplication(), a.len().min(b.len()));
    schoolbook_by(sweep, ring, a, b, window)
}

/// [`schoolbook`] in a given order. It is always inlined, so that a sweep which the ring never
/// takes leaves no code.
#[inline(always)]
pub(super) fn schoolbook_by<R: Ring>(
    sweep: Sweep,
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    window: Range<usize>,
) -> Result<Vec<R::Element>> {
    let short = a.len().min(b.len());
    let stretch = if std::mem::needs_drop::<R::Element>() {
        1 + BETWEEN_POLLS / (short + 1)
    } else {
        BETWEEN_POLLS
    };
    reserve_for::<R::Element>(window.len())?;
    let mut product = Vec::with_capacity(window.len());
    let mut start = window.start;
    while start < window.end {
        let end = window.end.min(start + stretch);
        poll((end - start) * short)?;
        match sweep {
            Sweep::Dots => product.extend((start..end).map(|k| coefficient(ring, a, b, k))),
            Sweep::Rows => {
                product.resize(end - window.start, ring.zero());
                add_rows(ring, &mut product[start - window.start..], a, b, start..end);
            }
        }
        start = end;
    }
    Ok(product)
}

/// The coefficient of `a * b` in `degree`.
#[inline]
fn coefficient<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element], degree: usize) -> R::Element {
    let (low, high) = ((degree + 1).saturating_sub(b.len()), a.len().min(degree + 1));
    if low >= high {
        return ring.zero();
    }
    ring.dot(a[low..high].iter().zip(b[degree + 1 - high..=degree - low].iter().rev()))
}

/// Adds the coefficients of `a * b` in `degrees` to `sums`.
#[inline]
fn add_rows<R: Ring>(
    ring: &R,
    sums: &mut [R::Element],
    a: &[R::Element],
    b: &[R::Element],
    degrees: Range<usize>,
) {
    let first_row = (degrees.start + 1).saturating_sub(b.len());
    for (i, x) in a.iter().enumerate().take(degrees.end).skip(first_row) {
        let row = b.get(degrees.start.saturating_sub(i)..).unwrap_or_default();
        let sums = &mut sums[i.saturating_sub(degrees.start)..];
        sums.iter_mut().zip(row).for_each(|(sum, y)| ring.add_mul(sum, x, y));
    }
}
