//! Which modular factors belong together: van Hoeij's knapsack, on logarithmic derivatives.
//!
//! For a true factor `g`, the polynomial `f*g'/g` has small integer coefficients, and it is the sum
//! of the same expression over the modular factors of `g`. Each coefficient is therefore a knapsack
//! that the 0-1 vector of `g` solves. Lattice reduction removes what does not solve them, until the
//! lattice is spanned by the true factors.

use krull_algebra_traits::{Result, Ring};
use krull_ground::{BigIntegersMod, Integers};
use num_bigint::BigInt;
use num_traits::Zero;

use super::integers::{Lifting, balanced, primitive, reduce};
use super::lattice;
use crate::dense::Dense;

/// The irreducible factors of a primitive square-free `f` whose constant term is not zero.
pub(super) fn recombine(f: &[BigInt], mut lifting: Lifting) -> Result<Vec<Vec<BigInt>>> {
    // Mignotte's bound on a factor that has been given the leading coefficient of `f`.
    let height = f.iter().map(BigInt::bits).max().unwrap_or(0);
    let mut ring = lifting.lift(height + f.len() as u64 + u64::from(f.len().ilog2()) + 2)?;

    let (mut found, mut rest) = (Vec::new(), f.to_vec());
    for factor in std::mem::take(&mut lifting.factors) {
        match divide_out(&ring, &mut rest, &[factor[0].clone()])? {
            Some(g) => found.push(g),
            None => lifting.factors.push(factor),
        }
    }
    let count = lifting.factors.len();
    // A sum of rounded entries is off by at most `weight`; the 0-1 part is scaled to match.
    let weight = BigInt::from(count / 2 + 2);
    let unit = |i| (0..count).map(|j| if i == j { weight.clone() } else { BigInt::ZERO }).collect();
    let mut basis: Vec<Vec<BigInt>> = (0..count).map(unit).collect();
    let mut columns: Vec<_> =
        (0..rest.len() - 1).map(|j| (coefficient_bits(&rest, j), j)).collect();
    columns.sort_unstable();
    while basis.len() > 1 {
        let (dense, image) = (Dense(&ring), reduce(&ring, &rest));
        let derivative =
            |[g, _]: &[Vec<BigInt>; 2]| dense.mul(&dense.div(&image, g)?, &dense.derivative(g));
        let derivatives = lifting.factors.iter().map(derivative).collect::<Result<Vec<_>>>()?;
        for &(size, j) in &columns {
            let bits =
                (ring.modulus().bits() - 1).saturating_sub(size).min(2 * basis.len() as u64 + 40);
            if bits < 16 {
                break;
            }
            let top_bits = |d: &Vec<BigInt>| {
                ((d.get(j).unwrap_or(&BigInt::ZERO) << (bits + 1)) / ring.modulus() + 1) >> 1
            };
            let data: Vec<BigInt> = derivatives.iter().map(top_bits).collect();
            let modulus = BigInt::from(1) << bits;
            for row in &mut basis {
                let sum = Integers.dot(row.iter().zip(&data)) / &weight;
                row.push(balanced(sum & (&modulus - 1), &modulus));
            }
            let width = basis[0].len();
            basis.insert(0, [vec![BigInt::ZERO; width - 1], vec![modulus]].concat());
            lattice::reduce_and_prune(&mut basis, &(&weight * &weight * width))?;
            if let Some(factors) = read_factors(&ring, &rest, &basis, &lifting)? {
                return Ok([found, factors].concat());
            }
        }
        ring = lifting.lift(2 * ring.modulus().bits())?;
    }
    found.extend((rest.len() > 1).then_some(rest));
    Ok(found)
}

/// Modular factors with equal columns in `basis` lie in one true factor. If each such class gives
/// a divisor of `f`, those are its irreducible factors.
fn read_factors(
    ring: &BigIntegersMod,
    f: &[BigInt],
    basis: &[Vec<BigInt>],
    lifting: &Lifting,
) -> Result<Option<Vec<Vec<BigInt>>>> {
    let mut classes = std::collections::BTreeMap::<Vec<&BigInt>, Vec<_>>::new();
    for (i, [g, _]) in lifting.factors.iter().enumerate() {
        classes.entry(basis.iter().map(|row| &row[i]).collect()).or_default().push(g.clone());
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
    let product =
        Dense(ring).scale(&Dense(ring).product(class)?, &ring.big_integer(&f[f.len() - 1]));
    let g =
        primitive(&product.into_iter().map(|c| balanced(c, ring.modulus())).collect::<Vec<_>>());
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
    let largest = |range: std::ops::Range<usize>, log_radius: f64| {
        let term = |k: usize| f[k].bits() as f64 + log_radius * (k as f64 - j as f64 - 1.0);
        range.filter(|&k| !f[k].is_zero()).map(term).fold(0.0, f64::max)
    };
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
