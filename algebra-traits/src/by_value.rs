//! Equality, order and hashing that are safe for long rationals.
//!
//! `num-rational` does all three by recursion on the continued fraction, which takes quadratic time
//! and overflows the stack at about 10,000 digits. Here fractions are compared by cross
//! multiplication, and hashed by their residue modulo a prime. Neither needs lowest terms.

use std::any::Any;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// A rational is hashed by its residue modulo this.
const PRIME: u64 = (1 << 61) - 1;

/// A value that compares and hashes as its type does, but with no recursion if it is a rational or
/// a complex number over Q. A container uses it on its entries.
#[derive(Clone, Copy)]
pub struct ByValue<'a, T> {
    value: &'a T,
    /// The same value. Holding it lets the comparisons do without a `'static` bound.
    erased: &'a dyn Any,
}

impl<'a, T: 'static> ByValue<'a, T> {
    /// A view of `value`.
    #[inline]
    pub fn of(value: &'a T) -> Self {
        Self { value, erased: value }
    }
}

impl<T> ByValue<'_, T> {
    #[inline]
    fn both_as<'b, U: 'static>(&'b self, other: &'b Self) -> Option<(&'b U, &'b U)> {
        self.erased.downcast_ref().zip(other.erased.downcast_ref())
    }
}

impl<T: PartialEq> PartialEq for ByValue<'_, T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if let Some((a, b)) = self.both_as::<BigRational>(other) {
            compare(a, b).is_eq()
        } else if let Some((a, b)) = self.both_as::<Complex<BigRational>>(other) {
            compare(&a.re, &b.re).is_eq() && compare(&a.im, &b.im).is_eq()
        } else {
            self.value == other.value
        }
    }
}

impl<T: Eq> Eq for ByValue<'_, T> {}

impl Ord for ByValue<'_, BigRational> {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(self.value, other.value)
    }
}

impl PartialOrd for ByValue<'_, BigRational> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Hash> Hash for ByValue<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if let Some(a) = self.erased.downcast_ref::<BigRational>() {
            residue(a).hash(state);
        } else if let Some(z) = self.erased.downcast_ref::<Complex<BigRational>>() {
            [residue(&z.re), residue(&z.im)].hash(state);
        } else {
            self.value.hash(state);
        }
    }
}

fn compare(a: &BigRational, b: &BigRational) -> Ordering {
    // With equal denominators, `num-rational` only compares the numerators.
    if a.denom() == b.denom() {
        return a.cmp(b);
    }
    let crosswise = (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()));
    if a.denom().is_negative() == b.denom().is_negative() { crosswise } else { crosswise.reverse() }
}

/// `a` modulo [`PRIME`], or `None` where it has a pole.
fn residue(a: &BigRational) -> Option<u64> {
    let (above, below) = (reduce(a.numer()), reduce(a.denom()));
    match (above, below) {
        (0, 0) if !a.denom().is_zero() => residue(&a.reduced()),
        (_, 0) => None,
        _ if below.is_one() => Some(above),
        _ => Some(multiply(above, invert(below))),
    }
}

fn reduce(n: &BigInt) -> u64 {
    let size = (n.magnitude() % PRIME).to_u64().unwrap_or_default();
    if n.is_negative() { (PRIME - size) % PRIME } else { size }
}

fn multiply(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(PRIME)) as u64
}

/// By Fermat's little theorem.
fn invert(a: u64) -> u64 {
    let mut power = 1;
    for bit in (0..=PRIME.ilog2()).rev() {
        power = multiply(power, power);
        if ((PRIME - 2) >> bit) & 1 == 1 {
            power = multiply(power, a);
        }
    }
    power
}
