//! The `krull` program. It parses, dispatches and prints; the mathematics is in the library.

mod allocator;
mod dynamic;
mod encoding;
mod evaluate;
mod failure;
mod functions;
mod interactive;
mod options;
mod output;
mod progress;
mod session;
mod syntax;
mod value;

use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;

use clap::Parser;

use options::Options;
use session::{Session, Stop};

/// Room for the deepest nesting that the parser accepts.
const STACK_BYTES: usize = 64 << 20;
const MAX_PROGRAM_BYTES: u64 = 1 << 28;

fn main() -> ExitCode {
    allocator::grow_in_long_steps();
    let options = Options::parse();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || run(&options));
    worker.ok().and_then(|worker| worker.join().ok()).unwrap_or(ExitCode::FAILURE)
}

fn run(options: &Options) -> ExitCode {
    if let Some(count) = options.threads {
        // Nothing has been computed yet, so the count is not fixed.
        let _ = krull::set_threads(count);
    }
    if options.program.is_none() && options.file.is_none() && io::stdin().is_terminal() {
        return interactive::run(options)
            .map_or_else(|error| report(format_args!("error: {error}")), |()| ExitCode::SUCCESS);
    }
    let source = match read_program(options) {
        Ok(source) if source.len() as u64 > MAX_PROGRAM_BYTES => {
            return report(format_args!(
                "error[limit]: the program is longer than {MAX_PROGRAM_BYTES} bytes"
            ));
        }
        Ok(source) => encoding::decode(source),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: cannot read the program: {error}");
            return ExitCode::from(2);
        }
    };
    let mut session = Session::new(options);
    let outcome = options.budget().run(|| session.run(&source.text, &mut io::stdout().lock()));
    // The system frees the values faster than their destructors would.
    std::mem::forget(session);
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Stop::Output(error)) => report(format_args!("error: cannot write the result: {error}")),
        Err(Stop::Failed(failure)) if source.is_legacy => report(format_args!(
            "{}\nnote: the program is not Unicode and was read as Windows-1252; \
             if it is in another code page, save it as UTF-8",
            failure.report(&source.text)
        )),
        Err(Stop::Failed(failure)) => report(failure.report(&source.text)),
    }
}

fn report(message: impl std::fmt::Display) -> ExitCode {
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::FAILURE
}

/// The program, or as much of it as shows that it is too long.
fn read_program(options: &Options) -> io::Result<Vec<u8>> {
    let input: Box<dyn Read> = match (&options.program, &options.file) {
        (Some(program), _) => Box::new(program.as_bytes()),
        (None, Some(path)) if path.as_os_str() != "-" => Box::new(std::fs::File::open(path)?),
        (None, _) => Box::new(io::stdin()),
    };
    let mut bytes = Vec::new();
    input.take(MAX_PROGRAM_BYTES + 1).read_to_end(&mut bytes).map(|_| bytes)
}
