//! Which method multiplies two dense vectors of coefficients over any ring, and what it costs.
//!
//! Costs are counted in products of coefficients. A ring with a transform overrides
//! [`Ring::convolve`](crate::Ring::convolve) and chooses for itself. The levels above see any ring
//! through [`Multiplication::cost`].

use std::ops::Range;

use super::{Convolution, Multiplication};

/// At this length and below, Karatsuba's sums cost more than the product that they save.
pub(super) const KARATSUBA_CUTOFF: usize = 32;
/// Karatsuba's product of length `n` costs `KARATSUBA_FACTOR * n^(1 + KARATSUBA_EXPONENT)`. The
/// factor is 1.4 * 32^0.415: the plain products at the cutoff, and 1.4 for the sums.
const KARATSUBA_FACTOR: f64 = 6.0;
const KARATSUBA_EXPONENT: f64 = 0.585;
/// A transform has a fixed cost, and one for each coefficient of the factors.
const TRANSFORM_SETUP: f64 = 300.0;
const TRANSFORM_PER_COEFFICIENT: f64 = 10.0;
/// Up to this length, a dot product does not pay for its setup.
const SHORT_DOT: usize = 16;

/// A method for one product.
#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    /// The definition, which computes only the window.
    Schoolbook,
    /// Karatsuba's, which computes the whole product.
    Karatsuba,
}

/// The order in which the schoolbook method visits its products.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sweep {
    /// One dot product for each coefficient of the result.
    Dots,
    /// One scaled copy of the right factor for each coefficient of the left.
    Rows,
}

/// The method for the `window` of a product of the lengths `a` and `b`.
pub(super) fn method(
    multiplication: Multiplication,
    a: usize,
    b: usize,
    window: &Range<usize>,
) -> Method {
    let karatsuba_pays = multiplication != Multiplication::Schoolbook
        && a.min(b) > KARATSUBA_CUTOFF
        && Multiplication::Karatsuba.cost(a, b) < products_in_window(a, b, window);
    if karatsuba_pays { Method::Karatsuba } else { Method::Schoolbook }
}

/// Whether a product is too short to be worth a request to the ring.
#[inline]
pub(crate) fn is_short(multiplication: Multiplication, a: usize, b: usize) -> bool {
    a.min(b) <= KARATSUBA_CUTOFF && multiplication != Multiplication::Transform
}

/// The sweep for coefficients of type `E`, where the shorter factor has `short` of them.
///
/// Rows have no chain of sums to wait on. For coefficients of a fixed size that pays where the dot
/// products would be very short, or where sums round and so cannot be regrouped. Their benchmark
/// is `truncated_slices` in `benches/small.rs`.
#[inline]
pub(super) fn sweep<E>(multiplication: Multiplication, short: usize) -> Sweep {
    match multiplication {
        _ if std::mem::needs_drop::<E>() => Sweep::Dots,
        Multiplication::Schoolbook => Sweep::Rows,
        Multiplication::Karatsuba if short <= SHORT_DOT => Sweep::Rows,
        Multiplication::Karatsuba | Multiplication::Transform => Sweep::Dots,
    }
}

impl Multiplication {
    /// The cost of a full product of the given lengths, counted in coefficient products.
    #[doc(hidden)]
    pub fn cost(self, a: usize, b: usize) -> f64 {
        let (short, long) = (a.min(b) as f64, a.max(b) as f64);
        let fast = match self {
            Self::Schoolbook => f64::INFINITY,
            Self::Karatsuba => KARATSUBA_FACTOR * long * short.powf(KARATSUBA_EXPONENT),
            Self::Transform => TRANSFORM_SETUP + TRANSFORM_PER_COEFFICIENT * (short + long),
        };
        fast.min(short * long)
    }
}

impl<E> Convolution<'_, E> {
    /// How many coefficient products the schoolbook method needs, roughly.
    #[doc(hidden)]
    pub fn schoolbook_cost(&self) -> f64 {
        let mut cost = 0.0;
        for sum in self.sums {
            for (a, b) in self.pairs(sum) {
                cost += products_in_window(a.len(), b.len(), &self.window);
            }
        }
        cost
    }
}

/// The number of pairs `i < a`, `j < b` with `i + j` in `window`.
fn products_in_window(a: usize, b: usize, window: &Range<usize>) -> f64 {
    let triangle = |n: usize| n as f64 * (n as f64 + 1.0) / 2.0;
    // By inclusion and exclusion, from the triangle of all pairs with a sum below `n`.
    let below = |n: usize| {
        let past = |edge: usize| triangle(n.saturating_sub(edge));
        past(0) - past(a) - past(b) + past(a + b)
    };
    below(window.end.min(a + b)) - below(window.start.min(a + b))
}
