//! Sums, products, powers and quotients.

use std::borrow::Borrow;

use krull_algebra_traits::internal::{Operand, Side, check_same, operate, power};
use krull_algebra_traits::{
    AbelianGroup, Error, Extension, Result, Ring, pow_method, scale_methods,
};
use krull_polynomials::Polynomial;
use krull_runtime::unmetered;
use krull_tps::internal::Sign;
use num_rational::BigRational;

use crate::degrees::Degrees;
use crate::engine::Bounds;
use crate::nodes::{Failure, Summands};
use crate::operator::Operator;
use crate::{Expression, PowerSeries, PowerSeriesRing};

/// Polynomials are combined at once while that takes at most this many operations on terms. It is
/// cheaper than a node, and it makes their orders and their zeros exact.
const FOLDED_TERMS: usize = 64;

/// `±f`, or `±f*g`.
pub(crate) type Summand<'a, R> = (Sign, &'a PowerSeries<R>, Option<&'a PowerSeries<R>>);

impl<R: Ring> PowerSeriesRing<R> {
    /// The sum of `summands` as one node, with its expression.
    pub(crate) fn combine(&self, summands: &[Summand<'_, R>]) -> PowerSeries<R> {
        let mut operands = summands.iter().flat_map(|&(_, f, g)| [Some(f), g]).flatten();
        if let Err(error) = operands.try_for_each(|f| check_same(self, &f.ring)) {
            return self.failure(error);
        }
        if let Some(polynomial) = self.fold(summands) {
            return self.of_polynomial(polynomial);
        }
        let node = summands.iter().fold(Summands::default(), |sum, &(sign, f, g)| match g {
            Some(g) => sum.plus_product(sign, f, g),
            None => sum.plus(sign, f),
        });
        let term = |&(sign, f, g): &Summand<'_, R>| match g {
            Some(g) => {
                Expression::new(Operator::Product, [f.expression()?, g.expression()?])?.signed(sign)
            }
            None => f.expression()?.signed(sign),
        };
        let degrees = summands
            .iter()
            .map(|&(_, f, g)| g.map_or_else(|| f.degrees.clone(), |g| f.degrees.times(&g.degrees)));
        node.total(self)
            .bounded(degrees.reduce(|a, b| a.plus(&b)).unwrap_or(Degrees::UNBOUNDED))
            .expressed(|| {
                let terms = summands.iter().filter(|(_, f, g)| g.is_some() || !self.is_zero(f));
                match &terms.map(term).collect::<Option<Vec<_>>>()?[..] {
                    [only] => Some(only.clone()),
                    terms => Expression::new(Operator::Sum, terms),
                }
            })
    }

    fn fold(&self, summands: &[Summand<'_, R>]) -> Option<Polynomial<R>> {
        let (mut work, mut terms) = (0, Vec::new());
        for &(sign, f, g) in summands {
            let (f, g) = (
                f.as_polynomial()?,
                match g {
                    Some(g) => Some(g.as_polynomial()?),
                    None => None,
                },
            );
            work +=
                f.raw().len().saturating_mul(g.map_or(1, |g| g.raw().len())).min(FOLDED_TERMS + 1);
            if work > FOLDED_TERMS {
                return None;
            }
            let term = g.map_or_else(|| Ok(f.clone()), |g| unmetered(|| f.checked_mul(g))).ok()?;
            terms.push(if sign == Sign::Minus { -term } else { term });
        }
        self.polynomials().sum(terms).ok()
    }

    pub(crate) fn failure(&self, error: Error) -> PowerSeries<R> {
        PowerSeries::from_operation(
            self,
            Bounds { unchecked: true, ..Bounds::ANY },
            None,
            Failure(error),
        )
    }

    /// The sum of any number of series, as one node that stores no partial sums.
    pub fn sum(&self, summands: impl IntoIterator<Item: Borrow<PowerSeries<R>>>) -> PowerSeries<R> {
        let summands: Vec<_> = summands.into_iter().collect();
        self.combine(&summands.iter().map(|f| (Sign::Plus, f.borrow(), None)).collect::<Vec<_>>())
    }

    /// The sum of `weight * series` over the pairs, as one node.
    pub fn weighted_sum<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a Polynomial<R>, &'a PowerSeries<R>)>,
    ) -> PowerSeries<R> {
        let weigh = |(weight, f)| (operate(f, || self.from_polynomial(weight)), f);
        let pairs: Vec<(_, &PowerSeries<R>)> = pairs.into_iter().map(weigh).collect();
        self.dot(pairs.iter().map(|(weight, f)| (weight, *f)))
    }

    /// The product of any number of series, in their order, as a balanced tree.
    pub fn product(
        &self,
        factors: impl IntoIterator<Item: Borrow<PowerSeries<R>>>,
    ) -> PowerSeries<R> {
        let mut level: Vec<_> = factors.into_iter().map(|f| f.borrow().clone()).collect();
        while level.len() > 1 {
            level = level
                .chunks(2)
                .map(|pair| pair[1..].iter().fold(pair[0].clone(), |f, g| f * g))
                .collect();
        }
        level.into_iter().fold(self.one(), |one, product| one * product)
    }
}

impl<R: Ring> PowerSeries<R> {
    /// Whether this is certainly 1.
    pub(crate) fn is_one(&self) -> bool {
        self.as_polynomial().is_some_and(|p| {
            p.degree() == Some(0) && self.ring.base().is_one(&p.raw().coefficients[0])
        })
    }

    fn combine_with(&self, other: &Self, summands: &[Summand<'_, R>]) -> Result<Self> {
        check_same(&self.ring, &other.ring).map(|()| self.ring.combine(summands))
    }

    /// `self + other`.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.combine_with(other, &[(Sign::Plus, self, None), (Sign::Plus, other, None)])
    }

    /// `self - other`.
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.combine_with(other, &[(Sign::Plus, self, None), (Sign::Minus, other, None)])
    }

    /// `self * other`. It takes quasi-linear time where the ring has a fast product, however its
    /// parts are asked for, and linear time if one factor is a short polynomial.
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.combine_with(other, &[(Sign::Plus, self, Some(other))])
    }

    pow_method!(lazy);

    /// By repeated squaring.
    pub(crate) fn natural_power(&self, exponent: u64) -> Self {
        let power =
            operate(self, || power(self, &exponent.into(), || self.ring.one(), Self::checked_mul));
        if exponent <= 1 {
            return power;
        }
        power.written(|| {
            Expression::new(
                Operator::Power(BigRational::from_integer(exponent.into())),
                [self.expression()?],
            )
        })
    }

    /// The inverse. Fails unless the constant term, which is computed now, is a unit.
    ///
    /// A long range costs about 1.5 products by Newton's iteration. The inverse of a short
    /// polynomial is linear in the output.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    /// assert_eq!((2 - x).inverse()?.truncate(1)?.to_string(), "1/2 + 1/4*x");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn inverse(&self) -> Result<Self> {
        self.ring.one().unit_div(self)
    }

    /// The right quotient: the `q` with `q * divisor = self`.
    ///
    /// The divisor need not be a unit. The quotient is then computed by exact divisions, and
    /// evaluation fails at the first part which shows that it is no power series. It is
    /// [`Error::Undecided`] unless the divisor's first part is known to be no zero divisor.
    /// Within a recursive definition, a divisor that involves the unknowns must be a unit.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    /// let slope = (x.exp()? - y.exp()?).checked_div(&(x - y))?;
    /// assert_eq!(slope.truncate(1)?.to_string(), "1 + 1/2*x + 1/2*y");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn checked_div(&self, divisor: &Self) -> Result<Self> {
        self.quotient(divisor, Side::Right)
    }

    /// The left quotient: the `q` with `divisor * q = self`. See [`checked_div`](Self::checked_div).
    pub fn left_div(&self, divisor: &Self) -> Result<Self> {
        self.quotient(divisor, Side::Left)
    }

    /// The operator's quotient, which computes nothing until it is asked.
    pub(crate) fn deferred_div(&self, divisor: &Self) -> Result<Self> {
        if divisor.is_open() || (divisor.node.known() > 0 && divisor.node.order().1) {
            return self.checked_div(divisor);
        }
        check_same(&self.ring, &divisor.ring)?;
        let (f, g) = (self.clone(), divisor.clone());
        let quotient = self.ring.deferred(
            Bounds { unchecked: true, ..Bounds::ANY },
            self.open,
            Some(divisor),
            move || f.checked_div(&g),
        );
        Ok(self.as_quotient(quotient, divisor, Operator::Quotient))
    }

    /// `self / divisor` for a divisor that must be a unit.
    pub(crate) fn unit_div(&self, divisor: &Self) -> Result<Self> {
        self.unit_quotient(divisor, Side::Right)
    }

    fn quotient(&self, divisor: &Self, side: Side) -> Result<Self> {
        match self.unit_quotient(divisor, side) {
            Err(no_unit @ Error::Undefined(_)) if self.ring == divisor.ring && !self.is_one() => {
                let quotient = self.restricted_div(divisor, side, no_unit)?;
                Ok(if side == Side::Right {
                    self.as_quotient(quotient, divisor, Operator::Quotient)
                } else {
                    quotient
                })
            }
            quotient => quotient,
        }
    }

    /// The quotient by a unit that stands on `side`.
    pub(crate) fn unit_quotient(&self, divisor: &Self, side: Side) -> Result<Self> {
        check_same(&self.ring, &divisor.ring)?;
        if !divisor.is_open() {
            let unit = divisor.dividing(None, side, false).value_at_origin()?;
            if divisor.end() == Some(1) {
                let unit = self.ring.lift(unit);
                let (a, b) = side.arrange(self, &unit);
                return a.checked_mul(b);
            }
        }
        let quotient = divisor.dividing(Some(self), side, !divisor.is_open());
        Ok(self.as_quotient(
            quotient,
            divisor,
            if side == Side::Right { Operator::Quotient } else { Operator::LeftQuotient },
        ))
    }

    /// The same series with the expression `dividend/divisor`, which the caller knows it to be.
    #[doc(hidden)]
    pub fn known_as_quotient(self, dividend: &Self, divisor: &Self) -> Self {
        dividend.as_quotient(self, divisor, Operator::Quotient)
    }

    fn as_quotient(&self, quotient: Self, divisor: &Self, operator: Operator) -> Self {
        let degrees = self.degrees.times(&divisor.degrees.of_function());
        quotient
            .bounded(degrees)
            .written(|| Expression::new(operator, [self.expression()?, divisor.expression()?]))
    }

    scale_methods!();
}

impl<R: Ring> Operand for PowerSeries<R> {
    type Ring = PowerSeriesRing<R>;

    fn parent(&self) -> &PowerSeriesRing<R> {
        &self.ring
    }

    fn fail(&self, error: Error) -> Self {
        self.ring.failure(error)
    }
}
