//! Every way of asking, on every layout, against the naive product.

use std::num::Wrapping;

use krull::Result;
use krull::prelude::*;

use crate::support::*;

/// At once, a degree at a time, and in jumps of all sizes.
fn ways(degree: usize) -> [Vec<usize>; 3] {
    let mut random = Random::new(degree as u64);
    let jump = |&d: &usize| {
        Some(d + 1 + random.below(2) * random.below(degree / 3)).filter(|&d| d < degree)
    };
    [vec![], (0..degree).collect(), std::iter::successors(Some(0), jump).collect()]
}

fn check<R: Ring>(base: R, variables: usize, degree: usize) -> Result<()> {
    let (ring, mut random) =
        (PowerSeriesRing::new(base.clone(), NAMES[..variables].to_vec()), Random::new(7));
    let x = ring.variable(0)?;
    let sparse = 1 + &x
        * ring.from_polynomial(&polynomial(ring.polynomials(), &mut random, 5, degree / 2))?;
    let short =
        1 + &x * ring.from_polynomial(&polynomial(ring.polynomials(), &mut random, 4, 3))?;
    let (a, b) = (opaque(&ring, 1, -1), opaque(&ring, 2, 1));
    let shifted = x.pow(3) * &b;
    let read = |build: &dyn Fn() -> Result<PowerSeries<R>>| {
        let results = ways(degree).map(|way| {
            let f = build()?;
            way.into_iter().try_for_each(|d| f.update(d))?;
            f.truncate(degree)
        });
        let [first, second, third] = results;
        let first = first?;
        assert!(
            (&first - second?).is_zero() && (&first - third?).is_zero(),
            "the way of asking matters in {ring:?}"
        );
        Ok::<_, krull::Error>(first)
    };
    let agree = |what: &str, left: &Polynomial<R>, right: &Polynomial<R>| {
        assert!((left - right).is_zero(), "{what} in {ring:?}");
    };
    for (f, g) in [(&a, &b), (&shifted, &a), (&b, &sparse), (&a, &short), (&sparse, &short)] {
        let (p, q) = (f.truncate(degree)?, g.truncate(degree)?);
        let product = naive_product(&p, &q, degree);
        agree("product", &read(&|| Ok(f * g))?, &product);
        agree("polynomial product", &(&p * &q).truncate(degree), &product);
        agree("quotient", &read(&|| PowerSeries::from(product.clone()).checked_div(g))?, &p);
        agree(
            "inverse",
            &(PowerSeries::from(read(&|| g.inverse())?) * g).truncate(degree)?,
            &ring.polynomials().one(),
        );
        if base.kind() == RingKind::Field {
            let exp =
                read(&|| (g - g.ring().constant::<_, krull::Own>(&g.value_at_origin()?)?).exp())?;
            let slope = PowerSeries::from(q.derivative(0)?) * PowerSeries::from(exp.clone());
            agree("exp", &exp.derivative(0)?, &slope.truncate(degree - 1)?);
        }
    }
    Ok(())
}

#[test]
fn residues() -> Result<()> {
    check(modulo(998_244_353), 1, 700)?;
    check(modulo(u64::MAX - 58), 1, 300)?;
    check(modulo(12), 1, 300)?;
    check(modulo(998_244_353), 2, 48)?;
    check(modulo(1_000_003), 3, 14)?;
    check(modulo(101), 5, 6)?;
    check(modulo(101), 7, 5)
}

#[test]
fn rationals() -> Result<()> {
    check(Rationals, 1, 90)?;
    check(Rationals, 2, 20)?;
    check(Rationals, 6, 4)
}

#[test]
fn a_users_ring_with_karatsuba() -> Result<()> {
    check(NumRing::<Wrapping<u64>>::new(), 1, 400)
}

/// Long enough for three levels of relaxed windows.
#[test]
fn a_long_relaxed_product_matches_one_transform() -> Result<()> {
    let ring = PowerSeriesRing::new(modulo(1_000_000_007), ["x"]);
    let (a, b) = (opaque(&ring, 1, 0), opaque(&ring, 2, 1));
    let relaxed = &a * &b;
    (0..20_000).try_for_each(|d| relaxed.update(d))?;
    assert!(relaxed.equals_up_to(&(a * b), 20_000)?);
    Ok(())
}
