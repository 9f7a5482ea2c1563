//! Recursive definitions and differential equations for truncated series.
//!
//! The unknowns begin as `O(1)`, and the right sides are evaluated again and again with their order
//! terms tracked, in an exact ring too. So a part that comes out is proved to depend only on earlier
//! ones, and an equation that is no recursion shows as a round that gains nothing.

use std::cell::Cell;

use krull_algebra_traits::internal::check_member;
use krull_algebra_traits::{AbelianGroup, Error, Extension, Result, Ring};
use krull_polynomials::Variable;
use krull_runtime::{poll, reserve_for};

use super::{Tps, TpsRing};

thread_local! {
    /// Whether this thread is evaluating right sides whose unknowns have no constant terms yet. The
    /// user's closure does the arithmetic, so no argument leads from the definition to it.
    static AWAITING_CONSTANTS: Cell<bool> = const { Cell::new(false) };
}

type Sides<'a, T> = dyn FnMut(&[T]) -> Result<Vec<T>> + 'a;

impl<R: Ring, const ORDER_TERM: bool> Tps<R, ORDER_TERM> {
    /// Whether a recursive definition has yet to give the constant term. Such a series is taken to be
    /// a fit divisor or argument for now, which the next round checks.
    pub(super) fn is_pending(&self) -> bool {
        self.known == Some(0) && self.shift == 0 && AWAITING_CONSTANTS.get()
    }

    /// The degree of the order term, which is infinite for an exact value.
    fn reach(&self) -> i64 {
        self.order_term().unwrap_or(i64::MAX)
    }

    /// The first degree whose part is provably not zero.
    pub(super) fn first_refuted(&self) -> Result<Option<i64>> {
        for (degree, c) in self.ring.graded().numerators(self.parts.all()) {
            match self.ring.base().decide_zero(c) {
                Ok(false) => return Ok(Some(self.shift + degree as i64)),
                Ok(true) | Err(Error::Precision(_) | Error::Undecided(_)) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }
}

impl<R: Ring, const ORDER_TERM: bool> TpsRing<R, ORDER_TERM> {
    /// The power series `T` with `T = side(T)`.
    ///
    /// Each part of the right side may depend only on earlier parts of `T`, or this fails and names
    /// the degree. A constant term that depends on itself is taken as 0, and then checked. The closure
    /// is called about once for each degree, with the terms known so far and an order term. So for
    /// thousands of terms a lazy series is much faster.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Integers, ["x"], 5);
    /// let [x] = ring.variables();
    /// let catalan = ring.fix(|c| Ok(1 + &x * c * c))?;
    /// assert_eq!(catalan.to_string(), "1 + x + 2*x^2 + 5*x^3 + 14*x^4");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn fix(
        &self,
        mut side: impl FnMut(&Tps<R, ORDER_TERM>) -> Result<Tps<R, ORDER_TERM>>,
    ) -> Result<Tps<R, ORDER_TERM>> {
        Ok(self.fix_system(1, |unknowns| Ok(vec![side(&unknowns[0])?]))?.swap_remove(0))
    }

    /// [`fix`](Self::fix) for `count` series that are defined in terms of one another.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Rationals, ["x"], 6);
    /// let [x] = ring.variables();
    /// let parity = ring.fix_system(2, |f| Ok(vec![1 + &x * &f[1], &x * &f[0]]))?;
    /// assert_eq!(parity[1].to_string(), "x + x^3 + x^5");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn fix_system(
        &self,
        count: usize,
        mut sides: impl FnMut(&[Tps<R, ORDER_TERM>]) -> Result<Vec<Tps<R, ORDER_TERM>>>,
    ) -> Result<Vec<Tps<R, ORDER_TERM>>> {
        reserve_for::<Tps<R, ORDER_TERM>>(count)?;
        let mut unknowns = vec![self.unknown_from(0)?; count];
        self.improve(&mut unknowns, &mut sides)?;

        let assumed: Vec<_> = (0..count).filter(|&i| unknowns[i].reach() == 0).collect();
        if !assumed.is_empty() {
            self.assume_constants(&mut unknowns, &assumed, &mut sides)?;
            self.improve(&mut unknowns, &mut sides)?;
        }
        self.check_stall(&unknowns, &mut sides)?;
        Ok(unknowns)
    }

    /// The right sides at `unknowns`.
    fn round(
        &self,
        unknowns: &[Tps<R, ORDER_TERM>],
        sides: &mut Sides<'_, Tps<R, ORDER_TERM>>,
    ) -> Result<Vec<Tps<R, ORDER_TERM>>> {
        struct Restore(bool);
        impl Drop for Restore {
            fn drop(&mut self) {
                AWAITING_CONSTANTS.set(self.0);
            }
        }
        poll(64)?;
        let awaits = AWAITING_CONSTANTS.get() || unknowns.iter().any(|f| f.reach() == 0);
        let _outer = Restore(AWAITING_CONSTANTS.replace(awaits));

        let values = sides(unknowns)?;
        if values.len() != unknowns.len() {
            let (unknowns, sides) = (unknowns.len(), values.len());
            return Err(Error::undefined(format!(
                "there are {unknowns} unknowns and {sides} equations"
            )));
        }
        values.iter().try_for_each(|value| check_member(self, value))?;
        Ok(values)
    }

    /// Replaces the unknowns by the right sides for as long as those are known further.
    fn improve(
        &self,
        unknowns: &mut [Tps<R, ORDER_TERM>],
        sides: &mut Sides<'_, Tps<R, ORDER_TERM>>,
    ) -> Result<()> {
        // An approximation of 0 would gain for ever.
        let patience = 2 * self.width() as i64;
        loop {
            let (values, mut has_gained) = (self.round(unknowns, sides)?, false);
            for (unknown, value) in unknowns.iter_mut().zip(values) {
                // Where terms are rounded, two rounds need agree only on those that were assumed.
                let is_comparable = !self.base().rounds() || unknown.parts.all().is_empty();
                if is_comparable
                    && let Some(degree) = value.checked_sub(unknown)?.first_refuted()?
                {
                    return Err(no_recursion(degree, ", and is not 0"));
                }
                if value.reach() > unknown.reach() {
                    has_gained |= !value.parts.all().is_empty() || unknown.reach() < patience;
                    *unknown = value;
                }
            }
            if !has_gained {
                return Ok(());
            }
        }
    }

    /// Gives constant terms to the unknowns at `assumed`. One that depends on itself is 0, and the
    /// others follow from those within a round for each.
    fn assume_constants(
        &self,
        unknowns: &mut [Tps<R, ORDER_TERM>],
        assumed: &[usize],
        sides: &mut Sides<'_, Tps<R, ORDER_TERM>>,
    ) -> Result<()> {
        let first_degree = self.unknown_from(1)?;
        assumed.iter().for_each(|&i| unknowns[i] = first_degree.clone());
        for _ in 1..assumed.len() {
            let values = self.round(unknowns, sides)?;
            for &i in assumed.iter().filter(|&&i| values[i].reach() > 0) {
                unknowns[i] = values[i].checked_add(&first_degree)?;
            }
        }

        // An assumption that the right side cannot confirm is no knowledge.
        let values = self.round(unknowns, sides)?;
        for &i in assumed.iter().filter(|&&i| values[i].reach() <= 0) {
            unknowns[i] = self.unknown_from(0)?;
        }
        Ok(())
    }

    /// Fails if an unknown has stopped short for want of its own next part, and not because
    /// something else in the equations is known no further.
    fn check_stall(
        &self,
        unknowns: &[Tps<R, ORDER_TERM>],
        sides: &mut Sides<'_, Tps<R, ORDER_TERM>>,
    ) -> Result<()> {
        let width = self.width() as i64;
        let Some(degree) = unknowns.iter().map(Tps::reach).min().filter(|&end| end < width) else {
            return Ok(());
        };
        let without_order_term = |f: &Tps<R, ORDER_TERM>| self.assemble(f.terms()?, None);
        let exact = unknowns.iter().map(without_order_term).collect::<Result<Vec<_>>>()?;
        let values = self.round(&exact, sides)?;
        let mut short = unknowns.iter().zip(&values).filter(|(f, _)| f.reach() < width);
        if short.all(|(unknown, value)| value.reach() > unknown.reach()) {
            return Err(no_recursion(degree, ""));
        }
        Ok(())
    }

    /// The solution of the system `y' = slopes(y)` that is `initial` where `variable` is 0. The
    /// closure is called as in [`fix`](Self::fix).
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Rationals, ["x"], 6);
    /// let tan = ring.solve_ode("x", &[ring.zero()], |y| Ok(vec![1 + &y[0] * &y[0]]))?;
    /// assert_eq!(tan[0].to_string(), "x + 1/3*x^3 + 2/15*x^5");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn solve_ode(
        &self,
        variable: impl Variable,
        initial: &[Tps<R, ORDER_TERM>],
        mut slopes: impl FnMut(&[Tps<R, ORDER_TERM>]) -> Result<Vec<Tps<R, ORDER_TERM>>>,
    ) -> Result<Vec<Tps<R, ORDER_TERM>>> {
        let position = variable.position(self.names())?;
        initial.iter().try_for_each(|start| check_member(self, start))?;
        let at_zero = |start: &Tps<R, ORDER_TERM>| start.substitute(position, &self.zero());
        let initial = initial.iter().map(at_zero).collect::<Result<Vec<_>>>()?;
        self.fix_system(initial.len(), |unknowns| {
            let slopes = slopes(unknowns)?;
            if slopes.len() != initial.len() {
                let (initial, slopes) = (initial.len(), slopes.len());
                return Err(Error::undefined(format!(
                    "there are {initial} initial values and {slopes} equations"
                )));
            }
            let pairs = initial.iter().zip(slopes);
            pairs.map(|(start, slope)| start.checked_add(&slope.integral(position)?)).collect()
        })
    }

    /// The solution of `Σ coefficients[k] * y^(k) = right` whose first derivatives are `initial`
    /// where `variable` is 0. The last coefficient must be a unit.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let ring = TruncatedRing::new(Rationals, ["x"], 7);
    /// let [x] = ring.variables();
    /// // Airy's equation, y'' = x*y.
    /// let (zero, one) = (ring.zero(), ring.one());
    /// let y = ring.solve_linear_ode("x", &[-x, zero.clone(), one.clone()], &zero, &[one, zero.clone()])?;
    /// assert_eq!(y.to_string(), "1 + 1/6*x^3 + 1/180*x^6");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn solve_linear_ode(
        &self,
        variable: impl Variable,
        coefficients: &[Tps<R, ORDER_TERM>],
        right: &Tps<R, ORDER_TERM>,
        initial: &[Tps<R, ORDER_TERM>],
    ) -> Result<Tps<R, ORDER_TERM>> {
        let Some((leading, lower)) =
            coefficients.split_last().filter(|(_, lower)| lower.len() == initial.len())
        else {
            let count = initial.len();
            return Err(Error::undefined(format!(
                "{count} initial values need {} coefficients",
                count + 1
            )));
        };
        if !leading.is_pending() && (leading.exponent() != 0 || !leading.is_unit()?) {
            return Err(Error::undefined(format!(
                "the origin is a singular point of the equation: {leading} is no unit"
            )));
        }
        let inverse = leading.inverse()?;
        let highest = |derivatives: &[Tps<R, ORDER_TERM>]| {
            let mut rest = right.clone();
            for (c, derivative) in lower.iter().zip(derivatives) {
                rest = rest.checked_sub(&c.checked_mul(derivative)?)?;
            }
            inverse.checked_mul(&rest)
        };
        if initial.is_empty() {
            return highest(&[]);
        }
        let slopes = |y: &[Tps<R, ORDER_TERM>]| Ok([&y[1..], &[highest(y)?]].concat());
        Ok(self.solve_ode(variable, initial, slopes)?.swap_remove(0))
    }
}

fn no_recursion(degree: i64, detail: &str) -> Error {
    Error::undefined(format!(
        "the equation is no recursion: its part of degree {degree} depends on itself{detail}"
    ))
}
