//! Sums and products of iterators, the adapter's inverse, and approximate equality.

use std::num::Wrapping;

use approx::{assert_relative_eq, assert_relative_ne, relative_eq};
use krull::prelude::*;
use krull::{FreeModule, HenselCode, Result, Vector, laws};

use crate::support::*;

#[test]
fn totals_agree_with_a_fold_at_every_length() -> Result<()> {
    let (ring, mut random) = (MatrixRing::new(modulo(101), 2), Random::new(5));
    let mut items = Vec::new();
    for _ in 0..20 {
        items.push(
            ring.from_integers([(); 2].map(|()| [(); 2].map(|()| random.below(101) as i64)))?,
        );
        let product = items.iter().fold(ring.one(), |product, m| ring.mul(&product, m));
        assert_eq!(items.iter().product::<Matrix<_>>(), product);
        assert_eq!(items.iter().cloned().product::<Result<Matrix<_>>>()?, product);
        let sum = items.iter().fold(ring.zero(), |sum, m| ring.add(&sum, m));
        assert_eq!(items.iter().cloned().sum::<Matrix<_>>(), sum);
        assert_eq!(items.iter().sum::<Result<Matrix<_>>>()?, sum);
    }
    Ok(())
}

#[test]
fn every_kind_has_totals() -> Result<()> {
    let [x] = PowerSeriesRing::new(Rationals, ["x"]).variables();
    let partitions: PowerSeries<_> = (1..=30).map(|k| 1 / (1 - x.pow(k))).product();
    assert_eq!(partitions.coefficient(&[30])?, q(5604, 1));

    let [x] = LaurentSeriesRing::new(Rationals, ["x"]).variables();
    assert_eq!((-1..2).map(|k| x.pow(k)).sum::<LaurentSeries<_>>().to_string(), "x^(-1) + 1 + x");
    let [x] = TruncatedRing::new(Rationals, ["x"], 3).variables();
    assert_eq!(
        (1..4).map(|k| 1 + k * &x).product::<Truncated<_>>().to_string(),
        "1 + 6*x + 11*x^2"
    );

    let codes = HenselCodes::new(5, 4)?;
    let mut total: HenselCode = (1..5).map(|k| codes.integer(k)).product();
    total /= 2;
    assert_eq!(total, codes.integer(12));
    let v = modulo(7).parse_vector("[1, 3]")?;
    assert_eq!([&v, &v, &v].into_iter().sum::<Vector<_>>().entries(), [3, 2]);
    Ok(())
}

#[test]
fn a_checked_total_names_its_fault() {
    let ones = [5, 7].map(|n| PowerSeriesRing::new(modulo(n), ["x"]).one());
    assert_undefined(ones.iter().sum::<Result<PowerSeries<_>>>(), "mixed rings");
    assert_undefined(ones[..0].iter().product::<Result<PowerSeries<_>>>(), "empty iterator");
}

#[test]
#[should_panic = "an empty iterator has no ring"]
fn an_empty_sum_has_no_ring() {
    let _: Polynomial<Rationals> = std::iter::empty::<Polynomial<_>>().sum();
}

#[test]
fn an_adapter_divides_by_the_inverse_that_it_is_given() -> Result<()> {
    let bytes = NumRing::<Wrapping<u8>>::new();
    let ring = bytes.clone().with_inverse(|a| (0..=255).map(Wrapping).find(|b| (a * b).0 == 1));
    laws::check_ring(&ring, &[Wrapping(3), Wrapping(128), Wrapping(77)]).unwrap();
    let [x] = PowerSeriesRing::new(ring.clone(), ["x"]).variables();
    assert!(((3 - &x).inverse()? * (3 - &x)).equals_up_to(&x.ring().one(), 20)?);
    assert_undefined(ring.inverse(&Wrapping(2)), "2 is not invertible");
    assert_undefined(bytes.with_inverse(|a| Some(*a)).inverse(&Wrapping(3)), "not invertible");
    Ok(())
}

#[test]
fn approx_reaches_through_every_level() -> Result<()> {
    let matrices = MatrixRing::new(Floats::<f64>::new(), 2);
    let ring = TruncatedRing::new(matrices.clone(), ["x"], 3);
    let ([x], vectors) = (ring.variables(), FreeModule::new(ring, 1));
    let v = vectors.from_entries([1 + x])?;
    assert_ne!(0.1 * &v + 0.2 * &v, 0.3 * &v);
    assert_relative_eq!(0.1 * &v + 0.2 * &v, 0.3 * &v);
    assert_relative_ne!(0.3001 * &v, 0.3 * &v);

    let inner = PowerSeriesRing::new(matrices, ["x"]);
    let ([x], [y]) = (inner.variables(), LaurentSeriesRing::new(inner, ["y"]).variables());
    let f = (1 - x).inverse()? / &y;
    let is_close = |f: &LaurentSeries<PowerSeriesRing<MatrixRing<Floats>>>, g| {
        f.matches_up_to(&g, 2, |a, b| a.matches_up_to(b, 4, |a, b| relative_eq!(a, b)).unwrap())
    };
    assert!(is_close(&(0.1 * &f + 0.2 * &f), 0.3 * &f + y.pow(3))?);
    assert!(!is_close(&f, &f + y.pow(2))? && !is_close(&(&f + y.pow(2)), f.clone())?);
    Ok(())
}
