//! Comparing and hashing values whose rationals have very long continued fractions.

use std::collections::HashSet;
use std::hash::Hash;

use krull::prelude::*;
use krull::{AlgebraicClosure, FreeModule, RationalFunctionField, Result, TpsRing};

use crate::support::*;

/// Runs `test` on two neighbouring ratios of Fibonacci numbers, the lesser first, with a stack on
/// which recursion along their continued fractions overflows.
fn with_close_ratios(test: fn([BigRational; 2]) -> Result<()>) {
    let (mut a, mut b) = (BigInt::from(1), BigInt::from(1));
    for _ in 0..6000 {
        (a, b) = (b.clone(), a + b);
    }
    let ratios = [BigRational::new_raw(b.clone(), a.clone()), BigRational::new_raw(a + &b, b)];
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(move || test(ratios)).unwrap().join().unwrap().unwrap();
}

#[track_caller]
fn assert_distinct<T: Clone + PartialEq>([a, b]: &[T; 2]) {
    assert!(a != b && *a == a.clone());
}

#[track_caller]
fn assert_distinct_keys<T: Clone + Eq + Hash>(pair: &[T; 2]) {
    assert_distinct(pair);
    assert_eq!(pair.iter().chain(pair).collect::<HashSet<_>>().len(), 2);
}

#[test]
fn long_coefficients_are_compared_and_hashed() {
    with_close_ratios(|ratios| {
        let ring = PolynomialRing::new(Rationals, ["x"]);
        let polynomials = ratios.clone().map(|r| ring.lift(r));
        assert_distinct_keys(&polynomials);

        let matrices = MatrixRing::new(Rationals, 2);
        assert_distinct_keys(&ratios.clone().map(|r| matrices.lift(r)));
        let nested = MatrixRing::new(ring.clone(), 2);
        assert_distinct_keys(&polynomials.clone().map(|p| nested.lift(p)));
        let fractions = RationalFunctionField::new(Rationals, ["x"])?;
        assert_distinct_keys(&ratios.clone().map(|r| fractions.rational(&r).unwrap()));

        let numbers = AlgebraicClosure::new(Rationals);
        assert_distinct_keys(&ratios.clone().map(|r| numbers.lift(r)));
        let plane = FreeModule::new(Rationals, 2);
        assert_distinct(&ratios.clone().map(|r| plane.from_entries([q(0, 1), r]).unwrap()));
        let truncated = TpsRing::<_, true>::new(Rationals, ["x"], 3);
        assert_distinct(&ratios.map(|r| truncated.lift(r)));
        Ok(())
    });
}

#[test]
fn long_exponents_are_ordered() {
    with_close_ratios(|[low, high]| {
        let ring = PuiseuxSeriesRing::new(Rationals, ["x"]);
        let f = ring.from_terms([(vec![high.clone()], q(3, 1)), (vec![low.clone()], q(2, 1))])?;
        assert_eq!(f.coefficient(std::slice::from_ref(&low))?, q(2, 1));
        assert_eq!(f.coefficient(&[high])?, q(3, 1));
        assert!(f.to_string().starts_with("2*x^"));
        assert_eq!((&f + &f).truncate(low.clone())?.coefficient(&[low])?, q(4, 1));
        Ok(())
    });
}

#[test]
fn equality_and_hashing_agree_with_num_rational_in_any_terms() {
    let (ring, mut random) = (PolynomialRing::new(Rationals, ["x"]), Random::new(3));
    let mut ratio = || {
        let common = BigInt::from([1, -1, 6, (1i64 << 61) - 1][random.below(4)]);
        let [above, below] = [random.below(7) as i64 - 3, random.below(3) as i64 + 1];
        BigRational::new_raw(above * &common, below * common)
    };
    for _ in 0..500 {
        let (a, b) = (ratio(), ratio());
        let pair = [ring.lift(a.clone()), ring.lift(b.clone())];
        assert_eq!(pair[0] == pair[1], a == b);
        assert_eq!(pair.iter().collect::<HashSet<_>>().len() == 1, a == b);
    }
}
