//! What division with remainder buys, with the Gaussian integers as a user would write them.

use std::collections::HashSet;

use krull::prelude::*;
use krull::{Error, Euclidean, QuotientRing, RationalFunctionField, Result, laws};
use num_complex::Complex;

use crate::support::*;

/// They have no `inverse`, `kind` or `normalizer`.
#[derive(Clone, Debug, PartialEq)]
struct Gaussians;

type Gaussian = Complex<i128>;

impl AbelianGroup for Gaussians {
    type Element = Gaussian;

    fn zero(&self) -> Gaussian {
        Gaussian::new(0, 0)
    }

    fn add(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        a + b
    }

    fn neg(&self, a: &Gaussian) -> Gaussian {
        -a
    }

    fn is_zero(&self, a: &Gaussian) -> bool {
        *a == self.zero()
    }
}

impl Ring for Gaussians {
    fn one(&self) -> Gaussian {
        Gaussian::new(1, 0)
    }

    fn mul(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        a * b
    }
}

impl EuclideanDomain for Gaussians {
    /// Halves are rounded toward zero, so a class may have several remainders.
    fn div_rem(&self, a: &Gaussian, b: &Gaussian) -> Result<(Gaussian, Gaussian)> {
        let (scaled, norm) = (a * b.conj(), b.norm_sqr());
        if norm == 0 {
            return Err(Error::undefined("division by zero"));
        }
        let round = |n: i128| n.signum() * ((2 * n.abs() + norm - 1) / (2 * norm));
        let quotient = Gaussian::new(round(scaled.re), round(scaled.im));
        Ok((quotient, a - quotient * b))
    }
}

const I: Gaussian = Gaussian::new(0, 1);

fn samples() -> [Gaussian; 4] {
    [I, 1 + I, 3 - 4 * I, 2 + I]
}

#[test]
fn polynomials_over_a_field_are_euclidean() -> Result<()> {
    let (ring, mut random) = (PolynomialRing::new(Rationals, ["x"]), Random::new(1));
    let few = [2, 5].map(|terms| polynomial(&ring, &mut random, terms, 4));
    laws::check_euclidean_domain(&ring, &few).unwrap();

    let ring = PolynomialRing::new(modulo(101), ["x"]);
    // Dense and sparse divisors, and some long enough for Newton's iteration.
    for (terms, degree) in [(4, 3), (2, 60), (400, 300)] {
        let [a, b, c] = [3, 1, 1].map(|k| polynomial(&ring, &mut random, terms, k * degree));
        let (quotient, remainder) = ring.div_rem(&a, &b)?;
        assert!(&quotient * &b + &remainder == a && remainder.degree() < b.degree());

        let (a, b) = (a * &c, b * &c);
        let bezout = ring.extended_gcd(&a, &b)?;
        assert_eq!(bezout.s * &a + bezout.t * &b, bezout.gcd);
        let modular = a.gcd(&b)?;
        assert_eq!(bezout.gcd, ring.normalizer(&modular)? * modular);
    }

    let [a, b] = ["x^1500000000 - 1", "x^1000000000 - 1"].map(|text| ring.parse(text).unwrap());
    assert_eq!(ring.gcd(&a, &b)?, ring.parse("x^500000000 - 1")?);
    assert!(ring.gcd(&ring.zero(), &ring.zero())?.is_zero());
    assert_undefined(ring.div_rem(&a, &ring.zero()), "division by zero");
    Ok(())
}

#[test]
fn other_polynomials_are_refused() {
    let plane = PolynomialRing::new(modulo(5), ["x", "y"]);
    let composite = PolynomialRing::new(modulo(6), ["x"]);
    for ring in [&plane, &composite] {
        assert_undefined(ring.gcd(&ring.one(), &ring.zero()), "one variable over a field");
        assert_undefined(QuotientRing::new(ring.clone(), ring.integer(2)), "no Euclidean domain");
    }
    let line = PolynomialRing::new(modulo(5), ["x"]);
    assert_undefined(line.div_rem(&line.one(), &plane.one()), "mixed rings");

    let rounded = PolynomialRing::new(Floats::<f64>::new(), ["x"]);
    assert!(matches!(rounded.gcd(&rounded.one(), &rounded.one()), Err(Error::Undecided(_))));
}

#[test]
fn power_series_over_a_field_are_euclidean() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x"]);
    let (a, b) = (ring.parse("x^2*exp(x)")?, ring.parse("sin(x) - x")?);
    let bezout = ring.extended_gcd(&a, &b)?;
    assert_eq!(bezout.gcd.truncate(12)?.to_string(), "x^2");
    assert_eq!((bezout.s * a + bezout.t * b).truncate(12)?.to_string(), "x^2");
    Ok(())
}

#[test]
fn a_remainder_buys_exact_division() -> Result<()> {
    let ring = Euclidean::new(Gaussians);
    laws::check_euclidean_domain(&ring, &samples()).unwrap();
    assert_eq!(ring.inverse(&I)?, -I);
    assert_eq!(ring.div(&5.into(), &(2 + I))?, 2 - I);
    assert_undefined(ring.inverse(&(1 + I)), "not invertible");
    assert_undefined(ring.div(&3.into(), &(2 + I)), "does not divide");
    Ok(())
}

#[test]
fn a_remainder_buys_gcds_in_several_variables() -> Result<()> {
    let ring = PolynomialRing::new(Euclidean::new(Gaussians), ["x", "y"]);
    let ([x, y], i) = (ring.variables(), ring.constant(&I)?);
    let common = (1 + &i) * (&x * &y + &i) * (&y - 2);
    let gcd = (&common * (2 + &i) * (&x + &i * &y)).gcd(&(&common * (2 - &i) * (&x * &x + &y)))?;
    assert!(gcd.checked_div(&common)?.inverse().is_ok());

    let square = (&x + &i).pow(2)? * (&y + 1);
    let parts = square.squarefree_decomposition()?;
    assert_eq!((parts.factors().len(), parts.numerator()?), (2, square));
    Ok(())
}

#[test]
fn gcds_by_remainders_are_the_modular_ones() -> Result<()> {
    let (ring, mut random) = (PolynomialRing::new(Integers, ["x", "y", "w"]), Random::new(2));
    let domain = Euclidean::new(Integers);
    let wrapped = |f: &Polynomial<Integers>| f.map_coefficients(&domain, |c| Ok(c.clone()));
    for _ in 0..30 {
        let [a, b, c] = [0; 3].map(|_| polynomial(&ring, &mut random, 3, 3));
        let (a, b) = (a * &c, b * &c);
        assert_eq!(wrapped(&a)?.gcd(&wrapped(&b)?)?, wrapped(&a.gcd(&b)?)?);
    }
    Ok(())
}

#[test]
fn fractions_are_equal_whatever_their_units() -> Result<()> {
    let field = RationalFunctionField::new(Euclidean::new(Gaussians), ["x"])?;
    let ([x], i) = (field.base().variables(), field.base().constant(&I)?);
    let (above, below) = (&x + 3, (1 + &i) * (2 * &x + &i));
    let same = |k| field.fraction(&(&above * i.pow(k)?), &(&below * i.pow(k)?));
    assert_eq!((0..4).map(same).collect::<Result<HashSet<_>>>()?.len(), 1);
    assert_ne!(same(0)?, field.fraction(&(&above * &i), &below)?);

    let numbers = Euclidean::new(Gaussians).fractions()?;
    let [a, b, c, d] = samples().map(|z| numbers.constant(&z).unwrap());
    assert_eq!(1 / &b + 1 / (1 - &a), numbers.one());
    laws::check_field(&numbers, &[a / &b, c / b, 1 / d]).unwrap();
    Ok(())
}

#[test]
fn a_remainder_buys_quotient_rings() -> Result<()> {
    let even = QuotientRing::new(Gaussians, 4.into())?;
    let classes = samples().map(|z| even.lift(z));
    laws::check_ring(&even, &classes).unwrap();
    laws::check_module(&even, &samples(), &classes).unwrap();
    assert_eq!(even.integer(2), even.integer(-2));
    assert_undefined(classes[1].inverse(), "not invertible modulo");

    let field = QuotientRing::new(Gaussians, 3.into())?.assume_prime();
    laws::check_ring(&field, &samples().map(|z| field.lift(z))).unwrap();
    assert_eq!(field.lift(1 + I).pow(4)?, field.integer(-1));
    assert_undefined(field.one().checked_add(&even.one()), "mixed rings");
    let [x] = PolynomialRing::new(field, ["x"]).variables();
    assert!(matches!((x.pow(3)? + 1).squarefree_decomposition(), Err(Error::Undecided(_))));

    assert_undefined(QuotientRing::new(Gaussians, I), "unit");
    assert_undefined(QuotientRing::new(Gaussians, 0.into()), "must not be 0");
    Ok(())
}

#[test]
fn quotient_rings_nest() -> Result<()> {
    let domain = PolynomialRing::new(modulo(2), ["t"]);
    let bytes = QuotientRing::new(domain.clone(), domain.parse("t^8 + t^4 + t^3 + t + 1")?)?;
    assert_eq!(bytes.parse("1/(t^6 + t^4 + t + 1)")?.to_string(), "t + t^3 + t^6 + t^7");

    let ring = PolynomialRing::new(bytes.assume_prime(), ["x"]);
    laws::check_euclidean_domain(&ring, &[ring.parse("x^2 + t")?, ring.parse("t*x + 1")?]).unwrap();
    Ok(())
}

#[test]
fn an_unknown_characteristic_is_found_by_dividing() -> Result<()> {
    let field = QuotientRing::new(Gaussians, Gaussian::new(2, 1))?;
    assert_eq!(field.characteristic(), None);
    let [x] = PowerSeriesRing::new(field.clone(), ["x"]).variables();
    let truth = [1, 0, 1, 0, 3, 0, 1, 0, 4, 0].map(|n| field.integer(n));
    assert_eq!(x.pow(2).exp()?.coefficients(9)?, truth);
    assert_undefined(x.pow(2).exp()?.update(10), "degree 10 ");

    let [x] = TruncatedRing::new(field, ["x"], 10).variables();
    assert_eq!(x.pow(2)?.exp()?.coefficients(9)?, truth);
    Ok(())
}
