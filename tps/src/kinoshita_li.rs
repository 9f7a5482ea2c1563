//! Kinoshita and Li's composition, in O(M(n) log n) operations over any commutative ring.
//!
//! `f(g)` is the constant coefficient in `y` of `f(1/y) / (1 - y*g(x))`. Multiplying above and
//! below by `Q(-x, y)` makes the denominator even in `x`, which halves the precision in `x` and
//! doubles the degree in `y`; so every level has the same size.

use krull_algebra_traits::{Convolution, Factor, Result, Ring};
use krull_runtime::reserve_for;

/// The first `n` coefficients of `f(g)`, where `g` has no constant term.
pub fn compose<R: Ring>(
    ring: &R,
    f: &[R::Element],
    g: &[R::Element],
    n: usize,
) -> Result<Vec<R::Element>> {
    let mut denominator = vec![ring.zero(); 2 * n];
    denominator[0] = ring.one();
    denominator[n..].iter_mut().zip(g).skip(1).for_each(|(entry, c)| *entry = ring.neg(c));
    window(ring, f, denominator, n)
}

/// `q` has `k + 1` rows, one for each power of `y`, of `width` coefficients in `x`. Returns the
/// `k` rows of `f(1/y) / q` for the powers `y^(1-k)` to `y^0`.
fn window<R: Ring>(
    ring: &R,
    f: &[R::Element],
    q: Vec<R::Element>,
    width: usize,
) -> Result<Vec<R::Element>> {
    let k = q.len() / width - 1;
    if width == 1 {
        return Ok((0..k)
            .rev()
            .map(|i| f.get(i).cloned().unwrap_or_else(|| ring.zero()))
            .collect());
    }
    // With q = E(x^2) + x*O(x^2), the next denominator is E^2 - x*O^2.
    let (half, stride) = (width.div_ceil(2), 2 * width.div_ceil(2));
    reserve_for::<R::Element>(8 * k * stride)?;
    let spread = |rows: &[R::Element], length: usize, skip: usize, step: usize| {
        let mut spread = vec![ring.zero(); rows.len() / length * stride];
        for (slot, row) in spread.chunks_mut(stride).zip(rows.chunks(length)) {
            slot.iter_mut()
                .zip(row.iter().skip(skip).step_by(step))
                .for_each(|(entry, c)| entry.clone_from(c));
        }
        spread
    };
    let (even, odd) = (spread(&q, width, 0, 2), spread(&q, width, 1, 2));
    drop(q);
    let factors = [Factor::new(&even, None), Factor::new(&odd, None)];
    let squares = ring.convolve(&Convolution::new(
        &factors,
        &[&[(0, 0)], &[(1, 1)]],
        0..(2 * k + 1) * stride,
    ))?;
    let entry = |at: usize, i: usize| {
        if i == 0 { squares[0][at].clone() } else { ring.sub(&squares[0][at], &squares[1][at - 1]) }
    };
    let next = (0..=2 * k)
        .flat_map(|row| (0..half).map(move |i| (row * stride + i, i)))
        .map(|(at, i)| entry(at, i))
        .collect();
    drop(squares);

    let rows = spread(&window(ring, f, next, half)?, half, 0, 1);
    let factors = [&rows, &even, &odd].map(|factor| Factor::new(factor, None));
    let halves = ring.convolve(&Convolution::new(
        &factors,
        &[&[(0, 1)], &[(0, 2)]],
        k * stride..2 * k * stride,
    ))?;
    let entry = |row: usize, i: usize| {
        if i.is_multiple_of(2) {
            halves[0][row * stride + i / 2].clone()
        } else {
            ring.neg(&halves[1][row * stride + i / 2])
        }
    };
    Ok((0..k)
        .flat_map(|row| (0..width).map(move |i| (row, i)))
        .map(|(row, i)| entry(row, i))
        .collect())
}
