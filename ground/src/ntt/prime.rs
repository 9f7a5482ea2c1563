//! An FFT prime and its roots of unity.
//!
//! A transform splits `x^n - root(j)^2` into `x^(n/2) - root(j)` and `x^(n/2) + root(j)`, which
//! are the nodes `2j` and `2j + 1`. `root(j)` is the product, over the bits `b` of `j`, of a
//! primitive `2^(b+2)`-th root of unity. So it is the same for every length, and the product of a
//! few entries of small tables: no table grows with the transform.

use std::array::from_fn;

use super::lanes::{Lanes, Modulus, Portable};
use crate::modular::WordModulus;

/// The bits of a node's index that one table covers.
const TABLE_BITS: usize = 9;
const TABLE: usize = 1 << TABLE_BITS;
/// Transforms have at most `2^MAX_DEPTH` points.
const MAX_DEPTH: u32 = 36;

/// A prime below 2^50 with roots of unity of a large order `2^depth`.
#[derive(Debug)]
pub(crate) struct NttPrime {
    pub(super) modulus: WordModulus,
    pub(super) p: f64,
    depth: u32,
    pub(super) forward: Roots,
    pub(super) inverse: Roots,
}

/// `root(j)` for every node `j`, or its inverse.
#[derive(Debug)]
pub(super) struct Roots {
    pub(super) p: f64,
    /// `tables[k][d]` is `root(d << k*TABLE_BITS)`.
    tables: [Vec<f64>; 4],
    /// `root(r)`, `root(2r)` and `root(2r + 1)`: what two levels below the nodes `r` need.
    pub(super) quads: [Vec<f64>; 3],
}

impl NttPrime {
    /// `None` if the prime `p` is too large, or has too few roots of unity to be of use.
    pub(crate) fn new(p: u64) -> Option<Self> {
        let depth = (p - 1).trailing_zeros().min(MAX_DEPTH);
        // The bounds in `lanes` leave a little room, which a prime close to 2^50 would use up.
        if depth < 10 || p > (1 << 50) - (1 << 30) {
            return None;
        }
        let modulus = WordModulus::new(p);
        let non_square = (2..p).find(|&a| modulus.pow(a, p / 2) == p - 1)?;
        let root = modulus.pow(non_square, (p - 1) >> depth);
        let [forward, inverse] =
            [root, modulus.inverse(root)?].map(|r| Roots::new(modulus, r, depth));
        Some(Self { modulus, p: p as f64, depth, forward, inverse })
    }

    /// Whether a transform of `length` points exists.
    pub(super) fn reaches(&self, length: usize) -> bool {
        length.ilog2() <= self.depth
    }

    /// `1/a` as a twiddle.
    pub(super) fn reciprocal(&self, a: u64) -> f64 {
        let inverse = self.modulus.inverse(a % self.modulus.get());
        centred(self.modulus, inverse.expect("only powers of 2 and other primes are inverted"))
    }

    /// `1/length` as a twiddle, for a power of two that divides `p - 1`.
    pub(super) fn reciprocal_of_length(&self, length: usize) -> f64 {
        -(((self.modulus.get() - 1) >> length.ilog2()) as f64)
    }
}

fn centred(modulus: WordModulus, a: u64) -> f64 {
    if a > modulus.get() / 2 { -((modulus.get() - a) as f64) } else { a as f64 }
}

/// `a*w` modulo `p`, as a twiddle.
#[inline]
pub(super) fn mul(a: f64, w: f64, p: f64) -> f64 {
    let m = Modulus::new(p);
    Portable([a]).mul_mod(Portable([w]), m).0[0]
}

impl Roots {
    fn new(modulus: WordModulus, root: u64, depth: u32) -> Self {
        let generator = |bit: usize| match (depth as usize).checked_sub(bit + 2) {
            Some(squarings) => modulus.pow(root, 1 << squarings),
            None => 1,
        };
        let tables: [Vec<f64>; 4] = from_fn(|k| {
            let mut table = vec![1];
            for bit in k * TABLE_BITS..(k + 1) * TABLE_BITS {
                let step = generator(bit);
                (0..table.len()).for_each(|i| table.push(modulus.mul(table[i], step)));
            }
            table.into_iter().map(|a| centred(modulus, a)).collect()
        });
        let column = |step: usize, offset: usize| {
            (0..TABLE / 2).map(|r| tables[0][step * r + offset]).collect()
        };
        let quads = [column(1, 0), column(2, 0), column(2, 1)];
        Self { p: modulus.get() as f64, tables, quads }
    }

    #[inline]
    pub(super) fn get(&self, node: usize) -> f64 {
        let mut root = self.tables[0][node % TABLE];
        let mut rest = node;
        for table in &self.tables[1..] {
            rest /= TABLE;
            if !rest.is_multiple_of(TABLE) {
                root = mul(root, table[rest % TABLE], self.p);
            }
        }
        root
    }

    /// The twiddles of `node` and of its two children.
    #[inline]
    pub(super) fn quad(&self, node: usize) -> [f64; 3] {
        [self.get(node), self.get(2 * node), self.get(2 * node + 1)]
    }
}
