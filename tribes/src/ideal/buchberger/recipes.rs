//! The elements of a basis as combinations of the inputs.
//!
//! Each element records its multiples of earlier ones. Those recipes are multiplied out only on
//! demand, and only as far as the leading monomials reach.

use krull_algebra_traits::{AbelianGroup, Result, Ring};
use krull_polynomials::{Factoring, Polynomial};
use krull_runtime::{poll, reserve_for};

use super::{Buchberger, Row};

impl<R: Factoring> Buchberger<R> {
    /// For each leading monomial, the factors of the `count` inputs in a combination that it leads.
    /// Terms that cannot reach its degree are left out.
    pub(in crate::ideal) fn cofactors(&self, count: usize) -> Result<Vec<Vec<Polynomial<R>>>> {
        let (ring, n, leading) = (&self.ring, self.ring.names().len(), self.leading_monomials());
        let top = leading.iter().map(|m| m.iter().sum::<usize>()).max().unwrap_or(0);

        // `factors[element][place]` multiplies the input at that place. An input is itself.
        reserve_for::<Polynomial<R>>(count.saturating_mul(self.elements.len()))?;
        let mut factors = vec![vec![ring.zero(); count]; self.elements.len()];
        let mut orders = vec![usize::MAX; count];
        for (element, &place) in self.inputs.iter().enumerate() {
            factors[element][place] = ring.one();
            orders[place] = self.elements[element].leading.iter().sum();
        }
        // The part of a factor of one input that matters up to `degree`.
        let cut = |p: &Polynomial<R>, place: usize, degree: usize| {
            degree.checked_sub(orders[place]).map_or_else(|| ring.zero(), |room| p.truncate(room))
        };

        for element in self.inputs.len()..self.elements.len() {
            let (earlier, later) = factors.split_at_mut(element);
            let mut rows: Vec<_> = self.elements[element].recipe.iter().collect();
            rows.sort_by_cached_key(|row| row.element);
            for group in rows.chunk_by(|a, b| a.element == b.element) {
                poll(group.len() + count)?;
                let term = |row: &&Row<R::Element>| {
                    (self.keys.exponents(&row.key), row.coefficient.clone())
                };
                let quotient = ring.from_terms(group.iter().map(term))?;
                for (place, source) in earlier[group[0].element].iter().enumerate() {
                    let product = cut(&quotient, place, top).checked_mul(source)?;
                    later[0][place] = &later[0][place] + cut(&product, place, top);
                }
            }
        }

        let mut matrix = Vec::new();
        for monomial in &leading {
            let leads = |&&i: &&usize| self.elements[i].leading[..n] == monomial[..];
            let Some(&element) = self.basis.iter().find(leads) else { continue };
            let row = factors[element].iter().enumerate();
            matrix.push(row.map(|(place, p)| cut(p, place, monomial.iter().sum())).collect());
        }
        Ok(matrix)
    }
}
