//! One line on a terminal that shows how far long work has come.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use krull::{Budget, Progress};

const PATIENCE: Duration = Duration::from_secs(1);

/// The tenth of a second at which the line was drawn, or 0 while there is none.
static DRAWN: AtomicU64 = AtomicU64::new(0);

/// Where it cannot be erased, the line is padded to this width and overwritten with spaces.
const WIDTH: usize = 48;

/// Whether the terminal understands escape codes. The list of those that do not is `rustyline`'s.
pub fn has_escape_codes() -> bool {
    let terminal = std::env::var("TERM").unwrap_or_default().to_ascii_lowercase();
    !["dumb", "cons25", "emacs"].contains(&terminal.as_str())
}

/// `budget`, reporting its progress if standard error is a terminal.
pub fn reporting(budget: Budget) -> Budget {
    if io::stderr().is_terminal() { budget.progress(draw) } else { budget }
}

fn draw(Progress { elapsed, memory, degree, .. }: Progress) {
    let tenth = elapsed.as_millis() as u64 / 100;
    if elapsed >= PATIENCE && DRAWN.swap(tenth, Ordering::Relaxed) != tenth {
        let (seconds, mebibytes) = (elapsed.as_secs_f64(), memory >> 20);
        replace_line(&format!("{seconds:.1} s, {mebibytes} MiB, degree {degree}"));
    }
}

/// Removes the line, before anything else is printed.
pub fn clear() {
    if DRAWN.swap(0, Ordering::Relaxed) != 0 {
        replace_line("");
    }
}

fn replace_line(text: &str) {
    let _ = if has_escape_codes() {
        write!(io::stderr(), "\r\x1b[K{text}")
    } else {
        write!(io::stderr(), "\r{text:WIDTH$}\r")
    };
}
