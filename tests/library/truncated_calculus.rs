//! The calculus of truncated series, against that of lazy ones and against closed forms.

use krull::prelude::*;
use krull::{Approximation, ApproximationRing, Error, Result};

use crate::support::*;

fn approximations(n: usize) -> ApproximationRing<Rationals> {
    ApproximationRing::new(Rationals, ["x"], n)
}

#[track_caller]
fn assert_imprecise<T: std::fmt::Debug>(result: Result<T>) {
    assert!(matches!(result, Err(Error::Precision(_))), "{result:?}");
}

/// Calls `$check!` with operations on a series `$g` that begins with `x`, and a unit `$u`.
macro_rules! for_each_operation {
    ($check:ident) => {
        use Function::*;
        for function in [Exp, Sin, Cos, Tan, Asin, Atan, Sinh, Cosh, Tanh, Asinh, Atanh] {
            $check!(|g, u| (g * u).apply(function)?);
        }
        $check!(|g, u| (u + g).log()?);
        $check!(|g, u| (u + g).pow_rational((-2, 3))?);
        $check!(|g, u| (4 * u + g).sqrt()?);
        $check!(|g, u| (g * u).integral("x")?);
        $check!(|g, u| (g * u).euler_derivative());
        $check!(|g, u| u.hadamard(g)?);
        $check!(|g, u| u.substitute("x", g)?);
        $check!(|g, u| (g * g * u).substitute("x", &(g * g))?);
        $check!(|g, u| (g * u).revert("x")?);
        $check!(|g, u| g.ring().fix(|t| Ok(1 + g * u * t.sqrt()? + g / t))?);
        $check!(|g, u| g.ring().fix(|t| Ok(g + u * t * t.sin()?))?);
        $check!(|g, u| g
            .ring()
            .solve_ode("x", std::slice::from_ref(u), |y| Ok(vec![g + &y[0] * &y[0]]))?
            .remove(0));
    };
}

/// A dense series that begins with `x`, and one that begins with 1.
fn operands<R: Ring>(ring: &PowerSeriesRing<R>) -> Result<[PowerSeries<R>; 2]> {
    let x = ring.variable("x")?;
    Ok([&x * opaque(ring, 1, 1), opaque(ring, 2, 1)])
}

fn agrees_with_lazy_series<R: Ring<Element: PartialEq>>(
    base: R,
    sizes: &[(usize, usize)],
) -> Result<()> {
    for &(variables, n) in sizes {
        let ring = PowerSeriesRing::new(base.clone(), NAMES[..variables].to_vec());
        let cut = TruncatedRing::new(base.clone(), ring.names(), n);
        let [g, u] = operands(&ring)?;
        let short = [g.to_truncated(&cut)?, u.to_truncated(&cut)?];
        macro_rules! check {
            (|$g:ident, $u:ident| $image:expr) => {{
                let ($g, $u) = (&g, &u);
                let truth = $image.to_truncated(&cut)?;
                let [$g, $u] = &short;
                assert_eq!($image, truth, "{} in {cut:?}", stringify!($image));
            }};
        }
        for_each_operation!(check);
    }
    Ok(())
}

#[test]
fn exact_truncations_agree_with_lazy_series() -> Result<()> {
    agrees_with_lazy_series(Rationals, &[(1, 1), (1, 2), (1, 3), (1, 11), (2, 5)])?;
    agrees_with_lazy_series(modulo(10_007), &[(1, 140), (3, 5)])
}

/// The order term must hold for the whole series, which goes on where the approximation is cut.
#[test]
fn order_terms_are_true() -> Result<()> {
    for (variables, n, known) in [(1, 7, 3), (1, 7, 7), (1, 14, 12), (2, 5, 3)] {
        let ring = PowerSeriesRing::new(Rationals, NAMES[..variables].to_vec());
        let rough = ApproximationRing::new(Rationals, ring.names(), n);
        let [g, u] = operands(&ring)?;
        let cut = |f: &PowerSeries<_>| {
            rough.convert(&f.to_truncated(&ApproximationRing::new(
                Rationals,
                ring.names(),
                known,
            ))?)
        };
        let short = [cut(&g)?, cut(&u)?];
        macro_rules! check {
            (|$g:ident, $u:ident| $image:expr) => {{
                let [$g, $u] = &short;
                let image: Approximation<_> = $image;
                let end = image.order_term().unwrap() as usize;
                assert!(end >= known, "{}: {image}", stringify!($image));
                let ($g, $u) = (&g, &u);
                assert_eq!(
                    image.to_polynomial()?,
                    $image.truncate(end - 1)?,
                    "{}",
                    stringify!($image)
                );
            }};
        }
        for_each_operation!(check);
    }
    Ok(())
}

#[test]
fn approximations_count_from_their_first_term() -> Result<()> {
    let ring = approximations(3);
    for (text, value) in [
        ("sin(x)", "x - 1/6*x^3 + O(x^4)"),
        ("sin(x^1000000000)", "x^1000000000 + O(x^1000000003)"),
        ("exp(O(x^2))", "1 + O(x^2)"),
        ("cos(O(x))", "1 + O(x^2)"),
        ("exp(0)", "1"),
        ("sqrt(x^2 + 2*x^3 + x^4)", "x + x^2"),
        ("sqrt(x^(-2) + x^(-1))", "x^(-1) + 1/2 - 1/8*x + O(x^2)"),
    ] {
        assert_eq!(ring.parse(text)?.to_string(), value);
    }
    assert_undefined(ring.parse("exp(1/x)"), "negative exponent");
    assert_undefined(ring.parse("sqrt(x)"), "no multiple");
    assert_imprecise(ring.parse("exp(O(1))"));
    assert_imprecise(ring.parse("sqrt(O(x^2))"));

    let f = ring.parse("x^(-2) + 1 + O(x)")?;
    assert_eq!(f.derivative("x")?.to_string(), "-2*x^(-3) + O(1)");
    assert_eq!(f.integral("x")?.to_string(), "-x^(-1) + x + O(x^2)");
    assert_eq!(f.substitute("x", &ring.parse("x^2")?)?.to_string(), "x^(-4) + O(x^(-1))");
    assert_undefined(ring.parse("1/x")?.integral("x"), "logarithm");
    assert_imprecise(ring.parse("x^(-2) + O(x^(-1))")?.integral("x"));
    Ok(())
}

#[test]
fn what_is_cut_off_is_never_substituted_into() -> Result<()> {
    let (short, long) =
        (TruncatedRing::new(Rationals, ["x"], 3), TruncatedRing::new(Rationals, ["x"], 6));
    let (exp, [x]) = (short.parse("exp(x)")?, long.variables());
    assert_eq!(exp.compose(&long, &[&x * &x])?, long.parse("exp(x^2)")?);
    assert_imprecise(exp.compose(&long, &[x]));
    assert_imprecise(long.convert(&exp));
    assert_imprecise(exp.substitute("x", &short.one()));

    let ring = approximations(5);
    let shift = ring.parse("1 + x")?;
    assert_eq!(ring.parse("x^2 - 1")?.substitute("x", &shift)?.to_string(), "2*x + x^2");
    assert_imprecise(ring.parse("x + O(x^3)")?.substitute("x", &shift));
    Ok(())
}

#[test]
fn roots_exist_where_lazy_ones_do() -> Result<()> {
    let plane = TruncatedRing::new(Rationals, ["x", "y"], 6);
    let root = plane.parse("(x + 2*y)*exp(x - y)")?;
    assert!((&root * &root).sqrt()?.equals_up_to(&root, 4)?);
    assert_undefined(plane.parse("sqrt(x^2 + y^3)"), "no power series");

    let integers = TruncatedRing::new(Integers, ["x"], 9);
    assert_eq!(integers.parse("((2 + x - x^2)^3)^(1/3)")?, integers.parse("2 + x - x^2")?);
    assert_undefined(integers.parse("sqrt(1 + 2*x)"), "degree 2");

    let modular = |m| TruncatedRing::new(modulo(m), ["x"], 12);
    for (m, text, index) in [(3, "1 + x", 2), (3, "1 + x^3", 6), (9, "1 + x", 2), (8, "1 + 4*x", 2)]
    {
        let f = modular(m).parse(text)?;
        assert_eq!(f.pow_rational((1, index))?.pow(index)?, f);
    }
    assert_undefined(modular(3).parse("(1 + x)^(1/3)"), "exponent 1");
    assert_undefined(modular(8).parse("sqrt(1 + x)"), "no power");
    Ok(())
}

#[test]
fn an_equation_must_be_a_recursion() -> Result<()> {
    let ring = TruncatedRing::new(Rationals, ["x"], 6);
    let [x] = ring.variables();
    assert_undefined(ring.fix(|t| Ok(t + &x)), "degree 1");
    assert_undefined(ring.fix(|t| Ok(t.clone())), "degree 1");
    assert_undefined(ring.fix(|t| Ok(1 + t * t)), "degree 0");
    assert_undefined(ring.fix(|t| t.derivative("x")), "depends on itself");
    assert_undefined(ring.fix_system(2, |t| Ok(vec![t[0].clone()])), "2 unknowns");

    let pair = ring.fix_system(2, |t| Ok(vec![1 + &t[1], &x + &t[1] * &t[1]]))?;
    assert_eq!(pair[0], ring.parse("1 + x + x^2 + 2*x^3 + 5*x^4 + 14*x^5")?);
    // The inner solution is 1/(1 - x*t).
    let nested = ring.fix(|t| ring.fix(|s| Ok(1 + &x * t * s)))?;
    assert_eq!(nested, ring.fix(|c| Ok(1 + &x * c * c))?);

    let rough = approximations(4);
    let [x] = rough.variables();
    assert_eq!(
        rough.fix(|t| Ok(&x * t.exp()?))?.to_string(),
        "x + x^2 + 3/2*x^3 + 8/3*x^4 + O(x^5)"
    );
    assert_eq!(rough.fix(|t| Ok(&x * t))?.terms()?, []);
    assert_undefined(rough.fix(|t| Ok(t + &x)), "degree 1");
    Ok(())
}

#[test]
fn a_system_of_implicit_functions_is_the_lazy_one() -> Result<()> {
    let ring = PowerSeriesRing::new(Rationals, ["x", "u", "v"]);
    let cut = TruncatedRing::new(Rationals, ring.names(), 7);
    let texts = ["v + u^2 - sin(x)", "u*exp(v) - x*v - 2*x"];
    let lazy = ring.implicit(&texts.map(|text| ring.parse(text).unwrap()), &["u", "v"])?;
    let short = cut.implicit(&texts.map(|text| cut.parse(text).unwrap()), &["u", "v"])?;
    for (f, truth) in short.iter().zip(&lazy) {
        assert_eq!(f.coefficients(6)?, truth.coefficients(6)?);
    }
    assert_undefined(cut.parse("u^2")?.revert("u"), "Jacobian");
    Ok(())
}

#[test]
fn lists_of_coefficients_go_both_ways() -> Result<()> {
    let list = [q(0, 1), q(1, 2), q(0, 1), q(-2, 3), q(0, 1)];
    let lazy = PowerSeriesRing::new(Rationals, ["x"]).from_coefficients(list.clone())?;
    assert_eq!(lazy.coefficients(4)?, list);
    let cut = TruncatedRing::new(Rationals, ["x"], 4).from_coefficients(list.clone())?;
    assert_eq!(cut.coefficients(4)?, list);

    let endless = approximations(2).from_coefficients(list.iter().cloned().cycle())?;
    assert_eq!(endless.to_string(), "1/2*x + O(x^3)");
    assert_eq!(endless.coefficients(2)?, list[..3]);
    assert_imprecise(endless.coefficients(3));
    assert!(matches!(cut.coefficients(usize::MAX), Err(Error::Limit(_))));

    assert_undefined(
        PowerSeriesRing::new(Rationals, ["x", "y"]).from_coefficients([]),
        "one variable",
    );
    assert_undefined(
        TruncatedRing::new(Rationals, ["x", "y"], 2).one().coefficients(1),
        "one variable",
    );
    assert!(TruncatedRing::new(modulo(5), ["x"], 2).from_coefficients([7]).is_err());
    Ok(())
}
