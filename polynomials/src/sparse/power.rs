//! Powers of sparse polynomials.
//!
//! With a support of dimension `r`, the `n`-th power has about as many terms as a simplex of that
//! dimension and side `n`. That says whether the result can fit, and whether to square or to keep
//! one factor small (Fateman, "On the computation of powers of sparse polynomials", 1974).

use krull_algebra_traits::internal::power;
use krull_algebra_traits::{AbelianGroup, Multiplication, Result, Ring, RingKind};
use krull_ground::PrimeField;
use krull_runtime::{poll, reserve};
use num_traits::Zero;

use super::{Monomials, Packing, Terms, binomial};

/// How many terms the dimension of a support is read from.
const SAMPLE: usize = 64;

impl<E: Clone> Terms<E> {
    /// `self^exponent`. A result that plainly cannot fit is refused at once.
    pub fn pow(&self, ring: &impl Ring<Element = E>, exponent: u64) -> Result<Self> {
        let one = || Self::constant(ring, self.variables(), ring.one());
        if exponent == 0 {
            return Ok(one());
        }
        let n = usize::try_from(exponent).unwrap_or(usize::MAX);
        let packing = Packing::new(self.variables(), self.degree().saturating_mul(n))?;
        if self.len() <= 1 {
            let mut power = Self::new(packing);
            if let Some(c) = self.coefficients.first() {
                let mut exponents = self.monomials.exponents(0);
                exponents.iter_mut().for_each(|e| *e *= n);
                poll(1)?;
                power.push(ring, &exponents, ring.pow(c, exponent)?);
            }
            return Ok(power);
        }

        // The simplex is full unless the characteristic kills multinomial coefficients. Over the
        // integers, those have about `n` bits.
        let dimension = support_dimension(&self.monomials)?;
        let characteristic = ring.characteristic().filter(|_| ring.kind() >= RingKind::Domain);
        if let Some(p) = characteristic.filter(|p| p.is_zero() || *p > exponent.into()) {
            let grows = p.is_zero() && ring.multiplication() != Multiplication::Schoolbook;
            let bytes = size_of::<E>() + if grows { n / 16 } else { 0 };
            reserve(binomial(n.saturating_add(dimension), dimension).saturating_mul(bytes))?;
        }

        if squaring_pays(self.len(), dimension, n) {
            power(self, &exponent.into(), one, |a, b| a.mul(ring, b))
        } else {
            (1..exponent).try_fold(self.clone(), |power, _| power.mul(ring, self))
        }
    }
}

/// Whether squaring beats `n` products with the polynomial itself. A square doubles the size of a
/// simplex once for each dimension, so in several it is cheaper to keep one factor small.
fn squaring_pays(terms: usize, dimension: usize, n: usize) -> bool {
    let threshold = 40u64 << (2 * dimension).min(40);
    dimension < 2 || terms.saturating_mul(n) as u64 > threshold
}

/// A lower bound on the dimension of the space that the differences of the exponents span: the rank
/// of the first few modulo a prime.
fn support_dimension(monomials: &Monomials) -> Result<usize> {
    struct Reduced {
        pivot: usize,
        entries: Vec<u64>,
    }
    let field = PrimeField::new(65_521)?;
    let origin = monomials.exponents(0);
    let mut echelon: Vec<Reduced> = Vec::new();
    for index in 1..monomials.len().min(SAMPLE) {
        let difference = |(&e, &o): (&usize, &usize)| field.integer(e as i64 - o as i64);
        let mut row: Vec<u64> =
            monomials.exponents(index).iter().zip(&origin).map(difference).collect();
        for Reduced { pivot, entries } in &echelon {
            let (lead, factor) = (entries[*pivot], row[*pivot]);
            for (entry, other) in row.iter_mut().zip(entries) {
                *entry = field.sub(&field.mul(entry, &lead), &field.mul(other, &factor));
            }
        }
        if let Some(pivot) = row.iter().position(|&entry| entry != 0) {
            echelon.push(Reduced { pivot, entries: row });
        }
    }
    Ok(echelon.len())
}
