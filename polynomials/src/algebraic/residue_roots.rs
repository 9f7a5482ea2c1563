//! Roots of residues that lie outside Z/p, chosen so that they do not depend on the tower.
//!
//! For a prime `n`, let `g` be the least residue that is no `n`-th power. Every other such residue
//! is `g^k * b^n` for one `k` below `n`, and its root is `γ^k * b`, for one fixed root `γ` of `g`.
//! The roots of `g` are conjugate, so no equation can tell which one `γ` is.

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::internal::is_prime;
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;

use super::{Algebraic, Tower, levels};
use crate::Factoring;

/// A residue as `g^power * cofactor^n`.
struct Split<E> {
    power: u64,
    cofactor: E,
}

impl<K: Factoring, const CLOSED: bool> Tower<K, CLOSED> {
    /// Whether [`root_of_residue`](Self::root_of_residue) serves this tower and this index.
    pub(super) fn has_residue_rule(&self, n: u64) -> Result<bool> {
        let is_prime_field = self.base.prime_basis().is_some_and(|basis| basis.len() == 1);
        Ok(CLOSED && is_prime_field && is_prime(&n.into())?)
    }

    /// The `n`-th root of `a`, which has none in the base field.
    pub(super) fn root_of_residue(&self, a: &K::Element, n: u64) -> Result<Algebraic<K::Element>> {
        // A tower with no root of `g` takes that of `a` as its next generator.
        self.root_of_binomial(&self.lift(a.clone()), n)?;

        let mut g = self.base.one();
        while self.root_in_base(&g, n)?.is_some() {
            g = self.base.add(&g, &self.base.one());
        }
        let Split { power, cofactor } = self.split_residue(a, &g, n)?;
        Ok(self.mul(&self.pow(&self.fixed_root(&g, n)?, power)?, &self.lift(cofactor)))
    }

    /// The root `γ` of `g`. If a generator is named as the root of a residue, `γ` makes that true.
    fn fixed_root(&self, g: &K::Element, n: u64) -> Result<Algebraic<K::Element>> {
        let top = self.top();
        for level in levels(top.as_ref()) {
            let [constant, middle @ .., _] = &level.modulus[..] else { continue };
            let is_radical = middle.len() as u64 == n - 1 && middle.iter().all(|c| self.is_zero(c));
            let Some(constant) = constant.as_base().filter(|_| is_radical) else { continue };

            // The generator over the cofactor is γ^power, and γ^n is g.
            let Split { power, cofactor } = self.split_residue(&self.base.neg(constant), g, n)?;
            let known = self.div(&self.generator(level), &self.lift(cofactor))?;
            let bezout = BigInt::from(power).extended_gcd(&n.into());
            let rest = self.lift(signed_power(&self.base, g, &bezout.y)?);
            return Ok(self.mul(&signed_power(self, &known, &bezout.x)?, &rest));
        }
        self.root_of_binomial(&self.lift(g.clone()), n)
    }

    fn split_residue(&self, a: &K::Element, g: &K::Element, n: u64) -> Result<Split<K::Element>> {
        let (mut rest, mut power) = (a.clone(), 0);
        loop {
            if let Some(cofactor) = self.root_in_base(&rest, n)? {
                return Ok(Split { power, cofactor });
            }
            (rest, power) = (self.base.div(&rest, g)?, power + 1);
        }
    }

    fn root_in_base(&self, a: &K::Element, n: u64) -> Result<Option<K::Element>> {
        poll(1024)?;
        match self.base.root(a, n) {
            Err(Error::Undefined(_)) => Ok(None),
            root => root.map(Some),
        }
    }
}
