//! Elementary functions of a series. The [`table`] says what each is.
//!
//! A function is its value at the constant term plus the Euler integral of its derivative, which
//! treats all the variables alike. Where the derivative involves the function itself, that is a
//! recursive definition.

mod rounded;
mod table;
mod values;

use krull_algebra_traits::internal::check_commutative;
use krull_algebra_traits::{Extension, Result, Ring};
use krull_tps::internal::Sign;

use crate::nodes::{Recursion, Summands};
use crate::operator::Operator;
use crate::{Expression, PowerSeries};
pub use table::Function;
use table::Method;

impl<R: Ring> PowerSeries<R> {
    /// A function of this series, over a commutative ring.
    ///
    /// Each takes its principal value at the constant term, and follows that branch.
    /// The ring must have the function's value at the constant term: every ring does where that is
    /// 0 or 1, and [`Constants`](krull_polynomials::Constants) and floats do elsewhere. The part of
    /// degree `d` divides by `d`, and evaluation fails where the ring cannot. The cost is that of
    /// a few products, and for `exp`, `log`, `sin` and `cos` of a polynomial it is linear.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((x.exp()? + y).log()?.truncate(2)?.to_string(), "x + y - x*y - 1/2*y^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn apply(&self, function: Function) -> Result<Self> {
        check_commutative(self.ring.base(), &function.to_string())?;
        let image = match self.apply_rounded(function)? {
            Some(image) => image,
            None => self.apply_by_formula(function)?,
        };
        let expression = || Expression::new(Operator::Function(function), [self.expression()?]);
        Ok(image.checked_at_origin()?.bounded(self.degrees.of_function()).written(expression))
    }

    fn apply_by_formula(&self, function: Function) -> Result<Self> {
        let start = |function: Function| self.constant_from(move |ring, c| function.at(ring, &c));
        match function.definition::<R>().method {
            Method::Growth => Ok(self.euler_derivative().growth(&start(function)?)),
            Method::Rotation { sign, pair, pick } => {
                pick(self.rotation(sign, [start(pair[0])?, start(pair[1])?])?)
            }
            // A constant needs no derivative, so it may be a branch point.
            Method::Integral if !self.is_open() && self.end() == Some(1) => start(function),
            Method::Integral => {
                let start = start(function)?;
                Ok(start + self.slope_times(function, &self.euler_derivative())?.euler_integral())
            }
        }
    }

    /// The derivative of `function` at this series, times `factor`.
    pub(crate) fn slope_times(&self, function: Function, factor: &Self) -> Result<Self> {
        (function.definition().slope)(self, factor)
    }

    /// The solution of `θs = c*θf` and `θc = ±s*θf` with the given constant terms.
    fn rotation(&self, sign: Sign, start: [Self; 2]) -> Result<[Self; 2]> {
        let (recursion, slope) = (Recursion::new(&self.ring, &[1, 1]), self.euler_derivative());
        let [s, c] = [0, 1].map(|i| &start[i] + &recursion.unknowns()[i]);
        let side = |sign, other| {
            Summands::default().plus_product(sign, other, &slope).total(&self.ring).euler_integral()
        };
        let solution = recursion.solve(vec![side(Sign::Plus, &c), side(sign, &s)], None, 0)?;
        Ok([s, c].map(|f| solution.release(&f)))
    }
}
