//! Liouville's inequality: how small an algebraic number can be without being 0.
//!
//! The conjugates of a non-zero algebraic integer have a product of at least 1. So if there are `d`
//! of them and none exceeds `h`, each is at least `h^(1-d)`.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::{Embedded, Form, Root};
use crate::enclosure::{Scale, bit_length};

/// Bounds that hold for an algebraic number and for all its conjugates over Q.
#[derive(Clone)]
pub(super) struct Size {
    /// At least the degree over Q.
    pub(super) degree: u64,
    /// Its product with the number is an algebraic integer.
    denominator: BigInt,
    /// No conjugate exceeds 2 to this power, which is not negative.
    scale: Scale,
}

impl Size {
    pub(super) fn of(a: &Embedded) -> Self {
        let (denominator, scale) = height(a);
        Self { degree: joint_degree(std::slice::from_ref(a)), denominator, scale }
    }

    /// The size of every root of a monic polynomial, by Fujiwara's bound.
    pub(super) fn of_roots(monic: &[Embedded]) -> Self {
        let n = monic.len() - 1;
        let (mut denominator, mut scale) = (BigInt::one(), 0);
        for (k, c) in monic[..n].iter().enumerate() {
            let (own_denominator, own_scale) = height(c);
            denominator = denominator.lcm(&own_denominator);
            scale = scale.max(Integer::div_ceil(&own_scale, &((n - k) as Scale)) + 1);
        }
        Self { degree: joint_degree(monic).saturating_mul(n as u64), denominator, scale }
    }

    /// Take a sum or difference of up to four conjugates of numbers of these two sizes, whose own
    /// degree is at most `degree`. It is 0 if half of it is less than 2 to the power returned.
    pub(super) fn zero_below(&self, other: &Self, degree: u64) -> Scale {
        let denominator = self.denominator.lcm(&other.denominator);
        let height = Scale::from(denominator.bits()) + self.scale.max(other.scale) + 2;
        -height.saturating_mul(degree.into())
    }
}

/// The denominator and the scale of [`Size`].
fn height(a: &Embedded) -> (BigInt, Scale) {
    match &a.0 {
        Form::Rational(q) => {
            let scale = (q.numer().bits() + 1).saturating_sub(q.denom().bits());
            (q.denom().clone(), scale.into())
        }
        Form::Above(root, coefficients) => {
            let size = root.size();
            let (mut denominator, mut scale) = (BigInt::one(), 0);
            for (k, c) in coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                let (own_denominator, own_scale) = height(c);
                denominator = denominator.lcm(&(own_denominator * size.denominator.pow(k as u32)));
                scale = scale.max(own_scale + size.scale * k as Scale);
            }
            (denominator, scale + bit_length(coefficients.len() - 1))
        }
    }
}

/// A bound on the degree of the field that `numbers` generate.
fn joint_degree(numbers: &[Embedded]) -> u64 {
    let mut roots = Vec::new();
    collect_roots(numbers, &mut roots);
    let side_by_side = roots.iter().map(|root| root.size().degree).fold(1, u64::saturating_mul);

    // As a tower, each root counts with its relative degree, but so do the roots beneath it.
    let mut visited = 0;
    while let Some(&root) = roots.get(visited) {
        collect_roots(root.polynomial(), &mut roots);
        visited += 1;
    }
    let relative_degrees = roots.iter().map(|root| root.polynomial().len() as u64 - 1);
    relative_degrees.fold(1, u64::saturating_mul).min(side_by_side)
}

/// Adds the roots in which `numbers` are written, each once.
fn collect_roots<'a>(numbers: &'a [Embedded], roots: &mut Vec<&'a Arc<Root>>) {
    for number in numbers {
        if let Form::Above(root, coefficients) = &number.0 {
            if !roots.iter().any(|known| Arc::ptr_eq(known, root)) {
                roots.push(root);
            }
            collect_roots(coefficients, roots);
        }
    }
}
