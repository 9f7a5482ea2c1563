//! Factoring in one variable over a field with `q` elements, in two stages.
//!
//! `x^(q^d) - x` is the product of the irreducible polynomials whose degree divides `d`. Gcds with
//! it part the factors by degree, and baby and giant steps share the work among the degrees (Shoup,
//! 1995). Factors of equal degree are then told apart by whether a random polynomial is a square
//! modulo them, or in characteristic 2 by its trace (Cantor and Zassenhaus, 1981).

use krull_algebra_traits::internal::{Random, power};
use krull_algebra_traits::{Result, Ring};
use krull_runtime::reserve_for;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::DenseFactors;
use crate::Factoring;
use crate::coefficients::unsupported;
use crate::dense::{Composition, Dense};

/// A field with `order` elements, given by a basis over its prime field.
pub(crate) struct FiniteField<'r, R: Ring> {
    ring: &'r R,
    basis: Vec<R::Element>,
    characteristic: BigUint,
    order: BigUint,
}

impl<'r, E: Clone, R: Ring<Element = E>> FiniteField<'r, R> {
    pub(crate) fn new(ring: &'r R) -> Result<Self>
    where
        R: Factoring,
    {
        let (basis, characteristic) = ring
            .prime_basis()
            .zip(ring.characteristic())
            .ok_or_else(|| unsupported(ring, "gcds and factors"))?;
        let characteristic = characteristic.into_parts().1;
        Ok(Self { ring, order: characteristic.pow(basis.len() as u32), basis, characteristic })
    }

    /// The number of elements.
    pub(crate) fn order(&self) -> &BigUint {
        &self.order
    }

    /// The binary logarithm of the order, rounded down.
    pub(crate) fn bits(&self) -> u64 {
        self.order.bits() - 1
    }

    /// A monic irreducible polynomial of the given positive degree, always the same one.
    pub(crate) fn irreducible(&self, degree: usize) -> Result<Vec<E>> {
        reserve_for::<[E; 8]>(degree)?;
        let (dense, mut random) = (Dense(self.ring), Random::new(0));
        for attempt in 0.. {
            // Few terms make reduction cheap, and about one in `degree` is irreducible.
            let low = (0..degree).map(|k| {
                if k <= 1 + attempt / 8 { self.random(&mut random) } else { self.ring.zero() }
            });
            let f: Vec<_> = low.chain([self.ring.one()]).collect();
            if !self.has_small_factor(&f)?
                && dense.is_squarefree(&f)?
                && self.distinct_degrees(&f)?[0].1 == degree
            {
                return Ok(f);
            }
        }
        unreachable!("every degree has an irreducible polynomial")
    }

    /// Whether a few gcds find a proper factor of `f`, as they do for most polynomials.
    fn has_small_factor(&self, f: &[E]) -> Result<bool> {
        let (dense, degree) = (Dense(self.ring), f.len() - 1);
        let (modulus, x) = (dense.divisor(f, degree)?, [self.ring.zero(), self.ring.one()]);
        let mut frobenius = x.to_vec();
        for _ in 0..(2 * degree.ilog2() as usize).min(degree / 2) {
            frobenius = modulus.pow(&frobenius, &self.order)?;
            if dense.gcd(f, &dense.sub(&frobenius, &x))?.len() > 1 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(crate) fn random(&self, random: &mut Random) -> E {
        let bits = self.characteristic.bits() as usize + 16;
        let weights: Vec<_> =
            self.basis.iter().map(|_| self.ring.big_integer(&random.integer(bits))).collect();
        self.ring.dot(weights.iter().zip(&self.basis))
    }

    /// The inverse of Frobenius.
    pub(crate) fn root(&self, a: &E) -> Result<E> {
        let exponent = &self.order / &self.characteristic;
        power(a, &exponent, || self.ring.one(), |a, b| Ok(self.ring.mul(a, b)))
    }

    /// The monic irreducible factors of a monic square-free polynomial.
    pub(crate) fn factor(&self, f: &[E]) -> Result<Vec<Vec<E>>> {
        self.equal_degrees(self.distinct_degrees(f)?)
    }

    /// For each degree, the product of the factors of that degree of a monic square-free `f`.
    pub(crate) fn distinct_degrees(&self, f: &[E]) -> Result<DenseFactors<E>> {
        let (dense, n) = (Dense(self.ring), f.len() - 1);
        let (modulus, steps) = (dense.divisor(f, n)?, (n / 2).isqrt().max(1));
        // `baby[i]` is x^(q^i), and `giant` runs through x^(q^(steps*j)). Their difference is
        // divisible by the irreducible polynomials whose degree divides `steps*j - i`.
        let x = vec![self.ring.zero(), self.ring.one()];
        let frobenius = Composition::new(dense, &modulus, &modulus.pow(&x, &self.order)?, n)?;
        let mut baby = vec![modulus.div_rem(&x)?.1];
        for i in 0..steps {
            baby.push(frobenius.apply(&baby[i])?);
        }
        let mut giant = baby.split_off(steps).swap_remove(0);
        let leap = Composition::new(dense, &modulus, &giant, n)?;

        // With no factor up to half its degree, the rest is irreducible.
        let (mut found, mut rest, mut searched) = (Vec::new(), f.to_vec(), 0);
        while rest.len() > 2 * (searched + 1) {
            // One gcd takes out the factors of the next `steps` degrees.
            let differences: Vec<_> = baby.iter().rev().map(|h| dense.sub(&giant, h)).collect();
            let mut interval = vec![self.ring.one()];
            for difference in &differences {
                interval = modulus.mul(&interval, difference)?;
            }
            let mut within = dense.gcd(&rest, &interval)?;
            rest = dense.div(&rest, &within)?;

            // Smaller gcds part them by degree.
            for (degree, difference) in (searched + 1..).zip(&differences) {
                let part = dense.gcd(difference, &within)?;
                if part.len() > 1 {
                    within = dense.div(&within, &part)?;
                    found.push((part, degree));
                }
            }
            giant = leap.apply(&giant)?;
            searched += steps;
        }
        if rest.len() > 1 {
            let degree = rest.len() - 1;
            found.push((rest, degree));
        }
        Ok(found)
    }

    /// Splits products of irreducible factors of known degrees.
    pub(crate) fn equal_degrees(&self, mut pending: DenseFactors<E>) -> Result<Vec<Vec<E>>> {
        let (dense, mut random, mut factors) = (Dense(self.ring), Random::new(0), Vec::new());
        while let Some((f, degree)) = pending.pop() {
            if f.len() == degree + 1 {
                factors.push(f);
                continue;
            }
            let a = dense.trim((1..f.len()).map(|_| self.random(&mut random)).collect());
            let part = dense.gcd(&f, &self.splitter(&f, degree, &a)?)?;
            let parts = [dense.div(&f, &part)?, part];
            pending.extend(parts.into_iter().filter(|g| g.len() > 1).map(|g| (g, degree)));
        }
        Ok(factors)
    }

    /// A polynomial that is zero modulo a factor of `f`, all of which have this `degree`, for about
    /// half of the choices of `a`.
    fn splitter(&self, f: &[E], degree: usize, a: &[E]) -> Result<Vec<E>> {
        let dense = Dense(self.ring);
        let modulus = dense.divisor(f, f.len())?;
        if self.order.is_odd() {
            let half = (self.order.pow(degree as u32) - BigUint::one()) >> 1;
            return Ok(dense.sub(&modulus.pow(a, &half)?, &[self.ring.one()]));
        }
        let mut trace = a.to_vec();
        for _ in 1..degree * self.basis.len() {
            trace = dense.add(&modulus.mul(&trace, &trace)?, a);
        }
        Ok(trace)
    }
}
