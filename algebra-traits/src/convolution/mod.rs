//! The request that every dense product becomes, and its answer over a plain ring.
//!
//! The methods are in [`mod@schoolbook`] and [`karatsuba`], and [`choice`] picks between them.

mod choice;
mod karatsuba;
mod schoolbook;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use krull_runtime::reserve_for;

use crate::{Result, Ring};
use choice::Method;
pub(crate) use choice::is_short;
pub(crate) use schoolbook::schoolbook;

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

    /// Has `convolve` compute one product, without the coefficients that cannot reach the window.
    pub(crate) fn single(
        a: &[E],
        b: &[E],
        window: Range<usize>,
        convolve: impl FnOnce(&Convolution<'_, E>) -> Result<Vec<Vec<E>>>,
    ) -> Result<Vec<E>> {
        let Trimmed { left, right, window } = Trimmed::new(a.len(), b.len(), window);
        let (a, b) = (&a[left], &b[right]);
        let factors = [Factor::new(a, None), Factor::new(b, None)];
        let square = std::ptr::eq(a, b);
        let (factors, pair) = if square { (&factors[..1], (0, 0)) } else { (&factors[..], (0, 1)) };
        Ok(convolve(&Convolution::new(factors, &[&[pair]], window))?.pop().unwrap_or_default())
    }
}

/// The coefficients of two factors that can reach a window, and that window in their product.
struct Trimmed {
    left: Range<usize>,
    right: Range<usize>,
    window: Range<usize>,
}

impl Trimmed {
    /// For factors of the lengths `a` and `b`.
    #[inline]
    fn new(a: usize, b: usize, window: Range<usize>) -> Self {
        let (a, b) = (a.min(window.end), b.min(window.end));
        let too_low =
            |own: usize, other: usize| (window.start + 1).saturating_sub(other.max(1)).min(own);
        let skip_a = too_low(a, b);
        let skip_b = too_low(b, a).min(window.start - skip_a);
        let shift = skip_a + skip_b;
        let window = window.start - shift..window.end.max(window.start) - shift;
        Self { left: skip_a..a, right: skip_b..b, window }
    }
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
pub(crate) fn convolve_plainly<R: Ring>(
    ring: &R,
    job: &Convolution<'_, R::Element>,
) -> Result<Vec<Vec<R::Element>>> {
    sum_products(ring, job, &|a, b| {
        let method = choice::method(ring.multiplication(), a.len(), b.len(), &job.window);
        multiply_by(method, ring, a, b, job.window.clone())
    })
}

/// [`Ring::convolve`] by the definition.
pub fn convolve_by_dots<R: Ring>(
    ring: &R,
    job: &Convolution<'_, R::Element>,
) -> Result<Vec<Vec<R::Element>>> {
    sum_products(ring, job, &|a, b| schoolbook(ring, a, b, job.window.clone()))
}

/// The coefficients of `a * b` in `window`.
fn multiply_by<R: Ring>(
    method: Method,
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    window: Range<usize>,
) -> Result<Vec<R::Element>> {
    match method {
        Method::Schoolbook => schoolbook(ring, a, b, window),
        Method::Karatsuba => {
            let mut product = karatsuba::multiply(ring, a, b)?;
            product.resize(window.end, ring.zero());
            Ok(product.split_off(window.start))
        }
    }
}

/// Gives the window of one product.
type Multiply<'a, E> = &'a dyn Fn(&[E], &[E]) -> Result<Vec<E>>;

/// Answers a request one product at a time.
fn sum_products<R: Ring>(
    ring: &R,
    job: &Convolution<'_, R::Element>,
    multiply: Multiply<'_, R::Element>,
) -> Result<Vec<Vec<R::Element>>> {
    reserve_for::<R::Element>(job.window.len().saturating_mul(job.sums.len()))?;
    let mut totals = Vec::with_capacity(job.sums.len());
    for sum in job.sums {
        let mut pairs = job.pairs(sum);
        let (a, b) = pairs.next().unwrap_or_default();
        let mut total = multiply(a, b)?;
        for (a, b) in pairs {
            for (sum, c) in total.iter_mut().zip(multiply(a, b)?) {
                accumulate(ring, sum, c);
            }
        }
        totals.push(total);
    }
    Ok(totals)
}
