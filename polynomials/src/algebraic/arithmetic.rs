//! The field operations in a tower. Elements point to their levels, so none of this locks it.

use std::fmt;
use std::sync::Arc;

use krull_algebra_traits::internal::{convolve_by_dots, no_value, power};
use krull_algebra_traits::{
    AbelianGroup, Convolution, Elementary, Extension, Factor, Field, Multiplication, RModule,
    Result, Ring, RingKind,
};
use krull_runtime::{poll, reserve_for};
use num_bigint::BigInt;

use super::{Algebraic, Form, Leaf, Level, Tower, levels};
use crate::Factoring;
use crate::dense::Dense;

/// Below this many products, spreading elements out costs more than it saves.
const SPREAD_CUTOFF: f64 = 64.0;

pub(super) fn highest<'a, E: 'a>(
    elements: impl IntoIterator<Item = &'a Algebraic<E>>,
) -> Option<&'a Arc<Level<E>>> {
    elements.into_iter().filter_map(Algebraic::level).max_by_key(|level| level.height)
}

type Pair<'a, E> = (&'a Algebraic<E>, &'a Algebraic<E>);

impl<K: Factoring, const CLOSED: bool> Tower<K, CLOSED> {
    /// The value at the generator of `level` of a polynomial over the levels beneath.
    pub(super) fn at_generator(
        &self,
        level: &Arc<Level<K::Element>>,
        mut p: Vec<Algebraic<K::Element>>,
    ) -> Algebraic<K::Element> {
        let degree = level.modulus.len() - 1;
        while let Some(top) = (p.len() > degree).then(|| p.pop()).flatten() {
            let (top, start) = (self.neg(&top), p.len() - degree);
            for (c, m) in
                p[start..].iter_mut().zip(&level.modulus).filter(|(_, m)| !self.is_zero(m))
            {
                self.add_mul(c, &top, m);
            }
        }
        let mut p = Dense(self).trim(p);
        if p.len() <= 1 {
            p.pop().unwrap_or_else(|| self.zero())
        } else {
            Algebraic(Form::Above(level.clone(), p.into()))
        }
    }

    /// A sum of products, reduced once at each level.
    fn sum_of_products(&self, pairs: &[Pair<'_, K::Element>]) -> Algebraic<K::Element> {
        let Some(level) = highest(pairs.iter().flat_map(|&(a, b)| [a, b])) else {
            return self.lift(
                self.base.dot(pairs.iter().filter_map(|(a, b)| a.as_base().zip(b.as_base()))),
            );
        };
        let mut columns = vec![Vec::new(); 2 * level.modulus.len() - 3];
        for (a, b) in pairs {
            for (i, a) in a.coefficients(level).iter().enumerate().filter(|(_, a)| !self.is_zero(a))
            {
                columns[i..]
                    .iter_mut()
                    .zip(b.coefficients(level))
                    .filter(|(_, b)| !self.is_zero(b))
                    .for_each(|(column, b)| column.push((a, b)));
            }
        }
        let used = columns.iter().rposition(|column| !column.is_empty()).map_or(0, |last| last + 1);
        self.at_generator(
            level,
            columns[..used].iter().map(|column| self.sum_of_products(column)).collect(),
        )
    }
}

impl<K: Factoring, const CLOSED: bool> AbelianGroup for Tower<K, CLOSED> {
    type Element = Algebraic<K::Element>;

    fn zero(&self) -> Self::Element {
        self.lift(self.base.zero())
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        match (&a.0, &b.0) {
            (Form::Base(a), Form::Base(b)) => self.lift(self.base.add(a, b)),
            (Form::Above(level, _), _) if level.height >= b.height() => self
                .at_generator(level, Dense(self).add(a.coefficients(level), b.coefficients(level))),
            _ => self.add(b, a),
        }
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        Algebraic(match &a.0 {
            Form::Base(a) => Form::Base(Leaf::new(self.base.neg(a))),
            Form::Above(level, coefficients) => {
                Form::Above(level.clone(), coefficients.iter().map(|c| self.neg(c)).collect())
            }
        })
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.as_base().is_some_and(|a| self.base.is_zero(a))
    }

    fn contains(&self, a: &Self::Element) -> bool {
        match &a.0 {
            Form::Base(a) => self.base.contains(a),
            Form::Above(own, _) => levels(self.top().as_ref()).any(|level| Arc::ptr_eq(level, own)),
        }
    }
}

impl<K: Factoring, const CLOSED: bool> Ring for Tower<K, CLOSED> {
    fn one(&self) -> Self::Element {
        self.lift(self.base.one())
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        match (&a.0, &b.0) {
            (Form::Base(a), Form::Base(b)) => self.lift(self.base.mul(a, b)),
            _ => self.sum_of_products(&[(a, b)]),
        }
    }

    fn inverse(&self, a: &Self::Element) -> Result<Self::Element> {
        match &a.0 {
            Form::Base(a) => Ok(self.lift(self.base.inverse(a)?)),
            Form::Above(level, coefficients) => {
                Ok(self.at_generator(level, Dense(self).inverse_mod(coefficients, &level.modulus)?))
            }
        }
    }

    fn elementary(&self, function: Elementary, a: &Self::Element) -> Result<Self::Element> {
        Err(no_value(self, function, a))
    }

    fn kind(&self) -> RingKind {
        self.base.kind()
    }

    fn write(&self, a: &Self::Element, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_element(a, f)
    }

    fn characteristic(&self) -> Option<BigInt> {
        self.base.characteristic()
    }

    fn is_one(&self, a: &Self::Element) -> bool {
        a.as_base().is_some_and(|a| self.base.is_one(a))
    }

    fn big_integer(&self, n: &BigInt) -> Self::Element {
        self.lift(self.base.big_integer(n))
    }

    fn pow(&self, a: &Self::Element, exponent: u64) -> Result<Self::Element> {
        if let Some(a) = a.as_base() {
            return Ok(self.lift(self.base.pow(a, exponent)?));
        }
        power(a, &exponent.into(), || self.one(), |a, b| poll(usize::MAX).map(|()| self.mul(a, b)))
    }

    fn root(&self, a: &Self::Element, n: u64) -> Result<Self::Element> {
        self.radical(a, n)
    }

    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element {
        self.sum_of_products(&pairs.collect::<Vec<_>>())
    }

    fn multiplication(&self) -> Multiplication {
        self.base.multiplication()
    }

    /// Kronecker substitution, one level at a time, down to the base field's kernel.
    fn convolve(&self, job: &Convolution<'_, Self::Element>) -> Result<Vec<Vec<Self::Element>>> {
        if self.multiplication() == Multiplication::Schoolbook
            || job.schoolbook_cost() < SPREAD_CUTOFF
        {
            return convolve_by_dots(self, job);
        }
        let elements = || job.factors.iter().flat_map(|factor| factor.coefficients);
        let Some(level) = highest(elements()) else {
            let lowered: Vec<Vec<_>> = job
                .factors
                .iter()
                .map(|f| f.coefficients.iter().filter_map(Algebraic::as_base).cloned().collect())
                .collect();
            let factors: Vec<_> = lowered.iter().map(|f| Factor::new(f, None)).collect();
            let sums =
                self.base.convolve(&Convolution::new(&factors, job.sums, job.window.clone()))?;
            return Ok(sums
                .into_iter()
                .map(|sum| sum.into_iter().map(|c| self.lift(c)).collect())
                .collect());
        };
        let stride = 2 * elements().map(|a| a.coefficients(level).len()).max().unwrap_or(1) - 1;
        reserve_for::<Self::Element>(stride.saturating_mul(elements().count()))?;
        let spread = |factor: &Factor<'_, Self::Element>| {
            let mut spread = vec![self.zero(); stride * factor.coefficients.len()];
            spread.chunks_mut(stride).zip(factor.coefficients).for_each(|(slot, a)| {
                slot[..a.coefficients(level).len()].clone_from_slice(a.coefficients(level));
            });
            Dense(self).trim(spread)
        };
        let spread: Vec<_> = job.factors.iter().map(spread).collect();
        let factors: Vec<_> = spread.iter().map(|f| Factor::new(f, None)).collect();
        let sums = self.convolve(&Convolution::new(
            &factors,
            job.sums,
            stride * job.window.start..stride * job.window.end,
        ))?;
        Ok(sums
            .iter()
            .map(|sum| {
                sum.chunks(stride).map(|slot| self.at_generator(level, slot.to_vec())).collect()
            })
            .collect())
    }
}

impl<K: Factoring + Field, const CLOSED: bool> Field for Tower<K, CLOSED> {}

impl<K: Factoring, const CLOSED: bool> Extension for Tower<K, CLOSED> {
    type Base = K;

    fn base(&self) -> &K {
        &self.base
    }

    fn lift(&self, a: K::Element) -> Self::Element {
        Algebraic(Form::Base(Leaf::new(a)))
    }
}

impl<K: Factoring, const CLOSED: bool> RModule<K> for Tower<K, CLOSED> {
    fn scalars(&self) -> &K {
        &self.base
    }

    fn scale(&self, scalar: &K::Element, v: &Self::Element) -> Self::Element {
        self.mul(&self.lift(scalar.clone()), v)
    }
}
