//! Monomial orders, as packed *keys*: words that add like the monomials and compare in the order.

use super::{Monomials, Packing};

/// An order on monomials, in which earlier variables are larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By the first exponent that differs.
    Lex,
    /// By total degree, and then [`Lex`](Self::Lex).
    GradedLex,
    /// By total degree, and then the smaller last exponent that differs.
    GradedReverseLex,
}

impl MonomialOrder {
    /// The keys of `monomials` in descending order, and the index that each of them had.
    pub(super) fn keys(self, monomials: &Monomials, packing: Packing) -> (Monomials, Vec<usize>) {
        let (mut unsorted, mut fields) = (Monomials::new(packing), vec![0; packing.variables()]);
        monomials.for_each(|_, exponents| {
            fields.copy_from_slice(exponents);
            self.encode(&mut fields);
            unsorted.push_fields(&fields);
        });
        let (mut keys, mut indices) = (Monomials::new(packing), unsorted.sorting());
        indices.reverse();
        indices.iter().for_each(|&i| keys.push_packed(unsorted.get(i)));
        (keys, indices)
    }

    /// Reads `exponents` from a key.
    pub(super) fn read(self, packing: Packing, key: &[u64], exponents: &mut [usize]) {
        packing.unpack_fields(key, exponents);
        self.decode(exponents);
    }

    /// Turns exponents into fields that add like them and compare in this order.
    fn encode(self, fields: &mut [usize]) {
        match self {
            Self::Lex => {}
            Self::GradedLex => {
                let degree = fields.iter().sum();
                fields.rotate_right(fields.len().min(1));
                if let Some(first) = fields.first_mut() {
                    *first = degree;
                }
            }
            Self::GradedReverseLex => {
                (1..fields.len()).for_each(|i| fields[i] += fields[i - 1]);
                fields.reverse();
            }
        }
    }

    fn decode(self, fields: &mut [usize]) {
        match self {
            Self::GradedLex if !fields.is_empty() => {
                fields[0] -= fields[1..].iter().sum::<usize>();
                fields.rotate_left(1);
            }
            Self::GradedReverseLex => {
                fields.reverse();
                (1..fields.len()).rev().for_each(|i| fields[i] -= fields[i - 1]);
            }
            _ => {}
        }
    }
}
