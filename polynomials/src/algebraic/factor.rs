//! Factoring over a tower: Trager's norms, after a cheap attempt to prove irreducibility modulo primes.

use std::sync::Arc;

use krull_algebra_traits::internal::Random;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_ground::IntegersMod;
use krull_ground::internal::primes_below;
use num_rational::BigRational;

use super::arithmetic::highest;
use super::{Algebraic, AlgebraicField, Form, Level, Tower, levels};
use crate::coefficients::unsupported;
use crate::dense::Dense;
use crate::embedding::Embedded;
use crate::factor::{FiniteField, factor_dense, in_one_variable};
use crate::gcd::Gcd;
use crate::sparse::Terms;
use crate::{Factoring, gcd};

/// How many images modulo primes may fail to prove irreducibility before norms are taken.
const IMAGES: usize = 24;

impl<K: Factoring, const CLOSED: bool> Factoring for Tower<K, CLOSED> {
    fn has_gcds(&self) -> bool {
        self.field().check_base().is_ok()
    }

    fn content(&self, coefficients: &[Self::Element]) -> Self::Element {
        match coefficients.iter().map(|c| c.as_base().cloned()).collect::<Option<Vec<_>>>() {
            Some(lowered) => self.lift(self.base.content(&lowered)),
            None => coefficients[0].clone(),
        }
    }

    fn polynomial_gcd(
        &self,
        a: &Terms<Self::Element>,
        b: &Terms<Self::Element>,
    ) -> Result<Terms<Self::Element>> {
        let Some(level) = highest(a.coefficients.iter().chain(&b.coefficients)) else {
            let [a, b] = [a, b].map(|f| {
                f.map(&self.base, |c| c.as_base().cloned().unwrap_or_else(|| self.base.zero()))
            });
            return Ok(self.base.polynomial_gcd(&a, &b)?.map(self, |c| self.lift(c.clone())));
        };
        let mut field = self.up_to(Some(level.clone()));
        if field.prime_basis().is_none() {
            return gcd::over_field(&field, a, b);
        }
        // The gcd over a larger field is the same, once it is normalized.
        loop {
            let finite = FiniteField::new(&field)?;
            if let Some(gcd) = Gcd::new(&field, &|random| finite.random(random)).of(a, b)? {
                let unit = field.inverse(&gcd.coefficients[0])?;
                return Ok(gcd.map(&field, |c| field.mul(c, &unit)));
            }
            field = field.adjoin_irreducible(finite.irreducible(3)?, "").0;
        }
    }

    fn irreducible_factors(&self, f: &Terms<Self::Element>) -> Result<Vec<Terms<Self::Element>>> {
        if f.occurring().len() > 1 {
            return match self.base.prime_basis() {
                _ if CLOSED => self.absolute_factors(f),
                Some(_) => self.field().factor_in_several_variables(f),
                None => self.field().factor_over_infinite_field(f),
            };
        }
        in_one_variable(self, f, |f| {
            let monic = Dense(self).monic(f)?;
            if CLOSED {
                Ok(self.split(monic)?.iter().map(|root| vec![self.neg(root), self.one()]).collect())
            } else {
                self.field().factor_monic(monic)
            }
        })
    }

    fn factors_without_growth(
        &self,
        f: &Terms<Self::Element>,
        elements: &[Self::Element],
    ) -> Result<Vec<Terms<Self::Element>>> {
        if CLOSED { self.field_of(elements) } else { self.field() }.irreducible_factors(f)
    }

    fn prime_basis(&self) -> Option<Vec<Self::Element>> {
        let mut basis: Vec<_> =
            self.base.prime_basis()?.into_iter().map(|c| self.lift(c)).collect();
        for level in levels(self.top().as_ref()) {
            let generator = self.generator(level);
            for i in 0..basis.len() * (level.modulus.len() - 2) {
                basis.push(self.mul(&basis[i], &generator));
            }
        }
        Some(basis)
    }

    fn as_rational(&self, a: &Self::Element) -> Option<BigRational> {
        self.base.as_rational(a.as_base()?)
    }

    fn rational_part(&self, a: &Self::Element) -> Option<BigRational> {
        match &a.0 {
            Form::Base(a) => self.base.rational_part(a),
            Form::Above(_, coefficients) => self.rational_part(&coefficients[0]),
        }
    }

    fn embedded(&self, a: &Self::Element) -> Option<Embedded> {
        match &a.0 {
            Form::Base(a) => self.base.embedded(a),
            Form::Above(level, coefficients) => {
                Some(Embedded::polynomial_in(level.value.clone()?, self.embed_all(coefficients)?))
            }
        }
    }
}

impl<K: Factoring> AlgebraicField<K> {
    /// The monic irreducible factors of a monic square-free polynomial.
    pub(super) fn factor_monic(
        &self,
        f: Vec<Algebraic<K::Element>>,
    ) -> Result<Vec<Vec<Algebraic<K::Element>>>> {
        let Some(top) = self.top().filter(|_| f.len() > 2) else {
            let Some(lowered) = f
                .iter()
                .map(|c| c.as_base().cloned())
                .collect::<Option<Vec<_>>>()
                .filter(|_| f.len() > 2)
            else {
                return Ok(vec![f]);
            };
            return Ok(factor_dense(&self.base, &lowered)?
                .into_iter()
                .map(|(g, _)| g.into_iter().map(|c| self.lift(c)).collect())
                .collect());
        };
        // Factoring over the smallest field first keeps the norms small.
        let is_lower = highest(&f).is_none_or(|level| level.height < top.height);
        let pieces =
            if is_lower { self.up_to(top.below.clone()).factor_monic(f)? } else { vec![f] };
        let mut factors = Vec::new();
        for piece in pieces {
            if piece.len() == 2
                || (is_lower && num_integer::gcd(piece.len() - 1, top.modulus.len() - 1) == 1)
            {
                factors.push(piece);
            } else if self.base.prime_basis().is_some() {
                factors.extend(FiniteField::new(self)?.factor(&piece)?);
            } else if self.is_visibly_irreducible(&piece)? {
                factors.push(piece);
            } else {
                factors.extend(self.factor_by_norm(&top, &piece)?);
            }
        }
        Ok(factors)
    }

    /// Whether the degrees of the factors at some places of degree 1 leave no room for a factor.
    fn is_visibly_irreducible(&self, f: &[Algebraic<K::Element>]) -> Result<bool> {
        let (top, mut random) = (self.top(), Random::new(0));
        let mut tower: Vec<_> = levels(top.as_ref()).collect();
        tower.reverse();
        let (mut possible, mut images) = (vec![true; f.len()], 0);
        for p in primes_below(1 << 20).take(IMAGES * self.degree().min(4096)) {
            let (field, seed, mut roots) = (IntegersMod::known_prime(p), random.word(), Vec::new());
            let (finite, dense) = (FiniteField::new(&field)?, Dense(&field));
            // At a simple root of each minimal polynomial the place is unramified, so factors reduce.
            let reduce = |p: &[Algebraic<K::Element>], roots: &[u64]| -> Result<_> {
                let Some(image) = p
                    .iter()
                    .map(|c| self.reduce(c, &field, seed, roots))
                    .collect::<Option<Vec<_>>>()
                else {
                    return Ok(None);
                };
                (dense.gcd(&image, &dense.derivative(&image))?.len() == 1)
                    .then(|| finite.distinct_degrees(&image))
                    .transpose()
            };
            if self.base.specialize(&self.base.one(), &field, seed).is_none() {
                break;
            }
            for level in &tower {
                let Some(linear) = reduce(&level.modulus, &roots)?
                    .and_then(|parts| parts.into_iter().find(|part| part.1 == 1))
                else {
                    break;
                };
                roots.push(field.neg(&finite.equal_degrees(vec![linear])?[0][0]));
            }
            let Some(parts) = (if roots.len() == tower.len() { reduce(f, &roots)? } else { None })
            else {
                continue;
            };
            let mut sums: Vec<_> = (0..f.len()).map(|sum| sum == 0).collect();
            for degree in parts
                .iter()
                .flat_map(|(part, degree)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
            {
                (degree..f.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
            }
            possible.iter_mut().zip(sums).for_each(|(possible, reached)| *possible &= reached);
            images += 1;
            if !possible[1..f.len() - 1].contains(&true) || images == IMAGES {
                break;
            }
        }
        Ok(!possible[1..f.len() - 1].contains(&true))
    }

    fn reduce(
        &self,
        a: &Algebraic<K::Element>,
        field: &IntegersMod,
        seed: u64,
        roots: &[u64],
    ) -> Option<u64> {
        match &a.0 {
            Form::Base(a) => self.base.specialize(a, field, seed),
            Form::Above(level, coefficients) => coefficients.iter().rev().try_fold(0, |high, c| {
                Some(field.add(
                    &field.mul(&high, &roots[level.height - 1]),
                    &self.reduce(c, field, seed, roots)?,
                ))
            }),
        }
    }

    /// Trager: once the norm of `f(z + s*α)` is square-free, its factors give those of `f` by gcds.
    fn factor_by_norm(
        &self,
        top: &Arc<Level<K::Element>>,
        f: &[Algebraic<K::Element>],
    ) -> Result<Vec<Vec<Algebraic<K::Element>>>> {
        let (below, dense, degree) =
            (self.up_to(top.below.clone()), self.dense(), (f.len() - 1) * (top.modulus.len() - 1));
        for s in 1..=(degree * degree) as i64 {
            let shift = self.mul(&self.integer(s), &self.generator(top));
            let (mut shifted, mut norm, mut master) =
                (dense.shift(f, &shift), Vec::new(), vec![self.one()]);
            for point in (0..=degree as i64).map(|i| self.integer(i - degree as i64 / 2)) {
                let value = dense.resultant(
                    &top.modulus,
                    &dense.trim(dense.evaluate(&shifted, &point).coefficients(top).to_vec()),
                )?;
                let step = self.div(
                    &self.sub(&value, &dense.evaluate(&norm, &point)),
                    &dense.evaluate(&master, &point),
                );
                norm = dense.add(
                    &norm,
                    &dense.scale(
                        &master,
                        &step.map_err(|_| {
                            unsupported(self, "in so small a characteristic, factors")
                        })?,
                    ),
                );
                master = dense.mul(&master, &[self.neg(&point), self.one()])?;
            }
            let mut parts = factor_dense(&below, &norm)?;
            if parts.iter().any(|(_, multiplicity)| *multiplicity > 1) {
                continue;
            }
            // The largest factor is what the others leave.
            parts.pop();
            let mut factors = Vec::new();
            for (part, _) in parts {
                factors.push(dense.gcd(&part, &shifted)?);
                shifted = dense.div(&shifted, &factors[factors.len() - 1])?;
            }
            return Ok(factors
                .iter()
                .chain([&shifted])
                .map(|g| dense.shift(g, &self.neg(&shift)))
                .collect());
        }
        Err(Error::undefined("the polynomial is inseparable"))
    }
}
