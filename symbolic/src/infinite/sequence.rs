//! Exponential polynomials: the sums of terms `c * i^p * b^i` with `b > 0`.
//!
//! They are closed under sums and products, and any two compare: from some index on, the term that
//! grows fastest outweighs all the others. That index can be computed, so "for large `i`" is a proof.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use krull_algebra_traits::Ring;
use krull_algebra_traits::internal::ByValue;
use krull_ground::Rationals;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// A product with more terms, or with a higher power of the index, is not formed.
const MAX_TERMS: usize = 256;
const MAX_POWER: i32 = 64;
/// A sign that settles only past this index is as good as unknown, since each earlier term of a sum
/// would have to be made. Powers of the bases grow long, so they are followed less far.
const LAST_INDEX: usize = 1 << 30;
const LAST_EXPONENTIAL_INDEX: usize = 1 << 14;

/// `i^power * base^i`, ordered by how fast it grows.
#[derive(Clone)]
struct Growth {
    base: BigRational,
    power: i32,
}

impl Ord for Growth {
    fn cmp(&self, other: &Self) -> Ordering {
        ByValue::of(&self.base).cmp(&ByValue::of(&other.base)).then(self.power.cmp(&other.power))
    }
}

impl PartialOrd for Growth {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Growth {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Growth {}

impl Growth {
    fn of_power(power: i32) -> Self {
        Self { base: BigRational::one(), power }
    }

    /// The value at an index from 1 up, or at 0 if the power is not negative.
    fn at(&self, index: usize) -> BigRational {
        let power = BigRational::from_integer(index.into()).pow(self.power);
        if self.base.is_one() { power } else { power * num_traits::Pow::pow(&self.base, index) }
    }
}

/// A function of the index `i = 0, 1, ...`, by its non-zero terms.
#[derive(Clone)]
pub struct Sequence(BTreeMap<Growth, BigRational>);

impl PartialEq for Sequence {
    fn eq(&self, other: &Self) -> bool {
        self.0.keys().eq(other.0.keys())
            && self.0.values().map(ByValue::of).eq(other.0.values().map(ByValue::of))
    }
}

impl Sequence {
    fn from_terms(terms: impl IntoIterator<Item = (Growth, BigRational)>) -> Self {
        let mut collected = BTreeMap::<_, BigRational>::new();
        for (growth, c) in terms {
            *collected.entry(growth).or_default() += c;
        }
        collected.retain(|_, c| !c.is_zero());
        Self(collected)
    }

    pub fn constant(c: impl Into<BigRational>) -> Self {
        Self::from_terms([(Growth::of_power(0), c.into())])
    }

    /// `start + i`.
    pub fn counting_from(start: &BigInt) -> Self {
        let terms = [(0, start.clone().into()), (1, BigRational::one())];
        Self::from_terms(terms.map(|(power, c)| (Growth::of_power(power), c)))
    }

    /// `first * ratio^i`, for a positive ratio.
    pub fn geometric(first: BigRational, ratio: BigRational) -> Self {
        Self::from_terms([(Growth { base: ratio, power: 0 }, first)])
    }

    /// The offset and the slope, if this is `offset + slope*i`.
    pub fn as_linear(&self) -> Option<[BigRational; 2]> {
        let is_linear = self.0.keys().all(|growth| growth.base.is_one() && growth.power <= 1);
        let coefficient = |power| self.0.get(&Growth::of_power(power)).cloned().unwrap_or_default();
        is_linear.then(|| [coefficient(0), coefficient(1)])
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::from_terms(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(growth, c)| (growth.clone(), -c)).collect())
    }

    /// `None` if the product is too large to be worth having.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut terms = Vec::new();
        for (a, c) in &self.0 {
            for (b, d) in &other.0 {
                terms.push((Growth { base: &a.base * &b.base, power: a.power + b.power }, c * d));
            }
        }
        let product = Self::from_terms(terms);
        let is_small =
            product.0.len() <= MAX_TERMS && product.0.keys().all(|own| own.power <= MAX_POWER);
        is_small.then_some(product)
    }

    /// The reciprocal, if that is a sequence too.
    pub fn reciprocal(&self) -> Option<Self> {
        let (growth, c) = self.0.first_key_value().filter(|_| self.0.len() == 1)?;
        (growth.power == 0).then(|| Self::geometric(c.recip(), growth.base.recip()))
    }

    pub fn at(&self, index: usize) -> BigRational {
        let values: Vec<_> = self.0.keys().map(|growth| growth.at(index)).collect();
        Rationals.dot(self.0.values().zip(&values))
    }

    pub fn tends_to_infinity(&self) -> bool {
        self.0
            .last_key_value()
            .is_some_and(|(growth, c)| c.is_positive() && *growth > Growth::of_power(0))
    }

    /// `self(i + 1) - self(i)`, by the binomial theorem.
    pub fn step(&self) -> Self {
        let mut terms = Vec::new();
        for (growth, c) in &self.0 {
            let mut coefficient = c * &growth.base;
            for power in 0..=growth.power {
                terms.push((Growth { power, ..growth.clone() }, coefficient.clone()));
                coefficient *= BigRational::new((growth.power - power).into(), (power + 1).into());
            }
        }
        Self::from_terms(terms).plus(&self.negated())
    }

    /// A common denominator of all the values, if there is one. With whole bases they obey a linear
    /// recurrence over the integers, so the first few values show it.
    pub fn denominator(&self) -> Option<BigInt> {
        if !self.0.keys().all(|growth| growth.base.is_integer()) {
            return None;
        }
        let order = self.0.keys().map(|growth| growth.power as usize + 1).sum();
        let values: Vec<_> = (0..order).map(|index| self.at(index)).collect();
        Some(Rationals.common_denominator(values.iter()))
    }

    /// The sum of `sequences` with these `weights`.
    pub fn combination(weights: &[BigRational], sequences: &[Self]) -> Self {
        let pairs = weights.iter().zip(sequences);
        Self::from_terms(
            pairs.flat_map(|(w, f)| f.0.iter().map(move |(growth, c)| (growth.clone(), c * w))),
        )
    }

    fn growths(vector: &[Self]) -> BTreeSet<&Growth> {
        vector.iter().flat_map(|f| f.0.keys()).collect()
    }

    /// The coefficients in `vector` of each function of the index that occurs, the fastest first.
    pub fn by_growth(vector: &[Self]) -> Vec<Vec<BigRational>> {
        let column =
            |growth| vector.iter().map(|f| f.0.get(growth).cloned().unwrap_or_default()).collect();
        Self::growths(vector).into_iter().rev().map(column).collect()
    }

    /// Values of `vector` of which all others are whole combinations, as in [`denominator`](Self::denominator).
    pub fn generators(vector: &[Self]) -> Option<Vec<Vec<BigRational>>> {
        let growths = Self::growths(vector);
        let order = growths.iter().map(|growth| growth.power as usize + 1).sum();
        let values = (0..order).map(|index| vector.iter().map(|f| f.at(index)).collect());
        growths.iter().all(|growth| growth.base.is_integer()).then(|| values.collect())
    }

    /// How the values compare with 0, and an index from which they all do. It is `usize::MAX` if
    /// none is in reach.
    pub fn sign(&self) -> (Ordering, usize) {
        let Some((fastest, lead)) = self.0.last_key_value() else { return (Ordering::Equal, 0) };
        let sign = if lead.is_positive() { Ordering::Greater } else { Ordering::Less };
        let relative = |(growth, c): (&Growth, &BigRational)| {
            (
                Growth { base: &growth.base / &fastest.base, power: growth.power - fastest.power },
                c.abs(),
            )
        };
        let opposed = self.0.iter().filter(|(_, c)| c.is_positive() != lead.is_positive());
        let opposed: Vec<_> = opposed.map(relative).collect();
        if opposed.is_empty() {
            return (sign, usize::from(self.at(0).is_zero()));
        }

        // Relative to the fastest term, each opposed one rises for a while at most, and then falls
        // for good. Once they all fall and together weigh less, that stays so.
        let weight_at = |index: usize| -> BigRational {
            opposed.iter().map(|(growth, c)| growth.at(index) * c).sum()
        };
        let has_settled = |index: usize| {
            opposed.iter().all(|(growth, _)| {
                ByValue::of(&growth.at(index + 1)) <= ByValue::of(&growth.at(index))
            }) && ByValue::of(&weight_at(index)) < ByValue::of(&lead.abs())
        };
        let is_polynomial = opposed.iter().all(|(growth, _)| growth.base.is_one());
        (
            sign,
            first_index(
                has_settled,
                if is_polynomial { LAST_INDEX } else { LAST_EXPONENTIAL_INDEX },
            ),
        )
    }
}

/// The first index from 1 to `last` that passes a test which all later ones pass too.
fn first_index(passes: impl Fn(usize) -> bool, last: usize) -> usize {
    let mut high = 1;
    while !passes(high) {
        if high >= last {
            return usize::MAX;
        }
        high *= 2;
    }
    let mut low = high / 2;
    while high - low > 1 {
        let middle = low.midpoint(high);
        if passes(middle) { high = middle } else { low = middle }
    }
    high
}
