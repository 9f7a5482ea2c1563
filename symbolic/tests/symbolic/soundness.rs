//! The places where kinds of values meet, each with an irregular term that comes late.

use krull::prelude::*;
use krull::symbolic::{Session, ValueKind};

use crate::support::*;

#[test]
fn a_quotient_or_a_root_is_a_power_series_only_by_proof() {
    for (program, kind) in [
        ("(sin(x)-sin(y))/(x-y)", ValueKind::Series),
        ("(exp(x*y)-1-x*y)/(y*sin(x))^2", ValueKind::Series),
        ("series(x^4-y^6)/series(x^2+y^3)", ValueKind::Series),
        ("sqrt((x+y)^2*exp(x))", ValueKind::Series),
        ("(sin(x)-sin(y)+x^40)/(x-y)", ValueKind::Puiseux),
        ("sqrt((x+y)^2+x^40)", ValueKind::Puiseux),
        ("sum(x^k*y^(2*k), k, 1, inf)/y", ValueKind::Puiseux),
    ] {
        assert_eq!(
            Session::new(Rationals).evaluate(program).map(|f| f.kind()),
            Ok(kind),
            "{program}"
        );
    }
    assert_undefined(&["revert(x + x^10*exp(x)/y, x)", "milnor(x^2 + y^2 + x^12*exp(x)/y)"]);
    assert_undecided(&["revert(x + sum(x^k*y, k, 3, inf)/x, x)"]);
}

#[test]
fn late_poles_are_found() {
    assert_shown(
        Rationals,
        &[
            ("coeff(x^10*exp(x)/y, x^10/y)", "1"),
            ("coeff(exp((y+x^12)*exp(x)/y - 1), x^12/y)", "1"),
            ("order(x^10*exp(x)/y)", "9"),
            ("window(y^3/series(y+x^5), 16)", "y^2 - x^5*y + x^10 - x^15*y^(-1)"),
            ("coeff(sqrt(y^2+x^20), x^20/y)", "1/2"),
            ("truncate(sum(x^k*y^(2*k), k, 1, inf)/y, 5)", "x*y + x^2*y^3"),
        ],
    );
    assert_shown(Rationals, &[("coeff(fix(T, x + x^10*T/y), x^11/y)", "1")]);
    assert_undefined(&["coeff(fix(T, x + x^20*T/y), x^21/y)"]);
}

#[test]
fn substitution_is_by_terms_or_through_the_formula() {
    assert_shown(
        Rationals,
        &[
            ("truncate(subs(sqrt(x+y), x=1), 2)", "1 + 1/2*y - 1/8*y^2"),
            ("truncate(subs(1/series(x+y), x=1), 2)", "1 - y + y^2"),
            ("truncate(subs(diff(sqrt(x+y), x), x=1), 1)", "1/2 - 1/4*y"),
            ("truncate(subs(series(1/(1-x^10)), x=1/t), 20)", "-t^10 - t^20"),
            ("truncate(subs(y^10/series(1-x), x=1+x), 9)", "-x^(-1)*y^10"),
            ("subs(series(x^2-y^2)/series(x-y), x=1, y=1)", "2"),
            ("truncate(subs(x^10*exp(x)/y, y=x^9), 2)", "x + x^2"),
            ("truncate(subs((sin(x)-sin(y))/(x-y), y=x), 2)", "1 - 1/2*x^2"),
            ("truncate(subs(fix(C, 1+x*C^2), x=sqrt(x)), 1)", "1 + x^(1/2) + 2*x"),
            ("window(subs(exp(sqrt(x)+y^(1/3)), y=0), 1)", "1 + x^(1/2) + 1/2*x"),
            ("truncate(subs(y*sum(x^k, k, 0, inf), y=1/x), 0)", "x^(-1) + 1"),
        ],
    );
    assert_undefined(&[
        "subs(exp(x^20), x=1/t)",
        "subs(sum(x^k*y^k + y^(20*k), k, 1, inf), y=y/x)",
    ]);
    assert_undecided(&["subs(sin(x-y)/(x-y), x=1, y=1)", "acos(1-x)"]);
}

#[test]
fn a_root_has_one_branch_wherever_its_radicand_turns_irregular() {
    assert_shown(
        Rationals,
        &[
            ("truncate(sqrt((x-y)^2), 1)", "x - y"),
            ("truncate(sqrt(2-2*cos(x-y)), 1)", "x - y"),
            ("iszero(sqrt((x-y)^2)*((x-y)^2)^(-1/2) - 1)", "true"),
            (
                "[subs(sqrt(-x), x=-4), subs(sqrt(x*y), x=-2, y=-8), subs(sqrt(x-y), x=0, y=-4)]",
                "[2, 4, 2]",
            ),
            ("window(sqrt((x-y)^2+x^3), 1)", "-x + y"),
            ("window(sqrt((x-y)^2+x^30), 1)", "-x + y"),
        ],
    );
    assert_shown(modulo(7), &[("truncate(sqrt((1+x)^2), 2)", "1 + x")]);
    assert_shown(modulo(7), &[("[sqrt(25) - sqrt(4), 1 + sqrt(25), x^sqrt(25)]", "[0, 3, x^5]")]);
}

#[test]
fn a_root_keeps_its_branch_under_any_substitution() {
    assert_shown(
        Rationals,
        &[
            ("f = sqrt(x^2+y^3); [subs(subs(f, x=-1), y=2), subs(f, x=-1, y=2)]", "[-3, -3]"),
            ("f = sqrt(x^2+y^3); [subs(f, x=1, y=2), subs(f, x=0, y=4)]", "[3, 8]"),
            ("f = sqrt(x^2+x^3); [subs(f, x=3), subs(f, x=-3/4), subs(f, x=-1)]", "[6, -3/8, 0]"),
            ("truncate(subs(sqrt(x^2+x^3), x=3+t), 1)", "6 + 11/4*t"),
            ("subs((x^3+x^4)^(2/3), x=7)", "196"),
            ("subs(sqrt(1/x+1)*sqrt(x), x=-19/100)", "9/10"),
            ("subs(sqrt(x^3+x^4)*sqrt(x), x=-3/4)", "9/32"),
            ("subs(sqrt((x-y)^2*(1+x)), x=3, y=5)", "-4"),
        ],
    );
}

#[test]
fn any_value_goes_into_a_variable_that_cancels() {
    assert_shown(
        Rationals,
        &[
            ("truncate(subs(exp(x)*exp(-x)*y, x=1/t), 2)", "y"),
            ("truncate(subs(exp(y)*series(1-x)/series(1-x), x=1), 1)", "1 + y"),
        ],
    );
    assert_undefined(&["subs((exp(x)*exp(-x) + sin(x^30))*y, x=1/t)"]);
}

#[test]
fn fix_solves_a_regular_equation_that_is_no_recursion() {
    assert_shown(
        Rationals,
        &[
            ("truncate(fix(T, 2*T - x), 3)", "x"),
            ("[fix(T, 2), fix(T, 2*T)]", "[2, 0]"),
            ("truncate(fix(T, x - T - T^2) - (sqrt(1+x) - 1), 6)", "0"),
            ("truncate(fix([A, B], [B + x, 2*A + x^2]), 3)", "[-x - x^2, -2*x - x^2]"),
        ],
    );
    assert_undefined(&["fix(T, T)", "fix([A, B], [B, A])"]);
    assert_undefined(&["truncate(fix(T, T + x), 3)", "truncate(fix(T, T + x*T^2 + x), 3)"]);
}

#[test]
fn a_binder_reaches_named_values_and_operators() {
    assert_shown(
        Rationals,
        &[
            ("r = 1+x*T^2; truncate(fix(T, r), 3)", "1 + x + 2*x^2 + 5*x^3"),
            ("r = T^2; truncate(fix(T, x+integrate(r, x)), 5)", "x + 1/3*x^3 + 2/15*x^5"),
            ("g = exp(T); truncate(fix(T, x*subs(g, T=x*T)), 3)", "x + x^3"),
            ("truncate(implicit(z-x-x^2*diff(z, x), z), 4)", "x + x^2 + 2*x^3 + 6*x^4"),
            ("truncate(implicit(z-x-integrate(z^2, x), z) - tan(x), 9)", "0"),
            ("truncate(implicit(F-z-z*subs(F, z=z^2), F), 8)", "z + z^3 + z^7"),
            ("F = z-x-z^2; truncate(implicit(subs(F, x=x^2), z), 6)", "x^2 + x^4 + 2*x^6"),
            ("truncate(implicit(subs(z-x-a*z^2, a=2), z), 2)", "x + 2*x^2"),
            ("vars(x, y, z); [milnor(x^2+y^3), tjurina(x^2+y^3)]", "[inf, inf]"),
        ],
    );
}

#[test]
fn fix_divides_by_its_unknown() {
    assert_shown(
        Rationals,
        &[
            ("truncate(fix(T, x*T/(1-exp(-T))) + log(1-x), 9)", "0"),
            ("truncate(fix(T, x+x*T^2/(T+x*T^2)), 6)", "x + x^2 + x^3 - 2*x^5 - 4*x^6"),
            (
                "T = fix(T, x*sin(T)/T + x*subs(T, x=x^2)); truncate(x*sin(T)/T + x*subs(T, x=x^2) - T, 9)",
                "0",
            ),
        ],
    );
    assert_shown(Rationals, &[("truncate(fix(T, x + x^3/T), 4)", "x + x^2 - x^3 + 2*x^4")]);
}

#[test]
fn finite_roots_keep_their_grading() {
    let roots = "r = ehc((z-x)*(z-y^2), z, t); ";
    for (program, wanted) in [
        ("truncate(r[1] + r[2], 1)", "t*x"),
        ("order(r[1]*r[2])", "3"),
        ("coeff(truncate(r[1]*r[2], 3), t^3)", "x*y^2"),
        ("subs(truncate(r[1]*r[2], 3), x=2)", "2*t^3*y^2"),
    ] {
        assert_shown(Rationals, &[(&format!("{roots}{program}"), wanted)]);
    }
}

#[test]
fn rounding_decides_nothing() {
    assert_shown(
        Floats::<f64>::new(),
        &[
            ("iszero(exp(10^-20) - 1)", "false"),
            ("f = sqrt(2); g = f^2 - 2; iszero(g)", "true"),
            ("order(exp(10^-20) - 1 + x)", "0"),
            ("[coeff(sqrt((x-sin(y))^2), x), coeff(sqrt((x-y)^2 + x^3), x)]", "[1, -1]"),
            ("f = 49*exp(x/49) - 49 - x; len(terms(truncate(1/f, -2)))", "1"),
            ("truncate(subs((sin(x)-sin(y))/(x-y), y=x), 2)", "1 - 0.5*x^2"),
        ],
    );
    let is_lost = |outcome| matches!(outcome, Err(krull::Error::Precision(_)));
    assert!(is_lost(shown(Floats::<f64>::new(), "1/(exp(10^-20 + x) - 1)")));
    assert!(is_lost(shown(HenselCodes::new(5, 4).unwrap(), "iszero(log(626))")));
}

#[test]
fn a_matrix_of_series_is_inverted_whatever_its_corner() {
    for (modulus, rows) in [
        (7, "[x+y, sqrt(1+x)], [1, 2]"),
        (10, "[5*y+x^2, 1], [1, 2]"),
        (6, "[2+x, 3], [3+y, 2/series(1-x)]"),
    ] {
        let program = format!("m = matrix([{rows}]); truncate(truncate(1/m, 3)*m, 3)");
        assert_shown(modulo(modulus), &[(&program, "matrix([[1, 0], [0, 1]])")]);
    }
}

#[test]
fn angles_and_constants_that_vanish_in_disguise() {
    let disguised = "wdivide(exp(z), z^2 - x + (sin(1)^2 + cos(1)^2 - 1)*x*exp(z), z)[2]";
    assert_shown(
        Rationals,
        &[
            ("cos(7*pi/6)", "-1/2*sqrt(3)"),
            ("iszero(cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2)", "true"),
            ("iszero(cos(pi/7) + cos(2*pi/7) + cos(3*pi/7) - 1/2)", "false"),
            ("iszero(tan(x)*tan(pi/3 - x)*tan(pi/3 + x) - tan(3*x))", "true"),
            ("iszero(sin(x + 1) - sin(x + 2)*cos(1) + cos(x + 2)*sin(1))", "true"),
            ("iszero(sum(cos(x + 2*pi*k/5), k, 0, 4))", "true"),
            (&format!("iszero({disguised})"), "false"),
        ],
    );
}

#[test]
fn names_stay_variables_and_eliminated_ones_are_gone() {
    assert_shown(
        Rationals,
        &[("delta x + sec x", "delta*x + sec*x"), ("milnor(resultant(x - t^2, y - t^3, t))", "2")],
    );
}
