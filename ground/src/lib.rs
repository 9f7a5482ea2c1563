//! The ground plane of Krull: the rings that are built on no other, and their fast kernels.
//!
//! ```
//! use krull::prelude::*;
//!
//! let field = PrimeField::new(7)?;
//! assert_eq!(field.inverse(&3)?, 5);
//! assert_eq!(field.mul_window(&[1, 2, 3], &[4, 5, 6], 0..3)?, [4, 6, 0]);
//! # Ok::<(), krull::Error>(())
//! ```

mod adapter;
mod choice;
mod floats;
mod hensel;
mod integers;
mod modular;
mod ntt;
mod rationals;
mod zeta;

pub use adapter::{NumField, NumRing, Numeric};
pub use floats::{Float, Floats};
pub use hensel::{HenselCode, HenselCodes};
pub use integers::Integers;
pub use modular::{BigIntegersMod, BigPrimeField, BigResidues, IntegersMod, PrimeField, Residues};
pub use rationals::Rationals;

/// Shared by Krull's crates, and no part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::integers::{convolve_integers, gcd, lcm, multiply, quotient, read_decimal};
    pub use crate::modular::{as_prime_power, is_prime, primes_below};
    pub use crate::rationals::{fraction, reconstruct};
    pub use crate::zeta::{even_bernoulli_numbers, zeta_at_negative};
}
