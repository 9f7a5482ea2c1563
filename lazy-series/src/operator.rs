//! The operations in an expression, with their values and their derivatives.

use krull_algebra_traits::internal::{ByValue, check_commutative};
use krull_algebra_traits::{Result, Ring};
use krull_tps::internal::Analytic;
use num_rational::BigRational;

use crate::{Function, PowerSeries, PowerSeriesRing};

/// An operation on series. A fractional power is that of a unit.
#[derive(Clone)]
#[expect(missing_docs, reason = "hidden")]
pub enum Operator {
    Sum,
    Negative,
    /// In the order of the operands.
    Product,
    /// The first operand over the second, which need not be a unit.
    Quotient,
    LeftQuotient,
    Power(BigRational),
    Function(Function),
}

impl PartialEq for Operator {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Power(a), Self::Power(b)) => ByValue::of(a) == ByValue::of(b),
            (Self::Function(f), Self::Function(g)) => f == g,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Operator {
    /// The value on the operands `f`.
    pub fn apply<R: Ring>(
        &self,
        ring: &PowerSeriesRing<R>,
        f: &[PowerSeries<R>],
    ) -> Result<PowerSeries<R>> {
        match self {
            Self::Sum => Ok(ring.sum(f)),
            Self::Negative => Ok(-&f[0]),
            Self::Product => Ok(ring.product(f)),
            Self::Quotient => f[0].checked_div(&f[1]),
            Self::LeftQuotient => f[0].left_div(&f[1]),
            Self::Power(exponent) => f[0].pow_rational(exponent),
            Self::Function(function) => f[0].apply(*function),
        }
    }

    /// The derivative of `value`, given those of the operands `f`.
    pub(crate) fn slope<R: Ring>(
        &self,
        ring: &PowerSeriesRing<R>,
        f: &[PowerSeries<R>],
        slopes: &[PowerSeries<R>],
        value: &dyn Fn() -> Result<PowerSeries<R>>,
    ) -> Result<PowerSeries<R>> {
        let leibniz = |i: usize| ring.product(f[..i].iter().chain([&slopes[i]]).chain(&f[i + 1..]));
        match self {
            Self::Sum => Ok(ring.sum(slopes)),
            Self::Negative => Ok(-&slopes[0]),
            Self::Product => Ok(ring.sum((0..f.len()).map(leibniz))),
            Self::Quotient => (&slopes[0] - value()? * &slopes[1]).checked_div(&f[1]),
            Self::LeftQuotient => (&slopes[0] - &slopes[1] * value()?).left_div(&f[1]),
            Self::Power(exponent) => {
                check_commutative(ring, "the power rule")?;
                let lowered = exponent - BigRational::from_integer(1.into());
                Ok(f[0].pow_rational(&lowered)? * &slopes[0] * exponent)
            }
            Self::Function(function) => {
                check_commutative(ring, "the chain rule")?;
                match function {
                    Function::Exp => Ok(&slopes[0] * value()?),
                    _ => f[0].slope_times(*function, &slopes[0]),
                }
            }
        }
    }
}
