//! The integers modulo a number chosen at run time.

mod big;
mod modulus;
mod primality;
pub(crate) mod prime_powers;
mod roots;
mod word;
mod word_product;

use std::fmt::Display;

pub use big::{BigIntegersMod, BigPrimeField, BigResidues};
use krull_algebra_traits::Error;
pub(crate) use modulus::WordModulus;
pub use primality::{is_prime, primes_below};
pub use prime_powers::as_prime_power;
pub use word::{IntegersMod, PrimeField, Residues};
pub(crate) use word_product::WordTransform;

fn modulus_too_small(n: impl Display) -> Error {
    Error::undefined(format!("a modulus must be at least 2, not {n}"))
}

pub(crate) fn not_prime(n: impl Display) -> Error {
    Error::undefined(format!("{n} is not prime"))
}

fn not_a_unit(a: impl Display, n: impl Display) -> Error {
    Error::undefined(format!("{a} is not invertible modulo {n}"))
}
