//! Times whole processes that solve the same problems, and checks that their answers agree.
//!
//! `race FLINT_PEER CALCULATOR [PROBLEM...]` prints the table, and `solve CASE THREADS` is the
//! library's entry in it.

mod measure;
mod problems;

use std::env;
use std::error::Error;
use std::process::Command;

use measure::{Measurement, measure};
use problems::{CASES, Problem};

const ROUNDS: usize = 5;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["race", flint, calculator, wanted @ ..] => race(flint, calculator, wanted),
        ["solve", case, threads] => {
            krull::set_threads(threads.parse()?)?;
            let (problem, degree) =
                CASES.get(case.parse::<usize>()?).ok_or("there is no such case")?;
            println!("{}", problem.solve(*degree)?);
            Ok(())
        }
        _ => Err("run this through peers/run".into()),
    }
}

fn command(program: impl AsRef<std::ffi::OsStr>, arguments: &[&dyn ToString]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.iter().map(|argument| argument.to_string()));
    command
}

fn race(flint: &str, calculator: &str, wanted: &[&str]) -> Result<(), Box<dyn Error>> {
    let (all, own, singular) =
        (std::thread::available_parallelism()?.get(), env::current_exe()?, env::var_os("SINGULAR"));
    println!(
        "| Problem | Ring | Degree | Krull, 1 | Peer, 1 | Krull, {all} | Peer, {all} | Ratio | Calculator, {all} | Krull, MiB | Peer, MiB |"
    );
    println!("{}|", "| --- ".repeat(11));
    let mut ratios = Vec::new();
    for (case, (problem, n)) in CASES.into_iter().enumerate() {
        let (name, parameter) = problem.arguments();
        if !(wanted.is_empty() || wanted.contains(&name))
            || (problem == Problem::Milnor && singular.is_none())
        {
            continue;
        }
        let library = |threads: usize| command(&own, &[&"solve", &case, &threads]);
        let peer = |threads: usize| match singular.as_ref().filter(|_| problem == Problem::Milnor) {
            Some(singular) => {
                let program = format!(
                    "ring r = 0, (x,y,z), ds; vdim(std(jacob({}))); quit;",
                    problem.formula(n)
                );
                command(singular, &[&"-q", &"--no-rc", &"-c", &program])
            }
            None => command(flint, &[&threads, &name, &parameter, &n]),
        };
        let calculator =
            command(calculator, &[&"--ring", &problem.ring(), &"-e", &problem.program(n)]);
        let [ours, theirs, ours_all, theirs_all, calculator] =
            medians([library(1), peer(1), library(all), peer(all), calculator])?;
        let ratio = ours_all.seconds / theirs.seconds.min(theirs_all.seconds);
        println!(
            "| {name} | {} | {n} | {:.2} | {:.2} | {:.2} | {:.2} | {ratio:.2} | {:.2} | {} | {} |",
            match problem {
                Problem::Weierstrass(k) | Problem::Hensel(k) => format!("Q, degree {k} in z"),
                _ => problem.ring(),
            },
            ours.seconds,
            theirs.seconds,
            ours_all.seconds,
            theirs_all.seconds,
            calculator.seconds,
            ours_all.mebibytes,
            theirs_all.mebibytes
        );
        ratios.push(ratio.ln());
    }
    println!(
        "\nThe geometric mean of the ratios is {:.2}.",
        (ratios.iter().sum::<f64>() / ratios.len() as f64).exp()
    );
    Ok(())
}

/// The commands take turns, so that a slow spell of the machine falls on all of them.
fn medians<const N: usize>(mut commands: [Command; N]) -> Result<[Measurement; N], Box<dyn Error>> {
    let mut runs = [(); N].map(|()| Vec::new());
    for _ in 0..ROUNDS {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(measure(command)?);
        }
    }
    if runs.iter().flatten().any(|run| run.output != runs[0][0].output) {
        return Err(format!("the answers differ: {commands:#?}").into());
    }
    Ok(runs.map(|mut runs| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs.swap_remove(ROUNDS / 2)
    }))
}
