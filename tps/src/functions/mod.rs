//! Elementary functions of lazy and truncated series alike. The [`table`] says what each is.
//!
//! Where the coefficients commute, a function is its value at the constant term plus the Euler
//! integral of its derivative, which treats all the variables alike. Where the derivative involves
//! the function itself, that is a recursive definition. Elsewhere it is a [`taylor`] sum.

mod characteristic;
mod rounded;
mod special;
mod table;
mod taylor;
mod values;

use krull_algebra_traits::{Result, Ring};
use num_rational::BigRational;

use crate::graded::Sign;
pub use characteristic::first_singular_degree;
pub use special::rational_polylog;
pub use table::Function;
use table::Method;
pub use taylor::{Outer, Taylor, next_hypergeometric};

/// What the table of functions needs of a kind of series, whose coefficients commute.
pub trait Analytic<R: Ring>: Clone + 'static {
    /// The coefficient ring.
    fn base(&self) -> &R;

    /// A constant of the same ring.
    fn lift(&self, c: R::Element) -> Self;

    /// The constant term, unless a recursive definition has yet to give it.
    fn origin(&self) -> Result<Option<R::Element>>;

    /// Whether this is certainly a constant.
    fn is_constant(&self) -> bool;

    /// The constant that `value` makes of the constant term.
    fn constant_from(
        &self,
        value: impl Fn(&R, R::Element) -> Result<R::Element> + Send + Sync + 'static,
    ) -> Result<Self>;

    /// `self + other`.
    fn plus(&self, other: &Self) -> Result<Self>;

    /// `self - other`.
    fn minus(&self, other: &Self) -> Result<Self>;

    /// `-self`.
    fn negated(&self) -> Self;

    /// `self * other`.
    fn times(&self, other: &Self) -> Result<Self>;

    /// `self^2`.
    fn squared(&self) -> Result<Self>;

    /// The quotient by a unit.
    fn over(&self, divisor: &Self) -> Result<Self>;

    /// The quotient by a divisor that need be no unit.
    fn exactly_over(&self, divisor: &Self) -> Result<Self>;

    /// The Taylor series of a function around the constant term, at the rest of this series.
    fn by_coefficients(&self, function: Function) -> Result<Self>;

    /// A rational power of a unit.
    fn unit_root(&self, exponent: &BigRational) -> Result<Self>;

    /// A function of this series.
    fn then(&self, function: Function) -> Result<Self>;

    /// `θself`, which multiplies each part by its degree.
    fn euler(&self) -> Result<Self>;

    /// Each part of positive degree divided by that degree.
    fn euler_inverse(&self) -> Result<Self>;

    /// The solution of `θe = self*e` that begins with the constant unit `start`.
    fn growth(&self, start: &Self) -> Result<Self>;

    /// The solution of `θs = c*θself` and `θc = ±s*θself` with the given constant terms.
    fn rotation(&self, sign: Sign, start: [Self; 2]) -> Result<[Self; 2]>;

    /// An integer of the same ring.
    fn integer(&self, n: i64) -> Self {
        self.lift(self.base().integer(n))
    }

    /// The derivative of `function` at this series, times `factor`.
    fn slope_times(&self, function: Function, factor: &Self) -> Result<Self> {
        (function.definition::<R, Self>().slope)(self, factor)
    }

    /// One function of this series, or else 1, over another.
    fn ratio(&self, above: Option<Function>, below: Function) -> Result<Self> {
        above
            .map_or_else(|| Ok(self.integer(1)), |above| self.then(above))?
            .over(&self.then(below)?)
    }

    /// A function of this series, if it is a rational function of it or of other functions.
    fn by_formula(&self, function: Function) -> Result<Option<Self>> {
        if let Method::Ratio(above, below) = function.definition::<R, Self>().method {
            return self.ratio(above, below).map(Some);
        }
        let Function::Polylog(n @ ..=0) = function else { return Ok(None) };
        let (ratio, mut sum) = (self.over(&self.integer(1).minus(self)?)?, self.integer(0));
        for c in rational_polylog(n.unsigned_abs())?.iter().rev() {
            sum = sum.times(&ratio)?.plus(&self.lift(self.base().big_integer(c)))?;
        }
        Ok(Some(sum))
    }

    /// A function of this series, from its differential equation where that serves.
    fn by_derivative(&self, function: Function) -> Result<Self> {
        if let Some(image) = self.by_formula(function)? {
            return Ok(image);
        }
        if let Some(image) = rounded::apply(self, function)? {
            return Ok(image);
        }
        let start = |function: Function| self.constant_from(move |ring, c| function.at(ring, &c));
        match function.definition::<R, Self>().method {
            Method::Growth => self.euler()?.growth(&start(function)?),
            Method::Rotation { sign, pair, pick } => {
                pick.of(self.rotation(sign, [start(pair[0])?, start(pair[1])?])?)
            }
            // A constant needs no derivative, so it may be a branch point.
            _ if self.is_constant() => start(function),
            Method::GrowthAt(rate) => {
                let start = start(function)?;
                self.then(rate)?.times(&self.euler()?)?.growth(&start)
            }
            Method::Ratio(above, below) => self.ratio(above, below),
            Method::Taylor(_) => self.by_coefficients(function),
            Method::Integral => {
                let start = start(function)?;
                start.plus(&self.slope_times(function, &self.euler()?)?.euler_inverse()?)
            }
        }
    }
}
