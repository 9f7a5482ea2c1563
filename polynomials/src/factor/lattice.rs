//! Lattice reduction (Lenstra, Lenstra and Lovász, 1982), in de Weger's form.
//!
//! The Gram-Schmidt coefficients are fractions whose denominators are Gram determinants. Only their
//! numerators are kept, so every division is exact and nothing is rounded.

use krull_algebra_traits::{Result, Ring};
use krull_ground::Integers;
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;

/// Reduces a basis, then drops the last rows for as long as no vector whose squared length is at
/// most `bound` can involve them.
pub(super) fn reduce_and_prune(basis: &mut Vec<Vec<BigInt>>, bound: &BigInt) -> Result<()> {
    let mut reduction = Reduction { basis, gram: vec![BigInt::from(1)], mu: Vec::new() };
    reduction.run()?;

    // The squared length of an orthogonalized row is the ratio of two Gram determinants.
    let gram = reduction.gram;
    while basis.len() > 1 && gram[basis.len()] > bound * &gram[basis.len() - 1] {
        basis.pop();
    }
    Ok(())
}

/// A basis, of which the first `mu.len()` rows are orthogonalized.
struct Reduction<'a> {
    basis: &'a mut [Vec<BigInt>],
    /// `gram[i]` is the Gram determinant of the first `i` rows.
    gram: Vec<BigInt>,
    /// `mu[i][j]` is the Gram-Schmidt coefficient times `gram[j + 1]`.
    mu: Vec<Vec<BigInt>>,
}

impl Reduction<'_> {
    fn run(&mut self) -> Result<()> {
        // The rows before `k` are reduced.
        let mut k = 0;
        while k < self.basis.len() {
            poll(16 * self.basis.len())?;
            if k == self.mu.len() {
                self.orthogonalize_next();
            }
            if k == 0 {
                k = 1;
                continue;
            }
            self.size_reduce(k, k - 1);

            // Lovász's condition: exchanging the two rows would not shrink `gram[k]` by a quarter.
            let (gram, lambda) = (&self.gram, &self.mu[k][k - 1]);
            let exchanged = &gram[k + 1] * &gram[k - 1] + lambda * lambda;
            if 4 * &exchanged >= 3 * &gram[k] * &gram[k] {
                (0..k - 1).rev().for_each(|j| self.size_reduce(k, j));
                k += 1;
            } else {
                self.exchange(k, exchanged / &gram[k]);
                k -= 1;
            }
        }
        Ok(())
    }

    fn orthogonalize_next(&mut self) {
        let k = self.mu.len();
        let mut row: Vec<BigInt> = Vec::new();
        for j in 0..=k {
            let other = self.mu.get(j).unwrap_or(&row);
            let mut product = Integers.dot(self.basis[k].iter().zip(&self.basis[j]));
            for i in 0..j {
                product = (&self.gram[i + 1] * product - &row[i] * &other[i]) / &self.gram[i];
            }
            row.push(product);
        }
        self.gram.extend(row.pop());
        self.mu.push(row);
    }

    /// Subtracts from row `k` the nearest multiple of row `j`.
    fn size_reduce(&mut self, k: usize, j: usize) {
        let (coefficient, denominator) = (&mut self.mu[k][j], &self.gram[j + 1]);
        if coefficient.magnitude() << 1 <= *denominator.magnitude() {
            return;
        }
        let multiple = (&*coefficient + (denominator >> 1u8)).div_floor(denominator);
        *coefficient -= &multiple * denominator;
        for rows in [&mut *self.basis, &mut self.mu] {
            let (earlier, later) = rows.split_at_mut(k);
            for (own, other) in later[0].iter_mut().zip(&earlier[j]) {
                *own -= &multiple * other;
            }
        }
    }

    /// Exchanges rows `k - 1` and `k`, after which `gram[k]` is `determinant`.
    fn exchange(&mut self, k: usize, determinant: BigInt) {
        let Self { basis, gram, mu } = self;
        let lambda = mu[k][k - 1].clone();
        basis.swap(k - 1, k);
        mu.swap(k - 1, k);
        let moved = mu[k - 1].split_off(k - 1);
        mu[k].extend(moved);
        for row in &mut mu[k + 1..] {
            let old = row[k].clone();
            row[k] = (&gram[k + 1] * &row[k - 1] - &lambda * &old) / &gram[k];
            row[k - 1] = (&determinant * old + &lambda * &row[k]) / &gram[k + 1];
        }
        gram[k] = determinant;
    }
}
