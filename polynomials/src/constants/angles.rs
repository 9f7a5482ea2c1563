//! Sines and cosines at rational multiples of pi, and the addition theorems.

use std::collections::BTreeMap;

use krull_algebra_traits::internal::signed_power;
use krull_algebra_traits::{AbelianGroup, Elementary, Error, Extension, Result, Ring};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use super::{Constant, Constants};
use crate::enclosure::{Rectangle, refine};
use crate::{Factoring, Polynomial, RationalFunction, RationalFunctionField};

/// The sines that need no nested root, by their angle in degrees. Each is `(a*√b + c*√d)/4`.
const SINES: [(u8, [i64; 4]); 9] = [
    (0, [0, 1, 0, 1]),
    (15, [1, 6, -1, 2]),
    (18, [1, 5, -1, 1]),
    (30, [2, 1, 0, 1]),
    (45, [2, 2, 0, 1]),
    (54, [1, 5, 1, 1]),
    (60, [2, 3, 0, 1]),
    (75, [1, 6, 1, 2]),
    (90, [4, 1, 0, 1]),
];

/// No higher multiple of an angle is formed, and no finer part of pi.
const MAX_MULTIPLE: u64 = 360;
/// The most bits that are spent to tell one root of unity from the others.
const MOST_BITS: u64 = 1 << 10;

/// One term of the argument of an exponential, sine or cosine, without its rational factor.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Direction {
    is_angle: bool,
    /// The exponents of the symbols.
    monomial: Vec<usize>,
}

/// An exponential, sine or cosine at a rational combination of directions.
struct Call {
    position: usize,
    function: Elementary,
    argument: Vec<(Direction, BigRational)>,
}

impl<K: Factoring> Constants<K> {
    /// The sine or cosine of `a`, if that is a multiple of pi in the table and `K` has the value.
    pub(super) fn special_value(
        &self,
        function: Elementary,
        a: &Constant<K>,
    ) -> Result<Option<Constant<K>>> {
        let Some(turns) = self.as_multiple_of_pi(a) else { return Ok(None) };
        let degrees = turns * BigInt::from(180)
            + BigInt::from(if function == Elementary::Cos { 90 } else { 0 });
        if !degrees.is_integer() {
            return Ok(None);
        }
        let (half_turns, degrees) = degrees.to_integer().div_mod_floor(&180.into());
        let degrees = degrees.to_u8().map(|degrees| degrees.min(180 - degrees));
        let Some((_, [a, b, c, d])) = SINES.iter().find(|(own, _)| Some(*own) == degrees) else {
            return Ok(None);
        };

        let base = self.base();
        // The root of 6 is built from those of 2 and 3, which other angles need by themselves.
        let root = |n: i64| base.root(&base.integer(n), 2);
        let term = |multiple: i64, radicand: i64| {
            let root = if radicand == 6 { base.mul(&root(2)?, &root(3)?) } else { root(radicand)? };
            Ok(base.mul(&base.integer(multiple), &root))
        };
        let sum = match term(*a, *b).and_then(|first| Ok(base.add(&first, &term(*c, *d)?))) {
            Err(Error::Undefined(_)) => return Ok(None),
            sum => sum?,
        };
        let divisor = BigInt::from(if half_turns.is_even() { 4 } else { -4 });
        Ok(Some(self.lift(base.div_integer(&sum, &divisor)?)))
    }

    fn as_multiple_of_pi(&self, a: &Constant<K>) -> Option<BigRational> {
        match &self.directions(a, true)?[..] {
            [(direction, multiple)] if self.is_pi(direction) => Some(multiple.clone()),
            _ => None,
        }
    }

    fn is_pi(&self, direction: &Direction) -> bool {
        let mut powers = direction.monomial.iter().enumerate().filter(|&(_, &e)| e > 0);
        matches!((powers.next(), powers.next()), (Some((position, 2)), None) if self.call(position).is_none() && self.adjoined(position).is_none())
    }

    /// The terms of `a`, if it is a polynomial in the symbols with rational coefficients.
    fn directions(&self, a: &Constant<K>, is_angle: bool) -> Option<Vec<(Direction, BigRational)>> {
        let denominator = self.base().as_rational(&a.0.denominator().as_constant()?)?;
        let term = |(mut monomial, c): (Vec<usize>, _)| {
            monomial.truncate(monomial.iter().rposition(|&e| e > 0).map_or(0, |last| last + 1));
            Some((Direction { is_angle, monomial }, self.base().as_rational(c)? / &denominator))
        };
        a.0.numerator().terms().map(term).collect()
    }

    /// Whether `a` is zero once its exponentials, sines and cosines are written in one exponential
    /// for each direction of their arguments. That of pi is a root of unity.
    pub(super) fn vanishes_by_addition_theorems(&self, a: &Constant<K>) -> Result<bool> {
        let numerator = a.0.numerator();
        let call = |position| {
            let (function, argument) = self.call(position)?;
            let is_angle = matches!(function, Elementary::Sin | Elementary::Cos);
            let argument = self
                .directions(&argument, is_angle)
                .filter(|_| is_angle || function == Elementary::Exp)?;
            Some(Call { position, function, argument })
        };
        let calls: Vec<_> = numerator.raw().occurring().into_iter().filter_map(call).collect();
        let mut denominators = BTreeMap::new();
        for (direction, multiple) in calls.iter().flat_map(|call| &call.argument) {
            let common = denominators.entry(direction.clone()).or_insert_with(BigInt::one);
            *common = common.lcm(multiple.denom());
        }

        let is_small = |n: &BigInt| n.magnitude().to_u64().is_some_and(|n| n <= MAX_MULTIPLE);
        let mut multiples = calls.iter().flat_map(|call| &call.argument);
        if calls.is_empty()
            || !denominators.values().all(is_small)
            || !multiples
                .all(|(own, multiple)| is_small(&(multiple * &denominators[own]).to_integer()))
        {
            return Ok(false);
        }

        let count = a.symbol_count();
        let field =
            RationalFunctionField::new(self.base().clone(), vec![""; count + denominators.len()])?;
        let mut point = (0..count).map(|i| field.variable(i)).collect::<Result<Vec<_>>>()?;
        for call in &calls {
            point[call.position] = match self.in_exponentials(call, &denominators, &field) {
                Err(Error::Undefined(_)) => return Ok(false),
                value => value?,
            };
        }
        let lift = |c: &K::Element| Ok(field.lift(field.base().lift(c.clone())));
        let value = numerator.evaluate_in(&field, &point, &lift)?;

        let mut directions = (count..).zip(&denominators);
        match directions.find(|(_, (own, _))| own.is_angle && self.is_pi(own)) {
            Some((position, (_, parts))) => {
                let parts = parts.to_usize().unwrap_or(1);
                self.vanishes_at_root_of_unity(value.numerator(), position, parts)
            }
            None => Ok(field.is_zero(&value)),
        }
    }

    /// Whether `p` is zero with `exp(i*pi/n)` for the variable at `position`. That is a simple root of
    /// `z^n + 1`, so it is one of their gcd if an enclosure shows it to be none of the cofactor.
    fn vanishes_at_root_of_unity(
        &self,
        p: &Polynomial<K>,
        position: usize,
        n: usize,
    ) -> Result<bool> {
        let binomial = p.ring().variable(position)?.pow(n as u64)? + p.ring().one();
        let cofactor = binomial.checked_div(&binomial.gcd(p)?)?;
        if cofactor.degree() == Some(n) {
            return Ok(false);
        }
        let attempt = |precision| {
            let root = (-&Rectangle::one(precision)).root(n)?;
            let mut sum = Rectangle::ZERO;
            for (exponents, c) in cofactor.terms() {
                sum = &sum
                    + &(&self.enclose_number(c, precision)? * &root.pow(exponents[position])?);
            }
            Ok(sum.excludes_zero().then_some(()))
        };
        Ok(refine(MOST_BITS, attempt)?.is_some())
    }

    /// The value of `call`. The last variables of `field` are the exponentials of the directions
    /// over their `denominators`, or of `i` times that for an angle.
    fn in_exponentials(
        &self,
        call: &Call,
        denominators: &BTreeMap<Direction, BigInt>,
        field: &RationalFunctionField<K>,
    ) -> Result<RationalFunction<K>> {
        let mut exponential = field.one();
        let first = field.names().len() - denominators.len();
        for (position, (direction, denominator)) in (first..).zip(denominators) {
            if let Some((_, multiple)) = call.argument.iter().find(|(own, _)| own == direction) {
                let exponent = (multiple * denominator).to_integer();
                exponential = exponential.checked_mul(&signed_power(
                    field,
                    &field.variable(position)?,
                    &exponent,
                )?)?;
            }
        }

        let (base, inverse) = (self.base(), exponential.inverse()?);
        let (numerator, divisor) = match call.function {
            Elementary::Cos => (exponential.checked_add(&inverse)?, base.integer(2)),
            Elementary::Sin => {
                (exponential.checked_sub(&inverse)?, base.root(&base.integer(-4), 2)?)
            }
            _ => return Ok(exponential),
        };
        numerator.checked_div(&field.lift(field.base().lift(divisor)))
    }
}
