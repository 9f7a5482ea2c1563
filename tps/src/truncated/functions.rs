//! Functions of truncated series.
//!
//! A function is computed in the exact ring of as many degrees as the argument determines. It comes
//! from its differential equation where the coefficients commute and each degree can be divided by,
//! and is otherwise a Taylor sum.

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{
    AbelianGroup, Error, Extension, Multiplication, Result, Ring, RingKind,
};
use krull_runtime::reserve_for;
use num_rational::BigRational;
use num_traits::Signed;

use super::{Tps, Truncated};
use crate::functions::{Analytic, Outer, first_singular_degree};
use crate::graded::{Exponential, Parts, Reciprocals, Relaxed, Sign, Sum};
use crate::{Function, kinoshita_li};

/// From this many powers, Kinoshita and Li's composition takes fewer products than Paterson and
/// Stockmeyer's.
const MANY_POWERS: usize = 64;

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// A function of this series, over any ring, with the values and the costs that it has for a
    /// lazy series. Over a noncommutative ring the constant term must commute with the others.
    ///
    /// An approximation gets the order term that its own implies. In characteristic `p` that comes
    /// no later than the first degree which has no part; an exact truncation fails and names it.
    ///
    /// ```
    /// use krull::ApproximationRing;
    /// use krull::prelude::*;
    ///
    /// let f = ApproximationRing::new(Rationals, ["x"], 5).parse("x + x^2 + O(x^3)")?;
    /// assert_eq!(f.apply(Function::Exp)?.to_string(), "1 + x + 3/2*x^2 + O(x^3)");
    /// assert_eq!(f.cos()?.to_string(), "1 - 1/2*x^2 - x^3 + O(x^4)");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn apply(&self, function: Function) -> Result<Self> {
        if self.is_pending() {
            return self.ring.unknown_from(0);
        }
        let base = self.ring.base();
        let c = self.value_at_origin();
        let c = c.map_err(|e| e.context(format_args!("{function} needs a constant term")))?;
        let value =
            self.ring.modulo(1).lift(c.clone()).by_derivative(function)?.value_at_origin()?;
        let Some(order) = self.order_of_rest() else { return Ok(self.ring.lift(value)) };

        // An approximation counts its degrees from its first term. And where the slope is 0, an
        // error in the argument shows only in its product with the rest.
        let room = self.ring.width() + if ORDER_TERM && base.is_zero(&value) { order } else { 0 };
        let gain = if base.is_zero(&c) && function.is_even::<R>() { order } else { 0 };
        let end = self.order_term().map_or(room, |known| room.min(known as usize + gain));

        let (f, outer) = (self.modulo(end)?, Outer::Function(function, c));
        let is_short = end.div_ceil(order) <= 2;
        if is_short || !f.commutes_under(&outer)? || first_singular_degree(base, 2..end)?.is_some()
        {
            return self.taylor_sum(&outer, order, end);
        }
        self.ring.normalize(0, f.by_derivative(function)?.parts, Some(end))
    }

    /// The hypergeometric series `pFq(upper; lower; self)`, for a series whose constant term is 0.
    /// The parameters must commute with one another and with its coefficients.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = TruncatedRing::new(Rationals, ["x"], 9).variables();
    /// assert_eq!(x.hypergeometric(&[], &[])?, x.exp()?);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn hypergeometric(&self, upper: &[R::Element], lower: &[R::Element]) -> Result<Self> {
        let base = self.ring.base();
        upper.iter().chain(lower).try_for_each(|parameter| check_member(base, parameter))?;
        if self.is_pending() {
            return self.ring.unknown_from(0);
        }
        let outer = Outer::hypergeometric(base, upper, lower, &self.value_at_origin()?)?;
        let Some(order) = self.order_of_rest() else { return Ok(self.ring.one()) };
        let room = self.ring.width();
        self.taylor_sum(&outer, order, self.order_term().map_or(room, |end| room.min(end as usize)))
    }

    /// The first positive degree that may have a part, for a series whose constant term is known.
    fn order_of_rest(&self) -> Option<usize> {
        let first = self.first_part_from(usize::from(self.shift == 0)).or(self.known)?;
        Some(first + self.shift as usize)
    }

    /// The first degree within the parts, from `start` on, that has a term.
    pub(super) fn first_part_from(&self, start: usize) -> Option<usize> {
        let mut stored = self.ring.graded().numerators(self.parts.all().from(start));
        stored.find(|(_, c)| !self.ring.base().is_zero(c)).map(|(degree, _)| degree)
    }

    /// `outer` at this series less its constant term, which has the given `order`, up to `end`.
    fn taylor_sum(&self, outer: &Outer<R::Element>, order: usize, mut end: usize) -> Result<Self> {
        let (base, graded) = (self.ring.base(), self.ring.graded());
        let taylor = outer.taylor(base, end.div_ceil(order))?;
        if let Some((degree, error)) = taylor.failure(order).filter(|(degree, _)| *degree < end) {
            let is_modular = base.characteristic().is_some_and(|p| p.is_positive());
            // With no term known after the constant, `order` is only a bound and refutes nothing.
            let is_bound = self.order_term() == Some(order as i64);
            if !(is_bound || (ORDER_TERM && is_modular)) {
                return Err(error);
            }
            end = degree;
        }

        let rest = graded.copy(self.unshifted()?.slice(1..end));
        for c in outer.generators(base)? {
            graded.check_commutes(&c, rest.all())?;
        }
        let rest = self.ring.modulo(end).normalize(0, rest, None)?;
        self.ring.normalize(0, rest.sum_of_powers(&taylor.coefficients)?.parts, Some(end))
    }
}

impl<R: Ring> Truncated<R> {
    /// Whether this series and `outer` at it certainly lie in a commutative subring.
    fn commutes_under(&self, outer: &Outer<R::Element>) -> Result<bool> {
        if self.ring.base().kind() >= RingKind::Commutative {
            return Ok(true);
        }
        outer.commutes_at(&self.to_polynomial()?)
    }

    /// `Σ weights[k] * self^k`, for a series without constant term.
    pub(super) fn sum_of_powers(&self, weights: &[R::Element]) -> Result<Self> {
        let (base, graded, end) = (self.ring.base(), self.ring.graded(), self.ring.width());
        let count = weights.len().min(end.div_ceil(self.first().unwrap_or(end).max(1)));
        // Its cost follows the number of degrees, however few of them the powers need.
        let is_kinoshita_li = count >= MANY_POWERS.max(end / MANY_POWERS)
            && self.ring.names().len() == 1
            && base.kind() >= RingKind::Commutative
            && base.multiplication() != Multiplication::Schoolbook;
        let sum = if is_kinoshita_li {
            let inner = self.coefficients(end - 1)?;
            graded.from_run(0, kinoshita_li::compose(base, weights, &inner, end)?)
        } else {
            graded.sum_of_powers(weights, self.parts.all(), end)?
        };
        self.with_parts(sum)
    }

    fn with_parts(&self, parts: Parts<R::Element>) -> Result<Self> {
        self.ring.normalize(0, parts, None)
    }
}

impl<R: Ring> Analytic<R> for Truncated<R> {
    fn base(&self) -> &R {
        self.ring.base()
    }

    fn lift(&self, c: R::Element) -> Self {
        self.ring.lift(c)
    }

    fn origin(&self) -> Result<Option<R::Element>> {
        self.value_at_origin().map(Some)
    }

    fn is_constant(&self) -> bool {
        self.parts.all().span().end <= 1
    }

    fn constant_from(
        &self,
        value: impl Fn(&R, R::Element) -> Result<R::Element> + Send + Sync + 'static,
    ) -> Result<Self> {
        Ok(self.ring.lift(value(self.ring.base(), self.value_at_origin()?)?))
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        self.checked_add(other)
    }

    fn minus(&self, other: &Self) -> Result<Self> {
        self.checked_sub(other)
    }

    fn negated(&self) -> Self {
        self.ring.neg(self)
    }

    fn times(&self, other: &Self) -> Result<Self> {
        self.checked_mul(other)
    }

    fn squared(&self) -> Result<Self> {
        self.checked_mul(self)
    }

    fn over(&self, divisor: &Self) -> Result<Self> {
        self.checked_div(divisor)
    }

    fn exactly_over(&self, divisor: &Self) -> Result<Self> {
        self.checked_div(divisor)
    }

    fn by_coefficients(&self, function: Function) -> Result<Self> {
        let (outer, end) = (Outer::Function(function, self.value_at_origin()?), self.ring.width());
        self.taylor_sum(&outer, self.order_of_rest().unwrap_or(end), end)
    }

    fn unit_root(&self, exponent: &BigRational) -> Result<Self> {
        if self.parts.slice(0..1).is_empty() {
            return Err(Error::undefined("the function has no derivative at the constant term"));
        }
        self.pow_rational(exponent)
    }

    fn then(&self, function: Function) -> Result<Self> {
        self.by_derivative(function)
    }

    fn euler(&self) -> Result<Self> {
        self.with_parts(self.ring.graded().euler(self.parts.all().from(1)))
    }

    fn euler_inverse(&self) -> Result<Self> {
        let (graded, mut integers) = (self.ring.graded(), Reciprocals::default());
        integers.check_below(self.ring.base(), self.ring.width())?;
        self.with_parts(graded.euler_inverse(graded.copy(self.parts.all().from(1)), &mut integers)?)
    }

    fn growth(&self, start: &Self) -> Result<Self> {
        let (graded, end) = (self.ring.graded(), self.ring.width());
        reserve_for::<R::Element>(end)?;
        let (mut state, mut own, mut reached) = (Exponential::default(), start.parts.clone(), 1);
        while reached < end {
            let next;
            (next, reached) = state.next(graded, self.parts.all(), &own, reached..end)?;
            graded.append(&mut own, next);
        }
        self.with_parts(own)
    }

    fn rotation(&self, sign: Sign, start: [Self; 2]) -> Result<[Self; 2]> {
        let (graded, end, slope) = (self.ring.graded(), self.ring.width(), self.euler()?);
        reserve_for::<[R::Element; 2]>(end)?;
        let (mut pair, mut integers) = (start.map(|f| f.parts), Reciprocals::default());
        let mut products = [Relaxed::default(), Relaxed::default()];
        integers.check_below(self.ring.base(), end)?;
        for degree in 1..end {
            for (i, sign) in [Sign::Plus, sign].into_iter().enumerate() {
                let mut sum = Sum::default();
                let factors = [(pair[1 - i].all(), 0), (slope.parts.all(), 1)];
                products[i].add_to(graded, &mut sum, sign, factors, degree)?;
                let part = graded.evaluate(&sum, degree..degree + 1)?;
                drop(sum);
                graded.append(&mut pair[i], graded.euler_inverse(part, &mut integers)?);
            }
        }
        let [odd, even] = pair;
        Ok([self.with_parts(odd)?, self.with_parts(even)?])
    }
}
