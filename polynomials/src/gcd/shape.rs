//! What the exponents alone say about how to compute a gcd.

use std::cmp::Reverse;

use crate::sparse::Monomials;

/// The monomials of two polynomials.
pub(super) struct Shape<'a> {
    monomials: [&'a Monomials; 2],
    /// For each polynomial, its degree in each variable.
    pub(super) degrees: [Vec<usize>; 2],
    /// The variables that occur in either.
    pub(super) occurring: Vec<usize>,
}

impl<'a> Shape<'a> {
    pub(super) fn of(a: &'a Monomials, b: &'a Monomials) -> Self {
        let degrees = [a.degrees(), b.degrees()];
        let occurs = |&v: &usize| degrees[0][v] > 0 || degrees[1][v] > 0;
        let occurring = (0..degrees[0].len()).filter(occurs).collect();
        Self { monomials: [a, b], degrees, occurring }
    }

    /// The length of one dense image in each variable, together.
    pub(super) fn dense_length(&self) -> usize {
        let [a, b] = &self.degrees;
        self.occurring.iter().map(|&v| a[v].max(b[v])).fold(0, usize::saturating_add)
    }

    /// The variables that the gcd may have, by the `bounds` on its degrees. Those with the simplest
    /// leading coefficients come first, and among them those of the highest degree.
    pub(super) fn shared_variables(&self, bounds: &[usize]) -> Vec<usize> {
        let [a, b] = [0, 1].map(|side| self.leading_terms(side));
        let mut variables: Vec<_> =
            self.occurring.iter().copied().filter(|&v| bounds[v] > 0).collect();
        variables.sort_by_key(|&v| (a[v].min(b[v]), Reverse(bounds[v])));
        variables
    }

    /// The other variables that occur.
    pub(super) fn absent_variables(&self, bounds: &[usize]) -> Vec<usize> {
        self.occurring.iter().copied().filter(|&v| bounds[v] == 0).collect()
    }

    /// For each variable, how many terms of one polynomial have its highest power.
    fn leading_terms(&self, side: usize) -> Vec<usize> {
        let degrees = &self.degrees[side];
        let mut counts = vec![0; degrees.len()];
        self.monomials[side].for_each(|_, exponents| {
            for ((count, exponent), degree) in counts.iter_mut().zip(exponents).zip(degrees) {
                *count += usize::from(exponent == degree);
            }
        });
        counts
    }
}
