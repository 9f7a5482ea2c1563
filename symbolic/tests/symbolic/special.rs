//! Special functions and special values in formulas.

use krull::prelude::*;

use crate::support::*;

#[test]
fn special_values_simplify() {
    assert_shown(
        Rationals,
        &[
            (
                "[asin(1)/pi, acos(-1/2)/pi, atan(sqrt(2) - 1)/pi, acot(-1)/pi]",
                "[1/2, 2/3, 1/8, -1/4]",
            ),
            ("[atan(sqrt(2)), log(2 + sqrt(-1))]", "[atan(sqrt(2)), log(2 + sqrt(-1))]"),
            ("[log(-1)/(pi*sqrt(-1)), exp(pi*sqrt(-1)), log(sqrt(8))/log(2)]", "[1, -1, 3/2]"),
            ("exp(log(1 + sqrt(-1)))", "1 + sqrt(-1)"),
            ("[gamma(5), gamma(-3/2)^2/pi, gamma(1/4)*gamma(3/4)/pi]", "[24, 16/9, sqrt(2)]"),
            ("[exp(loggamma(7/2))/gamma(7/2), gamma(pi + 1)/gamma(pi)]", "[1, pi]"),
            ("[zeta(0), zeta(-1), zeta(-2), zeta(12)/pi^12]", "[-1/2, -1/12, 0, 691/638512875]"),
            (
                "[polylog(2, -1)/pi^2, polylog(-1, 1/2), polygamma(2, 1/2)/zeta(3)]",
                "[-1/12, 2, -14]",
            ),
            ("[lambertw(exp(1)), lambertw(-exp(-1)), lambertw(1)*exp(lambertw(1))]", "[1, -1, 1]"),
        ],
    );
    assert_undefined(&["zeta(1)", "gamma(-1)", "cot(pi)", "loggamma(x)", "besselj(1/2, x)"]);
}

/// Each constant is zero, by a theorem that is not applied.
#[test]
fn a_hidden_zero_is_never_divided_by() {
    for zero in [
        "gamma(1/8)*gamma(5/8) - 2^(3/4)*sqrt(pi)*gamma(1/4)",
        "polylog(2, 1/3) - polylog(2, 1/9)/6 - pi^2/18 + log(3)^2/6",
        "polygamma(0, 1/4) + euler_gamma() + pi/2 + 3*log(2)",
        "lambertw(2*log(2)) - log(2)",
    ] {
        assert_undecided(&[&format!("1/({zero})")]);
        assert_shown(Rationals, &[(&format!("iszero({zero} + 10^-30)"), "false")]);
    }
}

#[test]
fn identities_are_proved() {
    for zero in [
        "csc(x)^2 - 1 - cot(x)^2",
        "acot(x) + atan(x) - pi/2*(erf(x) + erfc(x))",
        "lambertw(x*exp(x)) - x",
        "integrate(x^2*besselj(1, x), x) - x^2*besselj(2, x)",
        "(1 + x)*diff(besselj(0, 1 + x), x, 2) - besselj(1, 1 + x) + (1 + x)*besselj(0, 1 + x)",
        "polylog(2, x) + polylog(2, x/(x - 1)) + log(1 - x)^2/2",
        "gamma(2 + x) - (1 + x)*gamma(1 + x)",
    ] {
        assert_shown(Rationals, &[(&format!("iszero({zero})"), "true")]);
    }
    let late = "besselj(0, x) - hypergeom([], [1], -x^2/4) + x^400*besselj(1, x)";
    assert_shown(Rationals, &[(&format!("iszero({late})"), "false")]);
}

#[test]
fn at_a_place_and_with_parameters() {
    assert_shown(
        Rationals,
        &[
            ("[limit(acot(x), x=0, side=-1)/pi, limit(x*acot(x), x=-inf)]", "[-1/2, 1]"),
            ("residue(gamma(x), x=-3)", "-1/6"),
            ("limit((besselj(0, x) - besselj(0, 1))/(x - 1), x=1)", "-besselj(1, 1)"),
            (
                "params(a); [gamma(a + 1)/gamma(a), diff(gamma(a), a)/gamma(a)]",
                "[a, polygamma(0, a)]",
            ),
        ],
    );
}

#[test]
fn poles_and_infinite_sums() {
    assert_shown(
        Rationals,
        &[
            ("truncate(tan(pi/2 + h)^2, 2)", "h^(-2) - 2/3 + 1/15*h^2"),
            ("cot(x + O(x^4))", "x^(-1) - 1/3*x + O(x^2)"),
            ("truncate(polylog(-1, 1 + x), 0)", "x^(-2) + x^(-1)"),
            ("truncate(besselj(0, x) + 2*sum(besselj(2*k, x), k, 1, inf), 12)", "1"),
            ("truncate(sum(x^k/gamma(k + 1), k, 0, inf), 2)", "1 + x + 1/2*x^2"),
            ("truncate(sum(x^(2*k)*cot(x^k), k, 1, inf), 4)", "x + x^2 + 2/3*x^3 + x^4"),
        ],
    );
    assert_undecided(&["sum(x^k*cot(x^k), k, 1, inf)", "sum(x^k*tan(k*pi/2 + x^k), k, 1, inf)"]);
}
