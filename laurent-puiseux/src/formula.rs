//! How a series was made from others, as a small shared tree.
//!
//! One cone for all the operands can need very fine rays, which spread a few terms over thousands
//! of degrees. The formula keeps each operand on its own rays, so that a [`Sieve`](crate::sieve)
//! can find just the terms that are asked for.

use std::sync::Arc;

use krull_algebra_traits::internal::Side;
use krull_algebra_traits::{Extension, Multiplication, Ring};
use krull_lazy_series::internal::{Head, Operator};
use krull_lazy_series::{Expression, Function, PowerSeries};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::GridSeries;
use crate::calculus::Weight;
use crate::exponents::{Exponents, is_zero};

/// A larger or deeper formula is dropped. That keeps every walk over one cheap, and safe to write
/// recursively.
const MAX_SIZE: usize = 2000;
const MAX_DEPTH: usize = 100;

/// A series in terms of others, whose rays all lie in its own cone.
#[derive(Clone)]
pub(crate) struct Formula<R: Ring>(Arc<Tree<R>>);

struct Tree<R: Ring> {
    step: Step<R>,
    operands: Vec<Formula<R>>,
    size: usize,
    depth: usize,
}

/// What is done with the operands.
#[derive(Clone)]
pub(crate) enum Step<R: Ring> {
    /// No operands: `x^corner * series(x^rays[0], ...)`.
    Encoded {
        corner: Exponents,
        rays: Vec<Exponents>,
        series: PowerSeries<R>,
    },
    Sum,
    Negative,
    Product,
    /// The first operand over the second, whose least term is constant.
    Quotient(Side),
    /// The product with a monomial.
    Shift(Exponents),
    /// Each term weighted by its exponent along this axis.
    Weighted(Weight, Exponents),
    /// A function of a bounded series.
    Function(Function),
    /// A power of a series whose least term is constant.
    Power(BigRational),
}

impl<R: Ring> Formula<R> {
    /// `None` if it would be too large.
    pub(crate) fn new(step: Step<R>, operands: Vec<Self>) -> Option<Self> {
        let size = 1 + operands.iter().map(|f| f.0.size).sum::<usize>();
        let depth = 1 + operands.iter().map(|f| f.0.depth).max().unwrap_or(0);
        (size <= MAX_SIZE && depth <= MAX_DEPTH)
            .then(|| Self(Arc::new(Tree { step, operands, size, depth })))
    }

    /// `g` at monomials that may be dependent. With many of them, `g` has far more terms than its
    /// image, so its expression is followed as far as that is a formula.
    pub(crate) fn on_rays(
        g: &PowerSeries<R>,
        rays: &[Exponents],
        origin: &Exponents,
    ) -> Option<Self> {
        let leaf = |series: PowerSeries<R>| {
            Self::new(
                Step::Encoded { corner: origin.clone(), rays: rays.to_vec(), series },
                Vec::new(),
            )
        };
        let is_exact = g.ring().base().multiplication() != Multiplication::Schoolbook;
        let expression =
            g.expression().filter(|e| is_exact && !g.is_open() && !e.may_have_poles(g.ring()));
        expression.and_then(|e| Self::of_expression(e, &leaf)).or_else(|| leaf(g.clone()))
    }

    /// An expression with no call, whose divisors are units.
    fn of_expression(
        e: &Expression<R>,
        leaf: &dyn Fn(PowerSeries<R>) -> Option<Self>,
    ) -> Option<Self> {
        let operator = match e.head() {
            Head::Polynomial(p) => return leaf(p.clone().into()),
            Head::Operator(operator) => operator,
            Head::Call(_) => return None,
        };
        let operands = e.operands().iter().map(|e| Self::of_expression(e, leaf));
        let mut operands = operands.collect::<Option<Vec<_>>>()?;
        let step = match operator {
            Operator::Sum => Step::Sum,
            Operator::Product => Step::Product,
            Operator::Negative => Step::Negative,
            Operator::Quotient => Step::Quotient(Side::Right),
            Operator::LeftQuotient => Step::Quotient(Side::Left),
            Operator::Function(function) => Step::Function(*function),
            Operator::Power(n) if n.is_integer() && n.is_positive() => {
                return operands.pop()?.pow(n.to_integer().to_u64()?);
            }
            Operator::Power(n) => Step::Power(n.clone()),
        };
        if !matches!(step, Step::Sum | Step::Product) {
            return Self::new(step, operands);
        }
        let mut operands = operands.into_iter();
        let first = operands.next()?;
        operands.try_fold(first, |all, next| Self::new(step.clone(), vec![all, next]))
    }

    pub(crate) fn step(&self) -> &Step<R> {
        &self.0.step
    }

    pub(crate) fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    /// The same for all clones.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// The product with the monomial that has these exponents.
    pub(crate) fn shifted(self, exponents: Exponents) -> Option<Self> {
        if is_zero(&exponents) { Some(self) } else { Self::new(Step::Shift(exponents), vec![self]) }
    }

    /// A positive power, by repeated squaring.
    pub(crate) fn pow(self, exponent: u64) -> Option<Self> {
        let mut power = self.clone();
        for bit in (0..exponent.checked_ilog2()?).rev() {
            power = Self::new(Step::Product, vec![power.clone(), power])?;
            if (exponent >> bit) & 1 == 1 {
                power = Self::new(Step::Product, vec![power, self.clone()])?;
            }
        }
        Some(power)
    }

    /// The image once the variables have `moved` to other places, and the coefficients are
    /// `embedded` in another ring.
    pub(crate) fn map<S: Ring>(
        &self,
        moved: &dyn Fn(&[BigRational]) -> Exponents,
        embedded: &dyn Fn(&PowerSeries<R>) -> PowerSeries<S>,
    ) -> Formula<S> {
        let step = match self.step() {
            Step::Encoded { corner, rays, series } => Step::Encoded {
                corner: moved(corner),
                rays: rays.iter().map(|ray| moved(ray)).collect(),
                series: embedded(series),
            },
            Step::Sum => Step::Sum,
            Step::Negative => Step::Negative,
            Step::Product => Step::Product,
            Step::Quotient(side) => Step::Quotient(*side),
            Step::Shift(exponents) => Step::Shift(moved(exponents)),
            Step::Weighted(weight, axis) => Step::Weighted(*weight, moved(axis)),
            Step::Function(function) => Step::Function(*function),
            Step::Power(exponent) => Step::Power(exponent.clone()),
        };
        let operands = self.operands().iter().map(|f| f.map(moved, embedded)).collect();
        Formula(Arc::new(Tree { step, operands, size: self.0.size, depth: self.0.depth }))
    }
}

impl<R: Ring, const RAMIFIED: bool> GridSeries<R, RAMIFIED> {
    /// This series as an operand: its formula, or else its encoding.
    pub(crate) fn operand(&self) -> Formula<R> {
        self.formula.clone().unwrap_or_else(|| {
            let (corner, rays) = (self.corner.clone(), self.cone.rays().to_vec());
            let step = Step::Encoded { corner, rays, series: self.series.clone() };
            Formula(Arc::new(Tree { step, operands: Vec::new(), size: 1, depth: 1 }))
        })
    }

    /// The same series with a formula, unless it is a finite sum, which needs none.
    pub(crate) fn made_by(self, formula: impl FnOnce() -> Option<Formula<R>>) -> Self {
        let formula = if self.series.as_polynomial().is_some() { None } else { formula() };
        Self { formula, ..self }
    }
}
