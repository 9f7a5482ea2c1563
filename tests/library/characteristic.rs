//! Functions past the characteristic, against the images of their Taylor series over Q.

use krull::prelude::*;
use krull::{ApproximationRing, Result};

use crate::support::*;

/// Far enough for the fourth power of an argument of order 3 modulo 7.
const END: usize = 26;

#[test]
fn a_function_gives_every_term_that_exists() -> Result<()> {
    use Function::*;
    let [t] = PowerSeriesRing::new(Rationals, ["t"]).variables();
    for function in [Exp, Log, Sin, Cos, Tan, Asin, Atan, Cosh, Tanh, Atanh] {
        let c = i64::from(function == Log);
        let taylor = (c + &t).apply(function)?.coefficients(END)?;
        for modulus in [2, 3, 7, 8, 10, 25, 35] {
            let ring = PowerSeriesRing::new(modulo(modulus), ["x"]);
            let ([x], base) = (ring.variables(), ring.base());
            let weights: Vec<_> = taylor.iter().map_while(|a| base.rational(a).ok()).collect();
            for order in 1..4 {
                // Neither its bounds nor an expression show the order of this one.
                let known = x.pow(order) * opaque(&ring, modulus, 1);
                let copy = known.clone();
                let g = ring.from_fn(move |e| copy.coefficient(e));
                let end = END.min(order * weights.len());
                let truth = ring.from_coefficients(weights.clone())?.compose(&ring, &[known])?;

                let (f, cut) = (c + &g, |n| TruncatedRing::new(base.clone(), ["x"], n));
                let image = f.apply(function)?;
                if end < END {
                    let cause = format!("degree {end} ");
                    assert_undefined(image.update(END), &cause);
                    assert_undefined(f.to_truncated(&cut(end + 1))?.apply(function), &cause);
                    let rough =
                        f.to_truncated(&ApproximationRing::new(base.clone(), ["x"], END))?;
                    assert_eq!(rough.apply(function)?.order_term(), Some(end as i64));
                }
                let truth = truth.coefficients(end - 1)?;
                assert_eq!(image.coefficients(end - 1)?, truth, "{function} modulo {modulus}");
                assert_eq!(
                    f.to_truncated(&cut(end))?.apply(function)?.coefficients(end - 1)?,
                    truth
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_recursive_definition_goes_past_the_characteristic() -> Result<()> {
    let ring = PowerSeriesRing::new(modulo(5), ["x"]);
    let [x] = ring.variables();
    let trees = ring.fix(|t| Ok(x.pow(2) * t.exp()?))?;
    // The coefficients are k^(k - 1)/k!.
    assert_eq!(trees.truncate(11)?.to_string(), "x^2 + x^4 + 4*x^6 + x^8");
    assert_undefined(trees.update(12), "degree 10 ");
    Ok(())
}
