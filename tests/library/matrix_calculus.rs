//! Functions and roots of series over matrices, against sums of powers taken term by term.

use krull::prelude::*;
use krull::{Error, Result};

use crate::support::*;

type Matrices = MatrixRing<IntegersMod>;

const P: u64 = 10_007;

/// Every function that has rational Taylor coefficients at 0.
const AT_ZERO: [Function; 11] = {
    use Function::*;
    [Exp, Sin, Cos, Tan, Asin, Atan, Sinh, Cosh, Tanh, Asinh, Atanh]
};

fn ring(modulus: u64, variables: usize) -> PowerSeriesRing<Matrices> {
    PowerSeriesRing::new(MatrixRing::new(modulo(modulus), 2), NAMES[..variables].to_vec())
}

/// A dense series with no expression and no constant term.
fn dense(ring: &PowerSeriesRing<Matrices>, seed: u64) -> PowerSeries<Matrices> {
    let matrices = ring.base().clone();
    ring.from_fn(move |exponents| {
        let hash = exponents.iter().fold(seed, |hash, &e| Random::new(hash).word() ^ e as u64);
        let (mut random, scale) = (Random::new(hash), i64::from(exponents.iter().any(|&e| e > 0)));
        matrices.from_integers([(); 2].map(|()| [(); 2].map(|()| scale * random.below(999) as i64)))
    })
}

/// Two matrices that do not commute.
fn pair(matrices: &Matrices) -> Result<[Matrix<IntegersMod>; 2]> {
    Ok([matrices.from_integers([[1, 2], [0, 3]])?, matrices.from_integers([[0, 1], [4, 1]])?])
}

/// `outer(g)` up to `degree`, by Horner's rule.
fn naive(
    outer: &PowerSeries<Rationals>,
    g: &PowerSeries<Matrices>,
    degree: usize,
) -> Result<Polynomial<Matrices>> {
    let (ring, g) = (g.ring().polynomials(), g.truncate(degree)?);
    let mut sum = ring.zero();
    for weight in outer.coefficients(degree)?.iter().rev() {
        sum = naive_product(&sum, &g, degree) + ring.rational(weight)?;
    }
    Ok(sum)
}

#[track_caller]
fn assert_undecided<T>(result: Result<T>, cause: &str) {
    match result.err() {
        Some(Error::Undecided(message)) if message.to_string().contains(cause) => {}
        other => panic!("wanted an undecided result about `{cause}`, got {other:?}"),
    }
}

#[test]
fn functions_are_their_taylor_sums() -> Result<()> {
    let [t] = PowerSeriesRing::new(Rationals, ["t"]).variables();
    for (variables, degree) in [(1, 17), (2, 5), (3, 3)] {
        let ring = ring(P, variables);
        let cut = TruncatedRing::new(ring.base().clone(), ring.names(), degree + 1);
        let g = dense(&ring, 1);
        let cases = AT_ZERO.map(|function| (function, 0)).into_iter().chain([(Function::Log, 1)]);
        for (function, c) in cases {
            let (f, truth) = (c + &g, naive(&(c + &t).apply(function)?, &g, degree)?);
            assert_eq!(f.apply(function)?.truncate(degree)?, truth, "{function}");
            assert_eq!(f.to_truncated(&cut)?.apply(function)?.to_polynomial()?, truth);

            let stepwise = f.apply(function)?;
            (0..degree).try_for_each(|d| stepwise.update(d))?;
            assert_eq!(stepwise.truncate(degree)?, truth);
        }
        for exponent in [(1, 2), (-1, 2), (2, 3), (-5, 7), (1, 12)] {
            let (f, truth) = (1 + &g, naive(&(1 + &t).pow_rational(exponent)?, &g, degree)?);
            assert_eq!(f.pow_rational(exponent)?.truncate(degree)?, truth);
            assert_eq!(f.to_truncated(&cut)?.pow_rational(exponent)?.to_polynomial()?, truth);
        }

        let (upper, lower) = ([q(1, 2), q(3, 1)], [q(5, 3)]);
        let truth = naive(&t.hypergeometric(&upper, &lower)?, &g, degree)?;
        let image = |c: BigRational| ring.base().rational(&c).unwrap();
        let (upper, lower) = (upper.map(image), lower.map(image));
        assert_eq!(g.hypergeometric(&upper, &lower)?.truncate(degree)?, truth);
        assert_eq!(g.to_truncated(&cut)?.hypergeometric(&upper, &lower)?.to_polynomial()?, truth);
    }
    Ok(())
}

#[test]
fn long_series_obey_the_identities() -> Result<()> {
    let (ring, degree) = (ring(P, 1), 140);
    let g = dense(&ring, 2);
    let exp = g.exp()?;
    assert!(exp.log()?.equals_up_to(&g, degree)?);
    assert!((1 + &g).pow_rational((1, 3))?.pow(3).equals_up_to(&(1 + &g), degree)?);
    let cut = TruncatedRing::new(ring.base().clone(), ["x"], degree);
    assert_eq!(g.to_truncated(&cut)?.exp()?, exp.to_truncated(&cut)?);
    Ok(())
}

#[test]
fn baker_campbell_hausdorff() -> Result<()> {
    let ring = ring(P, 2);
    let ([x, y], [a, b]) = (ring.variables(), pair(ring.base())?);
    let bracket = |p: &Matrix<_>, q: &Matrix<_>| p * q - q * p;
    let (ab, z) = (bracket(&a, &b), ((&a * x).exp()? * (&b * y).exp()?).log()?);
    assert_eq!(z.coefficient(&[1, 1])?, &ab / 2);
    assert_eq!(z.coefficient(&[2, 1])?, bracket(&a, &ab) / 12);
    assert_eq!(z.coefficient(&[1, 2])?, -bracket(&b, &ab) / 12);
    assert_eq!(z.coefficient(&[2, 2])?, -bracket(&b, &bracket(&a, &ab)) / 24);
    assert_eq!(z.coefficient(&[4, 1])?, -bracket(&a, &bracket(&a, &bracket(&a, &ab))) / 720);
    Ok(())
}

#[test]
fn the_constant_term_must_commute() -> Result<()> {
    let ring = ring(P, 1);
    let ([x], [a, b], g) = (ring.variables(), pair(ring.base())?, dense(&ring, 3));
    let cut = TruncatedRing::new(ring.base().clone(), ["x"], 8);
    assert!((4 + &g).sqrt()?.pow(2).equals_up_to(&(4 + &g), 9)?);
    assert_eq!((4 + &g).to_truncated(&cut)?.sqrt()?, (4 + &g).sqrt()?.to_truncated(&cut)?);

    let skew = &a + &b * &x;
    assert_undecided(skew.exp(), "multiple of the identity");
    assert_undecided(skew.to_truncated(&cut)?.log(), "multiple of the identity");
    assert_undecided(skew.sqrt(), "root");
    assert_undecided((&a * x.pow(2)).sqrt(), "no unit");
    assert_undefined(g.log(), "log");

    // A parameter is a constant that need not be a scalar.
    let late = &a * &x + &b * x.pow(3);
    let f = late.hypergeometric(std::slice::from_ref(&a), &[])?;
    assert_undecided(f.update(5), "does not commute with the part of degree 3");
    assert_eq!(f.coefficient(&[1])?, &a * &a);
    assert_undecided(late.to_truncated(&cut)?.hypergeometric(&[a], &[]), "degree 3");
    Ok(())
}

#[test]
fn functions_stand_in_recursive_definitions() -> Result<()> {
    let ring = ring(P, 1);
    let ([x], [a, b]) = (ring.variables(), pair(ring.base())?);
    let cut = TruncatedRing::new(ring.base().clone(), ["x"], 13);
    let p = &a * &x + &b * x.pow(2);
    let short = p.to_truncated(&cut)?;
    macro_rules! check {
        (|$p:ident, $t:ident| $side:expr) => {
            let side =
                |$p: &PowerSeries<Matrices>, $t: &PowerSeries<Matrices>| -> Result<_> { Ok($side) };
            let solution = ring.fix(|t| side(&p, t))?;
            assert!(side(&p, &solution)?.equals_up_to(&solution, 12)?);
            let $p = &short;
            assert_eq!(cut.fix(|$t| Ok($side))?, solution.to_truncated(&cut)?);
        };
    }
    check!(|p, t| p * t.exp()?);
    check!(|p, t| 1 + p + p * t.log()?);
    check!(|p, t| 1 + p * t.sqrt()?);
    check!(|p, t| p + t.cos()? - 1);
    check!(|p, t| (p * t).exp()?);
    check!(|p, t| (1 + p * t).pow_rational((-1, 3))?);
    Ok(())
}

#[test]
fn derivatives_do_not_use_the_chain_rule() -> Result<()> {
    let ring = ring(P, 1);
    let ([x], [a, b]) = (ring.variables(), pair(ring.base())?);
    let p = &a * &x + &b * x.pow(2);
    for f in [p.exp()?, p.sin()?, (1 + &p).sqrt()?] {
        let slope = f.derivative("x")?;
        assert_eq!(slope.truncate(6)?, f.truncate(7)?.derivative("x")?);
        assert!(slope.expression().is_none());
        let scaled = f.substitute("x", &(&a * &x))?;
        assert_eq!(scaled.coefficient(&[3])?, f.coefficient(&[3])? * a.pow(3)?);
    }
    Ok(())
}

#[test]
fn matrices_modulo_a_prime_give_the_terms_that_exist() -> Result<()> {
    let [t] = PowerSeriesRing::new(Rationals, ["t"]).variables();
    let ring = ring(5, 1);
    let ([x], [a, _], g) = (ring.variables(), pair(ring.base())?, dense(&ring, 4));
    let cut = |n| TruncatedRing::new(ring.base().clone(), ["x"], n);
    let head = PowerSeries::from(t.exp()?.truncate(4)?);
    for (f, end) in [(g.clone(), 5), (&g * &x, 10), (&a * &x, 5), (&a * x.pow(3), 15)] {
        let (exp, cause) = (f.exp()?, format!("degree {end} "));
        assert_undefined(exp.update(40), &cause);
        assert_eq!(exp.truncate(end - 1)?, naive(&head, &f, end - 1)?);
        assert_eq!(f.to_truncated(&cut(end))?.exp()?, exp.to_truncated(&cut(end))?);
        assert_undefined(f.to_truncated(&cut(end + 1))?.exp(), &cause);
    }
    assert!((1 + &g).sqrt()?.pow(2).equals_up_to(&(1 + &g), 30)?);
    assert_undecided((1 + &g).pow_rational((1, 5)), "5 is no unit");
    Ok(())
}

#[test]
fn puiseux_series_of_matrices_have_functions_and_roots() -> Result<()> {
    let ring = PuiseuxSeriesRing::new(MatrixRing::new(modulo(P), 2), ["x"]);
    let ([x], [a, b]) = (ring.variables(), pair(ring.base())?);
    let g = ring.lift(a) * x.sqrt()? + ring.lift(b) * &x;
    assert!(g.exp()?.log()?.equals_up_to(&g, 4)?);
    let f = (1 + g) / x;
    assert!(f.sqrt()?.pow(2).equals_up_to(&f, 4)?);
    Ok(())
}
