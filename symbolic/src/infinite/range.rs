//! Interval arithmetic on sequences.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::sequence::Sequence;

/// A fact that holds at every index from this one on, or `None` if it is not known to.
pub type Since = Option<usize>;

/// When two facts both hold.
pub fn both(a: Since, b: Since) -> Since {
    Some(a?.max(b?))
}

/// A sequence that bounds a quantity at every index from `since` on.
#[derive(Clone)]
pub struct Bound {
    pub sequence: Sequence,
    pub since: usize,
}

impl Bound {
    /// The same bound, where it rests on a further fact.
    pub fn given(&self, fact: Since) -> Option<Self> {
        Some(Self { sequence: self.sequence.clone(), since: self.since.max(fact?) })
    }

    fn plus(&self, other: &Self) -> Self {
        Self { sequence: self.sequence.plus(&other.sequence), since: self.since.max(other.since) }
    }

    fn negated(&self) -> Self {
        Self { sequence: self.sequence.negated(), since: self.since }
    }

    fn times(&self, other: &Self) -> Option<Self> {
        Some(Self {
            sequence: self.sequence.times(&other.sequence)?,
            since: self.since.max(other.since),
        })
    }

    /// When the bound holds, and has a sign that passes `test`.
    fn when(&self, test: fn(Ordering) -> bool) -> Since {
        let (sign, since) = self.sequence.sign();
        test(sign).then_some(since.max(self.since))
    }

    /// The one that is the smaller in the end.
    fn min(&self, other: &Self) -> Self {
        let gap = other.plus(&self.negated());
        let (sign, since) = gap.sequence.sign();
        let least = if sign.is_ge() { self } else { other };
        Self { sequence: least.sequence.clone(), since: since.max(gap.since) }
    }
}

/// What a quantity lies between. A side that is absent is not bounded.
#[derive(Clone, Default)]
pub struct Range {
    pub low: Option<Bound>,
    pub high: Option<Bound>,
}

impl From<Sequence> for Range {
    fn from(sequence: Sequence) -> Self {
        let bound = Some(Bound { sequence, since: 0 });
        Self { low: bound.clone(), high: bound }
    }
}

impl Range {
    pub fn constant(c: impl Into<BigRational>) -> Self {
        Sequence::constant(c).into()
    }

    pub fn integer(n: i64) -> Self {
        Self::constant(BigInt::from(n))
    }

    /// From the low side of `self` to the high side of `other`.
    pub fn up_to(&self, other: &Self) -> Self {
        Self { low: self.low.clone(), high: other.high.clone() }
    }

    pub fn or_more(&self) -> Self {
        Self { low: self.low.clone(), high: None }
    }

    /// The same range, where it rests on a further fact.
    pub fn given(&self, fact: Since) -> Self {
        let side = |bound: &Option<Bound>| bound.as_ref()?.given(fact);
        Self { low: side(&self.low), high: side(&self.high) }
    }

    /// The quantity itself, if that is known at every index.
    pub fn exact(&self) -> Option<&Sequence> {
        let (low, high) = (self.low.as_ref()?, self.high.as_ref()?);
        (low.since == 0 && high.since == 0 && low.sequence == high.sequence)
            .then_some(&low.sequence)
    }

    pub fn positive(&self) -> Since {
        self.low.as_ref()?.when(Ordering::is_gt)
    }

    pub fn non_negative(&self) -> Since {
        self.low.as_ref()?.when(Ordering::is_ge)
    }

    pub fn non_zero(&self) -> Since {
        self.positive().or_else(|| self.negated().positive())
    }

    pub fn zero(&self) -> Since {
        both(self.non_negative(), self.negated().non_negative())
    }

    pub fn plus(&self, other: &Self) -> Self {
        let side = |a: &Option<Bound>, b: &Option<Bound>| Some(a.as_ref()?.plus(b.as_ref()?));
        Self { low: side(&self.low, &other.low), high: side(&self.high, &other.high) }
    }

    pub fn negated(&self) -> Self {
        Self {
            low: self.high.as_ref().map(Bound::negated),
            high: self.low.as_ref().map(Bound::negated),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// A range that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        let least = |a: &Self, b: &Self| Some(a.low.as_ref()?.min(b.low.as_ref()?));
        let high = least(&self.negated(), &other.negated()).map(|bound| bound.negated());
        Self { low: least(self, other), high }
    }

    pub fn times(&self, other: &Self) -> Self {
        if let Some(product) = self.exact().zip(other.exact()).and_then(|(a, b)| a.times(b)) {
            return product.into();
        }
        for (a, b) in [(self, other), (other, self)] {
            if a.non_negative().is_some() {
                return a.scaling(b);
            }
        }
        for (a, b) in [(self, other), (other, self)] {
            if a.negated().non_negative().is_some() {
                return a.negated().scaling(b).negated();
            }
        }
        Self::default()
    }

    /// `self * other`, where `self` is not negative.
    fn scaling(&self, other: &Self) -> Self {
        let least = |other: &Self| {
            let low = other.low.as_ref()?;
            match low.when(Ordering::is_ge) {
                Some(since) => self.low.as_ref()?.times(low)?.given(Some(since)),
                None => self.high.as_ref()?.times(low)?.given(low.when(Ordering::is_lt)),
            }
        };
        let high = least(&other.negated()).map(|bound| bound.negated());
        Self { low: least(other), high }.given(self.non_negative())
    }
}
