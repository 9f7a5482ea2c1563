//! The primes of a multi-modular product, and Garner's algorithm on them.

use std::ops::Range;
use std::sync::OnceLock;

use krull_runtime::parallel::for_each;

use super::buffer::Buffer;
use super::lanes::Isa;
use super::passes;
use super::prime::{NttPrime, mul};
use super::transform::{PARALLEL, PIECE};

/// The largest primes below 2^50 that are 1 modulo 2^36.
const PRIMES: [u64; 4] =
    [0x3_ffc0_0000_0001, 0x3_ffa0_0000_0001, 0x3_ff70_0000_0001, 0x3_fe50_0000_0001];

struct CrtPrime {
    prime: NttPrime,
    /// For each earlier prime, the inverse of its product with those between it and this one.
    weights: Vec<f64>,
}

fn crt_prime(index: usize) -> &'static CrtPrime {
    static TABLES: [OnceLock<CrtPrime>; 4] = [const { OnceLock::new() }; 4];
    TABLES[index].get_or_init(|| {
        let prime = NttPrime::new(PRIMES[index]).expect("the listed primes are FFT primes");
        let weight = |from: usize| {
            PRIMES[from..index].iter().fold(1.0, |w, &q| mul(w, prime.reciprocal(q), prime.p))
        };
        CrtPrime { weights: (0..index).map(weight).collect(), prime }
    })
}

/// Enough primes to recover an integer whose absolute value is at most `bound`.
///
/// Four always do, since a sum of products of words that fits in memory is below 2^192.
pub(crate) fn crt_primes(bound: f64) -> Vec<&'static NttPrime> {
    let mut capacity = 0.49;
    let lacking = PRIMES[..3].iter().take_while(|&&p| {
        capacity *= p as f64;
        capacity < bound
    });
    (0..=lacking.count()).map(|index| &crt_prime(index).prime).collect()
}

/// Integers written as `d0 + p0*(d1 + p1*(d2 + ...))`, each digit at most half its prime.
pub(crate) struct MixedRadix {
    digits: Vec<Buffer>,
    /// Where the wanted integers lie in each buffer.
    range: Range<usize>,
}

impl MixedRadix {
    /// From residues that are still multiplied by the transform's `length`. Two or more primes
    /// must be those of [`crt_primes`].
    pub(super) fn new(
        mut residues: Vec<Buffer>,
        range: Range<usize>,
        primes: &[&NttPrime],
        length: usize,
        isa: Isa,
    ) -> Self {
        let padded = range.start / 8 * 8..range.end.next_multiple_of(8);
        for (index, prime) in primes.iter().enumerate() {
            let weights = if index == 0 { &[][..] } else { &crt_prime(index).weights };
            let unscale = prime.reciprocal_of_length(length);
            let scale = weights.first().map_or(unscale, |&weight| mul(unscale, weight, prime.p));
            let (earlier, own) = residues.split_at_mut(index);
            let pieces = own[0][padded.clone()].chunks_mut(PIECE).enumerate();
            for_each(padded.len() >= PARALLEL, pieces, |(piece, x)| {
                let start = padded.start + piece * PIECE;
                let rows = weights.iter().zip(&*earlier).map(|(w, row)| (-w, &row[start..]));
                passes::combine(isa, x, scale, &rows.collect::<Vec<_>>(), prime.p);
            });
        }
        Self { digits: residues, range }
    }

    /// The radix of each digit but the last, when there are several.
    pub(crate) const RADICES: [u64; 4] = PRIMES;

    pub(crate) fn digit_count(&self) -> usize {
        self.digits.len()
    }

    /// Each digit of all the integers. `N` is [`digit_count`](Self::digit_count).
    pub(crate) fn rows<const N: usize>(&self) -> [&[f64]; N] {
        std::array::from_fn(|i| &self.digits[i][self.range.clone()])
    }

    /// A digit as an integer. Unlike a cast, this needs no saturation and vectorizes.
    #[inline(always)]
    pub(crate) fn integer(digit: f64) -> i64 {
        const ROUNDER: f64 = (3u64 << 51) as f64;
        (digit + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
    }
}
