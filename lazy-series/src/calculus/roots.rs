//! Roots and rational powers.

use krull_algebra_traits::{Error, Exponent, Extension, Result, Ring, RingKind};
use krull_polynomials::internal::Packing;
use krull_tps::internal::{Sign, lift, lift_decides, polynomial_root, singular_index};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::defined::System;
use crate::nodes::{Recursion, Summands};
use crate::operator::Operator;
use crate::{Expression, PowerSeries};

impl<R: Ring> PowerSeries<R> {
    /// The square root. See [`pow_rational`](Self::pow_rational).
    pub fn sqrt(&self) -> Result<Self> {
        self.pow_rational((1, 2))
    }

    /// A rational power, wherever it is a power series: over Z, in characteristic `p`, and of a
    /// series that is no unit. [`Ring::root`] chooses the root of the first coefficient.
    ///
    /// Evaluation fails at the first part which shows that there is no such series. A first part
    /// that may be nilpotent proves nothing, nor in general does an index that is a zero divisor,
    /// so there a root that is not found is [`Error::Undecided`].
    ///
    /// Over a noncommutative ring the series must be a unit, and the root of its constant term must
    /// commute with every coefficient, as 1 or a scalar does. The cost is O(log index) products.
    ///
    /// ```
    /// use krull::prelude::*;
    ///
    /// let [x] = PowerSeriesRing::new(Integers, ["x"]).variables();
    /// assert_eq!((x.pow(2) - 4 * x.pow(3)).sqrt()?.truncate(4)?.to_string(), "x - 2*x^2 - 2*x^3 - 4*x^4");
    /// # Ok::<(), krull::Error>(())
    /// ```
    pub fn pow_rational(&self, exponent: impl Exponent) -> Result<Self> {
        self.raised(&exponent.to_rational()?)
    }

    fn raised(&self, exponent: &BigRational) -> Result<Self> {
        let (numerator, index) = exponent
            .numer()
            .magnitude()
            .to_u64()
            .zip(exponent.denom().to_u64())
            .ok_or_else(Packing::overflow)?;
        let root = match index {
            1 => self.clone(),
            _ if self.is_open() || self.is_unit()? => return self.unit_root(exponent),
            // Which root this is would not survive a substitution into `self^(1/index)`.
            _ => {
                let root = self.root_of_non_unit(index)?.bounded(self.degrees.of_function());
                match root.as_polynomial() {
                    Some(_) => root,
                    None => {
                        System::describe(vec![root.bare()], |r| Ok(vec![r[0].pow(index) - self]))
                            .swap_remove(0)
                    }
                }
            }
        };
        if exponent.is_negative() { root.pow(numerator).inverse() } else { Ok(root.pow(numerator)) }
    }

    fn as_power(&self, power: Self, exponent: &BigRational) -> Self {
        power
            .bounded(self.degrees.of_function())
            .written(|| Expression::new(Operator::Power(exponent.clone()), [self.expression()?]))
    }

    /// A rational power of a unit.
    pub(crate) fn unit_root(&self, exponent: &BigRational) -> Result<Self> {
        let (base, (numerator, index)) = (
            self.ring.base(),
            exponent
                .numer()
                .magnitude()
                .to_u64()
                .zip(exponent.denom().to_u64())
                .ok_or_else(Packing::overflow)?,
        );
        let start = self.constant_from(move |ring, c| ring.root(&c, index))?;
        let raise = |root: Self| {
            if exponent.is_negative() {
                root.pow(numerator).inverse()
            } else {
                Ok(root.pow(numerator))
            }
        };
        if base.kind() == RingKind::General {
            let power = raise(self.relaxed_root(start, index)?)?;
            return Ok(self.as_power(power.checked_at_origin()?, exponent));
        }
        if base.kind() < RingKind::Domain && self.end() != Some(1) {
            match base.inverse(&base.big_integer(&index.into())) {
                Err(Error::Undefined(_)) => return raise(start * self.singular_root(index)?),
                Err(error @ (Error::Limit(_) | Error::Cancelled)) => return Err(error),
                _ => {}
            }
        }
        let is_field = base.kind() == RingKind::Field;
        let characteristic = base.characteristic().filter(|_| base.kind() >= RingKind::Domain);
        let power =
            match characteristic.as_ref().map(|p| (p.is_zero() || p.bits() > 48, p.to_u64())) {
                // Every degree that can be reached is invertible.
                Some((true, _)) if is_field => {
                    (self.euler_derivative().unit_div(self)? * exponent).growth(&raise(start)?)
                }
                Some((false, Some(p))) if index % p == 0 => self
                    .frobenius_root(p)?
                    .pow_rational(&(exponent * BigRational::from_integer(p.into())))?,
                _ => raise(self.root_from(start, 0, index)?)?,
            };
        Ok(self.as_power(power.checked_at_origin()?, exponent))
    }

    /// The root of this unit over its constant term, for an index that is no unit, in a ring that
    /// is no domain. It is one of many, so it has no expression to carry through a substitution.
    fn singular_root(&self, index: u64) -> Result<Self> {
        let base = self.ring.base();
        let normalized = self * self.constant_from(|ring, c| ring.inverse(&c))?;
        if let Some(root) = normalized.root_of_lifted_polynomial(index)? {
            return Ok(root);
        }
        if lift_decides(base, index) {
            return Ok(normalized.lifted_root(index));
        }
        Err(singular_index(base, index))
    }

    /// The root of a polynomial over Z/m that is a power over the integers as it is written.
    fn root_of_lifted_polynomial(&self, index: u64) -> Result<Option<Self>> {
        let (base, Some(f)) = (self.ring.base(), self.as_polynomial()) else { return Ok(None) };
        let root = lift(f).and_then(|f| polynomial_root(&f, index));
        match root.and_then(|root| root.map_coefficients(base, |c| base.rational(c))) {
            Ok(root) => self.ring.from_polynomial(&root).map(Some),
            Err(Error::Undefined(_) | Error::Undecided(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// The `p`-th root in characteristic `p`.
    fn frobenius_root(&self, p: u64) -> Result<Self> {
        let n = self.ring.names().len();
        let shrink =
            |i| (0..n).map(|j| BigRational::new(i64::from(i == j).into(), p.into())).collect();
        let (base, shrunk) = (
            self.ring.base().clone(),
            self.transform_monomials(&self.ring, &(0..n).map(shrink).collect::<Vec<_>>())?,
        );
        Ok(shrunk.map_coefficients(self.ring.base(), move |c| base.root(c, p)))
    }

    fn root_of_non_unit(&self, index: u64) -> Result<Self> {
        let (base, Some(order)) = (self.ring.base(), self.order()?) else {
            return Ok(self.clone());
        };
        if base.kind() < RingKind::Domain {
            return self.root_of_lifted_polynomial(index)?.ok_or_else(|| Error::undecided(format!(
                "over {base:?}, the first part of a series that is no unit does not determine its roots"
            )));
        }
        if let Some(p) = base
            .characteristic()
            .and_then(|p| p.to_u64())
            .filter(|&p| p > 0 && index.is_multiple_of(p))
        {
            return self
                .frobenius_root(p)?
                .pow_rational(BigRational::new(1.into(), (index / p).into()));
        }
        let first = polynomial_root(&self.homogeneous_part(order)?, index)?;
        self.root_from(self.ring.of_polynomial(first), (order as u64 / index) as usize, index)?
            .checked_at_origin()
    }

    /// The root whose first part, of degree `order`, is `start`: Newton's iteration on `g^index = self`.
    fn root_from(&self, start: Self, order: usize, index: u64) -> Result<Self> {
        let (f, first, recursion) =
            (self.clone(), start.clone(), Recursion::new(&self.ring, &[order + 1]));
        let root = &start + &recursion.unknowns()[0];
        let newton = move |rest: &[Self], known: usize| {
            let g = &first + &rest[0];
            let lower = g.pow(index - 1);
            let excess =
                Summands::default().plus(Sign::Plus, &f).plus_product(Sign::Minus, &lower, &g);
            let excess =
                excess.within(&f.ring, known + (order as u64 * (index - 1)) as usize..usize::MAX);
            Ok(vec![
                excess
                    .checked_div(&(lower * BigInt::from(index)))
                    .map_err(|e| e.context("the root is no power series"))?,
            ])
        };
        Ok(recursion.iterate(self.open, order, Box::new(newton)).release(&root))
    }
}
