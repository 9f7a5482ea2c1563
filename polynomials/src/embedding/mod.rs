//! Algebraic numbers as points of the complex plane, so that a branch is chosen exactly.
//!
//! A number is a polynomial in roots of polynomials. Its enclosures shrink to it, which settles any
//! strict inequality. An equality is settled by a [root bound](size): a number of known degree and
//! height that is small enough is 0. This is the method of Yap, "Towards exact geometric
//! computation" (1997). Nothing is computed until a choice needs it.

mod isolation;
mod order;
mod root;
mod size;

use std::cmp::Ordering;
use std::sync::Arc;

use krull_algebra_traits::{Error, Result};
use num_rational::BigRational;
use num_traits::Zero;

use crate::enclosure::{Interval, Rectangle, refine};
pub(crate) use isolation::estimate_roots;
pub(crate) use root::Root;
use size::Size;

/// The most bits that are spent on telling two numbers apart.
const MOST_BITS: u64 = 1 << 24;

/// An algebraic number, together with its place among its conjugates.
#[derive(Clone)]
pub struct Embedded(Form);

#[derive(Clone)]
enum Form {
    Rational(BigRational),
    /// A polynomial in a root, from its constant term up.
    Above(Arc<Root>, Vec<Embedded>),
}

/// [`refine`], for a question that enough bits are sure to answer.
fn settle<T>(attempt: impl FnMut(u64) -> Result<Option<T>>) -> Result<T> {
    refine(MOST_BITS, attempt)?.ok_or_else(|| {
        Error::limit(format!("telling algebraic numbers apart takes more than {MOST_BITS} bits"))
    })
}

impl Embedded {
    pub(crate) fn rational(q: BigRational) -> Self {
        Self(Form::Rational(q))
    }

    /// The value of a polynomial at `root`. It must not be 0, which has only the rational form.
    pub(crate) fn polynomial_in(root: Arc<Root>, coefficients: Vec<Self>) -> Self {
        Self(Form::Above(root, coefficients))
    }

    fn is_zero(&self) -> bool {
        matches!(&self.0, Form::Rational(q) if q.is_zero())
    }

    /// An enclosure from arithmetic with `precision` bits. Cancellation may leave few of them.
    fn enclose(&self, precision: u64) -> Result<Rectangle> {
        match &self.0 {
            Form::Rational(q) => Ok(Rectangle::real(Interval::rational(q, precision)?)),
            Form::Above(root, coefficients) => {
                let coefficients = coefficients.iter().map(|c| c.enclose(precision));
                root.enclose(precision)?.value_of(&coefficients.collect::<Result<Vec<_>>>()?)
            }
        }
    }

    /// An enclosure in which at least half of the `precision` bits are right.
    fn enclose_accurately(&self, precision: u64) -> Result<Rectangle> {
        settle(|working| {
            if working < precision {
                return Ok(None);
            }
            let z = self.enclose(working)?;
            Ok(z.is_accurate_to(precision / 2).then(|| z.with_precision(precision)))
        })
    }

    /// An accurate enclosure that lies on the real axis if the number does, and else misses it.
    pub(crate) fn enclose_beside_real_axis(&self, precision: u64) -> Result<Rectangle> {
        let z = self.enclose_accurately(precision)?;
        let im = self.signed_part(|z| &z.im, &z)?;
        Ok(Rectangle { im, ..z })
    }

    /// The same for both axes.
    pub(crate) fn enclose_beside_axes(&self, precision: u64) -> Result<Rectangle> {
        let z = self.enclose_beside_real_axis(precision)?;
        let re = self.signed_part(|z| &z.re, &z)?;
        Ok(Rectangle { re, ..z })
    }

    /// The real or imaginary `part` of an enclosure, refined from `z` until its sign is known.
    fn signed_part(&self, part: fn(&Rectangle) -> &Interval, z: &Rectangle) -> Result<Interval> {
        if part(z).sign().is_some() {
            return Ok(part(z).clone());
        }
        // Either part is half the sum or difference of the number and its conjugate.
        let size = Size::of(self);
        let zero_below = size.zero_below(&size, size.degree.saturating_mul(size.degree));
        settle(|working| {
            let refined = self.enclose(working.max(z.precision()))?;
            Ok(match part(&refined) {
                part if part.sign().is_some() => Some(part.clone()),
                part if part.upper_scale() < zero_below => Some(Interval::ZERO),
                _ => None,
            })
        })
    }

    pub(crate) fn is_negative_real(&self) -> Result<bool> {
        let z = self.enclose_accurately(crate::enclosure::FIRST_PRECISION)?;
        Ok(z.re.sign() == Some(Ordering::Less) && self.signed_part(|z| &z.im, &z)?.is_zero())
    }
}
