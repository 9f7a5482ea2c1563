//! The integer denominator that the coefficients of a block share.
//!
//! Arithmetic on fractions takes a gcd at every step. With one denominator for a block, the kernels
//! work on integers, and a block is brought to lowest terms once, when it is stored.

use std::sync::Arc;

use krull_ground::internal::{gcd, multiply};
use num_bigint::BigInt;
use num_traits::One;

/// A positive integer. It is always 1, and free, in a ring without denominators.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Denominator(Option<Arc<BigInt>>);

/// A common multiple of some denominators.
pub(super) struct Common {
    pub(super) denominator: Denominator,
    /// Its quotient by each of them.
    pub(super) multipliers: Vec<Denominator>,
}

impl Denominator {
    pub(super) const ONE: Self = Self(None);

    pub(super) fn new(n: BigInt) -> Self {
        Self((!n.is_one()).then(|| Arc::new(n)))
    }

    /// The value, unless it is 1.
    #[inline]
    pub(super) fn get(&self) -> Option<&BigInt> {
        self.0.as_deref()
    }

    #[inline]
    pub(super) fn times(&self, other: &Self) -> Self {
        match (self.get(), other.get()) {
            (Some(a), Some(b)) => Self::new(multiply(a, b)),
            (Some(_), None) => self.clone(),
            (None, _) => other.clone(),
        }
    }

    /// The least common multiple of `denominators`.
    ///
    /// Successive denominators of a series differ by small factors. Working with the ratios of
    /// the running multiple keeps every gcd and every quotient short.
    pub(super) fn common(denominators: &[Self]) -> Common {
        let mut common = denominators.first().cloned().unwrap_or_default();
        if denominators.iter().all(|own| own.0.is_none()) {
            return Common { denominator: common, multipliers: denominators.to_vec() };
        }

        // Forward: the running multiple, its quotient by each denominator, and how it grows there.
        let (mut quotients, mut growths) = (Vec::with_capacity(denominators.len()), Vec::new());
        for denominator in denominators {
            let (quotient, growth) = match (common.get(), denominator.get()) {
                _ if common == *denominator => (Self::ONE, Self::ONE),
                (Some(a), Some(b)) => {
                    let shared = gcd(a, b);
                    (Self::new(a / &shared), Self::new(b / shared))
                }
                _ => (common.clone(), denominator.clone()),
            };
            common =
                if quotient == Self::ONE { denominator.clone() } else { common.times(&growth) };
            quotients.push(quotient);
            growths.push(growth);
        }

        // Backward: each quotient takes on all the growth that came after it.
        let mut later = Self::ONE;
        for (quotient, growth) in quotients.iter_mut().zip(growths).rev() {
            *quotient = quotient.times(&later);
            later = later.times(&growth);
        }
        Common { denominator: common, multipliers: quotients }
    }
}
