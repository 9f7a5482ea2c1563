//! Products that become one product of dense vectors, which the ring then does its own way.

use std::mem::replace;

use krull_algebra_traits::{Result, Ring};
use krull_runtime::reserve_for;

use crate::sparse::{Kronecker, Monomials, Packing, Terms};

impl<E: Clone> Terms<E> {
    /// The product of factors that are consecutive powers of the only variable.
    pub(super) fn mul_runs(&self, ring: &impl Ring<Element = E>, other: &Self) -> Result<Self> {
        let packing = Packing::new(1, self.degree() + other.degree())?;
        let length = self.len() + other.len() - 1;
        let mut coefficients =
            ring.mul_window(&self.coefficients, &other.coefficients, 0..length)?;

        let order = self.monomials.degree(0) + other.monomials.degree(0);
        let terms = (order..).zip(&coefficients).filter(|(_, c)| !ring.is_zero(c));
        let mut powers = Vec::with_capacity(length);
        powers.extend(terms.map(|(degree, _)| degree as u64));
        if powers.len() < length {
            coefficients.retain(|c| !ring.is_zero(c));
        }
        Ok(Self { monomials: Monomials::from_words(packing, powers), coefficients })
    }

    /// The product of non-empty factors by Kronecker substitution.
    pub(super) fn mul_by_kronecker(
        &self,
        ring: &impl Ring<Element = E>,
        other: &Self,
        layout: &Kronecker,
    ) -> Result<Self> {
        let packing = Packing::new(self.variables(), self.degree() + other.degree())?;
        let (row, rows) = (layout.row(), self.monomials.span() + other.monomials.span() - 1);
        reserve_for::<E>(row.saturating_mul(2 * rows))?;
        let mut packed = ring.mul_window(
            &self.spread(ring, layout),
            &other.spread(ring, layout),
            0..rows * row,
        )?;

        let mut product = Self::new(packing);
        let order = self.monomials.degree(0) + other.monomials.degree(0);
        for (degree, row) in (order..).zip(packed.chunks_mut(row)) {
            layout.for_each_monomial(degree, &mut |exponents, offset| {
                product.push(ring, exponents, replace(&mut row[offset], ring.zero()));
            });
        }
        Ok(product)
    }

    /// The coefficients in `layout`, with one row for each degree from the order on.
    fn spread(&self, ring: &impl Ring<Element = E>, layout: &Kronecker) -> Vec<E> {
        let (monomials, row) = (&self.monomials, layout.row());
        let (mut packed, order) = (vec![ring.zero(); monomials.span() * row], monomials.degree(0));
        monomials.for_each(|i, exponents| {
            let place = (monomials.degree(i) - order) * row + layout.offset(exponents);
            packed[place] = self.coefficients[i].clone();
        });
        packed
    }
}
