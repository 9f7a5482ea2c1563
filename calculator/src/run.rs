//! Running a program, and printing what it shows.

use std::io::{self, Write};

use krull::Error;
use krull::symbolic::{Failure, Session};

use crate::output::Format;
use crate::{allocator, progress};

/// Why a program did not run to its end.
pub enum Stop {
    Failed(Failure),
    Output(io::Error),
}

/// Runs `source` up to its first error. What was assigned before that stays assigned.
pub fn run(
    session: &mut Session,
    source: &str,
    format: Format,
    out: &mut impl Write,
) -> Result<(), Stop> {
    let mut written = Ok(());
    let outcome = session.run(source, |value| {
        let line = format.render(&value)?;
        progress::clear();
        written = writeln!(out, "{line}");
        if written.is_ok() { Ok(()) } else { Err(Error::Cancelled) }
    });
    progress::clear();
    if outcome.is_err() {
        allocator::release_freed_memory();
    }
    written.map_err(Stop::Output)?;
    outcome.map_err(Stop::Failed)
}
