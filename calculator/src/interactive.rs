//! The prompt: line editing, history and completion. An error or Ctrl-C ends only its own line.

use std::io::{self, Write};
use std::path::PathBuf;

use krull::Cancellation;
use krull::symbolic::Session;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    CompletionType, Config, Context, Editor, Helper, highlight::Highlighter, hint::Hinter,
};

use crate::options::Options;
use crate::report::report;
use crate::run::{self, Stop};

/// The names that have values.
struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..end].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let calls = Session::functions().map(|name| format!("{name}("));
        let mut names: Vec<_> = calls
            .chain(self.0.clone())
            .filter(|name| name.starts_with(&line[start..end]))
            .collect();
        names.sort();
        Ok((start, names))
    }
}

impl Validator for Names {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(match Session::is_incomplete(context.input()) && !context.input().ends_with('\n') {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Helper for Names {}

fn history_file() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".krull_history"))
}

pub fn run(options: &Options) -> rustyline::Result<()> {
    let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List);
    let mut editor =
        Editor::<Names, FileHistory>::with_config(config.max_history_size(1000)?.build())?;
    // History is a convenience, so a file that cannot be read or written is no error.
    history_file().iter().for_each(|path| _ = editor.load_history(path));
    let (stop, mut session) = (Cancellation::new(), options.session());
    let interrupt = stop.clone();
    ctrlc::set_handler(move || interrupt.cancel()).map_err(io::Error::other)?;
    let budget = options.budget().cancellation(&stop);
    writeln!(
        io::stdout(),
        "Krull {}. help() lists the functions, and Ctrl-D leaves.",
        env!("CARGO_PKG_VERSION")
    )?;
    loop {
        editor.set_helper(Some(Names(session.names().map(String::from).collect())));
        let line = match editor.readline("> ") {
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            line => line?,
        };
        history_file().iter().for_each(|path| _ = editor.append_history(path));
        if ["quit", "exit"].contains(&line.trim()) {
            return Ok(());
        }
        stop.reset();
        match budget.run(|| run::run(&mut session, &line, options.format, &mut io::stdout())) {
            Ok(()) => {}
            Err(Stop::Failed(failure)) => writeln!(io::stderr(), "{}", report(&failure, &line))?,
            Err(Stop::Output(error)) => return Err(error.into()),
        }
    }
}
