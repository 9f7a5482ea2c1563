//! Each method, with the choice forced, against the double loop.

use super::choice::{Method, Sweep};
use super::schoolbook::schoolbook_by;
use super::{Convolution, convolve_plainly, multiply_by};
use crate::random::Random;
use crate::{AbelianGroup, Result, Ring};

/// The matrices `[[a, b], [0, c]]` modulo 2^64, which do not commute.
#[derive(Clone, Debug, PartialEq)]
struct Triangular;

impl AbelianGroup for Triangular {
    type Element = [u64; 3];

    fn zero(&self) -> [u64; 3] {
        [0; 3]
    }

    fn add(&self, a: &[u64; 3], b: &[u64; 3]) -> [u64; 3] {
        std::array::from_fn(|i| a[i].wrapping_add(b[i]))
    }

    fn neg(&self, a: &[u64; 3]) -> [u64; 3] {
        a.map(u64::wrapping_neg)
    }

    fn is_zero(&self, a: &[u64; 3]) -> bool {
        *a == [0; 3]
    }
}

impl Ring for Triangular {
    fn one(&self) -> [u64; 3] {
        [1, 0, 1]
    }

    fn mul(&self, a: &[u64; 3], b: &[u64; 3]) -> [u64; 3] {
        let product = |i: usize, j: usize| a[i].wrapping_mul(b[j]);
        [product(0, 0), product(0, 1).wrapping_add(product(1, 2)), product(2, 2)]
    }
}

#[test]
fn every_method_matches_the_double_loop() -> Result<()> {
    let (ring, mut random) = (Triangular, Random::new(1));
    let lengths = [1, 2, 17, 32, 33, 70, 131].into_iter();
    let shapes = lengths.clone().flat_map(|m| lengths.clone().map(move |n| [m, n]));
    for shape in shapes.chain([[1500, 3], [3, 1500]]) {
        let [a, b]: [Vec<_>; 2] =
            shape.map(|n| (0..n).map(|_| [(); 3].map(|()| random.word())).collect());
        let mut plain = vec![ring.zero(); a.len() + b.len() + 2];
        for (i, x) in a.iter().enumerate() {
            for (j, y) in b.iter().enumerate() {
                plain[i + j] = ring.add(&plain[i + j], &ring.mul(x, y));
            }
        }

        let start = random.below(plain.len());
        for window in [0..plain.len(), start..start + random.below(plain.len() - start)] {
            let expected = &plain[window.clone()];
            for method in [Method::Schoolbook, Method::Karatsuba] {
                assert_eq!(multiply_by(method, &ring, &a, &b, window.clone())?, expected);
            }
            for sweep in [Sweep::Dots, Sweep::Rows] {
                assert_eq!(schoolbook_by(sweep, &ring, &a, &b, window.clone())?, expected);
            }
            let chosen = Convolution::single(&a, &b, window, |job| convolve_plainly(&ring, job));
            assert_eq!(chosen?, expected);
        }
    }
    Ok(())
}
