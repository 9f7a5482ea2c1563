//! Which method serves a product or a recurrence on graded parts, and what each costs.
//!
//! This level decides only how to cut the work into dense products. The ring chooses the method for
//! each of those, and [`Multiplication::cost`] says what it will cost, in products of coefficients.

use std::ops::Range;

use krull_algebra_traits::{Multiplication, Ring};
use krull_polynomials::internal::{Kronecker, binomial};

use super::support::{Outline, largest_exponents, partners};
use super::{Graded, Order, Slice};

/// A factor with at most this many terms is never packed.
const SHORT_FACTOR: usize = 16;
/// A factor with at most this many terms is multiplied by the plain recurrence.
pub(super) const SHORT_RECURRENCE: usize = 64;
/// Up to this length of the shorter row, a product is added in place, one scaled copy at a time.
pub(super) const IN_PLACE: usize = 3;
/// The most degrees that a scalar recurrence computes before it hands them over.
const SCALAR_STRETCH: usize = 1 << 14;
/// Newton's iteration for a quotient or an exponential costs about this many packed products.
const NEWTON_PRODUCTS: f64 = 3.0;
/// It begins from this many coefficients of a flat series, or this many parts of any other.
const NEWTON_FLAT_START: usize = 16;
const NEWTON_START: usize = 4;
/// A step must add more than one part in this many.
const NEWTON_LEAST_GAIN: usize = 32;
/// From this many coefficients a pass is shared among threads, if each is an allocation or if not.
const SHARED_ALLOCATED: usize = 96;
const SHARED_PLAIN: usize = 1 << 13;

/// The smallest window of a relaxed product of flat series, and of any others.
pub(super) const FLAT_WINDOW: usize = 64;
const SMALL_WINDOW: usize = 8;
/// The ratio between windows when transforms are kept. Each level costs three transforms and
/// `RADIX` pointwise products for a window.
pub(super) const RADIX: usize = 8;

/// A method for a product on a range of degrees.
pub(super) enum ProductMethod {
    /// Each piece of one factor times each piece of the other.
    Piecewise,
    /// One long product, in this layout.
    Packed(Kronecker),
}

/// A method for the next parts of a quotient or an exponential.
#[derive(Clone, Copy, Debug)]
pub(super) enum StepMethod {
    /// The recurrence on parts: one degree by the relaxed product, or as many as the order of the
    /// driving series.
    Parts,
    /// The recurrence on bare coefficients, for a flat driving series of low degree. It makes no
    /// block for each coefficient of a rational series. Its benchmark is
    /// `recurrence_on_coefficients` in `benches/kernels.rs`.
    Scalar,
    /// One Newton step, which at most doubles the number of parts.
    Newton,
}

/// How the next parts are found, and the degree that they reach.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) method: StepMethod,
    pub(super) end: usize,
}

/// Whether the divisions in a Newton step are sure to be possible.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Newton {
    Allowed,
    Forbidden,
}

/// The sizes of the nested windows of a relaxed product.
#[derive(Clone, Copy)]
pub(super) struct Windows {
    pub(super) smallest: usize,
    /// The ratio between levels.
    pub(super) radix: usize,
}

impl<E: Clone + Send + Sync, R: Ring<Element = E>> Graded<'_, R> {
    /// The method for the parts of `a * b` in `degrees`.
    pub(super) fn product_method(
        self,
        a: Slice<'_, E>,
        b: Slice<'_, E>,
        degrees: &Range<usize>,
    ) -> ProductMethod {
        if degrees.len() == 1 || a.is_short(SHORT_FACTOR) || b.is_short(SHORT_FACTOR) {
            return ProductMethod::Piecewise;
        }
        self.costs().product_method(&a.outline(), &b.outline(), degrees)
    }

    /// The step for the first of the `wanted` degrees of a series of the given `order`.
    #[inline]
    pub(super) fn step(
        self,
        driver: Slice<'_, E>,
        order: Order,
        wanted: Range<usize>,
        newton: Newton,
    ) -> Step {
        let up_to =
            |method, count: usize| Step { method, end: wanted.end.min(wanted.start + count) };
        let (known, end) = (wanted.start - order, wanted.end - order);
        let driver = driver.slice(1..end);
        if wanted.len() == 1 || driver.is_empty() {
            return Step { method: StepMethod::Parts, end: wanted.end };
        }
        if self.is_flat() && driver.span().end <= SHORT_RECURRENCE {
            return up_to(StepMethod::Scalar, SCALAR_STRETCH);
        }
        if driver.is_short(SHORT_RECURRENCE) {
            // The next part depends on none of the last few.
            return up_to(StepMethod::Parts, driver.span().start);
        }
        if newton == Newton::Allowed
            && let Some(next) = self.newton_end(known, end)
            && self.newton_pays(driver, end, NEWTON_PRODUCTS)
        {
            return Step { method: StepMethod::Newton, end: order + next };
        }
        up_to(StepMethod::Parts, 1)
    }

    /// Where the next Newton step on the way from `known` parts to `end` stops, unless it would
    /// be too short to pay.
    pub fn newton_end(self, known: usize, end: usize) -> Option<usize> {
        let least = if self.is_flat() { NEWTON_FLAT_START } else { NEWTON_START };
        if known < least { None } else { next_halving(known, end) }
    }

    /// Whether so many packed `products` cost less than the plain recurrence up to `end`, for a
    /// result that is dense in the variables of `driver`.
    pub fn newton_pays(self, driver: Slice<'_, E>, end: usize, products: f64) -> bool {
        self.ring.multiplication() != Multiplication::Schoolbook
            && (self.is_univariate() || self.costs().newton_pays(&driver.outline(), end, products))
    }

    /// Whether the relaxed product beats the plain recurrence on these factors.
    #[inline]
    pub(super) fn relaxing_pays(self, a: Slice<'_, E>, b: Slice<'_, E>) -> bool {
        self.ring.multiplication() != Multiplication::Schoolbook
            && !a.is_short(SHORT_RECURRENCE)
            && !b.is_short(SHORT_RECURRENCE)
    }

    /// Whether a relaxed product keeps the transforms of its blocks.
    #[inline]
    pub(super) fn keeps_transforms(self) -> bool {
        self.is_flat() && self.ring.multiplication() == Multiplication::Transform
    }

    #[inline]
    pub(super) fn windows(self) -> Windows {
        Windows {
            smallest: if self.is_flat() { FLAT_WINDOW } else { SMALL_WINDOW },
            radix: if self.keeps_transforms() { RADIX } else { 2 },
        }
    }

    /// Whether a relaxed product uses windows of `size` at degree `n`. In several variables parts
    /// grow quickly with the degree, so a window may look only a fraction ahead.
    #[inline]
    pub(super) fn uses_window(self, size: usize, n: usize) -> bool {
        n / size >= if self.is_univariate() { 1 } else { 2 * self.variables }
    }

    /// Whether a pass over `count` coefficients is worth sharing among threads. Only rings with a
    /// transform take part, since their arithmetic runs no code of a user's.
    #[inline]
    pub(super) fn is_shared(self, count: usize) -> bool {
        let least = if std::mem::needs_drop::<E>() { SHARED_ALLOCATED } else { SHARED_PLAIN };
        count >= least && self.ring.multiplication() == Multiplication::Transform
    }

    fn costs(self) -> Costs {
        Costs { variables: self.variables, multiplication: self.ring.multiplication() }
    }
}

/// The least of `end`, its half, its quarter and so on that passes `known`, if it gains enough.
/// Halving from the end leaves no short last step.
fn next_halving(known: usize, end: usize) -> Option<usize> {
    let mut next = end;
    while next.div_ceil(2) > known {
        next = next.div_ceil(2);
    }
    (next - known > (known / NEWTON_LEAST_GAIN).max(1)).then_some(next)
}

/// All that the estimates know of the ring.
#[derive(Clone, Copy)]
struct Costs {
    variables: usize,
    multiplication: Multiplication,
}

impl Costs {
    fn product_method(
        self,
        a: &[Outline<'_>],
        b: &[Outline<'_>],
        degrees: &Range<usize>,
    ) -> ProductMethod {
        // A ring with no fast product would only multiply the zeros between the terms as well.
        if self.variables > 1 && self.multiplication == Multiplication::Schoolbook {
            return ProductMethod::Piecewise;
        }
        let [left, right] = [a, b].map(|own| largest_exponents(self.variables, own));
        if let Some(layout) = Kronecker::for_product(&left, &right, degrees.end - 1)
            && let Some(packed) = self.packed(a, b, &layout)
            && packed <= self.piecewise(a, b, degrees)
        {
            return ProductMethod::Packed(layout);
        }
        ProductMethod::Piecewise
    }

    /// The cost of one long product, unless a factor would be too long to index.
    fn packed(self, a: &[Outline<'_>], b: &[Outline<'_>], layout: &Kronecker) -> Option<f64> {
        let length = |own: &[Outline<'_>]| {
            (own.last()?.degrees.end - own.first()?.degrees.start).checked_mul(layout.row())
        };
        Some(self.multiplication.cost(length(a)?, length(b)?))
    }

    /// The number of pairs of terms. In several variables only those that land in `degrees` count.
    fn piecewise(self, a: &[Outline<'_>], b: &[Outline<'_>], degrees: &Range<usize>) -> f64 {
        if self.variables <= 1 {
            let terms = |own: &[Outline<'_>]| own.iter().map(|piece| piece.terms).sum::<usize>();
            return terms(a) as f64 * terms(b) as f64;
        }
        let mut running = vec![0; b.len() + 1];
        for (i, piece) in b.iter().enumerate() {
            running[i + 1] = running[i] + piece.terms;
        }
        let terms_below = |end: usize| running[b.partition_point(|piece| piece.degrees.end <= end)];
        let pairs = |piece: &Outline<'_>| {
            let met = partners(piece.degrees.clone(), degrees);
            piece.terms as f64 * (terms_below(met.end) - terms_below(met.start)) as f64
        };
        a.iter().map(pairs).sum()
    }

    fn newton_pays(self, driver: &[Outline<'_>], end: usize, products: f64) -> bool {
        let exponents = largest_exponents(self.variables, driver);
        let occurring = exponents.iter().filter(|&&exponent| exponent > 0).count();
        let Some(packed) = end.checked_pow(occurring as u32) else { return false };
        // Each term of the driver meets every monomial that keeps the product below `end`.
        let pairs = |piece: &Outline<'_>| {
            let room = end.saturating_sub(piece.degrees.start + 1);
            piece.terms as f64 * binomial(room + occurring, occurring) as f64
        };
        products * self.multiplication.cost(packed, packed / 2) < driver.iter().map(pairs).sum()
    }
}
