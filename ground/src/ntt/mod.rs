//! Exact convolution of machine words by number-theoretic transforms.
//!
//! Residues modulo primes below 2^50 are held in doubles, where a fused multiply-add gives the
//! exact low half of a product. On AVX2 that moves more bits per cycle than 32-bit integer lanes,
//! and one kernel serves FFT primes, other moduli and big integers alike.

mod buffer;
mod convolution;
mod crt;
mod lanes;
mod passes;
mod prime;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use convolution::{Plan, Words};
pub(crate) use crt::{MixedRadix, crt_primes};
pub(crate) use prime::NttPrime;
