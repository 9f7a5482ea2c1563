//! The arithmetic of truncated series, on the kernels of the lazy ones.

use krull_algebra_traits::internal::{Operand, Side, check_same};
use krull_algebra_traits::{AbelianGroup, Error, Result, Ring, scale_methods};
use krull_polynomials::internal::Packing;
use krull_runtime::reserve_for;

use super::{Tps, TpsRing};
use crate::graded::{Parts, Quotient, Sign, Sum};

/// Degrees stay below this, so that a sum of three cannot overflow.
const MAX_DEGREE: usize = Packing::MAX_DEGREE / 4;

/// The lesser of two degrees, where `None` is infinite.
pub(super) fn least(a: Option<usize>, b: Option<usize>) -> Option<usize> {
    a.into_iter().chain(b).min()
}

impl<R: Ring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// The most degrees that a value may span.
    pub(super) fn width(&self) -> usize {
        self.truncation_order().min(MAX_DEGREE)
    }

    /// `x^shift * (parts + O(known))`, cut to the truncation order.
    pub(super) fn normalize(
        &self,
        shift: i64,
        mut parts: Parts<R::Element>,
        known: Option<usize>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        let (graded, span) = (self.graded(), parts.all().span());
        let room = self.width() + if ORDER_TERM { span.start } else { 0 };
        let end = least(
            known,
            (span.end > room || (known.is_some() && !span.is_empty())).then_some(room),
        );
        if let Some(end) = end.filter(|&end| end < span.end) {
            parts = graded.copy(parts.slice(0..end));
        }
        let mut value = Tps {
            ring: self.clone(),
            shift,
            parts: graded.cancelled(parts),
            known: end.filter(|&end| ORDER_TERM || end < room),
        };
        let first = value.first().unwrap_or(0);
        if first > MAX_DEGREE || shift.unsigned_abs() > MAX_DEGREE as u64 {
            return Err(Packing::overflow());
        }
        if ORDER_TERM && self.names().len() == 1 {
            value.parts.shift(-(first as isize));
            value.shift = if value.first().is_some() { shift + first as i64 } else { 0 };
            value.known = value.known.map(|known| known - first);
        }
        Ok(value)
    }
}

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    fn combine(&self, sign: Sign, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        let (graded, present) =
            (self.ring.graded(), [self, other].into_iter().filter(|f| f.first().is_some()));
        let shift = present.map(|f| f.shift).min().unwrap_or(0);
        let [(a, a_known), (b, b_known)] = [self, other].map(|f| {
            let (mut parts, offset) = (f.parts.clone(), (f.shift - shift).max(0) as usize);
            parts.shift(offset as isize);
            (parts, f.known.map(|known| known + offset))
        });
        let known = least(a_known, b_known);
        let end = known.unwrap_or(a.all().span().end.max(b.all().span().end));
        let sum =
            graded.evaluate(Sum::default().add(Sign::Plus, a.all()).add(sign, b.all()), 0..end)?;
        self.ring.normalize(shift, sum, known)
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combine(Sign::Plus, other)
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combine(Sign::Minus, other)
    }

    /// `self * other`.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        let (x, y, graded) = (self.parts.all(), other.parts.all(), self.ring.graded());
        if !ORDER_TERM && graded.is_flat() && self.known.is_none() && other.known.is_none() {
            let parts = graded.product(x, y, 0..self.ring.width())?;
            return Ok(Self { ring: self.ring.clone(), shift: 0, parts, known: None });
        }
        let (Some(a), Some(b)) = (self.first(), other.first()) else { return Ok(self.ring.zero()) };
        let (whole, room) = (
            (x.span().end + y.span().end).saturating_sub(1),
            self.ring.width() + if ORDER_TERM { a + b } else { 0 },
        );
        let known = least(
            least(self.known.map(|k| k + b), other.known.map(|k| k + a)),
            (whole > room).then_some(room),
        );
        let product = graded.product(x, y, a + b..known.unwrap_or(whole).max(a + b))?;
        self.ring.normalize(self.shift + other.shift, product, known)
    }

    krull_algebra_traits::pow_method!(eager);

    /// The inverse. The constant term must be a unit, or for an approximation in one variable the
    /// first term.
    pub fn inverse(&self) -> Result<Self> {
        self.ring.one().checked_div(self)
    }

    /// The right quotient `self * divisor^(-1)`.
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        self.quotient(divisor, Side::Right)
    }

    /// The left quotient `divisor^(-1) * self`.
    pub fn left_div(&self, divisor: &Self) -> Result<Self> {
        self.quotient(divisor, Side::Left)
    }

    fn quotient(&self, divisor: &Self, side: Side) -> Result<Self> {
        check_same(&self.ring, &divisor.ring)?;
        if divisor.is_pending() {
            return self.checked_mul(divisor);
        }
        if divisor.known == Some(0) {
            return Err(Error::precision(format!("the divisor {divisor} has no known term")));
        }
        let (graded, g) = (self.ring.graded(), divisor.parts.all());
        let mut state = Quotient::new(graded, g, side)?;
        let Some(order) = self.first() else { return Ok(self.clone()) };
        let room = self.ring.width() + if ORDER_TERM { order } else { 0 };
        let known = least(
            least(self.known, divisor.known.map(|k| k + order)),
            (g.span().end > 1).then_some(room),
        );
        let (mut parts, mut reached, end) =
            (Parts::default(), order, known.unwrap_or(self.parts.all().span().end));
        reserve_for::<R::Element>(end.saturating_sub(order))?;
        let dividend = Some((self.parts.all(), order)).filter(|_| !self.ring.is_one(self));
        while reached < end {
            let next;
            (next, reached) = state.next(graded, dividend, g, &parts, reached..end)?;
            graded.append(&mut parts, next);
        }
        self.ring.normalize(self.shift - divisor.shift, parts, known)
    }

    scale_methods!();
}

impl<R: Ring, const ORDER_TERM: bool> Operand for Tps<R, ORDER_TERM> {
    type Ring = TpsRing<R, ORDER_TERM>;

    fn parent(&self) -> &Self::Ring {
        &self.ring
    }
}
