//! One value by two routes. A route may refuse, but two answers must agree.
//!
//! `KRULL_PROGRAMS` sets how many programs each test tries, and `KRULL_SEED` the first seed.

use std::time::Duration;

use krull::prelude::*;
use krull::symbolic::Session;
use krull::{Budget, Error, Result};

use crate::formulas::{Formulas, exact, lazy};
use crate::support::{modulo, shown};

const PROGRAMS: u64 = 24;
/// No program here needs a hundredth of this. It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);
const PRIME: u64 = 1_000_003;

/// What two routes gave, and the programs that gave it.
struct Comparison {
    programs: String,
    answers: [Result<String>; 2],
}

impl Comparison {
    fn over_q(programs: [String; 2]) -> Self {
        let answers = [0, 1].map(|i| shown(Rationals, &programs[i]));
        Self { programs: programs.join("\n"), answers }
    }
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok()?.parse().ok()
}

fn agree(a: &str, b: &str) -> bool {
    a == b || shown(Rationals, &format!("iszero(({a}) - ({b}))")).as_deref() == Ok("true")
}

/// Runs `compare` on many seeds. Most must be answered by both routes.
fn check(compare: impl Fn(&mut Formulas) -> Comparison) {
    let (first, count) =
        (setting("KRULL_SEED").unwrap_or(0), setting("KRULL_PROGRAMS").unwrap_or(PROGRAMS));
    let (mut answered, mut faults) = (0, Vec::new());
    for seed in first..first + count {
        let Comparison { programs, answers } =
            Budget::new().time(PATIENCE).run(|| compare(&mut Formulas::new(seed)));
        let is_fault = match &answers {
            [Ok(a), Ok(b)] => !agree(a, b),
            _ => answers.iter().any(|answer| matches!(answer, Err(Error::Limit(_)))),
        };
        if is_fault {
            faults.push(format!("seed {seed}:\n{programs}\n{answers:#?}"));
        }
        if answers.iter().all(Result::is_ok) {
            answered += 1;
        } else {
            println!("seed {seed} is refused:\n{programs}\n{answers:?}");
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(2 * answered > count, "only {answered} of {count} programs were answered");
}

/// A request for finitely many terms of `f`, which often reaches the late ones.
fn reader(formulas: &mut Formulas) -> String {
    let (high, low) = (8 + formulas.below(6), formulas.below(3));
    match formulas.below(5) {
        0 => format!("window(f, {})", 2 + formulas.below(4)),
        1 => format!("window(f, {high})"),
        2 => format!("coeff(f, x^{high}/y^{low})"),
        3 => format!("coeff(f, y^{high}/x^{low})"),
        _ => "order(f)".into(),
    }
}

#[test]
fn exact_then_expanded_is_expanded_then_operated_on() {
    check(|formulas| {
        formulas.is_rational = formulas.below(2) == 0;
        let (f, read) = (formulas.formula(2), reader(formulas));
        Comparison::over_q([exact(&f), lazy(&f)].map(|f| format!("f = {f}; {read}")))
    });
}

#[test]
fn a_power_series_is_read_as_the_laurent_series_that_it_is() {
    check(|formulas| {
        let (f, read) = (formulas.formula(2), reader(formulas));
        // A fractional power makes each polynomial a Puiseux series, which takes no other route.
        let wide = f.replace('{', "(x^(1/2)*exp(x)/x^(1/2)/exp(x)*(").replace('}', "))");
        Comparison::over_q([lazy(&f), wide].map(|f| format!("f = {f}; {read}")))
    });
}

#[test]
fn substituted_before_is_substituted_after() {
    check(|formulas| {
        (formulas.is_positive, formulas.is_rational) = (true, formulas.below(2) == 0);
        let (depth, variable) = (1 + formulas.below(2), formulas.pick(&["x", "y"]));
        let value = formulas.pick(&[
            "0", "1", "x", "y", "x^2", "y^3", "4*x", "x*y", "1+y", "1/x", "x/y", "y/x", "x^2/y",
            "x^(1/2)", "x+y", "x^10", "sinh(x)",
        ]);
        let f = lazy(&formulas.formula(depth));
        let read = format!("window(f, {})", 2 + formulas.below(3));
        Comparison::over_q([
            format!("v = {value}; f = {}; {read}", with_name(&f, variable, "v")),
            format!("f = subs({f}, {variable} = {value}); {read}"),
        ])
    });
}

/// `formula` with `name` for `variable`.
fn with_name(formula: &str, variable: &str, name: &str) -> String {
    formula.replace("exp", "EXP").replace(variable, name).replace("EXP", "exp")
}

#[test]
fn over_q_then_reduced_is_over_a_prime_field() {
    check(|formulas| {
        let program =
            format!("f = {}; window(f, {})", lazy(&formulas.formula(2)), 2 + formulas.below(10));
        let reduced = shown(Rationals, &program).and_then(|text| shown(modulo(PRIME), &text));
        Comparison { answers: [reduced, shown(modulo(PRIME), &program)], programs: program }
    });
}

#[test]
fn names_do_not_matter() {
    check(|formulas| {
        let program = format!("f = {}; {}", lazy(&formulas.formula(2)), reader(formulas));
        // The new names come in the other order, which `vars` undoes.
        let renamed =
            format!("vars(w2, w1); {}", with_name(&with_name(&program, "x", "w2"), "y", "w1"));
        let restored =
            shown(Rationals, &renamed).map(|text| text.replace("w2", "x").replace("w1", "y"));
        Comparison { answers: [shown(Rationals, &program), restored], programs: renamed }
    });
}

#[test]
fn earlier_statements_do_not_matter() {
    check(|formulas| {
        let [g, h] = [(); 2].map(|()| lazy(&formulas.formula(1)));
        let operator = formulas.pick(&["+", "*", "/"]);
        let [earlier, read] = [(); 2].map(|()| reader(formulas));
        let mut session = Session::new(Rationals);
        let statements = [
            format!("h = {h}"),
            "h".into(),
            format!("g = {g}"),
            format!("f = g; {earlier}"),
            format!("f = g {operator} h; {earlier}"),
            "update(f, 12)".into(),
        ];
        for statement in &statements {
            // Any of them may fail, which must not matter either.
            let _ = session.evaluate(statement).and_then(|value| value.try_to_string());
        }
        let late = session
            .evaluate(&format!("f = g {operator} h; {read}"))
            .and_then(|value| value.try_to_string());
        let program = format!("g = {g}; h = {h}; f = g {operator} h; {read}");
        let early = shown(Rationals, &program);
        // Without `g` or `h`, the names were plain variables.
        let late = early.clone().and(late);
        Comparison { answers: [early, late], programs: format!("{statements:?}\n{program}") }
    });
}

#[test]
fn two_threads_read_what_one_does() {
    check(|formulas| {
        let program = format!("t^40*subs({}, x = t^2 + t^3, y = t^4)", lazy(&formulas.formula(2)));
        let degree = 60 + formulas.below(40);
        let read = |threads: usize| {
            let f = Session::new(Rationals).evaluate(&program)?.to_series(&Rationals)?;
            std::thread::scope(|scope| {
                for _ in 1..threads {
                    scope.spawn(|| (0..=degree).try_for_each(|d| f.update(d)));
                }
                Ok(f.truncate(degree)?.to_string())
            })
        };
        Comparison { answers: [read(1), read(2)], programs: program }
    });
}

#[test]
fn what_is_printed_reads_back() {
    check(|formulas| {
        let constant = formulas.pick(&[
            "1",
            "sqrt(2)",
            "pi^2",
            "1/pi",
            "exp(1)",
            "2^(1/3)",
            "log(3) - sqrt(-1)",
        ]);
        let program = format!("({constant})*window({}, 3)", lazy(&formulas.formula(2)));
        let difference = shown(Rationals, &program)
            .and_then(|text| shown(Rationals, &format!("g = {text}\niszero(g - {program})")));
        Comparison { answers: [difference, Ok("true".into())], programs: program }
    });
}

#[test]
fn an_infinite_sum_is_a_long_finite_one() {
    check(|formulas| {
        let (term, degree) = (formulas.term(), formulas.below(4));
        let (function, body) = match formulas.below(3) {
            0 if !term.contains("k^2-7") => ("product", format!("1 + {term}")),
            _ => ("sum", term),
        };
        Comparison::over_q(
            ["inf", "14"].map(|end| format!("truncate({function}({body}, k, 0, {end}), {degree})")),
        )
    });
}
