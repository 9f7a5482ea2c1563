//! Products, division, gcds, factoring and normal forms, on seeded products whose factors are known.

use std::collections::HashSet;

use krull::prelude::*;
use krull::{
    AlgebraicClosure, AlgebraicField, Error, Factored, Factoring, MonomialOrder, Normalization,
    RationalFunctionField, Result, laws,
};

use crate::support::*;

fn ring<R: Ring>(base: R, variables: usize) -> PolynomialRing<R> {
    PolynomialRing::new(base, NAMES[..variables].to_vec())
}

/// A random polynomial that is not constant.
fn factor<R: Ring>(ring: &PolynomialRing<R>, random: &mut Random, degree: usize) -> Polynomial<R> {
    let candidates = std::iter::repeat_with(|| polynomial(ring, random, 5, degree));
    candidates.into_iter().find(|f| f.degree() > Some(0)).unwrap()
}

/// `lead * x + rest` with a constant `rest` in `x` that is coprime to `lead`, so irreducible.
fn irreducible<R: Ring>(ring: &PolynomialRing<R>, random: &mut Random) -> Polynomial<R> {
    let last = ring.names().len() - 1;
    let lead = factor(ring, random, 2).terms_in(0).unwrap().swap_remove(0).1;
    let rest = &lead * ring.variable(last).unwrap().pow(1 + random.below(3) as u64).unwrap() + 1;
    lead * ring.variable(0).unwrap() + rest
}

#[track_caller]
fn assert_associates<R: Factoring>(a: &Polynomial<R>, b: &Polynomial<R>) {
    assert!(a.checked_div(b).is_ok() && b.checked_div(a).is_ok(), "{a} is no associate of {b}");
}

#[test]
fn products_that_fill_a_simplex() -> Result<()> {
    fn check<R: Ring>(base: R, scale: R::Element) -> Result<()> {
        let (ring, mut random) = (ring(base, 4), Random::new(1));
        let a = polynomial(&ring, &mut random, 3000, 8) * ring.lift(scale);
        let b = polynomial(&ring, &mut random, 3000, 7);
        assert!((&a * &b - naive_product(&a, &b, 15)).is_zero());
        Ok(())
    }
    check(Integers, BigInt::from(-7).pow(60))?;
    check(Rationals, q(1, 1))?;
    check(modulo(u64::MAX), u64::MAX / 7)
}

#[test]
fn division_leaves_a_reduced_remainder() -> Result<()> {
    let (ring, mut random) = (ring(Rationals, 3), Random::new(2));
    for _ in 0..30 {
        let f = polynomial(&ring, &mut random, 12, 6);
        let divisors = [factor(&ring, &mut random, 3), factor(&ring, &mut random, 2)];
        for order in [MonomialOrder::Lex, MonomialOrder::GradedLex, MonomialOrder::GradedReverseLex]
        {
            let (quotients, remainder) = f.divide(&divisors, order)?;
            assert!((ring.dot(quotients.iter().zip(&divisors)) + &remainder - &f).is_zero());
            if order == MonomialOrder::Lex {
                for lead in divisors.iter().filter_map(|g| g.terms().map(|(e, _)| e).max()) {
                    assert!(
                        remainder.terms().all(|(e, _)| e.iter().zip(&lead).any(|(e, l)| e < l))
                    );
                }
            }
        }
        assert!(((&f * &divisors[0]).checked_div(&divisors[0])? - &f).is_zero());
        assert!((&f * &divisors[0] + 1).checked_div(&divisors[0]).is_err());
        let values = [divisors[0].clone(), ring.variable(0)?, divisors[1].clone()];
        let by_horner = f.evaluate_in(&ring, &values, &|c| Ok(ring.lift(c.clone())))?;
        assert!((f.compose(&ring, &values)? - by_horner).is_zero());
    }
    Ok(())
}

/// `a` and `a*b + 1` are coprime in every ring, so the gcd is the factor that they are given.
fn check_gcds<R: Factoring>(base: R, rounds: usize) -> Result<()> {
    let mut random = Random::new(3);
    for round in 0..rounds {
        let ring = ring(base.clone(), 1 + round % 5);
        let [a, b, common] = [3, 2, 4].map(|degree| factor(&ring, &mut random, degree));
        assert_associates(&(&a * &common).gcd(&((&a * b + 1) * &common))?, &common);
    }
    Ok(())
}

#[test]
fn gcds_of_random_products() -> Result<()> {
    check_gcds(Integers, 40)?;
    check_gcds(Rationals, 20)?;
    [2, 3, 101, 998_244_353].into_iter().try_for_each(|p| check_gcds(modulo(p), 20))
}

#[test]
fn gcds_with_unlucky_primes_and_vanishing_leading_coefficients() -> Result<()> {
    let [x, y] = ring(Integers, 2).variables();
    // The first primes that the algorithm takes.
    let unlucky: BigInt = [57, 87, 117].map(|k| BigInt::from((1u64 << 62) - k)).iter().product();
    let (unlucky, common) = (x.ring().lift(unlucky), &x * &y + 3);
    assert_associates(&((&x + &y) * &common).gcd(&((&x + &y + &unlucky) * &common))?, &common);
    let vanishing = &unlucky * &x * &x * &y + &x + 1;
    assert_associates(&((&x + 2) * &vanishing).gcd(&((&y - 1) * &vanishing))?, &vanishing);

    // Every point of the field is a root of the leading coefficient, and makes the cofactors equal.
    for p in [2, 3, 131] {
        let [x, y] = ring(modulo(p), 2).variables();
        let everywhere = y.pow(p)? - &y;
        let common = &everywhere * &x + &y + 1;
        let common = &common * &x + 1;
        assert_associates(&(&common * (&x + &everywhere)).gcd(&(&common * &x))?, &common);
    }
    Ok(())
}

/// Factors the product of `wanted`, whose members are irreducible and distinct.
fn check_factors<R: Factoring>(wanted: &[(Polynomial<R>, i64)]) -> Result<()> {
    let one = wanted[0].0.ring().one();
    let product = wanted.iter().try_fold(one, |f, (p, e)| Ok(f * p.pow(*e as u64)?))?;
    let found = product.factor()?;
    assert!((found.numerator()? - &product).is_zero(), "{found} is not {product}");
    assert_eq!(found.factors().len(), wanted.len(), "{found}");
    for (p, e) in wanted {
        let is_match = |(q, f): &(Polynomial<R>, i64)| f == e && p.checked_div(q).is_ok();
        assert!(found.factors().iter().any(is_match), "{found} lacks ({p})^{e}");
    }
    assert!((product.squarefree_decomposition()?.numerator()? - product).is_zero());
    Ok(())
}

#[test]
fn factors_of_random_products() -> Result<()> {
    let mut random = Random::new(4);
    for round in 0..24 {
        let ring = ring(Integers, 2 + round % 3);
        let [a, b, c] = [(); 3].map(|()| irreducible(&ring, &mut random));
        if [(&a, &b), (&a, &c), (&b, &c)].iter().all(|(a, b)| a.checked_div(b).is_err()) {
            check_factors(&[(a, 1), (b, 1 + round as i64 % 2), (c, 1)])?;
        }
    }
    Ok(())
}

#[test]
fn factors_over_the_rationals_that_split_modulo_every_prime() -> Result<()> {
    let [x, y] = ring(Rationals, 2).variables();
    // Swinnerton-Dyer's polynomial has the roots ±√2 ± √3 ± √5 ± √7.
    let shifted = |f: Polynomial<Rationals>, p: i64| {
        f.compose(x.ring(), &[&x + &y, y.clone()])?.resultant(&(&y * &y - p), "y")
    };
    let f = [2, 3, 5, 7].into_iter().try_fold(x.clone(), shifted)?;
    assert_eq!((f.degree(), f.value_at_origin()), (Some(16), q(46225, 1)));
    check_factors(&[(f.compose(x.ring(), &[&x + 1, y.clone()])?, 1), (f, 2)])?;
    // One cyclotomic factor for each divisor of 60.
    assert_eq!((x.pow(60)? - 1).factor()?.factors().len(), 12);
    Ok(())
}

#[test]
fn finite_fields_have_the_irreducible_polynomials_that_gauss_counted() -> Result<()> {
    // `x^(q^n) - x` is the product of those whose degree divides `n`.
    fn count<R: Factoring>(base: R, size: u64) -> Result<usize> {
        let [x] = ring(base, 1).variables();
        Ok(1 + (x.pow(size - 1)? - 1).factor()?.factors().len())
    }
    assert_eq!(count(modulo(2), 256)?, 2 + 1 + 3 + 30);
    assert_eq!(count(modulo(5), 125)?, 5 + 40);
    assert_eq!(count(AlgebraicField::finite(modulo(2), 2)?.0, 64)?, 4 + 20);
    assert_eq!(count(AlgebraicField::finite(modulo(3), 2)?.0, 81)?, 9 + 36);
    let [x] = ring(modulo(3), 1).variables();
    check_factors(&[(&x * &x + 1, 6), (&x + 1, 3), (&x + 2, 4)])
}

#[test]
fn number_fields_split_what_they_should() -> Result<()> {
    let [a] = ring(AlgebraicField::new(Rationals), 1).variables();
    let (field, root) = a.ring().base().adjoin(&(&a * &a - 2))?;
    let [x] = ring(field.clone(), 1).variables();
    let s = x.ring().lift(root.clone());
    check_factors(&[(&x * &x + &s * &x + 1, 1), (&x * &x - &s * &x + 1, 1), (&x * &x - 3, 2)])?;
    assert!(field.adjoin(&(&x * &x - 8)).is_err());
    laws::check_field(&field, &[field.integer(3), field.add(&root, &field.one()), root]).unwrap();
    Ok(())
}

#[test]
fn every_normalization_agrees_with_evaluation() -> Result<()> {
    let (ring, mut random) = (ring(Rationals, 3), Random::new(5));
    let field = RationalFunctionField::new(Rationals, ring.names())?;
    let point = [q(101, 7), q(-55, 13), q(29, 17)];
    let value = |f: &Factored<Rationals>| {
        Ok::<_, Error>(f.numerator()?.evaluate(&point)? / f.denominator()?.evaluate(&point)?)
    };
    for _ in 0..8 {
        let pool = [(); 4].map(|()| factor(&ring, &mut random, 2));
        let mut summand = || {
            let [a, b, c] = [(); 3].map(|()| &pool[random.below(4)]);
            Factored::new(a + 1)?.checked_mul(&Factored::new(b * c)?.pow(-1)?)
        };
        let summands = [summand()?, summand()?, summand()?, summand()?];
        let wanted: BigRational = summands.iter().map(value).sum::<Result<_>>()?;
        let mut forms = HashSet::new();
        use Normalization::*;
        for method in [Automatic, Plain, Factoring, Division, Both] {
            let sum = Factored::sum(&ring, &summands, method)?;
            assert_eq!(value(&sum)?, wanted);
            assert_eq!(sum.numerator()?.gcd(&sum.denominator()?)?.degree(), Some(0));
            forms.insert(field.from_factored(&sum)?);
        }
        assert_eq!(forms.len(), 1, "equal values hash equally");
    }
    Ok(())
}

#[test]
fn hensel_factors_over_extensions() -> Result<()> {
    fn check_product<R: Ring>(factors: &[Upops<R>], f: &Upops<R>) -> Result<()> {
        let product = factors.iter().fold(f.ring().one(), |product, factor| product * factor);
        assert!(product.equals_up_to(f, 5)?);
        Ok(())
    }
    let series = PowerSeriesRing::new(Rationals, ["x"]);
    let ([x], z) = (series.variables(), UpopsRing::new(series, "z").generator());
    let f = (z.pow(3) - 2) * (&z * &z + 1).pow(2) + &x * &z;
    let closure = AlgebraicClosure::new(Rationals);
    let split = f.hensel_factorization_in(&closure)?;
    assert_eq!((f.hensel_factorization()?.len(), split.len()), (2, 5));
    check_product(&split, &f.extend_to(&closure))?;
    for class in f.hensel_classes()? {
        let whole = f.extend_to(class.ring().base().base());
        assert!(whole.div_rem(&class)?.1.is_zero_up_to(5)?);
    }

    let functions = RationalFunctionField::new(Rationals, ["t"])?;
    let ([t], series) = (functions.variables(), PowerSeriesRing::new(functions, ["x"]));
    let (t, [x]) = (series.lift(t), series.variables());
    let z = UpopsRing::new(series, "z").generator();
    let f = (&z - &t) * (&z * &z - &t) + x;
    let factors = f.hensel_factorization()?;
    assert_eq!(factors.len(), 2);
    check_product(&factors, &f)
}

#[test]
fn bad_input_is_refused() -> Result<()> {
    let [x] = ring(modulo(6), 1).variables();
    assert_undefined(x.gcd(&(&x + 2)), "Z/6");
    assert_undefined((&x * &x - 1).factor(), "Z/6");
    let [x] = RationalFunctionField::new(Rationals, ["x"])?.variables();
    assert_undefined(((&x * &x - 1).checked_div(&(&x - 1))? - &x - 1).inverse(), "zero");
    let [x] = ring(Integers, 1).variables();
    assert!(matches!(x.pow(1u64 << 62)?.pow(4), Err(Error::Limit(_))));
    Ok(())
}

#[test]
fn substitution_agrees_with_horner_however_large_the_coefficients() -> Result<()> {
    let (ring, mut random) = (PolynomialRing::new(Integers, ["x", "y"]), Random::new(9));
    for bits in [0, 12, 24, 28, 40, 130] {
        let [f, a, b] = [(); 3].map(|()| polynomial(&ring, &mut random, 6, 4));
        let values = [a * BigInt::from(2).pow(bits) + 1, b];
        assert_eq!(
            f.compose(&ring, &values)?,
            f.evaluate_in(&ring, &values, &|c| Ok(ring.lift(c.clone())))?
        );
    }
    Ok(())
}

#[test]
fn products_agree_with_the_sum_of_their_rows_at_every_size() -> Result<()> {
    let (ring, mut random) = (PolynomialRing::new(Integers, ["w", "x", "y", "z"]), Random::new(10));
    for (terms, degree, bits) in
        [(40, 4, 0), (60, 9, 55), (60, 5, 59), (3000, 8, 70), (3000, 8, 81), (30, 400, 3)]
    {
        let [a, b] = [(); 2]
            .map(|()| polynomial(&ring, &mut random, terms, degree) * BigInt::from(2).pow(bits));
        let rows = a.terms().map(|(e, c)| Ok(ring.from_terms([(e, c.clone())])? * &b));
        assert_eq!(&a * &b, ring.sum(rows.collect::<Result<Vec<_>>>()?)?);
    }
    Ok(())
}

#[test]
fn roots_of_residues_are_those_that_a_search_finds() -> Result<()> {
    // The groups of units have from no to eight factors of 2, and up to four of 3.
    for p in [2u64, 3, 7, 97, 163, 257, 769] {
        let (field, codes) = (PrimeField::new(p)?, HenselCodes::new(p, 6)?);
        for a in 1..p {
            let least_root = |n: u32| (1..p).find(|r| r.pow(n) % p == a);
            assert_eq!(field.root(&a, 2).ok(), least_root(2));
            for n in [3, 4, 6] {
                let power = field.root(&a, n.into()).ok().map(|r| r.pow(n) % p);
                assert_eq!(power, least_root(n).map(|_| a));
            }

            let code = codes.integer(a as i64);
            let Some(first_digit) = least_root(2) else {
                assert!(matches!(code.sqrt(), Err(Error::Undefined(_))));
                continue;
            };
            let root = code.sqrt()?;
            let first_digit = codes.integer(first_digit as i64);
            let is_multiple =
                |c: krull::HenselCode, k: u32| c.order() == Ok(None) || c.exponent() >= k.into();
            assert!(is_multiple(&root - first_digit, 1) && is_multiple(&root * &root - code, 5));
        }
    }
    Ok(())
}
