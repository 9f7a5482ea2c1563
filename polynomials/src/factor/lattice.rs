//! The LLL algorithm in exact integers (de Weger's form).

use krull_algebra_traits::{Result, Ring};
use krull_ground::Integers;
use krull_runtime::poll;
use num_bigint::BigInt;
use num_integer::Integer;

/// Reduces a basis, then drops the last rows for as long as no vector whose squared length is at
/// most `bound` can involve them.
pub(super) fn reduce_and_prune(basis: &mut Vec<Vec<BigInt>>, bound: &BigInt) -> Result<()> {
    // `gram[i]` is the Gram determinant of the first `i` rows, and `mu[i][j]` the Gram-Schmidt
    // coefficient times `gram[j + 1]`. Both are known for the first `mu.len()` rows.
    let (mut gram, mut mu) = (vec![BigInt::from(1)], Vec::<Vec<BigInt>>::new());
    let mut k = 0;
    while k < basis.len() {
        poll(16 * basis.len())?;
        if k == mu.len() {
            let mut row: Vec<BigInt> = Vec::new();
            for j in 0..=k {
                let other = mu.get(j).unwrap_or(&row);
                let project =
                    |u: BigInt, i: usize| (&gram[i + 1] * u - &row[i] * &other[i]) / &gram[i];
                row.push((0..j).fold(Integers.dot(basis[k].iter().zip(&basis[j])), project));
            }
            gram.extend(row.pop());
            mu.push(row);
        }
        if k == 0 {
            k = 1;
            continue;
        }
        size_reduce(basis, &mut mu, &gram, k, k - 1);
        let lambda = mu[k][k - 1].clone();
        let swapped = &gram[k + 1] * &gram[k - 1] + &lambda * &lambda;
        if 4 * &swapped >= 3 * &gram[k] * &gram[k] {
            (0..k - 1).rev().for_each(|j| size_reduce(basis, &mut mu, &gram, k, j));
            k += 1;
            continue;
        }
        let swapped = swapped / &gram[k];
        basis.swap(k - 1, k);
        mu.swap(k - 1, k);
        let moved = mu[k - 1].split_off(k - 1);
        mu[k].extend(moved);
        for row in &mut mu[k + 1..] {
            let old = row[k].clone();
            row[k] = (&gram[k + 1] * &row[k - 1] - &lambda * &old) / &gram[k];
            row[k - 1] = (&swapped * old + &lambda * &row[k]) / &gram[k + 1];
        }
        gram[k] = swapped;
        k -= 1;
    }
    while basis.len() > 1 && gram[basis.len()] > bound * &gram[basis.len() - 1] {
        basis.pop();
    }
    Ok(())
}

/// Subtracts from row `k` the nearest multiple of row `j`.
fn size_reduce(
    basis: &mut [Vec<BigInt>],
    mu: &mut [Vec<BigInt>],
    gram: &[BigInt],
    k: usize,
    j: usize,
) {
    if mu[k][j].magnitude() << 1 <= *gram[j + 1].magnitude() {
        return;
    }
    let multiple = (&mu[k][j] + (&gram[j + 1] >> 1u8)).div_floor(&gram[j + 1]);
    mu[k][j] -= &multiple * &gram[j + 1];
    for rows in [basis, mu] {
        let (earlier, later) = rows.split_at_mut(k);
        later[0].iter_mut().zip(&earlier[j]).for_each(|(own, other)| *own -= &multiple * other);
    }
}
