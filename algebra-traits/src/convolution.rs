//! The request that every dense product becomes, and its answer over a plain ring.

use std::any::Any;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Result, Ring, karatsuba};
use krull_runtime::{poll, reserve_for};

/// How a ring multiplies long polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Multiplication {
    /// Term by term, with no algorithm that relies on cancellation. Rings that round or track
    /// precision choose this: Karatsuba, transforms and Newton's iteration would all drown their
    /// small coefficients.
    Schoolbook,
    /// Karatsuba's algorithm, valid in any exact ring.
    Karatsuba,
    /// A quasi-linear transform, which the ring supplies in [`Ring::convolve`].
    Transform,
}

impl Multiplication {
    /// The cost of a full product of the given lengths, counted in coefficient products.
    #[doc(hidden)]
    pub fn cost(self, a: usize, b: usize) -> f64 {
        let (short, long) = (a.min(b) as f64, a.max(b) as f64);
        let fast = match self {
            Self::Schoolbook => f64::INFINITY,
            // Below the cutoff of 32 the product is plain; 6 is 1.4 * 32^0.415, with 1.4 for the sums.
            Self::Karatsuba => 6.0 * long * short.powf(0.585),
            Self::Transform => 300.0 + 10.0 * (short + long),
        };
        fast.min(short * long)
    }
}

/// A place where a ring may keep what it has derived from a factor, such as its transform.
/// Whoever owns it passes it only ever with the same coefficients.
#[derive(Debug, Default)]
pub struct Memo(Mutex<Option<Arc<dyn Any + Send + Sync>>>);

impl Memo {
    /// What was stored last, if it is a `T`.
    pub fn get<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()?.downcast().ok()
    }

    /// Replaces what is stored.
    pub fn set<T: Any + Send + Sync>(&self, value: Arc<T>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
    }
}

/// One polynomial of a [`Convolution`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Factor<'a, E> {
    /// The coefficients, from the constant term up.
    pub coefficients: &'a [E],
    /// Present when the same factor will be used again.
    pub memo: Option<&'a Memo>,
}

impl<'a, E> Factor<'a, E> {
    /// A factor with the given coefficients.
    pub fn new(coefficients: &'a [E], memo: Option<&'a Memo>) -> Self {
        Self { coefficients, memo }
    }
}

/// Several sums of products of polynomials, of which only a window of coefficients is wanted.
///
/// One request covers truncated and middle products, squares, the blocks of a relaxed product and
/// the entries of a matrix product. A ring with a transform applies it once to each factor and
/// inverts it once for each sum.
///
/// ```
/// use krull::prelude::*;
/// use krull::{Convolution, Factor};
///
/// // a*a + a*b, for a = 1 + x and b = 2.
/// let factors = [Factor::new(&[1, 1], None), Factor::new(&[2], None)];
/// let job = Convolution::new(&factors, &[&[(0, 0), (0, 1)]], 0..3);
/// assert_eq!(IntegersMod::new(7)?.convolve(&job)?, [[3, 4, 1]]);
/// # Ok::<(), krull::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Convolution<'a, E> {
    /// The polynomials.
    pub factors: &'a [Factor<'a, E>],
    /// Each sum lists its products, as indices of the left and the right factor.
    pub sums: &'a [&'a [(usize, usize)]],
    /// The degrees wanted.
    pub window: Range<usize>,
}

impl<'a, E> Convolution<'a, E> {
    /// A request. Every index in `sums` must lie within `factors`.
    pub fn new(
        factors: &'a [Factor<'a, E>],
        sums: &'a [&'a [(usize, usize)]],
        window: Range<usize>,
    ) -> Self {
        Self { factors, sums, window }
    }

    /// The two factors of each product in one sum.
    pub fn pairs(&self, sum: &'a [(usize, usize)]) -> impl Iterator<Item = (&'a [E], &'a [E])> {
        sum.iter().map(|&(i, j)| (self.factors[i].coefficients, self.factors[j].coefficients))
    }

    /// How many coefficient products the schoolbook method needs, roughly.
    #[doc(hidden)]
    pub fn schoolbook_cost(&self) -> f64 {
        let pairs = self.sums.iter().flat_map(|sum| self.pairs(sum));
        pairs.map(|(a, b)| products_in_window(a.len(), b.len(), &self.window)).sum()
    }

    /// Has `convolve` compute one product, without the coefficients that cannot reach the window.
    pub(crate) fn single(
        a: &[E],
        b: &[E],
        window: Range<usize>,
        convolve: impl FnOnce(&Convolution<'_, E>) -> Result<Vec<Vec<E>>>,
    ) -> Result<Vec<E>> {
        let (a, b) = (&a[..a.len().min(window.end)], &b[..b.len().min(window.end)]);
        let skip = |own: &[E], other: &[E]| {
            (window.start + 1).saturating_sub(other.len().max(1)).min(own.len())
        };
        let skip_a = skip(a, b);
        let skip_b = skip(b, a).min(window.start - skip_a);
        let (a, b) = (&a[skip_a..], &b[skip_b..]);
        let window = window.start - skip_a - skip_b..window.end.max(window.start) - skip_a - skip_b;
        let factors = [Factor::new(a, None), Factor::new(b, None)];
        let square = std::ptr::eq(a, b);
        let (factors, pair) = if square { (&factors[..1], (0, 0)) } else { (&factors[..], (0, 1)) };
        Ok(convolve(&Convolution::new(factors, &[&[pair]], window))?.pop().unwrap_or_default())
    }
}

/// The number of pairs `i < a`, `j < b` with `i + j` in `window`.
fn products_in_window(a: usize, b: usize, window: &Range<usize>) -> f64 {
    let triangle = |n: usize| n as f64 * (n as f64 + 1.0) / 2.0;
    let below = |n: usize| {
        let past = |edge: usize| triangle(n.saturating_sub(edge));
        past(0) - past(a) - past(b) + past(a + b)
    };
    below(window.end.min(a + b)) - below(window.start.min(a + b))
}

/// `sum += value`, without a copy when `sum` is still zero.
#[inline]
pub fn accumulate<R: Ring>(ring: &R, sum: &mut R::Element, value: R::Element) {
    if ring.is_zero(sum) {
        *sum = value;
    } else {
        ring.add_assign(sum, &value);
    }
}

/// The default of [`Ring::convolve`]: dot products, or Karatsuba where it is allowed and cheaper.
pub fn convolve_plainly<R: Ring>(
    ring: &R,
    job: &Convolution<'_, R::Element>,
) -> Result<Vec<Vec<R::Element>>> {
    let window = &job.window;
    sum_products(ring, job, |a, b| {
        let karatsuba = ring.multiplication() != Multiplication::Schoolbook
            && a.len().min(b.len()) > karatsuba::CUTOFF
            && Multiplication::Karatsuba.cost(a.len(), b.len())
                < products_in_window(a.len(), b.len(), window);
        if !karatsuba {
            return schoolbook(ring, a, b, window.clone());
        }
        let mut product = karatsuba::multiply(ring, a, b)?;
        product.resize(window.end, ring.zero());
        Ok(product.split_off(window.start))
    })
}

/// [`Ring::convolve`] by the definition.
pub fn convolve_by_dots<R: Ring>(
    ring: &R,
    job: &Convolution<'_, R::Element>,
) -> Result<Vec<Vec<R::Element>>> {
    sum_products(ring, job, |a, b| schoolbook(ring, a, b, job.window.clone()))
}

fn sum_products<R: Ring>(
    ring: &R,
    job: &Convolution<'_, R::Element>,
    product: impl Fn(&[R::Element], &[R::Element]) -> Result<Vec<R::Element>>,
) -> Result<Vec<Vec<R::Element>>> {
    reserve_for::<R::Element>(job.window.len().saturating_mul(job.sums.len()))?;
    let sum = |&sum| {
        let mut pairs = job.pairs(sum);
        let (a, b) = pairs.next().unwrap_or_default();
        let mut total = product(a, b)?;
        for (a, b) in pairs {
            total.iter_mut().zip(product(a, b)?).for_each(|(sum, c)| accumulate(ring, sum, c));
        }
        Ok(total)
    };
    job.sums.iter().map(sum).collect()
}

/// The product by the definition.
#[inline]
pub(crate) fn schoolbook<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    window: Range<usize>,
) -> Result<Vec<R::Element>> {
    /// The most products between two looks at the budget, if coefficients have no fixed size.
    const BETWEEN_POLLS: usize = 1 << 10;
    let (is_plain, short) = (!std::mem::needs_drop::<R::Element>(), a.len().min(b.len()));
    reserve_for::<R::Element>(window.len())?;
    let (mut product, mut start) = (Vec::with_capacity(window.len()), window.start);
    while start < window.end {
        let stretch = if is_plain { BETWEEN_POLLS } else { 1 + BETWEEN_POLLS / (short + 1) };
        let end = window.end.min(start + stretch);
        poll((end - start) * short)?;
        // Whole rows have no chain of sums to wait on. That pays where the dot products would be very
        // short, or where sums round and so cannot be regrouped.
        if is_plain
            && (short <= 16 || ring.multiplication() == Multiplication::Schoolbook)
            && ring.multiplication() != Multiplication::Transform
        {
            product.resize(end - window.start, ring.zero());
            let sums = &mut product[start - window.start..];
            for (i, x) in a.iter().enumerate().take(end).skip((start + 1).saturating_sub(b.len())) {
                let row = b.get(start.saturating_sub(i)..).unwrap_or_default();
                sums[i.saturating_sub(start)..]
                    .iter_mut()
                    .zip(row)
                    .for_each(|(sum, y)| ring.add_mul(sum, x, y));
            }
        } else {
            product.extend((start..end).map(|k| {
                let (low, high) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
                if low >= high {
                    return ring.zero();
                }
                ring.dot(a[low..high].iter().zip(b[k + 1 - high..=k - low].iter().rev()))
            }));
        }
        start = end;
    }
    Ok(product)
}
