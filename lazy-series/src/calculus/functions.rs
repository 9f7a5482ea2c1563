//! Elementary functions of a lazy series. The table of them is in `tps`.
//!
//! Where the coefficients commute, a function comes from its differential equation, which divides
//! each part by its degree. Otherwise, and from the first degree that shares a factor with the
//! characteristic, it is a [`taylor`](super::taylor) sum.

use krull_algebra_traits::{Extension, Result, Ring, RingKind};
use krull_tps::function_methods;
use krull_tps::internal::{Analytic, Outer, Sign, first_singular_degree};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::engine::{Advance, Operation, Step};
use crate::nodes::{Recursion, Summands};
use crate::operator::Operator;
use crate::{Expression, Function, PowerSeries};

/// No series is computed up to a prime with more bits.
const REACHABLE_BITS: u64 = 28;

impl<R: Ring> PowerSeries<R> {
    /// A function of this series, over any ring.
    ///
    /// Each takes its principal value at the constant term, and follows that branch.
    /// The ring must have the function's value at the constant term: every ring does where that is
    /// 0 or 1, and [`Constants`](krull_polynomials::Constants) and floats do elsewhere. In
    /// characteristic `p`, evaluation fails at the first degree that needs a Taylor coefficient
    /// with `p` in its denominator. The cost is that of a few products, and for `exp`, `log`, `sin`
    /// and `cos` of a polynomial it is linear.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// assert_eq!((x.exp()? + y).log()?.truncate(2)?.to_string(), "x + y - x*y - 1/2*y^2");
    /// # Ok::<(), krull::Error>(())
    /// ```
    ///
    /// Over a noncommutative ring the constant term must commute with every coefficient, as 0, 1
    /// or a scalar does. Evaluation is [`Undecided`](krull_algebra_traits::Error::Undecided) from
    /// the first part where it does not. Degree `n` costs about `3*sqrt(n)` products.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let matrices = MatrixRing::new(Rationals, 2);
    /// let a = matrices.from_integers([[0, 1], [0, 0]])?;
    /// let b = matrices.from_integers([[0, 0], [1, 0]])?;
    /// let [x, y] = PowerSeriesRing::new(matrices, ["x", "y"]).variables();
    /// let z = ((&a * x).exp()? * (&b * y).exp()?).log()?;
    /// assert_eq!(z.coefficient(&[1, 1])?, (&a * &b - &b * &a) / 2);
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn apply(&self, function: Function) -> Result<Self> {
        if let Some(image) = self.by_formula(function)? {
            return image.checked_at_origin();
        }
        let by_taylor = || self.by_coefficients(function);
        let base = self.ring.base();
        let image = if self.is_constant() {
            self.by_derivative(function)?
        } else if !self.commutes_under(function)? || first_singular_degree(base, 2..3)?.is_some() {
            by_taylor()?
        } else if let Some(regular) = regular_degrees(base) {
            self.by_derivative(function)?.continued_by(by_taylor()?, regular)
        } else {
            self.by_derivative(function)?
        };
        let expression = || Expression::new(Operator::Function(function), [self.expression()?]);
        Ok(image.checked_at_origin()?.bounded(self.degrees.of_function()).written(expression))
    }

    function_methods!();

    /// Whether this series and `function` of it certainly lie in a commutative subring.
    fn commutes_under(&self, function: Function) -> Result<bool> {
        if self.ring.base().kind() >= RingKind::Commutative {
            return Ok(true);
        }
        let Some(p) = self.as_polynomial() else { return Ok(false) };
        Outer::Function(function, p.value_at_origin()).commutes_at(p)
    }

    /// This series below the first degree that is a zero divisor, and `later` from there on.
    fn continued_by(self, later: Self, regular: usize) -> Self {
        if self.as_polynomial().is_some() {
            return self;
        }
        let (ring, bounds, open) = (self.ring.clone(), self.node.bounds, self.open);
        Self::from_operation(&ring, bounds, open, Continued { early: self, later, regular })
    }
}

/// A degree below which none is a zero divisor, or `None` if none that can be reached is one.
fn regular_degrees<R: Ring>(base: &R) -> Option<usize> {
    match base.characteristic() {
        Some(p) if p.is_zero() => None,
        Some(p) if base.kind() >= RingKind::Domain => {
            p.to_usize().filter(|_| p.bits() <= REACHABLE_BITS)
        }
        None if base.has_denominators() || base.rounds() => None,
        _ => Some(2),
    }
}

#[derive(Clone)]
struct Continued<R: Ring> {
    early: PowerSeries<R>,
    later: PowerSeries<R>,
    /// The positive integers below this one are known to be no zero divisors.
    regular: usize,
}

impl<R: Ring> Operation<R> for Continued<R> {
    fn advance(&mut self, step: &mut Step<'_, R>) -> Advance<R> {
        let wanted = step.wanted.clone();
        if self.regular < wanted.end {
            let singular = first_singular_degree(self.early.ring.base(), self.regular..wanted.end)?;
            self.regular = singular.unwrap_or(wanted.end);
        }
        let (source, end) = if wanted.start < self.regular {
            (&self.early, wanted.end.min(self.regular))
        } else {
            (&self.later, wanted.end)
        };
        if !step.need(source, end) {
            return Ok(None);
        }
        match step.single() {
            Some(degree) => step.give(source.node.coefficient(degree)),
            None => {
                Ok(Some((step.graded().copy(source.node.parts().slice(wanted.start..end)), end)))
            }
        }
    }
}

impl<R: Ring> Analytic<R> for PowerSeries<R> {
    fn base(&self) -> &R {
        self.ring.base()
    }

    fn lift(&self, c: R::Element) -> Self {
        self.ring.lift(c)
    }

    fn origin(&self) -> Result<Option<R::Element>> {
        if self.is_open() { Ok(None) } else { self.value_at_origin().map(Some) }
    }

    fn is_constant(&self) -> bool {
        !self.is_open() && self.end() == Some(1)
    }

    fn constant_from(
        &self,
        value: impl Fn(&R, R::Element) -> Result<R::Element> + Send + Sync + 'static,
    ) -> Result<Self> {
        Self::constant_from(self, value)
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        self.checked_add(other)
    }

    fn minus(&self, other: &Self) -> Result<Self> {
        self.checked_sub(other)
    }

    fn negated(&self) -> Self {
        -self
    }

    fn times(&self, other: &Self) -> Result<Self> {
        self.checked_mul(other)
    }

    fn squared(&self) -> Result<Self> {
        Ok(self.pow(2))
    }

    fn over(&self, divisor: &Self) -> Result<Self> {
        self.unit_div(divisor)
    }

    fn exactly_over(&self, divisor: &Self) -> Result<Self> {
        self.checked_div(divisor)
    }

    fn by_coefficients(&self, function: Function) -> Result<Self> {
        Ok(self.taylor_sum(move |_, c| Ok(Outer::Function(function, c))))
    }

    fn unit_root(&self, exponent: &BigRational) -> Result<Self> {
        Self::unit_root(self, exponent)
    }

    fn then(&self, function: Function) -> Result<Self> {
        self.apply(function)
    }

    fn euler(&self) -> Result<Self> {
        Ok(self.euler_derivative())
    }

    fn euler_inverse(&self) -> Result<Self> {
        Ok(self.euler_integral())
    }

    fn growth(&self, start: &Self) -> Result<Self> {
        Ok(Self::growth(self, start))
    }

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
