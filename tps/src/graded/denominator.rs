//! The integer denominator that the coefficients of a block share.

use std::sync::Arc;

use krull_ground::internal::{gcd, multiply};
use num_bigint::BigInt;
use num_traits::One;

/// A positive integer. It is always 1, and free, in a ring without denominators.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Denominator(Option<Arc<BigInt>>);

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

    /// The least common multiple, and its quotient by each of `denominators`.
    ///
    /// Successive denominators of a series differ by small factors. Working with the ratios of
    /// the running multiple keeps every gcd and every quotient short.
    pub(super) fn common(denominators: &[Self]) -> (Self, Vec<Self>) {
        let mut common = denominators.first().cloned().unwrap_or_default();
        if denominators.iter().all(|own| own.0.is_none()) {
            return (common, denominators.to_vec());
        }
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
        let mut later = Self::ONE;
        for (quotient, growth) in quotients.iter_mut().zip(growths).rev() {
            *quotient = quotient.times(&later);
            later = later.times(&growth);
        }
        (common, quotients)
    }
}
