//! Laziness, sharing, deep graphs, threads, budgets and bad input.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use krull::prelude::*;
use krull::{Budget, Cancellation, Error, Result};
use rayon::prelude::*;

use crate::support::*;

#[test]
fn building_computes_nothing_and_no_part_is_computed_twice() -> Result<()> {
    let (f, calls) = counted();
    let g = (&f * &f + &f).pow(3) / (&f + 1);
    assert_eq!((calls(), g.precision()), (0, None));
    for (degree, wanted) in [(7, 8), (3, 8), (8, 9), (400, 401), (401, 402)] {
        g.update(degree)?;
        assert_eq!((calls(), g.precision()), (wanted, Some(wanted - 1)));
    }
    Ok(())
}

#[test]
fn a_generator_is_called_only_as_far_as_needed() -> Result<()> {
    let (f, calls) = counted();
    let [x] = f.ring().variables();
    (x.pow(90) * &f).update(89)?;
    assert_eq!(calls(), 0);
    (x.pow(90) / &f).update(200)?;
    assert_eq!(calls(), 111);
    (&x * &f).exp()?.update(300)?;
    assert_eq!(calls(), 300);

    let (f, calls) = counted();
    let z = UpopsRing::new(f.ring().clone(), "z").generator();
    let factors = (&z * &z - &f).hensel_factorization()?;
    assert_eq!(calls(), 1);
    factors[0].update(150)?;
    assert_eq!((calls(), factors[1].precision()), (151, Some(0)));
    Ok(())
}

#[test]
fn a_copy_has_its_own_precision() -> Result<()> {
    let f = PowerSeriesRing::new(Rationals, ["x", "y"]).geometric_series();
    f.update(3)?;
    let copy = f.copy()?;
    assert_eq!(copy.coefficient(&[5, 5])?, q(252, 1));
    assert_eq!((f.precision(), copy.precision()), (Some(3), Some(10)));
    Ok(())
}

#[test]
fn a_long_chain_is_evaluated_and_dropped_on_a_small_stack() {
    let work = || {
        let field = modulo(1_000_003);
        let ring = PowerSeriesRing::new(field.clone(), ["x"]);
        let (mut f, g) = (ring.geometric_series(), 1 + ring.variable(0).unwrap());
        for step in 0..100_000 {
            f = if step % 2 == 0 { f * &g } else { f + 1 };
        }
        // The constant term grows by 1 in each round, and the linear one by the constant before it.
        assert_eq!(f.coefficient(&[1]), Ok(field.integer(1 + 50_000 * 50_001 / 2)));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn threads_share_one_series() -> Result<()> {
    let (f, calls) = counted();
    let (shared, alone) = ((&f * &f + 1).inverse()?, (counted().0.pow(2) + 1).inverse()?);
    std::thread::scope(|scope| {
        for step in [1, 7, 60, 240] {
            let (shared, alone) = (&shared, &alone);
            scope.spawn(move || {
                (0..=240)
                    .step_by(step)
                    .for_each(|d| assert_eq!(shared.coefficient(&[d]), alone.coefficient(&[d])));
            });
        }
    });
    assert_eq!(calls(), 241);

    // From rayon's own workers, with products long enough to want threads themselves.
    let long = opaque(&PowerSeriesRing::new(modulo(998_244_353), ["x"]), 1, 1);
    let one = long.inverse()? * &long;
    assert!((1..9).into_par_iter().all(|k| one.coefficient(&[8000 * k]) == Ok(0)));
    Ok(())
}

#[test]
fn a_generator_may_read_its_own_past_but_not_its_present() {
    let series = |lag: usize| {
        let own = Arc::new(OnceLock::<PowerSeries<Rationals>>::new());
        let inner = Arc::downgrade(&own);
        let generator = move |e: &[usize]| match e[0] {
            0 => Ok(q(1, 1)),
            n => Ok(inner.upgrade().unwrap().get().unwrap().coefficient(&[n - lag])? * q(2, 1)),
        };
        own.get_or_init(|| PowerSeriesRing::new(Rationals, ["x"]).from_fn(generator))
            .coefficient(&[10])
    };
    assert_eq!(series(1), Ok(q(1024, 1)));
    assert_undefined(series(0), "needs the part that it is computing");
}

#[test]
fn an_exhausted_budget_leaves_the_series_usable() -> Result<()> {
    let f = PowerSeriesRing::new(Rationals, ["x", "y"]).geometric_series();
    let stop = Cancellation::new();
    stop.cancel();
    assert_eq!(Budget::new().cancellation(&stop).run(|| f.update(500)), Err(Error::Cancelled));
    assert!(matches!(
        Budget::new().time(Duration::ZERO).run(|| f.update(500)),
        Err(Error::Limit(_))
    ));
    assert!(matches!(f.update(1 << 50), Err(Error::Limit(_))));
    assert_eq!(f.coefficient(&[10, 10])?, q(184_756, 1));
    Ok(())
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x"]);
    let ([x], [y]) = (ring.variables(), PowerSeriesRing::new(Rationals, ["y"]).variables());
    assert_undefined(x.inverse(), "constant term is 0");
    assert_undefined(
        (x.pow(5) * (1 / x.exp()?.checked_sub(&ring.one())?)).truncate(2),
        "not a unit",
    );
    assert_undefined(x.checked_add(&y), "mixed rings");
    assert_undefined((x.ring().zero() * (&x + &y)).truncate(0), "mixed rings");
    assert_undefined(
        PowerSeriesRing::new(modulo(4), ["x"]).integer(2).inverse(),
        "2 is not invertible modulo 4",
    );
    assert_undefined(
        PowerSeriesRing::new(modulo(4), ["x"]).from_fn(|_| Ok(9)).update(0),
        "not an element",
    );

    let [t] = ring.polynomials().variables();
    let wrong = ring.from_parts(move |d| t.pow(d.min(2) as u64));
    assert_undefined(wrong.truncate(5), "degree 2 for the part of degree 3");
    assert_eq!(wrong.truncate(2)?.to_string(), "1 + x + x^2");
    assert_undefined(
        ring.geometric_series().with_expression(&x.exp()?)?.truncate(4),
        "in degree 2",
    );
    Ok(())
}

#[test]
fn orders_are_found_or_undecided() -> Result<()> {
    let [x, y] = PowerSeriesRing::new(Rationals, ["x", "y"]).variables();
    assert_eq!((x.exp()? - 1 - &x).order()?, Some(2));
    assert_eq!((&x * &y - &y * &x).order()?, None);
    assert_eq!((x.pow(5000) / (1 - &y)).order()?, Some(5000));
    let (f, _) = counted();
    let late = &f - PowerSeries::from(f.truncate(400)?);
    assert!(matches!(late.order(), Err(Error::Undecided(_))));
    assert_eq!(Budget::new().search_bound(500).run(|| late.order())?, Some(401));
    assert_eq!((1 + &x).pow(70).terms().count(), 71);
    Ok(())
}

#[test]
fn sums_and_products_of_many() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x", "y"]);
    let (series, mut random): (Vec<_>, _) =
        ((0..5).map(|seed| opaque(&ring, seed, 2)).collect(), Random::new(1));
    let weights: Vec<_> =
        (0..5).map(|_| polynomial(ring.polynomials(), &mut random, 3, 2)).collect();
    let by_pairs = weights
        .iter()
        .zip(&series)
        .fold(ring.zero(), |sum, (w, f)| sum + PowerSeries::from(w.clone()) * f);
    assert!(ring.weighted_sum(weights.iter().zip(&series)).equals_up_to(&by_pairs, 8)?);
    assert!(
        ring.product(&series)
            .equals_up_to(&series.iter().fold(ring.one(), |product, f| product * f), 8)?
    );
    assert!(!ring.sum(&series).equals_up_to(&by_pairs, 8)?);
    Ok(())
}

#[test]
fn looking_ahead_calls_no_closure_early_and_hides_no_error() -> Result<()> {
    let (ring, calls) = (PowerSeriesRing::new(modulo(2003), ["x"]), Arc::new(AtomicUsize::new(0)));
    let counter = calls.clone();
    let f = ring.from_fn(move |e| {
        counter.fetch_add(1, Ordering::Relaxed);
        Ok((e[0] * e[0] % 2003 + usize::from(e[0] == 0)) as u64)
    });
    f.update(1500)?;
    let (inverse, exp) = (f.inverse()?, ring.variable("x")?.exp()?);
    for degree in 0..2500 {
        inverse.update(degree)?;
        assert_eq!(calls.load(Ordering::Relaxed), 1 + degree.max(1500));
        assert!(degree != 1100 || inverse.precision() == Some(1500));
        assert_eq!(exp.update(degree).is_ok(), degree < 2003);
    }
    assert!((inverse * f).equals_up_to(&ring.one(), 2499)?);
    Ok(())
}

#[test]
fn looking_ahead_counts_from_the_first_term() -> Result<()> {
    let ([x], order) = (PowerSeriesRing::new(modulo(7), ["x"]).variables(), 1usize << 30);
    let f = x.pow(order + 1) / (1 - &x);
    (1..1100).try_for_each(|k| f.update(order + k))?;
    assert!(f.precision() < Some(order + 3200));
    Ok(())
}
