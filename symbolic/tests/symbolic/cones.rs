//! Formulas with poles and fractional exponents, and the roots of equations.

use krull::prelude::*;

use crate::support::*;

#[test]
fn any_fraction_goes_on_a_cone() {
    assert_shown(
        Rationals,
        &[
            ("window(cone(u/(u+v), [u=x, v=x/y], 1), 4)", "y - y^2 + y^3 - y^4"),
            ("window(cone((1+u)/(u-v^2), [u=x, v=y], x) - x*(1+x)/series(x-y^2), 7)", "0"),
            ("window(cone(sqrt(u+v), [u=x, v=x/y], 1)^2, 5)", "x*y^(-1) + x"),
            ("window(1/(sin(x/y)^2+cos(x/y)^2-1+y+x*y), 3)", "y^(-1) - x*y^(-1) + x^2*y^(-1)"),
        ],
    );
    assert_undefined(&["cone(1/u, [u=y/x], 1)"]);
}

#[test]
fn a_recursion_may_have_poles_and_roots() {
    assert_shown(
        Rationals,
        &[
            ("truncate(fix(s, 1/x+x^3*s^3), 3)", "x^(-1) + 1 + 3*x + 12*x^2 + 55*x^3"),
            ("truncate(fix(s, sqrt(x)+s^2), 2)", "x^(1/2) + x + 2*x^(3/2) + 5*x^2"),
            ("truncate(fix(s, x+x^(7/2)+s^2), 4)", "x + x^2 + 2*x^3 + x^(7/2) + 5*x^4"),
            ("truncate(fix(s, sqrt(2*x)+s^2), 1)", "sqrt(2)*x^(1/2) + 2*x"),
            ("truncate(fix(s, x+s^5/y), 4)", "x + x^5*y^(-1)"),
            ("truncate(fix(s, sqrt(x)+subs(s, x=x^2)), 5)", "x^(1/2) + x + x^2 + x^4"),
            ("truncate(fix(s, sqrt(x)+y*subs(s, x=x^2)), 4)", "x^(1/2) + x*y + x^2*y^2"),
            ("truncate(fix(s, 1/x+2*s), 5)", "-x^(-1)"),
        ],
    );
    assert_undecided(&["fix(s, 1/x+s^2)"]);
}

#[test]
fn sums_with_poles_in_several_variables_match_their_closed_forms() {
    let theta = "1 + sum(q^(k^2)*(z^k + z^(-k)), k, 1, inf)";
    for (left, right) in [
        ("sum((x/y)^k, k, 0, inf)", "y/(y-x)"),
        ("sum(x^(3*k/2)/y^k, k, -1, inf)", "y/x^(3/2)/(1-x^(3/2)/y)"),
        ("sum((x^2/y+y^2/x)^k/k!, k, 0, inf)", "exp(x^2/y+y^2/x)"),
        ("sum(x^(2*k)/(x+y)^k, k, 0, inf)", "1/(1-x^2/(x+y))"),
        ("product(1+(x/y)^(2^k), k, 0, inf)", "y/(y-x)"),
        ("product(exp(x^(2*k)/y^k/k), k, 1, inf)", "y/(y-x^2)"),
        ("product((1-q^(2*k))*(1+q^(2*k-1)*z)*(1+q^(2*k-1)/z), k, 1, inf)", theta),
        (
            "sum(q^(k*(k+1)/2)/z^k/product(1-q^j, j, 1, k), k, 0, inf)",
            "product(1+q^k/z, k, 1, inf)",
        ),
    ] {
        assert_shown(Rationals, &[(&format!("window({left} - ({right}), 7)"), "0")]);
    }
    assert_shown(Rationals, &[("truncate(sum((x^k-y^k)/(x-y), k, 1, inf), 1)", "1 + x + y")]);
    assert_undefined(&["sum((y/x)^k, k, 0, inf)", "product(1+y^k/x^k, k, 1, inf)"]);
}

#[test]
fn roots_may_repeat_and_hold_constants() {
    assert_shown(
        Rationals,
        &[
            ("truncate(puiseux((z-sin(1+x))^2, z), 1)", "[sin(1) + cos(1)*x, sin(1) + cos(1)*x]"),
            (
                "r = puiseux(z^2+2*exp(1)*x*z+exp(2)*x^2+z*x^2, z); truncate(r[1]*r[2] - exp(2)*x^2, 2)",
                "0",
            ),
            ("truncate(ehc((z-sin(x+y))^2, z, t), 2)", "[t*x + t*y, t*x + t*y]"),
            ("normal((x^2-pi^2)/(x-pi))", "pi + x"),
            ("len(factor(expand((1+sqrt(2)*x+x^2*y^2)*(1-sqrt(2)*y+x^3*y))))", "2"),
        ],
    );
}

#[test]
fn only_t_counts_in_what_is_made_of_extended_hensel_roots() {
    for (formula, order) in [
        ("expand(r[1]*r[2])", "2"),
        ("subs(r[1], t=t^2)", "2"),
        ("subs(r[1]^2, t=sin(t))", "2"),
        ("r[1]*sin(x*y*t)", "2"),
        ("r[1]*sqrt(2)", "1"),
        ("r[1]*ehc(z^2-w^3, z, t)[1]", "5/2"),
    ] {
        assert_shown(
            Rationals,
            &[(&format!("r = ehc((z-x)*(z-y), z, t); order({formula})"), order)],
        );
    }
    assert_undefined(&["ehc(z-x, z, t)[1]*exp(x)"]);
}

#[test]
fn a_unit_may_begin_with_a_zero_divisor() {
    assert_shown(
        modulo(12),
        &[("truncate(1/series(3+8*t), 4)", "8*t^(-1) + 3"), ("t/series(3+8*t)", "8 + 3*t")],
    );
}
