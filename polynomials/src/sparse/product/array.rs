//! Products of middling size with word coefficients, added up in an array, one degree at a time.
//!
//! The array is one row of a [`Kronecker`] layout. Places add when monomials multiply, so a product
//! of two terms is one machine product and one sum, with no comparison of monomials.

use krull_algebra_traits::Result;
use krull_runtime::{poll, reserve, reserve_for};
use num_traits::ToPrimitive;

use super::images::{Outcome, Sink, Source};
use crate::sparse::Kronecker;

#[derive(Clone, Copy)]
struct Term {
    /// The place of the monomial in the array.
    place: usize,
    coefficient: i64,
}

/// A factor whose coefficients are words.
struct WordFactor {
    /// The terms of each degree, from the order on.
    parts: Vec<Vec<Term>>,
    /// The largest absolute value of a coefficient.
    largest: u64,
}

impl WordFactor {
    fn new(source: &dyn Source, layout: &Kronecker) -> Option<Self> {
        let monomials = source.monomials();
        let words = (0..monomials.len()).map(|i| source.preimage(i)?.to_i64());
        let words = words.collect::<Option<Vec<_>>>()?;
        let (mut parts, order) = (vec![Vec::new(); monomials.span()], monomials.degree(0));
        monomials.for_each(|i, exponents| {
            let term = Term { place: layout.offset(exponents), coefficient: words[i] };
            parts[monomials.degree(i) - order].push(term);
        });
        Some(Self { parts, largest: words.iter().map(|word| word.unsigned_abs()).max()? })
    }
}

/// The product, if every sum plainly fits in two words.
pub(super) fn multiply(
    a: &dyn Source,
    b: &dyn Source,
    layout: &Kronecker,
    product: &mut dyn Sink,
) -> Result<Outcome> {
    let (left, right) = (a.monomials(), b.monomials());
    reserve_for::<Vec<Term>>(left.span() + right.span())?;
    let Some(a) = WordFactor::new(a, layout) else { return Ok(Outcome::Refused) };
    let Some(b) = WordFactor::new(b, layout) else { return Ok(Outcome::Refused) };
    let most_summands = left.len().min(right.len()) as i128;
    if (i128::from(a.largest) * i128::from(b.largest)).checked_mul(most_summands).is_none() {
        return Ok(Outcome::Refused);
    }

    let (a, b) = (a.parts, b.parts);
    let order = left.degree(0) + right.degree(0);
    let mut cells = vec![0i128; layout.row()];
    for degree in 0..a.len() + b.len() - 1 {
        for i in (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1) {
            poll(1 + a[i].len() * b[degree - i].len())?;
            add_product(&mut cells, &a[i], &b[degree - i]);
        }
        // Reading the part leaves the cells zero for the next.
        reserve(layout.row().saturating_mul(2 * product.coefficient_bytes().max(1)))?;
        layout.for_each_monomial(order + degree, &mut |exponents, place| {
            let sum = std::mem::take(&mut cells[place]);
            if sum != 0 {
                product.push(exponents, &sum.into());
            }
        });
    }
    Ok(Outcome::Done)
}

fn add_product(cells: &mut [i128], a: &[Term], b: &[Term]) {
    for x in a {
        let cells = &mut cells[x.place..];
        for y in b {
            cells[y.place] += i128::from(x.coefficient) * i128::from(y.coefficient);
        }
    }
}
