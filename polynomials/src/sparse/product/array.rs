//! Products of middling size with word coefficients, added up in an array, one degree at a time.

use krull_algebra_traits::{Result, Ring};
use krull_runtime::{poll, reserve_for};
use num_traits::ToPrimitive;

use super::{Kronecker, Packing, Terms, binomial};

/// The most cells in the array, which should stay in the cache.
const MAX_CELLS: usize = 1 << 17;

/// The terms of each degree from the order on, each as its place in the array and its coefficient.
type Parts = Vec<Vec<(usize, i64)>>;

impl<E: Clone> Terms<E> {
    /// The cost of [`mul_by_array`](Self::mul_by_array), where it is of use.
    pub(super) fn array_cost(&self, other: &Self, layout: &Kronecker) -> Option<f64> {
        let (n, spans) = (self.variables(), [self.span() as f64, other.span() as f64]);
        let simplex = binomial((self.degree() + other.degree()).saturating_add(n), n) as f64;
        let cells = simplex.min(layout.row() as f64 * (spans[0] + spans[1]));
        let products = self.len() as f64 * other.len() as f64;
        (layout.row() <= MAX_CELLS).then_some(0.2 * (products + spans[0] * spans[1]) + cells)
    }

    /// The parts and the largest absolute value, if the coefficients are images of words.
    fn word_parts(
        &self,
        ring: &impl Ring<Element = E>,
        layout: &Kronecker,
    ) -> Option<(Parts, u64)> {
        let words = self
            .coefficients
            .iter()
            .map(|c| ring.preimage(c)?.to_i64())
            .collect::<Option<Vec<_>>>()?;
        let mut parts = vec![Vec::new(); self.span()];
        self.monomials.for_each(|i, exponents| {
            parts[self.monomials.degree(i) - self.monomials.degree(0)]
                .push((layout.offset(exponents), words[i]));
        });
        Some((parts, words.iter().map(|word| word.unsigned_abs()).max()?))
    }

    /// The product, if every sum plainly fits in two words.
    pub(super) fn mul_by_array(
        &self,
        ring: &impl Ring<Element = E>,
        other: &Self,
        layout: &Kronecker,
    ) -> Result<Option<Self>> {
        reserve_for::<Parts>(self.span() + other.span())?;
        let Some(((a, x), (b, y))) =
            self.word_parts(ring, layout).zip(other.word_parts(ring, layout))
        else {
            return Ok(None);
        };
        if (i128::from(x) * i128::from(y))
            .checked_mul(self.len().min(other.len()) as i128)
            .is_none()
        {
            return Ok(None);
        }
        let (mut cells, order) =
            (vec![0i128; layout.row()], self.monomials.degree(0) + other.monomials.degree(0));
        let mut product =
            Self::new(Packing::new(self.variables(), self.degree() + other.degree())?);
        for degree in 0..a.len() + b.len() - 1 {
            for i in (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1) {
                poll(1 + a[i].len() * b[degree - i].len())?;
                for &(first, x) in &a[i] {
                    let cells = &mut cells[first..];
                    b[degree - i]
                        .iter()
                        .for_each(|&(second, y)| cells[second] += i128::from(x) * i128::from(y));
                }
            }
            reserve_for::<[E; 2]>(layout.row())?;
            layout.for_each_monomial(order + degree, |exponents, place| {
                match std::mem::take(&mut cells[place]) {
                    0 => {}
                    sum => product.push(ring, exponents, ring.big_integer(&sum.into())),
                }
            });
        }
        Ok(Some(product))
    }
}
