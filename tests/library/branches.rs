//! One rule picks every root and logarithm, and no root is denied falsely.

use krull::prelude::*;
use krull::{AlgebraicClosure, Constants, Elementary, Error, Result};

use crate::support::{Random, modulo, polynomial, q};

#[test]
fn roots_of_tiny_huge_and_nearly_real_numbers() -> Result<()> {
    let numbers = AlgebraicClosure::new(Rationals);
    for (radicand, index, root) in [
        ("(sqrt(2) - 1)^82", 2, "(sqrt(2) - 1)^41"),
        ("(1 - sqrt(2))^2002", 2, "(sqrt(2) - 1)^1001"),
        ("(1 + sqrt(2))^2000", 2, "(1 + sqrt(2))^1000"),
        ("(1 - sqrt(2))^303", 3, "(1 - sqrt(2))^101"),
        ("-(sqrt(2) - 1)^200", 2, "sqrt(-1)*(sqrt(2) - 1)^100"),
        ("(1/10^50 - sqrt(-1))^2", 2, "1/10^50 - sqrt(-1)"),
        ("sqrt(-1)*sqrt(-2)*2", 3, "-sqrt(2)"),
    ] {
        let found = numbers.root(&numbers.parse(radicand)?, index)?;
        assert_eq!(found, numbers.parse(root)?, "{radicand}");
    }
    Ok(())
}

#[test]
fn the_principal_root_among_clusters_and_ties() -> Result<()> {
    let mut random = Random::new(13);
    let numbers = AlgebraicClosure::new(Rationals);
    let (ring, i) = (PolynomialRing::new(numbers.clone(), ["z"]), numbers.parse("sqrt(-1)")?);
    let [z] = ring.variables();
    for _ in 0..12 {
        let mut part = || q(random.below(2) as i64, 1) + q(random.below(3) as i64 - 1, 10).pow(25);
        let roots: Vec<_> = (0..4).map(|_| (part(), part())).collect();
        let number = |(re, im): &(BigRational, BigRational)| {
            numbers.add(&numbers.lift(re.clone()), &numbers.mul(&i, &numbers.lift(im.clone())))
        };
        let f = roots.iter().fold(ring.one(), |f, root| f * (&z - ring.lift(number(root))));
        assert_eq!(Some(numbers.root_of(&f)?), roots.iter().max().map(number), "{roots:?}");
    }
    Ok(())
}

#[test]
fn roots_of_residues_do_not_depend_on_the_order_of_asking() -> Result<()> {
    for (p, index, [a, b]) in [(7, 2, [3, 5]), (7, 2, [5, 6]), (23, 2, [7, 19]), (13, 3, [3, 4])] {
        let product = |first: u64, second: u64| -> Result<_> {
            let numbers = AlgebraicClosure::new(modulo(p));
            let [x, y] = [first, second].map(|a| numbers.root(&numbers.lift(a), index));
            assert_eq!(numbers.pow(y.as_ref().unwrap(), index)?, numbers.lift(second));
            Ok(numbers.mul(&x?, &y?).as_base().copied())
        };
        assert_eq!(product(a, b)?, product(b, a)?);
        assert!(product(a, b)?.is_some());
    }
    Ok(())
}

#[test]
fn a_residue_has_a_root_exactly_if_a_search_finds_one() -> Result<()> {
    for m in (2..70).chain([128, 243, 360]) {
        let ring = modulo(m);
        for n in [2, 3, 4, 6, 9] {
            let powers = (0..m).map(|a| ring.pow(&a, n)).collect::<Result<Vec<_>>>()?;
            for a in 0..m {
                match ring.root(&a, n) {
                    Ok(root) => assert_eq!(powers[root as usize], a),
                    Err(error) => {
                        assert!(matches!(error, Error::Undefined(_)) && !powers.contains(&a));
                    }
                }
            }
        }
    }
    let ring = modulo(1_000_003 * 1_000_033);
    let square = ring.pow(&123_456_789_012, 2)?;
    assert_eq!(ring.pow(&ring.root(&square, 2)?, 2)?, square);
    Ok(())
}

#[test]
fn a_power_is_never_said_to_have_no_root() -> Result<()> {
    let mut random = Random::new(8);
    for (m, index, is_known) in
        [(8, 2, true), (4, 2, true), (9, 3, true), (72, 6, true), (6, 2, false), (4, 4, false)]
    {
        let ring = PowerSeriesRing::new(modulo(m), ["x", "y"]);
        let [x, _] = ring.variables();
        for _ in 0..4 {
            let tail = PowerSeries::from(polynomial(
                &PolynomialRing::new(modulo(m), ["x", "y"]),
                &mut random,
                4,
                2,
            ));
            let f = (1 + &x * tail).inverse()?.pow(index);
            match f
                .pow_rational((1, index as i64))
                .and_then(|root| root.pow(index).equals_up_to(&f, 6))
            {
                Err(Error::Undecided(_)) if !is_known => {}
                verdict => assert_eq!(verdict, Ok(true), "{f} modulo {m}"),
            }
        }
    }
    let [x] = PowerSeriesRing::new(modulo(8), ["x"]).variables();
    assert_eq!((1 + &x).pow(2).sqrt()?.truncate(5)?.to_string(), "1 + x");
    assert!(matches!((1 + x).sqrt()?.truncate(1), Err(Error::Undefined(_))));
    Ok(())
}

#[test]
fn constants_print_truthfully_and_read_back() -> Result<()> {
    let constants = Constants::new(Rationals)?;
    for text in [
        "pi^2",
        "pi^12",
        "pi^(3/2)",
        "1/pi",
        "2/pi^(5/2)",
        "sqrt(pi)",
        "exp(pi^2)",
        "1/(1 + pi^10)",
    ] {
        assert_eq!(constants.parse(text)?.to_string(), text);
    }
    assert_eq!(constants.parse("sqrt(cos(2)^2)")?.to_string(), "-cos(2)");
    assert_eq!(constants.parse("sqrt(exp(-2*pi))")?.to_string(), "1/(exp(pi))");
    Ok(())
}

#[test]
fn enclosures_separate_what_floats_cannot() -> Result<()> {
    let constants = Constants::new(Rationals)?;
    let decide = |text| constants.decide_zero(&constants.parse(text)?);
    assert_eq!(decide("sin(1)^2 + cos(1)^2 - 1 + 1/10^100"), Ok(false));
    assert_eq!(decide("exp(1000) - log(2)"), Ok(false));
    for zero in ["sin(1)^2 + cos(1)^2 - 1", "log(-1)^2 + pi^2", "erf(1/2) + erf(-1/2)"] {
        assert!(matches!(decide(zero), Err(Error::Undecided(_))), "{zero}");
    }
    Ok(())
}

#[test]
fn hensel_codes_carry_a_cancelled_constant_term() -> Result<()> {
    let codes = HenselCodes::new(7, 12)?;
    let ring = PowerSeriesRing::new(codes.clone(), ["x"]);
    let ([x], [t]) = (ring.variables(), PowerSeriesRing::new(Rationals, ["x"]).variables());

    // This zero is known to three digits, so it may as well be 7^3.
    let blur = (codes.one() - 1) * codes.rational(&q(1, 7).pow(9))?;
    let (blurred, moved) = (ring.lift(blur) + &x, 343 + &x);
    for function in [Function::Exp, Function::Tan, Function::Asin, Function::Sinh, Function::Atanh]
    {
        let (found, other) = (blurred.apply(function)?, moved.apply(function)?);
        for k in 0..5 {
            let c = found.coefficient(&[k])?;
            for truth in
                [codes.rational(&t.apply(function)?.coefficient(&[k])?)?, other.coefficient(&[k])?]
            {
                assert!(
                    matches!((&c - truth).order(), Err(Error::Precision(_))),
                    "{function}: {c}"
                );
            }
        }
    }

    let log = (blurred.exp()? - 1).revert("x")?;
    assert_eq!(log.coefficient(&[0])?.to_string(), "(? ? ? ? ? ? ? ? ? ? ? ?, 3)");
    assert_eq!(log.coefficient(&[3])?.to_rational()?, q(1, 3));

    let catalan = ring.fix(|t| Ok(&blurred + t * t))?.coefficient(&[4])?;
    assert_eq!(catalan.to_string(), "(5 0 0 ? ? ? ? ? ? ? ? ?, 0)");

    let pair =
        ring.fix_system(2, |t| Ok(vec![&blurred + &t[0] * &t[1], &blurred + &t[0] * &t[0]]))?;
    assert_eq!(pair[1].coefficient(&[4])?, catalan);
    let slope = x.exp()? - 1;
    let trees = ring.fix(|t| Ok(1 + &slope * t * t))?;
    assert_eq!(trees.coefficient(&[3])?.to_rational()?, q(43, 6));
    let dilated = ring.fix(|t| Ok(&blurred + t * t + &x * t.substitute("x", &x.pow(2))?));
    assert!(matches!(dilated, Err(Error::Precision(_))));

    // From PARI: exp(7 + O(7^13)).
    assert_eq!(
        codes.elementary(Elementary::Exp, &codes.integer(7))?.mantissa(),
        &8656547082u64.into()
    );
    assert_eq!(codes.pow(&codes.root(&codes.integer(6), 3)?, 3)?, codes.integer(6));
    Ok(())
}
