//! The program as it is run: what it prints, and how it fails.

use std::io::Write;
use std::process::{Command, Output, Stdio};

fn krull() -> Command {
    Command::new(env!("CARGO_BIN_EXE_krull"))
}

fn run(ring: &str, program: &str) -> Output {
    krull().args(["--ring", ring, "-e", program]).output().unwrap()
}

fn run_file(bytes: &[u8]) -> Output {
    let mut child = krull()
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(bytes).unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
fn printed(ring: &str, program: &str) -> String {
    let output = run(ring, program);
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
}

#[test]
fn programs_print_closed_forms() {
    for (ring, program, wanted) in [
        ("Q", "truncate(1/series(1-x-y), 2)", "1 + x + y + x^2 + 2*x*y + y^2"),
        ("Q", "vars(y, x); expand((x+y)^2)", "y^2 + 2*y*x + x^2"),
        ("Q", "f = exp(x); update(f, 7); precision(f)", "7"),
        ("Z", "coeff(1/series(1-x-x^2), x^90)", "4660046610375530309"),
        ("Z/7", "expand((1-x)^7)", "1 + 6*x^7"),
        ("Q", "code(tps(1/3, 5, 4))", "(2 3 1 3, 0)"),
        ("Hensel(5,8)", "value(1/3 + 1/6)", "1/2"),
        ("Q", "normal((x^3-y^3)/(x-y))", "x^2 + x*y + y^2"),
        ("Q", "expand((sqrt(2)+sqrt(3))^2 - 2*sqrt(6))", "5"),
        ("Q", "coeff(fix(T, x*exp(T)), x^5) * factorial(5)", "625"),
        ("Q", "coeff(exp(exp(x)), x^5) * factorial(5)", "52*exp(1)"),
        ("Z", "coeff(1/product(1-x^k, k, 1, inf), x^100)", "190569292"),
        ("Q", "truncate(cos(shift(2, y, 0)), 3)", "cos(2)"),
        ("Q", "truncate(1/tan(x), 3)", "x^(-1) - 1/3*x - 1/45*x^3"),
        ("Q", "truncate(puiseux(z^2-x^3-x^4, z)[2], 3)", "x^(3/2) + 1/2*x^(5/2)"),
    ] {
        assert_eq!(printed(ring, program), wanted, "{program}");
    }
}

#[test]
fn exact_values_read_back() {
    for value in [
        "(x-1/2)^3/(y^2+x)",
        "sqrt(2)*x - sqrt(-3)",
        "rootof(a^3-a-1, a)^5 + x",
        "exp(2)*x - log(6)",
        "x^(1/2)*y^(-3) + 1",
    ] {
        let text = printed("Q", value);
        assert_eq!(printed("Q", &format!("a1 = {text}\nnormal(a1 - ({value}))")), "0", "{text}");
    }
}

#[test]
fn errors_have_a_kind_and_keep_earlier_output() {
    for (ring, program, kind) in [
        ("Q", "1 + * 2", "syntax"),
        ("Q", "trunkate(x, 2)", "syntax"),
        ("Q", "normal(1/((x^2-1)/(x-1) - x - 1))", "undefined"),
        ("Z/5", "truncate(exp(x), 5)", "undefined"),
        ("Q", "truncate(fix(T, T + x), 3)", "undefined"),
        ("Q", "code(tps(1, 6, 4))", "undefined"),
        ("Q", "order(hadamard(sin(x), cos(x)))", "undecided"),
        ("Q", "expand((1+x+y)^(10^12))", "limit"),
    ] {
        let output = run(ring, &format!("4\n{program}"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.starts_with(&format!("error[{kind}]")), "{program}: {message}");
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b"4\n"[..]));
    }
    assert_eq!(run("R", "1").status.code(), Some(2));
}

/// Each `$ krull` line in the manual is followed by what it prints.
#[test]
fn the_manual_shows_what_is_printed() {
    let pages = [
        include_str!("../../docs/calculator.md"),
        include_str!("../../docs/formulas.md"),
        include_str!("../../docs/problems.md"),
    ];
    let sessions: Vec<_> = pages.iter().flat_map(|page| page.split("$ krull ").skip(1)).collect();
    assert!(sessions.len() > 5);
    for session in sessions {
        let (flags, rest) = session.split_once("-e '").unwrap();
        let (program, shown) = rest.split_once("'\n").unwrap();
        let flags = flags.split_whitespace().map(|flag| flag.trim_matches('"'));
        let output = krull().args(flags).args(["-e", program]).output().unwrap();
        assert_eq!(
            String::from_utf8_lossy(&output.stdout).trim_end(),
            shown.split("```").next().unwrap().trim_end()
        );
    }
}

#[test]
fn the_examples_in_help_print_what_they_show() {
    let rows: Vec<_> =
        include_str!("../functions.md").lines().filter(|row| row.starts_with("| `")).collect();
    assert!(rows.len() > 70);
    for row in rows {
        let cells: Vec<_> = row.rsplit('`').collect();
        assert_eq!(printed("Q", cells[3]).lines().next(), Some(cells[1]));
    }
}

#[test]
fn a_script_means_the_same_however_it_is_saved() {
    let typed = "# café\r\nf := 2x² – 0.5·y**2:\r\nTruncate(LN(1 + f), 2) // done\r\n";
    let marked = format!("\u{feff}{typed}");
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let legacy = typed.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect();
    let files: [Vec<u8>; 7] = [
        typed.into(),
        marked.clone().into(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(typed, u16::to_le_bytes),
        wide(typed, u16::to_be_bytes),
        legacy,
    ];
    for bytes in files {
        assert_eq!(run_file(&bytes).stdout, b"2*x^2 - 1/2*y^2\n", "{bytes:?}");
    }
}

#[test]
fn an_error_in_a_legacy_file_names_the_code_page() {
    let complaint = |bytes: &[u8]| String::from_utf8(run_file(bytes).stderr).unwrap();
    let alpha_in_gbk = complaint(b"\xa6\xc1 = 1");
    assert!(alpha_in_gbk.starts_with("error[syntax]") && alpha_in_gbk.contains("Windows-1252"));
    assert!(!complaint("¦Á = 1".as_bytes()).contains("Windows-1252"));
}

#[test]
fn the_number_of_threads_does_not_matter() {
    for (ring, program) in [
        ("Z/998244353", "coeff(exp(sum(x^k/(1-x^k)/k, k, 1, inf)), x^5000)"),
        ("Q", "F = hensel((z-1)*(z-2)*(z-3) + x*(z^2+z), z); update(F, 70); coeff(F, x^70)"),
        ("Z/1000003", "coeff((exp(x)-exp(y)+x^60)/(x-y), x^61/y^2)"),
    ] {
        let on = |threads| {
            krull().args(["--threads", threads, "--ring", ring, "-e", program]).output().unwrap()
        };
        let (one, two) = (on("1"), on("2"));
        assert!(one.status.success() && one.stdout == two.stdout, "{program}");
    }
}
