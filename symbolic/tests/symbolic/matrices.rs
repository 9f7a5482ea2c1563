//! Matrices of any shape, linear algebra, and functions of matrices.

use krull::prelude::*;

use crate::support::*;

const A: &str = "A = matrix([[1, 2], [0, -1]]); B = matrix([[0, 1], [1, 3]])";

#[test]
fn shapes_and_entries() {
    assert_shown(
        Rationals,
        &[
            ("m = matrix([[1, x, 0], [2, -1, y]]); m[2, 3]", "y"),
            ("m = matrix([[1, 2, 3]]); 2*m*3*transpose(m)/6", "matrix([[14]])"),
            ("[[1, 2], [3, 4]][2, 1]", "3"),
        ],
    );
    assert_undefined(&[
        "m = matrix([[1, 2, 3], [4, 5, 6]]); m*m",
        "matrix([[1, 2]]) + 1",
        "matrix([[1, 2]])^1",
        "matrix([[1, 2]])[2, 1]",
        "matrix([[1, 2]])[0, 1]",
        "matrix([[1, 2], [3]])",
        "trace(matrix([[1, 2]]))",
        "exp(matrix([[x, x]]))",
    ]);
}

#[test]
fn ranks_kernels_and_systems() {
    assert_shown(
        Rationals,
        &[
            ("rank(matrix([[sin(x), x], [x, tan(x)]]))", "2"),
            ("rank(matrix([[sin(x), 1 - cos(x)], [1 + cos(x), sin(x)]]))", "1"),
            ("rank(matrix([[1/x, x^(1/2)], [1, x^(3/2)]]))", "1"),
            ("kernel(matrix([[1, x], [x, 1]]))", "[]"),
            (
                "k = kernel(matrix([[sin(x), exp(x), x], [1, x, cos(x)]])); truncate(k[1, 2]/k[1, 1], 4)",
                "2/3*x^3 - 2/3*x^4",
            ),
            (
                "truncate(linsolve(matrix([[1, 1], [1, exp(x)]]), [0, 1])[2], 1)",
                "x^(-1) - 1/2 + 1/12*x",
            ),
        ],
    );
    assert_undefined(&[
        "linsolve(matrix([[1, 1], [1, -1], [2, x]]), [3, 1, 4])",
        "linsolve(matrix([[1, x], [x, x^2]]), [1, x])",
        "linsolve(matrix([[1, 0], [0, 1]]), [1])",
    ]);
    assert_shown(modulo(3), &[("rank(matrix([[1, 2, 3], [4, 5, 6], [7, 8, 9]]))", "1")]);
    assert_shown(modulo(6), &[("linsolve(matrix([[2, 3], [3, 2]]), [5, 5])", "[1, 1]")]);
}

#[test]
fn characteristic_polynomials_and_eigenvalues() {
    let charpoly = "expand(charpoly(matrix([[1, x, 1], [1, 0, x], [x, 1, 1]]), t))";
    assert_shown(modulo(2), &[(charpoly, "1 + t + t*x + t^3 + x^3")]);
    let powers = "r = eigenvalues(matrix([[0, 1, 0], [x, 0, 1], [x, 0, x]])); \
                  truncate(r[1]^6 + r[2]^6 + r[3]^6, 4)";
    assert_shown(Rationals, &[(powers, "3*x^2 + 8*x^3 + 6*x^4")]);
}

#[test]
fn functions_of_matrices() {
    let campbell = "A = matrix([[0, 1], [0, 0]]); B = transpose(A); \
                    truncate(log(exp(x*A)*exp(y*B))[1, 2], 5)";
    let high = format!("{A}; factorial(40)*coeff(exp(x*A + x^2*B)[1, 2], x^40)");
    assert_shown(
        Rationals,
        &[
            (campbell, "x - 1/6*x^2*y + 1/30*x^3*y^2"),
            (&high, "1856720783963497765333954147676574169280"),
            ("exp(matrix([[0, 2], [0, 0]]))", "matrix([[1, 2], [0, 1]])"),
        ],
    );
    let root = format!("{A}; truncate(sqrt(1 + 4*x*A)[1, 1], 3)");
    assert_shown(Integers, &[(&root, "1 + 2*x - 2*x^2 + 4*x^3")]);
    assert_undefined(&["exp(matrix([[1, x], [x, 2]]))", "log(matrix([[x, 0], [0, x]]))"]);
}

#[test]
fn coefficients_in_one_variable_and_lists() {
    assert_shown(
        Rationals,
        &[
            (
                "p = charpoly(matrix([[1, x], [y, 2]]), t); seq(expand(coeff(p, t, k)), k, 0, 3)",
                "[2 - x*y, -3, 1, 0]",
            ),
            ("truncate(coeff(exp(x*y + y), x, 2), 3)", "1/2*y^2 + 1/2*y^3"),
            ("truncate(coeff(1/(1 - x - y), x, 1), 2)", "1 + 2*y + 3*y^2"),
            ("truncate(coeff(exp(x + y)/x^2, x, -1), 2)", "1 + y + 1/2*y^2"),
            ("truncate(coeff(sqrt(x)*exp(x*y), x, 3/2), 4)", "y"),
            (
                "[coeff(exp(x), x, 3), coeff(exp(x), x, 0), coeff(5, x, 0), coeff(y, x, 1)]",
                "[1/6, 1, 5, 0]",
            ),
            ("[coeff(exp(x + y), x, -1), coeff(x + y, x, 1/2)]", "[0, 0]"),
            ("seq(seq(n*k, k, 1, n), n, 0, 2)", "[[], [1], [2, 4]]"),
        ],
    );
    assert_undefined(&["coeff(x*y, x*y, 1)", "coeff(x*y, 2, 1)", "seq(k, k, 0, inf)"]);

    // A coefficient is taken of the solution, not of the name of the unknown.
    assert_shown(
        Rationals,
        &[
            ("truncate(implicit(T - x - y - y*coeff(T, x, 0), T), 3)", "x + y + y^2 + y^3"),
            ("truncate(implicit(T - x - y^2*coeff(T, x, 1), T), 3)", "x + y^2"),
            ("truncate(implicit(T - x - y^2*diff(T, x), T), 3)", "x + y^2"),
            ("truncate(fix(T, x + x^2*coeff(T, x, 1)), 3)", "x + x^2"),
        ],
    );
    assert_undecided(&["fix(T, x + x^2*coeff(T, x))"]);
    assert_undefined(&["truncate(fix(T, x + y*coeff(T, x, 1)), 3)"]);
}
