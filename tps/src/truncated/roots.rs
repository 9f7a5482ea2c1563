//! Roots and rational powers of truncated series.
//!
//! A root has as many known degrees as its radicand, counted from the first term of each.

use krull_algebra_traits::{Error, Exponent, Extension, Result, Ring, RingKind};
use krull_ground::Rationals;
use krull_polynomials::Polynomial;
use krull_polynomials::internal::Packing;
use krull_runtime::reserve_for;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Tps, Truncated, TruncatedRing};
use crate::functions::{Analytic, first_singular_degree};
use crate::graded::{Parts, Root};
use crate::roots::{lift, lift_decides, polynomial_root, singular_index};

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// The square root. See [`pow_rational`](Self::pow_rational).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Integers, ["x"], 4).variables();
    /// assert_eq!((1 - 4 * x).sqrt()?.to_string(), "1 - 2*x - 2*x^2 - 4*x^3");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn sqrt(&self) -> Result<Self> {
        self.pow_rational((1, 2))
    }

    /// A rational power, wherever a lazy series has one. [`Ring::root`] chooses the root of the
    /// first coefficient.
    ///
    /// An exact truncation that is no unit does not determine the last degrees of its root. They
    /// are those of the root of the polynomial that represents it, as far as that has one.
    ///
    /// ```
    /// use krull::ApproximationRing;
    /// use krull::prelude::*;
    ///
    /// let f = ApproximationRing::new(Rationals, ["x"], 5).parse("x^2 + x^3 + O(x^4)")?;
    /// assert_eq!(f.pow_rational((-1, 2))?.to_string(), "x^(-1) - 1/2 + O(x)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn pow_rational(&self, exponent: impl Exponent) -> Result<Self> {
        let exponent = exponent.to_rational()?;
        let index = exponent.denom().to_u64().ok_or_else(Packing::overflow)?;
        self.root(index)?.pow(exponent.numer().clone())
    }

    fn root(&self, index: u64) -> Result<Self> {
        let (base, span) = (self.ring.base(), self.parts.all().span());
        if index == 1 || self.first().is_none() || self.is_pending() {
            return Ok(self.clone());
        }
        if span.is_empty() {
            return Err(Error::precision(format!("the radicand {self} has no known term")));
        }
        if base.kind() >= RingKind::Domain
            && let Some(p) = base.characteristic().and_then(|p| p.to_u64())
            && p > 0
            && index.is_multiple_of(p)
        {
            return self.frobenius_root(p)?.root(index / p);
        }

        let (order, root_order) = (self.exponent(), self.order_of_root(index)?);
        // Each of these counts degrees from the first term.
        let room = |order: i64| self.ring.width() - if ORDER_TERM { 0 } else { order as usize };
        let determined = self.known.map_or(room(order), |known| known - span.start);
        let wanted = if self.known.is_some() { determined } else { room(root_order) };

        // In one variable the first term is moved to degree 0, where it may be a unit.
        let is_lowered = self.ring.names().len() == 1;
        let (mut parts, start) = (self.parts.clone(), if is_lowered { 0 } else { span.start });
        if is_lowered {
            parts.shift(-(span.start as isize));
        }
        let radicand = self.ring.modulo(start + wanted).normalize(0, parts, None)?;
        let mut root = radicand.root_parts(index, determined)?;

        // A power that ends within the degrees that were compared is the whole radicand.
        let power_length = (root.all().span().len().max(1) - 1).saturating_mul(index as usize);
        let is_exact = self.known.is_none() && power_length < determined && !base.rounds();
        let mut end = start / index as usize + wanted;
        if is_lowered && !ORDER_TERM {
            root.shift(root_order as isize);
            end += root_order as usize;
        }
        let shift = if self.ring.has_shifts() { root_order } else { 0 };
        self.ring.normalize(shift, root, (!is_exact).then_some(end))
    }

    /// The degree of the first term of a root.
    fn order_of_root(&self, index: u64) -> Result<i64> {
        let (order, index) = (i128::from(self.exponent()), i128::from(index));
        if order % index == 0 {
            return Ok((order / index) as i64);
        }
        let cause =
            format!("the order {order} of the radicand is no multiple of the index {index}");
        Err(match self.ring.base().kind() {
            RingKind::General | RingKind::Commutative => Error::undecided(cause),
            _ => Error::undefined(format!("the root is no power series: {cause}")),
        })
    }

    /// The `p`-th root in characteristic `p`, which goes term by term.
    fn frobenius_root(&self, p: u64) -> Result<Self> {
        let divisor = i128::from(p);
        let mut terms = self.terms()?;
        for (exponents, c) in &mut terms {
            if let Some(exponent) = exponents.iter().find(|&&e| i128::from(e) % divisor != 0) {
                return Err(Error::undefined(format!(
                    "the root is no power series: in characteristic {p}, no power of that index has the exponent {exponent}"
                )));
            }
            exponents.iter_mut().for_each(|e| *e = (i128::from(*e) / divisor) as i64);
            *c = self.ring.base().root(c, p)?;
        }
        let round_up = |end: i64| -(-i128::from(end)).div_euclid(divisor) as i64;
        self.ring.assemble(terms, self.order_term().map(round_up))
    }
}

impl<R: Ring> Truncated<R> {
    /// As many parts of the root as this series has from its first on. Only so many as are
    /// `determined` must exist.
    fn root_parts(&self, index: u64, determined: usize) -> Result<Parts<R::Element>> {
        let (base, graded, span) = (self.ring.base(), self.ring.graded(), self.parts.all().span());
        let length = self.ring.width() - span.start;
        let first = graded.to_terms(self.parts.slice(0..span.start + 1))?;
        let first = self.ring.polynomials().wrap(first);
        let first = match first.as_constant() {
            Some(c) => first.ring().lift(base.root(&c, index)?),
            None if base.kind() >= RingKind::Domain => polynomial_root(&first, index)?,
            None => {
                return Err(Error::undecided(format!(
                    "over {base:?}, the first part of a series that is no unit does not determine its roots"
                )));
            }
        };
        let mut parts = graded.from_terms(first.raw());
        if span.len() == 1 {
            return Ok(parts);
        }

        if span.start == 0
            && base.kind() == RingKind::Field
            && first_singular_degree(base, 2..length)?.is_none()
        {
            let reciprocal = self.lift(base.div_integer(&base.one(), &index.into())?);
            let rate = self.euler()?.over(self)?.times(&reciprocal)?;
            return Ok(rate.growth(&self.lift(first.value_at_origin()))?.parts);
        }
        let is_singular =
            matches!(base.div_integer(&base.zero(), &index.into()), Err(Error::Undefined(_)));
        if is_singular && base.kind() == RingKind::Commutative {
            return Ok(self.lifted_root(index)?.times(&self.lift(first.value_at_origin()))?.parts);
        }

        reserve_for::<R::Element>(length)?;
        let mut root = Root::new(graded, &first, index)?;
        while root.known() < length {
            match root.advance(graded, self.parts.all()) {
                Err(Error::Undefined(_)) if root.known() >= determined => break,
                outcome => outcome?,
            }
        }
        graded.append(&mut parts, graded.copy(root.rest()));
        Ok(parts)
    }

    /// The root of this series over its constant term, from that of a lift of it to the integers.
    fn lifted_root(&self, index: u64) -> Result<Self> {
        let base = self.ring.base();
        let reduced = || {
            let normalized = self.over(&self.lift(self.value_at_origin()?))?.to_polynomial()?;
            let root = rational_root(&lift(&normalized)?, index, self.ring.width())?;
            self.ring.from_polynomial(&root.map_coefficients(base, |c| base.rational(c))?)
        };
        let is_decided =
            lift_decides(base, index) && base.inverse(&self.value_at_origin()?).is_ok();
        reduced().map_err(|error| match error {
            Error::Undefined(_) if is_decided => Error::undefined(format!(
                "the root is no power series: over {base:?}, no power of index {index} has these terms"
            )),
            Error::Undefined(_) | Error::Undecided(_) => singular_index(base, index),
            error => error,
        })
    }
}

/// The terms below `end` of a root. Not generic, so that the calculus over Q is compiled once.
fn rational_root(
    f: &Polynomial<Rationals>,
    index: u64,
    end: usize,
) -> Result<Polynomial<Rationals>> {
    let f = TruncatedRing::of_polynomials(f.ring().clone(), end).from_polynomial(f)?;
    f.pow_rational(BigRational::new(1.into(), index.into()))?.to_polynomial()
}
