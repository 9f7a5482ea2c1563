//! The `krull` program. It parses, dispatches and prints; the mathematics is in the library.

mod dynamic;
mod evaluate;
mod failure;
mod functions;
mod options;
mod session;
mod syntax;
mod value;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use clap::Parser;

use failure::Failure;
use options::Options;
use session::{Session, Stop};

/// Room for the deepest nesting that the parser accepts.
const STACK_BYTES: usize = 64 << 20;

fn main() -> ExitCode {
    let options = Options::parse();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || run(&options));
    worker.ok().and_then(|worker| worker.join().ok()).unwrap_or(ExitCode::FAILURE)
}

fn run(options: &Options) -> ExitCode {
    if let Some(count) = options.threads {
        // Nothing has been computed yet, so the count is not fixed.
        let _ = krull::set_threads(count);
    }
    let source = match read_program(options) {
        Ok(source) => source,
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: cannot read the program: {error}");
            return ExitCode::from(2);
        }
    };
    let mut session = Session::new(options);
    let outcome = options.budget().run(|| session.run(&source, &mut io::stdout().lock()));
    // The system frees the values faster than their destructors would.
    std::mem::forget(session);
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Stop::Output(error)) => report(format_args!("error: cannot write the result: {error}")),
        Err(Stop::Failed(failure)) => report(Failure::report(&failure, &source)),
    }
}

fn report(message: impl std::fmt::Display) -> ExitCode {
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::FAILURE
}

fn read_program(options: &Options) -> io::Result<String> {
    match (&options.program, &options.file) {
        (Some(program), _) => Ok(program.clone()),
        (None, Some(path)) => std::fs::read_to_string(path),
        (None, None) => {
            let mut source = String::new();
            io::stdin().read_to_string(&mut source).map(|_| source)
        }
    }
}
