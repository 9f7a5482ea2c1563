//! Powers of sparse polynomials.

use krull_algebra_traits::internal::power;
use krull_algebra_traits::{AbelianGroup, Multiplication, Result, Ring, RingKind};
use krull_ground::PrimeField;
use krull_runtime::reserve;
use num_traits::Zero;

use super::{Packing, Terms, binomial};

impl<E: Clone> Terms<E> {
    /// `self^exponent`. A result that plainly cannot fit is refused at once.
    pub fn pow(&self, ring: &impl Ring<Element = E>, exponent: u64) -> Result<Self> {
        let one = || Self::constant(ring, self.variables(), ring.one());
        if exponent == 0 {
            return Ok(one());
        }
        let n = usize::try_from(exponent).unwrap_or(usize::MAX);
        Packing::new(self.variables(), self.degree().saturating_mul(n))?;
        if self.len() <= 1 {
            let raise = |(exponents, c): (Vec<usize>, &E)| {
                Ok((exponents.iter().map(|e| e * n).collect::<Vec<_>>(), ring.pow(c, exponent)?))
            };
            return Self::collect(
                ring,
                self.variables(),
                self.iter().map(raise).collect::<Result<Vec<_>>>()?,
            );
        }
        // With a support of dimension `rank`, the power has about as many terms as a simplex, unless
        // the characteristic kills the multinomial coefficients. Those have about `n` bits.
        let rank = self.support_dimension()?;
        let characteristic = ring.characteristic().filter(|_| ring.kind() >= RingKind::Domain);
        if let Some(p) = characteristic.filter(|p| p.is_zero() || *p > exponent.into()) {
            let growth = if p.is_zero() && ring.multiplication() != Multiplication::Schoolbook {
                n / 16
            } else {
                0
            };
            reserve(
                binomial(n.saturating_add(rank), rank).saturating_mul(size_of::<E>() + growth),
            )?;
        }
        // Squaring doubles the size of a simplex `rank` times over, so in several variables it is
        // cheaper to keep one factor small.
        if rank >= 2
            && self.len().saturating_mul(n) <= 40usize.saturating_mul(1 << (2 * rank).min(40))
        {
            return (1..exponent).try_fold(self.clone(), |power, _| power.mul(ring, self));
        }
        power(self, &exponent.into(), one, |a, b| a.mul(ring, b))
    }

    /// A lower bound on the dimension of the space that the differences of the exponents span.
    fn support_dimension(&self) -> Result<usize> {
        let field = PrimeField::new(65_521)?;
        let origin = self.monomials.exponents(0);
        let mut echelon: Vec<(usize, Vec<u64>)> = Vec::new();
        for (exponents, _) in self.iter().take(64) {
            let difference =
                exponents.iter().zip(&origin).map(|(&e, &o)| field.integer(e as i64 - o as i64));
            let mut row: Vec<u64> = difference.collect();
            for (pivot, basis) in &echelon {
                let (lead, factor) = (basis[*pivot], row[*pivot]);
                for (entry, b) in row.iter_mut().zip(basis) {
                    *entry = field.sub(&field.mul(entry, &lead), &field.mul(b, &factor));
                }
            }
            echelon.extend(row.iter().position(|&entry| entry != 0).map(|pivot| (pivot, row)));
        }
        Ok(echelon.len())
    }
}
