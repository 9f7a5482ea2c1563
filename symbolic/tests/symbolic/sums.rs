//! Infinite sums and products, against the identities that they satisfy.

use krull::prelude::*;

use crate::support::*;

#[test]
fn classical_identities_hold() {
    let partitions = "product(1/(1-x^k), k, 1, inf)";
    for (left, right) in [
        ("sum(x^(k^2)/product(1-x^j, j, 1, k)^2, k, 0, inf)", partitions),
        ("exp(sum(sum(x^(j*k)/j, j, 1, inf), k, 1, inf))", partitions),
        ("product(subs(series(1/(1-x)), x=x^k), k, 1, inf)", partitions),
        ("product((1-x^(2*k))/(1-x^k), k, 1, inf)", "1/product(1-x^(2*k-1), k, 1, inf)"),
        ("product(1+x^(2^k), k, 0, inf)", "1/(1-x)"),
        ("sum(sum(binomial(k, j)*x^j*y^(k-j), j, 0, k), k, 0, inf)", "1/(1-x-y)"),
        ("sum((x^(k+1)-y^(k+1))/(x-y), k, 0, inf)", "1/((1-x)*(1-y))"),
        ("sum(sin(x)^k/k!, k, 0, inf)", "exp(sin(x))"),
        ("sum(k^k*x^k/(1+k*x)^(k+1), k, 0, inf)", "sum(k!*x^k, k, 0, inf)"),
        ("sum(x^(2*k)/sin(x)^k, k, 0, inf)", "1/(1-x^2/sin(x))"),
        ("sum(diff(x^k, x), k, 0, inf)", "1/(1-x)^2"),
        ("sum(k*part(exp(x+y), k), k, 0, inf)", "(x+y)*exp(x+y)"),
        ("sum(trace(matrix([[1, 1], [1, 0]])^k)*x^k, k, 0, inf)", "(2-x)/(1-x-x^2)"),
        ("product(sin(x^k)/x^k, k, 1, inf)", "product(sin(x^k)/x^k, k, 1, 4)"),
        ("sum(x^(k+(-1)^k), k, 0, inf)", "1/(1-x)"),
        ("product(sum(x^(j*k), j, 0, inf), k, 1, inf)", partitions),
        ("product(sum(x^(j*k)/j!, j, 0, inf), k, 1, inf)", "exp(x/(1-x))"),
        ("product((k+x^k)/k, k, 1, inf)", "product(1+x^k/k, k, 1, 8)"),
        ("product(2^k/(2^k+x^k), k, 1, inf)", "1/product(1+x^k/2^k, k, 1, 8)"),
        ("sum(exp(x+x^k)-exp(x), k, 1, inf)", "exp(x)*sum(exp(x^k)-1, k, 1, 8)"),
        ("sum(0^k, k, 0, inf)", "1"),
        ("fix(A, 1+sum(x^k/A, k, 1, inf))", "(1+sqrt(1+4*x/(1-x)))/2"),
        ("sum(x^k, k, -3, inf)", "1/(x^3-x^4)"),
        ("sum(x^(k/2), k, 0, inf)", "1/(1-sqrt(x))"),
        ("sum(x^((k-5)^2), k, 0, inf)", "1 + 2*x + 2*x^4"),
        ("sum(x^(3^k-2^k) + x^(k!) + x^(2^(2^k)), k, 0, inf)", "1+3*x+2*x^2+x^4+x^5+x^6"),
        ("fix(A, x+sum(A^k, k, 2, inf))", "(1+x-sqrt(1-6*x+x^2))/4"),
    ] {
        assert_shown(Rationals, &[(&format!("truncate({left} - ({right}), 8)"), "0")]);
    }
}

#[test]
fn codes_need_no_cancellation_of_their_own() -> krull::Result<()> {
    let program = "value(truncate(product(1/(1-x^k), k, 1, inf), 3))";
    assert_shown(HenselCodes::new(5, 6)?, &[(program, "1 + x + 2*x^2 + 3*x^3")]);
    Ok(())
}

#[test]
fn later_terms_may_need_more_numbers_or_name_the_index() {
    assert_shown(
        Rationals,
        &[
            ("truncate(sum(sqrt(k)*x^k, k, 0, inf), 3)", "x + sqrt(2)*x^2 + sqrt(3)*x^3"),
            ("p = k^2; truncate(sum(x^p, k, 0, inf), 9)", "1 + x + x^4 + x^9"),
            ("p = k^2; [sum(p*x, k, 1, 3), sum(subs(p, k=k+1), k, 1, 3)]", "[14*x, 29]"),
        ],
    );
}

#[test]
fn what_does_not_converge_is_refused_however_late_that_shows() {
    assert_undefined(&[
        "iszero(sum(1/2^k, k, 0, inf) - 2)",
        "product(1+x/2^k, k, 0, inf)",
        "product(1+1/k^2, k, 1, inf)",
        "truncate(sum(x^20, k, 0, inf), 2)",
        "truncate(sum(x^k + y^30/k!, k, 0, inf), 2)",
        "truncate(sum(x^(k*(100-k)), k, 0, inf), 2)",
        "sum((k*x^k+y^k)/(x^k+y^k), k, 1, inf)",
        "f = x + y^20; truncate(sum(subs(f, x=x^k), k, 1, inf), 3)",
    ]);
    assert_undecided(&[
        "sum(binomial(5, k), k, 0, inf)",
        "sum(x^(k+1/k), k, 1, inf)",
        "sum(exp(x+x^k)-exp(x+y^30), k, 1, inf)",
        "sum(x^(20+k+(-1)^k*k), k, 0, inf)",
        "coeff(fix(A, 2+x^10*sum(A^k/k!, k, 0, inf)), x^10)",
        "truncate(fix(A, 2+x*sum(A^k/k!, k, 0, inf)), 3)",
        "coeff(fix(A, x+y^9+x*sum(subs(A, x=x^k), k, 2, inf)), x*y^9)",
    ]);
}
