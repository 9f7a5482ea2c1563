//! Sections 5 and 6 of van der Hoeven's "Effective power series computations": their examples, and
//! the test of stability held against the shortcuts.

use krull::prelude::*;
use krull::{Budget, Error, Result};
use krull_tribes::internal::hilbert_series_by_division;

use crate::support::*;

fn space(variables: usize) -> PowerSeriesRing<Rationals> {
    PowerSeriesRing::new(Rationals, ["x", "y", "z", "w"][..variables].to_vec())
}

fn ideal(ring: &PowerSeriesRing<Rationals>, generators: &[&str]) -> Result<Ideal<Rationals>> {
    Ideal::new(ring, generators.iter().map(|text| ring.parse(text).unwrap()))
}

/// Example 8. The paper omits the signs.
#[test]
fn a_hironaka_remainder_can_be_lacunary() -> Result<()> {
    let ring = space(2);
    let basis = ideal(&ring, &["(x-y^2)*(y-x^2)"])?.standard_basis()?;
    let remainder = basis.divide(&ring.parse("x*y")?)?.1;
    let wanted = ring.parse("x^3+y^3 - x^6-y^6 + x^12+y^12 - x^24-y^24 + x^48+y^48")?;
    assert!(remainder.equals_up_to(&wanted, 50)?);
    Ok(())
}

/// With `y^3` as the leading monomial of the second generator, the count would give 1, 2, 2, 0.
#[test]
fn cones_are_counted_with_leading_terms_of_least_degree() -> Result<()> {
    let series = hilbert_series_by_division(&ideal(&space(2), &["x^2", "y^3+x*y"])?)?;
    assert_eq!([0, 1, 2, 3, 4, 5].map(|d| series.value(d)), [1, 2, 1, 1, 1, 0].map(BigInt::from));
    Ok(())
}

/// Theorem 7, Theorem 9 and Remark 10.
#[test]
fn bases_of_related_generators_are_stable_and_come_with_their_matrix() -> Result<()> {
    let ring = space(3);
    let ideal = ideal(&ring, &["sin(x*y)-sin(z^2)", "x*y-z^2", "x*z-y^3"])?;
    let standard = ideal.standard_basis()?;
    let mut leading = standard.leading_monomials().to_vec();
    leading.sort();
    assert_eq!(leading, [[0, 0, 3], [1, 0, 1], [1, 1, 0]]);
    for (element, row) in standard.elements().iter().zip(standard.matrix()) {
        assert!(ring.weighted_sum(row.iter().zip(ideal.generators())).equals_up_to(element, 9)?);
    }

    let basis = ideal.weierstrass_basis(1)?;
    assert_eq!(basis.hilbert_series(), self::ideal(&ring, &["x^2", "y^2"])?.hilbert_series()?);
    for (element, variable) in basis.elements().iter().flat_map(|b| (0..3).map(move |k| (b, k))) {
        assert!(basis.reduce(&(element * ring.variable(variable)?))?.is_zero_up_to(7)?);
    }
    Ok(())
}

#[test]
fn congruent_arguments_give_congruent_values() -> Result<()> {
    let ring = space(3);
    let curve = ["x*z-y^2", "y*z-x^3", "z^2-x^2*y"];
    let disguised = ["exp(x*z)-exp(y^2)", "sin(y*z)-sin(x^3)", "log(1+z^2)-log(1+x^2*y)"];
    for ideal in [ideal(&ring, &curve)?, ideal(&ring, &disguised)?] {
        for member in ["exp(x^4+z)-exp(y^3)*exp(z)", "cos(x*z)^2+sin(y^2)^2-1"] {
            let member = ring.parse(member)?;
            assert!(ideal.contains(&member)?);
            assert!(!ideal.contains(&(member + ring.parse("x^30")?))?);
        }
    }
    // A quotient by a series that is no unit does not respect congruences.
    assert!(!ideal(&ring, &["x^2-y^9"])?.contains(&ring.parse("(sin(x^2)-x^2)/x^5")?)?);
    Ok(())
}

/// Binomials in three or four variables, which often have zeros of several dimensions.
fn random_forms(
    ring: &PowerSeriesRing<Rationals>,
    random: &mut Random,
) -> Result<Vec<PowerSeries<Rationals>>> {
    let mut forms = Vec::new();
    for _ in 0..2 + random.below(2) {
        let degree = 2 + random.below(4) / 3;
        let mut monomial = || {
            let factors = (0..degree).map(|_| ring.variable(random.below(ring.names().len())));
            Ok::<_, Error>(ring.product(factors.collect::<Result<Vec<_>>>()?))
        };
        forms.push(monomial()? - 2 * monomial()?);
    }
    Ok(forms)
}

#[test]
fn division_and_the_shortcuts_agree() -> Result<()> {
    let mut random = Random::new(1);
    for round in 0..30 {
        let ring = space(3 + round % 2);
        let ideal = Ideal::new(&ring, random_forms(&ring, &mut random)?)?;
        assert_eq!(hilbert_series_by_division(&ideal)?, ideal.hilbert_series()?, "{ideal:?}");
    }
    Ok(())
}

#[test]
fn division_and_the_shortcuts_agree_on_related_functions() -> Result<()> {
    let (ring, mut random) = (space(3), Random::new(3));
    for round in 0..4 {
        let function = ["exp", "sin", "atan", "sinh"][round % 4];
        let b = ["y^3", "y*z", "z^2", "y^2*z", "y^2+z^3"][random.below(5)];
        let related = format!("{function}(x^2) - {function}({b})");
        let (relation, other) = (format!("x^2 - ({b})"), ["0", "x*y", "x*z"][random.below(3)]);
        let wanted = ideal(&ring, &[&relation, other])?.hilbert_series()?;
        let ideal = ideal(&ring, &[&related, &relation, other])?;
        assert_eq!(ideal.hilbert_series()?, wanted, "{related}, {other}");
        assert_eq!(hilbert_series_by_division(&ideal)?, wanted, "{related}, {other}");
    }
    Ok(())
}

#[test]
fn members_that_no_congruence_shows_are_proved_and_near_misses_refuted() -> Result<()> {
    let cases: [(usize, &str, &[&str]); 6] = [
        (2, "cos(x)-cos(y)", &["x^2-y^2"]),
        (2, "cosh(x)-cosh(y)", &["cos(x)-cos(y)"]),
        (2, "log(1+x^2)-y^3", &["exp(y^3)-1-x^2"]),
        (2, "exp(x)-exp(y)-(x-y)*exp(y)", &["(x-y)^2"]),
        (3, "x*sin(y)-y*sin(x)", &["x^2-y^2", "x*z"]),
        (4, "sin(x+z)*sin(y+w)-sin(x)*sin(y)-sin(z)*sin(w)", &["x*z", "x*w", "y*z", "y*w"]),
    ];
    for (variables, member, generators) in cases {
        let ring = space(variables);
        let (ideal, f) = (ideal(&ring, generators)?, ring.parse(member)?);
        assert!(ideal.contains(&f)?, "{member}");
        assert!(!ideal.contains(&(f + ring.parse("y^70*exp(x)")?))?, "{member}");
    }
    // The error is inside a function, and past the search bound.
    let ring = space(2);
    assert!(!ideal(&ring, &["x^2-y^2"])?.contains(&ring.parse("cos(x)-cos(y+y^70)")?)?);
    Ok(())
}

#[test]
fn a_system_that_lacks_an_element_is_unstable() -> Result<()> {
    let mut random = Random::new(2);
    for round in 0..20 {
        let ring = space(3 + round % 2);
        let late = ring.variable(random.below(3))?.pow(5) * ring.variable(random.below(3))?;
        let smaller = Ideal::new(&ring, random_forms(&ring, &mut random)?)?;
        let ideal = smaller.with(&late)?;
        match Budget::new().search_bound(5).run(|| hilbert_series_by_division(&ideal)) {
            Ok(series) => assert_eq!(series, ideal.hilbert_series()?),
            Err(error) => {
                assert!(matches!(error, Error::Undecided(_)), "{error}");
                let leading = ideal.standard_basis()?.leading_monomials().to_vec();
                let mut degrees = leading.iter().map(|m| m.iter().sum::<usize>());
                assert!(degrees.any(|degree| degree > 5), "{error}: {ideal:?}");
            }
        }
    }
    Ok(())
}

#[test]
fn generators_outside_the_tribes_are_undecided() -> Result<()> {
    let ring = space(2);
    let generator =
        || Ok::<_, Error>(ring.parse("x^2")? + ring.parse("y^3")? * opaque(&ring, 1, 1));
    let ideal = Ideal::new(&ring, [generator()?, generator()?])?;
    let series = Budget::new().search_bound(12).run(|| ideal.hilbert_series());
    assert!(
        matches!(series, Err(Error::Undecided(cause)) if cause.to_string().contains("expression"))
    );
    Ok(())
}
