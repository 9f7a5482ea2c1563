//! Errors as they are shown: the kind, the cause, the line with a caret, and a remedy.

use krull::Error;
use krull::symbolic::Failure;

/// At most this many characters of a line are shown on either side of the caret.
const CONTEXT: usize = 60;
/// A longer cause is cut, since it can quote a value of any size.
const LONGEST_CAUSE: usize = 600;

pub fn report(failure: &Failure, source: &str) -> String {
    let mut cause = failure.to_string();
    if let Some((end, _)) = cause.char_indices().nth(LONGEST_CAUSE) {
        cause.replace_range(end.., "...");
    }
    let mut report = format!("error[{}]: {cause}", kind(failure));
    if let Some((before, after)) = failure.position().and_then(|at| source.split_at_checked(at)) {
        report += &excerpt(before, after);
    }
    if let Some(remedy) = remedy(failure) {
        report += &format!("\nhelp: {remedy}");
    }
    report
}

fn kind(failure: &Failure) -> &'static str {
    match failure.error() {
        None => "syntax",
        Some(Error::Precision(_)) => "precision",
        Some(Error::Undecided(_)) => "undecided",
        Some(Error::Limit(_)) => "limit",
        Some(Error::Cancelled) => "cancelled",
        Some(_) => "undefined",
    }
}

fn remedy(failure: &Failure) -> Option<&'static str> {
    match failure.error()? {
        Error::Undecided(cause) if cause.to_string().contains("search bound") => {
            Some("--search-bound DEGREES sets how far a search goes")
        }
        Error::Precision(_) => Some("use more digits"),
        Error::Limit(_) => {
            Some("ask for less; --time-limit and --memory-limit set the limits on time and memory")
        }
        _ => None,
    }
}

/// The line in which `before` meets `after`, with its number, and a caret at that place.
fn excerpt(before: &str, after: &str) -> String {
    fn line_of(characters: impl Iterator<Item = char>) -> Vec<char> {
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        characters.take_while(|&c| c != '\n').take(CONTEXT).map(visible).collect()
    }
    let (left, right) = (line_of(before.chars().rev()), line_of(after.chars()));
    let line: String = left.iter().rev().chain(&right).collect();
    let number = (1 + before.matches('\n').count()).to_string();
    let (margin, indent) = (" ".repeat(number.len()), " ".repeat(left.len()));
    format!("\n {number} | {}\n {margin} | {indent}^", line.trim_end())
}
