//! Hensel codes, and the examples of "Uniform Representation of Basic Algebraic Structures in
//! Computer Algebra" (Limongelli, Malerba, Temperini).

use insta::assert_snapshot;
use krull::prelude::*;
use krull::{Error, HenselCode, Result, Uniform, UniformRing};

use crate::support::*;

fn ring() -> UniformRing<HenselCodes> {
    UniformRing::new(HenselCodes::new(5, 4).unwrap(), 4)
}

fn number(numerator: i64, denominator: i64) -> Uniform<HenselCodes> {
    ring().rational(&q(numerator, denominator)).unwrap()
}

fn m1() -> Result<Uniform<HenselCodes>> {
    let x = ring().variable("x");
    ring().matrix([[&x * q(1, 9), &x * q(7, 2)], [&x * q(4, 5), number(4, 3)]])
}

fn m2() -> Result<Uniform<HenselCodes>> {
    ring().matrix([[number(2, 3), number(3, 4)], [number(1, 6), number(1, 3)]])
}

#[test]
fn examples_3_1_to_3_3() -> Result<()> {
    assert_snapshot!(m1()?.structure()?, @"TPS[TPS[TPS[TPS[Z5,5,4],x,4],J,2],I,2]");
    assert_snapshot!(format!("{:#}", m2()?), @"((4*5^0 + 1*5^1 + 3*5^2 + 1*5^3)J^0 + (2*5^0 + 1*5^1 + 1*5^2 + 1*5^3)J^1)I^0 + ((1*5^0 + 4*5^1 + 0*5^2 + 4*5^3)J^0 + (2*5^0 + 3*5^1 + 1*5^2 + 3*5^3)J^1)I^1");
    assert_snapshot!(m1()?, @"(((0 0 0 0, 0)x^0 + (4 2 0 1, 0)x^1)J^0 + ((0 0 0 0, 0)x^0 + (1 3 2 2, 0)x^1)J^1)I^0 + (((0 0 0 0, 0)x^0 + (4 0 0 0, -1)x^1)J^0 + ((3 3 1 3, 0)x^0 + (0 0 0 0, 0)x^1)J^1)I^1");
    Ok(())
}

#[test]
fn examples_4_1_to_4_3() -> Result<()> {
    assert_snapshot!(number(2, 3).structure()?, @"TPS[Z5,5,4]");
    assert_snapshot!(format!("{:#}", number(2, 3)), @"4*5^0 + 1*5^1 + 3*5^2 + 1*5^3");

    let (x, y) = (ring().variable("x"), ring().variable("y"));
    let p = &x * &y + 3 * &x + 2 * &y * &y;
    assert_snapshot!(p.structure()?, @"TPS[TPS[TPS[Z5,5,4],x,4],y,4]");
    assert_snapshot!(p, @"((0 0 0 0, 0)x^0 + (3 0 0 0, 0)x^1)y^0 + ((0 0 0 0, 0)x^0 + (1 0 0 0, 0)x^1)y^1 + ((2 0 0 0, 0)x^0 + (0 0 0 0, 0)x^1)y^2");
    assert_eq!(ring().from_polynomial(&p.to_polynomial()?)?.to_string(), p.to_string());

    let sum = number(2, 3) + (number(3, 2) + number(3, 4) * x);
    assert_snapshot!(sum.structure()?, @"TPS[TPS[Z5,5,4],x,4]");
    assert_snapshot!(format!("{sum:#}"), @"(3*5^0 + 4*5^1 + 0*5^2 + 4*5^3)x^0 + (2*5^0 + 1*5^1 + 1*5^2 + 1*5^3)x^1");
    assert_snapshot!(sum.to_polynomial()?.map_coefficients(&Rationals, HenselCode::to_rational)?, @"13/6 + 3/4*x");
    Ok(())
}

/// The paper misprints the last entry: 5/3 has exponent 1, and one of its digits has cancelled.
#[test]
fn example_4_4() -> Result<()> {
    assert_snapshot!(m2()?.structure()?, @"TPS[TPS[TPS[Z5,5,4],J,2],I,2]");
    assert_snapshot!(m2()?, @"((4 1 3 1, 0)J^0 + (2 1 1 1, 0)J^1)I^0 + ((1 4 0 4, 0)J^0 + (2 3 1 3, 0)J^1)I^1");
    let sum = m1()? + m2()?;
    assert_eq!(sum.structure()?.to_string(), m1()?.structure()?.to_string());
    assert_snapshot!(sum, @"(((4 1 3 1, 0)x^0 + (4 2 0 1, 0)x^1)J^0 + ((2 1 1 1, 0)x^0 + (1 3 2 2, 0)x^1)J^1)I^0 + (((1 4 0 4, 0)x^0 + (4 0 0 0, -1)x^1)J^0 + ((2 3 1 ?, 1)x^0 + (0 0 0 0, 0)x^1)J^1)I^1");
    Ok(())
}

#[test]
fn vectors_and_shapes() -> Result<()> {
    let (x, v) = (ring().variable("x"), ring().vector([number(3, 1), number(0, 1)])?);
    assert_snapshot!(m2()? * &v, @"(2 0 0 0, 0)J^0 + (3 2 2 2, 0)J^1");
    assert_snapshot!((&x * &v).structure()?, @"TPS[TPS[TPS[Z5,5,4],x,4],J,2]");
    assert_undefined((v + m2()?).structure(), "shapes");
    assert_undefined(m2()?.checked_add(&ring().matrix([[x.clone()]])?), "2x2 matrices");
    assert!(matches!((1 + ring().pow(&x, 4)?).to_polynomial(), Err(Error::Precision(_))));
    Ok(())
}

#[test]
fn codes_never_invent_a_digit() -> Result<()> {
    let mut random = Random::new(5);
    for (prime, length) in [(2, 30), (5, 3), (1_000_003, 2)] {
        let (codes, long) =
            (HenselCodes::new(prime, length)?, HenselCodes::new(prime, 3 * length)?);
        for _ in 0..300 {
            let [a, b, c] =
                [(); 3].map(|()| q(random.below(400) as i64 - 200, 1 + random.below(50) as i64));
            let (got, wanted) = (
                (codes.rational(&a)? + codes.rational(&b)?) * codes.rational(&c)? - 1,
                long.rational(&((a + b) * c - q(1, 1)))?,
            );
            match got.order() {
                Ok(valuation) => assert!(
                    valuation == wanted.order()? && wanted.digits().starts_with(&got.digits())
                ),
                Err(_) => {
                    assert!(wanted.order()?.is_none_or(|valuation| valuation >= got.exponent()));
                }
            }
        }
    }
    let codes = HenselCodes::new(5, 4)?;
    let lost = codes.integer(626) - 1;
    assert!(!codes.is_zero(&lost) && matches!(codes.inverse(&lost), Err(Error::Precision(_))));
    assert!(matches!(codes.integer(21).to_rational(), Err(Error::Precision(_))));
    assert_eq!((-codes.integer(10)).to_rational()?, q(-10, 1));
    assert_undefined(HenselCodes::new(6, 4), "6 is not prime");
    assert_undefined(codes.one().checked_add(&HenselCodes::new(7, 4)?.one()), "mixed rings");
    Ok(())
}

#[test]
fn roots_by_lifting() -> Result<()> {
    let codes = HenselCodes::new(7, 6)?;
    assert_snapshot!(codes.integer(2).sqrt()?, @"(3 1 2 6 1 2, 0)");
    assert_undefined(codes.integer(3).sqrt(), "no square root");
    assert_snapshot!(HenselCodes::new(2, 8)?.integer(68).sqrt()?, @"(1 0 0 1 0 1 1 ?, 1)");
    let cubic = [-6, 0, 0, 1].map(|c| codes.integer(c));
    assert_eq!(codes.pow(&codes.lift_root(&cubic, &codes.integer(3))?, 3)?, codes.integer(6));
    assert_undefined(codes.lift_root(&cubic, &codes.integer(2)), "not close enough");
    Ok(())
}
