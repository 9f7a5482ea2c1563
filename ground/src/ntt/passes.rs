//! The vector loops of the transform.
//!
//! Forward passes take and leave values below `2.5p`. Inverse passes take and leave values below
//! `p`. Both follow from the bounds in [`lanes`](super::lanes). All lengths are multiples of 8.

use super::lanes::{Lanes, Modulus, Quad, vectorized};
use super::prime::Roots;

/// The longest block that is finished in one call, within the first-level cache.
pub(super) const LEAF: usize = 1024;

/// Two levels of Cooley-Tukey butterflies, with the twiddles of a node and of its children.
#[inline(always)]
fn forward<L: Lanes>([a, b, c, d]: [L; 4], [w, left, right]: [L; 3], m: Modulus<L>) -> [L; 4] {
    let (a, c, d) = (a.reduce(m), c.mul_mod(w, m), d.mul_mod(w, m));
    let (a, c, b, d) = (a.add(c), a.sub(c), b.add(d).mul_mod(left, m), b.sub(d).mul_mod(right, m));
    [a.add(b), a.sub(b), c.add(d), c.sub(d)]
}

/// Four times the inverse of [`forward`], given the inverse twiddles.
#[inline(always)]
fn inverse<L: Lanes>([a, b, c, d]: [L; 4], [w, left, right]: [L; 3], m: Modulus<L>) -> [L; 4] {
    let (a, b, c, d) = (a.add(b), a.sub(b).mul_mod(left, m), c.add(d), c.sub(d).mul_mod(right, m));
    [a.add(c).reduce(m), b.add(d).reduce(m), a.sub(c).mul_mod(w, m), b.sub(d).mul_mod(w, m)]
}

#[inline(always)]
fn load<L: Lanes>(rows: &[&mut [f64]; 4]) -> [L; 4] {
    [L::load(rows[0]), L::load(rows[1]), L::load(rows[2]), L::load(rows[3])]
}

#[inline(always)]
fn store<L: Lanes>(values: [L; 4], [a, b, c, d]: [&mut [f64]; 4]) {
    values[0].store(a);
    values[1].store(b);
    values[2].store(c);
    values[3].store(d);
}

#[inline(always)]
pub(super) fn quarters(block: &mut [f64]) -> [&mut [f64]; 4] {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    [a, b, c, d]
}

/// Cuts four rows into columns of the given width.
#[inline(always)]
pub(super) fn columns(
    [a, b, c, d]: [&mut [f64]; 4],
    width: usize,
) -> impl Iterator<Item = [&mut [f64]; 4]> {
    let low = a.chunks_exact_mut(width).zip(b.chunks_exact_mut(width));
    let high = c.chunks_exact_mut(width).zip(d.chunks_exact_mut(width));
    low.zip(high).map(|((a, b), (c, d))| [a, b, c, d])
}

#[inline(always)]
fn radix4<L: Lanes, const INVERSE: bool>(rows: [&mut [f64]; 4], w: [f64; 3], m: Modulus<L>) {
    let w = [L::splat(w[0]), L::splat(w[1]), L::splat(w[2])];
    for column in columns(rows, L::WIDTH) {
        let x = load(&column);
        store(if INVERSE { inverse(x, w, m) } else { forward(x, w, m) }, column);
    }
}

vectorized! {
    /// Two forward levels across four rows.
    fn forward_rows<L>(rows: [&mut [f64]; 4], twiddles: [f64; 3], p: f64) {
        radix4::<L, false>(rows, twiddles, Modulus::new(p));
    }
}

vectorized! {
    /// Two inverse levels across four rows.
    fn inverse_rows<L>(rows: [&mut [f64]; 4], twiddles: [f64; 3], p: f64) {
        radix4::<L, true>(rows, twiddles, Modulus::new(p));
    }
}

/// The twiddles of the nodes from `first` on, four nodes at a time. `first` is a multiple of their
/// number, so that `root(first + r) = root(first) * root(r)`.
struct Twiddles<'a, Q> {
    base: [&'a [f64]; 3],
    scale: Option<[Q; 2]>,
    m: Modulus<Q>,
}

impl<'a, Q: Quad> Twiddles<'a, Q> {
    #[inline(always)]
    fn new(roots: &'a Roots, first: usize, m: Modulus<Q>) -> Self {
        let scale = match first {
            0 => None,
            _ => Some([Q::splat(roots.get(first)), Q::splat(roots.get(2 * first))]),
        };
        Self { base: [&roots.quads[0], &roots.quads[1], &roots.quads[2]], scale, m }
    }

    #[inline(always)]
    fn at(&self, r: usize) -> [Q; 3] {
        let (m, [w, left, right]) = (self.m, self.base);
        let (w, left, right) = (Q::load(&w[r..]), Q::load(&left[r..]), Q::load(&right[r..]));
        let Some([own, child]) = self.scale else { return [w, left, right] };
        [
            w.mul_mod(own, m).reduce(m),
            left.mul_mod(child, m).reduce(m),
            right.mul_mod(child, m).reduce(m),
        ]
    }
}

/// Two levels on each block of `size` in the leaf at `node`.
#[inline(always)]
fn stage<L: Lanes, const INVERSE: bool>(x: &mut [f64], size: usize, node: usize, roots: &Roots) {
    let (m, quad) = (Modulus::<L>::new(roots.p), Modulus::<L::Quad>::new(roots.p));
    let twiddles = Twiddles::new(roots, node * (x.len() / size), quad);
    for (group, blocks) in x.chunks_mut(4 * size).enumerate() {
        let mut w = [[0.0; 4]; 3];
        for (vector, lanes) in twiddles.at(4 * group).into_iter().zip(&mut w) {
            vector.store(lanes);
        }
        for (i, block) in (0..4).zip(blocks.chunks_exact_mut(size)) {
            let w = [w[0][i], w[1][i], w[2][i]];
            if size == 16 {
                radix4::<L::Quad, INVERSE>(quarters(&mut block[..16]), w, quad);
            } else {
                radix4::<L, INVERSE>(quarters(block), w, m);
            }
        }
    }
}

/// The last two levels, where a block is one vector. Each tile of four blocks is transposed, and
/// stays so until the inverse: pointwise products do not mind the order.
#[inline(always)]
fn last_stage<Q: Quad, const INVERSE: bool>(x: &mut [f64], node: usize, roots: &Roots) {
    let m = Modulus::<Q>::new(roots.p);
    let twiddles = Twiddles::new(roots, node * (x.len() / 4), m);
    for (index, tile) in x.chunks_exact_mut(16).enumerate() {
        let (rows, w) = (quarters(tile), twiddles.at(4 * index));
        let x = load(&rows);
        store(
            if INVERSE { Q::transpose(inverse(x, w, m)) } else { forward(Q::transpose(x), w, m) },
            rows,
        );
    }
}

vectorized! {
    /// The whole transform of a block whose length is a power of 4, from 16 to [`LEAF`].
    fn forward_leaf<L>(x: &mut [f64], node: usize, roots: &Roots) {
        let mut size = x.len();
        while size > 16 {
            stage::<L, false>(x, size, node, roots);
            size /= 4;
        }
        stage::<L, false>(x, 16, node, roots);
        last_stage::<L::Quad, false>(x, node, roots);
    }
}

vectorized! {
    /// The inverse of [`forward_leaf`], times the length.
    fn inverse_leaf<L>(x: &mut [f64], node: usize, roots: &Roots) {
        last_stage::<L::Quad, true>(x, node, roots);
        stage::<L, true>(x, 16, node, roots);
        let mut size = 64;
        while size <= x.len() {
            stage::<L, true>(x, size, node, roots);
            size *= 4;
        }
    }
}

/// A linear step on two rows `x` and `y`, with a twiddle `w`.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// `(x + w*y, x - w*y)`.
    Forward,
    /// `(x + y, w*(x - y))`.
    Inverse,
    /// `(x + w*y, y)`.
    Fold,
    /// `((x + w*y)/2, y)`.
    FoldAndHalve,
    /// `(2x - w*y, x - w*y)`.
    Cross,
    /// `(2x - w*y, y)`.
    Unfold,
}

vectorized! {
    /// Applies `step` to each column of two rows.
    fn two_rows<L>(step: Step, x: &mut [f64], y: &mut [f64], w: f64, p: f64) {
        let (m, w, half) = (Modulus::<L>::new(p), L::splat(w), L::splat((1.0 - p) / 2.0));
        macro_rules! each {
            (|$a:ident, $b:ident| $first:expr $(, $second:expr)?) => {
                for (x, y) in x.chunks_exact_mut(L::WIDTH).zip(y.chunks_exact_mut(L::WIDTH)) {
                    let ($a, $b) = (L::load(x), L::load(y));
                    $first.store(x);
                    $($second.store(y);)?
                }
            };
        }
        match step {
            Step::Forward => each!(|a, b| a.reduce(m).add(b.mul_mod(w, m)), a.reduce(m).sub(b.mul_mod(w, m))),
            Step::Inverse => each!(|a, b| a.add(b).reduce(m), a.sub(b).mul_mod(w, m)),
            Step::Fold => each!(|a, b| a.reduce(m).add(b.mul_mod(w, m))),
            Step::FoldAndHalve => each!(|a, b| a.add(b.mul_mod(w, m)).mul_mod(half, m)),
            Step::Cross => each!(|a, b| a.add(a).sub(b.mul_mod(w, m)).reduce(m), a.sub(b.mul_mod(w, m)).reduce(m)),
            Step::Unfold => each!(|a, b| a.add(a).sub(b.mul_mod(w, m)).reduce(m)),
        }
    }
}

vectorized! {
    /// `out` becomes the pointwise sum of the products of the pairs, from `offset` on. Every
    /// product is below `0.82p`, so eight of them and a reduced sum stay exact.
    fn sum_products<L>(out: &mut [f64], pairs: &[[&[f64]; 2]], offset: usize, p: f64) {
        let m = Modulus::<L>::new(p);
        for (index, [a, b]) in pairs.iter().enumerate() {
            let inputs = a[offset..].chunks_exact(L::WIDTH).zip(b[offset..].chunks_exact(L::WIDTH));
            let reduce = index % 8 == 7 || index + 1 == pairs.len();
            for (out, (a, b)) in out.chunks_exact_mut(L::WIDTH).zip(inputs) {
                let product = L::load(a).mul_mod(L::load(b).reduce(m), m);
                match (index, reduce) {
                    (0, _) => product,
                    (_, false) => product.add(L::load(out)),
                    (_, true) => product.add(L::load(out)).reduce(m),
                }
                .store(out);
            }
        }
    }
}

vectorized! {
    /// `x` becomes its pointwise product with `y`.
    fn multiply_by<L>(x: &mut [f64], y: &[f64], p: f64) {
        let m = Modulus::<L>::new(p);
        for (x, y) in x.chunks_exact_mut(L::WIDTH).zip(y.chunks_exact(L::WIDTH)) {
            L::load(x).mul_mod(L::load(y).reduce(m), m).store(x);
        }
    }
}

vectorized! {
    /// `x` becomes `scale * x + Σ weight * row`, reduced. At most 3 rows.
    fn combine<L>(x: &mut [f64], scale: f64, rows: &[(f64, &[f64])], p: f64) {
        let m = Modulus::<L>::new(p);
        for (index, x) in x.chunks_exact_mut(L::WIDTH).enumerate() {
            let mut sum = L::load(x).mul_mod(L::splat(scale), m);
            for &(weight, row) in rows {
                sum = sum.add(L::load(&row[index * L::WIDTH..]).mul_mod(L::splat(weight), m));
            }
            sum.reduce(m).store(x);
        }
    }
}

/// What a word means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// It is below `2p`, and needs no reduction.
    Small,
    Unsigned,
    /// Two's complement.
    Signed,
}

vectorized! {
    /// Reads `words` modulo `p` into `out`, and pads with zeros. `shift` is 2^32 as a twiddle.
    fn load_words<L>(out: &mut [f64], words: &[u64], reading: Reading, shift: f64, p: f64) {
        // Writing an integer below 2^52 into the mantissa of 2^52 converts it, in any vector width.
        const BASE: f64 = (1u64 << 52) as f64;
        let convert = |bits: u64| f64::from_bits(bits | BASE.to_bits()) - BASE;
        let (out, padding) = out.split_at_mut(words.len().next_multiple_of(8));
        padding.fill(0.0);
        let (whole, rest) = words.as_chunks::<8>();
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        let (out, tail) = out.as_chunks_mut::<8>().0.split_at_mut(whole.len());
        let (m, shift) = (Modulus::<L>::new(p), L::splat(shift));
        let sign = if reading == Reading::Signed { 1 << 31 } else { 0 };
        for (out, words) in [(out, whole), (tail, &[last][..])] {
            for (out, words) in out.iter_mut().zip(words) {
                if reading == Reading::Small {
                    *out = words.map(convert);
                    continue;
                }
                let low = words.map(|word| convert(word & 0xffff_ffff));
                let high = words.map(|word| convert((word >> 32) ^ sign) - sign as f64);
                for i in (0..8).step_by(L::WIDTH) {
                    L::load(&high[i..]).mul_mod(shift, m).add(L::load(&low[i..])).store(&mut out[i..]);
                }
            }
        }
    }
}
