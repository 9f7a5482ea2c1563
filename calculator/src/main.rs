//! The `krull` program: options, the prompt and output. The language is that of `krull::symbolic`.

mod allocator;
mod help;
mod interactive;
mod json;
mod options;
mod output;
mod progress;
mod report;
mod ring;
mod run;

use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;

use clap::Parser;
use krull::Error;
use krull::symbolic::{Session, Source};

use options::Options;
use report::report;
use run::Stop;

/// The deepest nesting of brackets and lists, and the stack that has room for it.
const NESTING: usize = 1000;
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
        // The session is made before the prompt takes over Ctrl-C, which until then ends the program.
        return with_session(options, |session| match interactive::run(options, session) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => fail(format_args!("error: {error}")),
        });
    }
    let source = match read_program(options) {
        Ok(source) if source.len() as u64 > MAX_PROGRAM_BYTES => {
            return fail(format_args!(
                "error[limit]: the program is longer than {MAX_PROGRAM_BYTES} bytes"
            ));
        }
        Ok(source) => Source::decode(&source),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: cannot read the program: {error}");
            return ExitCode::from(2);
        }
    };
    options.budget().run(|| with_session(options, |session| run_script(options, session, &source)))
}

/// Runs `work` in a new session, or tells why there is none.
fn with_session(options: &Options, work: impl FnOnce(Session) -> ExitCode) -> ExitCode {
    match options.session() {
        Ok(session) => work(session),
        Err(Error::Limit(cause)) => fail(format_args!("error[limit]: in making the ring, {cause}")),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: invalid value for '--ring <RING>': {error}");
            ExitCode::from(2)
        }
    }
}

fn run_script(options: &Options, mut session: Session, source: &Source) -> ExitCode {
    let outcome = run::run(&mut session, &source.text, options.format, &mut io::stdout().lock());
    // The system frees the values faster than their destructors would.
    std::mem::forget(session);
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Stop::Output(error)) => fail(format_args!("error: cannot write the result: {error}")),
        Err(Stop::Failed(failure)) if source.is_legacy => fail(format_args!(
            "{}\nnote: the program is not Unicode and was read as Windows-1252; \
             if it is in another code page, save it as UTF-8",
            report(&failure, &source.text)
        )),
        Err(Stop::Failed(failure)) => fail(report(&failure, &source.text)),
    }
}

fn fail(message: impl std::fmt::Display) -> ExitCode {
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
