//! Products of sparse polynomials: Johnson's heap, unless they are dense.

use std::borrow::Cow;
use std::mem::replace;

use krull_algebra_traits::{Multiplication, Result, Ring};
use krull_runtime::reserve_for;
use num_bigint::BigInt;
use num_traits::One;

use super::heap::ProductHeap;
use super::{Kronecker, Monomials, Packing, Terms, TermsRef};

/// A product through the heap costs about this many products in a dot product.
const HEAP_OVERHEAD: f64 = 3.0;
/// Below this cost, weighing the other methods would take longer than the product.
const ALWAYS_HEAP: f64 = 750.0;

impl<E: Clone> Terms<E> {
    /// The product.
    pub fn mul(&self, ring: &impl Ring<Element = E>, other: &Self) -> Result<Self> {
        if self.len().min(other.len()) <= 1 {
            return Self::sum_of_products(
                ring,
                self.variables(),
                &[(self.borrowed(), other.borrowed())],
            );
        }
        if self.is_run() && other.is_run() && !ring.has_denominators() {
            return self.mul_runs(ring, other);
        }
        let ((a, d), (b, e)) = (self.without_denominators(ring), other.without_denominators(ring));
        let product = a.mul_numerators(ring, &b)?;
        let denominator = d * e;
        if denominator.is_one() {
            Ok(product)
        } else {
            product.try_map(ring, |c| ring.div_integer(c, &denominator))
        }
    }

    /// The product of many factors over a commutative ring, the two shortest first.
    pub fn product(
        ring: &impl Ring<Element = E>,
        variables: usize,
        mut factors: Vec<Cow<'_, Self>>,
    ) -> Result<Self> {
        factors.sort_by_key(|factor| std::cmp::Reverse(factor.len()));
        while let Some(shortest) = factors.pop() {
            let Some(next) = factors.pop() else { return Ok(shortest.into_owned()) };
            let is_one = shortest.degree() == 0
                && shortest.coefficients.first().is_some_and(|c| ring.is_one(c));
            let product = if is_one { next } else { Cow::Owned(shortest.mul(ring, &next)?) };
            factors.insert(factors.partition_point(|factor| factor.len() > product.len()), product);
        }
        Ok(Self::constant(ring, variables, ring.one()))
    }

    /// Numerators, and their shared denominator.
    pub fn without_denominators(&self, ring: &impl Ring<Element = E>) -> (Cow<'_, Self>, BigInt) {
        match ring.common_denominator(self.coefficients.iter()) {
            common if common.is_one() => (Cow::Borrowed(self), common),
            common => (Cow::Owned(self.map(ring, |c| ring.mul_integer(c, &common))), common),
        }
    }

    /// The number of degrees from the first term to the last.
    pub(super) fn span(&self) -> usize {
        self.degree() - self.monomials.degree(0) + 1
    }

    /// Whether these are consecutive powers of the only variable.
    fn is_run(&self) -> bool {
        self.variables() == 1 && self.span() == self.len()
    }

    fn mul_runs(&self, ring: &impl Ring<Element = E>, other: &Self) -> Result<Self> {
        let packing = Packing::new(1, self.degree() + other.degree())?;
        let mut coefficients = ring.mul_window(
            &self.coefficients,
            &other.coefficients,
            0..self.len() + other.len() - 1,
        )?;
        let degrees = (self.monomials.degree(0) + other.monomials.degree(0)..).zip(&coefficients);
        let mut powers = Vec::with_capacity(coefficients.len());
        powers.extend(degrees.filter(|(_, c)| !ring.is_zero(c)).map(|(degree, _)| degree as u64));
        if powers.len() < coefficients.len() {
            coefficients.retain(|c| !ring.is_zero(c));
        }
        Ok(Self { monomials: Monomials::from_words(packing, powers), coefficients })
    }

    /// The product by the method of least estimated cost.
    fn mul_numerators(&self, ring: &impl Ring<Element = E>, other: &Self) -> Result<Self> {
        let sparse = HEAP_OVERHEAD * self.len() as f64 * other.len() as f64;
        if sparse >= ALWAYS_HEAP && ring.multiplication() != Multiplication::Schoolbook {
            let layout = self.dense_layout(ring, other);
            let dense = layout.as_ref().filter(|(_, cost)| *cost < sparse);
            let least = dense.map_or(sparse, |(_, cost)| *cost);
            let interpolation = self.interpolation_cost(other).filter(|&cost| cost < least);
            if let Some((layout, _)) = &layout
                && self
                    .array_cost(other, layout)
                    .is_some_and(|cost| cost < interpolation.unwrap_or(least))
                && let Some(product) = self.mul_by_array(ring, other, layout)?
            {
                return Ok(product);
            }
            if interpolation.is_some()
                && let Some(product) = self.mul_by_interpolation(ring, other)?
            {
                return Ok(product);
            }
            if let Some((layout, _)) = dense.filter(|_| self.len().min(other.len()) >= 16) {
                return self.mul_by_kronecker(ring, other, layout);
            }
        }
        Self::sum_of_products(ring, self.variables(), &[(self.borrowed(), other.borrowed())])
    }

    /// The layout of Kronecker substitution, and the cost of that product.
    fn dense_layout(
        &self,
        ring: &impl Ring<Element = E>,
        other: &Self,
    ) -> Option<(Kronecker, f64)> {
        let degree = self.degree().checked_add(other.degree())?;
        let layout =
            Kronecker::for_product(&self.monomials.degrees(), &other.monomials.degrees(), degree)?;
        let length = |terms: &Self| terms.span().checked_mul(layout.row());
        let cost = ring.multiplication().cost(length(self)?, length(other)?);
        Some((layout, cost))
    }

    pub(crate) fn mul_by_kronecker(
        &self,
        ring: &impl Ring<Element = E>,
        other: &Self,
        layout: &Kronecker,
    ) -> Result<Self> {
        let mut product =
            Self::new(Packing::new(self.variables(), self.degree() + other.degree())?);
        let (row, rows) = (layout.row(), self.span() + other.span() - 1);
        reserve_for::<E>(row.saturating_mul(2 * rows))?;
        let spread = |terms: &Self| {
            let (mut packed, order) =
                (vec![ring.zero(); terms.span() * row], terms.monomials.degree(0));
            terms.monomials.for_each(|i, exponents| {
                let place = (terms.monomials.degree(i) - order) * row + layout.offset(exponents);
                packed[place] = terms.coefficients[i].clone();
            });
            packed
        };
        let mut packed = ring.mul_window(&spread(self), &spread(other), 0..rows * row)?;
        let order = self.monomials.degree(0) + other.monomials.degree(0);
        for (degree, row) in (order..).zip(packed.chunks_mut(row)) {
            layout.for_each_monomial(degree, |exponents, offset| {
                product.push(ring, exponents, replace(&mut row[offset], ring.zero()));
            });
        }
        Ok(product)
    }

    /// The sum of the products of the pairs, through one heap. The terms come out in order, and
    /// the working memory is that of the shorter factors.
    pub fn sum_of_products(
        ring: &impl Ring<Element = E>,
        variables: usize,
        pairs: &[(TermsRef<'_, E>, TermsRef<'_, E>)],
    ) -> Result<Self> {
        let pairs = || pairs.iter().filter(|(a, b)| !a.1.is_empty() && !b.1.is_empty());
        let top = |monomials: &Monomials| monomials.degree(monomials.len() - 1);
        let degree = pairs().map(|(a, b)| top(a.0) + top(b.0)).max().unwrap_or(0);
        let packing = Packing::new(variables, degree)?;
        let repacked: Vec<_> =
            pairs().map(|(a, b)| [a.0.repacked(packing), b.0.repacked(packing)]).collect();

        let (mut heap, mut rows) = (ProductHeap::ascending(packing.words()), Vec::new());
        for ((a, b), [left, right]) in pairs().zip(&repacked) {
            let on_left = a.1.len() <= b.1.len();
            let (own, along) =
                if on_left { ((left, a.1), (right, b.1)) } else { ((right, b.1), (left, a.1)) };
            heap.push(rows.len(), own.0.get(0), along.0.get(0));
            rows.extend(own.0.iter().zip(own.1).enumerate().map(|(i, (monomial, coefficient))| {
                Row {
                    monomial,
                    coefficient,
                    along: (along.0, along.1),
                    column: 0,
                    on_left,
                    is_last: i + 1 == own.1.len(),
                }
            }));
        }
        let (mut sum, mut monomial, mut equal) =
            (Self::new(packing), vec![0; packing.words()], Vec::new());
        while let Some(next) = heap.peek() {
            monomial.copy_from_slice(next);
            heap.pop_into(&mut equal);
            sum.poll_growth(equal.len())?;
            sum.push_packed(
                ring,
                &monomial,
                ring.dot(equal.iter().map(|&row| rows[row].factors())),
            );
            for index in equal.drain(..) {
                // A row enters only when the one before it has given its first product.
                if rows[index].column == 0 && !rows[index].is_last {
                    heap.push(index + 1, rows[index + 1].monomial, rows[index].along.0.get(0));
                }
                let row = &mut rows[index];
                row.column += 1;
                if row.column < row.along.1.len() {
                    heap.push(index, row.monomial, row.along.0.get(row.column));
                }
            }
        }
        Ok(sum)
    }
}

/// A term of the shorter factor on its walk along the longer one.
struct Row<'a, E> {
    monomial: &'a [u64],
    coefficient: &'a E,
    along: TermsRef<'a, E>,
    column: usize,
    on_left: bool,
    is_last: bool,
}

impl<'a, E> Row<'a, E> {
    fn factors(&self) -> (&'a E, &'a E) {
        let other = &self.along.1[self.column];
        if self.on_left { (self.coefficient, other) } else { (other, self.coefficient) }
    }
}
