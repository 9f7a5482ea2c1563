//! Formulas at a place, against textbook values and against their numerical values nearby.

use krull::Error;
use krull::num_complex::Complex64;
use krull::prelude::*;
use krull_algebra_traits::internal::Random;
use krull_syntax::{Node, Parser, Tree};
use num_traits::ToPrimitive;

use crate::support::*;

#[test]
fn places() {
    assert_shown(
        Rationals,
        &[
            ("taylor(log(x), x=1, 2)", "(x - 1) - 1/2*(x - 1)^2"),
            ("taylor(tan(x), x=pi/2, 1)", "-(x - 1/2*pi)^(-1) + 1/3*(x - 1/2*pi)"),
            ("taylor(acos(x)^2, x=1, 2)", "-2*(x - 1) + 1/3*(x - 1)^2"),
            ("series(atan(x), x=-inf, 3)", "-1/2*pi - x^(-1) + O(x^(-3))"),
            ("taylor(sqrt(1 - x), x=-inf, 1)", "(-x)^(1/2) + 1/2*(-x)^(-1/2)"),
            ("taylor(x^(1/3), x=-8, 1)", "-2 + 1/12*(x + 8)"),
            ("taylor(log(-1 - sqrt(-1)*x), x, 1)", "-sqrt(-1)*pi + sqrt(-1)*x"),
            ("series(tan(x), x, 4)", "x + 1/3*x^3 + O(x^4)"),
            ("taylor(diff(x^3*y, x), [x=1, y=2], 1)", "6 + 12*(x - 1) + 3*(y - 2)"),
            ("p = taylor(log(x), x=1, 2); [p, subs(p, x=2)]", "[(x - 1) - 1/2*(x - 1)^2, 1/2]"),
            ("f = sqrt(x^2 + x); taylor(f, x=-inf, 0)", "-x - 1/2"),
            ("taylor(subs(x^2, x=x^2) + truncate(exp(x), 1), x=1, 1)", "3 + 5*(x - 1)"),
            ("taylor(fix(T, 1 + x*T^2)*log(x), x, 1)", "log(x) + log(x)*x"),
            ("taylor(hypergeom([1], [2], 1/x), x=inf, 2)", "1 + 1/2*x^(-1) + 1/6*x^(-2)"),
            ("taylor(sum(1/x^k, k, 0, inf), x=inf, 2)", "1 + x^(-1) + x^(-2)"),
            ("taylor(fix(T, 1 + T^2/x), x=-inf, 2)", "1 + x^(-1) + 2*x^(-2)"),
            ("taylor(3/(x - 2)^2 + x^3/5, x=2, 9) - 3/(x - 2)^2", "1/5*x^3"),
            ("subs(taylor(log(x)/(x - a), x=a, 0), x=2, a=1)", "1"),
            ("[residue(x*tan(x), x=pi/2), residue(1/x, x=inf)]", "[-1/2*pi, -1]"),
        ],
    );
    assert_undefined(&[
        "residue(log(x)/x, x=0)",
        "taylor(x, x=x, 1)",
        "series(x, x=1) + series(x, x=2)",
    ]);
}

#[test]
fn logarithms() {
    assert_shown(
        Rationals,
        &[
            ("series(x^x, x, 2)", "1 + log(x)*x + O(log(x)^2*x^2)"),
            ("series(x^x, x, 3)^2", "1 + 2*log(x)*x + O(log(x)^2*x^2)"),
            ("series(1/log(x + x^2), x, 2)", "log(x)^(-1) - log(x)^(-2)*x + O(x^2)"),
            ("taylor(integrate(1/(1 + x), x), x=inf, 1)", "log(x) + x^(-1)"),
            ("taylor(integrate(log(x)^2, x), x, 1)", "log(x)^2*x - 2*log(x)*x + 2*x"),
            ("taylor(diff(x^x, x) - x^x*(1 + log(x)), x, 4)", "0"),
            ("coeff(series(x^x, x), x^3)", "1/6*log(x)^3"),
        ],
    );
    assert!(matches!(shown(Rationals, "coeff(series(x^x, x, 2), x^2)"), Err(Error::Precision(_))));
    for f in
        ["exp(1/x)", "1 + exp(-1/x)", "sin(1/x)", "log(log(x))", "x^pi", "integrate(1/log(x), x)"]
    {
        let outcome = shown(Rationals, &format!("taylor({f}, x, 2)"));
        let names_the_cause = |error: &Error| error.to_string().contains("further scale");
        assert!(outcome.as_ref().is_err_and(names_the_cause), "{f}: {outcome:?}");
    }
}

#[test]
fn special_functions_at_their_singular_points() {
    assert_shown(
        Rationals,
        &[
            ("taylor(loggamma(x + 1) - loggamma(x) - log(x), x=inf, 8)", "0"),
            ("taylor(loggamma(x) - log(gamma(x)), x, 3)", "0"),
            ("taylor(diff(loggamma(x), x, 3) - polygamma(2, x), x=inf, 8)", "0"),
            ("taylor(polygamma(0, x), x=inf, 2)", "log(x) - 1/2*x^(-1) - 1/12*x^(-2)"),
            ("limit(exp(loggamma(x + 1/2) - loggamma(x))/sqrt(x), x=inf)", "1"),
            ("taylor(polylog(2, x) + polylog(2, 1 - x) + log(x)*log(1 - x), x, 5)", "1/6*pi^2"),
            ("taylor(x*diff(polylog(4, x), x) - polylog(3, x), x=-inf, 4)", "0"),
            ("taylor(polylog(2, -x), x=inf, 1)", "-1/2*log(x)^2 - 1/6*pi^2 + x^(-1)"),
            ("taylor(lambertw((x^2/2 - 1)/exp(1)), x, 3)", "-1 + x - 1/3*x^2 + 11/72*x^3"),
        ],
    );
    assert_undefined(&[
        "taylor(loggamma(x), x=-inf, 1)",
        "taylor(gamma(x), x=inf, 1)",
        "limit(lambertw(x), x=inf)",
    ]);
}

#[test]
fn limits() {
    assert_shown(
        Rationals,
        &[
            ("limit((sin(tan(x)) - tan(sin(x)))/x^7, x=0)", "-1/30"),
            ("limit((1 + t/n)^n, n=inf)", "exp(t)"),
            ("limit((a^x - b^x)/x, x=0)", "log(a) - log(b)"),
            ("[limit(tan(x), x=pi/2, side=-1), limit(tan(x), x=pi/2, side=1)]", "[inf, -inf]"),
            ("[limit(log(x), x=0, side=1), limit(log(1 + x^2)/log(x), x=inf)]", "[-inf, 2]"),
            ("limit((sin(x)^2 + cos(x)^2 - 1)/(x - 1)^5, x=1)", "0"),
            (
                "f = (x - y)/(x + y); [limit(limit(f, y=0), x=0), limit(limit(f, x=0), y=0)]",
                "[1, -1]",
            ),
        ],
    );
    assert_undefined(&[
        "limit(sqrt(x^2)/x, x=0)",
        "limit(1/x, x=0)",
        "limit(1/(log(exp(x)) - x), x=1)",
    ]);
    assert_undecided(&["limit(a/x^2, x=0)", "limit(atan(a*x), x=inf)"]);
}

#[test]
fn parameters() {
    assert_shown(
        Rationals,
        &[
            ("params(t); coeff(1/sqrt(1 - 2*t*x + x^2), x^4)", "3/8 - 15/4*t^2 + 35/8*t^4"),
            ("params(q); truncate(revert(q*x + x^2, x), 2)", "1/q*x - 1/q^3*x^2"),
            ("params(a); truncate(subs(sqrt(a + x), a=4), 2)", "2 + 1/4*x - 1/64*x^2"),
            ("params(a); truncate(diff(exp(a*x), a) - x*exp(a*x), 4)", "0"),
            (
                "params(a); [iszero((1 + x)^a*(1 + x) - (1 + x)^(a + 1)), iszero(a*x)]",
                "[true, false]",
            ),
            ("params(a); h = hensel(z^2 - a - x, z); truncate(h[1]*h[2], 3)", "-a - x + z^2"),
            ("params(a); truncate(puiseux(z^3 - a*x - x^2, z)[1]^3, 3)", "a*x + x^2"),
            ("taylor(exp(a*x), x, 2) - a*x", "1 + 1/2*a^2*x^2"),
            ("f = exp(a*x); params(a); truncate(f*a*x, 2)", "a*x + a^2*x^2"),
            ("p = a^2; params(a); subs(p, a=a + 1)", "1 + 2*a + a^2"),
            ("params(a); [subs((x^2 - a^2)/(x - a), x=a), coeff((a + x)^2, a, 1)]", "[2*a, 2*x]"),
            ("params(a); [integrate(a*x, a), factor(a^2 + 2*a + 1)]", "[1/2*a^2*x, [[1 + a, 2]]]"),
            ("subs(limit(sqrt(a^2 + x), x=0), a=-3)", "3"),
        ],
    );
    assert_undefined(&["params(pi)", "params(a); truncate(subs(exp(x)/(a + x), a=0), 1)"]);
}

fn random_formula(random: &mut Random, depth: usize) -> String {
    const LEAVES: [&str; 8] = ["x", "x", "x", "2", "(x - 1)", "(1 - x)", "(1/x)", "(sqrt(-1)*x)"];
    const FUNCTIONS: [&str; 11] =
        ["exp", "log", "log", "sqrt", "sqrt", "sin", "asin", "acos", "atan", "asinh", "atanh"];
    if depth == 0 {
        return LEAVES[random.below(LEAVES.len())].into();
    }
    let operand = random_formula(random, depth - 1);
    match random.below(2) {
        0 => format!("{}({operand})", FUNCTIONS[random.below(FUNCTIONS.len())]),
        _ => {
            let operator = ["+", "-", "*", "/"][random.below(4)];
            format!("({operand} {operator} {})", random_formula(random, depth - 1))
        }
    }
}

/// `z` on an axis if only rounding keeps it off, so that it takes the principal value on a cut.
fn snapped(z: Complex64) -> Complex64 {
    let part = |own: f64| if own.abs() <= 1e-13 * z.norm() { 0.0 } else { own };
    Complex64::new(part(z.re), part(z.im))
}

fn apply(function: &str, z: Complex64) -> Complex64 {
    let (i, z) = (Complex64::I, snapped(z));
    match function {
        "exp" => z.exp(),
        "log" => z.ln(),
        "sqrt" => z.sqrt(),
        "sin" => z.sin(),
        "cos" => z.cos(),
        "asin" => -i * apply("log", i * z + apply("sqrt", 1.0 - z * z)),
        "acos" => std::f64::consts::FRAC_PI_2 - apply("asin", z),
        "atan" => -i * apply("atanh", i * z),
        "asinh" => apply("log", z + apply("sqrt", 1.0 + z * z)),
        "atanh" => (apply("log", 1.0 + z) - apply("log", 1.0 - z)) / 2.0,
        _ => panic!("no numerical {function}"),
    }
}

fn numerical(tree: &Tree, x: f64) -> Complex64 {
    let value = |tree: &Tree| numerical(tree, x);
    match &tree.node {
        Node::Number(n) => n.to_f64().unwrap().into(),
        Node::Name(name) => if &**name == "pi" { std::f64::consts::PI } else { x }.into(),
        Node::Sum(terms) => terms.iter().map(value).sum(),
        Node::Product(factors) => factors.iter().map(value).product(),
        Node::Negative(operand) => -value(operand),
        Node::Divisor(operand) => 1.0 / value(operand),
        Node::Power(pair) => snapped(value(&pair[0])).powc(value(&pair[1])),
        Node::Call(name, arguments) => apply(name, value(&arguments[0])),
        _ => panic!("no numerical value of {tree:?}"),
    }
}

#[test]
fn expansions_agree_with_values_near_the_place() {
    const T: f64 = 1e-3;
    let places = [("0", T), ("1", 1.0 + T), ("-1", T - 1.0), ("inf", 1.0 / T), ("-inf", -1.0 / T)];
    let at = |text: &str, x| {
        let statement = Parser::new(text, 100).statement(&|_| false).unwrap().unwrap();
        numerical(&statement.value, x)
    };
    let (mut random, mut compared) = (Random::new(17), 0);
    for _ in 0..80 {
        let (f, (place, x)) = (random_formula(&mut random, 2), places[random.below(places.len())]);
        let text = match shown(Rationals, &format!("series({f}, x={place}, 2)")) {
            Err(Error::Undefined(_) | Error::Undecided(_)) => continue,
            Ok(text) if text.contains("where") => continue,
            text => text.unwrap(),
        };
        let (terms, rest) = text.rsplit_once("O(").unwrap();
        let error = (at(&f, x) - at(&format!("{terms}0"), x)).norm();
        assert!(error < 30.0 * at(&format!("({rest}"), x).norm(), "{f} at {place}: {text}");
        compared += 1;
    }
    assert!(compared > 55, "{compared}");
}
