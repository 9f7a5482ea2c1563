//! A seeded generator, so that randomized algorithms and tests repeat exactly.

use num_bigint::{BigInt, BigUint};

/// The SplitMix64 sequence. Not for cryptography.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    /// The sequence for `seed`.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// 64 random bits.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    /// An integer of either sign with at most `bits` bits.
    pub fn integer(&mut self, bits: usize) -> BigInt {
        let digits = (0..bits.div_ceil(32)).map(|_| self.word() as u32).collect();
        let magnitude = BigInt::from(BigUint::new(digits) >> (bits.next_multiple_of(32) - bits));
        if self.word() & 1 == 0 { magnitude } else { -magnitude }
    }
}
