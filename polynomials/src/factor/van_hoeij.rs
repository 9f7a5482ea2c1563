//! Which modular factors belong together: the knapsack method (van Hoeij, 2002), on
//! logarithmic derivatives (Belabas, van Hoeij, Klüners and Steel, 2009).
//!
//! For a true factor `g`, the polynomial `f*g'/g` has small integer coefficients, and it is the sum
//! of the same expression over the modular factors of `g`. Each coefficient is therefore a knapsack
//! that the 0-1 vector of `g` solves. Lattice reduction removes what does not solve them, until the
//! lattice is spanned by the true factors.

use std::collections::BTreeMap;
use std::ops::Range;

use krull_algebra_traits::{Result, Ring};
use krull_ground::{BigIntegersMod, Integers};
use num_bigint::BigInt;
use num_traits::Zero;

use super::integers::{balanced, primitive, reduce};
use super::lattice;
use super::lifting::p_adic::Lifting;
use crate::dense::Dense;

/// A coefficient with fewer bits to spare than this tells the lattice too little.
const MIN_BITS: u64 = 16;

/// The irreducible factors of a primitive square-free `f` whose constant term is not zero.
pub(super) fn recombine(f: &[BigInt], mut lifting: Lifting) -> Result<Vec<Vec<BigInt>>> {
    // Mignotte's bound on a factor that has been given the leading coefficient of `f`.
    let height = f.iter().map(BigInt::bits).max().unwrap_or(0);
    let mut ring = lifting.lift(height + f.len() as u64 + u64::from(f.len().ilog2()) + 2)?;

    // A modular factor that is a true one by itself needs no lattice.
    let (mut found, mut rest) = (Vec::new(), f.to_vec());
    for factor in std::mem::take(&mut lifting.factors) {
        match divide_out(&ring, &mut rest, std::slice::from_ref(&factor.polynomial))? {
            Some(g) => found.push(g),
            None => lifting.factors.push(factor),
        }
    }

    // The coefficients with the smallest bounds tell the most.
    let mut columns: Vec<_> =
        (0..rest.len() - 1).map(|j| (coefficient_bits(&rest, j), j)).collect();
    columns.sort_unstable();

    let mut knapsack = Knapsack::new(lifting.factors.len());
    while knapsack.basis.len() > 1 {
        let derivatives = logarithmic_derivatives(&ring, &rest, &lifting)?;
        for &(bound, j) in &columns {
            let spare = (ring.modulus().bits() - 1).saturating_sub(bound);
            let bits = spare.min(2 * knapsack.basis.len() as u64 + 40);
            if bits < MIN_BITS {
                break;
            }
            let top_bits = |d: &Vec<BigInt>| {
                ((d.get(j).unwrap_or(&BigInt::ZERO) << (bits + 1)) / ring.modulus() + 1) >> 1
            };
            knapsack.add_column(&derivatives.iter().map(top_bits).collect::<Vec<_>>(), bits)?;
            if let Some(factors) = read_factors(&ring, &rest, &knapsack.basis, &lifting)? {
                return Ok([found, factors].concat());
            }
        }
        ring = lifting.lift(2 * ring.modulus().bits())?;
    }
    if rest.len() > 1 {
        found.push(rest);
    }
    Ok(found)
}

/// `f*g'/g` for each modular factor `g`.
fn logarithmic_derivatives(
    ring: &BigIntegersMod,
    f: &[BigInt],
    lifting: &Lifting,
) -> Result<Vec<Vec<BigInt>>> {
    let (dense, image) = (Dense(ring), reduce(ring, f));
    let factors = lifting.factors.iter().map(|factor| &factor.polynomial);
    factors.map(|g| dense.mul(&dense.div(&image, g)?, &dense.derivative(g))).collect()
}

/// A lattice that holds a short vector for each true factor: its 0-1 vector times `weight`, and
/// then a small sum for each column added.
struct Knapsack {
    basis: Vec<Vec<BigInt>>,
    /// A sum of rounded entries is off by at most this.
    weight: BigInt,
}

impl Knapsack {
    /// All combinations of `count` modular factors.
    fn new(count: usize) -> Self {
        let weight = BigInt::from(count / 2 + 2);
        let mut basis = vec![vec![BigInt::ZERO; count]; count];
        for (i, row) in basis.iter_mut().enumerate() {
            row[i] = weight.clone();
        }
        Self { basis, weight }
    }

    /// Requires that the `entries` of a true factor add up to nearly 0 modulo `2^bits`.
    fn add_column(&mut self, entries: &[BigInt], bits: u64) -> Result<()> {
        let modulus = BigInt::from(1) << bits;
        for row in &mut self.basis {
            let sum = Integers.dot(row.iter().zip(entries)) / &self.weight;
            row.push(balanced(sum & (&modulus - 1), &modulus));
        }
        let width = self.basis[0].len();
        self.basis.insert(0, [vec![BigInt::ZERO; width - 1], vec![modulus]].concat());
        lattice::reduce_and_prune(&mut self.basis, &(&self.weight * &self.weight * width))
    }
}

/// Modular factors with equal columns in `basis` lie in one true factor. If each such class gives
/// a divisor of `f`, those are its irreducible factors.
fn read_factors(
    ring: &BigIntegersMod,
    f: &[BigInt],
    basis: &[Vec<BigInt>],
    lifting: &Lifting,
) -> Result<Option<Vec<Vec<BigInt>>>> {
    let mut classes = BTreeMap::<Vec<&BigInt>, Vec<_>>::new();
    for (i, factor) in lifting.factors.iter().enumerate() {
        let column = basis.iter().map(|row| &row[i]).collect();
        classes.entry(column).or_default().push(factor.polynomial.clone());
    }
    if classes.len() > basis.len() {
        return Ok(None);
    }
    let mut rest = f.to_vec();
    classes.values().map(|class| divide_out(ring, &mut rest, class)).collect()
}

/// If the modular factors give a true factor of `f`, divides `f` by it and returns it.
fn divide_out(
    ring: &BigIntegersMod,
    f: &mut Vec<BigInt>,
    class: &[Vec<BigInt>],
) -> Result<Option<Vec<BigInt>>> {
    let (dense, lead) = (Dense(ring), ring.big_integer(&f[f.len() - 1]));
    let residues = dense.scale(&dense.product(class)?, &lead);
    let multiple: Vec<_> = residues.into_iter().map(|c| balanced(c, ring.modulus())).collect();
    let g = primitive(&multiple);

    // The constant terms refute most candidates, at no cost.
    if g[0].is_zero() || !(&f[0] % &g[0]).is_zero() {
        return Ok(None);
    }
    let Some(quotient) = Dense(&Integers).exact_div(f, &g)? else { return Ok(None) };
    *f = quotient;
    Ok(Some(g))
}

/// A bound, in bits, on coefficient `j` of `f*g'/g` for any factor `g`.
///
/// That is a sum over roots `a` of coefficient `j` of `f/(x - a)`, which equals both
/// `Σ f[k]*a^(k-j-1)` over `k > j` and its negative over `k ≤ j`. For any radius, the first form
/// bounds the roots inside it and the second those outside.
fn coefficient_bits(f: &[BigInt], j: usize) -> u64 {
    let largest = |range: Range<usize>, log_radius: f64| {
        let term = |k: usize| f[k].bits() as f64 + log_radius * (k as f64 - j as f64 - 1.0);
        range.filter(|&k| !f[k].is_zero()).map(term).fold(0.0, f64::max)
    };

    // Bisect for the radius at which the two bounds meet.
    let height = largest(0..f.len(), 0.0);
    let (mut low, mut high) = (-height, height);
    while high - low > 1.0 / f.len() as f64 {
        let middle = (low + high) / 2.0;
        if largest(j + 1..f.len(), middle) < largest(0..j + 1, middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    largest(j + 1..f.len(), high).max(largest(0..j + 1, high)) as u64
        + 2 * u64::from(f.len().ilog2())
        + 4
}
