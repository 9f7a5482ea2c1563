//! Factoring in one variable over a finite field: distinct degrees by Shoup's baby and giant
//! steps, then equal degrees by Cantor and Zassenhaus.

use krull_algebra_traits::internal::{Random, power};
use krull_algebra_traits::{Result, Ring};
use krull_runtime::poll;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::DenseFactors;
use crate::Factoring;
use crate::coefficients::unsupported;
use crate::dense::{Dense, Divisor};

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

    /// The binary logarithm of the order, rounded down.
    pub(crate) fn bits(&self) -> u64 {
        self.order.bits() - 1
    }

    /// A monic irreducible polynomial of the given positive degree, always the same one.
    pub(crate) fn irreducible(&self, degree: usize) -> Result<Vec<E>> {
        let (dense, mut random) = (Dense(self.ring), Random::new(0));
        for attempt in 0.. {
            // Few terms make reduction cheap, and about one in `degree` is irreducible.
            let low = (0..degree).map(|k| {
                if k <= 1 + attempt / 8 { self.random(&mut random) } else { self.ring.zero() }
            });
            let f: Vec<_> = low.chain([self.ring.one()]).collect();
            if dense.gcd(&f, &dense.derivative(&f))?.len() == 1
                && self.distinct_degrees(&f)?[0].1 == degree
            {
                return Ok(f);
            }
        }
        unreachable!("every degree has an irreducible polynomial")
    }

    pub(crate) fn random(&self, random: &mut Random) -> E {
        let bits = self.characteristic.bits() as usize + 16;
        let weights: Vec<_> =
            self.basis.iter().map(|_| self.ring.big_integer(&random.integer(bits))).collect();
        self.ring.dot(weights.iter().zip(&self.basis))
    }

    /// The inverse of Frobenius.
    pub(crate) fn root(&self, a: &E) -> Result<E> {
        power(
            a,
            &(&self.order / &self.characteristic),
            || self.ring.one(),
            |a, b| Ok(self.ring.mul(a, b)),
        )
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
        let (mut found, mut rest, mut searched) = (Vec::new(), f.to_vec(), 0);
        while rest.len() > 2 * (searched + 1) {
            let differences: Vec<_> = baby.iter().rev().map(|h| dense.sub(&giant, h)).collect();
            let interval = differences
                .iter()
                .try_fold(vec![self.ring.one()], |all, d| modulus.mul(&all, d))?;
            let mut within = dense.gcd(&rest, &interval)?;
            rest = dense.div(&rest, &within)?;
            for (degree, difference) in (searched + 1..).zip(&differences) {
                let part = dense.gcd(difference, &within)?;
                if part.len() > 1 {
                    within = dense.div(&within, &part)?;
                    found.push((part, degree));
                }
            }
            (giant, searched) = (leap.apply(&giant)?, searched + steps);
        }
        found.extend(
            (rest.len() > 1).then(|| (rest.len() - 1, rest)).map(|(degree, rest)| (rest, degree)),
        );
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
            let modulus = dense.divisor(&f, f.len())?;
            let a = dense.trim((1..f.len()).map(|_| self.random(&mut random)).collect());
            // Modulo each factor, `splitter` is zero for about half of the choices of `a`.
            let splitter = if self.order.is_even() {
                let square_and_add = |trace: Vec<E>, _| {
                    modulus.mul(&trace, &trace).map(|square| dense.add(&square, &a))
                };
                (1..degree * self.basis.len()).try_fold(a.clone(), square_and_add)?
            } else {
                let half = (self.order.pow(degree as u32) - BigUint::one()) >> 1;
                dense.sub(&modulus.pow(&a, &half)?, &[self.ring.one()])
            };
            let part = dense.gcd(&f, &splitter)?;
            let parts = [dense.div(&f, &part)?, part];
            pending.extend(parts.into_iter().filter(|g| g.len() > 1).map(|g| (g, degree)));
        }
        Ok(factors)
    }
}

/// Brent and Kung's composition with a fixed polynomial, modulo one of degree `n`.
struct Composition<'a, R: Ring> {
    dense: Dense<'a, R>,
    modulus: &'a Divisor<'a, R>,
    /// `columns[k][i]` is coefficient `k` of the `i`-th power, and `leap` the next power.
    columns: Vec<Vec<R::Element>>,
    leap: Vec<R::Element>,
}

impl<'a, E: Clone, R: Ring<Element = E>> Composition<'a, R> {
    fn new(
        dense: Dense<'a, R>,
        modulus: &'a Divisor<'a, R>,
        inner: &[E],
        n: usize,
    ) -> Result<Self> {
        let (mut columns, mut leap) = (vec![Vec::new(); n], vec![dense.0.one()]);
        for _ in 0..2 * n.isqrt() {
            for (k, column) in columns.iter_mut().enumerate() {
                column.push(leap.get(k).cloned().unwrap_or_else(|| dense.0.zero()));
            }
            leap = modulus.mul(&leap, inner)?;
        }
        Ok(Self { dense, modulus, columns, leap })
    }

    fn apply(&self, outer: &[E]) -> Result<Vec<E>> {
        outer.chunks(self.columns[0].len()).rev().try_fold(Vec::new(), |high, chunk| {
            poll(chunk.len() * self.columns.len())?;
            let low: Vec<_> = self
                .columns
                .iter()
                .map(|column| self.dense.0.dot(chunk.iter().zip(column)))
                .collect();
            Ok(self.dense.add(&self.modulus.mul(&high, &self.leap)?, &low))
        })
    }
}
