//! The triangular maps between powers, falling factorials and values at 0, 1, 2, ..., modulo a prime.

use krull_algebra_traits::{AbelianGroup, Result, Ring};
use krull_ground::IntegersMod;

/// Which side of the diagonal has the entries.
#[derive(Clone, Copy)]
enum Half {
    Upper,
    Lower,
}

/// A triangular matrix, as the part of each row from or up to the diagonal.
pub(super) struct Triangle {
    rows: Vec<Vec<u64>>,
    half: Half,
    /// The inverse of the prime modulo 2^64, if the entries are in Montgomery's form. They are when
    /// one of his reductions serves a whole row.
    montgomery: Option<u64>,
}

impl Triangle {
    fn new(field: &IntegersMod, mut rows: Vec<Vec<u64>>, half: Half) -> Self {
        let p = field.modulus();
        // Newton's iteration doubles the correct bits of the inverse, and `p` itself has three.
        let refine =
            |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse)));
        let montgomery = p.checked_mul(rows.len() as u64).map(|_| (0..5).fold(p, refine));
        if montgomery.is_some() {
            let radix = p.wrapping_neg() % p;
            rows.iter_mut().flatten().for_each(|entry| *entry = field.mul(entry, &radix));
        }
        Self { rows, half, montgomery }
    }

    /// Writes the image of `line`, whose missing entries are zero.
    #[inline]
    pub(super) fn apply(&self, field: &IntegersMod, line: &[u64], image: &mut [u64]) {
        let p = field.modulus();
        for (i, (entry, row)) in image.iter_mut().zip(&self.rows).enumerate() {
            let line = match self.half {
                Half::Upper => line.get(i..).unwrap_or_default(),
                Half::Lower => line,
            };
            *entry = match self.montgomery {
                _ if line.is_empty() => 0,
                None => field.dot(row.iter().zip(line)),
                Some(inverse) => {
                    let sum: u128 =
                        row.iter().zip(line).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
                    let multiple = u128::from((sum as u64).wrapping_mul(inverse)) * u128::from(p);
                    field.sub(&((sum >> 64) as u64), &((multiple >> 64) as u64))
                }
            };
        }
    }

    /// Stirling numbers: the entry `(i, k+1)` is `(i-1, k) + weight(i, k) * (i, k)`.
    fn stirling(field: &IntegersMod, size: usize, weight: impl Fn(usize, usize) -> i64) -> Self {
        let mut rows = vec![vec![0; size]];
        rows[0][0] = 1;
        for i in 1..size {
            let mut row = vec![1];
            for k in i..size - 1 {
                let own = field.mul(&field.integer(weight(i, k)), &row[k - i]);
                row.push(field.add(&rows[i - 1][k - i + 1], &own));
            }
            rows.push(row);
        }
        Self::new(field, rows, Half::Upper)
    }

    fn lower(field: &IntegersMod, size: usize, entry: &dyn Fn(usize, usize) -> u64) -> Self {
        let row = |i| (0..=i).map(|j| entry(i, j)).collect();
        Self::new(field, (0..size).map(row).collect(), Half::Lower)
    }
}

/// The maps for polynomials in one variable, each pair in the order in which it is applied.
pub(super) struct Maps {
    /// From powers to falling factorials, and from those to values.
    pub(super) evaluation: [Triangle; 2],
    /// From values to falling factorials by divided differences, and from those to powers.
    pub(super) interpolation: [Triangle; 2],
}

impl Maps {
    /// The maps for `size` coefficients.
    pub(super) fn new(field: &IntegersMod, size: usize) -> Result<Self> {
        let mut factorials = vec![1];
        for i in 1..size {
            factorials.push(field.mul(&factorials[i - 1], &(i as u64)));
        }
        let inverses = factorials.iter().map(|f| field.inverse(f)).collect::<Result<Vec<_>>>()?;

        let to_falling = Triangle::stirling(field, size, |i, _| i as i64);
        let to_values =
            Triangle::lower(field, size, &|i, j| field.mul(&factorials[i], &inverses[i - j]));
        let differences = Triangle::lower(field, size, &|i, j| {
            let entry = field.mul(&inverses[j], &inverses[i - j]);
            if (i - j) % 2 == 0 { entry } else { field.neg(&entry) }
        });
        let to_powers = Triangle::stirling(field, size, |_, k| -(k as i64));
        Ok(Self { evaluation: [to_falling, to_values], interpolation: [differences, to_powers] })
    }
}
