//! Rational numbers that depend on the index, such as the exponents in a term.

use krull_ground::internal::lcm;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::range::{Range, Since, both};
use super::sequence::Sequence;

/// Up to this, a constant exponent or lower index is multiplied out.
const MAX_FACTORS: u32 = 32;
/// A number with more bits is not formed as a bound.
const MAX_BITS: u64 = 1 << 12;

#[derive(Clone, Default)]
pub struct Quantity {
    pub range: Range,
    /// A common denominator of its values, wherever the range holds.
    pub denominator: Option<BigInt>,
    /// When its form shows that it is not zero, as that of `(-1)^k` does.
    is_unit: Since,
}

impl From<Sequence> for Quantity {
    fn from(sequence: Sequence) -> Self {
        Self { denominator: sequence.denominator(), range: sequence.into(), is_unit: None }
    }
}

impl Quantity {
    pub fn constant(c: impl Into<BigRational>) -> Self {
        Sequence::constant(c).into()
    }

    pub fn integer(n: i64) -> Self {
        Self::constant(BigInt::from(n))
    }

    /// Any integer in `range`.
    pub fn whole(range: Range) -> Self {
        Self { range, denominator: Some(BigInt::one()), is_unit: None }
    }

    fn new(range: Range, denominator: Option<BigInt>, is_unit: Since) -> Self {
        let denominator = range.exact().map_or(denominator, Sequence::denominator);
        Self { range, denominator, is_unit }
    }

    pub fn is_whole(&self) -> bool {
        self.denominator.as_ref().is_some_and(One::is_one)
    }

    pub fn non_zero(&self) -> Since {
        self.is_unit.or_else(|| self.range.non_zero())
    }

    pub fn as_constant(&self) -> Option<BigRational> {
        let [offset, slope] = self.range.exact()?.as_linear()?;
        slope.is_zero().then_some(offset)
    }

    /// Whether this is a constant times `index`, which is `start + i`.
    pub fn is_multiple_of(&self, index: &Self) -> bool {
        let linear = |n: &Self| n.range.exact()?.as_linear();
        linear(self)
            .zip(linear(index))
            .is_some_and(|([offset, slope], [start, _])| offset == slope * start)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let denominators = self.denominator.as_ref().zip(other.denominator.as_ref());
        Self::new(self.range.plus(&other.range), denominators.map(|(a, b)| lcm(a, b)), None)
    }

    pub fn times(&self, other: &Self) -> Self {
        let denominators = self.denominator.as_ref().zip(other.denominator.as_ref());
        let is_unit = both(self.non_zero(), other.non_zero());
        Self::new(self.range.times(&other.range), denominators.map(|(a, b)| a * b), is_unit)
    }

    /// Wherever it exists.
    pub fn reciprocal(&self) -> Self {
        let range = match self.range.exact().and_then(Sequence::reciprocal) {
            Some(reciprocal) => reciprocal.into(),
            None => Range::integer(0).or_more().given(self.range.positive()),
        };
        Self::new(range, None, Some(0))
    }

    /// The sum of `count` values, each of which is a value of this quantity.
    pub fn summed(&self, count: &Self) -> Self {
        Self::new(self.range.times(&count.range), self.denominator.clone(), None)
    }

    /// A power with a whole exponent.
    pub fn pow(&self, exponent: &Self) -> Self {
        let count = exponent.as_constant().and_then(|n| n.abs().to_integer().to_u32());
        if let Some(count) = count.filter(|&count| count <= MAX_FACTORS) {
            let power = (0..count).fold(Self::integer(1), |power, _| power.times(self));
            return if exponent.range.non_negative().is_some() {
                power
            } else {
                power.reciprocal()
            };
        }
        if let Some(power) = self.geometric(exponent) {
            return power;
        }
        // Bernoulli's inequality: `b^n >= 1 + n*(b - 1)` for `b >= 1` and `n >= 0`.
        let (excess, is_natural) =
            (self.range.minus(&Range::integer(1)), exponent.range.non_negative());
        let range = match excess.non_negative() {
            Some(_) => excess.times(&exponent.range).plus(&Range::integer(1)).or_more(),
            None if self.as_constant().is_some_and(|c| c.abs().is_one()) => {
                return Self {
                    is_unit: Some(0),
                    ..Self::whole(Range::integer(-1).up_to(&Range::integer(1)))
                };
            }
            None => Range::default(),
        };
        let denominator =
            self.denominator.clone().filter(|_| self.is_whole() && is_natural.is_some());
        Self::new(
            range.given(both(excess.non_negative(), is_natural)),
            denominator,
            self.non_zero(),
        )
    }

    /// A constant to a power that is linear in the index.
    fn geometric(&self, exponent: &Self) -> Option<Self> {
        let base = self.as_constant().filter(|base| !base.is_zero())?;
        let bits = base.numer().bits().max(base.denom().bits());
        let raise = |n: BigRational| {
            let n = n
                .to_integer()
                .to_i32()
                .filter(|n| u64::from(n.unsigned_abs()) * bits <= MAX_BITS)?;
            Some(base.abs().pow(n))
        };
        let [offset, slope] = exponent.range.exact()?.as_linear()?;
        let size = Self::from(Sequence::geometric(raise(offset)?, raise(slope)?));
        let range =
            if base.is_positive() { size.range } else { size.range.negated().up_to(&size.range) };
        Some(Self { range, denominator: size.denominator, is_unit: Some(0) })
    }

    /// `n! >= n`.
    pub fn factorial(&self) -> Self {
        let small = self.as_constant().and_then(|n| n.to_integer().to_u32());
        if let Some(n) = small.filter(|&n| n <= MAX_FACTORS) {
            return Self::constant((1..=n).map(BigInt::from).product::<BigInt>());
        }
        let least = if self.range.positive().is_some() { &self.range } else { &Range::integer(1) };
        Self::whole(least.or_more())
    }

    /// `self` choose `k`.
    pub fn binomial(&self, k: &Self) -> Self {
        let count = k.as_constant().and_then(|k| k.to_integer().to_u32());
        if let Some(count) = count.filter(|&count| count <= MAX_FACTORS) {
            let factor = |i: u32| {
                self.plus(&Self::integer(-i64::from(i)))
                    .times(&Self::integer(i64::from(i) + 1).reciprocal())
            };
            return (0..count).fold(Self::integer(1), |product, i| product.times(&factor(i)));
        }
        if !self.is_whole() {
            return Self::default();
        }
        // Within a row of Pascal's triangle, no entry but the two ends is less than the second.
        let rest = self.range.minus(&k.range);
        Self::whole(match both(k.range.positive(), rest.positive()) {
            Some(since) => self.range.or_more().given(Some(since)),
            None => {
                Range::integer(1).or_more().given(both(k.range.non_negative(), rest.non_negative()))
            }
        })
    }
}
