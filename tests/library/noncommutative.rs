//! Every operation over 2x2 matrices, against products that are taken term by term.

use krull::Result;
use krull::prelude::*;

use crate::support::*;

type Matrices = MatrixRing<IntegersMod>;

fn matrices() -> Matrices {
    MatrixRing::new(modulo(10_007), 2)
}

fn matrix(random: &mut Random) -> Result<Matrix<IntegersMod>> {
    matrices().from_integers([(); 2].map(|()| [(); 2].map(|()| random.below(10_007) as i64)))
}

/// A dense series with no expression.
fn dense(ring: &PowerSeriesRing<Matrices>, seed: u64) -> PowerSeries<Matrices> {
    ring.from_fn(move |exponents| {
        let hash = exponents.iter().fold(seed, |hash, &e| Random::new(hash).word() ^ e as u64);
        matrix(&mut Random::new(hash))
    })
}

/// Rings in one, two and three variables, each with a degree that reaches its fast products.
fn rings() -> [(PowerSeriesRing<Matrices>, usize); 3] {
    [(1, 150), (2, 12), (3, 5)]
        .map(|(n, degree)| (PowerSeriesRing::new(matrices(), NAMES[..n].to_vec()), degree))
}

#[test]
fn products_and_quotients_keep_their_sides() -> Result<()> {
    for (ring, degree) in rings() {
        for is_stepwise in [false, true] {
            let read = |f: PowerSeries<Matrices>| {
                (0..degree).filter(|_| is_stepwise).try_for_each(|d| f.update(d))?;
                f.truncate(degree)
            };
            let (f, g) = (dense(&ring, 1), dense(&ring, 2));
            let (a, b) = (f.truncate(degree)?, g.truncate(degree)?);
            let product = naive_product(&a, &b, degree);
            assert_eq!(read(&f * &g)?, product);
            assert_eq!((&a * &b).truncate(degree), product);
            assert_eq!(read(f.pow(2))?, naive_product(&a, &a, degree));
            assert_eq!(a.pow(2)?.truncate(degree), naive_product(&a, &a, degree));
            assert_eq!(naive_product(&read(f.checked_div(&g)?)?, &b, degree), a);
            assert_eq!(naive_product(&b, &read(f.left_div(&g)?)?, degree), a);
            assert_eq!(
                naive_product(&b, &read(g.inverse()?)?, degree).to_string(),
                ring.one().truncate(0)?.to_string()
            );
        }
    }
    Ok(())
}

#[test]
fn non_units_divide_on_their_own_side() -> Result<()> {
    for (ring, degree) in rings() {
        let (f, degree) = (dense(&ring, 3), degree.min(8));
        let g = dense(&ring, 4);
        let g = &g - ring.lift(g.value_at_origin()?);
        assert!((&f * &g).checked_div(&g)?.equals_up_to(&f, degree)?);
        assert!((&g * &f).left_div(&g)?.equals_up_to(&f, degree)?);
    }
    Ok(())
}

#[test]
fn linear_differential_equations_hold_as_written() -> Result<()> {
    let ring = PowerSeriesRing::new(matrices(), ["x"]);
    for order in 0..3 {
        let coefficients: Vec<_> = (0..=order).map(|k| dense(&ring, 10 + k)).collect();
        let initial: Vec<_> = (0..order).map(|k| dense(&ring, 20 + k)).collect();
        let right = dense(&ring, 30);
        let mut derivative = ring.solve_linear_ode("x", &coefficients, &right, &initial)?;
        let mut left = ring.zero();
        for c in &coefficients {
            left += c * &derivative;
            derivative = derivative.derivative("x")?;
        }
        assert!(left.equals_up_to(&right, 12)?);
    }
    Ok(())
}

#[test]
fn expressions_agree_with_terms() -> Result<()> {
    let (ring, mut random) = (PowerSeriesRing::new(matrices(), ["x", "y"]), Random::new(1));
    let [x, y] = ring.variables();
    let [a, b, c, d] = [(); 4].map(|()| matrix(&mut random).unwrap());
    let (p, q) = (1 + &a * &x + &b * &y, 1 + &b * &x * &y + &a * &x);
    for f in [&p / &q, p.left_div(&q)?, p.inverse()? * q.inverse()?, (&p / &q).pow(3)] {
        let terms = f.truncate(6)?;
        let slope = f.derivative("x")?;
        if let Some(expression) = slope.expression() {
            assert_eq!(expression.to_series(&ring)?.truncate(5)?, terms.derivative("x")?);
        }

        let term = |(e, own): (Vec<usize>, &Matrix<_>)| {
            Ok((e.clone(), own * c.pow(e[0] as u64)? * d.pow(e[1] as u64)?))
        };
        let scaled =
            ring.polynomials().from_terms(terms.terms().map(term).collect::<Result<Vec<_>>>()?)?;
        let image = f.compose(&ring, &[&c * &x, &d * &y])?;
        assert_eq!(image.truncate(6)?, scaled);
        if let Some(expression) = image.expression() {
            assert_eq!(expression.to_series(&ring)?.truncate(6)?, scaled);
        }
        assert!(f.substitute("x", &(2 * &x))?.expression().is_some());
    }
    Ok(())
}

#[test]
fn a_point_is_multiplied_in_the_printed_order() -> Result<()> {
    let mut random = Random::new(2);
    let [a, b, c] = [(); 3].map(|()| matrix(&mut random).unwrap());
    let f = PolynomialRing::new(matrices(), ["x", "y"]).from_terms([([2, 1], c.clone())])?;
    assert_eq!(f.evaluate(&[a.clone(), b.clone()])?, c * &a * &a * b);
    Ok(())
}

#[test]
fn laurent_quotients_keep_their_sides() -> Result<()> {
    let (series, ring) = (
        PowerSeriesRing::new(matrices(), ["x", "y"]),
        LaurentSeriesRing::new(matrices(), ["x", "y"]),
    );
    let [x, y] = ring.variables();
    let f = ring.from_series(&dense(&series, 5))? / &x;
    let g = ring.from_series(&dense(&series, 6))? * y + x;
    assert_eq!((f.checked_div(&g)? * &g - &f).window(3)?.to_string(), "0");
    assert_eq!((&g * f.left_div(&g)? - &f).window(3)?.to_string(), "0");
    Ok(())
}

#[test]
fn polynomials_over_series_shift_on_the_right_or_refuse() -> Result<()> {
    let series = PowerSeriesRing::new(matrices(), ["x"]);
    let ring = UpopsRing::new(series.clone(), "z");
    let (f, shift) =
        (ring.from_coefficients((0..4).map(|k| dense(&series, k)))?, dense(&series, 9));
    let moved = ring.generator() + ring.lift(shift.clone());
    let horner = f
        .coefficients()
        .iter()
        .rev()
        .fold(ring.zero(), |high, c| high * &moved + ring.lift(c.clone()));
    assert!(f.taylor_shift(&shift)?.equals_up_to(&horner, 5)?);
    assert_undefined(f.weierstrass_preparation(), "commutative");
    assert_undefined(f.div_rem(&moved), "commutative");
    assert_undefined(shift.compose(&series, &[series.variable(0)? * &shift]), "commutative");
    Ok(())
}
