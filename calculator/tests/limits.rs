//! Requests that are too large end in `error[limit]`, and never abort or give a wrong value.

use std::process::{Command, Output};

const KRULL: &str = env!("CARGO_BIN_EXE_krull");

fn run(options: &[&str], program: &str) -> Output {
    Command::new(KRULL).args(options).args(["-e", program]).output().unwrap()
}

/// Runs `program` in an address space of 1 GB, where an allocation that is not charged aborts.
#[cfg(target_os = "linux")]
fn run_confined(options: &[&str], program: &str) -> Output {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 1000000 && exec "$@""#, "sh", KRULL, "--threads", "1"]);
    shell.args(options).args(["-e", program]).output().unwrap()
}

#[track_caller]
fn assert_fails(output: &Output, kind: &str, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(message.starts_with(&format!("error[{kind}]")), "{output:?}");
    assert!(message.contains(cause), "{message}");
    assert_eq!(output.status.code(), Some(1));
}

#[track_caller]
fn printed(output: Output) -> String {
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
}

fn variables(count: usize, separator: &str) -> String {
    (1..=count).map(|i| format!("x{i}")).collect::<Vec<_>>().join(separator)
}

#[test]
#[cfg(target_os = "linux")]
fn many_nodes_or_entries_are_charged() {
    let matrix = |size: usize, entry: &str| {
        format!(
            "r = [{}]; m = matrix([{}])",
            vec![entry; size].join(","),
            vec!["r"; size].join(",")
        )
    };
    for program in [
        "wdivide(z, z^(10^5) - x, z)".to_owned(),
        "wdivide(z, z^(10^6)*exp(z) - x, z)".to_owned(),
        matrix(6000, "1"),
        matrix(1800, "1") + "; a = transpose(m); b = -a; c = a + b",
        "n = 2^(10^6); ".to_owned() + &matrix(100, "n"),
    ] {
        assert_fails(&run_confined(&[], &program), "limit", "memory");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn many_variables_are_charged() {
    let fractions = format!("1/{}", variables(12_000, "+1/"));
    assert_fails(&run_confined(&[], &fractions), "limit", "memory");
    for separator in ["+", "*"] {
        let output = run_confined(&["--time-limit", "0.5"], &variables(19_000, separator));
        assert_fails(&output, "limit", "time limit");
    }
}

#[test]
fn a_wide_sum_has_all_its_terms() {
    let sum = variables(700, " + ");
    assert_eq!(printed(run(&[], &sum)), sum);
    assert_eq!(printed(run(&[], &format!("3 + {sum} - {}", variables(699, " - ")))), "3 + x700");
}

#[test]
fn a_ring_is_made_under_the_time_limit() {
    let prime = |exponent: u32| (krull::BigInt::from(1) << exponent) - 1;
    for ring in [
        format!("Hensel({},2)", prime(44_497)),
        format!("GF({})", prime(44_497)),
        format!("Z/{}", prime(3217)),
        "Hensel(3,1000000000)".to_owned(),
    ] {
        let output = run(&["--ring", &ring, "--time-limit", "0.01"], "");
        assert_fails(&output, "limit", "time limit");
    }
}

#[test]
fn an_untested_modulus_is_not_taken_for_composite() {
    let over = |modulus: krull::BigInt, program| run(&["--ring", &format!("Z/{modulus}")], program);
    let power = krull::BigInt::from(1) << 4253;
    for program in ["gcd(x^2 - 1, x - 1)", "gcd(x*y - y, x - 1)"] {
        assert_fails(&over(&power - 1, program), "undecided", "not been tested for primality");
        assert_fails(&over(&power + 1, program), "undefined", "gcds");
    }
}

#[test]
fn an_overflow_of_floats_is_an_error() {
    for program in [
        "sinh(500+x)/cosh(500+x)^2",
        "1/cosh(500+x)^2",
        "cosh(500+x)^2",
        "cosh(500+x)^2/x",
        "sqrt(x)*cosh(500+x)^2",
        "(1e200*x)^2 - (1e200*x)^2",
        "(1e200 + x)^3",
        "exp(700)*exp(700)",
        "atan(cosh(500+x)^2)",
        "coeff(1/series(1 - 2*x), x^2000)",
        "matrix([[1e200*x, 1], [1, 1]])^2",
    ] {
        assert_fails(&run(&["--ring", "Float"], program), "limit", "overflow");
    }
    assert_eq!(printed(run(&["--ring", "Float"], "coeff(tanh(500+x), 1)")), "1");
}
