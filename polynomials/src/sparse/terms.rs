//! A sorted list of terms, and its linear operations.

use std::borrow::Cow;
use std::cmp::Ordering;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Result, Ring};
use krull_runtime::{poll, reserve};

use super::{Monomials, Packing};

/// A polynomial without its ring. The monomials ascend, and no coefficient is certainly zero.
#[derive(Clone, Debug)]
pub struct Terms<E> {
    /// The monomials.
    pub monomials: Monomials,
    /// One coefficient for each.
    pub coefficients: Vec<E>,
}

/// Borrowed monomials and coefficients.
#[derive(Debug)]
pub struct TermsRef<'a, E> {
    /// The monomials, which ascend.
    pub monomials: &'a Monomials,
    /// One coefficient for each.
    pub coefficients: &'a [E],
}

impl<E> TermsRef<'_, E> {
    pub(super) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }
}

impl<E: Clone> Terms<E> {
    /// No terms, with room for those that `packing` holds.
    pub fn new(packing: Packing) -> Self {
        Self { monomials: Monomials::new(packing), coefficients: Vec::new() }
    }

    /// No terms.
    pub fn zero(variables: usize) -> Self {
        Self::new(Packing::narrowest(variables))
    }

    /// A constant.
    pub fn constant(ring: &impl Ring<Element = E>, variables: usize, value: E) -> Self {
        let mut terms = Self::zero(variables);
        terms.push(ring, &vec![0; variables], value);
        terms
    }

    /// The sum of the given terms, in any order.
    pub fn collect<X: AsRef<[usize]>>(
        ring: &impl Ring<Element = E>,
        variables: usize,
        terms: impl IntoIterator<Item = (X, E)>,
    ) -> Result<Self> {
        Self::collect_erased(ring, variables, &mut terms.into_iter())
    }

    /// Compiled once for each ring, and not for each caller's iterator.
    fn collect_erased<X: AsRef<[usize]>>(
        ring: &impl Ring<Element = E>,
        variables: usize,
        terms: &mut dyn Iterator<Item = (X, E)>,
    ) -> Result<Self> {
        let mut unsorted = Self::zero(variables);
        for (exponents, coefficient) in terms {
            let exponents = exponents.as_ref();
            unsorted.monomials.make_room_for(exponents)?;
            poll(1)?;
            unsorted.push(ring, exponents, coefficient);
        }
        Ok(unsorted.sorted(ring))
    }

    /// Restores the order, and adds up equal monomials.
    #[must_use]
    pub fn sorted(mut self, ring: &impl Ring<Element = E>) -> Self {
        let monomials = &self.monomials;
        if monomials.is_ascending() {
            return self;
        }
        let order = monomials.sorting();
        let mut sorted = Self::new(self.packing());
        for group in order.chunk_by(|&i, &j| monomials.get(i) == monomials.get(j)) {
            let mut sum = std::mem::replace(&mut self.coefficients[group[0]], ring.zero());
            group[1..].iter().for_each(|&i| ring.add_assign(&mut sum, &self.coefficients[i]));
            sorted.push_packed(ring, monomials.get(group[0]), sum);
        }
        sorted
    }

    /// Makes room for `count` more terms.
    pub fn reserve(&mut self, count: usize) {
        self.monomials.reserve(count);
        self.coefficients.reserve_exact(count);
    }

    /// Appends a term, unless it is zero.
    pub fn push(&mut self, ring: &impl Ring<Element = E>, exponents: &[usize], coefficient: E) {
        if !ring.is_zero(&coefficient) {
            self.monomials.push(exponents);
            self.coefficients.push(coefficient);
        }
    }

    /// Appends a packed term, unless it is zero.
    #[inline]
    pub fn push_packed(&mut self, ring: &impl Ring<Element = E>, words: &[u64], coefficient: E) {
        if !ring.is_zero(&coefficient) {
            self.monomials.push_packed(words);
            self.coefficients.push(coefficient);
        }
    }

    /// Checks the budget now and then while terms are appended, after `work` operations.
    #[inline]
    pub fn poll_growth(&self, work: usize) -> Result<()> {
        // A full vector is about to double.
        if self.len() == self.coefficients.capacity() {
            reserve(self.len() * (size_of::<E>() + 8 * self.packing().words()))?;
        }
        poll(work)
    }

    /// The monomials and coefficients.
    pub(super) fn borrowed(&self) -> TermsRef<'_, E> {
        TermsRef { monomials: &self.monomials, coefficients: &self.coefficients }
    }

    /// The packing.
    pub fn packing(&self) -> Packing {
        self.monomials.packing()
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.packing().variables()
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The total degree, or 0 for no terms.
    pub fn degree(&self) -> usize {
        self.len().checked_sub(1).map_or(0, |last| self.monomials.degree(last))
    }

    /// The exponents and the coefficient of each term.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Vec<usize>, &E)> + ExactSizeIterator {
        self.coefficients.iter().enumerate().map(|(i, c)| (self.monomials.exponents(i), c))
    }

    /// Applies `map` to each coefficient.
    pub fn try_map<S: Ring>(
        &self,
        target: &S,
        mut map: impl FnMut(&E) -> Result<S::Element>,
    ) -> Result<Terms<S::Element>> {
        let mut image = Terms::new(self.packing());
        for (words, coefficient) in self.monomials.iter().zip(&self.coefficients) {
            poll(1)?;
            image.push_packed(target, words, map(coefficient)?);
        }
        Ok(image)
    }

    /// Applies `map` to each coefficient.
    pub fn map<S: Ring>(
        &self,
        target: &S,
        mut map: impl FnMut(&E) -> S::Element,
    ) -> Terms<S::Element> {
        let mut image = Terms::new(self.packing());
        for (words, coefficient) in self.monomials.iter().zip(&self.coefficients) {
            image.push_packed(target, words, map(coefficient));
        }
        image
    }

    /// The product with a scalar on the given side.
    #[must_use]
    pub fn scaled(&self, ring: &impl Ring<Element = E>, scalar: &E, side: Side) -> Self {
        self.map(ring, |c| {
            let (a, b) = side.arrange(c, scalar);
            ring.mul(a, b)
        })
    }

    /// The sum.
    #[must_use]
    pub fn add(&self, ring: &impl Ring<Element = E>, other: &Self) -> Self {
        self.merge(ring, other, |a, b| ring.add(a, b), E::clone)
    }

    /// The difference.
    #[must_use]
    pub fn sub(&self, ring: &impl Ring<Element = E>, other: &Self) -> Self {
        self.merge(ring, other, |a, b| ring.sub(a, b), |b| ring.neg(b))
    }

    /// Merges two sorted lists. A coefficient that only `self` has is copied.
    fn merge(
        &self,
        ring: &impl Ring<Element = E>,
        other: &Self,
        both: impl Fn(&E, &E) -> E,
        only_other: impl Fn(&E) -> E,
    ) -> Self {
        let packing = self.packing().widest(other.packing());
        let (left, right) = (self.monomials.repacked(packing), other.monomials.repacked(packing));
        let (a, b) = (&self.coefficients, &other.coefficients);
        let (mut sum, mut i, mut j) = (Self::new(packing), 0, 0);
        loop {
            let order = match (i < a.len(), j < b.len()) {
                (true, true) => left.get(i).cmp(right.get(j)),
                (true, false) => Ordering::Less,
                (false, true) => Ordering::Greater,
                (false, false) => return sum,
            };
            match order {
                Ordering::Less => sum.push_packed(ring, left.get(i), a[i].clone()),
                Ordering::Equal => sum.push_packed(ring, left.get(i), both(&a[i], &b[j])),
                Ordering::Greater => sum.push_packed(ring, right.get(j), only_other(&b[j])),
            }
            i += usize::from(order.is_le());
            j += usize::from(order.is_ge());
        }
    }

    /// The sum of many lists, in time quasi-linear in their total length.
    pub fn sum(ring: &impl Ring<Element = E>, variables: usize, summands: Vec<Self>) -> Self {
        let packing =
            summands.iter().map(Self::packing).fold(Packing::narrowest(variables), Packing::widest);
        let mut all = Self::new(packing);
        for summand in summands {
            all.monomials.append(&summand.monomials);
            all.coefficients.extend(summand.coefficients);
        }
        all.sorted(ring)
    }

    /// Moves variable `i` to `positions[i]` among `variables` new ones. A variable with no
    /// position is set to 1.
    pub fn renamed(
        &self,
        ring: &impl Ring<Element = E>,
        variables: usize,
        positions: &[Option<usize>],
    ) -> Result<Self> {
        let mut renamed = Self::new(Packing::new(variables, self.degree())?);
        reserve(self.len().saturating_mul(size_of::<E>() + 8 * renamed.packing().words()))?;
        let mut moved = vec![0; variables];
        self.monomials.for_each(|index, exponents| {
            moved.fill(0);
            for (position, exponent) in positions.iter().zip(exponents) {
                if let Some(position) = *position {
                    moved[position] += exponent;
                }
            }
            renamed.push(ring, &moved, self.coefficients[index].clone());
        });
        Ok(renamed.sorted(ring))
    }

    /// The variables that occur.
    pub fn occurring(&self) -> Vec<usize> {
        self.monomials.occurring()
    }

    /// The exponents of the largest monomial that divides every term, and the quotient.
    pub fn split_monomial(&self, ring: &impl Ring<Element = E>) -> (Vec<usize>, Cow<'_, Self>) {
        let least = self.monomials.gcd();
        if least.iter().all(|&e| e == 0) {
            return (least, Cow::Borrowed(self));
        }
        let (mut quotient, mut lowered) = (Self::new(self.packing()), least.clone());
        self.monomials.for_each(|i, exponents| {
            for ((lowered, e), least) in lowered.iter_mut().zip(exponents).zip(&least) {
                *lowered = e - least;
            }
            quotient.push(ring, &lowered, self.coefficients[i].clone());
        });
        (least, Cow::Owned(quotient))
    }

    /// The terms grouped by their exponent of `variable`, which is removed from them. The groups
    /// ascend, and none is empty.
    pub fn split_by(&self, ring: &impl Ring<Element = E>, variable: usize) -> Vec<(usize, Self)> {
        let (mut groups, mut rest) = (std::collections::BTreeMap::new(), vec![0; self.variables()]);
        self.monomials.for_each(|index, exponents| {
            rest.copy_from_slice(exponents);
            let power = std::mem::take(&mut rest[variable]);
            let group = groups.entry(power).or_insert_with(|| Self::new(self.packing()));
            group.push(ring, &rest, self.coefficients[index].clone());
        });
        groups.into_iter().collect()
    }
}
