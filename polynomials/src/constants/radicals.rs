//! Roots that are symbols of their own, such as `sqrt(1 + a)`, and polynomials that they split.
//!
//! Powers of such a root stay below its index, and a square root leaves a denominator where its
//! conjugate is known not to vanish.

use std::cmp::Ordering;

use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_runtime::poll;
use num_traits::Signed;

use super::parameters::Adjoined;
use super::{Constant, Constants};
use crate::dense::Dense;
use crate::factor::{DenseFactors, Growth, factor_dense};
use crate::gcd::Lex;
use crate::{Factoring, Polynomial};

impl<K: Factoring> Constants<K> {
    /// The principal root of `a` as a symbol.
    pub(super) fn adjoin_root(&self, a: &Constant<K>, index: u64) -> Result<Constant<K>> {
        if index == 1 || self.decide_zero(a)? {
            return Ok(a.clone());
        }
        let signs = self.signs(a)?;
        let is_off_axis = signs.im.is_some_and(Ordering::is_ne);
        match (signs.re, signs.im) {
            _ if signs.is_generic || is_off_axis => {}
            (Some(Ordering::Greater), _) => {}
            (Some(Ordering::Less), Some(Ordering::Equal)) => {
                let unit = self.root(&self.integer(-1), index)?;
                return Ok(self.mul(&unit, &self.root(&self.neg(a), index)?));
            }
            _ => {
                let cause = format!("no root of index {index} of the constant {a} is known");
                return Err(Error::undecided(cause));
            }
        }

        let scale = self.positive_factor(a)?;
        let radicand = self.div(a, &scale)?;
        let name = match index {
            2 => format!("sqrt({radicand})"),
            _ => format!("(({radicand})^(1/{index}))"),
        };
        let root = self.named(name, None, Some(Adjoined::Root { radicand, index }))?;
        Ok(self.mul(&self.root(&scale, index)?, &root))
    }

    /// The size of the rational coefficient of a single term, and else 1.
    fn positive_factor(&self, a: &Constant<K>) -> Result<Constant<K>> {
        let coefficient = |p: &Polynomial<K>| match &p.raw().coefficients[..] {
            [c] => self.base().as_rational(c),
            _ => None,
        };
        match coefficient(a.0.numerator()).zip(coefficient(a.0.denominator())) {
            Some((above, below)) => self.rational(&(above / below).abs()),
            None => Ok(self.one()),
        }
    }

    /// The roots among the symbols of `a`, the latest first, with their indices.
    fn roots_among(&self, a: &Constant<K>) -> Vec<(usize, u64)> {
        let symbols = self.symbols();
        let root = |position: usize| match symbols[position].adjoined {
            Some(Adjoined::Root { index, .. }) => Some((position, index)),
            _ => None,
        };
        (0..a.symbol_count()).rev().filter_map(root).collect()
    }

    /// `a` with each power of a root below its index.
    pub(super) fn reduced(&self, a: Constant<K>) -> Result<Constant<K>> {
        let roots = self.roots_among(&a);
        if roots.is_empty() {
            return Ok(a);
        }
        let degrees = [a.0.numerator().degrees(), a.0.denominator().degrees()];
        let is_high =
            |&(position, index): &(usize, u64)| degrees.iter().any(|d| d[position] as u64 >= index);
        let Some((position, _)) = roots.into_iter().find(is_high) else { return Ok(a) };
        let Some(Adjoined::Root { radicand, index }) = self.adjoined(position) else {
            return Ok(a);
        };

        let root = a.symbol_at(position)?;
        let lower = |coefficients: &[Constant<K>]| {
            let mut sum = self.zero();
            for (power, c) in (0..).zip(coefficients).filter(|(_, c)| !self.is_zero(c)) {
                let (whole, rest) = (power / index, power % index);
                let term = self.mul(&self.pow(&radicand, whole)?, &Constant(root.0.pow(rest)?));
                self.add_mul(&mut sum, c, &term);
            }
            Ok::<_, Error>(sum)
        };
        let [above, below] = a.by_powers(position)?;
        Ok(self.mul(&lower(&above)?, &Constant(lower(&below)?.0.inverse()?)))
    }

    /// The inverse of `a`, which is not zero.
    pub(super) fn rationalized_inverse(&self, a: &Constant<K>) -> Result<Constant<K>> {
        let (mut above, mut below) =
            (a.beside(a.0.denominator().clone()), a.beside(a.0.numerator().clone()));
        for (position, _) in self.roots_among(a).into_iter().filter(|&(_, index)| index == 2) {
            let [even, _] = below.by_powers(position)?;
            if even.len() != 2 {
                continue;
            }
            let odd = self.mul(&even[1], &a.symbol_at(position)?);
            let conjugate = self.sub(&even[0], &odd);
            let numerator = below.beside(below.0.numerator().clone());
            let norm = self.mul(&numerator, &conjugate);
            if !self.is_zero(&norm) && self.is_proved_non_zero(&norm)? {
                (above, below) = (self.mul(&above, &conjugate), self.mul(&below, &conjugate));
            }
        }
        Ok(self.mul(&above, &Constant(below.0.inverse()?)))
    }

    /// The linear factors of a polynomial, with their multiplicities. Its factors over the symbols
    /// must be numeric, quadratic or binomial.
    pub(super) fn linear_factors(&self, f: &[Constant<K>]) -> Result<DenseFactors<Constant<K>>> {
        let mut linear = Vec::new();
        let whole = Lex::from_dense(self, f.to_vec()).to_terms(self, &[0], 1)?;
        for (factor, multiplicity) in self.formal_factors(&whole, Growth::Forbidden)? {
            let monic = Dense(self).monic(&Lex::from_terms(self, &factor, &[0]).dense(self)?)?;
            linear.extend(self.split(monic)?.into_iter().map(|g| (g, multiplicity)));
        }

        // Symbols may be related, so that factors which look different are not.
        for (i, (g, _)) in linear.iter().enumerate().filter(|(_, (g, _))| g.len() == 2) {
            for (h, _) in linear[..i].iter().filter(|(h, _)| h.len() == 2) {
                poll(16)?;
                if self.decide_zero(&self.sub(&g[0], &h[0]))? {
                    return Err(Error::undecided("two roots agree by a relation among constants"));
                }
            }
        }
        Ok(linear)
    }

    /// The factors of a monic polynomial that is formally square-free.
    pub(super) fn split(&self, monic: Vec<Constant<K>>) -> Result<Vec<Vec<Constant<K>>>> {
        let over_base = |f: &[K::Element]| {
            let lift =
                |(g, _): (Vec<_>, _)| g.into_iter().map(|c| self.lift(c)).collect::<Vec<_>>();
            Ok::<Vec<_>, Error>(factor_dense(self.base(), f)?.into_iter().map(lift).collect())
        };
        if let Some(numbers) = monic.iter().map(Constant::as_base).collect::<Option<Vec<_>>>() {
            return over_base(&numbers);
        }
        let degree = monic.len() - 1;
        let (center, radicand) = match &monic[..] {
            [_, _] => return Ok(vec![monic]),
            [c, b, _] => {
                let half = self.div_integer(b, &2.into())?;
                (self.neg(&half), self.sub(&self.mul(&half, &half), c))
            }
            [c, middle @ .., _] if middle.iter().all(|c| self.is_zero(c)) => {
                (self.zero(), self.neg(c))
            }
            _ => {
                return Err(Error::undecided(format!(
                    "the roots of a factor of degree {degree} with symbolic coefficients are not known"
                )));
            }
        };

        let root = self.some_root(&radicand, degree as u64)?;
        let mut unity = vec![self.base().zero(); degree + 1];
        (unity[0], unity[degree]) = (self.base().integer(-1), self.base().one());
        let factor = |g: Vec<Constant<K>>| match &g[..] {
            [unit, _] => Ok(vec![self.sub(&self.mul(unit, &root), &center), self.one()]),
            _ => Err(Error::undefined(format!("{self:?} lacks the roots of unity"))),
        };
        over_base(&unity)?.into_iter().map(factor).collect()
    }

    /// A root of `a` that need not be the principal one, and so has every whole power taken out.
    fn some_root(&self, a: &Constant<K>, index: u64) -> Result<Constant<K>> {
        let cleared = a.0.numerator().checked_mul(&a.0.denominator().pow(index - 1)?)?;
        let factored = cleared.squarefree_decomposition()?;
        let mut powers = factored.factors().to_vec();
        for (position, &exponent) in factored.monomial().iter().enumerate() {
            powers.push((cleared.ring().variable(position)?, exponent));
        }
        let mut outside = Constant(a.beside(a.0.denominator().clone()).0.inverse()?);
        let mut inside = self.one();
        for (p, exponent) in powers {
            let (p, exponent) = (a.beside(p), exponent.unsigned_abs());
            outside = self.mul(&outside, &self.pow(&p, exponent / index)?);
            inside = self.mul(&inside, &self.pow(&p, exponent % index)?);
        }
        let number = self.lift(factored.constant_factor().clone());
        Ok(self.mul(&outside, &self.root(&self.mul(&number, &inside), index)?))
    }
}
