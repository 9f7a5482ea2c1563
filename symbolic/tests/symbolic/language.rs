//! Functions of the user's, order terms, and the transforms of sequences.

use krull::Error;
use krull::prelude::*;
use krull::symbolic::Session;

use crate::support::*;

#[test]
fn functions_of_the_users() {
    assert_shown(
        Rationals,
        &[
            ("f(t) = t^2 + 1; [f(3), expand(f(f(x))), f^2(1)]", "[10, 2 + 2*x^2 + x^4, 4]"),
            ("c = 1; t = 7; f(t, u) = c*t - u; c = 2; [f(5, 1), f(u, x), t]", "[9, 2*u - x, 7]"),
            ("sin(t) = t + 1; g() = sin(5); g()", "6"),
            ("f(t) = t; f = 4; f + 1", "5"),
            ("f(t) = sum(t^k, k, 0, 2); [f(k), seq(f(k), k, 1, 2)]", "[1 + k + k^2, [3, 7]]"),
            ("k = 5; f(t) = k*t; seq(f(k), k, 1, 3)", "[5, 10, 15]"),
            ("p = x^2 + 1; f(x) = p; [f(2), f(y)]", "[5, 1 + y^2]"),
            ("f(t) = diff(t^3, t); [f(y), f(2), seq(f(k), k, 1, 2)]", "[3*y^2, 12, [3, 12]]"),
            ("S(g, j) = sum(g, j, 1, 3); S(n^2, n)", "14"),
            ("f(k) = x^k/k; truncate(sum(f(n), n, 1, inf), 3)", "x + 1/2*x^2 + 1/3*x^3"),
            ("D(g) = x*diff(g, x); truncate(implicit(z - x - x*D(z), z), 3)", "x + x^2 + 2*x^3"),
            ("f(t) = t*t - t*t + t; g(t) = f(f(f(f(f(t))))); g(g(g(2)))", "2"),
        ],
    );
    for endless in ["f(t) = f(t); f(1)", "f(t) = 1 + g(t); g(t) = f(t - 1); f(1)"] {
        assert!(matches!(shown(Rationals, endless), Err(Error::Limit(_))), "{endless}");
    }
    for unreadable in ["f(t, t) = t", "f(1) = 2", "f(t) = t; f(1, 2)", "o(x)"] {
        let failure = Session::new(Rationals).run(unreadable, |_| Ok(())).unwrap_err();
        assert!(failure.error().is_none(), "{unreadable}: {failure}");
    }
}

#[test]
fn names_stay_variables_unless_called() {
    assert_shown(
        Rationals,
        &[
            ("O E + e^2 + O^2(x)", "E*O + e^2 + O^2*x"),
            ("truncate(e^(2*x), 2)", "1 + 2*x + 2*x^2"),
            ("e = 1; truncate(e^x, 2)", "1"),
            ("fix(T, x*e^T)", "x + x^2 + 3/2*x^3 + 8/3*x^4 + 125/24*x^5 + O(x^6)"),
            ("sum(e^k, k, 0, 2)", "1 + e + e^2"),
        ],
    );
}

#[test]
fn sequences_and_derivatives() {
    assert_shown(
        Rationals,
        &[
            ("coeffs(laplace(exp(exp(x) - 1)), 7)", "[1, 1, 2, 5, 15, 52, 203, 877]"),
            ("[coeffs(3, 1), coeffs(1/sin(x), 1)]", "[[3, 0], [0, 1/6]]"),
            ("[laplace(x^3*y^2), borel(x^3 + O(x^5))]", "[12*x^3*y^2, 1/6*x^3 + O(x^5)]"),
            ("[diff(x^5*y, x, 3), diff(x^2, x, 0), diff(x, x, 10^15)]", "[60*x^2*y, x^2, 0]"),
            // Lagrange's formula for the solution of y = x + y^2.
            (
                "truncate(sum(diff(x^(2*k), x, k - 1)/k!, k, 1, inf), 5)",
                "x^2 + 2*x^3 + 5*x^4 + 14*x^5",
            ),
        ],
    );
    assert_undefined(&["coeffs(x + y, 2)", "diff(x, x, -1)"]);
    assert!(shown(modulo(3), "truncate(borel(1/(1 - x)), 3)").is_err());
}

#[test]
fn order_terms_propagate() {
    assert_shown(
        Rationals,
        &[
            ("(1 + x + O(x^3))*(x^2 + x^3 + O(x^4))", "x^2 + 2*x^3 + O(x^4)"),
            ("1/(x^2 + x^3 + O(x^5))", "x^(-2) - x^(-1) + 1 + O(x)"),
            ("sqrt(x + x^2 + O(x^3))", "x^(1/2) + 1/2*x^(3/2) + O(x^(5/2))"),
            ("cos(x + O(x^3))", "1 - 1/2*x^2 + O(x^4)"),
            ("x^8 + O(x^9) - O(x^9)", "x^8 + O(x^9)"),
            ("[0*O(x), x + O(1), O(x)/x^3, O(x, y)^2*y]", "[0, O(1), O(x^(-2)), O(x, y)^3]"),
            ("subs(1 + x + O(x^2), x = t^2 + O(t^3))", "1 + t^2 + O(t^3)"),
            ("subs(1 + x + O(x^2), x = 0)", "1"),
            ("revert(x - x^2 + O(x^4), x)", "x + x^2 + 2*x^3 + O(x^4)"),
            ("fix(T, x + T^2 + O(x^3))", "x + x^2 + O(x^3)"),
            ("residue(1/(x^2 + x^3 + O(x^4)), x)", "-1"),
            ("det(matrix([[1 + O(x^2), x], [1, 1]]))", "1 - x + O(x^2)"),
            ("f = x + O(x^3); [order(f), precision(f), iszero(f)]", "[1, 2, false]"),
        ],
    );
    for program in [
        "coeff(exp(x + O(x^4)), x^4)",
        "coeff(1/(1 - x - y + O(x, y)^3), x^2*y)",
        "coeff(1/x + O(x), x)",
        "truncate(sqrt(x) + O(x), 1)",
        "part(O(x^3), 7/2)",
        "iszero(O(x^2))",
        "1/O(x)",
        "exp(O(1))",
        "subs(1 + O(x), x = 1)",
        "integrate(O(1/x), x)",
    ] {
        assert!(matches!(shown(Rationals, program), Err(Error::Precision(_))), "{program}");
    }
    assert_undecided(&["O(x, y)^3/x", "1/(x + O(x, y)^3)", "O(x/y)"]);
}

/// Whatever stands in place of the order term, the printed terms stay.
#[test]
fn a_printed_order_term_is_true() {
    let heads = ["0", "1", "x", "x^2", "1 + x", "x + x^2", "1/x + 2", "sqrt(x) + x", "4 + x^2"];
    let formulas = [
        "1/f",
        "f^3",
        "f^-2",
        "f^(1/2)",
        "f^(-2/3)",
        "exp(f)",
        "cos(f)",
        "log(f)",
        "atan(f)",
        "f/sin(x)",
        "(f + x)/(f - x^2)",
        "diff(f, x)",
        "integrate(x^2*f, x)",
        "f*(1 - cos(x))",
        "subs(f, x = x^2 + x^3)",
        "subs(tan(y), y = f)",
        "revert(f, x)",
        "borel(f)",
    ];
    let mut checked = 0;
    for (head, formula) in heads.iter().flat_map(|head| formulas.map(|formula| (head, formula))) {
        let mut session = Session::new(Rationals);
        let Ok(value) = session.evaluate(&format!("f = {head} + O(x^3); {formula}")) else {
            continue;
        };
        let text = value.to_string();
        let (_, order_term) = text.split_at(text.find("O(").expect(&text));
        let program = format!("f = {head} + 64*x^3 - x^4; {formula} + {order_term}");
        assert_eq!(session.evaluate(&program).unwrap().to_string(), text, "{program}");
        checked += 1;
    }
    assert!(checked > 120, "{checked}");
}
