//! The prompt: line editing, history and completion. An error or Ctrl-C ends only its own line.

use std::fs::File;
use std::io::{self, BufRead, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use krull::Cancellation;
use krull::symbolic::Session;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Behavior, CompletionType, Config, Context, Editor, Helper, highlight::Highlighter, hint::Hinter,
};

use crate::options::Options;
use crate::progress::has_escape_codes;
use crate::report::report;
use crate::run::{self, Stop};

const PROMPT: &str = "> ";
const HISTORY_ENTRIES: usize = 1000;
const NOT_UTF8: &str = "error[syntax]: the input is not UTF-8, so this line is ignored, with any \
                        that came in at the same time\nhelp: set the terminal's encoding to UTF-8";

/// Raised by Ctrl-C.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Whether `entry` goes on in the next line. An empty line ends it even if a bracket is open.
fn continues(entry: &str) -> bool {
    Session::is_incomplete(entry) && !entry.ends_with('\n')
}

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
        Ok(match continues(context.input()) {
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

/// Writes what is meant for the user's eyes alone, and so stays out of redirected results.
fn tell(text: &str) -> io::Result<()> {
    if io::stdout().is_terminal() {
        io::stdout().write_all(text.as_bytes())?;
        io::stdout().flush()
    } else {
        io::stderr().write_all(text.as_bytes())
    }
}

/// The source of entries, with their history.
struct Prompt {
    editor: Editor<Names, FileHistory>,
    /// Whether the editor reads the lines. Otherwise it only keeps the history.
    can_edit: bool,
}

impl Prompt {
    fn new() -> rustyline::Result<Self> {
        // The editor draws on standard output, or else on the terminal that controls the process.
        let is_redirected = !io::stdout().is_terminal();
        let has_screen = !is_redirected || cfg!(windows) || File::open("/dev/tty").is_ok();
        let config = Config::builder()
            .behavior(if is_redirected { Behavior::PreferTerm } else { Behavior::Stdio })
            .completion_type(CompletionType::List)
            .max_history_size(HISTORY_ENTRIES)?;
        let mut editor = Editor::with_config(config.build())?;

        // History is a convenience, so a file that cannot be read or written is no error.
        if let Some(path) = history_file() {
            let _ = editor.load_history(&path);
        }
        Ok(Self { editor, can_edit: has_screen && has_escape_codes() })
    }

    /// The next entry, or `None` at the end of the input.
    fn read(&mut self, session: &Session) -> rustyline::Result<Option<String>> {
        let entry = if self.can_edit { self.read_edited(session)? } else { read_plain()? };
        if let Some(entry) = &entry {
            self.editor.add_history_entry(entry)?;
            if let Some(path) = history_file() {
                let _ = self.editor.append_history(&path);
            }
        }
        Ok(entry)
    }

    fn read_edited(&mut self, session: &Session) -> rustyline::Result<Option<String>> {
        self.editor.set_helper(Some(Names(session.names().map(String::from).collect())));
        loop {
            match self.editor.readline(PROMPT) {
                Ok(entry) => return Ok(Some(entry)),
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    writeln!(io::stderr(), "{NOT_UTF8}")?;
                }
                Err(error) => return Err(error),
            }
        }
    }
}

/// Reads an entry as the terminal hands it over, a line at a time.
fn read_plain() -> io::Result<Option<String>> {
    tell(PROMPT)?;
    let mut entry = String::new();
    loop {
        INTERRUPTED.store(false, Ordering::Relaxed);
        let mut line = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // On Ctrl-C the terminal discards only the line that was being typed.
        if INTERRUPTED.load(Ordering::Relaxed) {
            entry.clear();
        }
        // A byte that is not UTF-8 becomes a character that the grammar rejects in its place.
        entry += String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']);
        if !continues(&entry) {
            return Ok(Some(entry));
        }
        entry.push('\n');
    }
}

pub fn run(options: &Options, mut session: Session) -> rustyline::Result<()> {
    // The editor installs a handler for Ctrl-C, so ours has to come after it.
    let mut prompt = Prompt::new()?;
    let stop = Cancellation::new();
    let budget = options.budget().cancellation(&stop);
    let interrupt = stop.clone();
    ctrlc::set_handler(move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        interrupt.cancel();
    })
    .map_err(io::Error::other)?;

    let version = env!("CARGO_PKG_VERSION");
    tell(&format!("Krull {version}. help() lists the functions, and Ctrl-D leaves.\n"))?;
    while let Some(line) = prompt.read(&session)? {
        if ["quit", "exit"].contains(&line.trim()) {
            break;
        }
        stop.reset();
        match budget.run(|| run::run(&mut session, &line, options.format, &mut io::stdout())) {
            Ok(()) => {}
            Err(Stop::Failed(failure)) => writeln!(io::stderr(), "{}", report(&failure, &line))?,
            Err(Stop::Output(error)) => return Err(error.into()),
        }
    }
    Ok(())
}
