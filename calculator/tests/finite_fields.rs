//! `--ring GF(...)`, and Hensel factors over rings without gcds.

use std::process::{Command, Output};

fn run(ring: &str, program: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_krull"))
        .args(["--ring", ring, "-e", program])
        .output()
        .unwrap()
}

#[test]
fn programs_run_over_these_rings() {
    for (ring, program, wanted) in [
        ("GF(3,a^2+1)", "[(1 + a)^5, 1/(1 + a)]", "[2 + 2*a, 2 + a]"),
        ("GF(3,a^2+1)", "truncate(1/series(1 - a*x - x^2), 6)", "1 + a*x + a*x^3 + 2*x^4 + 2*x^6"),
        ("GF(3,a^2+1)", "len(factor((x^4 + 1)*(x + 1)^3))", "5"),
        ("gf( 2, T^2 + T + 1 )", "len(hensel(z^3 + x*z + 1, z))", "3"),
        ("GF(9)", "truncate(1/series(1 - _g^8*x)^3, 7)", "1 + x^3 + x^6"),
        ("GF(2^8)", "_g^256 - _g", "0"),
        ("GF(7)", "1/3", "5"),
        ("GF(7,a-3)", "a^2", "2"),
        ("Z/49", "truncate(hensel(z^2 - 2 - x, z)[1], 0)", "39 + z"),
        ("Float", "truncate(hensel(z^2 - 4 - x, z)[1], 1)", "2 + 0.25*x + z"),
    ] {
        let output = run(ring, program);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim_end(), wanted, "{ring}: {errors}");
    }
}

#[test]
fn a_bad_field_is_wrong_usage_that_names_its_cause() {
    for (ring, cause) in [
        ("GF(12)", "no power of a prime"),
        ("GF(5,a^2+1)", "it has the factor"),
        ("GF(9,a^2+1)", "for a prime p"),
        ("GF(3,a*b+1)", "in one variable"),
        ("GF(q)", "not a whole number"),
    ] {
        let output = run(ring, "1");
        assert_eq!(output.status.code(), Some(2), "{ring}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{ring}");
    }
}

#[test]
fn floats_solve_no_system_that_rounding_makes_singular() {
    for corner in ["sqrt(2)", "sqrt(2) + x", "sqrt(2)*exp(x)"] {
        for task in ["linsolve(m, [1, 0])", "m^(-1)"] {
            let program = format!("m = matrix([[{corner}, sqrt(6)], [1, sqrt(3)]]); {task}");
            let errors = run("Float", &program).stderr;
            assert!(String::from_utf8_lossy(&errors).contains("singular"), "{program}");
        }
    }
}
