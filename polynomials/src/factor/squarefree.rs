//! Square-free decomposition in one variable, by Musser's algorithm.

use krull_algebra_traits::{Error, Result, Ring};
use num_traits::ToPrimitive;

use super::DenseFactors;
use crate::dense::Dense;

/// Coprime square-free factors with their multiplicities, given the ring's `gcd` of polynomials.
/// In characteristic `p`, `root` takes `p`-th roots of coefficients.
pub(crate) fn decompose<R: Ring>(
    ring: &R,
    f: &[R::Element],
    gcd: impl Fn(&[R::Element], &[R::Element]) -> Result<Vec<R::Element>>,
    root: impl Fn(&R::Element) -> Result<R::Element>,
) -> Result<DenseFactors<R::Element>> {
    let dense = Dense(ring);
    let divide = |a: &[_], b: &[_]| {
        dense.exact_div(a, b)?.ok_or_else(|| Error::undefined("a gcd does not divide"))
    };
    let (mut factors, mut f, mut weight) = (Vec::new(), f.to_vec(), 1);
    loop {
        let mut repeated = gcd(&f, &dense.derivative(&f))?;
        // `radical` holds each factor that occurs `multiplicity` times or more, but for multiples of p.
        let mut radical = divide(&f, &repeated)?;
        for multiplicity in 1.. {
            if radical.len() <= 1 {
                break;
            }
            let higher = gcd(&radical, &repeated)?;
            if higher.len() < radical.len() {
                factors.push((divide(&radical, &higher)?, multiplicity * weight));
            }
            (repeated, radical) = (divide(&repeated, &higher)?, higher);
        }
        let p = ring
            .characteristic()
            .and_then(|p| p.to_usize())
            .filter(|&p| p > 0 && repeated.len() > 1);
        let Some(p) = p else { return Ok(factors) };
        (f, weight) = (repeated.iter().step_by(p).map(&root).collect::<Result<_>>()?, weight * p);
    }
}
