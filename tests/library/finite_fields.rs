//! GF(q) as a coefficient ring, and roots modulo prime powers.

use insta::assert_snapshot;
use krull::prelude::*;
use krull::{Algebraic, AlgebraicField, BigIntegersMod, Budget, Error, Result, laws};

use crate::support::*;

/// As `krull::FiniteField`, over the residues that the other tests have compiled.
type Galois = AlgebraicField<IntegersMod>;

fn field(p: u64, modulus: &str) -> Result<Galois> {
    Ok(Galois::with_modulus(&PolynomialRing::new(modulo(p), ["a"]).parse(modulus)?)?.0)
}

fn elements(field: &Galois) -> Vec<Algebraic<u64>> {
    let mut all = vec![field.zero()];
    for axis in field.prime_basis().unwrap() {
        let line = (0..field.base().modulus()).map(|c| field.scale(&c, &axis));
        all = line.flat_map(|step| all.iter().map(move |a| field.add(a, &step))).collect();
    }
    all
}

#[test]
fn a_field_depends_on_its_order_alone() -> Result<()> {
    let names = [2, 4, 8, 9, 256].map(|q| format!("{:?}", Galois::of_order(q).unwrap().0));
    assert_snapshot!(names.join("\n"), @r"
    Z/2
    Z/2[a]/(1 + a + a^2)
    Z/2[a]/(1 + a + a^3)
    Z/3[a]/(1 + a^2)
    Z/2[a]/(1 + a^2 + a^3 + a^5 + a^8)
    ");

    let ((first, a), (second, b)) = (Galois::of_order(27)?, Galois::of_order(27)?);
    assert!(first == second && a == b);
    assert!(field(3, "a^2 + 1")? == field(3, "2*a^2 + 2")?);
    assert!(field(3, "a^2 + 1")? != field(7, "a^2 + 1")?);
    assert_eq!(Galois::of_order(BigInt::from(1_000_003).pow(6))?.0.degree(), 6);
    Ok(())
}

#[test]
fn bad_fields_name_their_fault() {
    for order in [-4, 0, 1, 12, 1009 * 1013, 1009 * 1009 * 1013 * 1013_i64] {
        assert_undefined(Galois::of_order(order), "no power of a prime");
    }
    assert_undefined(field(5, "a^2 + 1"), "it has the factor");
    assert_undefined(field(2, "a^2 + 1"), "it has the factor 1 + a");
    assert_undefined(field(3, "3*a + 1"), "not an irreducible polynomial");
    assert_undefined(field(9, "a^2 + 1"), "Z/9 is not one");
}

#[test]
fn laws_hold_three_levels_up() -> Result<()> {
    let field = field(3, "a^2 + 1")?;
    laws::check_ring(&field, &elements(&field)).unwrap();

    let polynomials = PolynomialRing::new(field, ["t"]);
    let samples = [polynomials.parse("a + t^2")?, polynomials.parse("1 + a*t")?];
    laws::check_euclidean_domain(&polynomials, &samples).unwrap();

    let ring = TruncatedRing::new(MatrixRing::new(polynomials, 2), ["x"], 2);
    let samples = [ring.parse("1 + matrix([[a, t], [1, 0]])*x")?, ring.parse("a*t + x")?];
    Budget::new().search_bound(3).run(|| laws::check_ring(&ring, &samples)).unwrap();
    Ok(())
}

#[test]
fn an_element_has_a_root_just_when_it_is_a_power() -> Result<()> {
    for order in [8, 9, 16, 25] {
        let (field, _) = Galois::of_order(order)?;
        let all = elements(&field);
        for n in [2, 3, 4, 5, 6, 15, 1 << 40, 3u64.pow(30), u64::MAX] {
            let powers = all.iter().map(|a| field.pow(a, n)).collect::<Result<Vec<_>>>()?;
            for a in &all {
                match field.root(a, n) {
                    Ok(root) => assert_eq!(field.pow(&root, n)?, *a),
                    Err(error) => {
                        assert!(matches!(error, Error::Undefined(_)) && !powers.contains(a));
                    }
                }
            }
        }
    }
    Ok(())
}

#[test]
fn series_print_with_reduced_coefficients() -> Result<()> {
    let ring = PowerSeriesRing::new(field(3, "a^2 + 1")?, ["x"]);
    let texts = ["1/(1 - a*x - x^2)", "sqrt(1 + a*x)", "1/(1 + a + x)", "sqrt(a + x)"];
    let printed = texts.map(|text| ring.parse(text).unwrap().truncate(5).unwrap().to_string());
    assert_snapshot!(printed.join("\n"), @r"
    1 + a*x + a*x^3 + 2*x^4
    1 + 2*a*x + 2*x^2 + 2*a*x^3 + 2*x^4 + a*x^5
    2 + a + 2*a*x + (2 + 2*a)*x^2 + x^3 + (1 + 2*a)*x^4 + a*x^5
    2 + a + (2 + 2*a)*x + (1 + 2*a)*x^2 + (2 + 2*a)*x^3 + (1 + 2*a)*x^4 + (1 + a)*x^5
    ");
    for text in printed {
        assert_eq!(ring.parse(&text)?.truncate(5)?.to_string(), text);
    }

    let ring = PowerSeriesRing::new(field(2, "a^2 + a + 1")?, ["x", "y"]);
    assert_snapshot!(ring.parse("1/(a + x + a*y)")?, @"1 + a + a*x + (1 + a)*y + x^2 + (1 + a)*y^2 + (1 + a)*x^3 + x^2*y + a*x*y^2 + (1 + a)*y^3 + a*x^4 + (1 + a)*y^4 + x^5 + a*x^4*y + a*x*y^4 + (1 + a)*y^5 + O(x, y)^6");
    Ok(())
}

#[test]
fn a_root_of_index_p_undoes_frobenius() -> Result<()> {
    for p in [2_u64, 3, 1_000_003] {
        let ring = PowerSeriesRing::new(Galois::of_order(p * p)?.0, ["x"]);
        let constant = ring.parse("1 + a")?;
        assert_eq!(
            constant.pow(p).pow_rational((1, p as i64))?.truncate(0)?,
            constant.truncate(0)?
        );
    }
    let ring = PowerSeriesRing::new(field(3, "a^2 + 1")?, ["x"]);
    let f = ring.parse("(1 + a)/(1 - a*x)")?;
    assert_eq!(f.pow(3).pow_rational((1, 3))?.truncate(9)?, f.truncate(9)?);
    assert!(f.pow_rational((1, 3)).and_then(|root| root.truncate(9)).is_err());
    Ok(())
}

/// Multiplies irreducible polynomials, and asks for them back.
fn check_factors<R: Factoring + Parse>(base: R, irreducible: &[&str]) -> Result<()> {
    let ring = PolynomialRing::new(base, ["x", "y", "w"]);
    let mut product = ring.one();
    for text in irreducible {
        product *= ring.parse(text)?;
    }
    let factored = product.factor()?;
    assert_eq!(factored.factors().len(), irreducible.len(), "{factored}");
    assert!((factored.numerator()? - product).is_zero());
    Ok(())
}

#[test]
fn small_fields_factor_in_several_variables() -> Result<()> {
    // The first is irreducible, and splits over GF(4). The next two are inseparable in one variable.
    let conic = "x^2 + x*(y + 1) + (y + 1)^2";
    check_factors(modulo(2), &[conic, "x^2 + y", "x + y^2"])?;
    check_factors(modulo(2), &[conic, "x + y", "x + y + 1", "x*y + 1", "x*y + x + y"])?;
    check_factors(modulo(2), &["x*y + w + 1", "x^2 + y*w + x", "w*x + y^2 + y + 1"])?;
    check_factors(modulo(3), &["x^2 + (y + w)^2", "x^3 - x + y^3 - y + w", "x*y*w + 1"])?;

    let four = field(2, "a^2 + a + 1")?;
    check_factors(four.clone(), &["x + a*y + 1", "x + (a + 1)*y + 1", "x^2 + a*y", "x*y + a"])?;
    let [x, y] = PolynomialRing::new(four.clone(), ["x", "y"]).variables();
    let common = &x * &y + x.ring().parse("a")?;
    assert_eq!((&common * (&x + 1)).gcd(&(&common * (&x + y)))?.degree(), Some(2));
    check_factors(four, &["x + a", "x + 1", "x^2 + x + a"])
}

#[test]
fn a_residue_modulo_a_prime_power_has_a_root_just_when_it_is_a_power() -> Result<()> {
    for modulus in [4, 8, 64, 81, 125, 72] {
        let ring = modulo(modulus);
        for n in [2, 3, 4, 5, 6, 9] {
            let powers = (0..modulus).map(|a| ring.pow(&a, n)).collect::<Result<Vec<_>>>()?;
            for a in 0..modulus {
                match ring.root(&a, n) {
                    Ok(root) => assert_eq!(ring.pow(&root, n)?, a),
                    Err(error) => {
                        assert!(matches!(error, Error::Undefined(_)) && !powers.contains(&a));
                    }
                }
            }
        }
    }
    Ok(())
}

#[test]
fn a_series_has_its_root_modulo_a_long_prime_power() -> Result<()> {
    let [x] = PowerSeriesRing::new(BigIntegersMod::new(BigInt::from(1) << 100)?, ["x"]).variables();
    let f = 17 + 8 * x;
    assert_eq!(f.sqrt()?.pow(2).truncate(12)?, f.truncate(12)?);
    Ok(())
}
